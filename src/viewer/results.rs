//! The screen that a benchmark run ends on, with the runs before it.

use egui::{Color32, Rect, RichText, Sense, Stroke, pos2, vec2};

use super::code::RED;
use super::controls::Action;
use super::overlay::{ACCENT, DIM, SOLID, card, text_width};
use crate::bench::report::{Measurement, Report};
use crate::bench::stages;

/// In points: the widest that the screen gets, the columns of text, and the height of a scene's row.
const WIDTH: f32 = 1060.0;
const COLUMNS: [f32; 4] = [64.0, 56.0, 60.0, 64.0];
const ROW_HEIGHT: f32 = 32.0;
/// A change of frame rate below this share is likely to be noise, and gets no colour.
const NOISE: f64 = 0.05;

pub struct FinishedRun {
    pub report: Report,
    /// Where it was saved, and each scene that was left out with the reason.
    pub notes: Vec<String>,
}

#[derive(Default)]
pub struct Results {
    pub is_open: bool,
    pub runs: Vec<FinishedRun>,
    shown: usize,
    /// The run that changes are measured from.
    baseline: usize,
}

impl FinishedRun {
    fn rate_of(&self, scene: &str) -> Option<f64> {
        Some(
            self.report
                .results
                .iter()
                .find(|result| result.name == scene)?
                .frame_rates()?[0],
        )
    }

    /// The geometric mean of its scenes' frame rates, and its kernels.
    fn summary(&self) -> String {
        let results = &self.report.results;
        let logarithms: f64 = results
            .iter()
            .filter_map(|result| Some(result.frame_rates()?[0].ln()))
            .sum();
        let setup = results
            .first()
            .map(Measurement::setup)
            .filter(|setup| !setup.is_empty());
        let mean = (logarithms / results.len().max(1) as f64).exp();
        format!(
            "{mean:.1} fps over {} scenes, with {}",
            results.len(),
            setup.unwrap_or("the built-in kernels".to_owned())
        )
    }
}

impl Results {
    pub fn add(&mut self, run: FinishedRun) {
        (self.shown, self.baseline, self.is_open) =
            (self.runs.len(), self.runs.len().saturating_sub(1), true);
        self.runs.push(run);
    }

    pub fn show(&mut self, context: &egui::Context, actions: &mut Vec<Action>) {
        let modal = egui::Modal::new(egui::Id::unique("results"))
            .frame(card().fill(SOLID).inner_margin(18));
        modal.show(context, |ui| {
            ui.set_width((text_width(context) - 12.0).clamp(1.0, WIDTH));
            ui.horizontal_wrapped(|ui| {
                ui.label(
                    RichText::new(format!("Benchmark run {}", self.shown + 1))
                        .size(20.0)
                        .color(Color32::WHITE),
                );
                ui.add_space(12.0);
                for (label, action) in [
                    ("Run again (F5)", Action::Benchmark),
                    ("Close (Escape)", Action::Results),
                ] {
                    actions.extend(ui.button(label).clicked().then_some(action));
                }
            });
            let height = (context.content_rect().height() - 110.0).max(40.0);
            egui::ScrollArea::vertical()
                .max_height(height)
                .min_scrolled_height(height)
                .show(ui, |ui| {
                    let baseline = self
                        .runs
                        .get(self.baseline)
                        .filter(|_| self.baseline != self.shown);
                    (self.runs.get(self.shown).into_iter())
                        .for_each(|run| scenes(ui, run, baseline.map(|run| (self.baseline, run))));
                    ui.separator();
                    for (number, run) in self.runs.iter().enumerate().rev() {
                        ui.horizontal(|ui| {
                            ui.radio_value(&mut self.baseline, number, "")
                                .on_hover_text("compare with this run");
                            let label = egui::Button::selectable(
                                self.shown == number,
                                format!("Run {}: {}", number + 1, run.summary()),
                            );
                            self.shown = if ui.add(label.truncate()).clicked() {
                                number
                            } else {
                                self.shown
                            };
                        });
                    }
                });
        });
    }
}

fn scenes(ui: &mut egui::Ui, run: &FinishedRun, baseline: Option<(usize, &FinishedRun)>) {
    let Report {
        conditions,
        results,
        ..
    } = &run.report;
    let [width, height] = conditions.scene_size;
    ui.label(RichText::new(&conditions.adapter).color(Color32::WHITE));
    let method = format!(
        "{width}×{height}, {} quality, {} build. Passes are timed by {}.",
        conditions.scene_quality, conditions.build, conditions.timing
    );
    ui.label(RichText::new(method).color(DIM));
    ui.add_space(8.0);

    let chart_width =
        ((ui.available_width() - COLUMNS.iter().sum::<f32>() - 6.0 * ui.spacing().item_spacing.x)
            / 2.0)
            .max(10.0);
    let versus = baseline.map_or(String::new(), |(number, _)| {
        format!("vs run {}", number + 1)
    });
    ui.horizontal(|ui| {
        let titles = [
            "scene",
            "fps",
            "1% low",
            &versus,
            "each frame's time",
            "a mean frame's passes",
        ];
        let widths = COLUMNS.into_iter().chain([chart_width; 2]);
        titles
            .into_iter()
            .zip(widths)
            .for_each(|(title, width)| cell(ui, [width, 16.0], title, 12.0, DIM));
    });
    let total = |result: &Measurement| stages::of(result).iter().map(|segment| segment.ms).sum();
    let longest = results.iter().map(total).fold(1e-9, f64::max);
    for result in results {
        let [mean, low] = result.frame_rates().unwrap_or_default();
        let change =
            baseline.and_then(|(_, earlier)| Some(mean / earlier.rate_of(&result.name)? - 1.0));
        let colour = change
            .filter(|change| change.abs() > NOISE)
            .map_or(DIM, |change| if change > 0.0 { ACCENT } else { RED });
        let texts = [
            (
                result.name.trim_start_matches("scene/").to_owned(),
                15.0,
                Color32::WHITE,
            ),
            (format!("{mean:.1}"), 18.0, Color32::WHITE),
            (format!("{low:.1}"), 14.0, DIM),
            (
                change.map_or(String::new(), |change| {
                    format!("{:+}%", (change * 100.0).round() as i64)
                }),
                14.0,
                colour,
            ),
        ];
        ui.horizontal(|ui| {
            for ((text, size, colour), width) in texts.into_iter().zip(COLUMNS) {
                cell(ui, [width, ROW_HEIGHT], &text, size, colour);
            }
            plot(ui, chart_width, &result.frame_ms);
            bar(ui, chart_width, result, longest);
        });
    }
    ui.add_space(4.0);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 10.0;
        for (name, [r, g, b]) in stages::legend(results.iter()) {
            ui.add(
                egui::Label::new(
                    RichText::new(format!("• {name}")).color(Color32::from_rgb(r, g, b)),
                )
                .extend(),
            );
        }
    });
    run.notes
        .iter()
        .for_each(|note| drop(ui.label(RichText::new(note).color(DIM))));
}

fn cell(ui: &mut egui::Ui, extent: [f32; 2], text: &str, size: f32, colour: Color32) {
    let (area, _) = ui.allocate_exact_size(extent.into(), Sense::hover());
    ui.painter().text(
        area.left_center(),
        egui::Align2::LEFT_CENTER,
        text,
        egui::FontId::proportional(size),
        colour,
    );
}

/// From 0 up to the longest frame.
fn plot(ui: &mut egui::Ui, width: f32, frame_ms: &[f64]) {
    let (area, response) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::hover());
    let (top, inner) = (
        frame_ms.iter().copied().fold(1e-9, f64::max),
        area.shrink(2.0),
    );
    let point = |(frame, ms): (usize, &f64)| {
        let along = frame as f32 / frame_ms.len().saturating_sub(1).max(1) as f32;
        pos2(
            inner.left() + inner.width() * along,
            inner.bottom() - inner.height() * (ms / top) as f32,
        )
    };
    ui.painter()
        .rect_filled(area, 3, Color32::from_black_alpha(120));
    ui.painter().line(
        frame_ms.iter().enumerate().map(point).collect(),
        Stroke::new(1.2, ACCENT),
    );
    ui.painter().text(
        inner.left_bottom() + vec2(2.0, 0.0),
        egui::Align2::LEFT_BOTTOM,
        format!("up to {top:.1} ms"),
        egui::FontId::proportional(10.0),
        DIM,
    );
    response.on_hover_text(format!("{} frames", frame_ms.len()));
}

/// The bars of all scenes share a scale, on which the room for them is `longest` milliseconds.
fn bar(ui: &mut egui::Ui, width: f32, result: &Measurement, longest: f64) {
    const LABEL_WIDTH: f32 = 60.0;
    let (area, response) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::hover());
    let at = |ms: f64| area.left() + (width - LABEL_WIDTH).max(0.0) * (ms / longest) as f32;
    let (mut sum, mut hovered) = (0.0, None);
    for segment in stages::of(result) {
        let ([r, g, b], part) = (
            segment.colour,
            Rect::from_x_y_ranges(at(sum)..=at(sum + segment.ms), area.shrink(6.0).y_range()),
        );
        ui.painter()
            .rect_filled(part, 0, Color32::from_rgb(r, g, b));
        sum += segment.ms;
        hovered = hovered.or(response
            .hover_pos()
            .filter(|pointer| part.x_range().contains(pointer.x))
            .map(|_| segment.details()));
    }
    let label = format!("{sum:.1} ms");
    ui.painter().text(
        pos2(at(sum) + 6.0, area.center().y),
        egui::Align2::LEFT_CENTER,
        label,
        egui::FontId::proportional(12.0),
        DIM,
    );
    hovered
        .into_iter()
        .for_each(|details| drop(response.clone().on_hover_text_at_pointer(details)));
}
