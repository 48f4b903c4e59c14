//! The pickers of the slots, and the sliders of their kernels' parameters.

use egui::{RichText, Slider, SliderClamping};

use super::controls::Action;
use super::overlay::DIM;
use crate::Scene;
use crate::gpu::Slot;
use crate::gpu::wgsl::{Library, Parameter};
use crate::scene::SLOTS;

/// In points.
const LABEL_WIDTH: f32 = 58.0;
/// An override has no range, so its slider reaches this many times its default.
const OVERRIDE_REACH: f64 = 8.0;

/// For each slot, the files that have been in it, and the path being typed.
#[derive(Default)]
pub struct Pickers([(Vec<String>, String); SLOTS.len()]);

impl Pickers {
    /// Shows the slots that the scene uses.
    pub fn show(&mut self, ui: &mut egui::Ui, scene: &Scene, actions: &mut Vec<Action>) {
        let parameters = scene.parameters();
        for (slot, (files, typed)) in SLOTS.into_iter().zip(&mut self.0) {
            let current = scene.variants(slot);
            if slot.is_chain || !current.is_empty() {
                actions.extend(
                    picker(ui, slot, &current, files, typed)
                        .map(|choice| Action::Pick(slot.name, choice)),
                );
                sliders(
                    ui,
                    parameters.iter().filter(|own| own.slot == slot.name),
                    scene,
                    actions,
                );
            }
        }
    }
}

fn picker(
    ui: &mut egui::Ui,
    slot: &Slot,
    current: &[&str],
    files: &mut Vec<String>,
    typed: &mut String,
) -> Option<String> {
    for &choice in current {
        if Library::is_file(choice) && !files.iter().any(|file| file == choice) {
            files.push(choice.to_owned());
        }
    }
    let mut picked = None;
    ui.horizontal_wrapped(|ui| {
        let label = ui
            .label(RichText::new(slot.name).color(DIM))
            .on_hover_text(slot.summary);
        ui.add_space((LABEL_WIDTH - label.rect.width()).max(0.0));
        for choice in slot
            .variants()
            .into_iter()
            .chain(files.iter().map(String::as_str))
        {
            let name = choice.rsplit(['/', '\\']).next().unwrap_or(choice);
            if ui
                .selectable_label(current.contains(&choice), name)
                .clicked()
            {
                picked = Some(choice.to_owned());
            }
        }
        let field = ui.add(
            egui::TextEdit::singleline(typed)
                .hint_text("file.wgsl")
                .desired_width(62.0),
        );
        if field.lost_focus()
            && ui.input(|input| input.key_pressed(egui::Key::Enter))
            && !typed.trim().is_empty()
        {
            picked = Some(std::mem::take(typed).trim().to_owned());
        }
    });
    picked
}

/// A param follows the pointer. An override takes compiling, so it waits until the slider is let go.
pub fn sliders<'a>(
    ui: &mut egui::Ui,
    parameters: impl Iterator<Item = &'a Parameter>,
    scene: &Scene,
    actions: &mut Vec<Action>,
) {
    let given = &scene.settings().params.0;
    for parameter in parameters {
        let (key, own) = (
            format!("params.{}", parameter.key()),
            given.get(&parameter.key()),
        );
        let (current, id) = (
            own.copied().or(parameter.default).unwrap_or_default(),
            ui.scope_id().with(parameter.key()),
        );
        ui.horizontal(|ui| {
            ui.add_space(10.0);
            ui.spacing_mut().slider_width = 100.0;
            let mut value = ui
                .data_mut(|data| data.remove_temp::<f64>(id))
                .unwrap_or(current);
            let response = widget(ui, parameter, &mut value);
            if parameter.is_override()
                && (response.dragged() || response.has_focus() && !response.drag_stopped())
            {
                ui.data_mut(|data| data.insert_temp(id, value));
            } else if value != current {
                actions.push(Action::Set(key.clone(), format!("{value:?}")));
            }
            let help = parameter
                .help()
                .map_or(key.clone(), |help| format!("{key}: {help}"));
            ui.label(RichText::new(&parameter.name).color(DIM))
                .on_hover_text(help);
            if own.is_some()
                && ui
                    .small_button("×")
                    .on_hover_text("back to the default")
                    .clicked()
            {
                actions.push(Action::Unset(key.clone()));
            }
        });
    }
}

fn widget(ui: &mut egui::Ui, parameter: &Parameter, value: &mut f64) -> egui::Response {
    let range = parameter.range();
    if parameter.is_whole() && range == (0.0..=1.0) {
        let mut is_on = *value != 0.0;
        let response = ui.checkbox(&mut is_on, "");
        *value = is_on.into();
        response.surrender_focus();
        return response;
    } else if !parameter.is_override() {
        return ui.add(Slider::new(value, range).clamping(SliderClamping::Edits));
    }
    let default = parameter.default.unwrap_or(*value);
    let reach = OVERRIDE_REACH * if default == 0.0 { 1.0 } else { default.abs() };
    let least = if default < 0.0 {
        -reach
    } else {
        f64::from(parameter.is_whole() && default > 0.0)
    };
    let slider =
        Slider::new(value, least..=reach.min(*range.end())).clamping(SliderClamping::Never);
    ui.add(if parameter.is_whole() {
        slider.integer()
    } else {
        slider
    })
}
