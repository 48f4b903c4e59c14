//! The raster passes of a frame: the shadow cascades, and the camera's.

use super::system::{FrameState, System};
use super::systems::Systems;
use crate::gpu::Pipelines;
use crate::gpu::{Attachments, Gpu, Inputs, Recorder, Texture, View};
use crate::render::linear_sampler;
use crate::render::{DrawPass, DrawPhase, HDR_FORMAT, PassState, Post, ShadowMaps, Show};
use crate::{Frame, Result};

/// What every frame draws with.
pub struct Renderer {
    pub pipelines: Pipelines,
    pub shadows: ShadowMaps,
    /// For the size of the last frame.
    pub post: Option<Post>,
    pub sampler: wgpu::Sampler,
    /// Stands in for the plants' canopies where there are none.
    pub no_canopies: Texture,
}

impl Renderer {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            pipelines: Pipelines::default(),
            shadows: ShadowMaps::new(gpu)?,
            post: None,
            sampler: linear_sampler(gpu, None),
            no_canopies: Texture::volume(gpu, "canopies", [2; 3], wgpu::TextureFormat::Rgba8Unorm)?,
        })
    }

    pub fn draw_shadows(
        &mut self,
        recorder: &mut Recorder<'_>,
        systems: &mut Systems,
        state: &FrameState<'_>,
        frame: &Frame<'_>,
    ) -> Result<()> {
        for (cascade, layer) in self.shadows.stale() {
            let view = cascade.view(state.origin, state.budget);
            recorder.group("shadow", |recorder| {
                if !cascade.is_terrain_only {
                    systems
                        .all_mut()
                        .try_for_each(|system| system.cull(recorder, state, &view))?;
                }
                let pass = PassState {
                    constants: Vec::new(),
                    samples: 1,
                    show: Show::Picture,
                    ..self.pass_state(systems, state, frame, &view)
                };
                let things = systems.things().filter(|_| !cascade.is_terrain_only);
                let drawn: Vec<_> = things
                    .chain(frame.has_ground.then_some(&*systems.ground as _))
                    .collect();
                draw_phases(
                    recorder,
                    &ShadowMaps::attachments(&layer),
                    &pass,
                    state,
                    &[(DrawPhase::Shadow, drawn)],
                )
            })?;
        }
        self.shadows.mark_drawn(state.origin);
        Ok(())
    }

    pub fn draw_camera(
        &self,
        recorder: &mut Recorder<'_>,
        systems: &mut Systems,
        state: &FrameState<'_>,
        frame: &Frame<'_>,
    ) -> Result<()> {
        let Some(post) = &self.post else {
            return Ok(());
        };
        recorder.group("camera", |recorder| {
            systems
                .all_mut()
                .try_for_each(|system| system.cull(recorder, state, &state.view))?;
            post.import_depth(recorder, &self.pipelines, frame, &state.camera)?;
            let with_systems = |&phase: &DrawPhase| {
                let has_ground = if phase == DrawPhase::Sky {
                    frame.has_sky
                } else {
                    frame.has_ground
                };
                (
                    phase,
                    systems
                        .things()
                        .chain(has_ground.then_some(&*systems.ground as _))
                        .collect(),
                )
            };
            let phases: Vec<_> = frame.show.phases().iter().map(with_systems).collect();
            draw_phases(
                recorder,
                &post.target.attachments(frame),
                &self.pass_state(systems, state, frame, &state.view),
                state,
                &phases,
            )
        })
    }

    fn pass_state<'a>(
        &'a self,
        systems: &'a Systems,
        state: &'a FrameState<'_>,
        frame: &Frame<'_>,
        view: &'a View,
    ) -> PassState<'a> {
        let canopies = systems
            .plants
            .as_ref()
            .map_or(&self.no_canopies, |plants| &plants.kernels.canopies.texture);
        let inputs = Inputs::new()
            .uniform("environment", &state.environment)
            .texture("canopies", canopies);
        PassState {
            pipelines: &self.pipelines,
            view,
            inputs: self.shadows.bind(
                inputs.sampler("linear_sampler", &self.sampler),
                view.is_parallel(),
            ),
            constants: state.features.constants(),
            format: HDR_FORMAT,
            samples: state.budget.samples,
            show: frame.show,
            tracks_background: frame.has_alpha(),
        }
    }
}

/// One raster pass, in which each phase's systems draw in turn.
fn draw_phases(
    recorder: &mut Recorder<'_>,
    attachments: &Attachments<'_>,
    state: &PassState<'_>,
    frame: &FrameState<'_>,
    phases: &[(DrawPhase, Vec<&dyn System>)],
) -> Result<()> {
    recorder.raster("draw", attachments, |raster| {
        phases.iter().try_for_each(|(phase, systems)| {
            let mut pass = DrawPass {
                raster,
                state,
                phase: *phase,
            };
            systems
                .iter()
                .try_for_each(|system| system.draw(&mut pass, frame))
        })
    })
}
