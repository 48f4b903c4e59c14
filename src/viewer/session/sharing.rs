//! A link that opens what is showing.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::Session;
use crate::platform::{files, window};
use crate::scene::{is_scene_file, slot_named};
use crate::source::{MAX_FILE_BYTES, Source, read_bytes};
use crate::viewer::link::Link;
use crate::{Error, Quality, Result};

/// What the editor's text is called in a link, if it has no file.
const EDITED_GRAMMAR: &str = "edited.lsys";

impl Session {
    pub(super) fn share(&mut self) {
        let shared = self.link(files::reads()).and_then(|link| {
            window::share_link(&link.fragment()?);
            let names = link.files.keys().chain(link.kernels.keys());
            Ok(Vec::from_iter(names.cloned()).join(", "))
        });
        self.announce(shared.map_or_else(
            |error| format!("error: {error}"),
            |names| format!("copied a link that holds {names}"),
        ));
    }

    /// `read` are the files that the scene was made from. Each has the text that is in use, whether or not that is saved.
    pub(in crate::viewer) fn link(&self, read: Vec<PathBuf>) -> Result<Link> {
        let refused = |cause| Err(Error::Invalid(format!("there is no link while {cause}")));
        if self.document.is_busy() {
            return refused("the scene is loading");
        } else if self.document.fault.is_some() || self.fault.is_some() {
            return refused("the scene or a kernel has a mistake");
        }
        let name_of = |path: &Path| {
            let path = files::identity(path).unwrap_or(path.to_owned());
            path.to_string_lossy().into_owned()
        };
        let wgsl = Vec::from_iter(
            self.gpu
                .library()
                .files_read()
                .iter()
                .map(|path| name_of(path)),
        );
        let stem = self.target().file_stem().unwrap_or_default();
        let mut link = Link {
            target: format!("{}.toml", stem.to_string_lossy()),
            seconds: self.clock.seconds,
            is_paused: self.clock.is_paused,
            quality: Some(self.quality).filter(|&own| own != Quality::suited_to(&self.gpu)),
            show: self.show,
            ..Link::default()
        };
        let own_scene = is_scene_file(self.target());
        for path in read.iter().map(|path| &**path).chain(self.document.path()) {
            if wgsl.contains(&name_of(path)) {
                (link.kernels).insert(name_of(path), Source::read(path)?.text().to_owned());
            } else if !(own_scene && name_of(path) == name_of(self.target())) {
                (link.files).insert(name_of(path), read_bytes(path, MAX_FILE_BYTES)?);
            }
        }
        let mut kernels = self.scene.settings().kernels.clone();
        for draft in &self.kernel_editor.drafts {
            let Some(text) = draft.applied.clone() else {
                continue;
            };
            let (slot, variant) = &draft.name;
            let name = match draft.saved.path() {
                Some(path) => name_of(path),
                None if self.kernels_in_use().contains(&draft.name) => {
                    let name = format!("{slot}-{variant}.wgsl");
                    kernels.replace(slot_named(slot)?, variant, &name);
                    name
                }
                None => continue,
            };
            link.kernels.insert(name, text);
        }
        let mut description = self.description_of_view(&kernels)?;
        if self.document.has_unsaved_edits() {
            let name = self
                .document
                .path()
                .map_or(EDITED_GRAMMAR.to_owned(), name_of);
            description.set("plant.grammar", &name)?;
            link.files.insert(name, self.document.text.clone().into());
        }
        let scene = description.to_scene(Path::new(""))?;
        link.files.insert(link.target.clone(), scene.into());
        link.kernels = named_kernels(link.kernels, &link.files);
        Ok(link)
    }
}

/// Those that the files name, and those that they import. One that has been swapped out again must not be asked about.
fn named_kernels(
    mut rest: BTreeMap<String, String>,
    files: &BTreeMap<String, Vec<u8>>,
) -> BTreeMap<String, String> {
    let mut texts = Vec::from_iter(
        files
            .values()
            .map(|bytes| String::from_utf8_lossy(bytes).into_owned()),
    );
    let mut named = BTreeMap::new();
    while let Some(text) = texts.pop() {
        let is_named = |path: &String, _: &mut String| {
            (Path::new(path).file_name())
                .is_some_and(|name| text.contains(&*name.to_string_lossy()))
        };
        for (path, kernel) in rest.extract_if(.., is_named) {
            texts.push(kernel.clone());
            named.insert(path, kernel);
        }
    }
    named
}
