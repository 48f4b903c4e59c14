//! `kernel`: the slots, a copy to edit, and whether a variant is right.

use std::io::Write;
use std::path::Path;

use super::arguments::{Options, scene_showing};
use super::outcome::{Outcome, tell};
use super::progress::Progress;
use super::subcommands::KernelCommand;
use crate::bench::check::Finding;
use crate::bench::slots::{BENCHES, Bench};
use crate::gpu::Slot;
use crate::gpu::wgsl::Library;
use crate::output::write_whole;
use crate::scene::slot_named;
use crate::{Error, Gpu, Result};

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
                    let mark = if variant == slot.default {
                        " (default)"
                    } else {
                        ""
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
        KernelCommand::Check { variants } => {
            let chosen = variants_to_check(variants, options)?;
            chosen
                .iter()
                .try_for_each(|(slot, choice)| slot.validate(&library, choice))?;
            let gpu = options.gpu()?;
            for (slot, choice) in chosen {
                writeln!(out, "{}", check(&gpu, slot, &choice)?)?;
            }
        }
        KernelCommand::Show { name: Some(name) } => {
            write!(out, "{}", library.source(name)?.text())?
        }
        KernelCommand::Show { name: None } => writeln!(out, "{}", Library::names().join("\n"))?,
    }
    Ok(())
}

fn variants_to_check(named: &[String], options: &Options) -> Result<Vec<(&'static Slot, String)>> {
    let builtins = |slot: &'static Slot| {
        slot.variants()
            .into_iter()
            .map(move |variant| (slot, variant.to_owned()))
    };
    let mut chosen: Vec<_> = options
        .kernels()?
        .chosen()
        .map(|(slot, choice)| (slot, choice.to_owned()))
        .collect();
    for text in named {
        match text.split_once('=') {
            Some((slot, choice)) => chosen.push((slot_named(slot)?, choice.to_owned())),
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

/// The line to print if the variant passes. If it does not, the error is the report.
pub fn check(gpu: &Gpu, slot: &Slot, choice: &str) -> Result<String> {
    let (bench, name) = (Bench::of(slot), format!("{}={choice}", slot.name));
    slot.hazards(gpu.library(), choice)?.iter().for_each(tell);
    let progress = Progress::new(format!("checking {name}"));
    match (bench.check)(gpu, choice, &|share| progress.set(share))? {
        passed @ Finding::Passed { .. } => Ok(format!("{name} {passed} on {}", gpu.adapter_name())),
        failed @ Finding::Failed { .. } => Err(Error::Invalid(format!("{name} {failed}"))),
    }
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
    let source = library.source(&format!("{}/{variant}", slot.name))?;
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
",
        slot.summary
    );
    let directives = format!(
        "\
//
// Lines that start with two slashes and @ tell Linden how to run the file:
//
//   import NAME                    a built-in file, or a FILE.wgsl of yours beside this one
//   scratch NAME[COUNT]            memory for a storage buffer of yours; add `zeroed` to clear it
//   pass ENTRY over COUNT          run an entry point COUNT times in parallel; passes run in order
//   pass A, B over COUNT repeat N  run A and then B, N times
//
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
