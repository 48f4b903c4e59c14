//! A graph as it is uploaded. `kernels/shared/records.wgsl` has the twins.
//!
//! A segment's radius goes by its *weight*: by the pipe model the length that it carries, and otherwise its width. A
//! node does not know what follows it, so a kernel adds that on the way down, from what each edge says.

use super::vertex::Vertex;
use crate::commands::turns::{TurnId, Turns};
use crate::commands::{Kind, Widths};
use crate::gpu::shared_struct;

shared_struct! {
    pub struct Node {
        pub first_edge: u32,
        /// The edges in the low byte, the colour in the next, then the kind in two bits, and flags.
        pub style: u32,
        /// Where its net turn starts among the words, and in the low byte how many it has.
        net_turn: u32,
        /// The length of one that has no edges.
        steps: f32,
        units: f32,
        /// As a share of the greatest.
        weight: f32,
        /// As shares of the plant's reach.
        wood: f32,
        trunk: f32,
        leaves: f32,
        /// It stops at the largest number that it can hold.
        pub segments: u32,
    }
}

shared_struct! {
    pub struct Edge {
        /// The node in the low half, and flags.
        child: u32,
        turn: u32,
        /// The weight that the rest of the node hangs on its end.
        after: f32,
        /// The weights of the heaviest branch and of the trunk's segment that start at its end, within the node.
        next_branch: f32,
        next_trunk: f32,
        /// The length of the node's trunk before it, as a share of the plant's reach.
        before: f32,
        /// The node's segments before it, and the share of the node's pieces up to its end.
        offset: u32,
        share: f32,
    }
}

/// The flags of a node.
const IS_STRAIGHT: u32 = 1 << 18;
const HAS_NET_TURN: u32 = 1 << 19;
const HAS_SEGMENTS: u32 = 1 << 20;
/// Those of an edge. It is last if nothing on the trunk follows it, so that what follows the node starts at its end.
const IS_BRANCH: u32 = 1 << 16;
const IS_LAST: u32 = 1 << 17;

/// Beyond this, more of something in a node makes no difference to how it is drawn.
const PLENTY: f64 = 1e15;

#[derive(Clone, Debug)]
pub struct Records {
    /// The last is the whole plant.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// How many nodes there are of each height.
    pub waves: Vec<u32>,
    /// For each height where its nodes start in this array, then the nodes, and then the strings of turns.
    pub words: Vec<u32>,
    /// The segments and the leaves of the whole plant.
    pub pieces: f64,
}

/// The weights of the segments that start at one place.
#[derive(Clone, Copy)]
struct Junction {
    branch: f64,
    trunk: f64,
    /// Whether the turtle is still at that place at the end of the node.
    is_last: bool,
}

impl Junction {
    const END: Self = Self {
        branch: 0.0,
        trunk: 0.0,
        is_last: true,
    };
    const CLOSED: Self = Self {
        is_last: false,
        ..Self::END
    };

    fn heaviest(self) -> f64 {
        self.branch.max(self.trunk)
    }
}

/// For each edge, the load after it and the junction at its end; and the junction at the node's start.
type Weights = (Vec<(f64, Junction)>, Junction);

fn weight_of(vertex: &Vertex, widths: Widths) -> f64 {
    match widths {
        Widths::Carried => vertex.wood,
        Widths::Even => 1.0,
        _ => vertex.width.into(),
    }
}

fn weigh(vertices: &[Vertex], widths: Widths) -> Vec<Weights> {
    let mut all: Vec<Weights> = Vec::new();
    for vertex in vertices {
        let (mut edges, mut after) = (Vec::new(), 0.0);
        let mut next = match vertex.kind {
            _ if !vertex.edges.is_empty() => Junction::END,
            Kind::Segment => Junction {
                trunk: weight_of(vertex, widths),
                ..Junction::CLOSED
            },
            Kind::Nothing if vertex.length != Default::default() => Junction::CLOSED,
            _ => Junction::END,
        };
        for edge in vertex.edges.iter().rev() {
            let own = all[edge.child].1;
            edges.push(if edge.is_branch {
                (0.0, Junction::CLOSED)
            } else {
                (after, next)
            });
            next = match (edge.is_branch, own.is_last) {
                (true, _) | (_, true) => Junction {
                    branch: next.branch.max(own.heaviest()),
                    ..next
                },
                _ => Junction {
                    trunk: own.trunk + after * f64::from(own.trunk > 0.0),
                    ..own
                },
            };
            after += vertices[edge.child].wood * f64::from(widths == Widths::Carried);
        }
        edges.reverse();
        all.push((edges, next));
    }
    all
}

impl Records {
    /// For each edge of a node: its child, and the node's segments before it.
    pub fn children(&self, node: usize) -> impl DoubleEndedIterator<Item = (usize, u32)> {
        let Node {
            first_edge, style, ..
        } = self.nodes[node];
        let edges = &self.edges[first_edge as usize..][..usize::from(style as u8)];
        edges
            .iter()
            .map(|edge| (usize::from(edge.child as u16), edge.offset))
    }

    /// Also gives the greatest weight.
    pub(super) fn new(
        vertices: &[Vertex],
        turns: &Turns,
        widths: Widths,
        widest: f32,
    ) -> (Self, f64) {
        let (weights, root) = (weigh(vertices, widths), vertices.len() - 1);
        let (whole, first_copy) = (&vertices[root], vertices[root].edges[0].child);
        let heaviest = match (widths, weights[first_copy].1) {
            // A gap at the root carries all of the plant.
            (
                Widths::Carried,
                Junction {
                    trunk: 0.0,
                    is_last: false,
                    ..
                },
            ) => vertices[first_copy].wood,
            (Widths::Carried, at_root) => at_root.heaviest(),
            (Widths::Even, _) => 1.0,
            _ => widest.into(),
        };
        let share = |part: f64, all: f64| (part / all.max(f64::MIN_POSITIVE)).min(PLENTY) as f32;
        let pieces = |vertex: &Vertex| vertex.rough_segments + vertex.rough_leaves;
        let mut records = Self::in_waves(vertices, pieces(whole));
        let mut packed = rustc_hash::FxHashMap::<TurnId, u32>::default();
        let mut pack = |turn: TurnId| {
            *packed.entry(turn).or_insert_with(|| {
                let first = records.words.len();
                turns.pack(turn, true, &mut records.words);
                (first << 8 | (records.words.len() - first)) as u32
            })
        };
        for (vertex, (weights, _)) in vertices.iter().zip(weights) {
            let flags = (IS_STRAIGHT * u32::from(vertex.is_straight))
                | (HAS_NET_TURN * u32::from(vertex.net_turn.is_some()))
                | (HAS_SEGMENTS * u32::from(vertex.segments > 0));
            records.nodes.push(Node {
                first_edge: records.edges.len() as u32,
                style: vertex.edges.len() as u32
                    | u32::from(vertex.colour) << 8
                    | (vertex.kind as u32) << 16
                    | flags,
                net_turn: vertex.net_turn.map_or(0, &mut pack),
                steps: vertex.length.steps as f32,
                units: vertex.length.units as f32,
                weight: share(weight_of(vertex, widths), heaviest),
                wood: share(vertex.wood, whole.reach),
                trunk: share(vertex.trunk, whole.reach),
                leaves: share(vertex.rough_leaves, 1.0),
                segments: vertex.segments.try_into().unwrap_or(u32::MAX),
            });
            let (mut before, mut offset, mut so_far) = (0.0, 0u128, 0.0);
            for (edge, (after, next)) in vertex.edges.iter().zip(weights) {
                let child = &vertices[edge.child];
                so_far += pieces(child);
                records.edges.push(Edge {
                    child: edge.child as u32
                        | (IS_BRANCH * u32::from(edge.is_branch))
                        | (IS_LAST * u32::from(next.is_last)),
                    turn: pack(edge.turn),
                    after: share(after, heaviest),
                    next_branch: share(next.branch, heaviest),
                    next_trunk: share(next.trunk, heaviest),
                    before: share(before, whole.reach),
                    offset: offset.try_into().unwrap_or(u32::MAX),
                    share: share(so_far, pieces(vertex)),
                });
                before += child.trunk * f64::from(!edge.is_branch);
                offset = offset.saturating_add(child.segments);
            }
        }
        (records, heaviest)
    }

    /// With only the nodes' order so far.
    fn in_waves(vertices: &[Vertex], pieces: f64) -> Self {
        let mut order: Vec<u32> = (0..vertices.len() as u32).collect();
        let height = |node: &u32| vertices[*node as usize].height;
        order.sort_by_key(height);
        let waves: Vec<u32> = order
            .chunk_by(|a, b| height(a) == height(b))
            .map(|wave| wave.len() as u32)
            .collect();
        let starts = waves.iter().scan(waves.len() as u32, |next, count| {
            Some(std::mem::replace(next, *next + count))
        });
        Self {
            nodes: Vec::new(),
            edges: Vec::new(),
            words: starts.chain(order).collect(),
            waves,
            pieces,
        }
    }
}
