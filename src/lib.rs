//! A GPU-compute rendering engine for procedural nature.
//!
//! The CPU rewrites a [`Grammar`] into a [`Word`] and packs it into a compact command buffer. WGSL
//! kernels do everything geometric: they evaluate the turtle, measure the drawing, cull it, and write
//! the indirect draws.
//!
//! For a picture or a file, open a [`SceneDescription`] and make a [`Scene`] of it:
//!
//! ```
//! use linden::{Gpu, GpuOptions, Scene, SceneDescription};
//!
//! let gpu = Gpu::new(&GpuOptions::default())?;
//! let mut scene = Scene::new(&gpu, &SceneDescription::open("plant")?)?;
//! # let folder = tempfile::tempdir().unwrap();
//! # let path = folder.path().join("plant.png");
//! scene.render([320, 180])?.save(path)?;
//! # Ok::<(), linden::Error>(())
//! ```
//!
//! To draw in real time among geometry of your own, give [`Scene::record`] a [`Frame`]. For the segments
//! alone, evaluate a [`Plant`] with a [`TurtleKernel`], or a [`PlantGraph`] with a [`GraphTurtle`]. For a planet under a pipeline of your own, see
//! [`Planet`]; and for particles, [`Particles`].
//!
//! The default features `cli` and `viewer` are for the `linden` program. The library needs neither.

#![warn(missing_docs)]
// Some of the engine is there only for the program's commands.
#![cfg_attr(
    not(all(feature = "cli", feature = "viewer")),
    allow(dead_code, unused_imports)
)]

mod bench;
#[cfg(feature = "cli")]
mod cli;
mod commands;
mod cover;
mod curve;
mod error;
mod export;
mod fire;
mod forest;
mod gpu;
mod grammar;
mod height_map;
mod lazy;
#[cfg(test)]
mod manual;
mod mesh;
mod output;
#[cfg(all(target_family = "wasm", feature = "viewer"))]
mod page;
mod particles;
mod picture;
mod planet;
mod plant;
mod platform;
mod props;
mod reference;
mod render;
mod scene;
mod settings;
mod skin;
mod sky;
mod source;
#[cfg(feature = "viewer")]
mod viewer;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as run_program;
pub use error::{Error, Result};
pub use export::ExportOptions;
pub use gpu::{Gpu, GpuOptions, Pending};
pub use grammar::{Derivation, Grammar, Word};
pub use particles::{
    Collider, Emitter, EmitterHandle, Particle, ParticleBuffer, ParticleCount, Particles, Sorter,
};
pub use planet::{NoiseField, Planet, PlanetBuffers, PlanetCamera, PlanetMesh};
pub use plant::{GraphTurtle, Plant, PlantBuffer, PlantGraph, Segment, SwayKernel, TurtleKernel};
pub use render::{Camera, DepthRange, Frame, Image, Quality, Show};
pub use scene::{Scene, SceneDescription, Stats};
pub use skin::{MeshKernel, PlantMesh};
pub use source::Diagnostic;
/// The version of wgpu that [`Gpu::from_device`] and [`PlanetBuffers`] use.
pub use wgpu;
