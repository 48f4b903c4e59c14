//! The viewer's state. [`interface`] takes the input, [`actions`] obeys it, and [`frame`] draws.

mod actions;
mod frame;
mod interface;

use std::path::Path;
use std::time::Instant;

use super::Launch;
use super::camera::{Gesture, OrbitCamera};
use super::clock::Clock;
use super::controls::Action;
use super::document::Document;
use super::flight::{Flight, Walk};
use super::keyboard::Keyboard;
use super::overlay::{FrameTimes, Notice};
use super::pacing::Settling;
use super::panel::SettingsPanel;
use super::tour::Tour;
use super::unsaved::Question;
use super::watch::Watch;
use super::workbench::Workbench;
use crate::gpu::{RenderDoc, Timer};
use crate::render::{Quality, Style, Target};
use crate::scene::{Choices, Content, Framing};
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
    keyboard: Keyboard,
    was_typing: bool,
    gesture: Gesture,
    pub(super) framing: Framing,
    tour: Option<Tour>,
    pub(super) clock: Clock,
    /// `None` after a rest, of which no time counts.
    last_frame: Option<Instant>,
    settling: Settling,
    /// Whether the bar says that the scene is still.
    shows_rest: bool,
    wants_vsync: bool,
    /// Whether the viewer is to close after a number of frames.
    counts_frames: bool,
    times: FrameTimes,
    timer: Timer,
    renderdoc: Option<RenderDoc>,
    /// What the user has asked for. The scene keeps its last good kernels until these work.
    kernels: Choices,
    wgsl_files: Option<Watch>,
    /// Why they do not work.
    pub(super) fault: Option<String>,
    actions: Vec<Action>,
    workbench: Workbench,
    panel: SettingsPanel,
    notice: Notice,
    tell: fn(&str),
    shows_editor: bool,
    pub(super) question: Option<Question>,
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
            keyboard: Keyboard::default(),
            was_typing: false,
            gesture: Gesture::default(),
            framing: Framing {
                camera: scene.tour([1, 1], 0.0),
                style: Style::Solid,
            },
            tour: None,
            clock: Clock::default(),
            last_frame: None,
            settling: Settling::default(),
            shows_rest: false,
            wants_vsync: launch.vsync.unwrap_or(launch.frames.is_none()),
            counts_frames: launch.frames.is_some(),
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
            question: None,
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

    /// The grammar's text, if it is unsaved and the user has not chosen to quit without it.
    pub fn edits_at_risk(&self) -> Option<&str> {
        (self.document.has_unsaved_edits() && !self.wants_to_quit).then_some(&self.document.text)
    }

    pub fn has_vsync(&self) -> bool {
        self.wants_vsync && self.tour.is_none()
    }

    /// Whether frames are being timed or counted.
    pub fn is_measuring(&self) -> bool {
        self.tour.is_some() || self.counts_frames
    }

    /// Whether the camera is one that flies, and not the orbit.
    fn is_flying(&self) -> bool {
        self.walk.is_some() || matches!(self.scene.content, Content::Planet(_))
    }

    /// Whether the scene has rain or confetti whose source the keys move.
    fn has_source(&self) -> bool {
        let weather = &self.scene.settings().weather;
        matches!(self.scene.content, Content::Plant(_)) && (weather.rain || weather.confetti)
    }

    pub fn target(&self) -> &Path {
        &self.document.target
    }

    /// Does something at the start of the next frame.
    pub fn request(&mut self, action: Action) {
        self.actions.push(action);
    }
}

/// The free-look camera, for a forest that starts with it.
fn own_walk(scene: &Scene) -> Option<Walk> {
    match &scene.content {
        Content::Forest(forest) if forest.is_free() => Some(Walk::new(forest.pose([0.0; 2]))),
        _ => None,
    }
}
