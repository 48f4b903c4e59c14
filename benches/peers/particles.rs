//! A full step of a million particles, beside a kernel that only reads and writes as many.

use linden::{Collider, Emitter, Gpu, Particles, wgpu};

use crate::Result;
use crate::duel::{Outcome, duel, ensure};

const COUNT: u32 = 1_000_000;
const WORKGROUP: u32 = 256;

const TOUCH: &str = "
struct Particle { position: vec3f, age: u32, velocity: vec3f, tag: u32 }
@group(0) @binding(0) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(256)
fn touch(@builtin(global_invocation_id) id: vec3u) {
    if id.x < 1000000u {
        let p = particles[id.x];
        particles[id.x] = Particle(p.position + 1.0, p.age + 1u, p.velocity + 1.0, p.tag + 1u);
    }
}";

pub fn step(shared: &Gpu) -> Result<Outcome> {
    let (device, queue) = open_again(shared)?;
    let gpu = Gpu::from_device(device.clone(), queue.clone());

    // More are due than die, so the pool stays full, and about 8,000 are recycled in each step.
    let mut fountain = Emitter::default();
    for (key, value) in [
        ("max", "1000000"),
        ("rate", "700000"),
        ("lifetime", "[1.5, 2.5]"),
        ("origin", "[0, 0.2, 0]"),
        ("speed", "[1, 3]"),
        ("spread", "35"),
        ("forces.gravity", "3"),
        ("forces.drag", "0.3"),
        ("forces.turbulence", "0.5"),
        ("bounce", "0.7"),
    ] {
        fountain.set(key, value)?;
    }
    let mut particles = Particles::new(&gpu, "euler")?;
    particles.set_colliders(&[Collider::default().set("centre", "[0.4, 0.9, 0]")?.clone()])?;
    let fountain = particles.add(&fountain)?;
    particles.step(300)?;
    let count = particles.count(fountain)?;
    ensure(
        count.live > COUNT / 100 * 98 && count.hits > COUNT,
        "the number of particles",
    )?;

    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(TOUCH.into()),
    });
    let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &module,
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: 32 * u64::from(COUNT),
        usage: wgpu::BufferUsages::STORAGE,
        mapped_at_creation: false,
    });
    let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &[wgpu::BindGroupEntry {
            binding: 0,
            resource: buffer.as_entire_binding(),
        }],
    });
    let touch = || {
        let mut encoder = device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &bindings, &[]);
        pass.dispatch_workgroups(COUNT.div_ceil(WORKGROUP), 1, 1);
        drop(pass);
        queue.submit([encoder.finish()]);
        Ok(gpu.wait()?)
    };
    touch()?;
    duel(
        41,
        || Ok(particles.step(1).and_then(|()| gpu.wait())?),
        touch,
    )
}

/// A device of our own on the same adapter, for both sides to share.
fn open_again(gpu: &Gpu) -> Result<(wgpu::Device, wgpu::Queue)> {
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle().with_env());
    let adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
    let adapter = adapters
        .iter()
        .find(|adapter| adapter.get_info().name == gpu.adapter_name());
    Ok(pollster::block_on(
        adapter
            .ok_or("the adapter is gone")?
            .request_device(&Default::default()),
    )?)
}
