//! The built-in kinds of planet.

/// Colours are sRGB.
#[derive(Clone, Copy)]
pub struct Scheme {
    pub name: &'static str,
    /// From the shore to the highest peak.
    pub land: &'static [u32],
    pub rock: u32,
    pub ice: u32,
    pub shallows: u32,
    pub deep: u32,
    /// The colour that the air scatters, and how much air there is, where Earth has 1.
    pub sky: u32,
    pub air: f64,
    /// In degrees of latitude. At 90 there are none.
    pub caps: f64,
    /// The defaults for the keys of these names.
    pub ocean: f64,
    pub craters: f64,
    /// The default mountain frequency, where Earth has 1.
    pub ranges: f64,
    /// From 0 to 1: how much grass its climate allows. A planet with a forest has 1.
    pub fertility: f32,
}

const EARTH: Scheme = Scheme {
    name: "earth",
    land: &[
        0x857f55, 0x3f5f28, 0x2f4f24, 0x3a5224, 0x535c33, 0x6b6242, 0x5f564b, 0xdfe3e8, 0xe8ecf0,
        0xe8ecf0,
    ],
    rock: 0x61594f,
    ice: 0xdde6ee,
    shallows: 0x1f7f86,
    deep: 0x06244a,
    sky: 0x74acff,
    air: 1.0,
    caps: 70.0,
    ocean: 0.0,
    craters: 0.0,
    ranges: 1.0,
    fertility: 1.0,
};

const DRY: Scheme = Scheme {
    ocean: -1.0,
    caps: 90.0,
    fertility: 0.0,
    ..EARTH
};

#[rustfmt::skip]
pub const SCHEMES: [Scheme; 6] = [
    EARTH,
    Scheme { name: "mars", land: &[0x4a3026, 0x543528, 0x6b3e2a, 0x94532f, 0xa6653b, 0xb07c52, 0xbd9670], rock: 0x57382a, ice: 0xe2d9d0, sky: 0xffbf94, air: 0.35, caps: 74.0, craters: 0.3, ranges: 0.6, ..DRY },
    Scheme { name: "moon", land: &[0x3a3a3d, 0x404043, 0x4d4d4f, 0x777672, 0x868480, 0x94928d, 0xa3a19b], rock: 0x8c8a86, air: 0.0, craters: 0.85, ranges: 0.12, ..DRY },
    Scheme { name: "venus", land: &[0x4d2c14, 0x663a18, 0x85531f, 0xa06f2c, 0xb58a42, 0xcdb070], rock: 0x4f3722, sky: 0xffd98a, air: 2.6, craters: 0.06, ..DRY },
    Scheme { name: "desert", land: &[0x6f7a45, 0xc9b58a, 0xc2a068, 0xb8874c, 0xa8683a, 0x8d5233, 0xb59a7c], rock: 0x7d4a30, shallows: 0x2a9a96, sky: 0x92b8ff, air: 0.7, ocean: -0.22, ..DRY },
    Scheme { name: "ice", land: &[0x7f9fb5, 0xa9c3d4, 0xc8d9e4, 0xdae5ed, 0xe6edf2, 0xf0f4f7], rock: 0x4f5d6b, shallows: 0x3d86a3, deep: 0x0a2c4d, air: 0.6, caps: 42.0, ocean: -0.08, craters: 0.1, fertility: 0.0, ..EARTH },
];
