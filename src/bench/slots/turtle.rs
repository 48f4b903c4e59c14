//! The slot `turtle`: equal to the CPU twin.

use glam::{Quat, Vec3};

use super::definition::{Bench, Sides, bush};
use super::specimen::{BENDING, PLAIN, Specimen};
use crate::bench::check::{self, Check, Mismatch};
use crate::bench::{Job, submit};
use crate::commands::Kind;
use crate::gpu::Recorder;
use crate::plant::{Forces, Part, TURTLE};
use crate::reference::turtle::{Stroke, extent, walk};
use crate::source::Grouped;
use crate::{Derivation, Error, Gpu, Grammar, Plant, Result, TurtleKernel, Word};

/// As a share of the drawing's extent, and as the sine of half the angle between two rotations.
const TOLERANCE: f64 = 1e-4;

/// How far the length of a rotation may be from 1, in a turtle that deviates.
const UNIT_TOLERANCE: f32 = 1e-2;

pub(super) const FERN: &str = "X -> F-[[X]+X]+F[+FX]-X\nF -> FF";
const WEEPING: &str = "A -> F[&F(1.3)&FLA]//[+F(0.8)+FA]/^(20)FA";
pub(super) const KOCH: &str = "F -> F+F--F+F";
pub(super) const CURVE: &str = "n: 10, angle: 60\naxiom: F\nF -> F+F--F+F";

pub const BENCH: Bench = Bench {
    slot: &TURTLE,
    promise: "equal to the CPU twin, within 1e-4 of the drawing's extent and 2e-4 radians; or if it `deviates`, whole, finite and repeatable",
    check: |gpu, choice, progress| {
        check::run(&Twin(gpu, TurtleKernel::load(gpu, choice)?), progress)
    },
    unit: "segments",
    inputs: &[
        ("bush-24k", bush!(7)),
        ("bush-400k", bush!(9)),
        ("bush-6m", bush!(11)),
        ("curve-1m", CURVE),
        ("nested-200k", "n: 100000, angle: 1\naxiom: A\nA -> F[+A]&F"),
    ],
    job,
};

pub(super) fn plant(gpu: &Gpu, grammar: &str) -> Result<Plant> {
    Plant::new(
        gpu,
        &Grammar::parse("workload", grammar)?.derive(&Derivation::default())?,
    )
}

/// The variants share one plant, so neither gains from where its memory happens to lie.
fn job(gpu: &Gpu, grammar: &str, variants: &Sides<'_>) -> Result<Job> {
    let kernels = variants
        .iter()
        .map(|(gpu, variant)| TurtleKernel::load(gpu, variant));
    let kernels = kernels.collect::<Result<Vec<_>>>()?;
    let (gpu, mut plant) = (gpu.clone(), plant(gpu, grammar)?);
    Ok(Job::new(
        plant.segment_count(),
        None,
        Box::new(move |side, _, timer| {
            submit(&gpu, timer, |recorder| {
                kernels[side].record(recorder, &mut plant)
            })
        }),
    ))
}

struct Twin<'a>(&'a Gpu, TurtleKernel);

impl Check for Twin<'_> {
    type Case = Specimen;

    fn cases(&self) -> Vec<Specimen> {
        let words = [
            "", "F", "FF", "+F", "&F", "/ +F", "fF", "L", "[F]F", "F[+F]-F",
        ];
        let mut cases: Vec<Specimen> = words.map(|word| Specimen::word(vec![word])).into();
        let pages = [7, 64, 1000, usize::MAX].into_iter().cycle();
        for (seed, page) in (0..48).zip(pages) {
            let len = 4 + (seed * seed * 2) as usize;
            let modules = if seed % 3 == 2 && self.1.bends() {
                BENDING
            } else {
                PLAIN
            };
            // Tropism magnifies any rounding, so those words stay short.
            let specimen = Specimen::random(
                seed,
                modules,
                if modules == BENDING {
                    len.min(150)
                } else {
                    len
                },
            );
            cases.push(if page < len {
                specimen.in_pages_of(page)
            } else {
                specimen
            });
        }
        for boundary in [32, 64, 128, 256, 1024, 4096, 8192] {
            let curve =
                |len| Specimen::word(["F", "+F", "&F"].into_iter().cycle().take(len).collect());
            cases.extend((boundary - 1..=boundary + 1).map(curve));
        }
        // Like tropism, forces magnify any rounding, so these are plants and not long random words.
        for (generations, pot_radius) in [(1, 0.0), (2, 1.5), (4, 0.0), (4, 4.0)]
            .into_iter()
            .filter(|_| self.1.yields())
        {
            let forces = Forces {
                sun: glam::vec3(40.0, 30.0, -9.0),
                pull: 0.4,
                wind: glam::vec3(0.1, 0.0, 0.2),
                flutter: 0.3,
                phases: glam::vec3(1.0, 2.0, 3.0),
                span: 12.0,
                floor: -pot_radius,
                pot_radius,
                act: 1,
                stretches: 0,
            };
            cases.push(Specimen {
                forces,
                ..Specimen::grown("A", WEEPING, generations, 67.0)
            });
        }
        cases.extend([
            Specimen::grown("X", FERN, 8, 22.5).in_pages_of(30_000),
            Specimen::grown("A", "A -> F[+/A]&F", 100_000, 0.01),
            Specimen::grown("F", KOCH, 10, 60.0),
            Specimen::grown("XX", FERN, 10, 22.5),
        ]);
        cases
    }

    fn judge(&self, case: &Specimen) -> Result<Option<Mismatch>> {
        let (word, mut plant) = case.upload(self.0)?;
        let evaluate = |plant: &mut Plant| {
            plant.spoil_frames();
            let mut recorder = Recorder::new(self.0, "check").spoiling_scratch();
            self.1.record(&mut recorder, plant)?;
            recorder.submit().map(drop)
        };
        if self.1.deviates() {
            return first_irregular(&mut plant, evaluate);
        }
        evaluate(&mut plant)?;
        first_difference(&plant, &word)
    }

    fn simpler(&self, case: &Specimen) -> Vec<Specimen> {
        case.simpler()
    }
}

/// Evaluates a plant twice, and finds a frame that is not finite, is no rotation, or differs the second time.
pub(super) fn first_irregular(
    plant: &mut Plant,
    evaluate: impl Fn(&mut Plant) -> Result<()>,
) -> Result<Option<Mismatch>> {
    evaluate(plant)?;
    let first = frames(plant)?;
    evaluate(plant)?;
    let mut pairs = (0..).zip(first.into_iter().zip(frames(plant)?));
    Ok(
        pairs.find_map(|(command, (frame @ (rotation, position), again))| {
            let (what, expected, found) = match () {
                () if !position.is_finite() => (
                    "position",
                    "a finite one".to_owned(),
                    show(&position.to_array()),
                ),
                () if !rotation.is_finite() || (rotation.length() - 1.0).abs() > UNIT_TOLERANCE => {
                    (
                        "rotation",
                        "one of unit length".to_owned(),
                        show(&rotation.to_array()),
                    )
                }
                () if frame != again => (
                    "second evaluation",
                    format!("{frame:?}"),
                    format!("{again:?}"),
                ),
                () => return None,
            };
            Some(Mismatch::new(
                format_args!("the {what} of command {}", Grouped(command)),
                expected,
                found,
            ))
        }),
    )
}

/// Compares every segment and leaf with the twin's.
pub fn first_difference(plant: &Plant, word: &Word) -> Result<Option<Mismatch>> {
    let strokes = match plant.forces() {
        Forces::NONE => walk(word, plant.shape()),
        forces => crate::reference::forces::walk(plant.commands(), plant.shape(), &forces),
    };
    difference_from(plant, &strokes, TOLERANCE)
}

/// The same with any strokes, and a tolerance like [`TOLERANCE`].
pub(super) fn difference_from(
    plant: &Plant,
    strokes: &[Stroke],
    tolerance: f64,
) -> Result<Option<Mismatch>> {
    let tolerance = [tolerance * extent(strokes), tolerance];
    let (mut expected, mut first, mut command) = (strokes.iter(), None, 0);
    plant.read_parts::<Error>(|part| {
        if first.is_none() && part.motion.kind != Kind::Nothing {
            first = match expected.next() {
                Some(stroke) => difference(&part, stroke, tolerance),
                None => Some((
                    "kind",
                    "nothing".to_owned(),
                    format!("{:?}", part.motion.kind),
                )),
            }
            .map(|found| (command, found));
        }
        command += 1;
        Ok(())
    })?;
    let missing = || {
        expected.next().map(|stroke| {
            (
                command,
                ("kind", format!("{:?}", stroke.kind), "nothing".to_owned()),
            )
        })
    };
    Ok(first
        .or_else(missing)
        .map(|(at, (what, expected, found))| Mismatch {
            element: format!(
                "the {what} of command {}, of {}",
                Grouped(at),
                Grouped(command)
            ),
            expected,
            found,
        }))
}

/// What differs, what the twin has, and what the kernel wrote.
fn difference(
    part: &Part,
    stroke: &Stroke,
    [distance, sine]: [f64; 2],
) -> Option<(&'static str, String, String)> {
    let points = [
        ("position", stroke.end, part.end),
        ("parent's position", stroke.start, part.start),
    ];
    // Written so that NaN fails.
    let is_near = |distance: f64, limit: f64| distance <= limit;
    if let Some((what, ours, theirs)) = points
        .into_iter()
        .find(|(_, a, b)| !is_near(a.distance(b.as_dvec3()), distance))
    {
        return Some((
            what,
            show(&ours.as_vec3().to_array()),
            show(&theirs.to_array()),
        ));
    }
    let between = stroke.rotation.inverse() * part.rotation.as_dquat();
    let is_same = is_near(between.xyz().length(), sine)
        && is_near((between.w.abs() - 1.0).abs(), 10.0 * sine);
    (!is_same || part.motion.kind != stroke.kind).then(|| {
        (
            "rotation",
            show(&stroke.rotation.as_quat().to_array()),
            show(&part.rotation.to_array()),
        )
    })
}

fn show(values: &[f32]) -> String {
    match values.iter().all(|value| value.to_bits() == Plant::SPOILED) {
        true => "nothing: it was never written".to_owned(),
        false => format!(
            "{:?}",
            values
                .iter()
                .map(|value| (value * 1e6).round() / 1e6 + 0.0)
                .collect::<Vec<_>>()
        ),
    }
}

fn frames(plant: &Plant) -> Result<Vec<(Quat, Vec3)>> {
    let mut frames = Vec::new();
    plant.read_parts::<Error>(|part| {
        frames.push((part.rotation, part.end));
        Ok(())
    })?;
    Ok(frames)
}
