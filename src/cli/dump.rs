//! `kernel dump`: a named buffer after a frame.

use std::io::{self, Write};
use std::path::Path;

use super::arguments::Options;
use super::outcome::{Outcome, prepare, tell};
use super::subcommands::Dump;
use crate::gpu::{NamedBuffer, Table};
use crate::output::{check_writable, write_whole};
use crate::source::{Grouped, suggestion};
use crate::{Error, Frame, Quality, Result, Scene};

/// The last column, where several buffers have the name.
const PART: &str = "part";

type Writer = fn(&Table, &mut dyn Write) -> io::Result<()>;

pub fn run(arguments: &Dump, options: &Options, out: &mut dyn Write) -> Outcome {
    let output = arguments
        .output
        .as_deref()
        .map(|path| Ok::<_, Error>((path, writer_for(path)?)))
        .transpose()?;
    let prepared = prepare(&options.describe(&arguments.target)?)?;
    let mut scene = Scene::from_prepared(&options.gpu()?, prepared, Quality::Full)?;
    let (gpu, target) = (
        scene.gpu().clone(),
        scene.picture_target(arguments.picture.size)?,
    );
    let frame = Frame::new(target.raw());
    gpu.probes().watch_buffers(true);
    scene.set_time(arguments.picture.time);
    scene.settle(&frame)?;
    scene.invalidate();
    scene.submit(&frame)?;
    gpu.wait()?;
    scene.take_log().iter().for_each(tell);
    scene.take_warnings().iter().for_each(tell);

    let buffers = gpu.probes().buffers();
    let Some(name) = &arguments.buffer else {
        for NamedBuffer {
            name,
            layout,
            parts,
        } in &buffers
        {
            let rows: usize = parts
                .iter()
                .map(|part| layout.rows_in(part.size() as usize))
                .sum();
            writeln!(
                out,
                "{name:<34}{:>11}  {}",
                Grouped(rows as u64),
                layout.type_name
            )?;
        }
        return Ok(());
    };
    let buffer = find(&buffers, name)?;
    let table = buffer.read_later(&gpu)?.wait()?;
    if let Some((path, write)) = output {
        write_whole(path, |file| Ok(write(&table, file)?))?;
    }
    writeln!(
        out,
        "{}: {}, {} rows",
        buffer.name,
        table.layout.type_name,
        Grouped(table.len() as u64)
    )?;
    writeln!(
        out,
        "  {:<30}{:>16}{:>16}{:>10}",
        "field", "minimum", "maximum", "NaNs"
    )?;
    for (column, summary) in table.layout.columns.iter().zip(table.summaries()) {
        let [least, most] = summary.range.map_or(["-"; 2].map(str::to_owned), |range| {
            range.map(|end| column.show(end))
        });
        writeln!(
            out,
            "  {:<30}{least:>16}{most:>16}{:>10}",
            column.name,
            Grouped(summary.nans)
        )?;
    }
    Ok(output
        .iter()
        .try_for_each(|(path, _)| writeln!(out, "wrote {}", path.display()))?)
}

fn writer_for(path: &Path) -> Result<Writer> {
    let writer: Writer = match path.extension().map(|end| end.to_ascii_lowercase()) {
        Some(end) if end == "csv" => write_csv,
        Some(end) if end == "npy" => write_npy,
        _ => {
            return Err(Error::Invalid(format!(
                "cannot dump to {}: the name must end in .csv or .npy",
                path.display()
            )));
        }
    };
    check_writable(path).map(|()| writer)
}

/// The kernel's name and a leading `ln_` can be left out, while it is clear which buffer is meant.
fn find<'a>(buffers: &'a [NamedBuffer], name: &str) -> Result<&'a NamedBuffer> {
    let spellings = |buffer: &NamedBuffer| {
        let (kernel, variable) = buffer.name.rsplit_once('.').unwrap_or_default();
        let plain = variable.trim_start_matches("ln_");
        [
            buffer.name.clone(),
            variable.to_owned(),
            format!("{kernel}.{plain}"),
            plain.to_owned(),
        ]
    };
    for spelling in 0..4 {
        let named: Vec<&NamedBuffer> = buffers
            .iter()
            .filter(|buffer| spellings(buffer)[spelling] == name)
            .collect();
        let Some(widest) = named.iter().max_by_key(|buffer| buffer.parts.len()) else {
            continue;
        };
        if named
            .iter()
            .flat_map(|buffer| &buffer.parts)
            .all(|part| widest.parts.contains(part))
        {
            return Ok(widest);
        }
        let names: Vec<&str> = named.iter().map(|buffer| &*buffer.name).collect();
        return Err(Error::Invalid(format!(
            "several buffers are called `{name}`; choose from {}",
            names.join(", ")
        )));
    }
    let near = suggestion(name, buffers.iter().flat_map(spellings));
    let way_out = near.unwrap_or("leave the name out to list them".to_owned());
    Err(Error::Invalid(format!(
        "no kernel of that frame uses a buffer `{name}`; {way_out}"
    )))
}

/// A WGSL name has no comma or quote, and cannot start a formula.
fn write_csv(table: &Table, file: &mut dyn Write) -> io::Result<()> {
    let columns = &table.layout.columns;
    let names = columns
        .iter()
        .map(|column| &*column.name)
        .chain(table.has_parts().then_some(PART));
    writeln!(file, "{}", names.collect::<Vec<_>>().join(","))?;
    table.rows_from(0).try_for_each(|row| {
        let cells = columns.iter().map(|column| column.show(row.value(column)));
        let part = table.has_parts().then(|| row.part.to_string());
        writeln!(file, "{}", cells.chain(part).collect::<Vec<_>>().join(","))
    })
}

/// NumPy's format for a structured array with no padding. Its version 3 is for names that are not ASCII, or very many.
fn write_npy(table: &Table, file: &mut dyn Write) -> io::Result<()> {
    const ALIGNMENT: usize = 64;
    let columns = &table.layout.columns;
    let kind = |scalar: naga::Scalar| match scalar.kind {
        naga::ScalarKind::Float => 'f',
        naga::ScalarKind::Sint => 'i',
        _ => 'u',
    };
    let fields = columns.iter().map(|column| {
        format!(
            "('{}', '<{}{}'), ",
            column.name,
            kind(column.scalar),
            column.scalar.width
        )
    });
    let fields: String = fields
        .chain(table.has_parts().then(|| format!("('{PART}', '<u4')")))
        .collect();
    let header = format!(
        "{{'descr': [{fields}], 'fortran_order': False, 'shape': ({},), }}",
        table.len()
    );
    let (version, length_bytes) = if header.is_ascii() && header.len() < 60_000 {
        (1, 2)
    } else {
        (3, 4)
    };
    let start = [b"\x93NUMPY", &[version, 0][..]].concat();
    let lead = start.len() + length_bytes;
    let length = (lead + header.len() + 1).next_multiple_of(ALIGNMENT) - lead;
    file.write_all(&start)?;
    file.write_all(&length.to_le_bytes()[..length_bytes])?;
    writeln!(file, "{header}{}", " ".repeat(length - header.len() - 1))?;
    for row in table.rows_from(0) {
        columns
            .iter()
            .try_for_each(|column| file.write_all(row.bytes(column)))?;
        if table.has_parts() {
            file.write_all(&(row.part as u32).to_le_bytes())?;
        }
    }
    Ok(())
}
