//! A result that a program can ask for now and take later.

use bytemuck::Pod;

use super::{Buffer, Gpu, Readback, Recorder};
use crate::{Error, Result};

/// Something on its way back from the device.
///
/// ```
/// use linden::{Gpu, GpuOptions, NoiseField};
///
/// let field = NoiseField::new(&Gpu::new(&GpuOptions::default())?, "hash", 0, [8, 8, 1], 0.1)?;
/// field.evaluate()?;
/// let mut pending = field.values_later()?;
/// let values = loop {
///     // A program would draw its next frame here.
///     if let Some(values) = pending.try_take()? {
///         break values;
///     }
/// };
/// assert_eq!(values, field.values()?);
/// # Ok::<(), linden::Error>(())
/// ```
#[must_use]
pub struct Pending<T> {
    gpu: Gpu,
    /// Gives the result once all of it has arrived. It is gone once it has.
    poll: Option<Poll<T>>,
}

type Poll<T> = Box<dyn FnMut() -> Result<Option<T>> + Send + Sync>;

impl<T: 'static> Pending<T> {
    /// The result, if it has arrived. It never waits, and fails once the result has been taken.
    pub fn try_take(&mut self) -> Result<Option<T>> {
        self.gpu.poll()?;
        self.take_arrived()
    }

    /// Blocks until the result has arrived.
    pub fn wait(mut self) -> Result<T> {
        self.gpu.clone().wait_for(|| self.take_arrived())
    }

    fn take_arrived(&mut self) -> Result<Option<T>> {
        let taken = || Error::Invalid("that result has been taken already".to_owned());
        let result = self.poll.as_mut().ok_or_else(taken)?()?;
        self.poll.take_if(|_| result.is_some());
        Ok(result)
    }

    /// `poll` returns `None` until its readbacks have arrived.
    pub(crate) fn new(
        gpu: &Gpu,
        poll: impl FnMut() -> Result<Option<T>> + Send + Sync + 'static,
    ) -> Self {
        Self {
            gpu: gpu.clone(),
            poll: Some(Box::new(poll)),
        }
    }

    pub(crate) fn map<U: 'static>(
        mut self,
        convert: impl Fn(T) -> Result<U> + Send + Sync + 'static,
    ) -> Pending<U> {
        Pending::new(&self.gpu.clone(), move || {
            self.take_arrived()?.map(&convert).transpose()
        })
    }

    /// Both results. The second must have been asked for last, so that the first is there when it is.
    pub(crate) fn zip<U: Send + Sync + 'static>(
        mut self,
        mut later: Pending<U>,
    ) -> Pending<(T, U)> {
        let mut second = None;
        Pending::new(&self.gpu.clone(), move || {
            if second.is_none() {
                second = later.take_arrived()?;
            }
            Ok(match second {
                Some(_) => self
                    .take_arrived()?
                    .and_then(|first| Some((first, second.take()?))),
                None => None,
            })
        })
    }
}

impl<T: Pod + Send + Sync> Pending<Vec<Vec<T>>> {
    pub(crate) fn of_all(gpu: &Gpu, parts: Vec<Readback<T>>) -> Self {
        Self::new(gpu, move || match parts.iter().all(Readback::has_arrived) {
            true => parts.iter().map(Readback::arrived).collect(),
            false => Ok(None),
        })
    }
}

impl Recorder<'_> {
    /// Copies what the buffer holds at this point of the recording.
    pub fn read_later<T: Pod>(&mut self, buffer: &Buffer<T>) -> Result<Readback<T>> {
        self.read_raw_later(buffer.raw(), buffer.len())
    }

    pub(super) fn read_raw_later<T: Pod>(
        &mut self,
        source: &wgpu::Buffer,
        len: usize,
    ) -> Result<Readback<T>> {
        Readback::of(self.gpu(), self.encoder(), source, len)
    }

    pub(super) fn read_rows_later(
        &mut self,
        texture: &wgpu::Texture,
        (layer, rows): (u32, std::ops::Range<u32>),
        stride: u32,
    ) -> Result<Readback<u8>> {
        let bytes = rows.len() * stride as usize;
        Readback::new(
            self.gpu(),
            self.encoder(),
            bytes as u64,
            bytes,
            |encoder, buffer| {
                let mut source = texture.as_image_copy();
                (source.origin.y, source.origin.z) = (rows.start, layer);
                let layout = wgpu::TexelCopyBufferLayout {
                    bytes_per_row: Some(stride),
                    ..Default::default()
                };
                let size = wgpu::Extent3d {
                    height: rows.end - rows.start,
                    width: texture.width(),
                    depth_or_array_layers: 1,
                };
                encoder.copy_texture_to_buffer(
                    source,
                    wgpu::TexelCopyBufferInfo { buffer, layout },
                    size,
                );
            },
        )
    }
}

impl<T: Pod + Send + Sync> Buffer<T> {
    /// What it holds once all that is submitted has run.
    pub fn read_later(&self, gpu: &Gpu) -> Result<Pending<Vec<T>>> {
        let mut recorder = Recorder::new(gpu, "read back");
        let readback = recorder.read_later(self)?;
        recorder.submit()?;
        Ok(Pending::new(gpu, move || readback.arrived()))
    }

    /// The same, waiting for the device. Frames use [`Recorder::read_later`] instead.
    pub fn read(&self, gpu: &Gpu) -> Result<Vec<T>> {
        self.read_later(gpu)?.wait()
    }
}

impl<T> std::fmt::Debug for Pending<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Pending")
            .field("is_taken", &self.poll.is_none())
            .finish()
    }
}
