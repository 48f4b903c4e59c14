//! One frame of any scene: simulate, then cull and draw for each shadow cascade and for the camera, then post.

use bytemuck::Zeroable;
use glam::DVec3;

use super::state::Scene;
use super::stats::Stats;
use super::system::{FrameState, System};
use crate::gpu::{Gpu, Recorder, Timer};
use crate::planet::Pose;
use crate::render::{Casters, Environment, Features, Post, Show};
use crate::{Camera, Frame, Result};

/// The seconds after which the shaders' clock starts again, so that it stays exact to a millisecond.
const CLOCK_PERIOD: f64 = 8192.0;

impl Scene {
    /// Records a frame into your encoder, and waits for nothing. Submit the encoder before the next frame.
    ///
    /// The culling, the shadows, the drawing and post go in the encoder. Linden submits the simulation itself, ahead
    /// of it, since particles that must catch up can take more passes than one submission may hold.
    ///
    /// ```
    /// use linden::{Camera, Frame, Gpu, GpuOptions, Scene, SceneDescription, wgpu};
    ///
    /// let gpu = Gpu::new(&GpuOptions::default())?;
    /// let colour = gpu.device().create_texture(&wgpu::TextureDescriptor {
    ///     label: None,
    ///     size: wgpu::Extent3d { width: 64, height: 64, depth_or_array_layers: 1 },
    ///     mip_level_count: 1,
    ///     sample_count: 1,
    ///     dimension: wgpu::TextureDimension::D2,
    ///     format: wgpu::TextureFormat::Bgra8UnormSrgb,
    ///     usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
    ///     view_formats: &[],
    /// });
    /// let mut scene = Scene::new(&gpu, &SceneDescription::open("plant-c")?)?;
    /// let camera = Camera::looking_at([0.0, 1.7, 20.0], [0.0, 5.0, 0.0]);
    /// let mut encoder = gpu.device().create_command_encoder(&Default::default());
    /// scene.record(&mut encoder, &Frame::new(&colour).camera(camera).step(1.0 / 60.0))?;
    /// gpu.queue().submit([encoder.finish()]);
    /// # Ok::<(), linden::Error>(())
    /// ```
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder, frame: &Frame<'_>) -> Result<()> {
        self.collect()?;
        self.draw(frame, Some(encoder), None)
    }

    /// The same in encoders of Linden's own, which it submits.
    pub fn submit(&mut self, frame: &Frame<'_>) -> Result<()> {
        self.collect()?;
        self.draw(frame, None, None)
    }

    /// The same, with each pass timed. The caller [collects](Self::collect) first.
    pub(crate) fn submit_timed(
        &mut self,
        frame: &Frame<'_>,
        timer: Option<&mut Timer>,
    ) -> Result<()> {
        self.draw(frame, None, timer)
    }

    /// A frame that fails is never submitted, so the next one must not count on what it had recorded.
    fn draw(
        &mut self,
        frame: &Frame<'_>,
        encoder: Option<&mut wgpu::CommandEncoder>,
        timer: Option<&mut Timer>,
    ) -> Result<()> {
        (self.record_frame(frame, encoder, timer)).inspect_err(|_| self.invalidate())
    }

    fn record_frame(
        &mut self,
        frame: &Frame<'_>,
        encoder: Option<&mut wgpu::CommandEncoder>,
        timer: Option<&mut Timer>,
    ) -> Result<()> {
        let (gpu, settings, uploaded) = (
            self.gpu.clone(),
            self.settings.clone(),
            self.gpu.tracker().uploaded(),
        );
        let mut recorder = Recorder::new(&gpu, "frame").timed_by(timer);
        gpu.probes().begin_frame();
        let frame = &self.begin(frame)?;
        let state = self.frame_state(&gpu, &settings, frame)?;
        let distances = self.depth_view_range(&state);
        self.last_seconds = self.seconds;
        let Self {
            systems, renderer, ..
        } = self;

        systems.simulate(&mut recorder, &state)?;
        let mut draw = |recorder: &mut Recorder<'_>| {
            renderer.draw_shadows(recorder, systems, &state, frame)?;
            renderer.draw_camera(recorder, systems, &state, frame)?;
            renderer.finish(recorder, &state, frame, distances)
        };
        let work = match encoder {
            Some(encoder) => recorder.finish_in(encoder, draw)?,
            None => draw(&mut recorder).and_then(|()| recorder.submit())?,
        };

        (self.stats.draw_calls, self.stats.dispatches) = (work.draw_calls, work.dispatches);
        (self.stats.cpu_ms, self.stats.upload_bytes) =
            (work.cpu_ms, gpu.tracker().uploaded() - uploaded);
        Ok(())
    }

    /// Moves the clock on, and returns the frame with the scene's own switches applied.
    fn begin<'a>(&mut self, frame: &Frame<'a>) -> Result<Frame<'a>> {
        frame.validate()?;
        self.set_time(self.seconds + frame.step * f64::from(!frame.is_paused));
        let (size, light) = (frame.size(), &self.settings.light);
        if self
            .renderer
            .post
            .as_ref()
            .is_none_or(|post| post.target.radiance.size() != size)
        {
            self.renderer.post = None;
            let has_effects = !self.renderer.effects.is_empty();
            self.renderer.post = Some(Post::new(
                &self.gpu,
                size,
                self.quality.budget(),
                has_effects,
            )?);
        }
        Ok(frame
            .sky(frame.has_sky && light.has_sky)
            .ground(frame.has_ground && light.has_ground))
    }

    /// Gathers the camera, the light and the shadow cascades.
    pub(super) fn frame_state<'a>(
        &mut self,
        gpu: &'a Gpu,
        settings: &'a super::Settings,
        frame: &Frame<'_>,
    ) -> Result<FrameState<'a>> {
        let (ground, budget, size) = (&*self.systems.ground, self.quality.budget(), frame.size());
        let local = frame.camera.unwrap_or_else(|| self.camera(size));
        let camera = Camera {
            pose: ground.site().then(local.pose),
            ..local
        };
        let (origin, eye) = (ground.origin(&camera), camera.pose.position);
        let mut view = Camera {
            pose: Pose {
                position: eye - origin,
                ..camera.pose
            },
            ..camera
        }
        .view(size, budget.detail);
        view.edges = (frame.show == Show::Wireframe).into();
        let ((upright, travelled), towards_sun) = (ground.vertical(eye), self.sun_at(self.seconds));
        let mut state = FrameState {
            gpu,
            settings,
            budget,
            show: frame.show,
            is_plain: frame.show == Show::Picture && !frame.has_alpha(),
            has_sky: frame.has_sky && settings.light.has_sky,
            has_ground: frame.has_ground && settings.light.has_ground,
            seconds: self.seconds,
            elapsed: frame.step.max((self.seconds - self.last_seconds).abs()),
            camera,
            altitude: ground.altitude(eye),
            size,
            origin,
            view,
            site: ground.site(),
            upright,
            travelled,
            towards_sun,
            stage: self.stage(),
            environment: Environment {
                eye: view.eye.truncate(),
                origin: origin.as_vec3(),
                up: (upright * DVec3::Y).as_vec3(),
                towards_sun: towards_sun.as_vec3(),
                sun_disc: 1.0,
                seconds: (self.seconds % CLOCK_PERIOD) as f32,
                year: settings.year.uniform(self.seconds),
                ..Environment::zeroed()
            },
            features: Features {
                is_sparing: budget.is_sparing,
                year: settings.year.exists(),
                ..Features::default()
            },
            textures: self.renderer.textures.clone(),
            sprites: Default::default(),
            occlusion: None,
            chart: None,
            precipitation: [1.0; 2],
        };
        self.systems
            .all()
            .for_each(|system| system.illuminate(&mut state));
        self.renderer.share_pyramid(&mut state)?;
        self.systems
            .all_mut()
            .try_for_each(|system| system.prepare(&mut state))?;
        state.sprites = self.systems.fit_sprites(&state)?;

        let mut casters = Casters::default();
        self.systems
            .all()
            .for_each(|system| system.cast(&state, &mut casters));
        casters.has_terrain &= frame.has_ground;
        casters.terrain_depends_on(casters.has_terrain);
        // Where frames are dear, the shadows of a whole landscape follow the sun once a second.
        let is_held = budget.is_sparing && (state.features.forest || casters.has_terrain);
        let sun = if is_held {
            self.sun_at(self.seconds.floor())
        } else {
            towards_sun
        };
        let light = if state.environment.atmosphere.air.is_night() {
            state.towards_moon(sun)
        } else {
            sun
        };
        let directions = [light, upright * DVec3::Y];
        self.renderer.shadows.fit(
            gpu,
            &casters,
            (camera.pose, state.altitude),
            directions,
            budget,
        )?;
        state.environment.shadows = self.renderer.shadows.uniform(origin);
        state
            .textures
            .share("shadow_maps", &self.renderer.shadows.maps);
        Ok(state)
    }

    /// Takes in whatever has come back from the GPU. Never waits.
    pub(crate) fn collect(&mut self) -> Result<()> {
        self.gpu.poll()?;
        let Stats {
            draw_calls,
            dispatches,
            upload_bytes,
            cpu_ms,
            ..
        } = self.stats;
        let mut stats = Stats {
            draw_calls,
            dispatches,
            upload_bytes,
            cpu_ms,
            ..Stats::default()
        };
        self.systems
            .all_mut()
            .try_for_each(|system| system.collect(&mut stats))?;
        self.stats = stats;
        Ok(())
    }

    /// Makes the next frame run every kernel, whether or not its results would change.
    pub(crate) fn invalidate(&mut self) {
        self.systems.all_mut().for_each(System::invalidate);
        self.renderer.shadows.forget();
    }
}
