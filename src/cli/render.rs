//! `render`: pictures with no window.

use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::arguments::{Options, Render};
use super::{Outcome, prepare, tell};
use crate::gpu::{PassTime, Timer};
use crate::output::write_whole;
use crate::render::{Quality, Style};
use crate::{Error, Gpu, Result, Scene};

pub fn run(arguments: &Render, options: &Options, out: &mut dyn Write) -> Outcome {
    let output = &arguments.output;
    if output
        .extension()
        .is_some_and(|end| !end.eq_ignore_ascii_case("png"))
    {
        let name = output.display();
        return Err(Error::Invalid(format!(
            "cannot render to {name}: the name must end in .png"
        ))
        .into());
    }
    // A long simulation must not be lost to a folder that is not there.
    arguments
        .stats
        .iter()
        .chain(arguments.frames.is_none().then_some(output))
        .try_for_each(|path| crate::output::check_writable(path))?;
    let prepared = prepare(&options.describe(&arguments.target)?)?;
    let gpu = options.gpu()?;
    let mut scene = Scene::from_ready(&gpu, prepared, Quality::FULL)?;
    let target = scene.target(arguments.picture.size)?;
    let style = if arguments.wireframe {
        Style::Wire
    } else {
        Style::Solid
    };
    let mut timer = arguments
        .stats
        .is_some()
        .then(|| Timer::new(&gpu))
        .transpose()?;

    let (mut told, mut passes) = (Ok(()), Vec::new());
    for frame in arguments.frames.clone().unwrap_or(0..1) {
        let path = arguments
            .frames
            .as_ref()
            .map_or(output.clone(), |_| numbered(output, frame));
        scene.set_time(arguments.picture.time + f64::from(frame) / f64::from(arguments.fps));
        match &mut timer {
            Some(timer) => {
                let frame = |timer: &mut Timer| scene.render_into(&target, style, Some(timer));
                passes = timer.measure(&gpu, frame)?.1;
            }
            None => scene.render_into(&target, style, None)?,
        }
        scene.take_warnings().iter().for_each(tell);
        target.read(&gpu)?.save(&path)?;
        // The pictures are wanted whether or not their names are read.
        told = told.and_then(|()| writeln!(out, "wrote {}", path.display()));
    }
    if let Some(path) = &arguments.stats {
        write_stats(path, &gpu, &scene, &passes)?;
    }
    Ok(told?)
}

fn numbered(path: &Path, frame: u32) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("_{frame:04}.png"));
    path.with_file_name(name)
}

fn write_stats(path: &Path, gpu: &Gpu, scene: &Scene, passes: &[PassTime]) -> Result<()> {
    let stats = scene.stats();
    let passes = PassTime::totals(passes).into_iter();
    let mut report = json!({
        "adapter": gpu.adapter_name(),
        "segments": stats.segments,
        "leaves": stats.leaves,
        "triangles": stats.triangles,
        "vertices": stats.vertices,
        "particles": stats.particles,
        "plants_visible": stats.plants_visible,
        "draw_calls": stats.draw_calls,
        "dispatches": stats.dispatches,
        "upload_bytes": stats.upload_bytes,
        "gpu_bytes": gpu.ledger().resident().iter().map(|(_, bytes)| bytes).sum::<u64>(),
        "cpu_ms": stats.cpu_ms,
        "passes": passes.map(|(name, ms)| json!({"name": name, "gpu_ms": ms})).collect::<Vec<_>>(),
    });
    if let Some(hits) = stats.hits {
        report["hits"] = hits.into();
    }
    if let Some(planet) = stats.planet {
        report["planet"] = json!({
            "triangles": planet.triangles,
            "budget": planet.budget,
            "sampled": planet.sampled,
            "threshold_pixels": planet.threshold,
            "altitude": planet.altitude,
        });
    }
    write_whole(path, |file| Ok(writeln!(file, "{report:#}")?))
}
