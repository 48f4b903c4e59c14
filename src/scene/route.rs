//! Which path a living plant takes: its word written out, or its grammar as a graph.

use super::settings::Settings;
use crate::commands::{Graph, Obstacle};
use crate::plant::{CULL, EXPAND, Path, TURTLE};

/// From this many segments and leaves on, a graph draws faster than a word, which is exact to the last twig.
const PIECES_FOR_A_GRAPH: f64 = 500_000.0;

/// What a grammar allows: a graph, or why it has none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Route(Result<Choice, Obstacle>);

/// What decides between the paths for a grammar that has both.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Choice {
    is_large: bool,
    is_crowded: bool,
    /// Whether the word is within the limit on symbols.
    has_word: bool,
}

impl Route {
    pub fn of(graph: &Result<Graph, Obstacle>, has_word: bool) -> Self {
        Self(graph.as_ref().map_err(|why| *why).map(|graph| Choice {
            is_large: graph.records.pieces >= PIECES_FOR_A_GRAPH,
            is_crowded: graph.small_parts >= PIECES_FOR_A_GRAPH,
            has_word,
        }))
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
        ];
        self.0.err().or(obstacles
            .into_iter()
            .find_map(|(is_there, why)| is_there.then_some(why)))
    }

    /// Whether it is a graph, and a reason that finishes "because".
    pub fn choose(self, settings: &Settings) -> (bool, &'static str) {
        let choice = match (settings.plant.path, self.obstacle(settings), self.0) {
            (Path::Flat, ..) => return (false, "`plant.path` says so"),
            (_, Some(why), _) | (.., Err(why)) => return (false, why),
            (Path::Graph, ..) => return (true, "`plant.path` says so"),
            (.., Ok(choice)) => choice,
        };
        let is_chosen = |slot| settings.kernels.get(slot).is_some();
        #[rustfmt::skip]
        let reasons = [
            (choice.is_large && !choice.has_word, true, "its expansions repeat, and its word is too long to write out"),
            (is_chosen(&TURTLE), false, "a `turtle` kernel is chosen"),
            (is_chosen(&CULL), false, "a `cull` kernel is chosen"),
            (is_chosen(&EXPAND), true, "an `expand` kernel is chosen"),
            (settings.camera.dive.is_some(), true, "the camera dives into it"),
            (choice.is_crowded, false, "its branches overlap so much that a graph would look coarse"),
            (choice.is_large, true, "its expansions repeat, and it is large"),
        ];
        let first = reasons.into_iter().find(|(holds, ..)| *holds);
        first.map_or(
            (
                false,
                "it has under 500,000 segments and leaves, so a graph would not pay",
            ),
            |(_, is_graph, why)| (is_graph, why),
        )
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
