mod graph;
mod life;
mod picture;
mod weather;

use crate::gpu::tests::gpu;
use crate::scene::tests::describe;
use crate::{Image, Scene, SceneDescription};

const SIZE: [u32; 2] = [240, 180];

/// Draws the plant in pure red, which nothing else in the picture has.
const RED: &str =
    "#set plant.twig = \"#f00\"\n#set plant.bark = \"#f00\"\n#set plant.furrows = 0\n";

fn red_pixels(image: &Image) -> Vec<[u32; 2]> {
    let width = image.size()[0];
    let is_red = |(_, pixel): &(u32, &[u8])| u32::from(pixel[0]) > u32::from(pixel[1]) + 25;
    let pixels = (0..).zip(image.rgba().chunks(4)).filter(is_red);
    pixels
        .map(|(index, _)| [index % width, index / width])
        .collect()
}

fn scene(grammar: &str) -> Scene {
    Scene::new(gpu(), &describe("g.lsys", grammar).unwrap()).unwrap()
}

fn builtin(name: &str, keys: &[(&str, &str)]) -> Scene {
    let mut description = SceneDescription::open(name).unwrap();
    for (key, value) in keys {
        description.set(key, value).unwrap();
    }
    Scene::new(gpu(), &description).unwrap()
}
