//! A skeleton as triangle meshes: one closed, continuous tube a branch.

use std::collections::BTreeMap;
use std::f32::consts::TAU;

use glam::{Quat, Vec2, Vec3};

use super::blade::BLADE;
use super::skeleton::{Piece, Skeleton};
use crate::commands::Commands;
use crate::plant::PlantSettings;
use crate::settings::Colour;
use crate::source::Grouped;
use crate::{Error, Result};

/// About 2 GB of glTF, whose limit is 4.
const MAX_VERTICES: u64 = 40_000_000;

/// A tube is mitred at a joint of up to 120 degrees. At a sharper one it ends, and another begins.
const SHARPEST_COSINE: f32 = -0.501;

#[derive(Clone, Copy)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
}

impl Vertex {
    pub fn floats(&self) -> [f32; 8] {
        let Self {
            position: p,
            normal: n,
            uv,
        } = self;
        [p.x, p.y, p.z, n.x, n.y, n.z, uv.x, uv.y]
    }
}

/// The triangles of one material.
pub struct Surface {
    pub name: String,
    pub colour: Colour,
    /// Leaves are seen from both sides.
    pub is_thin: bool,
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
}

pub fn check_size(commands: &Commands, sides: u32) -> Result<()> {
    let least = commands.segments() * u64::from(sides + 1) + commands.leaves() * 4;
    if least <= MAX_VERTICES / 2 {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "the mesh would have over {} vertices; use fewer generations, a lower `--detail`, or .csv",
        Grouped(least)
    )))
}

pub fn wrap(skeleton: &Skeleton, settings: &PlantSettings, sides: u32) -> Vec<Surface> {
    let mut surfaces = Surfaces(BTreeMap::new(), settings);
    for branch in &skeleton.branches {
        let pieces: Vec<Piece> = branch
            .iter()
            .filter(|piece| piece.start != piece.end)
            .copied()
            .collect();
        for tube in pieces.chunk_by(|a, b| a.direction().dot(b.direction()) >= SHARPEST_COSINE) {
            let own = match tube[0].radii[0] > 2.0 * skeleton.twig_radius {
                true => ("bark", settings.bark),
                false => ("twig", settings.twig),
            };
            surfaces.of(own, tube[0].colour).add_tube(tube, sides);
        }
    }
    let foliage = ("leaf", settings.foliage());
    for leaf in skeleton.leaves.iter().filter(|leaf| leaf.start != leaf.end) {
        surfaces.of(foliage, leaf.colour).add_leaf(leaf, sides >= 6);
    }
    for facet in &skeleton.facets {
        let [a, b, c] = facet.corners.map(|corner| corner.position);
        if (b - a).cross(c - a) != Vec3::ZERO {
            let surface = surfaces.of(foliage, facet.corners[0].colour());
            let corners = facet.corners.map(|corner| {
                // A projection along the normal, which is continuous across a flat polygon.
                let (u, v) = corner.normal().any_orthonormal_pair();
                surface.add_vertex(
                    corner.position,
                    corner.normal(),
                    Vec2::new(corner.position.dot(u), corner.position.dot(v)),
                )
            });
            surface.triangles.push(corners);
        }
    }
    surfaces.0.into_values().collect()
}

struct Surfaces<'a>(
    BTreeMap<(bool, u8, &'static str), Surface>,
    &'a PlantSettings,
);

impl Surfaces<'_> {
    /// The surface for a colour index, where 0 means the part's own material.
    fn of(&mut self, (kind, own): (&'static str, Colour), index: u8) -> &mut Surface {
        let is_thin = kind == "leaf";
        let kind = if index == 0 || is_thin { kind } else { "wood" };
        self.0
            .entry((is_thin, index, kind))
            .or_insert_with(|| Surface {
                name: if index == 0 {
                    kind.to_owned()
                } else {
                    format!("{kind}_{index}")
                },
                colour: self.1.paint(index).unwrap_or(own),
                is_thin,
                vertices: Vec::new(),
                triangles: Vec::new(),
            })
    }
}

/// A place on a leaf, as the shader shapes an average one.
pub fn on_blade(leaf: &Piece, across: f32, along: f32) -> (Vec3, Vec3) {
    const FOLD: f32 = 0.32;
    const ARCH: f32 = 0.4;
    let (length, half_width) = (leaf.start.distance(leaf.end), leaf.radii[0]);
    let lift = across.abs() * FOLD * half_width + ARCH * along * (1.0 - along) * length;
    let normal = Vec3::new(-across * FOLD * 1.3, ARCH * (2.0 * along - 1.0), 1.0);
    (
        leaf.start + leaf.rotation * Vec3::new(across * half_width, along * length, lift),
        (leaf.rotation * normal).normalize(),
    )
}

impl Surface {
    fn add_vertex(&mut self, position: Vec3, normal: Vec3, uv: Vec2) -> u32 {
        self.vertices.push(Vertex {
            position,
            normal,
            uv,
        });
        self.vertices.len() as u32 - 1
    }

    /// Joins two rows of vertices. A vertex that is repeated in a row makes a point.
    fn add_strip(&mut self, lower: &[u32], upper: &[u32]) {
        for (lower, upper) in lower.windows(2).zip(upper.windows(2)) {
            let halves = [
                [lower[0], lower[1], upper[1]],
                [lower[0], upper[1], upper[0]],
            ];
            self.triangles.extend(
                halves
                    .into_iter()
                    .filter(|&[a, b, c]| a != b && b != c && c != a),
            );
        }
    }

    /// Rings are carried along without twist, whatever the turtle's roll, so the texture does not
    /// wind. `v` counts circumferences, so texels stay square as the branch thins.
    fn add_tube(&mut self, pieces: &[Piece], sides: u32) {
        let mut direction = pieces[0].direction();
        let mut side = (pieces[0].rotation * Vec3::Z)
            .reject_from(direction)
            .normalize_or(direction.any_orthonormal_vector());
        let (mut along, mut previous) = (0.0, Vec::new());
        for joint in 0..=pieces.len() {
            let (before, after) = (
                joint.checked_sub(1).map(|at| &pieces[at]),
                pieces.get(joint),
            );
            let (centre, radius) = after.map_or_else(
                || (pieces[joint - 1].end, pieces[joint - 1].radii[1]),
                |next| (next.start, next.radii[0]),
            );
            let radius = before.map_or(radius, |last| radius.max(last.radii[1]));
            along += before.map_or(0.0, |last| {
                last.start.distance(last.end) / (TAU * radius.max(1e-20))
            });
            let next = after.map_or(direction, Piece::direction);
            let mitre = (direction + next).normalize();

            // The last vertex of a ring is its first again, with another `u`.
            let spokes = (0..=sides).map(|step| {
                Quat::from_axis_angle(direction, TAU * (step % sides) as f32 / sides as f32) * side
            });
            let offsets: Vec<Vec3> = spokes
                .map(|spoke| spoke - direction * spoke.dot(mitre) / direction.dot(mitre))
                .collect();
            let ring = offsets.iter().zip(0..).map(|(&offset, step)| {
                self.add_vertex(
                    centre + offset * radius,
                    offset.normalize(),
                    Vec2::new(step as f32 / sides as f32, along),
                )
            });
            let ring: Vec<u32> = ring.collect();
            self.add_strip(&previous, &ring);
            if before.is_none() || after.is_none() {
                self.add_cap(
                    &ring,
                    if before.is_none() {
                        -direction
                    } else {
                        direction
                    },
                    before.is_none(),
                );
            }
            // Reflecting in the mitre's plane is the rotation from one direction to the next.
            side = side.reflect(mitre).reject_from(next).normalize();
            (direction, previous) = (next, ring);
        }
    }

    fn add_cap(&mut self, ring: &[u32], normal: Vec3, is_start: bool) {
        let sides = ring.len() - 1;
        let rim = (0..sides).map(|step| {
            let uv = Vec2::from_angle(TAU * step as f32 / sides as f32) * 0.16 + 0.5;
            self.add_vertex(self.vertices[ring[step] as usize].position, normal, uv)
        });
        let mut rim: Vec<u32> = rim.collect();
        if is_start {
            rim.reverse();
        }
        self.triangles
            .extend(rim[1..].windows(2).map(|pair| [rim[0], pair[0], pair[1]]));
    }

    fn add_leaf(&mut self, leaf: &Piece, is_fine: bool) {
        let outline: &[[f32; 2]] = if is_fine {
            &BLADE
        } else {
            &[[0.0, 0.0], [1.25, 0.42], [0.0, 1.0]]
        };
        let mut previous = Vec::new();
        for &[width, along] in outline {
            let mut vertex = |across: f32| {
                let (position, normal) = on_blade(leaf, across, along);
                self.add_vertex(position, normal, Vec2::new(0.5 + across * 0.4, along))
            };
            let row = match width {
                0.0 => vec![vertex(0.0); 2 + usize::from(is_fine)],
                _ if is_fine => vec![vertex(-width), vertex(0.0), vertex(width)],
                _ => vec![vertex(-width), vertex(width)],
            };
            self.add_strip(&previous, &row);
            previous = row;
        }
    }
}
