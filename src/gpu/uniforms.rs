//! Uniform values for one submission, packed into a few reused buffers.

use super::Gpu;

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
}

impl Uniforms {
    pub fn place(&mut self, gpu: &Gpu, value: &[u8]) -> Placed {
        if let Some(placed) = self.placed.get(value) {
            return placed.clone();
        }
        let alignment = gpu.device().limits().min_uniform_buffer_offset_alignment as usize;
        let has_room =
            |bytes: &Vec<u8>| bytes.len().next_multiple_of(alignment) + value.len() <= SLAB_BYTES;
        let (buffer, bytes) = match self.slabs.last_mut() {
            Some(slab) if has_room(&slab.1) => slab,
            _ => self.slabs.push_mut((spare_slab(gpu), Vec::new())),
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

    /// Uploads the values, calls `submit`, and frees the buffers for the next recorder. The queue
    /// orders that recorder's upload after this submission.
    pub fn upload_for(&mut self, gpu: &Gpu, submit: impl FnOnce()) {
        for (buffer, bytes) in &self.slabs {
            gpu.ledger().count_upload(bytes.len());
            gpu.queue().write_buffer(buffer, 0, bytes);
        }
        submit();
        self.placed.clear();
        gpu.spare_uniforms()
            .extend(self.slabs.drain(..).map(|(buffer, _)| buffer));
    }
}

/// Values that are uploaded once, and kept until their buffer is full.
#[derive(Default)]
pub struct Constants(Option<(wgpu::Buffer, rustc_hash::FxHashMap<[u32; 4], u64>)>);

impl Constants {
    pub fn place(&mut self, gpu: &Gpu, value: [u32; 4]) -> Placed {
        let stride = gpu.device().limits().min_uniform_buffer_offset_alignment as usize;
        // Work that is already recorded keeps the old buffer alive.
        self.0.take_if(|(_, known)| {
            known.len() == SLAB_BYTES / stride && !known.contains_key(&value)
        });
        let (buffer, known) = self
            .0
            .get_or_insert_with(|| (new_slab(gpu), Default::default()));
        let (next, bytes) = ((known.len() * stride) as u64, bytemuck::bytes_of(&value));
        let offset = *known.entry(value).or_insert_with(|| {
            gpu.ledger().count_upload(bytes.len());
            gpu.queue().write_buffer(buffer, next, bytes);
            next
        });
        Placed {
            buffer: buffer.clone(),
            offset,
            size: bytes.len() as u64,
        }
    }
}

fn spare_slab(gpu: &Gpu) -> wgpu::Buffer {
    let spare = gpu.spare_uniforms().pop();
    spare.unwrap_or_else(|| new_slab(gpu))
}

fn new_slab(gpu: &Gpu) -> wgpu::Buffer {
    gpu.device().create_buffer(&wgpu::BufferDescriptor {
        label: Some("uniforms"),
        size: SLAB_BYTES as u64,
        usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
        mapped_at_creation: false,
    })
}
