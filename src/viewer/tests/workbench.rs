//! Editing kernels, their sliders, the inspector and the benchmark run.

use egui::Key;

use super::*;

const FOG: &str = include_str!("../../../examples/kernels/fog.wgsl");

/// A twig, seen through a kernel in a file.
fn foggy(kernel: &str) -> (Harness, PathBuf) {
    let mut viewer = Harness::open("a.lsys", TWIG);
    // In the folder that is already watched, news of this write could come late and clear an error.
    std::fs::create_dir(viewer.folder.path().join("kernels")).unwrap();
    let file = viewer.write("kernels/fog.wgsl", kernel);
    viewer.act(Action::Open(file.clone()));
    assert!(viewer.session.fault.is_none());
    (viewer, file)
}

fn picture(viewer: &mut Harness) -> crate::Image {
    viewer.session.scene.render([24, 16]).unwrap()
}

#[test]
fn an_edit_applies_unsaved_and_a_broken_one_leaves_the_last_good_kernel() {
    let (mut viewer, file) = foggy(FOG);
    let before = picture(&mut viewer);
    viewer.frame(tap(Key::J));
    let apply = |viewer: &mut Harness, text: String| {
        viewer.session.kernel_editor.shown().unwrap().text = text;
        viewer
            .context
            .memory_mut(|memory| memory.request_focus(kernel_editor::text_id()));
        viewer.frame(Vec::new());
        viewer.frame(vec![egui::Event::Key {
            key: Key::Enter,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: egui::Modifiers::COMMAND,
        }]);
        viewer.frame(vec![key_event([Key::Enter; 2], false)]);
    };
    let red = FOG.replace("0.2, 0.22", "9.0, 0.22");
    apply(&mut viewer, red.clone());
    let edited = picture(&mut viewer);
    assert_ne!(edited, before);
    assert_eq!(std::fs::read_to_string(&file).unwrap(), FOG);

    apply(&mut viewer, red.replace("exp2", "exp3"));
    let Some(Error::Source(fault)) = &viewer.session.fault else {
        panic!("{:?}", viewer.session.fault)
    };
    assert_eq!(fault.position(), Some((13, 21)));
    assert_eq!(picture(&mut viewer), edited);
    viewer.act(Action::Quit);
    assert!(viewer.session.question.is_some());
    viewer.act(Action::Answer(controls::Answer::Cancel));

    apply(&mut viewer, red.clone());
    viewer.act(Action::SaveKernel);
    assert_eq!(std::fs::read_to_string(&file).unwrap(), red);
    assert!(viewer.session.edits_at_risk().is_empty());
}

#[test]
fn a_slider_and_a_chain_are_saved_with_the_scene() {
    let (mut viewer, _) = foggy(FOG);
    viewer.act(Action::Pick("post", "outline".to_owned()));
    let before = picture(&mut viewer);
    viewer.frame(tap(Key::K));
    viewer.act(set("params.post.visibility", "5.5"));
    let after = picture(&mut viewer);
    assert_ne!(after, before);
    let path = viewer.folder.path().join("saved.toml");
    viewer.session.document.description.save(&path).unwrap();
    let saved = SceneDescription::open(path).unwrap();
    let mut scene = crate::Scene::with_quality(gpu(), &saved, Quality::suited_to(gpu())).unwrap();
    assert_eq!(scene.render([24, 16]).unwrap(), after);
}

#[test]
fn the_inspector_shows_a_buffer_and_the_log() {
    let logging = FOG.replace(
        "let clear",
        "if pixel.x + pixel.y == 0 { log_u32(9u, vec4u(5u)); } let clear",
    );
    let (mut viewer, _) = foggy(&format!("//@ import shared/log\n{logging}"));
    viewer.frame(tap(Key::I));
    viewer.session.inspector.choose("turtle.frames".to_owned());
    viewer
        .until(|session| session.inspector.contents.is_some() && !session.inspector.log.is_empty());
    viewer.frame(Vec::new());
    let (table, summaries) = viewer.session.inspector.contents.as_ref().unwrap();
    let height = table
        .layout
        .columns
        .iter()
        .position(|column| column.name == "position.y");
    assert_eq!(summaries[height.unwrap()].range.unwrap()[1], 4.0);
    assert!(viewer.session.inspector.log[0].ends_with("thicken 9: [5, 5, 5, 5]"));
}

#[test]
fn a_run_tours_each_scene_saves_the_results_and_comes_home() {
    let (mut viewer, _) = foggy(FOG);
    let (folder, home) = (
        viewer.folder.path().to_owned(),
        viewer.session.target().to_owned(),
    );
    let scenes = vec![
        viewer.write("b.lsys", "axiom: F"),
        viewer.write("broken.lsys", "axiom: F("),
    ];
    for run in 1..=2 {
        viewer.session.start_run(scenes.clone(), &folder).unwrap();
        for _ in 0..5000 {
            if viewer.session.results.runs.len() < run {
                viewer.step(Vec::new(), 0.2);
            }
        }
        viewer.until(|session| !session.document.is_busy());
        let finished = &viewer.session.results.runs[run - 1];
        let [result] = &finished.report.results[..] else {
            panic!("{:?}", finished.notes)
        };
        assert!((result.frame_rates().unwrap()[0] - 5.0).abs() < 0.1);
        assert!(result.kernels["post"].ends_with("fog.wgsl") && !result.draws.is_empty());
        assert!(finished.notes[0].contains("broken.lsys is left out"));
        assert!(
            ["json", "html"]
                .iter()
                .all(|end| folder.join(format!("linden-{run}.{end}")).exists())
        );
        assert!(viewer.session.results.is_open && viewer.session.target() == home);
    }
    viewer.frame(tap(Key::Escape));
    assert!(!viewer.session.results.is_open && !viewer.session.wants_to_quit());
}

#[test]
fn the_editor_checks_its_own_text_and_forgets_the_verdict_when_that_changes() {
    let mut viewer = Harness::open("a.toml", STILL_PLANET);
    // The tests share one library, so an edit of a built-in kernel would reach the others.
    std::fs::create_dir(viewer.folder.path().join("kernels")).unwrap();
    let file = viewer.write(
        "kernels/hash.wgsl",
        include_str!("../../../kernels/noise/hash.wgsl"),
    );
    viewer.act(Action::EditKernel((
        "noise",
        file.to_string_lossy().into_owned(),
    )));
    let verdict = |viewer: &mut Harness| {
        viewer.act(Action::CheckKernel);
        viewer.until(|session| !session.kernel_editor.check.is_running());
        viewer.session.kernel_editor.check.verdict.clone()
    };
    let (text, is_pass) = verdict(&mut viewer).unwrap();
    assert!(is_pass && text.contains("hash.wgsl passed all"), "{text}");

    let draft = viewer.session.kernel_editor.shown().unwrap();
    draft.text = draft.text.replace("return clamp(", "return 2.0 + clamp(");
    let (text, is_pass) = verdict(&mut viewer).unwrap();
    assert!(
        !is_pass && text.contains("smallest failing input"),
        "{text}"
    );

    viewer.act(Action::RevertKernel);
    viewer.act(Action::Answer(controls::Answer::Discard));
    assert!(viewer.session.kernel_editor.check.verdict.is_none());
    viewer.session.kernel_editor.shown().unwrap().text += "fn (";
    let (text, is_pass) = verdict(&mut viewer).unwrap();
    assert!(!is_pass && text.contains("expected identifier"), "{text}");
}
