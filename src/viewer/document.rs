//! What the viewer has open: its text, its file, and the way from an edit to a new plant.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::loader::Loader;
use super::watch::Watch;
use crate::output::write_whole;
use crate::scene::PlantScene;
use crate::source::Source;
use crate::{Error, Grammar, Result, SceneDescription};

/// Rewriting starts when the typing has paused for this long.
const TYPING_PAUSE: Duration = Duration::from_millis(300);

/// Keys that belong to one grammar, and are forgotten when another is opened.
pub const OWN_KEYS: [&str; 4] = [
    "plant.generations",
    "plant.step",
    "plant.angles",
    "plant.seed",
];

pub struct Document {
    pub target: PathBuf,
    pub description: SceneDescription,
    /// The grammar as it was opened, and as it is in the editor.
    source: Source,
    pub text: String,
    edited_at: Option<Instant>,
    pub entries: Vec<String>,
    /// The grammar of the plant that is showing, and how many times it was rewritten.
    pub grammar: Grammar,
    pub generations: u32,
    /// Why the latest change gave no plant.
    pub fault: Option<Error>,
    loader: Loader,
    files: Option<Watch>,
}

impl Document {
    pub fn new(
        target: PathBuf,
        description: SceneDescription,
        grammar: Grammar,
        generations: u32,
    ) -> Result<Self> {
        let mut document = Self {
            target,
            description,
            source: grammar.source().clone(),
            text: String::new(),
            edited_at: None,
            entries: Vec::new(),
            grammar,
            generations,
            fault: None,
            loader: Loader::default(),
            files: None,
        };
        document.take_text()?;
        Ok(document)
    }

    /// Opens another file, or a built-in.
    pub fn open(&mut self, target: &Path) -> Result<()> {
        let mut description = self.description.reopened(target)?;
        OWN_KEYS
            .iter()
            .chain(&["plant.grammar", "plant.entry"])
            .for_each(|key| description.overrides.unset(key));
        self.replace(target.to_owned(), description)
    }

    fn replace(&mut self, target: PathBuf, mut description: SceneDescription) -> Result<()> {
        description.default_to_first_entry()?;
        (self.target, self.description) = (target, description);
        self.take_text()?;
        self.rewrite();
        Ok(())
    }

    fn take_text(&mut self) -> Result<()> {
        self.source = self.description.grammar_source()?;
        self.text = self.source.text().to_owned();
        self.entries = Grammar::entries(&self.source);
        self.edited_at = None;
        self.files = Watch::new().ok();
        if let Some(files) = &mut self.files {
            let grammar = self
                .source
                .path()
                .into_iter()
                .flat_map(|path| [path.to_owned(), path.with_extension("v")]);
            grammar
                .chain([self.target.clone()])
                .for_each(|path| files.add(&path));
        }
        Ok(())
    }

    pub fn has_unsaved_edits(&self) -> bool {
        self.text != self.source.text()
    }

    pub fn text_changed(&mut self) {
        self.edited_at = Some(Instant::now());
    }

    /// The grammar's own file, unless it is built in.
    pub fn path(&self) -> Option<&Path> {
        self.source.path()
    }

    pub fn save(&mut self, path: &Path) -> Result<()> {
        write_whole(path, |file| Ok(file.write_all(self.text.as_bytes())?))?;
        if self.path().is_none() {
            // From now on it is that file, with the scene's and the editor's values as they are.
            self.description
                .overrides
                .set("plant.grammar", &path.to_string_lossy())?;
            return self.revert();
        }
        self.source = self.source.with_text(&self.text);
        // Reading tidies a text, and it must not then count as edited.
        self.text = self.source.text().to_owned();
        Ok(())
    }

    pub fn entry(&self) -> Option<usize> {
        let name = self.description.own_settings().plant.entry;
        self.entries
            .iter()
            .position(|entry| entry.eq_ignore_ascii_case(&name))
    }

    /// Moves through a Fractint file, and returns the new entry's name.
    pub fn step_entry(&mut self, by: isize) -> Result<Option<String>> {
        let Some(index) = (self.entry().unwrap_or(0) as isize + by)
            .checked_rem_euclid(self.entries.len() as isize)
        else {
            return Ok(None);
        };
        let name = &self.entries[index as usize];
        OWN_KEYS
            .iter()
            .for_each(|key| self.description.overrides.unset(key));
        self.description.set("plant.entry", name)?;
        let label = format!("{name} ({} of {})", index + 1, self.entries.len());
        self.rewrite();
        Ok(Some(label))
    }

    /// Sets a key, or with no value gives it back to the grammar. Angles and the step need no
    /// rewriting, so they take effect in this frame.
    pub fn set(&mut self, key: &str, value: Option<&str>, scene: &mut PlantScene) -> Result<()> {
        match value {
            Some(value) => drop(self.description.set(key, value)?),
            None => self.description.overrides.unset(key),
        }
        if matches!(key, "plant.angles" | "plant.step") && !self.loader.is_busy() {
            return scene.reshape(self.description.settings_with(&self.grammar)?.plant);
        }
        self.rewrite();
        Ok(())
    }

    fn rewrite(&mut self) {
        self.loader.request(self.description.clone());
    }

    pub fn is_busy(&self) -> bool {
        self.loader.is_busy()
    }

    pub fn cancel(&mut self) {
        self.loader.cancel();
    }

    /// Takes in edits and saved files. Returns whether the scene has a new plant; on an error it
    /// keeps the one it has.
    pub fn update(&mut self, scene: &mut PlantScene) -> Result<bool> {
        if self.files.as_mut().is_some_and(Watch::take_change) {
            if self.has_unsaved_edits() {
                let kept = "the file has changed, and was not reloaded because of the edits here: save them, or revert";
                return Err(Error::Invalid(kept.to_owned()));
            }
            self.revert()?;
        }
        if self
            .edited_at
            .take_if(|at| at.elapsed() >= TYPING_PAUSE)
            .is_some()
        {
            self.description.edit(&self.text)?;
            self.entries = self.description.entries()?;
            self.description.default_to_first_entry()?;
            self.rewrite();
        }
        let Some(prepared) = self.loader.poll().transpose()? else {
            return Ok(false);
        };
        let (grammar, generations) = (prepared.grammar.clone(), prepared.generations);
        scene.adopt(prepared)?;
        (self.grammar, self.generations, self.fault) = (grammar, generations, None);
        Ok(true)
    }

    /// Drops the edits, and reads the files again.
    pub fn revert(&mut self) -> Result<()> {
        self.replace(
            self.target.clone(),
            self.description.reopened(&self.target)?,
        )
    }
}
