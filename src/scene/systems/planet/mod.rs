//! A planet as the ground: its mesh, its air and weather, and where its forests grow.

mod canopy;
mod day;
mod descent;
mod flight_target;
#[cfg(test)]
mod tests;

use glam::{DQuat, DVec2, DVec3};

pub use descent::Descent;

use super::forest::{TreeSpace, Trees};
use super::ground::{Ground, draw_sky};
use crate::forest::{Cells, PLACE, Woodland};
use crate::gpu::{DrawIndexed, Gpu, Readback, Recorder, Slot};
use crate::planet::{self, LOD, NOISE, NORMALS, PRESENT, Pose, SPHERE, TERRAIN};
use crate::render::planet::{Appearance, Canopy, Edges, Station, draw_ground, local_frame};
use crate::render::{Budget, Casters, DrawPass, DrawPhase, LightSettings, Show};
use crate::scene::settings::Settings;
use crate::scene::stats::{PlanetStats, Stats};
use crate::scene::system::{FrameState, System};
use crate::{Camera, Diagnostic, Planet, PlanetCamera, Result};

/// The site's latitude unless the scene says, in degrees.
const LATITUDE: f64 = 20.0;
/// Rain and snow fall from this many metres up, and it snows below this warmth.
const CLOUD_BASE: f64 = 900.0;
const FREEZING: f32 = 0.2;
/// Mountains cast shadows for a camera that is below this many metres, and below this share of the radius.
const SHADOW_ALTITUDE: [f64; 2] = [4000.0, 0.2];

pub struct PlanetGround {
    gpu: Gpu,
    pub planet: Planet,
    pub appearance: Appearance,
    woodland: Woodland,
    /// Facing north at the site, and the distance from the centre to the surface there.
    site: Option<(Station, f64)>,
    /// The site that the keys name, whether anything stands there, and whether it may move to dry land.
    asked: Option<(Station, bool, bool)>,
    pub warning: Option<Diagnostic>,
    /// The surface under the camera.
    pub probe: planet::Ground,
    /// The camera that the mesh was last refined for, and whether it is to stay so.
    refined_for: Option<PlanetCamera>,
    pub is_frozen: bool,
    /// Counts the frames in which the mesh may have changed.
    revision: u64,
    edges: Option<Edges>,
    forest: Option<(Cells, Canopy)>,
    /// With a forest, the flight to a leaf near the site, if there is one.
    pub descent: Option<Descent>,
    reading: Option<Readback<DrawIndexed>>,
    triangles: u64,
    altitude: f64,
}

impl PlanetGround {
    pub fn new(gpu: &Gpu, settings: &Settings) -> Result<Self> {
        let shape = settings.planet.shape()?;
        Ok(Self {
            gpu: gpu.clone(),
            planet: Planet::with(gpu, &shape, settings.kernels.for_planet())?,
            appearance: Appearance::new(&settings.planet, &shape),
            woodland: Woodland::new(&settings.planet, &shape, &settings.forest),
            site: None,
            asked: None,
            warning: None,
            probe: planet::Ground::new(gpu, shape.radius)?,
            refined_for: None,
            is_frozen: false,
            revision: 0,
            edges: None,
            forest: None,
            descent: None,
            reading: None,
            triangles: 0,
            altitude: 0.0,
        })
    }

    /// Refines the mesh for a camera, or with none evenly all round, and reads it back.
    pub fn mesh(&mut self, camera: Option<PlanetCamera>) -> Result<crate::PlanetMesh> {
        self.refined_for = camera;
        self.planet
            .settle(&camera.unwrap_or(PlanetCamera::all_round()))?;
        self.planet.read_mesh()
    }

    fn casts_shadows(&self, frame: &FrameState<'_>) -> bool {
        let rise = frame.environment.towards_sun.dot(frame.environment.up);
        rise < frame.budget.terrain_shadow_sine
            && frame.altitude < SHADOW_ALTITUDE[0].min(SHADOW_ALTITUDE[1] * self.planet.radius())
    }

    /// From 0 to 1: how hard it rains and snows around a camera, at a latitude whose sine is `north`.
    fn precipitation(&self, settings: &Settings, north: f32, altitude: f64) -> [f32; 2] {
        let (shape, weather) = (&self.planet.terrain.shape, &settings.weather);
        let elevation = (self.probe.below - shape.radius) / shape.amplitude.max(1e-3);
        let (warmth, wetness) = self.woodland.climate(north, elevation as f32);
        let below_clouds =
            (3.0 - 3.0 * altitude / CLOUD_BASE.min(shape.radius / 4.0)).clamp(0.0, 1.0) as f32;
        let frozen = ((FREEZING - warmth) * 20.0 + 0.5).clamp(0.0, 1.0);
        // Mountains wring snow out of any air.
        let falling = ((wetness - 0.3) / 0.6).clamp(0.5 * frozen, 1.0) * f32::from(weather.rain);
        [
            falling * (1.0 - frozen),
            (falling * frozen).max(weather.snow.into()),
        ]
        .map(|amount| amount * below_clouds)
    }
}

fn at_sea(nearest_land: Option<Station>) -> Diagnostic {
    let hint = nearest_land.map(|land| {
        let (latitude, longitude) = (land.up().y.asin().to_degrees(), land.up().x.atan2(land.up().z).to_degrees());
        format!("there is land at `camera.latitude = {latitude:.3}` and `camera.longitude = {longitude:.3}`")
    });
    Diagnostic::of_scene("what is placed stands on the sea".to_owned()).hints(hint)
}

impl System for PlanetGround {
    fn illuminate(&self, frame: &mut FrameState<'_>) {
        let ground = frame.camera.pose.position.normalize_or(DVec3::Y) * self.probe.below;
        self.appearance.light(
            &mut frame.environment,
            frame.settings.light.radiance(),
            ground,
            frame.altitude,
        );
        frame.precipitation =
            self.precipitation(frame.settings, frame.environment.up.y, frame.altitude);
        (frame.environment.snow, frame.environment.clouds) =
            (frame.precipitation[1], frame.settings.planet.clouds as f32);
        (frame.features.stars, frame.features.cloud_layer) = (true, frame.environment.clouds > 0.0);
        frame.features.scattering = true;
        // Where it is affordable, no pipeline has to be compiled in the middle of a descent.
        frame.features.terrain_shadows = !frame.budget.is_sparing || self.casts_shadows(frame);
    }

    fn cast(&self, frame: &FrameState<'_>, casters: &mut Casters) {
        casters.has_terrain = self.casts_shadows(frame);
        // Where frames are dear, shadows follow the mesh only when it has settled or a cascade moves.
        let follows = casters.has_terrain && (!frame.budget.is_sparing || self.planet.is_settled);
        casters.terrain_depends_on(follows.then_some(self.revision));
    }

    fn settle(&mut self, frame: &FrameState<'_>) -> Result<()> {
        let camera = frame.camera.for_planet(frame.size);
        if self.refined_for.replace(camera) != Some(camera) {
            self.revision += 1;
            self.planet.settle(&camera)?;
        }
        Ok(())
    }

    fn simulate(&mut self, recorder: &mut Recorder<'_>, frame: &FrameState<'_>) -> Result<()> {
        let camera = self
            .refined_for
            .filter(|_| self.is_frozen)
            .unwrap_or(frame.camera.for_planet(frame.size));
        (self.refined_for, self.planet.shows_whole, self.altitude) =
            (Some(camera), self.is_frozen, frame.altitude);
        recorder.group("mesh", |recorder| {
            self.planet.record(recorder, &camera, frame.elapsed)
        })?;
        self.revision += u64::from(!self.planet.is_settled);
        recorder.group("ground", |recorder| {
            if frame.show == Show::Wireframe {
                let edges = self
                    .edges
                    .take()
                    .map_or_else(|| Edges::new(&self.gpu, &self.planet.pool), Ok)?;
                self.edges
                    .insert(edges)
                    .record(recorder, &self.planet.pool)?;
            }
            self.probe
                .record(recorder, &self.planet.terrain, frame.camera.pose.position)
        })?;
        if self.reading.is_none() {
            self.reading = Some(recorder.read_later(&self.planet.pool.arguments)?);
        }
        Ok(())
    }

    fn draw(&self, pass: &mut DrawPass<'_, '_>, frame: &FrameState<'_>) -> Result<()> {
        match pass.phase {
            // Lines would be lost against the haze.
            DrawPhase::Sky if !pass.is_wireframe() => draw_sky(pass, "scattering"),
            DrawPhase::Shadow if !self.casts_shadows(frame) => Ok(()),
            DrawPhase::Shadow | DrawPhase::Opaque => {
                let scheme = self.appearance.scheme(
                    frame.origin,
                    self.forest.as_ref().map(|(_, canopy)| *canopy),
                );
                draw_ground(
                    pass,
                    &self.planet.pool,
                    self.edges.as_ref(),
                    pass.inputs().uniform("scheme", &scheme),
                )
            }
            _ => Ok(()),
        }
    }

    fn opaque_name(&self) -> Option<&'static str> {
        Some("ground")
    }

    fn forget(&mut self, slot: &Slot) {
        let shapes_ground = [NOISE.name, TERRAIN.name].contains(&slot.name);
        if shapes_ground {
            self.planet.reset();
        }
        // The site is then found again, and the trees are placed again.
        self.asked
            .take_if(|_| shapes_ground || slot.name == PLACE.name);
        if shapes_ground || slot.name == LOD.name {
            (self.refined_for, self.is_frozen) = (None, false);
            self.planet.disturb();
        }
    }

    fn collect(&mut self, stats: &mut Stats) -> Result<()> {
        self.planet.collect()?;
        if let Some(draw) = Readback::take_arrived(&mut self.reading)? {
            self.triangles = u64::from(draw[0].index_count / 3);
        }
        let Planet {
            status,
            pool,
            terrain,
            ..
        } = &self.planet;
        let whole = pool.triangle_count(status);
        stats.triangles += self.triangles;
        stats.vertices += whole / 2 + 2;
        stats.planet = Some(PlanetStats {
            triangles: whole,
            budget: terrain.shape.triangles.into(),
            sampled: status.sampled.into(),
            threshold: status.threshold,
            altitude: self.altitude,
        });
        self.probe.collect(&terrain.shape)?;
        self.planet.check_terrain()
    }

    fn invalidate(&mut self) {
        self.planet.disturb();
        self.forest.iter_mut().for_each(|(cells, _)| cells.forget());
    }

    fn is_settled(&self) -> bool {
        self.planet.is_settled
    }

    fn variant<'a>(&'a self, slot: &Slot, settings: &'a Settings) -> Option<&'a str> {
        [
            NOISE.name,
            TERRAIN.name,
            LOD.name,
            NORMALS.name,
            PRESENT.name,
        ]
        .contains(&slot.name)
        .then(|| settings.kernels.or_default(slot))
    }
}

impl Ground for PlanetGround {
    fn retune(&mut self, settings: &Settings) -> Result<bool> {
        let (shape, camera) = (settings.planet.shape()?, &settings.camera);
        let is_new = shape != self.planet.terrain.shape;
        if is_new {
            self.planet.reshape(&shape)?;
            (self.is_frozen, self.refined_for, self.edges) = (false, None, None);
        }
        self.appearance = Appearance::new(&settings.planet, &shape);
        let woodland = Woodland::new(&settings.planet, &shape, &settings.forest);
        let station = Station::at(
            camera.latitude.unwrap_or(LATITUDE),
            camera.longitude.unwrap_or(0.0),
            0.0,
        );
        let stands = settings.placed_extent().is_some();
        let asked = Some((
            station,
            stands,
            camera.latitude.or(camera.longitude).is_none(),
        ));
        let has_moved = is_new || self.asked != asked;
        if has_moved {
            let dry = stands
                .then(|| descent::dry_land(&self.planet.terrain, station))
                .transpose()?;
            let station = match (dry, asked) {
                (Some(Some(land)), Some((.., true))) => land,
                (Some(land), _) if land != Some(station) => {
                    self.warning = Some(at_sea(land));
                    station
                }
                _ => station,
            };
            self.asked = asked;
            self.find_surface(station.up())?;
            self.site = Some((station, self.probe.below));
        }
        Ok(std::mem::replace(&mut self.woodland, woodland) != woodland || has_moved)
    }

    fn site(&self) -> Pose {
        self.site.map_or(Pose::IDENTITY, |(station, ground)| Pose {
            position: station.up() * ground,
            rotation: station.upright(),
        })
    }

    fn place(&self, at: DVec2) -> Result<Pose> {
        let site = self.site();
        if at == DVec2::ZERO {
            return Ok(site);
        }
        // The distance is measured along the surface.
        let way = site.rotation * DVec3::new(at.x, 0.0, at.y) / site.position.length();
        let turn = DQuat::from_scaled_axis(site.position.normalize().cross(way));
        let up = turn * site.position.normalize();
        Ok(Pose {
            position: up * self.planet.surface_radius(up.into())?,
            rotation: turn * site.rotation,
        })
    }

    fn find_surface(&mut self, position: DVec3) -> Result<()> {
        self.probe = planet::Ground::new(&self.gpu, self.planet.surface_radius(position.into())?)?;
        Ok(())
    }

    fn altitude(&self, position: DVec3) -> f64 {
        position.length() - self.probe.below
    }

    fn vertical(&self, position: DVec3) -> (DQuat, DVec3) {
        local_frame(position)
    }

    fn towards_sun(&self, start: DVec3, light: &LightSettings, seconds: f64) -> DVec3 {
        let site = self.site().rotation;
        day::sun_after(
            site * start,
            site * DVec3::Y,
            (light.speed * seconds).to_radians(),
        )
    }

    /// A frozen mesh keeps its vertices relative to the camera that it was refined for.
    fn origin(&self, camera: &Camera) -> DVec3 {
        self.refined_for
            .filter(|_| self.is_frozen)
            .map_or(camera.pose, |frozen| frozen.pose)
            .position
    }

    fn replant(&mut self, trees: &mut Trees, settings: &Settings, budget: &Budget) -> Result<()> {
        let (mut cells, crowns) = match self.forest.take() {
            Some((cells, canopy)) => (cells, canopy.crowns),
            None => (
                Cells::new(
                    &self.gpu,
                    settings.kernels.for_planet(),
                    settings.kernels.or_default(&PLACE),
                )?,
                canopy::crown_colours(&self.gpu, trees)?,
            ),
        };
        let (radius, site) = (self.planet.radius(), self.site().position);
        trees.space = TreeSpace {
            unit: radius / SPHERE,
            is_round: true,
            ..trees.space
        };
        self.descent = if settings.has_placed_things() {
            None
        } else {
            self.find_descent(&mut cells, trees, settings)?
        };
        cells.reset(
            &self.gpu,
            &mut trees.forest,
            self.woodland,
            &settings.forest,
            (site, radius),
            budget.tree_cells,
        )?;
        trees.space.range = cells.range;
        self.forest = Some((
            cells,
            Canopy {
                woodland: self.woodland,
                crowns,
                range: trees.space.range,
            },
        ));
        Ok(())
    }

    fn place_trees(
        &mut self,
        recorder: &mut Recorder<'_>,
        trees: &mut Trees,
        frame: &FrameState<'_>,
    ) -> Result<()> {
        let Some((cells, _)) = &mut self.forest else {
            return Ok(());
        };
        recorder.group("forest", |recorder| {
            cells.record(
                recorder,
                &mut trees.forest,
                &self.planet.terrain,
                frame.camera.pose.position,
                frame.altitude,
            )
        })
    }
}
