//! The values of one scene's kernel parameters, and which parameters its kernels have.

use std::sync::{Arc, Mutex, Weak};

use super::wgsl::{Parameter, Values};
use crate::platform::tasks::lock;

/// A kernel reads its overrides here when it is compiled, and its params whenever it runs.
#[derive(Default)]
pub struct ParameterTable {
    values: Mutex<Values>,
    declared: Mutex<Vec<Weak<[Parameter]>>>,
}

impl ParameterTable {
    pub fn values(&self) -> Values {
        lock(&self.values).clone()
    }

    pub fn set(&self, values: &Values) {
        lock(&self.values).clone_from(values);
    }

    /// Lists a kernel's parameters for as long as it keeps what is returned.
    pub(super) fn declare(&self, parameters: Vec<Parameter>) -> Arc<[Parameter]> {
        let (shared, mut declared) = (Arc::from(parameters), lock(&self.declared));
        declared.retain(|known| known.strong_count() > 0);
        declared.push(Arc::downgrade(&shared));
        shared
    }

    /// Those of all kernels that there are. Several kernels can have one of the same key.
    pub fn declared(&self) -> Vec<Parameter> {
        let lists: Vec<_> = lock(&self.declared)
            .iter()
            .filter_map(Weak::upgrade)
            .collect();
        lists.concat()
    }
}
