//! The sides of `--against`, and measuring one workload for each.

use std::collections::BTreeSet;
use std::io::Write;

use super::instruments::{self, Instruments};
use crate::bench::report::{Challenge, Measurement};
use crate::bench::{Side, Workload, interleave};
use crate::cli::outcome::{Outcome, tell};
use crate::cli::progress::Progress;
use crate::gpu::wgsl::Library;
use crate::gpu::{Slot, Variant};
use crate::scene::slot_named;
use crate::{Gpu, Result};

/// The kernels in use, and each set that they are compared with.
pub struct Contest {
    pub base: Side,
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

impl Contest {
    /// Variants of one slot are rivals, and those of different slots go together, in every combination.
    pub fn new(base: Side, against: &[(String, String)], library: &Library) -> Result<Self> {
        base.kernels.validate(library)?;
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
        let in_use = self
            .slots()
            .filter(|slot| !slot.is_chain || self.base.kernels.get(slot).is_some());
        let own = in_use.map(|slot| (slot, self.base.kernels.on(slot, gpu)));
        let others = self
            .challengers
            .iter()
            .flatten()
            .map(|(slot, choice)| (*slot, &**choice));
        let mut checked = BTreeSet::new();
        for (slot, choice) in own.chain(others) {
            if checked.insert(slot.filled_by(choice)) {
                instruments::check(gpu, (slot, choice), &self.base.params, "", out)?;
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
            .for_each(|(slot, choice)| sides[1].kernels.set(slot, choice));
        let mut job = (workload.prepare)(&bench.gpu, &sides)?;
        let ran = bench.warm_up(&mut job, sides.len())?;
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

        let progress = |share| progress.set(share);
        if active.is_empty() {
            let samples = [bench.stopwatch.measure(&mut job, bench.budget, &progress)?];
            let slots: Vec<&str> = idle.iter().map(|variant| variant.slot).collect();
            let comparison = match slots.is_empty() {
                true => Comparison::None,
                false => Comparison::Idle(slots.join(" or ")),
            };
            let mut results =
                bench.summarise(workload, &mut job, &sides, &samples, &[String::new()])?;
            return Ok(results.pop().map(|result| (result, comparison)));
        }
        let samples = interleave::run(&mut bench.stopwatch, &mut job, 2, bench.budget, &progress)?;
        // The engine may have picked another variant than the slot's default.
        let labels = [0, 1].map(|side| {
            let differs = |own: &&Variant| active.iter().any(|variant| variant.slot == own.slot);
            let choices: Vec<&str> = ran[side]
                .iter()
                .filter(differs)
                .map(|own| &*own.choice)
                .collect();
            if choices.is_empty() {
                "none".to_owned()
            } else {
                choices.join(" + ")
            }
        });
        let suffixes = [String::new(), format!(" (against {})", labels[1])];
        let mut results = bench.summarise(workload, &mut job, &sides, &samples, &suffixes)?;
        let ratio = interleave::ratio(&samples[0], &samples[1]);
        let against = results
            .pop()
            .map(|result| Box::new(Challenge { ratio, result }));
        Ok(results.pop().map(|result| {
            (
                Measurement { against, ..result },
                Comparison::Between(labels),
            )
        }))
    }
}
