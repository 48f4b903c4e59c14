//! The arguments of `bench` and `kernel`.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::values::{QualityName, pair, size};

#[derive(Args)]
pub struct BenchCommand {
    /// Workloads: a name from --list, a group such as `turtle` or `scene`, or any TARGET [default: all]
    #[arg(value_name = "NAME")]
    pub names: Vec<String>,
    /// List the workloads
    #[arg(long)]
    pub list: bool,
    /// Check this variant and the current one, run them alternately, and say which is faster; repeat it for more
    #[arg(long, value_name = "SLOT=VARIANT_OR_FILE", value_parser = pair)]
    pub against: Vec<(String, String)>,
    /// Write the results, with the adapter, the driver and wgpu's flags
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,
    /// Show what changed since the results in this file
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Write every run's passes as a Chrome trace
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    /// Show the time of each pass
    #[arg(long)]
    pub passes: bool,
    /// Runs of each workload [default: 20 to 500 in about 2 seconds; 60 frames of a scene]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    pub runs: Option<u32>,
    /// The size that scenes are drawn at
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = size)]
    pub size: [u32; 2],
    /// The quality of scenes [default: as in the viewer]
    #[arg(long)]
    pub quality: Option<QualityName>,
}

#[derive(Subcommand)]
pub enum KernelCommand {
    /// List the slots and their built-in variants
    List,
    /// Write a working, commented kernel to edit
    New {
        /// The slot that it fills
        slot: String,
        /// The WGSL file to write
        file: PathBuf,
        /// The built-in variant to copy [default: the slot's own]
        #[arg(long, value_name = "VARIANT")]
        from: Option<String>,
    },
    /// Run variants on seeded inputs, against the CPU twin or the slot's invariants
    Check {
        /// A slot alone means each of its built-in variants [default: every slot]
        #[arg(value_name = "SLOT=VARIANT_OR_FILE")]
        variants: Vec<String>,
    },
    /// Print a built-in WGSL file, such as turtle/contract
    Show {
        /// [default: list them]
        name: Option<String>,
    },
}
