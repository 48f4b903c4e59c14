//! A scene: a list of things in one world, and the settings that they follow.
//!
//! A [`SceneDescription`] is read and [prepared](prepare) on the CPU. A [`Scene`] holds the result on the GPU as
//! [`systems`], each of which implements [`system::System`]. [`frame`] has the one function that draws them all.

mod advice;
mod cameras;
mod changing;
mod choices;
mod description;
mod editing;
mod embedding;
mod emitters;
mod frame;
mod framing;
mod inspecting;
mod kernels;
pub(crate) mod layer;
mod placed;
mod prepare;
mod prepare_plant;
mod renderer;
mod route;
mod saved_view;
mod seasons;
mod settings;
mod state;
mod stats;
mod still;
mod system;
pub(crate) mod systems;
#[cfg(test)]
mod tests;
mod year;

pub(crate) use cameras::Viewpoint;
pub(crate) use choices::{Choices, Params, SLOTS, slot_named};
pub use description::SceneDescription;
pub(crate) use description::is_scene_file;
pub(crate) use prepare::Prepared;
pub(crate) use prepare_plant::PreparedPlant;
pub(crate) use settings::Settings;
pub use state::Scene;
pub use stats::Stats;
pub(crate) use systems::plants::LivingPlant;
pub(crate) use year::Year;
