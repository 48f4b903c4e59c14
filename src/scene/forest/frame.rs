//! The passes of one frame, in order.

use glam::{DVec3, Quat, Vec3};

use super::ForestScene;
use super::camera::FRAMED_RADIUS;
use crate::Result;
use crate::forest::Field;
use crate::gpu::{Inputs, Recorder, Timer, View};
use crate::particles::Outlook;
use crate::render::forest::{Daylight, ShadowCover};
use crate::render::{Light, Style, Target, planet};
use crate::scene::Camera;
use crate::scene::effects::lead;
use crate::scene::woods::Setting;

/// The size of the grass's pattern, in metres, and how far the eye sees before the haze takes most.
const UNIT: f32 = 14.0;
const VISIBILITY: f32 = 3200.0;
/// The haze is half as thick for an eye that is this high.
const HAZE_HEIGHT: f32 = 450.0;

impl ForestScene {
    fn view(&self, camera: Camera, size: [u32; 2]) -> View {
        let detail = self.quality.detail * self.settings.forest.detail as f32;
        match camera {
            Camera::Orbit(orbit) => orbit.view(size, detail),
            Camera::Pose(pose) => {
                planet::view(&planet::camera_at(pose, size), DVec3::ZERO, 5.0, detail)
            }
        }
    }

    fn shadow_cover(&self, view: &View) -> ShadowCover {
        let (settings, subject) = (&self.settings, self.subject());
        let towards_sun =
            (settings.light.later(self.seconds).bearing(self.front(None)) * Vec3::Z).as_dvec3();
        let eye = view.eye.truncate().as_dvec3();
        match settings.forest.radius() < FRAMED_RADIUS || !settings.forest.alone.is_empty() {
            true => ShadowCover {
                centre: subject.centre().as_dvec3(),
                half: f64::from(subject.corners()[7].length()),
                towards_sun,
            },
            false => ShadowCover::ahead_of(
                eye,
                view.planes[4].truncate().as_dvec3(),
                DVec3::Y,
                eye.y - f64::from(self.field.below),
                towards_sun,
            ),
        }
    }

    /// Records and submits a frame. It waits for nothing.
    pub fn frame(
        &mut self,
        target: &Target,
        camera: Camera,
        style: Style,
        timer: Option<&mut Timer>,
    ) -> Result<()> {
        let gpu = self.gpu.clone();
        let uploaded = gpu.ledger().uploaded();
        let mut recorder = Recorder::new(&gpu, "frame").timed_by(timer);
        let mut view = self.view(camera, target.size());
        view.edges = (style == Style::Wire).into();
        let (settings, cover, hills) = (
            &self.settings,
            self.shadow_cover(&view),
            *self.field.hills(),
        );
        let is_alone = !settings.forest.alone.is_empty();

        let mut light = Light::new(
            &settings.light,
            &cover.view(DVec3::ZERO, self.woods.renderer.quality),
            false,
            settings.weather.snow.into(),
        );
        (light.unit, light.snow, light.disc) = (UNIT, settings.weather.snow.into(), 1.0);
        // The mean density on the way down from the eye.
        let thinning = 1.0 / (1.0 + (view.eye.y - self.field.below).max(0.0) / HAZE_HEIGHT);
        light.haze = settings.light.haze as f32 / VISIBILITY
            * thinning
            * if settings.weather.rain || settings.weather.snow {
                4.0
            } else {
                1.0
            };
        let setting = Setting {
            origin: DVec3::ZERO,
            unit: Field::UNIT.into(),
            upright: None,
            range: 1e30,
            is_solid: hills.relief > 0.0,
        };
        let mut shot = self.woods.shot(
            settings,
            &setting,
            self.seconds,
            &view,
            cover,
            Daylight::over_meadow(&light),
        );
        shot.daylight.closure *= f32::from(!is_alone);
        shot.daylight.clouds = light.clouds * f32::from(setting.is_solid);
        light.shadow_from_world = shot.daylight.shadow_from_world;
        light.woods = Vec3::new(
            settings.forest.clearing as f32,
            settings.forest.radius() as f32,
            shot.daylight.closure,
        );

        recorder.group("forest", |recorder| {
            if std::mem::take(&mut self.replants) {
                self.field.record_trees(recorder, &self.woods.forest)?;
            }
            self.field.follow(recorder, view.eye)
        })?;
        let outlook = Outlook {
            view: &view,
            towards_sun: light.towards_sun,
            sun: light.sun,
            sky: light.sky(),
            lead: lead(self.seconds),
            upright: Quat::IDENTITY,
            travelled: view.eye.truncate().into(),
            sites: None,
            has_leaves: false,
        };
        self.effects
            .record(&mut recorder, self.seconds, &outlook, |_| 1.0)?;
        self.woods
            .record_shadow(&mut recorder, &shot, |pass, sun| {
                self.props.iter().try_for_each(|props| {
                    props.draw(pass, Style::Shadow, &Inputs::new().uniform("view", sun))
                })
            })?;
        recorder.group("camera", |recorder| {
            self.woods.select(recorder, &shot, &view)?;
            let inputs = self
                .woods
                .renderer
                .bind(&view, &light, &self.land.no_skylight);
            recorder.raster("draw", &target.attachments(), |pass| {
                self.props
                    .iter()
                    .try_for_each(|props| props.draw(pass, style, &inputs))?;
                self.woods.draw(pass, &shot, &view, style)?;
                self.land.draw(pass, style, &hills, &light, &inputs)?;
                self.effects.draw(pass, &view)
            })
        })?;
        self.stats
            .record(recorder.submit()?, gpu.ledger().uploaded() - uploaded);
        Ok(())
    }
}
