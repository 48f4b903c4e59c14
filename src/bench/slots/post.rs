//! The slot `post`: every pixel written, with light that is finite and the same every time.

use std::fmt;

use half::f16;

use super::definition::{Bench, Sides};
use crate::bench::check::{self, Check, Mismatch};
use crate::bench::{Job, submit};
use crate::gpu::{Attachments, Kernel, Raster, Recorder, Texture};
use crate::grammar::Random;
use crate::render::{EffectTargets, HDR_FORMAT, POST, Picture};
use crate::{Gpu, Result};

pub const BENCH: Bench = Bench {
    slot: &POST,
    promise: "written at every pixel, finite, not negative, and repeatable",
    check: |gpu, choice, progress| check::run(&Audit(gpu, [POST.load(gpu, choice)?]), progress),
    unit: "pixels",
    inputs: &[("360p", "360"), ("1080p", "1080")],
    job,
};

/// The bits of a NaN that no arithmetic produces.
const SPOILED: u16 = 0x7dad;
const NEAR: f32 = 0.1;

#[derive(Clone, Copy)]
struct Input {
    size: [u32; 2],
    /// The greatest light in it.
    peak: f32,
    /// In metres. Infinity is the sky.
    distance: f32,
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            size: [width, height],
            peak,
            distance,
        } = self;
        write!(
            f,
            "{width}x{height} pixels of random light from 0 to {peak}, "
        )?;
        match distance.is_finite() {
            true => write!(f, "all {distance} m away"),
            false => write!(f, "all of the sky"),
        }
    }
}

struct Canvas {
    picture: Picture,
    radiance: Texture,
    depth: Texture,
    targets: EffectTargets,
}

impl Canvas {
    fn new(
        gpu: &Gpu,
        Input {
            size: size @ [width, height],
            peak,
            distance,
        }: Input,
    ) -> Result<Self> {
        let (radiance, depth) = (
            Texture::storage(gpu, "radiance", [width, height, 1], HDR_FORMAT)?,
            Texture::target(gpu, "depth", size, Raster::DEPTH_FORMAT, 1)?,
        );
        let mut random = Random::new(0, 0);
        let mut channel = || f16::from_f32(peak * random.unit().powi(8) as f32).to_bits();
        let texels: Vec<[u16; 4]> = (0..width * height)
            .map(|_| [channel(), channel(), channel(), 0])
            .collect();
        radiance.write(gpu, 0, &texels);
        let cleared = wgpu::Operations {
            load: wgpu::LoadOp::Clear(NEAR / distance),
            store: wgpu::StoreOp::Store,
        };
        let mut recorder = Recorder::new(gpu, "depth");
        recorder.raster(
            "clear",
            &Attachments {
                depth: Some((depth.view(), cleared)),
                ..Default::default()
            },
            |_| Ok(()),
        )?;
        recorder.submit()?;
        Ok(Self {
            picture: Picture {
                size,
                seconds: 1.5,
                focal: height as f32,
                near: NEAR,
                _padding: 0.0,
            },
            radiance,
            depth,
            targets: EffectTargets::new(gpu, size, 1)?,
        })
    }

    fn record(&self, recorder: &mut Recorder<'_>, chain: &[Kernel]) -> Result<()> {
        (self.targets.record(
            recorder,
            chain,
            &self.picture,
            [&self.radiance, &self.depth],
        ))
        .map(drop)
    }
}

fn job(gpu: &Gpu, height: &str, sides: &Sides<'_>) -> Result<Job> {
    let height = height.parse().unwrap_or(9);
    let canvas = Canvas::new(
        gpu,
        Input {
            size: [height * 16 / 9, height],
            peak: 8.0,
            distance: 20.0,
        },
    )?;
    let kernels = sides.iter().map(|(gpu, variant)| POST.load(gpu, variant));
    let (gpu, kernels) = (gpu.clone(), kernels.collect::<Result<Vec<_>>>()?);
    let run = move |side: usize, _, timer: &mut _| {
        submit(&gpu, timer, |recorder| {
            canvas.record(recorder, &kernels[side..=side])
        })
    };
    Ok(Job::new(
        u64::from(height * 16 / 9 * height),
        None,
        Box::new(run),
    ))
}

struct Audit<'a>(&'a Gpu, [Kernel; 1]);

impl Check for Audit<'_> {
    type Case = Input;

    fn cases(&self) -> Vec<Input> {
        let sizes = [[1, 1], [2, 3], [8, 8], [17, 9], [9, 65], [257, 130]];
        let contents = [(2.0, 20.0), (0.0, f32::INFINITY), (6e4, NEAR)];
        let each = |size| {
            contents.map(|(peak, distance)| Input {
                size,
                peak,
                distance,
            })
        };
        sizes.into_iter().flat_map(each).collect()
    }

    fn judge(&self, input: &Input) -> Result<Option<Mismatch>> {
        let (canvas, [width, height]) = (Canvas::new(self.0, *input)?, input.size);
        let target = &canvas.targets.colours[0];
        let run = |mut recorder: Recorder<'_>| -> Result<Vec<[u16; 4]>> {
            target.write(self.0, 0, &vec![[SPOILED; 4]; (width * height) as usize]);
            canvas.record(&mut recorder, &self.1)?;
            recorder.submit()?;
            Ok(bytemuck::pod_collect_to_vec(
                &target.read_later(self.0)?.wait()?,
            ))
        };
        // The second run finds in its scratch what the first has left.
        let (first, second) = (
            run(Recorder::new(self.0, "check").spoiling_scratch())?,
            run(Recorder::new(self.0, "check"))?,
        );
        let light = |[r, g, b, _]: [u16; 4]| [r, g, b].map(|bits| f16::from_bits(bits).to_f32());
        Ok((0..)
            .zip(first.into_iter().zip(second))
            .find_map(|(index, (texel, again))| {
                let (expected, found) = match light(texel) {
                    _ if texel == [SPOILED; 4] => (
                        "a colour".to_owned(),
                        "nothing: it was never written".to_owned(),
                    ),
                    own if !own
                        .iter()
                        .all(|channel| (0.0..f32::INFINITY).contains(channel)) =>
                    {
                        ("finite light, from 0 up".to_owned(), format!("{own:?}"))
                    }
                    own if texel != again => (
                        format!("{own:?} in a second run too"),
                        format!("{:?}", light(again)),
                    ),
                    _ => return None,
                };
                Some(Mismatch::new(
                    format_args!("the pixel ({}, {})", index % width, index / width),
                    expected,
                    found,
                ))
            }))
    }

    fn simpler(&self, input: &Input) -> Vec<Input> {
        let [width, height] = input.size;
        let sizes = [
            [width / 2, height],
            [width, height / 2],
            [width - 1, height],
            [width, height - 1],
        ];
        (sizes.into_iter().filter(|size| !size.contains(&0)))
            .map(|size| Input { size, ..*input })
            .collect()
    }
}
