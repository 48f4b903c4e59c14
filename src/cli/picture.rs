//! The files that `render` writes.

use std::io::{self, Write};
use std::path::Path;

use exr::prelude::{SpecificChannels, Vec2, WritableImage, f16};

use crate::gpu::Texture;
use crate::output::write_whole;
use crate::render::{HDR_FORMAT, PICTURE_FORMAT};
use crate::{Error, Gpu, Image, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Png,
    Exr,
    Gif,
}

impl Format {
    /// A name with no extension is a PNG's.
    pub fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or("png".as_ref());
        let mut all = [Self::Png, Self::Exr, Self::Gif].into_iter();
        all.find(|format| extension.eq_ignore_ascii_case(format.extension()))
            .ok_or_else(|| {
                Error::Invalid(format!(
                    "cannot render to {}: the name must end in .png, .exr or .gif",
                    path.display()
                ))
            })
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Exr => "exr",
            Self::Gif => "gif",
        }
    }

    pub fn target(self, gpu: &Gpu, size: [u32; 2]) -> Result<Texture> {
        Texture::target(
            gpu,
            "picture",
            size,
            if self == Self::Exr {
                HDR_FORMAT
            } else {
                PICTURE_FORMAT
            },
            1,
        )
    }
}

/// `texels` are four half floats each, whose colour is linear and multiplied by the alpha, as OpenEXR has it.
pub fn write_exr(path: &Path, [width, height]: [u32; 2], texels: &[u8]) -> Result<()> {
    let (width, height) = (width as usize, height as usize);
    let channels = SpecificChannels::rgba(|Vec2(x, y): Vec2<usize>| {
        let halves = texels[8 * (y * width + x)..].as_chunks().0;
        // Light that is only added can pass the largest half float.
        let channel = |index: usize| f16::from_le_bytes(halves[index]).min(f16::MAX);
        (channel(0), channel(1), channel(2), channel(3))
    });
    let image = exr::image::Image::from_channels((width, height), channels);
    write_whole(path, |file| {
        let mut bytes = io::Cursor::new(Vec::new());
        image
            .write()
            .to_unbuffered(&mut bytes)
            .map_err(io::Error::other)?;
        Ok(file.write_all(bytes.get_ref())?)
    })
}

/// A GIF that loops, with a palette for each frame.
pub struct Animation<'a> {
    encoder: gif::Encoder<&'a mut dyn Write>,
    size: [u16; 2],
    fps: u32,
    frames: u64,
}

impl<'a> Animation<'a> {
    /// Programs show a frame of under two hundredths of a second for much longer.
    pub const MOST_FPS: u32 = 50;
    /// The palette is learnt from one pixel in this many.
    const SAMPLING: i32 = 10;

    pub fn new(file: &'a mut dyn Write, size: [u32; 2], fps: u32) -> io::Result<Self> {
        let size = [
            u16::try_from(size[0]).map_err(io::Error::other)?,
            u16::try_from(size[1]).map_err(io::Error::other)?,
        ];
        let mut encoder =
            gif::Encoder::new(file, size[0], size[1], &[]).map_err(io::Error::other)?;
        encoder
            .set_repeat(gif::Repeat::Infinite)
            .map_err(io::Error::other)?;
        Ok(Self {
            encoder,
            size,
            fps,
            frames: 0,
        })
    }

    pub fn add(&mut self, image: &Image) -> io::Result<()> {
        // A pixel is opaque or not there at all.
        let opaque_or_clear =
            |&[r, g, b, a]: &[u8; 4]| if a < 128 { [0; 4] } else { [r, g, b, u8::MAX] };
        let mut rgba: Vec<u8> = image
            .rgba()
            .as_chunks()
            .0
            .iter()
            .flat_map(opaque_or_clear)
            .collect();
        let mut frame =
            gif::Frame::from_rgba_speed(self.size[0], self.size[1], &mut rgba, Self::SAMPLING);
        // Delays are whole hundredths of a second, so they vary to keep the rate.
        let start = |frame: u64| (100 * frame + u64::from(self.fps / 2)) / u64::from(self.fps);
        frame.delay = (start(self.frames + 1) - start(self.frames)) as u16;
        frame.dispose = gif::DisposalMethod::Background;
        self.frames += 1;
        self.encoder.write_frame(&frame).map_err(io::Error::other)
    }

    pub fn finish(self) -> io::Result<()> {
        self.encoder
            .into_inner()
            .map(drop)
            .map_err(io::Error::other)
    }
}
