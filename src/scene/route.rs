//! Which path a living plant takes: its word written out, or its grammar as a graph.

use super::settings::Settings;
use crate::commands::{Graph, Obstacle};
use crate::plant::{CULL, EXPAND, Path, TURTLE};

/// From this many segments and leaves on, a graph draws faster than a word, which is exact to the last twig.
const PIECES_FOR_A_GRAPH: u128 = 500_000;

/// What a grammar allows: the segments and leaves of its graph, or why it has none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Route(Result<u128, Obstacle>);

impl Route {
    pub fn of(graph: &Result<Graph, Obstacle>) -> Self {
        let pieces = |graph: &Graph| graph.summary.segments.saturating_add(graph.summary.leaves);
        Self(graph.as_ref().map(pieces).map_err(|why| *why))
    }

    /// Why it cannot be a graph under these settings, if so.
    pub fn obstacle(self, settings: &Settings) -> Option<Obstacle> {
        let plant = &settings.plant;
        let sheds = || {
            settings
                .emitters_in_use()
                .iter()
                .any(|(_, emitter)| emitter.comes_from_plant())
        };
        let obstacles = [
            (
                settings.wind.intensity > 0.0,
                "wind bends every branch differently",
            ),
            (
                settings.has_forces(),
                "the sun's pull, a floor, a vessel or rain acts on it",
            ),
            (settings.year.exists(), "it has seasons or fire"),
            (sheds(), "particles come from it"),
            (plant.smoothness > 1, "it has a `plant.smoothness`"),
            (plant.ghosting > 0.0, "it has a `plant.ghosting`"),
            (
                settings.kernels.get(&TURTLE).is_some(),
                "a `turtle` kernel is chosen",
            ),
            (
                settings.kernels.get(&CULL).is_some(),
                "a `cull` kernel is chosen",
            ),
        ];
        self.0.err().or(obstacles
            .into_iter()
            .find_map(|(is_there, why)| is_there.then_some(why)))
    }

    /// Whether it is a graph, and a reason that finishes "because".
    pub fn choose(self, settings: &Settings) -> (bool, &'static str) {
        match (settings.plant.path, self.obstacle(settings)) {
            (Path::Flat, _) | (Path::Graph, None) => {
                (settings.plant.path == Path::Graph, "`plant.path` says so")
            }
            (_, Some(why)) => (false, why),
            _ if self.0.is_ok_and(|pieces| pieces >= PIECES_FOR_A_GRAPH) => {
                (true, "its expansions repeat, and it is large")
            }
            _ if settings.kernels.get(&EXPAND).is_some() => (true, "an `expand` kernel is chosen"),
            _ if settings.camera.dive.is_some() => (true, "the camera dives into it"),
            _ => (
                false,
                "it has under 500,000 segments and leaves, so a graph would not pay",
            ),
        }
    }

    pub fn is_graph(self, settings: &Settings) -> bool {
        self.choose(settings).0
    }

    /// Whether a plant that was prepared for `former` must be prepared again for `next`, or refused.
    pub fn differs(self, former: &Settings, next: &Settings) -> bool {
        self.is_graph(former) != self.is_graph(next)
            || next.plant.path == Path::Graph && !self.is_graph(next)
    }
}
