//! The built-in props, in metres, facing +X.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::{Affine3A, Quat, Vec2, Vec3, vec3};

use super::{Finish, Model};
use crate::settings::Colour;

/// Each with the colour of its paint.
type Maker = (&'static str, u32, fn(&mut Model, Colour));

const MAKERS: [Maker; 6] = [
    ("car", 0xb3231c, car),
    ("bench", 0x8f5f34, bench),
    ("lamp", 0x1f2a26, lamp),
    ("fountain", 0xb0a898, fountain),
    ("rock", 0x7d7a72, rock),
    ("plaza", 0xa3957a, plaza),
];
const IRON: Colour = Colour(0x22252a);

pub fn names() -> [&'static str; MAKERS.len()] {
    MAKERS.map(|(name, ..)| name)
}

pub fn exists(name: &str) -> bool {
    names().contains(&name)
}

pub fn model(name: &str, paint: Option<Colour>) -> Option<Model> {
    let &(_, own, make) = MAKERS.iter().find(|(known, ..)| *known == name)?;
    let mut model = Model::default();
    make(&mut model, paint.unwrap_or(Colour(own)));
    Some(model)
}

fn car(model: &mut Model, paint: Colour) {
    let (body, glass, chrome) = (
        Finish::new(paint, 1.0, 0.0),
        Finish::new(Colour(0x16222b), 1.0, 0.0),
        Finish::new(Colour(0xc4c8cc), 1.0, 0.0),
    );
    model.pebble(vec3(0.0, 0.62, 0.0), vec3(2.05, 0.36, 0.84), 0.42, body);
    model.pebble(vec3(-0.2, 0.98, 0.0), vec3(1.14, 0.47, 0.73), 0.55, glass);
    model.pebble(vec3(-0.22, 1.39, 0.0), vec3(0.88, 0.085, 0.61), 0.55, body);
    for side in [-1.0, 1.0] {
        for (foot, top) in [(0.9, 0.6), (-0.2, -0.2), (-1.3, -1.02)] {
            let wide = if foot == top { 0.73 } else { 0.56 };
            model.pipe(
                &[
                    vec3(foot, 0.92, side * wide),
                    vec3(foot * 0.55 + top * 0.45, 1.22, side * (wide - 0.02)),
                    vec3(top, 1.39, side * (wide - 0.12)),
                ],
                0.04,
                body,
            );
        }
        for along in [-1.28, 1.3] {
            let mut wheel = Model::default();
            wheel.lathe(
                &[
                    [0.0, -0.12],
                    [0.29, -0.12],
                    [0.34, -0.08],
                    [0.34, 0.08],
                    [0.29, 0.12],
                    [0.2, 0.11],
                ],
                20,
                Finish::new(Colour(0x161616), 0.1, 0.0),
            );
            wheel.lathe(&[[0.2, 0.11], [0.14, 0.14], [0.0, 0.155]], 20, chrome);
            model.append(
                &wheel,
                Affine3A::from_rotation_translation(
                    Quat::from_rotation_x(side * FRAC_PI_2),
                    vec3(along, 0.34, side * 0.76),
                ),
            );
        }
        model.pebble(
            vec3(1.97, 0.73, side * 0.52),
            vec3(0.08, 0.11, 0.13),
            1.0,
            Finish::new(Colour(0xfff6dc), 1.0, 0.0),
        );
        model.pebble(
            vec3(-1.99, 0.74, side * 0.55),
            vec3(0.05, 0.06, 0.15),
            0.6,
            Finish::new(Colour(0xe0661a), 1.0, 0.0),
        );
        model.pebble(
            vec3(side * 2.02, 0.42, 0.0),
            vec3(0.1, 0.05, 0.76),
            0.5,
            chrome,
        );
    }
}

fn bench(model: &mut Model, paint: Colour) {
    let (wood, iron) = (Finish::new(paint, 0.25, 0.25), Finish::new(IRON, 0.5, 0.0));
    for slat in [0.0, 1.0, 2.0, 3.0] {
        model.pebble(
            vec3(0.2 - 0.125 * slat, 0.45, 0.0),
            vec3(0.052, 0.02, 0.9),
            0.15,
            wood,
        );
    }
    for slat in [0.0, 1.0, 2.0] {
        model.pebble(
            vec3(-0.255 - 0.025 * slat, 0.59 + 0.125 * slat, 0.0),
            vec3(0.02, 0.052, 0.9),
            0.15,
            wood,
        );
    }
    for end in [-0.78, 0.78] {
        model.pipe(
            &[
                vec3(-0.33, 0.025, end),
                vec3(-0.25, 0.42, end),
                vec3(-0.35, 0.88, end),
            ],
            0.025,
            iron,
        );
        model.pipe(
            &[
                vec3(0.25, 0.025, end),
                vec3(0.21, 0.42, end),
                vec3(0.23, 0.64, end),
                vec3(-0.29, 0.66, end),
            ],
            0.025,
            iron,
        );
        model.pipe(
            &[vec3(0.21, 0.41, end), vec3(-0.25, 0.41, end)],
            0.025,
            iron,
        );
    }
}

fn lamp(model: &mut Model, paint: Colour) {
    let metal = Finish::new(paint, 0.6, 0.0);
    model.lathe(
        &[
            [0.2, 0.0],
            [0.2, 0.1],
            [0.12, 0.2],
            [0.1, 0.8],
            [0.13, 0.85],
            [0.06, 0.95],
            [0.04, 3.0],
            [0.14, 3.1],
            [0.0, 3.1],
        ],
        12,
        metal,
    );
    model.lathe(
        &[[0.12, 3.1], [0.23, 3.55]],
        6,
        Finish::new(Colour(0xfff2cf), 0.8, 0.0),
    );
    model.lathe(
        &[[0.0, 3.55], [0.3, 3.55], [0.07, 3.76], [0.0, 3.92]],
        6,
        metal,
    );
}

fn fountain(model: &mut Model, paint: Colour) {
    let (stone, water) = (
        Finish::new(paint, 0.1, 0.3),
        Finish::new(Colour(0x2c6470), 1.0, 0.15),
    );
    model.lathe(
        &[
            [2.3, 0.0],
            [2.3, 0.12],
            [2.15, 0.14],
            [2.15, 0.45],
            [2.28, 0.5],
            [2.28, 0.6],
            [1.9, 0.6],
            [1.9, 0.4],
        ],
        40,
        stone,
    );
    model.lathe(&[[1.9, 0.48], [0.0, 0.48]], 40, water);
    model.lathe(
        &[
            [0.45, 0.45],
            [0.3, 0.7],
            [0.18, 1.0],
            [0.25, 1.3],
            [0.8, 1.5],
            [1.0, 1.7],
            [0.9, 1.7],
            [0.88, 1.64],
        ],
        24,
        stone,
    );
    model.lathe(&[[0.88, 1.66], [0.0, 1.66]], 24, water);
    model.lathe(
        &[
            [0.16, 1.65],
            [0.09, 2.0],
            [0.2, 2.2],
            [0.14, 2.35],
            [0.0, 2.5],
        ],
        12,
        stone,
    );
}

fn rock(model: &mut Model, paint: Colour) {
    let stone = Finish::new(paint, 0.05, 0.7);
    for (turn, at, half) in [
        (0.3, vec3(0.0, 0.0, 0.0), vec3(0.8, 0.75, 0.6)),
        (1.4, vec3(0.75, 0.0, 0.35), vec3(0.45, 0.4, 0.38)),
        (2.2, vec3(-0.55, 0.0, 0.6), vec3(0.3, 0.22, 0.25)),
    ] {
        let mut boulder = Model::default();
        boulder.lathe(
            &[
                [0.92, 0.0],
                [1.0, 0.3],
                [0.8, 0.72],
                [0.35, 0.97],
                [0.0, 1.0],
            ],
            7,
            stone,
        );
        model.append(
            &boulder,
            Affine3A::from_scale_rotation_translation(half, Quat::from_rotation_y(turn), at),
        );
    }
}

fn plaza(model: &mut Model, paint: Colour) {
    model.lathe(
        &[[8.0, 0.0], [8.0, 0.05], [7.75, 0.05], [7.75, 0.02]],
        64,
        Finish::new(Colour(0x8c877d), 0.05, 0.4),
    );
    model.lathe(
        &[[7.75, 0.02], [0.0, 0.02]],
        64,
        Finish::new(paint, 0.0, 0.35),
    );
}

impl Model {
    /// Adds a superellipsoid: a ball at a `roundness` of 1, and nearer to a box the lower that is.
    fn pebble(&mut self, centre: Vec3, half: Vec3, roundness: f32, finish: Finish) {
        let (sides, bands) = if roundness < 0.3 { (12, 6) } else { (28, 14) };
        let row = |band: u32| {
            (0..=sides)
                .map(|side| {
                    let (around, up) = (
                        Vec2::from_angle(TAU * side as f32 / sides as f32),
                        Vec2::from_angle(PI * (band as f32 / bands as f32 - 0.5)),
                    );
                    let raised = |power: f32| {
                        vec3(up.x * around.y, up.y, up.x * around.x)
                            .map(|value| (value.abs() - 1e-6).max(0.0).powf(power).copysign(value))
                    };
                    finish.at(
                        centre + raised(roundness) * half,
                        (raised(2.0 - roundness) / half).normalize(),
                    )
                })
                .collect()
        };
        self.sheet(&(0..=bands).map(row).collect::<Vec<_>>());
    }
}
