//! The passes of one frame, in order.

use glam::{DVec3, Quat};

use super::PlantScene;
use super::staging::Pose;
use crate::Result;
use crate::gpu::{RasterPass, Recorder, Timer, View};
use crate::particles::Outlook;
use crate::plant::{Age, Look};
use crate::render::{Light, Orbit, Style, Target};
use crate::scene::effects::lead;

/// While a plant changes before the eye, its sky light is traced this often, in seconds.
const SKYLIGHT_INTERVAL: f64 = 0.6;

/// What the results that outlast a frame were computed for.
#[derive(Default)]
pub struct Baked {
    /// With the time that it was done at.
    skylight: Option<(Option<Pose>, f64)>,
    sites: Option<Pose>,
    shadow: Option<(Option<Pose>, View)>,
}

impl Baked {
    pub fn forget_shadow(&mut self) {
        self.shadow = None;
    }
}

impl PlantScene {
    /// Records and submits a frame. It waits for nothing: until the plant's bounds have come back
    /// for the first time, it shows only the sky and the ground.
    pub(crate) fn frame(
        &mut self,
        target: &Target,
        orbit: Orbit,
        style: Style,
        timer: Option<&mut Timer>,
    ) -> Result<()> {
        let gpu = self.gpu.clone();
        let uploaded = gpu.ledger().uploaded();
        let mut recorder = Recorder::new(&gpu, "frame").timed_by(timer);
        let (moment, rung) = (self.moment(), self.shown().0);
        self.shape(rung, moment)?;
        if self.rungs[rung].measure(&mut recorder, &self.programs)? && moment.vigour == 0.0 {
            self.baked = Baked::default();
        }
        self.bake(&mut recorder, false)?;
        let pose = self.pose(moment);
        pose.iter()
            .try_for_each(|pose| self.sway(&mut recorder, pose))?;

        let (light, sun) = self.light(moment, pose);
        let commands = self.rungs[rung].plant.commands();
        let soil = self.settings.vessel.soil().unwrap_or(0.0);
        let look = Look::new(
            &self.settings.plant,
            pose.map(|pose| pose.stance),
            &commands.girth,
            soil,
            moment.autumn(&self.settings),
        );
        let mut camera = orbit.view(target.size(), self.renderer.quality.detail);
        camera.edges = (style == Style::Wire).into();
        let (camera, sun) = (self.lists.fit(&gpu, camera)?, self.lists.fit(&gpu, sun)?);
        (self.stats.segments, self.stats.leaves) = (commands.segments, commands.leaves);

        let outlook = Outlook {
            view: &camera,
            towards_sun: light.towards_sun,
            sun: light.sun,
            sky: light.sky(),
            lead: lead(self.seconds),
            upright: Quat::IDENTITY,
            travelled: DVec3::from(camera.eye.truncate()),
            sites: self.rungs[rung]
                .sites
                .as_ref()
                .map(|sites| [&sites.calm, &sites.swaying]),
            has_leaves: commands.leaves > 0,
        };
        self.effects
            .record(&mut recorder, self.seconds, &outlook, |_| 1.0)?;

        if self.baked.shadow.replace((pose, sun)) != Some((pose, sun)) {
            recorder.group("shadow", |recorder| {
                self.cull(recorder, pose, &sun)?;
                recorder.raster("draw", &self.renderer.shadow_attachments(), |pass| {
                    self.draw(pass, Style::Shadow, &sun, &light, &look)
                })
            })?;
        }
        recorder.group("camera", |recorder| {
            self.cull(recorder, pose, &camera)?;
            recorder.raster("draw", &target.attachments(), |pass| {
                self.draw(pass, style, &camera, &light, &look)
            })
        })?;
        if self.draws.is_none() {
            self.draws = Some(recorder.read_later(&self.lists.tally)?);
        }
        self.stats
            .record(recorder.submit()?, gpu.ledger().uploaded() - uploaded);
        Ok(())
    }

    /// Finds the sky light and the particles' sites in calm air, if the plant has changed. Returns whether
    /// the sites have.
    pub(super) fn bake(&mut self, recorder: &mut Recorder<'_>, is_exact: bool) -> Result<bool> {
        let calm = self.pose(self.moment()).map(|pose| Pose {
            forces: pose.forces.calm(),
            ..pose
        });
        let needs_sites = self
            .effects
            .streams()
            .iter()
            .any(|stream| stream.emitter.comes_from_plant());
        let perched = calm.filter(|_| needs_sites).map(|pose| Pose {
            stance: pose.stance.aged(Age::MATURE),
            ..pose
        });
        let moves_sites = std::mem::replace(&mut self.baked.sites, perched) != perched;
        let is_stale = |&(baked, seconds): &(Option<Pose>, f64)| {
            let gap = (self.seconds - seconds).abs();
            baked != calm && (is_exact || baked.is_none() || gap == 0.0 || gap >= SKYLIGHT_INTERVAL)
        };
        let traces = self.baked.skylight.as_ref().is_none_or(is_stale);
        if let Some(pose) = perched.filter(|_| moves_sites) {
            let around = self.surroundings(pose.rung, true)?;
            self.effects.surround(around)?;
        }
        if traces || moves_sites {
            recorder.group("calm", |recorder| {
                calm.iter()
                    .try_for_each(|pose| self.evaluate(recorder, pose))?;
                let shown = calm
                    .as_ref()
                    .map(|pose| (&self.rungs[pose.rung], &pose.stance));
                if traces {
                    self.baked.skylight = Some((calm, self.seconds));
                    self.programs
                        .canopy
                        .record(recorder, shown.map(|(rung, stance)| (&rung.plant, stance)))?;
                }
                let found = shown
                    .filter(|_| moves_sites)
                    .and_then(|(rung, stance)| Some((rung.sites.as_ref()?, &rung.plant, stance)));
                found.map_or(Ok(()), |(sites, plant, stance)| {
                    sites.record(recorder, plant, stance, true)
                })
            })?;
        }
        Ok(moves_sites)
    }

    /// Runs the turtle, if anything that it depends on has changed.
    fn evaluate(&mut self, recorder: &mut Recorder<'_>, pose: &Pose) -> Result<()> {
        let plant = &mut self.rungs[pose.rung].plant;
        plant.set_forces(pose.forces);
        if plant.is_evaluated() {
            Ok(())
        } else {
            self.programs.turtle.record(recorder, plant)
        }
    }

    fn sway(&mut self, recorder: &mut Recorder<'_>, pose: &Pose) -> Result<()> {
        recorder.group("plant", |recorder| {
            self.evaluate(recorder, pose)?;
            let rung = &self.rungs[pose.rung];
            rung.plant.wither(recorder, &pose.stance.age)?;
            rung.sites
                .iter()
                .try_for_each(|sites| sites.record(recorder, &rung.plant, &pose.stance, false))
        })
    }

    /// Makes the next frame run every kernel, whether or not its results would change.
    pub(crate) fn regenerate(&mut self) {
        let shown = self.shown().0;
        self.rungs[shown].forget();
        self.baked = Baked::default();
    }

    /// Compiles a style's pipelines ahead of its first frame.
    pub(crate) fn prepare_style(&self, style: Style) -> Result<()> {
        self.programs
            .pipelines
            .prepare(style, &self.rungs[self.shown().0].plant)
    }

    fn cull(&self, recorder: &mut Recorder<'_>, pose: Option<Pose>, view: &View) -> Result<()> {
        pose.map_or(Ok(()), |pose| {
            self.lists.record(
                recorder,
                &self.programs.cull,
                &self.rungs[pose.rung].plant,
                &pose.stance,
                view,
            )
        })
    }

    fn draw(
        &self,
        pass: &mut RasterPass<'_>,
        style: Style,
        view: &View,
        light: &Light,
        look: &Look,
    ) -> Result<()> {
        let programs = &self.programs;
        let inputs = (self.renderer.bind(view, light, &programs.canopy.skylight))
            .uniform("look", look)
            .buffer("ln_specks", &self.lists.specks);
        programs
            .props
            .iter()
            .try_for_each(|props| props.draw(pass, style, &inputs))?;
        let (plant, meshes) = (&self.rungs[self.shown().0].plant, &self.renderer.meshes);
        programs
            .pipelines
            .draw(pass, style, meshes, &self.lists, plant, &inputs)?;
        if style != Style::Shadow {
            programs.backdrop.draw(pass, light, &inputs)?;
        }
        programs
            .pipelines
            .draw_specks(pass, style, meshes, &self.lists, &inputs)?;
        if style == Style::Shadow {
            return Ok(());
        }
        if let Some((renderer, orb)) = programs.sun.as_ref().zip(self.sun_orb(self.moment())) {
            renderer.draw(pass, &orb, &inputs)?;
        }
        self.effects.draw(pass, view)?;
        programs
            .glass
            .as_ref()
            .zip(self.glass_orb())
            .map_or(Ok(()), |(renderer, orb)| renderer.draw(pass, &orb, &inputs))
    }
}
