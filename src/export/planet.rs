//! A planet as a mesh or as a height map.

use std::f64::consts::{PI, TAU};
use std::io::Write;
use std::path::Path;

use glam::{DVec3, Vec2};

use super::glb;
use super::options::{ExportOptions, Format};
use super::skin::{Surface, Vertex};
use crate::output::{Failure, write_whole};
use crate::planet::{Terrain, place_of};
use crate::{Error, PlanetMesh, Result, Scene};

/// The picture that the mesh is refined for.
const VIEW: [u32; 2] = [1280, 720];

pub fn write(
    scene: &mut Scene,
    path: &Path,
    format: Format,
    options: &ExportOptions,
) -> Result<()> {
    crate::output::check_writable(path)?;
    // The mesh is for the scene's camera if that has an altitude, and otherwise even all round.
    let camera = scene
        .settings()
        .camera
        .altitude
        .map(|_| crate::Camera::at(scene.pose_of(scene.home(VIEW))).for_planet(VIEW));
    let ground = scene
        .systems
        .planet_mut()
        .ok_or_else(|| Error::Invalid("the scene has no planet".to_owned()))?;
    let appearance = ground.appearance.clone();
    let mut mesh = || ground.mesh(camera);
    match format {
        Format::Obj => write_whole(path, |file| Ok(obj(file, &mesh()?)?)),
        Format::Ply => write_whole(path, |file| {
            Ok(ply(file, &mesh()?, |elevation| {
                appearance.colour_at(elevation).bytes()
            })?)
        }),
        Format::Glb => write_whole(path, |file| {
            let mesh = mesh()?;
            let vertex = |index: usize| Vertex {
                position: DVec3::from(mesh.positions[index]).as_vec3(),
                normal: mesh.normals[index].into(),
                // For a ramp of colours.
                uv: Vec2::new(mesh.elevations[index] * 0.5 + 0.5, 0.5),
            };
            let surface = Surface {
                name: "ground".to_owned(),
                colour: appearance.colour_at(0.1),
                is_thin: false,
                vertices: (0..mesh.positions.len()).map(vertex).collect(),
                triangles: mesh.triangles,
            };
            glb::write(file, &[surface], "planet")
        }),
        Format::Png => write_whole(path, |file| {
            height_map(file, &ground.planet.terrain, options.map_size)
        }),
        Format::Csv | Format::Svg => Err(Error::Invalid(
            "a planet exports to .obj, .ply, .glb, or .png for a height map".to_owned(),
        )),
    }
}

fn obj(file: &mut dyn Write, mesh: &PlanetMesh) -> std::io::Result<()> {
    writeln!(file, "o planet")?;
    mesh.positions
        .iter()
        .try_for_each(|[x, y, z]| writeln!(file, "v {x:.3} {y:.3} {z:.3}"))?;
    mesh.normals
        .iter()
        .try_for_each(|[x, y, z]| writeln!(file, "vn {x:.4} {y:.4} {z:.4}"))?;
    mesh.triangles.iter().try_for_each(|triangle| {
        let [a, b, c] = triangle.map(|index| index + 1);
        writeln!(file, "f {a}//{a} {b}//{b} {c}//{c}")
    })
}

fn ply(
    file: &mut dyn Write,
    mesh: &PlanetMesh,
    colour: impl Fn(f32) -> [u8; 3],
) -> std::io::Result<()> {
    let properties = [
        ("double", &["x", "y", "z"][..]),
        ("float", &["nx", "ny", "nz"]),
        ("uchar", &["red", "green", "blue"]),
    ];
    super::ply::header(
        file,
        "planet",
        &properties,
        mesh.positions.len(),
        mesh.triangles.len(),
    )?;
    for ((position, normal), &elevation) in mesh
        .positions
        .iter()
        .zip(&mesh.normals)
        .zip(&mesh.elevations)
    {
        file.write_all(position.map(f64::to_le_bytes).as_flattened())?;
        file.write_all(normal.map(f32::to_le_bytes).as_flattened())?;
        file.write_all(&colour(elevation))?;
    }
    super::ply::faces(file, &mesh.triangles, 0)
}

/// Equirectangular, with north at the top and longitude 0 in the middle. Black is an elevation of -1
/// and white of 1; the sea floor is not flooded.
fn height_map(
    file: &mut dyn Write,
    terrain: &Terrain,
    [width, height]: [u32; 2],
) -> Result<(), Failure> {
    const MOST_A_SIDE: u32 = 1 << 15;
    const SAMPLES_A_BAND: u32 = 1 << 20;
    if width.max(height) > MOST_A_SIDE || width.min(height) == 0 {
        return Err(Error::Invalid(format!(
            "a height map is 1 to {MOST_A_SIDE} pixels a side, not {width}x{height}"
        ))
        .into());
    }
    let mut encoder = png::Encoder::new(file, width, height);
    encoder.set_color(png::ColorType::Grayscale);
    encoder.set_depth(png::BitDepth::Sixteen);
    let (radius, amplitude) = (terrain.shape.radius, terrain.shape.amplitude);
    let scale = format!(
        "0 is -{amplitude:.3} m and 65535 is {amplitude:.3} m, above a radius of {radius} m"
    );
    encoder.add_text_chunk("Description".to_owned(), scale)?;
    let mut writer = encoder.write_header()?;
    let mut rows = writer.stream_writer()?;
    let place = |x: u32, y: u32| {
        let (east, ahead) = (TAU * ((f64::from(x) + 0.5) / f64::from(width) - 0.5)).sin_cos();
        let (level, north) = (PI * (f64::from(y) + 0.5) / f64::from(height)).sin_cos();
        place_of(DVec3::new(level * east, north, level * ahead))
    };
    let band = SAMPLES_A_BAND / width;
    for top in (0..height).step_by(band as usize) {
        let places: Vec<_> = (top..height.min(top + band))
            .flat_map(|y| (0..width).map(move |x| place(x, y)))
            .collect();
        let levels = terrain
            .elevations(&places)?
            .into_iter()
            .map(|elevation| ((elevation + 1.0) * 32767.5).round() as u16);
        rows.write_all(&levels.flat_map(u16::to_be_bytes).collect::<Vec<u8>>())?;
    }
    rows.finish()?;
    Ok(writer.finish()?)
}
