//! `check`, which needs no GPU.

use std::io::Write;

use super::outcome::{Outcome, tell};
use crate::gpu::wgsl::Library;
use crate::scene::{Prepared, PreparedPlant};
use crate::source::Grouped;
use crate::{Diagnostic, Error, SceneDescription};

pub fn check(description: &SceneDescription, library: &Library, out: &mut dyn Write) -> Outcome {
    let settings = description.own_settings();
    description.find_files()?;
    settings.validate(library)?.iter().for_each(tell);
    let mut props = Vec::new();
    for (name, prop) in settings.props.iter() {
        props.push((
            name,
            Grouped(prop.load(name, |w| tell(w))?.triangles.len() as u64),
        ));
    }
    check_subject(description, out)?;
    for (name, triangles) in props {
        writeln!(out, "  {name:<15}a prop of {triangles} triangles")?;
    }
    Ok(())
}

fn check_subject(description: &SceneDescription, out: &mut dyn Write) -> Outcome {
    let entries = if description.shows_plant() {
        description.entries()?
    } else {
        Vec::new()
    };
    if entries.len() > 1 && description.own_settings().plant.entry.is_empty() {
        return check_entries(description, &entries, out);
    }
    let prepared = description.prepare_any(&mut |warning| tell(warning))?;
    check_landscape(&prepared, out)?;
    for (name, plant) in prepared.settings.plant_names().zip(&prepared.plants) {
        if !name.is_empty() {
            write!(out, "plants.{name}, ")?;
        }
        check_plant(plant, out)?;
    }
    if prepared.plants.is_empty() && prepared.species.is_empty() && !prepared.settings.has_planet {
        writeln!(out, "a scene with no plants, no errors")?;
    }
    Ok(())
}

fn check_plant(prepared: &PreparedPlant, out: &mut dyn Write) -> Outcome {
    // A grammar can be sound, and meant only for `derive`.
    prepared
        .blank
        .clone()
        .map(Diagnostic::into_warning)
        .into_iter()
        .for_each(tell);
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
        ("facets", commands.surfaces.facets()),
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

fn check_landscape(
    Prepared {
        settings, species, ..
    }: &Prepared,
    out: &mut dyn Write,
) -> Outcome {
    if settings.has_planet {
        let shape = settings.planet.shape()?;
        let (radius, amplitude, budget) = (
            shape.radius,
            shape.amplitude,
            Grouped(shape.triangles.into()),
        );
        writeln!(
            out,
            "a planet, no errors\n  radius {radius} m, amplitude {amplitude:.1} m, at most {budget} triangles"
        )?;
    } else if settings.has_forest {
        let (count, radius) = (
            Grouped(settings.forest.count.into()),
            settings.forest.radius(),
        );
        writeln!(
            out,
            "a forest, no errors\n  {count} trees within {radius:.0} m"
        )?;
    }
    for prepared_species in species.iter() {
        let pieces = crate::forest::check_size(std::slice::from_ref(prepared_species))?;
        writeln!(
            out,
            "  {:<15}{} variant{}, {} pieces",
            prepared_species.name,
            prepared_species.variants.len(),
            if prepared_species.variants.len() == 1 {
                ""
            } else {
                "s"
            },
            Grouped(pieces)
        )?;
    }
    Ok(())
}

/// Lists a Fractint file's entries. A faulty one is reported, and the rest are still checked.
fn check_entries(
    description: &SceneDescription,
    entries: &[String],
    out: &mut dyn Write,
) -> Outcome {
    writeln!(
        out,
        "{} entries; choose one with `--entry NAME`",
        entries.len()
    )?;
    let mut faulty = 0;
    for entry in entries {
        let mut own = description.clone();
        let resolved = own.set("plant.entry", entry)?.resolve();
        match resolved
            .and_then(|(grammar, settings)| own.prepare_plant(grammar, settings)?.drawable())
        {
            Ok(prepared) => {
                let (segments, generations) =
                    (Grouped(prepared.commands.segments), prepared.generations);
                writeln!(
                    out,
                    "  {entry:<24}{segments:>8} segments at -n {generations}"
                )?;
            }
            Err(error) => {
                faulty += 1;
                writeln!(out, "  {entry:<24}  faulty")?;
                tell(format_args!("error: {error}"));
            }
        }
    }
    match faulty {
        0 => Ok(()),
        _ => Err(Error::Invalid(format!(
            "{faulty} of the {} entries cannot be drawn",
            entries.len()
        ))
        .into()),
    }
}
