//! The slot `particles`: equal to the CPU twin.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::definition::{Bench, Sides};
use crate::bench::check::{self, Check, Mismatch};
use crate::bench::{Job, submit};
use crate::particles::{PARTICLES, Pace, Tally, stored};
use crate::reference::particles::simulate;
use crate::{Collider, Emitter, EmitterHandle, Gpu, Particles, Result};

/// In units, and in units a second. WGSL's `sin` and `cos` may be off by a quarter of this.
const TOLERANCE: f64 = 2e-3;
/// Rounding decides whether one that grazes a shape hits it, so one in this many may go its own way.
const STRAYS: usize = 200;

const FOUNTAIN: &str = "origin = [0, 0.2, 0]; speed = [1, 3]; spread = 35; lifetime = [1.5, 2.5]; forces.gravity = 3; forces.drag = 0.3; forces.turbulence = 0.5";
const SHAPES: [&str; 4] = [
    "shape = dome; centre = [0, 0.3, 0]; radius = 1.4",
    "shape = sphere; centre = [0.4, 0.9, 0]",
    "shape = box; centre = [-0.5, 0.4, 0]",
    "shape = cylinder; centre = [0, 0.3, 0.6]",
];

pub const BENCH: Bench = Bench {
    slot: &PARTICLES,
    promise: "equal to the CPU twin within 2e-3, but for one graze in 200, with every slot either alive or free; or if it `deviates`, \
              finite, repeatable, and unless it `interacts` independent of all but the last lifetime",
    check: |gpu, choice, progress| check::run(&Twin(gpu, choice), progress),
    unit: "particles",
    inputs: &[
        ("fountain-10k", "max = 10000; rate = 6000"),
        ("fountain-1m", "max = 1000000; rate = 600000"),
    ],
    job,
};

fn pairs(keys: &str) -> impl Iterator<Item = (&str, &str)> {
    keys.split("; ").filter_map(|pair| pair.split_once(" = "))
}

/// A fountain with these keys changed, among the first of the shapes.
pub(super) fn fountain(
    gpu: &Gpu,
    choice: &str,
    keys: &str,
    shapes: usize,
) -> Result<(Particles, EmitterHandle)> {
    let (mut emitter, mut colliders) = (Emitter::default(), vec![Collider::default(); shapes]);
    pairs(FOUNTAIN)
        .chain(pairs(keys))
        .try_for_each(|(key, value)| emitter.set(key, value).map(drop))?;
    for (collider, keys) in colliders.iter_mut().zip(SHAPES) {
        pairs(keys).try_for_each(|(key, value)| collider.set(key, value).map(drop))?;
    }
    let mut particles = Particles::new(gpu, choice)?;
    particles.set_colliders(&colliders)?;
    particles.add(&emitter).map(|handle| (particles, handle))
}

fn job(gpu: &Gpu, keys: &str, variants: &Sides<'_>) -> Result<Job> {
    const FILLING_STEPS: u32 = 150;
    let filled = |(gpu, choice): &(Gpu, &str)| {
        let (mut particles, _) = fountain(gpu, choice, keys, 2)?;
        particles.step(FILLING_STEPS).map(|()| particles)
    };
    let mut sides = variants.iter().map(filled).collect::<Result<Vec<_>>>()?;
    let gpu = gpu.clone();
    Ok(Job::new(
        sides[0].streams[0].uniform.capacity.into(),
        None,
        Box::new(move |side, _, timer| {
            let next = sides[side].streams[0].steps + 1;
            submit(&gpu, timer, |recorder| {
                sides[side].record(recorder, next, Pace::Every, None)
            })
        }),
    ))
}

#[derive(Clone, Copy)]
struct Case {
    keys: &'static str,
    shapes: usize,
    steps: u32,
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "# after {} steps, among {:?}",
            self.steps,
            &SHAPES[..self.shapes]
        )?;
        let keys: BTreeMap<&str, &str> = pairs(FOUNTAIN).chain(pairs(self.keys)).collect();
        keys.iter()
            .try_for_each(|(key, value)| writeln!(f, "{key} = {value}"))
    }
}

struct Twin<'a>(&'a Gpu, &'a str);

impl Twin<'_> {
    /// For a kernel that deviates, and has taken the case's steps.
    fn broken_invariant(
        &self,
        particles: &Particles,
        handle: EmitterHandle,
        case: &Case,
    ) -> Result<Option<Mismatch>> {
        let (stream, found) = (particles.stream(handle)?, particles.read_stored(handle)?);
        let begun = Tally::from_words(&stream.tally.read(self.0)?).step;
        if !stream.is_empty() && begun != case.steps {
            return Ok(Some(mismatch(
                "the calls of `begin_step`",
                case.steps,
                begun,
            )));
        } else if let Some(bad) = found
            .iter()
            .find(|own| !(own.position.is_finite() && own.velocity.is_finite()))
        {
            return Ok(Some(Mismatch::new(
                "a position and a velocity",
                "finite ones",
                format_args!("{} and {}", bad.position, bad.velocity),
            )));
        } else if found
            .iter()
            .any(|own| own.age & !stored::Particle::RESTING == 1)
        {
            return Ok(Some(Mismatch::new(
                "a living particle",
                "one that was given to `keep`",
                "one that has not aged",
            )));
        }
        let (mut other, own) = fountain(self.0, self.1, case.keys, case.shapes)?;
        let mut differs = |what: &str, reach: &dyn Fn(&mut Particles) -> Result<()>| {
            reach(&mut other)?;
            let again = other.read_stored(own)?;
            let first = found.iter().zip(&again).find(|(a, b)| a != b);
            let moved =
                first.map(|(a, b)| mismatch(format!("a position, {what}"), a.position, b.position));
            Ok(moved.or((found.len() != again.len())
                .then(|| mismatch(format!("the living, {what}"), found.len(), again.len()))))
        };
        if let wrong @ (Err(_) | Ok(Some(_))) =
            differs("when the same steps are taken again", &|other| {
                other.step(case.steps)
            })
        {
            return wrong;
        }
        differs(
            "when only the last lifetime is simulated (if particles depend on each other, say `//@ interacts`)",
            &|other| {
                other.forget(|_| true)?;
                other.seek(case.steps.into(), None, |_| true).map(drop)
            },
        )
    }
}

impl Check for Twin<'_> {
    type Case = Case;

    fn cases(&self) -> Vec<Case> {
        let cases = [
            ("burst = 1", 0, 1),
            ("burst = 65", 0, 30),
            (
                "burst = 257; max = 256; start = 0.1; period = 0.3; lifetime = 0.2",
                0,
                50,
            ),
            ("rate = 7.3; lifetime = 0.5", 0, 90),
            (
                "rate = 9000; max = 700; lifetime = [0, 0.4]; collision = none",
                0,
                80,
            ),
            (
                "shape = hemisphere; radius = 0.7; direction = [1, -1, 0]; rate = 900; duration = 0.2; period = 0.5; collision = stick",
                0,
                70,
            ),
            (
                "shape = box; origin = [0, 1, 0]; spread = 180; rate = 2000; collision = die",
                4,
                60,
            ),
            (
                "shape = static; origin = [0, 1, 0]; burst = 500; duration = 0.5; lifetime = 0.4",
                0,
                40,
            ),
            ("rate = 2000; lifetime = 0.3", 0, 60),
            ("rate = 3000; seed = 5", 4, 60),
            (
                "burst = 100000; lifetime = [0, 0.1]; period = 0.05; max = 150000",
                2,
                8,
            ),
        ];
        cases
            .map(|(keys, shapes, steps)| Case {
                keys,
                shapes,
                steps,
            })
            .into()
    }

    fn judge(&self, case: &Case) -> Result<Option<Mismatch>> {
        let (mut particles, handle) = fountain(self.0, self.1, case.keys, case.shapes)?;
        particles.step(case.steps)?;
        let lost = unaccounted(self.0, &particles, handle)?;
        Ok(lost.or(match particles.kernels[""].deviates() {
            true => self.broken_invariant(&particles, handle, case)?,
            false => difference(&particles, handle, case)?,
        }))
    }

    fn simpler(&self, case: &Case) -> Vec<Case> {
        let fewer_steps = [case.steps / 2, case.steps - 1].map(|steps| Case { steps, ..*case });
        let fewer_shapes = case
            .shapes
            .checked_sub(1)
            .map(|shapes| Case { shapes, ..*case });
        fewer_steps
            .into_iter()
            .filter(|case| case.steps > 0)
            .chain(fewer_shapes)
            .collect()
    }
}

fn mismatch(
    element: impl Into<String>,
    expected: impl fmt::Debug,
    found: impl fmt::Debug,
) -> Mismatch {
    Mismatch {
        element: element.into(),
        expected: format!("{expected:?}"),
        found: format!("{found:?}"),
    }
}

/// The first slot that is both alive and free, or neither.
pub fn unaccounted(
    gpu: &Gpu,
    particles: &Particles,
    handle: EmitterHandle,
) -> Result<Option<Mismatch>> {
    let stream = particles.stream(handle)?;
    let tally = Tally::from_words(&stream.tally.read(gpu)?);
    let stack: BTreeSet<u32> = stream
        .dead
        .read(gpu)?
        .into_iter()
        .take(tally.dead as usize)
        .collect();
    if stack.len() != tally.dead as usize {
        return Ok(Some(mismatch(
            "the number of different free slots",
            tally.dead,
            stack.len(),
        )));
    }
    let is_wrong = |(slot, particle): &(u32, stored::Particle)| {
        (particle.age != 0) == (*slot >= tally.used || stack.contains(slot))
    };
    let wrong = (0..).zip(stream.particles.read(gpu)?).find(is_wrong);
    Ok(wrong.map(|(slot, particle)| {
        mismatch(
            format!("whether slot {slot} is free"),
            particle.age == 0,
            particle.age != 0,
        )
    }))
}

fn difference(
    particles: &Particles,
    handle: EmitterHandle,
    case: &Case,
) -> Result<Option<Mismatch>> {
    let (expected, hits) = simulate(&particles.stream(handle)?.uniform, case.steps);
    let key = |particle: &stored::Particle| {
        (
            particle.tag,
            (particle.age & !stored::Particle::RESTING) - 1,
        )
    };
    let found: BTreeMap<_, _> = particles
        .read_stored(handle)?
        .into_iter()
        .map(|particle| (key(&particle), particle))
        .collect();
    let strays = if hits > 0 { expected.len() / STRAYS } else { 0 };
    if expected.len().abs_diff(found.len()) > strays {
        return Ok(Some(mismatch(
            "the number of living particles",
            expected.len(),
            found.len(),
        )));
    }
    let mut wrong = expected.iter().filter_map(|twin| {
        let name = |what: &str| format!("{what} of a particle that is {} steps old", twin.age);
        let Some(found) = found.get(&(twin.tag, twin.age)) else {
            return Some(mismatch(
                name("the birth"),
                twin.position.as_vec3(),
                "no such particle",
            ));
        };
        let vectors = [
            ("the position", twin.position, found.position),
            ("the velocity", twin.velocity, found.velocity),
        ];
        let (what, twin, found) = vectors.into_iter().find(|(_, twin, found)| {
            !twin.abs_diff_eq(found.as_dvec3(), TOLERANCE * twin.length().max(1.0))
        })?;
        Some(mismatch(
            name(what),
            twin.as_vec3().to_array(),
            found.to_array(),
        ))
    });
    let counted = particles.count(handle)?.hits;
    Ok(wrong.nth(strays).or_else(|| {
        (counted.abs_diff(hits) > hits / 50).then(|| mismatch("the number of hits", hits, counted))
    }))
}
