//! A program that uses each public item, with the types written out.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use linden::{
    Collider, Derivation, Diagnostic, Emitter, EmitterHandle, Error, ExportOptions, Gpu,
    GpuOptions, Grammar, Image, NoiseField, Particle, ParticleCount, Particles, Planet,
    PlanetBuffers, PlanetCamera, PlanetMesh, Plant, Result, Scene, SceneDescription, Segment,
    TurtleKernel, Word, wgpu,
};

use crate::gpu;
use crate::sandbox::Sandbox;

/// Compiles only if each type has those traits, and can be shared between threads.
macro_rules! implements {
    ($($($ty:ty),+ => [$($bounds:tt)*];)*) => {$({
        fn check<T: Debug + Send + Sync + $($bounds)*>() {}
        $(check::<$ty>();)+
    })*};
}

const _: fn() = || {
    implements! {
        Scene, Planet, Plant, Particles, TurtleKernel, NoiseField => [];
        Gpu, Grammar, SceneDescription => [Clone];
        GpuOptions, Derivation, ExportOptions, PlanetMesh => [Clone + Default];
        Emitter, Collider => [Clone + Default + PartialEq];
        Image => [Clone + PartialEq];
        Word => [Clone + Display];
        Segment, Particle, ParticleCount, PlanetCamera => [Copy + PartialEq];
        PlanetBuffers<'static> => [Copy];
        EmitterHandle => [Copy + Eq + Hash];
        Error => [std::error::Error + From<Diagnostic>];
        Diagnostic => [std::error::Error + Clone];
    }
    let _: fn() -> std::process::ExitCode = linden::run_program;
};

#[test]
fn grammars() -> Result<()> {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.lsys", "axiom: F\nF -> F+F")
        .write("b.l", "one {\nAngle 4\nAxiom FF\n}");
    let derivation: Derivation = Derivation::default()
        .generations(2u32)
        .seed(7u64)
        .max_symbols(Derivation::DEFAULT_MAX_SYMBOLS)
        .cancelled_by(Arc::new(AtomicBool::new(false)));
    let grammar: Grammar = Grammar::load(sandbox.path("a.lsys"))?;
    let warnings: &[Diagnostic] = grammar.warnings();
    let word: Word = grammar.derive(&derivation)?;
    let facts: (usize, bool, u32) = (word.len(), word.is_empty(), word.generations());
    assert_eq!(
        (word.to_string(), facts, warnings.len()),
        ("F+F+F+F".to_owned(), (7, false, 2), 0)
    );
    assert_eq!(
        Grammar::load_entry(sandbox.path("b.l"), "ONE")?
            .derive(&derivation)?
            .to_string(),
        "FF"
    );

    let mut plant: Plant = Plant::new(gpu(), &word)?;
    TurtleKernel::load(gpu(), "scan")?.evaluate(&mut plant)?;
    let (count, segments): (u64, Vec<Segment>) = (plant.segment_count(), plant.segments()?);
    let ends: [[f32; 3]; 2] = [segments[0].start, segments[0].end];
    assert_eq!((count, ends), (4, [[0.0; 3], [0.0, 1.0, 0.0]]));
    Ok(())
}

#[test]
fn errors() {
    let Err(Error::Source(fault)) = Grammar::parse("a.lsys", "axiom: F\nF -> F(1/)") else {
        panic!("no diagnostic");
    };
    let (message, file, position): (&str, &str, Option<(usize, usize)>) =
        (fault.message(), fault.file(), fault.position());
    assert!(!message.is_empty() && file == "a.lsys" && position.unwrap().0 == 2);

    let kind = |error: Error| match error {
        Error::Read { path, cause, .. } | Error::Write { path, cause, .. } => {
            let (path, cause): (PathBuf, std::io::Error) = (path, cause);
            format!("{} {:?}", path.display(), cause.kind())
        }
        Error::Invalid(_) => "invalid".to_owned(),
        Error::NoAdapter(_) => "no adapter".to_owned(),
        Error::Gpu(text) | Error::DeviceLost(text) => text,
        Error::Cancelled => "cancelled".to_owned(),
        other => other.to_string(),
    };
    let mut description = SceneDescription::open("plant").unwrap();
    let cancelled = Derivation::default()
        .generations(30)
        .cancelled_by(Arc::new(AtomicBool::new(true)));
    let failures: [Result<(), Error>; 5] = [
        Grammar::load("missing.lsys").map(drop),
        description.save("missing/a.toml"),
        description.set("no.such.key", "1").map(drop),
        Gpu::new(
            &GpuOptions::default()
                .adapter("no such adapter")
                .wgsl_folder("."),
        )
        .map(drop),
        Grammar::parse("a", "axiom: A(1)\nA(x) -> A(x + 1)")
            .and_then(|a| a.derive(&cancelled))
            .map(drop),
    ];
    assert_eq!(
        failures.map(|failure| kind(failure.unwrap_err())),
        [
            "missing.lsys NotFound",
            "missing/a.toml NotFound",
            "invalid",
            "no adapter",
            "cancelled"
        ]
    );
}

#[test]
fn scenes() -> Result<()> {
    let sandbox = Sandbox::new();
    let mut description: SceneDescription = SceneDescription::open("plant-c")?;
    description
        .set("plant.generations", "2")?
        .max_symbols(10_000u64)
        .save(sandbox.path("a.toml"))?;
    let mut scene: Scene = Scene::new(gpu(), &SceneDescription::open(sandbox.path("a.toml"))?)?;
    scene.set_time(1.0f64);
    let plain: Image = scene.render([48u32, 32])?;
    let (size, rgba): ([u32; 2], &[u8]) = (plain.size(), plain.rgba());
    assert_eq!((size, rgba.len(), rgba[3]), ([48, 32], 48 * 32 * 4, 255));
    plain.save(sandbox.path("a.png"))?;

    let sparks: EmitterHandle = scene.add_emitter(
        Emitter::default()
            .set("size", "0.1")?
            .set("colours", "#f00")?,
    )?;
    assert_ne!(scene.render(size)?, plain);
    scene.remove_emitter(sparks)?;
    scene.set_kernel("cull", "frustum")?;
    scene.reload_kernels()?;
    assert_eq!(scene.render(size)?, plain);

    let options: ExportOptions = ExportOptions::default().detail(5u32).map_size([8u32, 4]);
    scene.export(sandbox.path("a.obj"), &options)?;
    assert!(sandbox.read("a.obj").contains("\nf "));
    Ok(())
}

#[test]
fn a_device_of_ones_own() -> Result<(), Box<dyn std::error::Error>> {
    let adapter =
        pollster::block_on(wgpu::Instance::default().request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let size = wgpu::Extent3d {
        width: 64,
        height: 16,
        depth_or_array_layers: 1,
    };
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
        view_formats: &[],
    });
    let gpu: Gpu = Gpu::from_device(device.clone(), queue.clone());
    let name: String = gpu.adapter_name();
    assert_eq!(name, adapter.get_info().name);
    let mut scene = Scene::new(&gpu, &SceneDescription::open("plant-c")?)?;
    scene.render_to(&texture)?;

    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: 64 * 16 * 4,
        usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout {
        bytes_per_row: Some(256),
        ..Default::default()
    };
    let mut encoder = device.create_command_encoder(&Default::default());
    encoder.copy_texture_to_buffer(
        texture.as_image_copy(),
        wgpu::TexelCopyBufferInfo {
            buffer: &buffer,
            layout,
        },
        size,
    );
    encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., |_| {});
    queue.submit([encoder.finish()]);
    gpu.wait()?;
    // A format that is not sRGB gets the same bytes as one that is, but for rounding.
    let (drawn, image) = (buffer.get_mapped_range(..)?, scene.render([64, 16])?);
    assert!(
        drawn
            .iter()
            .zip(image.rgba())
            .all(|(a, b)| a.abs_diff(*b) <= 1)
    );
    Ok(())
}

#[test]
fn planets_and_noise() -> Result<()> {
    let mut description = SceneDescription::open("planet")?;
    description
        .set("planet.radius", "1000")?
        .set("planet.triangles", "2000")?;
    let mut planet: Planet = Planet::new(gpu(), &description)?;
    let camera = PlanetCamera::new(
        [0.0f64, 0.0, 3000.0],
        [0.0, 0.0, -1.0],
        [0.0, 1.0, 0.0],
        0.8f64,
        [320u32, 240],
    );
    planet.settle(&camera)?;
    planet.update(&camera, 1.0f64 / 60.0)?;
    let (radius, ground): (f64, f64) = (planet.radius(), planet.surface_radius([0.0, 0.0, 1.0])?);
    assert!(radius == 1000.0 && (ground - radius).abs() < 200.0);

    let PlanetBuffers {
        vertices,
        indices,
        arguments,
        ..
    } = planet.buffers();
    let usages = [
        wgpu::BufferUsages::VERTEX,
        wgpu::BufferUsages::INDEX,
        wgpu::BufferUsages::INDIRECT,
    ];
    let buffers: [&wgpu::Buffer; 3] = [vertices, indices, arguments];
    assert!(
        buffers
            .iter()
            .zip(usages)
            .all(|(buffer, usage)| buffer.usage().contains(usage))
    );
    let mesh: PlanetMesh = planet.read_mesh()?;
    let (positions, normals): (Vec<[f64; 3]>, Vec<[f32; 3]>) = (mesh.positions, mesh.normals);
    let (elevations, triangles): (Vec<f32>, Vec<[u32; 3]>) = (mesh.elevations, mesh.triangles);
    assert_eq!(
        [normals.len(), elevations.len(), triangles.len() / 2 + 2],
        [positions.len(); 3]
    );

    let field: NoiseField = NoiseField::new(gpu(), "perlin", 3u32, [4u32, 4, 2], 0.3f32)?;
    field.evaluate()?;
    let values: Vec<f32> = field.values()?;
    assert!(values.len() == 32 && values[5] != values[6]);
    Ok(())
}

#[test]
fn particles() -> Result<()> {
    let mut particles: Particles = Particles::new(gpu(), "euler")?;
    let mut roof = Collider::default();
    roof.set("shape", "box")?
        .set("centre", "[0, 1, 0]")?
        .set("extent", "[4, 1, 4]")?;
    particles.set_colliders(&[roof])?;
    let jet: EmitterHandle =
        particles.add(Emitter::default().set("burst", "20")?.set("speed", "1")?)?;
    particles.step(45u32)?;
    let ParticleCount {
        live, dead, hits, ..
    } = particles.count(jet)?;
    assert_eq!([live, dead, hits], [20u32, 0, 20]);
    let read: Vec<Particle> = particles.read(jet)?;
    let (position, velocity, age): ([f32; 3], [f32; 3], u32) =
        (read[0].position, read[0].velocity, read[0].age);
    assert!(position[1] <= 0.5 && velocity[1] < 0.0 && age == 45);
    particles.remove(jet)
}
