//! The panel of kernels and timings.

use egui::{Color32, RichText};

use super::camera::share;
use super::controls::Action;
use super::overlay::{ACCENT, DIM, FrameTimes, card};
use super::parameters::Pickers;
use super::tour::Tour;
use crate::gpu::{PassTime, PassTotal, Timer};
use crate::source::Grouped;
use crate::{Gpu, Scene};

/// How fast the time that is shown for a pass follows its measurements, per second.
const SMOOTHING_RATE: f32 = 6.0;

#[derive(Default)]
pub struct Workbench {
    pub is_open: bool,
    /// Runs the kernels whose results a still frame would reuse.
    pub regenerates: bool,
    pub tour_result: Option<String>,
    /// Each pass with its time smoothed, and whether the latest frame had it.
    passes: Vec<(PassTotal, bool)>,
    pickers: Pickers,
}

/// What the panel shows.
pub struct Readings<'a> {
    pub gpu: &'a Gpu,
    pub scene: &'a Scene,
    pub timer: &'a Timer,
    pub times: &'a FrameTimes,
    pub tour: Option<&'a Tour>,
    pub has_vsync: bool,
    pub has_dynamic_resolution: bool,
}

impl Workbench {
    /// `seconds` is the duration of a frame.
    pub fn record(&mut self, frame: &[PassTime], seconds: f32) {
        let weight = f64::from(share(SMOOTHING_RATE, seconds));
        let totals = PassTime::totals(frame);
        let previous = std::mem::take(&mut self.passes);
        let is_idle =
            |(pass, _): &&(PassTotal, bool)| totals.iter().all(|ran| ran.name != pass.name);
        self.passes.extend(
            previous
                .iter()
                .filter(is_idle)
                .map(|(pass, _)| (pass.clone(), false)),
        );
        for mut pass in totals {
            if let Some((before, _)) = previous
                .iter()
                .find(|(known, ran)| known.name == pass.name && *ran)
            {
                pass.ms = before.ms + weight * (pass.ms - before.ms);
                pass.invocations = pass.invocations.or(before.invocations);
            }
            self.passes.push((pass, true));
        }
    }

    /// The passes of a kernel that is gone must not linger.
    pub fn forget_passes(&mut self) {
        self.passes.clear();
    }

    pub fn show(&mut self, ui: &mut egui::Ui, readings: &Readings<'_>, actions: &mut Vec<Action>) {
        let panel = egui::Panel::right("workbench")
            .frame(card().corner_radius(0))
            .resizable(false)
            .exact_size(340.0);
        panel.show_separator_line(false).show(ui, |ui| {
            egui::ScrollArea::vertical().show(ui, |ui| {
                section(ui, "Kernels", true, |ui| {
                    self.pickers.show(ui, readings.scene, actions);
                    buttons(
                        ui,
                        [
                            ("Edit", Action::KernelEditor),
                            ("Buffers and log", Action::Inspector),
                            ("Capture", Action::Capture),
                        ],
                        actions,
                    );
                    ui.checkbox(&mut self.regenerates, "Run every kernel in every frame");
                });
                section(ui, "Frames", true, |ui| {
                    graph(ui, readings.times);
                    self.runs(ui, readings.tour, actions);
                    for (mut is_on, label, action) in [
                        (readings.has_vsync, "Vertical sync", Action::Vsync),
                        (
                            readings.has_dynamic_resolution,
                            "Dynamic resolution",
                            Action::Resolution,
                        ),
                    ] {
                        let switch = egui::Checkbox::new(&mut is_on, label);
                        let switch = ui.add_enabled(readings.tour.is_none(), switch);
                        actions.extend(switch.changed().then_some(action));
                    }
                });
                section(ui, "Passes", true, |ui| self.pass_table(ui, readings.timer));
                section(ui, "Counts", true, |ui| counts(ui, readings.scene));
                section(ui, "GPU memory", true, |ui| memory(ui, readings.gpu));
            });
        });
    }

    fn runs(&self, ui: &mut egui::Ui, tour: Option<&Tour>, actions: &mut Vec<Action>) {
        match tour {
            Some(tour) => drop(ui.add(egui::ProgressBar::new(tour.progress()).show_percentage())),
            None => buttons(
                ui,
                [
                    ("Tour this scene", Action::Tour),
                    ("Benchmark all", Action::Benchmark),
                    ("Results", Action::Results),
                ],
                actions,
            ),
        }
        if let Some(result) = &self.tour_result {
            ui.label(result);
        }
    }

    fn pass_table(&self, ui: &mut egui::Ui, timer: &Timer) {
        for (pass, ran) in &self.passes {
            let response = ui.scope(|ui| {
                ui.set_opacity(if *ran { 1.0 } else { 0.45 });
                let invocations = pass.invocations.map(|count| Grouped(count).to_string());
                row(
                    ui,
                    &pass.name,
                    format!("{} {:>7.2}", invocations.unwrap_or_default(), pass.ms),
                );
            });
            if !ran {
                response
                    .response
                    .on_hover_text("Its last run. The frame reuses what it computed.");
            }
        }
        ui.label(
            RichText::new(format!("Invocations, and milliseconds by {}. While this panel is open, each system draws in a pass of its own.", timer.method()))
                .small()
                .color(DIM),
        );
    }
}

fn buttons(ui: &mut egui::Ui, all: [(&str, Action); 3], actions: &mut Vec<Action>) {
    ui.horizontal(|ui| {
        for (label, action) in all.into_iter().filter(|(_, action)| action.is_offered()) {
            actions.extend(ui.button(label).clicked().then_some(action));
        }
    });
}

pub fn section(
    ui: &mut egui::Ui,
    title: &str,
    is_open: bool,
    contents: impl FnOnce(&mut egui::Ui),
) {
    let header = egui::CollapsingHeader::new(RichText::new(title).color(Color32::WHITE));
    header.default_open(is_open).show_unindented(ui, contents);
    ui.add_space(4.0);
}

fn row(ui: &mut egui::Ui, name: &str, value: String) {
    ui.spacing_mut().interact_size.y = 0.0;
    ui.spacing_mut().item_spacing.y = 1.0;
    egui::Sides::new().show(
        ui,
        |ui| ui.label(RichText::new(name).color(DIM)),
        |ui| ui.label(RichText::new(value).monospace().color(Color32::WHITE)),
    );
}

/// The newest frame is on the right. The scale leaves out the rare longest frames.
fn graph(ui: &mut egui::Ui, times: &FrameTimes) {
    if times.newest_first().next().is_none() {
        return;
    }
    let summary = crate::bench::statistics::Summary::of(
        times.newest_first().map(|seconds| f64::from(seconds) * 1e3),
    );
    let top_ms = (summary.p95 * 1.5).max(0.1) as f32;
    let (area, _) =
        ui.allocate_exact_size(egui::vec2(ui.available_width(), 52.0), egui::Sense::hover());
    ui.painter()
        .rect_filled(area, 3, Color32::from_black_alpha(120));
    let width = area.width() / FrameTimes::KEPT as f32;
    for (age, seconds) in times.newest_first().enumerate() {
        let right = area.right() - age as f32 * width;
        let top = area.bottom() - area.height() * (seconds * 1e3 / top_ms).min(1.0);
        ui.painter().rect_filled(
            egui::Rect::from_x_y_ranges(right - width..=right, top..=area.bottom()),
            0,
            ACCENT,
        );
    }
    ui.label(
        RichText::new(format!(
            "median {:.1} ms, p95 {:.1} ms, p99 {:.1} ms",
            summary.median, summary.p95, summary.p99
        ))
        .color(DIM),
    );
}

fn counts(ui: &mut egui::Ui, scene: &Scene) {
    let stats = scene.stats();
    let own = match stats.planet {
        Some(planet) => {
            row(
                ui,
                "error that splits",
                format!("{:.2} px", planet.threshold),
            );
            ("vertices sampled", planet.sampled)
        }
        None => ("leaves", stats.leaves),
    };
    for (name, count) in [
        own,
        ("draw calls", stats.draw_calls),
        ("dispatches", stats.dispatches),
        ("bytes uploaded", stats.upload_bytes),
        ("bytes of commands", stats.command_bytes),
    ] {
        row(ui, name, Grouped(count).to_string());
    }
    row(
        ui,
        "CPU: update and encode",
        format!("{:.3} ms", stats.cpu_ms),
    );
}

fn memory(ui: &mut egui::Ui, gpu: &Gpu) {
    let show = |bytes: u64| match bytes {
        ..1024 => format!("{bytes}   B"),
        1024..0x10_0000 => format!("{:.1} KiB", bytes as f64 / 1024.0),
        _ => format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20)),
    };
    let resident = gpu.tracker().resident();
    row(
        ui,
        "total",
        show(resident.iter().map(|(_, bytes)| bytes).sum()),
    );
    for (name, bytes) in resident {
        row(ui, &name, show(bytes));
    }
}
