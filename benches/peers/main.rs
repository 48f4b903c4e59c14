//! Linden beside other ways of doing the same work. `cargo bench --bench peers [NAME...]`
//!
//! Each comparison first checks that both sides give the same result, and then runs them
//! alternately. A ratio is the other side's median time over ours.

mod duel;
mod noise;
mod particles;
mod rewriting;
mod sort;
mod turtle;
mod wind;

use std::error::Error;
use std::path::PathBuf;

use linden::{Gpu, GpuOptions};
use serde_json::{Map, Value, json};

use duel::Outcome;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

struct Comparison {
    name: &'static str,
    peer: &'static str,
    /// The least ratio that is good enough, where one has been set.
    target: Option<f64>,
    run: fn(&Gpu) -> Result<Outcome>,
}

#[rustfmt::skip]
const COMPARISONS: &[Comparison] = &[
    Comparison { name: "derive", peer: "lindenmayer", target: Some(15.0), run: rewriting::derive },
    Comparison { name: "derive_parametric", peer: "symbios", target: Some(8.0), run: rewriting::derive_parametric },
    Comparison { name: "grammar_to_segments", peer: "symbios + turtle-3d", target: Some(12.0), run: turtle::grammar_to_segments },
    Comparison { name: "turtle", peer: "one-thread glam turtle", target: Some(0.8), run: turtle::graph },
    Comparison { name: "turtle_two_threads", peer: "the same on two threads", target: None, run: turtle::graph_against_two_threads },
    Comparison { name: "turtle_flat", peer: "one-thread glam turtle", target: Some(0.5), run: turtle::flat },
    Comparison { name: "turtle_wind", peer: "scan with no wind", target: Some(0.5), run: wind::fern },
    Comparison { name: "turtle_wind_curve", peer: "scan with no wind", target: None, run: wind::curve },
    Comparison { name: "noise_perlin", peer: "noise", target: Some(3.0), run: noise::perlin },
    #[cfg(target_arch = "x86_64")]
    Comparison { name: "noise_hash", peer: "simdnoise", target: Some(1.5), run: noise::hash },
    Comparison { name: "particles", peer: "a read and a write", target: Some(0.4), run: particles::step },
    Comparison { name: "sort", peer: "sort_unstable_by_key", target: Some(0.5), run: sort::pairs },
];

fn main() -> Result<()> {
    let names: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let gpu = Gpu::new(&GpuOptions::default())?;
    println!("adapter: {}\n", gpu.adapter_name());
    println!(
        "{:<21}{:>10}{:>11}{:>8}{:>8}  peer",
        "", "ours, ms", "peer, ms", "ratio", "target"
    );

    let mut ratios = Map::new();
    for Comparison {
        name,
        peer,
        target,
        run,
    } in COMPARISONS
    {
        if !names.is_empty() && !names.iter().any(|wanted| wanted == name) {
            continue;
        }
        let Outcome { ours_ms, peer_ms } = run(&gpu)?;
        let ratio = peer_ms / ours_ms;
        let mark = if Some(ratio) < *target { "  SHORT" } else { "" };
        let target = target.map(|least| least.to_string()).unwrap_or_default();
        println!("{name:<21}{ours_ms:>10.1}{peer_ms:>11.1}{ratio:>8.2}{target:>8}  {peer}{mark}");
        ratios.insert((*name).to_owned(), Value::from(ratio));
    }

    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).with_file_name("peers.json");
    let report = json!({"adapter": gpu.adapter_name(), "ratios": ratios});
    std::fs::write(&path, format!("{report:#}\n"))?;
    println!("\nwrote {}", path.display());
    Ok(())
}
