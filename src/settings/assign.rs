//! Between fields and TOML values.

use std::ops::RangeInclusive;

use toml::Value as Toml;

use super::{Colour, Field, Fields, Value};
use crate::source::{Grouped, suggestion};
use crate::{Error, Result};

const MAX_DEGREES: f64 = 36_000.0;
const MAX_STOPS: usize = 8;
const MAX_POINTS: usize = 10_000;

impl Value<'_> {
    /// Stores `given`, or returns `None` if it is not what [`expected`](Self::expected) says.
    pub fn assign(&mut self, given: &Toml) -> Option<()> {
        let colour = |value: &Toml| Colour::parse(value.as_str()?);
        let degrees = |value: &Toml| number(value, &(-MAX_DEGREES..=MAX_DEGREES));
        match self {
            Self::Number(value, range) => **value = number(given, range)?,
            Self::Real(value) => **value = number(given, &(f64::MIN..=f64::MAX))?,
            Self::Optional(value, range) => **value = Some(number(given, range)?),
            Self::Count(value, range) => {
                **value = Some(
                    u32::try_from(given.as_integer()?)
                        .ok()
                        .filter(|n| range.contains(n))?,
                );
            }
            // TOML's integers stop at 2^63, so a larger seed is a string.
            Self::Seed(value) => match given {
                Toml::String(digits) => **value = digits.parse().ok()?,
                _ => **value = given.as_integer()?.try_into().ok()?,
            },
            Self::Angles(value) => {
                **value = Some(match given.as_array().map(Vec::as_slice) {
                    Some([a, b, c]) => [degrees(a)?, degrees(b)?, degrees(c)?],
                    _ => [degrees(given)?; 3],
                });
            }
            Self::Whole(value, range) => {
                **value = u32::try_from(given.as_integer()?)
                    .ok()
                    .filter(|n| range.contains(n))?
            }
            Self::Span(value, range) => {
                **value = match numbers(given, range)?[..] {
                    [both] => [both; 2],
                    [least, most] if least <= most => [least, most],
                    _ => return None,
                }
            }
            Self::Vector(value, range) => **value = numbers(given, range)?.try_into().ok()?,
            Self::Curve(value, range) => {
                **value =
                    numbers(given, range).filter(|stops| (1..=MAX_STOPS).contains(&stops.len()))?
            }
            Self::Points(value, range) => {
                let list = given
                    .as_array()
                    .filter(|list| (2..=MAX_POINTS).contains(&list.len()))?;
                **value = list
                    .iter()
                    .map(|point| numbers(point, range)?.try_into().ok())
                    .collect::<Option<_>>()?;
            }
            Self::Word(value) => value.become_named(&given.as_str()?.to_lowercase())?,
            Self::Flag(value) => **value = given.as_bool()?,
            Self::Choice(value, names) => {
                **value =
                    Some(given.as_str()?.to_lowercase()).filter(|name| names.contains(&&**name))?
            }
            Self::Tint(value) => **value = Some(colour(given)?),
            Self::Colour(value) => **value = colour(given)?,
            Self::Colours(value) => {
                let list = given
                    .as_array()
                    .map_or(std::slice::from_ref(given), Vec::as_slice);
                let list = Some(list).filter(|list| (1..=255).contains(&list.len()))?;
                **value = list.iter().map(colour).collect::<Option<_>>()?;
            }
            Self::Path(value, _) | Self::Name(value) => **value = given.as_str()?.to_owned(),
            Self::Paths(value, (is_list, _)) => {
                let names: Vec<&str> = match (given, is_list) {
                    (Toml::Array(list), true) => {
                        list.iter().map(Toml::as_str).collect::<Option<_>>()?
                    }
                    (_, true) => given.as_str()?.split(',').map(str::trim).collect(),
                    (_, false) => vec![given.as_str()?],
                };
                **value = names
                    .into_iter()
                    .filter(|name| !name.is_empty())
                    .map(str::to_owned)
                    .collect();
            }
        }
        Some(())
    }

    /// The names that it holds, if they can be files', each with whether it is a built-in's.
    pub fn paths(&mut self) -> Vec<(&mut String, bool)> {
        let (names, is_builtin) = match self {
            Self::Path(name, is_builtin) => (std::slice::from_mut(*name), *is_builtin),
            Self::Paths(names, (_, is_builtin)) => (&mut names[..], *is_builtin),
            _ => return Vec::new(),
        };
        let given = names.iter_mut().filter(|name| !name.is_empty());
        given
            .map(|name| (is_builtin(name), name))
            .map(|(is_builtin, name)| (name, is_builtin))
            .collect()
    }

    /// The value, unless it is left open.
    pub fn current(&self) -> Option<Toml> {
        let text = |colour: &Colour| Toml::from(colour.to_string());
        Some(match self {
            Self::Number(value, _) => Toml::from(**value),
            Self::Real(_) => return None,
            Self::Optional(value, _) => Toml::from((**value)?),
            Self::Count(value, _) => Toml::from((**value)?),
            Self::Seed(value) => {
                i64::try_from(**value).map_or(value.to_string().into(), Toml::from)
            }
            Self::Angles(value) => Toml::from((**value)?.to_vec()),
            Self::Whole(value, _) => Toml::from(**value),
            Self::Span(value, _) => Toml::from(value.to_vec()),
            Self::Vector(value, _) => Toml::from(value.to_vec()),
            Self::Curve(value, _) => Toml::from(value.to_vec()),
            Self::Points(value, _) => {
                Toml::from(value.iter().map(|point| point.to_vec()).collect::<Vec<_>>())
            }
            Self::Word(value) => Toml::from(value.name()),
            Self::Flag(value) => Toml::from(**value),
            Self::Choice(value, _) => Toml::from(value.as_str()),
            Self::Tint(value) => text(value.as_ref()?),
            Self::Colour(value) => text(value),
            Self::Colours(value) if value.is_empty() => return None,
            Self::Colours(value) => Toml::Array(value.iter().map(text).collect()),
            Self::Path(value, _) | Self::Name(value) if value.is_empty() => return None,
            Self::Path(value, _) | Self::Name(value) => Toml::from(value.as_str()),
            Self::Paths(value, _) if value.is_empty() => return None,
            Self::Paths(value, (false, _)) => Toml::from(value[0].as_str()),
            Self::Paths(value, _) => Toml::from(value.to_vec()),
        })
    }

    pub fn expected(&self) -> String {
        match self {
            Self::Number(_, range) | Self::Optional(_, range) => {
                format!("a number from {} to {}", range.start(), range.end())
            }
            Self::Span(_, range) => format!(
                "a number from {} to {}, or a least and a most",
                range.start(),
                range.end()
            ),
            Self::Vector(_, range) => {
                format!("three numbers from {} to {}", range.start(), range.end())
            }
            Self::Curve(_, range) => format!(
                "1 to {MAX_STOPS} numbers from {} to {}",
                range.start(),
                range.end()
            ),
            Self::Count(_, range) | Self::Whole(_, range) => format!(
                "a whole number from {} to {}",
                range.start(),
                Grouped((*range.end()).into())
            ),
            Self::Points(..) => {
                format!("2 to {} lists of three numbers", Grouped(MAX_POINTS as u64))
            }
            Self::Word(value) => format!("one of {}", value.names().join(", ")),
            Self::Real(_) => "a number, true or false".to_owned(),
            Self::Flag(_) => "true or false".to_owned(),
            Self::Choice(_, names) => format!("one of {}", names.join(", ")),
            Self::Seed(_) => "a whole number from 0".to_owned(),
            Self::Angles(_) => {
                format!("a number from -{MAX_DEGREES} to {MAX_DEGREES}, or a list of three")
            }
            Self::Colour(_) | Self::Tint(_) => "a colour such as \"#4a7f2c\"".to_owned(),
            Self::Colours(_) => "a list of 1 to 255 colours".to_owned(),
            Self::Name(_) => "a name".to_owned(),
            Self::Path(..) | Self::Paths(_, (false, _)) => "a name or a path".to_owned(),
            Self::Paths(..) => "a list of names or paths".to_owned(),
        }
    }
}

/// The field of this key, or a hint at what was meant.
pub fn find<'a>(mut fields: Vec<Field<'a>>, key: &str) -> Result<Field<'a>, Option<String>> {
    if let Some(place) = fields.iter().position(|field| field.key == key) {
        return Ok(fields.swap_remove(place));
    }
    let known = || fields.iter().map(|field| &*field.key);
    let misplaced = || known().find(|other| other.rsplit('.').next() == key.rsplit('.').next());
    let inside = || {
        known().find(|other| {
            other
                .strip_prefix(key)
                .is_some_and(|rest| rest.starts_with('.'))
        })
    };
    Err(suggestion(key, known()).or_else(|| {
        misplaced()
            .or_else(inside)
            .map(|other| format!("did you mean `{other}`?"))
    }))
}

/// Sets a key from a value that is written as in TOML, where text needs no quotes.
pub fn set(settings: &mut impl Fields, key: &str, value: &str) -> Result<()> {
    let unknown = |hint: Option<String>| {
        Error::Invalid(format!(
            "there is no key `{key}`{}",
            hint.map(|hint| format!("; {hint}")).unwrap_or_default()
        ))
    };
    let mut field = find(settings.fields(), key).map_err(unknown)?;
    let assigned = field
        .value
        .assign(&loosely(value))
        .or_else(|| field.value.assign(&value.into()));
    assigned.ok_or_else(|| {
        Error::Invalid(format!(
            "`{key}` must be {}, not {value}",
            field.value.expected()
        ))
    })
}

/// A TOML value, or else a string that needs no quotes.
pub fn loosely(text: &str) -> Toml {
    let table = format!("value = {text}").parse::<toml::Table>().ok();
    let number = || text.trim().parse::<f64>().ok().map(Toml::from);
    (table
        .and_then(|mut table| table.remove("value"))
        .or_else(number))
    .unwrap_or_else(|| text.trim().into())
}

/// A list of numbers, or one alone.
fn numbers(given: &Toml, range: &RangeInclusive<f64>) -> Option<Vec<f64>> {
    let list = given
        .as_array()
        .map_or(std::slice::from_ref(given), Vec::as_slice);
    list.iter().map(|value| number(value, range)).collect()
}

fn number(value: &Toml, range: &RangeInclusive<f64>) -> Option<f64> {
    let number = value
        .as_float()
        .or(value.as_integer().map(|whole| whole as f64));
    number.filter(|number| range.contains(number))
}
