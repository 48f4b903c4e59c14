//! The slot `grass`: blades on grassy ground and nowhere else, which stay where they are as the camera moves.

use std::cell::RefCell;
use std::fmt;

use glam::{DVec3, IVec2, Vec3Swizzles};
use half::f16;
use rustc_hash::FxHashSet;

use super::definition::{Bench, Sides};
use crate::bench::check::{self, Check, Mismatch};
use crate::bench::{Job, submit};
use crate::cover::{BATCH, Chart, CoverSettings, Field, GRASS, Grass, GroundMap, Item};
use crate::gpu::{Inputs, Recorder, View};
use crate::render::FrameTextures;
use crate::{Camera, Gpu, Quality, Result};

pub const BENCH: Bench = Bench {
    slot: &GRASS,
    promise: "blades on grassy ground and nowhere else, which stay in place as the camera moves; and the arguments of what it lists",
    check: |gpu, choice, progress| {
        check::run(
            &Audit(Lawn::new(gpu)?, Grass::new(gpu, choice)?.into()),
            progress,
        )
    },
    unit: "blades",
    inputs: &[("fast", "fast"), ("full", "full")],
    job,
};

const PIXELS: [u32; 2] = [1280, 720];
/// The nodes along the side of the map.
const SIDE: u32 = 128;
const EYE_HEIGHT: f64 = 1.7;
/// Two blades within this many metres are the same.
const SAME_PLACE: f64 = 0.002;
/// The metres by which the camera moves between two runs, and the share of the blades that must then be where they were.
const STEP: DVec3 = DVec3::new(0.03, 0.0, -0.04);
const LEAST_KEPT: f64 = 0.8;
const LEAST_BLADES: usize = 100;

#[derive(Clone, Copy)]
struct Case {
    /// The ground under the camera, which looks along -z.
    foot: DVec3,
    /// Whether the ground to the right of the camera is bare.
    is_half_bare: bool,
    quality: Quality,
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "level grass, seen along -z from {EYE_HEIGHT} m over {} at the quality `{}`",
            self.foot,
            self.quality.budget().name
        )?;
        match self.is_half_bare {
            true => write!(f, ", and bare where x is over {}", self.foot.x.floor()),
            false => Ok(()),
        }
    }
}

/// Level ground, whose map is filled in without a survey.
struct Lawn {
    gpu: Gpu,
    map: GroundMap,
    textures: FrameTextures,
}

impl Lawn {
    fn new(gpu: &Gpu) -> Result<Self> {
        let (map, nodes) = (GroundMap::new(gpu, "hills", SIDE)?, (SIDE * SIDE) as usize);
        map.shape.write(
            gpu,
            0,
            &vec![[0.0, 0.0, 0.0, 0.3].map(|value| f16::from_f32(value).to_bits()); nodes],
        );
        map.shade.write(gpu, 0, &vec![[255u8, 0, 128, 128]; nodes]);
        Ok(Self {
            gpu: gpu.clone(),
            map,
            textures: FrameTextures::blank(gpu)?,
        })
    }

    /// Sows the map around a camera that has moved by `step` from the case's own.
    fn lay_out(&self, case: &Case, step: DVec3) -> (Field, View) {
        let (eye, budget) = (
            case.foot + step + DVec3::Y * EYE_HEIGHT,
            case.quality.budget(),
        );
        let chart = Chart::level(eye, 0.0, SIDE, 1.0);
        let colour = |node: u32| {
            let is_bare = case.is_half_bare
                && f64::from(chart.0.first.x + (node % SIDE) as i32) >= case.foot.x.floor();
            [70, 100, 45, 255 * u8::from(!is_bare)]
        };
        self.map.colour.write(
            &self.gpu,
            0,
            &(0..SIDE * SIDE).map(colour).collect::<Vec<_>>(),
        );
        let view = Camera::looking_at([0.0; 3], [0.0, -0.25, -1.0]).view(PIXELS, budget.detail);
        let mut field = Field::new(
            &chart,
            eye,
            &CoverSettings::default(),
            budget.grass_tiles_for(view.focal),
        );
        field.blade_pixels = budget.blade_pixels;
        (field, view)
    }

    fn record(
        &self,
        recorder: &mut Recorder<'_>,
        grass: &Grass,
        (field, view): &(Field, View),
    ) -> Result<()> {
        grass.record(
            recorder,
            self.textures.bind(Inputs::new()).uniform("view", view),
            field,
            &self.map,
        )
    }

    /// Runs a kernel, and returns its blades; or the first list whose arguments are wrong.
    fn blades(
        &self,
        grass: &mut Grass,
        laid_out: &(Field, View),
    ) -> Result<Result<Vec<Item>, Mismatch>> {
        let (gpu, field) = (&self.gpu, &laid_out.0);
        grass.make_room(gpu, field)?;
        let mut recorder = Recorder::new(gpu, "check").spoiling_scratch();
        self.record(&mut recorder, grass, laid_out)?;
        recorder.submit()?;
        let lists = grass.lists.read(gpu)?[0];
        let counts = lists.counts(field);
        for (list, (draw, count)) in lists.draws.iter().zip(counts).enumerate() {
            let expected = (count as u32).div_ceil(BATCH);
            if draw.instance_count != expected {
                let element = format!("the instances of the indirect draw of list {list}");
                return Ok(Err(Mismatch::new(element, expected, draw.instance_count)));
            }
        }
        grass.read_blades(gpu, field).map(Ok)
    }
}

fn job(gpu: &Gpu, quality: &str, sides: &Sides<'_>) -> Result<Job> {
    let quality = if quality == "fast" {
        Quality::Fast
    } else {
        Quality::Full
    };
    let lawn = Lawn::new(gpu)?;
    let laid_out = lawn.lay_out(
        &Case {
            foot: DVec3::ZERO,
            is_half_bare: false,
            quality,
        },
        DVec3::ZERO,
    );
    let mut all = sides
        .iter()
        .map(|(gpu, variant)| Grass::new(gpu, variant))
        .collect::<Result<Vec<_>>>()?;
    all.iter_mut()
        .try_for_each(|grass| grass.make_room(gpu, &laid_out.0))?;
    let blades = lawn
        .blades(&mut all[0], &laid_out)?
        .map_or(0, |blades| blades.len());
    let run = move |side: usize, _, timer: &mut _| {
        submit(&lawn.gpu, timer, |recorder| {
            lawn.record(recorder, &all[side], &laid_out)
        })
    };
    Ok(Job::new(blades as u64, None, Box::new(run)))
}

struct Audit(Lawn, RefCell<Grass>);

/// The first of these places on the ground at which no blade should be.
fn misplaced(case: &Case, places: &[DVec3]) -> Option<Mismatch> {
    places.iter().find_map(|place| {
        let expected = match place {
            _ if !place.is_finite() || place.y.abs() > 0.05 => "one on the ground, at y = 0",
            _ if case.is_half_bare && place.x > case.foot.x.floor() + 0.5 => {
                "none, as the ground is bare there"
            }
            _ => return None,
        };
        Some(Mismatch::new(
            "a blade",
            expected,
            format_args!("one at {place:.2}"),
        ))
    })
}

/// The share of the places that have one of the others right by them.
fn share_kept(places: &[DVec3], others: &[DVec3]) -> f64 {
    let cell = |place: &DVec3| (place.xz() / SAME_PLACE).floor().as_ivec2();
    let known: FxHashSet<IVec2> = others.iter().map(cell).collect();
    let is_kept = |place: &&DVec3| {
        (0..9).any(|near| known.contains(&(cell(place) + IVec2::new(near % 3, near / 3) - 1)))
    };
    places.iter().filter(is_kept).count() as f64 / places.len() as f64
}

impl Check for Audit {
    type Case = Case;

    fn cases(&self) -> Vec<Case> {
        // From the second, a step moves the map.
        let feet = [
            DVec3::new(3.3, 0.0, 2.1),
            DVec3::new(-8.01, 0.0, 0.01),
            DVec3::new(30_001.7, 0.0, -52_004.4),
        ];
        let kinds = [
            (false, Quality::Fast),
            (true, Quality::Fast),
            (false, Quality::Full),
        ];
        let each = |foot| {
            kinds.map(|(is_half_bare, quality)| Case {
                foot,
                is_half_bare,
                quality,
            })
        };
        feet.into_iter().flat_map(each).collect()
    }

    fn judge(&self, case: &Case) -> Result<Option<Mismatch>> {
        let mut runs = Vec::new();
        for step in [DVec3::ZERO, STEP] {
            let eye = case.foot + step + DVec3::Y * EYE_HEIGHT;
            let places: Vec<DVec3> = match self
                .0
                .blades(&mut self.1.borrow_mut(), &self.0.lay_out(case, step))?
            {
                Ok(blades) => blades
                    .iter()
                    .map(|blade| eye + blade.position.as_dvec3())
                    .collect(),
                Err(mismatch) => return Ok(Some(mismatch)),
            };
            if places.len() < LEAST_BLADES {
                return Ok(Some(Mismatch::new(
                    "the number of blades",
                    format_args!("{LEAST_BLADES} or more"),
                    places.len(),
                )));
            }
            if let Some(mismatch) = misplaced(case, &places) {
                return Ok(Some(mismatch));
            }
            runs.push(places);
        }
        let kept = share_kept(&runs[0], &runs[1]);
        Ok((kept < LEAST_KEPT).then(|| {
            let element =
                format!("the share of the blades that stay in place as the camera moves by {STEP}");
            Mismatch::new(
                element,
                format_args!("{LEAST_KEPT} or more"),
                format_args!("{kept:.2}"),
            )
        }))
    }

    fn simpler(&self, _: &Case) -> Vec<Case> {
        Vec::new()
    }
}
