//! A text field for source code: line numbers, colours, a fault at its line, and Ctrl+Enter to apply.

use egui::text::{LayoutJob, TextFormat};
use egui::{Align2, Color32, FontId, Key, Modifiers, Rect, pos2, vec2};

use super::highlight::{self, Language};
use crate::Diagnostic;
use crate::source::Span;

pub const RED: Color32 = Color32::from_rgb(255, 130, 120);
const FAULTY_LINE: Color32 = Color32::from_rgba_premultiplied(46, 6, 6, 46);
const FAULTY_SPAN: Color32 = Color32::from_rgb(150, 30, 30);
const FONT_SIZE: f32 = 12.0;
/// In points: the width of a digit, and the space after the line numbers.
const DIGIT_WIDTH: f32 = 7.3;
const GAP: f32 = 4.0;

/// A larger text would take too long to lay out in every frame.
const MAX_TEXT_BYTES: usize = 200_000;

pub struct CodeField<'a> {
    pub id: egui::Id,
    pub text: &'a mut String,
    pub language: Language,
    /// One that is about this text.
    pub fault: Option<&'a Diagnostic>,
}

/// What the user has done in it.
#[derive(Default)]
pub struct Edit {
    pub has_changed: bool,
    pub applies: bool,
}

impl CodeField<'_> {
    /// Lines do not wrap, so that a column is where a message says.
    pub fn show(self, ui: &mut egui::Ui, max_height: f32) -> Edit {
        if self.text.len() > MAX_TEXT_BYTES {
            ui.label(
                "This file is too long to edit here. It reloads when another editor saves it.",
            );
            return Edit::default();
        }
        let applies = ui.memory(|memory| memory.has_focus(self.id))
            && ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::Enter));
        let width = ui.available_width();
        let area = egui::ScrollArea::both()
            .id_salt(self.id)
            .max_height(max_height)
            .auto_shrink([false, true]);
        let has_changed = area
            .show(ui, |ui| ui.horizontal_top(|ui| self.lines(ui, width)).inner)
            .inner;
        Edit {
            has_changed,
            applies,
        }
    }

    fn lines(self, ui: &mut egui::Ui, width: f32) -> bool {
        let Self {
            id,
            text,
            language,
            fault,
        } = self;
        let digits = text.split('\n').count().max(10).ilog10() + 1;
        let (gutter, span) = (
            digits as f32 * DIGIT_WIDTH + GAP,
            fault.and_then(|fault| fault.span_in(text)),
        );
        ui.add_space(gutter);
        let mut layouter = |ui: &egui::Ui, text: &dyn egui::TextBuffer, _| {
            ui.fonts_mut(|fonts| fonts.layout_job(coloured(text.as_str(), language, span.clone())))
        };
        let field = egui::TextEdit::multiline(text)
            .id(id)
            .code_editor()
            .desired_width(width - gutter)
            .desired_rows(8);
        let output = field.layouter(&mut layouter).show(ui);

        let faulty_line = fault.and_then(Diagnostic::position).map(|(line, _)| line);
        for (number, row) in (1..).zip(&output.galley.rows) {
            let text = row.rect().translate(output.galley_pos.to_vec2());
            let line = Rect::from_x_y_ranges(
                text.left() - gutter - GAP..=ui.clip_rect().right(),
                text.y_range(),
            );
            let fault = fault.filter(|_| faulty_line == Some(number));
            let write = |at, anchor, text: &str, colour| {
                ui.painter()
                    .text(at, anchor, text, FontId::monospace(FONT_SIZE), colour)
            };
            if ui.is_rect_visible(line) {
                let colour = fault.map_or(Color32::from_gray(110), |_| RED);
                write(
                    pos2(text.left() - 2.0 * GAP, text.top()),
                    Align2::RIGHT_TOP,
                    &number.to_string(),
                    colour,
                );
            }
            let Some(fault) = fault else {
                continue;
            };
            ui.painter().rect_filled(line, 0, FAULTY_LINE);
            write(
                text.right_top() + vec2(3.0 * DIGIT_WIDTH, 0.0),
                Align2::LEFT_TOP,
                fault.message(),
                RED,
            );
            // A new fault comes into view, once.
            let (key, seen) = (id.with("fault"), Some(fault.to_string()));
            if ui
                .data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(key), seen.clone()))
                != seen
            {
                ui.scroll_to_rect(
                    line.with_max_x(line.left())
                        .expand2(vec2(0.0, 3.0 * FONT_SIZE)),
                    None,
                );
            }
        }
        output.response.changed()
    }
}

fn coloured(text: &str, language: Language, fault: Option<Span>) -> LayoutJob {
    let fault = fault
        .filter(|span| text.get(span.clone()).is_some())
        .unwrap_or_default();
    let mut job = LayoutJob::default();
    for (span, colour) in highlight::spans(text, language) {
        let normal = TextFormat::simple(FontId::monospace(FONT_SIZE), colour);
        let wrong = TextFormat {
            background: FAULTY_SPAN,
            color: Color32::WHITE,
            underline: egui::Stroke::new(1.5, RED),
            ..normal.clone()
        };
        let [from, to] = [fault.start, fault.end].map(|at| at.clamp(span.start, span.end));
        for (part, format) in [
            (span.start..from, &normal),
            (from..to, &wrong),
            (to..span.end, &normal),
        ] {
            if !part.is_empty() {
                job.append(&text[part], 0.0, format.clone());
            }
        }
    }
    // An empty text still has a line of this height.
    if text.is_empty() {
        job.append(
            "",
            0.0,
            TextFormat::simple(FontId::monospace(FONT_SIZE), RED),
        );
    }
    job
}
