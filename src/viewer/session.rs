//! The viewer's state, and what it does each frame.

use std::path::PathBuf;
use std::time::Instant;

use super::Launch;
use super::camera::{Gesture, OrbitCamera};
use super::controls::{self, Action};
use super::overlay::{self, FrameTimes, Notice};
use crate::gpu::Texture;
use crate::render::{Quality, Style, Target};
use crate::scene::Framing;
use crate::{Gpu, Result, Scene};

pub struct Session {
    gpu: Gpu,
    scene: Scene,
    target: Target,
    camera: OrbitCamera,
    gesture: Gesture,
    style: Style,
    started: Instant,
    last_frame: Instant,
    times: FrameTimes,
    notice: Notice,
    tell: fn(&str),
    shows_help: bool,
    shows_scene: bool,
    wants_to_quit: bool,
}

impl Session {
    pub fn new(gpu: &Gpu, launch: Launch) -> Result<Self> {
        let suited = if gpu.is_software() {
            Quality::FAST
        } else {
            Quality::FULL
        };
        let scene = Scene::from_prepared(gpu, launch.prepared, launch.quality.unwrap_or(suited))?;
        Ok(Self {
            gpu: gpu.clone(),
            target: scene.target([1, 1])?,
            scene,
            camera: OrbitCamera::default(),
            gesture: Gesture::default(),
            style: Style::Solid,
            started: Instant::now(),
            last_frame: Instant::now(),
            times: FrameTimes::default(),
            notice: Notice::default(),
            tell: launch.tell,
            shows_help: false,
            shows_scene: false,
            wants_to_quit: false,
        })
    }

    /// Whether the last frame had the plant in it. The first ones wait for its bounds.
    pub fn shows_scene(&self) -> bool {
        self.shows_scene
    }

    pub fn wants_to_quit(&self) -> bool {
        self.wants_to_quit
    }

    /// Takes the user's input, and lays out what is drawn over the picture.
    pub fn interface(&mut self, ui: &mut egui::Ui) {
        for action in controls::actions(ui) {
            self.act(action);
        }
        overlay::bar(
            ui,
            self.scene.stats(),
            &self.times,
            &self.gpu.adapter_name(),
        );
        // egui may lay a frame out twice, and gives the input only to the first pass.
        if ui.ctx().current_pass_index() == 0 {
            self.gesture = controls::gesture(ui, self.last_frame.elapsed().as_secs_f32());
        }
        if self.shows_help {
            overlay::help(ui.ctx());
        }
        self.notice.show(ui.ctx());
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Help => self.shows_help ^= true,
            Action::Wireframe if self.style == Style::Wire => self.style = Style::Solid,
            Action::Wireframe => self.style = Style::Wire,
            Action::Reset => self.camera = OrbitCamera::default(),
            Action::Screenshot => {
                let path = unused_name("png");
                let saved = self
                    .target
                    .read(&self.gpu)
                    .and_then(|image| image.save(&path));
                self.announce(saved.map_or_else(
                    |error| error.to_string(),
                    |()| format!("wrote {}", path.display()),
                ));
            }
            Action::Quit => self.wants_to_quit = true,
        }
    }

    fn announce(&mut self, message: String) {
        (self.tell)(&message);
        self.notice.set(message);
    }

    /// Draws the scene, and returns the picture.
    pub fn draw(&mut self, size: [u32; 2]) -> Result<&Texture> {
        let seconds = std::mem::replace(&mut self.last_frame, Instant::now())
            .elapsed()
            .as_secs_f32();
        self.times.push(seconds);
        if self.target.size() != size {
            self.target = self.scene.target(size)?;
        }
        self.scene.set_time(self.started.elapsed().as_secs_f64());
        self.scene.collect()?;
        let framing = Framing {
            orbit: self
                .camera
                .advance(self.scene.home(size), self.gesture, seconds),
            style: self.style,
        };
        self.scene.frame(&self.target, framing, None)?;
        self.shows_scene = self.scene.stance().is_some();
        Ok(&self.target.picture)
    }
}

/// The first of `linden-1.png`, `linden-2.png`… that is not yet in the working folder.
fn unused_name(extension: &str) -> PathBuf {
    let mut names = (1u64..).map(|number| PathBuf::from(format!("linden-{number}.{extension}")));
    names.find(|path| !path.exists()).unwrap_or_default()
}
