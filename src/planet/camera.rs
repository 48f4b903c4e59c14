//! Where a planet is seen from.

use glam::{DQuat, DVec3, IVec3, Vec3, Vec4};

use super::TerrainParameters;
use super::terrain::SPHERE;
use crate::gpu::{Placement, shared_struct};
use crate::{Error, Result};

/// A rigid transform, in metres. A camera looks along its own -Z. A planet's north is +Y.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub position: DVec3,
    pub rotation: DQuat,
}

impl Pose {
    pub const IDENTITY: Self = Self {
        position: DVec3::ZERO,
        rotation: DQuat::IDENTITY,
    };

    pub fn looking(position: DVec3, forward: DVec3, up: DVec3) -> Self {
        let back = -forward.normalize_or(DVec3::NEG_Z);
        let right = up.cross(back).normalize_or(back.any_orthonormal_vector());
        Self {
            position,
            rotation: DQuat::from_rotation_axes(right, back.cross(right), back),
        }
    }

    pub fn transform(self, local: DVec3) -> DVec3 {
        self.position + self.rotation * local
    }

    /// A pose that is given in this one's frame.
    pub fn then(self, local: Self) -> Self {
        Self {
            position: self.transform(local.position),
            rotation: self.rotation * local.rotation,
        }
    }

    /// The inverse of [`then`](Self::then).
    pub fn local(self, outer: Self) -> Self {
        let unturn = self.rotation.inverse();
        Self {
            position: unturn * (outer.position - self.position),
            rotation: unturn * outer.rotation,
        }
    }

    /// For shaders whose positions are measured from `origin`. A unit of the frame is `scale` metres.
    pub fn placement(self, origin: DVec3, scale: f64) -> Placement {
        Placement {
            rotation: self.rotation.as_quat(),
            position: (self.position - origin).as_vec3(),
            scale: scale as f32,
        }
    }
}

/// The camera that a [`Planet`](super::Planet) refines and culls its mesh for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlanetCamera {
    pub(crate) pose: Pose,
    pub(crate) field_of_view: f64,
    pub(crate) pixels: [u32; 2],
}

shared_struct! {
    pub struct Lens {
        sides: [Vec4; 4],
        anchor: IVec3,
        focal: f32,
        offset: Vec3,
        core: f32,
        position: Vec3,
        horizon: f32,
        slots: u32,
        easing: f32,
        _padding: [u32; 2],
    }
}

impl PlanetCamera {
    /// `position` is in metres from the planet's centre. `forward` and `up` need not be of unit length
    /// or at right angles. `field_of_view` is vertical, in radians; `pixels` is the width and the height.
    pub fn new(
        position: [f64; 3],
        forward: [f64; 3],
        up: [f64; 3],
        field_of_view: f64,
        pixels: [u32; 2],
    ) -> Self {
        Self {
            pose: Pose::looking(position.into(), forward.into(), up.into()),
            field_of_view,
            pixels: pixels.map(|side| side.max(1)),
        }
    }

    /// A camera at the centre sees every way, so the mesh is as fine on one side as on another.
    pub(crate) fn all_round() -> Self {
        Self::new([0.0; 3], [0.0, 0.0, -1.0], [0.0, 1.0, 0.0], 1.0, [4096; 2])
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let (position, angle) = (self.pose.position, self.field_of_view);
        if !position.as_vec3().length_squared().is_finite() {
            return Err(Error::Invalid(format!(
                "the camera's position must be finite, not {position}"
            )));
        } else if !(angle > 0.0 && angle < std::f64::consts::PI) {
            return Err(Error::Invalid(format!(
                "the field of view must be between 0 and π radians, not {angle}"
            )));
        }
        Ok(())
    }

    /// The pixels that a metre covers at a distance of one.
    pub(crate) fn focal(&self) -> f64 {
        f64::from(self.pixels[1]) / (2.0 * (self.field_of_view / 2.0).tan())
    }

    /// Whether much of the mesh must change between the two.
    pub(super) fn is_far_from(&self, other: &Self, radius: f64) -> bool {
        let height = (self.pose.position.length() - radius)
            .abs()
            .max(radius * 1e-4);
        self.pose.position.distance(other.pose.position) > 0.5 * height
            || self.pose.rotation.angle_between(other.pose.rotation) > 0.6
    }

    pub(super) fn lens(&self, shape: &TerrainParameters, slots: usize, easing: f32) -> Lens {
        let Pose { position, rotation } = self.pose;
        let [across, up] = self
            .pixels
            .map(|side| f64::from(side) / (2.0 * self.focal()));
        let sides = [
            [1.0, 0.0, -across],
            [-1.0, 0.0, -across],
            [0.0, 1.0, -up],
            [0.0, -1.0, -up],
        ];
        let unit = shape.radius / SPHERE;
        // The conversion saturates, and the offset makes up the rest.
        let anchor = (position / unit).round().as_ivec3();
        let core = shape.surface_radius(-1.0);
        let lens = Lens {
            sides: sides.map(|side| {
                (rotation * DVec3::from(side).normalize())
                    .as_vec3()
                    .extend(0.0)
            }),
            anchor,
            focal: self.focal() as f32,
            offset: (position - anchor.as_dvec3() * unit).as_vec3(),
            core: core as f32,
            position: position.as_vec3(),
            horizon: (position.length_squared() - core * core).max(0.0).sqrt() as f32,
            slots: slots as u32,
            easing,
            _padding: [0; 2],
        };
        if *self == Self::all_round() {
            Lens {
                sides: [Vec4::ZERO; 4],
                horizon: 1e30,
                ..lens
            }
        } else {
            lens
        }
    }
}
