//! A planet as the ground: its mesh, its air and weather, and where its forests grow.

mod canopy;
mod climate;
mod day;
mod descent;
mod flight_target;
#[cfg(test)]
mod tests;

use glam::{DQuat, DVec2, DVec3};

pub use descent::Descent;

use super::forest::{TreeSpace, Trees};
use super::ground::{Ground, SurveyPass};
use crate::cover::Chart;
use crate::forest::{Cells, PLACE, Woodland};
use crate::gpu::{DrawIndexed, Gpu, Inputs, Readback, Recorder, Slot, Texture};
use crate::planet::{
    self, FaceWindow, LOD, NOISE, NORMALS, PRESENT, Pose, Relief, ReliefShadows, SPHERE, TERRAIN,
    WindowHeights,
};
use crate::render::planet::{Appearance, Edges, Station, draw_ground, local_frame};
use crate::render::{Budget, Casters, DrawPass, DrawPhase, LightSettings, Show};
use crate::scene::settings::Settings;
use crate::scene::stats::{PlanetStats, Stats};
use crate::scene::system::{FrameState, System};
use crate::{Camera, Diagnostic, Planet, PlanetCamera, Result};

/// The site's latitude unless the scene says, in degrees.
const LATITUDE: f64 = 20.0;
/// Waves can be seen to move from below this many metres.
const WAVE_ALTITUDE: f64 = 3000.0;
/// The mesh casts shadows into the cascades for a camera that is below this many metres, and below this share of the radius.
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
    /// With a forest: its cells, and the colours of its crowns from afar.
    forest: Option<(Cells, Texture)>,
    /// How far off its trees are drawn, in metres.
    tree_range: f64,
    /// These are made when the camera first comes low: the heights that grass grows on, and the mountains' shadows.
    near_heights: Option<WindowHeights>,
    relief_shadows: Option<ReliefShadows>,
    /// What those shadows are for in this frame, if it has them.
    relief: Option<Relief>,
    /// With a forest, the flight to a leaf near the site, if there is one.
    pub descent: Option<Descent>,
    reading: Option<Readback<DrawIndexed>>,
    triangles: u64,
    altitude: f64,
}

impl PlanetGround {
    pub fn new(gpu: &Gpu, settings: &Settings) -> Result<Self> {
        let shape = settings.planet.shape()?;
        let woodland = Woodland::new(&settings.planet, &shape, &settings.forest);
        Ok(Self {
            gpu: gpu.clone(),
            planet: Planet::with(gpu, &shape, settings.kernels.for_planet())?,
            appearance: Appearance::new(&settings.planet, &shape, woodland, settings.has_forest),
            woodland,
            site: None,
            asked: None,
            warning: None,
            probe: planet::Ground::new(gpu, shape.radius)?,
            refined_for: None,
            is_frozen: false,
            revision: 0,
            edges: None,
            forest: None,
            tree_range: 1.0,
            near_heights: None,
            relief_shadows: None,
            relief: None,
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

    pub fn shows_waves(&self) -> bool {
        self.planet.terrain.shape.ocean > -1.0 && self.altitude < WAVE_ALTITUDE
    }

    /// The window that the map of the ground lies in.
    fn near_window(&self, frame: &FrameState<'_>) -> FaceWindow {
        FaceWindow::around(
            frame.camera.pose.position,
            self.planet.radius().recip(),
            frame.budget.ground_nodes,
        )
    }

    fn forget_heights(&mut self) {
        self.near_heights.iter_mut().for_each(WindowHeights::forget);
        self.relief_shadows
            .iter_mut()
            .for_each(ReliefShadows::forget);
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
        self.light(frame);
        let features = &mut frame.features;
        (
            features.night_sky,
            features.relief_shadows,
            features.ground_map,
        ) = (true, true, true);
        features.sea = self.planet.terrain.shape.ocean > -1.0;
        // Where it is affordable, no pipeline has to be compiled in the middle of a descent.
        frame.features.shadows |= !frame.budget.is_sparing || self.casts_shadows(frame);
        frame.chart = (frame.is_near_ground() && !self.is_frozen).then(|| {
            Chart::on_planet(
                frame.camera.pose.position,
                self.probe.below,
                &self.near_window(frame),
                self.planet.radius() / SPHERE,
            )
        });
        self.forest
            .iter()
            .for_each(|(_, colours)| frame.textures.share("crown_colours", colours));
    }

    fn prepare(&mut self, frame: &mut FrameState<'_>) -> Result<()> {
        self.aim_relief_shadows(frame)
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
            if let Some((shadows, relief)) = self.relief_shadows.as_mut().zip(self.relief) {
                shadows.record(recorder, frame.inputs(), &self.planet.terrain, relief)?;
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
            DrawPhase::Shadow if !self.casts_shadows(frame) => Ok(()),
            DrawPhase::Shadow | DrawPhase::Opaque => {
                let scheme = self.appearance.scheme(frame.origin, self.tree_range);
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
            self.forget_heights();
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
        self.forget_heights();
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
            self.forget_heights();
            (self.is_frozen, self.refined_for, self.edges) = (false, None, None);
        }
        let woodland = Woodland::new(&settings.planet, &shape, &settings.forest);
        self.appearance = Appearance::new(&settings.planet, &shape, woodland, settings.has_forest);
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
            Some(known) => known,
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
        (trees.space.range, self.tree_range) = (cells.range, cells.range);
        self.forest = Some((cells, crowns));
        Ok(())
    }

    fn survey(
        &mut self,
        recorder: &mut Recorder<'_>,
        frame: &FrameState<'_>,
        chart: &Chart,
        pass: SurveyPass<'_>,
    ) -> Result<()> {
        let window = self.near_window(frame);
        let load =
            || WindowHeights::new(frame.gpu, frame.settings.kernels.for_planet(), window.side);
        let heights = self.near_heights.take().map_or_else(load, Ok)?;
        let heights = self.near_heights.insert(heights);
        heights.record(recorder, &self.planet.terrain, window)?;
        let scheme = self.appearance.scheme(chart.middle, self.tree_range);
        pass(
            recorder,
            Inputs::new()
                .uniform("scheme", &scheme)
                .buffer("nodes", &heights.nodes),
        )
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
