//! A planet in another engine: the device, the pipeline and the shading are this file's own.
//!
//! `cargo run --release --no-default-features --example own_engine [picture.png]`

use std::error::Error;

use glam::{DVec3, Mat4, Vec3};
use linden::wgpu::util::DeviceExt;
use linden::{Gpu, Planet, PlanetCamera, SceneDescription, wgpu};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SIZE: [u32; 2] = [1024, 576];
const FIELD_OF_VIEW: f64 = 0.9;
const COLOUR: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8UnormSrgb;
const DEPTH: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

const SHADER: &str = "
@group(0) @binding(0) var<uniform> clip_from_camera: mat4x4f;

struct Ground {
    @builtin(position) position: vec4f,
    @location(0) normal_and_elevation: vec4f,
}

@vertex
fn place(@location(0) position: vec4f, @location(1) normal: vec4f) -> Ground {
    return Ground(clip_from_camera * vec4f(position.xyz, 1.0), vec4f(normal.xyz, position.w));
}

// A relief map, with contour lines.
@fragment
fn shade(ground: Ground) -> @location(0) vec4f {
    let light = max(dot(normalize(ground.normal_and_elevation.xyz), normalize(vec3f(1.0, 0.2, 0.7))), 0.0);
    let elevation = ground.normal_and_elevation.w;
    let line = saturate(abs(fract(elevation * 25.0) - 0.5) / fwidth(elevation * 25.0));
    let paper = select(vec3f(0.1, 0.3, 0.5), vec3f(0.8, 0.7, 0.5), elevation > 0.0);
    return vec4f(paper * (0.1 + light) * (0.6 + 0.4 * line), 1.0);
}";

fn main() -> Result<()> {
    let adapter =
        pollster::block_on(wgpu::Instance::default().request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;

    let mut description = SceneDescription::open("planet")?;
    description.set("planet.radius", "50000")?;
    let mut planet = Planet::new(
        &Gpu::from_device(device.clone(), queue.clone()),
        &description,
    )?;

    // An engine would draw after each update. This one descends, and draws the last frame.
    let up = DVec3::new(0.0, 0.34, 0.94).normalize();
    let forward = DVec3::Y - up * 0.7;
    let ground = planet.surface_radius(up.into())?;
    for frame in (0..60).rev() {
        let position = up * (ground + 900.0 * 1.05f64.powi(frame));
        let camera = PlanetCamera::new(
            position.into(),
            forward.into(),
            up.into(),
            FIELD_OF_VIEW,
            SIZE,
        );
        planet.update(&camera, 1.0 / 30.0)?;
    }

    // Vertices are relative to the camera, so the view only rotates.
    let view = glam::camera::rh::view::look_to_mat4(
        Vec3::ZERO,
        forward.normalize().as_vec3(),
        up.as_vec3(),
    );
    let aspect = SIZE[0] as f32 / SIZE[1] as f32;
    let projection = glam::camera::rh::proj::directx::perspective_infinite_reverse(
        FIELD_OF_VIEW as f32,
        aspect,
        0.1,
    );
    let picture = draw(&device, &queue, &planet, projection * view);

    let path = std::env::args()
        .nth(1)
        .unwrap_or("own_engine.png".to_owned());
    save(&device, &queue, &picture, &path)?;
    let mesh = planet.read_mesh()?;
    println!(
        "wrote {path}; the whole mesh has {} vertices and {} triangles",
        mesh.positions.len(),
        mesh.triangles.len()
    );
    Ok(())
}

fn draw(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    planet: &Planet,
    matrix: Mat4,
) -> wgpu::Texture {
    let pipeline = pipeline(device);
    let uniform = device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: None,
        contents: bytemuck::bytes_of(&matrix),
        usage: wgpu::BufferUsages::UNIFORM,
    });
    let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &[wgpu::BindGroupEntry {
            binding: 0,
            resource: uniform.as_entire_binding(),
        }],
    });
    let [picture, depth] = [COLOUR, DEPTH].map(|format| {
        device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d {
                width: SIZE[0],
                height: SIZE[1],
                depth_or_array_layers: 1,
            },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
            view_formats: &[],
        })
    });

    let mut encoder = device.create_command_encoder(&Default::default());
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: &picture.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color::WHITE),
                store: wgpu::StoreOp::Store,
            },
        })],
        depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
            view: &depth.create_view(&Default::default()),
            depth_ops: Some(wgpu::Operations {
                load: wgpu::LoadOp::Clear(0.0),
                store: wgpu::StoreOp::Discard,
            }),
            stencil_ops: None,
        }),
        ..Default::default()
    });
    let buffers = planet.buffers();
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &bindings, &[]);
    pass.set_vertex_buffer(0, buffers.vertices.slice(..));
    pass.set_index_buffer(buffers.indices.slice(..), wgpu::IndexFormat::Uint32);
    pass.draw_indexed_indirect(buffers.arguments, 0);
    drop(pass);
    queue.submit([encoder.finish()]);
    picture
}

fn pipeline(device: &wgpu::Device) -> wgpu::RenderPipeline {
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
            buffers: &[Some(wgpu::VertexBufferLayout {
                array_stride: 32,
                step_mode: wgpu::VertexStepMode::Vertex,
                attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4],
            })],
        },
        primitive: wgpu::PrimitiveState {
            cull_mode: Some(wgpu::Face::Back),
            ..Default::default()
        },
        depth_stencil: Some(wgpu::DepthStencilState {
            format: DEPTH,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::Greater),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(COLOUR.into())],
        }),
        multiview_mask: None,
        cache: None,
    })
}

fn save(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    picture: &wgpu::Texture,
    path: &str,
) -> Result<()> {
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: (4 * SIZE[0] * SIZE[1]).into(),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout {
        bytes_per_row: Some(4 * SIZE[0]),
        ..Default::default()
    };
    let mut encoder = device.create_command_encoder(&Default::default());
    encoder.copy_texture_to_buffer(
        picture.as_image_copy(),
        wgpu::TexelCopyBufferInfo {
            buffer: &buffer,
            layout,
        },
        picture.size(),
    );
    queue.submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., |_| {});
    device.poll(wgpu::PollType::wait_indefinitely())?;

    let mut png = png::Encoder::new(std::fs::File::create(path)?, SIZE[0], SIZE[1]);
    png.set_color(png::ColorType::Rgba);
    Ok(png
        .write_header()?
        .write_image_data(&buffer.get_mapped_range(..)?)?)
}
