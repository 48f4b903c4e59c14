//! How much is uploaded to describe a plant.

use super::page::Frame;
use super::{Plant, facets};
use crate::commands::{Commands, Records, Schedule};

/// The bytes of each part.
#[derive(Clone, Copy, Debug, Default)]
pub struct CommandBytes {
    /// With their far parents, and the roots of their pages; or a graph's nodes and edges.
    pub commands: u64,
    /// Angles, lengths and tropisms.
    pub arguments: u64,
    pub lineage: u64,
    /// The order in which a turtle that walks visits the commands.
    pub schedule: u64,
    /// Polygons and meshes.
    pub surfaces: u64,
}

impl CommandBytes {
    /// Without a schedule.
    pub fn of(commands: &Commands) -> Self {
        let mut bytes = Self {
            arguments: size_of_val(&commands.tropisms[..]) as u64,
            surfaces: facets::uploaded_bytes(commands),
            ..Self::default()
        };
        for page in &commands.pages {
            let lineage = size_of_val(page.lineage());
            let roots: usize = page
                .roots
                .iter()
                .map(|root| import_bytes(root.is_none()))
                .sum();
            bytes.commands += (size_of_val(&page.words[..]) - lineage + roots) as u64;
            bytes.arguments += size_of_val(&page.arguments[..]) as u64;
            bytes.lineage += lineage as u64;
        }
        bytes
    }

    pub fn of_graph(records: &Records) -> Self {
        Self {
            commands: (size_of_val(&records.nodes[..]) + size_of_val(&records.edges[..])) as u64,
            arguments: size_of_val(&records.words[..]) as u64,
            ..Self::default()
        }
    }

    pub fn with_schedule(commands: &Commands) -> Self {
        let each =
            (commands.pages.iter()).map(|page| size_of_val(&Schedule::new(page).words[..]) as u64);
        Self {
            schedule: each.sum(),
            ..Self::of(commands)
        }
    }

    pub fn parts(&self) -> [(&'static str, u64); 5] {
        let Self {
            commands,
            arguments,
            lineage,
            schedule,
            surfaces,
        } = *self;
        [
            ("commands", commands),
            ("arguments", arguments),
            ("lineage", lineage),
            ("schedule", schedule),
            ("surfaces", surfaces),
        ]
    }

    pub fn total(&self) -> u64 {
        self.parts().iter().map(|(_, bytes)| bytes).sum()
    }
}

/// What it takes to say where a frame is copied from.
pub(super) fn import_bytes(is_origin: bool) -> usize {
    if is_origin {
        size_of::<Frame>()
    } else {
        size_of::<[u32; 2]>()
    }
}

impl Plant {
    /// All that has been uploaded to describe it.
    pub(crate) fn command_bytes(&self) -> u64 {
        self.uploaded
            + self
                .pages
                .iter()
                .map(|page| page.schedule_bytes())
                .sum::<u64>()
    }
}
