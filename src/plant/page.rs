//! One page of a plant in GPU memory.

use std::collections::BTreeMap;

use super::ModelTransform;
use super::moves::{Move, TurtleValues};
use crate::Result;
use crate::commands::{self, Schedule};
use crate::gpu::{Buffer, Gpu, Inputs, Kernel, Recorder, shared_struct};

shared_struct! {
    /// Where the turtle is and how it is turned.
    pub struct Frame {
        pub rotation: [f32; 4],
        pub position: [f32; 3],
        pub _padding: f32,
    }
}

impl Frame {
    const ORIGIN: Self = Self {
        rotation: [0.0, 0.0, 0.0, 1.0],
        position: [0.0; 3],
        _padding: 0.0,
    };
}

pub mod uniform {
    crate::gpu::shared_struct! {
        pub struct Page {
            pub commands: u32,
            pub roots: u32,
            pub first: u32,
            pub lineage: u32,
            pub model_transform: crate::plant::ModelTransform,
        }
    }
}

/// Frames to be copied out of pages: for each page, where they are in it and where they go.
pub struct Imports(Vec<(usize, Buffer<[u32; 2]>)>);

impl Imports {
    /// Takes each place in `frames` with its source. The origin never moves, so it is written now.
    pub fn new(
        gpu: &Gpu,
        frames: &Buffer<Frame>,
        places: impl Iterator<Item = (u32, Option<(usize, u32)>)>,
    ) -> Result<Self> {
        let mut by_page: BTreeMap<usize, Vec<[u32; 2]>> = BTreeMap::new();
        for (place, source) in places {
            match source {
                Some((page, index)) => by_page.entry(page).or_default().push([index, place]),
                None => frames.write(gpu, place as usize, &[Frame::ORIGIN]),
            }
        }
        let upload = |(page, places): (usize, Vec<_>)| {
            Ok((page, Buffer::from_slice(gpu, "roots", &places)?))
        };
        by_page
            .into_iter()
            .map(upload)
            .collect::<Result<_>>()
            .map(Self)
    }

    pub fn record(
        &self,
        recorder: &mut Recorder<'_>,
        copy: &Kernel,
        pages: &[Page],
        frames: &Buffer<Frame>,
    ) -> Result<()> {
        self.record_from(recorder, copy, |page| &pages[page].frames, frames)
    }

    /// The same between other buffers, which have a record for each frame.
    pub fn record_from<'a>(
        &self,
        recorder: &mut Recorder<'_>,
        copy: &Kernel,
        of_page: impl Fn(usize) -> &'a Buffer<Frame>,
        frames: &Buffer<Frame>,
    ) -> Result<()> {
        self.0.iter().try_for_each(|(earlier, places)| {
            let inputs = Inputs::new()
                .buffer("places", places)
                .buffer("earlier", of_page(*earlier))
                .buffer("frames", frames)
                .size("roots", places.len());
            recorder.run(copy, &inputs)
        })
    }
}

pub struct Page {
    header: uniform::Page,
    commands: Buffer<u32>,
    arguments: Buffer<u32>,
    pub moves: Buffer<Move>,
    pub frames: Buffer<Frame>,
    /// Where its roots come from.
    pub roots: Imports,
    /// The runs in each wave, and the runs. Made when a variant first asks.
    schedule: Option<(Vec<u32>, Buffer<u32>)>,
    /// Whether a sway kernel wrote the frames last.
    pub is_swayed: bool,
}

impl Page {
    pub fn new(gpu: &Gpu, packed: &commands::Page, first: u32) -> Result<Self> {
        let frames = Buffer::new(gpu, "frames", packed.len as usize + packed.roots.len())?;
        let roots = Imports::new(
            gpu,
            &frames,
            (packed.len..).zip(packed.roots.iter().copied()),
        )?;
        Ok(Self {
            header: uniform::Page {
                commands: packed.len,
                roots: packed.roots.len() as u32,
                first,
                lineage: packed.lineage_start,
                model_transform: ModelTransform::scaling(1.0),
            },
            commands: Buffer::from_slice(gpu, "commands", &packed.words)?,
            arguments: Buffer::from_slice(gpu, "arguments", &packed.arguments)?,
            moves: Buffer::new(gpu, "moves", packed.moves.len())?,
            frames,
            roots,
            schedule: None,
            is_swayed: false,
        })
    }

    /// Makes its table of moves.
    pub fn record_moves(
        &self,
        recorder: &mut Recorder<'_>,
        kernel: &Kernel,
        values: &TurtleValues,
    ) -> Result<()> {
        let inputs = Inputs::new()
            .uniform("values", values)
            .buffer("words", &self.arguments)
            .buffer("moves", &self.moves);
        recorder.run(kernel, &inputs.size("moves", self.moves.len()))
    }

    /// The bytes of its schedule, if a variant has asked for one.
    pub fn schedule_bytes(&self) -> u64 {
        (self.schedule.as_ref()).map_or(0, |(_, runs)| (runs.len() * size_of::<u32>()) as u64)
    }

    pub fn make_schedule(&mut self, gpu: &Gpu, packed: &commands::Page) -> Result<()> {
        if self.schedule.is_none() {
            let Schedule { waves, words } = Schedule::new(packed);
            self.schedule = Some((waves, Buffer::from_slice(gpu, "schedule", &words)?));
        }
        Ok(())
    }

    /// Runs a kernel with what `shared/page.wgsl` declares added to `inputs`, and the schedule if
    /// there is one.
    pub fn run(
        &self,
        recorder: &mut Recorder<'_>,
        kernel: &Kernel,
        model_transform: &ModelTransform,
        inputs: &Inputs<'_>,
    ) -> Result<()> {
        let mut header = uniform::Page {
            model_transform: *model_transform,
            ..self.header
        };
        header.model_transform.forces.stretches = self.is_swayed.into();
        let mut inputs = (inputs.clone())
            .uniform("page", &header)
            .buffer("ln_commands", &self.commands)
            .buffer("ln_moves", &self.moves)
            .buffer("frames", &self.frames)
            .size("lanes", recorder.gpu().lanes())
            .size("commands", header.commands as usize);
        if let Some((waves, runs)) = &self.schedule {
            inputs = inputs
                .buffer("ln_schedule", runs)
                .size("waves", waves.len())
                .size_per_round("runs", waves);
        }
        recorder.run(kernel, &inputs)
    }
}
