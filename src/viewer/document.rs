//! What the viewer has open: its description, its files, and the way from an edit to a new scene.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::loader::{Loaded, Loader, grammar_of};
use crate::output::write_whole;
use crate::platform::Instant;
use crate::platform::watch::Watch;
use crate::scene::Prepared;
use crate::source::Source;
use crate::{Error, Grammar, Result, Scene, SceneDescription, Show};

/// Rewriting starts when the typing has paused for this long.
const TYPING_PAUSE: Duration = Duration::from_millis(300);

/// Keys that belong to one grammar, and are forgotten when another entry of its file is opened.
pub const OWN_KEYS: [&str; 4] = [
    "plant.generations",
    "plant.step",
    "plant.angles",
    "plant.seed",
];

pub struct Document {
    pub target: PathBuf,
    pub description: SceneDescription,
    /// The grammar of the scene's `plant` as it was opened, and as it is in the editor.
    source: Option<Source>,
    pub text: String,
    edited_at: Option<Instant>,
    pub entries: Vec<String>,
    /// The grammar of the plant that is showing, and how many times it was rewritten.
    pub grammar: Option<Grammar>,
    pub generations: u32,
    /// Why the latest change gave no scene.
    pub fault: Option<Error>,
    loader: Loader,
    /// Whether what is loading is another target, and not a new version of this one.
    is_opening: bool,
    files: Option<Watch>,
}

/// What has become of the scene.
#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    Renewed,
    Opened,
}

impl Document {
    pub fn new(
        target: PathBuf,
        description: SceneDescription,
        prepared: &Prepared,
    ) -> Result<Self> {
        let mut document = Self {
            target,
            description,
            source: None,
            text: String::new(),
            edited_at: None,
            entries: Vec::new(),
            grammar: None,
            generations: 0,
            fault: None,
            loader: Loader::default(),
            is_opening: false,
            files: None,
        };
        (document.grammar, document.generations) = grammar_of(prepared);
        document.take_text().map(|()| document)
    }

    /// Opens another file, or a built-in. Only the choice of kernels and their parameters carry over.
    pub fn open(&mut self, target: &Path) -> Result<()> {
        let mut description = self.description.reopened(target)?;
        crate::platform::files::forget_reads();
        description.overrides.keep_only(&["kernels", "params"]);
        self.open_as(target, description)
    }

    /// The same with a description that is ready.
    pub fn open_as(&mut self, target: &Path, description: SceneDescription) -> Result<()> {
        self.fault = None;
        self.replace(target.to_owned(), description)?;
        self.is_opening = true;
        Ok(())
    }

    fn replace(&mut self, target: PathBuf, mut description: SceneDescription) -> Result<()> {
        description.default_to_first_entry()?;
        (self.target, self.description) = (target, description);
        self.take_text()?;
        self.reload();
        Ok(())
    }

    fn take_text(&mut self) -> Result<()> {
        self.source = self
            .description
            .shows_plant()
            .then(|| self.description.grammar_source())
            .transpose()?;
        self.text = self.saved_text().to_owned();
        self.entries = self.source.iter().flat_map(Grammar::entries).collect();
        self.edited_at = None;
        let grammar = self
            .path()
            .into_iter()
            .flat_map(|path| [path.to_owned(), path.with_extension("v")]);
        let paths: Vec<PathBuf> = grammar.chain([self.target.clone()]).collect();
        self.files = Watch::new().ok();
        if let Some(files) = &mut self.files {
            paths.iter().for_each(|path| files.add(path));
        }
        self.watch_named_files();
        Ok(())
    }

    fn watch_named_files(&mut self) {
        if let Some(files) = &mut self.files {
            for (key, path) in self.description.files() {
                // Those are reloaded without the scene.
                if !key.starts_with("kernels.")
                    && !key.ends_with(".shader")
                    && !key.ends_with(".kernel")
                {
                    files.add(&path);
                }
            }
        }
    }

    /// Whether a dropped file is a new version of one of its own, which [`update`](Self::update) takes in.
    pub fn follows(&self, dropped: &Path) -> bool {
        (self.files.as_ref()).is_some_and(|files| files.was_replaced(dropped))
    }

    fn saved_text(&self) -> &str {
        self.source.as_ref().map_or("", Source::text)
    }

    pub fn has_unsaved_edits(&self) -> bool {
        self.text != self.saved_text()
    }

    pub fn text_changed(&mut self) {
        self.edited_at = Some(Instant::now());
    }

    /// The grammar's own file, unless it is built in.
    pub fn path(&self) -> Option<&Path> {
        self.source.as_ref()?.path()
    }

    pub fn save_grammar(&mut self, path: &Path) -> Result<()> {
        write_whole(path, |file| Ok(file.write_all(self.text.as_bytes())?))?;
        if self.path().is_none() {
            // From now on it is that file, with the scene's and the editor's values as they are.
            self.description
                .overrides
                .set("plant.grammar", &path.to_string_lossy())?;
            return self.revert();
        }
        self.source = self
            .source
            .as_ref()
            .map(|source| source.with_text(&self.text));
        // Reading tidies a text, and it must not then count as edited.
        self.text = self.saved_text().to_owned();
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
        self.reload();
        Ok(Some(label))
    }

    /// Changes the description. Most settings take effect in this frame; the rest are loaded on
    /// another thread. A change that is refused is not kept.
    pub fn change(
        &mut self,
        scene: &mut Scene,
        change: impl FnOnce(&mut SceneDescription) -> Result<()>,
    ) -> Result<()> {
        let mut next = self.description.clone();
        change(&mut next)?;
        if next.own_settings().plant.grammar != self.description.own_settings().plant.grammar {
            next.forget_edits();
            next.grammar_source()?;
            return self.replace(self.target.clone(), next);
        }
        self.grammar
            .iter()
            .try_for_each(|grammar| next.settings_with(grammar).map(drop))?;
        let is_done = !self.loader.is_busy() && self.fault.is_none() && scene.retune(&next)?;
        self.description = next;
        self.watch_named_files();
        if !is_done {
            self.reload();
        }
        Ok(())
    }

    fn reload(&mut self) {
        self.loader.request(self.description.clone());
    }

    /// Starts again on a scene that is being opened, or that could not be, as the kernels have changed.
    pub fn follow_kernels(&mut self) {
        if self.is_opening && (self.is_busy() || self.fault.is_some()) {
            self.reload();
        }
    }

    pub fn is_busy(&self) -> bool {
        self.loader.is_busy()
    }

    pub fn cancel(&mut self) {
        self.loader.cancel();
    }

    /// Whether [`update`](Self::update) has an edit, a saved file or a load to see to.
    pub fn needs_update(&mut self) -> bool {
        self.files.as_mut().is_some_and(Watch::has_change)
            || self
                .edited_at
                .is_some_and(|at| at.elapsed() >= TYPING_PAUSE)
            || self.is_busy()
    }

    /// Takes in edits and saved files. On an error the scene stays as it is.
    pub fn update(&mut self, scene: &mut Scene, show: Show) -> Result<Option<Change>> {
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
            self.apply_text()?;
        }
        let build = || {
            self.is_opening
                .then(|| Box::new(scene.successor(show)) as _)
        };
        let grammar = match self.loader.poll(build).transpose()? {
            None => return Ok(None),
            Some(Loaded::Built(next, grammar)) => {
                *scene = *next;
                *grammar
            }
            Some(Loaded::Prepared(prepared)) => {
                let grammar = grammar_of(&prepared);
                scene.adopt(*prepared).map(|()| grammar)?
            }
        };
        ((self.grammar, self.generations), self.fault) = (grammar, None);
        Ok(Some(if std::mem::take(&mut self.is_opening) {
            Change::Opened
        } else {
            Change::Renewed
        }))
    }

    /// Starts to rewrite the text in the editor.
    pub fn apply_text(&mut self) -> Result<()> {
        self.edited_at = None;
        self.description.edit(&self.text)?;
        self.entries = self.description.entries()?;
        self.description.default_to_first_entry()?;
        self.reload();
        Ok(())
    }

    /// Drops the edits, and reads the files again.
    pub fn revert(&mut self) -> Result<()> {
        self.replace(
            self.target.clone(),
            self.description.reopened(&self.target)?,
        )
    }
}
