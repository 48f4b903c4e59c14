//! The outlines of leaves, and users' pictures of leaves and bark.

use std::path::Path;

use super::*;

const SIZE: [u32; 2] = [96, 96];
const STUDIO: &str = "ground.meadow=0 post.bloom=0";

/// Its colour at each of 16 by 16 pixels.
fn write_png(path: &Path, colour_at: impl Fn(usize, usize) -> [u8; 4]) {
    let mut encoder = png::Encoder::new(std::fs::File::create(path).unwrap(), 16, 16);
    encoder.set_color(png::ColorType::Rgba);
    let pixels: Vec<u8> = (0..256)
        .flat_map(|index| colour_at(index % 16, index / 16))
        .collect();
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&pixels)
        .unwrap();
}

/// One large leaf on a short stalk.
fn leaf(keys: &str) -> Scene {
    let description = describe("leaf.lsys", "axiom: F(0.1)L(1)").unwrap();
    Scene::new(gpu(), &with_keys(description, &format!("{STUDIO} {keys}"))).unwrap()
}

/// The rows of the pixels in which one channel is far above the other two.
fn rows_with(image: &Image, channel: usize) -> Vec<usize> {
    let stands_out = |pixel: &[u8]| {
        (0..3).all(|other| {
            other == channel || u32::from(pixel[channel]) > u32::from(pixel[other]) * 3 / 2 + 10
        })
    };
    let pixels = image.rgba().chunks(4).enumerate();
    pixels
        .filter(|(_, pixel)| stands_out(pixel))
        .map(|(index, _)| index / SIZE[0] as usize)
        .collect()
}

#[test]
fn every_shape_has_its_own_outline_and_about_the_same_area() {
    let mut scene = leaf("plant.leaf.colour=#f00 plant.leaf.tint=#f00");
    let shapes = [
        "oval", "round", "toothed", "lobed", "palmate", "heart", "needles",
    ];
    let pictures =
        shapes.map(|shape| scene.rendered_with(&format!("plant.leaf.shape={shape}"), SIZE));
    let oval = rows_with(&pictures[0], 0).len();
    for (index, picture) in pictures.iter().enumerate() {
        let area = rows_with(picture, 0).len();
        assert!(
            oval > 200 && (oval / 2..oval * 2).contains(&area),
            "{}: {area} for {oval}",
            shapes[index]
        );
        assert!(!pictures[..index].contains(picture), "{}", shapes[index]);
    }
}

#[test]
fn a_users_leaf_has_its_colours_its_outline_and_its_tip_up() {
    let folder = tempfile::tempdir().unwrap();
    let [whole, half] = [255, 0].map(|alpha| {
        let path = folder.path().join(format!("{alpha}.png"));
        write_png(&path, |x, y| {
            let [red, blue] = if y < 8 { [230, 0] } else { [0, 230] };
            [red, 0, blue, if x < 8 { 255 } else { alpha }]
        });
        leaf(&format!("plant.leaf.texture={}", path.display()))
            .render(SIZE)
            .unwrap()
    });
    let [red, blue] = [0, 2].map(|channel| rows_with(&whole, channel));
    assert!(red.len() > 100 && blue.len() > 100 && red[red.len() / 2] < blue[0]);
    let share = rows_with(&half, 0).len() as f32 / red.len() as f32;
    assert!((0.35..0.65).contains(&share), "{share}");
}

#[test]
fn a_users_bark_is_on_the_trunk() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("bark.png");
    write_png(&path, |_, y| {
        if y < 8 {
            [230, 0, 0, 255]
        } else {
            [0, 0, 230, 255]
        }
    });
    let keys = format!(
        "{STUDIO} plant.thickness=12 plant.bark_texture={}",
        path.display()
    );
    let description = with_keys(describe("trunk.lsys", "axiom: F[+F][-F]").unwrap(), &keys);
    let picture = Scene::new(gpu(), &description)
        .unwrap()
        .render(SIZE)
        .unwrap();
    assert!(rows_with(&picture, 0).len() > 30 && rows_with(&picture, 2).len() > 30);
}

#[test]
fn a_picture_that_has_changed_is_read_again_when_its_key_is_set() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("leaf.png");
    let key = format!("plant.leaf.texture={}", path.display());
    write_png(&path, |_, _| [230, 0, 0, 255]);
    let mut scene = leaf(&key);
    write_png(&path, |_, _| [0, 0, 230, 255]);
    let file = std::fs::File::options().write(true).open(&path).unwrap();
    file.set_modified(std::time::UNIX_EPOCH).unwrap();
    assert!(rows_with(&scene.rendered_with(&key, SIZE), 2).len() > 100);
}
