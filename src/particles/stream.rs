//! One emitter's particles in GPU memory, and how far in time they have come.

use std::sync::atomic::{AtomicU64, Ordering};

use glam::Vec4;

use super::{Emitter, Pace, Surroundings, uniform};
use crate::Result;
use crate::gpu::{Buffer, Counted, Gpu, Inputs, Recorder, shared_struct};

/// Names one emitter for as long as it exists, and never another. [`Particles`](crate::Particles) has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EmitterHandle(pub(super) u64);

pub mod stored {
    crate::gpu::shared_struct! {
        pub struct Particle {
            pub position: glam::Vec3,
            pub age: u32,
            pub velocity: glam::Vec3,
            pub tag: u32,
        }
    }

    impl Particle {
        pub const RESTING: u32 = 1 << 31;
    }
}

shared_struct! {
    pub struct Tally {
        pub step: u32,
        pub used: u32,
        pub dead: u32,
        births: u32,
        recycled: u32,
        pub hits: u32,
        scored: i32,
        pub not_finite: u32,
    }
}

pub struct Stream {
    pub handle: EmitterHandle,
    pub emitter: Emitter,
    pub uniform: uniform::Emitter,
    /// The same on the GPU, where it stays from frame to frame.
    resident: Buffer<uniform::Emitter>,
    pub particles: Buffer<stored::Particle>,
    pub dead: Buffer<u32>,
    /// A [`Tally`], as words.
    pub tally: Buffer<u32>,
    counts: Buffer<Counted>,
    /// The steps that it has taken, and the last in which any particle may have been born.
    pub steps: u64,
    last_birth: Option<u64>,
    /// Whether the GPU's own count of steps is behind, as it is after steps that needed no work.
    has_skipped: bool,
    /// Whether its kernel makes each particle depend on others.
    pub interacts: bool,
    /// Whether its particles are those that its kernel, as it now is, would have left.
    pub is_exact: bool,
}

impl Stream {
    pub fn new(gpu: &Gpu, emitter: &Emitter, around: &Surroundings, steps: u64) -> Result<Self> {
        static HANDLES: AtomicU64 = AtomicU64::new(0);
        let uniform = uniform::Emitter::new(emitter, around);
        Ok(Self {
            handle: EmitterHandle(HANDLES.fetch_add(1, Ordering::Relaxed)),
            emitter: emitter.clone(),
            resident: Buffer::for_drawing(
                gpu,
                "emitters",
                &[uniform],
                wgpu::BufferUsages::UNIFORM,
            )?,
            particles: Buffer::new(gpu, "particles", uniform.capacity as usize)?,
            dead: Buffer::new(gpu, "dead particles", uniform.capacity as usize)?,
            tally: Buffer::new(gpu, "particle counts", size_of::<Tally>() / 4)?,
            counts: Buffer::with_usage(
                gpu,
                "particle dispatches",
                2,
                wgpu::BufferUsages::INDIRECT,
            )?,
            uniform,
            steps,
            last_birth: None,
            has_skipped: true,
            interacts: false,
            is_exact: true,
        })
    }

    /// Takes new settings. Its particles live on, unless it needs a pool of another size, or they
    /// would lose their sites.
    pub fn retune(&mut self, gpu: &Gpu, emitter: &Emitter, around: &Surroundings) -> Result<()> {
        let uniform = uniform::Emitter::new(emitter, around);
        if (uniform.capacity, uniform.sites) != (self.uniform.capacity, self.uniform.sites) {
            *self = Self {
                handle: self.handle,
                interacts: self.interacts,
                ..Self::new(gpu, emitter, around, 0)?
            };
        }
        self.emitter.clone_from(emitter);
        if std::mem::replace(&mut self.uniform, uniform) != uniform {
            self.resident.write(gpu, 0, &[uniform]);
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.last_birth
            .is_none_or(|birth| self.steps > birth + self.uniform.memory())
    }

    /// Whether its particles depend only on the last lifetime, and nothing else depends on them.
    pub fn is_forgetful(&self) -> bool {
        self.uniform.feeds == 0 && self.has_short_memory()
    }

    /// Whether its particles depend only on the last lifetime.
    pub fn has_short_memory(&self) -> bool {
        !self.interacts && self.uniform.most_alive() <= self.uniform.capacity.into()
    }

    /// Drops every particle. Like `skip`, it must come before any step in the recording.
    pub fn restart(&mut self, recorder: &mut Recorder<'_>, steps: u64) {
        if self.last_birth.take().is_some() {
            recorder.clear(&self.particles);
            recorder.clear(&self.counts);
            self.tally.write(recorder.gpu(), 0, &[0; 3]);
        }
        (self.steps, self.has_skipped) = (steps, true);
    }

    /// Leaves out the steps on the way to `target` that would change nothing there.
    pub fn skip(&mut self, recorder: &mut Recorder<'_>, target: u64, pace: Pace) {
        let forgets = match pace {
            Pace::Every => false,
            Pace::Exact => self.is_forgetful(),
            Pace::Live => true,
        };
        let horizon = if forgets {
            target.saturating_sub(self.uniform.memory())
        } else {
            0
        };
        if self.steps > target || self.steps < horizon {
            self.restart(recorder, horizon);
            self.is_exact = horizon == 0 || !self.interacts;
        }
        if self.is_empty() {
            self.restart(
                recorder,
                self.uniform
                    .next_birth(self.steps)
                    .map_or(target, |birth| birth.min(target)),
            );
        }
    }

    /// Notes that a step is being recorded.
    pub fn count_step(&mut self, gpu: &Gpu) {
        if std::mem::take(&mut self.has_skipped) {
            self.tally.write(gpu, 0, &[self.steps as u32]);
        }
        if self.uniform.next_birth(self.steps) == Some(self.steps) {
            self.last_birth = Some(self.steps);
        }
        self.steps += 1;
    }

    pub fn bind<'a>(&'a self, sites: &'a Buffer<Vec4>) -> Inputs<'a> {
        let capacity = self.particles.len();
        Inputs::new()
            .buffer("emitter", &self.resident)
            .buffer("particles", &self.particles)
            .buffer("ln_sites", sites)
            .buffer("ln_tally", &self.tally)
            .buffer("ln_dead", &self.dead)
            .buffer("ln_counts", &self.counts)
            .size("capacity", capacity)
            .counted_size("births", capacity, &self.counts, 0)
            .counted_size("slots", capacity, &self.counts, 1)
    }
}

impl Tally {
    pub fn from_words(words: &[u32]) -> Self {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(words))
    }

    pub fn live(&self) -> u32 {
        self.used.saturating_sub(self.dead)
    }
}
