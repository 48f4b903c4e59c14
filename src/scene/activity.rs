//! Whether another frame of a scene would differ from the last one, so that the viewer can rest.

use super::seasons::GrowthMode;
use super::{Content, Scene};

impl Scene {
    /// Whether the picture can still change with the scene's clock, from its time `seconds` on.
    pub(crate) fn is_animated(&self, seconds: f64) -> bool {
        let settings = self.settings();
        let streams = match &self.content {
            Content::Plant(scene) => scene.effects.streams(),
            Content::Forest(scene) => scene.effects.streams(),
            Content::Planet(scene) => scene.effects.streams(),
        };
        // An emitter that does not repeat has a period of `u32::MAX` steps.
        let has_particles = streams.iter().any(|stream| {
            let birth = stream.uniform.next_birth(stream.steps);
            !stream.is_empty() || birth.is_some_and(|step| step < u32::MAX.into())
        });
        has_particles
            || settings.wind.intensity > 0.0
            || settings.light.speed != 0.0
            || settings.camera.spin != 0.0
            || settings.camera.flight.is_some_and(|end| seconds < end)
            || settings.growth.mode != GrowthMode::None
            || settings.year.exists()
    }

    /// Whether a plant has been measured, or a planet's mesh has caught up with the camera.
    pub(crate) fn is_settled(&self) -> bool {
        match &self.content {
            Content::Plant(scene) => scene.is_measured(),
            Content::Forest(_) => true,
            Content::Planet(scene) => scene.planet.is_settled,
        }
    }

    /// Eases a planet's new vertices by `seconds` in the next frame, even if the clock is stopped.
    /// Call it after [`set_time`](Self::set_time).
    pub(crate) fn ease_detail(&mut self, seconds: f64) {
        if let Content::Planet(scene) = &mut self.content {
            scene.last_seconds = scene.seconds - seconds;
        }
    }
}
