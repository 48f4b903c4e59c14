use crate::images::Picture;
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
        viewer.xdotool("sleep 0.5 key r");
        viewer.until_picture("the first view", same(&solid));
    }

    for [width, height] in [[1, 1], [700, 200], SIZE] {
        viewer.xdotool(&format!("windowsize WINDOW {width} {height}"));
        viewer.until_picture("the new size", |picture| picture.size == [width, height]);
    }
    viewer.until_picture("the first view", same(&solid));
    viewer.quit();
}
