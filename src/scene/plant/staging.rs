//! Where a plant stands at a moment, and how it is lit.

use glam::{Quat, Vec3};

use super::moment::Moment;
use super::{PlantScene, Rung};
use crate::commands::Widths;
use crate::gpu::View;
use crate::particles::{Season, Shape};
use crate::plant::{Bounds, Forces, Stance};
use crate::render::{Light, Orb, Subject};
use crate::scene::effects::steps_by;

/// How far off a sun is that has no distance, and the radius of one that has.
const FAR_SUN: f32 = 1000.0;
const SUN_RADIUS: f32 = 0.06;

/// All that a plant's picture depends on, besides its word and its colours.
#[derive(Clone, Copy, PartialEq)]
pub struct Pose {
    pub rung: usize,
    pub stance: Stance,
    pub forces: Forces,
}

impl PlantScene {
    /// `None` until the plant has been measured.
    pub(super) fn pose(&self, moment: Moment) -> Option<Pose> {
        let (index, size) = moment.rung(&self.settings, &self.rungs, self.full);
        let rung = &self.rungs[index];
        let stance = self.stance(rung, &rung.bounds?, size);
        let mut holders = self
            .effects
            .streams()
            .iter()
            .filter(|stream| stream.emitter.shape == Shape::Static);
        let shed = holders
            .next()
            .zip(moment.seconds)
            .map_or(0.0, |(stream, seconds)| {
                stream
                    .uniform
                    .shed(steps_by(seconds), stream.emitter.season != Season::Any)
            });
        Some(Pose {
            rung: index,
            stance: stance.aged(moment.age(&self.settings, rung, shed)),
            forces: moment.forces(&self.settings, rung, &stance, self.sun_position(moment)),
        })
    }

    fn stance(&self, rung: &Rung, bounds: &Bounds, size: f32) -> Stance {
        // A plant that changes from one generation to another would otherwise wander about.
        let stands = self.rungs.len() > 1
            && self
                .framed
                .is_some_and(|full| full.low.y > -1e-4 * full.extent());
        Stance::new(&rung.plant, bounds, &self.settings.plant)
            .on(self.settings.footing(size, stands))
    }

    /// `slack` allows for how far the pieces can stray from where they were measured.
    fn subject_of(&self, rung: &Rung, bounds: &Bounds, stance: &Stance, slack: f32) -> Subject {
        let leaf = rung.plant.shape().longest_leaf as f32
            * stance.scale
            * (stance.leaf_width / 2.0).max(0.2);
        let subject = Subject::new(bounds, stance, stance.radius.max(leaf) + slack);
        let vessel = &self.settings.vessel;
        match (vessel.glass(), vessel.pot_radius()) {
            (Some((centre, radius)), _) => subject.with_ball(centre.y as f32, radius as f32),
            (_, Some(radius)) => subject.with_ball(0.0, radius),
            _ => subject,
        }
    }

    /// What the camera frames: the plant at a height of 1, or in a globe as it is.
    pub(in crate::scene) fn subject(&self) -> Subject {
        let (rung, height) = (&self.rungs[self.full], self.settings.plant.height as f32);
        let size = if self.settings.vessel.glass().is_some() {
            1.0
        } else {
            height.recip()
        };
        self.framed.map_or(Subject::UNKNOWN, |bounds| {
            self.subject_of(rung, &bounds, &self.stance(rung, &bounds, size), 0.0)
        })
    }

    fn bearing(&self, moment: Moment) -> Quat {
        moment
            .light(&self.settings.light)
            .bearing(self.subject().front().1)
    }

    fn sun_position(&self, moment: Moment) -> Vec3 {
        let distance = self
            .settings
            .light
            .distance
            .map_or(FAR_SUN, |distance| distance as f32);
        Vec3::Y * (self.settings.vessel.soil().unwrap_or(0.0) + 0.5)
            + self.bearing(moment) * Vec3::Z * distance
    }

    /// The light, and the view from the sun.
    pub(super) fn light(&self, moment: Moment, pose: Option<Pose>) -> (Light, View) {
        let settings = &self.settings;
        let shadowed = pose.and_then(
            |Pose {
                 rung,
                 stance,
                 forces,
             }| {
                let bend =
                    forces.pull + settings.wind.intensity as f32 * 0.25 + 0.1 * forces.act as f32;
                let slack = bend.min(1.0) * forces.span * stance.scale * 0.7;
                Some(self.subject_of(&self.rungs[rung], &self.rungs[rung].bounds?, &stance, slack))
            },
        );
        // Props that are further out would blur the plant's own shadow.
        let shadowed = shadowed.map(|subject| match self.programs.reach {
            0.0 => subject,
            reach => subject.with_ball(0.0, reach.min(3.0)),
        });
        let view = Light::fitted_view(
            self.bearing(moment),
            &shadowed.unwrap_or(Subject::UNKNOWN),
            self.renderer.quality,
        );
        let is_diagram =
            self.subject().flat.is_some() || self.plant().commands().girth.widths == Widths::Even;
        let snow = moment.snow(settings);
        let mut light = Light::new(
            &settings.light,
            &view,
            is_diagram,
            snow * f32::from(settings.vessel.glass().is_none()),
        );
        let (height, brightness) = moment.fire(settings);
        light.fire = (Vec3::Y
            * (settings.vessel.soil().unwrap_or(0.0) + height * settings.plant.height as f32))
            .extend(brightness);
        light.scorch = moment.scorch(settings);
        light.snow = snow;
        (light, view)
    }

    pub(super) fn sun_orb(&self, moment: Moment) -> Option<Orb> {
        let light = &self.settings.light;
        light.distance.filter(|_| light.strength() > 0.0).map(|_| {
            Orb::sun(
                self.sun_position(moment),
                SUN_RADIUS * light.strength().powf(0.3),
            )
        })
    }

    pub(super) fn glass_orb(&self) -> Option<Orb> {
        let vessel = &self.settings.vessel;
        vessel
            .glass()
            .map(|(centre, radius)| Orb::glass(centre.as_vec3(), radius as f32, vessel.floor()))
    }
}
