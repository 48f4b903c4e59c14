//! `bench`: choosing workloads and running them.

mod table;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::arguments::{Options, QualityName, pair, size};
use super::progress::Progress;
use super::{Outcome, kernel, tell};
use crate::bench::measure::{Budget, Stopwatch};
use crate::bench::report::{Challenge, Conditions, Measurement, Report};
use crate::bench::scenes::{self, Screening, TOUR_FRAMES};
use crate::bench::slots::BENCHES;
use crate::bench::trace::Trace;
use crate::bench::{Workload, bare, duel, trees};
use crate::render::Quality;
use crate::scene::{Choices, slot_named};
use crate::source::suggestion;
use crate::source::{GRAMMARS, SCENES};
use crate::{Error, Gpu, Result};

#[derive(Args)]
pub struct BenchCommand {
    /// Workloads: a name from --list, a group such as `turtle` or `scene`, or any TARGET [default: all]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// List the workloads
    #[arg(long)]
    list: bool,
    /// Check this variant and the current one, run them alternately, and say which is faster
    #[arg(long, value_name = "SLOT=VARIANT_OR_FILE", value_parser = pair)]
    against: Vec<(String, String)>,
    /// Write the results, with the adapter, the driver and wgpu's flags
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Show what changed since the results in this file
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Write every run's passes as a Chrome trace
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Show the time of each pass
    #[arg(long)]
    passes: bool,
    /// Runs of each workload [default: 20 to 500 in about 2 seconds; 60 frames of a scene]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    runs: Option<u32>,
    /// The size that scenes are drawn at
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = size)]
    size: [u32; 2],
    /// The quality of scenes [default: as in the viewer]
    #[arg(long)]
    quality: Option<QualityName>,
}

const BUDGET: Budget = Budget {
    least: 20,
    most: 500,
    time: Duration::from_secs(2),
};

pub fn run(command: &BenchCommand, options: &Options, out: &mut dyn Write) -> Outcome {
    if command.list {
        return Ok(writeln!(out, "{}", builtin_names().join("\n"))?);
    }
    let baseline = command.baseline.as_deref().map(Report::load).transpose()?;
    // Minutes of measuring must not be lost to a folder that is not there.
    (command.json.iter().chain(&command.trace))
        .try_for_each(|path| crate::output::check_writable(path))?;
    let sides = command.sides(options)?;
    let gpu = options.gpu()?;
    let quality = command.quality.map_or(Quality::suited_to(&gpu), Into::into);
    let screening = Screening {
        size: command.size,
        quality,
        frames: command.runs.unwrap_or(TOUR_FRAMES),
        tours: true,
    };
    let workloads = command.workloads(options, screening)?;
    command.check_both_sides(&gpu, &sides, out)?;

    let mut stopwatch = Stopwatch::new(&gpu)?;
    let mut report = Report::new(Conditions::new(
        &gpu,
        stopwatch.method(),
        command.size,
        quality.name,
    ));
    let mut trace = Trace::new();
    let table = table::Table::new(
        &workloads,
        baseline.as_ref(),
        command.passes,
        command.labels(&sides)?,
    );
    table.heading(&report.conditions, out)?;
    for (index, workload) in workloads.iter().enumerate() {
        let progress = Progress::new(format!(
            "{} ({} of {})",
            workload.name,
            index + 1,
            workloads.len()
        ));
        let progress = move |share| progress.set(share);
        let budget = command.runs.map_or(BUDGET, Budget::exactly);
        let mut job = match (workload.prepare)(&gpu, &sides) {
            // A turtle need not handle all that some scene in a group asks of it.
            Err(Error::Source(why)) if !command.names_exactly(workload) => {
                drop(progress);
                tell(format_args!(
                    "warning: {} is left out\n{}",
                    workload.name,
                    why.into_warning()
                ));
                continue;
            }
            job => job?,
        };
        let items = job.items;
        let mut record = |side: usize, samples: &[_]| {
            trace.add(
                &format!("{}{}", workload.name, ["", " (against)"][side]),
                samples,
            );
            Measurement::new(workload, &sides[side], items, samples)
        };
        let result = if sides.len() == 1 {
            record(0, &stopwatch.measure(&mut job, budget, &progress)?)
        } else {
            let duel::Duel { samples, ratio } =
                duel::run(&mut stopwatch, &mut job, budget, &progress)?;
            let against = Some(Box::new(Challenge {
                ratio,
                result: record(1, &samples[1]),
            }));
            Measurement {
                against,
                ..record(0, &samples[0])
            }
        };
        let result = Measurement {
            facts: job.facts.take(),
            ..result
        };
        drop(progress);
        table.row(&result, out)?;
        report.results.push(result);
    }
    // The timer may have found its timestamps wanting.
    stopwatch.method().clone_into(&mut report.conditions.timing);
    table.footing(&report, out)?;
    command.json.iter().try_for_each(|path| report.save(path))?;
    Ok(command
        .trace
        .as_deref()
        .map_or(Ok(()), |path| trace.save(path))?)
}

fn builtin_names() -> Vec<String> {
    let kernels = BENCHES
        .iter()
        .flat_map(|bench| bench.workloads())
        .map(|workload| workload.name);
    kernels
        .chain(trees::names())
        .chain([bare::NAME.to_owned()])
        .chain(SCENES.names().iter().map(|name| format!("scene/{name}")))
        .collect()
}

impl BenchCommand {
    fn names_exactly(&self, workload: &Workload) -> bool {
        match workload.name.strip_prefix("scene/") {
            Some(target) => self
                .names
                .iter()
                .any(|name| name == target || *name == workload.name),
            None => true,
        }
    }

    /// The kernels in use and, with `--against`, those of the challenger.
    fn sides(&self, options: &Options) -> Result<Vec<Choices>> {
        let mut sides = vec![options.kernels()?; if self.against.is_empty() { 1 } else { 2 }];
        for (slot, choice) in &self.against {
            sides[1].set(slot_named(slot)?, choice);
        }
        let library = options.library();
        sides.iter().try_for_each(|side| side.validate(&library))?;
        Ok(sides)
    }

    /// What to call the two sides of a duel.
    fn labels(&self, sides: &[Choices]) -> Result<Option<[String; 2]>> {
        let slots = self
            .against
            .iter()
            .map(|(slot, _)| slot_named(slot))
            .collect::<Result<Vec<_>>>()?;
        let label = |side: &Choices| {
            slots
                .iter()
                .map(|slot| side.or_default(slot))
                .collect::<Vec<_>>()
                .join(" + ")
        };
        Ok(sides.get(1).map(|second| [label(&sides[0]), label(second)]))
    }

    fn check_both_sides(&self, gpu: &Gpu, sides: &[Choices], out: &mut dyn Write) -> Outcome {
        for (slot, _) in &self.against {
            let slot = slot_named(slot)?;
            let mut choices: Vec<&str> = sides.iter().map(|side| side.or_default(slot)).collect();
            choices.dedup();
            for choice in choices {
                let refused = |error| {
                    Error::Invalid(format!(
                        "{error}\nA kernel that fails its check is not timed."
                    ))
                };
                writeln!(
                    out,
                    "{}",
                    kernel::check(gpu, slot, choice).map_err(refused)?
                )?;
            }
        }
        Ok(())
    }

    fn workloads(&self, options: &Options, screening: Screening) -> Result<Vec<Workload>> {
        let known = builtin_names();
        let defaults: Vec<String> = match self.against.is_empty() {
            true => known.clone(),
            false => self.against.iter().map(|(slot, _)| slot.clone()).collect(),
        };
        let mut workloads = Vec::new();
        for name in if self.names.is_empty() {
            &defaults
        } else {
            &self.names
        } {
            let is_named = |known: &&String| {
                *known == name
                    || *known == bare::NAME && name == "bare"
                    || known.split('/').next() == Some(name)
            };
            let mut named: Vec<String> = known.iter().filter(is_named).cloned().collect();
            if named.is_empty() {
                let target = name.strip_prefix("scene/").unwrap_or(name);
                if !Path::new(target).exists()
                    && SCENES.get(target).or(GRAMMARS.get(target)).is_none()
                {
                    let groups = known.iter().filter_map(|known| known.split('/').next());
                    let near = suggestion(name, known.iter().map(String::as_str).chain(groups));
                    let way_out = near.unwrap_or("`linden bench --list` shows them".to_owned());
                    return Err(Error::Invalid(format!(
                        "there is no workload `{name}`; {way_out}"
                    )));
                }
                named.push(format!("scene/{target}"));
            }
            for name in named {
                match name.strip_prefix("scene/") {
                    _ if name == bare::NAME => workloads.push(bare::workload(screening)),
                    Some(target) => workloads.push(scenes::workload(
                        target,
                        options.describe(Path::new(target))?,
                        screening,
                    )),
                    None => workloads.extend(
                        BENCHES
                            .iter()
                            .flat_map(|bench| bench.workloads())
                            .chain(trees::workloads(screening))
                            .filter(|w| w.name == name),
                    ),
                }
            }
        }
        Ok(workloads)
    }
}
