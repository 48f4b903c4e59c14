//! A widget for each kind of setting.

use std::ops::RangeInclusive;

use egui::{DragValue, Slider, SliderClamping};

use super::editor::stepper;
use crate::settings::{Colour, Value};

pub fn edit(ui: &mut egui::Ui, value: &mut Value<'_>) {
    match value {
        Value::Number(number, range) => slider(ui, number, range),
        Value::Real(number) => drop(ui.add(DragValue::new(*number))),
        Value::Optional(number, range) => optional(
            ui,
            number,
            1f64.clamp(*range.start(), *range.end()),
            |ui, number| slider(ui, number, range),
        ),
        Value::Count(count, range) => optional(
            ui,
            count,
            10.clamp(*range.start(), *range.end()),
            |ui, count| whole(ui, count, range),
        ),
        Value::Whole(count, range) => whole(ui, count, range),
        Value::Seed(seed) => **seed = stepper(ui, **seed, u32::MAX.into()).unwrap_or(**seed),
        Value::Angles(angles) => optional(ui, angles, [30.0; 3], |ui, angles| {
            drags(ui, angles, &(-360.0..=360.0))
        }),
        Value::Vector(vector, range) => drags(ui, *vector, range),
        Value::Span(span, range) => {
            drags(ui, &mut span[..1], range);
            let least = span[0];
            drags(ui, &mut span[1..], range);
            span[1] = span[1].max(least);
        }
        Value::Curve(stops, range) => list(ui, stops, 0.0, [4, 8], |ui, stop| {
            drags(ui, std::slice::from_mut(stop), range)
        }),
        Value::Points(points, range) => list(ui, points, [0.0; 3], [1, 1000], |ui, point| {
            drags(ui, point, range)
        }),
        Value::Flag(flag) => drop(ui.checkbox(flag, "")),
        Value::Word(word) => {
            choice(ui, word.name(), word.names()).and_then(|name| word.become_named(name));
        }
        Value::Choice(name, names) => choice(ui, name, names)
            .into_iter()
            .for_each(|chosen| chosen.clone_into(name)),
        Value::Colour(own) => colour(ui, own),
        Value::Tint(tint) => optional(ui, tint, Colour(0x808080), colour),
        Value::Colours(colours) => list(ui, colours, Colour(0x808080), [4, 255], colour),
        Value::Path(own, _) | Value::Name(own) => text(ui, own),
        Value::Paths(names, _) => names.iter_mut().for_each(|name| text(ui, name)),
    }
}

fn slider(ui: &mut egui::Ui, number: &mut f64, range: &RangeInclusive<f64>) {
    let is_wide =
        range.end() - range.start() > 15.0 && (*range.start() >= 0.0 || *range.end() > 360.0);
    let slider = Slider::new(number, range.clone())
        .logarithmic(is_wide)
        .smallest_positive(range.start().max(0.01));
    ui.add(slider.clamping(SliderClamping::Edits));
}

fn whole(ui: &mut egui::Ui, count: &mut u32, range: &RangeInclusive<u32>) {
    ui.add(
        Slider::new(count, range.clone())
            .logarithmic(*range.end() > 100)
            .smallest_positive(1.0)
            .clamping(SliderClamping::Edits),
    );
}

fn drags(ui: &mut egui::Ui, numbers: &mut [f64], range: &RangeInclusive<f64>) {
    for number in numbers {
        let speed = number.abs().max(0.1) * 0.01;
        ui.add(
            DragValue::new(number)
                .range(range.clone())
                .clamp_existing_to_range(false)
                .speed(speed),
        );
    }
}

/// For a setting that can be left to the engine.
fn optional<T>(
    ui: &mut egui::Ui,
    value: &mut Option<T>,
    first: T,
    widget: impl FnOnce(&mut egui::Ui, &mut T),
) {
    match value {
        Some(value) => widget(ui, value),
        None => {
            *value = ui
                .button("automatic")
                .on_hover_text("click to set it")
                .clicked()
                .then_some(first)
        }
    }
}

fn list<T: Clone>(
    ui: &mut egui::Ui,
    items: &mut Vec<T>,
    first: T,
    [per_row, most]: [usize; 2],
    mut widget: impl FnMut(&mut egui::Ui, &mut T),
) {
    let (len, last) = (items.len(), items.last().cloned());
    ui.vertical(|ui| {
        for row in items.chunks_mut(per_row) {
            ui.horizontal(|ui| row.iter_mut().for_each(|item| widget(ui, item)));
        }
    });
    if len > 1 && ui.small_button("-").clicked() {
        items.pop();
    }
    if len < most && ui.small_button("+").clicked() {
        items.push(last.unwrap_or(first));
    }
}

fn choice(ui: &mut egui::Ui, current: &str, names: &[&'static str]) -> Option<&'static str> {
    let menu = egui::ComboBox::from_id_salt("choice").selected_text(current);
    menu.show_ui(ui, |ui| {
        names
            .iter()
            .copied()
            .filter(|&name| ui.selectable_label(name == current, name).clicked())
            .last()
    })
    .inner?
}

fn colour(ui: &mut egui::Ui, colour: &mut Colour) {
    let mut bytes = colour.bytes();
    if ui.color_edit_button_srgb(&mut bytes).changed() {
        *colour = Colour::from_bytes(bytes);
    }
}

/// It takes effect when the typing is done, as half a file's name is an error.
fn text(ui: &mut egui::Ui, text: &mut String) {
    let id = ui.scope_id().with("draft");
    let mut draft = ui
        .data_mut(|data| data.remove_temp::<String>(id))
        .unwrap_or_else(|| text.clone());
    let field = ui.add(egui::TextEdit::singleline(&mut draft).desired_width(190.0));
    if field.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, draft));
    } else if field.lost_focus() {
        *text = draft;
    }
}
