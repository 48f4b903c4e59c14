//! Binary glTF 2.0: one mesh, with a primitive for each material.

use std::io::Write;

use glam::Vec3;
use serde_json::{Value, json};

use super::skin::Surface;
use crate::Error;
use crate::output::Failure;

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// A position, a normal and a texture coordinate.
const VERTEX_BYTES: usize = 32;

pub fn write(file: &mut dyn Write, surfaces: &[Surface], name: &str) -> Result<(), Failure> {
    let (document, binary_bytes) = document(surfaces, name);
    let mut text = document.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let too_large =
        |_| Error::Invalid("the mesh is larger than the 4 GiB that a .glb file holds".to_owned());
    let total = u32::try_from(12 + 8 + text.len() + 8 + binary_bytes).map_err(too_large)?;

    file.write_all(&[*b"glTF", 2u32.to_le_bytes(), total.to_le_bytes()].concat())?;
    file.write_all(&[(text.len() as u32).to_le_bytes(), *b"JSON"].concat())?;
    file.write_all(&text)?;
    file.write_all(&[(binary_bytes as u32).to_le_bytes(), *b"BIN\0"].concat())?;
    for surface in surfaces {
        for vertex in &surface.vertices {
            file.write_all(vertex.floats().map(f32::to_le_bytes).as_flattened())?;
        }
        for triangle in &surface.triangles {
            file.write_all(triangle.map(u32::to_le_bytes).as_flattened())?;
        }
    }
    Ok(())
}

/// The JSON, and the length of the binary chunk.
fn document(surfaces: &[Surface], name: &str) -> (Value, usize) {
    let (mut views, mut accessors, mut primitives, mut materials) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut offset = 0;
    for (index, surface) in surfaces.iter().enumerate() {
        let (count, indices) = (surface.vertices.len(), 3 * surface.triangles.len());
        let vertex_bytes = count * VERTEX_BYTES;
        views.extend([
            json!({"buffer": 0, "byteOffset": offset, "byteLength": vertex_bytes, "byteStride": VERTEX_BYTES, "target": ARRAY_BUFFER}),
            json!({"buffer": 0, "byteOffset": offset + vertex_bytes, "byteLength": 4 * indices, "target": ELEMENT_ARRAY_BUFFER}),
        ]);
        offset += vertex_bytes + 4 * indices;

        let positions = || surface.vertices.iter().map(|vertex| vertex.position);
        let attribute = |at: usize, kind: &str| json!({"bufferView": 2 * index, "byteOffset": at, "componentType": FLOAT, "count": count, "type": kind});
        let mut position = attribute(0, "VEC3");
        position["min"] = json!(positions().fold(Vec3::MAX, Vec3::min).to_array());
        position["max"] = json!(positions().fold(Vec3::MIN, Vec3::max).to_array());
        let first = accessors.len();
        accessors.extend([
            position,
            attribute(12, "VEC3"),
            attribute(24, "VEC2"),
            json!({"bufferView": 2 * index + 1, "componentType": UNSIGNED_INT, "count": indices, "type": "SCALAR"}),
        ]);
        let attributes = json!({"POSITION": first, "NORMAL": first + 1, "TEXCOORD_0": first + 2});
        primitives.push(json!({"attributes": attributes, "indices": first + 3, "material": index}));
        let finish = json!({
            "baseColorFactor": surface.colour.linear().extend(1.0).to_array(),
            "metallicFactor": 0,
            "roughnessFactor": if surface.is_thin { 0.55 } else { 0.9 },
        });
        materials.push(json!({"name": surface.name, "doubleSided": surface.is_thin, "pbrMetallicRoughness": finish}));
    }
    let document = json!({
        "asset": {"version": "2.0", "generator": concat!("Linden ", env!("CARGO_PKG_VERSION"))},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": name, "mesh": 0}],
        "meshes": [{"name": name, "primitives": primitives}],
        "materials": materials,
        "accessors": accessors,
        "bufferViews": views,
        "buffers": [{"byteLength": offset}],
    });
    (document, offset)
}
