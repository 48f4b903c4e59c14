//! What the viewer does when the user asks.

use std::path::{Path, PathBuf};

use super::Session;
use super::files::is_kernel;
use crate::output::unused_name;
use crate::settings::{Fields, Word, find};
use crate::source::SCENES;
use crate::viewer::camera::OrbitCamera;
use crate::viewer::controls::{Action, Answer};
use crate::viewer::document::Document;
use crate::viewer::flight::{Flight, Walk};
use crate::viewer::kernel_editor::KernelEditor;
use crate::viewer::tour::Tour;
use crate::viewer::unsaved::Question;
use crate::{Error, Frame, Result, Scene, SceneDescription, Show};

/// The views that a key steps through, and what each is announced as.
const VIEWS: [(Show, &str); 5] = [
    (Show::Picture, "the picture"),
    (Show::Depth, "depth: white is near"),
    (Show::Normals, "normals: x, y and z as red, green and blue"),
    (Show::Detail, "level of detail: red is the finest"),
    (
        Show::Overdraw,
        "overdraw: from blue for one fragment to red for nine",
    ),
];

impl Session {
    /// Does what has been requested since the last time.
    pub fn act_on_requests(&mut self) -> Result<()> {
        for action in std::mem::take(&mut self.actions) {
            self.settling.restart();
            self.act(action)?;
        }
        Ok(())
    }

    /// Does something, or asks first if that would drop unsaved edits.
    pub(super) fn act(&mut self, action: Action) -> Result<()> {
        if !action.is_offered() {
            return Ok(());
        }
        let subject = match self.at_stake(&action) {
            [true, true] => "The grammar has unsaved edits, and a kernel",
            [true, false] => "The grammar",
            [false, true] => "A kernel",
            [false, false] => return self.perform(action),
        };
        (self.tell)(&format!(
            "{} has unsaved edits: the window asks what to do with them",
            subject.to_lowercase()
        ));
        self.question = Some(Question::before(action, subject));
        Ok(())
    }

    /// Whether an action would drop unsaved edits of the grammar, and of a kernel.
    fn at_stake(&self, action: &Action) -> [bool; 2] {
        let replaces_text = match action {
            Action::Quit | Action::Revert | Action::StepScene(_) | Action::Benchmark => true,
            Action::Open(path) => !is_kernel(path),
            Action::Set(key, _) | Action::Unset(key) => key == "plant.grammar",
            _ => false,
        };
        let KernelEditor { drafts, shown, .. } = &self.kernel_editor;
        let drops = |index: usize| {
            *action == Action::Quit || *action == Action::RevertKernel && index == *shown
        };
        let mut kernels = drafts.iter().enumerate();
        [
            replaces_text && self.document.has_unsaved_edits(),
            kernels.any(|(index, draft)| drops(index) && draft.has_unsaved_edits()),
        ]
    }

    /// If saving fails, the question stays.
    fn answer(&mut self, answer: Answer) -> Result<()> {
        if let Some(action) = self
            .question
            .as_ref()
            .map(|question| question.action.clone())
            .filter(|_| answer == Answer::Save)
        {
            let [grammar, kernels] = self.at_stake(&action);
            if grammar {
                self.save_grammar();
            }
            for index in 0..self.kernel_editor.drafts.len() {
                if kernels && self.kernel_editor.drafts[index].has_unsaved_edits() {
                    self.save_kernel(index)?;
                }
            }
            if self.at_stake(&action) != [false; 2] {
                return Ok(());
            }
        }
        match self.question.take() {
            Some(question) if answer != Answer::Cancel => self.perform(question.action),
            _ => Ok(()),
        }
    }

    fn perform(&mut self, action: Action) -> Result<()> {
        match action {
            Action::Help => self.shows_help ^= true,
            Action::Editor => self.shows_editor ^= true,
            Action::Open(path) => self.open(&path)?,
            Action::Set(key, value) => {
                self.change(&key, |description| description.set(&key, &value).map(drop))?
            }
            Action::Unset(key) => self.change(&key, |description| {
                description.unset(&key);
                Ok(())
            })?,
            Action::Toggle(key) => {
                let is_on = find(self.scene.settings().clone().fields(), key)
                    .is_ok_and(|field| field.value.current() == Some(true.into()));
                self.act(Action::Set(key.to_owned(), (!is_on).to_string()))?;
            }
            Action::Pause => self.clock.is_paused ^= true,
            Action::Hurry(factor) => self.clock.hurry(factor),
            Action::SkipTo(season) => {
                if !self.clock.skip_to(season, &self.scene.settings().year) {
                    self.notice.set(format!(
                        "this scene has no {0}: `year.{0}` gives it one",
                        season.name()
                    ));
                }
            }
            Action::StepScene(by) => {
                let names = SCENES.names();
                let current = names
                    .iter()
                    .position(|name| self.target() == Path::new(name));
                let next = current.map_or(0, |current| {
                    (current as isize + by).rem_euclid(names.len() as isize)
                });
                self.open(names[next as usize].as_ref())?;
            }
            Action::Ignite(place) => self.ignite(place)?,
            Action::Settings => self.panel.is_open ^= true,
            Action::SaveScene => self.save_scene()?,
            Action::StepEntry(by) => {
                if let Some(label) = self
                    .in_document(|document, _| document.step_entry(by))?
                    .flatten()
                {
                    self.camera = OrbitCamera::default();
                    self.announce(label);
                }
            }
            Action::Save if self.kernel_editor.is_open && !self.edits_grammar => {
                self.save_kernel(self.kernel_editor.shown)?
            }
            Action::Save if self.shows_editor || self.document.has_unsaved_edits() => {
                self.save_grammar()
            }
            Action::Save => self.save_scene()?,
            Action::Revert => drop(self.in_document(|document, _| document.revert())?),
            Action::Cancel => drop(self.in_document(|document, _| {
                document.cancel();
                Ok(())
            })?),
            Action::Workbench => self.workbench.is_open ^= true,
            Action::KernelEditor => self.toggle_kernel_editor()?,
            Action::EditKernel(name) => self.edit_kernel(name)?,
            Action::ApplyKernel => self.apply_kernel()?,
            Action::SaveKernel => self.save_kernel(self.kernel_editor.shown)?,
            Action::RevertKernel => self.revert_kernel()?,
            Action::CheckKernel => self.check_kernel()?,
            Action::Export(format) => self.export(format)?,
            Action::PickFiles => crate::platform::window::pick_files(),
            Action::Share => self.share(),
            Action::ApplyGrammar => drop(self.in_document(|document, _| document.apply_text())?),
            Action::Inspector => {
                self.inspector.is_open ^= true;
                self.scene.invalidate();
            }
            Action::Benchmark if self.run.is_some() => self.end_run(false)?,
            Action::Benchmark => {
                // Edits that the user has chosen to discard must not come back afterwards.
                self.document.description.forget_edits();
                self.start_run(
                    SCENES.names().into_iter().map(PathBuf::from).collect(),
                    Path::new(""),
                )?;
            }
            Action::Results if self.results.runs.is_empty() => self
                .notice
                .set("there are no results yet: F5 runs the benchmark".to_owned()),
            Action::Results => self.results.is_open ^= true,
            Action::Wireframe if self.show == Show::Wireframe => self.show = Show::Picture,
            Action::Wireframe => self.switch_view(Show::Wireframe)?,
            Action::NextView => {
                let current = VIEWS.iter().position(|(show, _)| *show == self.show);
                let (show, name) = VIEWS[(current.unwrap_or(0) + 1) % VIEWS.len()];
                self.announce(name.to_owned());
                self.switch_view(show)?;
            }
            Action::Reset => {
                self.tour = None;
                self.reset_camera()?;
                if self.scene.flown([1, 1]).is_some() {
                    self.clock.seconds = 0.0;
                }
            }
            Action::Tour => self.tour = Some(Tour::default()),
            Action::Screenshot => {
                let path = unused_name("png");
                let saved = self.screenshot(&path);
                self.announce_file(saved, path);
            }
            Action::Capture => match &mut self.renderdoc {
                Some(renderdoc) => {
                    let path = unused_name("rdc");
                    let frame =
                        Frame::new(self.target.raw()).camera(self.scene.camera_for(self.viewpoint));
                    let saved = self.scene.capture(renderdoc, &path, &frame.show(self.show));
                    self.announce_file(saved, path);
                }
                None => self.announce(
                    "RenderDoc is not attached: start the viewer with --renderdoc".to_owned(),
                ),
            },
            Action::Pick(slot, choice) => self.pick(slot, &choice)?,
            Action::Quit => self.wants_to_quit = true,
            Action::Answer(answer) => self.answer(answer)?,
            Action::Vsync => {
                self.wants_vsync ^= true;
                let state = if self.wants_vsync { "on" } else { "off" };
                let when = self.tour.as_ref().map_or("", |_| " after the tour");
                self.announce(format!("vertical sync is {state}{when}"));
            }
            Action::Resolution => {
                self.resolution.is_on ^= true;
                self.resolution.reset();
                self.announce(match self.resolution.is_on {
                    true => format!(
                        "dynamic resolution aims at {:.0} ms a frame",
                        self.resolution.target_ms()
                    ),
                    false => "dynamic resolution is off".to_owned(),
                });
            }
            Action::Alone(number) => {
                let name = |number: usize| {
                    self.scene
                        .species()
                        .get(number)
                        .map(|species| species.name.clone())
                };
                match number.map(name) {
                    Some(Some(name)) => {
                        self.notice
                            .set(format!("the species {name}; F shows all of the trees"));
                        self.act(Action::Set(
                            "forest.alone".to_owned(),
                            toml::Value::from(name).to_string(),
                        ))?;
                    }
                    Some(None) => self.notice.set("the forest has no more species".to_owned()),
                    None => self.act(Action::Unset("forest.alone".to_owned()))?,
                }
            }
            Action::SwitchCamera if !self.is_flying => {
                let pose = self.scene.pose_of(self.viewpoint);
                (self.is_flying, self.walk) = (
                    true,
                    (!self.scene.settings().has_planet).then(|| Walk::new(pose)),
                );
                self.in_flight(|flight, scene| flight.restart(Some(pose), scene))?;
            }
            // On a planet where something is placed, the orbit around that is a third camera.
            Action::SwitchCamera
                if !self.scene.settings().has_planet
                    || self.scene.orbits() && self.flight.is_orbital() =>
            {
                (self.is_flying, self.walk) = (false, None);
                self.in_flight(|flight, scene| flight.restart(None, scene))?;
            }
            Action::Speed(factor) if self.walk.is_some() => self
                .walk
                .iter_mut()
                .for_each(|walk| walk.change_speed(factor)),
            Action::Attract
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

    /// A setting that is refused is a notice, as the scene is none the worse for it.
    pub(super) fn change(
        &mut self,
        key: &str,
        change: impl FnOnce(&mut SceneDescription) -> Result<()>,
    ) -> Result<()> {
        let radius = self.scene.settings().planet.radius;
        match self.document.change(&mut self.scene, change) {
            Err(lost @ Error::DeviceLost(_)) => return Err(lost),
            Err(error) => self.announce(format!("error: {error}")),
            Ok(()) if key.starts_with("camera.") || key == "forest.alone" => self.reset_camera()?,
            Ok(()) if key.starts_with("planet.") => {
                self.in_flight(|flight, scene| flight.carry_over(radius, scene))?;
            }
            Ok(()) => {}
        }
        Ok(())
    }

    fn reset_camera(&mut self) -> Result<()> {
        (self.camera, self.is_flying, self.walk) =
            (OrbitCamera::default(), !self.scene.orbits(), None);
        self.in_flight(|flight, scene| flight.restart(None, scene))
            .map(drop)
    }

    /// Its pipelines are compiled in its first frame, and a fault in a user's shader shows only then.
    fn switch_view(&mut self, show: Show) -> Result<()> {
        let frame = Frame::new(self.target.raw()).camera(self.scene.camera_for(self.viewpoint));
        let drawn = self.scene.submit(&frame.show(show));
        if self.survive(drawn)? {
            self.show = show;
        }
        Ok(())
    }

    /// Does something that a faulty grammar can make fail. The fault is shown, and the scene stays.
    pub(super) fn in_document<T>(
        &mut self,
        work: impl FnOnce(&mut Document, &mut Scene) -> Result<T>,
    ) -> Result<Option<T>> {
        let document = &mut self.document;
        match work(document, &mut self.scene) {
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
        work: impl FnOnce(&mut Flight, &mut Scene) -> Result<T>,
    ) -> Result<Option<T>> {
        if !self.scene.settings().has_planet {
            return Ok(None);
        }
        let before = self.scene.settings().planet.clone();
        let outcome = work(&mut self.flight, &mut self.scene);
        if self.scene.settings().planet != before {
            self.document
                .description
                .set_planet(&self.scene.settings().planet)?;
        }
        match outcome {
            Ok(result) => Ok(Some(result)),
            Err(lost @ Error::DeviceLost(_)) => Err(lost),
            Err(error) => {
                self.notice.set(format!("error: {error}"));
                Ok(None)
            }
        }
    }

    /// Shows an error and carries on, unless the device is lost. Returns whether there was none.
    pub(super) fn survive(&mut self, outcome: Result<()>) -> Result<bool> {
        match outcome {
            Ok(()) => Ok(true),
            Err(lost @ Error::DeviceLost(_)) => Err(lost),
            Err(error) => {
                (self.tell)(&format!("error: {}", self.fault.insert(error)));
                Ok(false)
            }
        }
    }

    pub(super) fn announce_file(&mut self, saved: Result<()>, path: PathBuf) {
        self.announce(saved.map_or_else(
            |error| format!("error: {error}"),
            |()| format!("wrote {}", path.display()),
        ));
    }

    pub fn announce(&mut self, message: String) {
        (self.tell)(&message);
        self.notice.set(message);
        // The next frame shows it.
        self.shows_rest = false;
    }
}
