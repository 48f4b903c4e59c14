//! Optional features of WGSL, which a file asks for with `//@ requires` or with WGSL's own `enable`.

use naga::valid::Capabilities;

use super::directive::with_verb;
use super::tokens::sequences;
use crate::Diagnostic;
use crate::source::{Source, Span, suggestion};

pub struct Feature {
    pub name: &'static str,
    /// What the device needs.
    pub device: wgpu::Features,
    pub(super) capabilities: Capabilities,
    /// What naga wants at the top of the module. It takes subgroups with no `enable`, and refuses one.
    pub(super) directive: &'static str,
}

pub static FEATURES: [Feature; 2] = [
    Feature {
        name: "subgroups",
        device: wgpu::Features::SUBGROUP,
        capabilities: Capabilities::SUBGROUP,
        directive: "",
    },
    Feature {
        name: "f16",
        device: wgpu::Features::SHADER_F16,
        capabilities: Capabilities::SHADER_FLOAT16,
        directive: "enable f16; ",
    },
];

/// A feature, and the place that asks for it.
pub struct Requirement {
    pub feature: &'static Feature,
    source: Source,
    span: Span,
}

impl Requirement {
    /// Each feature once.
    pub(super) fn of_all(sources: &[Source]) -> Result<Vec<Self>, Diagnostic> {
        let mut all: Vec<Self> = Vec::new();
        for source in sources {
            let lines = with_verb(source, "requires")?;
            let words = lines
                .iter()
                .flat_map(|line| line.text.split(',').map(|word| line.part(word).span()));
            let enabled = enable_directives(source.text()).map(|tokens| tokens[1].clone());
            for span in words.chain(enabled) {
                let (name, names) = (
                    &source.text()[span.clone()],
                    FEATURES.iter().map(|known| known.name),
                );
                let feature = FEATURES
                    .iter()
                    .find(|known| known.name == name)
                    .ok_or_else(|| {
                        (source.error(span.clone(), format!("there is no feature `{name}`")))
                            .hints(suggestion(name, names.clone()))
                            .hint(format!(
                                "the features are {}",
                                names.collect::<Vec<_>>().join(" and ")
                            ))
                    })?;
                if all.iter().all(|known| known.feature.name != name) {
                    all.push(Self {
                        feature,
                        source: source.clone(),
                        span,
                    });
                }
            }
        }
        Ok(all)
    }

    /// Fails if a device lacks the feature.
    pub fn check(&self, device: &wgpu::Device) -> Result<(), Diagnostic> {
        if device.features().contains(self.feature.device) {
            return Ok(());
        }
        let (name, adapter) = (
            self.feature.name,
            crate::platform::device::adapter_name(device),
        );
        let message =
            format!("this kernel requires {name}, which the device on {adapter} does not have");
        Err((self.source.error(self.span.clone(), message))
            .hint("`linden info` lists each adapter's features"))
    }
}

/// The three tokens of each `enable` of one of [`FEATURES`].
pub(super) fn enable_directives(text: &str) -> impl Iterator<Item = Vec<Span>> {
    (FEATURES.iter()).flat_map(move |feature| sequences(text, &["enable", feature.name, ";"]))
}

/// The way out of a compiler's complaint that a feature is not enabled.
pub(super) fn hint_for(message: &str) -> Option<String> {
    let message = message.to_lowercase();
    let is_about_features = message.contains("capabilit") || message.contains("enable");
    let name = match () {
        () if message.contains("subgroup") => "subgroups",
        () if message.contains("f16") || message.contains("float16") => "f16",
        () => return None,
    };
    is_about_features.then(|| format!("add `//@ requires {name}`"))
}
