use glam::Vec3;

use super::*;
use crate::commands::{Kind, grammars};
use crate::gpu::tests::{assert_layout, gpu, seeded};
use crate::reference::turtle::{extent, walk};
use crate::{Plant, TurtleKernel};

const FERN: &str = "angle: 22.5\naxiom: X\nX -> F-[[X]+X]+F[+FX]-X\nF -> FF";

fn graph(gpu: &Gpu, text: &str) -> PlantGraph {
    PlantGraph::new(
        gpu,
        &Grammar::parse("test", text).unwrap(),
        &Derivation::default(),
    )
    .unwrap()
}

fn word(text: &str) -> crate::Word {
    Grammar::parse("test", text)
        .unwrap()
        .derive(&Derivation::default())
        .unwrap()
}

/// Returns the drawing's extent.
fn assert_equals_twin(graph: &PlantGraph, text: &str) -> f32 {
    let mut expected = walk(&word(text), &graph.form.shape);
    let (size, found) = (extent(&expected), graph.segments().unwrap());
    expected.retain(|stroke| stroke.kind == Kind::Segment);
    assert_eq!(found.len(), expected.len());
    for (index, (found, expected)) in found.iter().zip(expected).enumerate() {
        let [start, end] = found.map(|point| Vec3::from(point).as_dvec3());
        let off = start
            .distance(expected.start)
            .max(end.distance(expected.end));
        assert!(off < 2e-6 * size, "segment {index} is {off} off, of {size}");
    }
    size as f32
}

#[test]
fn both_paths_give_the_same_segments_for_random_grammars() {
    let (turtle, scan) = (
        GraphTurtle::new(gpu()).unwrap(),
        TurtleKernel::load(gpu(), "scan").unwrap(),
    );
    seeded(120, grammars(), |text| {
        let (mut graph, mut flat) = (
            graph(gpu(), &text),
            Plant::new(gpu(), &word(&text)).unwrap(),
        );
        turtle.evaluate(&mut graph).unwrap();
        scan.evaluate(&mut flat).unwrap();
        let size = assert_equals_twin(&graph, &text);
        for ([start, end], other) in graph
            .segments()
            .unwrap()
            .into_iter()
            .zip(flat.segments().unwrap())
        {
            assert!(
                Vec3::from(start).abs_diff_eq(other.start.into(), 1e-4 * size)
                    && Vec3::from(end).abs_diff_eq(other.end.into(), 1e-4 * size)
            );
        }
    });
}

#[test]
fn every_segment_is_written_across_pages_and_at_any_width() {
    for (lanes, text) in [
        (256, format!("n: 11\n{FERN}")),
        (
            1 << 16,
            "n: 19\naxiom: FX\nX -> X+YF+\nY -> -FX-Y".to_owned(),
        ),
    ] {
        let mut options = crate::GpuOptions::default();
        options.lanes = Some(lanes);
        let gpu = Gpu::new(&options).unwrap();
        let mut graph = graph(&gpu, &text);
        GraphTurtle::new(&gpu)
            .unwrap()
            .evaluate(&mut graph)
            .unwrap();
        assert_equals_twin(&graph, &text);
        assert_eq!(
            graph
                .buffers()
                .iter()
                .map(|page| u128::from(page.size() / 24))
                .sum::<u128>(),
            graph.segment_count()
        );
    }
}

#[test]
fn command_bytes_are_all_that_is_uploaded_and_an_angle_uploads_nothing() {
    let (gpu, text) = (
        Gpu::new(&Default::default()).unwrap(),
        format!("n: 5\n{FERN}"),
    );
    let before = gpu.tracker().uploaded();
    let mut graph = graph(&gpu, &text);
    graph
        .reshape(&PlantSettings {
            angles: Some([35.0, 10.0, 70.0]),
            step: Some(3.0),
            ..Default::default()
        })
        .unwrap();
    assert_eq!(gpu.tracker().uploaded() - before, graph.command_bytes());
    GraphTurtle::new(&gpu)
        .unwrap()
        .evaluate(&mut graph)
        .unwrap();
    assert_eq!(graph.form.shape.degrees[0], 35.0);
    assert_equals_twin(&graph, &text);
}

#[test]
fn too_many_segments_are_not_written_out() {
    let mut deep = graph(gpu(), &format!("n: 20\n{FERN}"));
    assert!(
        deep.segments()
            .unwrap_err()
            .to_string()
            .contains("has not been evaluated")
    );
    let error = GraphTurtle::new(gpu())
        .unwrap()
        .evaluate(&mut deep)
        .unwrap_err();
    assert!(error.to_string().contains("max_symbols"), "{error}");
}

#[test]
fn shared_structs_match_their_wgsl_twins() {
    assert_layout::<Node>("shared/records");
    assert_layout::<Edge>("shared/records");
    assert_layout::<expand::uniform::Graph>("shared/graph");
    assert_layout::<expand::uniform::Root>("graph/seed");
    assert_layout::<expand::uniform::Plant>("graph/foliage");
    assert_layout::<wide::WideVector>("graph/seed");
    assert_layout::<measure::Scale>("graph/measure");
    assert_layout::<measure::Survey>("graph/measure");
    assert_layout::<unroll::Job>("graph/unroll");
    assert_layout::<unroll::Task>("graph/unroll");
}
