//! Settings as lists of named fields.
//!
//! A system lists its fields once, each with its key, its range and a line of help. Scene files,
//! `--set`, suggestions for mistyped keys and the manual's table all work from that list.

mod assign;
mod colour;
mod named;
mod word;

use std::borrow::Cow;
use std::ops::RangeInclusive;

pub use assign::{find, loosely, set};
pub use colour::Colour;
pub use named::{Entry, Named, Table};
pub use word::Word;
pub(crate) use word::words;

/// Something with settings.
pub trait Fields {
    fn fields(&mut self) -> Vec<Field<'_>>;
}

pub struct Field<'a> {
    pub key: Cow<'static, str>,
    pub help: &'static str,
    pub value: Value<'a>,
}

/// Where a field's value lives, and what it may be. `None` leaves the choice to the grammar or the
/// engine.
pub enum Value<'a> {
    Number(&'a mut f64, RangeInclusive<f64>),
    /// Any that is finite, and has no default.
    Real(&'a mut f64),
    Optional(&'a mut Option<f64>, RangeInclusive<f64>),
    Count(&'a mut Option<u32>, RangeInclusive<u32>),
    Whole(&'a mut u32, RangeInclusive<u32>),
    /// A least and a most, or one number for both.
    Span(&'a mut [f64; 2], RangeInclusive<f64>),
    Vector(&'a mut [f64; 3], RangeInclusive<f64>),
    /// Evenly spaced values, or one for all.
    Curve(&'a mut Vec<f64>, RangeInclusive<f64>),
    Points(&'a mut Vec<[f64; 3]>, RangeInclusive<f64>),
    Flag(&'a mut bool),
    Word(&'a mut dyn Word),
    Choice(&'a mut String, &'static [&'static str]),
    Tint(&'a mut Option<Colour>),
    Seed(&'a mut u64),
    Angles(&'a mut Option<[f64; 3]>),
    Colour(&'a mut Colour),
    Colours(&'a mut Vec<Colour>),
    /// A file relative to the scene file, or else a built-in name, which the function knows.
    Path(&'a mut String, fn(&str) -> bool),
    /// The same, where there can be none; and several, if the flag says so.
    Paths(&'a mut Vec<String>, (bool, fn(&str) -> bool)),
    Name(&'a mut String),
}

macro_rules! constructors {
    ($($name:ident: $variant:ident($ty:ty $(, $limit:ident: $limit_ty:ty)?);)*) => {
        impl<'a> Field<'a> {
            $(pub fn $name(key: &'static str, value: &'a mut $ty, $($limit: $limit_ty,)? help: &'static str) -> Self {
                let value = Value::$variant(value $(, $limit)?);
                Self { key: key.into(), help, value }
            })*
        }
    };
}

constructors! {
    number: Number(f64, range: RangeInclusive<f64>);
    optional: Optional(Option<f64>, range: RangeInclusive<f64>);
    count: Count(Option<u32>, range: RangeInclusive<u32>);
    whole: Whole(u32, range: RangeInclusive<u32>);
    span: Span([f64; 2], range: RangeInclusive<f64>);
    vector: Vector([f64; 3], range: RangeInclusive<f64>);
    curve: Curve(Vec<f64>, range: RangeInclusive<f64>);
    points: Points(Vec<[f64; 3]>, range: RangeInclusive<f64>);
    flag: Flag(bool);
    word: Word(dyn Word);
    choice: Choice(String, names: &'static [&'static str]);
    tint: Tint(Option<Colour>);
    seed: Seed(u64);
    angles: Angles(Option<[f64; 3]>);
    colour: Colour(Colour);
    colours: Colours(Vec<Colour>);
    path: Path(String, is_builtin: fn(&str) -> bool);
    paths: Paths(Vec<String>, rule: (bool, fn(&str) -> bool));
    name: Name(String);
}
