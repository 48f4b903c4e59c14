//! Statements other than rules.

use std::path::Path;

use super::super::draft::Draft;
use super::Reader;
use super::meaning::NARROW;
use super::statement::Key;
use crate::grammar::expression::is_name_char;
use crate::grammar::text::Text;
use crate::grammar::{Action, Angle, Axis};
use crate::mesh::Mesh;
use crate::mesh::file::{self, Materials};
use crate::source::suggestion;
use crate::{Diagnostic, Error};

/// What `bind` can make a symbol do, besides `turn` and `mesh`.
const ACTIONS: &[(&str, Action)] = &[
    ("draw", Action::Draw),
    ("move", Action::Move),
    ("leaf", Action::Leaf),
    ("skip", Action::Skip),
    ("push", Action::Push),
    ("pop", Action::Pop),
    ("cut", Action::Cut),
    ("level", Action::Level),
    ("width", NARROW),
    ("colour", Action::Colour { change: 1 }),
    ("nothing", Action::None),
];

/// A value that is not a word, up to any comment or closing semicolon.
pub fn bare(text: Text<'_>) -> Text<'_> {
    let end = [text.find("//"), text.find("#")]
        .into_iter()
        .flatten()
        .min();
    let value = text.take(end.unwrap_or(text.len())).trim();
    let semicolons = value.chars().rev().take_while(|&c| c == ';').count();
    value.take(value.len() - semicolons).trim()
}

/// The symbols and the action of `bind A B: action`. A symbol can be a colon too.
fn binding(value: Text<'_>) -> Option<(Vec<Text<'_>>, Text<'_>)> {
    let is_separator = |&index: &usize| {
        let action = value.skip(index).strip(":").map(Text::trim);
        action.is_some_and(|action| action.get(0).is_some_and(char::is_alphabetic))
    };
    let colon = (1..value.len()).find(is_separator)?;
    let mut symbols = value.take(colon).split(char::is_whitespace);
    symbols.retain(|symbol| !symbol.is_empty());
    Some((symbols, bare(value.skip(colon + 1))))
}

/// `#define name value`. Returns those two parts.
pub fn define<'a>(
    draft: &mut Draft<'_>,
    text: Text<'a>,
) -> Result<(Text<'a>, Text<'a>), Diagnostic> {
    let (name, rest) = text.split_while(is_name_char);
    if name.is_empty() || rest.starts_with("(") {
        let error = draft.error(text, "expected a name and a value");
        return Err(error.hint("`#define` names a number; macros are not supported"));
    }
    let rest = bare(rest);
    let rest = rest.strip("=").unwrap_or(rest).trim();
    let value = draft
        .number(rest)
        .map_err(|error| error.hint("`#define` names a number, and pastes no text"))?;
    match &*name.to_string() {
        "maxgen" => draft.generations = Some(draft.count(rest)?),
        "delta" | "δ" => draft.turtle.degrees = [value; 3],
        _ => {}
    }
    draft.constants.insert(name.to_string(), value);
    Ok((name, rest))
}

/// The symbols that a `bind` line defines.
pub fn bound_symbols(value: Text<'_>) -> Vec<Text<'_>> {
    binding(value).map_or(Vec::new(), |(symbols, _)| symbols)
}

impl Reader<'_> {
    pub(super) fn setting(
        &mut self,
        key: Key,
        value: Text<'_>,
        line: Text<'_>,
    ) -> Result<(), Diagnostic> {
        match key {
            Key::Axiom => {
                let axiom = self.successor(value, &[])?;
                self.draft.set_axiom(axiom, line)?;
            }
            Key::Generations => {
                let hint = "this sets the generation count; a rule for `n` is written `n -> …`";
                let is_short = line.starts_with("n");
                let count = (self.draft.count(bare(value)))
                    .map_err(|error| error.hints(is_short.then(|| hint.to_owned())));
                self.draft.generations = Some(count?);
            }
            Key::Angle => self.draft.turtle.degrees = self.angles(bare(value))?,
            Key::Seed => {
                let seed = Some(self.draft.number(bare(value))?)
                    .filter(|seed| seed.fract() == 0.0 && *seed >= 0.0);
                self.draft.seed =
                    seed.ok_or_else(|| self.error(value, "expected a whole number from 0"))? as u64;
            }
            Key::Step => self.draft.turtle.step = self.draft.number(bare(value))?,
            Key::Width => self.draft.turtle.width = Some(self.draft.number(bare(value))?),
            Key::Tropism => self.draft.turtle.tropism = Some(self.tropism(bare(value))?),
            Key::Ignore => {
                let names = self.listed(value)?;
                self.ignored.extend(names);
            }
            Key::Consider => {
                let names = self.listed(value)?;
                self.considered.get_or_insert_default().extend(names);
            }
            Key::Variables => {
                self.variables = value.fields().iter().map(Text::to_string).collect();
                self.variables_span = value.span();
            }
            Key::Bind => self.bind(value)?,
            Key::Set => self.draft.scene_keys.push(value.span()),
            Key::Define
            | Key::Frame
            | Key::Constants
            | Key::Productions
            | Key::Decomposition
            | Key::Homomorphism
            | Key::Depth => {}
        }
        Ok(())
    }

    fn listed(&self, value: Text<'_>) -> Result<Vec<String>, Diagnostic> {
        let modules = self.names.modules(self.draft.source, value)?;
        Ok(modules
            .iter()
            .map(|module| module.name.to_string())
            .collect())
    }

    fn tropism(&self, value: Text<'_>) -> Result<[f64; 4], Diagnostic> {
        let numbers = value
            .fields()
            .into_iter()
            .map(|field| self.draft.number(field));
        numbers
            .collect::<Result<Vec<f64>, _>>()?
            .try_into()
            .map_err(|_| {
                let error = self.error(value, "expected a direction and an elasticity");
                error.hint("`tropism: 0 -1 0 0.2` bends branches down")
            })
    }

    /// `bind A B: draw` or `bind #: turn x 5`
    fn bind(&mut self, value: Text<'_>) -> Result<(), Diagnostic> {
        let (symbols, action) = binding(value).ok_or_else(|| {
            let error = self.error(value, "expected symbols, a colon and an action");
            error.hint("for example `bind A B: draw` or `bind #: turn x 5`")
        })?;
        let (verb, rest) = action.split_while(char::is_alphabetic);
        let action = match ACTIONS.iter().find(|(name, _)| action.is(name)) {
            Some(&(_, action)) => action,
            None if verb.is("mesh") => self.mesh(rest.trim())?,
            None if verb.is("turn") => self.turn(rest.trim())?,
            None => {
                let names: Vec<&str> = ACTIONS
                    .iter()
                    .map(|&(name, _)| name)
                    .chain(["turn", "mesh"])
                    .collect();
                return Err(self
                    .error(action, format!("there is no action `{action}`"))
                    .hints(suggestion(&verb.to_string(), &names))
                    .hint(format!("the actions are {}", names.join(", "))));
            }
        };
        self.bindings
            .extend(symbols.iter().map(|symbol| (symbol.to_string(), action)));
        Ok(())
    }

    /// A built-in mesh, or an OBJ or PLY file beside the grammar.
    fn mesh(&mut self, text: Text<'_>) -> Result<Action, Diagnostic> {
        let name = text.to_string();
        let folder = self
            .draft
            .source
            .path()
            .and_then(Path::parent)
            .unwrap_or(Path::new(""));
        let mesh = match Mesh::builtin(&name) {
            Some(mesh) => mesh,
            None => {
                let soup = file::load(&folder.join(name.trim_matches('"')), Materials::Skip);
                let soup = soup.map_err(|cause| match cause {
                    Error::Source(in_the_mesh) => in_the_mesh,
                    cause => self.error(text, cause.to_string()).hint(format!(
                        "a mesh is an OBJ or PLY file, or one of {}",
                        Mesh::BUILT_IN.join(", ")
                    )),
                })?;
                self.draft.warnings.extend_from_slice(&soup.warnings);
                Mesh::from_soup(&soup)
            }
        };
        self.add_mesh(mesh)
            .ok_or_else(|| self.error(text, "a grammar has at most 256 meshes"))
    }

    pub(super) fn add_mesh(&mut self, mesh: Mesh) -> Option<Action> {
        let meshes = &mut self.draft.turtle.meshes;
        let action = Action::Mesh(meshes.len().try_into().ok()?);
        meshes.push(mesh.into());
        Some(action)
    }

    /// `x 5`, or `-z` for the opposite way by the grammar's own angle.
    fn turn(&self, text: Text<'_>) -> Result<Action, Diagnostic> {
        let (axis, degrees) = text.split_while(|c| !c.is_whitespace());
        let sign = if axis.starts_with("-") { -1 } else { 1 };
        let (axis, shared) = match axis
            .to_string()
            .to_lowercase()
            .trim_start_matches(['+', '-'])
        {
            "x" => (Axis::X, Angle::PITCH),
            "y" => (Axis::Y, Angle::ROLL),
            "z" => (Axis::Z, Angle::TURN),
            _ => return Err(self.error(axis, "expected the axis: `x`, `y` or `z`")),
        };
        let angle = match degrees.trim().is_empty() {
            true => shared,
            false => Angle::Degrees(self.draft.number(degrees)?),
        };
        Ok(Action::turn(axis, sign, angle))
    }
}
