//! The arguments of `bench` and `kernel`.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::values::{QualityName, pair, seconds, size, sweep};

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
    /// Check and run each of these values of a param or an override in turn, and rank them; repeat it for every combination
    #[arg(long, value_name = "SLOT.NAME=A,B,C", value_parser = sweep, conflicts_with = "against")]
    pub sweep: Vec<(String, Vec<f64>)>,
    /// Write the results as one page with charts
    #[arg(long, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
    /// Write the results, with the adapter, the driver and wgpu's flags
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,
    /// Show what changed since the results in this file
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Write every run's passes as a Chrome trace
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    /// Show the time and the invocations of each pass, and the draw by system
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
        /// Give up on a kernel that takes longer than this for one input
        #[arg(long, value_name = "SECONDS", default_value_t = PATIENCE_SECONDS, value_parser = seconds)]
        timeout: f64,
    },
    /// Read one of a frame's buffers, decoded by its WGSL type, and print each field's range
    Dump(Dump),
    /// Print a built-in WGSL file, such as turtle/contract
    Show {
        /// [default: list them]
        name: Option<String>,
        /// With all that it imports, as the device's compiler gets it
        #[arg(long, requires = "name")]
        whole: bool,
    },
}

/// How long a check waits for one input, unless it is told.
pub const PATIENCE_SECONDS: f64 = 60.0;

#[derive(Args)]
pub struct Dump {
    /// A scene or grammar: a built-in name, or a file
    pub target: PathBuf,
    /// A storage variable of a kernel, scratch too: `frames`, or `turtle.frames` [default: list them]
    pub buffer: Option<String>,
    /// The .csv or .npy file to write, with a column for each field
    #[arg(short, long, value_name = "FILE", requires = "buffer")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub picture: Picture,
}

#[derive(Args)]
pub struct Picture {
    /// The size of the picture
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = size)]
    pub size: [u32; 2],
    /// The moment of the scene to draw
    #[arg(long, value_name = "SECONDS", default_value_t = 0.0, value_parser = seconds)]
    pub time: f64,
}
