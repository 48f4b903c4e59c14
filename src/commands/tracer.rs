//! Reads a word once, resolving brackets, and writes down its commands and their parents.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::tree::{BranchTree, Kind, Move, Node, Share};
use super::turns::{MAX_TURN_DEPTH, STRAIGHT, TurnId};
use super::{Length, ORIGIN, Packing, Surfaces};
use crate::Word;
use crate::grammar::{Action, Angle, Axis, Steering, Symbol};
use crate::platform::tasks::cooperative;

const RECENT: usize = 256;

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
    /// A factor on the lengths that the word does not give.
    stretch: f64,
    /// The last cross-section of a generalised cylinder.
    section: u32,
}

impl Pen {
    #[inline(always)]
    fn length(&self, argument: Option<f64>) -> Length {
        argument.map_or(
            Length {
                steps: self.stretch,
                units: 0.0,
            },
            |units| Length::of(Some(units)),
        )
    }
}

struct Tracer {
    tree: BranchTree,
    pen: Pen,
    move_ids: FxHashMap<[u64; 4], u32>,
    tropism_ids: FxHashMap<[u32; 4], u32>,
    steering_ids: FxHashMap<[u32; 7], u16>,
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
    for (symbol, arguments) in cooperative(word.turtle_modules()) {
        let argument = arguments.first().copied();
        match actions[usize::from(symbol)] {
            Action::None | Action::Cut | Action::Compound(_) => {}
            Action::Draw | Action::Move if tracer.tree.surfaces.corners_so_far().is_some() => {
                tracer.edge(tracer.pen.length(argument))
            }
            Action::Draw | Action::Line if packing.smoothness > 1 => {
                tracer.curve(tracer.pen.length(argument), packing.smoothness)
            }
            Action::Draw | Action::Line => tracer.draw(tracer.pen.length(argument)),
            Action::Leaf => tracer.leaf(tracer.pen.length(argument.filter(|&size| size > 0.0))),
            Action::Move | Action::Skip => tracer.skip(tracer.pen.length(argument)),
            Action::Mesh(mesh) => tracer.ornament(
                mesh,
                tracer.pen.length(argument.filter(|&size| size > 0.0)),
                [1.0; 3],
            ),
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
            Action::Steer(how) => tracer.steer(how, arguments),
            Action::Stretch => tracer.pen.stretch = argument.unwrap_or(1.0),
            Action::Home => tracer.go_home(),
            Action::ScaledMesh => {
                let [mesh, x, y, z] = arguments.try_into().unwrap_or([0.0; 4]);
                tracer.ornament(
                    mesh as u8,
                    Length::of(Some(1.0)),
                    [x, y, z].map(|scale| scale as f32),
                );
            }
            Action::Section => {
                let (
                    anchor,
                    Pen {
                        section, colour, ..
                    },
                ) = (tracer.anchor(), tracer.pen);
                tracer.pen.section = tracer
                    .tree
                    .surfaces
                    .add_section(anchor, section, arguments, colour);
            }
            Action::BeginPatch => tracer.tree.surfaces.begin_patch(arguments),
            Action::PatchPoint => {
                tracer.close_gap();
                tracer
                    .tree
                    .surfaces
                    .add_patch_point(tracer.pen.parent, arguments);
            }
            Action::DrawPatch => tracer
                .tree
                .surfaces
                .draw_patch(arguments, tracer.pen.colour),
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
                colour: turtle.colour,
                tropism: 0,
                stretch: 1.0,
                section: u32::MAX,
            },
            move_ids: FxHashMap::default(),
            tropism_ids: FxHashMap::default(),
            steering_ids: FxHashMap::default(),
            recent_turns: [None; RECENT],
            recent_moves: [None; RECENT],
        };
        tracer.tree.surfaces.meshes.clone_from(&turtle.meshes);
        tracer
            .tree
            .surfaces
            .sheets
            .contours
            .clone_from(&turtle.contours);
        tracer.set_tropism(&[0.0; 4]);
        tracer.set_tropism(&turtle.tropism.unwrap_or_default());
        // No word has more commands than modules, and capacity that is never written costs nothing.
        if tracer.tree.nodes.try_reserve_exact(word.len()).is_ok() {
            crate::platform::memory::expect_to_fill(&mut tracer.tree.nodes);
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

    /// A command that is where the turtle is, and points as it does.
    fn anchor(&mut self) -> u32 {
        self.close_gap();
        self.emit(Kind::Nothing, Length::default())
    }

    fn ornament(&mut self, mesh: u8, size: Length, proportions: [f32; 3]) {
        let anchor = self.anchor();
        self.tree
            .surfaces
            .add_ornament(anchor, mesh, (size, proportions), self.pen.colour);
    }

    fn go_home(&mut self) {
        self.pen = Pen {
            parent: ORIGIN,
            parent_width: -1.0,
            bend: 0,
            turn: STRAIGHT,
            levels: false,
            gap: None,
            ..self.pen
        };
    }

    /// It takes the place of the bend that follows a segment, which comes before any turn.
    fn steer(&mut self, how: Steering, arguments: &[f64]) {
        let [x, y, z, strength, degrees] = arguments.try_into().unwrap_or([0.0; 5]);
        if strength == 0.0 {
            return;
        }
        self.close_gap();
        if self.pen.bend != 0 || self.pen.turn != STRAIGHT || self.pen.levels {
            self.advance_unseen(Length::default());
        }
        if how == Steering::Bend {
            self.pen.bend = self.tropism_id(&[x, y, z, strength]);
            return;
        }
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let values @ [x, y, z, strength, cosine, sine, how] =
            [x, y, z, strength, cosine, sine, f64::from(how as u8)].map(|value| value as f32);
        let tropisms = &mut self.tree.tropisms;
        self.pen.bend = *self
            .steering_ids
            .entry(values.map(f32::to_bits))
            .or_insert_with(|| {
                let id = tropisms.len();
                tropisms.extend([
                    [0.0, 0.0, 0.0, id as f32 + 1.0],
                    [x, y, z, strength],
                    [how, cosine, sine, 0.0],
                ]);
                id as u16
            });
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
        self.pen.tropism = self.tropism_id(arguments);
    }

    fn tropism_id(&mut self, arguments: &[f64]) -> u16 {
        let given = arguments
            .try_into()
            .unwrap_or([0.0; 4])
            .map(|value: f64| value as f32);
        let tropism = if given[3] != 0.0 && given[..3].iter().any(|value| value.is_normal()) {
            given
        } else {
            [0.0; 4]
        };
        let key = tropism.map(f32::to_bits);
        intern(&mut self.tropism_ids, &mut self.tree.tropisms, key, tropism) as u16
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
