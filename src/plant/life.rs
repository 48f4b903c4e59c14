//! What time does to a plant, as the kernels take it. `shared/life.wgsl` has the twins.

use glam::Vec3;

use crate::gpu::shared_struct;

shared_struct! {
    /// How much of a plant is there. It acts where pieces are drawn, so it needs no turtle.
    pub struct Age {
        /// The depths of branches that are shown. At 0, the rest is ignored and all is shown.
        pub depths: f32,
        /// How many depths the growth has passed, and the fire.
        pub grown: f32,
        pub burnt: f32,
        /// A factor on the size of leaves, and the share of them that has fallen.
        pub foliage: f32,
        pub shed: f32,
        pub ghosting: f32,
        /// How many depths of charred wood are left, or below 0 if wood fades as it burns.
        pub standing: f32,
        pub _padding: f32,
    }
}

impl Age {
    pub const MATURE: Self = Self {
        depths: 0.0,
        grown: 0.0,
        burnt: 0.0,
        foliage: 1.0,
        shed: 0.0,
        ghosting: 0.0,
        standing: -1.0,
        _padding: 0.0,
    };
    /// In depths: how long after its wood a leaf is done, how long wood takes to burn, and how long to crumble.
    pub const UNFOLDING: f32 = 0.6;
    pub const BURNING: f32 = 1.25;
    pub const CRUMBLING: f32 = 0.3;
}

shared_struct! {
    /// What bends a plant, in the grammar's units. A turtle that `handles forces` applies them all, and a sway kernel the wind.
    pub struct Forces {
        /// Where the sun is, and the radians by which it turns a trunk over the plant's span.
        pub sun: Vec3,
        pub pull: f32,
        /// The same radians for the wind, in its direction; and those by which a leaf flutters.
        pub wind: Vec3,
        pub flutter: f32,
        /// Of the sway along the wind, the sway across it, and the flutter.
        pub phases: Vec3,
        /// The longest way from the root to a tip.
        pub span: f32,
        pub floor: f32,
        /// The pot is a cylinder around the Y axis, whose top is at the root.
        pub pot_radius: f32,
        pub act: u32,
        /// Whether a piece may be longer or shorter than its command, and so starts where its parent ends.
        pub stretches: u32,
    }
}

impl Forces {
    pub const NONE: Self = Self {
        sun: Vec3::ZERO,
        pull: 0.0,
        wind: Vec3::ZERO,
        flutter: 0.0,
        phases: Vec3::ZERO,
        span: 0.0,
        floor: 0.0,
        pot_radius: 0.0,
        act: 0,
        stretches: 0,
    };

    /// These with a wind, whose length is its intensity. `flutter` is a factor on how far leaves flutter.
    pub fn in_wind(self, wind: Vec3, flutter: f32, phases: Vec3) -> Self {
        /// In a wind of intensity 1: the radians by which a trunk bends over the plant's span, and a leaf flutters.
        const SWAY: f32 = 0.085;
        const FLUTTER: f32 = 0.3;
        match wind == Vec3::ZERO {
            true => self.calm(),
            false => Self {
                wind: wind * SWAY,
                flutter: wind.length().sqrt().min(2.0) * FLUTTER * flutter,
                phases,
                ..self
            },
        }
    }

    /// The same with no wind.
    pub fn calm(self) -> Self {
        Self {
            wind: Vec3::ZERO,
            flutter: 0.0,
            phases: Vec3::ZERO,
            ..self
        }
    }
}
