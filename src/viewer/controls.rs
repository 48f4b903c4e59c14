//! What the keys and the mouse do. The help overlay is made from the same tables.

use egui::{Key, PointerButton};
use glam::Vec2;

use super::camera::Gesture;

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Help,
    Editor,
    /// Opens a grammar or a scene, or puts a WGSL file in its slot.
    Open(std::path::PathBuf),
    /// Sets a scene key, or gives it back to the grammar.
    Set(&'static str, Option<String>),
    StepEntry(isize),
    Save,
    Revert,
    Cancel,
    Workbench,
    Tour,
    Capture,
    /// Fills the slot of this name with a variant or a file.
    Pick(&'static str, String),
    Wireframe,
    Reset,
    Screenshot,
    Quit,
}

/// Letters that fly a camera in other programs are left free.
pub const KEYS: &[(&[Key], Action, &str)] = &[
    (&[Key::H, Key::F1], Action::Help, "show or hide this help"),
    (&[Key::G], Action::Editor, "edit the grammar"),
    (
        &[Key::N, Key::PageDown],
        Action::StepEntry(1),
        "next entry of a Fractint file",
    ),
    (&[Key::PageUp], Action::StepEntry(-1), "previous entry"),
    (&[Key::K], Action::Workbench, "kernels and timings"),
    (&[Key::T], Action::Tour, "run the benchmark tour"),
    (&[Key::X], Action::Wireframe, "wireframe"),
    (&[Key::R], Action::Reset, "reset the camera"),
    (&[Key::P, Key::F2], Action::Screenshot, "save a screenshot"),
    (
        &[Key::F12],
        Action::Capture,
        "capture a frame for RenderDoc",
    ),
    (&[Key::Escape], Action::Quit, "quit"),
];

pub const GESTURES: &[(&str, &str)] = &[
    ("Drag, arrows", "orbit"),
    ("Right or middle drag", "pan"),
    ("Wheel, + and -", "zoom"),
    ("Drop a file", "open a grammar, scene or kernel"),
];

/// The actions whose keys went down in this frame, unless a text field has the keyboard.
pub fn actions(ui: &egui::Ui) -> Vec<Action> {
    if ui.input_mut(|input| input.consume_key(egui::Modifiers::COMMAND, Key::S)) {
        return vec![Action::Save];
    }
    // Escape has already taken the focus from the field that it was meant for.
    let was_typing = ui.memory(|memory| memory.had_focus_last_frame(super::editor::text_id()));
    if was_typing || ui.ctx().egui_wants_keyboard_input() {
        return Vec::new();
    }
    let action = |event: &egui::Event| match event {
        egui::Event::Key {
            key,
            pressed: true,
            repeat: false,
            modifiers,
            ..
        } if !modifiers.command => KEYS
            .iter()
            .find(|(keys, ..)| keys.contains(key))
            .map(|(_, action, _)| action.clone()),
        _ => None,
    };
    ui.input(|input| input.events.iter().filter_map(action).collect())
}

/// What the user does to the picture, which fills `ui` behind everything else.
pub fn gesture(ui: &mut egui::Ui, seconds: f32) -> Gesture {
    let area = ui.interact(
        ui.available_rect_before_wrap(),
        ui.scope_id().with("picture"),
        egui::Sense::DRAG,
    );
    let drag = Vec2::new(area.drag_delta().x, area.drag_delta().y)
        / ui.ctx().content_rect().height().max(1.0);
    let is_typing = ui.ctx().egui_wants_keyboard_input();
    let (is_turning, is_hovered) = (area.dragged_by(PointerButton::Primary), area.hovered());
    ui.input(|input| {
        let held = |key| f32::from(input.key_down(key) && !is_typing);
        let arrows = Vec2::new(
            held(Key::ArrowLeft) - held(Key::ArrowRight),
            held(Key::ArrowUp) - held(Key::ArrowDown),
        );
        let keys = held(Key::Plus).max(held(Key::Equals)) - held(Key::Minus);
        let wheel = input.smooth_scroll_delta.y * 0.004 + input.zoom_delta().ln();
        Gesture {
            turn: is_turning
                .then_some(drag)
                .or((arrows != Vec2::ZERO).then(|| arrows * seconds * 0.4)),
            pan: if is_turning { Vec2::ZERO } else { drag },
            zoom: keys * seconds * 1.5 + if is_hovered { wheel } else { 0.0 },
        }
    })
}
