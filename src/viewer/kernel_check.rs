//! `linden kernel check` for the kernel in the editor.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::background::Background;
use super::code::RED;
use super::controls::Action;
use super::overlay::{ACCENT, message};
use crate::bench::check::Finding;
use crate::bench::slots::Bench;
use crate::gpu::Slot;
use crate::platform::tasks::{let_others_run, lock};
use crate::{Error, Gpu};

/// Each of a check's many readbacks would wait behind a frame, so a still scene draws its progress only this often.
const PROGRESS_INTERVAL: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct KernelCheck {
    running: Option<Background<Finding>>,
    share_done: Arc<Mutex<f64>>,
    /// Such as `turtle=scan`.
    subject: String,
    /// What the last check found, and whether that is a pass.
    pub verdict: Option<(String, bool)>,
}

impl KernelCheck {
    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// Whether [`update`](Self::update) has a check to end.
    pub fn needs_update(&self) -> bool {
        self.running.as_ref().is_some_and(Background::is_finished)
    }

    pub fn start(&mut self, gpu: Gpu, slot: &'static Slot, choice: String) {
        *self = Self {
            subject: format!("{}={choice}", slot.name),
            ..Self::default()
        };
        let share_done = self.share_done.clone();
        self.running = Some(Background::start("the check", move |cancelled| {
            (Bench::of(slot).check)(&gpu, &choice, &|share, _| {
                *lock(&share_done) = share;
                let_others_run();
                match cancelled.load(Ordering::Relaxed) {
                    true => Err(Error::Cancelled),
                    false => Ok(()),
                }
            })
        }));
    }

    /// For a kernel that has changed, of which neither a verdict nor a running check says anything.
    pub fn forget(&mut self) {
        self.running.iter().for_each(Background::cancel);
        self.verdict = None;
    }

    /// Returns the verdict of a check that has just ended.
    pub fn update(&mut self, gpu: &Gpu) -> Option<&str> {
        let verdict = match Background::take_finished(&mut self.running)? {
            Ok(finding) => (finding.report(&self.subject, gpu), finding.is_pass()),
            Err(error) => (format!("error: {error}"), false),
        };
        Some(&self.verdict.insert(verdict).0)
    }

    pub fn show(&self, ui: &mut egui::Ui, actions: &mut Vec<Action>) {
        if self.is_running() {
            ui.ctx().request_repaint_after(PROGRESS_INTERVAL);
            ui.horizontal(|ui| {
                actions.extend(ui.button("Stop").clicked().then_some(Action::CheckKernel));
                let bar = egui::ProgressBar::new(*lock(&self.share_done) as f32);
                ui.add(bar.text(format!("checking {}", self.subject)));
            });
        } else if let Some((verdict, is_pass)) = &self.verdict {
            let area = egui::ScrollArea::vertical().id_salt("verdict");
            area.max_height(ui.available_height() / 3.0).show(ui, |ui| {
                message(ui, verdict, if *is_pass { ACCENT } else { RED });
            });
        }
    }
}
