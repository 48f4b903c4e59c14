//! Arithmetic in arguments, conditions and weights: compiled once to a postfix program.

mod compile;
mod function;

pub use compile::{Scope, is_name_char};
use function::Function;

use super::Random;

/// Why an expression has no value.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error("division by zero")]
    DivisionByZero,
    #[error("the result is not a number (NaN)")]
    NotANumber,
    #[error("the result is infinite")]
    Infinite,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
}

impl Operator {
    #[inline(always)]
    fn apply(self, a: f64, b: f64) -> Result<f64, Fault> {
        finite(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide | Self::Remainder if b == 0.0 => return Err(Fault::DivisionByZero),
            Self::Divide => a / b,
            Self::Remainder => a % b,
            Self::Power => libm::pow(a, b),
            Self::Less => f64::from(a < b),
            Self::LessOrEqual => f64::from(a <= b),
            Self::Greater => f64::from(a > b),
            Self::GreaterOrEqual => f64::from(a >= b),
            Self::Equal => f64::from(a == b),
            Self::NotEqual => f64::from(a != b),
        })
    }
}

#[inline(always)]
fn finite(value: f64) -> Result<f64, Fault> {
    match value {
        _ if value.is_finite() => Ok(value),
        _ if value.is_nan() => Err(Fault::NotANumber),
        _ => Err(Fault::Infinite),
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Constant(f64),
    Parameter(usize),
    Binary(Operator),
    Call(&'static Function),
    /// The left half of `&&` and `||`: if the top value's truth is `decisive`, keeps it and skips
    /// `length` instructions; if not, drops it.
    ShortCircuit {
        decisive: bool,
        length: usize,
    },
}

/// A compiled expression. The first three forms cover most real arguments and need no stack.
#[derive(Clone, Debug)]
pub enum Expression {
    Constant(f64),
    Parameter(usize),
    ParameterAndConstant(usize, Operator, f64),
    Program(Box<[Instruction]>),
}

impl Expression {
    pub fn constant(&self) -> Option<f64> {
        match *self {
            Self::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// Whether it draws a random number.
    pub fn is_random(&self) -> bool {
        let draws = |step: &Instruction| matches!(step, Instruction::Call(call) if call.is_random);
        matches!(self, Self::Program(program) if program.iter().any(draws))
    }
}

/// Evaluates expressions.
pub struct Machine {
    pub random: Random,
    stack: Vec<f64>,
}

impl Machine {
    pub fn new(random: Random) -> Self {
        Self {
            random,
            stack: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn evaluate(&mut self, expression: &Expression, parameters: &[f64]) -> Result<f64, Fault> {
        match *expression {
            Expression::Constant(value) => Ok(value),
            Expression::Parameter(index) => Ok(parameters[index]),
            Expression::ParameterAndConstant(index, operator, value) => {
                operator.apply(parameters[index], value)
            }
            Expression::Program(ref program) => self.run(program, parameters),
        }
    }

    fn run(&mut self, program: &[Instruction], parameters: &[f64]) -> Result<f64, Fault> {
        let stack = &mut self.stack;
        stack.clear();
        let mut next = 0;
        while let Some(&instruction) = program.get(next) {
            next += 1;
            match instruction {
                Instruction::Constant(value) => stack.push(value),
                Instruction::Parameter(index) => stack.push(parameters[index]),
                Instruction::Binary(operator) => {
                    let first = stack.len() - 2;
                    stack[first] = operator.apply(stack[first], stack[first + 1])?;
                    stack.truncate(first + 1);
                }
                Instruction::Call(function) => {
                    let first = stack.len() - function.arity;
                    let value = finite((function.call)(&stack[first..], &mut self.random))?;
                    stack.truncate(first);
                    stack.push(value);
                }
                Instruction::ShortCircuit { decisive, length } => {
                    if (stack[stack.len() - 1] != 0.0) == decisive {
                        next += length;
                    } else {
                        stack.pop();
                    }
                }
            }
        }
        Ok(stack[0])
    }
}
