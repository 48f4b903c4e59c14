//! The viewer's state, and what it does each frame.

mod actions;

use std::path::Path;
use std::time::Instant;

use super::Launch;
use super::camera::{Gesture, OrbitCamera};
use super::clock::Clock;
use super::controls::{self, Action};
use super::document::{Change, Document};
use super::editor;
use super::flight::{Flight, Walk};
use super::overlay::{self, FrameTimes, Notice, Status};
use super::panel::SettingsPanel;
use super::tour::Tour;
use super::watch::Watch;
use super::workbench::{Readings, Workbench};
use crate::gpu::{RenderDoc, Texture, Timer};
use crate::render::{Quality, Style, Target};
use crate::scene::{Camera, Choices, Content, Framing};
use crate::settings::Word;
use crate::{Gpu, Result, Scene};

pub struct Session {
    gpu: Gpu,
    quality: Quality,
    pub(super) document: Document,
    /// The cameras for a planet, and those for anything else.
    pub(super) flight: Flight,
    pub(super) scene: Scene,
    target: Target,
    window_size: [u32; 2],
    camera: OrbitCamera,
    /// In a forest, the free-look camera while that is the one in use.
    walk: Option<Walk>,
    was_typing: bool,
    gesture: Gesture,
    framing: Framing,
    tour: Option<Tour>,
    pub(super) clock: Clock,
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
    panel: SettingsPanel,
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
        let document = Document::new(launch.target, launch.description, &launch.ready)?;
        let scene = Scene::from_ready(gpu, launch.ready, quality)?;
        let mut renderdoc = RenderDoc::attached();
        renderdoc.iter_mut().for_each(RenderDoc::take_over_keys);
        Ok(Self {
            gpu: gpu.clone(),
            target: scene.target([1, 1])?,
            window_size: [1, 1],
            quality,
            camera: OrbitCamera::default(),
            walk: own_walk(&scene),
            was_typing: false,
            gesture: Gesture::default(),
            framing: Framing {
                camera: scene.tour([1, 1], 0.0),
                style: Style::Solid,
            },
            tour: None,
            clock: Clock::default(),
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
            panel: SettingsPanel::default(),
            flight: Flight::new(scene.settings().planet.attract),
            document,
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
        &self.document.target
    }

    /// Does something at the start of the next frame.
    pub fn request(&mut self, action: Action) {
        self.actions.push(action);
    }

    /// Takes the user's input, and lays out what is drawn over the picture.
    pub fn interface(&mut self, ui: &mut egui::Ui) {
        let guide = match (&self.scene.content, &self.walk) {
            (Content::Plant(_), _) => &controls::PLANT,
            (Content::Forest(_), None) => &controls::ORBITED_FOREST,
            (Content::Forest(_), Some(_)) => &controls::FREE_FOREST,
            (Content::Planet(_), _) => &controls::PLANET,
        };
        let editing = match &self.scene.content {
            Content::Plant(scene)
                if self.shows_editor && self.document.description.shows_plant() =>
            {
                Some(scene)
            }
            _ => None,
        };
        let hidden = self.document.fault.as_ref().filter(|_| editing.is_none());
        let fault = self
            .fault
            .clone()
            .or(hidden.map(|error| format!("error: {error}")));
        self.actions
            .extend(controls::actions(ui, guide, self.was_typing));
        let status = Status {
            name: &self
                .document
                .target
                .file_name()
                .unwrap_or_default()
                .to_string_lossy(),
            stats: self.scene.stats(),
            times: &self.times,
            moment: self.moment(),
            is_busy: self.document.is_busy(),
            adapter: &self.gpu.adapter_name(),
        };
        let picked = overlay::bar(ui, &status);
        self.actions
            .extend(picked.map(|name| Action::Open(name.into())));
        if let Some(scene) = editing {
            editor::show(ui, &mut self.document, scene, &mut self.actions);
        }
        if self.panel.is_open {
            self.panel
                .show(ui, &self.document, &self.scene, &mut self.actions);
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
        if let Content::Planet(scene) = &self.scene.content {
            self.flight.tip(ui, scene);
        }
        if self.walk.is_some() || matches!(self.scene.content, Content::Planet(_)) {
            self.flight.steer(ui, &mut self.actions);
        } else {
            let gesture = controls::gesture(ui, self.last_frame.elapsed().as_secs_f32());
            // egui may lay a frame out twice, and gives the input only to the first pass.
            if ui.ctx().current_pass_index() == 0 {
                self.gesture = gesture;
                self.move_source(controls::nudge(ui));
            }
        }
        if let Some(fault) = fault {
            overlay::fault(ui, &fault);
        }
        if self.shows_help {
            overlay::help(ui, guide);
        }
        self.notice.show(ui.ctx());
        self.was_typing = ui.ctx().egui_wants_keyboard_input() || ui.ctx().any_popup_open();
    }

    fn moment(&self) -> String {
        let season = self
            .scene
            .settings()
            .year
            .season_at(self.clock.seconds)
            .map(|season| season.name().to_owned());
        let speed = (self.clock.speed != 1.0).then(|| format!("time ×{}", self.clock.speed));
        let words: Vec<String> = [
            season,
            speed,
            self.clock.is_paused.then(|| "paused".to_owned()),
        ]
        .into_iter()
        .flatten()
        .collect();
        words.join(", ")
    }

    /// `nudge` is to the right and away, as the camera sees it.
    fn move_source(&mut self, nudge: glam::Vec2) {
        let weather = &self.scene.settings().weather;
        if let Camera::Orbit(orbit) = self.framing.camera
            && matches!(self.scene.content, Content::Plant(_))
            && nudge != glam::Vec2::ZERO
            && (weather.rain || weather.confetti)
        {
            let way = glam::Quat::from_rotation_y(orbit.longitude)
                * glam::Vec3::new(nudge.x, 0.0, -nudge.y);
            let moved = glam::DVec3::from(weather.source)
                + way.as_dvec3() * 0.6 * self.last_frame.elapsed().as_secs_f64().min(0.25);
            let moved = moved
                .to_array()
                .map(|at| (at.clamp(-10.0, 10.0) * 1e3).round() / 1e3);
            self.actions.push(Action::Set(
                "weather.source".to_owned(),
                format!("{moved:?}"),
            ));
        }
    }

    /// Takes in edits and saved files.
    fn follow_document(&mut self) -> Result<()> {
        let radius = self.scene.settings().planet.radius;
        let Some(change) = self.in_document(Document::update)?.flatten() else {
            return Ok(());
        };
        let warnings = self
            .document
            .grammar
            .iter()
            .flat_map(crate::Grammar::warnings);
        warnings.for_each(|warning| (self.tell)(&warning.to_string()));
        if change == Change::Opened {
            (self.camera, self.clock, self.fault, self.tour) =
                (OrbitCamera::default(), Clock::default(), None, None);
            (self.tell)(&format!("opened {}", self.target().display()));
            self.flight = Flight::new(self.scene.settings().planet.attract);
            self.workbench.forget_passes();
            self.gpu.wait()?;
            crate::memory::give_back();
        }
        if change == Change::Opened || !matches!(self.scene.content, Content::Forest(_)) {
            self.walk = own_walk(&self.scene);
        }
        if self.fault.is_none() {
            self.kernels = self.scene.settings().kernels.clone();
        }
        self.in_flight(|flight, scene| flight.carry_over(radius, scene))
            .map(drop)
    }

    /// Acts on the input, draws the scene, and returns the picture.
    pub fn draw(&mut self, size: [u32; 2]) -> Result<&Texture> {
        let seconds = self.last_frame.elapsed().as_secs_f32();
        self.times.push(seconds);
        self.window_size = size;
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
        self.follow_document()?;
        self.last_frame = Instant::now();
        let size = size.map(|side| (side as f32 * self.quality.resolution).ceil() as u32);
        if self.target.size() != size {
            self.target = self.scene.target(size)?;
        }
        self.scene.set_time(self.clock.advance(seconds.into()));
        // New angles can shrink a drawing to a point, and later ones bring it back.
        self.in_document(|_, scene| scene.collect())?;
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
            !matches!(&self.scene.content, Content::Plant(scene) if !scene.is_measured());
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
        } else if let Content::Forest(scene) = &self.scene.content {
            self.framing.camera = match &mut self.walk {
                Some(walk) => Camera::Pose(walk.advance(
                    self.flight.steering,
                    scene.field.below.into(),
                    seconds.into(),
                )),
                None => Camera::Orbit(self.camera.advance(
                    scene.orbit(size),
                    self.gesture,
                    seconds,
                )),
            };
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

/// The free-look camera, for a forest that starts with it.
fn own_walk(scene: &Scene) -> Option<Walk> {
    match &scene.content {
        Content::Forest(forest) if forest.is_free() => Some(Walk::new(forest.pose([0.0; 2]))),
        _ => None,
    }
}
