//! The passes of one frame, in order.

use glam::{DVec3, Vec3};

use super::PlanetScene;
use crate::Result;
use crate::gpu::{Inputs, Recorder, Timer};
use crate::particles::Outlook;
use crate::planet::Pose;
use crate::render::forest::ShadowCover;
use crate::render::planet::{PlanetShot, camera_at, local_frame, view};
use crate::render::{Style, Target};
use crate::scene::effects::lead;

/// Rain and snow fall from this many metres up, and it snows below this warmth.
const CLOUD_BASE: f64 = 900.0;
const FREEZING: f32 = 0.2;
/// Keeps near trees from going black at night.
const STARLIGHT: Vec3 = Vec3::new(0.05, 0.07, 0.16);

impl PlanetScene {
    /// Records and submits a frame. It waits for nothing.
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
        let refined_for = self
            .refined_for
            .filter(|_| self.is_frozen)
            .unwrap_or(camera);
        self.refined_for = Some(refined_for);
        self.planet.shows_whole = self.is_frozen;
        recorder.group("mesh", |recorder| {
            self.planet.record(recorder, &refined_for, passed)
        })?;
        recorder.group("ground", |recorder| {
            self.ground
                .record(recorder, &self.planet.terrain, pose.position)
        })?;

        let (origin, up) = (
            refined_for.pose.position,
            pose.position.normalize_or(DVec3::Y),
        );
        let altitude = pose.position.length() - self.ground.below;
        let clearance = altitude
            - self
                .forest
                .as_ref()
                .map_or(0.0, |forest| forest.woods.tallest(&self.settings).into());
        let mut view = view(
            &camera,
            origin,
            clearance,
            self.quality.detail * self.settings.forest.detail as f32,
        );
        view.edges = (style == Style::Wire).into();
        let mut appearance = self.appearance();
        let mut daylight = appearance.daylight(up * self.ground.below, altitude);
        let (upright, travelled) = local_frame(pose.position);
        let [rain, snow] = self.precipitation(up, altitude);
        daylight.snow = 0.5 * snow;
        // Crowns are lit from the side by each other, as well as from above.
        daylight.sky = (daylight.sky * 1.7).max(STARLIGHT);

        let mut woods_shot = None;
        if let Some(forest) = &mut self.forest {
            let (woods, cells) = (&mut forest.woods, &mut forest.cells);
            recorder.group("forest", |recorder| {
                cells.record(
                    recorder,
                    &mut woods.forest,
                    &self.planet.terrain,
                    pose.position,
                    altitude,
                )
            })?;
            let cover = ShadowCover::ahead_of(
                pose.position,
                pose.rotation * DVec3::NEG_Z,
                up,
                altitude.min(cells.range),
                daylight.towards_sun.into(),
            );
            let setting = forest.setting(&self.planet, origin, upright);
            let shot = forest.woods.shot(
                &self.settings,
                &setting,
                self.seconds,
                &view,
                cover,
                daylight,
            );
            forest
                .woods
                .record_shadow(&mut recorder, &shot, |_, _| Ok(()))?;
            appearance = appearance.wooded(
                forest.woodland,
                forest.crowns,
                setting.range as f32,
                &shot.daylight,
            );
            woods_shot = Some(shot);
        }

        let outlook = Outlook {
            view: &view,
            towards_sun: daylight.towards_sun,
            sun: daylight.sun,
            sky: daylight.sky,
            lead: lead(self.seconds),
            upright: upright.as_quat(),
            travelled,
            sites: None,
            has_leaves: false,
        };
        let amounts = [("shower", rain), ("flurry", snow)]
            .map(|(name, amount)| (self.effects.handle(name), amount));
        self.effects
            .record(&mut recorder, self.seconds, &outlook, |handle| {
                amounts
                    .iter()
                    .find(|(known, _)| *known == Some(handle))
                    .map_or(1.0, |&(_, amount)| amount)
            })?;

        let shot = PlanetShot {
            planet: &self.planet,
            appearance: &appearance,
            view: &view,
            origin,
            style,
        };
        recorder.group("camera", |recorder| {
            self.renderer.record(recorder, &shot)?;
            let mut woods = self
                .forest
                .as_mut()
                .map(|forest| &mut forest.woods)
                .zip(woods_shot.as_ref());
            woods
                .iter_mut()
                .try_for_each(|(woods, shot)| woods.select(recorder, shot, &view))?;
            recorder.raster("draw", &target.attachments(), |pass| {
                woods
                    .iter()
                    .try_for_each(|(woods, shot)| woods.draw(pass, shot, &view, style))?;
                self.renderer.draw(
                    pass,
                    &shot,
                    woods.as_ref().map_or(Inputs::new(), |(woods, _)| {
                        woods.renderer.bind_shadow(Inputs::new())
                    }),
                )?;
                self.effects.draw(pass, &view)
            })
        })?;
        if self.draw.is_none() {
            self.draw = Some(recorder.read_later(&self.planet.pool.arguments)?);
        }
        self.stats
            .record(recorder.submit()?, gpu.ledger().uploaded() - uploaded);
        self.stats.planet.get_or_insert_default().altitude = altitude;
        Ok(())
    }

    /// From 0 to 1: how hard it rains and snows around the camera.
    pub(super) fn precipitation(&self, up: DVec3, altitude: f64) -> [f32; 2] {
        let (shape, weather) = (&self.planet.terrain.shape, &self.settings.weather);
        let elevation = (self.ground.below - shape.radius) / shape.amplitude.max(1e-3);
        let (warmth, wetness) = self.woodland().climate(up.y as f32, elevation as f32);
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
