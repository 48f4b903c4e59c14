//! Files in memory: those that were dropped or picked, those that a link has brought, and those that were written.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::io::{self, Cursor, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use super::host;

/// A larger file that is written is only downloaded.
const MOST_KEPT_BYTES: usize = 16 << 20;

/// Tells one version of a file from the next.
pub type Stamp = u64;

#[derive(Clone)]
struct File {
    bytes: Rc<[u8]>,
    stamp: Stamp,
    may_run: bool,
    was_read: bool,
}

thread_local! {
    static FILES: RefCell<BTreeMap<PathBuf, File>> = const { RefCell::new(BTreeMap::new()) };
    static LAST_STAMP: Cell<Stamp> = const { Cell::new(0) };
}

/// Adds or replaces a file. `may_run` is whether it may be compiled as WGSL.
pub fn store(path: &Path, bytes: Vec<u8>, may_run: bool) {
    LAST_STAMP.set(LAST_STAMP.get() + 1);
    let unchanged = with_file(path, |file| (*file.bytes == *bytes).then_some(file.stamp));
    let file = File {
        bytes: bytes.into(),
        stamp: unchanged.ok().flatten().unwrap_or(LAST_STAMP.get()),
        may_run,
        was_read: reads().contains(&relative(path)),
    };
    FILES.with_borrow_mut(|files| files.insert(relative(path), file));
}

/// Where a dropped file belongs. One that comes without its folder replaces the only one that has its name.
pub fn place_for(dropped: &Path) -> PathBuf {
    let namesakes = paths_where(|path, _| path.ends_with(dropped));
    <[PathBuf; 1]>::try_from(namesakes).map_or(relative(dropped), |[only]| only)
}

/// The one spelling of a path: from the only folder that there is at first, with no `.` or `..`.
fn relative(path: &Path) -> PathBuf {
    path.components().fold(PathBuf::new(), |mut whole, part| {
        match part {
            Component::Normal(name) => whole.push(name),
            Component::ParentDir => drop(whole.pop()),
            _ => {}
        }
        whole
    })
}

fn with_file<T>(path: &Path, work: impl FnOnce(&mut File) -> T) -> io::Result<T> {
    let found = FILES.with_borrow_mut(|files| files.get_mut(&relative(path)).map(work));
    found.ok_or_else(|| {
        let cause = "the page has no such file; drop it with the others, or their whole folder";
        io::Error::new(io::ErrorKind::NotFound, cause)
    })
}

pub fn open(path: &Path) -> io::Result<impl Read> {
    with_file(path, |file| {
        file.was_read = true;
        Cursor::new(file.bytes.clone())
    })
}

/// Fails with the reason if there is nothing at `path`.
pub fn find(path: &Path) -> io::Result<()> {
    with_file(path, |_| {})
}

pub fn is_file(path: &Path) -> bool {
    find(path).is_ok()
}

pub use is_file as exists;

pub fn is_device(_: &Path) -> bool {
    false
}

pub fn stamp(path: &Path) -> Option<Stamp> {
    with_file(path, |file| file.stamp).ok()
}

/// The files in a folder.
pub fn list(folder: &Path) -> Vec<PathBuf> {
    paths_where(|path, _| path.parent() == Some(&relative(folder)))
}

pub fn absolute(path: &Path) -> PathBuf {
    Path::new("/").join(relative(path))
}

/// One spelling for each file that exists.
pub fn identity(path: &Path) -> Option<PathBuf> {
    is_file(path).then(|| relative(path))
}

/// Whether it may be compiled as WGSL: not if it came with a link, unless the user has seen it and agreed.
pub fn may_run(path: &Path) -> bool {
    with_file(path, |file| file.may_run).unwrap_or(true)
}

/// The files that have been read since [`forget_reads`], for a link to hold.
pub fn reads() -> Vec<PathBuf> {
    paths_where(|_, file| file.was_read)
}

pub fn forget_reads() {
    FILES.with_borrow_mut(|files| files.values_mut().for_each(|file| file.was_read = false));
}

fn paths_where(test: impl Fn(&Path, &File) -> bool) -> Vec<PathBuf> {
    FILES.with_borrow(|files| {
        let found = files.iter().filter(|(path, file)| test(path, file));
        found.map(|(path, _)| path.clone()).collect()
    })
}

/// Lets `fill` write a file, and downloads it once it is complete.
pub fn replace<E: From<io::Error>>(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), E>,
) -> Result<(), E> {
    let mut download = Download::default();
    fill(&mut download)?;
    let (name, bytes) = (path.file_name().unwrap_or_default(), download.0);
    host::download(&name.to_string_lossy(), &bytes);
    if bytes.len() <= MOST_KEPT_BYTES {
        store(path, bytes, may_run(path));
    }
    Ok(())
}

/// A file that may outgrow the page's memory, and may take long to write.
#[derive(Default)]
struct Download(Vec<u8>);

impl Write for Download {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const BYTES_BETWEEN_TURNS: usize = 1 << 18;
        if self.0.len() % BYTES_BETWEEN_TURNS + bytes.len() >= BYTES_BETWEEN_TURNS {
            super::tasks::let_others_run();
        }
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
