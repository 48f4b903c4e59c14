//! Still pictures: frames that are settled first, and waited for.

use super::state::Scene;
use crate::gpu::{Recorder, Texture, Timer};
use crate::platform::RenderDoc;
use crate::render::{DepthPyramid, PICTURE_FORMAT, first_view};
use crate::{Error, Frame, Image, Pending, Result, Show};
use std::path::Path;

impl Scene {
    /// Waits until all is exactly as it should be for this frame at the scene's time: the plants measured, the particles
    /// where every step from the start leaves them, and a planet refined from scratch. The frame then gives the same picture
    /// every time.
    pub fn settle(&mut self, frame: &Frame<'_>) -> Result<()> {
        self.renderer
            .pyramid
            .iter_mut()
            .for_each(DepthPyramid::forget);
        self.settle_but_for_occlusion(frame)
    }

    /// The same, except that the next frame still goes by the last one's depth, as one in real time does.
    pub(crate) fn settle_but_for_occlusion(&mut self, frame: &Frame<'_>) -> Result<()> {
        frame.validate()?;
        let (gpu, settings) = (self.gpu.clone(), self.settings.clone());
        if let Some(plants) = &mut self.systems.plants {
            (plants.all.iter_mut()).try_for_each(|plant| plant.emitters.seek(self.seconds))?;
            plants.measure_now(&gpu)?;
        }
        // A camera that circles rises with the ground under it.
        for _ in 0..2 {
            let camera = frame.camera.unwrap_or_else(|| self.camera(frame.size()));
            let ground = &mut self.systems.ground;
            ground.find_surface(ground.site().transform(camera.pose.position))?;
        }
        let state = self.frame_state(&gpu, &settings, frame)?;
        self.renderer.shadows.forget_unless_drawn_from(state.origin);
        // At such a quality, a forest's shadows may be up to a second old.
        if state.budget.is_sparing && settings.has_forest {
            self.renderer.shadows.forget();
        }
        self.systems
            .all_mut()
            .try_for_each(|system| system.settle(&state))
    }

    /// Makes the undergrowth, if a plant with no leaves has now turned out to stand out of doors. That once, it waits for the device.
    #[cfg(feature = "viewer")]
    pub(crate) fn load_cover(&mut self) -> Result<()> {
        match self.systems.is_outdoors(&self.settings) {
            true => self
                .systems
                .cover
                .load(&self.gpu, &self.settings, self.quality.budget(), true),
            false => Ok(()),
        }
    }

    /// Draws a settled frame, and waits for it.
    pub(crate) fn draw_still(
        &mut self,
        frame: &Frame<'_>,
        timer: Option<&mut Timer>,
    ) -> Result<()> {
        self.settle(frame)?;
        self.submit_timed(frame, timer)?;
        self.gpu.wait()?;
        self.collect()
    }

    /// How many fragments pass the depth test and are not discarded, for each pixel of a frame from where the last one was.
    /// It waits for the device.
    pub(crate) fn mean_overdraw(&mut self, size: [u32; 2]) -> Result<f64> {
        let target = self.picture_target(size)?;
        self.submit(&Frame::new(target.raw()).show(Show::Overdraw))?;
        (self.renderer.post.as_ref()).map_or(Ok(0.0), |post| post.target.mean_overdraw(&self.gpu))
    }

    /// Draws small frames along its tour, so that the pipelines that it needs are compiled, and then goes back to its start.
    #[cfg(feature = "viewer")]
    pub(crate) fn warm_up(&mut self, show: Show) -> Result<()> {
        const SIZE: [u32; 2] = [32, 18];
        let target = self.picture_target(SIZE)?;
        (self.systems.plants.iter_mut()).try_for_each(|plants| plants.measure_now(&self.gpu))?;
        self.load_cover()?;
        // Only on a planet does what a frame has depend on where it is seen from.
        let descent = [0.0, 0.6, 1.0]
            .into_iter()
            .filter(|_| self.settings.has_planet);
        let cameras = descent.map(|along| self.camera_for(self.tour(SIZE, along)));
        for camera in cameras.chain([self.camera(SIZE)]).collect::<Vec<_>>() {
            self.systems
                .ground
                .find_surface(self.systems.ground.site().transform(camera.pose.position))?;
            self.submit(&Frame::new(target.raw()).camera(camera).show(show))?;
            self.gpu.wait()?;
        }
        self.collect()
    }

    /// A texture that a frame can be drawn into and that [`read_later`](Self::read_later) can read.
    pub(crate) fn picture_target(&self, size: [u32; 2]) -> Result<Texture> {
        Texture::target(&self.gpu, "picture", size, PICTURE_FORMAT, 1)
    }

    /// Settles the scene, draws it from its own camera, and waits for the picture. `size` is the width and the
    /// height in pixels.
    pub fn render(&mut self, size: [u32; 2]) -> Result<Image> {
        let target = self.picture_target(size)?;
        self.draw_still(&Frame::new(target.raw()), None)?;
        let image = Image::read_later(&self.gpu, &target)?.wait()?;
        // If another thread polls the device, the frame's counts are sure to have come only now.
        self.collect().map(|()| image)
    }

    /// Draws the scene as it now stands, and returns without waiting for the picture. Until the scene
    /// [is ready](Self::is_ready), that lacks its living plants.
    pub fn render_later(&mut self, size: [u32; 2]) -> Result<Pending<Image>> {
        let target = self.picture_target(size)?;
        self.submit(&Frame::new(target.raw()))?;
        Image::read_later(&self.gpu, &target)
    }

    /// As [`render`](Self::render), into a texture of yours on the device of [`Gpu::from_device`]. It needs the usage
    /// `RENDER_ATTACHMENT`, one sample and a colour format. A format that is not sRGB gets the same bytes as one that is.
    pub fn render_to(&mut self, texture: &wgpu::Texture) -> Result<()> {
        if texture.sample_count() != 1
            || !texture
                .usage()
                .contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
        {
            return Err(Error::Invalid(
                "the texture needs the usage RENDER_ATTACHMENT, and one sample".to_owned(),
            ));
        }
        // Encoding sRGB in a shader would round otherwise than the device does, so the picture is copied.
        let target = self.picture_target([texture.width(), texture.height()])?;
        self.draw_still(&Frame::new(target.raw()), None)?;
        let (picture, mut recorder) = (
            target.view_for(texture.format()),
            Recorder::new(&self.gpu, "copy"),
        );
        self.gpu.attempt(|device| {
            let blitter = wgpu::util::TextureBlitter::new(device, texture.format());
            blitter.copy(
                device,
                recorder.encoder(),
                &picture,
                &first_view(texture, wgpu::TextureAspect::All),
            );
        })?;
        recorder.submit().and_then(|_| self.gpu.wait())
    }

    /// Captures a frame in which every kernel runs.
    pub(crate) fn capture(
        &mut self,
        renderdoc: &mut RenderDoc,
        path: &Path,
        frame: &Frame<'_>,
    ) -> Result<()> {
        self.gpu.wait()?;
        self.collect()?;
        self.invalidate();
        renderdoc.capture(path, || self.submit(frame).and_then(|()| self.gpu.wait()))
    }
}
