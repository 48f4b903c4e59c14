//! The turtle as the book describes it: one state, one stack, one symbol at a time.
//!
//! It reads the word and not the commands, so it checks the packing as well as the kernels.

use glam::{DQuat, DVec3};

use crate::Word;
use crate::commands::{Commands, Kind, Move, Share};
use crate::grammar::{Action, Angle, Axis};
use crate::plant::TurtleParameters;

/// A segment or a leaf.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub kind: Kind,
    pub start: DVec3,
    pub end: DVec3,
    pub rotation: DQuat,
}

#[derive(Clone, Copy)]
struct State {
    position: DVec3,
    rotation: DQuat,
    tropism: DVec3,
    elasticity: f64,
}

impl State {
    fn heading(&self) -> DVec3 {
        self.rotation * DVec3::Y
    }

    fn stroke(&self, kind: Kind, length: f64) -> Stroke {
        Stroke {
            kind,
            start: self.position,
            end: self.position + self.heading() * length,
            rotation: self.rotation,
        }
    }
}

/// Turned about H × `force` by as many radians as that is long.
pub(super) fn bent(rotation: DQuat, force: DVec3) -> DQuat {
    (DQuat::from_scaled_axis((rotation * DVec3::Y).cross(force)) * rotation).normalize()
}

pub(super) fn levelled(rotation: DQuat) -> DQuat {
    let heading = rotation * DVec3::Y;
    let left = DVec3::Y.cross(heading);
    if left.length() < 1e-5 {
        return rotation;
    }
    let left = left.normalize();
    DQuat::from_rotation_axes(-left, heading, heading.cross(left))
}

fn about(axis: Axis, degrees: f64) -> DQuat {
    DQuat::from_axis_angle(DVec3::AXES[axis as usize], (degrees % 360.0).to_radians())
}

/// The twin of `plant/moves`: how a move turns.
pub fn rotation_of(commands: &Commands, motion: &Move, shape: &TurtleParameters) -> DQuat {
    let turn = commands
        .turns
        .backwards(motion.turn)
        .fold(DQuat::IDENTITY, |later, link| {
            let shared = link.shared.iter().zip(shape.degrees);
            let degrees: f64 = shared.map(|(&count, each)| f64::from(count) * each).sum();
            about(link.axis, degrees + link.degrees()) * later
        });
    let bend = DQuat::from_rotation_arc(DVec3::Y, turn * DVec3::Y);
    let part = DQuat::from_scaled_axis(
        bend.to_scaled_axis() / f64::from(commands.summary.packing.smoothness),
    );
    match motion.share {
        Share::Whole => turn,
        Share::Piece => part,
        Share::LastPiece => part * bend.inverse() * turn,
    }
}

pub fn walk(word: &Word, shape: &TurtleParameters) -> Vec<Stroke> {
    let [x, y, z, elasticity] = word.turtle().tropism.unwrap_or_default();
    let mut state = State {
        position: DVec3::ZERO,
        rotation: DQuat::IDENTITY,
        tropism: DVec3::new(x, y, z),
        elasticity,
    };
    let (mut stack, mut strokes) = (Vec::new(), Vec::new());
    let mut open_polygons = 0;
    for (symbol, arguments) in word.turtle_modules() {
        let argument = arguments.first().copied();
        match word.alphabet()[symbol].action {
            Action::BeginPolygon => open_polygons += 1,
            Action::EndPolygon => open_polygons -= 1,
            Action::Draw if open_polygons > 0 => {
                state.position += state.heading() * argument.unwrap_or(shape.step)
            }
            Action::Draw => {
                let segment = state.stroke(Kind::Segment, argument.unwrap_or(shape.step));
                strokes.push(segment);
                state.position = segment.end;
                state.rotation = bent(state.rotation, state.tropism * state.elasticity);
            }
            Action::Leaf => {
                let length = argument
                    .filter(|&size| size > 0.0)
                    .unwrap_or(shape.leaf_length);
                strokes.push(state.stroke(Kind::Leaf, length * shape.leaf_scale));
            }
            Action::Move | Action::Skip => {
                state.position += state.heading() * argument.unwrap_or(shape.step)
            }
            Action::Turn { axis, sign, angle } => {
                let degrees = argument.unwrap_or(match angle {
                    Angle::Shared(which) => shape.degrees[usize::from(which)],
                    Angle::Degrees(degrees) => degrees,
                });
                let turn = about(axis, f64::from(sign) * degrees);
                state.rotation = (state.rotation * turn).normalize();
            }
            Action::Level => state.rotation = levelled(state.rotation),
            Action::Push => stack.push(state),
            Action::Pop => state = stack.pop().unwrap_or(state),
            Action::Tropism => {
                if let &[x, y, z, elasticity] = arguments {
                    (state.tropism, state.elasticity) = (DVec3::new(x, y, z), elasticity);
                }
            }
            Action::None
            | Action::Cut
            | Action::Corner
            | Action::Mesh(_)
            | Action::Width { .. }
            | Action::Colour { .. } => {}
        }
    }
    strokes
}

/// The diagonal of the box around the strokes and the origin.
pub fn extent(strokes: &[Stroke]) -> f64 {
    let points = || strokes.iter().flat_map(|stroke| [stroke.start, stroke.end]);
    points()
        .fold(DVec3::ZERO, DVec3::max)
        .distance(points().fold(DVec3::ZERO, DVec3::min))
}
