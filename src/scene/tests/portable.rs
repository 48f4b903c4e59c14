//! What only a hardware GPU would punish.

use crate::gpu::Load;
use crate::{Gpu, GpuOptions, Scene, SceneDescription};

#[test]
fn a_frame_that_catches_up_a_lifetime_of_particles_keeps_each_submission_within_the_limit() {
    let gpu = Gpu::new(&GpuOptions::default()).unwrap();
    let mut description = SceneDescription::open("plant-a").unwrap();
    for (key, value) in [
        ("emitters.slow.lifetime", "15"),
        ("emitters.slow.rate", "2"),
    ] {
        description.set(key, value).unwrap();
    }
    let mut scene = Scene::new(&gpu, &description).unwrap();
    scene.settle_for([16; 2]);
    scene.set_time(100.25);
    scene.seen_from(scene.home([16; 2]), [16; 2]);
    // Metal loses the device at 2,048 passes.
    assert!(
        scene.stats().dispatches > 2048 && scene.stats().particles == 30,
        "{:?}",
        scene.stats()
    );
    assert_eq!(gpu.tracker().peak_load().max(Load::LIMIT), Load::LIMIT);
}

/// Each of these asks a kernel for the direction of a vector of length zero.
#[test]
fn particles_at_the_centre_of_a_collider_stay_finite() {
    for shape in ["sphere", "cylinder", "box"] {
        let mut particles = crate::Particles::new(crate::gpu::tests::gpu(), "euler").unwrap();
        let mut collider = crate::Collider::default();
        collider
            .set("shape", shape)
            .unwrap()
            .set("centre", "[3, 2, 1]")
            .unwrap();
        collider.set("extent", "[0.5, 1, 0.5]").unwrap();
        particles.set_colliders(&[collider]).unwrap();
        let mut emitter = crate::Emitter::default();
        for (key, value) in [("origin", "[3, 2, 1]"), ("speed", "0"), ("burst", "3")] {
            emitter.set(key, value).unwrap();
        }
        let handle = particles.add(&emitter).unwrap();
        particles.step(1).unwrap();
        let moved = particles.read(handle).unwrap();
        assert_eq!(moved.len(), 3);
        for particle in moved {
            let way = glam::Vec3::from(particle.position).distance(glam::vec3(3.0, 2.0, 1.0));
            assert!((way - 0.25).abs() < 1e-5, "{shape}: {particle:?}");
        }
    }
}
