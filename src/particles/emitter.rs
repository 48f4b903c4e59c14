//! An emitter's settings: an entry of a scene's `emitters` table.

use super::picture;
use crate::Result;
use crate::gpu::wgsl::Library;
use crate::settings::{self, Colour, Entry, Field, Fields};
use crate::source::EMITTERS;

/// What one binding holds, at 32 bytes each.
pub const MOST_PARTICLES: u32 = 4_000_000;
const FAR: std::ops::RangeInclusive<f64> = -1e4..=1e4;
const SECONDS: std::ops::RangeInclusive<f64> = 0.0..=1e6;

settings::words! {
    /// In the order of the constants of `particles/contract.wgsl`.
    pub enum Shape { Point = "point", Hemisphere = "hemisphere", Box = "box", Static = "static", Branches = "branches" }
    pub enum Collision { None = "none", Die = "die", Bounce = "bounce", Stick = "stick" }
    pub enum Anchor { World = "world", Soil = "soil", Source = "source", Dome = "dome", Camera = "camera" }
    pub enum Blend { Alpha = "alpha", Additive = "additive", Opaque = "opaque" }
    pub enum Billboard { Spherical = "spherical", Cylindrical = "cylindrical", None = "none" }
    pub enum Season { Any = "any", Spring = "spring", Summer = "summer", Autumn = "autumn", Fire = "fire", Winter = "winter" }
}

/// Where particles come from, how they move and how they look.
///
/// It has the keys of a scene file's `[emitters.NAME]`.
///
/// ```
/// let mut sparks = linden::Emitter::default();
/// sparks.set("rate", "500")?.set("lifetime", "[1, 2]")?.set("forces.gravity", "2")?;
/// assert!(sparks.set("lifetme", "1").unwrap_err().to_string().contains("lifetime"));
/// # Ok::<(), linden::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Emitter {
    pub(crate) enabled: bool,
    pub(crate) seed: u64,
    pub(crate) max: Option<u32>,
    pub(crate) shape: Shape,
    pub(crate) at: Anchor,
    pub(crate) plant: String,
    pub(crate) origin: [f64; 3],
    pub(crate) radius: f64,
    pub(crate) extent: [f64; 3],
    pub(crate) depths: [f64; 2],
    pub(crate) climbs: bool,
    pub(crate) direction: [f64; 3],
    pub(crate) spread: f64,
    pub(crate) speed: [f64; 2],
    pub(crate) rate: Option<f64>,
    pub(crate) burst: Option<u32>,
    pub(crate) start: f64,
    pub(crate) duration: Option<f64>,
    pub(crate) period: Option<f64>,
    pub(crate) season: Season,
    pub(crate) during: [f64; 2],
    pub(crate) lifetime: [f64; 2],
    pub(crate) gravity: f64,
    pub(crate) drag: f64,
    pub(crate) wind: f64,
    pub(crate) turbulence: f64,
    pub(crate) eddies: f64,
    pub(crate) collision: Collision,
    pub(crate) bounce: f64,
    pub(crate) feeds: f64,
    pub(crate) size: Vec<f64>,
    pub(crate) colours: Vec<Colour>,
    pub(crate) alpha: Vec<f64>,
    pub(crate) varied: bool,
    pub(crate) glow: f64,
    pub(crate) aspect: f64,
    pub(crate) stretch: f64,
    pub(crate) spin: f64,
    pub(crate) texture: String,
    pub(crate) shader: String,
    pub(crate) kernel: String,
    pub(crate) blend: Blend,
    pub(crate) billboard: Billboard,
}

impl Default for Emitter {
    fn default() -> Self {
        Self {
            enabled: true,
            seed: 0,
            max: None,
            shape: Shape::Point,
            at: Anchor::World,
            plant: String::new(),
            origin: [0.0; 3],
            radius: 1.0,
            extent: [1.0; 3],
            depths: [0.0, 1e6],
            climbs: false,
            direction: [0.0, 1.0, 0.0],
            spread: 20.0,
            speed: [0.5; 2],
            rate: None,
            burst: None,
            start: 0.0,
            duration: None,
            period: None,
            season: Season::Any,
            during: [0.0, 1.0],
            lifetime: [2.0; 2],
            gravity: 0.0,
            drag: 0.0,
            wind: 0.0,
            turbulence: 0.0,
            eddies: 0.4,
            collision: Collision::Bounce,
            bounce: 0.4,
            feeds: 0.0,
            size: vec![0.02],
            colours: vec![Colour(0xffffff)],
            alpha: vec![1.0],
            varied: false,
            glow: 0.0,
            aspect: 1.0,
            stretch: 0.0,
            spin: 0.0,
            texture: "soft".to_owned(),
            shader: String::new(),
            kernel: String::new(),
            blend: Blend::Alpha,
            billboard: Billboard::Spherical,
        }
    }
}

impl Emitter {
    /// Sets a key. The value is written as in TOML; text needs no quotes.
    pub fn set(&mut self, key: &str, value: &str) -> Result<&mut Self> {
        settings::set(self, key, value).map(|()| self)
    }

    pub(crate) fn comes_from_plant(&self) -> bool {
        matches!(self.shape, Shape::Static | Shape::Branches)
    }
}

impl Entry for Emitter {
    const TABLE: &'static str = "emitters";

    /// One that has a built-in's name starts as that.
    fn called(name: &str) -> Self {
        let mut emitter = Self::default();
        for (key, value) in EMITTERS.get(name).iter().flat_map(|file| {
            file.text()
                .lines()
                .filter_map(|line| line.split_once(" = "))
        }) {
            let outcome = emitter.set(key, value);
            debug_assert!(outcome.is_ok(), "{name}: {outcome:?}");
        }
        emitter
    }
}

impl Fields for Emitter {
    #[rustfmt::skip]
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::flag("enabled", &mut self.enabled, "whether it emits"),
            Field::seed("seed", &mut self.seed, "picks its particles"),
            Field::count("max", &mut self.max, 1..=MOST_PARTICLES, "the most that live at once; by default as many as it can emit in a lifetime"),
            Field::word("shape", &mut self.shape, "where they start; `static` is on a plant's leaves, and `branches` along its segments"),
            Field::word("at", &mut self.at, "what `origin` is measured from; at `camera`, a box repeats around the eye"),
            Field::name("plant", &mut self.plant, "the placed plant that it belongs to; its lengths are then in that plant's frame, where the plant is 1 across"),
            Field::vector("origin", &mut self.origin, FAR, "where it is"),
            Field::number("radius", &mut self.radius, 0.0..=1e4, "of a hemisphere; at `dome`, as a share of the globe's"),
            Field::vector("extent", &mut self.extent, 1e-6..=1e4, "the sides of a box"),
            Field::span("depths", &mut self.depths, 0.0..=1e6, "the depths of the branches that emit, the trunk being 0"),
            Field::flag("climbs", &mut self.climbs, "whether they emit one depth after another, over the duration"),
            Field::vector("direction", &mut self.direction, FAR, "the axis of the cone that they leave in"),
            Field::number("spread", &mut self.spread, 0.0..=180.0, "its half angle, in degrees"),
            Field::span("speed", &mut self.speed, 0.0..=1e4, "at birth"),
            Field::optional("rate", &mut self.rate, 0.0..=1e8, "births a second: 100, unless there is a burst or it is static"),
            Field::count("burst", &mut self.burst, 0..=MOST_PARTICLES, "births at the start; for `static`, one a leaf"),
            Field::number("start", &mut self.start, SECONDS, "the second at which it starts"),
            Field::optional("duration", &mut self.duration, SECONDS, "the seconds that it emits for; for `static`, those over which they fall, by default 10"),
            Field::optional("period", &mut self.period, SECONDS, "the seconds after which it starts again"),
            Field::word("season", &mut self.season, "takes the start, duration and period from the year"),
            Field::span("during", &mut self.during, 0.0..=1.0, "the part of that season"),
            Field::span("lifetime", &mut self.lifetime, 0.0..=3600.0, "in seconds; for `static`, from when it falls"),
            Field::number("forces.gravity", &mut self.gravity, FAR, "the acceleration downwards"),
            Field::number("forces.drag", &mut self.drag, 0.0..=50.0, "the deceleration for each unit of speed"),
            Field::number("forces.wind", &mut self.wind, 0.0..=1e4, "the acceleration in a wind of intensity 1"),
            Field::number("forces.turbulence", &mut self.turbulence, 0.0..=1e4, "the acceleration in an eddy"),
            Field::number("forces.eddies", &mut self.eddies, 1e-3..=1e4, "how large the eddies are"),
            Field::word("collision", &mut self.collision, "what a particle does at the ground or a collider"),
            Field::number("bounce", &mut self.bounce, 0.0..=1.0, "the share of its speed that it bounces back with"),
            Field::number("feeds", &mut self.feeds, -100.0..=100.0, "what each hit on the pot or a target adds to the hit count, rounded"),
            Field::curve("size", &mut self.size, 0.0..=1e3, "over its life"),
            Field::colours("colours", &mut self.colours, "over its life; more than 8 are resampled"),
            Field::curve("alpha", &mut self.alpha, 0.0..=1.0, "over its life"),
            Field::flag("varied", &mut self.varied, "whether each keeps one of the colours instead"),
            Field::number("glow", &mut self.glow, 0.0..=50.0, "the light that it gives; at 0 the sun and the sky light it"),
            Field::number("aspect", &mut self.aspect, 0.01..=100.0, "its width over its height"),
            Field::number("stretch", &mut self.stretch, 0.0..=10.0, "draws it out along the way that it goes in this many seconds"),
            Field::number("spin", &mut self.spin, 0.0..=50.0, "turns a second"),
            Field::path("texture", &mut self.texture, picture::is_builtin, "a PNG file with colour and alpha, or soft, square, leaf, flame, smoke, cloud or flake"),
            Field::path("shader", &mut self.shader, str::is_empty, "a WGSL file that colours its fragments"),
            Field::path("kernel", &mut self.kernel, |name| !Library::is_file(name), "what fills the slot `particles` for it alone"),
            Field::word("blend", &mut self.blend, "how it covers what is behind it"),
            Field::word("billboard", &mut self.billboard, "how it turns to face the eye"),
        ]
    }
}
