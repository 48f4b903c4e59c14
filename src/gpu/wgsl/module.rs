//! A file and its imports, parsed and validated, with errors traced back to the file they are in.

use std::error::Error as _;
use std::sync::{Arc, OnceLock};

use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};

use super::directive::{Phrase, with_verb};
use super::feature::hint_for;
use super::files::Files;
use super::parameter::{Kind, Parameter};
use crate::source::Source;
use crate::{Diagnostic, Result};

/// Cloning shares it.
#[derive(Clone)]
pub struct Module(pub(super) Arc<Parsed>);

pub(super) struct Parsed {
    pub files: Files,
    naga: naga::Module,
    info: ModuleInfo,
    pub compiled: OnceLock<wgpu::ShaderModule>,
}

impl Module {
    /// `slots` has, for each source, the slot that it was imported to fill.
    pub(super) fn parse(sources: Vec<Source>, slots: Vec<String>) -> Result<Self, Diagnostic> {
        let files = Files::join(sources, slots)?;
        let (naga, info) = files.guarded(|| files.validate())??;
        Ok(Self(Arc::new(Parsed {
            files,
            naga,
            info,
            compiled: OnceLock::new(),
        })))
    }

    /// All of its sources as one, which is what a compiler gets.
    pub fn text(&self) -> &str {
        &self.0.files.text
    }

    /// Its params, in the order in which `dispatch` holds them, and then its overrides. The root fills `slot`.
    pub fn parameters(&self, slot: &str) -> Vec<Parameter> {
        let (files, naga) = (&self.0.files, self.naga());
        let overrides = naga.overrides.iter().filter_map(|(handle, own)| {
            let ((index, span), name) = (
                files.locate(naga.overrides.get_span(handle))?,
                own.name.as_ref()?,
            );
            let slot = files.slots[index].clone();
            // A name that its host also has was given a suffix.
            let written = name.strip_suffix(&format!("_of_{slot}")).unwrap_or(name);
            let twin = files
                .params
                .iter()
                .find(|param| param.slot == slot && param.name == written);
            Some(Parameter {
                name: written.to_owned(),
                kind: Kind::Override {
                    scalar: naga.types[own.ty].inner.scalar()?,
                    constant: own.id.map_or(name.clone(), |id| id.to_string()),
                    has_default: own.init.is_some() || twin.is_some(),
                },
                default: twin.map_or_else(|| self.literal(own.init?), |twin| twin.default),
                source: files.sources[index].clone(),
                span,
                slot,
            })
        });
        let mut all: Vec<Parameter> = files.params.iter().cloned().chain(overrides).collect();
        (all.iter_mut().filter(|own| own.slot.is_empty()))
            .for_each(|own| slot.clone_into(&mut own.slot));
        all
    }

    fn literal(&self, expression: naga::Handle<naga::Expression>) -> Option<f64> {
        use naga::{Expression, Literal};
        match self.naga().global_expressions[expression] {
            Expression::Constant(constant) => self.literal(self.naga().constants[constant].init),
            // By way of its shortest digits, so that 0.1 stays 0.1.
            Expression::Literal(Literal::F32(value)) => value.to_string().parse().ok(),
            Expression::Literal(Literal::F16(value)) => Some(value.into()),
            Expression::Literal(Literal::U32(value)) => Some(value.into()),
            Expression::Literal(Literal::I32(value)) => Some(value.into()),
            Expression::Literal(Literal::Bool(value)) => Some(value.into()),
            _ => None,
        }
    }

    /// The rest of the root's line that has this verb.
    pub(in crate::gpu) fn says(&self, verb: &str) -> Option<Phrase<'_>> {
        with_verb(self.root(), verb).ok()?.first().copied()
    }

    /// Fails if a device lacks a feature that it requires.
    pub fn check_features(&self, device: &wgpu::Device) -> Result<(), Diagnostic> {
        (self.0.files.requirements.iter()).try_for_each(|requirement| requirement.check(device))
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

    pub fn sources(&self) -> &[Source] {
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
                .hints(hint_for(error.message()))
        })?;
        // `pack2x16float` is plain WebGPU, but naga lists it apart for the sake of OpenGL.
        let capabilities = Capabilities::default() | Capabilities::SHADER_FLOAT16_IN_FLOAT32;
        let required = self.requirements.iter().map(|own| own.feature.capabilities);
        let capabilities = required.fold(capabilities, Capabilities::union);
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
            self.error(&message, labels).hints(hint_for(&message))
        })?;
        Ok((naga, info))
    }
}
