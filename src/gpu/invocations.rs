//! How many invocations each timed pass launches. For an indirect dispatch, only the GPU knows.

use std::collections::VecDeque;

use super::{Buffer, Gpu, Readback};
use crate::Result;

/// A frame's indirect dispatches beyond this many go uncounted, and so do frames beyond this many that have not finished.
const MOST_INDIRECT: usize = 2048;
const MOST_IN_FLIGHT: usize = 8;

/// The place of arguments that were not copied. Their pass goes uncounted.
const UNKNOWN: usize = usize::MAX;

#[derive(Clone, Copy)]
pub enum Workgroups<'a> {
    Direct([u32; 2]),
    /// The buffer and the offset of the arguments that a kernel has written.
    Indirect(&'a wgpu::Buffer, u64),
}

#[derive(Default)]
struct Count {
    direct: Option<u64>,
    /// The place of each indirect dispatch's arguments, and its workgroup size.
    indirect: Vec<(usize, u32)>,
    slot: Option<&'static str>,
}

/// For one pass: its invocations, if it is a compute pass, and the slot whose variant it runs.
pub type Launched = (Option<u64>, Option<&'static str>);

type Frame = (Vec<Count>, Option<Readback<[u32; 3]>>);

pub struct InvocationCounter {
    gpu: Gpu,
    arguments: Buffer<[u32; 3]>,
    used: usize,
    next: Count,
    recording: Vec<Count>,
    in_flight: VecDeque<Frame>,
}

impl InvocationCounter {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            gpu: gpu.clone(),
            arguments: Buffer::new(gpu, "counted dispatches", MOST_INDIRECT)?,
            used: 0,
            next: Count::default(),
            recording: Vec::new(),
            in_flight: VecDeque::new(),
        })
    }

    /// Notes a dispatch of the pass that is about to begin.
    pub fn note(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        workgroups: Workgroups<'_>,
        size: u32,
        slot: Option<&'static str>,
    ) {
        self.next.slot = slot;
        let direct = self.next.direct.get_or_insert(0);
        match workgroups {
            Workgroups::Direct([x, y]) => *direct += u64::from(x) * u64::from(y) * u64::from(size),
            // The direct dispatch before it may write its arguments, which cannot be copied inside a pass.
            Workgroups::Indirect(..) if *direct > 0 => self.next.indirect.push((UNKNOWN, size)),
            Workgroups::Indirect(source, offset) => {
                if self.used < MOST_INDIRECT {
                    let place = Buffer::<[u32; 3]>::offset;
                    encoder.copy_buffer_to_buffer(
                        source,
                        offset,
                        self.arguments.raw(),
                        place(self.used),
                        place(1),
                    );
                }
                self.next.indirect.push((self.used, size));
                self.used += 1;
            }
        }
    }

    pub fn begin_pass(&mut self) {
        self.recording.push(std::mem::take(&mut self.next));
    }

    pub fn end_frame(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<()> {
        let has_indirect = std::mem::take(&mut self.used) > 0;
        let reading = has_indirect
            .then(|| Readback::of(&self.gpu, encoder, self.arguments.raw(), MOST_INDIRECT));
        if self.in_flight.len() == MOST_IN_FLIGHT {
            self.in_flight.pop_front();
        }
        self.in_flight
            .push_back((std::mem::take(&mut self.recording), reading.transpose()?));
        Ok(())
    }

    /// The passes of the newest frame that has finished since the last call. Never waits.
    pub fn finished(&mut self) -> Option<Vec<Launched>> {
        let is_done = |frame: &mut Frame| frame.1.as_ref().is_none_or(Readback::has_arrived);
        let (counts, reading) =
            std::iter::from_fn(|| self.in_flight.pop_front_if(is_done)).last()?;
        let arguments = reading
            .and_then(|reading| reading.arrived().ok()?)
            .unwrap_or_default();
        let total = |count: &Count| {
            let launched = |&(place, size): &(usize, u32)| {
                Some(arguments.get(place)?.map(u64::from).iter().product::<u64>() * u64::from(size))
            };
            count
                .indirect
                .iter()
                .map(launched)
                .chain([count.direct])
                .sum()
        };
        Some(
            counts
                .iter()
                .map(|count| (total(count), count.slot))
                .collect(),
        )
    }
}
