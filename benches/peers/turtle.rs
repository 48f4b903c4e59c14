//! From a grammar or a word to segments. Every segment is written on both sides.

use std::hint::black_box;

use glam::{Quat, Vec3A};
use linden::{Derivation, Gpu, GraphTurtle, Plant, PlantGraph, TurtleKernel};
use symbios_turtle_3d::{Skeleton, TurtleConfig, TurtleInterpreter};

use crate::Result;
use crate::duel::{Outcome, duel, ensure};
use crate::rewriting::{FERN, FERN_DEGREES};

const SEGMENTS: usize = 6_288_384;

/// The fern is about 5,000 steps tall, and a sequential f32 turtle drifts by a little of that.
const TOLERANCE: f32 = 2.0;

type Ends = [[f32; 3]; 2];

fn grow(gpu: &Gpu, turtle: &GraphTurtle) -> Result<PlantGraph> {
    let mut graph = PlantGraph::new(gpu, &FERN.grammar()?, &Derivation::default())?;
    turtle.evaluate(&mut graph)?;
    gpu.wait()?;
    Ok(graph)
}

fn ensure_same(ours: &[Ends], theirs: impl Iterator<Item = Ends>) -> Result<()> {
    let theirs: Vec<_> = theirs.collect();
    ensure(
        ours.len() == SEGMENTS && theirs.len() == SEGMENTS,
        "the number of segments",
    )?;
    let mut points = ours.as_flattened().iter().zip(theirs.as_flattened());
    ensure(
        points.all(|(&a, &b)| Vec3A::from(a).distance(b.into()) <= TOLERANCE),
        "a segment",
    )
}

pub fn grammar_to_segments(gpu: &Gpu) -> Result<Outcome> {
    let turtle = GraphTurtle::new(gpu)?;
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
    ensure_same(&grow(gpu, &turtle)?.segments()?, theirs)?;
    drop(skeleton);
    duel(5, || grow(gpu, &turtle), peer)
}

pub fn graph(gpu: &Gpu) -> Result<Outcome> {
    graph_against(gpu, 1)
}

pub fn graph_against_two_threads(gpu: &Gpu) -> Result<Outcome> {
    graph_against(gpu, 2)
}

fn graph_against(gpu: &Gpu, threads: usize) -> Result<Outcome> {
    let turtle = GraphTurtle::new(gpu)?;
    let mut graph = grow(gpu, &turtle)?;
    against_walkers(threads, graph.segments()?, || {
        turtle.evaluate(&mut graph)?;
        Ok(gpu.wait()?)
    })
}

/// `LINDEN_TURTLE=branch` or a file's path measures another variant.
pub fn flat(gpu: &Gpu) -> Result<Outcome> {
    let variant = std::env::var("LINDEN_TURTLE").unwrap_or("scan".to_owned());
    let (turtle, mut plant) = (
        TurtleKernel::load(gpu, &variant)?,
        Plant::new(gpu, &FERN.ours()?)?,
    );
    turtle.evaluate(&mut plant)?;
    let ends = plant
        .segments()?
        .into_iter()
        .map(|segment| [segment.start, segment.end]);
    against_walkers(1, ends.collect(), || {
        turtle.evaluate(&mut plant)?;
        Ok(gpu.wait()?)
    })
}

/// Each thread walks an equal share of the word. It is given the turtle's state at the start of that for nothing, which
/// no real program would be.
fn against_walkers(
    threads: usize,
    segments: Vec<Ends>,
    ours: impl FnMut() -> Result<()>,
) -> Result<Outcome> {
    let (word, mut turtle) = (FERN.ours()?.to_string(), Turtle::default());
    let mut shares = Vec::new();
    for part in word.as_bytes().chunks(word.len().div_ceil(threads)) {
        let (start, mut written) = (turtle.clone(), Vec::new());
        turtle = turtle.walk(part, &mut written);
        shares.push((start, part, written));
    }
    let theirs = shares.iter().flat_map(|(.., written)| written);
    ensure_same(&segments, theirs.map(|ends| ends.map(Into::into)))?;
    drop(segments);
    duel(21, ours, || {
        std::thread::scope(|scope| {
            for (number, (start, part, written)) in (1..).zip(&mut shares) {
                let mut walk = || drop(black_box(start.clone().walk(black_box(part), written)));
                if number < threads {
                    drop(scope.spawn(walk))
                } else {
                    walk()
                }
            }
        });
        Ok(())
    })
}

#[derive(Clone, Default)]
struct Turtle {
    position: Vec3A,
    rotation: Quat,
    stack: Vec<(Vec3A, Quat)>,
}

impl Turtle {
    /// The tightest turtle we could write for this word: SIMD types, ready rotations, a warm buffer.
    fn walk(self, word: &[u8], segments: &mut Vec<[Vec3A; 2]>) -> Self {
        let left = Quat::from_rotation_z(FERN_DEGREES.to_radians());
        let right = left.conjugate();
        let Self {
            mut position,
            mut rotation,
            mut stack,
        } = self;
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
        Self {
            position,
            rotation,
            stack,
        }
    }
}
