//! The pictures of leaves and bark: outlines that a kernel paints, or a user's PNG files.

use glam::Vec3;

use super::PlantSettings;
use crate::Result;
use crate::gpu::{Gpu, Inputs, Kernel, Recorder, Texture, linear_sampler, shared_struct};
use crate::picture::Picture;
use crate::platform::files;
use crate::settings::{self, Colour};

/// The texels along a layer's side: for an outline, and the most for a user's picture.
const SIDES: [u32; 2] = [256, 1024];
/// The most texels in all layers together.
const MOST_TEXELS: u32 = 1 << 24;

settings::words! {
    #[derive(Eq, PartialOrd, Ord)]
    pub enum LeafShape {
        Oval = "oval", Round = "round", Toothed = "toothed", Lobed = "lobed", Palmate = "palmate", Heart = "heart", Needles = "needles"
    }
}

shared_struct! {
    struct Canvas {
        mean: Vec3,
        shape: u32,
    }
}

/// All that a plant's pictures depend on: its leaves' shape, and the files of its leaves and its bark.
pub type Look = (LeafShape, [String; 2]);

impl PlantSettings {
    pub fn look(&self) -> Look {
        (
            self.leaf_shape,
            [self.leaf_texture.clone(), self.bark_texture.clone()],
        )
    }

    /// Fails if a file that it names is no sound picture.
    pub fn read_pictures(&self) -> Result<()> {
        read(&self.look()).map(drop)
    }

    /// How much wider a leaf's card is than its `width`, so that every shape has about the area of the oval.
    pub fn leaf_spread(&self) -> f32 {
        match self.leaf_shape {
            _ if !self.leaf_texture.is_empty() => 1.0,
            LeafShape::Oval | LeafShape::Round => 1.0,
            LeafShape::Toothed | LeafShape::Lobed | LeafShape::Heart => 1.15,
            LeafShape::Palmate => 1.7,
            LeafShape::Needles => 2.1,
        }
    }

    /// For the shaders: this layer if it has a picture of bark, and otherwise -1.
    pub fn bark_layer(&self, layer: u32) -> f32 {
        if self.bark_texture.is_empty() {
            -1.0
        } else {
            layer as f32
        }
    }
}

fn read((_, files): &Look) -> Result<[Option<Picture>; 2]> {
    let [leaf, bark] = files
        .each_ref()
        .map(|file| (!file.is_empty()).then(|| Picture::read(file)).transpose());
    Ok([leaf?, bark?])
}

/// When each file was last changed.
fn stamps(looks: &[Look]) -> Vec<Option<files::Stamp>> {
    let names = looks.iter().flat_map(|(_, names)| names);
    names.map(|name| files::stamp(name.as_ref())).collect()
}

/// A layer for each of several plants. It holds a factor on the plant's colour, so that tints and autumn work on any picture.
pub struct PlantTextures {
    /// The leaves, and the bark.
    pub arrays: [Texture; 2],
    /// For each layer, the mean colours of the user's two pictures.
    means: Vec<[Option<Colour>; 2]>,
    stamps: Vec<Option<files::Stamp>>,
}

impl PlantTextures {
    /// Submits the painting.
    pub fn new(gpu: &Gpu, looks: &[Look]) -> Result<Self> {
        let stamps = stamps(looks);
        let (pictures, layers) = (
            looks.iter().map(read).collect::<Result<Vec<_>>>()?,
            looks.len() as u32,
        );
        let means: Vec<[Option<Colour>; 2]> = (pictures.iter())
            .map(|own| {
                own.each_ref()
                    .map(|picture| picture.as_ref().map(|own| lit(own.mean())))
            })
            .collect();
        let array = |kind: usize, least: u32| {
            let largest = pictures
                .iter()
                .flat_map(|own| &own[kind])
                .flat_map(|picture| picture.size)
                .max();
            let affordable = 1 << ((MOST_TEXELS / layers.max(1)).ilog2() / 2);
            let side = largest.map_or(least, |side| {
                side.next_power_of_two()
                    .min(SIDES[1])
                    .min(affordable)
                    .max(least)
            });
            Texture::picture_layers(gpu, ["leaf pictures", "bark pictures"][kind], side, layers)
        };
        let arrays = [array(0, SIDES[0])?, array(1, 1)?];
        let (paint, halve) = (
            Kernel::builtin(gpu, "plant/pictures")?,
            Kernel::builtin(gpu, "picture/halve")?,
        );
        let (sampler, mut recorder) = (
            linear_sampler(gpu, None),
            Recorder::new(gpu, "plant pictures"),
        );
        for (layer, (own, (shape, _))) in (0..).zip(pictures.iter().zip(looks)) {
            for (kind, array) in arrays
                .iter()
                .enumerate()
                .filter(|&(kind, _)| kind == 0 || own[kind].is_some())
            {
                let picture = own[kind].as_ref();
                let image = picture
                    .map(|own| Texture::picture(gpu, "user's picture", own.size, &own.levels))
                    .transpose()?;
                let canvas = Canvas {
                    mean: means[layer as usize][kind].map_or(Vec3::ONE, Colour::linear),
                    shape: *shape as u32,
                };
                let (side, top) = (array.size()[0] as usize, array.part(layer, 0));
                let inputs = Inputs::new()
                    .uniform("canvas", &canvas)
                    .view("layer", &top)
                    .sampler("linear_sampler", &sampler);
                let inputs = image
                    .iter()
                    .fold(inputs, |all, image| all.texture("image", image));
                let copied = side * side * usize::from(image.is_some());
                recorder.run(
                    &paint,
                    &inputs
                        .size("painted", side * side - copied)
                        .size("copied", copied),
                )?;
                for level in 1..=side.ilog2() {
                    let (source, halved) = (array.part(layer, level - 1), array.part(layer, level));
                    let inputs = Inputs::new()
                        .uniform("corner", &[0u32; 4])
                        .view("source", &source)
                        .view("halved", &halved);
                    recorder.run(&halve, &inputs.size("texels", (side >> level).pow(2)))?;
                }
            }
        }
        recorder.submit()?;
        Ok(Self {
            arrays,
            means,
            stamps,
        })
    }

    /// Whether the files of the looks that it was made for are still as they were.
    pub fn is_current(&self, looks: &[Look]) -> bool {
        self.stamps == stamps(looks)
    }

    /// Gives a plant the mean colours of its pictures, which it then also has where it is too small to show them.
    pub fn recolour(&self, layer: u32, settings: &mut PlantSettings) {
        let [leaf, bark] = self.means[layer as usize];
        if let Some(mean) = leaf {
            (settings.leaf_colour, settings.leaf_tint) = (mean, mean);
        }
        settings.bark = bark.unwrap_or(settings.bark);
    }

    pub fn bind<'a>(&'a self, inputs: Inputs<'a>) -> Inputs<'a> {
        inputs
            .texture("leaf_pictures", &self.arrays[0])
            .texture("bark_pictures", &self.arrays[1])
    }
}

/// The nearest colour that has some of each channel, so that a picture can be given as factors on it.
fn lit(colour: Colour) -> Colour {
    Colour::from_bytes(colour.bytes().map(|channel| channel.max(24)))
}

#[test]
fn the_uniform_matches_its_wgsl_twin() {
    crate::gpu::tests::assert_layout::<Canvas>("plant/pictures");
}
