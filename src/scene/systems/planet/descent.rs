//! One unbroken flight from far above to a leaf, or to what stands at the site.

use glam::{DQuat, DVec3};

use crate::Result;
use crate::forest::Woodland;
use crate::planet::{Pose, Terrain, place_of};
use crate::render::planet::Station;

/// The radians above the horizontal that the camera comes in at: over the land, and at the last through the
/// tree tops.
const GLIDE: f64 = 0.21;
const LANDING: f64 = 0.5;
const LIFT: f64 = 0.32;

/// The camera always has its goal in view, and closes the same share of the distance in each moment.
#[derive(Clone, Copy)]
pub struct Descent {
    pub goal: DVec3,
    up: DVec3,
    back: DVec3,
    nearest: f64,
    glide: f64,
    /// From over the goal to where it starts.
    swing: DQuat,
}

impl Descent {
    /// The direction from the goal that it ends in.
    pub fn approach(station: Station) -> DVec3 {
        station.0 * DVec3::new(0.0, -LANDING.cos(), LANDING.sin())
    }

    /// `size` is that of what is at the goal. Waits to learn how steeply it must come in to clear the land.
    pub fn new(terrain: &Terrain, station: Station, goal: DVec3, size: f64) -> Result<Self> {
        let (up, back) = (station.up(), station.0 * DVec3::NEG_Y);
        let ranges = (0..200)
            .map(|step| 40.0 * 1.045f64.powi(step))
            .filter(|&range| range < terrain.shape.radius / 2.0);
        let ways: Vec<DVec3> = ranges
            .map(|range| (goal + back * range).normalize())
            .collect();
        let elevations =
            terrain.elevations(&ways.iter().copied().map(place_of).collect::<Vec<_>>())?;
        let rises = ways.iter().zip(elevations).map(|(way, elevation)| {
            (way * (terrain.shape.surface_radius(elevation) + 25.0) - goal)
                .normalize()
                .dot(up)
                .asin()
        });
        Ok(Self {
            goal,
            up,
            back,
            nearest: 2.6 * size,
            swing: DQuat::IDENTITY,
            glide: rises.fold(GLIDE, |steepest, rise| steepest.max(rise + 0.05)),
        })
    }

    /// To `nearest` metres from a goal that nothing is in front of.
    pub fn in_the_open(station: Station, goal: DVec3, nearest: f64) -> Self {
        Self {
            goal,
            up: station.up(),
            back: station.0 * DVec3::NEG_Y,
            nearest,
            glide: LANDING,
            swing: DQuat::IDENTITY,
        }
    }

    pub fn starting_over(self, station: Station) -> Self {
        Self {
            swing: DQuat::from_rotation_arc(self.up, station.up()),
            ..self
        }
    }

    /// At a share of the way from `top`, which is the altitude that it starts at.
    pub fn pose(&self, top: f64, along: f64) -> Pose {
        let smooth = |from: f64, to: f64, at: f64| {
            let share = ((at - from) / (to - from)).clamp(0.0, 1.0);
            share * share * (3.0 - 2.0 * share)
        };
        let range =
            top * (self.nearest / top).powf(along + 0.35 * (smooth(0.0, 1.0, along) - along));
        let low = self.glide
            + (LANDING - self.glide).max(0.0) * smooth(150f64.ln(), 25f64.ln(), range.ln());
        let rise = low
            + (std::f64::consts::FRAC_PI_2 - low)
                * smooth((0.008 * top).ln(), top.ln(), range.ln());
        let away = self.back * rise.cos() + self.up * rise.sin();
        // On the way it looks up from the goal, to show the horizon.
        let lift = LIFT
            * smooth(4f64.ln(), 90f64.ln(), range.ln())
            * smooth((0.1 * top).ln(), (0.004 * top).ln(), range.ln());
        let right = self.up.cross(self.back);
        let swing = self.swing.slerp(DQuat::IDENTITY, smooth(0.0, 0.2, along));
        Pose {
            position: swing * (self.goal + away * range),
            rotation: swing
                * DQuat::from_rotation_axes(right, away.cross(right), away)
                * DQuat::from_rotation_x(lift),
        }
    }
}

/// A sunflower's spiral from `home` out to 50 degrees, with the elevation of each place. Waits for the device.
fn around(terrain: &Terrain, home: Station) -> Result<impl Iterator<Item = (Station, f32)>> {
    let spiral = (1..1500).map(|step| {
        let (around, out) = (f64::from(step) * 2.399963, f64::from(step).sqrt() * 0.0225);
        Station(home.0 * DQuat::from_axis_angle(DVec3::new(around.cos(), around.sin(), 0.0), out))
    });
    let stations: Vec<Station> = [home].into_iter().chain(spiral).collect();
    let places: Vec<_> = stations
        .iter()
        .map(|station| place_of(station.up()))
        .collect();
    Ok(stations.into_iter().zip(terrain.elevations(&places)?))
}

/// `home` if that is dry, or else the nearest place that is clear of the shore. Waits for the device.
pub fn dry_land(terrain: &Terrain, home: Station) -> Result<Option<Station>> {
    let is_dry = |&(station, elevation): &(Station, f32)| {
        elevation > terrain.shape.ocean as f32 + if station == home { 0.0 } else { 0.03 }
    };
    Ok(around(terrain, home)?
        .find(is_dry)
        .map(|(station, _)| station))
}

/// A few places where trees may stand in the sun, nearest to `home` first, each with the radius of its
/// ground. Waits for the device.
pub fn landings(
    terrain: &Terrain,
    woodland: &Woodland,
    home: Station,
    sun: DVec3,
) -> Result<Vec<(Station, f64)>> {
    let suits = |(station, elevation): &(Station, f32)| {
        let (warmth, wetness) = woodland.climate(station.up().y as f32, *elevation);
        *elevation > terrain.shape.ocean as f32 + 0.003
            && warmth > 0.2
            && wetness > 0.15
            && station.up().dot(sun) > 0.2
    };
    let found = around(terrain, home)?.skip(1).filter(suits).take(8);
    Ok(found
        .map(|(station, elevation)| (station, terrain.shape.surface_radius(elevation)))
        .collect())
}
