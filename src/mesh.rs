//! The small meshes that a grammar can place with `~Name`.

use std::f32::consts::{PI, TAU};
use std::path::Path;

use glam::Vec3;

use crate::source::Source;
use crate::{Error, Result};

/// Triangles in the turtle's frame: Y is its heading and Z its up.
#[derive(Debug, PartialEq)]
pub struct Mesh {
    pub triangles: Vec<Triangle>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triangle {
    pub corners: [Vec3; 3],
    pub normals: [Vec3; 3],
    /// The palette index that it has where the turtle has no colour of its own.
    pub colour: u8,
}

/// Indices into the palette of distinct colours.
const YELLOW: u8 = 7;
const RED: u8 = 10;
const PINK: u8 = 11;

impl Triangle {
    fn flat(corners: [Vec3; 3], colour: u8) -> Self {
        let [a, b, c] = corners;
        let normals = [(b - a).cross(c - a).normalize_or(Vec3::Z); 3];
        Self {
            corners,
            normals,
            colour,
        }
    }
}

impl Mesh {
    pub const BUILT_IN: [&str; 4] = ["bud", "flower", "fruit", "sphere"];

    /// Each is about one unit across.
    pub fn builtin(name: &str) -> Option<Self> {
        let triangles = match name {
            "sphere" => ball(Vec3::ZERO, 0.5, 12, 0),
            "bud" => ball(Vec3::ZERO, 0.5, 12, YELLOW),
            "fruit" => ball(Vec3::Y * 0.5, 0.5, 12, RED),
            "flower" => (0..5)
                .flat_map(petal)
                .chain(ball(Vec3::Y * 0.05, 0.09, 6, YELLOW))
                .collect(),
            _ => return None,
        };
        Some(Self { triangles })
    }

    /// Reads a Wavefront OBJ file. Its materials are not used.
    pub fn load(path: &Path) -> Result<Self> {
        let faulty = |cause: &dyn std::fmt::Display| not_an_obj(path, cause);
        let mut triangles = Vec::new();
        for model in read_obj(path)?.0 {
            let vector = |values: &[f32], index: u32| {
                values
                    .get(3 * index as usize..)?
                    .first_chunk()
                    .copied()
                    .map(Vec3::from)
            };
            for &[a, b, c] in model.mesh.indices.as_chunks().0 {
                let all = |values: &[f32]| {
                    Some([vector(values, a)?, vector(values, b)?, vector(values, c)?])
                };
                let corners = all(&model.mesh.positions)
                    .filter(|corners| corners.iter().all(|corner| corner.is_finite()));
                let mut triangle =
                    Triangle::flat(corners.ok_or_else(|| faulty(&"a vertex is not finite"))?, 0);
                if let Some(normals) = all(&model.mesh.normals) {
                    triangle.normals =
                        normals.map(|normal| normal.normalize_or(triangle.normals[0]));
                }
                triangles.push(triangle);
            }
        }
        if triangles.is_empty() {
            Err(faulty(&"it has no faces"))
        } else {
            Ok(Self { triangles })
        }
    }
}

fn not_an_obj(path: &Path, cause: &dyn std::fmt::Display) -> Error {
    Error::Invalid(format!(
        "cannot read {} as an OBJ mesh: {cause}",
        path.display()
    ))
}

/// Its triangles, and its materials if their file is there.
pub fn read_obj(path: &Path) -> Result<(Vec<tobj::Model>, Vec<tobj::Material>)> {
    let materials = |name: &Path| {
        let source = Source::read(&path.parent().unwrap_or(Path::new("")).join(name))
            .map_err(|_| tobj::LoadError::OpenFileFailed)?;
        tobj::load_mtl_buf(&mut source.text().as_bytes())
    };
    let source = Source::read(path)?;
    let (text, mut unread) = (source.text(), source.text().as_bytes());
    let loaded = tobj::load_obj_buf(&mut unread, &tobj::GPU_LOAD_OPTIONS, materials);
    let (models, materials) = loaded.map_err(|cause| {
        // Indices are checked when an object ends, and all else in the line that was read last.
        let line = match cause {
            tobj::LoadError::FaceVertexOutOfBounds => line_of_stray_index(text),
            tobj::LoadError::FaceNormalOutOfBounds | tobj::LoadError::FaceTexCoordOutOfBounds => {
                None
            }
            _ => Some(text[..text.len() - unread.len()].lines().count()),
        };
        not_an_obj(
            path,
            &line.map_or(cause.to_string(), |line| format!("{cause} in line {line}")),
        )
    })?;
    Ok((models, materials.unwrap_or_default()))
}

fn line_of_stray_index(text: &str) -> Option<usize> {
    let lines = || text.lines().map(str::split_whitespace);
    let vertices = lines()
        .filter(|words| words.clone().next() == Some("v"))
        .count();
    let is_stray = |corner: &str| {
        let index = corner
            .split('/')
            .next()
            .and_then(|index| index.parse::<isize>().ok());
        index.is_some_and(|index| !(1..=vertices).contains(&index.unsigned_abs()))
    };
    Some(1 + lines().position(|mut words| words.next() == Some("f") && words.any(is_stray))?)
}

fn ball(centre: Vec3, radius: f32, sides: u32, colour: u8) -> Vec<Triangle> {
    let bands = sides / 2;
    let normal = |(side, band): (u32, u32)| {
        let (around, down) = (
            TAU * side as f32 / sides as f32,
            PI * band as f32 / bands as f32,
        );
        Vec3::new(
            down.sin() * around.sin(),
            -down.cos(),
            down.sin() * around.cos(),
        )
    };
    let mut triangles = Vec::new();
    for (side, band) in (0..sides).flat_map(|side| (0..bands).map(move |band| (side, band))) {
        let [a, b, c, d] = [
            (side, band),
            (side + 1, band),
            (side + 1, band + 1),
            (side, band + 1),
        ]
        .map(normal);
        let halves = [
            (band > 0).then_some([a, b, c]),
            (band + 1 < bands).then_some([a, c, d]),
        ];
        triangles.extend(halves.into_iter().flatten().map(|normals| Triangle {
            corners: normals.map(|normal| centre + normal * radius),
            normals,
            colour,
        }));
    }
    triangles
}

fn petal(index: u32) -> impl Iterator<Item = Triangle> {
    const OUTLINE: [[f32; 2]; 7] = [
        [-0.11, 0.15],
        [-0.18, 0.34],
        [-0.11, 0.47],
        [0.0, 0.5],
        [0.11, 0.47],
        [0.18, 0.34],
        [0.11, 0.15],
    ];
    let turn = glam::Quat::from_rotation_y(TAU * index as f32 / 5.0);
    // It rises towards its tip, and tilts a little so that it overlaps its neighbour.
    let points =
        OUTLINE.map(|[across, out]| turn * Vec3::new(across, 0.7 * out * out + 0.1 * across, out));
    (1..points.len())
        .map(move |next| Triangle::flat([Vec3::ZERO, points[next - 1], points[next]], PINK))
}
