//! How a living plant stands at a moment, and the space that it then takes.

use glam::{DVec3, Vec3};

use super::generation::Generation;
use super::living::LivingPlant;
use super::moment::Moment;
use crate::commands::Widths;
use crate::particles::{Season, Shape};
use crate::plant::{Bounds, Forces, ModelTransform};
use crate::render::Subject;
use crate::scene::systems::emitters::steps_by;

/// How far off a sun is that has no distance.
const FAR_SUN: f32 = 1000.0;

/// All that a plant's picture depends on, besides its word and its colours.
#[derive(Clone, Copy, PartialEq)]
pub struct State {
    pub generation: usize,
    pub model_transform: ModelTransform,
    pub forces: Forces,
}

impl LivingPlant {
    /// `None` until the plant has been measured. The sun's direction is in the ground's frame.
    pub fn state(&self, moment: Moment, towards_sun: DVec3) -> Option<State> {
        let (index, size) = moment.generation(&self.settings, &self.cache, self.full);
        let generation = &self.cache[index];
        let model_transform = self.model_transform(generation, &generation.bounds?, size);
        let holder = self
            .emitters
            .streams()
            .iter()
            .find(|stream| stream.emitter.shape == Shape::Static);
        let shed = holder.zip(moment.seconds).map_or(0.0, |(stream, seconds)| {
            stream
                .uniform
                .shed(steps_by(seconds), stream.emitter.season != Season::Any)
        });
        Some(State {
            generation: index,
            model_transform: model_transform.aged(moment.age(&self.settings, generation, shed)),
            forces: moment.forces(
                &self.settings,
                generation,
                &model_transform,
                self.sun_position(towards_sun),
            ),
        })
    }

    fn model_transform(
        &self,
        generation: &Generation,
        bounds: &Bounds,
        size: f32,
    ) -> ModelTransform {
        // A plant that changes from one generation to another would otherwise wander about, and a placed one stands
        // with its trunk at its position.
        let is_rooted = self
            .framed
            .is_some_and(|full| full.low.y > -1e-4 * full.extent());
        let stands =
            is_rooted && (self.cache.len() > 1 || !self.name.is_empty() && !self.is_diagram());
        generation
            .body
            .form()
            .model_transform(bounds, &self.settings.plant)
            .on(self.settings.scaling(size, stands))
    }

    /// For a graph: a point on its outline in the ground's frame, and the metres in one of its segments.
    pub fn dive(&self) -> Option<(DVec3, f64)> {
        let (generation, bounds) = (&self.cache[self.full], self.framed?);
        let ModelTransform { origin, scale, .. } = self.model_transform(generation, &bounds, 1.0);
        let (form, metres) = (self.form(), f64::from(scale) * self.size);
        let segment = f64::from(form.summary.branch_radii.mean_length * form.stretch());
        Some((
            self.pose
                .transform((bounds.dive? - origin.as_dvec3()) * metres),
            segment.max(form.shape.longest_leaf / 4.0) * metres,
        ))
    }

    pub fn sun_position(&self, towards_sun: DVec3) -> Vec3 {
        let distance = self
            .settings
            .light
            .distance
            .map_or(FAR_SUN, |distance| distance as f32);
        Vec3::Y * (self.soil() + 0.5)
            + (self.pose.rotation.inverse() * towards_sun).as_vec3() * distance
    }

    pub fn soil(&self) -> f32 {
        self.settings.vessel.soil().unwrap_or(0.0)
    }

    /// Whether it is a flat drawing or a curve.
    pub fn is_diagram(&self) -> bool {
        self.framed.is_some_and(|bounds| bounds.flat.is_some())
            || self.form().summary.branch_radii.widths == Widths::Even
    }

    /// What the camera frames. The scene's `plant` counts as having a height of 1, unless it is in a globe.
    pub fn subject(&self) -> Subject {
        let is_as_it_is = self.settings.vessel.glass().is_some() || !self.name.is_empty();
        let (generation, size) = (
            &self.cache[self.full],
            if is_as_it_is {
                1.0
            } else {
                self.settings.plant.height.recip() as f32
            },
        );
        self.framed.map_or(Subject::cylinder(0.5, 1.0), |bounds| {
            self.subject_of(
                generation,
                &bounds,
                &self.model_transform(generation, &bounds, size),
                0.0,
            )
        })
    }

    /// What holds it in a state, however the forces bend it.
    pub fn reach(
        &self,
        State {
            generation,
            model_transform,
            forces,
        }: &State,
    ) -> Option<Subject> {
        let bend =
            forces.pull + self.settings.wind.intensity as f32 * 0.25 + 0.1 * forces.act as f32;
        let slack = (bend.min(1.0) * 0.7 + self.settings.plant.ghosting as f32 * 0.3)
            * forces.span.max(model_transform.scale.recip())
            * model_transform.scale;
        let generation = &self.cache[*generation];
        Some(self.subject_of(generation, &generation.bounds?, model_transform, slack))
    }

    /// `slack` allows for how far the pieces can stray from where they were measured.
    fn subject_of(
        &self,
        generation: &Generation,
        bounds: &Bounds,
        model_transform: &ModelTransform,
        slack: f32,
    ) -> Subject {
        let leaf = generation.body.form().shape.longest_leaf as f32
            * model_transform.scale
            * (model_transform.leaf_width / 2.0).max(0.2);
        let (subject, vessel) = (
            Subject::new(
                bounds,
                model_transform,
                model_transform.radius.max(leaf) + slack,
            ),
            &self.settings.vessel,
        );
        match (vessel.glass(), vessel.pot_radius()) {
            (Some((centre, radius)), _) => subject.with_ball(centre.y as f32, radius as f32),
            (_, Some(radius)) => subject.with_ball(0.0, radius),
            _ => subject,
        }
    }
}
