//! One emitter's particles, as a list that is stepped in order. It has no plant.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::particles::uniform::Emitter;
use crate::particles::{Barrier, Collision, STEPS_A_SECOND, Shape};

const STEP: f64 = 1.0 / STEPS_A_SECOND;

#[derive(Clone, Copy, Debug)]
pub struct Particle {
    pub tag: u32,
    pub age: u32,
    pub position: DVec3,
    pub velocity: DVec3,
    is_resting: bool,
}

/// The particles after so many steps, and their hits.
pub fn simulate(emitter: &Emitter, steps: u32) -> (Vec<Particle>, u32) {
    let (mut particles, mut hits) = (Vec::new(), 0);
    for step in 0..steps {
        let births = due(emitter, step).min(emitter.capacity - particles.len() as u32);
        particles.extend((0..births).map(|number| born(emitter, step, number)));
        particles.retain_mut(|particle| advance(emitter, particle, &mut hits));
    }
    (particles, hits)
}

fn due(emitter: &Emitter, step: u32) -> u32 {
    let phase = step
        .checked_sub(emitter.start)
        .map(|since| since % emitter.period);
    let by = |phase: u32| {
        ((u128::from(emitter.rate[0]) << 32 | u128::from(emitter.rate[1])) * u128::from(phase))
            >> 32
    };
    phase
        .filter(|&phase| phase < emitter.duration)
        .map_or(0, |phase| {
            (by(phase + 1) - by(phase)) as u32 + emitter.burst * u32::from(phase == 0)
        })
}

fn hash(value: u32) -> u32 {
    let x = (value ^ value >> 16).wrapping_mul(0x7feb_352d);
    let x = (x ^ x >> 15).wrapping_mul(0x846c_a68b);
    x ^ x >> 16
}

fn between(span: glam::Vec2, share: f64) -> f64 {
    f64::from(span.x) + f64::from(span.y - span.x) * share
}

fn within_cone(axis: DVec3, cosine: f64, [out, around]: [f64; 2]) -> DVec3 {
    let (along, around) = (
        1.0 + (cosine - 1.0) * out,
        DVec2::from_angle((around - 0.5) * TAU),
    );
    let side = axis
        .cross(if axis.y.abs() > 0.7 {
            DVec3::X
        } else {
            DVec3::Y
        })
        .normalize();
    axis * along
        + (side * around.x + axis.cross(side) * around.y) * (1.0 - along * along).max(0.0).sqrt()
}

fn born(emitter: &Emitter, step: u32, number: u32) -> Particle {
    let tag = hash(hash(emitter.seed.wrapping_add(hash(step + 1))).wrapping_add(number));
    let random = |which: u32| f64::from(hash(tag.wrapping_add(which)) >> 8) / f64::from(1 << 24);
    let offset = match emitter.shape == Shape::Hemisphere as u32 {
        true => within_cone(DVec3::Y, 0.0, [1, 2].map(random)) * f64::from(emitter.radius),
        false => (DVec3::from([1, 2, 3].map(random)) - 0.5) * emitter.extent.as_dvec3(),
    };
    let velocity = within_cone(
        emitter.direction.as_dvec3(),
        emitter.spread.into(),
        [6, 7].map(random),
    ) * between(emitter.speed, random(5));
    let early = if emitter.shape == Shape::Static as u32 {
        0.0
    } else {
        STEP * random(8)
    };
    Particle {
        tag,
        age: 0,
        position: emitter.origin.as_dvec3() + offset - velocity * early,
        velocity,
        is_resting: false,
    }
}

/// Returns whether it lives on.
fn advance(emitter: &Emitter, particle: &mut Particle, hits: &mut u32) -> bool {
    let lot = f64::from(particle.tag & 1023) / 1023.0;
    particle.age += 1;
    let free_for = f64::from(particle.age) - (between(emitter.hold, lot) + 0.37).floor();
    if free_for > 0.0 && !particle.is_resting {
        let wave = |x: DVec3| (x.fract_gl() * 2.0 - 1.0).map(|t| 4.0 * t * (1.0 - t.abs()));
        let (at, drift) = (
            particle.position * f64::from(emitter.eddies),
            free_for * STEP * 0.4 + lot * 0.35,
        );
        let turbulence =
            (wave(at.yzx() + drift) + wave(at.zxy() * 1.7 - drift)) * f64::from(emitter.turbulence);
        particle.velocity +=
            (emitter.push.as_dvec3() - particle.velocity * f64::from(emitter.drag) + turbulence)
                * STEP;
        particle.position += particle.velocity * STEP;
        if emitter.collision != Collision::None as u32 && collide(emitter, particle) {
            *hits += 1;
            if emitter.collision == Collision::Die as u32 {
                return false;
            }
        }
    }
    free_for <= (between(emitter.lifetime, lot) + 0.37).floor()
}

fn collide(emitter: &Emitter, particle: &mut Particle) -> bool {
    let (ground, bounce) = (f64::from(emitter.ground), f64::from(emitter.bounce));
    let (barriers, way) = (
        &emitter.colliders[..emitter.collider_count as usize],
        particle.velocity * STEP,
    );
    let entries = barriers
        .iter()
        .filter_map(|barrier| Some((entry(barrier, particle.position - way, way)?, barrier)));
    let exit = match entries
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .filter(|_| particle.age > 1)
    {
        Some((share, barrier)) => {
            particle.position -= way * (1.0 + SKIN - share);
            exit(barrier, particle.position)
        }
        None => barriers.iter().rev().find_map(|barrier| {
            exit(barrier, particle.position).filter(|&(_, depth)| depth >= 0.0)
        }),
    };
    if exit.is_none() && particle.position.y >= ground {
        return false;
    }
    let (normal, depth) = exit.unwrap_or_default();
    particle.position += normal * depth;
    let normal = if particle.position.y < ground {
        DVec3::Y
    } else {
        normal
    };
    particle.position.y = particle.position.y.max(ground);
    let impact = (-particle.velocity.dot(normal)).max(0.0);
    particle.velocity = (particle.velocity + normal * impact) * 0.9 + normal * impact * bounce;
    if normal.y > 0.7
        && (emitter.collision == Collision::Stick as u32
            || impact * bounce < -2.0 * STEP * f64::from(emitter.push.y))
    {
        (particle.is_resting, particle.velocity) = (true, DVec3::ZERO);
    }
    true
}

/// `ln_SKIN` of `particles/contract.wgsl`.
const SKIN: f64 = 1e-3;

/// The share of a step at which it meets a barrier, if it then goes more than a quarter of the way through.
fn entry(barrier: &Barrier, start: DVec3, way: DVec3) -> Option<f64> {
    let (offset, radius) = (
        start - barrier.centre.as_dvec3(),
        f64::from(barrier.round + barrier.ring),
    );
    let slab = |axis: usize| {
        let half = f64::from(barrier.half[axis]);
        let [one, other] = [-half, half].map(|side| (side - offset[axis]) / way[axis]);
        (one.min(other), one.max(other))
    };
    let curved = |axes: DVec3| {
        let (offset, way) = (offset * axes, way * axes);
        let square = way.length_squared().max(1e-24);
        let middle = -offset.dot(way) / square;
        let chord =
            ((radius * radius - (offset + way * middle).length_squared()).max(0.0) / square).sqrt();
        (middle - chord, middle + chord)
    };
    let spans = match (barrier.round > 0.0, barrier.ring > 0.0) {
        (true, _) => vec![curved(DVec3::ONE)],
        (_, true) => vec![curved(DVec3::new(1.0, 0.0, 1.0)), slab(1)],
        _ => (0..3).map(slab).collect(),
    };
    let (near, far) = spans
        .into_iter()
        .reduce(|a, b| (a.0.max(b.0), a.1.min(b.1)))?;
    (barrier.is_hollow == 0
        && near > -SKIN
        && near < far
        && (0.0..1.0).contains(&(0.75 * near + 0.25 * far)))
    .then_some(near)
}

/// The nearest way out, and how far it is, which is below 0 for a point that is outside.
fn exit(barrier: &Barrier, position: DVec3) -> Option<(DVec3, f64)> {
    let offset = position - barrier.centre.as_dvec3();
    let face = |axis: DVec3| {
        (
            axis * offset.dot(axis).signum(),
            (barrier.half.as_dvec3() - offset.abs()).dot(axis),
        )
    };
    let facing = if barrier.is_hollow == 0 { 1.0 } else { -1.0 };
    let ways = match barrier {
        Barrier {
            round: 0.0,
            ring: 0.0,
            ..
        } => DVec3::AXES.map(face).to_vec(),
        Barrier {
            round: 0.0, ring, ..
        } => vec![
            (
                offset.with_y(0.0).normalize(),
                f64::from(*ring) - offset.xz().length(),
            ),
            face(DVec3::Y),
        ],
        Barrier { round, .. } => vec![(
            offset.normalize() * facing,
            (f64::from(*round) - offset.length()) * facing,
        )],
    };
    ways.into_iter().min_by(|a, b| a.1.total_cmp(&b.1))
}
