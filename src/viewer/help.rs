//! The list of controls, which fits the space that there is, or scrolls.

use egui::{Color32, Rect, RichText, Vec2, vec2};

use super::controls::{Guide, shortcut_name};
use super::overlay::{DIM, SOLID, card};

/// In points: the space around the card, and that between its cells.
const MARGIN: f32 = 8.0;
const SPACING: Vec2 = vec2(18.0, 4.0);

/// If the panels leave less than this, the help covers them.
const LEAST_ROOM: Vec2 = vec2(320.0, 160.0);

pub fn id() -> egui::Id {
    egui::Id::unique("help")
}

/// `ui` has the space that the panels leave, and `window` is all of it above the bar.
pub fn show(ui: &egui::Ui, window: Rect, guide: &Guide) {
    let free = ui.available_rect_before_wrap();
    let (room, frame) = if free.width() >= LEAST_ROOM.x && free.height() >= LEAST_ROOM.y {
        (free.shrink(MARGIN), card())
    } else {
        (window.shrink(MARGIN), card().fill(SOLID))
    };
    let inner = (room.size() - frame.total_margin().sum()).max(Vec2::splat(1.0));
    let area = egui::Area::new(id()).fixed_pos(room.min).constrain(false);
    area.fade_in(false).show(ui.ctx(), |ui| {
        frame.show(ui, |ui| {
            ui.set_max_size(inner);
            ui.style_mut().interaction.selectable_labels = false;
            ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
            ui.spacing_mut().interact_size.y = 0.0;
            let size = inner - vec2(ui.spacing().scroll.allocated_width(), 0.0);
            egui::ScrollArea::both()
                .min_scrolled_width(0.0)
                .min_scrolled_height(0.0)
                .show(ui, |ui| table(ui, &entries(ui.ctx(), guide), size));
        });
    });
}

/// Each input, and what it does.
fn entries(context: &egui::Context, guide: &Guide) -> Vec<[String; 2]> {
    let gestures = (guide.gestures.iter()).map(|&(how, what)| (how.to_owned(), what));
    let offered = guide
        .bindings()
        .filter(|(_, action, _)| action.is_offered());
    let keys = offered.map(|(keys, _, what)| {
        let names: Vec<_> = keys.iter().map(|key| key.symbol_or_name()).collect();
        (names.join(", "), *what)
    });
    let save = (shortcut_name(context, "S"), "save the scene");
    let all = gestures.chain(keys).chain([save]);
    all.map(|(how, what)| [how, what.to_owned()]).collect()
}

/// A list that is too tall for `size` gets two columns if there is room, and one that is too wide wraps.
fn table(ui: &mut egui::Ui, entries: &[[String; 2]], size: Vec2) {
    let font = egui::TextStyle::Body.resolve(ui.style());
    let extent = |text: &String| {
        let galley = ui.painter().layout_no_wrap(text.clone(), font.clone(), DIM);
        galley.size().ceil()
    };
    let [how, what] = [0, 1].map(|cell| {
        let cells = entries.iter().map(|entry| extent(&entry[cell]));
        cells.fold(Vec2::ZERO, Vec2::max)
    });
    let is_too_tall = (how.y + SPACING.y) * entries.len() as f32 > size.y;
    let fits_two = 2.0 * (how.x + what.x) + 3.0 * SPACING.x <= size.x;
    let rows = entries
        .len()
        .div_ceil(1 + usize::from(is_too_tall && fits_two));
    let wrap_width = (size.x - how.x - SPACING.x).max(how.x);
    // A grid remembers its cells' sizes, so each arrangement has its own.
    let grid = egui::Grid::new(("controls", rows)).spacing(SPACING);
    grid.show(ui, |ui| {
        for row in 0..rows {
            for [how, what] in entries.iter().skip(row).step_by(rows) {
                ui.add(egui::Label::new(RichText::new(how).color(Color32::WHITE)).extend());
                ui.label(
                    ui.painter()
                        .layout(what.clone(), font.clone(), DIM, wrap_width),
                );
            }
            ui.end_row();
        }
    });
}
