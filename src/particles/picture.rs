//! The textures of particles: the built-in ones, and PNG files.

use glam::Vec2;

use crate::grammar::Random;
use crate::picture::Picture;
use crate::platform::files;
use crate::source::suggestion;
use crate::{Error, Result};

const SIDE: u32 = 128;

/// Each gives the brightness and the opacity at a point from -1 to 1, with y upwards.
type Pattern = fn(Vec2) -> [f32; 2];

const BUILT_IN: [(&str, Pattern); 8] = [
    ("soft", |at| {
        [1.0, (1.0 - at.length_squared()).max(0.0).powi(2)]
    }),
    ("square", |_| [1.0, 1.0]),
    ("leaf", |at| {
        let along = at.y * 0.5 + 0.5;
        let half_width = (along.powf(0.75) * std::f32::consts::PI).sin();
        [
            if at.x.abs() < 0.07 {
                1.0
            } else {
                0.9 + 0.05 * at.x.signum()
            },
            (half_width - at.x.abs()) * 12.0,
        ]
    }),
    ("flame", |at| {
        let up = at.y * 0.5 + 0.5;
        let half_width = 2.4 * up.sqrt() * (1.0 - up).powf(1.2) + 1e-3;
        let across = (at.x - 0.22 * up * (up * 7.0).sin()) / half_width;
        // Its foot is soft, to merge with others. Its tip is torn and sharper, as a soft one would mix with the sky.
        let inside = (1.0 - across * across).max(0.0)
            - (0.15 + 1.3 * up) * billows(at * Vec2::new(3.0, 1.0));
        let opacity = (inside * (0.9 + 2.6 * up)).clamp(0.0, 1.0) * (up * 2.6).min(1.0).powi(2);
        [(0.6 + inside * 0.6).clamp(0.0, 1.0), opacity]
    }),
    ("smoke", |at| {
        [
            0.85 + 0.15 * billows(at),
            (1.0 - at.length_squared()).max(0.0).powi(2) * (0.35 + billows(at)),
        ]
    }),
    ("cloud", |at| {
        [
            0.84 + 0.16 * at.y,
            (0.72 + 0.3 * billows(at) - at.length())
                * 2.6
                * (1.0 - at.length_squared()).max(0.0).sqrt(),
        ]
    }),
    ("flake", |at| {
        [
            1.0,
            (0.8 + 0.14 * (6.0 * at.to_angle()).cos() - at.length()) * 3.0,
        ]
    }),
    ("plume", |at| {
        // Round lumps with creases between them, lit from above.
        let lumps = |at: Vec2| {
            1.7 * (billows(at * 0.55) - 0.5).abs()
                + 0.5 * (billows(at * 1.2 + 0.3) - 0.5).abs()
                + 0.1 * billows(at * 2.9)
        };
        let lit =
            0.68 + 0.3 * lumps(at) + 0.14 * at.y + 0.42 * (lumps(at) - lumps(at + Vec2::Y * 0.09));
        [
            lit,
            (0.62 + 0.6 * lumps(at) - at.length())
                * 1.9
                * (1.0 - at.length_squared()).max(0.0).sqrt(),
        ]
    }),
];

/// Value noise of two octaves, from 0 to 1.
fn billows(at: Vec2) -> f32 {
    let octave = |at: Vec2| {
        let corner =
            |x: f32, y: f32| Random::new((at.x + x) as u64, (at.y + y) as u64).unit() as f32;
        let t = at.fract() * at.fract() * (3.0 - 2.0 * at.fract());
        let rows = Vec2::new(corner(0.0, 0.0), corner(0.0, 1.0))
            .lerp(Vec2::new(corner(1.0, 0.0), corner(1.0, 1.0)), t.x);
        rows.x + (rows.y - rows.x) * t.y
    };
    0.65 * octave(at * 2.0 + 9.0) + 0.35 * octave(at * 4.5 + 20.0)
}

pub fn is_builtin(name: &str) -> bool {
    builtin_layer(name).is_some()
}

/// Its place among [`builtin_pictures`]. `shared/flame.wgsl` names some of those.
pub fn builtin_layer(name: &str) -> Option<u32> {
    (0..)
        .zip(BUILT_IN)
        .find(|(_, (known, _))| *known == name)
        .map(|(layer, _)| layer)
}

pub fn builtin_pictures() -> Vec<Picture> {
    BUILT_IN
        .map(|(_, pattern)| Picture::new([SIDE; 2], painted(pattern)))
        .into()
}

pub fn load(name: &str) -> Result<Picture> {
    match BUILT_IN.iter().find(|(known, _)| *known == name) {
        Some(&(_, pattern)) => Ok(Picture::new([SIDE; 2], painted(pattern))),
        None if !name.contains(['.', '/', '\\']) && !files::exists(name.as_ref()) => {
            let names = BUILT_IN.map(|(name, _)| name);
            let way_out = suggestion(name, names)
                .unwrap_or(format!("give a PNG file, or one of {}", names.join(", ")));
            Err(Error::Invalid(format!(
                "there is no texture `{name}`; {way_out}"
            )))
        }
        None => Picture::read(name),
    }
}

fn painted(pattern: Pattern) -> Vec<[u8; 4]> {
    let texel = |index: u32| {
        let at = (Vec2::new((index % SIDE) as f32, (index / SIDE) as f32) + 0.5) * 2.0
            / SIDE as f32
            - 1.0;
        let [grey, alpha] = pattern(at.with_y(-at.y)).map(|value| (value * 255.0) as u8);
        [grey, grey, grey, alpha]
    };
    (0..SIDE * SIDE).map(texel).collect()
}
