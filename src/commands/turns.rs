//! The strings of turn symbols that stand between moves, each stored once.

use glam::DQuat;
use rustc_hash::FxHashMap;

use crate::grammar::{Angle, Axis};

/// An index into [`Turns`].
pub type TurnId = u32;

/// The empty string.
pub const STRAIGHT: TurnId = 0;

/// A turn about one axis, after the string `before`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Link {
    before: TurnId,
    axis: Axis,
    /// How many times each of the grammar's three angles.
    shared: [i32; 3],
    /// A further angle of its own, as the bits of an `f64`.
    degrees: u64,
}

/// A trie of turn strings. Neighbouring turns about one axis merge, so `+-` is no turn at all.
#[derive(Clone, Debug, Default)]
pub struct Turns {
    /// Each string's last link and its number of links. String `id` is at `id - 1`.
    links: Vec<(Link, u32)>,
    ids: FxHashMap<Link, TurnId>,
}

impl Turns {
    /// The string `id` followed by one more turn.
    pub fn extend(&mut self, id: TurnId, axis: Axis, sign: i8, angle: Angle) -> TurnId {
        let last = self.link(id).map(|(link, _)| link);
        let mut link = last.filter(|link| link.axis == axis).unwrap_or(Link {
            before: id,
            axis,
            shared: [0; 3],
            degrees: 0,
        });
        match angle {
            Angle::Shared(which) => {
                let count = &mut link.shared[usize::from(which)];
                *count = count.saturating_add(sign.into());
            }
            Angle::Degrees(degrees) => {
                let sum = f64::from_bits(link.degrees) + f64::from(sign) * degrees;
                // Adding zero turns -0 into 0.
                link.degrees = (sum % 360.0 + 0.0).to_bits();
            }
        }
        if link.shared == [0; 3] && link.degrees == 0 {
            return link.before;
        }
        let depth = self.depth(link.before) + 1;
        *self.ids.entry(link).or_insert_with(|| {
            self.links.push((link, depth));
            self.links.len() as TurnId
        })
    }

    /// How many times the string changes axis.
    pub fn depth(&self, id: TurnId) -> u32 {
        self.link(id).map_or(0, |(_, depth)| depth)
    }

    fn link(&self, id: TurnId) -> Option<(Link, u32)> {
        Some(self.links[id.checked_sub(1)? as usize])
    }

    /// Whether any turn is by one of the grammar's three angles.
    pub fn use_shared_angles(&self) -> bool {
        self.links.iter().any(|(link, _)| link.shared != [0; 3])
    }

    /// The rotation of every string, by id, for these values of the grammar's angles.
    ///
    /// WGSL promises only 11 bits of `sin` and `cos`, so this small table is not left to a kernel.
    pub fn rotations(&self, shared_degrees: [f64; 3]) -> Vec<DQuat> {
        let mut rotations = vec![DQuat::IDENTITY];
        for (link, _) in &self.links {
            let shared = link.shared.iter().zip(shared_degrees);
            let degrees: f64 = shared.map(|(&count, each)| f64::from(count) * each).sum();
            let radians = ((degrees + f64::from_bits(link.degrees)) % 360.0).to_radians();
            let turn = match link.axis {
                Axis::X => DQuat::from_rotation_x(radians),
                Axis::Y => DQuat::from_rotation_y(radians),
                Axis::Z => DQuat::from_rotation_z(radians),
            };
            rotations.push(rotations[link.before as usize] * turn);
        }
        rotations
    }
}
