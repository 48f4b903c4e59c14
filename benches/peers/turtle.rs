//! From a word to segments.

use std::hint::black_box;

use glam::{Quat, Vec3A};
use linden::{Gpu, Plant, Segment, TurtleKernel};
use symbios_turtle_3d::{Skeleton, TurtleConfig, TurtleInterpreter};

use crate::Result;
use crate::duel::{Outcome, duel, ensure};
use crate::rewriting::{FERN, FERN_DEGREES};

const SEGMENTS: usize = 6_288_384;

/// The fern is about 5,000 steps tall, and a sequential f32 turtle drifts by a little of that.
const TOLERANCE: f32 = 2.0;

/// `LINDEN_TURTLE=branch` or a file's path measures another variant.
fn kernel(gpu: &Gpu) -> Result<TurtleKernel> {
    let variant = std::env::var("LINDEN_TURTLE").unwrap_or("scan".to_owned());
    Ok(TurtleKernel::load(gpu, &variant)?)
}

fn grow(gpu: &Gpu, kernel: &TurtleKernel) -> Result<Plant> {
    let mut plant = Plant::new(gpu, &FERN.ours()?)?;
    kernel.evaluate(&mut plant)?;
    gpu.wait()?;
    Ok(plant)
}

fn ensure_same(ours: &[Segment], theirs: impl Iterator<Item = [[f32; 3]; 2]>) -> Result<()> {
    let theirs: Vec<_> = theirs.collect();
    ensure(
        ours.len() == SEGMENTS && theirs.len() == SEGMENTS,
        "the number of segments",
    )?;
    let is_near = |a: [f32; 3], b: [f32; 3]| Vec3A::from(a).distance(b.into()) <= TOLERANCE;
    let mut pairs = ours.iter().zip(theirs);
    ensure(
        pairs.all(|(a, [start, end])| is_near(a.start, start) && is_near(a.end, end)),
        "a segment",
    )
}

pub fn grammar_to_segments(gpu: &Gpu) -> Result<Outcome> {
    let kernel = kernel(gpu)?;
    let peer = || -> Result<(Skeleton, symbios::System)> {
        let mut system = FERN.symbios()?;
        let configuration = TurtleConfig {
            default_angle: FERN_DEGREES.to_radians(),
            ..TurtleConfig::default()
        };
        let turtle =
            TurtleInterpreter::new(configuration).with_standard_symbols(&mut system.interner);
        Ok((turtle.build_skeleton(&system.state), system))
    };
    let (skeleton, _) = peer()?;
    let pairs = skeleton.strands.iter().flat_map(|strand| strand.windows(2));
    let theirs = pairs.map(|pair| [pair[0].position.into(), pair[1].position.into()]);
    ensure_same(&grow(gpu, &kernel)?.segments()?, theirs)?;
    drop(skeleton);
    duel(5, || grow(gpu, &kernel), peer)
}

pub fn turtle(gpu: &Gpu) -> Result<Outcome> {
    let kernel = kernel(gpu)?;
    let mut plant = grow(gpu, &kernel)?;
    let word = FERN.ours()?.to_string();
    let mut segments = Vec::with_capacity(SEGMENTS);
    walk(word.as_bytes(), &mut segments);
    ensure_same(
        &plant.segments()?,
        segments.iter().map(|ends| ends.map(Into::into)),
    )?;
    let ours = || {
        kernel.evaluate(&mut plant)?;
        Ok(gpu.wait()?)
    };
    duel(21, ours, || {
        walk(black_box(word.as_bytes()), &mut segments);
        Ok(black_box(&segments).len())
    })
}

/// The tightest turtle we could write for this word: SIMD types, ready rotations, no allocation.
fn walk(word: &[u8], segments: &mut Vec<[Vec3A; 2]>) {
    let left = Quat::from_rotation_z(FERN_DEGREES.to_radians());
    let right = left.conjugate();
    let (mut position, mut rotation) = (Vec3A::ZERO, Quat::IDENTITY);
    let mut stack = Vec::with_capacity(64);
    segments.clear();
    for symbol in word {
        match symbol {
            b'F' => {
                let end = position + rotation * Vec3A::Y;
                segments.push([position, end]);
                position = end;
            }
            b'+' => rotation *= left,
            b'-' => rotation *= right,
            b'[' => stack.push((position, rotation)),
            b']' => (position, rotation) = stack.pop().unwrap_or((position, rotation)),
            _ => {}
        }
    }
}
