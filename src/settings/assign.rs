//! Between fields and TOML values.

use std::ops::RangeInclusive;

use toml::Value as Toml;

use super::{Colour, Value};
use crate::source::Grouped;

const MAX_DEGREES: f64 = 36_000.0;

impl Value<'_> {
    /// Stores `given`, or returns `None` if it is not what [`expected`](Self::expected) says.
    pub fn assign(&mut self, given: &Toml) -> Option<()> {
        let colour = |value: &Toml| Colour::parse(value.as_str()?);
        let degrees = |value: &Toml| number(value, &(-MAX_DEGREES..=MAX_DEGREES));
        match self {
            Self::Number(value, range) => **value = number(given, range)?,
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
                    .filter(|list| (1..=255).contains(&list.len()))?;
                **value = list.iter().map(colour).collect::<Option<_>>()?;
            }
            Self::Path(value) | Self::Name(value) => **value = given.as_str()?.to_owned(),
        }
        Some(())
    }

    /// The value, unless it is left open.
    pub fn current(&self) -> Option<Toml> {
        let text = |colour: &Colour| Toml::from(colour.to_string());
        Some(match self {
            Self::Number(value, _) => Toml::from(**value),
            Self::Optional(value, _) => Toml::from((**value)?),
            Self::Count(value, _) => Toml::from((**value)?),
            Self::Seed(value) => {
                i64::try_from(**value).map_or(value.to_string().into(), Toml::from)
            }
            Self::Angles(value) => Toml::from((**value)?.to_vec()),
            Self::Flag(value) => Toml::from(**value),
            Self::Choice(value, _) => Toml::from(value.as_str()),
            Self::Tint(value) => text(value.as_ref()?),
            Self::Colour(value) => text(value),
            Self::Colours(value) if value.is_empty() => return None,
            Self::Colours(value) => Toml::Array(value.iter().map(text).collect()),
            Self::Path(value) | Self::Name(value) if value.is_empty() => return None,
            Self::Path(value) | Self::Name(value) => Toml::from(value.as_str()),
        })
    }

    pub fn expected(&self) -> String {
        match self {
            Self::Number(_, range) | Self::Optional(_, range) => {
                format!("a number from {} to {}", range.start(), range.end())
            }
            Self::Count(_, range) => format!(
                "a whole number from {} to {}",
                range.start(),
                Grouped((*range.end()).into())
            ),
            Self::Flag(_) => "true or false".to_owned(),
            Self::Choice(_, names) => format!("one of {}", names.join(", ")),
            Self::Seed(_) => "a whole number from 0".to_owned(),
            Self::Angles(_) => {
                format!("a number from -{MAX_DEGREES} to {MAX_DEGREES}, or a list of three")
            }
            Self::Colour(_) | Self::Tint(_) => "a colour such as \"#4a7f2c\"".to_owned(),
            Self::Colours(_) => "a list of 1 to 255 colours".to_owned(),
            Self::Name(_) => "a name".to_owned(),
            Self::Path(_) => "a name or a path".to_owned(),
        }
    }
}

fn number(value: &Toml, range: &RangeInclusive<f64>) -> Option<f64> {
    let number = value
        .as_float()
        .or(value.as_integer().map(|whole| whole as f64));
    number.filter(|number| range.contains(number))
}
