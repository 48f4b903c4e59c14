//! The viewer without a window.

mod documents;
mod input;
mod layout;
mod links;
mod rest;
mod unsaved_edits;
mod workbench;

use std::path::{Path, PathBuf};

use super::controls::Action;
use super::*;
use crate::gpu::tests::gpu;
use crate::{Error, Quality, SceneDescription, Show};

struct Harness {
    session: Session,
    context: egui::Context,
    /// In points.
    screen: egui::Vec2,
    folder: tempfile::TempDir,
}

impl Session {
    fn document(&self) -> &document::Document {
        &self.document
    }

    fn plant(&self) -> &crate::Plant {
        self.scene.living().plant().unwrap()
    }

    fn planet(&self) -> &crate::Planet {
        &self.scene.systems.planet().unwrap().planet
    }

    fn altitude(&self) -> f64 {
        self.scene
            .stats()
            .planet
            .map_or(f64::MAX, |planet| planet.altitude)
    }
}

fn set(key: &str, value: &str) -> Action {
    Action::Set(key.into(), value.into())
}

/// A key goes down or up: what it types, and its place.
fn key_event([key, physical]: [egui::Key; 2], pressed: bool) -> egui::Event {
    egui::Event::Key {
        key,
        physical_key: Some(physical),
        pressed,
        repeat: false,
        modifiers: Default::default(),
    }
}

fn press(key: egui::Key) -> Vec<egui::Event> {
    vec![key_event([key; 2], true)]
}

fn tap(key: egui::Key) -> Vec<egui::Event> {
    vec![key_event([key; 2], true), key_event([key; 2], false)]
}

const TWIG: &str = "n: 2\naxiom: F\nF -> F[+F]F";
const STILL_PLANET: &str =
    "version = 1\n[planet]\nradius = 500\ntriangles = 2000\nclouds = 0\nocean = -1\n";

impl Harness {
    fn open(name: &str, text: &str) -> Self {
        Self::open_with(name, text, |_| {})
    }

    fn open_with(name: &str, text: &str, adjust: impl FnOnce(&mut Launch)) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join(name);
        std::fs::write(&target, text).unwrap();
        let mut description = SceneDescription::open(&target).unwrap();
        description.default_to_first_entry().unwrap();
        let prepared = description.prepare(&mut |_| {}).unwrap();
        let mut launch = Launch::new(target, description, prepared, |told| eprintln!("{told}"));
        launch.frame_time = Some(std::time::Duration::ZERO);
        adjust(&mut launch);
        Self {
            session: Session::new(gpu(), launch).unwrap(),
            context: egui::Context::default(),
            screen: egui::vec2(800.0, 600.0),
            folder,
        }
    }

    fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        path
    }

    fn lay_out(&mut self, events: Vec<egui::Event>) {
        let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, self.screen));
        let input = egui::RawInput {
            screen_rect,
            events,
            ..Default::default()
        };
        self.context
            .run_ui(input, |ui| self.session.interface(ui))
            .textures_delta
            .clear();
    }

    fn frame(&mut self, events: Vec<egui::Event>) {
        self.lay_out(events);
        self.session.draw([32, 32]).unwrap();
        gpu().wait().unwrap();
    }

    /// A frame that takes exactly this long.
    fn step(&mut self, events: Vec<egui::Event>, seconds: f32) {
        self.lay_out(events);
        self.session.advance([32, 32], seconds).unwrap();
        gpu().wait().unwrap();
    }

    /// Gives it up to 20 seconds of frames, and returns whether it has stopped asking for them.
    fn comes_to_rest(&mut self) -> bool {
        (0..200).any(|_| {
            self.step(Vec::new(), 0.1);
            !self.session.needs_frame()
        })
    }

    fn act(&mut self, action: Action) {
        self.session.request(action);
        self.frame(Vec::new());
    }

    /// Types at the end of the grammar.
    fn type_text(&mut self, text: &str) {
        self.context
            .memory_mut(|memory| memory.request_focus(editor::text_id()));
        self.frame(Vec::new());
        self.frame(vec![egui::Event::Text(text.to_owned())]);
    }

    #[track_caller]
    fn until(&mut self, holds: impl Fn(&Session) -> bool) {
        for _ in 0..3000 {
            if holds(&self.session) {
                return;
            }
            self.frame(Vec::new());
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        panic!(
            "it never happened; the fault is {:?}",
            self.session.document.fault
        );
    }

    #[track_caller]
    fn until_segments(&mut self, count: u64) {
        self.until(|session| {
            session.document.grammar.is_some()
                && session.plant().segment_count() == count
                && session.document().fault.is_none()
        });
    }
}
