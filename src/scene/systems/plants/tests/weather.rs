//! Fire, falling leaves and rain, judged by what the kernels wrote.

use glam::Vec3;

use super::life::tree;
use super::*;
use crate::commands::Kind;
use crate::scene::systems::plants::Moment;
use crate::{Gpu, Quality};

const BRIEF_FLAMES: &str = "year.summer = 1; year.fire = 6; emitters.flames.lifetime = 0.02; \
                            emitters.flames.speed = 0; emitters.flames.rate = 9000";

#[test]
fn flames_start_all_round_the_bark_and_not_inside_the_wood() {
    let mut scene = tree(&format!("{BRIEF_FLAMES}; plant.thickness = 3"));
    scene.draw_at(1.1);
    let flames = scene.particles("flames");
    let [root, _] = scene.drawn_at(0.5, Kind::Segment)[&0];
    let outwards: Vec<Vec3> = flames.iter().map(|at| (at - root).with_y(0.0)).collect();
    assert!(outwards.len() > 100 && outwards.iter().all(|way| way.length() > 0.01));
    for side in [Vec3::X, Vec3::Z, -Vec3::X, -Vec3::Z] {
        assert!(outwards.iter().any(|way| way.normalize().dot(side) > 0.7));
    }
}

#[test]
fn flames_lie_on_the_burning_depth_which_then_fades() {
    let mut scene = tree(&format!(
        "{BRIEF_FLAMES}; plant.thickness = 0.01; plant.burning = fades"
    ));
    let whole = scene.drawn_at(0.5, Kind::Segment);
    assert!(scene.particles("flames").is_empty());
    for depth in 0..5 {
        let left = scene.drawn_at(2.0 + f64::from(depth), Kind::Segment);
        let from_segment = |at: Vec3, [start, end]: [Vec3; 2]| {
            at.distance(start.lerp(
                end,
                ((at - start).dot(end - start) / start.distance_squared(end)).clamp(0.0, 1.0),
            ))
        };
        let is_on = |at: Vec3, depth: u32| {
            whole.iter().any(|(&command, &ends)| {
                scene.depth_of(command) == depth && from_segment(at, ends) < 2e-3
            })
        };
        let flames = scene.particles("flames");
        assert!(
            flames.len() > 100
                && flames.iter().filter(|&&at| is_on(at, depth)).count() > flames.len() * 19 / 20,
            "depth {depth}"
        );
        assert!(
            flames
                .iter()
                .all(|&at| (depth.saturating_sub(1)..=depth + 1).any(|near| is_on(at, near)))
        );
        assert!(whole.keys().all(
            |command| match scene.depth_of(*command) as i32 - depth as i32 {
                ..-1 => !left.contains_key(command),
                -1 => true,
                _ => left.contains_key(command),
            }
        ));
    }
}

#[test]
fn charred_wood_stands_until_what_it_carries_has_gone() {
    let mut scene = tree(&format!("{BRIEF_FLAMES}; year.winter = 1"));
    let whole = scene.drawn_at(0.5, Kind::Segment);
    assert_eq!(scene.drawn_at(5.4, Kind::Segment), whole);
    assert!(!scene.particles("flames").is_empty());
    let mut counts = Vec::new();
    for step in 0..16 {
        let left = scene.drawn_at(5.6 + 0.1 * f64::from(step), Kind::Segment);
        let is_carried = |start: Vec3| {
            start == whole[&0][0] || left.values().any(|[_, end]| end.distance(start) < 1e-4)
        };
        assert!(
            left.values().all(|&[start, _]| is_carried(start)),
            "step {step}"
        );
        assert!(scene.particles("flames").is_empty());
        counts.push(left.len());
    }
    counts.dedup();
    assert!(
        counts.len() > 5 && counts.is_sorted_by(|a, b| a > b) && counts.ends_with(&[0]),
        "{counts:?}"
    );
}

#[test]
fn each_leaf_is_on_the_tree_or_falling_and_lands_on_the_floor() {
    let mut scene =
        tree("year.summer = 1; year.autumn = 4; year.winter = 20; emitters.leaves.lifetime = 15");
    let all = scene.drawn_at(0.5, Kind::Leaf);
    let held = scene.drawn_at(3.7, Kind::Leaf);
    let places = scene.particles("leaves");
    let is_in_place = |ends: &[Vec3; 2]| {
        places
            .iter()
            .any(|at| at.distance(ends[0].midpoint(ends[1])) < 1e-5)
    };
    assert!(places.len() == all.len() && (all.len() / 3..all.len() * 2 / 3).contains(&held.len()));
    assert!(
        all.iter()
            .filter(|(leaf, ends)| held.contains_key(leaf) != is_in_place(ends))
            .count()
            <= 2
    );
    assert!(
        scene.drawn_at(15.0, Kind::Leaf).is_empty()
            && scene.particles("leaves").iter().all(|at| at.y == 0.0)
    );
    assert_eq!(scene.drawn_at(25.5, Kind::Leaf).len(), all.len());
}

#[test]
fn rain_grows_the_plant_to_a_limit_and_confetti_shrinks_it() {
    let top = |scene: &mut Scene, seconds| {
        let tips = scene.drawn_at(seconds, Kind::Segment);
        (
            tips.values()
                .map(|ends| ends[1].y - 0.27)
                .fold(0.0, f32::max),
            tips.len(),
            scene.living().emitters.hits,
        )
    };
    let mut wet = builtin("pot", &[("weather.gain", "0.2")]);
    let [start, early, late, endless] = [0.0, 3.0, 20.0, 1e6].map(|seconds| top(&mut wet, seconds));
    assert!(
        start.2 == 0
            && early.2 > 100
            && early.0 > start.0 * 1.2
            && late.0 > early.0
            && late.1 > start.1 * 4,
        "{start:?} {early:?} {late:?}"
    );
    assert_eq!(
        (endless.1, endless.2),
        (late.1, wet.settings.weather.hit_range()[1])
    );
    assert_eq!(top(&mut wet, 3.0), early);

    let mut party = builtin(
        "pot",
        &[
            ("weather.gain", "0.2"),
            ("weather.rain", "false"),
            ("weather.confetti", "true"),
        ],
    );
    let shrunk = top(&mut party, 6.0);
    assert!(shrunk.2 < -50 && shrunk.0 < start.0 * 0.9, "{shrunk:?}");
    let mut missed = builtin("pot", &[("weather.source", "[2, 1, 0]")]);
    assert_eq!(top(&mut missed, 3.0).2, 0);
}

#[test]
fn vigour_gives_the_stated_height_generations_angles_and_sun() {
    let (scene, fed) = (
        builtin("pot", &[]),
        Moment {
            seconds: Some(0.0),
            vigour: 160.0,
        },
    );
    let living = scene.living();
    let (shown, size) = fed.generation(&living.settings, &living.cache, living.full);
    assert_eq!(
        (
            living.cache[shown].generations - living.cache[living.full].generations,
            size
        ),
        (2, 2.6)
    );
    assert_eq!(
        fed.shaped(&scene.settings.plant, [10.0, 20.0, 30.0]).angles,
        Some([26.0, 36.0, 46.0])
    );
    let (before, after) = (&scene.settings.light, fed.light(&scene.settings.light));
    assert_eq!(
        (after.pull - before.pull, after.elevation - before.elevation),
        (8.0, 8.0)
    );
}

#[test]
fn an_hour_uploads_little_in_each_frame_and_leaks_nothing() {
    for name in ["pot", "globe"] {
        // The resource tracker must be this scene's alone.
        let gpu = Gpu::new(&Default::default()).unwrap();
        let description = crate::scene::tests::with_keys(
            SceneDescription::open(name).unwrap(),
            "weather.gain=0.5",
        );
        let mut scene = Scene::with_quality(&gpu, &description, Quality::Fast).unwrap();
        let mut resident = Vec::new();
        for frame in 0..90 {
            // Runs of ten frames at 4 a second, spread over the hour.
            scene.set_time(f64::from(frame / 10) * 455.3 + f64::from(frame % 10) * 0.25);
            scene.seen_from(scene.home([32; 2]), [32; 2]);
            assert!(
                frame == 0 || scene.stats.upload_bytes < 16_000,
                "{name}, frame {frame}: {}",
                scene.stats.upload_bytes
            );
            resident.push(
                gpu.tracker()
                    .resident()
                    .iter()
                    .map(|(_, bytes)| bytes)
                    .sum::<u64>(),
            );
        }
        assert!(
            scene.seconds > 3600.0 && resident[89] == resident[59],
            "{name}: {resident:?}"
        );
        let particles = &scene.living().emitters.engine.as_ref().unwrap().particles;
        for stream in &particles.streams {
            assert!(
                crate::bench::slots::particles::unaccounted(&gpu, particles, stream.handle)
                    .unwrap()
                    .is_none()
            );
        }
    }
}

#[test]
fn changing_the_weather_while_time_stands_still_scores_nothing() {
    let mut scene = builtin("pot", &[]);
    scene.draw_at(3.0);
    (0..2).for_each(|_| scene.draw_live(3.1));
    let before = scene.living().emitters.hits;
    scene.set("weather.confetti", "true").unwrap();
    (0..2).for_each(|_| scene.draw_live(3.1));
    assert!(
        before > 300 && scene.living().emitters.hits == before,
        "{before}, {}",
        scene.living().emitters.hits
    );
}

#[test]
fn it_rains_inside_a_globe_and_at_any_time_where_nothing_is_fed() {
    let mut scene = builtin("globe", &[("weather.rain", "true")]);
    scene.draw_at(1e5);
    assert!(scene.particles("rain").len() > 100);
}
