//! The `.v` file beside a cpfg model: its turtle's defaults, and the files of its functions, surfaces and contours.
//!
//! Lines about cpfg's own camera and window do not change the model, and are passed over.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use glam::DVec3;

use super::preprocess::Preprocessed;
use super::{colour_file, curve_files, surface_file};
use crate::grammar::compound::Tropism;
use crate::grammar::expression::Curve;
use crate::grammar::read::bind::bare;
use crate::grammar::read::draft::Draft;
use crate::grammar::text::Text;
use crate::grammar::{Conventions, Dialect, Lines};
use crate::mesh::Mesh;
use crate::platform::files;
use crate::source::Source;
use crate::{Diagnostic, Result};

/// The angle where the view file gives none.
const DEFAULT_DEGREES: f64 = 45.0;
/// The colour that the turtle starts with in a colour map.
const DEFAULT_COLOUR: u8 = 128;

/// Keys that change only the look.
const LOOKS: [&str; 7] = [
    "light",
    "light direction",
    "ambient light",
    "texture",
    "background scene",
    "background color",
    "line",
];

/// What the meanings of modules depend on.
pub struct View {
    pub width_step: Option<f64>,
    pub colour_step: i8,
    pub scale_multiplier: f64,
    surfaces: BTreeMap<String, Surface>,
    colour: u8,
    curves: Vec<Curve>,
}

/// It is read only if the model uses it.
struct Surface {
    path: PathBuf,
    size: f64,
    precision: Option<[f64; 2]>,
    is_of_triangles: bool,
}

/// What follows a key.
struct Value<'a> {
    file: &'a Draft<'a>,
    text: Text<'a>,
    fields: Vec<Text<'a>>,
}

impl<'a> Value<'a> {
    fn field(&self, index: usize) -> Text<'a> {
        self.fields
            .get(index)
            .copied()
            .unwrap_or(self.text.skip(self.text.len()))
    }

    fn number(&self, index: usize) -> Result<f64, Diagnostic> {
        self.file.number(self.field(index))
    }

    fn vector(&self, first: usize) -> Result<DVec3, Diagnostic> {
        Ok(DVec3::new(
            self.number(first)?,
            self.number(first + 1)?,
            self.number(first + 2)?,
        ))
    }

    fn path(&self, index: usize) -> PathBuf {
        self.file.source.beside(&self.field(index).to_string())
    }

    fn source(&self, index: usize) -> Result<Source, Diagnostic> {
        Source::read(&self.path(index))
            .map_err(|cause| self.file.error(self.field(index), cause.to_string()))
    }

    /// `T: x y z A: degrees I: intensity E: elasticity S: increment`
    fn tropism(&self, is_torque: bool) -> Result<Tropism, Diagnostic> {
        let after = |label: &str| {
            Some(
                1 + self
                    .fields
                    .iter()
                    .position(|field| field.to_string().eq_ignore_ascii_case(label))?,
            )
        };
        let optional =
            |label: &str, default: f64| after(label).map_or(Ok(default), |at| self.number(at));
        let direction = self
            .vector(after("T").ok_or_else(|| self.file.error(self.text, "expected `T: x y z`"))?)?;
        Ok(Tropism {
            direction: direction.normalize_or_zero() * optional("I", 1.0)?,
            degrees: optional("A", 0.0)?,
            elasticity: optional("E", 0.0)?,
            increment: optional("S", 0.0)?,
            is_torque,
        })
    }
}

impl View {
    /// Gives the model its turtle and its colours.
    pub fn read(model: &mut Draft<'_>) -> Result<Self> {
        let mut view = Self {
            width_step: None,
            colour_step: 1,
            scale_multiplier: 1.0,
            surfaces: BTreeMap::new(),
            colour: DEFAULT_COLOUR,
            curves: Vec::new(),
        };
        model.turtle.degrees = [DEFAULT_DEGREES; 3];
        let conventions = &mut model.conventions;
        (conventions.omits_first_corner, conventions.draws_past_cut) = (true, true);
        conventions.tropisms.push(Tropism {
            direction: DVec3::Y,
            ..Tropism::default()
        });
        let candidates = model
            .source
            .path()
            .map(|path| [path.with_extension("v"), path.with_file_name("view.v")]);
        match candidates
            .into_iter()
            .flatten()
            .find(|path| files::is_file(path))
        {
            Some(path) => view.read_file(&Source::read(&path)?, model)?,
            None => model.warn(model.source.whole_error(format!(
                "there is no `.v` file beside it, so the angle is {DEFAULT_DEGREES} degrees"
            ))),
        }
        let straight = model
            .conventions
            .tropisms
            .iter()
            .filter(|own| !own.is_torque && own.degrees == 0.0);
        let pull: DVec3 = straight.map(|own| own.direction * own.elasticity).sum();
        model.turtle.tropism = (pull != DVec3::ZERO).then(|| pull.extend(1.0).to_array());
        model.program.curves = std::mem::take(&mut view.curves).into();
        if let Some(path) = colour_file::find(model.source) {
            match colour_file::read(&path) {
                Ok(palette) => {
                    model.set_palette(&palette);
                    model.turtle.colour = view.colour;
                }
                Err(cause) => model.warn(
                    model
                        .source
                        .whole_error(format!("its colours are not used: {cause}")),
                ),
            }
        }
        Ok(view)
    }

    fn read_file(&mut self, source: &Source, model: &mut Draft<'_>) -> Result<()> {
        let Preprocessed { source, lines, .. } = Preprocessed::of(source)?;
        let (file, mut keys) = (Draft::new(&source, Dialect::Cpfg), BTreeSet::new());
        for (key, text) in lines
            .iter()
            .filter_map(|line| bare(Text::new(line)).split_once(':'))
        {
            let key = key
                .fields()
                .iter()
                .map(Text::to_string)
                .collect::<Vec<_>>()
                .join(" ")
                .to_lowercase();
            let mut fields = text.split(|c| c == ',' || c == ':' || c.is_whitespace());
            fields.retain(|field| !field.is_empty());
            self.take(
                &key,
                &Value {
                    file: &file,
                    text,
                    fields,
                },
                model,
            )?;
            keys.insert(key);
        }
        if !keys.contains("angle increment") && !keys.contains("angle factor") {
            model.warn(source.whole_error(format!("there is no `angle increment:` or `angle factor:`, so the angle is {DEFAULT_DEGREES} degrees")));
        }
        let unused: Vec<String> = LOOKS
            .iter()
            .filter(|&&key| keys.contains(key))
            .map(|key| format!("`{key}:`"))
            .collect();
        if !unused.is_empty() {
            model.warn(source.whole_error(format!(
                "the scene has its own look, and does not use {}",
                unused.join(", ")
            )));
        }
        Ok(())
    }

    fn take(
        &mut self,
        key: &str,
        value: &Value<'_>,
        model: &mut Draft<'_>,
    ) -> Result<(), Diagnostic> {
        let (turtle, conventions, error) = (
            &mut model.turtle,
            &mut model.conventions,
            |message: &str| value.file.error(value.text, message),
        );
        match key {
            "angle increment" => turtle.degrees = [value.file.number(value.text)?; 3],
            "angle factor" => match value.file.number(value.text)? {
                0.0 => return Err(error("the angle factor cannot be 0")),
                factor => turtle.degrees = [360.0 / factor; 3],
            },
            "initial line width" => {
                turtle.width = Some(value.number(0)?);
                turtle.lines = if value.field(1).strip_any_case("p").is_some() {
                    Lines::Relative
                } else {
                    Lines::Natural
                };
            }
            "line width increment" => self.width_step = Some(value.number(0)?),
            "initial color" => self.colour = value.number(0)? as u8,
            "color increment" => self.colour_step = value.number(0)? as i64 as i8,
            "scale multiplier" => self.scale_multiplier = value.number(0)?,
            "contour sides" => conventions.sides = Some(value.number(0)? as u32),
            "interpretation past %" => conventions.draws_past_cut = !value.field(0).is("off"),
            "tropism direction" => conventions.tropisms[0].direction = value.vector(0)?,
            "initial elasticity" => conventions.tropisms[0].elasticity = value.number(0)?,
            "elasticity increment" => conventions.tropisms[0].increment = value.number(0)?,
            "tropism" | "torque" if conventions.tropisms.len() == Conventions::MOST_TROPISMS => {
                return Err(error("this is one tropism too many"));
            }
            "tropism" | "torque" => conventions.tropisms.push(value.tropism(key == "torque")?),
            "function" | "function set" => {
                for (name, curve) in curve_files::functions(&value.source(0)?)? {
                    self.curves.push(curve);
                    model
                        .constants
                        .entry(name)
                        .or_insert(self.curves.len() as f64);
                }
            }
            "contour" if turtle.contours.len() > usize::from(u8::MAX) => {
                return Err(error("this is one contour too many"));
            }
            "contour" => {
                let (contour, sides) = curve_files::contour(&value.source(1)?)?;
                conventions.contours.push((value.number(0)?, sides));
                turtle.contours.push(contour.into());
            }
            "surface" | "tsurface" => {
                let precision =
                    (value.fields.len() > 4).then(|| Ok([value.number(3)?, value.number(4)?]));
                let surface = Surface {
                    path: value.path(1),
                    size: value.number(2)?,
                    precision: precision.transpose()?,
                    is_of_triangles: key == "tsurface",
                };
                self.surfaces
                    .entry(value.field(0).to_string())
                    .or_insert(surface);
            }
            _ => {}
        }
        Ok(())
    }

    /// The mesh of `~id`, and where it leaves the turtle.
    pub fn surface(&self, id: &str) -> Result<Option<(Mesh, DVec3)>> {
        let read = |own: &Surface| match own.is_of_triangles {
            true => Ok((surface_file::triangles(&own.path, own.size)?, DVec3::ZERO)),
            false => Ok(surface_file::patches(
                &Source::read(&own.path)?,
                own.size,
                own.precision,
            )?),
        };
        self.surfaces.get(id).map(read).transpose()
    }
}
