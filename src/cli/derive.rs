//! `derive`, which needs no GPU.

use std::io::Write;

use super::outcome::{Outcome, tell};
use crate::SceneDescription;

pub fn derive(
    description: &SceneDescription,
    count_only: bool,
    interpreted: bool,
    out: &mut dyn Write,
) -> Outcome {
    let (grammar, settings) = description.resolve()?;
    grammar.warnings().iter().for_each(tell);
    if count_only && !interpreted {
        return Ok(writeln!(
            out,
            "{}",
            grammar.count(&description.derivation_for(&settings))?
        )?);
    }
    let word = description.derive(&grammar, &settings)?;
    let word = if interpreted {
        word.into_interpreted()
    } else {
        word
    };
    match count_only {
        true => writeln!(out, "{}", word.len())?,
        false => writeln!(out, "{word}")?,
    }
    Ok(())
}
