//! Pipeline layouts and bind groups, from reflection. This is the only place that makes either.

use super::Gpu;
use super::inputs::Resource;
use super::uniforms::{Placed, Uniforms};
use super::wgsl::Binding;
use crate::{Error, Result};

/// The bindings that one pipeline uses.
pub struct Layout {
    label: String,
    groups: Vec<(wgpu::BindGroupLayout, Vec<Binding>)>,
    pub pipeline: wgpu::PipelineLayout,
}

/// A resource with its uniform value placed.
enum Bound<'a> {
    Whole(wgpu::BindingResource<'a>),
    Uniform(Placed),
}

impl Layout {
    pub fn new(device: &wgpu::Device, label: &str, bindings: &[Binding]) -> Self {
        let group_count = bindings.iter().map(|binding| binding.group + 1).max();
        let group = |index: u32| {
            let members: Vec<Binding> = bindings
                .iter()
                .filter(|b| b.group == index)
                .cloned()
                .collect();
            let entries: Vec<_> = members.iter().map(|binding| binding.entry).collect();
            let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                label: Some(label),
                entries: &entries,
            });
            (layout, members)
        };
        let groups: Vec<_> = (0..group_count.unwrap_or(0)).map(group).collect();
        let layouts: Vec<_> = groups.iter().map(|(layout, _)| Some(layout)).collect();
        let pipeline = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: Some(label),
            bind_group_layouts: &layouts,
            immediate_size: 0,
        });
        Self {
            label: label.to_owned(),
            groups,
            pipeline,
        }
    }

    /// A bind group for each group index, with what `find` gives for each variable's name.
    pub fn bind<'a>(
        &self,
        gpu: &Gpu,
        uniforms: &mut Uniforms,
        find: impl Fn(&str) -> Option<Resource<'a>>,
    ) -> Result<Vec<wgpu::BindGroup>> {
        let mut resolve = |binding: &Binding| {
            let name = &binding.name;
            let missing = || {
                Error::Invalid(format!(
                    "`{}` uses `{name}`, which nothing provides",
                    self.label
                ))
            };
            Ok(match find(name).ok_or_else(missing)? {
                Resource::Buffer(buffer) => Bound::Whole(buffer.as_entire_binding()),
                Resource::Texture(view) => Bound::Whole(wgpu::BindingResource::TextureView(view)),
                Resource::Sampler(sampler) => Bound::Whole(wgpu::BindingResource::Sampler(sampler)),
                Resource::Uniform(value) => Bound::Uniform(uniforms.place(gpu.uniforms(), value)),
                Resource::Constant(value) => Bound::Uniform(gpu.uniforms().place_constant(value)),
            })
        };
        let group = |(layout, members): &(wgpu::BindGroupLayout, Vec<Binding>)| {
            let bound = members
                .iter()
                .map(&mut resolve)
                .collect::<Result<Vec<_>>>()?;
            let entries = members
                .iter()
                .zip(&bound)
                .map(|(member, bound)| wgpu::BindGroupEntry {
                    binding: member.entry.binding,
                    resource: match bound {
                        Bound::Whole(resource) => resource.clone(),
                        Bound::Uniform(placed) => placed.binding(),
                    },
                });
            Ok(gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
                label: Some(&self.label),
                layout,
                entries: &entries.collect::<Vec<_>>(),
            }))
        };
        self.groups.iter().map(group).collect()
    }
}
