//! A million pairs of a random 32-bit key and an index. Each side first copies them from where they lie unsorted.

use linden::{Gpu, Sorter};

use crate::Result;
use crate::duel::{Outcome, duel, ensure};

const COUNT: u32 = 1_000_000;

pub fn pairs(gpu: &Gpu) -> Result<Outcome> {
    // Marsaglia's xorshift gives no key twice, so there is only one right order.
    let next = |&key: &u32| {
        let key = key ^ key << 13;
        let key = key ^ key >> 17;
        Some(key ^ key << 5)
    };
    let keys = std::iter::successors(Some(2_463_534_242), next);
    let unsorted: Vec<[u32; 2]> = keys
        .zip(0..COUNT)
        .map(|(key, index)| [key, index])
        .collect();
    let (sorter, mut sorted) = (Sorter::new(gpu, None, &unsorted)?, unsorted.clone());
    let ours = || Ok(sorter.sort().and_then(|()| gpu.wait())?);
    ours()?;
    sorted.sort_unstable_by_key(|&[key, _]| key);
    ensure(sorter.read()? == sorted, "the order")?;
    duel(21, ours, || {
        sorted.copy_from_slice(&unsorted);
        sorted.sort_unstable_by_key(|&[key, _]| key);
        Ok(sorted[0])
    })
}
