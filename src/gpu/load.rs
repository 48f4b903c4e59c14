//! How much one submission may hold. The [`Recorder`](super::Recorder) submits whenever it has that much.

/// Work for the device.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Load {
    pub passes: u64,
    pub dispatches: u64,
    /// An indirect dispatch counts as the most that it can be.
    pub invocations: u64,
}

impl Load {
    /// wgpu's Metal back end loses the device at 4,096 unsubmitted command buffers, and a pass opens two.
    /// Windows resets a GPU that is busy for two seconds; the other limits keep well below that both a long
    /// chain of small dispatches, whose invocations may each loop a thousand times, and a few large ones.
    pub const LIMIT: Self = Self {
        passes: 256,
        dispatches: 256,
        invocations: 1 << 23,
    };

    /// A pass with no dispatches yet.
    pub const PASS: Self = Self {
        passes: 1,
        dispatches: 0,
        invocations: 0,
    };

    pub fn is_within_limit(self) -> bool {
        self.max(Self::LIMIT) == Self::LIMIT
    }

    pub fn max(self, other: Self) -> Self {
        self.combine(other, u64::max)
    }

    fn combine(self, other: Self, each: fn(u64, u64) -> u64) -> Self {
        Self {
            passes: each(self.passes, other.passes),
            dispatches: each(self.dispatches, other.dispatches),
            invocations: each(self.invocations, other.invocations),
        }
    }
}

impl std::ops::Add for Load {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.combine(other, u64::saturating_add)
    }
}
