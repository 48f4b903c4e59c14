//! A kernel's `//@ param` values and `override` constants: the scene keys `params.SLOT.NAME`.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::directive::Phrase;
use super::tokens::is_in_word;
use crate::Diagnostic;
use crate::source::{Source, Span};

/// Values by `SLOT.NAME`.
pub type Values = BTreeMap<String, f64>;

#[derive(Clone, Debug)]
pub struct Parameter {
    /// The slot whose variant declares it. It is empty for the root of a module until a kernel is made of that.
    pub slot: String,
    pub name: String,
    pub kind: Kind,
    /// An override has none if its default depends on another.
    pub default: Option<f64>,
    pub(super) source: Source,
    pub(super) span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A uniform value, which changes with no compiling.
    Param(RangeInclusive<f64>),
    Override {
        scalar: naga::Scalar,
        /// What a pipeline calls it.
        constant: String,
        has_default: bool,
    },
}

impl Parameter {
    /// Reads `NAME = DEFAULT in LOW..HIGH`.
    pub(super) fn read(slot: &str, line: Phrase<'_>) -> Result<Self, Diagnostic> {
        let malformed =
            || line.error("expected `NAME = DEFAULT in LOW..HIGH`, such as `strength = 1 in 0..4`");
        let (name, rest) = line.text.split_once('=').ok_or_else(malformed)?;
        let (default, range) = line.part(rest).split_at_word("in").ok_or_else(malformed)?;
        let (low, high) = range.text.split_once("..").ok_or_else(malformed)?;
        let name = line.part(name);
        if !name.text.starts_with(char::is_alphabetic) || !name.text.chars().all(is_in_word) {
            return Err(name.error("a param's name is a letter, and then letters, digits or `_`"));
        }
        let number = |phrase: Phrase<'_>| {
            let value = phrase
                .text
                .parse::<f64>()
                .ok()
                .filter(|&value| (value as f32).is_finite());
            value.ok_or_else(|| phrase.error("expected a number that an f32 holds"))
        };
        let (value, low, high) = (
            number(default)?,
            number(line.part(low))?,
            number(line.part(high))?,
        );
        if low >= high {
            return Err(range.error("the range must go from a lower number to a higher one"));
        } else if !(low..=high).contains(&value) {
            return Err(default.error(format!("the default must be from {low} to {high}")));
        }
        Ok(Self {
            slot: slot.to_owned(),
            name: name.text.to_owned(),
            kind: Kind::Param(low..=high),
            default: Some(value),
            source: line.source.clone(),
            span: name.span(),
        })
    }

    /// `SLOT.NAME`.
    pub fn key(&self) -> String {
        format!("{}.{}", self.slot, self.name)
    }

    /// The comment at the end of its line.
    pub fn help(&self) -> Option<&str> {
        let rest = self.source.text()[self.span.start..].lines().next()?;
        Some(rest.split_once("//")?.1.trim())
    }

    pub fn is_override(&self) -> bool {
        matches!(self.kind, Kind::Override { .. })
    }

    pub fn is_whole(&self) -> bool {
        matches!(self.kind, Kind::Override { scalar, .. } if scalar.kind != naga::ScalarKind::Float)
    }

    /// All that it can be.
    pub fn range(&self) -> RangeInclusive<f64> {
        /// The largest half float.
        const F16_MAX: f64 = 65_504.0;
        match &self.kind {
            Kind::Param(range) => range.clone(),
            Kind::Override { scalar, .. } => match *scalar {
                naga::Scalar::BOOL => 0.0..=1.0,
                naga::Scalar::U32 => 0.0..=u32::MAX.into(),
                naga::Scalar::I32 => i32::MIN.into()..=i32::MAX.into(),
                naga::Scalar::F16 => -F16_MAX..=F16_MAX,
                _ => f32::MIN.into()..=f32::MAX.into(),
            },
        }
    }

    /// What is given for it, or else its default. Fails if it cannot be that, or has neither.
    pub fn value(&self, given: &Values) -> Result<Option<f64>, Diagnostic> {
        let (key, range) = (self.key(), self.range());
        match (given.get(&key), &self.kind) {
            (Some(value), _)
                if range.contains(value) && (!self.is_whole() || value.fract() == 0.0) =>
            {
                Ok(Some(*value))
            }
            (Some(value), _) => Err(self.error(format!(
                "`params.{key}` must be a {}number from {} to {}, not {value}",
                if self.is_whole() { "whole " } else { "" },
                range.start(),
                range.end(),
            ))),
            (
                None,
                Kind::Override {
                    has_default: false, ..
                },
            ) => Err(self
                .error(format!("the override `{}` has no value", self.name))
                .hint(format!("give it a default here, or set `params.{key}`"))),
            (None, _) => Ok(self.default),
        }
    }

    pub fn error(&self, message: String) -> Diagnostic {
        self.source.error(self.span.clone(), message)
    }
}

/// The overrides' values, as a pipeline takes them.
pub fn constants(
    parameters: &[Parameter],
    given: &Values,
) -> Result<Vec<(String, f64)>, Diagnostic> {
    let mut constants = Vec::new();
    for parameter in parameters {
        if let (Some(value), Kind::Override { constant, .. }) =
            (parameter.value(given)?, &parameter.kind)
        {
            constants.push((constant.clone(), value));
        }
    }
    Ok(constants)
}
