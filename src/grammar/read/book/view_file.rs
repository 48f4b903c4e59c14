//! The `.v` file beside a cpfg model: its angle, its width and its tropism.
//!
//! Lines about cpfg's own camera, lights and colour map do not change the model, and are passed over.

use super::super::draft::Draft;
use super::cpfg::{DEFAULT_DEGREES, unsupported};
use super::lines::Lines as LogicalLines;
use super::modules::Names;
use super::setting;
use crate::grammar::Lines;
use crate::grammar::text::Text;
use crate::source::Source;
use crate::{Diagnostic, Result};

/// Keys that would change the model's shape.
const REFUSED: &[(&str, &str)] = &[
    ("function", "function files"),
    ("function set", "function files"),
    ("surface", "surface files"),
    ("contour", "contour files"),
    ("torque", "torque"),
];

/// Sets the model's turtle from its view file, and returns the line width increment.
pub fn apply(source: &Source, model: &mut Draft<'_>) -> Result<Option<f64>> {
    model.turtle.degrees = [DEFAULT_DEGREES; 3];
    let Some(view) = find(source)? else {
        let message =
            format!("there is no `.v` file beside it, so the angle is {DEFAULT_DEGREES} degrees");
        model
            .warnings
            .push(source.whole_error(message).into_warning());
        return Ok(None);
    };
    Ok(read(&view, model)?)
}

/// The file of the model's own name, or `view.v`.
fn find(model: &Source) -> Result<Option<Source>> {
    let candidates = model
        .path()
        .map(|path| [path.with_extension("v"), path.with_file_name("view.v")]);
    let found = candidates.into_iter().flatten().find(|path| path.is_file());
    found.map(|path| Source::read(&path)).transpose()
}

fn read(source: &Source, model: &mut Draft<'_>) -> Result<Option<f64>, Diagnostic> {
    let mut view = Draft::new(source);
    let turtle = &mut model.turtle;
    let (mut direction, mut elasticity, mut width_step) = ([0.0, 1.0, 0.0], 0.0, None);
    let (mut has_tropism_line, mut has_angle) = (false, false);
    let lines = LogicalLines::read(source, &Names::new(false));
    lines.check_closed(source)?;
    for line in lines.texts() {
        if let Some(definition) = line.strip("#define") {
            setting::define(&mut view, definition.trim())?;
            continue;
        }
        let Some((key, value)) = setting::bare(line).split_once(':') else {
            continue;
        };
        let fields = value.fields();
        let number = |index: usize| {
            view.number(
                fields
                    .get(index)
                    .copied()
                    .unwrap_or(value.skip(value.len())),
            )
        };
        let after = |label: &str| {
            fields
                .iter()
                .position(|field| field.to_string().eq_ignore_ascii_case(label))
        };
        let vector = |first: usize| {
            Ok::<_, Diagnostic>([number(first)?, number(first + 1)?, number(first + 2)?])
        };
        let words: Vec<String> = key.fields().iter().map(Text::to_string).collect();
        let key = words.join(" ").to_lowercase();
        has_angle |= matches!(&*key, "angle increment" | "angle factor");
        match &*key {
            "angle increment" => turtle.degrees = [view.number(value)?; 3],
            "angle factor" => match view.number(value)? {
                0.0 => return Err(view.error(value, "the angle factor cannot be 0")),
                factor => turtle.degrees = [360.0 / factor; 3],
            },
            "initial line width" => {
                turtle.width = Some(number(0)?);
                let is_pixels = fields
                    .get(1)
                    .is_some_and(|unit| unit.strip_any_case("p").is_some());
                turtle.lines = if is_pixels {
                    Lines::Relative
                } else {
                    Lines::Natural
                };
            }
            "line width increment" => width_step = Some(number(0)?),
            "tropism direction" => direction = vector(0)?,
            "initial elasticity" => elasticity = number(0)?,
            "tropism" => {
                if std::mem::replace(&mut has_tropism_line, true) || after("A:").is_some() {
                    return Err(unsupported(
                        source,
                        line,
                        "second tropisms and tropism angles",
                    ));
                }
                let label = after("T:").ok_or_else(|| view.error(value, "expected `T: x y z`"))?;
                direction = vector(label + 1)?;
                let optional = |label: &str, default: f64| {
                    after(label).map_or(Ok(default), |at| number(at + 1))
                };
                elasticity = optional("E:", 0.0)? * optional("I:", 1.0)?;
            }
            other => {
                if let Some((_, what)) = REFUSED.iter().find(|(refused, _)| *refused == other) {
                    return Err(unsupported(source, line, what));
                }
            }
        }
    }
    let [x, y, z] = direction;
    turtle.tropism = Some([x, y, z, elasticity]);
    if !has_angle {
        let warning = source.whole_error(
            format!("there is no `angle increment:` or `angle factor:`, so the angle is {DEFAULT_DEGREES} degrees"),
        );
        model.warnings.push(warning.into_warning());
    }
    Ok(width_step)
}
