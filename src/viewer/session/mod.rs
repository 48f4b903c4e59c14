//! The viewer's state, and what it does each frame.

mod actions;

use std::path::Path;
use std::time::Instant;

use super::Launch;
use super::camera::{Gesture, OrbitCamera};
use super::controls::{self, Action};
use super::document::Document;
use super::editor;
use super::overlay::{self, FrameTimes, Notice};
use super::subject::Subject;
use super::tour::Tour;
use super::watch::Watch;
use super::workbench::{Readings, Workbench};
use crate::gpu::{RenderDoc, Texture, Timer};
use crate::render::{Quality, Style, Target};
use crate::scene::{Camera, Choices, Content, Framing};
use crate::{Gpu, Result, Scene};

pub struct Session {
    gpu: Gpu,
    quality: Quality,
    pub(super) subject: Subject,
    pub(super) scene: Scene,
    target: Target,
    window_size: [u32; 2],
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
        let (subject, scene) = Subject::open(
            gpu,
            &launch.target,
            launch.description,
            launch.ready,
            quality,
        )?;
        let mut renderdoc = RenderDoc::attached();
        renderdoc.iter_mut().for_each(RenderDoc::take_over_keys);
        Ok(Self {
            gpu: gpu.clone(),
            target: scene.target([1, 1])?,
            window_size: [1, 1],
            quality,
            camera: OrbitCamera::default(),
            gesture: Gesture::default(),
            framing: Framing {
                camera: scene.tour([1, 1], 0.0),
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
            subject,
            scene,
        })
    }

    /// Whether the last frame had the scene in it. The first ones wait for a plant's bounds.
    pub fn shows_scene(&self) -> bool {
        self.shows_scene
    }

    pub fn wants_to_quit(&self) -> bool {
        self.wants_to_quit
    }

    pub fn target(&self) -> &Path {
        self.subject.target()
    }

    /// Does something at the start of the next frame.
    pub fn request(&mut self, action: Action) {
        self.actions.push(action);
    }

    /// Takes the user's input, and lays out what is drawn over the picture.
    pub fn interface(&mut self, ui: &mut egui::Ui) {
        let document = self.subject.document();
        let guide = if document.is_some() {
            &controls::PLANT
        } else {
            &controls::PLANET
        };
        let hidden = document
            .and_then(|document| document.fault.as_ref())
            .filter(|_| !self.shows_editor);
        let fault = self
            .fault
            .clone()
            .or(hidden.map(|error| format!("error: {error}")));
        self.actions.extend(controls::actions(ui, guide));
        overlay::bar(
            ui,
            self.scene.stats(),
            &self.times,
            &self.gpu.adapter_name(),
        );
        match (&mut self.subject, &self.scene.content) {
            (Subject::Plant(document), Content::Plant(scene)) if self.shows_editor => {
                editor::show(ui, document, scene, &mut self.actions)
            }
            (Subject::Planet(flight), Content::Planet(scene)) => {
                flight.panels(ui, scene, &mut self.actions)
            }
            _ => {}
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
        if let Subject::Planet(flight) = &mut self.subject {
            flight.steer(ui, &mut self.actions);
        } else {
            let gesture = controls::gesture(ui, self.last_frame.elapsed().as_secs_f32());
            // egui may lay a frame out twice, and gives the input only to the first pass.
            if ui.ctx().current_pass_index() == 0 {
                self.gesture = gesture;
            }
        }
        if let Some(fault) = fault {
            overlay::fault(ui, &fault);
        }
        if self.shows_help {
            overlay::help(ui, guide);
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
        if self.in_flight(|flight, _| Ok(flight.file_has_changed()))? == Some(true) {
            let reloaded = self.reload_planet();
            self.survive(reloaded)?;
        }
        if self.in_document(Document::update)? == Some(true) {
            let warnings = self
                .subject
                .document()
                .into_iter()
                .flat_map(|document| document.grammar.warnings());
            warnings.for_each(|warning| (self.tell)(&warning.to_string()));
            if self.fault.is_none() {
                self.kernels = self.scene.settings().kernels.clone();
            }
        }
        self.last_frame = Instant::now();
        self.window_size = size;
        let size = size.map(|side| (side as f32 * self.quality.resolution).ceil() as u32);
        if self.target.size() != size {
            self.target = self.scene.target(size)?;
        }
        self.scene.set_time(self.started.elapsed().as_secs_f64());
        // New angles can shrink a drawing to a point, and later ones bring it back.
        self.in_document(|_, scene| scene.collect())?;
        self.in_flight(|_, scene| scene.collect())?;
        self.move_camera(seconds)?;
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
        self.shows_scene =
            !matches!(&self.scene.content, Content::Plant(scene) if scene.stance().is_none());
        Ok(&self.target.picture)
    }

    fn move_camera(&mut self, seconds: f32) -> Result<()> {
        let size = self.target.size();
        let along = self.tour.as_mut().and_then(|tour| tour.advance(seconds));
        if let Some(tour) = self.tour.take_if(|_| along.is_none()) {
            let result = tour.result(size, &self.gpu.adapter_name());
            self.workbench.tour_result = Some(result.clone());
            self.announce(result);
            self.in_flight(|flight, scene| flight.carry_over(scene.planet.radius(), scene))?;
        }
        if let Some(along) = along {
            self.framing.camera = self.scene.tour(size, along);
        } else if let Content::Plant(scene) = &self.scene.content {
            self.framing.camera =
                Camera::Orbit(self.camera.advance(scene.home(size), self.gesture, seconds));
        } else if let Some((pose, notice)) =
            self.in_flight(|flight, scene| flight.advance(scene, size, seconds.into()))?
        {
            self.framing.camera = Camera::Pose(pose);
            notice
                .into_iter()
                .for_each(|notice| self.notice.set(notice));
        }
        Ok(())
    }
}
