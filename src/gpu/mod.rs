//! The device, and everything that makes running a kernel one line. It knows nothing of plants.
//!
//! A WGSL file says what it imports, what scratch memory it needs and which passes to run over what
//! ([`wgsl`]). naga's reflection gives each entry point's bindings and workgroup size. A system
//! names its resources and its sizes, and the [`Recorder`] matches them up, folds the dispatch, and
//! labels and times the pass:
//!
//! ```text
//! let inputs = Inputs::new().buffer("frames", &frames).size("commands", count);
//! recorder.run(&kernel, &inputs)?;
//! ```
//!
//! A [`Slot`] is a job with a contract, and any file that keeps the contract can fill it. Built-in
//! variants load the same way as a user's.

mod adapter;
mod buffer;
mod device;
mod dispatch;
mod draw;
mod fragments;
mod inputs;
mod invocations;
mod kernel;
mod layout;
mod load;
mod log;
mod parameters;
mod pending;
mod probes;
mod raster;
mod readback;
mod recorder;
mod samplers;
mod shared;
mod slot;
mod table;
mod texture;
mod timer;
mod tracker;
mod uniforms;
mod variant;
mod view;
pub(crate) mod wgsl;

pub use adapter::GpuOptions;
pub(crate) use adapter::adapters;
pub(crate) use buffer::Buffer;
pub use device::Gpu;
pub(crate) use draw::{Attachments, Draw, RasterPass};
pub(crate) use fragments::FragmentCounter;
pub(crate) use inputs::{Counted, Inputs};
pub(crate) use kernel::Kernel;
#[cfg(test)]
pub(crate) use load::Load;
pub(crate) use parameters::ParameterTable;
pub use pending::Pending;
pub(crate) use probes::{NamedBuffer, Probes};
pub(crate) use raster::{DrawIndexed, Pipelines, Raster, RasterOptions, ShaderFile};
pub(crate) use readback::Readback;
pub(crate) use recorder::Recorder;
pub(crate) use samplers::{linear_sampler, tiling_sampler};
#[cfg(test)]
pub(crate) use shared::Shared;
pub(crate) use shared::{shared_struct, unpack_direction};
pub(crate) use slot::Slot;
pub(crate) use table::{ColumnSummary, Table};
pub(crate) use texture::Texture;
pub(crate) use timer::{PassTime, PassTotal, Timer};
pub(crate) use variant::Variant;
pub(crate) use view::{Placement, View};

#[cfg(test)]
pub(crate) mod tests;
