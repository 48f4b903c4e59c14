//! The viewer's state, and what it does each frame.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::Launch;
use super::camera::{Gesture, OrbitCamera};
use super::controls::{self, Action};
use super::document::Document;
use super::editor;
use super::overlay::{self, FrameTimes, Notice};
use super::tour::Tour;
use super::watch::Watch;
use super::workbench::{Readings, Workbench};
use crate::gpu::{RenderDoc, Texture, Timer};
use crate::render::{Quality, Style, Target};
use crate::scene::{Choices, Framing, SLOTS, slot_named};
use crate::source::Source;
use crate::{Error, Gpu, Result, Scene};

pub struct Session {
    gpu: Gpu,
    pub(super) document: Document,
    pub(super) scene: Scene,
    target: Target,
    window_size: [u32; 2],
    resolution: f32,
    camera: OrbitCamera,
    gesture: Gesture,
    framing: Framing,
    tour: Option<Tour>,
    started: Instant,
    last_frame: Instant,
    times: FrameTimes,
    timer: Timer,
    renderdoc: Option<RenderDoc>,
    /// What the user has asked for. The scene keeps its last good kernels until these work.
    kernels: Choices,
    wgsl_files: Option<Watch>,
    /// Why they do not work.
    fault: Option<String>,
    actions: Vec<Action>,
    workbench: Workbench,
    notice: Notice,
    tell: fn(&str),
    shows_editor: bool,
    /// The text that the user was last warned about losing.
    warned_about: String,
    shows_help: bool,
    shows_scene: bool,
    wants_to_quit: bool,
}

impl Session {
    pub fn new(gpu: &Gpu, launch: Launch) -> Result<Self> {
        let quality = launch.quality.unwrap_or(Quality::suited_to(gpu));
        let document = Document::new(launch.target, launch.description, &launch.prepared)?;
        let scene = Scene::from_prepared(gpu, launch.prepared, quality)?;
        let mut renderdoc = RenderDoc::attached();
        renderdoc.iter_mut().for_each(RenderDoc::take_over_keys);
        Ok(Self {
            gpu: gpu.clone(),
            target: scene.target([1, 1])?,
            window_size: [1, 1],
            resolution: quality.resolution,
            camera: OrbitCamera::default(),
            gesture: Gesture::default(),
            framing: Framing {
                orbit: scene.home([1, 1]),
                style: Style::Solid,
            },
            tour: None,
            started: Instant::now(),
            last_frame: Instant::now(),
            times: FrameTimes::default(),
            timer: Timer::new(gpu)?,
            renderdoc,
            kernels: scene.settings().kernels.clone(),
            wgsl_files: Watch::new()
                .inspect_err(|error| (launch.tell)(&format!("warning: {error}")))
                .ok(),
            fault: None,
            actions: Vec::new(),
            workbench: Workbench::default(),
            notice: Notice::default(),
            tell: launch.tell,
            shows_help: false,
            shows_scene: false,
            wants_to_quit: false,
            shows_editor: false,
            warned_about: String::new(),
            document,
            scene,
        })
    }

    /// Whether the last frame had the plant in it. The first ones wait for its bounds.
    pub fn shows_scene(&self) -> bool {
        self.shows_scene
    }

    pub fn wants_to_quit(&self) -> bool {
        self.wants_to_quit
    }

    pub fn target(&self) -> &Path {
        &self.document.target
    }

    /// Does something at the start of the next frame.
    pub fn request(&mut self, action: Action) {
        self.actions.push(action);
    }

    /// Takes the user's input, and lays out what is drawn over the picture.
    pub fn interface(&mut self, ui: &mut egui::Ui) {
        self.actions.extend(controls::actions(ui));
        overlay::bar(
            ui,
            self.scene.stats(),
            &self.times,
            &self.gpu.adapter_name(),
        );
        if self.shows_editor {
            editor::show(ui, &mut self.document, &self.scene, &mut self.actions);
        }
        if self.workbench.is_open {
            let readings = Readings {
                gpu: &self.gpu,
                scene: &self.scene,
                timer: &self.timer,
                times: &self.times,
                tour: self.tour.as_ref(),
            };
            self.workbench.show(ui, &readings, &mut self.actions);
        }
        let gesture = controls::gesture(ui, self.last_frame.elapsed().as_secs_f32());
        // egui may lay a frame out twice, and gives the input only to the first pass.
        if ui.ctx().current_pass_index() == 0 {
            self.gesture = gesture;
        }
        let hidden = self.document.fault.as_ref().filter(|_| !self.shows_editor);
        if let Some(fault) = self
            .fault
            .clone()
            .or(hidden.map(|error| format!("error: {error}")))
        {
            overlay::fault(ui, &fault);
        }
        if self.shows_help {
            overlay::help(ui);
        }
        self.notice.show(ui.ctx());
    }

    /// Acts on the input, draws the scene, and returns the picture.
    pub fn draw(&mut self, size: [u32; 2]) -> Result<&Texture> {
        let seconds = self.last_frame.elapsed().as_secs_f32();
        self.times.push(seconds);
        for action in std::mem::take(&mut self.actions) {
            self.act(action)?;
        }
        if let Some(watch) = &mut self.wgsl_files {
            self.gpu
                .library()
                .files_read()
                .iter()
                .for_each(|path| watch.add(path));
            if watch.take_change() {
                self.reload("reloaded the kernels and shaders")?;
            }
        }
        if self.in_document(Document::update)? == Some(true) {
            self.document
                .grammar
                .warnings()
                .iter()
                .for_each(|warning| (self.tell)(&warning.to_string()));
            if self.fault.is_none() {
                self.kernels = self.scene.settings().kernels.clone();
            }
        }
        self.last_frame = Instant::now();
        self.window_size = size;
        let size = size.map(|side| (side as f32 * self.resolution).ceil() as u32);
        if self.target.size() != size {
            self.target = self.scene.target(size)?;
        }
        self.scene.set_time(self.started.elapsed().as_secs_f64());
        // New angles can shrink a drawing to a point, and later ones bring it back.
        self.in_document(|_, scene| scene.collect())?;
        self.move_camera(seconds);
        if self.workbench.regenerates {
            self.scene.regenerate();
        }
        // Timing by the wall clock stalls the frame, so that is done only while someone is looking.
        let is_timed = self.workbench.is_open || !self.timer.runs_passes_alone();
        self.scene.frame(
            &self.target,
            self.framing,
            is_timed.then_some(&mut self.timer),
        )?;
        self.timer
            .finished(&self.gpu)
            .iter()
            .for_each(|frame| self.workbench.record(frame));
        self.shows_scene = self.scene.stance().is_some();
        Ok(&self.target.picture)
    }

    fn move_camera(&mut self, seconds: f32) {
        let home = self.scene.home(self.target.size());
        let touring = self
            .tour
            .as_mut()
            .and_then(|tour| tour.advance(home, seconds));
        if let Some(tour) = self.tour.take_if(|_| touring.is_none()) {
            let result = tour.result(self.target.size(), &self.gpu.adapter_name());
            self.workbench.tour_result = Some(result.clone());
            self.announce(result);
        }
        self.framing.orbit =
            touring.unwrap_or_else(|| self.camera.advance(home, self.gesture, seconds));
    }

    fn act(&mut self, action: Action) -> Result<()> {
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
            Action::Save => {
                let path = self
                    .document
                    .path()
                    .map_or_else(|| unused_name("lsys"), Path::to_owned);
                let saved = self.document.save(&path);
                self.announce_file(saved, path);
            }
            Action::Revert => drop(self.in_document(|document, _| document.revert())?),
            Action::Cancel => self.document.cancel(),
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
            Action::Reset => (self.camera, self.tour) = (OrbitCamera::default(), None),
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
        }
        Ok(())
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
            return self.act(Action::Pick(
                slot.unwrap_or(SLOTS[0]).name,
                path.to_string_lossy().into_owned(),
            ));
        }
        if self.may_drop_edits()
            && self
                .in_document(|document, _| document.open(path))?
                .is_some()
        {
            self.camera = OrbitCamera::default();
        }
        Ok(())
    }

    /// Unsaved edits are given up only when that is asked for twice.
    fn may_drop_edits(&mut self) -> bool {
        let must_warn =
            self.document.has_unsaved_edits() && self.warned_about != self.document.text;
        self.warned_about.clone_from(&self.document.text);
        if must_warn {
            self.announce(
                "the grammar has unsaved edits: Ctrl+S saves them, or do that again to drop them"
                    .to_owned(),
            );
        }
        !must_warn
    }

    /// Does something that a faulty grammar can make fail. The fault is shown, and the plant stays.
    fn in_document<T>(
        &mut self,
        work: impl FnOnce(&mut Document, &mut Scene) -> Result<T>,
    ) -> Result<Option<T>> {
        match work(&mut self.document, &mut self.scene) {
            Ok(result) => Ok(Some(result)),
            Err(lost @ Error::DeviceLost(_)) => Err(lost),
            Err(error) => {
                (self.tell)(&format!("error: {}", self.document.fault.insert(error)));
                Ok(None)
            }
        }
    }

    fn reload(&mut self, success: &str) -> Result<()> {
        let reloaded = self.scene.use_kernels(self.kernels.clone());
        if self.survive(reloaded)? {
            self.fault = None;
            self.workbench.forget_passes();
            self.scene.regenerate();
            self.announce(success.to_owned());
        }
        Ok(())
    }

    /// Shows an error and carries on, unless the device is lost. Returns whether there was none.
    fn survive(&mut self, outcome: Result<()>) -> Result<bool> {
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

    fn announce(&mut self, message: String) {
        (self.tell)(&message);
        self.notice.set(message);
    }
}

/// The first of `linden-1.png`, `linden-2.png`… that is not yet in the working folder.
fn unused_name(extension: &str) -> PathBuf {
    let mut names = (1u64..).map(|number| PathBuf::from(format!("linden-{number}.{extension}")));
    names.find(|path| !path.exists()).unwrap_or_default()
}
