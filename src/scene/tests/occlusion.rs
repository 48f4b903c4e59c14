//! Culling what is hidden, and shading a planet's ground from a G-buffer.

use super::*;
use crate::bench::occlusion::{most_differing_pixels, triangles};
use crate::{Camera, Quality, Show};

const SIZE: [u32; 2] = [238, 135];
/// Where two leaves cross at exactly a sample's depth, the later one wins, and culling can change which that is.
const TIES: usize = 2;
const WOOD: &str = "forest.count=3000 forest.density=200 forest.relief=120 forest.clearing=8 species.maple.variants=1 species.spruce.variants=1 \
                    species.flowering.variants=1 camera.altitude=2 sky.clouds=0";
const WOODED_PLANET: &str = "planet.radius=3000 planet.triangles=12000 planet.ocean=-1 planet.clouds=0 forest.cover=1 species.maple.variants=1 \
                             camera.altitude=3 camera.latitude=10";

fn scene(keys: &[&str], quality: Quality) -> Scene {
    let description = with_keys(describe("a.toml", "version = 1").unwrap(), &keys.join(" "));
    Scene::with_quality(gpu(), &description, quality).unwrap()
}

#[test]
fn culling_changes_no_frame_of_a_tour_nor_the_one_after_a_jump() {
    for (keys, quality) in [
        ([WOOD, "wind.intensity=3"], Quality::Fast),
        (
            [
                WOOD,
                "wind.intensity=1 growth.mode=depth growth.seconds=0.02",
            ],
            Quality::Full,
        ),
        (
            [
                WOOD,
                "fires.a.position=[0,0,-40] fires.a.start=-25 fire.burning=40",
            ],
            Quality::Fast,
        ),
        ([WOODED_PLANET, ""], Quality::Fast),
    ] {
        let mut scenes =
            ["", "forest.cull=false"].map(|own| scene(&[keys[0], keys[1], own], quality));
        let [depths, pixels] = most_differing_pixels(&mut scenes, SIZE, 4).unwrap();
        assert_eq!(depths, 0, "{keys:?} {quality:?}");
        assert!(pixels <= TIES, "{keys:?} {quality:?}: {pixels}");
    }
}

#[test]
fn what_the_last_frame_hid_is_drawn_as_soon_as_it_shows() {
    let mut scenes = ["", "forest.cull=false"].map(|own| {
        scene(
            &[WOOD, "wind.intensity=2 forest.detail=2", own],
            Quality::Fast,
        )
    });
    let target = scenes[0].picture_target(SIZE).unwrap();
    // From behind trunks and inside crowns to above them, and with a roll.
    let eyes = [
        [0.0, 1.0, 0.0],
        [9.0, 7.0, 3.0],
        [9.3, 7.1, 3.0],
        [0.0, 60.0, 0.0],
        [-20.0, 2.0, 14.0],
    ];
    for (roll, eye) in (0..).zip(eyes) {
        let mut camera = Camera::looking_at(eye, [30.0, 6.0, -200.0]);
        camera.pose.rotation *= glam::DQuat::from_rotation_z(0.4 * f64::from(roll));
        let frame = Frame::new(target.raw()).camera(camera);
        let [culled, whole] = scenes.each_mut().map(|scene| {
            scene.settle_but_for_occlusion(&frame).unwrap();
            scene.submit(&frame).unwrap();
            Image::read_later(gpu(), &target).unwrap().wait().unwrap()
        });
        let pixels = culled.differing_pixels(&whole);
        assert!(pixels <= TIES, "from {eye:?}: {pixels}");
    }
}

#[test]
fn among_trees_much_is_hidden_and_few_fragments_are_shaded() {
    let keys = [WOOD, "forest.detail=3 ground.grass=0 ground.undergrowth=0"];
    let mut culled = scene(&keys, Quality::Fast);
    let mut whole = scene(&[keys[0], keys[1], "kernels.select=by_size"], Quality::Fast);
    let counts = [&mut culled, &mut whole].map(|scene| triangles(scene, SIZE).unwrap());
    assert!(4 * counts[0] < 3 * counts[1], "{counts:?}");
    assert!(2 * culled.stats.plants_visible < whole.stats.plants_visible);
    let fragments = culled.mean_overdraw(SIZE).unwrap();
    assert!((1.0..3.0).contains(&fragments), "{fragments}");
}

#[test]
fn impostors_are_listed_from_near_to_far() {
    let mut scene = scene(
        &[
            WOOD,
            "camera.altitude=80 kernels.select=by_size camera.shift=[0,0,400]",
        ],
        Quality::Fast,
    );
    scene.render(SIZE).unwrap();
    let eye = scene.camera(SIZE).pose.position.as_vec3();
    let forest = &scene.trees().forest;
    let (trees, listed) = (
        forest.trees.read(gpu()).unwrap(),
        forest.impostors.read(gpu()).unwrap(),
    );
    let count = *forest.indirect_arguments.read(gpu()).unwrap()[0]
        .demand
        .last()
        .unwrap() as usize;
    let distance = |entry: &u32| {
        (trees[*entry as usize].place.as_vec3() * crate::forest::Scatter::UNIT).distance(eye)
    };
    let distances: Vec<f32> = listed[..count].iter().map(distance).collect();
    assert!(
        count > 300 && distances.is_sorted_by(|near, far| *near < far * 1.02),
        "{distances:?}"
    );
}

#[test]
fn a_ground_that_is_shaded_from_its_g_buffer_looks_as_it_does_without() {
    let planet = "planet.triangles=8000 planet.clouds=0.3";
    let woods = "forest.cover=0.7 species.plant-c.variants=1";
    for (cover, view) in [
        (woods, ""),
        (woods, "camera.altitude=300000"),
        (woods, "camera.altitude=2500 camera.pitch=-10"),
        // With no trees or grass, neither frame has its edges smoothed, which would change so rough a ground.
        ("ground.grass=0", "planet.scheme=moon camera.altitude=4"),
    ] {
        let mut scene = scene(&[planet, cover, view], Quality::Fast);
        let deferred = scene.render(SIZE).unwrap();
        assert!(scene.systems.ground.deferred().is_some());
        // A frame that is drawn over a depth of the caller's is shaded as it is drawn. Its edges are not smoothed.
        let target = scene.picture_target(SIZE).unwrap();
        let depth =
            crate::gpu::Texture::target(gpu(), "depth", SIZE, crate::gpu::Raster::DEPTH_FORMAT, 1)
                .unwrap();
        let frame = Frame::new(target.raw()).depth(depth.raw());
        scene
            .draw_still(&frame.sky(false).ground(false).show(Show::Normals), None)
            .unwrap();
        scene.draw_still(&frame.over(), None).unwrap();
        assert!(scene.systems.ground.deferred().is_none());
        let forward = Image::read_later(gpu(), &target).unwrap().wait().unwrap();
        assert!(
            deferred.difference(&forward) < 0.006,
            "{view}: {}",
            deferred.difference(&forward)
        );
    }
}

#[test]
fn a_picture_of_a_few_pixels_has_a_pyramid_too() {
    let mut scene = scene(&[WOOD], Quality::Fast);
    for size in [[1, 1], [4, 3], [5, 1], [1, 70]] {
        assert_eq!(scene.render(size).unwrap().size(), size);
    }
}

#[test]
fn a_wooded_planet_has_every_view_and_takes_new_kernels() {
    use Show::{Depth, Detail, Normals, Overdraw, Picture, Wireframe};
    let mut scene = scene(&[WOODED_PLANET], Quality::Fast);
    let (target, mut seen) = (scene.picture_target([64, 36]).unwrap(), Vec::new());
    for show in [Picture, Wireframe, Depth, Normals, Detail, Overdraw] {
        scene
            .draw_still(&Frame::new(target.raw()).show(show), None)
            .unwrap();
        let image = Image::read_later(gpu(), &target).unwrap().wait().unwrap();
        assert!(!seen.contains(&image), "{show:?}");
        seen.push(image);
    }
    scene.reload_kernels().unwrap();
}
