//! The panel in which kernels are edited.

use egui::{Color32, RichText};

use super::code::{CodeField, RED};
use super::controls::{Action, shortcut_name};
use super::highlight::Language;
use super::kernel_check::KernelCheck;
use super::overlay::{DIM, card, message};
use crate::gpu::wgsl::Library;
use crate::source::Source;
use crate::{Error, Result};

/// A built-in variant of a slot, or a file. A file that is only imported has an empty slot.
pub type KernelName = (&'static str, String);

/// One kernel's text. Its edits stay while another is shown.
pub struct Draft {
    pub name: KernelName,
    /// As it is built in, or on the disk.
    pub saved: Source,
    pub text: String,
    /// The last text that compiled, if that is not the saved one.
    pub applied: Option<String>,
}

#[derive(Default)]
pub struct KernelEditor {
    pub is_open: bool,
    pub drafts: Vec<Draft>,
    pub shown: usize,
    pub check: KernelCheck,
}

impl Draft {
    pub fn has_unsaved_edits(&self) -> bool {
        self.text != self.saved.text()
    }

    /// Whether its text is other than the one that runs.
    pub fn is_new(&self) -> bool {
        self.text != self.applied.as_deref().unwrap_or(self.saved.text())
    }

    /// Makes the library give the text that was last applied.
    pub fn publish(&self, library: &Library) {
        library.set_draft(self.saved.name(), self.applied.as_deref());
    }

    /// Drops the edits, and takes the text as it is now built in or on the disk.
    pub fn revert(&mut self, library: &Library) -> Result<()> {
        self.applied = None;
        self.publish(library);
        self.saved = library.variant(self.name.0, &self.name.1)?;
        self.text = self.saved.text().to_owned();
        Ok(())
    }
}

pub fn text_id() -> egui::Id {
    egui::Id::unique("kernel text")
}

impl KernelEditor {
    pub fn open(&mut self, library: &Library, name: KernelName) -> Result<()> {
        let saved = library.variant(name.0, &name.1)?;
        let known = (self.drafts.iter()).position(|draft| draft.saved.name() == saved.name());
        self.shown = known.unwrap_or(self.drafts.len());
        if known.is_none() {
            self.drafts.push(Draft {
                name,
                text: saved.text().to_owned(),
                saved,
                applied: None,
            });
        }
        self.is_open = true;
        Ok(())
    }

    pub fn shown(&mut self) -> Option<&mut Draft> {
        self.drafts.get_mut(self.shown)
    }

    pub fn unsaved(&self) -> impl Iterator<Item = &Draft> {
        self.drafts.iter().filter(|draft| draft.has_unsaved_edits())
    }

    /// `in_use` are the kernels to offer, and `fault` is why the latest ones do not work.
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        in_use: &[KernelName],
        fault: Option<&Error>,
        actions: &mut Vec<Action>,
    ) {
        let width = (ui.available_width() * 0.5).min(620.0);
        let panel = egui::Panel::left("kernel editor")
            .frame(card().corner_radius(0))
            .default_size(width);
        panel.show_separator_line(false).show(ui, |ui| {
            let edited: Vec<KernelName> = self.unsaved().map(|draft| draft.name.clone()).collect();
            let Some(draft) = self.drafts.get_mut(self.shown) else {
                return;
            };
            ui.horizontal_wrapped(|ui| {
                let others = edited.iter().filter(|name| !in_use.contains(name));
                let menu = egui::ComboBox::from_id_salt("kernel")
                    .selected_text(RichText::new(title(&draft.name)).color(Color32::WHITE));
                menu.height(400.0).show_ui(ui, |ui| {
                    for name in in_use.iter().chain(others) {
                        let mark = if edited.contains(name) { " *" } else { "" };
                        let entry = ui.selectable_label(*name == draft.name, title(name) + mark);
                        actions.extend(entry.clicked().then(|| Action::EditKernel(name.clone())));
                    }
                });
                ui.end_row();
                let save = if draft.saved.path().is_some() {
                    "Save"
                } else {
                    "Save a copy"
                };
                for (label, is_enabled, action) in [
                    (
                        "Check".to_owned(),
                        !draft.name.0.is_empty() && !self.check.is_running(),
                        Action::CheckKernel,
                    ),
                    (
                        format!("Apply ({})", shortcut_name(ui.ctx(), "Enter")),
                        draft.is_new(),
                        Action::ApplyKernel,
                    ),
                    (
                        save.to_owned(),
                        draft.has_unsaved_edits() || draft.saved.path().is_none(),
                        Action::SaveKernel,
                    ),
                    (
                        "Revert".to_owned(),
                        draft.has_unsaved_edits() || draft.applied.is_some(),
                        Action::RevertKernel,
                    ),
                ] {
                    actions.extend(
                        ui.add_enabled(is_enabled, egui::Button::new(label))
                            .clicked()
                            .then_some(action),
                    );
                }
            });
            if !in_use.contains(&draft.name) {
                ui.label(RichText::new("This scene does not run it.").color(DIM));
            }
            self.check.show(ui, actions);
            ui.add_space(6.0);
            let own = match fault {
                Some(Error::Source(fault)) => {
                    Some(fault).filter(|fault| fault.file() == draft.saved.name())
                }
                _ => None,
            };
            let field = CodeField {
                id: text_id(),
                text: &mut draft.text,
                language: Language::Wgsl,
                fault: own,
            };
            let edit = field.show(
                ui,
                ui.available_height() * if fault.is_some() { 0.7 } else { 1.0 },
            );
            actions.extend(edit.applies.then_some(Action::ApplyKernel));
            if let Some(fault) = fault {
                ui.add_space(6.0);
                egui::ScrollArea::vertical()
                    .id_salt("fault")
                    .show(ui, |ui| {
                        message(ui, &fault.to_string(), RED);
                        ui.label(
                            RichText::new("The last good version is still running.").color(DIM),
                        );
                    });
            }
        });
    }
}

fn title((slot, choice): &KernelName) -> String {
    let file = choice.rsplit(['/', '\\']).next().unwrap_or(choice);
    if slot.is_empty() {
        file.to_owned()
    } else {
        format!("{slot}: {file}")
    }
}
