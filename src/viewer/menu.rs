//! The bar's menu. It has all that the keys do, for a screen with no keyboard, and what has no key.

use super::controls::{Action, Guide};
use crate::export::Format;

/// What most visits need. The other keys are a level down.
const PANELS: [(&str, Action); 5] = [
    ("Settings", Action::Settings),
    ("Grammar editor", Action::Editor),
    ("Kernel editor", Action::KernelEditor),
    ("Kernels and timings", Action::Workbench),
    ("Help", Action::Help),
];
const FILES: [(&str, Action); 4] = [
    ("Open files…", Action::PickFiles),
    ("Copy a link", Action::Share),
    ("Save a screenshot", Action::Screenshot),
    ("Save as a scene", Action::SaveScene),
];

pub struct Menu {
    pub guide: &'static Guide,
    /// Those that the scene can be exported to.
    pub formats: &'static [Format],
    pub has_grammar: bool,
}

impl Menu {
    pub fn show(&self, ui: &mut egui::Ui, actions: &mut Vec<Action>) {
        let mut entry = |ui: &mut egui::Ui, label: &str, action: Action| {
            if action.is_offered() {
                let is_of_use = self.has_grammar || action != Action::Editor;
                let button = ui.add_enabled(is_of_use, egui::Button::new(label));
                let button = button.on_disabled_hover_text("This scene has no single grammar.");
                actions.extend(button.clicked().then_some(action));
            }
        };
        ui.menu_button("Menu", |ui| {
            for (label, action) in FILES {
                entry(ui, label, action);
            }
            ui.menu_button("Export", |ui| {
                for &format in self.formats {
                    entry(
                        ui,
                        &format!(".{}", format.extension()),
                        Action::Export(format),
                    );
                }
            });
            ui.separator();
            for (label, action) in PANELS {
                entry(ui, label, action);
            }
            ui.menu_button("More", |ui| {
                let height = 0.8 * ui.ctx().content_rect().height();
                egui::ScrollArea::vertical()
                    .max_height(height)
                    .show(ui, |ui| {
                        let mut listed =
                            Vec::from_iter(PANELS.into_iter().chain(FILES).map(|own| own.1));
                        for (_, action, label) in self.guide.bindings() {
                            if !listed.contains(action) {
                                listed.push(action.clone());
                                entry(
                                    ui,
                                    &(label[..1].to_uppercase() + &label[1..]),
                                    action.clone(),
                                );
                            }
                        }
                    });
            });
        });
    }
}
