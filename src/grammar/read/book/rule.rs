//! `p1: left < predecessor > right : condition -> (weight) successor : weight`

use std::collections::BTreeSet;

use super::{Reader, cpfg};
use crate::Diagnostic;
use crate::grammar::Symbol;
use crate::grammar::expression::{Expression, is_name_char};
use crate::grammar::production::{Production, Successor};
use crate::grammar::text::Text;

/// A rule cut into its parts. A part that is left out, or given as `*`, is empty.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    left: Text<'a>,
    predecessor: Text<'a>,
    right: Text<'a>,
    condition: Text<'a>,
    /// A probability that stands before the arrow.
    chance: Text<'a>,
    body: Text<'a>,
}

impl<'a> Parts<'a> {
    /// What stands before and after the arrow.
    pub fn arrow(line: Text<'a>) -> Option<(Text<'a>, Text<'a>)> {
        let mut arrows = (0..line.len()).filter_map(|index| {
            let rest = line.skip(index);
            let body = ["-->", "->", "-→", "→"]
                .iter()
                .find_map(|arrow| rest.strip(arrow))?;
            Some((line.take(index), body))
        });
        // The `-` of `A<->B -> C` or `A>--> C` is a module, because the head would lack one without it.
        let is_in_head = |&(head, body): &(Text<'_>, Text<'_>)| match head.trim().len() {
            0 => line.skip(head.len()).starts_with("->") && !body.starts_with(" "),
            1 => false,
            _ => {
                head.trim().chars().next_back() == Some('<')
                    || head.chars().next_back() == Some('>')
            }
        };
        let first = arrows.next()?;
        let later = is_in_head(&first).then(|| arrows.find(|arrow| !is_in_head(arrow)));
        let (head, body) = later.flatten().unwrap_or(first);
        Some((head.trim(), body.trim()))
    }

    /// `None` if the line is no rule.
    pub fn of(line: Text<'a>) -> Option<Self> {
        let line = without_label(line);
        // `F = FF` is how most other programs write a rule.
        let equation = || {
            let (head, body) = line.split_once('=').filter(|(head, _)| head.len() == 1)?;
            Some((head, body.strip(">").unwrap_or(body)))
        };
        let (head, body) = Self::arrow(line).or_else(equation)?;
        let nothing = head.take(0);
        let (head, chance) = trailing_chance(head).unwrap_or((head, nothing));
        let split = |text: Text<'a>, at: char| text.split_once(at).filter(|_| text.len() > 1);
        let (modules, condition) = split(head, ':').unwrap_or((head, nothing));
        let (left, rest) = split(modules, '<').unwrap_or((nothing, modules));
        let (predecessor, right) = split(rest, '>').unwrap_or((rest, nothing));
        let starless = |part: Text<'a>| if part.is("*") { nothing } else { part };
        Some(Self {
            left: starless(left),
            predecessor,
            right: starless(right),
            condition: starless(condition),
            chance,
            body,
        })
    }

    /// The name of the module that the rule rewrites.
    pub fn name(self) -> Text<'a> {
        self.predecessor.split_while(|c| c != '(').0.trim()
    }

    pub fn predecessor(self) -> Text<'a> {
        self.predecessor
    }

    pub fn body(self) -> Text<'a> {
        self.body
    }

    /// The names in the rule's expressions that are not its parameters.
    pub fn free_names(self) -> Vec<String> {
        let formals = [self.left, self.predecessor, self.right].map(Text::within_parentheses);
        let formals = formals.join(" ");
        let formals: BTreeSet<&str> = tokens(&formals).collect();
        let weight = self
            .body
            .split_once(':')
            .map_or(self.chance, |(_, weight)| weight);
        let expressions = format!(
            "{} {} {weight}",
            self.condition,
            self.body.within_parentheses()
        );
        let free = tokens(&expressions).filter(|name| !formals.contains(name));
        free.map(str::to_owned).collect()
    }

    /// A line that starts with its arrow is another choice for the rule before it.
    pub fn continuing(self, previous: Option<Self>) -> Self {
        let head = [self.left, self.predecessor, self.right, self.condition];
        match previous {
            Some(previous) if head.iter().all(|part| part.is_empty()) => Self {
                chance: self.chance,
                body: self.body,
                ..previous
            },
            _ => self,
        }
    }
}

/// The book prints a probability over the arrow, which is pasted as `F .33 →`. Others write
/// `F (0.33) →`.
fn trailing_chance(head: Text<'_>) -> Option<(Text<'_>, Text<'_>)> {
    let is_bracketed = head.chars().next_back() == Some(')');
    let inner = head.take(head.len() - usize::from(is_bracketed));
    let digits = inner
        .chars()
        .rev()
        .take_while(|&c| c.is_ascii_digit() || c == '.')
        .count();
    let (before, chance) = (
        inner.take(inner.len() - digits),
        inner.skip(inner.len() - digits),
    );
    let opener = before.chars().next_back().unwrap_or(' ');
    let is_chance =
        chance.find(".").is_some() && chance.to_string().parse().is_ok_and(|p: f64| p <= 1.0);
    let is_set_apart = if is_bracketed {
        opener == '('
    } else {
        opener.is_whitespace()
    };
    (is_chance && is_set_apart && head.find(":").is_none())
        .then(|| (before.take(before.len().saturating_sub(1)).trim(), chance))
}

fn without_label(line: Text<'_>) -> Text<'_> {
    let labelled = ["p_", "p", "rule", "r"].iter().find_map(|prefix| {
        let rest = line.strip_any_case(prefix)?.trim_start();
        let (number, rest) = rest.split_while(|c| c.is_ascii_digit());
        rest.trim_start().strip(":").filter(|_| !number.is_empty())
    });
    labelled.unwrap_or(line).trim()
}

impl Reader<'_> {
    pub(super) fn rule(
        &mut self,
        parts: Parts<'_>,
        line: Text<'_>,
    ) -> Result<Production, Diagnostic> {
        let mut parameters = Vec::new();
        let modules = self.pattern(parts.predecessor, &mut parameters)?;
        let is_allowed = |(_, rest): &(_, &[Symbol])| rest.is_empty() || self.names.is_cpfg;
        let Some((&predecessor, following)) = modules.split_first().filter(is_allowed) else {
            let error = self.error(parts.predecessor, "a rule rewrites exactly one module");
            return Err(error.hint("context is written `A < B > C -> …`"));
        };
        let left = self.pattern(parts.left, &mut parameters)?;
        let mut right = self.pattern(parts.right, &mut parameters)?;
        let mut exact_ends = Vec::new();
        if self.names.is_cpfg {
            let message = "`=` skips to the end of a branch, so only `]` can follow it";
            exact_ends = cpfg::exact_ends(&self.draft.alphabet, &mut right)
                .ok_or_else(|| self.error(parts.right, message))?;
        }
        if let Some(index) = parts.left.chars().position(|c| c == '[' || c == ']') {
            let error = self.error(
                parts.left.skip(index).take(1),
                "a left context has no brackets",
            );
            return Err(error.hint("it follows the path to the root, passing over side branches"));
        }
        let scope = self.draft.scope(&parameters);
        let condition = (!parts.condition.is_empty()).then(|| scope.compile(parts.condition));

        let body = parts.body;
        let (weight, word) = match (body.parenthesised(), body.split_once(':')) {
            (Some((weight, word)), _) | (None, Some((word, weight))) => (Some(weight), word),
            (None, None) => (Some(parts.chance).filter(|chance| !chance.is_empty()), body),
        };
        Ok(Production {
            predecessor,
            following: following.to_vec(),
            left,
            right,
            exact_ends,
            condition: condition.transpose()?,
            weight: weight.map(|w| self.weight(w, &parameters)).transpose()?,
            successor: self.successor(word, &parameters)?,
            span: line.span(),
        })
    }

    fn weight(&self, text: Text<'_>, parameters: &[String]) -> Result<Expression, Diagnostic> {
        match self.draft.scope(parameters).compile(text)? {
            Expression::Constant(..0.0) => {
                Err(self.error(text, "a probability cannot be negative"))
            }
            weight => Ok(weight),
        }
    }

    /// Modules whose arguments are formal parameters. Appends those to `parameters`.
    fn pattern(
        &mut self,
        text: Text<'_>,
        parameters: &mut Vec<String>,
    ) -> Result<Vec<Symbol>, Diagnostic> {
        const MAX_CHARS: usize = 500;
        if text.len() > MAX_CHARS {
            return Err(self.error(
                text,
                format!("a context is at most {MAX_CHARS} characters long"),
            ));
        }
        let mut symbols = Vec::new();
        for module in self.names.modules(self.draft.source, text)? {
            let name = module.name.to_string();
            symbols.push(
                self.draft
                    .symbol(&name, module.arguments.len(), module.name)?,
            );
            for formal in module.arguments {
                let name = formal.to_string();
                if !name.chars().all(is_name_char) || !name.starts_with(|c: char| !c.is_numeric()) {
                    let error = self.error(formal, "expected the name of a parameter");
                    return Err(
                        error.hint("to match a value, add a condition: `A(x) : x = 0 -> …`")
                    );
                }
                if parameters.contains(&name) {
                    return Err(self.error(formal, format!("the rule has two parameters `{name}`")));
                }
                parameters.push(name);
            }
        }
        Ok(symbols)
    }

    pub(super) fn successor(
        &mut self,
        text: Text<'_>,
        parameters: &[String],
    ) -> Result<Successor, Diagnostic> {
        let mut successor = Successor::default();
        if ["*", "ε", "ϵ"].iter().any(|empty| text.trim().is(empty)) {
            return Ok(successor);
        }
        for module in self.names.modules(self.draft.source, text)? {
            let name = module.name.to_string();
            successor.symbols.push(self.draft.symbol(
                &name,
                module.arguments.len(),
                module.name,
            )?);
            successor.spans.push(module.name.span());
            for argument in module.arguments {
                let value = self.draft.scope(parameters).compile(argument)?;
                if ["+", "-", "&", "^", "/", "\\"].contains(&&*name) {
                    self.check_turn(argument, &value);
                }
                successor.arguments.push(value);
            }
        }
        Ok(successor)
    }
}

/// The names and numbers in an expression.
pub fn tokens(expression: &str) -> impl Iterator<Item = &str> {
    (expression.split(|c| !is_name_char(c))).filter(|token| !token.is_empty())
}
