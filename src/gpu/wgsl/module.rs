//! A file and its imports, parsed and validated, with errors traced back to the file they are in.

use std::error::Error as _;
use std::sync::{Arc, OnceLock};

use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};

use crate::source::Source;
use crate::{Diagnostic, Result};

const MAX_BYTES: usize = 512 << 10;
const STACK_PER_BYTE: usize = 4 << 10;

/// Cloning shares it.
#[derive(Clone)]
pub struct Module(pub(super) Arc<Parsed>);

pub(super) struct Parsed {
    pub files: Files,
    naga: naga::Module,
    info: ModuleInfo,
    pub compiled: OnceLock<wgpu::ShaderModule>,
}

/// The sources, the root first, and their texts end to end.
pub(super) struct Files {
    sources: Vec<Source>,
    pub text: String,
}

impl Module {
    pub(super) fn parse(sources: Vec<Source>) -> Result<Self, Diagnostic> {
        let text = sources
            .iter()
            .flat_map(|source| [source.text(), "\n"])
            .collect();
        let files = Files { sources, text };
        let (naga, info) = files.guarded(|| files.validate())??;
        Ok(Self(Arc::new(Parsed {
            files,
            naga,
            info,
            compiled: OnceLock::new(),
        })))
    }

    pub fn naga(&self) -> &naga::Module {
        &self.0.naga
    }

    pub fn info(&self) -> &ModuleInfo {
        &self.0.info
    }

    pub fn root(&self) -> &Source {
        &self.0.files.sources[0]
    }

    pub(super) fn sources(&self) -> &[Source] {
        &self.0.files.sources
    }

    pub(super) fn error(&self, span: naga::Span, message: &str) -> Diagnostic {
        self.0.files.error(message, vec![(span, String::new())])
    }
}

impl Files {
    fn validate(&self) -> Result<(naga::Module, ModuleInfo), Diagnostic> {
        let naga = naga::front::wgsl::parse_str(&self.text).map_err(|error| {
            let labels = error.labels().map(|(span, label)| (span, label.to_owned()));
            self.error(error.message(), labels.collect())
                .hints(error.notes().map(str::to_owned))
        })?;
        // `pack2x16float` is plain WebGPU, but naga lists it apart for the sake of OpenGL.
        let capabilities = Capabilities::default() | Capabilities::SHADER_FLOAT16_IN_FLOAT32;
        let mut validator = Validator::new(ValidationFlags::all(), capabilities);
        let info = validator.validate(&naga).map_err(|error| {
            let causes = std::iter::successors(error.as_inner().source(), |&cause| cause.source());
            let message = causes.fold(error.as_inner().to_string(), |all, cause| {
                format!("{all}: {cause}")
            });
            // naga lists the enclosing function first and the faulty expression last.
            let mut labels: Vec<_> = error
                .spans()
                .map(|(span, _)| (*span, String::new()))
                .collect();
            labels.reverse();
            self.error(&message, labels)
        })?;
        Ok((naga, info))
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
        let thread =
            std::thread::Builder::new().stack_size((8 << 20) + STACK_PER_BYTE * self.text.len());
        std::thread::scope(|scope| {
            let compiler = thread.spawn_scoped(scope, compile);
            let compiler = compiler.map_err(|cause| failed(&format!("cannot start: {cause}")))?;
            compiler.join().map_err(|_| failed("crashed on this file"))
        })
    }

    /// Points at the label that is in a file of the user's, if any is, and else the earliest in
    /// import order. The other labels become hints.
    fn error(&self, message: &str, labels: Vec<(naga::Span, String)>) -> Diagnostic {
        let place = |(span, label): (naga::Span, String)| {
            let mut span = span.to_range()?;
            for (index, source) in self.sources.iter().enumerate() {
                let length = source.text().len() + 1;
                if span.start < length {
                    return Some((index, source.error(span, message), label));
                }
                span = span.start - length..span.end - length;
            }
            None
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
