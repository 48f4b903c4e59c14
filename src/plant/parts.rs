//! Reading back what the turtle computed.

use glam::{Quat, Vec3};

use super::Plant;
use crate::commands::{Kind, Move};
use crate::{Error, Result};

/// A straight piece that the turtle drew, in grammar units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// Where it starts.
    pub start: [f32; 3],
    /// Where it ends.
    pub end: [f32; 3],
}

/// A command with its frame.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    /// Numbered through the whole plant. The origin is `u32::MAX`.
    pub parent: u32,
    pub start: Vec3,
    pub end: Vec3,
    pub rotation: Quat,
    pub motion: Move,
    /// For [`Stance::radii`](super::Stance::radii).
    pub radii: u32,
}

impl Plant {
    /// Waits for the last evaluation, and reads back its segments in the word's order.
    pub fn segments(&self) -> Result<Vec<Segment>> {
        let mut segments = Vec::with_capacity(self.commands.segments as usize);
        self.read_parts::<Error>(|part| {
            segments.extend((part.motion.kind == Kind::Segment).then(|| Segment {
                start: part.start.into(),
                end: part.end.into(),
            }));
            Ok(())
        })?;
        Ok(segments)
    }

    pub(crate) fn read_facets(&self) -> Result<Vec<super::Facet>> {
        self.facets.read(&self.gpu)
    }

    /// Visits every command in the word's order, holding one page in memory at a time.
    pub(crate) fn read_parts<E: From<Error>>(
        &self,
        mut visit: impl FnMut(Part) -> Result<(), E>,
    ) -> Result<(), E> {
        if !self.is_evaluated {
            return Err(Error::Invalid(
                "the plant has not been evaluated by a turtle kernel".to_owned(),
            )
            .into());
        }
        let mut firsts = vec![0];
        for (page, packed) in self.pages.iter().zip(&self.commands.pages) {
            let frames = page.frames.read(&self.gpu)?;
            let first = firsts[firsts.len() - 1];
            firsts.push(first + packed.len);
            for (index, frame) in (0..packed.len).zip(&frames) {
                let parent = packed.parent(index);
                visit(Part {
                    parent: match parent.checked_sub(packed.len) {
                        None => first + parent,
                        Some(root) => packed.roots[root as usize]
                            .map_or(u32::MAX, |(page, at)| firsts[page] + at),
                    },
                    start: frames[parent as usize].position.into(),
                    end: frame.position.into(),
                    rotation: Quat::from_array(frame.rotation),
                    motion: self.commands.moves[packed.move_id(index)],
                    radii: packed.radii(index),
                })?;
            }
        }
        Ok(())
    }
}
