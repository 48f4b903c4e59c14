//! From a scene's species to their variants' commands.

use super::layer::Layer;
use super::{SceneDescription, Settings};
use crate::commands::Packing;
use crate::forest::{Bed, Seedling, Species, check_size};
use crate::scene::seasons::GrowthMode;
use crate::source::{GRAMMARS, suggestion};
use crate::{Diagnostic, Error, Result};

impl SceneDescription {
    /// A scene with a forest and no species is a forest of its plant.
    pub(super) fn beds(
        &self,
        settings: &Settings,
        warn: &mut dyn FnMut(&Diagnostic),
    ) -> Result<Vec<Bed>> {
        let plain = Species::default();
        let mut named: Vec<(&str, &Species)> = settings.species.iter().collect();
        if named.is_empty() {
            self.grammar_source().map_err(|error| match error {
                Error::Invalid(_) if settings.plant.grammar.is_empty() => Error::Invalid(
                    "the forest has no species: add one, as in `[species.oak]`".to_owned(),
                ),
                other => other,
            })?;
            named.push(("plant", &plain));
        }
        let mut beds = Vec::new();
        for (name, species) in named {
            beds.push(self.bed(name, species, settings, warn)?);
            check_size(&beds)?;
        }
        match beds.iter().any(|bed| bed.species.share > 0.0) {
            true => Ok(beds),
            false => Err(Error::Invalid(
                "every species has a `share` of 0".to_owned(),
            )),
        }
    }

    /// One species as a scene of one plant. Its keys stand above those of the `plant` table.
    pub(crate) fn of_species(&self, name: &str) -> Result<Self> {
        let mut own = Layer::default();
        [&self.file, &self.overrides]
            .iter()
            .for_each(|layer| own.overlay(layer));
        let mut plant = own.clone();
        plant.keep_only("plant");
        plant.overlay(&own.renamed(&format!("species.{name}."), "plant."));
        let has_another = plant.has("plant.grammar") || self.grammar.is_some();
        if !own.has(&format!("species.{name}.grammar")) && (GRAMMARS.has(name) || !has_another) {
            if !GRAMMARS.has(name) {
                let near = suggestion(name, GRAMMARS.names()).map(|near| format!(" ({near})"));
                return Err(Error::Invalid(format!(
                    "no built-in grammar is called `{name}`{}: give the species a `species.{name}.grammar`",
                    near.unwrap_or_default()
                )));
            }
            plant.name_grammar(name);
        }
        Ok(Self {
            file: plant,
            overrides: Layer::default(),
            ..self.clone()
        })
    }

    fn bed(
        &self,
        name: &str,
        species: &Species,
        scene: &Settings,
        warn: &mut dyn FnMut(&Diagnostic),
    ) -> Result<Bed> {
        let description = self.of_species(name)?;
        let (grammar, mut settings) = description.resolve()?;
        grammar.warnings().iter().for_each(warn);
        let grows = scene.growth.mode == GrowthMode::Generation;
        let (seed, mut seedlings) = (settings.plant.seed, Vec::<Seedling>::new());
        // The oldest comes first, as it may be the grammar that says how old that is.
        for younger in 0..species.variants {
            // A tree that grows must stay the same tree.
            settings.plant.seed = seed.wrapping_add(if grows { 0 } else { younger.into() });
            if let Some(oldest) = seedlings.first().map(|oldest| oldest.generations) {
                let youngest = species
                    .youngest
                    .unwrap_or(if grows { oldest.div_ceil(3) } else { oldest })
                    .min(oldest);
                settings.plant.generations =
                    Some(oldest - (oldest - youngest) * younger / (species.variants - 1));
            }
            let word = description.derive(&grammar, &settings)?;
            let commands = crate::commands::Commands::pack_as(
                &word,
                Packing {
                    lineage: settings.plant.ghosting > 0.0,
                    ..settings.plant.packing()
                },
            )?;
            match super::description::emptiness(&grammar, &word, &commands) {
                Some(why) if seedlings.is_empty() => return Err(why.into()),
                Some(_) => {}
                None => {
                    let mut plant = settings.plant.clone();
                    plant.choose_palette(&commands);
                    seedlings.push(Seedling {
                        settings: plant,
                        commands,
                        turtle: word.turtle().clone(),
                        generations: word.generations(),
                    });
                }
            }
        }
        seedlings.reverse();
        Ok(Bed {
            name: name.to_owned(),
            species: species.clone(),
            seedlings,
        })
    }
}
