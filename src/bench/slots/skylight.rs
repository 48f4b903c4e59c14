//! The slot `skylight`: bright in the open, and dark under foliage.

use glam::{UVec3, uvec3};

use super::definition::{Bench, Sides};
use crate::bench::check::{self, Check, Mismatch};
use crate::bench::{Job, submit};
use crate::gpu::Recorder;
use crate::plant::{CANOPY_CELLS as CELLS, Canopies, SKYLIGHT};
use crate::{Gpu, Result};

pub const BENCH: Bench = Bench {
    slot: &SKYLIGHT,
    promise: "written for every cell in use, bright in the open, and dark under dense foliage",
    check: |gpu, choice, progress| {
        check::run(&Audit(gpu, Canopies::new(gpu, 1, choice)?), progress)
    },
    unit: "cells",
    inputs: &[("roof", "")],
    job,
};

/// `ln_CANOPY_UNITS` of `shared/canopy.wgsl`, three times: a cell that lets a twentieth through.
const DENSE: u32 = 3 * 4096;
const SPOILED: [u8; 4] = [1, 2, 3, 4];
/// The cells of the roof's thickness.
const ROOF: std::ops::Range<u32> = 20..24;

fn cells() -> impl Iterator<Item = UVec3> {
    (0..CELLS.pow(3)).map(|index| uvec3(index, index / CELLS, index / CELLS / CELLS) % CELLS)
}

fn fill(gpu: &Gpu, canopies: &Canopies, has_roof: bool) {
    let grid: Vec<u32> = cells()
        .map(|cell| DENSE * u32::from(has_roof && ROOF.contains(&cell.y)))
        .collect();
    canopies.foliage.grid.write(gpu, 0, &grid);
}

fn job(gpu: &Gpu, _: &str, sides: &Sides<'_>) -> Result<Job> {
    let all = sides
        .iter()
        .map(|(gpu, variant)| Canopies::new(gpu, 1, variant));
    let (gpu, all) = (gpu.clone(), all.collect::<Result<Vec<_>>>()?);
    all.iter().for_each(|canopies| fill(&gpu, canopies, true));
    let run = move |side: usize, _, timer: &mut _| {
        submit(&gpu, timer, |recorder| all[side].trace(recorder, 0))
    };
    Ok(Job::new(CELLS.pow(3).into(), None, Box::new(run)))
}

struct Audit<'a>(&'a Gpu, Canopies);

const OPEN: &str = "a grid with no foliage";

impl Check for Audit<'_> {
    type Case = &'static str;

    fn cases(&self) -> Vec<&'static str> {
        vec![OPEN, "a dense roof from y = 20 up to 24"]
    }

    fn judge(&self, &case: &&'static str) -> Result<Option<Mismatch>> {
        let Self(gpu, canopies) = self;
        fill(gpu, canopies, case != OPEN);
        canopies
            .texture
            .write(gpu, 0, &vec![SPOILED; CELLS.pow(3) as usize]);
        let mut recorder = Recorder::new(gpu, "check").spoiling_scratch();
        canopies.trace(&mut recorder, 0)?;
        recorder.submit()?;
        let texels = canopies.texture.read_later(gpu)?.wait()?;
        Ok(cells()
            .zip(texels.as_chunks().0)
            .find_map(|(cell, &texel)| {
                let off_axis = (cell.as_vec3() + 0.5 - CELLS as f32 / 2.0)
                    .with_y(0.0)
                    .length();
                let (share, rises) = (f32::from(texel[3]) / 255.0, texel[1] > 128);
                let (expected, found) = match cell.y {
                    _ if off_axis > CELLS as f32 / 2.0 => return None,
                    _ if texel == SPOILED => {
                        ("its light", "nothing: it was never written".to_owned())
                    }
                    _ if case == OPEN && share < 0.9 => {
                        ("a share of 0.9 or more", format!("{share:.2}"))
                    }
                    _ if case == OPEN && !rises => {
                        ("light from above", "light from below".to_owned())
                    }
                    y if y >= ROOF.end + 6 && share < 0.7 => (
                        "a share of 0.7 or more, as it is above the roof",
                        format!("{share:.2}"),
                    ),
                    y if case != OPEN && y + 1 == ROOF.start && off_axis < 5.0 && share > 0.4 => (
                        "a share of 0.4 or less, as it is just under the roof",
                        format!("{share:.2}"),
                    ),
                    _ => return None,
                };
                Some(Mismatch::new(
                    format_args!("the cell {cell}"),
                    expected,
                    found,
                ))
            }))
    }

    fn simpler(&self, _: &&'static str) -> Vec<&'static str> {
        Vec::new()
    }
}
