//! Reaching any moment, with the same result whichever moment was reached before.

use glam::Vec4;

use super::{BATCH, Pace, Particles, Stream};
use crate::gpu::{Buffer, Recorder};
use crate::{Error, Result};

/// Two hours. Reaching a moment is refused if it takes simulating more.
const MOST_TO_SEEK: u64 = 432_000;

impl Particles {
    /// Starts the emitters that `which` picks from the beginning of time.
    pub(crate) fn forget(&mut self, which: impl Fn(&Stream) -> bool) -> Result<()> {
        let mut recorder = Recorder::new(&self.gpu, "particles");
        self.streams
            .iter_mut()
            .filter(|stream| which(stream))
            .for_each(|stream| {
                stream.restart(&mut recorder, 0);
                recorder.clear(&stream.tally);
                stream.is_exact = true;
            });
        recorder.submit().map(drop)
    }

    /// Brings the emitters that `which` picks to exactly where `target` steps from the start leave
    /// them, and returns the hit count. Waits for the device.
    pub(crate) fn seek(
        &mut self,
        target: u64,
        sites: Option<&Buffer<Vec4>>,
        which: impl Fn(&Stream) -> bool,
    ) -> Result<i32> {
        let (picked, others): (Vec<_>, Vec<_>) = std::mem::take(&mut self.streams)
            .into_iter()
            .partition(which);
        self.streams = picked;
        let score = self.seek_all(target, sites);
        self.streams.extend(others);
        self.streams.sort_by_key(|stream| stream.handle.0);
        score
    }

    fn seek_all(&mut self, target: u64, sites: Option<&Buffer<Vec4>>) -> Result<i32> {
        let gpu = self.gpu.clone();
        if self
            .streams
            .iter()
            .any(|stream| stream.uniform.feeds != 0 && (stream.steps > target || !stream.is_exact))
        {
            self.forget(|stream| stream.uniform.feeds != 0)?;
            self.score.write(&gpu, 0, &[0]);
        }
        if self.streams.iter().any(|stream| !stream.is_exact) {
            self.forget(|stream| !stream.is_exact)?;
        }
        let mut simulated = 0;
        loop {
            let score = self.score.read(&gpu)?[0];
            // Hits no longer matter once the count is at the limit that they all push it towards.
            let limit = |feeds: i32| self.around.score_range[usize::from(feeds > 0)];
            let feeders = self
                .streams
                .iter()
                .map(|stream| &stream.uniform)
                .filter(|own| own.feeds != 0 && own.duration > 0);
            let is_pinned = feeders.into_iter().all(|own| score == limit(own.feeds));
            let mut recorder = Recorder::new(&gpu, "particles");
            for stream in &mut self.streams {
                stream.skip(
                    &mut recorder,
                    target,
                    if is_pinned && stream.has_short_memory() {
                        Pace::Live
                    } else {
                        Pace::Exact
                    },
                );
            }
            let from = self.earliest().unwrap_or(target);
            if simulated > MOST_TO_SEEK / 60 && target - from > MOST_TO_SEEK {
                recorder.submit()?;
                let reason = "that moment is more than two hours away, and every step until then counts, \
                              as an emitter feeds the plant, fills its `max`, or has a kernel that `interacts`";
                return Err(Error::Invalid(reason.to_owned()));
            }
            self.record_steps(&mut recorder, target.min(from + BATCH), sites)?;
            recorder.submit()?;
            if from == target {
                return Ok(score);
            }
            simulated += BATCH;
        }
    }
}
