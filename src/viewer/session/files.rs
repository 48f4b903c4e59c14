//! Opening and saving files.

use std::path::Path;

use super::Session;
use crate::export::Format;
use crate::output::unused_name;
use crate::scene::Choices;
use crate::viewer::background::Background;
use crate::{ExportOptions, Frame, Image, Result, Scene, SceneDescription};

impl Session {
    pub(super) fn save_grammar(&mut self) {
        let path = self
            .document
            .path()
            .map_or_else(|| unused_name("lsys"), Path::to_owned);
        let saved = self.document.save_grammar(&path);
        self.announce_file(saved, path);
    }

    /// Writes a new file, so that the comments in the one that is open are not lost.
    pub(super) fn save_scene(&mut self) -> Result<()> {
        if self.document.has_unsaved_edits() {
            self.save_grammar();
        }
        for index in 0..self.kernel_editor.drafts.len() {
            if self.kernel_editor.drafts[index].applied.is_some()
                && self.kernel_editor.drafts[index].has_unsaved_edits()
            {
                self.save_kernel(index)?;
            }
        }
        let (path, kernels) = (unused_name("toml"), &self.scene.settings().kernels);
        self.announce_file(self.description_of_view(kernels)?.save(&path), path);
        Ok(())
    }

    /// The description with these kernels, and with the camera where it is if the user has put it there.
    pub(super) fn description_of_view(&self, kernels: &Choices) -> Result<SceneDescription> {
        let mut description = self.document.description.clone();
        description.choose(kernels)?;
        let is_flying = self.scene.flown([1, 1]).is_some();
        let is_held = is_flying && self.clock.is_paused;
        if self.camera.has_moved() || self.walk.is_some() || self.flight.is_steered() || is_held {
            for (key, value) in self.scene.keys_for(self.viewpoint, self.window_size) {
                match value {
                    Some(value) => drop(description.set(key, &value)?),
                    None => description.unset(key),
                }
            }
        }
        if description.shows_planet() {
            description.set("planet.attract", "false")?;
        }
        Ok(description)
    }

    /// Writes what `linden export` would, from a scene of its own.
    pub(super) fn export(&mut self, format: Format) -> Result<()> {
        if self.exporting.is_some() {
            self.announce("the last export is still being written".to_owned());
            return Ok(());
        }
        let description = self.description_of_view(&self.scene.settings().kernels)?;
        let (gpu, path) = (self.gpu.clone(), unused_name(format.extension()));
        self.exporting = Some(Background::start("the export", move |cancelled| {
            let mut scene = Scene::new(&gpu, &description.cancelled_by(cancelled))?;
            scene
                .export(&path, &ExportOptions::default())
                .map(|()| path)
        }));
        Ok(())
    }

    pub(super) fn follow_export(&mut self) {
        match Background::take_finished(&mut self.exporting) {
            Some(Ok(path)) => self.announce_file(Ok(()), path),
            Some(Err(error)) => self.announce(format!("error: {error}")),
            None => {}
        }
    }

    /// Draws the frame again at the window's own size.
    pub(super) fn screenshot(&mut self, path: &Path) -> Result<()> {
        let target = self.scene.picture_target(self.window_size)?;
        self.scene.submit(
            &Frame::new(target.raw())
                .camera(self.scene.camera_for(self.viewpoint))
                .show(self.show),
        )?;
        Image::read_later(&self.gpu, &target)?.wait()?.save(path)
    }

    pub(super) fn open(&mut self, path: &Path) -> Result<()> {
        if is_kernel(path) {
            return self.open_kernel(path);
        }
        self.end_run(false)?;
        self.in_document(|document, _| document.open(path))
            .map(drop)
    }
}

pub fn is_kernel(path: &Path) -> bool {
    path.extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("wgsl"))
}
