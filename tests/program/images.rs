//! Pictures, compared with those in `tests/images`. `LINDEN_BLESS=1` replaces the stored ones.

use std::path::Path;

use crate::sandbox::Sandbox;

pub struct Picture {
    pub size: [usize; 2],
    /// In Oklab, where a distance of about 0.02 is just noticeable.
    pixels: Vec<[f32; 3]>,
}

impl Picture {
    pub fn load(path: &Path) -> Self {
        let file = std::io::BufReader::new(std::fs::File::open(path).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let info = reader.next_frame(&mut bytes).unwrap();
        let rgb = bytes
            .chunks(info.color_type.samples())
            .map(|pixel| [pixel[0], pixel[1], pixel[2]]);
        Self::from_rgb([info.width as usize, info.height as usize], rgb)
    }

    pub fn from_rgb(size: [usize; 2], rgb: impl Iterator<Item = [u8; 3]>) -> Self {
        Self {
            size,
            pixels: rgb.map(oklab).collect(),
        }
    }

    #[cfg(all(target_os = "linux", feature = "viewer"))]
    pub fn top(&self, rows: usize) -> Self {
        Self {
            size: [self.size[0], rows],
            pixels: self.pixels[..self.size[0] * rows].to_vec(),
        }
    }

    /// The share of 4x4 blocks whose mean colour differs visibly. Blocks forgive what adapters do
    /// differently: where an edge's samples fall.
    pub fn difference(&self, other: &Self) -> f64 {
        assert_eq!(self.size, other.size);
        let [width, height] = self.size;
        let differs = |&(x, y): &(usize, usize)| {
            let indices =
                || (0..16).map(move |within| (y * 4 + within / 4) * width + x * 4 + within % 4);
            let gap = |c: usize| {
                indices()
                    .map(|i| self.pixels[i][c] - other.pixels[i][c])
                    .sum::<f32>()
                    / 16.0
            };
            (0..3).map(|c| gap(c).powi(2)).sum::<f32>().sqrt() > 0.03
        };
        let blocks = (0..height / 4).flat_map(|y| (0..width / 4).map(move |x| (x, y)));
        blocks.filter(differs).count() as f64 / (width / 4 * (height / 4)) as f64
    }
}

/// Björn Ottosson's Oklab (2020).
fn oklab(srgb: [u8; 3]) -> [f32; 3] {
    let apply = |matrix: [[f32; 3]; 3], v: [f32; 3]| {
        matrix.map(|row| (0..3).map(|i| row[i] * v[i]).sum::<f32>())
    };
    let linear = srgb.map(|byte| (f32::from(byte) / 255.0).powf(2.2));
    let cones = apply(
        [
            [0.4122, 0.5363, 0.0514],
            [0.2119, 0.6807, 0.1074],
            [0.0883, 0.2817, 0.6300],
        ],
        linear,
    );
    apply(
        [
            [0.2105, 0.7936, -0.0041],
            [1.9780, -2.4286, 0.4506],
            [0.0259, 0.7828, -0.8087],
        ],
        cones.map(f32::cbrt),
    )
}

const TOLERANCE: f64 = 0.005;

fn render(arguments: &str) -> (Sandbox, Picture) {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!(
        "render {arguments} --size 320x240 -o out.png --stats stats.json"
    ));
    let picture = Picture::load(&sandbox.path("out.png"));
    (sandbox, picture)
}

pub fn assert_looks_as_stored(name: &str, arguments: &str) -> Sandbox {
    let (sandbox, picture) = render(arguments);
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/images/{name}.png"));
    if std::env::var_os("LINDEN_BLESS").is_some() {
        std::fs::copy(sandbox.path("out.png"), &stored).unwrap();
    }
    let difference = picture.difference(&Picture::load(&stored));
    if difference > TOLERANCE {
        let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.png"));
        std::fs::copy(sandbox.path("out.png"), &kept).unwrap();
        panic!(
            "{:.1}% of {name} differs: see {}",
            difference * 100.0,
            kept.display()
        );
    }
    sandbox
}

#[test]
fn a_tree_with_leaves() {
    assert_looks_as_stored("plant", "plant");
}

#[test]
fn a_flat_plant() {
    assert_looks_as_stored("plant-f", "plant-f");
}

#[test]
fn tubes_and_joints_from_either_turtle() {
    assert_looks_as_stored("hilbert-3d", "hilbert-3d");
    assert_looks_as_stored("hilbert-3d", "hilbert-3d --kernel turtle=branch");
}

#[test]
fn a_wireframe() {
    assert_looks_as_stored("wireframe", "hilbert-3d -n 1 --wireframe");
}

#[test]
fn a_graph_whole_and_down_to_single_segments() {
    assert_looks_as_stored("plant-f-12-graph", "plant-f -n 12");
    assert_looks_as_stored("fractal", "fractal --set camera.dive=1");
}

#[test]
fn twenty_five_million_segments() {
    let stats = assert_looks_as_stored("plant-f-12", "plant-f -n 12 --set plant.path=flat")
        .json("stats.json");
    assert_eq!(stats["segments"], 25_159_680);
    assert!(stats["gpu_bytes"].as_u64().unwrap() < 48 * 25_159_680);
}

#[test]
fn the_tolerance_notices_a_small_change() {
    let plain = render("plant-f").1;
    assert!(plain.difference(&render("plant-f --set plant.angles=23.5").1) > TOLERANCE);
}

#[test]
fn polygons() {
    assert_looks_as_stored("flowering", "flowering");
}
