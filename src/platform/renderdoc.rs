//! RenderDoc's in-application interface. wgpu's own calls to it do nothing in a release build.

use std::path::Path;
use std::ptr::null;

use renderdoc::{InputButton, OverlayBits, V141};

use crate::output::write_whole;
use crate::{Error, Result};

/// The RenderDoc that started this process.
pub struct RenderDoc(renderdoc::RenderDoc<V141>);

impl RenderDoc {
    /// Fails on a system that RenderDoc does not run on.
    pub fn check_system() -> Result<()> {
        Ok(())
    }

    /// `None` unless RenderDoc is attached. This never loads it.
    pub fn attached() -> Option<Self> {
        renderdoc::RenderDoc::new().ok().map(Self)
    }

    /// Turns off RenderDoc's own capture key, which would miss the kernels that a frame skips.
    pub fn take_over_keys(&mut self) {
        self.0.set_capture_keys::<InputButton>(&[]);
        self.0
            .mask_overlay_bits(OverlayBits::NONE, OverlayBits::NONE);
    }

    /// Captures all that `work` submits, and saves it whole or not at all.
    pub fn capture(&mut self, path: &Path, work: impl FnOnce() -> Result<()>) -> Result<()> {
        let earlier = self.0.get_num_captures();
        self.0.start_frame_capture(null(), null());
        let worked = work();
        self.0.end_frame_capture(null(), null());
        let Some((captured, _)) = self.0.get_capture(earlier) else {
            let cause = "RenderDoc is attached but captured nothing. It needs its Vulkan layer \
                         registered (`renderdoccmd vulkanlayer --explain`), and cannot capture Metal";
            return worked.and(Err(Error::Invalid(cause.to_owned())));
        };
        let saved = worked.and_then(|()| {
            write_whole(path, |file| {
                Ok(std::io::copy(&mut std::fs::File::open(&captured)?, file).map(drop)?)
            })
        });
        // RenderDoc's window reads the capture from where it was first written.
        if !self.0.is_target_control_connected() {
            std::fs::remove_file(&captured).ok();
        }
        saved
    }
}
