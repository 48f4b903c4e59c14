//! Props from PLY and OBJ files.

use std::path::Path;

use glam::Vec3;

use super::{Finish, Model, builtin, ply};
use crate::settings::Colour;
use crate::source::{Grouped, suggestion};
use crate::{Error, Result};

/// Each takes three vertices of its own, and all must fit one binding.
pub const MOST_TRIANGLES: usize = 900_000;
/// Where a file gives no normals, faces that meet at a cosine above this are shaded as one surface.
const SMOOTH_COSINE: f32 = 0.7;

/// A vertex as a file gives it. The colour is in sRGB, from 0 to 1.
#[derive(Clone, Copy, Default)]
pub struct Corner {
    pub position: Vec3,
    pub normal: Option<Vec3>,
    pub colour: Option<Vec3>,
}

/// Each triangle has its corners, which are all in range, and perhaps a colour.
#[derive(Default)]
pub struct Soup {
    pub corners: Vec<Corner>,
    pub triangles: Vec<([u32; 3], Option<Vec3>)>,
}

pub fn load(name: &str, paint: Option<Colour>) -> Result<Model> {
    let path = Path::new(name);
    let is = |extension: &str| {
        path.extension()
            .is_some_and(|end| end.eq_ignore_ascii_case(extension))
    };
    let soup = match () {
        _ if is("ply") => ply::read(path)?,
        _ if is("obj") => read_obj(path)?,
        _ => {
            let bare = path.file_name().unwrap_or_default().to_string_lossy();
            let way_out = suggestion(&bare, builtin::names())
                .unwrap_or(format!("those are {}", builtin::names().join(", ")));
            return Err(Error::Invalid(format!(
                "the model `{name}` is neither a .ply or .obj file nor built in; {way_out}"
            )));
        }
    };
    let faulty = |cause: String| {
        Err(Error::Read {
            path: path.to_owned(),
            cause: std::io::Error::other(cause),
        })
    };
    let area = |&(corners, _): &([u32; 3], _)| face_normal(&soup, corners).abs().max_element();
    match soup
        .corners
        .iter()
        .position(|corner| !corner.position.length_squared().is_finite())
    {
        Some(vertex) => faulty(format!("vertex {vertex} is not finite, or is too far out")),
        None if soup.triangles.len() > MOST_TRIANGLES => faulty(format!(
            "it has {} triangles, over the limit of {}",
            Grouped(soup.triangles.len() as u64),
            Grouped(MOST_TRIANGLES as u64)
        )),
        None if soup.triangles.iter().all(|triangle| area(triangle) == 0.0) => {
            faulty("it has no face with any area".to_owned())
        }
        None => Ok(shaded(&soup, paint)),
    }
}

fn read_obj(path: &Path) -> Result<Soup> {
    let (models, materials) = crate::mesh::read_obj(path)?;
    let mut soup = Soup::default();
    for tobj::Model { mesh, .. } in models {
        let vector = |values: &[f32], index: usize| {
            values
                .as_chunks::<3>()
                .0
                .get(index)
                .copied()
                .map(Vec3::from)
        };
        let first = soup.corners.len() as u32;
        soup.corners
            .extend((0..mesh.positions.len() / 3).map(|index| {
                Corner {
                    position: vector(&mesh.positions, index).unwrap_or_default(),
                    normal: vector(&mesh.normals, index)
                        .filter(|_| mesh.normals.len() == mesh.positions.len()),
                    colour: vector(&mesh.vertex_color, index),
                }
            }));
        let colour = mesh
            .material_id
            .and_then(|material| materials.get(material)?.diffuse)
            .map(Vec3::from);
        soup.triangles.extend(
            mesh.indices
                .as_chunks::<3>()
                .0
                .iter()
                .map(|corners| (corners.map(|corner| first + corner), colour)),
        );
    }
    Ok(soup)
}

/// As long as twice its area.
fn face_normal(soup: &Soup, corners: [u32; 3]) -> Vec3 {
    let [a, b, c] = corners.map(|corner| soup.corners[corner as usize].position);
    (b - a).cross(c - a)
}

fn shaded(soup: &Soup, paint: Option<Colour>) -> Model {
    /// More faces than this around one vertex would take too long to compare.
    const MOST_NEIGHBOURS: usize = 48;
    let mut around: Vec<Vec<Vec3>> = vec![Vec::new(); soup.corners.len()];
    for &(corners, _) in &soup.triangles {
        corners
            .iter()
            .for_each(|&corner| around[corner as usize].push(face_normal(soup, corners)));
    }
    let mut model = Model::default();
    for &(corners, face_colour) in &soup.triangles {
        let own = face_normal(soup, corners).normalize_or(Vec3::Y);
        model
            .triangles
            .push([0, 1, 2].map(|corner| model.vertices.len() as u32 + corner));
        model.vertices.extend(corners.map(|index| {
            let corner = soup.corners[index as usize];
            let alike = around[index as usize]
                .iter()
                .take(MOST_NEIGHBOURS)
                .filter(|other| other.normalize_or_zero().dot(own) > SMOOTH_COSINE);
            let normal = corner
                .normal
                .and_then(Vec3::try_normalize)
                .unwrap_or_else(|| alike.sum::<Vec3>().normalize_or(own));
            let stored = corner.colour.or(face_colour).map(|colour| {
                Colour::from_bytes(colour.to_array().map(|value| (value * 255.0).round() as u8))
            });
            Finish::new(paint.or(stored).unwrap_or(Colour(0xb8b2a6)), 0.35, 0.0)
                .at(corner.position, normal)
        }));
    }
    model
}
