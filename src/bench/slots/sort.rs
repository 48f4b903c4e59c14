//! The slot `sort`: the same pairs, in the order of their keys.

use std::fmt;

use super::definition::{Bench, Sides};
use crate::bench::check::{self, Check, Mismatch};
use crate::bench::{Job, submit};
use crate::gpu::{Buffer, Kernel, Recorder};
use crate::grammar::Random;
use crate::particles::{SORT, record_sort};
use crate::{Gpu, Result, Sorter};

pub const BENCH: Bench = Bench {
    slot: &SORT,
    promise: "the same pairs, in the order of their keys",
    check: |gpu, choice, progress| check::run(&Order(gpu, SORT.load(gpu, choice)?), progress),
    unit: "keys",
    inputs: &[("random-6k", "6000"), ("random-1m", "1000000")],
    job,
};

#[derive(Clone, Copy)]
struct Keys {
    count: u32,
    /// The bits in which they differ.
    mask: u32,
    /// The room beyond the count.
    spare: u32,
}

impl Keys {
    fn pairs(self) -> Vec<[u32; 2]> {
        let mut random = Random::new(self.mask.into(), 0);
        (0..self.count)
            .map(|index| [(random.unit() * 2f64.powi(32)) as u32 | !self.mask, index])
            .collect()
    }
}

impl fmt::Display for Keys {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { count, mask, spare } = self;
        write!(
            f,
            "{count} keys that are random in the bits {mask:#010x} and 1 in the rest, with a capacity of {}",
            count + spare
        )
    }
}

fn job(gpu: &Gpu, count: &str, sides: &Sides<'_>) -> Result<Job> {
    let pairs = Keys {
        count: count.parse().unwrap_or(1),
        mask: u32::MAX,
        spare: 0,
    }
    .pairs();
    let sorters = sides
        .iter()
        .map(|(gpu, variant)| Sorter::new(gpu, Some(variant), &pairs));
    let (gpu, sorters) = (gpu.clone(), sorters.collect::<Result<Vec<_>>>()?);
    let run = move |side: usize, _, timer: &mut _| {
        submit(&gpu, timer, |recorder| sorters[side].record(recorder))
    };
    Ok(Job::new(pairs.len() as u64, None, Box::new(run)))
}

struct Order<'a>(&'a Gpu, Kernel);

impl Check for Order<'_> {
    type Case = Keys;

    fn cases(&self) -> Vec<Keys> {
        let around = [1, 64, 256, 512, 1024, 4096]
            .into_iter()
            .flat_map(|size| size - 1..=size + 1);
        let masks = [u32::MAX, 0xff00_0000, 0x0000_0003, 0x00ff_ff00, 0]
            .into_iter()
            .cycle();
        let counts = around
            .chain([3, 6000, 65_537])
            .zip(masks)
            .chain([(6000, u32::MAX), (150_001, u32::MAX)]);
        let spares = [1, 0, 1500, 0].into_iter().cycle();
        counts
            .zip(spares)
            .map(|((count, mask), spare)| Keys { count, mask, spare })
            .collect()
    }

    fn judge(&self, keys: &Keys) -> Result<Option<Mismatch>> {
        let (given, capacity) = (keys.pairs(), (keys.count + keys.spare).max(1) as usize);
        let mut padded = given.clone();
        // What lies beyond the count would sort first.
        padded.resize(2 * capacity, [0, u32::MAX]);
        let (pairs, count) = (
            Buffer::from_slice(self.0, "pairs", &padded)?,
            Buffer::from_slice(self.0, "pair count", &[[0, 0, 0, 0, 0, keys.count]])?,
        );
        let mut recorder = Recorder::new(self.0, "check").spoiling_scratch();
        record_sort(&mut recorder, &self.1, &count, &pairs)?;
        recorder.submit()?;

        let (mut expected, mut is_seen) = (given.clone(), vec![false; given.len()]);
        expected.sort_unstable();
        let mut all = expected.into_iter().zip(pairs.read(self.0)?).enumerate();
        Ok(
            all.find_map(|(place, ([key, _], found @ [found_key, value]))| {
                if found_key != key {
                    return Some(Mismatch::new(
                        format_args!("the key at {place}"),
                        format_args!("{key:#010x}"),
                        format_args!("{found_key:#010x}"),
                    ));
                }
                let is_its_own = given.get(value as usize) == Some(&found)
                    && !std::mem::replace(&mut is_seen[value as usize], true);
                (!is_its_own).then(|| {
                    Mismatch::new(
                        format_args!("the value at {place}"),
                        "one that came with that key, once",
                        value,
                    )
                })
            }),
        )
    }

    fn simpler(&self, keys: &Keys) -> Vec<Keys> {
        let counts = [
            keys.count / 2,
            keys.count - keys.count.div_ceil(8),
            keys.count.saturating_sub(1),
        ];
        let fewer = counts.into_iter().filter(|&count| count < keys.count);
        fewer.map(|count| Keys { count, ..*keys }).collect()
    }
}
