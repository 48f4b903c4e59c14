//! What a frame in the wind runs, beside the turtle `scan` with no wind.

use glam::Vec3;
use linden::{Derivation, Gpu, Grammar, Plant, SwayKernel, TurtleKernel, Word};

use crate::Result;
use crate::duel::{Outcome, duel, ensure};
use crate::rewriting::FERN;

pub fn fern(gpu: &Gpu) -> Result<Outcome> {
    in_wind(gpu, &FERN.ours()?)
}

/// The curve of the workload `curve-1m`.
pub fn curve(gpu: &Gpu) -> Result<Outcome> {
    let koch = Grammar::parse("benchmark", "n: 10\nangle: 60\naxiom: F\nF -> F+F--F+F")?;
    in_wind(gpu, &koch.derive(&Derivation::default())?)
}

fn in_wind(gpu: &Gpu, word: &Word) -> Result<Outcome> {
    let (scan, sway) = (
        TurtleKernel::load(gpu, "scan")?,
        SwayKernel::load(gpu, "scan")?,
    );
    let (mut calm, mut blown) = (Plant::new(gpu, word)?, Plant::new(gpu, word)?);
    scan.evaluate(&mut calm)?;
    scan.evaluate(&mut blown)?;
    let at_rest = calm.segments()?;
    for speed in [0.0, 1.0] {
        sway.evaluate(&mut blown, [speed, 0.0], [0.1; 3])?;
        let mut pairs = blown.segments()?.into_iter().zip(&at_rest);
        let has_moved =
            pairs.any(|(ours, rest)| Vec3::from(ours.end).distance(rest.end.into()) > 1.0);
        ensure(has_moved == (speed > 0.0), "where the plant rests")?;
    }
    drop(at_rest);
    let mut phase = 0.0;
    let ours = || {
        phase += 0.02;
        sway.evaluate(&mut blown, [1.0, 0.5], [phase; 3])?;
        Ok(gpu.wait()?)
    };
    duel(21, ours, || {
        scan.evaluate(&mut calm)?;
        Ok(gpu.wait()?)
    })
}
