//! The panel that shows any named buffer as a table, and what kernels log.

use std::time::Duration;

use egui::{Color32, RichText};

use super::code::RED;
use super::overlay::{ACCENT, DIM, card};
use crate::gpu::wgsl::Column;
use crate::gpu::{ColumnSummary, Table};
use crate::platform::Instant;
use crate::platform::tasks::Task;
use crate::source::Grouped;
use crate::{Gpu, Pending, Result};

/// A buffer is read, and the log is told, at most this often.
const INTERVAL: Duration = Duration::from_millis(700);
const MOST_COLUMNS: usize = 96;
/// In characters: the widest `f32` is `-1.1754944e-38`.
const CELL_WIDTH: usize = 14;
const LOG_WIDTH: f32 = 430.0;

type Contents = (Table, Vec<ColumnSummary>);

#[derive(Default)]
pub struct Inspector {
    pub is_open: bool,
    /// The name of the buffer to show.
    pub chosen: String,
    is_held: bool,
    first_row: usize,
    /// Whether a frame has been drawn since it was last read, and when that was.
    is_stale: bool,
    read_at: Option<Instant>,
    reading: Option<Pending<Table>>,
    /// Millions of rows take too long for the window's thread.
    summing: Option<Task<Contents>>,
    pub contents: Option<Contents>,
    /// The lines of the latest frame that had any, and those that were last told.
    pub log: Vec<String>,
    told: Option<(Instant, Vec<String>)>,
}

impl Inspector {
    /// Notes a frame and its log. Returns the lines to tell: every frame's would flood a terminal.
    pub fn note_frame(&mut self, lines: Vec<String>) -> &[String] {
        self.is_stale = true;
        if !lines.is_empty() {
            self.log = lines;
        }
        let is_due = (self.told.as_ref())
            .is_none_or(|(at, told)| at.elapsed() >= INTERVAL && *told != self.log);
        match is_due && !self.log.is_empty() {
            true => &self.told.insert((Instant::now(), self.log.clone())).1,
            false => &[],
        }
    }

    /// For kernels that are gone.
    pub fn forget(&mut self, gpu: &Gpu) {
        gpu.probes().watch_buffers(false);
        *self = Self {
            is_open: self.is_open,
            chosen: std::mem::take(&mut self.chosen),
            ..Self::default()
        };
    }

    /// Moves the reading on. Returns whether there is more to do.
    pub fn update(&mut self, gpu: &Gpu) -> Result<bool> {
        if let Some(table) = self
            .reading
            .as_mut()
            .map(Pending::try_take)
            .transpose()?
            .flatten()
        {
            self.reading = None;
            self.summing = Some(Task::spawn(move || {
                let summaries = table.summaries();
                (table, summaries)
            }));
        }
        if let Some(task) = self.summing.take_if(|task| task.is_finished()) {
            self.contents = task.join();
        }
        let is_wanted = self.is_stale && !(self.is_held && self.contents.is_some());
        let is_busy = self.reading.is_some() || self.summing.is_some();
        if is_wanted && !is_busy && self.read_at.is_none_or(|at| at.elapsed() >= INTERVAL) {
            let buffers = gpu.probes().buffers();
            let buffer = buffers.iter().find(|buffer| buffer.name == self.chosen);
            self.reading = buffer.map(|buffer| buffer.read_later(gpu)).transpose()?;
            (self.is_stale, self.read_at) = (false, Some(Instant::now()));
        }
        Ok(is_wanted || is_busy)
    }

    pub fn choose(&mut self, name: String) {
        (self.chosen, self.first_row, self.is_stale, self.read_at) = (name, 0, true, None);
        (self.reading, self.summing, self.contents) = (None, None, None);
    }

    pub fn show(&mut self, ui: &mut egui::Ui, gpu: &Gpu) {
        let height = (ui.available_height() * 0.45).min(320.0);
        let panel = egui::Panel::bottom("inspector")
            .frame(card().corner_radius(0))
            .resizable(true)
            .default_size(height);
        panel.show_separator_line(false).show(ui, |ui| {
            ui.set_min_height(ui.available_height());
            if !self.log.is_empty() {
                let side = egui::Panel::right("log")
                    .frame(egui::Frame::NONE.inner_margin(egui::vec2(10.0, 0.0)));
                side.resizable(true)
                    .default_size(LOG_WIDTH.min(ui.available_width() * 0.45))
                    .show(ui, |ui| {
                        ui.label(RichText::new("Log").color(Color32::WHITE));
                        let lines: Vec<&str> = self
                            .log
                            .iter()
                            .map(|line| line.trim_start_matches("log: "))
                            .collect();
                        egui::ScrollArea::both()
                            .auto_shrink(false)
                            .show(ui, |ui| line(ui, lines.join("\n"), Color32::WHITE));
                    });
            }
            self.heading(ui, gpu);
            let Some((table, summaries)) = &self.contents else {
                ui.label(
                    RichText::new("Choose one of the buffers that this scene's kernels use.")
                        .color(DIM),
                );
                return;
            };
            let wheel = ui.input(|input| input.smooth_scroll_delta.y)
                * f32::from(ui.rect_contains_pointer(ui.available_rect_before_wrap()));
            self.first_row = (self
                .first_row
                .saturating_add_signed((-wheel / 8.0).round() as isize))
            .min(table.len().saturating_sub(1));
            egui::ScrollArea::horizontal()
                .auto_shrink(false)
                .show(ui, |ui| rows(ui, table, summaries, self.first_row));
        });
    }

    fn heading(&mut self, ui: &mut egui::Ui, gpu: &Gpu) {
        ui.horizontal_wrapped(|ui| {
            let name = if self.chosen.is_empty() {
                "Buffer"
            } else {
                &self.chosen
            };
            let menu = egui::ComboBox::from_id_salt("buffer")
                .selected_text(RichText::new(name).color(Color32::WHITE));
            menu.height(400.0).show_ui(ui, |ui| {
                for buffer in gpu.probes().buffers() {
                    if ui
                        .selectable_label(buffer.name == self.chosen, &buffer.name)
                        .clicked()
                    {
                        self.choose(buffer.name);
                    }
                }
            });
            let Some((table, _)) = &self.contents else {
                return;
            };
            let more = table.layout.columns.len() > MOST_COLUMNS;
            let cut = if more {
                "; `linden kernel dump` has all of its columns"
            } else {
                ""
            };
            ui.label(
                RichText::new(format!(
                    "{}, {} rows{cut}",
                    table.layout.type_name,
                    Grouped(table.len() as u64)
                ))
                .color(DIM),
            );
            ui.add(
                egui::Slider::new(&mut self.first_row, 0..=table.len().saturating_sub(1))
                    .prefix("from "),
            );
            ui.checkbox(&mut self.is_held, "Hold");
        });
    }
}

fn line(ui: &mut egui::Ui, text: String, colour: Color32) {
    ui.add(egui::Label::new(RichText::new(text).monospace().color(colour)).extend());
}

/// The summary, and as many rows from `first` on as there is room for.
fn rows(ui: &mut egui::Ui, table: &Table, summaries: &[ColumnSummary], first: usize) {
    let cells = |label: &str, cell: &dyn Fn(&Column, &ColumnSummary) -> String| {
        let all = table
            .layout
            .columns
            .iter()
            .zip(summaries)
            .take(MOST_COLUMNS);
        let padded = all.map(|(column, summary)| {
            format!(
                " {:>1$}",
                cell(column, summary),
                column.name.chars().count().max(CELL_WIDTH)
            )
        });
        format!("{label:>10}{}", padded.collect::<String>())
    };
    ui.spacing_mut().item_spacing.y = 0.0;
    line(ui, cells("", &|column, _| column.name.clone()), ACCENT);
    for (end, label) in ["minimum", "maximum"].into_iter().enumerate() {
        line(
            ui,
            cells(label, &|column, summary| {
                summary
                    .range
                    .map_or("-".to_owned(), |range| column.show(range[end]))
            }),
            DIM,
        );
    }
    let colour = if summaries.iter().any(|summary| summary.nans > 0) {
        RED
    } else {
        DIM
    };
    line(
        ui,
        cells("NaNs", &|_, summary| Grouped(summary.nans).to_string()),
        colour,
    );
    ui.add_space(4.0);
    let room = (ui.available_height() / ui.text_style_height(&egui::TextStyle::Monospace).ceil()
        - 1.0) as usize;
    for row in table.rows_from(first).take(room) {
        let label = if table.has_parts() {
            format!("{}:{}", row.part, row.index)
        } else {
            row.index.to_string()
        };
        let has_nan = table
            .layout
            .columns
            .iter()
            .any(|column| row.value(column).is_nan());
        line(
            ui,
            cells(&label, &|column, _| column.show(row.value(column))),
            if has_nan { RED } else { Color32::WHITE },
        );
    }
}
