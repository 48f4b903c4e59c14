//! The arithmetic in `//@` lines: whole numbers, sizes by name, `+ - * /`, `log2`, `min` and `max`.
//!
//! Division and `log2` round up, which is what counting workgroups and rounds needs, and
//! subtraction stops at zero.

use super::directive::Phrase;
use crate::source::{Grouped, Source, Span};
use crate::{Diagnostic, Error};

/// Bounds the parser's recursion.
const MAX_CHARS: usize = 200;

/// A count that is worked out each time a kernel runs.
pub struct Extent {
    term: Term,
    source: Source,
    span: Span,
}

enum Term {
    Number(u64),
    Size(String, Span),
    Apply(fn(u64, u64) -> Option<u64>, Box<[Term; 2]>),
}

impl Extent {
    pub fn parse(phrase: Phrase<'_>) -> Result<Self, Diagnostic> {
        if phrase.text.len() > MAX_CHARS {
            return Err(phrase.error(format!("a count is at most {MAX_CHARS} characters long")));
        }
        let mut parser = Parser(phrase);
        let term = parser.sum()?;
        if !parser.0.text.is_empty() {
            return Err(parser
                .0
                .error("expected an operator or the end of the count"));
        }
        Ok(Self {
            term,
            source: phrase.source.clone(),
            span: phrase.span(),
        })
    }

    /// The sizes that it names, each with an error that points at it.
    pub fn sizes(&self) -> Vec<(&str, Diagnostic)> {
        let (mut terms, mut sizes) = (vec![&self.term], Vec::new());
        while let Some(term) = terms.pop() {
            match term {
                Term::Number(_) => {}
                Term::Size(name, span) => sizes.push((&**name, self.unknown(name, span))),
                Term::Apply(_, operands) => terms.extend(operands.iter()),
            }
        }
        sizes
    }

    /// The size's name, if the count is nothing more than that.
    pub fn sole_size(&self) -> Option<&str> {
        match &self.term {
            Term::Size(name, _) => Some(name),
            _ => None,
        }
    }

    pub fn evaluate(&self, size: impl Fn(&str) -> Option<u64>) -> Result<u64, Diagnostic> {
        self.value(&self.term, &size)
    }

    pub fn at_most(
        &self,
        limit: u64,
        unit: &str,
        size: impl Fn(&str) -> Option<u64>,
    ) -> Result<u32, Diagnostic> {
        let value = self.evaluate(size)?;
        let too_many = || {
            self.error(format!(
                "this comes to {} {unit}, over the limit of {}",
                Grouped(value),
                Grouped(limit)
            ))
        };
        u32::try_from(value)
            .ok()
            .filter(|_| value <= limit)
            .ok_or_else(too_many)
    }

    /// Points an error about the count's value at the count.
    pub fn blame(&self, error: Error) -> Error {
        match error {
            Error::Invalid(message) => self.error(message).into(),
            other => other,
        }
    }

    fn value(&self, term: &Term, size: &dyn Fn(&str) -> Option<u64>) -> Result<u64, Diagnostic> {
        match term {
            Term::Number(value) => Ok(*value),
            Term::Size(name, span) => size(name).ok_or_else(|| self.unknown(name, span)),
            Term::Apply(apply, operands) => apply(
                self.value(&operands[0], size)?,
                self.value(&operands[1], size)?,
            )
            .ok_or_else(|| self.error("this divides by zero or overflows".to_owned())),
        }
    }

    fn unknown(&self, name: &str, span: &Span) -> Diagnostic {
        self.source
            .error(span.clone(), format!("there is no size `{name}`"))
    }

    fn error(&self, message: String) -> Diagnostic {
        self.source.error(self.span.clone(), message)
    }
}

type Operation = (&'static str, fn(u64, u64) -> Option<u64>);

const SUMS: [Operation; 2] = [
    ("+", u64::checked_add),
    ("-", |a, b| Some(a.saturating_sub(b))),
];
const PRODUCTS: [Operation; 2] = [
    ("*", u64::checked_mul),
    ("/", |a, b| (b > 0).then(|| a.div_ceil(b))),
];
const FUNCTIONS: [Operation; 3] = [
    ("log2", |a, _| {
        Some(a.checked_next_power_of_two()?.ilog2().into())
    }),
    ("min", |a, b| Some(a.min(b))),
    ("max", |a, b| Some(a.max(b))),
];

/// Holds what is left to read.
struct Parser<'a>(Phrase<'a>);

impl Parser<'_> {
    fn sum(&mut self) -> Result<Term, Diagnostic> {
        self.chain(&SUMS, |parser| parser.chain(&PRODUCTS, Self::operand))
    }

    fn chain(
        &mut self,
        operations: &[Operation],
        operand: fn(&mut Self) -> Result<Term, Diagnostic>,
    ) -> Result<Term, Diagnostic> {
        let mut term = operand(self)?;
        while let Some(&(_, apply)) = operations.iter().find(|(sign, _)| self.accept(sign)) {
            term = Term::Apply(apply, Box::new([term, operand(self)?]));
        }
        Ok(term)
    }

    fn operand(&mut self) -> Result<Term, Diagnostic> {
        if self.accept("(") {
            let term = self.sum()?;
            return self.expect(")").map(|()| term);
        }
        let text = self.0.text;
        let end = text
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(text.len());
        let word = self.0.part(&text[..end]);
        self.0 = self.0.part(&text[end..]);
        if let Some(&(name, apply)) = FUNCTIONS.iter().find(|(name, _)| *name == word.text) {
            self.expect("(")?;
            let first = self.sum()?;
            let second = match name {
                "log2" => Term::Number(0),
                _ => self.expect(",").and_then(|()| self.sum())?,
            };
            return self
                .expect(")")
                .map(|()| Term::Apply(apply, Box::new([first, second])));
        }
        match word.text.parse() {
            Ok(number) => Ok(Term::Number(number)),
            Err(_) if word.text.starts_with(char::is_alphabetic) => {
                Ok(Term::Size(word.text.to_owned(), word.span()))
            }
            Err(_) => Err(word.error("expected a whole number or the name of a size")),
        }
    }

    fn accept(&mut self, token: &str) -> bool {
        let rest = self.0.text.strip_prefix(token);
        rest.inspect(|rest| self.0 = self.0.part(rest)).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<(), Diagnostic> {
        match self.accept(token) {
            true => Ok(()),
            false => Err(self.0.error(format!("expected `{token}`"))),
        }
    }
}
