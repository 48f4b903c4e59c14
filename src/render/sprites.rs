//! Drawing particles.

use std::sync::Arc;

use super::{DrawPass, DrawPhase, Shader, Surface, batched};
use crate::gpu::wgsl::{Library, Module};
use crate::gpu::{Buffer, Gpu, Recorder, Texture};
use crate::particles::{Blend, SpriteKernels, SpriteView, Sprites, Stream, load_picture};
use crate::{EmitterHandle, Result};

/// `ln_QUADS` of `shared/sprite.wgsl`.
const QUADS: u32 = 64;

pub struct SpriteRenderer {
    gpu: Gpu,
    kernels: SpriteKernels,
    quads: Buffer<u32>,
    resources: Vec<SpriteResources>,
}

/// What one emitter is drawn with.
struct SpriteResources {
    handle: EmitterHandle,
    sprites: Sprites,
    picture: (String, Arc<Texture>),
    /// The user's shader, which has been found sound.
    shader: String,
}

impl SpriteRenderer {
    /// `variants` fill the slots `quads` and `sort`.
    pub fn new(gpu: &Gpu, variants: [&str; 2]) -> Result<Self> {
        Ok(Self {
            gpu: gpu.clone(),
            kernels: SpriteKernels::new(gpu, variants)?,
            quads: Buffer::for_drawing(
                gpu,
                "sprite indices",
                &batched(&[0, 1, 2, 2, 1, 3], 4, QUADS),
                wgpu::BufferUsages::INDEX,
            )?,
            resources: Vec::new(),
        })
    }

    /// Makes whatever these emitters need, and drops the rest.
    pub fn fit(&mut self, streams: &[Stream]) -> Result<()> {
        for stream in streams {
            let (emitter, capacity) = (&stream.emitter, stream.particles.len());
            let fits = |own: &SpriteResources| {
                own.picture.0 == emitter.texture
                    && own.shader == emitter.shader
                    && own.sprites.sprites.len() == capacity
            };
            if self.own_resources(stream).is_some_and(fits) {
                continue;
            }
            let picture = self
                .resources
                .iter()
                .find(|other| other.picture.0 == emitter.texture)
                .map(|other| Ok(other.picture.1.clone()));
            if !emitter.shader.is_empty() {
                shader_module(self.gpu.library(), &emitter.shader)?;
            }
            let own_resources = SpriteResources {
                handle: stream.handle,
                sprites: Sprites::new(&self.gpu, capacity)?,
                picture: (
                    emitter.texture.clone(),
                    picture.unwrap_or_else(|| self.upload(&emitter.texture))?,
                ),
                shader: emitter.shader.clone(),
            };
            self.resources.retain(|other| other.handle != stream.handle);
            self.resources.push(own_resources);
        }
        self.resources.retain(|own_resources| {
            streams
                .iter()
                .any(|stream| stream.handle == own_resources.handle)
        });
        Ok(())
    }

    /// Runs its kernels once for each emitter, since a scratch buffer that is too large shows only then.
    pub fn try_out(&self, streams: &[Stream]) -> Result<()> {
        let (view, mut recorder) = (
            crate::Camera::looking_at([0.0, 0.0, 1.0], [0.0; 3]).view([1; 2], 1.0),
            Recorder::new(&self.gpu, "trial"),
        );
        (streams.iter()).try_for_each(|stream| {
            self.record(&mut recorder, stream, &SpriteView::plain(&view), 0.0)
        })?;
        recorder.submit().map(drop)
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

    pub fn sprites(&self, stream: &Stream) -> Option<&Sprites> {
        self.own_resources(stream)
            .map(|own_resources| &own_resources.sprites)
    }

    fn own_resources(&self, stream: &Stream) -> Option<&SpriteResources> {
        self.resources
            .iter()
            .find(|own_resources| own_resources.handle == stream.handle)
    }

    /// `amount` is the share of its particles to show.
    pub fn record(
        &self,
        recorder: &mut Recorder<'_>,
        stream: &Stream,
        sprite_view: &SpriteView<'_>,
        amount: f32,
    ) -> Result<()> {
        self.sprites(stream).map_or(Ok(()), |sprites| {
            sprites.record(recorder, &self.kernels, stream, sprite_view, amount)
        })
    }

    pub fn draw(&self, pass: &mut DrawPass<'_, '_>, stream: &Stream) -> Result<()> {
        let (phase, fragment, surface) = match stream.emitter.blend {
            Blend::Alpha => (DrawPhase::Transparent, "ln_alpha", Surface::Transparent),
            Blend::Additive => (DrawPhase::Transparent, "ln_additive", Surface::Transparent),
            Blend::Opaque => (DrawPhase::Opaque, "ln_opaque", Surface::Unmeshed),
        };
        let Some(SpriteResources {
            sprites,
            picture,
            shader,
            ..
        }) = self.own_resources(stream).filter(|_| pass.phase == phase)
        else {
            return Ok(());
        };
        let inputs = (pass.inputs())
            .buffer("ln_shown", &sprites.shown)
            .buffer("ln_order", &sprites.order)
            .buffer("ln_sprites", &sprites.sprites)
            .texture("ln_picture", &picture.1);
        let shader = Shader::new("sprites", ["ln_sprite", fragment], surface)
            .filled("sprite", fill(shader).into());
        pass.bind(shader, &inputs)?;
        pass.raster
            .draw_pulled("Particles", &self.quads, &sprites.shown, 0);
        Ok(())
    }
}

/// What fills the sprites' shader for an emitter's `shader`.
fn fill(file: &str) -> String {
    match file {
        "" => "plain".to_owned(),
        _ if crate::gpu::wgsl::Library::is_file(file) => file.to_owned(),
        // A name with no dot or slash would read as a built-in's.
        _ => format!("./{file}"),
    }
}

/// The sprites' shader around a user's file, or around the plain one if `file` is empty.
pub fn shader_module(library: &Library, file: &str) -> Result<Module> {
    if !file.is_empty() {
        let module = library.file(file.as_ref())?;
        module.check_function(&library.builtin("sprite/plain")?, "shade")?;
        if let Some(param) = module.parameters("").iter().find(|own| !own.is_override()) {
            return Err(param
                .error("a sprite's shader fills no slot, so it cannot have a param".to_owned())
                .into());
        }
    }
    library.hosting("sprites", &[("sprite", &fill(file))])
}
