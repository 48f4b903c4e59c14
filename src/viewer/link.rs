//! What follows the `#` of a link to the viewer: `open=oak&time=2.5&paused`, and any files that the scene needs.
//!
//! A browser sends that part to no server. `docs/browser.md` has the format.

use std::collections::BTreeMap;

use base64::Engine;
use base64::prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD};
use miniz_oxide::inflate::TINFLStatus;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::{Deserialize, Serialize};

use crate::source::{Grouped, MAX_FILE_BYTES, suggestion};
use crate::{Error, Quality, Result, Show};

const VERSION: u32 = 1;
/// Firefox takes no address longer than 1 MiB, and Chromium none longer than two.
const MOST_CHARS: usize = 1_000_000;
const MOST_FILES: usize = 256;
const BEST_COMPRESSION: u8 = 9;
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');

const NAMES: [&str; 7] = ["open", "set", "time", "paused", "quality", "show", "files"];
const QUALITIES: [(&str, Quality); 2] = [("fast", Quality::Fast), ("full", Quality::Full)];
const VIEWS: [(&str, Show); 5] = [
    ("wireframe", Show::Wireframe),
    ("depth", Show::Depth),
    ("normals", Show::Normals),
    ("detail", Show::Detail),
    ("overdraw", Show::Overdraw),
];

#[derive(Debug, Default, PartialEq)]
pub struct Link {
    /// A built-in name, or that of one of the files. Empty is the default scene.
    pub target: String,
    /// Scene keys, and their values.
    pub keys: Vec<(String, String)>,
    pub seconds: f64,
    pub is_paused: bool,
    pub quality: Option<Quality>,
    pub show: Show,
    /// By their paths. None of these may be compiled.
    pub files: BTreeMap<String, Vec<u8>>,
    /// WGSL files, which may once the user has agreed.
    pub kernels: BTreeMap<String, String>,
}

/// The files, as JSON.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Archive {
    version: u32,
    texts: BTreeMap<String, String>,
    /// In Base64.
    binaries: BTreeMap<String, String>,
    kernels: BTreeMap<String, String>,
}

fn invalid(cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("the link cannot be opened: {cause}"))
}

fn named<T: Copy>(name: &str, value: &str, all: &[(&str, T)]) -> Result<T> {
    let found = all.iter().find(|(known, _)| *known == value);
    found.map(|&(_, own)| own).ok_or_else(|| {
        let names: Vec<&str> = all.iter().map(|&(known, _)| known).collect();
        invalid(format!(
            "`{name}` must be one of {}, not `{value}`",
            names.join(", ")
        ))
    })
}

fn name_of<T: PartialEq>(own: T, all: &[(&'static str, T)]) -> Option<&'static str> {
    all.iter().find(|known| known.1 == own).map(|known| known.0)
}

impl Link {
    #[cfg_attr(not(any(test, target_family = "wasm")), expect(dead_code))]
    pub fn parse(fragment: &str) -> Result<Self> {
        let mut link = Self::default();
        for part in fragment.split('&').filter(|part| !part.is_empty()) {
            let (name, value) = part.split_once('=').unwrap_or((part, ""));
            let value = &*percent_decode_str(value).decode_utf8_lossy();
            match name {
                "open" => link.target = value.to_owned(),
                "set" => {
                    let pair = value.split_once('=');
                    let (key, value) = pair.ok_or_else(|| invalid("`set` needs KEY=VALUE"))?;
                    link.keys.push((key.to_owned(), value.to_owned()));
                }
                "time" => {
                    let seconds = value.parse().ok();
                    link.seconds = (seconds
                        .filter(|seconds| (0.0..f64::INFINITY).contains(seconds)))
                    .ok_or_else(|| invalid("`time` must be a number of seconds, from 0"))?;
                }
                "paused" => link.is_paused = true,
                "quality" => link.quality = Some(named(name, value, &QUALITIES)?),
                "show" => link.show = named(name, value, &VIEWS)?,
                "files" => link.unpack(value)?,
                _ => {
                    let hint = suggestion(name, NAMES)
                        .unwrap_or(format!("a link has {}", NAMES.join(", ")));
                    return Err(invalid(format!("there is no `{name}`; {hint}")));
                }
            }
        }
        Ok(link)
    }

    fn unpack(&mut self, packed: &str) -> Result<()> {
        let damaged = || invalid("its files are damaged; it may have been cut short");
        let deflated = BASE64_URL_SAFE_NO_PAD
            .decode(packed)
            .map_err(|_| damaged())?;
        let json =
            miniz_oxide::inflate::decompress_to_vec_with_limit(&deflated, MAX_FILE_BYTES as usize)
                .map_err(|error| match error.status {
                    TINFLStatus::HasMoreOutput => invalid(too_large()),
                    _ => damaged(),
                })?;
        let archive: Archive = serde_json::from_slice(&json).map_err(|_| damaged())?;
        if archive.version != VERSION {
            let version = archive.version;
            return Err(invalid(format!(
                "it is of version {version}, and this release reads version {VERSION}"
            )));
        }
        let texts = archive.texts.into_iter();
        self.files = texts.map(|(name, text)| (name, text.into())).collect();
        for (name, text) in archive.binaries {
            self.files
                .insert(name, BASE64_STANDARD.decode(text).map_err(|_| damaged())?);
        }
        self.kernels = archive.kernels;
        match self.has_too_many_files() {
            true => Err(invalid(too_large())),
            false => Ok(()),
        }
    }

    fn has_too_many_files(&self) -> bool {
        self.files.len() + self.kernels.len() > MOST_FILES
    }

    /// Fails if that could not be opened again.
    pub fn fragment(&self) -> Result<String> {
        let escaped = |text: &str| utf8_percent_encode(text, ESCAPED).to_string();
        let mut parts = vec![format!("open={}", escaped(&self.target))];
        let keys = self.keys.iter();
        parts.extend(keys.map(|(key, value)| format!("set={}={}", escaped(key), escaped(value))));
        parts.extend((self.seconds > 0.0).then(|| format!("time={}", self.seconds)));
        parts.extend(self.is_paused.then(|| "paused".to_owned()));
        let quality = self.quality.and_then(|own| name_of(own, &QUALITIES));
        parts.extend(quality.map(|name| format!("quality={name}")));
        parts.extend(name_of(self.show, &VIEWS).map(|name| format!("show={name}")));
        let refused = |cause: String| {
            Error::Invalid(format!(
                "the scene does not fit in a link: {cause}; save it, and send its files"
            ))
        };
        if !(self.files.is_empty() && self.kernels.is_empty()) {
            let json = serde_json::json!(self.archive()).to_string();
            if json.len() as u64 > MAX_FILE_BYTES || self.has_too_many_files() {
                return Err(refused(too_large()));
            }
            let deflated = miniz_oxide::deflate::compress_to_vec(json.as_bytes(), BEST_COMPRESSION);
            parts.push(format!("files={}", BASE64_URL_SAFE_NO_PAD.encode(deflated)));
        }
        Some(parts.join("&"))
            .filter(|fragment| fragment.len() <= MOST_CHARS)
            .ok_or_else(|| {
                refused(format!(
                    "browsers take {} characters",
                    Grouped(MOST_CHARS as u64)
                ))
            })
    }

    fn archive(&self) -> Archive {
        let mut archive = Archive {
            version: VERSION,
            kernels: self.kernels.clone(),
            ..Archive::default()
        };
        for (name, bytes) in &self.files {
            match str::from_utf8(bytes) {
                Ok(text) => archive.texts.insert(name.clone(), text.to_owned()),
                Err(_) => archive
                    .binaries
                    .insert(name.clone(), BASE64_STANDARD.encode(bytes)),
            };
        }
        archive
    }
}

fn too_large() -> String {
    format!(
        "the limit is {MOST_FILES} files and {} MiB",
        MAX_FILE_BYTES >> 20
    )
}
