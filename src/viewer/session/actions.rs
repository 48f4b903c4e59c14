//! What the viewer does when the user asks.

use std::path::{Path, PathBuf};

use super::Session;
use crate::output::write_whole;
use crate::render::Style;
use crate::scene::{Content, PlanetScene, PlantScene, SLOTS, slot_named};
use crate::source::Source;
use crate::viewer::camera::OrbitCamera;
use crate::viewer::controls::Action;
use crate::viewer::document::Document;
use crate::viewer::flight::Flight;
use crate::viewer::subject::Subject;
use crate::viewer::tour::Tour;
use crate::{Error, Result, Scene, SceneDescription};

impl Session {
    pub(super) fn act(&mut self, action: Action) -> Result<()> {
        match action {
            Action::Help => self.shows_help ^= true,
            Action::Editor => self.shows_editor ^= true,
            Action::Open(path) => self.open(&path)?,
            Action::Set(key, value) => drop(
                self.in_document(|document, scene| document.set(key, value.as_deref(), scene))?,
            ),
            Action::StepEntry(by) => {
                if let Some(label) = self
                    .in_document(|document, _| document.step_entry(by))?
                    .flatten()
                {
                    self.camera = OrbitCamera::default();
                    self.announce(label);
                }
            }
            Action::Save => self.save(),
            Action::Revert => drop(self.in_document(|document, _| document.revert())?),
            Action::Cancel => drop(self.in_document(|document, _| {
                document.cancel();
                Ok(())
            })?),
            Action::Workbench => self.workbench.is_open ^= true,
            Action::Wireframe if self.framing.style == Style::Wire => {
                self.framing.style = Style::Solid
            }
            Action::Wireframe => {
                let prepared = self.scene.prepare_style(Style::Wire);
                if self.survive(prepared)? {
                    self.framing.style = Style::Wire;
                }
            }
            Action::Reset => {
                (self.camera, self.tour) = (OrbitCamera::default(), None);
                self.in_flight(Flight::reset)?;
            }
            Action::Tour => self.tour = Some(Tour::new(self.times.per_second())),
            Action::Screenshot => {
                let path = unused_name("png");
                let saved = self.screenshot(&path);
                self.announce_file(saved, path);
            }
            Action::Capture => match &mut self.renderdoc {
                Some(renderdoc) => {
                    let path = unused_name("rdc");
                    let saved = self
                        .scene
                        .capture(renderdoc, &path, &self.target, self.framing);
                    self.announce_file(saved, path);
                }
                None => self.announce(
                    "RenderDoc is not attached: start the viewer with --renderdoc".to_owned(),
                ),
            },
            Action::Pick(slot, choice) => {
                self.kernels.set(slot_named(slot)?, &choice);
                self.reload(&format!("{slot} is now {choice}"))?;
            }
            Action::Quit => self.wants_to_quit = self.may_drop_edits(),
            Action::Menu
            | Action::Attract
            | Action::RandomPlanet
            | Action::Reshape(_)
            | Action::Freeze
            | Action::SwitchCamera
            | Action::Speed(_) => {
                if let Some(notice) = self
                    .in_flight(|flight, scene| flight.act(action, scene))?
                    .flatten()
                {
                    self.notice.set(notice);
                }
            }
        }
        Ok(())
    }

    fn save(&mut self) {
        let (saved, path) = match &mut self.subject {
            Subject::Plant(document) => {
                let path = document
                    .path()
                    .map_or_else(|| unused_name("lsys"), Path::to_owned);
                (document.save(&path), path)
            }
            Subject::Planet(_) => {
                let (path, text) = (unused_name("toml"), self.scene.settings().planet_scene());
                (
                    write_whole(&path, |file| Ok(file.write_all(text.as_bytes())?)),
                    path,
                )
            }
        };
        self.announce_file(saved, path);
    }

    /// Draws the frame again at the window's own size.
    fn screenshot(&mut self, path: &Path) -> Result<()> {
        let target = self.scene.target(self.window_size)?;
        self.scene.frame(&target, self.framing, None)?;
        target.read(&self.gpu)?.save(path)
    }

    fn open(&mut self, path: &Path) -> Result<()> {
        if path
            .extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("wgsl"))
        {
            // A kernel fills the slot whose contract it imports.
            let text = Source::read(path)
                .map(|source| source.text().to_owned())
                .unwrap_or_default();
            let slot = SLOTS
                .into_iter()
                .find(|slot| text.contains(&format!("import {}/contract", slot.name)));
            // One that imports none goes to a slot that is in use, whose contract then says what is missing.
            let in_use = SLOTS
                .into_iter()
                .find(|slot| self.scene.variant(slot).is_some());
            return self.act(Action::Pick(
                slot.or(in_use).unwrap_or(SLOTS[0]).name,
                path.to_string_lossy().into_owned(),
            ));
        }
        if !self.may_drop_edits() {
            return Ok(());
        }
        let is_planet =
            SceneDescription::open(path).is_ok_and(|description| description.shows_planet());
        let is_open = if is_planet || self.subject.document().is_none() {
            let opened = self.start_over(path);
            self.survive(opened)?
        } else {
            self.in_document(|document, _| document.open(path))?
                .is_some()
        };
        if is_open {
            self.camera = OrbitCamera::default();
        }
        Ok(())
    }

    fn start_over(&mut self, path: &Path) -> Result<()> {
        let mut description = self.subject.description().reopened(path)?;
        description.overrides = Default::default();
        description.default_to_first_entry()?;
        let ready = description.ready(&mut |warning| (self.tell)(&warning.to_string()))?;
        (self.subject, self.scene) =
            Subject::open(&self.gpu, path, description, ready, self.quality)?;
        self.take_scene();
        Ok(())
    }

    /// Reads a planet's scene file again, and leaves the camera where it is.
    pub(super) fn reload_planet(&mut self) -> Result<()> {
        let path = self.target().to_owned();
        let description = self.subject.description().reopened(&path)?;
        if !description.shows_planet() {
            return self.start_over(&path);
        }
        let before = self.scene.settings().planet.radius;
        self.scene = Scene::from_ready(&self.gpu, description.ready(&mut |_| {})?, self.quality)?;
        self.take_scene();
        self.in_flight(|flight, scene| flight.carry_over(before, scene))
            .map(drop)
    }

    fn take_scene(&mut self) {
        (self.kernels, self.fault, self.tour) = (self.scene.settings().kernels.clone(), None, None);
        self.workbench.forget_passes();
    }

    /// Unsaved edits are given up only when that is asked for twice.
    fn may_drop_edits(&mut self) -> bool {
        let Some(document) = self.subject.document() else {
            return true;
        };
        let must_warn = document.has_unsaved_edits() && self.warned_about != document.text;
        self.warned_about.clone_from(&document.text);
        if must_warn {
            self.announce(
                "the grammar has unsaved edits: Ctrl+S saves them, or do that again to drop them"
                    .to_owned(),
            );
        }
        !must_warn
    }

    /// Does something that a faulty grammar can make fail. The fault is shown, and the plant stays.
    pub(super) fn in_document<T>(
        &mut self,
        work: impl FnOnce(&mut Document, &mut PlantScene) -> Result<T>,
    ) -> Result<Option<T>> {
        let (Subject::Plant(document), Content::Plant(scene)) =
            (&mut self.subject, &mut self.scene.content)
        else {
            return Ok(None);
        };
        match work(document, scene) {
            Ok(result) => Ok(Some(result)),
            Err(lost @ Error::DeviceLost(_)) => Err(lost),
            Err(error) => {
                (self.tell)(&format!("error: {}", document.fault.insert(error)));
                Ok(None)
            }
        }
    }

    /// The same for a planet, whose faults are notices.
    pub(super) fn in_flight<T>(
        &mut self,
        work: impl FnOnce(&mut Flight, &mut PlanetScene) -> Result<T>,
    ) -> Result<Option<T>> {
        let (Subject::Planet(flight), Content::Planet(scene)) =
            (&mut self.subject, &mut self.scene.content)
        else {
            return Ok(None);
        };
        match work(flight, scene) {
            Ok(result) => Ok(Some(result)),
            Err(lost @ Error::DeviceLost(_)) => Err(lost),
            Err(error) => {
                self.notice.set(format!("error: {error}"));
                Ok(None)
            }
        }
    }

    pub(super) fn reload(&mut self, success: &str) -> Result<()> {
        let reloaded = self.scene.use_kernels(self.kernels.clone());
        if self.survive(reloaded)? {
            self.fault = None;
            self.workbench.forget_passes();
            self.scene.regenerate();
            self.in_flight(|flight, scene| flight.carry_over(scene.planet.radius(), scene))?;
            self.announce(success.to_owned());
        }
        Ok(())
    }

    /// Shows an error and carries on, unless the device is lost. Returns whether there was none.
    pub(super) fn survive(&mut self, outcome: Result<()>) -> Result<bool> {
        match outcome {
            Ok(()) => Ok(true),
            Err(lost @ Error::DeviceLost(_)) => Err(lost),
            Err(error) => {
                (self.tell)(self.fault.insert(format!("error: {error}")));
                Ok(false)
            }
        }
    }

    fn announce_file(&mut self, saved: Result<()>, path: PathBuf) {
        self.announce(saved.map_or_else(
            |error| format!("error: {error}"),
            |()| format!("wrote {}", path.display()),
        ));
    }

    pub(super) fn announce(&mut self, message: String) {
        (self.tell)(&message);
        self.notice.set(message);
    }
}

/// The first of `linden-1.png`, `linden-2.png`… that is not yet in the working folder.
fn unused_name(extension: &str) -> PathBuf {
    let mut names = (1u64..).map(|number| PathBuf::from(format!("linden-{number}.{extension}")));
    names.find(|path| !path.exists()).unwrap_or_default()
}
