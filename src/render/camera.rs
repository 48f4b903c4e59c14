//! Where a frame is seen from, and how its depth is stored.

use glam::camera::rh::proj::directx::perspective_infinite_reverse;
use glam::{DVec3, Mat4, Vec2};

use crate::gpu::View;
use crate::planet::Pose;
use crate::{Error, PlanetCamera, Result};

/// A perspective camera, in metres from the scene's site: x is east, y is up, and -z is north.
///
/// ```
/// let camera = linden::Camera::looking_at([0.0, 1.7, 20.0], [0.0, 5.0, 0.0]).field_of_view(1.0);
/// let clip_from_site = camera.clip_from_site([1280, 720]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub(crate) pose: Pose,
    pub(crate) field_of_view: f64,
    pub(crate) near: f64,
    pub(crate) depth: DepthRange,
}

/// What a depth target holds, from the near plane to the far one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum DepthRange {
    /// From 1 down to 0 at infinity, as in Linden's own target. Nearer is `Greater`.
    ReversedInfinite,
    /// From 1 down to 0 at so many metres. Nearer is `Greater`.
    Reversed(f64),
    /// From 0 up to 1 at so many metres. Nearer is `Less`.
    Standard(f64),
}

impl Camera {
    /// Vertical, in radians.
    pub(crate) const FIELD_OF_VIEW: f64 = 0.8;

    /// `forward` and `up` need not be of unit length or at right angles. It starts with a field of view of 0.8
    /// radians, a near plane at 0.1 metres, and [`DepthRange::ReversedInfinite`].
    pub fn new(position: [f64; 3], forward: [f64; 3], up: [f64; 3]) -> Self {
        Self::at(Pose::looking(position.into(), forward.into(), up.into()))
    }

    /// The same with y up.
    pub fn looking_at(position: [f64; 3], target: [f64; 3]) -> Self {
        Self::new(
            position,
            (DVec3::from(target) - DVec3::from(position)).into(),
            DVec3::Y.into(),
        )
    }

    pub(crate) fn at(pose: Pose) -> Self {
        Self {
            pose,
            field_of_view: Self::FIELD_OF_VIEW,
            near: 0.1,
            depth: DepthRange::ReversedInfinite,
        }
    }

    /// From the bottom of the picture to its top.
    #[must_use]
    pub fn field_of_view(self, radians: f64) -> Self {
        Self {
            field_of_view: radians,
            ..self
        }
    }

    /// The distance to the near plane.
    #[must_use]
    pub fn near(self, metres: f64) -> Self {
        Self {
            near: metres,
            ..self
        }
    }

    /// How your depth target holds depth. Linden draws to any distance, whatever its far plane.
    #[must_use]
    pub fn depth_range(self, depth: DepthRange) -> Self {
        Self { depth, ..self }
    }

    /// Where it is.
    pub fn position(&self) -> [f64; 3] {
        self.pose.position.into()
    }

    /// The unit vector that it looks along.
    pub fn forward(&self) -> [f64; 3] {
        (self.pose.rotation * DVec3::NEG_Z).into()
    }

    /// The columns of the matrix that puts geometry of your own in the same picture, of this many pixels.
    pub fn clip_from_site(&self, size: [u32; 2]) -> [[f32; 4]; 4] {
        let [scale, bias] = self.depth_from_reversed().into();
        let mut remap = Mat4::IDENTITY;
        (remap.z_axis.z, remap.w_axis.z) = (scale, bias);
        (remap * self.view(size, 1.0).clip_from_world).to_cols_array_2d()
    }

    /// The factor and the addend that turn infinite reversed depth into this camera's.
    pub(crate) fn depth_from_reversed(&self) -> Vec2 {
        let reversed = |far: f64| glam::dvec2(far, -self.near) / (far - self.near);
        match self.depth {
            DepthRange::ReversedInfinite => glam::DVec2::X,
            DepthRange::Reversed(far) => reversed(far),
            DepthRange::Standard(far) => glam::DVec2::Y - reversed(far),
        }
        .as_vec2()
    }

    pub(crate) fn validate(&self) -> Result<()> {
        self.for_planet([1, 1]).validate()?;
        let far = match self.depth {
            DepthRange::ReversedInfinite => f64::MAX,
            DepthRange::Reversed(far) | DepthRange::Standard(far) => far,
        };
        match (1e-15..far).contains(&self.near) && far.is_finite() {
            true => Ok(()),
            false => Err(Error::Invalid(format!(
                "the camera's near plane must be at least 1e-15 metres away and before its far one, not at {} with {:?}",
                self.near, self.depth
            ))),
        }
    }

    pub(crate) fn for_planet(&self, pixels: [u32; 2]) -> PlanetCamera {
        PlanetCamera {
            pose: self.pose,
            field_of_view: self.field_of_view,
            pixels,
        }
    }

    /// For positions in the frame that its pose is in.
    pub(crate) fn view(&self, pixels: [u32; 2], detail: f32) -> View {
        let (eye, aspect) = (
            self.pose.position.as_vec3(),
            pixels[0] as f32 / pixels[1] as f32,
        );
        let projection =
            perspective_infinite_reverse(self.field_of_view as f32, aspect, self.near as f32);
        let view_from_world =
            Mat4::from_quat(self.pose.rotation.as_quat().inverse()) * Mat4::from_translation(-eye);
        View::new(view_from_world, projection, eye.extend(1.0), pixels, detail)
    }
}
