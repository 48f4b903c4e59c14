//! The slot `sky`: a whole table of light that follows the sun, and haze that is shaded where clouds shade it.

use glam::Vec4;

use super::definition::{Bench, Sides};
use super::outdoors::{Outdoors, Texels, inputs, spoil};
use crate::bench::check::{self, Check, Mismatch};
use crate::bench::{Job, submit};
use crate::gpu::{Recorder, Texture};
use crate::render::FrameTextures;
use crate::sky::{SKY, SkyTables};
use crate::{Gpu, Result};

pub const BENCH: Bench = Bench {
    slot: &SKY,
    promise: "finite light in every direction, brighter by day than by night; and haze that is shaded under clouds, and only there",
    check: |gpu, choice, progress| {
        check::run(&Audit(gpu, SkyTables::new(gpu, choice, COLUMNS)?), progress)
    },
    unit: "rays",
    inputs: &[("fast", "32"), ("full", "64")],
    job,
};

/// No multiple of a workgroup's size.
const COLUMNS: u32 = 18;
const PIXELS: [u32; 2] = [1280, 720];
/// The rows of the table that are above the horizon.
const SKYWARD: [f32; 2] = [0.5, 1.0];
const MIDNIGHT: f64 = -60.0;

fn job(gpu: &Gpu, columns: &str, sides: &Sides<'_>) -> Result<Job> {
    let columns = columns.parse().unwrap_or(COLUMNS);
    let all = sides
        .iter()
        .map(|(gpu, variant)| SkyTables::new(gpu, variant, columns));
    let (gpu, all) = (gpu.clone(), all.collect::<Result<Vec<_>>>()?);
    let (textures, uniforms) = (
        FrameTextures::blank(&gpu)?,
        Outdoors::FAIR.uniforms(PIXELS, 0),
    );
    let rays = [&all[0].sky, &all[0].shade].map(|texture| texture.size()[0] * texture.size()[1]);
    let run = move |side: usize, _, timer: &mut _| {
        submit(&gpu, timer, |recorder| {
            all[side].record(recorder, inputs(&textures, &uniforms), [true; 2])
        })
    };
    Ok(Job::new((rays[0] + rays[1]).into(), None, Box::new(run)))
}

struct Audit<'a>(&'a Gpu, SkyTables);

impl Audit<'_> {
    /// The table, and the grid of shade.
    fn run(&self, case: Outdoors) -> Result<[Texels; 2]> {
        let Self(gpu, tables) = self;
        let shadows = Texture::storage(
            gpu,
            "cloud shadows",
            [1; 3],
            wgpu::TextureFormat::Rgba8Unorm,
        )?;
        shadows.write(gpu, 0, &[[(255.0 * case.cover) as u8; 4]]);
        let mut textures = FrameTextures::blank(gpu)?;
        textures.share("ln_cloud_shadows", &shadows);
        spoil(gpu, &tables.sky);
        spoil(gpu, &tables.shade);
        let mut recorder = Recorder::new(gpu, "check").spoiling_scratch();
        tables.record(
            &mut recorder,
            inputs(&textures, &case.uniforms(PIXELS, 0)),
            [true; 2],
        )?;
        recorder.submit()?;
        Ok([
            Texels::read(gpu, "the sky's table", &tables.sky)?,
            Texels::read(gpu, "the grid of shade", &tables.shade)?,
        ])
    }
}

impl Check for Audit<'_> {
    type Case = Outdoors;

    fn cases(&self) -> Vec<Outdoors> {
        let hours = |altitude| {
            [40.0, 90.0, 1.0, -5.0, MIDNIGHT].map(|elevation| Outdoors {
                altitude,
                elevation,
                cover: 0.0,
            })
        };
        let overcast = Outdoors {
            cover: 1.0,
            ..Outdoors::FAIR
        };
        [2.0, 9e3, 4e5, 4e7]
            .into_iter()
            .flat_map(hours)
            .chain([overcast])
            .collect()
    }

    fn judge(&self, &case: &Outdoors) -> Result<Option<Mismatch>> {
        let [table, grid] = self.run(case)?;
        if let Some(fault) = table
            .fault(Vec4::INFINITY)
            .or_else(|| grid.fault(Vec4::ONE))
        {
            return Ok(Some(fault));
        }
        let shade = grid.mean([0.0, 1.0]).x;
        let expected = match case.cover > 0.0 {
            true => (shade < 0.5).then_some("0.5 or more, as the sky is closed"),
            false => (shade > 0.02).then_some("0, as nothing casts a shadow"),
        };
        if let Some(expected) = expected {
            return Ok(Some(Mismatch::new(
                "the mean shade of the haze",
                expected,
                format_args!("{shade:.2}"),
            )));
        }
        if !case.is_on_the_ground() || case.elevation < 10.0 {
            return Ok(None);
        }
        let [at_night, _] = self.run(Outdoors {
            elevation: MIDNIGHT,
            ..case
        })?;
        let [day, night] =
            [table, at_night].map(|table| table.mean(SKYWARD).truncate().element_sum());
        Ok((day <= 2.0 * night).then(|| {
            Mismatch::new(
                "the sky's mean light",
                format_args!("over twice that at midnight, which is {night:.3}"),
                format_args!("{day:.3}"),
            )
        }))
    }

    fn simpler(&self, _: &Outdoors) -> Vec<Outdoors> {
        Vec::new()
    }
}
