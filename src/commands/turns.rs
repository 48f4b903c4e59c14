//! The strings of turn symbols that stand between moves, each stored once.
//!
//! For `kernels/shared/turns.wgsl`, a string is packed a turn at a time. A turn is a word, from its low bits up:
//!
//! | bits | |
//! |---|---|
//! | 2 | the axis |
//! | 1 | whether a word follows with 28 more bits of the angle |
//! | 1 | whether three words follow that count the grammar's three angles |
//! | 28 | its own angle, as a signed share of a full turn |

use rustc_hash::FxHashMap;

use crate::grammar::{Angle, Axis};

/// An index into [`Turns`].
pub type TurnId = u32;

/// A longer string of turns is cut, so that no invocation has much to multiply.
pub const MAX_TURN_DEPTH: u32 = 32;

/// The empty string.
pub const STRAIGHT: TurnId = 0;

/// A turn about one axis, after the string `before`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Link {
    before: TurnId,
    pub axis: Axis,
    /// How many times each of the grammar's three angles.
    pub shared: [i32; 3],
    /// A further angle of its own, as the bits of an `f64`.
    degrees: u64,
}

impl Link {
    pub fn degrees(&self) -> f64 {
        f64::from_bits(self.degrees)
    }
}

/// An angle as a share of a full turn, from -1/2 to 1/2, in units of 2^-56.
pub fn share_of_turn(degrees: f64) -> i64 {
    let share = degrees % 360.0 / 360.0;
    ((share - share.round()) * (1u64 << 56) as f64).round() as i64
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
        self.intern(link)
    }

    /// The string that does what `first` and then `second` do, if that is at most one turn.
    pub fn merge(&mut self, first: TurnId, second: TurnId) -> Option<TurnId> {
        let ((mut link, _), (next, _)) = match (self.link(first), self.link(second)) {
            (Some(first @ (_, 1)), Some(second @ (_, 1))) => (first, second),
            (None, _) | (_, None) => return Some(first + second).filter(|&id| self.depth(id) <= 1),
            _ => return None,
        };
        for (count, more) in link.shared.iter_mut().zip(next.shared) {
            *count = count.checked_add(more)?;
        }
        link.degrees = ((link.degrees() + next.degrees()) % 360.0 + 0.0).to_bits();
        (link.axis == next.axis).then(|| self.intern(link))
    }

    fn intern(&mut self, link: Link) -> TurnId {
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

    /// The turns of a string, the last first.
    pub fn backwards(&self, id: TurnId) -> impl Iterator<Item = Link> {
        std::iter::successors(self.link(id), |(link, _)| self.link(link.before))
            .map(|(link, _)| link)
    }

    /// Appends a string. Unless it `is_fine`, its angles are rounded to within 1.2e-8 radians.
    pub fn pack(&self, id: TurnId, is_fine: bool, words: &mut Vec<u32>) {
        let first = words.len();
        for link in self.backwards(id) {
            let share = share_of_turn(link.degrees());
            let high = (share + (1 << 27)) >> 28;
            let low = if is_fine { share - (high << 28) } else { 0 };
            let is_shared = link.shared != [0; 3];
            words.extend(
                link.shared
                    .iter()
                    .rev()
                    .filter(|_| is_shared)
                    .map(|&count| count as u32),
            );
            words.extend((low != 0).then_some((low as u32) << 4));
            let flags = u32::from(low != 0) << 2 | u32::from(is_shared) << 3;
            words.push(link.axis as u32 | flags | (high as u32) << 4);
        }
        words[first..].reverse();
    }
}
