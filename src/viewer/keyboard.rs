//! Which keys are down, by their place on the keyboard.
//!
//! egui tracks keys by the character that they type. That can change between the press and the
//! release, as it does when Shift is let go before `+`, and egui then has the key down for ever.

use std::collections::HashMap;

use egui::{Event, Key, Modifiers};

/// A key that has gone down. The system's repeats are not presses.
#[derive(Clone, Copy)]
pub struct Press {
    /// What the key types, and the key that a US keyboard has in its place.
    pub key: Key,
    pub physical: Key,
    pub modifiers: Modifiers,
}

impl Press {
    /// The movement key that it counts as. Letters go by their place, so that W, A, S and D stay
    /// together in any layout, and symbols and arrows also by their label.
    fn movement(self) -> Key {
        use Key::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Equals, Minus, Plus, Space};
        match (self.key, self.physical) {
            (key @ (Plus | Minus | Space | ArrowLeft | ArrowRight | ArrowUp | ArrowDown), _) => key,
            (Equals, _) | (_, Equals) => Plus,
            (_, physical) => physical,
        }
    }

    /// Whether Control or Command is down with it.
    pub fn is_shortcut(self) -> bool {
        self.modifiers.command || self.modifiers.ctrl
    }
}

#[derive(Default)]
pub struct Keyboard {
    /// Each physical key that is down, and its movement unless it was part of a shortcut or a text.
    down: HashMap<Key, Option<Key>>,
    is_typing: bool,
}

impl Keyboard {
    /// Takes a frame's events, and returns its presses. While `is_typing`, no key moves anything.
    pub fn read(&mut self, events: &[Event], is_typing: bool) -> Vec<Press> {
        self.is_typing = is_typing;
        let mut presses = Vec::new();
        for event in events {
            match *event {
                Event::Key {
                    key,
                    physical_key,
                    pressed,
                    modifiers,
                    ..
                } => {
                    let press = Press {
                        key,
                        physical: physical_key.unwrap_or(key),
                        modifiers,
                    };
                    if !pressed {
                        self.down.remove(&press.physical);
                        continue;
                    }
                    self.down.entry(press.physical).or_insert_with(|| {
                        presses.push(press);
                        (!is_typing && !press.is_shortcut()).then(|| press.movement())
                    });
                }
                // The releases will go to another window.
                Event::WindowFocused(false) => self.down.clear(),
                _ => {}
            }
        }
        presses
    }

    /// 1 while only `more` is held, -1 while only `less` is, and otherwise 0.
    pub fn axis(&self, more: Key, less: Key) -> f32 {
        let held = |key| !self.is_typing && self.down.values().any(|&down| down == Some(key));
        f32::from(held(more)) - f32::from(held(less))
    }
}
