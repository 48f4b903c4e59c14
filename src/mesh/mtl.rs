//! The diffuse colours in an OBJ file's material libraries.
//!
//! A prop is still of use without its colours, so every fault here is a warning.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use glam::{Mat3, Vec3};

use super::line::{keyword_and_rest, without_comment};
use crate::Diagnostic;
use crate::source::Source;

/// More warnings than this would bury the first.
const MAX_WARNINGS: usize = 5;

/// From CIE XYZ to the linear primaries of sRGB.
const RGB_FROM_XYZ: Mat3 = Mat3::from_cols_array(&[
    3.2406, -0.9689, 0.0557, -1.5372, 1.8758, -0.2040, -0.4986, 0.0415, 1.0570,
]);

pub struct Library<'a> {
    obj: &'a Source,
    /// Each material's `Kd` in sRGB, if it has one.
    colours: BTreeMap<String, Option<Vec3>>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Library<'a> {
    /// `statements` are what follows each `mtllib` in `obj`.
    pub fn read(obj: &'a Source, statements: &[&str]) -> Self {
        let mut library = Self {
            obj,
            colours: BTreeMap::new(),
            warnings: Vec::new(),
        };
        let folder = obj.path().and_then(Path::parent).unwrap_or(Path::new(""));
        let find = |name: &str| {
            let name = name.trim_matches('"');
            let with_slashes = name.replace('\\', "/");
            let bare = with_slashes.rsplit('/').next().unwrap_or(name);
            let paths = [name, &with_slashes, bare].map(|name| folder.join(name));
            paths.into_iter().find(|path| path.is_file())
        };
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

    /// The colour of the faces after `usemtl name`. The name is a part of the OBJ file's text.
    pub fn colour(&mut self, name: &str) -> Option<Vec3> {
        if name.is_empty() || self.colours.is_empty() {
            return None;
        }
        let known = [name, without_comment(name)].map(|name| self.colours.get(name).copied());
        known[0].or(known[1]).unwrap_or_else(|| {
            self.colours.insert(name.to_owned(), None);
            self.warn(self.obj, name, "no material has this name");
            None
        })
    }

    fn add(&mut self, source: &Source) {
        let is_linear = has_linear_colours(source.text());
        let mut name = "";
        for (keyword, rest) in source.text().lines().map(keyword_and_rest) {
            let colour = if keyword.eq_ignore_ascii_case("newmtl") {
                name = rest;
                None
            } else if keyword.eq_ignore_ascii_case("kd") {
                let colour = diffuse(without_comment(rest), is_linear);
                if colour.is_none() {
                    let message = "`Kd` takes one number or three, so this colour is not used";
                    self.warn(source, keyword, message);
                }
                colour
            } else {
                continue;
            };
            self.colours.insert(name.to_owned(), colour);
            // A `#` may be a part of the name, as in `Material #2`, or may start a comment.
            if let Some((bare, _)) = name.split_once(" # ") {
                self.colours.insert(bare.trim_end().to_owned(), colour);
            }
        }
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

fn srgb_from_linear(value: f32) -> f32 {
    match value {
        ..=0.003_130_8 => 12.92 * value,
        _ => 1.055 * value.powf(1.0 / 2.4) - 0.055,
    }
}
