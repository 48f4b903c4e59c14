//! What the user can ask for, and the keys for it. The help and the menu are made from the same tables.

use egui::Key;
use glam::Vec2;

use super::keyboard::Press;
use crate::export::Format;
use crate::particles::Season;
use crate::planet::PlanetSettings;
use crate::platform::IS_BROWSER;

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Help,
    Editor,
    /// Opens a grammar or a scene, or puts a WGSL file in its slot.
    Open(std::path::PathBuf),
    /// Sets a scene key, or gives it back to the grammar or the default.
    Set(String, String),
    Unset(String),
    /// Turns a flag of the weather on or off.
    Toggle(&'static str),
    Pause,
    /// Multiplies the speed of the scene's time.
    Hurry(f64),
    SkipTo(Season),
    /// Sets the forest alight under a place, in heights of the picture from its middle.
    Ignite(Vec2),
    SaveScene,
    Export(Format),
    /// Lets the user choose files to open.
    PickFiles,
    /// Copies a link to what is showing.
    Share,
    /// Shows one tree of the species of this number, or the whole forest.
    Alone(Option<usize>),
    /// Opens the built-in scene so many places on.
    StepScene(isize),
    StepEntry(isize),
    Save,
    Revert,
    Cancel,
    Workbench,
    KernelEditor,
    EditKernel((&'static str, String)),
    ApplyKernel,
    SaveKernel,
    RevertKernel,
    /// Checks the kernel in the editor, or stops that.
    CheckKernel,
    ApplyGrammar,
    Inspector,
    Tour,
    /// Runs every built-in scene's tour, or stops that.
    Benchmark,
    Results,
    Capture,
    /// Fills the slot of this name with a variant or a file. In a chain, that is added or taken out.
    Pick(&'static str, String),
    Wireframe,
    /// Steps through the debug views.
    NextView,
    Reset,
    Screenshot,
    Quit,
    /// Answers the question about unsaved edits.
    Answer(Answer),
    /// Turns vertical sync on or off.
    Vsync,
    /// The same for dynamic resolution.
    Resolution,
    Settings,
    Attract,
    RandomPlanet,
    Reshape(Box<PlanetSettings>),
    Freeze,
    SwitchCamera,
    /// Multiplies the camera's speed.
    Speed(f64),
}

impl Action {
    /// Whether it can be done here.
    pub fn is_offered(&self) -> bool {
        match self {
            Self::PickFiles | Self::Share => IS_BROWSER,
            Self::Quit | Self::Capture => !IS_BROWSER,
            _ => true,
        }
    }
}

/// What to do with unsaved edits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    Save,
    Discard,
    Cancel,
}

type Binding = (&'static [Key], Action, &'static str);

/// The controls of one camera.
pub struct Guide {
    pub gestures: &'static [(&'static str, &'static str)],
    pub keys: &'static [Binding],
}

impl Guide {
    /// Its own keys, and then those of every scene.
    pub fn bindings(&self) -> impl Iterator<Item = &'static Binding> {
        self.keys.iter().chain(COMMON_KEYS)
    }
}

const COMMON_KEYS: &[Binding] = &[
    (&[Key::H, Key::F1], Action::Help, "show or hide this help"),
    (&[Key::M], Action::Settings, "settings"),
    (&[Key::F4], Action::StepScene(1), "next scene"),
    (&[Key::F3], Action::StepScene(-1), "previous scene"),
    (&[Key::Z, Key::Num0], Action::Pause, "pause"),
    (&[Key::Period], Action::Hurry(2.0), "time runs faster"),
    (&[Key::Comma], Action::Hurry(0.5), "time runs slower"),
    (&[Key::U], Action::Toggle("weather.rain"), "rain"),
    (
        &[Key::Num1],
        Action::SkipTo(Season::Spring),
        "skip to spring",
    ),
    (
        &[Key::Num2],
        Action::SkipTo(Season::Summer),
        "skip to summer",
    ),
    (
        &[Key::Num3],
        Action::SkipTo(Season::Autumn),
        "skip to autumn",
    ),
    (
        &[Key::Num4],
        Action::SkipTo(Season::Fire),
        "skip to the fire",
    ),
    (
        &[Key::Num5],
        Action::SkipTo(Season::Winter),
        "skip to winter",
    ),
    (&[Key::K], Action::Workbench, "kernels and timings"),
    (&[Key::J], Action::KernelEditor, "edit a kernel"),
    (&[Key::I], Action::Inspector, "buffers and the log"),
    (&[Key::T], Action::Tour, "time this scene's tour"),
    (&[Key::F5], Action::Benchmark, "benchmark every scene"),
    (&[Key::F8], Action::Results, "the benchmark's results"),
    (&[Key::F6], Action::Vsync, "vertical sync"),
    (&[Key::F9], Action::Resolution, "dynamic resolution"),
    (&[Key::X], Action::Wireframe, "wireframe"),
    (&[Key::F7], Action::NextView, "next debug view"),
    (&[Key::R], Action::Reset, "reset the camera"),
    (&[Key::P, Key::F2], Action::Screenshot, "save a screenshot"),
    (&[Key::F10], Action::Share, "copy a link"),
    (
        &[Key::F12],
        Action::Capture,
        "capture a frame for RenderDoc",
    ),
    (&[Key::Escape], Action::Quit, "quit"),
];

const IGNITE: (&str, &str) = ("Shift+click", "set a forest alight");

pub static ORBIT: Guide = Guide {
    gestures: &[
        ("Drag, arrows", "orbit"),
        ("Right or middle drag", "pan"),
        ("Wheel, + and -", "zoom"),
        ("W, A, S, D", "move the source of the rain"),
        ("Drop a file", "open a grammar, scene or kernel"),
    ],
    keys: &[
        (&[Key::Space], Action::Pause, "pause"),
        (&[Key::Y], Action::Toggle("weather.confetti"), "confetti"),
        (&[Key::V], Action::SwitchCamera, "free-look camera"),
        (&[Key::G], Action::Editor, "edit the grammar"),
        (
            &[Key::N, Key::PageDown],
            Action::StepEntry(1),
            "next entry of a Fractint file",
        ),
        (&[Key::PageUp], Action::StepEntry(-1), "previous entry"),
    ],
};

pub static ORBITED_FOREST: Guide = Guide {
    gestures: &[
        ("Drag, arrows", "orbit"),
        ("Right or middle drag", "pan"),
        ("Wheel, + and -", "zoom"),
        IGNITE,
        ("Drop a file", "open a grammar, scene or kernel"),
    ],
    keys: &[
        (&[Key::A], Action::Alone(Some(0)), "the first species alone"),
        (&[Key::B], Action::Alone(Some(1)), "the second species"),
        (&[Key::C], Action::Alone(Some(2)), "the third species"),
        (&[Key::D], Action::Alone(Some(3)), "the fourth species"),
        (&[Key::E], Action::Alone(Some(4)), "the fifth species"),
        (&[Key::F], Action::Alone(None), "all of the trees"),
        (&[Key::Space], Action::Pause, "pause"),
        (&[Key::V], Action::SwitchCamera, "free-look camera"),
    ],
};

pub static FREE_LOOK: Guide = Guide {
    gestures: &[
        ("Drag, arrows", "look around"),
        ("W, A, S, D, wheel", "fly"),
        ("Space, C", "up, down"),
        ("Q, E", "roll"),
        IGNITE,
    ],
    keys: &[
        (&[Key::V], Action::SwitchCamera, "orbit camera"),
        (
            &[Key::CloseBracket, Key::Plus, Key::Equals],
            Action::Speed(2.0),
            "faster",
        ),
        (
            &[Key::OpenBracket, Key::Minus],
            Action::Speed(0.5),
            "slower",
        ),
    ],
};

pub static PLANET: Guide = Guide {
    gestures: &[
        ("Drag", "turn the planet; in free look, look around"),
        ("Right drag, arrows", "look around"),
        ("Wheel", "go nearer or further"),
        ("W, A, S, D", "fly"),
        ("Space, C", "up, down"),
        ("Q, E", "roll"),
        IGNITE,
    ],
    keys: &[
        (
            &[Key::V],
            Action::SwitchCamera,
            "orbital or free-look camera",
        ),
        (
            &[Key::CloseBracket, Key::Plus, Key::Equals],
            Action::Speed(2.0),
            "faster",
        ),
        (
            &[Key::OpenBracket, Key::Minus],
            Action::Speed(0.5),
            "slower",
        ),
        (&[Key::N], Action::RandomPlanet, "a random planet"),
        (
            &[Key::O],
            Action::Attract,
            "one random planet after another",
        ),
        (&[Key::L], Action::Freeze, "freeze the level of detail"),
    ],
};

/// The physical keys that fly, and those that move the weather's source.
pub const FLYING_KEYS: &[Key] = &[Key::W, Key::A, Key::S, Key::D, Key::Q, Key::E, Key::C];
pub const SOURCE_KEYS: &[Key] = &[Key::W, Key::A, Key::S, Key::D];

/// Such as "Ctrl+S", or "Cmd+S" on a Mac.
pub fn shortcut_name(context: &egui::Context, key: &str) -> String {
    let modifier = if context.os().is_mac() { "Cmd" } else { "Ctrl" };
    format!("{modifier}+{key}")
}

/// What a key does. A text field leaves only shortcuts and the function keys. A key in one of the
/// `moving` places does nothing else, whatever letter the layout puts there.
pub fn action(press: Press, guide: &Guide, moving: &[Key], is_typing: bool) -> Option<Action> {
    if press.is_shortcut() {
        return match press.key {
            Key::S if press.modifiers.command => Some(Action::Save),
            Key::Q if press.modifiers.command => Some(Action::Quit),
            Key::W if press.modifiers.mac_cmd => Some(Action::Quit),
            _ => None,
        };
    }
    let is_free = !is_typing || (Key::F1..=Key::F12).contains(&press.key);
    guide
        .bindings()
        .find(|(keys, ..)| keys.contains(&press.key))
        .filter(|_| is_free && !moving.contains(&press.physical))
        .map(|(_, action, _)| action.clone())
}
