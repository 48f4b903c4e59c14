//! A scene that shows a plant. [`frame`] has its passes in order.

mod frame;
mod ladder;
mod moment;
mod programs;
mod staging;

pub(super) use ladder::MOST_FED_MODULES;

use super::effects::Effects;
use super::{Prepared, Settings, Stats};
use crate::gpu::{Gpu, Readback, Recorder};
use crate::particles::Perches;
use crate::plant::{Bounds, DrawLists, Sites, Stance, Tally};
use crate::render::{Orbit, Quality, Renderer};
use crate::{Plant, Result};
use ladder::Rung;
use moment::Moment;
use programs::Programs;

pub struct PlantScene {
    gpu: Gpu,
    name: String,
    pub(super) settings: Settings,
    programs: Programs,
    renderer: Renderer,
    /// Its generations in order, and which of them is the one that the settings name.
    rungs: Vec<Rung>,
    full: usize,
    /// The bounds that the camera goes by: those of that one, before any rain.
    framed: Option<Bounds>,
    lists: DrawLists,
    pub(super) effects: Effects,
    baked: frame::Baked,
    /// The indirect draws of a recent frame, on their way back.
    draws: Option<Readback<Tally>>,
    pub(super) stats: Stats,
    pub(super) seconds: f64,
}

impl PlantScene {
    pub(crate) fn new(gpu: &Gpu, prepared: Prepared, quality: Quality) -> Result<Self> {
        let Prepared {
            name,
            mut settings,
            turtle,
            commands,
            generations,
            mut others,
            ..
        } = prepared;
        settings.plant.choose_palette(&commands);
        let full = others.partition_point(|&(other, _)| other < generations);
        others.insert(full, (generations, commands));
        let rungs = others.into_iter().map(|(generations, commands)| {
            Rung::new(gpu, generations, commands, &turtle, &settings.plant)
        });
        let rungs = rungs.collect::<Result<Vec<Rung>>>()?;
        let renderer = Renderer::new(gpu, quality)?;
        let mut scene = Self {
            gpu: gpu.clone(),
            name,
            programs: Programs::new(gpu, &settings, &rungs, quality)?,
            lists: DrawLists::for_all(
                gpu,
                rungs.iter().map(|rung| rung.plant.commands()),
                &renderer.meshes.ranges,
            )?,
            effects: Effects::new(gpu, quality.samples, &settings),
            settings,
            renderer,
            rungs,
            full,
            framed: None,
            baked: frame::Baked::default(),
            draws: None,
            stats: Stats::default(),
            seconds: 0.0,
        };
        if scene.rungs.len() > 1 || scene.settings.is_fed() {
            (0..scene.rungs.len()).try_for_each(|rung| scene.measure_now(rung, Moment::MATURE))?;
        }
        scene.retune_effects()?;
        Ok(scene)
    }

    /// Takes another plant. If that cannot be drawn, nothing changes.
    /// The particles carry on.
    pub(crate) fn adopt(&mut self, prepared: Prepared) -> Result<()> {
        let mut next = Self::new(&self.gpu, prepared, self.renderer.quality)?;
        next.measure_now(next.full, Moment::MATURE)?;
        // Compiling the raster pipelines takes longer than all the rest.
        std::mem::swap(&mut next.programs.pipelines, &mut self.programs.pipelines);
        std::mem::swap(&mut next.programs.backdrop, &mut self.programs.backdrop);
        if next.settings.kernels == self.settings.kernels {
            std::mem::swap(&mut next.effects, &mut self.effects);
        }
        *self = Self {
            seconds: self.seconds,
            ..next
        };
        self.retune_effects()
    }

    /// Takes new settings, unless they need the word to be made or packed again. Returns whether it
    /// has. On an error it keeps the ones that it had.
    pub(crate) fn retune(&mut self, mut settings: Settings) -> Result<bool> {
        let recipe = |of: &Settings| {
            let plant = &of.plant;
            (
                plant.grammar.clone(),
                plant.entry.clone(),
                plant.generations,
                plant.seed,
                of.packing(),
                of.other_generations(self.rungs[self.full].generations),
            )
        };
        if recipe(&settings) != recipe(&self.settings) {
            return Ok(false);
        }
        settings.plant.choose_palette(self.plant().commands());
        settings.kernels = self.settings.kernels.clone();
        let former = std::mem::replace(&mut self.settings, settings);
        self.follow_settings(&former)
            .map(|()| true)
            .or_else(|error| {
                let refused = std::mem::replace(&mut self.settings, former);
                self.follow_settings(&refused).and(Err(error))
            })
    }

    fn follow_settings(&mut self, former: &Settings) -> Result<()> {
        self.programs.follow(
            &self.gpu,
            [former, &self.settings],
            &self.rungs,
            self.renderer.quality,
        )?;
        self.baked.forget_shadow();
        self.shape(self.shown().0, self.moment())?;
        self.retune_effects()
    }

    fn retune_effects(&mut self) -> Result<()> {
        let wanted = self.settings.emitters_in_use(false);
        let around = self.surroundings(
            self.shown().0,
            wanted.iter().any(|(_, emitter)| emitter.comes_from_plant()),
        )?;
        self.effects.retune(&wanted, around)
    }

    /// `needs_sites` makes the rung's, if it has none yet.
    fn surroundings(
        &mut self,
        rung: usize,
        needs_sites: bool,
    ) -> Result<crate::particles::Surroundings> {
        let rung = &mut self.rungs[rung];
        if needs_sites && rung.sites.is_none() {
            rung.sites = Some(Sites::new(&self.gpu, &rung.plant)?);
        }
        let commands = rung.plant.commands();
        let perches = |sites: &Sites| Perches {
            branches: sites.branches.clone(),
            depths: commands.depths,
            leaves: sites.leaves.clone(),
            has_leaves: commands.leaves > 0,
        };
        Ok(crate::particles::Surroundings {
            plant: rung.sites.as_ref().map(perches).unwrap_or_default(),
            ..self.settings.surroundings()
        })
    }

    fn moment(&self) -> Moment {
        Moment {
            seconds: Some(self.seconds),
            vigour: self.settings.weather.vigour(self.effects.hits),
        }
    }

    /// The rung that shows now, and its size.
    fn shown(&self) -> (usize, f32) {
        self.moment().rung(&self.settings, &self.rungs, self.full)
    }

    fn shape(&mut self, rung: usize, moment: Moment) -> Result<()> {
        let plant = &mut self.rungs[rung].plant;
        plant.reshape(&moment.shaped(&self.settings.plant, plant.own_degrees()))
    }

    /// Evaluates and measures a rung if need be, and waits until its bounds are known.
    fn measure_now(&mut self, rung: usize, moment: Moment) -> Result<()> {
        self.shape(rung, moment)?;
        let mut recorder = Recorder::new(&self.gpu, "measure");
        self.rungs[rung].measure(&mut recorder, &self.programs)?;
        recorder.submit()?;
        self.rungs[rung].collect(Some(&self.gpu))?;
        self.note_framing(moment);
        Ok(())
    }

    fn note_framing(&mut self, moment: Moment) {
        if moment.vigour == 0.0 || self.framed.is_none() {
            self.framed = self.rungs[self.full].bounds;
        }
    }

    /// Waits until all is exactly as it should be at this moment.
    pub(crate) fn settle(&mut self) -> Result<()> {
        self.effects.settle(self.seconds)?;
        let (rung, gpu) = (self.shown().0, self.gpu.clone());
        self.measure_now(rung, self.moment())?;
        let mut recorder = Recorder::new(&gpu, "settle");
        let has_changed = self.bake(&mut recorder, true)?;
        recorder.submit()?;
        let sites = self.rungs[rung].sites.as_ref().map(|sites| &sites.calm);
        self.effects
            .settle_on_plant(self.seconds, sites, has_changed)
    }

    /// Evaluates the plant fully grown and with no wind, for [`plant`](Self::plant) to be read.
    pub(crate) fn mature(&mut self) -> Result<Stance> {
        self.measure_now(self.full, Moment::MATURE)?;
        let pose = self
            .pose(Moment::MATURE)
            .ok_or_else(|| crate::Error::Invalid("the plant could not be measured".to_owned()))?;
        let plant = &mut self.rungs[self.full].plant;
        plant.set_forces(pose.forces);
        if !plant.is_evaluated() {
            self.programs.turtle.evaluate(plant)?;
        }
        Ok(pose.stance)
    }

    /// Takes in whatever has come back from the GPU. Never waits.
    pub(crate) fn collect(&mut self) -> Result<()> {
        self.effects.collect()?;
        (self.stats.particles, self.stats.hits) = (
            self.effects.live,
            self.settings.is_fed().then_some(self.effects.hits),
        );
        if let Some(draws) = Readback::take_arrived(&mut self.draws)? {
            let (triangles, vertices) = self.renderer.meshes.count(&draws[0].draws);
            let facets = self.rungs[self.shown().0].plant.facets.len() as u64;
            self.stats.plants_visible = (triangles + facets > 0).into();
            self.stats.triangles = triangles
                + facets
                + self
                    .programs
                    .props
                    .as_ref()
                    .map_or(0, |props| props.triangles);
            self.stats.vertices = vertices + 3 * facets;
        }
        self.rungs
            .iter_mut()
            .try_for_each(|rung| rung.collect(None))?;
        self.note_framing(self.moment());
        Ok(())
    }

    /// Where the scene's camera is for a picture of this size.
    pub(crate) fn home(&self, size: [u32; 2]) -> Orbit {
        Orbit::framing(&self.subject(), &self.settings.camera, self.seconds, size)
    }

    /// Whether its bounds have come back, without which it is not drawn.
    pub(crate) fn is_measured(&self) -> bool {
        self.framed.is_some()
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The generation that the settings name.
    pub(crate) fn plant(&self) -> &Plant {
        &self.rungs[self.full].plant
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }
}

#[cfg(test)]
mod life_tests;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod weather_tests;
