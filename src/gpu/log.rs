//! Reading back what a pass has logged through `shared/log.wgsl`.

use super::{Buffer, Probes, Recorder, shared_struct};
use crate::Result;

shared_struct! {
    pub(super) struct LogEntry {
        bits: [u32; 4],
        label: u32,
        kind: u32,
        _padding: [u32; 2],
    }
}

shared_struct! {
    pub(super) struct Log {
        count: u32,
        _padding: [u32; 3],
        entries: [LogEntry; 16],
    }
}

impl LogEntry {
    fn values(&self) -> String {
        match self.kind {
            0 => format!("{:?}", self.bits.map(f32::from_bits)),
            1 => format!("{:?}", self.bits),
            _ => format!("{:?}", self.bits.map(u32::cast_signed)),
        }
    }
}

impl Recorder<'_> {
    /// Hands what the pass that was just recorded has logged to `probes`, and empties the buffer for the next.
    pub(super) fn collect_log(
        &mut self,
        pass: &str,
        buffer: &Buffer<Log>,
        probes: &Probes,
    ) -> Result<()> {
        let (reading, pass) = (self.read_later(buffer)?, pass.to_owned());
        self.clear(buffer);
        probes.await_log(Box::new(move || {
            let log = *reading.arrived().ok()??.first()?;
            let mut entries: Vec<&LogEntry> = log.entries.iter().take(log.count as usize).collect();
            // Which invocation gets which place is a race, but each one's own entries are in order.
            entries.sort_by_key(|entry| entry.label);
            let lines = entries
                .iter()
                .map(|entry| format!("log: {pass} {}: {}", entry.label, entry.values()));
            Some((lines.collect(), u64::from(log.count) - entries.len() as u64))
        }));
        Ok(())
    }
}
