//! A scene's particles: its emitters by name, the hit count, and their part in a frame.

use glam::Vec4;

use super::Settings;
use super::advice::scene_warning;
use crate::gpu::{Buffer, Gpu, RasterPass, Readback, Recorder, View};
use crate::particles::{
    Blend, Outlook, PARTICLES, Pace, STEPS_A_SECOND, Stream, Surroundings, Tally,
};
use crate::render::SpriteRenderer;
use crate::{Diagnostic, Emitter, EmitterHandle, Particles, Result};

/// Nothing is compiled until there is an emitter.
pub struct Effects {
    gpu: Gpu,
    samples: u32,
    variant: String,
    around: Surroundings,
    pub engine: Option<Engine>,
    named: Vec<(String, EmitterHandle)>,
    /// The hit count and the living particles, as they were a frame or two ago.
    pub hits: i32,
    pub live: u64,
    reading: Option<(Readback<i32>, Vec<TallyReading>)>,
    /// The emitters whose particles were not finite, and the warnings of that which nobody has taken yet.
    faulty: Vec<EmitterHandle>,
    pub warnings: Vec<Diagnostic>,
    /// The step that `hits` is exact for. While the clock stands there, later readings leave it alone.
    settled_at: Option<u64>,
}

type TallyReading = (EmitterHandle, Readback<u32>);

pub struct Engine {
    pub particles: Particles,
    pub renderer: SpriteRenderer,
}

/// The steps that have been taken by a moment. The first is at 0, so that a burst shows from the start.
pub fn steps_by(seconds: f64) -> u64 {
    // Kernels count steps in 32 bits, which lasts two years.
    (seconds * STEPS_A_SECOND + 1e-6) as u64 % u64::from(u32::MAX - 1) + 1
}

/// The seconds since the last of those.
pub fn lead(seconds: f64) -> f32 {
    (((seconds * STEPS_A_SECOND + 1e-6).fract()) / STEPS_A_SECOND).max(0.0) as f32
}

impl Effects {
    pub fn new(gpu: &Gpu, samples: u32, settings: &Settings) -> Self {
        Self {
            gpu: gpu.clone(),
            samples,
            variant: settings.kernels.or_default(&PARTICLES).to_owned(),
            around: Surroundings::default(),
            engine: None,
            named: Vec::new(),
            hits: 0,
            live: 0,
            reading: None,
            faulty: Vec::new(),
            warnings: Vec::new(),
            settled_at: None,
        }
    }

    fn started(&mut self) -> Result<&mut Engine> {
        let engine = match self.engine.take() {
            Some(engine) => engine,
            None => Engine {
                particles: Particles::new(&self.gpu, &self.variant)?,
                renderer: SpriteRenderer::new(&self.gpu, self.samples)?,
            },
        };
        let engine = self.engine.insert(engine);
        engine.particles.surround(self.around.clone())?;
        Ok(engine)
    }

    pub fn variant(&self) -> Option<&str> {
        self.engine.as_ref().map(|_| &*self.variant)
    }

    /// Compiles the kernels and shaders afresh, and tries them. The particles start again, and the hit
    /// count stays. If that fails, nothing changes.
    pub fn reload(&mut self, variant: &str) -> Result<()> {
        if let Some(engine) = &mut self.engine {
            let mut trial = Particles::new(&self.gpu, variant)?;
            trial.add(&Emitter::default())?;
            trial.step(2)?;
            self.gpu.wait()?;
            let mut renderer = SpriteRenderer::new(&self.gpu, self.samples)?;
            renderer.fit(&engine.particles.streams)?;
            engine
                .particles
                .forget(|stream| stream.uniform.feeds == 0)?;
            (engine.particles.kernel, engine.renderer) = (trial.kernel, renderer);
            self.reading = None;
            // The pool of an emitter that feeds the plant is kept, and with it its counts.
            let streams = &engine.particles.streams;
            (self.faulty).retain(|&handle| {
                streams
                    .iter()
                    .any(|s| s.handle == handle && s.uniform.feeds != 0)
            });
        }
        variant.clone_into(&mut self.variant);
        Ok(())
    }

    /// Takes new settings. An emitter that is no longer wanted stops, and its particles live out their time.
    pub fn retune(&mut self, wanted: &[(String, Emitter)], around: Surroundings) -> Result<()> {
        self.surround(around)?;
        for (name, handle) in self.named.clone() {
            let particles = &mut self.started()?.particles;
            let stopped = Emitter {
                enabled: false,
                ..particles.stream(handle)?.emitter.clone()
            };
            particles.retune(
                handle,
                wanted
                    .iter()
                    .find(|(known, _)| *known == name)
                    .map_or(&stopped, |(_, emitter)| emitter),
            )?;
        }
        for (name, emitter) in wanted {
            if self.handle(name).is_none() {
                let handle = self.add(emitter)?;
                self.named.push((name.clone(), handle));
            }
        }
        self.fit()
    }

    pub fn surround(&mut self, around: Surroundings) -> Result<()> {
        around.validate()?;
        self.around = around;
        if self.engine.is_some() {
            self.started()?;
        }
        self.fit()
    }

    fn fit(&mut self) -> Result<()> {
        self.engine
            .iter_mut()
            .try_for_each(|engine| engine.renderer.fit(&engine.particles.streams))
    }

    pub fn names(&self) -> Vec<String> {
        self.named.iter().map(|(name, _)| name.clone()).collect()
    }

    pub fn handle(&self, name: &str) -> Option<EmitterHandle> {
        self.named
            .iter()
            .find(|(known, _)| known == name)
            .map(|&(_, handle)| handle)
    }

    pub fn add(&mut self, emitter: &Emitter) -> Result<EmitterHandle> {
        let engine = self.started()?;
        let handle = engine.particles.add(emitter)?;
        let dressed = engine.renderer.fit(&engine.particles.streams);
        match dressed {
            Ok(()) => engine
                .particles
                .forget(|stream| stream.handle == handle)
                .map(|()| handle),
            Err(error) => engine.particles.remove(handle).and(Err(error)),
        }
    }

    pub fn remove(&mut self, handle: EmitterHandle) -> Result<()> {
        self.started()?.particles.remove(handle)?;
        self.named.retain(|&(_, known)| known != handle);
        self.fit()
    }

    pub fn streams(&self) -> &[Stream] {
        self.engine
            .as_ref()
            .map_or(&[], |engine| &engine.particles.streams)
    }

    /// Brings the emitters that need no plant to the step before a moment's last, which its frame
    /// takes, and learns the hit count. Waits for the device.
    pub fn settle(&mut self, seconds: f64) -> Result<()> {
        let steps = steps_by(seconds);
        let is_settled = self.settled_at == Some(steps);
        if let Some(engine) = &mut self.engine {
            let hits = engine.particles.seek(steps - 1, None, |stream| {
                !(stream.emitter.comes_from_plant() || is_settled && stream.steps == steps)
            })?;
            self.hits = if is_settled { self.hits } else { hits };
        }
        self.settled_at = Some(steps);
        Ok(())
    }

    /// The same for the rest. If the plant has changed, they start again.
    pub fn settle_on_plant(
        &mut self,
        seconds: f64,
        sites: Option<&Buffer<Vec4>>,
        has_changed: bool,
    ) -> Result<()> {
        let Some(Engine { particles, .. }) = &mut self.engine else {
            return Ok(());
        };
        let steps = steps_by(seconds);
        particles.forget(|stream| has_changed && stream.emitter.comes_from_plant())?;
        particles
            .seek(steps - 1, sites, |stream| {
                stream.emitter.comes_from_plant() && stream.steps != steps
            })
            .map(drop)
    }

    /// Records the steps up to a moment, and the sprites. `amount` says what share of an emitter's
    /// particles to show.
    pub fn record(
        &mut self,
        recorder: &mut Recorder<'_>,
        seconds: f64,
        outlook: &Outlook<'_>,
        amount: impl Fn(EmitterHandle) -> f32,
    ) -> Result<()> {
        let Some(Engine {
            particles,
            renderer,
        }) = &mut self.engine
        else {
            return Ok(());
        };
        let steps = steps_by(seconds);
        self.settled_at.take_if(|settled| *settled != steps);
        recorder.group("particles", |recorder| {
            particles.record(
                recorder,
                steps,
                Pace::Live,
                outlook.sites.map(|[calm, _]| calm),
            )?;
            let mut shown = particles.streams.iter().filter(|stream| !stream.is_empty());
            shown.try_for_each(|stream| {
                renderer.record(recorder, stream, outlook, amount(stream.handle))
            })
        })?;
        if self.reading.is_none() {
            let tallies = particles
                .streams
                .iter()
                .filter(|stream| !stream.is_empty())
                .map(|stream| Ok((stream.handle, recorder.read_later(&stream.tally)?)));
            let tallies = tallies.collect::<Result<_>>()?;
            self.reading = Some((recorder.read_later(&particles.score)?, tallies));
        }
        Ok(())
    }

    /// Opaque ones come first, and then the others in the scene's order.
    pub fn draw(&self, pass: &mut RasterPass<'_>, view: &View) -> Result<()> {
        let Some(engine) = &self.engine else {
            return Ok(());
        };
        let mut shown: Vec<&Stream> = self
            .streams()
            .iter()
            .filter(|stream| !stream.is_empty())
            .collect();
        shown.sort_by_key(|stream| stream.emitter.blend != Blend::Opaque);
        shown
            .into_iter()
            .try_for_each(|stream| engine.renderer.draw(pass, stream, view))
    }

    fn warn_of_not_finite(&mut self, handle: EmitterHandle) {
        let named = self.named.iter().find(|&&(_, known)| known == handle);
        let emitter = named.map_or("an added emitter".to_owned(), |(name, _)| {
            format!("the emitter `{name}`")
        });
        let message =
            format!("particles of {emitter} have become NaN or infinite, and are not drawn");
        let hint = format!(
            "`linden kernel check particles={}` may say where",
            self.variant
        );
        self.warnings.push(scene_warning(message).hint(hint));
        self.faulty.push(handle);
    }

    /// Takes in whatever has come back from the GPU. Never waits.
    pub fn collect(&mut self) -> Result<()> {
        let Some((score, tallies)) = &self.reading else {
            return Ok(());
        };
        let arrived = |(handle, reading): &TallyReading| {
            Ok(reading
                .arrived()?
                .map(|words| (*handle, Tally::from_words(&words))))
        };
        let tallies = tallies
            .iter()
            .map(arrived)
            .collect::<Result<Option<Vec<_>>>>()?;
        if let Some((score, tallies)) = score.arrived()?.zip(tallies) {
            self.live = tallies
                .iter()
                .map(|(_, tally)| u64::from(tally.live()))
                .sum();
            for (handle, tally) in tallies {
                if tally.not_finite > 0 && !self.faulty.contains(&handle) {
                    self.warn_of_not_finite(handle);
                }
            }
            self.hits = if self.settled_at.is_some() {
                self.hits
            } else {
                score[0]
            };
            self.reading = None;
        }
        Ok(())
    }
}
