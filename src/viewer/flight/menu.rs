//! A planet's main parameters, at the head of the settings panel.

use std::ops::RangeInclusive;

use egui::{RichText, Slider, SliderClamping};

use crate::planet::{PlanetSettings, SCHEMES, TerrainParameters};
use crate::viewer::controls::Action;
use crate::viewer::editor::stepper;
use crate::viewer::overlay::DIM;

pub fn show(
    ui: &mut egui::Ui,
    current: &PlanetSettings,
    shape: &TerrainParameters,
    actions: &mut Vec<Action>,
) {
    let mut next = current.clone();
    ui.horizontal_wrapped(|ui| {
        actions.extend(
            ui.button("Random")
                .clicked()
                .then_some(Action::RandomPlanet),
        );
        for scheme in &SCHEMES {
            if ui
                .selectable_label(scheme.name == current.scheme, scheme.name)
                .clicked()
            {
                next = current.in_scheme(scheme);
            }
        }
    });
    ui.add_space(6.0);
    egui::Grid::new("parameters")
        .spacing([10.0, 7.0])
        .show(ui, |ui| parameters(ui, &mut next, shape));
    actions.extend((next != *current).then(|| Action::Reshape(next.into())));
}

fn parameters(ui: &mut egui::Ui, next: &mut PlanetSettings, shape: &TerrainParameters) {
    ui.label(RichText::new("seed").color(DIM));
    next.seed = ui
        .horizontal(|ui| stepper(ui, next.seed, u32::MAX.into()))
        .inner
        .unwrap_or(next.seed);
    ui.end_row();

    let scheme = next.base_scheme();
    if let Some(radius) = slider(
        ui,
        "radius (m)",
        shape.radius,
        100.0..=TerrainParameters::MOST_RADIUS,
    ) {
        next.amplitude = next.amplitude.map(|amplitude| {
            (amplitude * radius / shape.radius).min(TerrainParameters::MOST_RELIEF * radius)
        });
        next.radius = radius;
    }
    let relief = 1e-4 * shape.radius..=TerrainParameters::MOST_RELIEF * shape.radius;
    next.amplitude = slider(ui, "amplitude (m)", shape.amplitude, relief).or(next.amplitude);
    next.ocean = slider(ui, "ocean height", shape.ocean, -1.0..=1.0).or(next.ocean);
    next.continent_frequency = slider(
        ui,
        "continent freq.",
        shape.continent_frequency,
        0.1..=100.0,
    )
    .unwrap_or(next.continent_frequency);
    next.mountain_frequency = slider(ui, "mountain freq.", shape.mountain_frequency, 0.1..=1e4)
        .or(next.mountain_frequency);
    next.craters = slider(ui, "craters", shape.craters, 0.0..=1.0).or(next.craters);
    next.air = slider(ui, "air", next.air.unwrap_or(scheme.air), 0.0..=10.0).or(next.air);
    next.caps = slider(
        ui,
        "caps from (°)",
        next.caps.unwrap_or(scheme.caps),
        0.0..=90.0,
    )
    .or(next.caps);
    let triangles = slider(ui, "triangles", shape.triangles.into(), 100.0..=2e6);
    next.triangles = triangles.map(|count| count as u32).or(next.triangles);
}

/// A row, and the new value if the user has moved it. A range that starts above 0 is logarithmic.
fn slider(
    ui: &mut egui::Ui,
    label: &str,
    mut value: f64,
    range: RangeInclusive<f64>,
) -> Option<f64> {
    ui.label(RichText::new(label).color(DIM));
    let decimals = if value < 100.0 { 2 } else { 0 };
    let slider = Slider::new(&mut value, range.clone())
        .logarithmic(*range.start() > 0.0)
        .clamping(SliderClamping::Edits)
        .custom_formatter(move |value, _| format!("{value:.decimals$}"));
    let is_changed = ui.add(slider).changed();
    ui.end_row();
    is_changed.then(|| value.clamp(*range.start(), *range.end()))
}
