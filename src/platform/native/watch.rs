//! Noticing when a file is saved.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{EventKind, RecursiveMode, Watcher};

use crate::{Error, Result};

/// An editor saves in several steps. The file is read when it has been left alone for this long.
const QUIET_TIME: Duration = Duration::from_millis(120);

/// Watches the folders that files are in, since an editor that saves by renaming replaces the file.
pub struct Watch {
    watcher: notify::RecommendedWatcher,
    events: Receiver<notify::Result<notify::Event>>,
    /// Each path as it was asked for, and where events for it appear.
    files: BTreeMap<PathBuf, [PathBuf; 2]>,
    folders: BTreeSet<PathBuf>,
    changed_at: Option<Instant>,
}

impl Watch {
    pub fn new() -> Result<Self> {
        let (sender, events) = channel();
        Ok(Self {
            watcher: notify::recommended_watcher(sender)
                .map_err(|error| Error::Invalid(format!("cannot watch files: {error}")))?,
            events,
            files: BTreeMap::new(),
            folders: BTreeSet::new(),
            changed_at: None,
        })
    }

    /// The file need not exist yet, if its folder does. A link is watched along with its target.
    pub fn add(&mut self, path: &Path) {
        if self.files.contains_key(path) {
            return;
        }
        let folder = Path::new(".")
            .join(path)
            .parent()
            .and_then(|folder| folder.canonicalize().ok());
        let Some(named) = folder
            .zip(path.file_name())
            .map(|(folder, name)| folder.join(name))
        else {
            return;
        };
        let places = [named.canonicalize().unwrap_or(named.clone()), named];
        for folder in places.iter().filter_map(|place| place.parent()) {
            if !self.folders.contains(folder)
                && self
                    .watcher
                    .watch(folder, RecursiveMode::NonRecursive)
                    .is_ok()
            {
                self.folders.insert(folder.to_owned());
            }
        }
        self.files.insert(path.to_owned(), places);
    }

    /// Dropping a file on a window does not change it.
    pub fn was_replaced(&self, _: &Path) -> bool {
        false
    }

    /// Whether a file has been saved since the last time that this said so.
    pub fn take_change(&mut self) -> bool {
        self.has_change() && self.changed_at.take().is_some()
    }

    /// Whether [`take_change`](Self::take_change) would say so.
    pub fn has_change(&mut self) -> bool {
        for event in self.events.try_iter().flatten() {
            // Our own reading of a file is an event too.
            let is_write = match event.kind {
                EventKind::Access(kind) => kind == AccessKind::Close(AccessMode::Write),
                kind => !matches!(kind, EventKind::Modify(ModifyKind::Metadata(_))),
            };
            let is_watched = self
                .files
                .values()
                .flatten()
                .any(|place| event.paths.contains(place));
            if event.need_rescan() || is_write && is_watched {
                self.changed_at = Some(Instant::now());
            }
        }
        self.changed_at.is_some_and(|at| at.elapsed() >= QUIET_TIME)
    }
}
