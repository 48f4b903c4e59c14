//! The passes of one frame, in order.

use super::PlantScene;
use crate::Result;
use crate::commands::Widths;
use crate::gpu::{Recorder, Timer, View};
use crate::plant::Stance;
use crate::render::{Light, Look, Orbit, Shot, Style, Target};

/// What the results that outlast a frame were computed for.
#[derive(Default)]
pub struct Baked {
    skylight: Option<Option<Stance>>,
    shadow: Option<(Option<Stance>, View)>,
}

impl PlantScene {
    /// Records and submits a frame. It waits for nothing: until the plant's bounds have come back
    /// for the first time, it shows only the sky and the ground.
    pub(crate) fn frame(
        &mut self,
        target: &Target,
        orbit: Orbit,
        style: Style,
        timer: Option<&mut Timer>,
    ) -> Result<()> {
        let gpu = self.gpu.clone();
        let uploaded = gpu.ledger().uploaded();
        let mut recorder = Recorder::new(&gpu, "frame").timed_by(timer);
        self.grow(&mut recorder)?;

        let (stance, subject) = (self.stance(), self.subject());
        let girth = self.plant.commands().girth;
        let is_diagram = subject.flat.is_some() || girth.widths == Widths::Even;
        let (light, sun) = Light::new(
            &self.settings.light,
            &subject,
            is_diagram,
            self.renderer.quality,
        );
        let look = Look::new(&self.settings.plant, stance, &girth);
        let mut camera = orbit.view(target.size(), self.renderer.quality.detail);
        camera.edges = (style == Style::Wire).into();
        let (camera, sun) = (self.lists.fit(&gpu, camera)?, self.lists.fit(&gpu, sun)?);

        if self.baked.skylight.replace(stance) != Some(stance) {
            let plant = stance.as_ref().map(|stance| (&self.plant, stance));
            recorder.group("canopy", |recorder| {
                self.programs.canopy.record(recorder, plant)
            })?;
        }
        if self.baked.shadow.replace((stance, sun)) != Some((stance, sun)) {
            recorder.group("shadow", |recorder| {
                self.cull(recorder, &sun)?;
                self.renderer
                    .draw_shadow(recorder, self.shot(&sun, &light, &look))
            })?;
        }
        recorder.group("camera", |recorder| {
            self.cull(recorder, &camera)?;
            self.renderer
                .draw(recorder, self.shot(&camera, &light, &look), style, target)
        })?;
        if self.draws.is_none() {
            self.draws = Some(recorder.read_later(&self.lists.tally)?);
        }

        self.stats
            .record(recorder.submit()?, gpu.ledger().uploaded() - uploaded);
        self.stats.segments = self.plant.commands().segments;
        self.stats.leaves = self.plant.commands().leaves;
        Ok(())
    }

    /// Runs the turtle, if anything that it depends on has changed.
    pub(super) fn grow(&mut self, recorder: &mut Recorder<'_>) -> Result<()> {
        if self.plant.is_evaluated() {
            return Ok(());
        }
        self.baked = Baked::default();
        recorder.group("plant", |recorder| {
            self.programs.turtle.record(recorder, &mut self.plant)?;
            self.survey = Some(self.programs.surveyor.record(recorder, &self.plant)?);
            Ok(())
        })
    }

    /// Makes the next frame run every kernel, whether or not its results would change.
    pub(crate) fn regenerate(&mut self) {
        self.plant.invalidate();
    }

    /// Compiles a style's pipelines ahead of its first frame.
    pub(crate) fn prepare_style(&self, style: Style) -> Result<()> {
        self.programs.pipelines.prepare(style)
    }

    fn cull(&self, recorder: &mut Recorder<'_>, view: &View) -> Result<()> {
        self.stance().map_or(Ok(()), |stance| {
            self.lists
                .record(recorder, &self.programs.cull, &self.plant, &stance, view)
        })
    }

    fn shot<'a>(&'a self, view: &'a View, light: &'a Light, look: &'a Look) -> Shot<'a> {
        Shot {
            view,
            light,
            look,
            skylight: &self.programs.canopy.skylight,
            lists: &self.lists,
            facets: &self.plant.facets,
            pipelines: &self.programs.pipelines,
        }
    }
}
