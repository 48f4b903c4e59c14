//! Noticing when a file is dropped again, or saved.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::files::{Stamp, identity, stamp};
use crate::Result;

/// The version of each file when it was last taken in.
pub struct Watch(BTreeMap<PathBuf, Option<Stamp>>);

impl Watch {
    pub fn new() -> Result<Self> {
        Ok(Self(BTreeMap::new()))
    }

    /// The file need not exist yet.
    pub fn add(&mut self, path: &Path) {
        self.0.entry(path.to_owned()).or_insert(stamp(path));
    }

    /// Whether dropping this file has changed one that is watched.
    pub fn was_replaced(&self, dropped: &Path) -> bool {
        let is_it = |path: &Path| identity(path) == identity(dropped);
        (self.0.iter()).any(|(path, known)| is_it(path) && *known != stamp(path))
    }

    /// Whether a file has changed since the last time that this said so.
    pub fn take_change(&mut self) -> bool {
        let has_change = self.has_change();
        (self.0.iter_mut()).for_each(|(path, known)| *known = stamp(path));
        has_change
    }

    /// Whether [`take_change`](Self::take_change) would say so.
    pub fn has_change(&mut self) -> bool {
        self.0.iter().any(|(path, known)| *known != stamp(path))
    }
}
