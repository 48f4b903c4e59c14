//! From particles to sorted quads.

use glam::{Quat, Vec3, Vec4};

use super::sort::{self, SORT, SortCount};
use super::{Anchor, Blend, Shape, Stream};
use crate::Result;
use crate::gpu::{Buffer, Gpu, Inputs, Kernel, Placement, Recorder, Slot, View, shared_struct};
use crate::settings::Colour;

pub const QUADS: Slot = Slot {
    name: "quads",
    key: "kernels.quads",
    summary: "turns an emitter's particles into lit quads",
    default: "billboards",
    sizes: &["capacity", "lanes", "slots"],
    freedoms: &["deviates"],
    ..Slot::PLAIN
};

shared_struct! {
    /// How one emitter's particles look in one frame.
    pub(super) struct SpriteUniforms {
        colours: [Vec4; 8],
        /// The size in x, and the opacity in y.
        curves: [Vec4; 8],
        /// How many colours, sizes and opacities there are.
        stops: Vec3,
        is_varied: u32,
        eye: Vec3,
        billboard: u32,
        forward: Vec3,
        glow: f32,
        towards_sun: Vec3,
        stretch: f32,
        sun: Vec3,
        spin: f32,
        sky: Vec3,
        lead: f32,
        placement: Placement,
        travelled: Vec3,
        follows: u32,
        aspect: f32,
        amount: f32,
        hides_held: u32,
        /// The least half width that is drawn, at a distance of one.
        pixel: f32,
    }
}

/// What a frame's particles are seen from and lit by.
#[derive(Clone, Copy)]
pub struct SpriteView<'a> {
    pub view: &'a View,
    /// The frame that the emitters' lengths are in.
    pub placement: Placement,
    pub towards_sun: Vec3,
    pub sun: Vec3,
    pub sky: Vec3,
    /// The seconds by which the frame is past the last step.
    pub lead: f32,
    /// For emitters that follow the camera: the rotation from Y to the vertical there, and where the
    /// camera is in that frame, in metres.
    pub upright: Quat,
    pub travelled: glam::DVec3,
    /// A plant's sites in calm air and as they sway, and whether it draws its own leaves.
    pub sites: Option<[&'a Buffer<Vec4>; 2]>,
    pub has_leaves: bool,
}

impl<'a> SpriteView<'a> {
    /// In white light from above, with no plant.
    pub fn plain(view: &'a View) -> Self {
        Self {
            view,
            placement: Placement::IDENTITY,
            towards_sun: Vec3::Y,
            sun: Vec3::ONE,
            sky: Vec3::ONE,
            lead: 0.0,
            upright: Quat::IDENTITY,
            travelled: glam::DVec3::ZERO,
            sites: None,
            has_leaves: false,
        }
    }
}

pub struct SpriteKernels {
    pub quads: Kernel,
    sort: Kernel,
    no_sites: Buffer<Vec4>,
}

impl SpriteKernels {
    pub fn new(gpu: &Gpu, [quads, sort]: [&str; 2]) -> Result<Self> {
        Ok(Self {
            quads: QUADS.load(gpu, quads)?,
            sort: SORT.load(gpu, sort)?,
            no_sites: Buffer::new(gpu, "sites", 0)?,
        })
    }
}

/// One emitter's quads. The buffers are those of `shared/sprite.wgsl`.
pub struct Sprites {
    pub sprites: Buffer<[f32; 8]>,
    pub order: Buffer<[u32; 2]>,
    pub shown: Buffer<SortCount>,
}

impl Sprites {
    pub fn new(gpu: &Gpu, capacity: usize) -> Result<Self> {
        Ok(Self {
            sprites: Buffer::new(gpu, "sprites", capacity)?,
            order: Buffer::new(gpu, "sprite order", 2 * capacity)?,
            shown: Buffer::with_usage(gpu, "sprite draws", 1, wgpu::BufferUsages::INDIRECT)?,
        })
    }

    /// `amount` is the share of the particles to show.
    pub fn record(
        &self,
        recorder: &mut Recorder<'_>,
        kernels: &SpriteKernels,
        stream: &Stream,
        sprite_view: &SpriteView<'_>,
        amount: f32,
    ) -> Result<()> {
        let [calm, swaying] = sprite_view.sites.unwrap_or([&kernels.no_sites; 2]);
        let sprite_uniforms = SpriteUniforms::new(stream, sprite_view, amount);
        let inputs: Inputs<'_> = (stream.bind(calm))
            .uniform("ln_look", &sprite_uniforms)
            .buffer("ln_swaying", swaying)
            .buffer("ln_sprites", &self.sprites)
            .buffer("ln_order", &self.order)
            .buffer("ln_shown", &self.shown)
            .size("lanes", recorder.gpu().lanes());
        recorder.clear(&self.shown);
        recorder.run(&kernels.quads, &inputs)?;
        match stream.emitter.blend {
            Blend::Opaque => Ok(()),
            _ => sort::record(recorder, &kernels.sort, &self.shown, &self.order),
        }
    }
}

impl SpriteUniforms {
    fn new(stream: &Stream, sprite_view: &SpriteView<'_>, amount: f32) -> Self {
        let (emitter, view) = (&stream.emitter, sprite_view.view);
        let colours = emitter.colours.len().min(8);
        let share = |stop: usize| (stop as f32 / (colours - 1).max(1) as f32).min(1.0);
        let stop = |curve: &[f64], stop: usize| curve[stop.min(curve.len() - 1)] as f32;
        Self {
            colours: std::array::from_fn(|at| {
                Colour::along(&emitter.colours, share(at))
                    .linear()
                    .extend(1.0)
            }),
            curves: std::array::from_fn(|at| {
                Vec4::new(stop(&emitter.size, at), stop(&emitter.alpha, at), 0.0, 0.0)
            }),
            stops: [colours, emitter.size.len(), emitter.alpha.len()]
                .map(|count| count as f32)
                .into(),
            is_varied: emitter.varied.into(),
            eye: view.eye.truncate(),
            billboard: emitter.billboard as u32,
            forward: view.planes[4].truncate(),
            glow: emitter.glow as f32,
            towards_sun: sprite_view.towards_sun,
            stretch: emitter.stretch as f32,
            sun: sprite_view.sun,
            spin: emitter.spin as f32,
            sky: sprite_view.sky,
            lead: sprite_view.lead,
            placement: match emitter.at {
                Anchor::Camera => Placement {
                    rotation: sprite_view.upright,
                    position: view.eye.truncate(),
                    ..sprite_view.placement
                },
                _ => sprite_view.placement,
            },
            travelled: (sprite_view.travelled / f64::from(sprite_view.placement.scale))
                .rem_euclid(emitter.extent.into())
                .as_vec3(),
            follows: (emitter.at == Anchor::Camera).into(),
            aspect: emitter.aspect as f32,
            amount,
            hides_held: (emitter.shape == Shape::Static && sprite_view.has_leaves).into(),
            pixel: 0.7 / view.focal * f32::from(emitter.blend != Blend::Opaque),
        }
    }
}
