//! What is in GPU memory, by name, and how much has been uploaded and submitted.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use super::load::Load;
use crate::platform::tasks::lock;

type Totals = Arc<Mutex<BTreeMap<String, u64>>>;

#[derive(Default)]
pub struct ResourceTracker {
    totals: Totals,
    uploaded: AtomicU64,
    waits: AtomicU64,
    peak_load: Mutex<Load>,
}

/// A resource's entry in the tracker, which is removed when the resource is dropped.
pub struct Entry {
    totals: Totals,
    label: String,
    bytes: u64,
}

impl ResourceTracker {
    pub(super) fn enter(&self, label: &str, bytes: u64) -> Entry {
        *lock(&self.totals).entry(label.to_owned()).or_default() += bytes;
        Entry {
            totals: self.totals.clone(),
            label: label.to_owned(),
            bytes,
        }
    }

    /// The bytes held under each label, largest first.
    pub fn resident(&self) -> Vec<(String, u64)> {
        let mut all: Vec<_> = lock(&self.totals).clone().into_iter().collect();
        all.retain(|&(_, bytes)| bytes > 0);
        all.sort_by_key(|&(_, bytes)| std::cmp::Reverse(bytes));
        all
    }

    pub(super) fn count_upload(&self, bytes: usize) {
        self.uploaded.fetch_add(bytes as u64, Ordering::Relaxed);
    }

    pub(super) fn count_wait(&self) {
        self.waits.fetch_add(1, Ordering::Relaxed);
    }

    /// How often the CPU has waited for the device.
    #[cfg(test)]
    pub fn waits(&self) -> u64 {
        self.waits.load(Ordering::Relaxed)
    }

    pub(super) fn count_submission(&self, load: Load) {
        let mut peak = lock(&self.peak_load);
        *peak = peak.max(load);
    }

    /// The most of each kind of work that any one submission has held.
    #[cfg(test)]
    pub fn peak_load(&self) -> Load {
        *lock(&self.peak_load)
    }

    /// All the bytes ever sent to the device.
    pub fn uploaded(&self) -> u64 {
        self.uploaded.load(Ordering::Relaxed)
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        if let Some(total) = lock(&self.totals).get_mut(&self.label) {
            *total -= self.bytes;
        }
    }
}
