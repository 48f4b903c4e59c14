//! Places on a plant for particles to come from.
//!
//! The CPU picks commands, and a kernel finds where they are: once in calm air, for the simulation,
//! and again as they sway, for drawing. So particles stay on a moving plant, and yet do not depend on
//! the moments at which frames happen to be drawn.

use std::ops::Range;

use glam::Vec4;

use super::{Age, ModelTransform, Plant};
use crate::Result;
use crate::commands::{CAPPED, Commands, Kind};
use crate::gpu::{Buffer, Gpu, Inputs, Kernel, Recorder, shared_struct};
use crate::grammar::Random;

const BRANCH_SITES: u32 = 16_384;
const MOST_LEAF_SITES: usize = 100_000;

shared_struct! {
    pub(super) struct Pick {
        command: u32,
        along: f32,
    }
}

pub struct Sites {
    kernel: Kernel,
    picks: Buffer<Pick>,
    pub calm: Buffer<Vec4>,
    pub swaying: Buffer<Vec4>,
    /// On its segments: equally many for each depth in turn, from the branches' bases to their tips.
    pub branches: Range<u32>,
    /// On its leaves, or on the tips of its twigs if it has none.
    pub leaves: Range<u32>,
}

impl Sites {
    pub fn new(gpu: &Gpu, plant: &Plant) -> Result<Self> {
        let mut picks = on_branches(plant);
        let branches = 0..picks.len() as u32;
        picks.extend(on_leaves(&plant.commands));
        Ok(Self {
            kernel: Kernel::builtin(gpu, "plant/sites")?,
            calm: Buffer::new(gpu, "sites", picks.len())?,
            swaying: Buffer::new(gpu, "sites", picks.len())?,
            leaves: branches.end..picks.len() as u32,
            branches,
            picks: Buffer::from_slice(gpu, "site picks", &picks)?,
        })
    }

    /// Finds them on the plant as it now stands. In calm air it counts as fully grown.
    pub fn record(
        &self,
        recorder: &mut Recorder<'_>,
        plant: &Plant,
        model_transform: &ModelTransform,
        is_calm: bool,
    ) -> Result<()> {
        let grown = Age {
            depths: model_transform.age.depths,
            grown: model_transform.age.grown,
            ..Age::MATURE
        };
        let (sites, age) = if is_calm {
            (&self.calm, Age::MATURE)
        } else {
            (&self.swaying, grown)
        };
        let inputs = Inputs::new()
            .buffer("picks", &self.picks)
            .buffer("sites", sites)
            .size("sites", self.picks.len());
        plant.run_on_pages(recorder, &self.kernel, &model_transform.aged(age), &inputs)
    }
}

/// Evenly by length within each depth.
fn on_branches(plant: &Plant) -> Vec<Pick> {
    let commands = &plant.commands;
    // For each depth, its segments, each with the length of all up to its end.
    let mut depths: Vec<Vec<(u32, f64)>> = vec![Vec::new(); commands.summary.depths as usize];
    for (command, motion) in (0..)
        .zip(commands.each_move())
        .filter(|(_, motion)| motion.kind == Kind::Segment)
    {
        let segments = &mut depths[commands.lineage(command).depth as usize];
        let before = segments.last().map_or(0.0, |&(_, total)| total);
        segments.push((command, before + plant.shape().length(motion).abs()));
    }
    let (each, mut random) = (
        (BRANCH_SITES / commands.summary.depths).max(1),
        Random::new(0, 0),
    );
    let mut picks = Vec::new();
    for segments in &depths {
        let Some(&(_, total)) = segments.last() else {
            continue;
        };
        let first = picks.len();
        picks.extend((0..each).map(|_| {
            let at = random.unit() * total;
            let place = segments
                .partition_point(|&(_, end)| end < at)
                .min(segments.len() - 1);
            Pick {
                command: segments[place].0,
                along: random.unit() as f32,
            }
        }));
        let along_branch = |pick: &Pick| {
            let lineage = commands.lineage(pick.command);
            lineage.start + (lineage.end - lineage.start) * pick.along
        };
        picks[first..].sort_by(|a, b| along_branch(a).total_cmp(&along_branch(b)));
    }
    picks
}

fn on_leaves(commands: &Commands) -> Vec<Pick> {
    let radii = commands
        .pages
        .iter()
        .flat_map(|page| (0..page.len).map(|index| page.radii(index)));
    let holders =
        (0..)
            .zip(commands.each_move().zip(radii))
            .filter_map(|(command, (motion, radii))| match motion.kind {
                Kind::Leaf => Some(Pick {
                    command,
                    along: 0.5,
                }),
                Kind::Segment if commands.leaves() == 0 && radii & 31 == u32::from(CAPPED) => {
                    Some(Pick {
                        command,
                        along: 1.0,
                    })
                }
                _ => None,
            });
    let holders: Vec<Pick> = holders.collect();
    holders
        .iter()
        .copied()
        .step_by(holders.len().div_ceil(MOST_LEAF_SITES).max(1))
        .collect()
}
