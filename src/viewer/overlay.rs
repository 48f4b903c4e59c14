//! What is drawn over the picture: the bar, faults and notices.

use std::collections::VecDeque;
use std::time::Duration;

use egui::{Align2, Color32, RichText};

use super::controls::Action;
use super::menu::Menu;
use crate::platform::Instant;
use crate::scene::Stats;
use crate::source::{EmbeddedAssets, GRAMMARS, Grouped, SCENES};

const GLASS: Color32 = Color32::from_rgba_premultiplied(14, 18, 20, 215);
/// For a card that may lie over other text.
pub const SOLID: Color32 = Color32::from_rgb(18, 22, 25);
pub const ACCENT: Color32 = Color32::from_rgb(150, 200, 90);
pub const DIM: Color32 = Color32::from_gray(165);
const NOTICE_TIME: Duration = Duration::from_secs(4);

/// The durations of the latest frames, in seconds.
#[derive(Default)]
pub struct FrameTimes(VecDeque<f32>);

impl FrameTimes {
    pub const KEPT: usize = 140;

    pub fn push(&mut self, seconds: f32) {
        self.0.truncate(Self::KEPT - 1);
        self.0.push_front(seconds);
    }

    pub fn newest_first(&self) -> impl Iterator<Item = f32> {
        self.0.iter().copied()
    }

    /// Over the last half second.
    pub fn per_second(&self) -> f32 {
        let (mut frames, mut seconds) = (0.0, 0.0);
        for duration in &self.0 {
            (frames, seconds) = (frames + 1.0, seconds + duration);
            if seconds > 0.5 {
                break;
            }
        }
        frames / f32::max(seconds, 1e-6)
    }
}

pub fn card() -> egui::Frame {
    egui::Frame::NONE
        .fill(GLASS)
        .corner_radius(6)
        .inner_margin(12)
}

/// What the bar shows.
pub struct Status<'a> {
    pub name: &'a str,
    pub stats: &'a Stats,
    /// `None` while the scene is not being drawn.
    pub times: Option<&'a FrameTimes>,
    /// Such as the season, and whether time is stopped.
    pub moment: String,
    /// Whether another scene is loading, or an export is being written.
    pub is_busy: bool,
    pub adapter: &'a str,
}

pub fn bar(ui: &mut egui::Ui, status: &Status<'_>, menu: &Menu, actions: &mut Vec<Action>) {
    let Status {
        stats,
        times,
        adapter,
        ..
    } = status;
    let frame = card().corner_radius(0).inner_margin(egui::vec2(12.0, 6.0));
    egui::Panel::bottom("bar")
        .frame(frame)
        .show_separator_line(false)
        .show(ui, |ui| {
            ui.horizontal(|ui| {
                menu.show(ui, actions);
                egui::ComboBox::from_id_salt("scene")
                    .selected_text(status.name)
                    .height(400.0)
                    .show_ui(ui, |ui| {
                        built_ins(ui, &SCENES, status.name, actions);
                        ui.separator();
                        built_ins(ui, &GRAMMARS, status.name, actions);
                    });
                let (triangles, last) = match stats.planet {
                    Some(planet) => (
                        format!(
                            "{} of {}",
                            Grouped(planet.triangles),
                            Grouped(planet.budget)
                        ),
                        (metres(planet.altitude), "altitude"),
                    ),
                    None => (
                        Grouped(stats.triangles).to_string(),
                        (Grouped(stats.segments).to_string(), "segments"),
                    ),
                };
                let particles = (stats.particles > 0)
                    .then(|| (Grouped(stats.particles).to_string(), "particles"));
                let trees = stats
                    .forest
                    .map(|_| (Grouped(stats.plants_visible).to_string(), "trees in view"));
                let hits = stats.hits.map(|hits| (hits.to_string(), "hits"));
                let rate = times.map_or(("still".to_owned(), "scene"), |times| {
                    (format!("{:5.1}", times.per_second()), "fps")
                });
                for (index, (value, unit)) in [
                    rate,
                    (triangles, "triangles"),
                    (Grouped(stats.vertices).to_string(), "vertices"),
                    last,
                ]
                .into_iter()
                .chain(trees)
                .chain(particles)
                .chain(hits)
                .enumerate()
                {
                    if ui.available_width() < 260.0 && index > 0 {
                        break;
                    }
                    ui.label(RichText::new(value).monospace().color(Color32::WHITE));
                    ui.label(RichText::new(unit).color(DIM));
                    ui.add_space(10.0);
                }
                if status.is_busy {
                    ui.spinner();
                }
                ui.label(RichText::new(&status.moment).color(Color32::WHITE));
                // In less room than this, the hint would be drawn over the labels before it.
                if ui.available_width() < 70.0 {
                    return;
                }
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    ui.label(RichText::new("H for help").color(Color32::WHITE));
                    ui.add_space(10.0);
                    if ui.available_width() > 20.0 {
                        ui.add(egui::Label::new(RichText::new(*adapter).color(DIM)).truncate());
                    }
                });
            });
        });
}

fn built_ins(ui: &mut egui::Ui, all: &EmbeddedAssets, current: &str, actions: &mut Vec<Action>) {
    for name in all.names() {
        let entry = ui.selectable_label(name == current, name);
        let entry = entry.on_hover_text(all.summary(name).unwrap_or_default());
        actions.extend(entry.clicked().then(|| Action::Open(name.into())));
    }
}

pub fn metres(length: f64) -> String {
    match length {
        ..1e3 => format!("{length:.1} m"),
        ..1e5 => format!("{:.1} km", length / 1e3),
        _ => format!("{} km", Grouped((length / 1e3).round() as u64)),
    }
}

/// A line at the top that stays.
pub fn tip(ui: &egui::Ui, text: &str) {
    banner(
        ui.ctx(),
        egui::Area::new(egui::Id::unique("tip")).anchor(Align2::CENTER_TOP, [0.0, 12.0]),
        text,
    );
}

fn banner(context: &egui::Context, area: egui::Area, text: &str) {
    area.interactable(false).fade_in(false).show(context, |ui| {
        card().show(ui, |ui| {
            ui.set_max_width(text_width(context));
            ui.add(egui::Label::new(RichText::new(text).color(Color32::WHITE)).wrap())
        });
    });
}

/// The widest text that a card can hold within the window.
pub fn text_width(context: &egui::Context) -> f32 {
    (context.content_rect().width() - 2.0 * card().total_margin().sum().x).max(1.0)
}

/// An error or a warning. Its excerpt and its carets never wrap, and scroll sideways; its sentences do.
pub fn message(ui: &mut egui::Ui, message: &str, colour: Color32) {
    // The font has no box-drawing characters.
    let text = |lines: &[&str]| {
        RichText::new(lines.join("\n").replace("┌─", "-->").replace('│', "|"))
            .monospace()
            .color(colour)
    };
    let lines: Vec<&str> = message.lines().collect();
    ui.spacing_mut().item_spacing.y = 0.0;
    for (index, part) in lines
        .chunk_by(|a, b| a.contains('│') == b.contains('│'))
        .enumerate()
    {
        if part[0].contains('│') {
            let area = egui::ScrollArea::horizontal().id_salt((message, index));
            area.show(ui, |ui| ui.add(egui::Label::new(text(part)).extend()));
        } else {
            ui.add(egui::Label::new(text(part)).wrap());
        }
    }
}

/// An error that stays until it is mended, along the top of the space that the panels leave.
pub fn fault(ui: &mut egui::Ui, text: &str) {
    let frame = card()
        .corner_radius(0)
        .fill(Color32::from_rgba_premultiplied(58, 12, 12, 235));
    egui::Panel::top("fault")
        .frame(frame)
        .show_separator_line(false)
        .show(ui, |ui| {
            message(ui, text, Color32::WHITE);
            ui.label(RichText::new("The last good version is still running.").color(DIM));
        });
}

/// A line that shows for a few seconds.
#[derive(Default)]
pub struct Notice(Option<(String, Instant)>);

impl Notice {
    pub fn set(&mut self, text: String) {
        self.0 = Some((text, Instant::now()));
    }

    pub fn show(&self, context: &egui::Context) {
        let Some((text, since)) = self
            .0
            .as_ref()
            .filter(|(_, since)| since.elapsed() < NOTICE_TIME)
        else {
            return;
        };
        context.request_repaint_after(NOTICE_TIME.saturating_sub(since.elapsed()));
        let area =
            egui::Area::new(egui::Id::unique("notice")).anchor(Align2::CENTER_BOTTOM, [0.0, -48.0]);
        banner(context, area, text);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_interface_has_fonts() {
        assert!(!egui::FontDefinitions::default().font_data.is_empty());
    }
}
