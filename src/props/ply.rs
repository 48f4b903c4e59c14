//! Reading PLY files, in ASCII and in both binary orders.

use std::io::{Error as IoError, Read};
use std::path::Path;

use glam::Vec3;
use ply_rs_bw::parser::{ParseError, Parser, Reader};
use ply_rs_bw::ply::{Property, PropertyAccess, PropertyAccessResult};

use super::files::{Corner, Soup};
use crate::source::Grouped;
use crate::{Error, Result};

const MOST_BYTES: u64 = 128 << 20;
/// The properties that are read, in threes.
const NAMES: [&str; 9] = ["x", "y", "z", "nx", "ny", "nz", "red", "green", "blue"];

/// A vertex or a face.
#[derive(Default)]
struct Element {
    values: [Option<f32>; 9],
    corners: Option<Vec<i64>>,
}

impl PropertyAccess for Element {
    fn new() -> Self {
        Self::default()
    }

    fn set_property(&mut self, name: &str, property: Property) -> PropertyAccessResult {
        fn whole<T: Into<i64>>(list: Vec<T>) -> Option<Vec<i64>> {
            Some(list.into_iter().map(Into::into).collect())
        }
        let place = NAMES
            .iter()
            .position(|known| *known == name.trim_start_matches("diffuse_"));
        // A colour in whole numbers runs up to the largest of its type, or to 255.
        let full = |most: f32| if place >= Some(6) { most } else { 1.0 };
        let (value, list) = match property {
            Property::Char(value) => (f32::from(value) / full(127.0), None),
            Property::UChar(value) => (f32::from(value) / full(255.0), None),
            Property::Short(value) => (f32::from(value) / full(255.0), None),
            Property::UShort(value) => (f32::from(value) / full(65_535.0), None),
            Property::Int(value) => (value as f32 / full(255.0), None),
            Property::UInt(value) => (value as f32 / full(255.0), None),
            Property::Float(value) => (value, None),
            Property::Double(value) => (value as f32, None),
            Property::ListChar(list) => (0.0, whole(list)),
            Property::ListUChar(list) => (0.0, whole(list)),
            Property::ListShort(list) => (0.0, whole(list)),
            Property::ListUShort(list) => (0.0, whole(list)),
            Property::ListInt(list) => (0.0, whole(list)),
            Property::ListUInt(list) => (0.0, whole(list)),
            Property::ListFloat(_) | Property::ListDouble(_) => {
                return PropertyAccessResult::Ignored;
            }
        };
        match (place, list) {
            (Some(place), None) => self.values[place] = Some(value),
            (_, list @ Some(_)) if matches!(name, "vertex_indices" | "vertex_index") => {
                self.corners = list
            }
            _ => return PropertyAccessResult::Ignored,
        }
        PropertyAccessResult::Set
    }
}

impl Element {
    fn vector(&self, which: usize) -> Option<Vec3> {
        let [x, y, z] = self.values.as_chunks().0[which];
        Some(Vec3::new(x?, y?, z?))
    }
}

pub fn read(path: &Path) -> Result<Soup> {
    let load = || {
        let mut bytes = Vec::new();
        std::fs::File::open(path)?
            .take(MOST_BYTES + 1)
            .read_to_end(&mut bytes)?;
        match bytes.len() as u64 > MOST_BYTES {
            true => Err(IoError::other(format!(
                "it is larger than the limit of {} MiB",
                MOST_BYTES >> 20
            ))),
            false => parse(&tidied(bytes)).map_err(IoError::other),
        }
    };
    load().map_err(|cause| Error::Read {
        path: path.to_owned(),
        cause,
    })
}

/// A text file is decoded, and gets plain line ends. A binary one keeps its body as it is.
fn tidied(mut bytes: Vec<u8>) -> Vec<u8> {
    let header = bytes
        .windows(10)
        .position(|window| window == b"end_header")
        .unwrap_or(0);
    if bytes[..header]
        .windows(13)
        .any(|window| window == b"format binary")
    {
        // A comment may be in any encoding.
        bytes[..header]
            .iter_mut()
            .filter(|byte| !byte.is_ascii())
            .for_each(|byte| *byte = b'?');
        return bytes;
    }
    crate::source::decoded(&bytes).map_or(bytes, String::into_bytes)
}

fn parse(bytes: &[u8]) -> Result<Soup, String> {
    let malformed = |error: ParseError| {
        let (is_cut, text) = (
            error.kind() == std::io::ErrorKind::UnexpectedEof,
            error.to_string(),
        );
        let mut cause: Vec<&str> = text
            .lines()
            .filter(|line| !line.contains("Error: "))
            .map(str::trim)
            .collect();
        cause.dedup();
        let cause: String = cause.join(" ").chars().take(240).collect();
        if is_cut {
            format!("the file is cut short: {cause}")
        } else {
            format!("it is not a sound PLY file: {cause}")
        }
    };
    let (parser, mut reader) = (Parser::<Element>::new(), Reader::new(bytes));
    let header = parser.read_header(&mut reader).map_err(malformed)?;
    let left = reader.get_ref().len();
    let mut elements = Vec::new();
    for (name, element) in &header.elements {
        if element
            .count
            .saturating_mul(element.properties.len().max(1))
            > left
            || element.count > 4 * super::files::MOST_TRIANGLES
        {
            let (count, left, most) = (
                Grouped(element.count as u64),
                Grouped(left as u64),
                Grouped(super::files::MOST_TRIANGLES as u64),
            );
            return Err(format!(
                "its header promises {count} of `{name}`, and {left} bytes follow: the file is cut short, the count is wrong, or it is past the limit of {most} triangles"
            ));
        }
        let read = parser
            .read_payload_for_element(&mut reader, element, &header)
            .map_err(malformed)?;
        elements.extend(
            ["vertex", "face"]
                .contains(&&**name)
                .then_some((name, read)),
        );
    }
    let named = |wanted: &str| {
        elements
            .iter()
            .find(|(name, _)| *name == wanted)
            .map(|(_, read)| read)
            .ok_or(format!("it has no element `{wanted}`"))
    };

    let corner = |vertex: &Element| {
        Some(Corner {
            position: vertex.vector(0)?,
            normal: vertex.vector(1),
            colour: vertex.vector(2),
        })
    };
    let corners = named("vertex")?
        .iter()
        .map(corner)
        .collect::<Option<Vec<_>>>()
        .ok_or("its vertices lack x, y or z")?;
    let mut triangles = Vec::new();
    for (number, face) in named("face")?.iter().enumerate() {
        let indices = face
            .corners
            .as_ref()
            .ok_or("its faces have no list `vertex_indices`")?;
        if let Some(index) = indices
            .iter()
            .find(|&&index| !(0..corners.len() as i64).contains(&index))
        {
            return Err(format!(
                "face {number} names vertex {index}, and there are {}, numbered from 0",
                corners.len()
            ));
        }
        triangles.extend((2..indices.len()).map(|last| {
            (
                [0, last - 1, last].map(|corner| indices[corner] as u32),
                face.vector(2),
            )
        }));
    }
    Ok(Soup { corners, triangles })
}
