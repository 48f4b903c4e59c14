//! `p1: left < predecessor > right : condition -> (weight) successor : weight`

use super::parts::Parts;
use super::{Reader, cpfg};
use crate::Diagnostic;
use crate::grammar::Symbol;
use crate::grammar::expression::{Expression, is_name_char};
use crate::grammar::production::{Production, Successor};
use crate::grammar::text::Text;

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
