//! Holding a variant's bindings to those of its slot.

use naga::common::wgsl::TypeContext;
use naga::{AddressSpace, Handle, StorageAccess, Type, TypeInner};

use super::{LOG_BUFFER, Module, Plan};
use crate::Diagnostic;
use crate::source::suggestion;

impl Module {
    /// Every binding must be the kernel's own scratch, or be declared as `contract` declares it.
    pub fn check_against(
        &self,
        contract: &Module,
        plan: &Plan,
        slot: &str,
    ) -> Result<(), Diagnostic> {
        let variables = &self.naga().global_variables;
        for (handle, found) in variables
            .iter()
            .filter(|(_, variable)| variable.binding.is_some())
        {
            let name = found.name.as_deref().unwrap_or_default();
            let error = |message: String| self.error(variables.get_span(handle), &message);
            let is_scratch = plan.scratch.iter().any(|scratch| scratch.name == name);
            let expected = contract.variable(name).map(|(_, variable)| variable);
            let Some(expected) = expected.filter(|variable| variable.binding.is_some()) else {
                if is_scratch || ["dispatch", LOG_BUFFER].contains(&name) {
                    continue;
                }
                let offered = contract
                    .naga()
                    .global_variables
                    .iter()
                    .filter(|(_, v)| v.binding.is_some());
                let offered: Vec<&str> = offered
                    .filter_map(|(_, variable)| variable.name.as_deref())
                    .collect();
                return Err(error(format!("the slot `{slot}` has no binding `{name}`"))
                    .hints(suggestion(name, &offered))
                    .hint(format!("expected one of {}", offered.join(", ")))
                    .hint(format!(
                        "for memory of the kernel's own, add `//@ scratch {name}[LENGTH]`"
                    )));
            };
            if is_scratch {
                return Err(error(format!(
                    "`{name}` belongs to the slot `{slot}`, so it cannot be scratch"
                )));
            }
            let difference = match expected.space == found.space {
                true => difference(name, (contract, expected.ty), (self, found.ty)),
                false => Some(format!(
                    "`{name}`: expected {}, found {}",
                    space(expected.space),
                    space(found.space)
                )),
            };
            if let Some(difference) = difference {
                return Err(error(format!(
                    "this breaks the contract of the slot `{slot}`: {difference}"
                ))
                .hint(format!(
                    "`//@ import {slot}/contract` declares the slot's bindings"
                )));
            }
        }
        Ok(())
    }

    /// The function `name` must be there, with the types that it has in `model`.
    pub fn check_function(&self, model: &Module, name: &str) -> Result<(), Diagnostic> {
        let signature = |module: &Module| {
            let functions = &module.naga().functions;
            let (handle, function) = functions
                .iter()
                .find(|(_, function)| function.name.as_deref() == Some(name))?;
            let arguments: Vec<String> = function
                .arguments
                .iter()
                .map(|argument| module.type_name(argument.ty))
                .collect();
            let result = function
                .result
                .as_ref()
                .map(|result| format!(" -> {}", module.type_name(result.ty)));
            Some((
                format!(
                    "fn {name}({}){}",
                    arguments.join(", "),
                    result.unwrap_or_default()
                ),
                functions.get_span(handle),
            ))
        };
        let expected = signature(model).unwrap_or_default().0;
        match signature(self) {
            Some((found, _)) if found == expected => Ok(()),
            Some((found, span)) => {
                Err(self.error(span, &format!("expected `{expected}`, found `{found}`")))
            }
            None => Err(self.root().whole_error(format!(
                "expected `{expected}`, found no function of that name"
            ))),
        }
    }

    fn type_name(&self, ty: Handle<Type>) -> String {
        self.naga().to_ctx().type_to_string(ty)
    }
}

fn space(space: AddressSpace) -> &'static str {
    match space {
        AddressSpace::Uniform => "var<uniform>",
        AddressSpace::Storage { access } if access.contains(StorageAccess::STORE) => {
            "var<storage, read_write>"
        }
        AddressSpace::Storage { .. } => "var<storage, read>",
        _ => "a texture or sampler",
    }
}

/// The first way in which two types differ. `path` leads to them from the variable.
fn difference(
    path: &str,
    expected: (&Module, Handle<Type>),
    found: (&Module, Handle<Type>),
) -> Option<String> {
    let (ours, theirs) = (expected.0, found.0);
    match (
        &ours.naga().types[expected.1].inner,
        &theirs.naga().types[found.1].inner,
    ) {
        (
            TypeInner::Struct {
                members: wanted, ..
            },
            TypeInner::Struct { members: given, .. },
        ) => {
            let describe = |module: &Module, member: Option<&naga::StructMember>| match member {
                Some(member) => {
                    let name = member.name.as_deref().unwrap_or_default();
                    format!(
                        "`{name}: {}` at byte {}",
                        module.type_name(member.ty),
                        member.offset
                    )
                }
                None => "no more fields".to_owned(),
            };
            (0..wanted.len().max(given.len())).find_map(|index| {
                match (wanted.get(index), given.get(index)) {
                    (Some(a), Some(b)) if a.name == b.name && a.offset == b.offset => {
                        let path = format!("{path}.{}", a.name.as_deref().unwrap_or_default());
                        difference(&path, (ours, a.ty), (theirs, b.ty))
                    }
                    // Params follow the members of `dispatch`.
                    (None, Some(_)) if path == "dispatch" => None,
                    (a, b) => Some(format!(
                        "`{path}`: expected {}, found {}",
                        describe(ours, a),
                        describe(theirs, b)
                    )),
                }
            })
        }
        (
            TypeInner::Array {
                base: a,
                size: wanted,
                stride: ours_apart,
            },
            TypeInner::Array {
                base: b,
                size: given,
                stride: theirs_apart,
            },
        ) if wanted == given => {
            difference(&format!("{path}[]"), (ours, *a), (theirs, *b)).or_else(|| {
                (ours_apart != theirs_apart).then(|| {
                    format!(
                        "`{path}`: expected elements of {ours_apart} bytes, found {theirs_apart}"
                    )
                })
            })
        }
        _ => {
            let (wanted, given) = (ours.type_name(expected.1), theirs.type_name(found.1));
            (wanted != given).then(|| format!("`{path}`: expected {wanted}, found {given}"))
        }
    }
}
