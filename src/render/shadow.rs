//! Cascaded shadow maps for the sun.
//!
//! The outermost cascade holds every caster if they are few and near, and otherwise what lies ahead of the camera.
//! Finer ones sit inside it, as long as there is anything that near. Terrain gets one more, far larger. A cascade
//! keeps its size, and moves by whole texels, so shadows do not crawl; and it is kept until something in it changes.

use std::hash::{Hash, Hasher};

use bytemuck::Zeroable;
use glam::camera::rh::proj::directx::orthographic;
use glam::{DQuat, DVec3, Mat3A, Mat4, Vec4};

use super::Budget;
use super::environment::Cascades;
use crate::Result;
use crate::gpu::{Attachments, Gpu, Texture, View};
use crate::planet::Pose;

/// Each cascade is this many times as wide as the one before.
const RATIO: f64 = 4.0;
/// A cascade's centre is this share of its half width ahead of the camera.
const LEAD: f64 = 0.7;
/// Half the width of the terrain's cascade, and the longest shadow of a tree, in metres.
const TERRAIN_RANGE: f64 = 8192.0;
const LONGEST_SHADOW: f64 = 900.0;

/// A cascade that is fitted to growing or swaying things changes its size in this many steps for each doubling.
const FITTED_SIZES_AN_OCTAVE: f64 = 6.0;

/// What casts shadows in a frame. Positions are in the ground's frame.
#[derive(Default)]
pub struct Casters {
    /// The corners of boxes that hold all of them, unless there is no end to them.
    corners: Vec<DVec3>,
    pub is_endless: bool,
    pub has_terrain: bool,
    /// The height of the tallest of the endless ones, in metres.
    pub tallest: f64,
    /// How near to the camera the nearest is, in metres.
    nearest: Option<f64>,
    /// Hashes of all that the casters' shapes depend on.
    objects: rustc_hash::FxHasher,
    terrain: rustc_hash::FxHasher,
}

impl Casters {
    /// Adds a box, for a camera at `eye`.
    pub fn add(&mut self, corners: [DVec3; 8], eye: DVec3) {
        let (centre, radius) = (
            corners[0].midpoint(corners[7]),
            corners[0].distance(corners[7]) / 2.0,
        );
        // From inside the box, it is still mostly the middle that is looked at.
        self.come_within((eye.distance(centre) - radius).max(eye.distance(centre) / 2.0));
        self.corners.extend(corners);
    }

    pub fn come_within(&mut self, metres: f64) {
        self.nearest = Some(self.nearest.map_or(metres, |nearest| nearest.min(metres)));
    }

    /// The cascades are drawn again when any such state changes.
    pub fn depend_on(&mut self, state: impl Hash) {
        state.hash(&mut self.objects);
    }

    pub fn terrain_depends_on(&mut self, state: impl Hash) {
        state.hash(&mut self.terrain);
    }
}

/// A box in the light's frame, whose z is towards the sun.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cascade {
    rotation: DQuat,
    centre: DVec3,
    half: f64,
    /// How far it reaches from its centre, away from the sun and towards it.
    depth: [f64; 2],
    holds_all: bool,
    pub is_terrain_only: bool,
    revision: u64,
}

impl Cascade {
    /// One that holds a ball.
    pub fn around(centre: DVec3, radius: f64, towards_sun: DVec3) -> Self {
        let rotation = DQuat::from_rotation_arc(DVec3::Z, towards_sun);
        let centre = rotation.inverse() * centre;
        Self {
            rotation,
            centre,
            half: radius,
            depth: [radius; 2],
            holds_all: true,
            is_terrain_only: false,
            revision: 0,
        }
    }

    /// For positions that are measured from `origin`.
    pub fn view(&self, origin: DVec3, budget: &Budget) -> View {
        let centre = self.centre - self.rotation.inverse() * origin;
        let from_world = Mat4::from_translation(-centre.as_vec3())
            * Mat4::from_quat(self.rotation.inverse().as_quat());
        let (half, [away, towards]) = (self.half as f32, self.depth.map(|metres| metres as f32));
        // Near and far change places, which reverses the depth.
        let projection = orthographic(-half, half, -half, half, away, -towards);
        let towards_sun = (self.rotation * DVec3::Z).as_vec3().extend(0.0);
        View::new(
            from_world,
            projection,
            towards_sun,
            [budget.shadow_side; 2],
            0.5 * budget.detail,
        )
    }
}

pub struct ShadowMaps {
    pub maps: Texture,
    /// This frame's, the finest first; and the one that each layer holds.
    pub cascades: Vec<Cascade>,
    drawn: Vec<Cascade>,
    /// What positions were measured from when the layers were drawn, if that was the same for all.
    drawn_from: Option<DVec3>,
}

impl ShadowMaps {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            maps: Texture::depth_layers(gpu, "shadow maps", 1, 1)?,
            cascades: Vec::new(),
            drawn: Vec::new(),
            drawn_from: None,
        })
    }

    /// Chooses the cascades for a camera that is `altitude` above ground whose vertical is `up`.
    pub fn fit(
        &mut self,
        gpu: &Gpu,
        casters: &Casters,
        camera: (Pose, f64),
        [towards_sun, up]: [DVec3; 2],
        budget: &Budget,
    ) -> Result<()> {
        self.cascades = cascades(casters, camera, [towards_sun, up], budget);
        let layers = self.cascades.len() as u32;
        if layers > 0 && (self.maps.size()[0] != budget.shadow_side || self.maps.layers() < layers)
        {
            self.maps = Texture::depth_layers(gpu, "shadow maps", budget.shadow_side, layers)?;
            self.forget();
        }
        Ok(())
    }

    pub fn forget(&mut self) {
        self.drawn.clear();
    }

    /// Each cascade that its layer does not hold yet, with that layer.
    pub fn stale(&self) -> Vec<(Cascade, wgpu::TextureView)> {
        let all = self.cascades.iter().enumerate();
        let stale = all.filter(|&(layer, cascade)| self.drawn.get(layer) != Some(cascade));
        stale
            .map(|(layer, cascade)| (*cascade, self.maps.layer(layer as u32)))
            .collect()
    }

    pub fn attachments(layer: &wgpu::TextureView) -> Attachments<'_> {
        let operations = wgpu::Operations {
            load: wgpu::LoadOp::Clear(0.0),
            store: wgpu::StoreOp::Store,
        };
        Attachments {
            depth: Some((layer, operations)),
            ..Default::default()
        }
    }

    /// Maps that were drawn from another origin are rounded differently, which an exact picture must not show.
    pub fn forget_unless_drawn_from(&mut self, origin: DVec3) {
        if self.drawn_from != Some(origin) {
            self.forget();
        }
    }

    pub fn mark_drawn(&mut self, origin: DVec3) {
        if self.drawn.is_empty() {
            self.drawn_from = Some(origin);
        } else if self.drawn != self.cascades {
            self.drawn_from.take_if(|earlier| *earlier != origin);
        }
        self.drawn.clone_from(&self.cascades);
    }

    /// For positions that are measured from `origin`.
    pub fn uniform(&self, origin: DVec3) -> Cascades {
        // No point is inside a cascade that is not in use.
        let mut uniform = Cascades {
            centre_x: Vec4::splat(1e12),
            scale: Vec4::ONE,
            ..Cascades::zeroed()
        };
        uniform.texel = (self.maps.size()[0] as f32).recip();
        for (layer, cascade) in self.cascades.iter().enumerate() {
            let (unturn, [away, towards]) = (cascade.rotation.inverse(), cascade.depth);
            uniform.light_from_world = Mat3A::from_quat(unturn.as_quat());
            let centre = (cascade.centre - unturn * origin).as_vec3();
            (
                uniform.centre_x[layer],
                uniform.centre_y[layer],
                uniform.centre_z[layer],
            ) = centre.into();
            uniform.scale[layer] = cascade.half.recip() as f32;
            uniform.scale_along[layer] = if cascade.holds_all {
                0.0
            } else {
                away.recip() as f32
            };
            uniform.depth_scale[layer] = (away + towards).recip() as f32;
            uniform.depth_bias[layer] = (away / (away + towards)) as f32;
            uniform.is_sharp = (cascade.holds_all || cascade.is_terrain_only).into();
            if !cascade.is_terrain_only {
                (uniform.outermost, uniform.holds_all) =
                    (Vec4::AXES[layer], cascade.holds_all.into());
            }
        }
        uniform
    }
}

fn cascades(
    casters: &Casters,
    (camera, altitude): (Pose, f64),
    [towards_sun, up]: [DVec3; 2],
    budget: &Budget,
) -> Vec<Cascade> {
    let rotation = DQuat::from_rotation_arc(DVec3::Z, towards_sun);
    let (unturn, rise) = (rotation.inverse(), towards_sun.dot(up).max(0.01));
    let in_light = casters.corners.iter().map(|&corner| unturn * corner);
    let (low, high) = in_light.fold((DVec3::MAX, DVec3::MIN), |(low, high), at| {
        (low.min(at), high.max(at))
    });
    let terrain_revision = casters.terrain.finish();
    let revision = casters.objects.finish() ^ terrain_revision;
    let ahead = |half: f64, step: f64| {
        let centre = unturn * camera.transform(DVec3::NEG_Z * LEAD * half);
        let centre = (centre / (half * step)).round() * half * step;
        let trees = half + (casters.tallest / rise).min(LONGEST_SHADOW);
        let depth = [half, trees.max(high.z - centre.z + 0.1)];
        Cascade {
            rotation,
            centre,
            half,
            depth,
            holds_all: false,
            is_terrain_only: false,
            revision,
        }
    };

    // Sizes are powers of the root of 2, so that they change seldom as the camera climbs.
    let placed = casters.corners.iter().filter(|_| !casters.is_endless);
    let farthest = placed
        .map(|corner| corner.distance(camera.position))
        .fold(0.0, f64::max);
    let wanted = (2.5 * altitude).max(farthest.min(TERRAIN_RANGE / 4.0));
    let range = ((wanted.max(budget.shadow_range).log2() * 2.0).ceil() / 2.0).exp2();
    let (reach, mut all) = ((high - low) / 2.0 * 1.04, Vec::new());
    let whole = ((reach.x.max(reach.y).log2() * FITTED_SIZES_AN_OCTAVE).ceil()
        / FITTED_SIZES_AN_OCTAVE)
        .exp2();
    if casters.is_endless || casters.has_terrain && altitude < TERRAIN_RANGE / 16.0 {
        all.push(ahead(range, budget.shadow_step / 2.0));
    } else if !casters.corners.is_empty() {
        let (depth, texel) = (
            [reach.z + 0.1; 2],
            2.0 * whole / f64::from(budget.shadow_side),
        );
        let middle = low.midpoint(high);
        all.push(Cascade {
            centre: ((middle / texel).round() * texel).with_z(middle.z),
            depth,
            holds_all: true,
            ..ahead(whole, 1.0)
        });
    }
    if let Some(outermost) = all.first().map(|outermost| outermost.half) {
        // Among things that are far apart, the finer cascades still go by the camera.
        let halves = std::iter::successors(Some(outermost.min(range * RATIO) / RATIO), |half| {
            Some(half / RATIO)
        });
        let is_useful =
            |half: &f64| *half > casters.nearest.unwrap_or(f64::MAX).max(outermost * 1e-4) * 0.85;
        let finer = halves
            .take(budget.cascades - 1 + usize::from(!casters.has_terrain && budget.cascades > 2));
        all.extend(
            finer
                .take_while(is_useful)
                .map(|half| ahead(half, budget.shadow_step)),
        );
        all.reverse();
    }
    if casters.has_terrain
        && all
            .last()
            .is_none_or(|last| last.half < TERRAIN_RANGE / 2.0)
    {
        let depth = [TERRAIN_RANGE; 2];
        all.push(Cascade {
            depth,
            is_terrain_only: true,
            revision: terrain_revision,
            ..ahead(TERRAIN_RANGE, 0.125)
        });
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Quality;

    #[test]
    fn a_moving_camera_moves_each_cascade_by_whole_texels_and_keeps_its_size() {
        let mut casters = Casters {
            is_endless: true,
            tallest: 20.0,
            ..Default::default()
        };
        casters.come_within(3.0);
        for budget in [Quality::Fast, Quality::Full].map(Quality::budget) {
            let fitted = |step: u32| {
                let along = f64::from(step) * 0.37;
                let pose = Pose {
                    position: DVec3::new(along, 2.0, -along),
                    rotation: DQuat::from_rotation_y(along),
                };
                cascades(
                    &casters,
                    (pose, 2.0),
                    [DVec3::new(0.6, 0.48, 0.64), DVec3::Y],
                    budget,
                )
            };
            let first = fitted(0);
            assert!(first.len() >= 2 && first.is_sorted_by_key(|cascade| cascade.half));
            for (before, after) in (1..200).flat_map(|step| first.iter().zip(fitted(step))) {
                let texels = (after.centre - before.centre) / (2.0 * before.half)
                    * f64::from(budget.shadow_side);
                assert!(after.half == before.half && texels.distance(texels.round()) < 1e-6);
            }
        }
    }
}
