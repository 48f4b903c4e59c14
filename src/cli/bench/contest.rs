//! The sides of `--against`, and measuring one workload for each.

use std::collections::BTreeSet;
use std::io::Write;

use crate::bench::measure::{Budget, Sample, Stopwatch};
use crate::bench::report::{Challenge, Measurement};
use crate::bench::trace::Trace;
use crate::bench::{Workload, duel};
use crate::cli::kernel;
use crate::cli::outcome::{Outcome, tell};
use crate::cli::progress::Progress;
use crate::gpu::wgsl::Library;
use crate::gpu::{Slot, Variant};
use crate::scene::{Choices, slot_named};
use crate::{Error, Gpu, Result};

/// The kernels in use, and each set that they are compared with.
pub struct Contest {
    pub base: Choices,
    /// Each has one variant for every slot that `--against` names.
    pub challengers: Vec<Vec<(&'static Slot, String)>>,
}

/// What a row of the table compares.
pub enum Comparison {
    None,
    /// What the two sides ran in the slots that they differ in.
    Between([String; 2]),
    /// Nothing, because the workload never ran this.
    Idle(String),
}

/// What measures, and what it has found besides the rows.
pub struct Instruments {
    pub gpu: Gpu,
    pub stopwatch: Stopwatch,
    pub budget: Budget,
    pub trace: Trace,
    /// The variants that the base side has run in any workload.
    pub ran: BTreeSet<Variant>,
}

impl Contest {
    /// Variants of one slot are rivals, and those of different slots go together, in every combination.
    pub fn new(base: Choices, against: &[(String, String)], library: &Library) -> Result<Self> {
        base.validate(library)?;
        let mut rivals: Vec<(&Slot, Vec<&String>)> = Vec::new();
        for (slot, choice) in against {
            let slot = slot_named(slot)?;
            slot.validate(library, choice)?;
            match rivals.iter_mut().find(|(known, _)| known.name == slot.name) {
                Some((_, choices)) if choices.contains(&choice) => {}
                Some((_, choices)) => choices.push(choice),
                None => rivals.push((slot, vec![choice])),
            }
        }
        let mut challengers = vec![Vec::new(); (!rivals.is_empty()).into()];
        for (slot, choices) in rivals {
            let extended = |earlier: &Vec<_>| {
                let with =
                    |choice: &&String| [earlier.clone(), vec![(slot, (*choice).clone())]].concat();
                choices.iter().map(with).collect::<Vec<_>>()
            };
            challengers = challengers.iter().flat_map(extended).collect();
        }
        Ok(Self { base, challengers })
    }

    /// The slots that `--against` names.
    pub fn slots(&self) -> impl Iterator<Item = &'static Slot> {
        self.challengers
            .first()
            .into_iter()
            .flatten()
            .map(|&(slot, _)| slot)
    }

    /// Checks each variant that will be compared, once.
    pub fn check(&self, gpu: &Gpu, out: &mut dyn Write) -> Outcome {
        let refused = |error| {
            Error::Invalid(format!(
                "{error}\nA kernel that fails its check is not timed."
            ))
        };
        let own = self.slots().map(|slot| (slot, self.base.or_default(slot)));
        let others = self
            .challengers
            .iter()
            .flatten()
            .map(|(slot, choice)| (*slot, &**choice));
        let mut checked = BTreeSet::new();
        for (slot, choice) in own.chain(others) {
            if checked.insert(slot.filled_by(choice)) {
                writeln!(
                    out,
                    "{}",
                    kernel::check(gpu, slot, choice).map_err(refused)?
                )?;
            }
        }
        Ok(())
    }

    /// Measures a workload alone, or against one challenger. `compared` has what earlier challengers ran in
    /// this workload, and one that would run the same gives no row.
    pub fn measure(
        &self,
        bench: &mut Instruments,
        workload: &Workload,
        challenger: &[(&'static Slot, String)],
        compared: &mut BTreeSet<Vec<Variant>>,
        progress: &Progress,
    ) -> Result<Option<(Measurement, Comparison)>> {
        let mut sides = vec![self.base.clone(); if challenger.is_empty() { 1 } else { 2 }];
        challenger
            .iter()
            .for_each(|(slot, choice)| sides[1].set(slot, choice));
        let mut job = (workload.prepare)(&bench.gpu, &sides)?;
        let mut ran = Vec::new();
        for side in 0..sides.len() {
            bench.stopwatch.take_variants();
            bench.stopwatch.warm_up(&mut job, side)?;
            ran.push(bench.stopwatch.take_variants());
        }
        bench.ran.extend(ran[0].iter().cloned());
        let variants = challenger
            .iter()
            .map(|(slot, choice)| slot.filled_by(choice));
        let (active, idle): (Vec<_>, Vec<_>) =
            variants.partition(|variant| ran[1].contains(variant));
        // A slot's own workloads leave every other slot idle, which is no news while one of them runs.
        if active.is_empty() || job.steps.is_some() {
            for variant in &idle {
                tell(format_args!(
                    "warning: {} never runs `{variant}` while it is timed",
                    workload.name
                ));
            }
        }
        if !compared.insert(active.clone()) {
            return Ok(None);
        }

        let (items, progress) = (job.items, |share| progress.set(share));
        let mut record = |side: usize, suffix: &str, samples: &[Sample]| {
            bench
                .trace
                .add(&format!("{}{suffix}", workload.name), samples);
            Measurement::new(workload, &sides[side], items, samples)
        };
        let (mut result, comparison) = if active.is_empty() {
            let samples = bench.stopwatch.measure(&mut job, bench.budget, &progress)?;
            let slots: Vec<&str> = idle.iter().map(|variant| variant.slot).collect();
            let comparison = match slots.is_empty() {
                true => Comparison::None,
                false => Comparison::Idle(slots.join(" or ")),
            };
            (record(0, "", &samples), comparison)
        } else {
            let duel::Duel { samples, ratio } =
                duel::run(&mut bench.stopwatch, &mut job, bench.budget, &progress)?;
            // The engine may have picked another variant than the slot's default.
            let labels = [0, 1].map(|side| {
                let differs =
                    |own: &&Variant| active.iter().any(|variant| variant.slot == own.slot);
                let choices: Vec<&str> = ran[side]
                    .iter()
                    .filter(differs)
                    .map(|own| &*own.choice)
                    .collect();
                choices.join(" + ")
            });
            let result = record(1, &format!(" (against {})", labels[1]), &samples[1]);
            let against = Some(Box::new(Challenge { ratio, result }));
            (
                Measurement {
                    against,
                    ..record(0, "", &samples[0])
                },
                Comparison::Between(labels),
            )
        };
        result.facts = job.facts.take();
        Ok(Some((result, comparison)))
    }
}
