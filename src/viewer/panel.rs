//! The panel of all of a scene's settings. It is made from the same fields as scene files are.

use egui::{Color32, RichText};

use super::controls::Action;
use super::document::{Document, OWN_KEYS};
use super::overlay::{DIM, card};
use super::parameters::sliders;
use super::workbench::section;
use super::{editor, flight, widgets};
use crate::Scene;
use crate::settings::{Field, Fields};

#[derive(Default)]
pub struct SettingsPanel {
    pub is_open: bool,
    /// The name being typed for a new entry of a table.
    new_name: String,
}

impl SettingsPanel {
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        document: &Document,
        scene: &Scene,
        actions: &mut Vec<Action>,
    ) {
        let panel = egui::Panel::left("settings")
            .frame(card().corner_radius(0))
            .resizable(false)
            .exact_size(390.0);
        panel.show_separator_line(false).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.label(RichText::new("Settings").color(Color32::WHITE));
                actions.extend(
                    ui.button("Save as a scene")
                        .clicked()
                        .then_some(Action::SaveScene),
                );
                if document.is_busy() {
                    ui.spinner();
                }
            });
            ui.add_space(4.0);
            ui.spacing_mut().slider_width = 140.0;
            egui::ScrollArea::vertical()
                .auto_shrink(false)
                .show(ui, |ui| self.tables(ui, document, scene, actions));
        });
    }

    fn tables(
        &mut self,
        ui: &mut egui::Ui,
        document: &Document,
        scene: &Scene,
        actions: &mut Vec<Action>,
    ) {
        // While a change is loading, the widgets must show it, and not jump back.
        let asked = document
            .grammar
            .as_ref()
            .and_then(|grammar| document.description.settings_with(grammar).ok());
        let mut settings =
            asked.unwrap_or_else(|| document.description.settings_among(scene.species()));
        for name in scene.emitter_names() {
            settings.make_room(&format!("emitters.{name}"));
        }
        let named = settings.tables().map(|table| table.name());
        let is_plant = scene.main_plant().is_some();
        let mut fields = settings.fields();
        if let Some(ground) = scene.systems.planet() {
            let (current, shape) = (&scene.settings().planet, &ground.planet.terrain.shape);
            section(ui, "shape", true, |ui| {
                flight::menu(ui, current, shape, actions)
            });
        }
        if let Some(plant) = scene.main_plant() {
            section(ui, "word", true, |ui| {
                egui::Grid::new("word")
                    .spacing([10.0, 5.0])
                    .show(ui, |ui| editor::values(ui, document, plant, actions));
            });
        }
        let parameters = scene.parameters();
        if !parameters.is_empty() {
            section(ui, "params", false, |ui| {
                sliders(ui, parameters.iter(), scene, actions)
            });
        }
        for table in scene.tables() {
            let prefix = format!("{table}.");
            let mut own: Vec<Field<'_>> = fields
                .extract_if(.., |field| {
                    field.key.starts_with(&prefix) && !(is_plant && OWN_KEYS.contains(&&*field.key))
                })
                .collect();
            section(
                ui,
                table,
                table == "forest" && !scene.settings().has_planet,
                |ui| {
                    if !named.contains(&table) {
                        return rows(ui, &prefix, &mut own, document, actions);
                    }
                    let name_of = |field: &Field<'_>| {
                        field.key.split('.').nth(1).unwrap_or_default().to_owned()
                    };
                    // Species are in the order of their keys; a built-in emitter must not move when it is first set.
                    if table == "emitters" {
                        own.sort_by_key(name_of);
                    }
                    for entry in own.chunk_by_mut(|a, b| name_of(a) == name_of(b)) {
                        let name = name_of(&entry[0]);
                        ui.collapsing(&name, |ui| {
                            rows(ui, &format!("{prefix}{name}."), entry, document, actions);
                            let key = format!("{prefix}{name}");
                            if document.description.has(&key) && ui.button("Remove").clicked() {
                                actions.push(Action::Unset(key));
                            }
                        });
                    }
                    self.adder(ui, &prefix, actions);
                },
            );
        }
    }

    fn adder(&mut self, ui: &mut egui::Ui, prefix: &str, actions: &mut Vec<Action>) {
        ui.horizontal(|ui| {
            ui.add(
                egui::TextEdit::singleline(&mut self.new_name)
                    .hint_text("a new one's name")
                    .desired_width(140.0),
            );
            let is_sound = !self.new_name.trim().is_empty() && !self.new_name.contains('.');
            if ui.add_enabled(is_sound, egui::Button::new("Add")).clicked() {
                actions.push(Action::Set(
                    format!("{prefix}{}", std::mem::take(&mut self.new_name).trim()),
                    "{}".to_owned(),
                ));
            }
        });
    }
}

fn rows(
    ui: &mut egui::Ui,
    prefix: &str,
    fields: &mut [Field<'_>],
    document: &Document,
    actions: &mut Vec<Action>,
) {
    egui::Grid::new(prefix)
        .spacing([8.0, 4.0])
        .min_col_width(86.0)
        .show(ui, |ui| {
            for Field { key, help, value } in fields {
                ui.label(RichText::new(&key[prefix.len()..]).color(DIM))
                    .on_hover_text(*help);
                ui.push_id(&**key, |ui| {
                    ui.horizontal(|ui| {
                        let before = value.current();
                        widgets::edit(ui, value);
                        if value.current() != before {
                            actions.push(
                                value
                                    .current()
                                    .map_or(Action::Unset(key.to_string()), |value| {
                                        Action::Set(key.to_string(), value.to_string())
                                    }),
                            );
                        }
                        if document.description.has(key)
                            && ui
                                .small_button("×")
                                .on_hover_text("back to the default")
                                .clicked()
                        {
                            actions.push(Action::Unset(key.to_string()));
                        }
                    })
                });
                ui.end_row();
            }
        });
}
