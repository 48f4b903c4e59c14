//! Held keys.

use egui::{Event, Key, Modifiers};

use super::*;
use crate::render::Orbit;
use crate::scene::Viewpoint;

impl Harness {
    fn orbit(&self) -> Orbit {
        let Viewpoint::Orbit(orbit) = self.session.viewpoint else {
            panic!("the camera is not the orbit")
        };
        orbit
    }
}

#[test]
fn a_key_is_let_go_whatever_it_types_by_then_and_when_the_focus_goes() {
    let mut viewer = Harness::open("a.lsys", TWIG);
    // The first is `+` on a US keyboard, and the second on a German one, where Shift makes it `*`.
    for (physical, release) in [
        (Key::Equals, key_event([Key::Equals; 2], false)),
        (Key::CloseBracket, key_event([Key::CloseBracket; 2], false)),
        (Key::Equals, Event::WindowFocused(false)),
    ] {
        assert!(viewer.comes_to_rest());
        let before = viewer.orbit().distance;
        viewer.step(vec![key_event([Key::Plus, physical], true)], 0.2);
        viewer.step(vec![release], 0.1);
        assert!(viewer.comes_to_rest(), "the key is still held");
        let zoom = (before / viewer.orbit().distance).ln();
        assert!((zoom - 0.3).abs() < 1e-3, "{zoom}");
    }
}

#[test]
fn a_shifted_key_acts_on_every_press_and_on_no_repeat() {
    let mut viewer = Harness::open("a.lsys", TWIG);
    // A French keyboard types a full stop with Shift.
    for _ in 0..2 {
        viewer.frame(vec![key_event([Key::Period, Key::Comma], true); 3]);
        viewer.frame(vec![key_event([Key::Semicolon, Key::Comma], false)]);
    }
    assert_eq!(viewer.session.clock.speed, 4.0);
}

#[test]
fn flying_goes_by_a_keys_place_and_its_letter_then_does_nothing_else() {
    let mut viewer = Harness::open("a.toml", STILL_PLANET);
    assert!(viewer.comes_to_rest());
    viewer.frame(vec![key_event([Key::Z, Key::W], true)]);
    assert_eq!(viewer.session.flight.steering.thrust, glam::DVec3::Z);
    assert!(!viewer.session.clock.is_paused);
}

#[test]
fn a_shortcut_moves_nothing_and_takes_command_on_a_mac() {
    let mut viewer = Harness::open("a.toml", STILL_PLANET);
    let with = |key, modifiers| {
        let down = Event::Key {
            key,
            physical_key: Some(key),
            pressed: true,
            repeat: false,
            modifiers,
        };
        vec![down]
    };
    viewer.context.set_os(egui::os::OperatingSystem::Mac);
    assert_eq!(controls::shortcut_name(&viewer.context, "S"), "Cmd+S");
    viewer.frame(with(Key::Q, Modifiers::CTRL));
    assert_eq!(viewer.session.flight.steering, Default::default());
    assert!(!viewer.session.wants_to_quit());
    viewer.frame(with(Key::W, Modifiers::MAC_CMD | Modifiers::COMMAND));
    assert!(viewer.session.wants_to_quit());
}

#[test]
fn held_keys_move_the_camera_and_the_rain_as_far_at_30_as_at_2000_frames_a_second() {
    let moved = |keys: &[Key], rate: u32| {
        let mut viewer = Harness::open("a.lsys", &format!("{TWIG}\n#set weather.rain = true"));
        viewer.act(Action::Pause);
        assert!(viewer.comes_to_rest());
        let place = |viewer: &Harness| {
            let (orbit, source) = (
                viewer.orbit(),
                viewer.session.scene.settings().weather.source,
            );
            let camera = glam::vec3(orbit.longitude, orbit.latitude, orbit.distance.ln());
            (camera.as_dvec3(), glam::DVec3::from(source))
        };
        let before = place(&viewer);
        let mut events = keys.iter().copied().flat_map(press).collect();
        for _ in 0..rate / 10 {
            viewer.step(std::mem::take(&mut events), 1.0 / rate as f32);
        }
        let after = place(&viewer);
        after.0 - before.0 + after.1 - before.1
    };
    for keys in [
        &[Key::D, Key::W][..],
        &[Key::ArrowLeft, Key::ArrowUp, Key::Minus],
    ] {
        let [slow, fast] = [30, 2000].map(|rate| moved(keys, rate));
        assert!(slow.length() > 0.05, "{keys:?} moved by {slow}");
        assert!(slow.distance(fast) < 1e-4, "{keys:?}: {slow} and {fast}");
    }
}

#[test]
fn every_scene_has_the_orbit_and_the_free_look_camera() {
    let on_a_planet = format!("{STILL_PLANET}[plants.plant-a]\n");
    for (name, text, cameras) in [("a.lsys", TWIG, 2), ("a.toml", &*on_a_planet, 3)] {
        let mut viewer = Harness::open(name, text);
        assert!(viewer.comes_to_rest());
        let (home, start) = (
            viewer.orbit(),
            viewer
                .session
                .scene
                .camera_for(viewer.session.viewpoint)
                .pose
                .position,
        );
        viewer.step(tap(Key::V), 0.01);
        let position = |viewer: &Harness| {
            viewer
                .session
                .scene
                .camera_for(viewer.session.viewpoint)
                .pose
                .position
        };
        assert!(
            matches!(viewer.session.viewpoint, Viewpoint::Free(_))
                && position(&viewer).distance(start) < 0.01,
            "{name}"
        );
        viewer.step(press(Key::S), 0.4);
        viewer.step(vec![key_event([Key::S; 2], false)], 0.1);
        assert!(position(&viewer).distance(start) > 0.5, "{name}");
        (1..cameras).for_each(|_| viewer.step(tap(Key::V), 0.01));
        assert_eq!(viewer.orbit(), home, "{name}");
    }
}

#[test]
fn a_key_steps_through_the_debug_views_and_back_to_the_picture() {
    let mut viewer = Harness::open("a.lsys", TWIG);
    for show in [
        Show::Depth,
        Show::Normals,
        Show::Detail,
        Show::Overdraw,
        Show::Picture,
    ] {
        viewer.frame(tap(Key::F7));
        assert_eq!(viewer.session.show, show);
        assert!(viewer.session.fault.is_none());
    }
}

#[test]
fn a_click_with_shift_sets_a_forest_alight_under_the_pointer_and_then_any_click_does() {
    let forest = "version = 1\nspecies.plant-c.size = 1\nforest = { count = 900, relief = 0 }\ncamera = { altitude = 50, pitch = -45 }";
    let mut viewer = Harness::open("a.toml", forest);
    viewer.frame(Vec::new());
    let eye = viewer.session.scene.pose_of(viewer.session.viewpoint);
    let forward = eye.rotation * glam::DVec3::NEG_Z;
    let seen = eye.position - forward * eye.position.y / forward.y;
    let mut click = |modifiers, dragged: f32| {
        let pos = viewer.context.content_rect().center();
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: egui::PointerButton::Primary,
            pressed,
            modifiers,
        };
        viewer.frame(vec![Event::PointerMoved(pos)]);
        viewer.frame(vec![button(pos, true)]);
        let pos = pos + egui::vec2(dragged, 0.0);
        viewer.frame(vec![Event::PointerMoved(pos)]);
        viewer.frame(vec![button(pos, false)]);
        viewer.frame(Vec::new());
        let fires = viewer.session.scene.settings().fires.iter();
        fires.map(|(_, fire)| fire.position).collect::<Vec<_>>()
    };
    assert!(click(Modifiers::NONE, 0.0).is_empty());
    let [x, _, z] = click(Modifiers::SHIFT, 0.0)[0];
    assert!((x - seen.x).hypot(z - seen.z) < 1.5, "{x} {z} for {seen}");
    assert_eq!(
        [
            click(Modifiers::NONE, 0.0).len(),
            click(Modifiers::NONE, 40.0).len()
        ],
        [2, 2]
    );
}

#[test]
fn one_finger_turns_the_camera_and_two_pan_and_zoom_it() {
    use egui::TouchPhase::{Move, Start};
    let mut viewer = Harness::open("a.lsys", TWIG);
    viewer.until(Session::shows_scene);
    let finger = |id: u64, phase, x: f32| Event::Touch {
        device_id: egui::TouchDeviceId(0),
        id: egui::TouchId(id),
        phase,
        pos: egui::pos2(x, 300.0),
        force: None,
    };
    // The first finger is the pointer too.
    let pointer = |x: f32| Event::PointerMoved(egui::pos2(x, 300.0));
    let down = Event::PointerButton {
        pos: egui::pos2(300.0, 300.0),
        button: egui::PointerButton::Primary,
        pressed: true,
        modifiers: Modifiers::NONE,
    };
    let home = viewer.orbit();
    viewer.step(vec![finger(0, Start, 300.0), pointer(300.0), down], 0.1);
    viewer.step(vec![finger(0, Move, 340.0), pointer(340.0)], 0.1);
    (0..30).for_each(|_| viewer.step(Vec::new(), 0.1));
    let turned = viewer.orbit();
    assert!(turned.longitude != home.longitude && turned.distance == home.distance);

    viewer.step(vec![finger(1, Start, 400.0)], 0.1);
    viewer.step(Vec::new(), 0.1);
    viewer.step(
        vec![
            finger(0, Move, 360.0),
            pointer(360.0),
            finger(1, Move, 480.0),
        ],
        0.1,
    );
    (0..10).for_each(|_| viewer.step(Vec::new(), 0.1));
    let pinched = viewer.orbit();
    assert!((pinched.longitude - turned.longitude).abs() < 1e-3);
    assert!(pinched.distance < 0.7 * turned.distance && pinched.target != turned.target);
}
