//! What covers the ground near the camera, on any ground: grass, undergrowth, fallen leaves and stones.
//!
//! | when | kernel | makes |
//! |---|---|---|
//! | the camera has moved 8 metres | `ground/survey`, with a file of `soil/` | a map of the ground's shape, colour and shelter; and the undergrowth |
//! | a frame | the slot `grass` | the blades, leaves and stones in view, and the indirect draws |

mod grass;
mod map;
mod meshes;
mod settings;

pub use grass::{Field, GRASS, Grass, Item, Lists};
pub use map::{Chart, GroundMap, Shelters, Survey};
pub use meshes::BATCH;
pub use settings::CoverSettings;

#[test]
fn shared_structs_match_their_wgsl_twins() {
    use crate::gpu::tests::assert_layout;
    assert_layout::<Survey>("soil/surveyed");
    assert_layout::<Field>("shared/field");
    assert_layout::<Item>("shared/field");
    assert_layout::<Lists>("grass/contract");
}
