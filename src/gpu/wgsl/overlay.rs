//! Finding the files in an overlay folder that take the place of nothing.

use std::path::{Path, PathBuf};

use super::Library;
use super::directive::directives;
use super::library::FOLDERS;
use crate::Diagnostic;
use crate::platform::files::{identity, list};
use crate::source::{Source, suggestion};

/// Built-in names are no deeper than this, which also ends a circle of links.
const MOST_DEPTH: usize = 4;

impl Library {
    /// A warning for each WGSL file in the overlay that replaces no built-in and that no other imports.
    pub fn unused_files(&self) -> Vec<Diagnostic> {
        let Some(root) = &self.overlay else {
            return Vec::new();
        };
        let warning = |path: &Path, message: &str| {
            Source::new(&path.display().to_string(), "")
                .whole_error(message)
                .into_warning()
        };
        let mut files = wgsl_files(root, 1);
        (FOLDERS.iter())
            .for_each(|(name, _)| files.extend(wgsl_files(&root.join(name), MOST_DEPTH)));
        if files.is_empty() {
            let message =
                "`--wgsl` does nothing: there are no WGSL files in its `kernels` or `shaders`";
            return vec![warning(root, message)];
        }
        let built_in: Vec<String> = (Self::names().into_iter())
            .flat_map(|name| {
                FOLDERS
                    .iter()
                    .map(move |folder| (folder, format!("{name}.wgsl")))
            })
            .filter(|((_, embedded), file)| embedded.contains(file))
            .map(|((folder, _), file)| format!("{folder}/{file}"))
            .collect();
        let mut used: Vec<PathBuf> = built_in.iter().map(|name| root.join(name)).collect();
        used.extend(files.iter().flat_map(|file| imports_of(root, file)));
        let used: Vec<PathBuf> = used.iter().filter_map(|path| identity(path)).collect();
        let is_unused = |file: &&PathBuf| identity(file).is_none_or(|file| !used.contains(&file));
        let describe = |file: &PathBuf| {
            let name = file
                .strip_prefix(root)
                .unwrap_or(file)
                .to_string_lossy()
                .replace('\\', "/");
            let misplaced =
                (built_in.iter()).find(|known| Path::new(known).file_name() == file.file_name());
            let near = (misplaced.map(|known| format!("did you mean `{known}`?")))
                .or_else(|| suggestion(&name, &built_in));
            warning(file, "this file is not used: no built-in file has its name")
                .hints(near)
                .hint("`linden kernel show` lists the names; `--kernel SLOT=FILE` takes a variant of any name")
        };
        files.iter().filter(is_unused).map(describe).collect()
    }
}

/// In order. Hidden files, such as an editor's, are left out.
fn wgsl_files(folder: &Path, depth: usize) -> Vec<PathBuf> {
    let mut paths = list(folder);
    paths.retain(|path| {
        !(path.file_name()).is_some_and(|name| name.to_string_lossy().starts_with('.'))
    });
    paths.sort();
    let is_wgsl = |path: &Path| {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        // `.wgsl.txt` is what Notepad makes, and `.wsgl` a common slip.
        [".wgsl", ".wgsl.txt", ".wsgl"]
            .iter()
            .any(|end| name.ends_with(end))
    };
    let within = |path: PathBuf| match path.is_dir() {
        true if depth > 1 => wgsl_files(&path, depth - 1),
        false if is_wgsl(&path) => vec![path],
        _ => Vec::new(),
    };
    paths.into_iter().flat_map(within).collect()
}

/// Every path that one of a file's imports could mean.
fn imports_of(root: &Path, file: &Path) -> Vec<PathBuf> {
    let Ok(source) = Source::read(file) else {
        return Vec::new();
    };
    let lines = directives(&source).unwrap_or_default();
    let targets = lines.iter().filter(|(verb, _)| *verb == "import");
    let meanings = |name: &str| {
        let by_name =
            (FOLDERS.iter()).map(|(folder, _)| root.join(folder).join(format!("{name}.wgsl")));
        by_name
            .chain([file.with_file_name(name)])
            .collect::<Vec<_>>()
    };
    targets
        .flat_map(|(_, target)| meanings(target.text.trim_matches('"')))
        .collect()
}
