//! A page's commands in branch order, for turtles that walk each branch from its base.
//!
//! A branch goes on through its heaviest child, whether or not a bracket opens there. A path from
//! the root then changes branch at most log2(n) times, so 100,000 nested brackets are one branch and
//! not 100,000 waves. Long branches are cut into runs.

use super::Page;

/// The most commands that one invocation walks.
pub const RUN_COMMANDS: u32 = 1024;

/// Runs of commands, each a chain of parents, grouped into waves. A run starts from a root or from
/// a command of an earlier wave.
pub struct Schedule {
    /// The number of runs in each wave.
    pub waves: Vec<u32>,
    /// For each wave, where its runs start in this array; for each run and one more, where its
    /// commands start in this array; then the commands.
    pub words: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Run {
    wave: u32,
    len: u32,
}

impl Schedule {
    pub fn new(page: &Page) -> Self {
        let (runs, run_of) = cut_into_runs(page);
        let mut waves = vec![
            0;
            runs.iter()
                .map(|run| run.wave as usize + 1)
                .max()
                .unwrap_or(0)
        ];
        for run in &runs {
            waves[run.wave as usize] += 1;
        }
        // Invocations that run together finish together if their runs are about as long.
        let mut order: Vec<u32> = (0..runs.len() as u32).collect();
        order.sort_by_key(|&run| (runs[run as usize].wave, runs[run as usize].len.ilog2()));

        let mut words = Vec::with_capacity(waves.len() + runs.len() + 1 + run_of.len());
        let mut next = waves.len() as u32;
        for count in &waves {
            words.push(next);
            next += count;
        }
        next += 1;
        let mut cursors = vec![0; runs.len()];
        for run in order {
            words.push(next);
            cursors[run as usize] = next;
            next += runs[run as usize].len;
        }
        words.push(next);
        words.resize(next as usize, 0);
        for (command, run) in (0..).zip(run_of) {
            words[cursors[run as usize] as usize] = command;
            cursors[run as usize] += 1;
        }
        Self { waves, words }
    }
}

/// The runs, and the run of each command.
fn cut_into_runs(page: &Page) -> (Vec<Run>, Vec<u32>) {
    let len = page.len as usize;
    let mut sizes = vec![1u32; len];
    // A command's heaviest child, or 0, which is nobody's child.
    let mut heirs = vec![0u32; len];
    for command in (0..page.len).rev() {
        let parent = page.parent(command) as usize;
        if let Some(heir) = heirs.get_mut(parent) {
            if *heir == 0 || sizes[command as usize] > sizes[*heir as usize] {
                *heir = command;
            }
            sizes[parent] += sizes[command as usize];
        }
    }

    let mut runs: Vec<Run> = Vec::new();
    let mut run_of = sizes;
    for command in 0..page.len {
        let parent = page.parent(command) as usize;
        let parent_run = run_of.get(parent).map(|&run| run as usize);
        run_of[command as usize] = match parent_run {
            Some(run) if heirs[parent] == command && runs[run].len < RUN_COMMANDS => {
                runs[run].len += 1;
                run
            }
            _ => {
                let wave = parent_run.map_or(0, |run| runs[run].wave + 1);
                runs.push(Run { wave, len: 1 });
                runs.len() - 1
            }
        } as u32;
    }
    (runs, run_of)
}
