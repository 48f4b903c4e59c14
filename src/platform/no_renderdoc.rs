//! The interface of `renderdoc.rs` for Apple's systems and browsers, where RenderDoc does not run.

use std::path::Path;

use crate::{Error, Result};

/// It is never attached, so there are no values of this type.
pub enum RenderDoc {}

impl RenderDoc {
    pub fn check_system() -> Result<()> {
        let cause = "RenderDoc does not run on macOS; Xcode's Metal debugger captures frames there";
        Err(Error::Invalid(cause.to_owned()))
    }

    pub fn attached() -> Option<Self> {
        None
    }

    pub fn take_over_keys(&mut self) {
        match *self {}
    }

    pub fn capture(&mut self, _: &Path, _: impl FnOnce() -> Result<()>) -> Result<()> {
        match *self {}
    }
}
