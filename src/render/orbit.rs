//! The camera that circles what a scene holds, and where it starts. Lengths are in metres from the site.

use glam::{Affine3A, DVec3, Quat, Vec2, Vec3};

use super::Camera;
use crate::plant::{Bounds, ModelTransform};
use crate::settings::{Field, Fields};

/// The vertical field of view, in radians.
const FIELD_OF_VIEW: f32 = 0.56;

/// The share of the picture's width or height that a drawing takes.
const FILL: f32 = 0.91;

/// The camera stays this far above the ground, or this share of its distance if that is less.
const CLEARANCE: f32 = 0.04;
const CLEARANCE_SHARE: f32 = 0.05;

/// The most that it zooms in. Beyond this, a position in an `f64` would show its steps.
pub const MAX_ZOOM: f64 = 1e11;

/// The segments that the height of the picture takes at the end of a dive.
const SEGMENTS_IN_VIEW: f64 = 24.0;

#[derive(Clone, Debug, PartialEq)]
pub struct CameraSettings {
    pub latitude: Option<f64>,
    pub longitude: Option<f64>,
    pub altitude: Option<f64>,
    pub heading: f64,
    pub pitch: Option<f64>,
    pub zoom: f64,
    pub spin: f64,
    pub flight: Option<f64>,
    pub dive: Option<f64>,
    pub shift: [f64; 3],
}

impl Default for CameraSettings {
    fn default() -> Self {
        Self {
            latitude: None,
            longitude: None,
            altitude: None,
            heading: 0.0,
            pitch: None,
            zoom: 1.0,
            spin: 0.0,
            flight: None,
            dive: None,
            shift: [0.0; 3],
        }
    }
}

impl Fields for CameraSettings {
    #[rustfmt::skip]
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::optional("camera.latitude", &mut self.latitude, -90.0..=90.0, "degrees north for the site on a planet, or else above the middle of what it circles"),
            Field::optional("camera.longitude", &mut self.longitude, -360.0..=360.0, "degrees from +Z towards +X"),
            Field::optional("camera.altitude", &mut self.altitude, 0.1..=1e9, "metres above the ground or the sea; a scene that has one starts with the free-look camera"),
            Field::number("camera.heading", &mut self.heading, -360.0..=360.0, "degrees east of north; without a planet, only for the free-look camera"),
            Field::optional("camera.pitch", &mut self.pitch, -90.0..=90.0, "degrees above the horizontal; without a planet, only for the free-look camera"),
            Field::number("camera.zoom", &mut self.zoom, 0.01..=MAX_ZOOM, "1 fits all that is placed, or else the planet, in the picture; `camera.altitude` overrides it"),
            Field::number("camera.spin", &mut self.spin, -360.0..=360.0, "degrees of longitude a second, for a turntable"),
            Field::optional("camera.flight", &mut self.flight, 0.1..=3600.0, "the seconds in which it flies down to what is placed, or else to a leaf or the ground, unless it has an altitude"),
            Field::optional("camera.dive", &mut self.dive, 0.0..=1.0, "how far it has dived into a plant that is a graph, where 1 shows single segments; with any value, the tour is that dive"),
            Field::vector("camera.shift", &mut self.shift, -1e6..=1e6, "moves it and what it looks at"),
        ]
    }
}

/// The box that something fills, and a spindle that also holds it.
#[derive(Clone, Copy, Debug)]
pub struct Subject {
    low: Vec3,
    high: Vec3,
    /// The foot of the spindle's axis, and its outline.
    axis: Vec3,
    spindle: [Vec2; 4],
    pub flat: Option<Vec3>,
    /// The height of the ground that it stands on.
    pub floor: f32,
}

impl Subject {
    /// `margin` allows for what reaches beyond the ends of the pieces.
    pub fn new(bounds: &Bounds, model_transform: &ModelTransform, margin: f32) -> Self {
        Self {
            low: model_transform.to_world(bounds.low) - margin,
            high: model_transform.to_world(bounds.high) + margin,
            axis: model_transform.to_world(Vec3::ZERO),
            spindle: std::array::from_fn(|corner| {
                bounds.spindle[corner] * model_transform.scale
                    + Vec2::new(margin, if corner < 2 { -margin } else { margin })
            }),
            flat: bounds.flat,
            floor: 0.0,
        }
    }

    /// An upright cylinder on the origin.
    pub fn cylinder(radius: f32, height: f32) -> Self {
        let spindle = [0.0, 0.0, height, height].map(|y| Vec2::new(radius, y));
        Self {
            low: Vec3::new(-radius, 0.0, -radius),
            high: Vec3::new(radius, height, radius),
            axis: Vec3::ZERO,
            spindle,
            flat: None,
            floor: 0.0,
        }
    }

    /// The box around some points, if there are any.
    pub fn around(points: impl IntoIterator<Item = Vec3>) -> Option<Self> {
        let (low, high) = points
            .into_iter()
            .fold((Vec3::MAX, Vec3::MIN), |(low, high), at| {
                (low.min(at), high.max(at))
            });
        let radius = (high - low).with_y(0.0).length() / 2.0;
        let spindle = [low.y, low.y, high.y, high.y].map(|y| Vec2::new(radius, y));
        (low.x <= high.x).then(|| Self {
            low,
            high,
            axis: low.midpoint(high).with_y(0.0),
            spindle,
            flat: None,
            floor: 0.0,
        })
    }

    /// The same after a transform that scales evenly and keeps it about upright.
    pub fn moved(&self, transform: Affine3A) -> Self {
        let (scale, rotation, _) = transform.to_scale_rotation_translation();
        let corners = Self::around(
            self.corners()
                .map(|corner| transform.transform_point3(corner)),
        );
        Self {
            axis: transform.transform_point3(self.axis),
            spindle: self.spindle.map(|point| point * scale.x),
            flat: self.flat.map(|normal| rotation * normal),
            ..corners.unwrap_or(*self)
        }
    }

    /// The radius of the ball that holds its box.
    pub fn radius(&self) -> f32 {
        self.low.distance(self.high) / 2.0
    }

    /// With room for a ball on the Y axis, and for all from there down to the ground.
    pub fn with_ball(self, height: f32, radius: f32) -> Self {
        let (low, high) = (
            self.low.min(Vec3::new(-radius, 0.0, -radius)).with_y(0.0),
            self.high.max(Vec3::new(radius, height + radius, radius)),
        );
        let widest = self.spindle[1].x.max(radius);
        let shoulder = self.spindle[2].y.max(height + 0.42 * radius);
        let spindle = [
            Vec2::new(radius, 0.0),
            Vec2::new(widest, self.spindle[1].y.min(height)),
            Vec2::new(widest, shoulder),
            Vec2::new(self.spindle[3].x.max(0.42 * radius), high.y),
        ];
        Self {
            low,
            high,
            spindle,
            ..self
        }
    }

    pub fn centre(&self) -> Vec3 {
        self.low.midpoint(self.high)
    }

    pub fn corners(&self) -> [Vec3; 8] {
        let is_high = |corner: usize| glam::BVec3::from([1, 2, 4].map(|bit| corner & bit != 0));
        std::array::from_fn(|corner| Vec3::select(is_high(corner), self.high, self.low))
    }

    fn spindle_points(&self) -> impl Iterator<Item = Vec3> {
        let spokes =
            (0..32).map(|step| Vec2::from_angle(step as f32 * std::f32::consts::TAU / 32.0));
        spokes.flat_map(|spoke| {
            self.spindle
                .map(|at| self.axis + Vec3::new(spoke.x * at.x, at.y, spoke.y * at.x))
        })
    }

    /// The latitude and longitude that it is best seen from, in radians: face on if it is flat.
    pub fn front(&self) -> (f32, f32) {
        match self.flat {
            Some(normal) => (normal.y.clamp(-1.0, 1.0).asin(), normal.x.atan2(normal.z)),
            None => (-4f32.to_radians(), 25f32.to_radians()),
        }
    }
}

/// A camera that looks at `target`. Angles are in radians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orbit {
    pub target: DVec3,
    pub latitude: f32,
    pub longitude: f32,
    pub distance: f32,
    /// The height that it stays above.
    pub floor: f32,
}

impl Orbit {
    /// As close as it can be with all of the subject in a picture of this size.
    pub fn framing(
        subject: &Subject,
        settings: &CameraSettings,
        seconds: f64,
        [width, height]: [u32; 2],
    ) -> Self {
        let radians = |degrees: f64| degrees.to_radians() as f32;
        let (latitude, longitude) = subject.front();
        let mut orbit = Self {
            target: subject.centre().into(),
            latitude: settings.latitude.map_or(latitude, radians),
            longitude: settings.longitude.map_or(longitude, radians),
            distance: 0.0,
            floor: subject.floor,
        };
        let up = (FIELD_OF_VIEW / 2.0).tan() * FILL;
        let across = up * width as f32 / height as f32;
        let (target, unturn) = (subject.centre(), orbit.rotation().inverse());
        let needed = |distance: f32, point: Vec3| {
            let seen = unturn * (point - target);
            distance.max(seen.z + (seen.x.abs() / across).max(seen.y.abs() / up))
        };
        // The box and the spindle each hold the whole drawing, so the tighter one will do.
        let for_box = subject.corners().into_iter().fold(0.0, needed);
        let for_spindle = subject.spindle_points().fold(0.0, needed);
        orbit.distance = for_box.min(for_spindle) / settings.zoom as f32;
        orbit.target += DVec3::from(settings.shift);
        orbit.longitude += radians(settings.spin * seconds % 360.0);
        orbit.above_ground()
    }

    /// The settings that [`framing`](Self::framing) gives this camera for.
    pub fn settings(&self, subject: &Subject, size: [u32; 2]) -> CameraSettings {
        let [latitude, longitude] =
            [self.latitude, self.longitude].map(|radians| f64::from(radians).to_degrees() % 360.0);
        let turned = CameraSettings {
            latitude: Some(latitude.clamp(-90.0, 90.0)),
            longitude: Some(longitude),
            ..Default::default()
        };
        let zoom = f64::from(Self::framing(subject, &turned, 0.0, size).distance / self.distance)
            .clamp(0.01, MAX_ZOOM);
        CameraSettings {
            zoom,
            shift: (self.target - subject.centre().as_dvec3()).into(),
            ..turned
        }
    }

    pub fn pose(&self) -> crate::planet::Pose {
        crate::planet::Pose {
            position: self.target + (self.rotation() * Vec3::Z * self.distance).as_dvec3(),
            rotation: self.rotation().as_dquat(),
        }
    }

    /// The camera at a share of the benchmark's path: once around, rising and closing in to a third
    /// of the distance on the far side.
    pub fn on_tour(self, along: f32) -> Self {
        let swell = (along * std::f32::consts::PI).sin().powi(2);
        let orbit = Self {
            longitude: self.longitude + along * std::f32::consts::TAU,
            latitude: self.latitude + 0.4 * swell,
            distance: self.distance * (1.0 - 0.67 * swell),
            ..self
        };
        orbit.above_ground()
    }

    /// The camera at a share of a steady dive to a point, where segments have this length.
    pub fn diving(self, along: f64, (point, segment): (DVec3, f64)) -> Self {
        let deepest = (SEGMENTS_IN_VIEW * segment / f64::from(self.visible_height()))
            .clamp(MAX_ZOOM.recip(), 1.0);
        let share = deepest.powf(along);
        // The point drifts to the middle of the picture during the first few doublings.
        let orbit = Self {
            target: point + (self.target - point) * share.powf(1.5),
            distance: self.distance * share as f32,
            ..self
        };
        orbit.above_ground()
    }

    /// The same camera, with everything scaled by a factor about a point.
    pub fn zoomed_about(self, pivot: DVec3, factor: f32) -> Self {
        Self {
            target: pivot + (self.target - pivot) * f64::from(factor),
            distance: self.distance * factor,
            ..self
        }
    }

    /// From the eye to what a place in the picture shows, if that is as far away as the target. The place is in heights
    /// of the picture from its middle, right and down.
    pub fn ray(&self, place: Vec2) -> Vec3 {
        self.rotation()
            * (Vec2::new(place.x, -place.y) * self.visible_height()).extend(-self.distance)
    }

    /// Raises the latitude as far as is needed to keep the eye out of the ground.
    pub fn above_ground(mut self) -> Self {
        self.target.y = self.target.y.max(self.floor.into());
        let (height, clearance) = (
            self.target.y - f64::from(self.floor),
            CLEARANCE.min(CLEARANCE_SHARE * self.distance),
        );
        let lowest = ((clearance - height as f32) / self.distance)
            .clamp(-1.0, 1.0)
            .asin();
        self.latitude = self.latitude.max(lowest).min(std::f32::consts::FRAC_PI_2);
        self
    }

    /// The camera looks along its own -Z.
    pub fn rotation(&self) -> Quat {
        Quat::from_rotation_y(self.longitude) * Quat::from_rotation_x(-self.latitude)
    }

    /// The height of the picture at the target, in the world.
    pub fn visible_height(&self) -> f32 {
        2.0 * self.distance * (FIELD_OF_VIEW / 2.0).tan()
    }

    pub fn camera(&self) -> Camera {
        (Camera::at(self.pose()).field_of_view(FIELD_OF_VIEW.into()))
            .near(f64::from(self.distance) * 0.01)
    }
}
