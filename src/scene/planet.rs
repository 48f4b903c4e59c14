//! A scene that shows a planet.

use super::effects::Effects;
use super::{Choices, Settings, Stats};
use crate::gpu::{DrawIndexed, Gpu, Readback, Recorder, Slot, Timer};
use crate::planet::{Ground, LOD, NOISE, PlanetSettings, Pose, TERRAIN};
use crate::render::planet::{Appearance, PlanetRenderer, PlanetShot, Station, camera_at};
use crate::render::{CameraSettings, Quality, Style, Target};
use crate::{Planet, PlanetCamera, Result};

/// Where the camera is unless the scene says, in degrees.
const LATITUDE: f64 = 20.0;

/// The tour ends this many metres above the ground.
const STANDING_HEIGHT: f64 = 2.0;

pub struct PlanetScene {
    gpu: Gpu,
    quality: Quality,
    pub(super) settings: Settings,
    pub planet: Planet,
    renderer: PlanetRenderer,
    pub ground: Ground,
    /// From the centre to the surface under the scene's own camera, at the start of its time.
    home_ground: f64,
    /// The camera that the mesh was last refined for, and whether it is to stay so.
    refined_for: Option<PlanetCamera>,
    pub is_frozen: bool,
    draw: Option<Readback<DrawIndexed>>,
    pub(super) effects: Effects,
    pub(super) stats: Stats,
    pub(super) seconds: f64,
    last_seconds: f64,
}

impl PlanetScene {
    pub fn new(gpu: &Gpu, mut settings: Settings, quality: Quality) -> Result<Self> {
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
            settings,
            renderer: PlanetRenderer::new(gpu, quality.samples)?,
            ground: Ground::new(gpu, planet.radius())?,
            home_ground: planet.radius(),
            planet,
            refined_for: None,
            is_frozen: false,
            draw: None,
            stats: Stats::default(),
            seconds: 0.0,
            last_seconds: 0.0,
        };
        scene.find_home()?;
        Ok(scene)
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
        if shape != self.planet.terrain.shape {
            self.planet.reshape(&shape)?;
            self.is_frozen = false;
            self.find_home()?;
        }
        self.settings.planet = settings;
        Ok(())
    }

    pub fn retune(&mut self, mut settings: Settings) -> Result<bool> {
        settings
            .planet
            .triangles
            .get_or_insert(self.quality.planet_triangles);
        self.reshape(settings.planet.clone())?;
        self.settings = Settings {
            kernels: self.settings.kernels.clone(),
            ..settings
        };
        Ok(true)
    }

    pub fn planet_settings(&self) -> &PlanetSettings {
        &self.settings.planet
    }

    /// Where the scene's own camera is, at a time.
    pub fn station(&self, seconds: f64) -> Station {
        let camera = &self.settings.camera;
        let longitude = camera.longitude.unwrap_or(0.0) + camera.spin * seconds;
        Station::at(
            camera.latitude.unwrap_or(LATITUDE),
            longitude,
            camera.heading,
        )
    }

    pub fn home_altitude(&self, size: [u32; 2]) -> f64 {
        let camera = &self.settings.camera;
        camera
            .altitude
            .unwrap_or(Station::altitude_to_fit(self.planet.radius(), size) / camera.zoom)
    }

    pub fn home(&self, size: [u32; 2]) -> Pose {
        self.station(0.0).pose(
            self.home_ground,
            self.home_altitude(size),
            self.settings.camera.pitch,
        )
    }

    /// A steady descent from orbit to standing height, over the scene's own place.
    pub fn tour(&self, size: [u32; 2], along: f64) -> Pose {
        let top = Station::altitude_to_fit(self.planet.radius(), size);
        self.station(0.0).pose(
            self.home_ground,
            top * (STANDING_HEIGHT / top).powf(along),
            None,
        )
    }

    pub fn settle(&mut self, size: [u32; 2]) -> Result<Pose> {
        let station = self.station(self.seconds);
        let ground = self.find_ground(station.up())?;
        let pose = station.pose(ground, self.home_altitude(size), self.settings.camera.pitch);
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

    pub fn appearance(&self) -> Appearance {
        let light = &self.settings.light;
        let sun = self
            .station(0.0)
            .towards_sun(light.azimuth, light.elevation);
        Appearance::new(
            &self.settings.planet,
            &self.planet.terrain.shape,
            sun,
            light.radiance(),
        )
    }

    pub fn frame(
        &mut self,
        target: &Target,
        pose: Pose,
        style: Style,
        timer: Option<&mut Timer>,
    ) -> Result<()> {
        let gpu = self.gpu.clone();
        let uploaded = gpu.ledger().uploaded();
        let camera = camera_at(pose, target.size());
        let passed = (self.seconds - std::mem::replace(&mut self.last_seconds, self.seconds)).abs();
        let mut recorder = Recorder::new(&gpu, "frame").timed_by(timer);

        let origin = self
            .refined_for
            .filter(|_| self.is_frozen)
            .unwrap_or(camera);
        self.refined_for = Some(origin);
        self.planet.shows_whole = self.is_frozen;
        recorder.group("mesh", |recorder| {
            self.planet.record(recorder, &origin, passed)
        })?;
        recorder.group("ground", |recorder| {
            self.ground
                .record(recorder, &self.planet.terrain, pose.position)
        })?;
        let altitude = pose.position.length() - self.ground.below;
        let shot = PlanetShot {
            planet: &self.planet,
            appearance: &self.appearance(),
            camera: &camera,
            origin: origin.pose.position,
            altitude,
            style,
        };
        recorder.group("camera", |recorder| {
            self.renderer.draw(recorder, &shot, target)
        })?;
        if self.draw.is_none() {
            self.draw = Some(recorder.read_later(&self.planet.pool.arguments)?);
        }
        self.stats
            .record(recorder.submit()?, gpu.ledger().uploaded() - uploaded);
        self.stats.planet.get_or_insert_default().altitude = altitude;
        Ok(())
    }

    pub fn collect(&mut self) -> Result<()> {
        self.planet.collect()?;
        if let Some(draw) = Readback::take_arrived(&mut self.draw)? {
            self.stats.triangles = u64::from(draw[0].index_count / 3);
        }
        let (status, mesh) = (
            &self.planet.status,
            self.stats.planet.get_or_insert_default(),
        );
        mesh.triangles = self.planet.pool.triangle_count(status);
        mesh.budget = self.planet.terrain.shape.triangles.into();
        mesh.sampled = status.sampled.into();
        mesh.threshold = status.threshold;
        self.stats.vertices = mesh.triangles / 2 + 2;
        self.ground.collect(&self.planet.terrain.shape)?;
        self.planet.check_terrain()
    }

    pub fn regenerate(&mut self) {
        self.planet.disturb();
    }

    pub fn prepare_style(&mut self, style: Style) -> Result<()> {
        self.renderer.prepare(&self.gpu, style, &self.planet)
    }

    pub fn variant(&self, slot: &Slot) -> Option<&str> {
        let is_used = [NOISE.name, TERRAIN.name, LOD.name].contains(&slot.name);
        is_used.then(|| self.settings.kernels.or_default(slot))
    }

    /// Builds the scene anew and draws it once, before it takes this one's place.
    pub fn use_kernels(&mut self, kernels: Choices) -> Result<()> {
        let mut next = Self::new(
            &self.gpu,
            Settings {
                kernels,
                ..self.settings.clone()
            },
            self.quality,
        )?;
        let target = Target::new(&self.gpu, [16, 16], self.quality.samples)?;
        for style in [Style::Wire, Style::Solid] {
            next.frame(&target, next.home(target.size()), style, None)?;
        }
        self.gpu.wait()?;
        next.collect()?;
        *self = Self {
            seconds: self.seconds,
            last_seconds: self.seconds,
            ..next
        };
        Ok(())
    }
}
