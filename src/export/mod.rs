//! Writing what the kernels computed to files for other programs.

mod csv;

use std::path::Path;

use crate::output::write_whole;
use crate::{Error, Result, Scene};

/// A kind of file that a scene can be exported to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Csv,
}

const FORMATS: [(&str, Format); 1] = [("csv", Format::Csv)];

impl Format {
    /// The format that a file name asks for.
    pub fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default();
        let known = FORMATS
            .iter()
            .find(|(name, _)| extension.eq_ignore_ascii_case(name));
        known.map(|&(_, format)| format).ok_or_else(|| {
            let names = FORMATS.map(|(name, _)| format!(".{name}")).join(", ");
            Error::Invalid(format!(
                "cannot export to {}: the name must end in {names}",
                path.display()
            ))
        })
    }
}

impl Scene {
    /// Writes what the kernels computed, in the format that the file's extension names. The file is
    /// written whole or not at all.
    pub fn export(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let format = Format::of(path.as_ref())?;
        let stance = self.settled_stance()?;
        write_whole(path.as_ref(), |file| match format {
            Format::Csv => csv::write(file, self.plant(), &stance),
        })
    }
}
