//! A frame as a few stages, each with its colour: the stacked bar of the viewer and of the report.

use super::report::{CAMERA_DRAW, Measurement};

/// A name, an sRGB colour, and the starts of the names of its passes. A pass goes to the first that fits.
type Stage = (&'static str, [u8; 3], &'static [&'static str]);

/// Kernels are warm, drawing is green and blue, and the rest is grey.
const STAGES: [Stage; 15] = [
    ("plant kernels", [242, 201, 76], &["plant/", "calm/"]),
    (
        "planet kernels",
        [233, 140, 58],
        &["mesh/", "ground/", "forest/"],
    ),
    ("sky kernels", [246, 222, 160], &["sky/"]),
    ("grass kernels", [196, 160, 40], &["cover/", "camera/grass"]),
    ("particle kernels", [224, 92, 92], &["particles/"]),
    (
        "culling",
        [214, 130, 190],
        &[
            "camera/cull",
            "camera/seed",
            "camera/expand",
            "camera/select",
            "camera/light",
            "shadow/cull",
            "shadow/seed",
            "shadow/expand",
            "shadow/select",
        ],
    ),
    ("shadows", [122, 104, 196], &["shadow/"]),
    ("plants", [150, 200, 90], &["camera/draw.plants"]),
    ("trees", [62, 148, 96], &["camera/draw.trees"]),
    ("grass", [200, 220, 120], &["camera/draw.grass"]),
    ("props", [176, 146, 112], &["camera/draw.props"]),
    ("ground", [74, 176, 172], &["camera/draw.ground"]),
    ("sky", [104, 160, 230], &["camera/draw.sky"]),
    ("other drawing", [184, 208, 232], &["camera/"]),
    ("post", [140, 146, 154], &[""]),
];

pub struct Segment {
    pub name: &'static str,
    pub colour: [u8; 3],
    /// In a mean frame.
    pub ms: f64,
    /// Its passes, each with its milliseconds.
    pub passes: Vec<(String, f64)>,
}

impl Segment {
    /// A line for it, and one for each pass.
    pub fn details(&self) -> String {
        let passes = self
            .passes
            .iter()
            .map(|(name, ms)| format!("\n{name}: {ms:.2}"));
        format!(
            "{}: {:.2} ms{}",
            self.name,
            self.ms,
            passes.collect::<String>()
        )
    }
}

/// The stages that a scene has. The camera's draw keeps its own time, divided in the shares of the split frames.
pub fn of(result: &Measurement) -> Vec<Segment> {
    let split_ms: f64 = result.draws.iter().map(|draw| draw.mean_ms).sum();
    let mut segments = Vec::from(STAGES.map(|(name, colour, _)| Segment {
        name,
        colour,
        ms: 0.0,
        passes: Vec::new(),
    }));
    for pass in &result.passes {
        let parts: Vec<(&String, f64)> = match pass.name == CAMERA_DRAW && split_ms > 0.0 {
            true => (result.draws.iter())
                .map(|draw| (&draw.name, pass.mean_ms * draw.mean_ms / split_ms))
                .collect(),
            false => vec![(&pass.name, pass.mean_ms)],
        };
        for (name, ms) in parts {
            let fits = |(.., starts): &Stage| starts.iter().any(|start| name.starts_with(start));
            let segment = &mut segments[STAGES.iter().position(fits).unwrap_or_default()];
            segment.ms += ms;
            segment.passes.push((name.clone(), ms));
        }
    }
    segments.retain(|segment| segment.ms > 0.0);
    segments
}

/// The name and the colour of each stage that any of these scenes has.
pub fn legend<'a>(results: impl Iterator<Item = &'a Measurement>) -> Vec<(&'static str, [u8; 3])> {
    let names: Vec<&str> = results.flat_map(of).map(|segment| segment.name).collect();
    let present = STAGES.iter().filter(|(name, ..)| names.contains(name));
    present.map(|&(name, colour, _)| (name, colour)).collect()
}
