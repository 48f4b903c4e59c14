//! The twin of the slot `sway`, for a plant with no pot.

use glam::{DQuat, DVec3};

use super::forces::{flutter, on_wood};
use super::turtle::Stroke;
use crate::commands::Kind;
use crate::plant::{Forces, Part};

/// `ln_MOST_BEND` of the contract, and `ROOM_SHARE` of `plant/rooms`.
const MOST_BEND: f64 = 0.25;
const ROOM_SHARE: f64 = 0.3;

/// One for each part at rest, whether or not it draws.
pub fn sway(rest: &[Part], forces: &Forces) -> Vec<Stroke> {
    let wind = Forces {
        pull: 0.0,
        ..*forces
    };
    let easing = (1.0 + (f64::from(forces.wind.length()) / MOST_BEND).powi(2))
        .sqrt()
        .recip();
    // Each part's turn and end as if there were no floor, and its stroke.
    let mut swayed: Vec<(DQuat, DVec3, Stroke)> = Vec::with_capacity(rest.len());
    for (index, part) in (0..).zip(rest) {
        let (start, end) = (part.start.as_dvec3(), part.end.as_dvec3());
        let force = match part.motion.kind {
            Kind::Segment => on_wood(&wind, start, part.radii) * easing,
            Kind::Leaf => flutter(forces, index) / start.distance(end).max(1e-15),
            Kind::Nothing => DVec3::ZERO,
        };
        let (outer, free_start, held_start) = (swayed.get(part.parent as usize)).map_or(
            (DQuat::IDENTITY, DVec3::ZERO, DVec3::ZERO),
            |&(turn, free, stroke)| (turn, free, stroke.end),
        );
        let turn = (outer * DQuat::from_vec4((end - start).cross(force).extend(2.0))).normalize();
        let free = free_start + turn * (end - start);
        let room = ROOM_SHARE * (end.y - f64::from(forces.floor));
        let share = (room / free.distance(end).max(1e-15)).clamp(1e-4, 1.0);
        let held = DQuat::from_vec4((turn.xyz() * share).extend(turn.w)).normalize();
        let stroke = Stroke {
            kind: part.motion.kind,
            start: held_start,
            end: end.lerp(free, share),
            rotation: held * part.rotation.as_dquat().normalize(),
        };
        swayed.push((turn, free, stroke));
    }
    swayed.into_iter().map(|(.., stroke)| stroke).collect()
}
