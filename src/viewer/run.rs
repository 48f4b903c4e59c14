//! A benchmark run in progress, and its banner.

use std::path::PathBuf;

use egui::{Align2, Color32, RichText};

use super::overlay::{ACCENT, DIM, card, text_width};
use super::tour::Tour;
use crate::SceneDescription;
use crate::bench::measure::Sample;
use crate::bench::report::Measurement;

pub struct Run {
    pub scenes: Vec<PathBuf>,
    /// The one that is being opened or toured.
    pub current: usize,
    /// Its timed frames so far.
    pub samples: Vec<Sample>,
    pub results: Vec<Measurement>,
    pub notes: Vec<String>,
    /// What was open before, and will be again.
    pub home: (PathBuf, SceneDescription),
    /// Where the results are saved.
    pub folder: PathBuf,
}

impl Run {
    pub fn banner(&self, context: &egui::Context, tour: Option<&Tour>) {
        let (scene, count) = (self.scenes[self.current].display(), self.scenes.len());
        let (verb, along) = tour.map_or(("Opening", 0.0), |tour| ("Benchmarking", tour.progress()));
        let area = egui::Area::new(egui::Id::unique("run")).anchor(Align2::CENTER_TOP, [0.0, 12.0]);
        area.interactable(false).fade_in(false).show(context, |ui| {
            card().show(ui, |ui| {
                ui.set_width(text_width(context).min(360.0));
                ui.label(
                    RichText::new(format!(
                        "{verb} {scene}, scene {} of {count}",
                        self.current + 1
                    ))
                    .size(16.0)
                    .color(Color32::WHITE),
                );
                ui.add(
                    egui::ProgressBar::new((self.current as f32 + along) / count as f32)
                        .fill(ACCENT)
                        .desired_height(6.0),
                );
                ui.label(RichText::new("Escape stops the run.").color(DIM));
            });
        });
    }
}
