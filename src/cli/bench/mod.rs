//! `bench`: choosing workloads and running them.

mod contest;
mod instruments;
mod sweep;
mod table;

use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;
use std::time::Duration;

use super::arguments::Options;
use super::outcome::{Outcome, tell};
use super::progress::Progress;
use super::subcommands::BenchCommand;
use crate::bench::measure::{Budget, Stopwatch};
use crate::bench::report::{Conditions, Report};
use crate::bench::scenes::{self, FrameOptions, TOUR_FRAMES};
use crate::bench::slots::BENCHES;
use crate::bench::trace::Trace;
use crate::bench::{Side, Workload, bare, occlusion, steadiness, trees};
use crate::render::Quality;
use crate::source::suggestion;
use crate::source::{GRAMMARS, SCENES};
use crate::{Error, Result};
use contest::{Comparison, Contest};
use instruments::Instruments;
use sweep::Sweep;
use table::{Layout, Table};

const BUDGET: Budget = Budget {
    least: 20,
    most: 500,
    time: Duration::from_secs(2),
};

pub fn run(command: &BenchCommand, options: &Options, out: &mut dyn Write) -> Outcome {
    if command.list {
        return Ok(writeln!(out, "{}", builtin_names().join("\n"))?);
    }
    crate::platform::memory::keep_freed();
    let baseline = command.baseline.as_deref().map(Report::load).transpose()?;
    // Minutes of measuring must not be lost to a folder that is not there.
    (command
        .json
        .iter()
        .chain(&command.trace)
        .chain(&command.report))
    .try_for_each(|path| crate::output::check_writable(path))?;
    let base = Side {
        kernels: options.kernels()?,
        params: options.params()?,
    };
    let sweep = (!command.sweep.is_empty())
        .then(|| Sweep::new(&base, &command.sweep))
        .transpose()?;
    let contest = Contest::new(base, &command.against, &options.library())?;
    let gpu = options.gpu()?;
    let quality = command.quality.map_or(Quality::suited_to(&gpu), Into::into);
    let frame_options = FrameOptions {
        size: command.size,
        quality,
        frames: command.runs.unwrap_or(TOUR_FRAMES),
        tours: true,
    };
    let workloads = command.workloads(options, frame_options)?;
    contest.check(&gpu, out)?;
    sweep.iter().try_for_each(|sweep| sweep.check(&gpu, out))?;

    let mut bench = Instruments {
        stopwatch: Stopwatch::new(&gpu)?,
        budget: command.runs.map_or(BUDGET, Budget::exactly),
        trace: Trace::new(),
        ran: BTreeSet::new(),
        tuned: BTreeSet::new(),
        splits_draws: command.passes || command.json.is_some() || command.report.is_some(),
        gpu,
    };
    let method = bench.stopwatch.method();
    let mut report = Report::new(Conditions::new(
        &bench.gpu,
        method,
        command.size,
        quality.budget().name,
    ));
    let is_duel = !contest.challengers.is_empty();
    let layout = match &sweep {
        Some(sweep) => Layout::Sweep(sweep.labels().iter().map(String::len).fold(6, usize::max)),
        None if is_duel => Layout::Duel,
        None => Layout::Plain,
    };
    let table = Table::new(&workloads, baseline.as_ref(), command.passes, layout);
    table.heading(&report.conditions, out)?;
    let alone = [Vec::new()];
    for (index, workload) in workloads.iter().enumerate() {
        let mut compared = BTreeSet::new();
        for challenger in if is_duel {
            &contest.challengers[..]
        } else {
            &alone
        } {
            let progress = Progress::new(format!(
                "{} ({} of {})",
                workload.name,
                index + 1,
                workloads.len()
            ));
            let rows = match &sweep {
                Some(sweep) => (sweep.measure(&mut bench, workload, &progress)).map(|all| {
                    all.into_iter()
                        .map(|result| (result, Comparison::None))
                        .collect()
                }),
                None => {
                    (contest.measure(&mut bench, workload, challenger, &mut compared, &progress))
                        .map(Vec::from_iter)
                }
            };
            drop(progress);
            match rows {
                // A turtle need not handle all that some scene in a group asks of it.
                Err(Error::Source(why)) if !command.names_exactly(workload) => {
                    tell(format_args!(
                        "warning: {} is left out\n{}",
                        workload.name,
                        why.into_warning()
                    ));
                }
                rows => {
                    for (result, comparison) in rows? {
                        table.row(&result, &comparison, out)?;
                        report.results.push(result);
                    }
                }
            }
        }
    }
    let chosen = contest
        .base
        .kernels
        .chosen()
        .map(|(slot, choice)| slot.filled_by(choice));
    for variant in chosen.filter(|variant| !bench.ran.contains(variant)) {
        tell(format_args!(
            "warning: `{variant}` is in none of these times"
        ));
    }
    for key in contest
        .base
        .params
        .0
        .keys()
        .filter(|key| !bench.tuned.contains(*key))
    {
        tell(format_args!(
            "warning: `params.{key}` is in none of these times"
        ));
    }
    if bench.stopwatch.method() != method {
        bench
            .stopwatch
            .method()
            .clone_into(&mut report.conditions.timing);
        let timing = &report.conditions.timing;
        tell(format_args!(
            "warning: some timestamps were wrong, so from then on times are by {timing}"
        ));
    }
    table.scaling(&report, out)?;
    command.json.iter().try_for_each(|path| report.save(path))?;
    command
        .report
        .iter()
        .try_for_each(|path| report.save_page(path))?;
    Ok(command
        .trace
        .as_deref()
        .map_or(Ok(()), |path| bench.trace.save(path))?)
}

fn builtin_names() -> Vec<String> {
    let kernels = BENCHES
        .iter()
        .flat_map(|bench| bench.workloads())
        .map(|workload| workload.name);
    kernels
        .chain(trees::names())
        .chain(occlusion::names())
        .chain(steadiness::names())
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

    /// Whether any workload is a scene or a grammar, which options can change.
    pub fn has_targets(&self) -> bool {
        let is_target = |name: &String| name.starts_with("scene/") && name != bare::NAME;
        self.workload_names()
            .map_or(true, |names| names.iter().any(is_target))
    }

    /// Whether any workload draws frames.
    pub fn has_frames(&self) -> bool {
        let draws = |name: &String| {
            ["scene/", "trees/", "occlusion/", "steadiness/"]
                .iter()
                .any(|group| name.starts_with(group))
        };
        self.workload_names()
            .map_or(true, |names| names.iter().any(draws))
    }

    /// With groups spelled out. With no name, it is all of them, or those of the slots that are compared.
    fn workload_names(&self) -> Result<Vec<String>> {
        let known = builtin_names();
        let mut asked = self.names.clone();
        if asked.is_empty() {
            let swept = self
                .sweep
                .iter()
                .filter_map(|(key, _)| key.split('.').next());
            for slot in self.against.iter().map(|(slot, _)| &**slot).chain(swept) {
                if !asked.iter().any(|known| known == slot) {
                    asked.push(slot.to_owned());
                }
            }
        }
        if asked.is_empty() {
            return Ok(known);
        }
        let mut names = Vec::new();
        for name in &asked {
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
            names.extend(named);
        }
        Ok(names)
    }

    fn workloads(&self, options: &Options, frame_options: FrameOptions) -> Result<Vec<Workload>> {
        let mut workloads = Vec::new();
        for name in self.workload_names()? {
            match name.strip_prefix("scene/") {
                _ if name == bare::NAME => workloads.push(bare::workload(frame_options)),
                Some(target) => workloads.push(scenes::workload(
                    target,
                    options.describe(Path::new(target))?,
                    frame_options,
                    |warning| tell(warning),
                )),
                None => workloads.extend(
                    BENCHES
                        .iter()
                        .flat_map(|bench| bench.workloads())
                        .chain(trees::workloads(frame_options))
                        .chain(occlusion::workloads(frame_options))
                        .chain(steadiness::workloads(frame_options))
                        .filter(|w| w.name == name),
                ),
            }
        }
        Ok(workloads)
    }
}
