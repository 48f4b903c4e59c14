//! The sun's way round a planet.

use std::f64::consts::{PI, TAU};

use glam::{DQuat, DVec3, Vec3Swizzles};

/// A night passes this many times as fast as a day, as there is nothing to see in it.
const NIGHT_PACE: f64 = 30.0;
/// The sine of the elevation at which it begins.
const DUSK: f64 = -0.06;

/// Where a sun has got to after going west by `radians` at its daytime pace, for someone at `up`.
pub fn sun_after(sun: DVec3, up: DVec3, radians: f64) -> DVec3 {
    if radians == 0.0 {
        return sun;
    }
    // Hours are angles from noon.
    let hour = (up.x.atan2(up.z) - sun.x.atan2(sun.z) + PI).rem_euclid(TAU) - PI;
    let swing = (sun.xz().length() * up.xz().length()).max(1e-12);
    let dusk = ((DUSK - sun.y * up.y) / swing).clamp(-1.0, 1.0).acos();
    let stretch_night = |hour: f64, factor: f64| {
        let by_day = hour.clamp(-dusk, dusk);
        by_day + (hour - by_day) * factor
    };
    let midnight = stretch_night(PI, NIGHT_PACE.recip());
    let passed = stretch_night(hour, NIGHT_PACE.recip()) + radians;
    let later = stretch_night(
        (passed + midnight).rem_euclid(2.0 * midnight) - midnight,
        NIGHT_PACE,
    );
    DQuat::from_rotation_y(hour - later) * sun
}

#[test]
fn the_sun_goes_west_without_a_jump_and_nights_are_short() {
    let (up, sun) = (
        DVec3::new(0.3, 0.6, -0.7).normalize(),
        DVec3::new(0.5, 0.1, -0.6).normalize(),
    );
    assert!(sun_after(sun, up, 0.2).distance(DQuat::from_rotation_y(-0.2) * sun) < 1e-9);
    let way: Vec<DVec3> = (0..4000)
        .map(|step| sun_after(sun, up, f64::from(step) * 0.002))
        .collect();
    assert!(
        way.windows(2)
            .all(|pair| pair[0].cross(pair[1]).y < 0.0 && pair[0].distance(pair[1]) < 0.061)
    );
    let dark = way.iter().filter(|sun| sun.dot(up) < DUSK).count();
    assert!((40..160).contains(&dark), "{dark}");
}
