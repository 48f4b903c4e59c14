//! Drawing particles.

use std::sync::Arc;

use super::{Style, Target, batched};
use crate::gpu::wgsl::{Library, Module};
use crate::gpu::{
    Buffer, Depth, Gpu, Inputs, Raster, RasterOptions, RasterPass, Recorder, Slot, Texture, View,
};
use crate::particles::{Blend, Outlook, SpriteKernels, Sprites, Stream, load_picture};
use crate::{EmitterHandle, Result};

/// `QUADS` of `shared/sprite.wgsl`.
const QUADS: u32 = 64;

pub struct SpriteRenderer {
    gpu: Gpu,
    samples: u32,
    kernels: SpriteKernels,
    quads: Buffer<u32>,
    sampler: wgpu::Sampler,
    costumes: Vec<Costume>,
}

/// What one emitter is drawn with.
struct Costume {
    handle: EmitterHandle,
    sprites: Sprites,
    picture: (String, Arc<Texture>),
    pipeline: ((String, Blend), Arc<Raster>),
}

impl SpriteRenderer {
    pub fn new(gpu: &Gpu, samples: u32) -> Result<Self> {
        Ok(Self {
            gpu: gpu.clone(),
            samples,
            kernels: SpriteKernels::new(gpu)?,
            quads: Buffer::for_drawing(
                gpu,
                "sprite indices",
                &batched(&[0, 1, 2, 2, 1, 3], 4, QUADS),
                wgpu::BufferUsages::INDEX,
            )?,
            sampler: gpu.device().create_sampler(&wgpu::SamplerDescriptor {
                label: Some("sprites"),
                mag_filter: wgpu::FilterMode::Linear,
                min_filter: wgpu::FilterMode::Linear,
                ..Default::default()
            }),
            costumes: Vec::new(),
        })
    }

    /// Makes whatever these emitters need, and drops the rest.
    pub fn fit(&mut self, streams: &[Stream]) -> Result<()> {
        for stream in streams {
            let (emitter, capacity) = (&stream.emitter, stream.particles.len());
            let recipe = (emitter.shader.clone(), emitter.blend);
            let fits = |own: &Costume| {
                own.picture.0 == emitter.texture
                    && own.pipeline.0 == recipe
                    && own.sprites.sprites.len() == capacity
            };
            if self.costume(stream).is_some_and(fits) {
                continue;
            }
            let picture = self
                .costumes
                .iter()
                .find(|other| other.picture.0 == emitter.texture)
                .map(|other| Ok(other.picture.1.clone()));
            let pipeline = self
                .costumes
                .iter()
                .find(|other| other.pipeline.0 == recipe)
                .map(|other| Ok(other.pipeline.1.clone()));
            let costume = Costume {
                handle: stream.handle,
                sprites: Sprites::new(&self.gpu, capacity)?,
                picture: (
                    emitter.texture.clone(),
                    picture.unwrap_or_else(|| self.upload(&emitter.texture))?,
                ),
                pipeline: (
                    recipe,
                    pipeline.unwrap_or_else(|| self.compile(&emitter.shader, emitter.blend))?,
                ),
            };
            self.costumes.retain(|other| other.handle != stream.handle);
            self.costumes.push(costume);
        }
        self.costumes
            .retain(|costume| streams.iter().any(|stream| stream.handle == costume.handle));
        Ok(())
    }

    fn upload(&self, name: &str) -> Result<Arc<Texture>> {
        let picture = load_picture(name)?;
        Texture::picture(
            &self.gpu,
            "particle textures",
            picture.size,
            &picture.levels,
        )
        .map(Arc::new)
    }

    fn compile(&self, shader: &str, blend: Blend) -> Result<Arc<Raster>> {
        let solid = |fragment| Style::Solid.options("ln_sprite", fragment, self.samples);
        let blended = |fragment| RasterOptions {
            colour: Some(Target::blended()),
            depth: Depth::Test,
            ..solid(fragment)
        };
        let options = match blend {
            Blend::Alpha => blended("ln_alpha"),
            Blend::Additive => blended("ln_additive"),
            Blend::Opaque => solid("ln_opaque"),
        };
        Raster::new(
            &self.gpu,
            &shader_module(self.gpu.library(), shader)?,
            options,
        )
        .map(Arc::new)
    }

    pub fn sprites(&self, stream: &Stream) -> Option<&Sprites> {
        self.costume(stream).map(|costume| &costume.sprites)
    }

    fn costume(&self, stream: &Stream) -> Option<&Costume> {
        self.costumes
            .iter()
            .find(|costume| costume.handle == stream.handle)
    }

    /// `amount` is the share of its particles to show.
    pub fn record(
        &self,
        recorder: &mut Recorder<'_>,
        stream: &Stream,
        outlook: &Outlook<'_>,
        amount: f32,
    ) -> Result<()> {
        self.sprites(stream).map_or(Ok(()), |sprites| {
            sprites.record(recorder, &self.kernels, stream, outlook, amount)
        })
    }

    pub fn draw(&self, pass: &mut RasterPass<'_>, stream: &Stream, view: &View) -> Result<()> {
        let Some(Costume {
            sprites,
            picture,
            pipeline,
            ..
        }) = self.costume(stream)
        else {
            return Ok(());
        };
        let inputs = Inputs::new()
            .uniform("view", view)
            .buffer("ln_shown", &sprites.shown)
            .buffer("ln_order", &sprites.order)
            .buffer("ln_sprites", &sprites.sprites)
            .texture("ln_picture", &picture.1)
            .sampler("ln_sampler", &self.sampler);
        pass.use_pipeline(&pipeline.1, &inputs)?;
        pass.draw_pulled("Particles", &self.quads, &sprites.shown, 0);
        Ok(())
    }
}

/// The sprites' shader around a user's file, or around the plain one if `file` is empty.
pub fn shader_module(library: &Library, file: &str) -> Result<Module> {
    if file.is_empty() {
        return library.builtin("sprites");
    }
    library
        .file(file.as_ref())?
        .check_function(&library.builtin("sprite/plain")?, "shade")?;
    // A name with no dot or slash would read as a built-in's.
    let path = if Slot::is_file(file) {
        file.to_owned()
    } else {
        format!("./{file}")
    };
    library.hosting("sprites", &[("sprite", &path)])
}
