//! No action drops an edited grammar without an answer.

use super::*;
use crate::viewer::controls::Answer;

fn edited(text: &str) -> Harness {
    let mut viewer = Harness::open("a.lsys", TWIG);
    text.clone_into(&mut viewer.session.document.text);
    viewer
}

fn at_risk(viewer: &Harness) -> Vec<&str> {
    let edits = viewer.session.edits_at_risk();
    edits.into_iter().map(|(_, text)| text).collect()
}

#[test]
fn every_way_to_replace_the_grammar_asks_each_time_until_the_edits_are_discarded() {
    for action in [
        Action::Quit,
        Action::Revert,
        Action::StepScene(1),
        Action::Open("plant-b".into()),
        set("plant.grammar", "plant-b"),
    ] {
        // A text that has been deleted is an edit too.
        let mut viewer = edited("");
        for answer in [Answer::Cancel, Answer::Discard] {
            (0..2).for_each(|_| viewer.act(action.clone()));
            assert!(viewer.session.question.is_some(), "{action:?}");
            assert_eq!(at_risk(&viewer), [""], "{action:?}");
            viewer.act(Action::Answer(answer));
            assert!(viewer.session.question.is_none());
        }
        assert!(at_risk(&viewer).is_empty(), "{action:?}");
    }
}

#[test]
fn no_number_of_escapes_quits_and_enter_saves_first() {
    let mut viewer = edited("axiom: FFF");
    for _ in 0..5 {
        viewer.frame(tap(egui::Key::Escape));
        (0..3).for_each(|_| viewer.frame(Vec::new()));
        assert!(!viewer.session.wants_to_quit());
    }
    viewer.frame(tap(egui::Key::Enter));
    assert!(viewer.session.wants_to_quit());
    let saved = std::fs::read_to_string(viewer.session.target());
    assert_eq!(saved.unwrap(), "axiom: FFF");
}

#[test]
fn a_save_that_fails_keeps_the_question_and_the_edits() {
    let mut viewer = edited("axiom: FFF");
    std::fs::remove_dir_all(viewer.folder.path()).unwrap();
    viewer.act(Action::Quit);
    viewer.act(Action::Answer(Answer::Save));
    assert!(viewer.session.question.is_some());
    assert_eq!(at_risk(&viewer), ["axiom: FFF"]);
}

#[test]
fn a_window_that_gets_no_frames_can_still_be_closed() {
    for (text, quits) in [(TWIG, true), ("axiom: FFF", false)] {
        let session = &mut edited(text).session;
        session.request(Action::Quit);
        session.act_on_requests().unwrap();
        assert_eq!(session.wants_to_quit(), quits);
    }
}
