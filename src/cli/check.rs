//! `check`, which needs no GPU.

use std::io::Write;

use super::outcome::{Outcome, tell};
use crate::commands::Graph;
use crate::gpu::wgsl::Library;
use crate::plant::{CommandBytes, Packed, TURTLE};
use crate::scene::{Prepared, PreparedPlant};
use crate::source::{Grouped, Rough};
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
    let (grammar, summary, settings) = (
        &prepared.grammar,
        prepared.packed.summary(),
        &prepared.settings,
    );
    writeln!(
        out,
        "{}: {}, no errors",
        grammar.source().name(),
        grammar.dialect()
    )?;
    let (own_counts, bytes) = match &prepared.packed {
        Packed::Flat(commands) => {
            let counts = [
                ("facets", commands.surfaces.facets() as usize),
                ("distinct moves", commands.moves.len()),
            ];
            match settings.turtle_for(commands.needs_absolute_frames()) == TURTLE.default {
                true => (counts, CommandBytes::of(commands)),
                false => (counts, CommandBytes::with_schedule(commands)),
            }
        }
        Packed::Graph(Graph { records, .. }) => (
            [
                ("nodes", records.nodes.len()),
                ("edges", records.edges.len()),
            ],
            CommandBytes::of_graph(records),
        ),
    };
    let counts = [
        ("generations", prepared.generations.into()),
        ("modules", prepared.modules),
        ("segments", summary.segments),
        ("leaves", summary.leaves),
    ];
    let width = counts
        .iter()
        .map(|&(_, count)| Rough(count).to_string().len())
        .fold(13, usize::max);
    for (name, count) in counts
        .into_iter()
        .chain(own_counts.map(|(name, count)| (name, count as u128)))
    {
        writeln!(out, "  {name:<15}{:>width$}", Rough(count))?;
    }
    write!(
        out,
        "  {:<15}{:>width$} bytes",
        "command buffer",
        Grouped(bytes.total())
    )?;
    let each = bytes.total() as f64 / (summary.segments as f64 + summary.leaves as f64);
    if (0.05..f64::INFINITY).contains(&each) {
        write!(out, ", {each:.1} for each segment or leaf")?;
    }
    writeln!(out)?;
    for (name, bytes) in bytes.parts().into_iter().filter(|&(_, bytes)| bytes > 0) {
        writeln!(out, "    {name:<13}{:>width$}", Grouped(bytes))?;
    }
    let (is_graph, why) = prepared.route.choose(settings);
    Ok(writeln!(
        out,
        "  {:<15}{}, because {why}",
        "path",
        if is_graph { "graph" } else { "flat" }
    )?)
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
                let (segments, generations) = (
                    Rough(prepared.packed.summary().segments),
                    prepared.generations,
                );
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
