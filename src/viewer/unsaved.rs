//! Unsaved edits: the question before they are dropped, and a copy when there is no time to ask.

use std::sync::{Mutex, MutexGuard};

use egui::{Color32, Key, RichText};

use super::controls::{Action, Answer, shortcut_name};
use super::keyboard::Press;
use super::overlay::{self, card};
use crate::output::{unused_name, write_whole};
use crate::platform::tasks::lock;

/// Asks what to do with the edits, before an action that would drop them.
pub struct Question {
    pub action: Action,
    /// What has the edits, such as "The grammar".
    subject: &'static str,
    /// Whether the first button has been given the keyboard.
    has_taken_focus: bool,
}

impl Question {
    pub fn before(action: Action, subject: &'static str) -> Self {
        Self {
            subject,
            action,
            has_taken_focus: false,
        }
    }

    pub fn show(&mut self, context: &egui::Context, presses: &[Press]) -> Option<Answer> {
        let mut answer = presses.iter().find_map(|press| match press.key {
            Key::S if press.modifiers.command => Some(Answer::Save),
            Key::D if press.modifiers.command => Some(Answer::Discard),
            Key::Escape => Some(Answer::Cancel),
            _ => None,
        });
        let buttons = [
            (Answer::Save, "Save", shortcut_name(context, "S")),
            (Answer::Cancel, "Cancel", "Escape".to_owned()),
            (Answer::Discard, "Discard", shortcut_name(context, "D")),
        ];
        let modal = egui::Modal::new(egui::Id::unique("unsaved edits"));
        modal
            .frame(card().fill(overlay::SOLID))
            .show(context, |ui| {
                ui.set_max_width(overlay::text_width(context).min(380.0));
                ui.label(
                    RichText::new(format!("{} has unsaved edits.", self.subject))
                        .color(Color32::WHITE),
                );
                ui.add_space(6.0);
                ui.horizontal_wrapped(|ui| {
                    // To save and then revert would be only to save.
                    let offered =
                        usize::from(matches!(self.action, Action::Revert | Action::RevertKernel));
                    for (meaning, label, keys) in buttons.into_iter().skip(offered) {
                        let button = ui.button(format!("{label} ({keys})"));
                        if !ui.is_sizing_pass()
                            && !std::mem::replace(&mut self.has_taken_focus, true)
                        {
                            button.request_focus();
                        }
                        answer = answer.or(button.clicked().then_some(meaning));
                    }
                });
            });
        answer
    }
}

/// What a text is, and the extension of its files.
pub type Kind = [&'static str; 2];
pub const GRAMMAR: Kind = ["grammar", "lsys"];
pub const KERNEL: Kind = ["kernel", "wgsl"];

/// The edited texts, where a signal's handler can reach them.
fn backup() -> MutexGuard<'static, Vec<(Kind, String)>> {
    static BACKUP: Mutex<Vec<(Kind, String)>> = Mutex::new(Vec::new());
    lock(&BACKUP)
}

/// Notes what [`rescue_edits`] is to write.
pub fn back_up(texts: Vec<(Kind, &str)>) {
    let mut backup = backup();
    if !backup
        .iter()
        .map(|(kind, text)| (*kind, &**text))
        .eq(texts.iter().copied())
    {
        *backup = texts
            .into_iter()
            .map(|(kind, text)| (kind, text.to_owned()))
            .collect();
    }
}

/// For a viewer that ends without the user's answer: writes each unsaved text to a new file, and says so.
pub fn rescue_edits(tell: fn(&str)) {
    let texts = std::mem::take(&mut *backup());
    for ([kind, extension], text) in texts {
        let path = unused_name(extension);
        tell(
            &match write_whole(&path, |file| Ok(file.write_all(text.as_bytes())?)) {
                Ok(()) => format!("wrote the unsaved {kind} to {}", path.display()),
                Err(error) => format!("error: {error}\nThe unsaved {kind} was:\n{text}"),
            },
        );
    }
}
