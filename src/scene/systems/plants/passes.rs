//! One living plant's passes.

use glam::{Vec2, Vec3};

use super::generation::Generation;
use super::kernels::PlantKernels;
use super::living::LivingPlant;
use super::state::State;
use crate::Result;
use crate::gpu::{Placement, Readback, Recorder, View};
use crate::planet::Pose;
use crate::plant::{Age, Body, GraphKernels, Lens, PlantMaterial};
use crate::render::plant::PlantDraw;
use crate::render::{DrawPass, DrawPhase, Orb, PlantLight};
use crate::scene::stats::Stats;
use crate::scene::system::{FrameState, System};

/// While a plant changes before the eye, its sky light is traced this often, in seconds.
const SKYLIGHT_INTERVAL: f64 = 0.6;
/// The radius of a sun that is near.
const SUN_RADIUS: f32 = 0.06;
/// The light that a fire of brightness 1 sheds on the plant's particles.
const FIRE_GLOW: Vec3 = Vec3::new(1.5, 0.63, 0.18);

impl LivingPlant {
    pub fn state_in(&self, frame: &FrameState<'_>) -> Option<State> {
        self.state(self.moment(), frame.towards_sun)
    }

    pub(super) fn light(&self, frame: &FrameState<'_>, canopy_tile: Vec2) -> PlantLight {
        let (placement, (height, brightness)) = (
            frame.placement(self.pose, self.size),
            self.moment().fire(&self.settings),
        );
        PlantLight {
            local_from_world: placement.rotation.inverse(),
            position: placement.position,
            inverse_size: placement.scale.recip(),
            fire: placement
                .to_world(Vec3::Y * (self.soil() + height * self.settings.plant.height as f32))
                .extend(brightness),
            canopy_tile,
            scorch: self.moment().scorch(&self.settings),
            _padding: 0.0,
        }
    }

    pub(super) fn settle(
        &mut self,
        kernels: &PlantKernels,
        number: usize,
        frame: &FrameState<'_>,
    ) -> Result<()> {
        let mut recorder = Recorder::new(frame.gpu, "settle");
        let has_changed = self.bake(&mut recorder, kernels, (number, frame), true)?;
        recorder.submit()?;
        let sites = self.cache[self.shown()]
            .sites
            .as_ref()
            .map(|sites| &sites.calm);
        self.emitters
            .seek_on_plant(self.seconds, sites, has_changed)
    }

    /// Until its bounds have come back for the first time, the plant is not drawn.
    pub(super) fn simulate(
        &mut self,
        recorder: &mut Recorder<'_>,
        kernels: &PlantKernels,
        number: usize,
        frame: &FrameState<'_>,
    ) -> Result<()> {
        let (moment, shown, turtle) = (self.moment(), self.shown(), self.turtle().to_owned());
        self.reshape(shown, moment)?;
        if self.cache[shown].measure(recorder, kernels, &turtle)? && moment.vigour == 0.0 {
            (self.skylight, self.sites) = (None, None);
        }
        self.bake(recorder, kernels, (number, frame), false)?;
        if let Some(state) = self.state_in(frame) {
            recorder.group("plant", |recorder| {
                self.evaluate(recorder, kernels, &state)?;
                let generation = &self.cache[state.generation];
                let Body::Flat(plant) = &generation.body else {
                    return Ok(());
                };
                plant.wither(recorder, &state.model_transform.age)?;
                let is_used = self.emitters.is_on_plant_by(self.seconds);
                generation
                    .sites
                    .iter()
                    .filter(|_| is_used)
                    .try_for_each(|sites| {
                        sites.record(recorder, plant, &state.model_transform, false)
                    })
            })?;
        }
        let has_leaves = self.cache[shown].summary().leaves > 0;
        let sites = self.cache[shown]
            .sites
            .as_ref()
            .map(|sites| ([&sites.calm, &sites.swaying], has_leaves));
        let glow = FIRE_GLOW * moment.fire(&self.settings).1;
        self.emitters.record(
            recorder,
            frame,
            frame.placement(self.pose, self.size),
            glow,
            sites,
        )
    }

    /// Finds the sky light and the particles' sites in calm air, if the plant has changed. Returns whether the sites have.
    fn bake(
        &mut self,
        recorder: &mut Recorder<'_>,
        kernels: &PlantKernels,
        (number, frame): (usize, &FrameState<'_>),
        is_exact: bool,
    ) -> Result<bool> {
        let calm = self.state_in(frame).map(|state| State {
            forces: state.forces.calm(),
            ..state
        });
        let needs_sites = self
            .emitters
            .streams()
            .iter()
            .any(|stream| stream.emitter.comes_from_plant());
        let grown = calm.filter(|_| needs_sites).map(|state| State {
            model_transform: state.model_transform.aged(Age::MATURE),
            ..state
        });
        let moves_sites = std::mem::replace(&mut self.sites, grown) != grown;
        let is_stale = |&(traced, seconds): &(Option<State>, f64)| {
            let gap = (self.seconds - seconds).abs();
            traced != calm
                && (is_exact || traced.is_none() || gap == 0.0 || gap >= SKYLIGHT_INTERVAL)
        };
        let traces = self.skylight.as_ref().is_none_or(is_stale);
        if let Some(state) = grown.filter(|_| moves_sites) {
            let around = self.surroundings(frame.gpu, state.generation, true)?;
            self.emitters.surround(around)?;
        }
        if traces || moves_sites {
            recorder.group("calm", |recorder| {
                calm.iter()
                    .try_for_each(|state| self.evaluate(recorder, kernels, state))?;
                let shown = calm
                    .as_ref()
                    .map(|state| (&self.cache[state.generation], &state.model_transform));
                if traces {
                    self.skylight = Some((calm, self.seconds));
                    let foliage = &kernels.canopies.foliage;
                    let flat = shown.and_then(|(own, model_transform)| {
                        Some((own.body.flat()?, model_transform))
                    });
                    foliage.record(recorder, flat)?;
                    if let Some((
                        Generation {
                            body: Body::Graph(graph),
                            ..
                        },
                        model_transform,
                    )) = shown
                    {
                        kernels.graph()?.record_foliage(
                            recorder,
                            graph,
                            model_transform,
                            &foliage.grid,
                        )?;
                    }
                    kernels.canopies.trace(recorder, number)?;
                }
                let found = shown
                    .filter(|_| moves_sites)
                    .and_then(|(own, model_transform)| {
                        Some((own.sites.as_ref()?, own.body.flat()?, model_transform))
                    });
                found.map_or(Ok(()), |(sites, plant, model_transform)| {
                    sites.record(recorder, plant, model_transform, true)
                })
            })?;
        }
        Ok(moves_sites)
    }

    /// Where the positions that are seen through a lens are in the world.
    fn placement(&self, frame: &FrameState<'_>, lens: Lens) -> Placement {
        let position = self.pose.transform(lens.anchor * self.size);
        frame.placement(
            Pose {
                position,
                ..self.pose
            },
            self.size / lens.power,
        )
    }

    pub(super) fn cull(
        &mut self,
        recorder: &mut Recorder<'_>,
        kernels: &PlantKernels,
        frame: &FrameState<'_>,
        view: &View,
    ) -> Result<()> {
        let local = view.in_frame(frame.placement(self.pose, self.size));
        // A flaring trunk and curling leaves reach a little beyond its box.
        let is_seen = |state: &State| {
            self.reach(state)
                .is_some_and(|reach| local.may_see(reach.centre(), 1.2 * reach.radius()))
        };
        let Some(state) = self.state_in(frame).filter(is_seen) else {
            self.view = None;
            self.drawn = if view.is_parallel() {
                self.drawn
            } else {
                (0, 0)
            };
            return Ok(());
        };
        let body = &self.cache[state.generation].body;
        let lens = match body {
            Body::Graph(_) if !view.is_parallel() => Lens::at(
                self.pose.local(frame.camera.pose).position / self.size,
                frame.camera.near / self.size,
            ),
            _ => Lens::NONE,
        };
        let local = view.in_frame(self.placement(frame, lens));
        let (local, _) = self.view.insert((self.lists.fit(frame.gpu, local)?, lens));
        let (lists, model_transform) = (&self.lists, &state.model_transform);
        match body {
            Body::Flat(plant) => lists.record(
                recorder,
                &kernels.flat()?.cull,
                plant,
                model_transform,
                local,
            )?,
            Body::Graph(graph) => {
                let parts = GraphKernels::parts_for(local);
                kernels.graph()?.record(
                    recorder,
                    (graph, model_transform),
                    lists,
                    (local, lens),
                    parts,
                )?
            }
        }
        if !view.is_parallel() && self.reading.is_none() {
            self.reading = Some(recorder.read_later(&self.lists.tally)?);
        }
        Ok(())
    }

    pub(super) fn draw(
        &self,
        pass: &mut DrawPass<'_, '_>,
        kernels: &PlantKernels,
        number: usize,
        frame: &FrameState<'_>,
    ) -> Result<()> {
        let (moment, settings, placement) = (
            self.moment(),
            &self.settings,
            frame.placement(self.pose, self.size),
        );
        if let Some((state, (view, lens))) = self.state_in(frame).zip(self.view.as_ref()) {
            let body = &self.cache[state.generation].body;
            let mut plant_material = PlantMaterial::new(
                &settings.plant,
                &state.model_transform,
                &body.form().summary.branch_radii,
                self.soil(),
                moment.leaves(settings),
            )
            .through(*lens);
            (plant_material.placement, plant_material.canopy_tile) = (
                self.placement(frame, *lens),
                kernels.canopies.tile(number).as_vec2(),
            );
            plant_material.snow = moment.snow(settings).max(frame.environment.snow);
            let inputs = pass
                .inputs()
                .uniform("view", view)
                .uniform("plant_material", &plant_material)
                .buffer("ln_specks", &self.lists.specks);
            let inputs = (kernels.textures.get(&settings.plant.look()).into_iter())
                .fold(inputs, |all, own| own.bind(all));
            PlantDraw {
                body,
                lists: &self.lists,
                meshes: &kernels.meshes,
                is_sparing: frame.budget.is_sparing,
            }
            .draw(pass, &inputs)?;
        }
        let (is_transparent, strength) = (
            pass.phase == DrawPhase::Transparent,
            settings.light.strength(),
        );
        if is_transparent && settings.light.distance.is_some() && strength > 0.0 {
            let centre = placement.to_world(self.sun_position(frame.towards_sun));
            Orb::draw_sun(
                pass,
                centre,
                SUN_RADIUS * strength.powf(0.3) * placement.scale,
            )?;
        }
        settings
            .vessel
            .glass()
            .filter(|_| is_transparent)
            .map_or(Ok(()), |(centre, radius)| {
                let [radius, floor] = [radius as f32, settings.vessel.floor() - centre.y as f32]
                    .map(|length| length * placement.scale);
                Orb::draw_glass(
                    pass,
                    placement.to_world(centre.as_vec3()),
                    radius,
                    floor,
                    moment.fire(settings).1,
                )
            })
    }

    pub(super) fn collect(&mut self, kernels: &PlantKernels, stats: &mut Stats) -> Result<()> {
        self.emitters.collect(stats)?;
        stats.hits = stats
            .hits
            .or(self.settings.is_fed().then_some(self.emitters.hits));
        let body = &self.cache[self.shown()].body;
        if let Some(tally) = Readback::take_arrived(&mut self.reading)? {
            let ((triangles, vertices), facets) = (
                kernels
                    .meshes
                    .count(tally[0].draws.iter().map(|draw| draw.instance_count)),
                body.flat().map_or(0, |plant| plant.facets.len() as u64),
            );
            self.drawn = (triangles + facets, vertices + 3 * facets);
        }
        let add = |total: u64, own: u128| total.saturating_add(own.try_into().unwrap_or(u64::MAX));
        stats.segments = add(stats.segments, body.form().summary.segments);
        stats.leaves = add(stats.leaves, body.form().summary.leaves);
        stats.command_bytes += self
            .cache
            .iter()
            .map(|own| own.body.command_bytes())
            .sum::<u64>();
        stats.triangles += self.drawn.0;
        stats.vertices += self.drawn.1;
        let [burning, burnt] = self.moment().fate(&self.settings).map(u64::from);
        stats.plants_burning += burning;
        stats.plants_burnt += burnt;
        stats.plants_visible += u64::from(self.drawn.0 > 0);
        self.cache
            .iter_mut()
            .try_for_each(|generation| generation.collect(None))?;
        self.note_framing(self.moment());
        Ok(())
    }
}
