//! Finding a plant's bounds on the GPU.

use glam::{Mat3, Vec2, Vec3, Vec3Swizzles};

use super::{Bounds, ModelTransform, Plant};
use crate::gpu::{Buffer, Gpu, Inputs, Kernel, Readback, Recorder, shared_struct};
use crate::{Error, Result};

shared_struct! {
    pub(super) struct Moments {
        low: Vec3,
        count: f32,
        high: Vec3,
        radius: f32,
        sum: Vec3,
        top: f32,
        squares: Vec3,
        bottom: f32,
        products: Vec3,
        _padding: f32,
    }
}

shared_struct! {
    pub(super) struct Load {
        facets: u32,
        items: u32,
    }
}

/// Measures plants.
pub struct BoundsKernel {
    kernel: Kernel,
    total: Buffer<Moments>,
}

/// Bounds on their way back from the GPU.
pub struct PendingBounds(Box<dyn Fn() -> Result<Option<Bounds>> + Send + Sync>);

impl BoundsKernel {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            kernel: Kernel::builtin(gpu, "plant/bounds")?,
            total: Buffer::new(gpu, "bounds", 1)?,
        })
    }

    pub fn record(&self, recorder: &mut Recorder<'_>, plant: &Plant) -> Result<PendingBounds> {
        let (shape, longest) = (plant.shape(), plant.commands.summary.longest_step);
        let lengths = [longest.at(shape.step.abs()), shape.longest_leaf].into_iter();
        let sizes = plant
            .commands
            .surfaces
            .ornaments
            .iter()
            .map(|ornament| ornament.size.at(shape.leaf_length));
        // The kernel measures in this unit, so that squares neither overflow nor vanish.
        let unit = lengths.chain(sizes).fold(1e-30, f64::max) as f32;
        let mut facets = plant.facets.len() as u32;
        for (page, packed) in plant.pages.iter().zip(&plant.commands.pages) {
            let load = Load {
                items: packed.len.max(facets),
                facets: std::mem::take(&mut facets),
            };
            let inputs = Inputs::new()
                .uniform("load", &load)
                .buffer("facets", &plant.facets)
                .buffer("total", &self.total)
                .size("items", load.items as usize);
            page.run(
                recorder,
                &self.kernel,
                &ModelTransform::scaling(unit.recip()),
                &inputs,
            )?;
        }
        Ok(PendingBounds::new(
            recorder.read_later(&self.total)?,
            move |total| total.bounds(unit),
        ))
    }
}

impl PendingBounds {
    /// Those that `convert` makes of the one record that comes back.
    pub(super) fn new<T: bytemuck::Pod + Send + Sync>(
        readback: Readback<T>,
        convert: impl Fn(T) -> Result<Bounds> + Send + Sync + 'static,
    ) -> Self {
        Self(Box::new(move || {
            readback
                .arrived()?
                .map(|records| convert(records[0]))
                .transpose()
        }))
    }

    pub fn arrived(&self) -> Result<Option<Bounds>> {
        (self.0)()
    }

    pub fn wait(self, gpu: &Gpu) -> Result<Bounds> {
        gpu.wait_for(self.0)
    }
}

/// That of the kernel.
const SLOPE: f32 = 0.5;

impl Moments {
    /// As the kernel finds them, for a few points.
    pub(super) fn of<const N: usize>(points: [Vec3; N]) -> Self {
        let radius = |point: &Vec3| point.with_y(0.0).length();
        let most = |of: &dyn Fn(&Vec3) -> f32| points.iter().map(of).fold(f32::MIN, f32::max);
        Self {
            low: points.into_iter().fold(Vec3::MAX, Vec3::min),
            count: N as f32,
            high: points.into_iter().fold(Vec3::MIN, Vec3::max),
            radius: most(&radius),
            sum: points.iter().sum(),
            top: most(&|point| point.y + SLOPE * radius(point)),
            squares: points.iter().map(|point| point * point).sum(),
            bottom: -most(&|point| SLOPE * radius(point) - point.y),
            products: points.iter().map(|point| point * point.yzx()).sum(),
            _padding: 0.0,
        }
    }

    /// They were measured in this unit.
    pub(super) fn bounds(&self, unit: f32) -> Result<Bounds> {
        if !self.squares.is_finite() {
            let cause = "the turtle kernel wrote positions that are not finite";
            return Err(Error::Invalid(cause.to_owned()));
        }
        Ok(Bounds {
            low: self.low * unit,
            high: self.high * unit,
            flat: self.normal(),
            dive: None,
            spindle: self.spindle().map(|point| point * unit),
        })
    }

    fn spindle(&self) -> [Vec2; 4] {
        let Self {
            radius,
            top,
            bottom,
            ..
        } = *self;
        let (low, high) = (self.low.y, self.high.y);
        [
            Vec2::new(radius.min((low - bottom) / SLOPE), low),
            Vec2::new(radius, low.max(bottom + SLOPE * radius)),
            Vec2::new(radius, high.min(top - SLOPE * radius)),
            Vec2::new(radius.min((top - high) / SLOPE), high),
        ]
    }

    fn normal(&self) -> Option<Vec3> {
        /// A drawing is flat if it is thinner than this share of its extent.
        const THINNESS: f32 = 0.004;
        let size = self.high - self.low;
        let is_thin_along = |axis: &Vec3| size.dot(*axis) <= THINNESS * size.max_element();
        if let Some(axis) = [Vec3::Z, Vec3::X, Vec3::Y].into_iter().find(is_thin_along) {
            return Some(axis);
        }
        // In a plane, the covariance has rank two, and its columns' cross products are the normal.
        let mean = self.sum / self.count;
        let own = self.squares / self.count - mean * mean;
        let mixed = self.products / self.count - mean * Vec3::new(mean.y, mean.z, mean.x);
        let x = Vec3::new(own.x, mixed.x, mixed.z) / own.element_sum();
        let y = Vec3::new(mixed.x, own.y, mixed.y) / own.element_sum();
        let z = Vec3::new(mixed.z, mixed.y, own.z) / own.element_sum();
        let candidates = [x.cross(y), y.cross(z), z.cross(x)].into_iter();
        let normal = candidates
            .max_by(|a, b| a.length().total_cmp(&b.length()))?
            .try_normalize()?;
        let across = normal.dot(Mat3::from_cols(x, y, z) * normal);
        let towards_viewer = normal * normal.dot(Vec3::new(0.1, 0.3, 1.0)).signum();
        (across < THINNESS * THINNESS).then_some(towards_viewer)
    }
}
