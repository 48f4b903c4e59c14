//! A job that any WGSL file can fill, if it keeps the contract.

use std::path::Path;

use super::wgsl::{Library, Module, Plan};
use super::{Gpu, Kernel, Variant};
use crate::source::{Source, suggestion};
use crate::{Diagnostic, Error, Result};

/// The Rust half of a contract. The other half is `kernels/<name>/contract.wgsl`, which declares the
/// bindings; every other file in that folder is a built-in variant.
#[derive(Debug)]
pub struct Slot {
    pub name: &'static str,
    /// The scene key that chooses its variant.
    pub key: &'static str,
    pub summary: &'static str,
    /// The variant that is used unless another is chosen.
    pub default: &'static str,
    /// For a slot whose variants have no passes: the one function that they define, for the engine's
    /// kernels to call.
    pub function: Option<&'static str>,
    /// The sizes that a variant's `//@` lines can use.
    pub sizes: &'static [&'static str],
    /// What a variant can say that it `handles`.
    pub abilities: &'static [&'static str],
}

impl Slot {
    pub fn filled_by(&self, choice: &str) -> Variant {
        Variant {
            slot: self.name,
            choice: choice.into(),
        }
    }

    pub fn variants(&self) -> Vec<&'static str> {
        let mut names = Library::names_in(self.name);
        names.retain(|&name| name != "contract");
        names
    }

    /// Compiles a built-in variant or a file.
    pub fn load(&self, gpu: &Gpu, choice: &str) -> Result<Kernel> {
        let (module, plan) = self.read(gpu.library(), choice)?;
        let mut kernel = Kernel::new(gpu, self.name, module, plan)?;
        kernel.variants.push(self.filled_by(choice));
        Ok(kernel)
    }

    /// Finds every fault that shows without a device.
    pub fn validate(&self, library: &Library, choice: &str) -> Result<()> {
        self.read(library, choice).map(drop)
    }

    /// What in a variant may go wrong on another GPU, though it passes its check on this one.
    pub fn hazards(&self, library: &Library, choice: &str) -> Result<Vec<Diagnostic>> {
        Ok(self.read(library, choice)?.0.hazards())
    }

    /// A file that does not compile may simply lack the contract.
    fn with_import_hint(&self, error: Error, path: &str) -> Error {
        let import = format!("import {}/contract", self.name);
        match error {
            Error::Source(fault)
                if !Source::read(Path::new(path))
                    .is_ok_and(|file| file.text().contains(&import)) =>
            {
                fault
                    .hint(format!("the slot's names come from `//@ {import}`"))
                    .into()
            }
            other => other,
        }
    }

    /// Reads a variant and holds it to the contract.
    fn read(&self, library: &Library, choice: &str) -> Result<(Module, Plan)> {
        let variants = self.variants();
        let module = match choice {
            _ if Library::is_file(choice) => library
                .file(Path::new(choice))
                .map_err(|error| self.with_import_hint(error, choice))?,
            _ if variants.contains(&choice) => {
                library.builtin(&format!("{}/{choice}", self.name))?
            }
            _ => {
                let near = suggestion(choice, &variants).map(|near| format!(" ({near})"));
                return Err(Error::Invalid(format!(
                    "the slot `{}` has no variant `{choice}`{}; it has {}, or give the path of a .wgsl file",
                    self.name,
                    near.unwrap_or_default(),
                    variants.join(", ")
                )));
            }
        };
        let plan = match self.function {
            Some(name) => {
                let model = library.builtin(&format!("{}/{}", self.name, self.default))?;
                module
                    .check_function(&model, name)
                    .map(|()| Plan::default())?
            }
            None => Plan::read(&module)?,
        };
        plan.check_names(self.sizes, self.abilities)?;
        let contract = library.builtin(&format!("{}/contract", self.name))?;
        module.check_against(&contract, &plan, self.name)?;
        Ok((module, plan))
    }
}

impl Kernel {
    /// One of the engine's own kernels that fills no slot, such as `plant/bounds`.
    pub fn builtin(gpu: &Gpu, name: &str) -> Result<Self> {
        Self::hosting(gpu, name, &[])
    }

    /// The same, for one that calls the functions of these slots.
    pub fn hosting(gpu: &Gpu, name: &str, fills: &[(&Slot, &str)]) -> Result<Self> {
        fills
            .iter()
            .try_for_each(|(slot, choice)| slot.validate(gpu.library(), choice))?;
        let variants = fills.iter().map(|(slot, choice)| slot.filled_by(choice));
        let variants = variants.collect();
        let fills: Vec<(&str, &str)> = fills
            .iter()
            .map(|&(slot, choice)| (slot.name, choice))
            .collect();
        let module = gpu.library().hosting(name, &fills)?;
        let plan = Plan::read(&module)?;
        let mut kernel = Self::new(gpu, name.rsplit('/').next().unwrap_or(name), module, plan)?;
        kernel.variants = variants;
        Ok(kernel)
    }
}
