//! From the events that `web/input.js` lists to egui's.

use std::path::PathBuf;

use egui::{Event, ImeEvent, Key, Modifiers, MouseWheelUnit, PointerButton, TouchPhase, Vec2};
use serde::Deserialize;

/// Places are in CSS pixels from the canvas's corner.
#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum PageEvent {
    Modifiers {
        alt: bool,
        ctrl: bool,
        shift: bool,
        meta: bool,
    },
    Key {
        key: String,
        code: String,
        pressed: bool,
    },
    Text {
        text: String,
    },
    Compose {
        text: String,
        done: bool,
    },
    Paste {
        text: String,
    },
    Copy,
    Cut,
    Move {
        at: [f32; 2],
    },
    Button {
        at: [f32; 2],
        button: usize,
        pressed: bool,
    },
    Leave,
    Touch {
        at: [f32; 2],
        id: u32,
        phase: Phase,
    },
    Wheel {
        delta: [f32; 2],
        unit: usize,
    },
    Focus {
        focused: bool,
    },
    /// The canvas has another size, or is seen again.
    Repaint,
    Open {
        path: PathBuf,
    },
    Notice {
        text: String,
    },
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Phase {
    Start,
    Move,
    End,
    Cancel,
}

/// In the order of the DOM's numbers.
const BUTTONS: [PointerButton; 3] = [
    PointerButton::Primary,
    PointerButton::Middle,
    PointerButton::Secondary,
];
const WHEEL_UNITS: [MouseWheelUnit; 3] = [
    MouseWheelUnit::Point,
    MouseWheelUnit::Line,
    MouseWheelUnit::Page,
];

impl PageEvent {
    /// `held` are the modifiers so far, which it may change.
    pub fn for_egui(self, held: &mut Modifiers, context: &egui::Context) -> Option<Event> {
        let point = |at: [f32; 2]| (Vec2::from(at) / context.zoom_factor()).to_pos2();
        let (modifiers, is_mac) = (*held, context.os().is_mac());
        Some(match self {
            Self::Modifiers {
                alt,
                ctrl,
                shift,
                meta,
            } => {
                *held = Modifiers {
                    alt,
                    ctrl,
                    shift,
                    mac_cmd: is_mac && meta,
                    command: if is_mac { meta } else { ctrl },
                };
                Event::ModifiersChanged(*held)
            }
            Self::Key { key, code, pressed } => {
                let physical_key = Key::from_name(&code);
                Event::Key {
                    key: Key::from_name(&key).or(physical_key)?,
                    physical_key,
                    pressed,
                    repeat: false,
                    modifiers,
                }
            }
            Self::Text { text } => Event::Text(text),
            Self::Compose { text, done: true } => Event::Ime(ImeEvent::Commit(text)),
            Self::Compose { text, done: false } => Event::Ime(ImeEvent::Preedit {
                text,
                active_range_chars: None,
            }),
            Self::Paste { text } => Event::Paste(text.replace("\r\n", "\n")),
            Self::Copy => Event::Copy,
            Self::Cut => Event::Cut,
            Self::Move { at } => Event::PointerMoved(point(at)),
            Self::Button {
                at,
                button,
                pressed,
            } => Event::PointerButton {
                pos: point(at),
                button: *BUTTONS.get(button)?,
                pressed,
                modifiers,
            },
            Self::Leave => Event::PointerGone,
            Self::Touch { at, id, phase } => Event::Touch {
                device_id: egui::TouchDeviceId(0),
                id: id.into(),
                phase: match phase {
                    Phase::Start => TouchPhase::Start,
                    Phase::Move => TouchPhase::Move,
                    Phase::End => TouchPhase::End,
                    Phase::Cancel => TouchPhase::Cancel,
                },
                pos: point(at),
                force: None,
            },
            Self::Wheel { delta, unit } => Event::MouseWheel {
                unit: *WHEEL_UNITS.get(unit)?,
                delta: -Vec2::from(delta),
                phase: TouchPhase::Move,
                source: egui::MouseWheelSource::Unknown,
                modifiers,
            },
            Self::Focus { focused } => Event::WindowFocused(focused),
            Self::Repaint | Self::Open { .. } | Self::Notice { .. } => return None,
        })
    }
}
