//! One living plant: its generations, its emitters, and the kernels that evaluate it. All of it is in the plant's own
//! frame, where it is one unit across.

use glam::DVec3;

use super::generation::Generation;
use super::kernels::PlantKernels;
use super::moment::Moment;
use super::state::State;
use crate::gpu::{Gpu, Readback, Recorder, View};
use crate::particles::{SpawnSites, Surroundings};
use crate::planet::Pose;
use crate::plant::{
    Body, Bounds, DrawLists, Forces, Form, Lens, ModelTransform, SWAY, Sites, TURTLE, Tally,
};
use crate::scene::PreparedPlant;
use crate::scene::route::Route;
use crate::scene::settings::Settings;
use crate::scene::systems::emitters::Emitters;
use crate::{Error, Grammar, Plant, Result, TurtleKernel};

pub struct LivingPlant {
    /// Its name in `plants`, which is empty for the scene's `plant`; and that of its grammar.
    pub name: String,
    pub title: String,
    pub grammar: Grammar,
    pub route: Route,
    /// Those of a scene that holds it alone.
    pub settings: Settings,
    /// Where its frame is in the ground's, and the metres in its unit.
    pub pose: Pose,
    pub size: f64,
    /// Its generations in order, and which of them is the one that the settings name.
    pub cache: Vec<Generation>,
    pub full: usize,
    /// The bounds that the camera goes by: those of that one, before any rain.
    pub framed: Option<Bounds>,
    pub emitters: Emitters,
    pub seconds: f64,
    pub(super) lists: DrawLists,
    /// The view that the lists were last filled for, unless the plant was outside it, and what that looks through.
    pub(super) view: Option<(View, Lens)>,
    /// What the sky light was traced for and when, and what the particles' sites were found for.
    pub(super) skylight: Option<(Option<State>, f64)>,
    pub(super) sites: Option<State>,
    /// The indirect draws of a recent frame on their way back, and the triangles and vertices that they came to.
    pub(super) reading: Option<Readback<Tally>>,
    pub(super) drawn: (u64, u64),
}

impl LivingPlant {
    pub fn new(
        gpu: &Gpu,
        name: &str,
        prepared: PreparedPlant,
        kernels: &PlantKernels,
    ) -> Result<Self> {
        let PreparedPlant {
            title,
            settings,
            grammar,
            turtle,
            route,
            packed,
            generations,
            mut others,
            ..
        } = prepared;
        let full = others.partition_point(|&(other, _)| other < generations);
        others.insert(full, (generations, packed));
        let upload = |(generations, packed)| {
            Generation::new(gpu, generations, packed, &turtle, &settings.plant)
        };
        let cache = others.into_iter().map(upload).collect::<Result<Vec<_>>>()?;
        Ok(Self {
            name: name.to_owned(),
            title,
            grammar,
            route,
            pose: Pose::IDENTITY,
            size: 1.0,
            lists: DrawLists::for_all(
                gpu,
                cache.iter().map(Generation::summary),
                &kernels.meshes.ranges,
            )?,
            emitters: Emitters::new(gpu, &settings),
            settings,
            cache,
            full,
            framed: None,
            seconds: 0.0,
            view: None,
            skylight: None,
            sites: None,
            reading: None,
            drawn: (0, 0),
        })
    }

    /// Whether these settings would need the word to be made or packed again.
    pub fn needs_rewriting(&self, settings: &Settings) -> bool {
        let recipe = |of: &Settings| {
            let (plant, others) = (
                &of.plant,
                of.other_generations(self.cache[self.full].generations),
            );
            (
                plant.grammar.clone(),
                plant.entry.clone(),
                (plant.dialect, plant.generations),
                plant.angles.filter(|_| {
                    self.grammar.needs_translating()
                        || plant.generations.is_some_and(|count| count.fract() > 0.0)
                }),
                plant.seed,
                of.packing(),
                others,
            )
        };
        recipe(settings) != recipe(&self.settings) || self.route.differs(&self.settings, settings)
    }

    pub fn retune(
        &mut self,
        gpu: &Gpu,
        mut settings: Settings,
        kernels: &mut PlantKernels,
    ) -> Result<()> {
        settings.plant.choose_palette(&self.form().summary);
        if self.cache.iter().any(|own| own.summary().leaves > 0)
            || !settings.plant.bark_texture.is_empty()
        {
            kernels
                .load_textures(gpu, settings.plant.look())?
                .recolour(0, &mut settings.plant);
        }
        self.settings = settings;
        self.load_kernels(gpu, kernels)?;
        // The sizes of the generations beside each other must be known before any is drawn.
        if self.framed.is_none() && (self.cache.len() > 1 || self.settings.is_fed()) {
            (0..self.cache.len())
                .try_for_each(|index| self.measure_now(gpu, kernels, index, Moment::MATURE))?;
        }
        self.reshape(self.shown(), self.moment())?;
        let wanted = self.settings.emitters_in_use();
        let around = self.surroundings(
            gpu,
            self.shown(),
            wanted.iter().any(|(_, emitter)| emitter.comes_from_plant()),
        )?;
        self.emitters.retune(&wanted, around)
    }

    /// Compiles what it needs, and fails if its turtle would draw it wrong.
    fn load_kernels(&self, gpu: &Gpu, kernels: &mut PlantKernels) -> Result<()> {
        for generation in &self.cache {
            let Body::Flat(plant) = &generation.body else {
                kernels.load_graph(gpu)?;
                continue;
            };
            let turtle = kernels.load_flat(gpu, self.turtle())?;
            turtle.accepts(plant.commands())?;
            if self.settings.bends_at_rest() {
                turtle.accepts_forces()?;
            }
        }
        if self.sways(kernels) {
            kernels.load_sway(gpu)
        } else {
            Ok(())
        }
    }

    /// The user's choice, or else the variant that suits it.
    pub fn turtle(&self) -> &str {
        let mut plants = self.cache.iter().filter_map(|own| own.body.flat());
        self.settings
            .turtle_for(plants.any(|plant| plant.commands().needs_absolute_frames()))
    }

    /// Whether the slot `sway` makes its wind. A turtle that handles forces does so itself, if the user chose only that.
    pub(super) fn sways(&self, kernels: &PlantKernels) -> bool {
        let choices = &self.settings.kernels;
        let turtle = choices
            .get(&TURTLE)
            .and_then(|choice| kernels.turtles.get(choice));
        self.settings.wind.intensity > 0.0
            && (choices.get(&SWAY).is_some() || !turtle.is_some_and(TurtleKernel::yields))
    }

    /// Runs the turtle and the wind on a word that is written out, as far as what they depend on has changed.
    pub(super) fn evaluate(
        &mut self,
        recorder: &mut Recorder<'_>,
        kernels: &PlantKernels,
        state: &State,
    ) -> Result<()> {
        let (turtle, sway) = (
            kernels.turtles.get(self.turtle()),
            kernels.sway.as_ref().filter(|_| self.sways(kernels)),
        );
        let Some((plant, turtle)) = self.cache[state.generation].body.flat_mut().zip(turtle) else {
            return Ok(());
        };
        plant.set_forces(match sway {
            None => state.forces,
            Some(_) if self.settings.bends_at_rest() => state.forces.calm(),
            Some(_) => Forces::NONE,
        });
        if sway.is_none() {
            plant.stop_swaying();
        }
        if !plant.is_evaluated() {
            turtle.record(recorder, plant)?;
        }
        let stale = sway.filter(|_| !plant.is_swayed_by(state.forces));
        stale.map_or(Ok(()), |sway| sway.record(recorder, plant, state.forces))
    }

    /// `needs_sites` makes the generation's, if it has none yet.
    pub(super) fn surroundings(
        &mut self,
        gpu: &Gpu,
        index: usize,
        needs_sites: bool,
    ) -> Result<Surroundings> {
        let Generation { body, sites, .. } = &mut self.cache[index];
        let Body::Flat(plant) = body else {
            return Ok(self.settings.surroundings());
        };
        if needs_sites && sites.is_none() {
            *sites = Some(Sites::new(gpu, plant)?);
        }
        let spawn_sites = |sites: &Sites| SpawnSites {
            branches: sites.branches.clone(),
            depths: plant.form.summary.depths,
            leaves: sites.leaves.clone(),
            has_leaves: plant.commands().leaves() > 0,
        };
        Ok(Surroundings {
            plant: sites.as_ref().map(spawn_sites).unwrap_or_default(),
            ..self.settings.surroundings()
        })
    }

    pub fn moment(&self) -> Moment {
        Moment {
            seconds: Some(self.seconds),
            vigour: self.settings.weather.vigour(self.emitters.hits),
        }
    }

    /// The generation that shows now.
    pub fn shown(&self) -> usize {
        self.moment()
            .generation(&self.settings, &self.cache, self.full)
            .0
    }

    /// Of the generation that the settings name.
    pub fn form(&self) -> &Form {
        self.cache[self.full].body.form()
    }

    /// That generation, unless it is a graph.
    pub fn plant(&self) -> Option<&Plant> {
        self.cache[self.full].body.flat()
    }

    pub(super) fn reshape(&mut self, index: usize, moment: Moment) -> Result<()> {
        let body = &mut self.cache[index].body;
        body.reshape(&moment.shaped(&self.settings.plant, body.form().turtle.degrees))
    }

    /// Evaluates and measures a generation if need be, and waits until its bounds are known.
    pub fn measure_now(
        &mut self,
        gpu: &Gpu,
        kernels: &PlantKernels,
        index: usize,
        moment: Moment,
    ) -> Result<()> {
        self.reshape(index, moment)?;
        let (mut recorder, turtle) = (Recorder::new(gpu, "measure"), self.turtle().to_owned());
        self.cache[index].measure(&mut recorder, kernels, &turtle)?;
        recorder.submit()?;
        self.cache[index].collect(Some(gpu))?;
        self.note_framing(moment);
        Ok(())
    }

    pub(super) fn note_framing(&mut self, moment: Moment) {
        if moment.vigour == 0.0 || self.framed.is_none() {
            self.framed = self.cache[self.full].bounds;
        }
    }

    /// Its word on the device, which an export needs and a graph lacks.
    pub fn written_out(&self) -> Result<&crate::Plant> {
        self.plant()
            .ok_or_else(|| Error::Invalid("a plant must be written out to be exported".to_owned()))
    }

    /// Evaluates it fully grown and with no wind, for [`plant`](Self::plant) to be read. It must have been measured so.
    pub fn mature(
        &mut self,
        gpu: &Gpu,
        kernels: &PlantKernels,
        towards_sun: DVec3,
    ) -> Result<ModelTransform> {
        let unmeasured = || Error::Invalid("the plant could not be measured".to_owned());
        let state = self
            .state(Moment::MATURE, towards_sun)
            .ok_or_else(unmeasured)?;
        let mut recorder = Recorder::new(gpu, "mature");
        self.evaluate(&mut recorder, kernels, &state)?;
        recorder.submit().map(|_| state.model_transform)
    }
}
