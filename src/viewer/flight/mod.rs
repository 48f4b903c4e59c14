//! The viewer's part when the scene is a planet: the cameras and the attract mode.

#[cfg(feature = "gamepad")]
mod gamepad;
mod menu;
mod pilot;
mod walk;

use super::controls::Action;
use super::keyboard::Keyboard;
use super::overlay;
use crate::planet::{PlanetSettings, Pose};
use crate::{Result, Scene};
pub use menu::show as menu;
pub use pilot::Steering;
use pilot::{Floor, Pilot};
pub use walk::Walk;

/// The attract mode shows each planet for this long, while it circles at this many radians a second.
const ATTRACT_SECONDS: f64 = 9.0;
const ATTRACT_SPIN: f64 = 0.06;

pub struct Flight {
    /// `None` starts from the scene's own camera.
    pilot: Option<Pilot>,
    pub steering: Steering,
    /// A pilot who is starting again, and whose speed and kind of camera carry over.
    former: Option<Pilot>,
    /// How long the attract mode has shown this planet.
    pub(super) attract: Option<f64>,
    next_seed: u32,
    #[cfg(feature = "gamepad")]
    gamepad: gamepad::Gamepad,
}

impl Flight {
    pub fn new(attracts: bool) -> Self {
        Self {
            pilot: None,
            former: None,
            steering: Steering::default(),
            attract: attracts.then_some(0.0),
            next_seed: crate::platform::UNIX_EPOCH
                .elapsed()
                .map_or(0, |time| time.subsec_micros()),
            #[cfg(feature = "gamepad")]
            gamepad: gamepad::Gamepad::default(),
        }
    }

    pub fn tip(&self, ui: &egui::Ui, scene: &Scene) {
        if self.pilot.is_none() && self.attract.is_none() && scene.flown([1, 1]).is_some() {
            overlay::tip(
                ui,
                "Drag or press W, A, S, D to take the controls. R flies down again.",
            );
        }
        if self.attract.is_some() {
            overlay::tip(
                ui,
                "Press M for the settings, or any key to take the controls",
            );
        }
    }

    /// Takes the input that the panels have left.
    #[cfg_attr(
        not(feature = "gamepad"),
        expect(clippy::ptr_arg, reason = "only a gamepad adds actions")
    )]
    pub fn steer(&mut self, ui: &mut egui::Ui, keyboard: &Keyboard, actions: &mut Vec<Action>) {
        let steering = super::motion::steering(ui, keyboard);
        // egui may lay a frame out twice, and gives the input only to the first pass.
        if ui.ctx().current_pass_index() > 0 {
            return;
        }
        self.steering = steering;
        #[cfg(feature = "gamepad")]
        self.gamepad.poll(&mut self.steering, actions);
        let has_key = ui.input(|input| {
            input
                .events
                .iter()
                .any(|event| matches!(event, egui::Event::Key { pressed: true, .. }))
        });
        if (has_key || !actions.is_empty() || self.steering != Steering::default())
            && !actions.contains(&Action::Attract)
        {
            self.attract = None;
        }
    }

    /// Whether the gamepad wants a frame.
    pub fn has_input(&mut self) -> bool {
        #[cfg(feature = "gamepad")]
        return self.gamepad.has_input();
        #[cfg(not(feature = "gamepad"))]
        false
    }

    pub fn is_steered(&self) -> bool {
        self.pilot.is_some()
    }

    /// Whether the camera is the one that circles the whole planet.
    pub fn is_orbital(&self) -> bool {
        self.pilot.is_some_and(|pilot| !pilot.is_free())
    }

    /// Goes on with the free-look camera from a pose, or with none from the scene's own camera.
    pub fn restart(&mut self, pose: Option<Pose>, scene: &mut Scene) -> Result<()> {
        self.pilot = pose.map(Pilot::free);
        scene
            .systems
            .ground
            .find_surface(pose.map_or(scene.station(0.0).up(), |pose| pose.position))
    }

    /// Does what concerns planets alone, and returns a notice.
    pub fn act(&mut self, action: Action, scene: &mut Scene) -> Result<Option<String>> {
        match (action, &mut self.pilot) {
            (Action::Attract, _) => self.attract = self.attract.xor(Some(ATTRACT_SECONDS)),
            (Action::RandomPlanet, _) => return self.show_random(scene).map(Some),
            (Action::Reshape(settings), _) => self.reshape(*settings, scene)?,
            (Action::Freeze, _) => {
                let Some(ground) = scene.systems.planet_mut() else {
                    return Ok(None);
                };
                ground.is_frozen ^= true;
                return Ok(Some(
                    if ground.is_frozen {
                        "the mesh is frozen"
                    } else {
                        "the mesh follows the camera"
                    }
                    .to_owned(),
                ));
            }
            (Action::SwitchCamera, Some(pilot)) => {
                pilot.switch(floor(scene));
                return Ok(Some(
                    if pilot.is_free() {
                        "free-look camera"
                    } else {
                        "orbital camera"
                    }
                    .to_owned(),
                ));
            }
            (Action::Speed(factor), Some(pilot)) => {
                pilot.change_speed(factor);
                return Ok(Some(format!("speed ×{}", pilot.speed)));
            }
            _ => {}
        }
        Ok(None)
    }

    pub fn reshape(&mut self, settings: PlanetSettings, scene: &mut Scene) -> Result<()> {
        let before = scene.settings().planet.radius;
        scene.reshape_planet(&settings)?;
        self.carry_over(before, scene)
    }

    /// Keeps the camera where it was, now that the planet is no longer of the radius `before`.
    pub fn carry_over(&mut self, before: f64, scene: &mut Scene) -> Result<()> {
        let Some(pilot) = &mut self.pilot else {
            return Ok(());
        };
        pilot.scale(scene.settings().planet.radius / before);
        scene.systems.ground.find_surface(pilot.pose().position)
    }

    fn show_random(&mut self, scene: &mut Scene) -> Result<String> {
        self.next_seed += 1;
        let settings = scene.settings().planet.random(self.next_seed.into());
        let label = format!(
            "{}, radius {}, seed {}",
            settings.scheme,
            overlay::metres(settings.radius),
            settings.seed
        );
        self.former = self.pilot.take().or(self.former);
        scene.reshape_planet(&settings).map(|()| label)
    }

    /// Moves the camera. The attract mode's next planet comes with a notice.
    /// `seconds` have passed for the user, and `scene_seconds` on the scene's clock.
    pub fn advance(
        &mut self,
        scene: &mut Scene,
        size: [u32; 2],
        seconds: f64,
        scene_seconds: f64,
    ) -> Result<(Pose, Option<String>)> {
        let (mut notice, mut spin) = (
            None,
            scene.settings().camera.spin.to_radians() * scene_seconds,
        );
        if let Some(shown) = self.attract.map(|shown| shown + seconds) {
            self.attract = Some(shown % ATTRACT_SECONDS);
            notice = (shown >= ATTRACT_SECONDS)
                .then(|| self.show_random(scene))
                .transpose()?;
            spin = ATTRACT_SPIN * seconds;
        }
        // The scene's own flight carries the camera until the user steers.
        if let Some(pose) = scene
            .flown(size)
            .filter(|_| self.pilot.is_none() && self.attract.is_none())
        {
            if self.steering == Steering::default() {
                return Ok((pose, notice));
            }
            self.pilot = Some(Pilot::free(pose));
        }
        let pilot = self.pilot.get_or_insert_with(|| {
            let mut pilot = Pilot::new(
                scene.station(0.0),
                floor(scene).below,
                scene.home_altitude(size),
                scene.settings().camera.pitch,
            );
            if let Some(former) = self.former.take() {
                pilot.speed = former.speed;
                if former.is_free() && self.attract.is_none() {
                    pilot.switch(floor(scene));
                }
            }
            pilot
        });
        pilot.revolve(spin);
        Ok((pilot.advance(self.steering, floor(scene), seconds), notice))
    }
}

fn floor(scene: &Scene) -> Floor {
    let probe = scene
        .systems
        .planet()
        .map(|ground| (ground.probe.below, ground.probe.ahead));
    let (below, ahead) = probe.unwrap_or_default();
    Floor { below, ahead }
}
