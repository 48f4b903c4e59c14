//! Flying with a gamepad.

use gilrs::{Axis, Button, EventType, Gilrs};

use super::pilot::Steering;
use crate::viewer::controls::Action;

pub struct Gamepad {
    /// `None` where the system has no way to list gamepads.
    devices: Option<Gilrs>,
    state: State,
    /// What the buttons have asked for since the last frame.
    actions: Vec<Action>,
}

impl Default for Gamepad {
    fn default() -> Self {
        Self {
            devices: Gilrs::new().ok(),
            state: State::default(),
            actions: Vec::new(),
        }
    }
}

impl Gamepad {
    /// Whether a button has been pressed or a stick is off its centre.
    pub fn has_input(&mut self) -> bool {
        self.receive();
        !self.actions.is_empty() || self.state != State::default()
    }

    /// Adds the sticks to `steering`, and the buttons to `actions`.
    pub fn poll(&mut self, steering: &mut Steering, actions: &mut Vec<Action>) {
        self.receive();
        actions.append(&mut self.actions);
        self.state.steer(steering);
    }

    fn receive(&mut self) {
        while let Some(event) = self.devices.as_mut().and_then(Gilrs::next_event) {
            self.actions.extend(self.state.take(event.event));
        }
    }
}

#[derive(Default, PartialEq)]
struct State {
    left: [f32; 2],
    right: [f32; 2],
    /// Each is the left one and the right one.
    triggers: [f32; 2],
    bumpers: [f32; 2],
}

impl State {
    fn take(&mut self, event: EventType) -> Option<Action> {
        match event {
            EventType::ButtonPressed(Button::South, _) => return Some(Action::RandomPlanet),
            EventType::ButtonPressed(Button::West, _) => return Some(Action::Wireframe),
            EventType::ButtonPressed(Button::North, _) => return Some(Action::SwitchCamera),
            EventType::ButtonPressed(Button::East | Button::Start, _) => {
                return Some(Action::Reset);
            }
            EventType::ButtonChanged(Button::LeftTrigger2, value, _) => self.triggers[0] = value,
            EventType::ButtonChanged(Button::RightTrigger2, value, _) => self.triggers[1] = value,
            EventType::ButtonChanged(Button::LeftTrigger, value, _) => self.bumpers[0] = value,
            EventType::ButtonChanged(Button::RightTrigger, value, _) => self.bumpers[1] = value,
            EventType::AxisChanged(Axis::LeftStickX, value, _) => self.left[0] = value,
            EventType::AxisChanged(Axis::LeftStickY, value, _) => self.left[1] = value,
            EventType::AxisChanged(Axis::RightStickX, value, _) => self.right[0] = value,
            EventType::AxisChanged(Axis::RightStickY, value, _) => self.right[1] = value,
            EventType::Disconnected => *self = Self::default(),
            _ => {}
        }
        None
    }

    fn steer(&self, steering: &mut Steering) {
        let (lift, roll) = (
            self.triggers[1] - self.triggers[0],
            self.bumpers[1] - self.bumpers[0],
        );
        steering.thrust += glam::vec3(self.left[0], lift, self.left[1]).as_dvec3();
        steering.turn += glam::vec3(self.right[0], -self.right[1], roll).as_dvec3();
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;

    #[test]
    fn a_stick_or_a_button_wakes_the_viewer_and_the_press_is_kept_for_the_frame() {
        let (mut gamepad, mut actions) = (
            Gamepad {
                devices: None,
                ..Default::default()
            },
            Vec::new(),
        );
        assert!(!gamepad.has_input());
        gamepad.actions.push(Action::Reset);
        assert!(gamepad.has_input());
        gamepad.poll(&mut Steering::default(), &mut actions);
        assert!(actions == [Action::Reset] && !gamepad.has_input());
        gamepad.state.left[0] = 0.2;
        assert!(gamepad.has_input());
    }

    #[test]
    fn sticks_steer_and_buttons_act_until_it_is_unplugged() {
        let (mut state, code) = (State::default(), Button::South.to_nec().unwrap());
        let actions = [
            EventType::AxisChanged(Axis::LeftStickY, 1.0, code),
            EventType::AxisChanged(Axis::RightStickY, 0.5, code),
            EventType::ButtonChanged(Button::LeftTrigger2, 0.25, code),
            EventType::ButtonChanged(Button::RightTrigger, 1.0, code),
            EventType::ButtonPressed(Button::South, code),
            EventType::ButtonReleased(Button::South, code),
            EventType::ButtonPressed(Button::West, code),
            EventType::ButtonPressed(Button::Start, code),
        ]
        .map(|event| state.take(event));
        let actions: Vec<_> = actions.into_iter().flatten().collect();
        assert_eq!(
            actions,
            [Action::RandomPlanet, Action::Wireframe, Action::Reset]
        );

        let mut steering = Steering::default();
        state.steer(&mut steering);
        assert_eq!(
            (steering.thrust, steering.turn),
            (DVec3::new(0.0, -0.25, 1.0), DVec3::new(0.0, -0.5, 1.0))
        );

        state.take(EventType::Disconnected);
        let mut steering = Steering::default();
        state.steer(&mut steering);
        assert_eq!(steering, Steering::default());
    }
}
