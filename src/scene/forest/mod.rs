//! A scene that shows a forest on a meadow, in metres.

use std::sync::Arc;

use glam::{DQuat, DVec3, Quat, Vec3, Vec3Swizzles};

use super::effects::{Effects, lead};
use super::woods::{Setting, Woods};
use super::{Camera, Choices, Settings, Stats};
use crate::Result;
use crate::forest::{Bed, Field};
use crate::gpu::{Gpu, Inputs, Recorder, Slot, Timer, View};
use crate::particles::{Anchor, Outlook, PARTICLES};
use crate::planet::Pose;
use crate::plant::TURTLE;
use crate::render::forest::{Daylight, LandRenderer, ShadowCover};
use crate::render::{Light, Orbit, PropRenderer, Quality, Style, Subject, Target, planet};

/// The size of the grass's pattern, in metres, and how far the eye sees before the haze takes most.
const UNIT: f32 = 14.0;
const VISIBILITY: f32 = 3200.0;
const HAZE_HEIGHT: f32 = 450.0;
/// The orbit camera frames at most this radius, and one shadow map holds it.
const FRAMED_RADIUS: f64 = 120.0;
/// The tour flies this far ahead, and climbs this high.
const TOUR: [f64; 2] = [260.0, 110.0];

pub struct ForestScene {
    gpu: Gpu,
    quality: Quality,
    pub(super) settings: Settings,
    pub(super) woods: Woods,
    pub field: Field,
    land: LandRenderer,
    props: Option<PropRenderer>,
    /// The height of the ground under the scene's own camera.
    pub home_ground: f32,
    replants: bool,
    pub(super) effects: Effects,
    pub(super) stats: Stats,
    pub(super) seconds: f64,
}

impl ForestScene {
    pub fn new(
        gpu: &Gpu,
        settings: Settings,
        beds: Arc<Vec<Bed>>,
        quality: Quality,
    ) -> Result<Self> {
        let mut woods = Woods::new(gpu, beds, &settings, quality)?;
        let field = Field::new(gpu, &mut woods.forest, &settings.forest)?;
        let mut scene = Self {
            gpu: gpu.clone(),
            quality,
            land: LandRenderer::new(gpu, Some(field.hills()), quality.samples)?,
            effects: Effects::new(gpu, quality.samples, &settings),
            settings,
            woods,
            field,
            props: None,
            home_ground: 0.0,
            replants: false,
            stats: Stats::default(),
            seconds: 0.0,
        };
        scene.furnish()?;
        scene.find_ground()?;
        scene.follow_light_settings().map(|()| scene)
    }

    fn furnish(&mut self) -> Result<()> {
        let model = match self.settings.forest.alone.is_empty() {
            true => self
                .settings
                .furniture(|at| self.field.height_at(&self.gpu, at))?,
            false => Default::default(),
        };
        self.props = PropRenderer::new(&self.gpu, &model, self.quality.samples)?;
        Ok(())
    }

    /// Waits for the device.
    fn find_ground(&mut self) -> Result<()> {
        let at = DVec3::from(self.settings.camera.shift).as_vec3().xz();
        self.home_ground = self.field.height_at(&self.gpu, at)?;
        self.field.below = self.home_ground;
        Ok(())
    }

    /// Those that cost next to nothing.
    fn follow_light_settings(&mut self) -> Result<()> {
        self.woods.forget_shadow();
        let mut emitters = self.settings.emitters_in_use(true);
        // What belongs to a place goes when the props do.
        emitters.retain(|(_, emitter)| {
            self.settings.forest.alone.is_empty() || emitter.at == Anchor::Camera
        });
        self.effects.retune(&emitters, self.settings.surroundings())
    }

    /// Takes new settings, unless they change the variants. Returns whether it has. On an error it keeps
    /// the ones that it had.
    pub fn retune(&mut self, settings: Settings) -> Result<bool> {
        if settings.stock_recipe() != self.settings.stock_recipe() {
            return Ok(false);
        }
        let settings = Settings {
            kernels: self.settings.kernels.clone(),
            ..settings
        };
        let former = std::mem::replace(&mut self.settings, settings);
        self.follow(&former).map(|()| true).or_else(|error| {
            let refused = std::mem::replace(&mut self.settings, former);
            self.follow(&refused).and(Err(error))
        })
    }

    fn follow(&mut self, former: &Settings) -> Result<()> {
        let (now, then) = (&self.settings.forest, &former.forest);
        if now != then {
            self.field.plant(&self.gpu, &mut self.woods.forest, now)?;
        }
        if (now.relief > 0.0) != (then.relief > 0.0) {
            self.land =
                LandRenderer::new(&self.gpu, Some(self.field.hills()), self.quality.samples)?;
        }
        let is_replanted = now != then;
        if is_replanted || self.settings.camera.shift != former.camera.shift {
            self.find_ground()?;
        }
        if is_replanted
            || (&self.settings.props, &self.settings.polycylinders)
                != (&former.props, &former.polycylinders)
        {
            self.furnish()?;
        }
        self.follow_light_settings()
    }

    /// What the orbit camera frames.
    pub(super) fn subject(&self) -> Subject {
        let (forest, stock) = (&self.settings.forest, &self.woods.forest.stock);
        match stock.oldest_of(&forest.alone) {
            Some(variant) => {
                let variant = stock.variants[variant as usize];
                let size = variant.size * forest.sizes[1] as f32;
                Subject::cylinder(variant.radius * size, variant.height * size)
            }
            None => Subject::cylinder(
                forest.radius().min(FRAMED_RADIUS) as f32,
                self.woods.tallest(&self.settings),
            ),
        }
    }

    pub fn orbit(&self, size: [u32; 2]) -> Orbit {
        let mut camera = self.settings.camera.clone();
        if self.settings.forest.alone.is_empty() {
            camera.latitude.get_or_insert(14.0);
        } else {
            camera = crate::render::CameraSettings {
                spin: camera.spin,
                ..Default::default()
            };
        }
        Orbit::framing(&self.subject(), &camera, self.seconds, self.framed(size))
    }

    /// The size of picture that the orbit camera is placed for. Among trees it must not depend on the
    /// window's shape, or the camera would back out of its clearing.
    pub(super) fn framed(&self, size: [u32; 2]) -> [u32; 2] {
        match self.settings.forest.alone.is_empty() {
            true => [16, 9],
            false => size,
        }
    }

    /// The free-look camera's start, which is so many metres ahead and up.
    pub fn pose(&self, [ahead, up]: [f64; 2]) -> Pose {
        let camera = &self.settings.camera;
        let heading =
            DQuat::from_rotation_y(-(camera.heading + camera.spin * self.seconds).to_radians());
        let height = f64::from(self.home_ground) + camera.altitude.unwrap_or(2.0) + up;
        let pitch = camera.pitch.unwrap_or(0.0) - 16.0 * up / TOUR[1];
        Pose {
            position: DVec3::from(camera.shift) + heading * DVec3::new(0.0, height, -ahead),
            rotation: heading * DQuat::from_rotation_x(pitch.to_radians()),
        }
    }

    /// Whether the scene's own camera is the free-look one.
    pub fn is_free(&self) -> bool {
        self.settings.camera.altitude.is_some() && self.settings.forest.alone.is_empty()
    }

    pub fn home(&self, size: [u32; 2]) -> Camera {
        if self.is_free() {
            Camera::Pose(self.pose([0.0; 2]))
        } else {
            Camera::Orbit(self.orbit(size))
        }
    }

    pub fn tour(&self, size: [u32; 2], along: f32) -> Camera {
        let share = f64::from(along);
        match self.is_free() {
            true => Camera::Pose(self.pose([TOUR[0] * share, TOUR[1] * share * share])),
            false => Camera::Orbit(self.orbit(size).on_tour(along)),
        }
    }

    pub fn settle(&mut self, size: [u32; 2]) -> Result<Camera> {
        self.field.collect()?;
        self.field.below = self.home_ground;
        self.effects.settle(self.seconds)?;
        self.effects.settle_on_plant(self.seconds, None, false)?;
        Ok(self.home(size))
    }

    fn view(&self, camera: Camera, size: [u32; 2]) -> View {
        let detail = self.quality.detail * self.settings.forest.detail as f32;
        match camera {
            Camera::Orbit(orbit) => orbit.view(size, detail),
            Camera::Pose(pose) => {
                planet::view(&planet::camera_at(pose, size), DVec3::ZERO, 5.0, detail)
            }
        }
    }

    /// The longitude, in radians, that the sun is placed from: in this scene, or in one that is saved with
    /// another camera.
    pub(super) fn front(&self, camera: Option<Camera>) -> f32 {
        match camera {
            Some(Camera::Pose(pose)) => super::viewpoint::turn_of(pose.rotation) as f32,
            None if self.is_free() => -self.settings.camera.heading.to_radians() as f32,
            _ => self.subject().front().1,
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

    pub fn collect(&mut self) -> Result<()> {
        self.effects.collect()?;
        (self.stats.triangles, self.stats.vertices) = self.woods.collect(&mut self.stats)?;
        self.stats.triangles += self.props.as_ref().map_or(0, |props| props.triangles);
        self.stats.particles = self.effects.live;
        self.field.collect()
    }

    pub fn regenerate(&mut self) {
        self.replants = true;
        self.woods.forget_shadow();
    }

    pub fn prepare_style(&self, style: Style) -> Result<()> {
        self.woods.trees.prepare(style)
    }

    pub fn variant(&self, slot: &Slot) -> Option<&str> {
        let turtle =
            (slot.name == TURTLE.name).then(|| Woods::turtle(&self.woods.beds, &self.settings));
        turtle.or(self
            .effects
            .variant()
            .filter(|_| slot.name == PARTICLES.name))
    }

    pub fn species(&self) -> &[String] {
        &self.woods.forest.stock.names
    }

    /// Builds the scene anew and draws it once, before it takes this one's place.
    pub fn use_kernels(&mut self, kernels: Choices) -> Result<()> {
        let mut next = Self::new(
            &self.gpu,
            Settings {
                kernels,
                ..self.settings.clone()
            },
            self.woods.beds.clone(),
            self.quality,
        )?;
        let target = Target::new(&self.gpu, [16, 16], self.quality.samples)?;
        next.frame(&target, next.home(target.size()), Style::Solid, None)?;
        self.gpu.wait()?;
        self.effects
            .reload(next.settings.kernels.or_default(&PARTICLES))?;
        std::mem::swap(&mut next.effects, &mut self.effects);
        *self = Self {
            seconds: self.seconds,
            ..next
        };
        Ok(())
    }
}

#[cfg(test)]
mod tests;
