//! A scene that shows a planet.

mod camera;
mod day;
mod descent;
mod forest;
mod frame;

use std::sync::Arc;

use super::effects::Effects;
use super::woods::Woods;
use super::{Choices, Settings, Stats};
use crate::forest::{Bed, Woodland};
use crate::gpu::{DrawIndexed, Gpu, Readback, Slot};
use crate::particles::{Anchor, PARTICLES};
use crate::planet::{Ground, LOD, NOISE, PlanetSettings, Pose, TERRAIN};
use crate::plant::TURTLE;
use crate::render::planet::{Appearance, PlanetRenderer, Station, camera_at};
use crate::render::{CameraSettings, Quality, Style, Target};
use crate::{Planet, PlanetCamera, Result};
use descent::Descent;
use forest::PlanetForest;

pub struct PlanetScene {
    gpu: Gpu,
    quality: Quality,
    pub(super) settings: Settings,
    pub planet: Planet,
    renderer: PlanetRenderer,
    forest: Option<PlanetForest>,
    /// With a forest, the flight to a leaf near the scene's own place, if there is one.
    descent: Option<Descent>,
    pub ground: Ground,
    /// From the centre to the surface under the scene's own camera, at the start of its time.
    home_ground: f64,
    /// The camera that the mesh was last refined for, and whether it is to stay so.
    refined_for: Option<PlanetCamera>,
    pub is_frozen: bool,
    draw: Option<Readback<DrawIndexed>>,
    ground_triangles: u64,
    pub(super) effects: Effects,
    pub(super) stats: Stats,
    pub(super) seconds: f64,
    pub(super) last_seconds: f64,
}

impl PlanetScene {
    pub fn new(
        gpu: &Gpu,
        mut settings: Settings,
        beds: Option<Arc<Vec<Bed>>>,
        quality: Quality,
    ) -> Result<Self> {
        settings
            .planet
            .triangles
            .get_or_insert(quality.planet_triangles);
        let planet = Planet::with(
            gpu,
            &settings.planet.shape()?,
            settings.kernels.for_planet(),
        )?;
        let mut scene = Self {
            gpu: gpu.clone(),
            quality,
            effects: Effects::new(gpu, quality.samples, &settings),
            renderer: PlanetRenderer::new(
                gpu,
                beds.is_some(),
                settings.planet.clouds > 0.0,
                quality.samples,
            )?,
            forest: beds
                .map(|beds| PlanetForest::new(gpu, beds, &settings, quality))
                .transpose()?,
            descent: None,
            settings,
            ground: Ground::new(gpu, planet.radius())?,
            home_ground: planet.radius(),
            planet,
            refined_for: None,
            is_frozen: false,
            draw: None,
            ground_triangles: 0,
            stats: Stats::default(),
            seconds: 0.0,
            last_seconds: 0.0,
        };
        scene.find_home()?;
        scene.replant()?;
        scene.follow_weather().map(|()| scene)
    }

    /// Forgets all trees, and finds a leaf to fly to: at the scene's own place, or else on the nearest land.
    fn replant(&mut self) -> Result<()> {
        if self.forest.is_none() {
            return Ok(());
        }
        let home = self.station(0.0);
        self.descent = self.descent_to(home, self.home_ground)?;
        if self.descent.is_none() && self.settings.camera.altitude.is_none() {
            let light = &self.settings.light;
            let sun = home.towards_sun(light.azimuth, light.elevation);
            for (station, ground) in
                descent::landings(&self.planet.terrain, &self.woodland(), home, sun)?
            {
                if let Some(descent) = self.descent_to(station, ground)? {
                    self.descent = Some(descent.starting_over(home));
                    break;
                }
            }
        }
        Ok(())
    }

    fn descent_to(&mut self, station: Station, ground: f64) -> Result<Option<Descent>> {
        let Some(forest) = &mut self.forest else {
            return Ok(None);
        };
        let approach = Descent::approach(station).as_vec3();
        let perch = forest.reset(
            &self.gpu,
            &self.planet,
            &self.settings,
            station.up() * ground,
            approach,
        )?;
        perch
            .map(|(leaf, length)| Descent::new(&self.planet.terrain, station, leaf, length))
            .transpose()
    }

    fn follow_weather(&mut self) -> Result<()> {
        let wanted = self.settings.emitters_in_use(true);
        if let Some((name, _)) = wanted
            .iter()
            .find(|(_, emitter)| emitter.at != Anchor::Camera)
        {
            return Err(crate::Error::Invalid(format!(
                "on a planet, emitters surround the camera: give `emitters.{name}` `at = \"camera\"`"
            )));
        }
        self.effects.retune(&wanted, self.settings.surroundings())
    }

    fn woodland(&self) -> Woodland {
        Woodland::new(
            &self.settings.planet,
            &self.planet.terrain.shape,
            &self.settings.forest,
        )
    }

    pub fn find_home(&mut self) -> Result<()> {
        self.home_ground = self.find_ground(self.station(0.0).up())?;
        Ok(())
    }

    /// Waits to learn where the surface is in a direction, for a camera that has jumped there.
    pub fn find_ground(&mut self, direction: glam::DVec3) -> Result<f64> {
        self.ground = Ground::new(&self.gpu, self.planet.surface_radius(direction.into())?)?;
        Ok(self.ground.below)
    }

    pub fn camera(&self) -> &CameraSettings {
        &self.settings.camera
    }

    /// Takes new settings. Only those that change the shape start the mesh again.
    pub fn reshape(&mut self, settings: PlanetSettings) -> Result<()> {
        let shape = settings.shape()?;
        let is_new = shape != self.planet.terrain.shape;
        if is_new {
            self.planet.reshape(&shape)?;
            self.is_frozen = false;
            self.find_home()?;
        }
        if (settings.clouds > 0.0) != (self.settings.planet.clouds > 0.0) {
            self.renderer = PlanetRenderer::new(
                &self.gpu,
                self.forest.is_some(),
                settings.clouds > 0.0,
                self.quality.samples,
            )?;
        }
        let moves_trees = is_new || settings.caps_sine() != self.settings.planet.caps_sine();
        self.settings.planet = settings;
        if moves_trees { self.replant() } else { Ok(()) }
    }

    pub fn retune(&mut self, mut settings: Settings) -> Result<bool> {
        settings
            .planet
            .triangles
            .get_or_insert(self.quality.planet_triangles);
        if self.forest.is_some() && settings.stock_recipe() != self.settings.stock_recipe()
            || settings.has_forest != self.settings.has_forest
        {
            return Ok(false);
        }
        self.reshape(settings.planet.clone())?;
        let settings = Settings {
            kernels: self.settings.kernels.clone(),
            ..settings
        };
        let former = std::mem::replace(&mut self.settings, settings);
        if (&former.forest, &former.camera) != (&self.settings.forest, &self.settings.camera) {
            self.find_home()?;
            self.replant()?;
        }
        self.forest
            .iter_mut()
            .for_each(|forest| forest.woods.forget_shadow());
        self.follow_weather()
            .map(|()| true)
            .inspect_err(|_| self.settings = former)
    }

    pub fn planet_settings(&self) -> &PlanetSettings {
        &self.settings.planet
    }

    pub fn settle(&mut self, size: [u32; 2]) -> Result<Pose> {
        let (station, flown) = (self.station(self.seconds), self.flown(size));
        let ground = self.find_ground(flown.map_or(station.up(), |pose| pose.position))?;
        let pose = flown.unwrap_or(station.pose(
            ground,
            self.home_altitude(size),
            self.settings.camera.pitch,
        ));
        self.effects.settle(self.seconds)?;
        let camera = camera_at(pose, size);
        if self.refined_for.replace(camera) != Some(camera) {
            self.planet.settle(&camera)?;
        }
        Ok(pose)
    }

    /// The mesh for a picture of this size if the scene gives an altitude, and otherwise an even one.
    pub fn mesh(&mut self, size: [u32; 2]) -> Result<crate::PlanetMesh> {
        if self.settings.camera.altitude.is_some() {
            self.settle(size)?;
        } else {
            self.refined_for = None;
            self.planet.settle(&PlanetCamera::all_round())?;
        }
        self.planet.read_mesh()
    }

    pub fn towards_sun(&self) -> glam::DVec3 {
        let light = &self.settings.light;
        let home = self.station(0.0);
        let sun = home.towards_sun(light.azimuth, light.elevation);
        day::sun_after(sun, home.up(), (light.speed * self.seconds).to_radians())
    }

    pub fn appearance(&self) -> Appearance {
        Appearance::new(
            &self.settings.planet,
            &self.planet.terrain.shape,
            self.towards_sun(),
            self.settings.light.radiance(),
        )
    }

    pub fn collect(&mut self) -> Result<()> {
        self.planet.collect()?;
        if let Some(draw) = Readback::take_arrived(&mut self.draw)? {
            self.ground_triangles = u64::from(draw[0].index_count / 3);
        }
        self.effects.collect()?;
        let trees = self
            .forest
            .as_mut()
            .map(|forest| forest.woods.collect(&mut self.stats))
            .transpose()?
            .unwrap_or_default();
        (self.stats.triangles, self.stats.particles) =
            (self.ground_triangles + trees.0, self.effects.live);
        let (status, mesh) = (
            &self.planet.status,
            self.stats.planet.get_or_insert_default(),
        );
        mesh.triangles = self.planet.pool.triangle_count(status);
        mesh.budget = self.planet.terrain.shape.triangles.into();
        mesh.sampled = status.sampled.into();
        mesh.threshold = status.threshold;
        self.stats.vertices = mesh.triangles / 2 + 2 + trees.1;
        self.ground.collect(&self.planet.terrain.shape)?;
        self.planet.check_terrain()
    }

    pub fn regenerate(&mut self) {
        self.planet.disturb();
        if let Some(forest) = &mut self.forest {
            forest.cells.forget();
            forest.woods.forget_shadow();
        }
    }

    pub fn prepare_style(&mut self, style: Style) -> Result<()> {
        self.forest
            .iter()
            .try_for_each(|forest| forest.woods.trees.prepare(style))?;
        self.renderer.prepare(&self.gpu, style, &self.planet)
    }

    pub fn beds(&self) -> &[Bed] {
        self.forest
            .as_ref()
            .map_or(&[], |forest| &forest.woods.beds)
    }

    pub fn variant(&self, slot: &Slot) -> Option<&str> {
        let is_used = [NOISE.name, TERRAIN.name, LOD.name].contains(&slot.name);
        let turtle = self
            .forest
            .as_ref()
            .filter(|_| slot.name == TURTLE.name)
            .map(|forest| Woods::turtle(&forest.woods.beds, &self.settings));
        let particles = self
            .effects
            .variant()
            .filter(|_| slot.name == PARTICLES.name);
        is_used
            .then(|| self.settings.kernels.or_default(slot))
            .or(turtle)
            .or(particles)
    }

    /// Builds the scene anew and draws it once, before it takes this one's place.
    pub fn use_kernels(&mut self, kernels: Choices) -> Result<()> {
        let mut next = Self::new(
            &self.gpu,
            Settings {
                kernels,
                ..self.settings.clone()
            },
            self.forest.as_ref().map(|forest| forest.woods.beds.clone()),
            self.quality,
        )?;
        let target = Target::new(&self.gpu, [16, 16], self.quality.samples)?;
        for style in [Style::Wire, Style::Solid] {
            next.frame(&target, next.home(target.size()), style, None)?;
        }
        self.gpu.wait()?;
        next.collect()?;
        self.effects
            .reload(next.settings.kernels.or_default(&PARTICLES))?;
        std::mem::swap(&mut next.effects, &mut self.effects);
        *self = Self {
            seconds: self.seconds,
            last_seconds: self.seconds,
            ..next
        };
        Ok(())
    }
}

#[cfg(test)]
mod tests;
