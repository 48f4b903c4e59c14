//! The grammars, scenes and emitters that are embedded in the library. They are files like any user's.

use std::io::Read;
use std::path::Path;

use include_dir::{Dir, include_dir};

use super::Source;
use crate::platform::files;

/// One folder of built-in files.
pub struct EmbeddedAssets {
    folder: &'static str,
    extension: &'static str,
    files: Dir<'static>,
}

pub static GRAMMARS: EmbeddedAssets = EmbeddedAssets {
    folder: "grammars",
    extension: "lsys",
    files: include_dir!("$CARGO_MANIFEST_DIR/grammars"),
};

pub static SCENES: EmbeddedAssets = EmbeddedAssets {
    folder: "scenes",
    extension: "toml",
    files: include_dir!("$CARGO_MANIFEST_DIR/scenes"),
};

pub static EMITTERS: EmbeddedAssets = EmbeddedAssets {
    folder: "emitters",
    extension: "toml",
    files: include_dir!("$CARGO_MANIFEST_DIR/emitters"),
};

/// Whether there is a file that wins over a built-in of the same name. A program does not, as ours is
/// called what one of its grammars is.
pub fn hides_builtin(path: &Path) -> bool {
    const PROGRAMS: [&[u8; 4]; 2] = [b"\x7fELF", b"\xcf\xfa\xed\xfe"];
    let mut start = [0; 4];
    files::is_file(path) && {
        files::open(path)
            .and_then(|mut file| file.read_exact(&mut start))
            .ok();
        !PROGRAMS.contains(&&start)
    }
}

impl EmbeddedAssets {
    pub fn has(&self, name: &str) -> bool {
        self.names().contains(&name)
    }

    pub fn names(&self) -> Vec<&str> {
        let stems = self
            .files
            .files()
            .filter_map(|file| file.path().file_stem()?.to_str());
        let mut names: Vec<&str> = stems.collect();
        names.sort_unstable();
        names
    }

    pub fn get(&self, name: &str) -> Option<Source> {
        let file = format!("{name}.{}", self.extension);
        let text = self.files.get_file(&file)?.contents_utf8()?;
        Some(Source::new(&format!("{}/{file}", self.folder), text))
    }

    /// The comment on the file's first line.
    pub fn summary(&self, name: &str) -> Option<String> {
        let source = self.get(name)?;
        Some(source.text().lines().next()?.strip_prefix("# ")?.to_owned())
    }
}
