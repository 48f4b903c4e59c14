//! The slot `cull`: nothing visible is dropped.

use std::fmt;

use glam::{Vec3, Vec4};

use super::definition::{Bench, Sides, bush};
use super::specimen::{PLAIN, Specimen};
use crate::bench::check::{self, Check, Mismatch};
use crate::bench::{Job, submit};
use crate::commands::Kind;
use crate::gpu::{Kernel, Recorder, View};
use crate::grammar::Random;
use crate::plant::{
    BoundsKernel, CULL, DrawLists, Instance, List, ModelTransform, PlantSettings, Tally,
};
use crate::reference::cull::visible_point;
use crate::render::{CameraSettings, Cascade, LightSettings, Meshes, Orbit, Quality, Subject};
use crate::source::Grouped;
use crate::{Error, Gpu, Plant, Result, TurtleKernel};

pub(super) const PIXELS: [u32; 2] = [1280, 720];

pub const BENCH: Bench = Bench {
    slot: &CULL,
    promise: "drops nothing visible, and writes the arguments of what it lists",
    check: |gpu, choice, progress| {
        check::run(&Audit(Stage::new(gpu)?, CULL.load(gpu, choice)?), progress)
    },
    unit: "segments",
    inputs: &[
        ("bush-24k", bush!(7)),
        ("bush-400k", bush!(9)),
        ("bush-1.6m", bush!(10)),
    ],
    job,
};

/// What it takes to get a plant as far as the cull kernel.
struct Stage {
    gpu: Gpu,
    turtle: TurtleKernel,
    bounds_kernel: BoundsKernel,
    meshes: Meshes,
}

impl Stage {
    fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            gpu: gpu.clone(),
            turtle: TurtleKernel::load(gpu, "scan")?,
            bounds_kernel: BoundsKernel::new(gpu)?,
            meshes: Meshes::new(gpu, Quality::Full.budget())?,
        })
    }

    /// `None` if the plant draws nothing.
    fn set_up(&self, plant: &mut Plant) -> Result<Option<(ModelTransform, Subject)>> {
        let mut recorder = Recorder::new(&self.gpu, "stage");
        self.turtle.record(&mut recorder, plant)?;
        let pending_bounds = self.bounds_kernel.record(&mut recorder, plant)?;
        recorder.submit()?;
        let bounds = pending_bounds.wait(&self.gpu)?;
        let model_transform = plant
            .form
            .model_transform(&bounds, &PlantSettings::default());
        let draws = !plant.commands().is_blank();
        Ok(draws.then(|| {
            (
                model_transform,
                Subject::new(&bounds, &model_transform, model_transform.radius),
            )
        }))
    }
}

pub(super) fn home(subject: &Subject) -> Orbit {
    Orbit::framing(subject, &CameraSettings::default(), 0.0, PIXELS)
}

pub(super) fn from_the_sun(subject: &Subject) -> View {
    let towards_sun = LightSettings::default().direction(subject.front().1.into(), 0.0);
    let cascade = Cascade::around(
        subject.centre().into(),
        subject.radius().into(),
        towards_sun,
    );
    cascade.view(glam::DVec3::ZERO, Quality::Fast.budget())
}

fn job(gpu: &Gpu, grammar: &str, variants: &Sides<'_>) -> Result<Job> {
    let kernels = variants
        .iter()
        .map(|(gpu, variant)| CULL.load(gpu, variant))
        .collect::<Result<Vec<_>>>()?;
    let (stage, mut plant) = (Stage::new(gpu)?, super::turtle::plant(gpu, grammar)?);
    let empty = || Error::Invalid("the workload draws nothing".to_owned());
    let (model_transform, subject) = stage.set_up(&mut plant)?.ok_or_else(empty)?;
    let mut lists = DrawLists::new(gpu, &plant.form.summary, &stage.meshes.ranges)?;
    // Close enough that about half of the plant is out of view.
    let orbit = Orbit {
        distance: home(&subject).distance / 2.5,
        ..home(&subject)
    };
    let view = lists.fit(gpu, orbit.camera().view(PIXELS, 1.0))?;
    Ok(Job::new(
        plant.segment_count(),
        None,
        Box::new(move |side, _, timer| {
            submit(&stage.gpu, timer, |recorder| {
                lists.record(recorder, &kernels[side], &plant, &model_transform, &view)
            })
        }),
    ))
}

#[derive(Clone)]
struct Case {
    specimen: Specimen,
    /// 0 is the scene's own camera, 1 the sun, and any other the seed of a random camera.
    camera: u64,
    /// Gives every list room for only one instance.
    cramped: bool,
}

impl Case {
    fn view(&self, subject: &Subject) -> View {
        let mut random = Random::new(self.camera, 0);
        let mut between = |low: f32, high: f32| low + (high - low) * random.unit() as f32;
        let orbit = match self.camera {
            0 => home(subject),
            1 => return from_the_sun(subject),
            _ => Orbit {
                target: (subject.centre() + Vec3::from([(); 3].map(|()| between(-0.2, 0.2))))
                    .into(),
                latitude: between(-1.5, 1.5),
                longitude: between(-3.1, 3.1),
                distance: between(-3.0, 2.0).exp(),
                floor: 0.0,
            },
        };
        orbit.camera().view(PIXELS, 1.0)
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.camera {
            0 => writeln!(f, "# seen whole")?,
            1 => writeln!(f, "# seen from the sun")?,
            seed => writeln!(f, "# seen from random camera {seed}")?,
        }
        if self.cramped {
            writeln!(f, "# with room for one instance in each list")?;
        }
        self.specimen.fmt(f)
    }
}

struct Audit(Stage, Kernel);

impl Check for Audit {
    type Case = Case;

    fn cases(&self) -> Vec<Case> {
        let case = |specimen, camera, cramped| Case {
            specimen,
            camera,
            cramped,
        };
        let plain =
            ["F", "L", "F+F", "F[+L]&F"].map(|word| case(Specimen::word(vec![word]), 0, false));
        let edges =
            [63, 64, 65, 255, 256, 257].map(|len| case(Specimen::word(vec!["F+&"; len]), 0, false));
        let random = (0..40).map(|seed| {
            let specimen = Specimen::random(seed, PLAIN, 10 + (seed * seed * 3) as usize);
            case(
                if seed % 4 == 3 {
                    specimen.in_pages_of(100)
                } else {
                    specimen
                },
                seed,
                seed % 5 == 4,
            )
        });
        let bush = Specimen::grown("X", "X -> F-[[X]+X]&F[+FX]-X\nF -> FF", 9, 22.5);
        let large = [0, 1, 7].map(|camera| case(bush.clone(), camera, false));
        plain
            .into_iter()
            .chain(edges)
            .chain(random)
            .chain(large)
            .collect()
    }

    fn judge(&self, case: &Case) -> Result<Option<Mismatch>> {
        let (gpu, ranges) = (&self.0.gpu, &self.0.meshes.ranges);
        let (_, mut plant) = case.specimen.upload(gpu)?;
        let Some((model_transform, subject)) = self.0.set_up(&mut plant)? else {
            return Ok(None);
        };
        // New lists hold zeros, so nothing is left over from an earlier run.
        let mut lists = match case.cramped {
            true => DrawLists::with_capacities(gpu, [1; List::COUNT], ranges, true)?,
            false => DrawLists::new(gpu, &plant.form.summary, ranges)?,
        };
        let view = lists.fit(gpu, case.view(&subject))?;
        let mut recorder = Recorder::new(gpu, "check").spoiling_scratch();
        lists.record(&mut recorder, &self.1, &plant, &model_transform, &view)?;
        recorder.submit()?;

        let tally = lists.tally.read(gpu)?[0];
        match wrong_arguments(&tally, &lists, &self.0.meshes) {
            Some(mismatch) => Ok(Some(mismatch)),
            None => Output::read(gpu, &lists, &tally, &plant, view)?
                .first_missing(&plant, &model_transform),
        }
    }

    fn simpler(&self, case: &Case) -> Vec<Case> {
        let plainest = (case.camera != 0 || case.cramped).then(|| Case {
            camera: 0,
            cramped: false,
            ..case.clone()
        });
        let smaller = case
            .specimen
            .simpler()
            .into_iter()
            .map(|specimen| Case { specimen, ..*case });
        plainest.into_iter().chain(smaller).collect()
    }
}

pub(super) fn wrong_arguments(
    tally: &Tally,
    lists: &DrawLists,
    meshes: &Meshes,
) -> Option<Mismatch> {
    List::ALL.into_iter().find_map(|list| {
        let (draw, mesh) = (
            tally.draws[list as usize],
            &meshes.ranges[list as usize].triangles,
        );
        let expected = [
            tally.demand[list as usize].min(lists.capacity(list)),
            mesh.len() as u32,
            mesh.start,
        ];
        let found = [draw.instance_count, draw.index_count, draw.first_index];
        let show = |[instances, count, first]: [u32; 3]| {
            format!("{instances} instances of {count} indices from {first}")
        };
        (expected != found && (expected[0], found[0]) != (0, 0)).then(|| Mismatch {
            element: format!("the indirect draw of the list {list:?}"),
            expected: show(expected),
            found: show(found),
        })
    })
}

/// What a cull kernel listed.
struct Output {
    /// By command, the instance that draws it.
    listed: Vec<Option<(List, Instance)>>,
    specks: Vec<u32>,
    view: View,
}

impl Output {
    fn read(
        gpu: &Gpu,
        lists: &DrawLists,
        tally: &Tally,
        plant: &Plant,
        view: View,
    ) -> Result<Self> {
        let instances = lists.instances.read(gpu)?;
        let mut listed = vec![None; plant.commands().len()];
        for list in List::ALL
            .into_iter()
            .filter(|list| !matches!(list, List::FineBalls | List::Balls | List::Specks))
        {
            let drawn = instances[lists.range(list)]
                .iter()
                .take(tally.draws[list as usize].instance_count as usize);
            for instance in drawn {
                if let Some(place) = listed.get_mut(instance.packed[3] as usize >> 8) {
                    *place = Some((list, *instance));
                }
            }
        }
        let draws_specks = tally.draws[List::Specks as usize].instance_count > 0;
        let specks = if draws_specks {
            lists.specks.read(gpu)?
        } else {
            Vec::new()
        };
        Ok(Self {
            listed,
            specks,
            view,
        })
    }

    fn first_missing(
        &self,
        plant: &Plant,
        model_transform: &ModelTransform,
    ) -> Result<Option<Mismatch>> {
        let (mut first, mut command) = (None, 0);
        plant.read_parts::<Error>(|part| {
            let [start, end] = [part.start, part.end].map(|point| model_transform.to_world(point));
            let kind = part.motion.kind;
            let seen = visible_point(&self.view, start.into(), end.into())
                .filter(|_| kind != Kind::Nothing);
            let found =
                seen.filter(|_| first.is_none())
                    .and_then(|seen| match self.listed[command] {
                        Some((list, instance)) => {
                            let [a, b] = [instance.start, instance.end].map(Vec4::from);
                            let is_right = a.truncate().abs_diff_eq(start, 1e-3)
                                && b.truncate().abs_diff_eq(end, 1e-3)
                                && a.w > 0.0;
                            let suits = matches!(list, List::FineLeaves | List::Leaves)
                                == (kind == Kind::Leaf);
                            (!is_right || !suits)
                                .then(|| format!("from {a:.4} to {b:.4} in the list {list:?}"))
                        }
                        None => (!self.has_speck(seen.as_vec3(), [start, end]))
                            .then(|| "nothing".to_owned()),
                    });
            if let Some(found) = found {
                first = Some(Mismatch {
                    element: format!("command {}, which is in view", Grouped(command as u64)),
                    expected: format!("a {kind:?} from {start:.4} to {end:.4}"),
                    found,
                });
            }
            command += 1;
            Ok(())
        })?;
        Ok(first)
    }

    /// Whether a speck lies as near to a visible point as the spacing of a piece's specks allows.
    fn has_speck(&self, seen: Vec3, ends: [Vec3; 2]) -> bool {
        let grid = glam::UVec2::from(self.view.grid).as_ivec2();
        let clip = |point: Vec3| self.view.clip_from_world * point.extend(1.0);
        let cell = |clip: Vec4| (glam::vec2(clip.x, -clip.y) / clip.w * 0.5 + 0.5) * grid.as_vec2();
        let [a, b] = ends.map(clip);
        let reach = 3.0 + cell(a).distance(cell(b)) / 128.0 * (a.w / b.w).max(b.w / a.w);
        let (centre, reach) = (cell(clip(seen)).as_ivec2(), reach.min(64.0) as i32);
        // A piece that barely enters the picture, or passes the camera, may have no speck inside it.
        let is_marginal =
            a.w.min(b.w) <= 0.0 || reach == 64 || centre.min(grid - centre).min_element() <= reach;
        let is_set = |(x, y): (i32, i32)| {
            self.specks
                .get((y * grid.x + x) as usize)
                .is_some_and(|&speck| speck != 0)
        };
        let near = |at: i32| at - reach..=at + reach;
        grid.x > 0
            && (is_marginal
                || near(centre.y)
                    .flat_map(|y| near(centre.x).map(move |x| (x, y)))
                    .any(is_set))
    }
}
