//! Editing, opening and saving.

use super::*;

#[test]
fn typing_regrows_the_plant_and_a_mistake_keeps_the_last_good_one() {
    let mut viewer = Harness::open("a.lsys", "n: 2\naxiom: F\nF -> F+F");
    viewer.act(Action::Editor);
    viewer.type_text("[-F");
    viewer.until(|session| session.document().fault.is_some());
    let Some(Error::Source(fault)) = &viewer.session.document().fault else {
        panic!()
    };
    assert_eq!(fault.span_in(&viewer.session.document().text), Some(22..23));
    assert_eq!(viewer.session.plant().segment_count(), 4);

    viewer.type_text("]");
    viewer.until_segments(9);
    viewer.act(Action::Save);
    assert!(
        std::fs::read_to_string(viewer.session.target())
            .unwrap()
            .ends_with("F+F[-F]")
    );
}

#[test]
fn values_override_the_grammar_until_they_are_reset() {
    let mut viewer = Harness::open("a.lsys", "n: 2\naxiom: F\nF -> F+F");
    viewer.act(set("plant.angles", "[10, 20, 30]"));
    assert_eq!(viewer.session.plant().shape().degrees, [10.0, 20.0, 30.0]);
    assert!(
        !viewer.session.document().is_busy(),
        "angles need no rewriting"
    );
    viewer.act(set("plant.generations", "5"));
    viewer.until_segments(32);
    assert_eq!(viewer.session.plant().shape().degrees, [10.0, 20.0, 30.0]);
    viewer.act(Action::Unset("plant.generations".into()));
    viewer.until_segments(4);
}

#[test]
fn frames_go_on_during_a_long_rewrite_which_can_be_cancelled() {
    let mut viewer = Harness::open("a.lsys", "n: 2\naxiom: A(1)\nA(x) : x > 0 -> FA(x+1)");
    viewer.act(set("plant.generations", "200000"));
    viewer.frame(Vec::new());
    assert!(viewer.session.document().is_busy());
    viewer.act(Action::Cancel);
    assert!(!viewer.session.document().is_busy());
    viewer.act(set("plant.generations", "3"));
    viewer.until_segments(3);
}

#[test]
fn a_saved_file_reloads_and_a_dropped_one_opens() {
    let mut viewer = Harness::open("a.lsys", "axiom: FF");
    viewer.write("a.lsys", "axiom: F+FF");
    viewer.until_segments(3);
    viewer.act(Action::Open(
        viewer.write("b.txt", "iter: 2\nstart: F\nF: F+F"),
    ));
    viewer.until_segments(4);
    viewer.write("b.txt", "iter: 3\nstart: F\nF: F+F");
    viewer.until_segments(8);

    viewer.act(Action::Open(Path::new("missing.lsys").into()));
    assert!(
        viewer.session.document().fault.is_some() && viewer.session.target().ends_with("b.txt")
    );
    viewer.act(Action::Open(viewer.write(
        "own.wgsl",
        include_str!("../../../kernels/cull/frustum.wgsl"),
    )));
    assert!(viewer.session.scene.variants(&crate::plant::CULL)[0].ends_with("own.wgsl"));
}

#[test]
fn it_steps_through_entries_past_a_faulty_one() {
    let mut viewer = Harness::open(
        "a.l",
        "One {\nAngle 4\nAxiom F\n}\nBad {\nAxiom F\n}\nThree {\nAngle 4\nAxiom F+F+F\n}",
    );
    viewer.act(Action::StepEntry(1));
    viewer.until(|session| session.document().fault.is_some());
    viewer.act(Action::StepEntry(1));
    viewer.until_segments(3);
    viewer.act(Action::StepEntry(1));
    viewer.until_segments(1);
}

#[test]
fn every_setting_takes_effect_live_and_a_saved_scene_reopens_identically() {
    use crate::settings::{Fields, Value};
    let mut viewer = Harness::open(
        "a b.lsys",
        "n: 2\nangle: 30\naxiom: F\nF -> F[+FL]F\n#set wind.gusts = 0.9",
    );
    viewer.act(Action::Settings);
    let mut wanted = crate::scene::Settings {
        has_plant: true,
        ..Default::default()
    };
    ["emitters.my sparks", "colliders.ball"]
        .iter()
        .for_each(|entry| assert!(wanted.make_room(entry)));
    let tables = viewer.session.scene.tables();
    for mut field in wanted
        .fields()
        .into_iter()
        .filter(|field| tables.contains(&field.key.split('.').next().unwrap()))
    {
        match &mut field.value {
            Value::Number(value, range) => **value = (**value + 0.25).min(*range.end()),
            Value::Whole(value, _) => **value += 1,
            Value::Flag(value) => **value ^= true,
            Value::Colour(value) => value.0 ^= 0x101010,
            Value::Vector(value, _) => value[0] += 0.25,
            Value::Word(value) => value.become_named(value.names()[1]).unwrap(),
            _ => continue,
        }
        viewer
            .session
            .request(set(&field.key, &field.value.current().unwrap().to_string()));
    }
    viewer.frame(Vec::new());
    viewer.until(|session| !session.document.is_busy());
    let mut shown = viewer.session.scene.settings().clone();
    shown.plant.palette.clear();
    assert_eq!(shown, wanted);

    std::fs::create_dir(viewer.folder.path().join("inner")).unwrap();
    for name in ["saved.toml", "inner/saved.toml"] {
        let path = viewer.folder.path().join(name);
        viewer.session.document.description.save(&path).unwrap();
        let (grammar, mut reopened) = SceneDescription::open(&path).unwrap().resolve().unwrap();
        reopened.plant.grammar.clear();
        assert_eq!(
            (grammar.source().text(), reopened),
            (&*viewer.session.document.text, wanted.clone())
        );
    }
}

#[test]
fn keys_stop_hurry_and_skip_the_year() {
    let mut viewer = Harness::open(
        "a.toml",
        "version = 1\nplant.grammar = 'plant-a'\n[year]\nspring = 100\nautumn = 100",
    );
    let season = |viewer: &Harness| {
        viewer
            .session
            .scene
            .settings()
            .year
            .season_at(viewer.session.clock.seconds)
    };
    for key in [
        egui::Key::Space,
        egui::Key::Period,
        egui::Key::Num3,
        egui::Key::Num4,
    ] {
        viewer.frame(press(key));
    }
    assert_eq!(season(&viewer), Some(crate::particles::Season::Autumn));
    assert!(
        (viewer.session.clock.seconds - 100.0).abs() < 1e-3 && viewer.session.clock.speed == 2.0
    );
    viewer.frame(press(egui::Key::Z));
    assert!(viewer.session.clock.seconds > 100.0001);
}

const SMALL_PLANET: &str =
    "version = 1\n[planet]\nradius = 500\ntriangles = 2000\nattract = true\n";

#[test]
fn a_key_ends_the_attract_mode_and_a_held_one_lands_on_the_ground() {
    let mut viewer = Harness::open("a.toml", SMALL_PLANET);
    let attracts = |session: &Session| session.flight.attract.is_some();
    viewer.frame(Vec::new());
    assert!(attracts(&viewer.session));
    (0..3).for_each(|_| viewer.act(Action::Speed(2.0)));
    viewer.frame(press(egui::Key::C));
    assert!(!attracts(&viewer.session));
    viewer.until(|session| session.altitude() < 1.1);
    for _ in 0..20 {
        viewer.frame(Vec::new());
        assert!(viewer.session.altitude() > 0.99);
    }
    viewer.act(Action::Reset);
    viewer.frame(Vec::new());
    assert!(viewer.session.altitude() > 500.0);
}

#[test]
fn a_random_planet_saves_as_a_scene_and_planets_and_plants_replace_each_other() {
    let mut viewer = Harness::open("a.lsys", "axiom: FF");
    viewer.act(Action::Open(viewer.write("a.toml", SMALL_PLANET)));
    viewer.until(|session| session.scene.settings().planet.radius == 500.0);
    viewer.act(Action::Settings);
    viewer.frame(press(egui::Key::N));
    let random = viewer.session.planet().terrain.shape;
    assert!(random.radius >= 2000.0 && random.triangles == 2000);

    let mut description = viewer.session.document.description.clone();
    description
        .set("planet.triangles", "100")
        .unwrap()
        .save(viewer.session.target())
        .unwrap();
    viewer.until(|session| {
        session.planet().terrain.shape
            == crate::planet::TerrainParameters {
                triangles: 100,
                ..random
            }
    });

    viewer.act(Action::Open(viewer.write("b.lsys", "axiom: F+FF")));
    viewer.until_segments(3);
}

const SMALL_FOREST: &str = "version = 1\nforest.count = 30\ncamera = { altitude = 9, heading = 20 }
species.birch = { variants = 1, generations = 6 }";

impl Harness {
    fn apply(&mut self, action: Action) {
        self.act(action);
        self.until(|session| !session.document.is_busy());
        assert!(self.session.document.fault.is_none());
    }
}

#[test]
fn a_species_shows_its_grammars_values_takes_a_default_and_follows_its_file() {
    let mut viewer = Harness::open("a.toml", SMALL_FOREST);
    let bands = |viewer: &Harness| {
        let Session {
            document, scene, ..
        } = &viewer.session;
        let shown = document.description.settings_among(scene.species());
        (
            shown.species.get("birch").unwrap().plant.bands,
            scene.species()[0].variants[0].settings.bands,
        )
    };
    assert_eq!(bands(&viewer), (1.0, 1.0));
    viewer.apply(set("species.birch.bands", "0"));
    assert_eq!(bands(&viewer), (0.0, 0.0));

    let own = viewer.write("own.lsys", "axiom: FF");
    viewer.apply(set("species.birch.grammar", own.to_str().unwrap()));
    viewer.write("own.lsys", "axiom: FFFFF");
    viewer.until(|session| session.scene.species()[0].variants[0].commands.segments() == 5);
}

#[test]
fn a_planet_gains_a_forest_with_its_first_species_and_loses_it_with_the_last() {
    let mut viewer = Harness::open("a.toml", SMALL_PLANET);
    assert!(!viewer.session.scene.tables().contains(&"forest"));
    viewer.apply(set("species.plant-a", "{}"));
    assert!(viewer.session.scene.tables().contains(&"forest"));
    viewer.apply(set("forest.density", "20"));
    viewer.apply(Action::Unset("species.plant-a".into()));
    assert!(viewer.session.scene.species().is_empty());
}

#[test]
fn a_forest_that_is_saved_from_another_view_keeps_its_sun() {
    use crate::scene::Viewpoint;
    let mut viewer = Harness::open("a.toml", SMALL_FOREST);
    let (scene, size) = (&mut viewer.session.scene, [96, 64]);
    let mut turned = scene.free_pose(size, [0.0; 2]);
    turned.rotation = glam::DQuat::from_rotation_y(2.0) * turned.rotation;
    for camera in [Viewpoint::Free(turned), Viewpoint::Orbit(scene.orbit(size))] {
        let mut saved = viewer.session.document.description.clone();
        for (key, value) in scene.keys_for(camera, size) {
            match value {
                Some(value) => saved.set(key, &value).map(drop).unwrap(),
                None => saved.unset(key),
            }
        }
        let mut reopened =
            crate::Scene::with_quality(gpu(), &saved, Quality::suited_to(gpu())).unwrap();
        assert!(
            reopened
                .seen_from(reopened.home(size), size)
                .difference(&scene.seen_from(camera, size))
                < 0.002
        );
    }
}
