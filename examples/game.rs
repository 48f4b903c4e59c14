//! A program with a window, a device, a loop and a mesh of its own, among Linden's trees.
//!
//! `cargo run --release --example game [FRAMES]`. The arrow keys move the camera, and Escape quits.

use std::sync::Arc;
use std::time::Instant;

use glam::{DVec3, Mat4, Quat, Vec3};
use linden::{Camera, Frame, Gpu, Quality, Scene, SceneDescription, wgpu};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::{Key, NamedKey};
use winit::window::{Window, WindowId};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const SCENE: &str = r#"
version = 1
wind.intensity = 0.8
forest = { count = 3000, clearing = 26 }
species.birch = { variants = 2 }
species.spruce = { variants = 2 }
plants.cherry = { position = [0, 0, 0], size = 7 }
props.bench = { position = [-3.5, 0, 2] }
"#;
const DEPTH: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
const TOWARDS_SUN: Vec3 = Vec3::new(0.6, 0.55, 0.5);

/// An octahedron, with a face for each octant.
const SHADER: &str = "
struct Uniforms { clip_from_mesh: mat4x4f, towards_sun: vec4f }
@group(0) @binding(0) var<uniform> uniforms: Uniforms;

struct Corner { @builtin(position) position: vec4f, @location(0) light: f32 }

@vertex
fn corner(@builtin(vertex_index) index: u32) -> Corner {
    let octant = vec3f((vec3u(index / 3u) >> vec3u(0u, 1u, 2u)) & vec3u(1u)) * 2.0 - 1.0;
    let position = octant * vec3f(vec3u(index % 3u) == vec3u(0u, 1u, 2u));
    let light = 0.2 + 0.8 * max(dot(normalize(octant), uniforms.towards_sun.xyz), 0.0);
    return Corner(uniforms.clip_from_mesh * vec4f(position, 1.0), light);
}

@fragment
fn shade(corner: Corner) -> @location(0) vec4f {
    return vec4f(vec3f(0.05, 0.35, 1.0) * corner.light, 1.0);
}";

struct Game {
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    depth: Option<wgpu::Texture>,
    gpu: Gpu,
    scene: Scene,
    pipeline: wgpu::RenderPipeline,
    uniforms: wgpu::Buffer,
    bindings: wgpu::BindGroup,
    /// The camera's angle around the middle, in radians, and its distance, in metres.
    angle: f64,
    distance: f64,
    last_frame: Instant,
}

impl Game {
    async fn new(events: &ActiveEventLoop) -> Result<Self> {
        let window =
            Arc::new(events.create_window(Window::default_attributes().with_title("game"))?);
        let instance = wgpu::Instance::default();
        let surface = instance.create_surface(window.clone())?;
        let options = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = instance.request_adapter(&options).await?;
        let (device, queue) = adapter.request_device(&Default::default()).await?;
        let mut configuration = surface
            .get_default_config(&adapter, 1, 1)
            .ok_or("the adapter cannot draw to the window")?;
        let formats = surface.get_capabilities(&adapter).formats;
        configuration.format = formats
            .into_iter()
            .find(|format| format.is_srgb())
            .ok_or("the window has no sRGB format")?;

        let pipeline = pipeline(&device, configuration.format);
        let uniforms = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: size_of::<[f32; 20]>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry {
                binding: 0,
                resource: uniforms.as_entire_binding(),
            }],
        });

        let gpu = Gpu::from_device(device, queue);
        let mut scene = Scene::with_quality(
            &gpu,
            &SceneDescription::parse(SCENE)?,
            Quality::suited_to(&gpu),
        )?;
        scene.set_sun(TOWARDS_SUN.as_dvec3().into(), 1.0)?;
        Ok(Self {
            window,
            surface,
            configuration,
            depth: None,
            gpu,
            scene,
            pipeline,
            uniforms,
            bindings,
            angle: 0.0,
            distance: 16.0,
            last_frame: Instant::now(),
        })
    }

    /// Configures the surface for the window's size, and returns a depth target to match.
    fn fit(&mut self, [width, height]: [u32; 2]) -> wgpu::Texture {
        (self.configuration.width, self.configuration.height) = (width, height);
        self.surface
            .configure(self.gpu.device(), &self.configuration);
        self.gpu.device().create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d {
                width,
                height,
                depth_or_array_layers: 1,
            },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: DEPTH,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
        })
    }

    fn draw(&mut self) -> Result<()> {
        let size = <[u32; 2]>::from(self.window.inner_size()).map(|side| side.max(1));
        let fitting = self
            .depth
            .take()
            .filter(|depth| [depth.width(), depth.height()] == size);
        let depth = fitting.unwrap_or_else(|| self.fit(size));
        // With no depth target kept, the next frame configures the surface again.
        let (wgpu::CurrentSurfaceTexture::Success(output)
        | wgpu::CurrentSurfaceTexture::Suboptimal(output)) = self.surface.get_current_texture()
        else {
            return Ok(());
        };
        let step = std::mem::replace(&mut self.last_frame, Instant::now())
            .elapsed()
            .as_secs_f64()
            .min(0.1);
        let eye = DVec3::new(0.0, 2.0, self.distance).rotate_y(self.angle);
        let camera = Camera::looking_at(eye.into(), [0.0, 3.5, 0.0]);

        // Linden writes colour and depth, and the mesh is then tested against that depth.
        let mut encoder = self
            .gpu
            .device()
            .create_command_encoder(&Default::default());
        let frame = Frame::new(&output.texture)
            .depth(&depth)
            .camera(camera)
            .step(step);
        self.scene.record(&mut encoder, &frame)?;
        self.draw_mesh(
            &mut encoder,
            [&output.texture, &depth],
            Mat4::from_cols_array_2d(&camera.clip_from_site(size)),
        );

        self.gpu.queue().submit([encoder.finish()]);
        self.gpu.queue().present(output);
        self.depth = Some(depth);
        Ok(())
    }

    /// The mesh spins, and circles through the crown of the tree.
    fn draw_mesh(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        targets: [&wgpu::Texture; 2],
        clip_from_site: Mat4,
    ) {
        let seconds = self.scene.time() as f32;
        let (spin, position) = (
            Quat::from_rotation_y(2.0 * seconds),
            Vec3::new(2.6, 3.8, 0.0).rotate_y(0.5 * seconds),
        );
        let clip_from_mesh = clip_from_site
            * Mat4::from_scale_rotation_translation(Vec3::splat(1.5), spin, position);
        let towards_sun = (spin.inverse() * TOWARDS_SUN.normalize()).extend(0.0);
        let values = [&clip_from_mesh.to_cols_array()[..], &towards_sun.to_array()].concat();
        self.gpu
            .queue()
            .write_buffer(&self.uniforms, 0, bytemuck::cast_slice(&values));

        let [colour, depth] = targets.map(|texture| texture.create_view(&Default::default()));
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &colour,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Load,
                    store: wgpu::StoreOp::Store,
                },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth,
                depth_ops: Some(wgpu::Operations {
                    load: wgpu::LoadOp::Load,
                    store: wgpu::StoreOp::Discard,
                }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bindings, &[]);
        pass.draw(0..24, 0..1);
    }
}

fn pipeline(device: &wgpu::Device, format: wgpu::TextureFormat) -> wgpu::RenderPipeline {
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(SHADER.into()),
    });
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        // A camera's depth is reversed unless it is given another `DepthRange`, so nearer is greater.
        depth_stencil: Some(wgpu::DepthStencilState {
            format: DEPTH,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::Greater),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        primitive: Default::default(),
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}

struct Application {
    game: Option<Game>,
    frames_left: u64,
    outcome: Result<()>,
}

impl ApplicationHandler for Application {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.outcome = pollster::block_on(Game::new(events)).map(|game| self.game = Some(game));
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(game) = &mut self.game else { return };
        match event {
            WindowEvent::CloseRequested => self.frames_left = 0,
            WindowEvent::RedrawRequested => {
                self.outcome = game.draw();
                self.frames_left = self.frames_left.saturating_sub(1);
            }
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                match event.logical_key {
                    Key::Named(NamedKey::ArrowLeft) => game.angle -= 0.05,
                    Key::Named(NamedKey::ArrowRight) => game.angle += 0.05,
                    Key::Named(NamedKey::ArrowUp) => game.distance /= 1.05,
                    Key::Named(NamedKey::ArrowDown) => game.distance *= 1.05,
                    Key::Named(NamedKey::Escape) => self.frames_left = 0,
                    _ => {}
                }
            }
            _ => {}
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        // The surface must go while the display connection is still there.
        self.game
            .take_if(|_| self.frames_left == 0 || self.outcome.is_err());
        match &self.game {
            Some(game) => game.window.request_redraw(),
            None => events.exit(),
        }
    }
}

fn main() -> Result<()> {
    let frames_left = std::env::args()
        .nth(1)
        .map_or(Ok(u64::MAX), |frames| frames.parse())?;
    let mut application = Application {
        game: None,
        frames_left,
        outcome: Ok(()),
    };
    EventLoop::new()?.run_app(&mut application)?;
    application.outcome
}
