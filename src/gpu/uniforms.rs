//! Uniform values for one recorder, packed into a few reused buffers.

use std::sync::{Arc, Mutex};

use super::tracker::ResourceTracker;
use crate::platform::tasks::lock;

/// The size of each buffer, which is also the largest uniform that WebGPU promises.
const SLAB_BYTES: usize = 64 << 10;

/// Where a value will be once it is uploaded.
#[derive(Clone)]
pub struct Placed {
    buffer: wgpu::Buffer,
    offset: u64,
    size: u64,
}

impl Placed {
    pub fn binding(&self) -> wgpu::BindingResource<'_> {
        wgpu::BindingResource::Buffer(wgpu::BufferBinding {
            buffer: &self.buffer,
            offset: self.offset,
            size: wgpu::BufferSize::new(self.size),
        })
    }
}

#[derive(Default)]
pub struct Uniforms {
    slabs: Vec<(wgpu::Buffer, Vec<u8>)>,
    /// Where each value is. Passes mostly bind the same few, in turn.
    placed: rustc_hash::FxHashMap<Vec<u8>, Placed>,
    /// How many bytes of the first slab an earlier submission has taken to the device.
    uploaded: usize,
}

impl Uniforms {
    pub fn place(&mut self, pool: &UniformPool, value: &[u8]) -> Placed {
        if let Some(placed) = self.placed.get(value) {
            return placed.clone();
        }
        let alignment = pool.alignment;
        let has_room =
            |bytes: &Vec<u8>| bytes.len().next_multiple_of(alignment) + value.len() <= SLAB_BYTES;
        let (buffer, bytes) = match self.slabs.last_mut() {
            Some(slab) if has_room(&slab.1) => slab,
            _ => self.slabs.push_mut((pool.spare_slab(), Vec::new())),
        };
        bytes.resize(bytes.len().next_multiple_of(alignment), 0);
        let placed = Placed {
            buffer: buffer.clone(),
            offset: bytes.len() as u64,
            size: value.len() as u64,
        };
        bytes.extend_from_slice(value);
        self.placed.insert(value.to_vec(), placed.clone());
        placed
    }

    /// Queues the new values for the next submission. While they all fit in one slab they stay in use, so that a
    /// frame uploads the same bytes however it is divided into submissions. Otherwise it is as [`upload`](Self::upload).
    pub fn upload_so_far(
        &mut self,
        pool: &Arc<UniformPool>,
    ) -> Option<impl FnOnce() + Send + use<>> {
        if self.slabs.len() > 1 {
            return Some(self.upload(pool));
        }
        self.write_new(pool);
        None
    }

    fn write_new(&mut self, pool: &UniformPool) {
        for (index, (buffer, bytes)) in self.slabs.iter().enumerate() {
            let start = if index == 0 {
                std::mem::replace(&mut self.uploaded, bytes.len())
            } else {
                0
            };
            if start < bytes.len() {
                pool.write(buffer, start as u64, &bytes[start..]);
            }
        }
    }

    /// Queues the values for the next submission, and returns what frees their buffers for the next
    /// recorder. Call that once the work that binds them is submitted.
    pub fn upload(&mut self, pool: &Arc<UniformPool>) -> impl FnOnce() + Send + use<> {
        self.write_new(pool);
        self.uploaded = 0;
        self.placed.clear();
        // The queue must not be kept alive by a callback that it holds itself.
        let (slabs, pool) = (std::mem::take(&mut self.slabs), Arc::downgrade(pool));
        move || {
            if let Some(pool) = pool.upgrade() {
                lock(&pool.spare).extend(slabs.into_iter().map(|(buffer, _)| buffer));
            }
        }
    }
}

/// A device's uniform buffers.
pub struct UniformPool {
    device: wgpu::Device,
    queue: wgpu::Queue,
    tracker: Arc<ResourceTracker>,
    alignment: usize,
    /// The buffers that no recorder is filling.
    spare: Mutex<Vec<wgpu::Buffer>>,
    /// Values that are uploaded once and kept until their buffer is full, with their offsets.
    constants: Mutex<Option<(wgpu::Buffer, Offsets)>>,
}

type Offsets = rustc_hash::FxHashMap<[u32; 4], u64>;

impl UniformPool {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue, tracker: Arc<ResourceTracker>) -> Self {
        Self {
            device: device.clone(),
            queue: queue.clone(),
            tracker,
            alignment: device.limits().min_uniform_buffer_offset_alignment as usize,
            spare: Mutex::default(),
            constants: Mutex::default(),
        }
    }

    pub fn place_constant(&self, value: [u32; 4]) -> Placed {
        let mut constants = lock(&self.constants);
        // Work that is already recorded keeps the old buffer alive.
        constants.take_if(|(_, known)| {
            known.len() == SLAB_BYTES / self.alignment && !known.contains_key(&value)
        });
        let (buffer, known) =
            constants.get_or_insert_with(|| (self.new_slab(), Default::default()));
        let (next, bytes) = (
            (known.len() * self.alignment) as u64,
            bytemuck::bytes_of(&value),
        );
        let offset = *known.entry(value).or_insert_with(|| {
            self.write(buffer, next, bytes);
            next
        });
        Placed {
            buffer: buffer.clone(),
            offset,
            size: bytes.len() as u64,
        }
    }

    fn write(&self, buffer: &wgpu::Buffer, offset: u64, bytes: &[u8]) {
        self.tracker.count_upload(bytes.len());
        self.queue.write_buffer(buffer, offset, bytes);
    }

    fn spare_slab(&self) -> wgpu::Buffer {
        let spare = lock(&self.spare).pop();
        spare.unwrap_or_else(|| self.new_slab())
    }

    fn new_slab(&self) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("uniforms"),
            size: SLAB_BYTES as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        })
    }
}
