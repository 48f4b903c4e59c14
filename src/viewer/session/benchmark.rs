//! Going through every scene's tour, and saving the results.

use std::path::{Path, PathBuf};

use super::Session;
use crate::bench::Side;
use crate::bench::measure::{SPLIT_FRAMES, Sample};
use crate::bench::report::{Conditions, FRAMES, Measurement, Pass, Report};
use crate::bench::scenes::{FRAME_SECONDS, TOUR_FRAMES};
use crate::bench::statistics::Summary;
use crate::gpu::PassTime;
use crate::output::unused_names;
use crate::platform::Instant;
use crate::viewer::results::FinishedRun;
use crate::viewer::run::Run;
use crate::viewer::tour::Tour;
use crate::{Frame, Result, Show};

impl Session {
    /// The kernels and the parameters that are in use go with it to every scene.
    pub(in crate::viewer) fn start_run(
        &mut self,
        scenes: Vec<PathBuf>,
        folder: &Path,
    ) -> Result<()> {
        let (settings, description) = (self.scene.settings(), &mut self.document.description);
        description.choose(&settings.kernels)?;
        description.tune(&settings.params)?;
        self.run = Some(Run {
            scenes,
            current: 0,
            samples: Vec::new(),
            results: Vec::new(),
            notes: Vec::new(),
            home: (self.document.target.clone(), description.clone()),
            folder: folder.to_owned(),
        });
        (self.show, self.results.is_open) = (Show::Picture, false);
        self.open_scene_of_run()
    }

    fn open_scene_of_run(&mut self) -> Result<()> {
        self.tour = None;
        match self
            .run
            .as_ref()
            .map(|run| run.scenes.get(run.current).cloned())
        {
            Some(Some(scene)) => self
                .in_document(|document, _| document.open(&scene))
                .map(drop),
            _ => self.end_run(true),
        }
    }

    /// Starts the tour of a scene that has opened, or goes past one that cannot.
    pub(super) fn follow_run(&mut self) -> Result<()> {
        let Some(run) = self.run.as_mut().filter(|_| !self.document.is_busy()) else {
            return Ok(());
        };
        if let Some(fault) = &self.document.fault {
            let cause = fault.to_string();
            run.notes.push(format!(
                "{} is left out: {}",
                run.scenes[run.current].display(),
                cause.lines().next().unwrap_or_default()
            ));
            run.current += 1;
            return self.open_scene_of_run();
        }
        if self.tour.is_none() {
            run.samples.clear();
            self.in_document(|_, scene| scene.collect())?;
            let target = self.scene.picture_target(self.picture_size())?;
            self.in_document(|_, scene| {
                scene.settle(
                    &Frame::new(target.raw())
                        .camera(scene.camera_for(scene.tour(target.size(), 0.0))),
                )
            })?;
            (self.tour, self.last_frame) = (Some(Tour::default()), Some(Instant::now()));
        }
        Ok(())
    }

    /// The scene's clock follows the path as it does in `linden bench`, so that every run draws the same.
    pub(super) fn set_time_of_run(&mut self, along: f32) {
        self.clock.seconds = f64::from(along) * f64::from(TOUR_FRAMES) * FRAME_SECONDS;
        self.scene.set_time(self.clock.seconds);
    }

    pub(super) fn note_passes(&mut self, passes: Vec<PassTime>) {
        let is_counted = self.tour.as_ref().is_some_and(|tour| !tour.is_warming_up());
        if let Some(run) = self.run.as_mut().filter(|_| is_counted) {
            run.samples.push(sample(self.scene.stats().cpu_ms, passes));
        }
    }

    /// Takes the result of a tour that has ended, and goes on to the next scene.
    pub(super) fn end_tour_of_run(&mut self, tour: Tour) -> Result<()> {
        let (split, settings) = (self.split_frames()?, self.scene.settings());
        let side = Side {
            kernels: settings.kernels.clone(),
            params: settings.params.clone(),
        };
        if let Some(run) = &mut self.run {
            let name = format!("scene/{}", run.scenes[run.current].display());
            run.results.push(Measurement {
                runs: tour.frame_ms.len(),
                wall_ms: Summary::of(tour.frame_ms.iter().copied()),
                frame_ms: tour.frame_ms,
                draws: Pass::draws_of(&split),
                ..Measurement::new([&name, FRAMES], &side, 1, &run.samples)
            });
            run.current += 1;
        }
        self.open_scene_of_run()
    }

    /// A few frames along the path in which each system draws in a pass of its own.
    fn split_frames(&mut self) -> Result<Vec<Sample>> {
        self.timer.splits_draws = true;
        let frame = |number: u32| {
            let along = (number as f32 + 0.5) / SPLIT_FRAMES as f32;
            self.set_time_of_run(along);
            let camera = self
                .scene
                .camera_for(self.scene.tour(self.target.size(), along));
            let frame = Frame::new(self.target.raw()).camera(camera);
            let timed = self.timer.measure(&self.gpu, |timer| {
                self.scene
                    .collect()
                    .and_then(|()| self.scene.submit_timed(&frame, Some(timer)))
            });
            timed.map(|((), passes)| sample(0.0, passes))
        };
        (0..SPLIT_FRAMES).map(frame).collect()
    }

    /// Opens what was open before. A run that is complete is saved and shown.
    pub(super) fn end_run(&mut self, is_complete: bool) -> Result<()> {
        let Some(Run {
            results,
            mut notes,
            home,
            folder,
            ..
        }) = self.run.take()
        else {
            return Ok(());
        };
        self.tour = None;
        self.in_document(|document, _| document.open_as(&home.0, home.1))?;
        if !is_complete {
            self.announce("the benchmark run was stopped".to_owned());
            return Ok(());
        }
        let conditions = Conditions::new(
            &self.gpu,
            self.timer.method(),
            self.target.size(),
            self.quality.budget().name,
        );
        let report = Report {
            results,
            ..Report::new(conditions)
        };
        let [json, page] = unused_names(&folder, ["json", "html"]);
        notes.push(
            match report.save(&json).and_then(|()| report.save_page(&page)) {
                Ok(()) => format!("wrote {} and {}", json.display(), page.display()),
                Err(error) => format!("error: {error}"),
            },
        );
        notes.iter().for_each(|note| (self.tell)(note));
        self.results.add(FinishedRun { report, notes });
        Ok(())
    }
}

/// The window's frames overlap, so their wall times are the tour's affair.
fn sample(cpu_ms: f64, passes: Vec<PassTime>) -> Sample {
    Sample {
        started: Instant::now(),
        cpu_ms,
        wall_ms: 0.0,
        passes,
    }
}
