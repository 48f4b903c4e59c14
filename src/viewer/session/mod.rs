//! The viewer's state. [`interface`] takes the input, [`actions`] obeys it, and [`frame`] draws.
//! [`kernels`] swaps and edits those, and [`benchmark`] goes through every scene.

mod actions;
mod benchmark;
mod files;
mod frame;
mod ignite;
mod interface;
mod kernels;
mod sharing;

use std::path::{Path, PathBuf};

use super::background::Background;
use super::camera::{Gesture, OrbitCamera};
use super::clock::Clock;
use super::controls::Action;
use super::document::Document;
use super::flight::{Flight, Walk};
use super::inspector::Inspector;
use super::kernel_editor::KernelEditor;
use super::keyboard::Keyboard;
use super::launch::Launch;
use super::overlay::{FrameTimes, Notice};
use super::pacing::Settling;
use super::panel::SettingsPanel;
use super::picker::Picker;
use super::resolution::DynamicResolution;
use super::results::Results;
use super::run::Run;
use super::tour::Tour;
use super::unsaved::{self, Question};
use super::workbench::Workbench;
use crate::gpu::{Texture, Timer};
use crate::platform::Instant;
use crate::platform::RenderDoc;
use crate::platform::watch::Watch;
use crate::scene::{Choices, Viewpoint};
use crate::{Error, Gpu, Quality, Result, Scene, Show};

pub struct Session {
    gpu: Gpu,
    quality: Quality,
    pub(super) document: Document,
    /// The cameras that fly over a planet.
    pub(super) flight: Flight,
    pub(super) scene: Scene,
    target: Texture,
    resolution: DynamicResolution,
    window_size: [u32; 2],
    camera: OrbitCamera,
    /// Made when the pointer first zooms.
    picker: Option<Picker>,
    /// Whether the camera is one that flies, and not the orbit.
    is_flying: bool,
    /// The free-look camera over level ground. `None` starts from the scene's own.
    walk: Option<Walk>,
    keyboard: Keyboard,
    was_typing: bool,
    has_focus: bool,
    gesture: Gesture,
    pub(super) viewpoint: Viewpoint,
    pub(super) show: Show,
    tour: Option<Tour>,
    pub(super) clock: Clock,
    /// Whether the clock has started at a moment that the particles and a planet must first be brought to.
    must_settle: bool,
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
    pub(super) fault: Option<Error>,
    actions: Vec<Action>,
    workbench: Workbench,
    pub(super) kernel_editor: KernelEditor,
    pub(super) inspector: Inspector,
    /// Whether the inspector waits for a buffer.
    is_inspecting: bool,
    exporting: Option<Background<PathBuf>>,
    run: Option<Run>,
    pub(super) results: Results,
    panel: SettingsPanel,
    notice: Notice,
    tell: fn(&str),
    shows_editor: bool,
    /// Whether the grammar's text has the keyboard.
    edits_grammar: bool,
    pub(super) question: Option<Question>,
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
            target: scene.picture_target([1, 1])?,
            resolution: DynamicResolution::new(launch.frame_time, gpu.is_software()),
            window_size: [1, 1],
            quality,
            camera: OrbitCamera::default(),
            picker: None,
            is_flying: !scene.orbits(),
            walk: None,
            keyboard: Keyboard::default(),
            was_typing: false,
            has_focus: true,
            gesture: Gesture::default(),
            viewpoint: scene.home([1, 1]),
            show: launch.show,
            tour: None,
            must_settle: launch.clock.seconds > 0.0 || launch.clock.is_paused,
            clock: launch.clock,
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
            fault: launch
                .fault
                .inspect(|error| (launch.tell)(&format!("error: {error}"))),
            actions: Vec::new(),
            workbench: Workbench::default(),
            kernel_editor: KernelEditor::default(),
            inspector: Inspector::default(),
            is_inspecting: false,
            exporting: None,
            run: None,
            results: Results::default(),
            notice: Notice::default(),
            tell: launch.tell,
            shows_help: false,
            shows_scene: false,
            wants_to_quit: false,
            shows_editor: false,
            edits_grammar: false,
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

    /// The texts that are unsaved, unless the user has chosen to quit without them.
    pub fn edits_at_risk(&self) -> Vec<(unsaved::Kind, &str)> {
        let grammar =
            (self.document.has_unsaved_edits()).then_some((unsaved::GRAMMAR, &*self.document.text));
        let kernels = self
            .kernel_editor
            .unsaved()
            .map(|draft| (unsaved::KERNEL, &*draft.text));
        grammar
            .into_iter()
            .chain(kernels)
            .filter(|_| !self.wants_to_quit)
            .collect()
    }

    pub fn has_vsync(&self) -> bool {
        self.wants_vsync && self.tour.is_none() && self.run.is_none()
    }

    /// Whether frames are being timed or counted.
    pub fn is_measuring(&self) -> bool {
        self.tour.is_some() || self.run.is_some() || self.counts_frames
    }

    /// Whether the scene has rain or confetti whose source the keys move.
    fn has_source(&self) -> bool {
        let weather = &self.scene.settings().weather;
        self.scene.settings().is_in_plant_units() && (weather.rain || weather.confetti)
    }

    pub fn target(&self) -> &Path {
        &self.document.target
    }

    /// Does something at the start of the next frame.
    pub fn request(&mut self, action: Action) {
        self.actions.push(action);
    }
}
