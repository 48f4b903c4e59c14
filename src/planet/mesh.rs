//! Reading a planet's mesh back.

use super::pool::{Triangle, Vertex};
use super::{NONE, Planet, TerrainParameters};
use crate::gpu::{Pending, unpack_direction};
use crate::{Error, Result};

/// A planet's whole mesh, unculled and closed, with each vertex once.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlanetMesh {
    /// In metres from the planet's centre. Where there is sea, they lie on its surface.
    pub positions: Vec<[f64; 3]>,
    /// Of unit length.
    pub normals: Vec<[f32; 3]>,
    /// From -1 to 1: the ground's, even under the sea.
    pub elevations: Vec<f32>,
    /// Counter-clockwise from outside.
    pub triangles: Vec<[u32; 3]>,
}

impl Planet {
    /// Waits for the device, and reads back the mesh as the last update left it.
    ///
    /// The order of vertices and triangles depends only on the mesh, and not on where in the pool
    /// they happened to land.
    pub fn read_mesh(&self) -> Result<PlanetMesh> {
        self.read_mesh_later()?.wait()
    }

    /// The same without waiting.
    pub fn read_mesh_later(&self) -> Result<Pending<PlanetMesh>> {
        if self.needs_reset {
            return Err(Error::Invalid(
                "the planet has no mesh until it has been updated".to_owned(),
            ));
        }
        let (vertices, shape) = (
            self.pool.vertices.read_later(&self.gpu)?,
            self.terrain.shape,
        );
        let both = vertices.zip(self.pool.triangles.read_later(&self.gpu)?);
        Ok(both
            .map(move |(vertices, triangles)| PlanetMesh::from_pool(&shape, &vertices, &triangles)))
    }
}

impl PlanetMesh {
    fn from_pool(
        shape: &TerrainParameters,
        vertices: &[Vertex],
        triangles: &[Triangle],
    ) -> Result<Self> {
        let live: Vec<[u32; 3]> = triangles
            .iter()
            .map(|triangle| triangle.corners)
            .filter(|corners| corners[0] != NONE)
            .collect();
        let mut used = live.concat();
        if used.iter().any(|&slot| slot as usize >= vertices.len()) {
            return Err(Error::Invalid(
                "the `lod` kernel left a triangle whose corner is no vertex".to_owned(),
            ));
        }
        used.sort_unstable_by_key(|&slot| (vertices[slot as usize].place.to_array(), slot));
        used.dedup();

        let (mut mesh, mut numbers) = (PlanetMesh::default(), vec![NONE; vertices.len()]);
        for (number, &slot) in (0..).zip(&used) {
            let vertex = &vertices[slot as usize];
            let place = vertex.place.as_dvec3();
            numbers[slot as usize] = number;
            // The integer places are only near the sphere, so the radius is taken afresh.
            mesh.positions
                .push((place.normalize_or_zero() * shape.surface_radius(vertex.elevation)).into());
            mesh.normals.push(unpack_direction(vertex.normal).into());
            mesh.elevations.push(vertex.elevation);
        }
        mesh.triangles = live
            .iter()
            .map(|corners| corners.map(|slot| numbers[slot as usize]))
            .collect();
        mesh.triangles.sort_unstable();
        Ok(mesh)
    }
}
