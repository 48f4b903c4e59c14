//! What one scene's kernels log, and which buffers they use under which names.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Mutex};

use super::wgsl::RecordLayout;
use crate::platform::tasks::lock;
use crate::source::Grouped;

/// The log keeps this many of its latest lines, and waits for this many passes.
const MOST_LINES: usize = 48;
const MOST_AWAITED: usize = 1024;

/// Gives one pass's lines once they have arrived, with the number that it had no room for.
type Reading = Box<dyn Fn() -> Option<(Vec<String>, u64)> + Send>;

#[derive(Default)]
pub struct Probes {
    log: Mutex<Log>,
    /// `None` unless someone is looking.
    catalogue: Mutex<Option<Catalogue>>,
}

#[derive(Default)]
struct Log {
    awaited: VecDeque<Reading>,
    lines: VecDeque<String>,
    left_out: u64,
}

#[derive(Default)]
struct Catalogue {
    frame: u64,
    /// Each with the frame that last used it.
    buffers: BTreeMap<String, (NamedBuffer, u64)>,
}

/// A storage variable of a kernel, and what was bound to it.
#[derive(Clone)]
pub struct NamedBuffer {
    /// `KERNEL.VARIABLE`, such as `turtle.frames`.
    pub name: String,
    pub layout: Arc<RecordLayout>,
    /// A kernel runs for each plant, page or emitter, with a buffer for each.
    pub parts: Vec<wgpu::Buffer>,
}

impl Log {
    fn take_in(&mut self) {
        self.awaited.retain(|reading| {
            let Some((lines, left_out)) = reading() else {
                return true;
            };
            self.lines.extend(lines);
            let excess = self.lines.len().saturating_sub(MOST_LINES);
            self.left_out += left_out + self.lines.drain(..excess).len() as u64;
            false
        });
    }
}

impl Probes {
    pub(super) fn await_log(&self, reading: Reading) {
        let mut log = lock(&self.log);
        log.take_in();
        if log.awaited.len() == MOST_AWAITED {
            log.awaited.pop_front();
        }
        log.awaited.push_back(reading);
    }

    /// The latest lines that have arrived since the last call. Never waits.
    pub fn take_log(&self) -> Vec<String> {
        let mut log = lock(&self.log);
        log.take_in();
        let left_out = std::mem::take(&mut log.left_out);
        let note = (left_out > 0).then(|| format!("log: {} more are left out", Grouped(left_out)));
        log.lines.drain(..).chain(note).collect()
    }

    /// Starts or stops noting buffers. A buffer that is noted stays in memory.
    pub fn watch_buffers(&self, watches: bool) {
        let mut catalogue = lock(&self.catalogue);
        *catalogue = watches.then(|| catalogue.take().unwrap_or_default());
    }

    pub fn is_watching(&self) -> bool {
        lock(&self.catalogue).is_some()
    }

    /// From now on, a kernel that runs replaces what was noted under its names.
    pub fn begin_frame(&self) {
        lock(&self.catalogue)
            .iter_mut()
            .for_each(|catalogue| catalogue.frame += 1);
    }

    pub(super) fn note(&self, name: String, layout: &Arc<RecordLayout>, buffer: &wgpu::Buffer) {
        let Some(Catalogue { frame, buffers }) = &mut *lock(&self.catalogue) else {
            return;
        };
        let fresh = || {
            (
                NamedBuffer {
                    name: name.clone(),
                    layout: layout.clone(),
                    parts: Vec::new(),
                },
                *frame,
            )
        };
        let entry = buffers.entry(name.clone()).or_insert_with(fresh);
        if entry.1 != *frame || entry.0.layout != *layout {
            *entry = fresh();
        }
        if !entry.0.parts.contains(buffer) {
            entry.0.parts.push(buffer.clone());
        }
    }

    /// In the order of their names.
    pub fn buffers(&self) -> Vec<NamedBuffer> {
        let catalogue = lock(&self.catalogue);
        let all = catalogue
            .iter()
            .flat_map(|catalogue| catalogue.buffers.values());
        all.map(|(buffer, _)| buffer.clone()).collect()
    }
}
