//! The slot `expand`: it covers what the word would cover, and no more.

use std::fmt;

use glam::{DVec2, DVec3, Vec4};

use super::coverage::Coverage;
use super::cull::{PIXELS, from_the_sun, home, wrong_arguments};
use super::definition::{Bench, Sides, bush};
use super::specimen::Specimen;
use super::turtle::{FERN, KOCH};
use crate::bench::check::{self, Check, Mismatch};
use crate::bench::{Job, submit};
use crate::gpu::{Placement, Recorder, View};
use crate::planet::Pose;
use crate::plant::{DrawLists, EXPAND, GraphKernels, Lens, List, ModelTransform, PlantSettings};
use crate::render::{Meshes, Orbit, Quality, Subject};
use crate::{Camera, Derivation, Gpu, Grammar, PlantGraph, Result};

pub const BENCH: Bench = Bench {
    slot: &EXPAND,
    promise: "covers what the word's segments and leaves cover and no more, to within a few pixels, and writes the arguments of what it lists",
    check: |gpu, choice, progress| check::run(&Audit::new(gpu, choice)?, progress),
    unit: "pixels",
    inputs: &[
        ("bush-400k", bush!(9)),
        ("bush-1.6t", bush!(20)),
        ("dragon-1g", "n: 30\naxiom: FX\nX -> X+YF+\nY -> -FX-Y"),
    ],
    job,
};

/// The pixels within which a piece counts as drawn, and the same with next to no room for parts.
const TOLERANCE: f64 = 6.0;
const CRAMPED_TOLERANCE: f64 = 90.0;
const CRAMPED_PARTS: u32 = 3000;

const LEAFY: &str = "A -> F[&+FL(0.6)A]/(100)[&-AL(0.4)]F/A\nF -> FF";

/// A graph that is ready to be drawn.
struct Stage {
    graph: PlantGraph,
    model_transform: ModelTransform,
    subject: Subject,
    /// A point on its outline, and the length of a segment.
    dive: (DVec3, f64),
}

impl Stage {
    fn new(gpu: &Gpu, kernels: &GraphKernels, grammar: &Grammar) -> Result<Self> {
        let graph = PlantGraph::new(gpu, grammar, &Derivation::default())?;
        let mut recorder = Recorder::new(gpu, "stage");
        let pending_bounds = kernels.measure.record_bounds(&mut recorder, &graph)?;
        recorder.submit()?;
        let bounds = pending_bounds.wait(gpu)?;
        let model_transform = graph
            .form
            .model_transform(&bounds, &PlantSettings::default());
        let scale = f64::from(model_transform.scale);
        Ok(Self {
            subject: Subject::new(&bounds, &model_transform, model_transform.radius),
            dive: (
                (bounds.dive.unwrap_or_default() - model_transform.origin.as_dvec3()) * scale,
                scale,
            ),
            model_transform,
            graph,
        })
    }

    /// From a share of the way down its dive.
    fn view(&self, along: f64) -> (View, Lens) {
        let camera = Orbit {
            floor: -1.0,
            ..home(&self.subject)
        }
        .diving(along, self.dive)
        .camera();
        let lens = Lens::at(camera.pose.position, camera.near);
        let at_eye = Camera {
            pose: Pose {
                position: DVec3::ZERO,
                ..camera.pose
            },
            ..camera
        };
        let placement = Placement {
            scale: lens.power.recip() as f32,
            ..Placement::IDENTITY
        };
        (at_eye.view(PIXELS, 1.0).in_frame(placement), lens)
    }
}

fn job(gpu: &Gpu, grammar: &str, variants: &Sides<'_>) -> Result<Job> {
    let kernels = variants
        .iter()
        .map(|(gpu, variant)| GraphKernels::new(gpu, variant));
    let (gpu, kernels) = (gpu.clone(), kernels.collect::<Result<Vec<_>>>()?);
    let stage = Stage::new(&gpu, &kernels[0], &Grammar::parse("workload", grammar)?)?;
    let meshes = Meshes::new(&gpu, Quality::Full.budget())?;
    let (mut lists, (view, lens)) = (
        DrawLists::new(&gpu, &stage.graph.form.summary, &meshes.ranges)?,
        stage.view(0.0),
    );
    let view = lists.fit(&gpu, view)?;
    Ok(Job::new(
        (PIXELS[0] * PIXELS[1]).into(),
        None,
        Box::new(move |side, _, timer| {
            let (plant, parts) = (
                (&stage.graph, &stage.model_transform),
                GraphKernels::parts_for(&view),
            );
            submit(&gpu, timer, |recorder| {
                kernels[side].record(recorder, plant, &lists, (&view, lens), parts)
            })
        }),
    ))
}

#[derive(Clone, Copy, PartialEq)]
enum Sight {
    /// From a share of the way down its dive.
    Diving(f64),
    Sun,
    /// Whole, with room for one instance in each list, or for few parts.
    FullLists,
    FullQueues,
}

#[derive(Clone)]
struct Case(Specimen, Sight);

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.1 {
            Sight::Diving(along) => writeln!(f, "#set camera.dive = {along}")?,
            Sight::Sun => writeln!(f, "# seen from the sun")?,
            Sight::FullLists => writeln!(f, "# with room for one instance in each list")?,
            Sight::FullQueues => writeln!(f, "# with the size `parts` at {CRAMPED_PARTS}")?,
        }
        self.0.fmt(f)
    }
}

struct Audit<'a>(&'a Gpu, GraphKernels, Meshes);

impl<'a> Audit<'a> {
    fn new(gpu: &'a Gpu, choice: &str) -> Result<Self> {
        Ok(Self(
            gpu,
            GraphKernels::new(gpu, choice)?,
            Meshes::new(gpu, Quality::Full.budget())?,
        ))
    }

    fn drawn(&self, lists: &DrawLists, view: &View, side: f64) -> Result<Coverage> {
        let (tally, instances, mut drawn) = (
            lists.tally.read(self.0)?[0],
            lists.instances.read(self.0)?,
            Coverage::new(view, side),
        );
        for list in List::ALL
            .into_iter()
            .filter(|list| !matches!(list, List::FineBalls | List::Balls | List::Specks))
        {
            for instance in instances[lists.range(list)]
                .iter()
                .take(tally.draws[list as usize].instance_count as usize)
            {
                drawn.add_line(
                    [instance.start, instance.end].map(|end| Vec4::from(end).truncate().into()),
                );
            }
        }
        let shows_specks = tally.draws[List::Specks as usize].instance_count > 0;
        let cell_side = f64::from(view.pixels.x) / f64::from(view.grid[0]);
        for (cell, _) in (0..)
            .zip(lists.specks.read(self.0)?)
            .filter(|&(_, speck)| speck != 0 && shows_specks)
        {
            drawn.add_pixel(
                DVec2::new((cell % view.grid[0]).into(), (cell / view.grid[0]).into()) * cell_side,
            );
        }
        Ok(drawn)
    }
}

impl Check for Audit<'_> {
    type Case = Case;

    fn cases(&self) -> Vec<Case> {
        let plain = ["F", "L", "F+F", "F[+L]&F", "Ff+F"]
            .map(|word| Case(Specimen::word(vec![word]), Sight::Diving(0.0)));
        let plants = [
            Specimen::grown("A", LEAFY, 7, 35.0),
            Specimen::grown("X", FERN, 9, 22.5),
            Specimen::grown("F", KOCH, 9, 60.0),
        ];
        let sights = [
            Sight::Diving(0.0),
            Sight::Diving(0.4),
            Sight::Diving(1.0),
            Sight::Sun,
            Sight::FullLists,
            Sight::FullQueues,
        ];
        let large = plants
            .iter()
            .flat_map(|plant| sights.map(|sight| Case(plant.clone(), sight)));
        plain.into_iter().chain(large).collect()
    }

    fn judge(&self, Case(specimen, sight): &Case) -> Result<Option<Mismatch>> {
        let Self(gpu, kernels, meshes) = self;
        let grammar = Grammar::parse("specimen", &specimen.to_string())?;
        let stage = Stage::new(gpu, kernels, &grammar)?;
        let (view, lens) = match *sight {
            Sight::Diving(along) => stage.view(along),
            Sight::Sun => (from_the_sun(&stage.subject), Lens::NONE),
            _ => stage.view(0.0),
        };
        let mut lists = match sight {
            Sight::FullLists => {
                DrawLists::with_capacities(gpu, [1; List::COUNT], &meshes.ranges, true)?
            }
            _ => DrawLists::new(gpu, &stage.graph.form.summary, &meshes.ranges)?,
        };
        let view = lists.fit(gpu, view)?;
        let (parts, side) = match sight {
            Sight::FullQueues => (CRAMPED_PARTS, CRAMPED_TOLERANCE),
            _ => (GraphKernels::parts_for(&view), TOLERANCE),
        };
        let mut recorder = Recorder::new(gpu, "check").spoiling_scratch();
        kernels.record(
            &mut recorder,
            (&stage.graph, &stage.model_transform),
            &lists,
            (&view, lens),
            parts,
        )?;
        recorder.submit()?;
        if let Some(mismatch) = wrong_arguments(&lists.tally.read(gpu)?[0], &lists, meshes) {
            return Ok(Some(mismatch));
        }

        let (drawn, mut expected) = (self.drawn(&lists, &view, side)?, Coverage::new(&view, side));
        let ModelTransform { origin, scale, .. } = stage.model_transform;
        let seen = |point: DVec3| {
            ((point - origin.as_dvec3()) * f64::from(scale) - lens.anchor) * lens.power
        };
        for stroke in crate::reference::turtle::walk(
            &grammar.derive(&Derivation::default())?,
            &stage.graph.form.shape,
        ) {
            expected.add_line([stroke.start, stroke.end].map(seen));
        }
        let at = |pixel: DVec2| format!("the picture around the pixel {pixel:.0}");
        let missing = expected
            .first_beyond(&drawn)
            .map(|pixel| Mismatch::new(at(pixel), "a segment or a leaf", "nothing"));
        Ok(missing.or(drawn
            .first_beyond(&expected)
            .map(|pixel| Mismatch::new(at(pixel), "nothing", "a piece"))))
    }

    fn simpler(&self, Case(specimen, sight): &Case) -> Vec<Case> {
        let whole =
            (*sight != Sight::Diving(0.0)).then(|| Case(specimen.clone(), Sight::Diving(0.0)));
        let younger = (specimen.generations > 1).then(|| Specimen {
            generations: specimen.generations - 1,
            ..specimen.clone()
        });
        whole
            .into_iter()
            .chain(younger.map(|specimen| Case(specimen, *sight)))
            .collect()
    }
}
