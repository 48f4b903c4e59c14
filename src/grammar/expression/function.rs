//! The functions that an expression can call.
//!
//! Angles are in degrees, like the turtle's. They come from `libm`, not from the system, so that a
//! word is the same on every machine.

use super::Random;

#[derive(Debug)]
pub struct Function {
    pub name: &'static str,
    pub arity: usize,
    pub is_random: bool,
    pub call: fn(&[f64], &mut Random) -> f64,
}

const fn pure(name: &'static str, arity: usize, call: fn(&[f64], &mut Random) -> f64) -> Function {
    Function {
        name,
        arity,
        is_random: false,
        call,
    }
}

const fn random(
    name: &'static str,
    arity: usize,
    call: fn(&[f64], &mut Random) -> f64,
) -> Function {
    Function {
        is_random: true,
        ..pure(name, arity, call)
    }
}

pub static NEGATE: Function = pure("-", 1, |x, _| -x[0]);
pub static NOT: Function = pure("!", 1, |x, _| f64::from(x[0] == 0.0));
pub static TRUTH: Function = pure("truth", 1, |x, _| f64::from(x[0] != 0.0));

pub static FUNCTIONS: &[Function] = &[
    pure("sin", 1, |x, _| libm::sin(x[0].to_radians())),
    pure("cos", 1, |x, _| libm::cos(x[0].to_radians())),
    pure("tan", 1, |x, _| libm::tan(x[0].to_radians())),
    pure("asin", 1, |x, _| libm::asin(x[0]).to_degrees()),
    pure("acos", 1, |x, _| libm::acos(x[0]).to_degrees()),
    pure("atan", 1, |x, _| libm::atan(x[0]).to_degrees()),
    pure("atan2", 2, |x, _| libm::atan2(x[0], x[1]).to_degrees()),
    pure("sqrt", 1, |x, _| x[0].sqrt()),
    pure("exp", 1, |x, _| libm::exp(x[0])),
    pure("log", 1, |x, _| libm::log(x[0])),
    pure("ln", 1, |x, _| libm::log(x[0])),
    pure("log10", 1, |x, _| libm::log10(x[0])),
    pure("pow", 2, |x, _| libm::pow(x[0], x[1])),
    pure("abs", 1, |x, _| x[0].abs()),
    pure("fabs", 1, |x, _| x[0].abs()),
    pure("floor", 1, |x, _| x[0].floor()),
    pure("ceil", 1, |x, _| x[0].ceil()),
    pure("round", 1, |x, _| x[0].round()),
    pure("trunc", 1, |x, _| x[0].trunc()),
    pure("sign", 1, |x, _| {
        f64::from(x[0] > 0.0) - f64::from(x[0] < 0.0)
    }),
    pure("min", 2, |x, _| x[0].min(x[1])),
    pure("max", 2, |x, _| x[0].max(x[1])),
    random("rand", 0, |_, random| random.unit()),
    random("rand", 1, |x, random| x[0] * random.unit()),
    random("rand", 2, |x, random| x[0] + (x[1] - x[0]) * random.unit()),
    random("ran", 1, |x, random| x[0] * random.unit()),
    random("nran", 2, |x, random| x[0] + x[1] * random.normal()),
];
