//! Arrays in GPU memory that know their element type and their name.

use std::marker::PhantomData;

use bytemuck::Pod;
use wgpu::BufferUsages;

use super::Gpu;
use super::tracker::Entry;
use crate::source::Grouped;
use crate::{Error, Result};

/// `len` elements that kernels can read and write. A new buffer holds zeros.
pub struct Buffer<T> {
    raw: wgpu::Buffer,
    len: usize,
    _entry: Entry,
    element: PhantomData<T>,
}

impl<T: Pod> Buffer<T> {
    pub fn new(gpu: &Gpu, label: &str, len: usize) -> Result<Self> {
        Self::with_usage(gpu, label, len, BufferUsages::empty())
    }

    /// A buffer that is also used for drawing.
    pub fn with_usage(gpu: &Gpu, label: &str, len: usize, usage: BufferUsages) -> Result<Self> {
        // An empty binding is invalid, so there is always room for one element.
        let size = (len.max(1) as u64).saturating_mul(size_of::<T>() as u64);
        let limit = gpu.device().limits().max_storage_buffer_binding_size;
        if size > limit {
            return Err(Error::Invalid(format!(
                "the buffer `{label}` needs {} bytes, and a binding holds {}",
                Grouped(size),
                Grouped(limit)
            )));
        }
        let raw = gpu.attempt(|device| {
            device.create_buffer(&wgpu::BufferDescriptor {
                label: Some(label),
                size,
                usage: usage
                    | BufferUsages::STORAGE
                    | BufferUsages::COPY_SRC
                    | BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        })?;
        Ok(Self {
            raw,
            len,
            _entry: gpu.tracker().enter(label, size),
            element: PhantomData,
        })
    }

    pub fn from_slice(gpu: &Gpu, label: &str, data: &[T]) -> Result<Self> {
        Ok(Self::new(gpu, label, data.len())?.filled(gpu, data))
    }

    pub fn for_drawing(gpu: &Gpu, label: &str, data: &[T], usage: BufferUsages) -> Result<Self> {
        Ok(Self::with_usage(gpu, label, data.len(), usage)?.filled(gpu, data))
    }

    fn filled(self, gpu: &Gpu, data: &[T]) -> Self {
        self.write(gpu, 0, data);
        self
    }

    /// Takes effect before the next submission.
    pub fn write(&self, gpu: &Gpu, first: usize, data: &[T]) {
        let bytes = bytemuck::cast_slice(data);
        gpu.tracker().count_upload(bytes.len());
        gpu.queue()
            .write_buffer(&self.raw, Self::offset(first), bytes);
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn raw(&self) -> &wgpu::Buffer {
        &self.raw
    }

    /// Where an element starts, in bytes.
    pub(super) fn offset(index: usize) -> u64 {
        (index * size_of::<T>()) as u64
    }
}
