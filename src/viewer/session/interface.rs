//! The user's input, and what is drawn over the picture.

use super::Session;
use crate::settings::Word;
use crate::viewer::controls::{self, Action, Guide};
use crate::viewer::keyboard::Press;
use crate::viewer::menu::Menu;
use crate::viewer::overlay::{self, Status};
use crate::viewer::workbench::Readings;
use crate::viewer::{editor, help, motion};

impl Session {
    /// Takes the user's input, and lays out what is drawn over the picture.
    pub fn interface(&mut self, ui: &mut egui::Ui) {
        self.take_keys(ui);
        self.has_focus = ui.input(|input| input.focused);
        self.shows_rest = self.settling.is_over();
        let editing = self
            .scene
            .main_plant()
            .filter(|_| self.shows_editor && self.document.description.shows_plant());
        let hidden = self.document.fault.as_ref().filter(|_| editing.is_none());
        let fault = self
            .fault
            .as_ref()
            .filter(|_| !self.kernel_editor.is_open)
            .or(hidden);
        let fault = fault.map(|error| format!("error: {error}"));
        let status = Status {
            name: &self
                .document
                .target
                .file_name()
                .unwrap_or_default()
                .to_string_lossy(),
            stats: self.scene.stats(),
            times: (!self.shows_rest).then_some(&self.times),
            moment: self.moment(),
            is_busy: self.document.is_busy() || self.exporting.is_some(),
            adapter: &self.gpu.adapter_name(),
        };
        let menu = Menu {
            guide: self.guide(),
            formats: self.scene.export_formats(),
            has_grammar: self.document.description.shows_plant(),
        };
        overlay::bar(ui, &status, &menu, &mut self.actions);
        let above_bar = ui.available_rect_before_wrap();
        // A run is timed with nothing else on the screen.
        if let Some(run) = &self.run {
            self.was_typing = false;
            return run.banner(ui.ctx(), self.tour.as_ref());
        }
        if self.kernel_editor.is_open {
            let in_use = self.kernels_in_use();
            (self.kernel_editor).show(ui, &in_use, self.fault.as_ref(), &mut self.actions);
        }
        if let Some(scene) = editing {
            editor::show(ui, &mut self.document, scene, &mut self.actions);
        }
        if self.panel.is_open {
            self.panel
                .show(ui, &self.document, &self.scene, &mut self.actions);
        }
        if self.workbench.is_open {
            let readings = Readings {
                gpu: &self.gpu,
                scene: &self.scene,
                timer: &self.timer,
                times: &self.times,
                tour: self.tour.as_ref(),
                has_vsync: self.has_vsync(),
                has_dynamic_resolution: self.resolution.is_on,
            };
            self.workbench.show(ui, &readings, &mut self.actions);
        }
        if self.inspector.is_open {
            self.inspector.show(ui, self.scene.gpu());
        }
        if self.results.is_open {
            self.results.show(ui.ctx(), &mut self.actions);
        }
        if self.is_flying && self.scene.settings().has_planet {
            self.flight.tip(ui, &self.scene);
        }
        if self.is_flying {
            self.flight.steer(ui, &self.keyboard, &mut self.actions);
        } else {
            let gesture = motion::gesture(ui, &self.keyboard);
            // egui may lay a frame out twice, and gives the input only to the first pass.
            if ui.ctx().current_pass_index() == 0 {
                self.gesture = gesture;
            }
        }
        // Where there is no fire yet, a click that only wakes the window must not start one.
        let ignites = |&(_, has_shift): &(_, bool)| {
            has_shift || self.scene.settings().fires.iter().count() > 0
        };
        let click = motion::click(ui).filter(ignites);
        self.actions
            .extend(click.map(|(place, _)| Action::Ignite(place)));
        if let Some(fault) = fault {
            overlay::fault(ui, &fault);
        }
        if self.shows_help {
            help::show(ui, above_bar, self.guide());
        }
        self.notice.show(ui.ctx());
        self.edits_grammar = ui.memory(|memory| memory.has_focus(editor::text_id()));
        self.was_typing = ui.ctx().egui_wants_keyboard_input() || ui.ctx().any_popup_open();
    }

    fn guide(&self) -> &'static Guide {
        let settings = self.scene.settings();
        match (self.is_flying, settings.has_planet) {
            (true, true) => &controls::PLANET,
            (true, false) => &controls::FREE_LOOK,
            (false, false) if settings.has_forest && self.scene.systems.plants.is_none() => {
                &controls::ORBITED_FOREST
            }
            (false, _) => &controls::ORBIT,
        }
    }

    /// The question about unsaved edits has the keyboard to itself.
    fn take_keys(&mut self, ui: &egui::Ui) {
        // Escape has already taken the focus from the field that it was meant for.
        let is_typing =
            self.was_typing || ui.ctx().egui_wants_keyboard_input() || self.question.is_some();
        let presses = ui.input(|input| self.keyboard.read(&input.events, is_typing));
        if let Some(question) = &mut self.question {
            let answer = question.show(ui.ctx(), &presses);
            return self.actions.extend(answer.map(Action::Answer));
        }
        let moving = match (self.is_flying, self.has_source()) {
            (true, _) => controls::FLYING_KEYS,
            (_, true) => controls::SOURCE_KEYS,
            _ => &[],
        };
        let guide = self.guide();
        let (is_running, shows_results) = (self.run.is_some(), self.results.is_open);
        let action = |press: Press| match controls::action(press, guide, moving, is_typing)? {
            Action::Quit if press.key == egui::Key::Escape && is_running => Some(Action::Benchmark),
            Action::Quit if press.key == egui::Key::Escape && shows_results => {
                Some(Action::Results)
            }
            action => (!is_running || matches!(action, Action::Quit | Action::Benchmark))
                .then_some(action),
        };
        self.actions.extend(presses.into_iter().filter_map(action));
    }

    fn moment(&self) -> String {
        let season = self
            .scene
            .settings()
            .year
            .season_at(self.clock.seconds)
            .map(|season| season.name().to_owned());
        let speed = (self.clock.speed != 1.0).then(|| format!("time ×{}", self.clock.speed));
        let scale = self.resolution.scale();
        let words: Vec<String> = [
            season,
            speed,
            (scale < 1.0).then(|| format!("{:.0}% resolution", 100.0 * scale)),
            self.clock.is_paused.then(|| "paused".to_owned()),
        ]
        .into_iter()
        .flatten()
        .collect();
        words.join(", ")
    }
}
