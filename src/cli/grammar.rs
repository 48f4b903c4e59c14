//! `derive` and `check`, which need no GPU.

use std::io::Write;

use super::{Outcome, prepare, tell};
use crate::SceneDescription;
use crate::gpu::wgsl::Library;
use crate::source::Grouped;

pub fn derive(description: &SceneDescription, count_only: bool, out: &mut dyn Write) -> Outcome {
    let (grammar, settings) = description.resolve()?;
    grammar.warnings().iter().for_each(tell);
    let word = description.derive(&grammar, &settings)?;
    match count_only {
        true => writeln!(out, "{}", word.len())?,
        false => writeln!(out, "{word}")?,
    }
    Ok(())
}

pub fn check(description: &SceneDescription, library: &Library, out: &mut dyn Write) -> Outcome {
    let prepared = prepare(description)?;
    let mut kernels = prepared.settings.kernels.chosen();
    kernels.try_for_each(|(slot, choice)| slot.validate(library, choice))?;
    let (grammar, commands) = (&prepared.grammar, &prepared.commands);
    writeln!(
        out,
        "{}: {}, no errors",
        grammar.source().name(),
        grammar.dialect()
    )?;
    for (name, count) in [
        ("generations", prepared.generations.into()),
        ("modules", prepared.modules as u64),
        ("segments", commands.segments),
        ("leaves", commands.leaves),
        ("distinct moves", commands.moves.len() as u64),
    ] {
        writeln!(out, "  {name:<15}{:>13}", Grouped(count))?;
    }
    write!(
        out,
        "  {:<15}{:>13} bytes",
        "command buffer",
        Grouped(commands.bytes())
    )?;
    if commands.segments > 0 {
        write!(
            out,
            ", {:.1} a segment",
            commands.bytes() as f64 / commands.segments as f64
        )?;
    }
    Ok(writeln!(out)?)
}
