//! What `render` writes besides an opaque PNG.

use std::fs::File;
use std::io::BufReader;

use crate::sandbox::{Sandbox, assert_has};

const GLOW: &str = "version = 1\n[emitters.e]\nburst = 1\nrate = 0\nspeed = 0\norigin = [0, 5, 0]\nsize = 4\n\
                    colours = '#ffffff'\nalpha = 1\nglow = 6\nforces.gravity = 0";

fn alphas(sandbox: &Sandbox, name: &str) -> Vec<u8> {
    let mut reader = png::Decoder::new(BufReader::new(File::open(sandbox.path(name)).unwrap()))
        .read_info()
        .unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    assert_eq!(
        reader.next_frame(&mut bytes).unwrap().color_type,
        png::ColorType::Rgba
    );
    bytes.chunks(4).map(|pixel| pixel[3]).collect()
}

fn exr_pixels(sandbox: &Sandbox, name: &str) -> Vec<[f32; 4]> {
    let add =
        |pixels: &mut Vec<[f32; 4]>, _, pixel: (f32, f32, f32, f32)| pixels.push(pixel.into());
    let image =
        exr::prelude::read_first_rgba_layer_from_file(sandbox.path(name), |_, _| Vec::new(), add);
    image.unwrap().layer_data.channel_data.pixels
}

#[test]
fn a_transparent_picture_has_its_subject_alone() {
    let sandbox = Sandbox::new();
    for target in ["plant-c", "planet --set planet.triangles=2000"] {
        sandbox.ok(&format!(
            "render {target} --transparent --size 96x64 -o a.png"
        ));
        let alphas = alphas(&sandbox, "a.png");
        let count = |range: std::ops::RangeInclusive<u8>| {
            alphas.iter().filter(|alpha| range.contains(alpha)).count()
        };
        assert!(alphas[0] == 0 && alphas[alphas.len() - 1] == 0, "{target}");
        assert!(
            count(200..=255) > 30 && count(1..=254) > 30 && count(0..=0) > 2000,
            "{target}"
        );
    }
}

#[test]
fn an_exr_is_linear_and_keeps_light_above_one() {
    let sandbox = Sandbox::new();
    sandbox.write("glow.toml", GLOW);
    let [dim, bright] = [3, 6].map(|glow| {
        sandbox.ok(&format!(
            "render glow.toml --set emitters.e.glow={glow} --transparent --size 48x32 -o a.exr"
        ));
        let pixels = exr_pixels(&sandbox, "a.exr");
        assert!(pixels.len() == 48 * 32 && pixels.contains(&[0.0; 4]));
        pixels.into_iter().map(|pixel| pixel[0]).fold(0.0, f32::max)
    });
    assert!(
        dim > 2.0 && (bright / dim - 2.0).abs() < 0.02,
        "{dim} {bright}"
    );
    sandbox.ok("render glow.toml --frames 1..3 --size 8x8 -o b.exr");
    assert_eq!(exr_pixels(&sandbox, "b_0002.exr").len(), 64);
}

#[test]
fn a_gif_has_every_frame_and_keeps_the_rate() {
    let sandbox = Sandbox::new();
    let told = sandbox
        .ok("render plant-c --set camera.spin=90 --frames 0..6 --fps 30 --size 48x32 -o a.gif");
    let decoder = gif::DecodeOptions::new().read_info(File::open(sandbox.path("a.gif")).unwrap());
    let frames: Vec<_> = decoder.unwrap().into_iter().map(Result::unwrap).collect();
    assert_eq!((told.trim(), frames.len()), ("wrote a.gif", 6));
    assert_eq!(frames.iter().map(|frame| frame.delay).sum::<u16>(), 20);
    assert!(
        frames[0].buffer != frames[5].buffer && (frames[0].width, frames[0].height) == (48, 32)
    );
    assert_has(
        &sandbox.fails("render plant-c --frames 0..6 --fps 60 -o b.gif"),
        &["at most 50"],
    );
    assert!(!sandbox.path("b.gif").exists());
}

#[test]
fn every_debug_view_differs_from_the_others_in_a_mixed_scene() {
    let sandbox = Sandbox::new();
    sandbox.write("mix.toml", "version = 1\nplants.plant-c = {}\nprops.bench = {}\nspecies.plant-a = {}\nforest.count = 40");
    assert_has(
        &sandbox.ok("check mix.toml"),
        &["a forest", "plants.plant-c", "a prop of"],
    );
    let pictures = ["depth", "normals", "detail", "overdraw"].map(|view| {
        sandbox.ok(&format!(
            "render mix.toml --show {view} --size 48x32 -o a.png"
        ));
        std::fs::read(sandbox.path("a.png")).unwrap()
    });
    assert_eq!(std::collections::BTreeSet::from(pictures).len(), 4);
}
