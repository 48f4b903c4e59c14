//! Where WGSL files come from, and following their imports.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use include_dir::{Dir, include_dir};

use super::Module;
use super::directive::{Phrase, with_verb};
use crate::platform::files;
use crate::platform::tasks::lock;
use crate::source::{Source, suggestion};
use crate::{Error, Result};

pub(super) static FOLDERS: [(&str, Dir<'_>); 2] = [
    ("kernels", include_dir!("$CARGO_MANIFEST_DIR/kernels")),
    ("shaders", include_dir!("$CARGO_MANIFEST_DIR/shaders")),
];

/// The built-in files, named by their path under `kernels/` or `shaders/` with no extension.
#[derive(Default)]
pub struct Library {
    /// A folder whose files are used in place of the embedded ones.
    pub(super) overlay: Option<PathBuf>,
    files_read: Mutex<BTreeSet<PathBuf>>,
    /// Texts from an editor that stand in for sources, by their names.
    drafts: Mutex<BTreeMap<String, String>>,
}

impl Library {
    /// Whether `choice` names a file and not a built-in variant.
    pub fn is_file(choice: &str) -> bool {
        choice.contains(['.', '/', '\\'])
    }

    pub fn new(overlay: Option<PathBuf>) -> Self {
        Self {
            overlay,
            ..Self::default()
        }
    }

    /// Every file that it has tried to read, whether or not that worked: the ones to watch.
    pub fn files_read(&self) -> BTreeSet<PathBuf> {
        lock(&self.files_read).clone()
    }

    fn read(&self, path: &Path) -> Result<Source> {
        lock(&self.files_read).insert(path.to_owned());
        if !files::may_run(path) {
            return Err(Error::Invalid(format!(
                "{} came with a link, and you have not agreed to run it",
                path.display()
            )));
        }
        Source::read(path).map(|source| self.drafted(source))
    }

    /// From now on the source of this name has this text, or with `None` its own again.
    pub fn set_draft(&self, name: &str, text: Option<&str>) {
        match text {
            Some(text) => lock(&self.drafts).insert(name.to_owned(), text.to_owned()),
            None => lock(&self.drafts).remove(name),
        };
    }

    fn drafted(&self, source: Source) -> Source {
        match lock(&self.drafts).get(source.name()) {
            Some(text) => source.with_text(text),
            None => source,
        }
    }

    /// A built-in variant of a slot, or a file.
    pub fn variant(&self, slot: &str, choice: &str) -> Result<Source> {
        match Self::is_file(choice) {
            true => self.read(Path::new(choice)),
            false => self.source(&format!("{slot}/{choice}")),
        }
    }

    pub fn names() -> Vec<&'static str> {
        let mut folders: Vec<&Dir<'_>> = FOLDERS.iter().map(|(_, folder)| folder).collect();
        let mut names = Vec::new();
        while let Some(folder) = folders.pop() {
            folders.extend(folder.dirs());
            names.extend(
                folder
                    .files()
                    .filter_map(|file| file.path().to_str()?.strip_suffix(".wgsl")),
            );
        }
        names.sort_unstable();
        names
    }

    /// The names of the files in one folder, without the folder.
    pub fn names_in(folder: &str) -> Vec<&'static str> {
        let within = |name: &'static str| name.strip_prefix(folder)?.strip_prefix('/');
        Self::names().into_iter().filter_map(within).collect()
    }

    pub fn builtin(&self, name: &str) -> Result<Module> {
        self.hosting(name, &[])
    }

    /// A built-in file, with a variant or a file for each `SLOT/*` that it imports.
    pub fn hosting(&self, name: &str, fills: &[(&str, &str)]) -> Result<Module> {
        self.with_imports(self.source(name)?, None, fills)
    }

    pub fn file(&self, path: &Path) -> Result<Module> {
        self.file_filling(path, None)
    }

    /// The same for a file that kernels will host in a slot, whose names are kept apart here as they will be there.
    pub fn file_filling(&self, path: &Path, slot: Option<&str>) -> Result<Module> {
        self.with_imports(self.read(path)?, slot, &[])
    }

    pub fn source(&self, name: &str) -> Result<Source> {
        let file = format!("{name}.wgsl");
        for (folder, embedded) in &FOLDERS {
            let on_disk = self
                .overlay
                .as_ref()
                .map(|root| root.join(folder).join(&file));
            if let Some(path) = on_disk.filter(|path| files::is_file(path)) {
                return self.read(&path);
            }
            if let Some(text) = embedded
                .get_file(&file)
                .and_then(|file| file.contents_utf8())
            {
                return Ok(self.drafted(Source::new(&format!("{folder}/{file}"), text)));
            }
        }
        Err(Error::Invalid(format!(
            "there is no built-in WGSL file `{name}`"
        )))
    }

    fn with_imports(
        &self,
        root: Source,
        slot: Option<&str>,
        fills: &[(&str, &str)],
    ) -> Result<Module> {
        let identity = |source: &Source| {
            let real = source.path().and_then(files::identity);
            real.unwrap_or_else(|| source.name().into())
        };
        let mut seen = vec![identity(&root)];
        let mut sources = vec![root];
        let (mut guests, mut slots) = (vec![slot.map(str::to_owned)], vec![String::new()]);
        let mut next = 0;
        while let Some(source) = sources.get(next).cloned() {
            next += 1;
            for target in with_verb(&source, "import")? {
                // A `FOLDER/*` is filled once: by the root if that is in the folder, or else as its first import says.
                let is_filled = |(folder, _): (&str, _)| {
                    sources[0].name().starts_with(&format!("kernels/{folder}/"))
                        || slots.iter().any(|slot| slot == folder)
                };
                if target.text.split_once("/*").is_some_and(is_filled) {
                    continue;
                }
                let imported = self.import(target, fills)?;
                if !seen.contains(&identity(&imported)) {
                    seen.push(identity(&imported));
                    sources.push(imported);
                    let filled = target
                        .text
                        .split_once("/*")
                        .map(|(slot, _)| slot.to_owned());
                    slots.push(filled.unwrap_or_else(|| slots[next - 1].clone()));
                    guests.push(match target.text.split_once("/*") {
                        Some((slot, _)) => fills
                            .iter()
                            .any(|&(filled, choice)| filled == slot && Self::is_file(choice))
                            .then(|| slot.to_owned()),
                        None => guests[next - 1]
                            .clone()
                            .filter(|_| target.text.contains(".wgsl")),
                    });
                }
            }
        }
        // A slot that is a function gets the `dispatch`, which holds its params, from the kernel that hosts it.
        let has_param =
            |source: &Source| with_verb(source, "param").is_ok_and(|lines| !lines.is_empty());
        if sources.iter().any(has_param) {
            let dispatch = self.source("shared/dispatch")?;
            if !seen.contains(&identity(&dispatch)) {
                sources.push(dispatch);
                guests.push(None);
                slots.push(String::new());
            }
        }
        super::scope::keep_apart(&mut sources, &guests);
        Ok(Module::parse(sources, slots)?)
    }

    /// `shared/frame` is built in; `noise.wgsl` is beside the importing file; `noise/* perlin` is
    /// whatever fills that slot, and otherwise that variant.
    fn import(&self, target: Phrase<'_>, fills: &[(&str, &str)]) -> Result<Source> {
        if let Some((slot, default)) = target.text.split_once("/*") {
            let choice = fills
                .iter()
                .find(|(filled, _)| *filled == slot)
                .map_or(default.trim(), |(_, choice)| choice);
            return self.variant(slot, choice);
        }
        let name = target.text.trim_matches('"');
        let found = match name.ends_with(".wgsl") {
            true => {
                let folder = target.source.path().and_then(Path::parent);
                self.read(&folder.unwrap_or(Path::new("")).join(name))
            }
            false => self.source(name),
        };
        found.map_err(|cause| {
            let error = target.error(cause.to_string());
            let hint = "a name that ends in .wgsl is a file of your own; any other is built in";
            error
                .hints(suggestion(name, Self::names()))
                .hint(hint)
                .into()
        })
    }
}
