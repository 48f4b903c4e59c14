//! From the mouse, the fingers and the keys that are held to the motion of a camera.

use egui::{Key, PointerButton};
use glam::{DVec2, DVec3, Vec2};

use super::camera::Gesture;
use super::flight::Steering;
use super::keyboard::Keyboard;

/// What the mouse or the fingers do on the picture.
struct Pointing {
    /// In heights of the window.
    drag: Vec2,
    /// Whether that is with the main button or one finger, and not with another button or two.
    is_primary: bool,
    zoom: f32,
    /// Where the pointer or the middle of the fingers is, as [`from_middle`] gives it.
    place: Option<Vec2>,
}

/// A place in the window, in heights of that from its middle.
fn from_middle(ui: &egui::Ui, at: egui::Pos2) -> Vec2 {
    let window = ui.ctx().content_rect();
    <[f32; 2]>::from((at - window.center()) / window.height().max(1.0)).into()
}

/// The picture fills `ui` behind everything else.
fn picture(ui: &mut egui::Ui) -> Pointing {
    let area = ui.interact(
        ui.available_rect_before_wrap(),
        picture_id(ui),
        egui::Sense::DRAG,
    );
    let fingers = ui
        .input(|input| input.multi_touch())
        .filter(|_| area.dragged());
    // The pointer's way to where it went down is no part of the drag.
    let since_press = area.total_drag_delta().filter(|_| area.drag_started());
    let drag = (fingers
        .map(|fingers| fingers.translation_delta)
        .or(since_press))
    .unwrap_or(area.drag_delta());
    let at = fingers
        .map(|fingers| fingers.center_pos)
        .or(area.hover_pos());
    let wheel = ui.input(|input| input.smooth_scroll_delta.y * 0.004 + input.zoom_delta().ln());
    Pointing {
        drag: Vec2::new(drag.x, drag.y) / ui.ctx().content_rect().height().max(1.0),
        is_primary: area.dragged_by(PointerButton::Primary) && fingers.is_none(),
        zoom: if at.is_some() { wheel } else { 0.0 },
        place: at.map(|at| from_middle(ui, at)),
    }
}

/// Where the user has clicked on the picture, as [`from_middle`] gives it, and whether Shift was held.
pub fn click(ui: &egui::Ui) -> Option<(Vec2, bool)> {
    let area = ui.ctx().read_response(picture_id(ui))?;
    let released = |event: &egui::Event| match *event {
        egui::Event::PointerButton {
            pos,
            pressed: false,
            modifiers,
            ..
        } => Some((pos, modifiers.shift)),
        _ => None,
    };
    let (at, has_shift) = ui.input(|input| {
        input
            .events
            .iter()
            .find_map(released)
            .filter(|_| input.pointer.primary_clicked())
    })?;
    area.hovered().then(|| (from_middle(ui, at), has_shift))
}

fn picture_id(ui: &egui::Ui) -> egui::Id {
    ui.scope_id().with("picture")
}

/// What the user does to fly over a planet.
pub fn steering(ui: &mut egui::Ui, keyboard: &Keyboard) -> Steering {
    let Pointing {
        drag,
        is_primary,
        zoom,
        ..
    } = picture(ui);
    let axes = |pairs: [(Key, Key); 3]| {
        DVec3::from(pairs.map(|(more, less)| keyboard.axis(more, less).into()))
    };
    Steering {
        thrust: axes([(Key::D, Key::A), (Key::Space, Key::C), (Key::W, Key::S)]),
        turn: axes([
            (Key::ArrowRight, Key::ArrowLeft),
            (Key::ArrowDown, Key::ArrowUp),
            (Key::E, Key::Q),
        ]),
        drag: is_primary.then_some(drag.as_dvec2()),
        look: if is_primary {
            DVec2::ZERO
        } else {
            drag.as_dvec2()
        },
        zoom: 2.0 * f64::from(zoom),
    }
}

/// Where the user is moving the weather's source: to the right, and away.
pub fn nudge(keyboard: &Keyboard) -> Vec2 {
    Vec2::new(keyboard.axis(Key::D, Key::A), keyboard.axis(Key::W, Key::S))
}

/// What the user does to turn a plant.
pub fn gesture(ui: &mut egui::Ui, keyboard: &Keyboard) -> Gesture {
    let Pointing {
        drag,
        is_primary,
        zoom,
        place,
    } = picture(ui);
    Gesture {
        turn: is_primary.then_some(drag),
        pan: if is_primary { Vec2::ZERO } else { drag },
        zoom,
        pointer: place.filter(|_| zoom != 0.0).unwrap_or_default(),
        turn_keys: Vec2::new(
            keyboard.axis(Key::ArrowLeft, Key::ArrowRight),
            keyboard.axis(Key::ArrowUp, Key::ArrowDown),
        ),
        zoom_keys: keyboard.axis(Key::Plus, Key::Minus),
    }
}
