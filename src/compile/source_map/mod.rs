//! Source maps, which lead from a compiled script back to its source.

mod build;
mod json;
mod locate;
mod mappings;

use purview_backends::map::{Stamp, checksum_of_code};
use serde::{Deserialize, Serialize};

pub use self::locate::{Located, LocatedName};

/// Leads from the lines and the names of a compiled script back to its source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceMap {
    /// The name of the script, or of the map that has it. It starts as `None`.
    pub file: Option<String>,
    sources: Vec<Source>,
    /// The place of each line of the script.
    positions: Vec<Option<Position>>,
    extras: Extras,
}

#[derive(Clone, Debug)]
struct Source {
    name: String,
    text: String,
}

/// A source, a line and a column, all from 0. As the standard says, columns count UTF-16 units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Position(u32, u32, u32);

/// What the standard has no field for.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Extras {
    version: u32,
    checksum: u32,
    /// Whether the script is in a map, where a stamp is its first line.
    is_stamped: bool,
    steps: Vec<Step>,
    histories: Vec<History>,
    /// An index into `histories` for each line of the script.
    lines: Vec<u32>,
    symbols: Vec<Symbol>,
}

/// One macro use, include or inlining.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Step {
    message: String,
    at: Position,
}

/// How code came into the script.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct History {
    /// What it is for, if the user did not write it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    generated: Option<String>,
    /// Indices into [`Extras::steps`], innermost first.
    trail: Vec<u32>,
}

/// A type, global or function of the script. Its place is that of its first line.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Symbol {
    name: String,
    /// The name that it has unless the script is minified.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    long_name: Option<String>,
    /// The name as it was declared. A generated or anonymous symbol has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    source_name: Option<String>,
    /// Its first line, and the one after its last.
    lines: [u32; 2],
    /// Only a function has these.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    locals: Option<Vec<Local>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Local {
    name: String,
    /// The variables of the source that it holds in turn.
    variables: Vec<Variable>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Variable {
    name: String,
    at: Position,
    history: u32,
}

impl SourceMap {
    /// The source map of the same script once [`Map::with_script`](crate::Map::with_script) has put
    /// it into a map, which adds a line at its top.
    #[must_use]
    pub fn for_map(mut self) -> Self {
        if !std::mem::replace(&mut self.extras.is_stamped, true) {
            self.positions.insert(0, None);
            self.extras.lines.insert(0, 0);
            self.extras.symbols.iter_mut().flat_map(|it| &mut it.lines).for_each(|it| *it += 1);
        }
        self
    }

    /// Changes the name of each source, which starts as that of its
    /// [`SourceFile`](crate::SourceFile). Readers take it as relative to the source map.
    pub fn rename_sources(&mut self, mut rename: impl FnMut(&str) -> String) {
        self.sources.iter_mut().for_each(|it| it.name = rename(&it.name));
    }

    /// Whether `script` is the one that was compiled, with each line in its place.
    #[doc(hidden)]
    pub fn is_of(&self, script: &[u8]) -> bool {
        let first_line = script.split(|it| *it == b'\n').next().unwrap_or_default();
        let stamp = Stamp::of(&[first_line.trim_ascii_end(), b"\n"].concat());
        stamp.is_some() == self.extras.is_stamped
            && checksum_of_code(script) == self.extras.checksum
    }

    /// The text that the source `name` had.
    #[doc(hidden)]
    pub fn source_text(&self, name: &str) -> Option<&str> {
        self.sources.iter().find(|it| it.name == name).map(|it| &*it.text)
    }
}
