//! One frame of the scene, and whether there is any need for it.

use glam::{DVec3, Quat, Vec2, Vec3};

use super::Session;
use crate::gpu::{PassTime, Texture};
use crate::lazy::GetOrLoad;
use crate::platform::Instant;
use crate::platform::watch::Watch;
use crate::scene::Viewpoint;
use crate::viewer::camera::{Gesture, OrbitCamera, Target};
use crate::viewer::clock::Clock;
use crate::viewer::controls::Action;
use crate::viewer::document::Change;
use crate::viewer::flight::{Flight, Steering, Walk};
use crate::viewer::motion;
use crate::viewer::picker::Picker;
use crate::{Frame, Result};

/// After a stall of more seconds than this, the user has not meant to move for all of it.
const LONGEST_STEP: f32 = 0.5;

/// How far a held key moves the weather's source in a second.
const SOURCE_SPEED: f64 = 0.6;

impl Session {
    /// Whether there is a reason for a frame besides the window's own events.
    pub fn needs_frame(&mut self) -> bool {
        !(self.settling.is_over() && self.shows_rest && self.actions.is_empty())
            || self.document.needs_update()
            || self.is_inspecting
            || self.exporting.is_some()
            || self.kernel_editor.check.needs_update()
            || self.wgsl_files.as_mut().is_some_and(Watch::has_change)
            || self.is_flying && self.flight.has_input()
    }

    /// Leaves out the time from the last frame to the next.
    pub fn suspend(&mut self) {
        self.last_frame = None;
    }

    /// Acts on the input, draws the scene unless it is still, and returns the picture.
    pub fn draw(&mut self, size: [u32; 2]) -> Result<&Texture> {
        let now = Instant::now();
        let last = self.last_frame.replace(now).unwrap_or(now);
        self.advance(size, (now - last).as_secs_f32())?;
        Ok(&self.target)
    }

    /// The same for a frame that comes `seconds` after the last.
    pub fn advance(&mut self, size: [u32; 2], seconds: f32) -> Result<()> {
        if std::mem::replace(&mut self.window_size, size) != size {
            self.settling.restart();
        }
        self.move_source(seconds.min(LONGEST_STEP));
        self.act_on_requests()?;
        self.follow_kernels()?;
        self.follow_document()?;
        self.follow_run()?;
        self.follow_export();
        self.follow_check();
        self.follow_inspector()?;
        let is_moving = self.is_moving();
        if is_moving {
            self.settling.restart();
        }
        // What is measured has all of its pixels, and so has the picture that a scene comes to rest with.
        if self.is_measuring() || !is_moving && self.settling.is_nearly_over() {
            self.resolution.reset();
        }
        if !self.settling.is_over() {
            self.draw_scene(seconds)?;
        }
        if self.settling.is_over() {
            self.suspend();
        }
        Ok(())
    }

    /// Whether the user, the clock or a measurement calls for this frame and the next.
    fn is_moving(&self) -> bool {
        let is_steered = match self.is_flying {
            true => self.flight.steering != Steering::default(),
            false => self.gesture != Gesture::default(),
        };
        is_steered
            || self.is_measuring()
            || self.workbench.regenerates
            || self.flight.attract.is_some() && self.is_flying && self.scene.settings().has_planet
            || !self.clock.is_paused && self.scene.is_animated(self.clock.seconds)
    }

    pub(in crate::viewer) fn picture_size(&self) -> [u32; 2] {
        let scale = self.quality.budget().resolution * self.resolution.scale();
        (self.window_size).map(|side| (side as f32 * scale).ceil() as u32)
    }

    fn follow_inspector(&mut self) -> Result<()> {
        let (gpu, is_shown) = (
            self.scene.gpu(),
            self.inspector.is_open && self.run.is_none(),
        );
        gpu.probes().watch_buffers(is_shown);
        self.is_inspecting = is_shown && self.inspector.update(gpu)?;
        Ok(())
    }

    fn draw_scene(&mut self, seconds: f32) -> Result<()> {
        if seconds > 0.0 {
            self.times.push(seconds);
        }
        let size = self.picture_size();
        if self.target.size() != size {
            self.target = self.scene.picture_target(size)?;
        }
        let scene_seconds = self.clock.advance(seconds.into());
        self.scene.set_time(self.clock.seconds);
        // New angles can shrink a drawing to a point, and later ones bring it back.
        self.in_document(|_, scene| scene.collect().and_then(|()| scene.load_cover()))?;
        let camera = self.viewpoint;
        self.move_camera(seconds, scene_seconds)?;
        if self.workbench.regenerates {
            self.scene.invalidate();
        }
        // Timing by the wall clock stalls the frame, so that is done only while someone is looking.
        let is_timed =
            self.workbench.is_open || self.run.is_some() || !self.timer.runs_passes_alone();
        self.timer.splits_draws = self.workbench.is_open && self.tour.is_none();
        self.submit(seconds, is_timed)?;
        // A run takes kernels and parameters to scenes that have no use for them.
        for warning in self
            .scene
            .take_warnings()
            .into_iter()
            .filter(|_| self.run.is_none())
            .collect::<Vec<_>>()
        {
            self.announce(warning.to_string());
        }
        let (lines, had_log) = (self.scene.take_log(), !self.inspector.log.is_empty());
        if !lines.is_empty() && !had_log && !self.inspector.is_open {
            self.notice
                .set("a kernel is logging: I shows it".to_owned());
        }
        self.inspector
            .note_frame(lines)
            .iter()
            .for_each(|line| (self.tell)(line));
        let timed = self.timer.finished(&self.gpu);
        // A frame's duration includes any wait for the display or for the focus, so the device's own times are better.
        let busy = match &timed {
            Some(passes) => Some(passes.iter().map(PassTime::ms).sum::<f64>() as f32 / 1e3),
            None => (!is_timed && self.has_focus && seconds > 0.0).then_some(seconds),
        };
        if let Some(busy) = busy.filter(|_| self.is_moving() && !self.document.is_busy()) {
            self.resolution.note_frame(busy);
        }
        if let Some(frame) = timed {
            self.workbench.record(&frame, seconds);
            self.note_passes(frame);
        }
        self.shows_scene = self.scene.is_ready();

        // A scene with a fault may never settle.
        let is_settled =
            self.scene.is_settled() || self.document.fault.is_some() && !self.shows_scene;
        if self.viewpoint != camera || !is_settled {
            self.settling.restart();
        } else if self.clock.is_paused {
            self.settling.count_frame(seconds);
        } else {
            // Lighting catches up by the scene's clock, which may be the slower one.
            self.settling.count_frame(seconds.min(scene_seconds as f32));
        }
        Ok(())
    }

    /// The keys move the weather's source to the right and away, as the camera sees it.
    fn move_source(&mut self, seconds: f32) {
        let nudge = motion::nudge(&self.keyboard);
        if let Viewpoint::Orbit(orbit) = self.viewpoint
            && nudge != Vec2::ZERO
            && self.has_source()
        {
            // The scene's settings are behind the description's while a change is loading.
            let (key, description) = ("weather.source", &self.document.description);
            let source = match description.has(key) {
                true => description.own_settings().weather.source,
                false => self.scene.settings().weather.source,
            };
            let way = Quat::from_rotation_y(orbit.longitude) * Vec3::new(nudge.x, 0.0, -nudge.y);
            let moved = DVec3::from(source) + way.as_dvec3() * SOURCE_SPEED * f64::from(seconds);
            let moved = moved.to_array().map(|at| at.clamp(-10.0, 10.0));
            self.request(Action::Set(key.to_owned(), format!("{moved:?}")));
        }
    }

    /// After a load, the scene must be drawn again, and the time that the load took does not count.
    pub(super) fn start_afresh(&mut self) {
        self.settling.restart();
        self.last_frame = Some(Instant::now());
    }

    /// Takes in edits and saved files.
    fn follow_document(&mut self) -> Result<()> {
        let (radius, orbited) = (self.scene.settings().planet.radius, self.scene.orbits());
        let show = self.show;
        let change = match self.in_document(|document, scene| document.update(scene, show))? {
            Some(Some(change)) => change,
            Some(None) => return Ok(()),
            None => {
                // The next frame shows the fault.
                self.shows_rest = false;
                return Ok(());
            }
        };
        let warnings = self
            .document
            .grammar
            .iter()
            .flat_map(crate::Grammar::warnings);
        warnings.for_each(|warning| (self.tell)(&warning.to_string()));
        if change == Change::Opened {
            (self.camera, self.clock, self.fault, self.tour) =
                (OrbitCamera::default(), Clock::default(), None, None);
            self.flight = Flight::new(self.scene.settings().planet.attract);
            self.forget_kernels();
            self.resolution.reset();
            self.gpu.wait()?;
            crate::platform::memory::give_back();
            (self.tell)(&format!("opened {}", self.target().display()));
        }
        if change == Change::Opened || self.scene.orbits() != orbited {
            (self.is_flying, self.walk) = (!self.scene.orbits(), None);
        }
        if self.fault.is_none() {
            self.kernels = self.scene.settings().kernels.clone();
        }
        self.in_flight(|flight, scene| flight.carry_over(radius, scene))?;
        self.start_afresh();
        Ok(())
    }

    /// Draws the frame, and while the user zooms asks what is under the pointer.
    fn submit(&mut self, seconds: f32, is_timed: bool) -> Result<()> {
        let frame = Frame::new(self.target.raw()).camera(self.scene.camera_for(self.viewpoint));
        let (frame, timer) = (
            frame.show(self.show).step(seconds.into()).paused(),
            is_timed.then_some(&mut self.timer),
        );
        if std::mem::take(&mut self.must_settle) {
            self.scene.settle(&frame)?;
        }
        let size = self.target.size();
        match self.viewpoint {
            Viewpoint::Orbit(orbit) if self.camera.is_zooming() && self.scene.plane().is_none() => {
                self.picker.take_if(|picker| picker.depth.size() != size);
                let picker = self.picker.get_or_load(|| Picker::new(&self.gpu, size))?;
                self.scene
                    .submit_timed(&frame.depth(picker.depth.raw()), timer)?;
                picker.pick(&self.gpu, &orbit, self.camera.aim)
            }
            _ => {
                self.picker.iter_mut().for_each(Picker::forget);
                self.scene.submit_timed(&frame, timer)
            }
        }
    }

    fn move_camera(&mut self, seconds: f32, scene_seconds: f64) -> Result<()> {
        let size = self.target.size();
        let along = self.tour.as_mut().and_then(|tour| tour.advance(seconds));
        if let Some(tour) = self.tour.take_if(|_| along.is_none()) {
            if self.run.is_some() {
                return self.end_tour_of_run(tour);
            }
            let result = tour.result(size, &self.gpu.adapter_name());
            self.workbench.tour_result = Some(result.clone());
            self.announce(result);
            self.in_flight(|flight, scene| {
                flight.carry_over(scene.settings().planet.radius, scene)
            })?;
        }
        let seconds = seconds.min(LONGEST_STEP);
        // The scene's own flight carries the camera until the user takes over.
        let is_untouched =
            self.walk.is_none() && !self.camera.has_moved() && self.gesture == Gesture::default();
        if let Some(along) = along {
            if self.run.is_some() {
                self.set_time_of_run(along);
            }
            self.viewpoint = self.scene.tour(size, along);
        } else if !self.is_flying {
            let home = self.scene.orbit(size);
            let target = Target {
                plane: self.scene.plane(),
                depth: self.picker.as_ref().and_then(|picker| picker.last),
                segment: self.scene.dive().map(|(_, segment)| segment),
                zoom: self.scene.orbit_at(size, None).distance / home.distance
                    * self.scene.settings().camera.zoom as f32,
            };
            let orbit = self.camera.advance(home, target, self.gesture, seconds);
            self.viewpoint = self
                .scene
                .flown(size)
                .filter(|_| is_untouched)
                .map_or(Viewpoint::Orbit(orbit), Viewpoint::Free);
        } else if !self.scene.settings().has_planet {
            let walk = self
                .walk
                .get_or_insert_with(|| Walk::new(self.scene.free_pose(size, [0.0; 2])));
            let ground = -self.scene.systems.ground.altitude(DVec3::ZERO);
            self.viewpoint =
                Viewpoint::Free(walk.advance(self.flight.steering, ground, seconds.into()));
        } else if let Some((pose, notice)) = self
            .in_flight(|flight, scene| flight.advance(scene, size, seconds.into(), scene_seconds))?
        {
            self.viewpoint = Viewpoint::Free(pose);
            notice
                .into_iter()
                .for_each(|notice| self.notice.set(notice));
        }
        Ok(())
    }
}
