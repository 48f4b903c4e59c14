//! A file and its imports as one text for the compiler, and the way back from a place in that.
//!
//! Params ride at the end of the `dispatch` uniform, since a kernel may have no binding to spare. Each `params.NAME`
//! becomes `ln_0().NAME`, which is as long, so every line and column stays where the user wrote it.

use std::fmt::Write;

use super::directive::with_verb;
use super::feature::{self, Requirement};
use super::parameter::Parameter;
use super::tokens::{is_in_word, sequences};
use crate::Diagnostic;
use crate::platform::tasks;
use crate::source::{Source, Span, suggestion};

const MAX_BYTES: usize = 512 << 10;
const STACK_PER_BYTE: usize = 4 << 10;

pub(super) struct Files {
    /// The root first.
    pub sources: Vec<Source>,
    /// For each source, the slot that it was imported to fill, or nothing for the root's own.
    pub slots: Vec<String>,
    pub params: Vec<Parameter>,
    pub requirements: Vec<Requirement>,
    pub text: String,
    /// The bytes of the text before the first source.
    lead: usize,
}

impl Files {
    pub fn join(mut sources: Vec<Source>, mut slots: Vec<String>) -> Result<Self, Diagnostic> {
        let mut params: Vec<Parameter> = Vec::new();
        for (source, slot) in sources.iter().zip(&slots) {
            for line in with_verb(source, "param")? {
                let param = Parameter::read(slot, line)?;
                if params.iter().any(|known| known.key() == param.key()) {
                    return Err(param.error(format!("there is already a param `{}`", param.name)));
                }
                params.push(param);
            }
        }
        params.sort_by(|a, b| a.slot.cmp(&b.slot));
        let groups: Vec<&[Parameter]> = params.chunk_by(|a, b| a.slot == b.slot).collect();
        if !groups.is_empty() {
            declare(&mut sources, &groups)?;
            slots.push(String::new());
        }

        let requirements = Requirement::of_all(&sources)?;
        let mut text: String = requirements
            .iter()
            .map(|own| own.feature.directive)
            .collect();
        let lead = text.len();
        for (source, slot) in sources.iter().zip(&slots) {
            let mut own = source.text().to_owned();
            for span in feature::enable_directives(source.text()).flatten() {
                own.replace_range(span.clone(), &" ".repeat(span.len()));
            }
            if let Some(group) = groups.iter().position(|group| group[0].slot == *slot) {
                for tokens in sequences(source.text(), &["params", "."]) {
                    check_name(source, tokens[1].end, groups[group])?;
                    own.replace_range(tokens[0].clone(), &format!("ln_{group}()"));
                }
            }
            text.extend([&own, "\n"]);
        }
        Ok(Self {
            sources,
            slots,
            params,
            requirements,
            text,
            lead,
        })
    }

    /// Runs a compiler over the text. naga recurses as deep as an expression is long, so it gets a
    /// stack to match; and if it panics, that is an error like any other.
    pub fn guarded<T: Send>(&self, compile: impl FnOnce() -> T + Send) -> Result<T, Diagnostic> {
        let failed =
            |cause: &str| self.sources[0].whole_error(format!("the shader compiler {cause}"));
        if self.text.len() > MAX_BYTES {
            return Err(failed(&format!(
                "takes at most {} KiB, imports included",
                MAX_BYTES >> 10
            )));
        }
        tasks::let_others_run();
        tasks::with_stack((8 << 20) + STACK_PER_BYTE * self.text.len(), compile)
            .map_err(|cause| failed(&format!("cannot start: {cause}")))?
            .ok_or_else(|| failed("crashed on this file"))
    }

    /// The number of the source that a span of the text is in, and the span there.
    pub fn locate(&self, span: naga::Span) -> Option<(usize, Span)> {
        let mut span = span.to_range()?;
        span = span.start.checked_sub(self.lead)?..span.end - self.lead;
        for (index, source) in self.sources.iter().enumerate() {
            let length = source.text().len() + 1;
            if span.start < length {
                return Some((index, span));
            }
            span = span.start - length..span.end - length;
        }
        None
    }

    /// Points at the label that is in a file of the user's, if any is, and else the earliest in
    /// import order. The other labels become hints.
    pub fn error(&self, message: &str, labels: Vec<(naga::Span, String)>) -> Diagnostic {
        let place = |(span, label): (naga::Span, String)| {
            let (index, span) = self.locate(span)?;
            Some((index, self.sources[index].error(span, message), label))
        };
        let mut places: Vec<_> = labels.into_iter().filter_map(place).collect();
        places.sort_by_key(|&(index, ..)| (self.sources[index].path().is_none(), index));
        let Some((_, first, _)) = places.first() else {
            return self.sources[0].whole_error(message);
        };
        let hints = places
            .iter()
            .filter(|(.., label)| !label.is_empty() && label != message);
        first
            .clone()
            .hints(hints.map(|(_, at, label)| match at.position() {
                Some((line, column)) if places.len() > 1 => {
                    format!("{}:{line}:{column}: {label}", at.file())
                }
                _ => label.clone(),
            }))
    }
}

/// Fails if the word at `start` is not one of the params.
fn check_name(source: &Source, start: usize, params: &[Parameter]) -> Result<(), Diagnostic> {
    let name = source.text()[start..]
        .split(|next| !is_in_word(next))
        .next()
        .unwrap_or_default();
    let names = params.iter().map(|param| &*param.name);
    if name.is_empty() || names.clone().any(|known| known == name) {
        return Ok(());
    }
    let error = source.error(
        start..start + name.len(),
        format!("there is no param `{name}`"),
    );
    Err(error
        .hints(suggestion(name, names))
        .hint(format!("`//@ param {name} = 1 in 0..2` would declare it")))
}

/// Adds the params to the struct `Dispatch`, and a source with a function that returns each group of them.
fn declare(sources: &mut Vec<Source>, groups: &[&[Parameter]]) -> Result<(), Diagnostic> {
    let (mut members, mut functions) = (String::new(), String::new());
    for (number, group) in groups.iter().enumerate() {
        let each = |form: &dyn Fn(&str) -> String| {
            group
                .iter()
                .map(|param| form(&param.name))
                .collect::<String>()
        };
        members += &each(&|name| format!("ln_{number}_{name}: f32, "));
        let (fields, values) = (
            each(&|name| format!("{name}: f32, ")),
            each(&|name| format!("dispatch.ln_{number}_{name}, ")),
        );
        writeln!(functions, "struct ln_Params{number} {{ {fields}}}").ok();
        writeln!(
            functions,
            "fn ln_{number}() -> ln_Params{number} {{ return ln_Params{number}({values}); }}"
        )
        .ok();
    }
    let end_of_struct = |source: &Source| {
        let start = source.text().find("struct Dispatch {")?;
        Some(start + source.text()[start..].find("\n}")? + 1)
    };
    let found = (sources.iter_mut()).find_map(|source| Some((end_of_struct(source)?, source)));
    let (end, dispatch) = found.ok_or_else(|| {
        groups[0][0]
            .error("only a kernel that imports its slot's contract can have a param".to_owned())
    })?;
    *dispatch =
        dispatch.with_text(&[&dispatch.text()[..end], &members, &dispatch.text()[end..]].concat());
    sources.push(Source::new("the params", &functions));
    Ok(())
}
