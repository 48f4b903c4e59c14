//! Cutting a rule into its parts.

use std::collections::BTreeSet;

use crate::grammar::expression::is_name_char;
use crate::grammar::text::Text;

/// A rule cut into its parts. A part that is left out, or given as `*`, is empty.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    pub left: Text<'a>,
    pub predecessor: Text<'a>,
    pub right: Text<'a>,
    pub condition: Text<'a>,
    /// A probability that stands before the arrow.
    pub chance: Text<'a>,
    pub body: Text<'a>,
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

/// The names and numbers in an expression.
pub fn tokens(expression: &str) -> impl Iterator<Item = &str> {
    (expression.split(|c| !is_name_char(c))).filter(|token| !token.is_empty())
}
