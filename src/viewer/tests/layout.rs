//! The interface in small windows.

use egui::{Pos2, Rect, vec2};

use super::*;

#[test]
fn the_help_stays_in_the_window_and_clear_of_the_panels_while_there_is_room() {
    let mut viewer = Harness::open("a.lsys", TWIG);
    viewer.act(Action::Help);
    let mut help_at = |panel: Option<Action>, width, height| {
        viewer.screen = vec2(width, height);
        panel.into_iter().for_each(|panel| viewer.act(panel));
        (0..4).for_each(|_| viewer.lay_out(Vec::new()));
        let help = viewer.context.memory(|memory| memory.area_rect(help::id()));
        let (help, above_bar) = (help.unwrap(), vec2(width, height - 28.0));
        let window = Rect::from_min_size(Pos2::ZERO, above_bar);
        assert!(window.contains_rect(help), "{help} in {window}");
        assert!(help.height() > 0.3 * height, "{help} in {window}");
        help
    };
    for panel in [None, Some(Action::Settings), Some(Action::Workbench)] {
        help_at(panel, 200.0, 150.0);
        for [width, height] in [[480.0, 360.0], [1100.0, 300.0], [1100.0, 700.0]] {
            help_at(None, width, height);
        }
    }
    let between_panels = help_at(None, 1100.0, 700.0);
    assert!(between_panels.left() > 390.0 && between_panels.right() < 790.0);
    help_at(Some(Action::Editor), 1100.0, 700.0);
}
