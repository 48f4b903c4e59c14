//! The `props` and `polycylinders` tables of a scene.

use std::f32::consts::FRAC_PI_2;

use glam::{Affine3A, DVec3, Quat, Vec3};

use super::{Finish, Model, builtin, files};
use crate::settings::{self, Colour, Entry, Field, Fields};
use crate::{Diagnostic, Error, Result};

settings::words! {
    pub enum Up { Y = "y", Z = "z" }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Prop {
    pub model: String,
    pub size: Option<f64>,
    pub position: [f64; 3],
    pub heading: f64,
    pub up: Up,
    pub colour: Option<Colour>,
}

impl Default for Prop {
    fn default() -> Self {
        Self {
            model: String::new(),
            size: None,
            position: [0.0; 3],
            heading: 0.0,
            up: Up::Y,
            colour: None,
        }
    }
}

impl Entry for Prop {
    const TABLE: &'static str = "props";

    fn called(name: &str) -> Self {
        Self {
            model: if builtin::exists(name) { name } else { "" }.to_owned(),
            ..Self::default()
        }
    }
}

impl Fields for Prop {
    #[rustfmt::skip]
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::path("model", &mut self.model, builtin::exists, "a PLY or OBJ file, or car, bench, lamp, fountain, rock or plaza; by default the prop's own name"),
            Field::optional("size", &mut self.size, 0.0..=1e4, "its longest side; by default as the model has it, and 0 leaves it out"),
            Field::vector("position", &mut self.position, -1e5..=1e5, "of the middle of its foot; y is from the ground there"),
            Field::number("heading", &mut self.heading, -360.0..=360.0, "degrees about the vertical"),
            Field::word("up", &mut self.up, "the file's vertical axis"),
            Field::tint("colour", &mut self.colour, "in place of the file's colours, or a built-in's paint"),
        ]
    }
}

impl Prop {
    pub fn is_in_metres(&self) -> bool {
        self.size.is_none() && builtin::exists(&self.model)
    }

    /// At its size and heading, standing on y = 0 over the origin.
    /// Tells `warn` what the model's file has that the prop lacks.
    pub fn load(&self, name: &str, warn: impl Fn(&Diagnostic)) -> Result<Model> {
        let given = match builtin::model(&self.model, self.colour) {
            Some(model) => model,
            None if self.model.is_empty() => {
                return Err(Error::Invalid(format!(
                    "the prop `{name}` has no model: give it a `props.{name}.model`"
                )));
            }
            None => files::load(&self.model, self.colour, warn)?,
        };
        let upright = Quat::from_rotation_x(if self.up == Up::Z { -FRAC_PI_2 } else { 0.0 });
        let corners = given
            .vertices
            .iter()
            .map(|vertex| upright * vertex.position);
        let (low, high) = corners.fold((Vec3::MAX, Vec3::MIN), |(low, high), at| {
            (low.min(at), high.max(at))
        });
        let scale = self
            .size
            .map_or(1.0, |size| size as f32 / (high - low).max_element());
        let mut model = Model::default();
        if scale > 0.0 {
            let stood =
                Affine3A::from_rotation_translation(upright, -low.midpoint(high).with_y(low.y));
            model.append(
                &given,
                Affine3A::from_scale_rotation_translation(
                    Vec3::splat(scale),
                    Quat::from_rotation_y(self.heading.to_radians() as f32),
                    Vec3::ZERO,
                ) * stood,
            );
        }
        Ok(model)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Polycylinder {
    pub points: Vec<[f64; 3]>,
    pub radius: f64,
    pub colour: Colour,
}

impl Default for Polycylinder {
    fn default() -> Self {
        Self {
            points: vec![[0.0; 3], [0.0, 1.0, 0.0]],
            radius: 0.05,
            colour: Colour(0x9a9a9a),
        }
    }
}

impl Entry for Polycylinder {
    const TABLE: &'static str = "polycylinders";
}

impl Fields for Polycylinder {
    #[rustfmt::skip]
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::points("points", &mut self.points, -1e5..=1e5, "what it runs through"),
            Field::number("radius", &mut self.radius, 1e-4..=1e3, "of its cylinders, and of the balls that join them"),
            Field::colour("colour", &mut self.colour, "of its paint"),
        ]
    }
}

impl Polycylinder {
    pub fn model(&self) -> Model {
        let (mut model, points) = (
            Model::default(),
            self.points
                .iter()
                .map(|&point| DVec3::from(point).as_vec3()),
        );
        model.pipe(
            &points.collect::<Vec<_>>(),
            self.radius as f32,
            Finish::new(self.colour, 0.5, 0.0),
        );
        model
    }
}
