//! Drawing: cameras, the frame's uniforms, shadows, each kind of thing's draws, and post.
//!
//! Every shader writes linear light into one HDR target, and takes that light from one [`Environment`].
//! Nothing here knows what a scene holds: `scene` asks for these draws, phase by phase.

mod camera;
mod effects;
mod environment;
mod fill;
pub(crate) mod forest;
pub(crate) mod grass;
mod image;
mod light;
mod look;
mod meshes;
mod orbit;
mod pass;
pub(crate) mod planet;
pub(crate) mod plant;
mod post;
mod props;
mod pyramid;
mod quality;
mod shadow;
mod sprites;
mod target;
mod textures;

pub use camera::{Camera, DepthRange};
pub(crate) use effects::{EffectTargets, POST, Picture};
pub(crate) use environment::{Environment, Features, PlantLight};
pub use image::Image;
pub(crate) use light::LightSettings;
pub(crate) use look::{Look, shader_module};
pub(crate) use meshes::{Meshes, batched};
pub(crate) use orbit::{CameraSettings, MAX_ZOOM, Orbit, Subject};
pub use pass::Show;
pub(crate) use pass::{DrawPass, DrawPhase, PassState, SCREEN_GRID_VERTICES, Shader, Surface};
pub(crate) use post::{Post, PostSettings, first_view};
pub(crate) use props::{Orb, PropMesh};
pub(crate) use pyramid::DepthPyramid;
pub(crate) use quality::Budget;
pub use quality::Quality;
pub(crate) use shadow::{Cascade, Casters, ShadowMaps};
pub(crate) use sprites::{SpriteLists, SpriteLook, SpriteSource};
pub use target::Frame;
pub(crate) use target::{HDR_FORMAT, HdrTarget, PICTURE_FORMAT};
pub(crate) use textures::FrameTextures;
