//! The slot `sway`: equal to the CPU twin.

use glam::vec3;

use super::definition::{Bench, Sides, bush};
use super::specimen::{PLAIN, Specimen};
use super::turtle::{CURVE, FERN, KOCH, difference_from, first_irregular};
use crate::bench::check::{self, Check, Mismatch};
use crate::bench::{Job, submit};
use crate::commands::Kind;
use crate::gpu::Recorder;
use crate::plant::{Forces, SWAY};
use crate::{Error, Gpu, Plant, Result, SwayKernel, TurtleKernel};

pub const BENCH: Bench = Bench {
    slot: &SWAY,
    promise: "equal to the CPU twin, within 1e-3 of the drawing's extent and 2e-3 radians; or if it `deviates`, whole, finite and repeatable",
    check: |gpu, choice, progress| {
        let twin = Twin(
            gpu,
            TurtleKernel::load(gpu, "scan")?,
            SwayKernel::load(gpu, choice)?,
        );
        check::run(&twin, progress)
    },
    unit: "segments",
    inputs: &[
        ("bush-400k", bush!(9)),
        ("bush-6m", bush!(11)),
        ("curve-1m", CURVE),
    ],
    job,
};

/// The waves go through WGSL's own `sin`, which may be off by 1/2048.
const TOLERANCE: f64 = 1e-3;

/// A strong wind, over a floor that is this share of the plant's span below its root.
fn breeze(plant: &Plant, depth: f32) -> Forces {
    let span = plant.form.span();
    let calm = Forces {
        span,
        floor: -depth * span,
        act: 1,
        ..Forces::NONE
    };
    calm.in_wind(vec3(1.0, 0.0, 2.0), 1.0, vec3(1.0, 2.0, 3.0))
}

fn job(gpu: &Gpu, grammar: &str, variants: &Sides<'_>) -> Result<Job> {
    let kernels = variants
        .iter()
        .map(|(gpu, variant)| SwayKernel::load(gpu, variant));
    let kernels = kernels.collect::<Result<Vec<_>>>()?;
    let (gpu, mut plant) = (gpu.clone(), super::turtle::plant(gpu, grammar)?);
    TurtleKernel::load(&gpu, "scan")?.evaluate(&mut plant)?;
    let forces = breeze(&plant, 0.0);
    Ok(Job::new(
        plant.segment_count(),
        None,
        Box::new(move |side, _, timer| {
            submit(&gpu, timer, |recorder| {
                kernels[side].record(recorder, &mut plant, forces)
            })
        }),
    ))
}

struct Twin<'a>(&'a Gpu, TurtleKernel, SwayKernel);

impl Check for Twin<'_> {
    type Case = Specimen;

    fn cases(&self) -> Vec<Specimen> {
        let words = ["", "F", "FF", "+F", "fF", "L", "FL", "F[+F]-F"];
        let plain = words.map(|word| Specimen::word(vec![word]));
        let pages = [7, 64, 1000, usize::MAX].into_iter().cycle();
        let random = (0..24).zip(pages).map(|(seed, page)| {
            let specimen = Specimen::random(seed, PLAIN, 4 + (seed * seed * 4) as usize);
            match page < specimen.axiom.len() {
                true => specimen.in_pages_of(page),
                false => specimen,
            }
        });
        let edges = [31, 32, 33, 63, 64, 65, 4095, 4096, 4097]
            .map(|len| Specimen::word(vec!["F+(1)"; len]));
        let large = [
            Specimen::grown("X", FERN, 8, 22.5).in_pages_of(30_000),
            Specimen::grown("F", KOCH, 9, 60.0),
        ];
        plain
            .into_iter()
            .chain(random)
            .chain(edges)
            .chain(large)
            .collect()
    }

    fn judge(&self, case: &Specimen) -> Result<Option<Mismatch>> {
        let (_, mut plant) = case.upload(self.0)?;
        self.1.evaluate(&mut plant)?;
        let mut rest = Vec::new();
        plant.read_parts::<Error>(|part| {
            rest.push(part);
            Ok(())
        })?;
        // The floor holds back the lowest parts, but is under them all.
        let lowest = rest
            .iter()
            .fold(0.0, |lowest: f32, part| lowest.min(part.end.y));
        let forces = breeze(&plant, 0.05 - lowest / plant.form.span());
        let mut recorder = Recorder::new(self.0, "check");
        self.2.record_rest(&mut recorder, &mut plant, forces)?;
        recorder.submit()?;
        let evaluate = |plant: &mut Plant| {
            plant.spoil_frames();
            let mut recorder = Recorder::new(self.0, "check").spoiling_scratch();
            self.2.record(&mut recorder, plant, forces)?;
            recorder.submit().map(drop)
        };
        if self.2.deviates() {
            return first_irregular(&mut plant, evaluate);
        }
        evaluate(&mut plant)?;
        let mut strokes = crate::reference::sway::sway(&rest, &forces);
        strokes.retain(|stroke| stroke.kind != Kind::Nothing);
        difference_from(&plant, &strokes, TOLERANCE)
    }

    fn simpler(&self, case: &Specimen) -> Vec<Specimen> {
        case.simpler()
    }
}
