//! Reads a word once, resolving brackets, and writes down its commands and their parents.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::turns::{MAX_TURN_DEPTH, STRAIGHT, TurnId, Turns};
use super::{Length, ORIGIN, Packing, Surfaces};
use crate::Word;
use crate::grammar::{Action, Angle, Axis, Symbol};

const RECENT: usize = 256;

/// The index of a tropism has 16 bits.
pub const MAX_TROPISMS: usize = 1 << 16;

/// What a command leaves in the picture. The values are those of `shared/page.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Nothing = 0,
    Segment = 1,
    /// A leaf advances to its tip, and has no children.
    Leaf = 2,
}

/// How much of its turn a command makes. A segment that is cut into pieces curves through its turn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Share {
    Whole,
    /// An equal part of the bend.
    Piece,
    /// The same, and then all of the roll.
    LastPiece,
}

/// What a command does to its parent's frame, in the order of the fields.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Move {
    /// The bend that follows the parent segment, as an index into the tropisms.
    pub tropism: u16,
    pub turn: TurnId,
    pub share: Share,
    /// Whether it then rolls level, as `$` does.
    pub levels: bool,
    pub length: Length,
    pub kind: Kind,
    /// Whether it starts where a segment at least as wide ends.
    pub joined: bool,
    pub colour: u8,
    /// The diameter that the word has set, or 1.
    pub width: f32,
}

impl Move {
    fn key(&self) -> [u64; 4] {
        let flags = self.kind as u64
            | u64::from(self.levels) << 4
            | u64::from(self.joined) << 5
            | (self.share as u64) << 6;
        [
            self.length.steps.to_bits(),
            self.length.units.to_bits(),
            u64::from(self.turn) << 32 | u64::from(self.width.to_bits()),
            u64::from(self.tropism) << 16 | u64::from(self.colour) << 8 | flags,
        ]
    }
}

/// A command before packing.
#[derive(Clone, Copy)]
pub struct Node {
    /// An earlier node, or [`ORIGIN`].
    pub parent: u32,
    pub move_id: u32,
}

#[derive(Default)]
pub struct BranchTree {
    pub nodes: Vec<Node>,
    pub moves: Vec<Move>,
    pub turns: Turns,
    pub tropisms: Vec<[f32; 4]>,
    pub surfaces: Surfaces,
    /// For a lineage: the nodes that are the first in a bracket.
    pub forks: Vec<u32>,
    pub segments: u64,
    pub leaves: u64,
    /// Whether the word gives any width outright.
    pub sets_width: bool,
    /// Whether it moves from colour to colour without naming them.
    pub steps_colour: bool,
}

/// What a bracket saves.
#[derive(Clone, Copy)]
struct Pen {
    parent: u32,
    /// The parent's width if it is a segment, else less than any width.
    parent_width: f32,
    /// What has happened since the parent, in this order, without needing a command yet.
    bend: u16,
    turn: TurnId,
    levels: bool,
    /// Whether a bracket has opened, if that is being noted.
    forks: bool,
    gap: Option<Length>,
    width: f32,
    colour: u8,
    tropism: u16,
}

struct Tracer {
    tree: BranchTree,
    pen: Pen,
    move_ids: FxHashMap<[u64; 4], u32>,
    tropism_ids: FxHashMap<[u32; 4], u32>,
    /// The latest lookups, in front of the hash maps. Most words repeat a handful of each.
    recent_turns: [Option<(TurnId, Symbol, TurnId)>; RECENT],
    recent_moves: [Option<([u64; 4], u32)>; RECENT],
}

pub fn trace(word: &Word, packing: Packing) -> BranchTree {
    let mut tracer = Tracer::new(word);
    let start = tracer.pen;
    for copy in 0..packing.copies {
        let roll = Angle::Degrees(360.0 * f64::from(copy) / f64::from(packing.copies));
        tracer.pen = Pen {
            turn: tracer.tree.turns.extend(STRAIGHT, Axis::Y, 1, roll),
            ..start
        };
        read(&mut tracer, word, packing);
    }
    if !packing.leaves {
        tracer.tree.surfaces = Surfaces::default();
    }
    tracer.tree
}

fn read(tracer: &mut Tracer, word: &Word, packing: Packing) {
    let actions = word
        .alphabet()
        .table(Action::None, |letter| match letter.action {
            Action::Leaf if !packing.leaves => Action::None,
            action => action,
        });
    let mut stack = Vec::new();
    for (symbol, arguments) in word.turtle_modules() {
        let argument = arguments.first().copied();
        match actions[usize::from(symbol)] {
            Action::None | Action::Cut => {}
            Action::Draw | Action::Move if tracer.tree.surfaces.corners_so_far().is_some() => {
                tracer.edge(Length::of(argument))
            }
            Action::Draw if packing.smoothness > 1 => {
                tracer.curve(Length::of(argument), packing.smoothness)
            }
            Action::Draw => tracer.draw(Length::of(argument)),
            Action::Leaf => tracer.leaf(Length::of(argument.filter(|&size| size > 0.0))),
            Action::Move | Action::Skip => tracer.skip(Length::of(argument)),
            Action::Mesh(mesh) => {
                tracer.ornament(mesh, Length::of(argument.filter(|&size| size > 0.0)))
            }
            Action::BeginPolygon => tracer.tree.surfaces.begin_polygon(),
            Action::Corner => tracer.corner(),
            Action::EndPolygon => tracer.tree.surfaces.end_polygon(tracer.pen.colour),
            Action::Turn { axis, sign, angle } => tracer.turn(symbol, axis, sign, angle, argument),
            Action::Level => {
                tracer.close_gap();
                tracer.pen.levels = true;
            }
            Action::Push => {
                tracer.close_gap();
                stack.push(tracer.pen);
                tracer.pen.forks = packing.lineage;
            }
            Action::Pop => tracer.pen = stack.pop().unwrap_or(tracer.pen),
            Action::Width { factor, step } => tracer.set_width(argument, factor, step),
            Action::Colour { change } => {
                tracer.tree.steps_colour |= argument.is_none();
                tracer.pen.colour = Action::next_colour(tracer.pen.colour, argument, change);
            }
            Action::Tropism => tracer.set_tropism(arguments),
        }
    }
}

impl Tracer {
    fn new(word: &Word) -> Self {
        let turtle = word.turtle();
        let mut tracer = Self {
            tree: BranchTree {
                sets_width: turtle.width.is_some(),
                ..BranchTree::default()
            },
            pen: Pen {
                parent: ORIGIN,
                parent_width: -1.0,
                bend: 0,
                turn: STRAIGHT,
                levels: false,
                forks: false,
                gap: None,
                width: turtle.width.map_or(1.0, |width| width.abs() as f32),
                colour: 0,
                tropism: 0,
            },
            move_ids: FxHashMap::default(),
            tropism_ids: FxHashMap::default(),
            recent_turns: [None; RECENT],
            recent_moves: [None; RECENT],
        };
        tracer.tree.surfaces.meshes.clone_from(&turtle.meshes);
        tracer.set_tropism(&[0.0; 4]);
        tracer.set_tropism(&turtle.tropism.unwrap_or_default());
        // No word has more commands than modules, and capacity that is never written costs nothing.
        if tracer.tree.nodes.try_reserve_exact(word.len()).is_ok() {
            crate::memory::expect_to_fill(&mut tracer.tree.nodes);
        }
        tracer
    }

    #[inline(always)]
    fn draw(&mut self, length: Length) {
        self.close_gap();
        self.advance(Kind::Segment, length);
        self.end_segment(length);
    }

    /// Draws a segment in pieces, which share its turn.
    #[inline(never)]
    fn curve(&mut self, whole: Length, pieces: u32) {
        self.close_gap();
        let length = Length {
            steps: whole.steps / f64::from(pieces),
            units: whole.units / f64::from(pieces),
        };
        let levels = std::mem::take(&mut self.pen.levels);
        for _ in 1..pieces {
            self.pen.parent = self.emit_share(Kind::Segment, length, Share::Piece);
            self.end_segment(length);
            (self.pen.bend, self.pen.forks) = (0, false);
        }
        self.pen.levels = levels;
        self.pen.parent = self.emit_share(Kind::Segment, length, Share::LastPiece);
        (self.pen.turn, self.pen.levels) = (STRAIGHT, false);
        self.end_segment(length);
    }

    #[inline(always)]
    fn end_segment(&mut self, length: Length) {
        // What follows a step backwards starts inside it, not on its end.
        self.pen.parent_width = if length.units < 0.0 {
            -1.0
        } else {
            self.pen.width
        };
        self.pen.bend = self.pen.tropism;
        self.tree.segments += 1;
    }

    fn leaf(&mut self, length: Length) {
        self.close_gap();
        self.emit(Kind::Leaf, length);
        self.tree.leaves += 1;
    }

    fn ornament(&mut self, mesh: u8, size: Length) {
        self.close_gap();
        let anchor = self.emit(Kind::Nothing, Length::default());
        self.tree
            .surfaces
            .add_ornament(anchor, mesh, size, self.pen.colour);
    }

    /// A corner needs no command of its own: the turtle is at the end of the last one.
    fn corner(&mut self) {
        self.close_gap();
        self.tree.surfaces.add_corner(self.pen.parent);
    }

    /// A step inside a polygon ends at a corner, and the first one starts at one.
    #[inline(never)]
    fn edge(&mut self, length: Length) {
        if self.tree.surfaces.corners_so_far() == Some(0) {
            self.corner();
        }
        self.skip(length);
        self.corner();
    }

    /// A run of `f` is one command, and none at all at the end of a branch.
    fn skip(&mut self, length: Length) {
        let gap = self.pen.gap.get_or_insert_default();
        gap.steps += length.steps;
        gap.units += length.units;
    }

    #[inline(always)]
    fn close_gap(&mut self) {
        if let Some(gap) = self.pen.gap {
            self.advance_unseen(gap);
        }
    }

    #[inline(never)]
    fn advance_unseen(&mut self, length: Length) {
        self.advance(Kind::Nothing, length);
        self.pen.parent_width = -1.0;
        self.pen.bend = 0;
        self.pen.gap = None;
    }

    #[inline(always)]
    fn turn(&mut self, symbol: Symbol, axis: Axis, sign: i8, angle: Angle, argument: Option<f64>) {
        self.close_gap();
        let slot = |from: TurnId| (from as usize * 13 + usize::from(symbol)) % RECENT;
        if let Some((from, by, to)) = self.recent_turns[slot(self.pen.turn)]
            && (from, by, self.pen.levels) == (self.pen.turn, symbol, false)
        {
            self.pen.turn = to;
            return;
        }
        if self.pen.levels || self.tree.turns.depth(self.pen.turn) >= MAX_TURN_DEPTH {
            self.advance_unseen(Length::default());
        }
        let from = self.pen.turn;
        let angle = argument.map_or(angle, Angle::Degrees);
        self.pen.turn = self.tree.turns.extend(from, axis, sign, angle);
        if argument.is_none() {
            self.recent_turns[slot(from)] = Some((from, symbol, self.pen.turn));
        }
    }

    fn set_width(&mut self, argument: Option<f64>, factor: f64, step: f64) {
        self.tree.sets_width |= argument.is_some();
        self.pen.width = Action::next_width(self.pen.width, argument, factor, step);
    }

    fn set_tropism(&mut self, arguments: &[f64]) {
        let tropism = match *arguments {
            [x, y, z, elasticity] if elasticity != 0.0 => [x, y, z, elasticity].map(|v| v as f32),
            _ => [0.0; 4],
        };
        let key = tropism.map(f32::to_bits);
        let id = intern(&mut self.tropism_ids, &mut self.tree.tropisms, key, tropism);
        self.pen.tropism = id as u16;
    }

    /// Emits a command and carries on from its end.
    #[inline(always)]
    fn advance(&mut self, kind: Kind, length: Length) {
        self.pen.parent = self.emit(kind, length);
        self.pen.turn = STRAIGHT;
        self.pen.levels = false;
        self.pen.forks = false;
    }

    #[inline(always)]
    fn emit(&mut self, kind: Kind, length: Length) -> u32 {
        self.emit_share(kind, length, Share::Whole)
    }

    #[inline(always)]
    fn emit_share(&mut self, kind: Kind, length: Length, share: Share) -> u32 {
        let pen = &self.pen;
        if pen.forks {
            self.tree.forks.push(self.tree.nodes.len() as u32);
        }
        let motion = Move {
            tropism: pen.bend,
            turn: pen.turn,
            share,
            levels: pen.levels,
            length,
            kind,
            joined: pen.parent_width >= pen.width,
            colour: pen.colour,
            width: pen.width,
        };
        let key = motion.key();
        let move_id = match &mut self.recent_moves[pen.turn as usize % RECENT] {
            Some((recent, id)) if recent.iter().zip(key).all(|(a, b)| *a == b) => *id,
            slot => {
                slot.insert((
                    key,
                    intern(&mut self.move_ids, &mut self.tree.moves, key, motion),
                ))
                .1
            }
        };
        let parent = pen.parent;
        self.tree.nodes.push(Node { parent, move_id });
        self.tree.nodes.len() as u32 - 1
    }
}

#[inline(never)]
fn intern<K: Hash + Eq, V>(
    ids: &mut FxHashMap<K, u32>,
    values: &mut Vec<V>,
    key: K,
    value: V,
) -> u32 {
    if let Some(&id) = ids.get(&key) {
        return id;
    }
    ids.insert(key, values.len() as u32);
    values.push(value);
    values.len() as u32 - 1
}
