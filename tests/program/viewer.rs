use crate::images::Picture;
use crate::kernels::{SIMPLE, edited};
use crate::sandbox::{Sandbox, stderr};
use crate::xvfb::{Display, Viewer};

const SIZE: [usize; 2] = [480, 360];

pub fn rendered(sandbox: &Sandbox, arguments: &str) -> Picture {
    sandbox.ok(&format!(
        "render {arguments} --size 480x360 -o expected.png"
    ));
    Picture::load(&sandbox.path("expected.png"))
}

pub fn same(expected: &Picture) -> impl Fn(&Picture) -> bool {
    move |picture| picture.size == expected.size && picture.difference(expected) < 0.002
}

#[test]
fn it_exits_after_the_frames_asked_for() {
    let sandbox = Sandbox::new();
    let output = Display::start(&sandbox)
        .command(&sandbox, "--frames 3 --size 320x200")
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", stderr(&output));
}

#[test]
fn with_no_target_it_opens_the_world_unless_an_option_is_about_a_plant() {
    let sandbox = Sandbox::new();
    sandbox.ok("kernel new turtle mine.wgsl");
    for (options, scene) in [
        ("--seed 2", "world"),
        ("--kernel turtle=mine.wgsl", "plant"),
        ("--set kernels.cull=frustum", "plant"),
        ("--set plant.grammar=plant-a", "plant"),
        ("-n 3", "plant"),
    ] {
        let viewer = Viewer::open(&sandbox, &format!("--size 64x64 {options}"));
        let title = viewer.xdotool("getwindowname WINDOW");
        assert!(title.contains(scene), "{options}: {title}");
        viewer.quit();
    }
}

#[test]
fn keys_mouse_and_resizing_change_what_the_window_shows() {
    let sandbox = Sandbox::new();
    let (solid, wire) = (
        rendered(&sandbox, "hilbert-3d"),
        rendered(&sandbox, "hilbert-3d --wireframe"),
    );
    let mut viewer = Viewer::open(&sandbox, "view hilbert-3d --size 480x360 --quality full");
    viewer.until_picture("what `render` draws", same(&solid));

    // On screen, only the bar differs from the picture, until the help covers more.
    let covered = |viewer: &Viewer<'_>| viewer.screen(SIZE).difference(&solid);
    viewer.until("the bar", |viewer| {
        (0.04..0.12).contains(&covered(viewer)).then_some(())
    });
    viewer.xdotool("key h");
    viewer.until("the help", |viewer| (covered(viewer) > 0.25).then_some(()));

    viewer.xdotool("key h key x");
    viewer.until_picture("the wireframe", same(&wire));
    viewer.xdotool("key x");
    for gesture in [
        "mousemove 200 150 sleep 0.3 mousedown 1 sleep 0.3 mousemove 230 160 sleep 0.3 mousemove 280 170 sleep 0.3 mouseup 1",
        "mousemove 240 150 sleep 0.3 click 4 click 4",
    ] {
        viewer.xdotool(gesture);
        viewer.until_picture("another view", |picture| picture.difference(&solid) > 0.05);
        // On a busy machine, the end of the gesture can arrive after the key.
        viewer.until("the first view", |viewer| {
            viewer.xdotool("sleep 0.5 key r");
            Some(viewer.screenshot()).filter(same(&solid))
        });
    }

    for [width, height] in [[1, 1], [700, 200], SIZE] {
        viewer.xdotool(&format!("windowsize WINDOW {width} {height}"));
        viewer.until_picture("the new size", |picture| picture.size == [width, height]);
    }
    viewer.until_picture("the first view", same(&solid));
    viewer.quit();
}

/// As many editors do: to another name, and then over the file.
pub fn save_by_rename(sandbox: &Sandbox, name: &str, text: &str) {
    std::fs::rename(
        sandbox.write("saving~", text).path("saving~"),
        sandbox.path(name),
    )
    .unwrap();
}

#[test]
fn saving_a_kernel_an_import_or_a_shader_reloads_it_and_a_broken_one_changes_nothing() {
    let sandbox = Sandbox::new();
    let kernel = edited(
        SIMPLE,
        "frames[at], frame);",
        "frames[at], frame); frames[i].position *= STRETCH;",
    );
    let stretch = |by: &str| format!("\nconst STRETCH = vec3f(1.0, {by}, 1.0);");
    let meadow = include_str!("../../shaders/meadow.wgsl");
    std::fs::create_dir(sandbox.path("shaders")).unwrap();
    sandbox
        .write("k.wgsl", format!("{kernel}\n//@ import own.wgsl"))
        .write("shaders/meadow.wgsl", meadow);
    let scene = "hilbert-3d --kernel turtle=k.wgsl --wgsl .";
    let tall = rendered(sandbox.write("own.wgsl", stretch("2.0")), scene);
    let plain = rendered(sandbox.write("own.wgsl", stretch("1.0")), scene);

    let mut viewer = Viewer::open(
        &sandbox,
        &format!("view {scene} --size 480x360 --quality full"),
    );
    viewer.until_picture("the first kernel", same(&plain));
    save_by_rename(&sandbox, "own.wgsl", &stretch("2.0"));
    viewer.until_picture("the saved import", same(&tall));

    for (broken, message) in [("oops", "own.wgsl:2:28"), ("1e30", "not finite")] {
        sandbox.write("own.wgsl", stretch(broken));
        viewer.until_told(message);
        viewer.until("the error in the window", |viewer| {
            (viewer.screen(SIZE).difference(&tall) > 0.15).then_some(())
        });
        viewer.until_picture("the last good kernel", same(&tall));
    }
    save_by_rename(&sandbox, "own.wgsl", &stretch("1.0"));
    viewer.until_picture("the mended import", same(&plain));
    viewer.until("the error to go", |viewer| {
        (viewer.screen([480, 200]).difference(&plain.top(200)) < 0.01).then_some(())
    });

    sandbox.write(
        "shaders/meadow.wgsl",
        edited(
            meadow,
            "return lit_ground(place,",
            "return 0.1 * lit_ground(place,",
        ),
    );
    viewer.until_picture("the saved shader", |picture| {
        picture.difference(&plain) > 0.05
    });
    viewer.quit();
}

#[test]
fn the_panel_picks_a_kernel_and_runs_the_tour() {
    let sandbox = Sandbox::new();
    let mut viewer = Viewer::open(&sandbox, "view plant-a --size 480x360");
    viewer.screenshot();
    viewer.xdotool("key k sleep 1 mousemove 256 42 sleep 0.5 click 1");
    viewer.until_told("turtle is now branch");
    viewer.xdotool("key t");
    viewer.until_told("tour: median");
    viewer.xdotool("key F12");
    viewer.until_told("--renderdoc");
    viewer.quit();
}

#[test]
fn a_key_captures_a_whole_frame() {
    let sandbox = Sandbox::new();
    let mut viewer = Viewer::open(&sandbox, "view plant-f --size 200x150 --renderdoc");
    viewer.screenshot();
    viewer.xdotool("sleep 1 key F12");
    viewer.until_told("wrote linden-1.rdc");
    viewer.quit();
    crate::capture::assert_complete(&sandbox, "linden-1.rdc");
}

#[test]
fn a_paused_viewer_rests_until_a_key_or_a_saved_file_wakes_it() {
    let sandbox = Sandbox::new();
    sandbox.write("a.lsys", "n: 3\nangle: 25\naxiom: F\nF -> F[+F]F");
    let mut viewer = Viewer::open(
        &sandbox,
        "view a.lsys --size 480x360 --set wind.intensity=1",
    );
    viewer.screenshot();
    viewer.xdotool("key z");
    viewer.until_at_rest();
    let changes = |viewer: &mut Viewer<'_>, before: Picture| {
        viewer.until("another picture", |viewer| {
            (viewer.screen([480, 240]).difference(&before) > 0.005).then_some(())
        });
    };
    let before = viewer.screen([480, 240]);
    save_by_rename(
        &sandbox,
        "a.lsys",
        "n: 3\nangle: 40\naxiom: F\nF -> F[-F][+F]F",
    );
    changes(&mut viewer, before);
    viewer.until_at_rest();

    // The key goes down as `+` and comes up as `=`. If it stayed held, there would be no rest.
    let before = viewer.screen([480, 240]);
    viewer.xdotool("keydown shift keydown 21");
    changes(&mut viewer, before);
    viewer.xdotool("keyup shift sleep 0.1 keyup 21");
    viewer.until_at_rest();
    viewer.quit();
}

#[test]
fn vertical_sync_has_a_flag_and_a_key() {
    let sandbox = Sandbox::new();
    for (options, toggled) in [
        ("", "off"),
        (" --vsync off", "on"),
        (" --frames 999999", "on"),
    ] {
        let mut viewer = Viewer::open(&sandbox, &format!("view plant-a --size 64x64{options}"));
        viewer.xdotool("key F6");
        viewer.until_told(&format!("vertical sync is {toggled}"));
        viewer.quit();
    }
    let output = sandbox.command("--vsync off list").output().unwrap();
    assert!(stderr(&output).contains("`--vsync` does nothing"));
}

#[test]
fn edits_are_saved_or_discarded_by_choice_and_copied_when_there_is_no_time_to_ask() {
    let grammar = "axiom: F";
    let sandbox = Sandbox::new();
    let asking = || {
        sandbox.write("a.lsys", grammar);
        let mut viewer = Viewer::open(&sandbox, "view a.lsys --size 480x360");
        viewer.xdotool("key g");
        viewer.until_at_rest();
        viewer.xdotool("mousemove 200 220 click 1");
        viewer.xdotool("sleep 1 type +F");
        viewer.until("the question", |viewer| {
            viewer.xdotool("sleep 1 key ctrl+q");
            viewer.stderr().contains("unsaved edits").then_some(())
        });
        viewer.until_at_rest();
        viewer
    };
    asking().quit_by("key Return");
    assert_eq!(sandbox.read("a.lsys"), "axiom: F+F");
    asking().quit_by("key ctrl+d");
    assert!(sandbox.read("a.lsys") == grammar && !sandbox.path("linden-1.lsys").exists());

    let mut viewer = asking();
    viewer.xdotool(&["key Escape sleep 0.2"; 6].join(" "));
    viewer.terminate();
    assert_eq!(sandbox.read("linden-1.lsys"), "axiom: F+F");
    assert_eq!(sandbox.read("a.lsys"), grammar);
}
