//! Results on their way back from the device.

use std::marker::PhantomData;
use std::sync::{Arc, OnceLock};

use bytemuck::Pod;

use super::Gpu;
use crate::{Error, Result};

/// A copy that arrives some time after its recorder is submitted.
pub struct Readback<T> {
    staging: wgpu::Buffer,
    len: usize,
    mapped: Arc<OnceLock<Result<(), wgpu::BufferAsyncError>>>,
    element: PhantomData<T>,
}

impl<T: Pod> Readback<T> {
    /// Copies the `len` elements that a buffer holds at this point of the encoder.
    pub(super) fn of(
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        source: &wgpu::Buffer,
        len: usize,
    ) -> Result<Self> {
        Self::new(gpu, encoder, source.size(), len, |encoder, staging| {
            encoder.copy_buffer_to_buffer(source, 0, staging, 0, source.size());
        })
    }

    pub(super) fn new(
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        size: u64,
        len: usize,
        copy: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
    ) -> Result<Self> {
        let staging = gpu.attempt_in_frame(|device| {
            device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("readback"),
                size,
                usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        })?;
        let mapped = Arc::new(OnceLock::new());
        let outcome = mapped.clone();
        copy(encoder, &staging);
        encoder.map_buffer_on_submit(&staging, wgpu::MapMode::Read, .., move |result| {
            outcome.get_or_init(|| result);
        });
        Ok(Self {
            staging,
            len,
            mapped,
            element: PhantomData,
        })
    }

    pub fn has_arrived(&self) -> bool {
        self.mapped.get().is_some()
    }

    /// The data, if it has arrived. Never waits.
    pub fn arrived(&self) -> Result<Option<Vec<T>>> {
        let failed = |cause: String| Error::Gpu(format!("a readback failed: {cause}"));
        let Some(mapped) = self.mapped.get() else {
            return Ok(None);
        };
        mapped.clone().map_err(|error| failed(error.to_string()))?;
        let bytes = self
            .staging
            .get_mapped_range(..)
            .map_err(|error| failed(error.to_string()))?;
        Ok(Some(bytemuck::pod_collect_to_vec(
            &bytes[..self.len * size_of::<T>()],
        )))
    }

    /// The same for a reading that may be under way, which is over once it has arrived.
    pub fn take_arrived(reading: &mut Option<Self>) -> Result<Option<Vec<T>>> {
        let data = reading.as_ref().map(Self::arrived).transpose()?.flatten();
        reading.take_if(|_| data.is_some());
        Ok(data)
    }

    pub fn wait(self, gpu: &Gpu) -> Result<Vec<T>> {
        gpu.wait_for(|| self.arrived())
    }
}
