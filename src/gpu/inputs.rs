//! What a system offers a pass, by the names that the WGSL uses.

use bytemuck::Pod;

use super::{Buffer, Texture};

#[derive(Clone, Copy)]
pub(super) enum Resource<'a> {
    Buffer(&'a wgpu::Buffer),
    Uniform(&'a [u8]),
    /// A small uniform that frame after frame binds again, and that is uploaded once.
    Constant([u32; 4]),
    Texture(&'a wgpu::TextureView),
    Sampler(&'a wgpu::Sampler),
}

/// The twin of `shared/counted.wgsl`: the arguments of an indirect dispatch, for each workgroup size
/// that is a power of two.
pub type Counted = [[u32; 3]; 9];

#[derive(Clone, Copy)]
enum Size<'a> {
    Fixed(u64),
    PerRound(&'a [u32]),
    /// At most this, and exactly what a kernel has written to one of the [`Counted`].
    Counted(u64, &'a Buffer<Counted>, usize),
}

/// Resources and sizes. A pass takes the ones that it uses and ignores the rest.
#[derive(Clone, Default)]
pub struct Inputs<'a> {
    resources: Vec<(&'a str, Resource<'a>)>,
    sizes: Vec<(&'a str, Size<'a>)>,
}

impl<'a> Inputs<'a> {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn buffer<T: Pod>(self, name: &'a str, buffer: &'a Buffer<T>) -> Self {
        self.with(name, Resource::Buffer(buffer.raw()))
    }

    pub fn uniform<T: Pod>(self, name: &'a str, value: &'a T) -> Self {
        self.with(name, Resource::Uniform(bytemuck::bytes_of(value)))
    }

    pub fn texture(self, name: &'a str, texture: &'a Texture) -> Self {
        self.view(name, texture.view())
    }

    pub fn view(self, name: &'a str, view: &'a wgpu::TextureView) -> Self {
        self.with(name, Resource::Texture(view))
    }

    pub fn sampler(self, name: &'a str, sampler: &'a wgpu::Sampler) -> Self {
        self.with(name, Resource::Sampler(sampler))
    }

    /// A number that the kernel's `//@` lines can use.
    pub fn size(mut self, name: &'a str, size: usize) -> Self {
        self.sizes.push((name, Size::Fixed(size as u64)));
        self
    }

    /// A number that differs in each round of a repeated pass.
    pub fn size_per_round(mut self, name: &'a str, sizes: &'a [u32]) -> Self {
        self.sizes.push((name, Size::PerRound(sizes)));
        self
    }

    /// A number that only the GPU knows. A pass over it alone is dispatched indirectly, and anywhere
    /// else it counts as `most`.
    pub fn counted_size(
        mut self,
        name: &'a str,
        most: usize,
        counts: &'a Buffer<Counted>,
        index: usize,
    ) -> Self {
        self.sizes
            .push((name, Size::Counted(most as u64, counts, index)));
        self
    }

    /// Where the arguments of a dispatch over this size are, if it is a counted one.
    pub(super) fn arguments(
        &self,
        name: &str,
        workgroup_size: u32,
    ) -> Option<(&'a wgpu::Buffer, u64)> {
        let Size::Counted(_, counts, index) =
            self.sizes.iter().rfind(|(known, _)| *known == name)?.1
        else {
            return None;
        };
        let within = u64::from(workgroup_size.ilog2()) * size_of::<[u32; 3]>() as u64;
        Some((counts.raw(), Buffer::<Counted>::offset(index) + within))
    }

    fn with(mut self, name: &'a str, resource: Resource<'a>) -> Self {
        self.resources.push((name, resource));
        self
    }

    pub(super) fn resource(&self, name: &str) -> Option<Resource<'a>> {
        let named = self.resources.iter().rfind(|(known, _)| *known == name);
        named.map(|&(_, resource)| resource)
    }

    /// With no round, a size that differs by round is its largest.
    pub(super) fn size_in(&self, name: &str, round: Option<u64>) -> Option<u64> {
        let size = match (
            self.sizes.iter().rfind(|(known, _)| *known == name)?.1,
            round,
        ) {
            (Size::Fixed(size) | Size::Counted(size, ..), _) => return Some(size),
            (Size::PerRound(sizes), Some(round)) => sizes.get(round as usize),
            (Size::PerRound(sizes), None) => sizes.iter().max(),
        };
        Some(size.map_or(0, |&size| size.into()))
    }
}
