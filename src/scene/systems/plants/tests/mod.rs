mod life;
mod picture;
mod weather;

use crate::gpu::tests::gpu;
use crate::scene::tests::describe;
use crate::{Scene, SceneDescription};

fn scene(grammar: &str) -> Scene {
    Scene::new(gpu(), &describe("g.lsys", grammar).unwrap()).unwrap()
}

fn builtin(name: &str, keys: &[(&str, &str)]) -> Scene {
    let mut description = SceneDescription::open(name).unwrap();
    for (key, value) in keys {
        description.set(key, value).unwrap();
    }
    Scene::new(gpu(), &description).unwrap()
}
