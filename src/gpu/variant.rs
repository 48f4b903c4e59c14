//! Which file fills a slot.

use std::sync::Arc;

/// A slot, and the built-in variant or the file that fills it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variant {
    pub slot: &'static str,
    pub choice: Arc<str>,
}

impl std::fmt::Display for Variant {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}={}", self.slot, self.choice)
    }
}
