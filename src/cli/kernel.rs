//! `kernel`: the slots, a copy to edit, and whether a variant is right.

use std::io::Write;
use std::path::Path;

use super::arguments::{Options, scene_showing};
use super::dump;
use super::outcome::{Outcome, tell};
use super::subcommands::KernelCommand;
use super::verify::Verifier;
use crate::bench::slots::{BENCHES, Bench};
use crate::gpu::Slot;
use crate::gpu::wgsl::Library;
use crate::output::write_whole;
use crate::scene::slot_named;
use crate::{Error, Result};

pub fn run(command: &KernelCommand, options: &Options, out: &mut dyn Write) -> Outcome {
    let library = options.library();
    match command {
        KernelCommand::List => {
            for Bench { slot, promise, .. } in BENCHES {
                writeln!(out, "{}: {}", slot.name, slot.summary)?;
                for variant in slot.variants() {
                    let source = library.source(&format!("{}/{variant}", slot.name))?;
                    let summary = source
                        .text()
                        .lines()
                        .next()
                        .unwrap_or_default()
                        .trim_start_matches("// ");
                    let mark = match () {
                        () if slot.on_software == Some(variant) => " (on a CPU)",
                        () if variant == slot.default && !slot.is_chain => " (default)",
                        () => "",
                    };
                    writeln!(out, "  {:<22}{summary}", format!("{variant}{mark}"))?;
                }
                match slot.function {
                    Some(function) => {
                        writeln!(out, "  {:<22}the function `{function}`", "defines")?
                    }
                    None => writeln!(out, "  {:<22}{}", "sizes", slot.sizes.join(", "))?,
                }
                writeln!(out, "  {:<22}{promise}", "checked to be")?;
            }
        }
        KernelCommand::New { slot, file, from } => {
            let slot = slot_named(slot)?;
            write_copy(
                &library,
                slot,
                from.as_deref().unwrap_or(slot.default),
                file,
            )?;
            writeln!(
                out,
                "wrote {}; its first lines say what to do next",
                file.display()
            )?;
        }
        KernelCommand::Check { variants, timeout } => {
            let (chosen, params, mut declared) = (
                variants_to_check(variants, options)?,
                options.params()?,
                Vec::new(),
            );
            for (slot, choice, _) in &chosen {
                declared.extend(slot.validate_with(&library, choice, &params.0)?);
            }
            params.unused(&declared).iter().for_each(tell);
            let verifier = Verifier {
                gpu: &options.gpu()?,
                seconds: *timeout,
                is_aloud: true,
            };
            for (slot, choice, is_named) in chosen {
                match slot.refusal(verifier.gpu, &choice)? {
                    Some(refusal) if is_named => return Err(Error::from(refusal).into()),
                    Some(refusal) => writeln!(
                        out,
                        "{}={choice} is left out: {}",
                        slot.name,
                        refusal.message()
                    )?,
                    None => writeln!(out, "{}", verifier.check(slot, &choice, &params)?)?,
                }
            }
        }
        KernelCommand::Dump(arguments) => dump::run(arguments, options, out)?,
        KernelCommand::Show {
            name: Some(name),
            whole: true,
        } => write!(out, "{}", library.builtin(name)?.text())?,
        KernelCommand::Show {
            name: Some(name), ..
        } => write!(out, "{}", library.source(name)?.text())?,
        KernelCommand::Show { name: None, .. } => writeln!(out, "{}", Library::names().join("\n"))?,
    }
    Ok(())
}

/// Each with whether it was asked for by its own name.
fn variants_to_check(
    named: &[String],
    options: &Options,
) -> Result<Vec<(&'static Slot, String, bool)>> {
    let builtins = |slot: &'static Slot| {
        slot.variants()
            .into_iter()
            .map(move |variant| (slot, variant.to_owned(), false))
    };
    let mut chosen: Vec<_> = options
        .kernels()?
        .chosen()
        .map(|(slot, choice)| (slot, choice.to_owned(), true))
        .collect();
    for text in named {
        match text.split_once('=') {
            Some((slot, choice)) => chosen.push((slot_named(slot)?, choice.to_owned(), true)),
            None if Library::is_file(text) => {
                return Err(Error::Invalid(format!(
                    "say which slot the file fills, as in `turtle={text}`"
                )));
            }
            None => chosen.extend(builtins(slot_named(text)?)),
        }
    }
    if chosen.is_empty() {
        chosen.extend(BENCHES.iter().flat_map(|bench| builtins(bench.slot)));
    }
    Ok(chosen)
}

fn write_copy(library: &Library, slot: &Slot, variant: &str, file: &Path) -> Result<()> {
    let shown = file.display();
    if file.exists() {
        return Err(Error::Invalid(format!(
            "{shown} is already there; choose another name, or remove it"
        )));
    }
    if !Library::is_file(&file.to_string_lossy()) {
        return Err(Error::Invalid(format!(
            "`{shown}` would read as a variant's name; call it {shown}.wgsl"
        )));
    }
    slot.validate(library, variant)?;
    let source = library.variant(slot.name, variant)?;
    let (name, sizes) = (slot.name, slot.sizes.join(", "));
    // A line break in the file's name must not end the comment.
    let choice = format!(
        "{name}={}",
        shown.to_string().replace(char::is_control, " ")
    );
    let freedom = match slot.function {
        Some(function) => format!("Only the function `{function}` has to stay."),
        None => "Change anything: the passes, the buffers, the algorithm.".to_owned(),
    };
    let scene = scene_showing(slot);
    let header = format!(
        "\
// A kernel for Linden's slot `{name}`, which {}.
// It starts as a copy of `{variant}`. {freedom}
//
//   linden {scene} --kernel {choice}        see it live; it reloads when you save
//   linden kernel check {choice}         is it right?
//   linden bench --against {choice}      is it faster?
//   linden kernel show {name}/contract   what it is given, and what it must do
//
// A line of two slashes, @ and `param NAME = 1 in 0..4` gives you `params.NAME`, with a scene key and a slider.
",
        slot.summary
    );
    let deviates = match slot.freedoms.is_empty() {
        true => "",
        false => {
            "//   deviates                       it means to give other results than the built-in variants\n"
        }
    };
    let directives = format!(
        "\
//
// Lines that start with two slashes and @ tell Linden how to run the file:
//
//   import NAME                    a built-in file, or a FILE.wgsl of yours beside this one
//   scratch NAME[COUNT]            memory for a storage buffer of yours; add `zeroed` to clear it
//   pass ENTRY over COUNT          run an entry point COUNT times in parallel; passes run in order
//   pass A, B over COUNT repeat N  run A and then B, N times
//   requires subgroups             or f16
{deviates}//
// A COUNT uses + - * /, log2, min, max and the sizes {sizes}.
// Division and log2 round up.
"
    );
    let directives = if slot.function.is_some() {
        ""
    } else {
        &directives
    };
    write_whole(file, |file| {
        Ok(write!(file, "{header}{directives}\n{}", source.text())?)
    })
}
