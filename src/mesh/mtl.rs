//! The diffuse colours and pictures in an OBJ file's material libraries.
//!
//! A prop is still of use without its colours, so every fault here is a warning.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use glam::{Mat3, Vec3};

use super::line::{keyword_and_rest, without_comment};
use super::soup::{MOST_PICTURES, Paint, srgb_from_linear};
use crate::Diagnostic;
use crate::picture::Picture;
use crate::platform::files;
use crate::source::Source;

/// More warnings than this would bury the first.
const MAX_WARNINGS: usize = 5;

/// From CIE XYZ to the linear primaries of sRGB.
const RGB_FROM_XYZ: Mat3 = Mat3::from_cols_array(&[
    3.2406, -0.9689, 0.0557, -1.5372, 1.8758, -0.2040, -0.4986, 0.0415, 1.0570,
]);

pub struct Library<'a> {
    obj: &'a Source,
    colours: BTreeMap<String, Paint>,
    pictures: BTreeMap<PathBuf, Arc<Picture>>,
    pub warnings: Vec<Diagnostic>,
}

/// A file that `source` names, perhaps as it was on another machine.
fn find(source: &Source, name: &str) -> Option<PathBuf> {
    let name = name.trim_matches('"');
    let with_slashes = name.replace('\\', "/");
    let bare = with_slashes.rsplit('/').next().unwrap_or(name);
    [name, &with_slashes, bare]
        .map(|name| source.beside(name))
        .into_iter()
        .find(|path| files::is_file(path))
}

impl<'a> Library<'a> {
    /// `statements` are what follows each `mtllib` in `obj`.
    pub fn read(obj: &'a Source, statements: &[&str]) -> Self {
        let mut library = Self {
            obj,
            colours: BTreeMap::new(),
            pictures: BTreeMap::new(),
            warnings: Vec::new(),
        };
        let find = |name: &str| find(obj, name);
        let mut seen = BTreeSet::new();
        for &statement in statements {
            // The format separates files with spaces, but many programs write one name that has some.
            let code = without_comment(statement);
            let names = match [statement, code].iter().find(|name| find(name).is_some()) {
                Some(&whole) => vec![whole],
                None => code.split_whitespace().collect(),
            };
            for name in names.into_iter().filter(|&name| seen.insert(name)) {
                let cause = match find(name).map(|path| Source::read(&path)) {
                    Some(Ok(source)) => {
                        library.add(&source);
                        continue;
                    }
                    Some(Err(error)) => error.to_string(),
                    None => format!("there is no file `{name}`"),
                };
                library.warn(obj, name, &format!("{cause}, so its colours are missing"));
            }
        }
        library
    }

    /// That of the faces after `usemtl name`. The name is a part of the OBJ file's text.
    pub fn paint(&mut self, name: &str) -> Paint {
        if name.is_empty() || self.colours.is_empty() {
            return Paint::default();
        }
        let known = [name, without_comment(name)]
            .into_iter()
            .find_map(|name| self.colours.get(name).cloned());
        known.unwrap_or_else(|| {
            self.colours.insert(name.to_owned(), Paint::default());
            self.warn(self.obj, name, "no material has this name");
            Paint::default()
        })
    }

    fn add(&mut self, source: &Source) {
        let is_linear = has_linear_colours(source.text());
        let (mut name, mut paint) = ("", Paint::default());
        for (keyword, rest) in source.text().lines().map(keyword_and_rest) {
            if keyword.eq_ignore_ascii_case("newmtl") {
                (name, paint) = (rest, Paint::default());
            } else if keyword.eq_ignore_ascii_case("kd") {
                paint.colour = diffuse(without_comment(rest), is_linear);
                if paint.colour.is_none() {
                    self.warn(
                        source,
                        keyword,
                        "`Kd` takes one number or three, so this colour is not used",
                    );
                }
            } else if keyword.eq_ignore_ascii_case("map_kd") {
                let picture = self.picture(source, rest);
                paint.picture = picture
                    .inspect_err(|cause| {
                        self.warn(
                            source,
                            keyword,
                            &format!("this picture is not used: {cause}"),
                        )
                    })
                    .ok();
            } else {
                continue;
            }
            // Programs write any `Kd` beside a picture, and mean the picture alone.
            let own = Paint {
                colour: paint.colour.filter(|_| paint.picture.is_none()),
                ..paint.clone()
            };
            // A `#` may be a part of the name, as in `Material #2`, or may start a comment.
            if let Some((bare, _)) = name.split_once(" # ") {
                self.colours.insert(bare.trim_end().to_owned(), own.clone());
            }
            self.colours.insert(name.to_owned(), own);
        }
    }

    /// The file's name can have spaces in it, and options before it.
    fn picture(&mut self, source: &Source, statement: &str) -> Result<Arc<Picture>, String> {
        const MOST_OPTIONS: usize = 32;
        let mut names = std::iter::successors(Some(statement), |rest| {
            Some(rest.split_once(' ')?.1.trim_start())
        })
        .take(MOST_OPTIONS);
        let path = names
            .find_map(|name| find(source, name))
            .ok_or_else(|| format!("there is no file `{statement}`"))?;
        if !self.pictures.contains_key(&path) {
            if self.pictures.len() == MOST_PICTURES {
                return Err(format!("only the first {MOST_PICTURES} are read"));
            }
            self.pictures.insert(
                path.clone(),
                Picture::read(&path)
                    .map_err(|cause| cause.to_string())?
                    .into(),
            );
        }
        Ok(self.pictures[&path].clone())
    }

    fn warn(&mut self, source: &Source, word: &str, message: &str) {
        if self.warnings.len() < MAX_WARNINGS {
            let warning = source.error(source.span_of(word), message);
            self.warnings.push(warning.into_warning());
        }
    }
}

/// MTL names no colour space. Most files hold sRGB, but Linden and Blender write linear values.
/// They say who they are in an opening comment, except for Linden 0.1, whose finish is its mark.
fn has_linear_colours(text: &str) -> bool {
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
    let mut opening = lines().map_while(|line| line.strip_prefix('#'));
    let has = |wanted: [&str; 2]| {
        lines().any(|line| {
            let (keyword, rest) = keyword_and_rest(line);
            keyword == wanted[0] && rest.split_whitespace().eq(wanted[1].split(' '))
        })
    };
    opening.any(|comment| matches!(keyword_and_rest(comment).0, "Linden" | "Blender"))
        || has(["Ks", "0.03 0.03 0.03"]) && has(["Ns", "24"])
}

/// `r g b`, one number for a grey, or either after `xyz`. The result is in sRGB.
fn diffuse(values: &str, is_linear: bool) -> Option<Vec3> {
    let xyz = values.strip_prefix("xyz");
    let number = |word: &str| {
        let value = word.trim_end_matches(',').replace(',', ".").parse().ok();
        value.filter(|value: &f32| value.is_finite())
    };
    let words = xyz.unwrap_or(values).split_whitespace().take(3);
    let colour = match words.map(number).collect::<Option<Vec<f32>>>()?[..] {
        [grey] => Vec3::splat(grey),
        [red, green, blue] => Vec3::new(red, green, blue),
        _ => return None,
    };
    Some(match xyz {
        Some(_) => (RGB_FROM_XYZ * colour).map(srgb_from_linear),
        None if is_linear => colour.map(srgb_from_linear),
        None => colour,
    })
}
