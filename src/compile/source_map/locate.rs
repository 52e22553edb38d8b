//! Looks up the lines and the names of a script in its source map.

use super::{Position, Source, SourceMap, Symbol};
use crate::{Note, Place};

/// Where a line or a name of a script comes from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Located {
    /// The line that was asked for, or the first of the global or the function that has the name.
    pub script_line: u32,
    /// Absent if a line was asked for.
    pub name: Option<LocatedName>,
    /// Absent for a line such as `globals`, and for generated code that serves the whole program.
    pub place: Option<Place>,
    /// The line of the source at that place.
    pub text: Option<String>,
    /// What it is for, if the user did not write it.
    pub generated: Option<String>,
    /// The macro uses, includes and inlined calls through which it came, innermost first.
    pub trail: Vec<Note>,
    /// The function of the script that it is in.
    pub function: Option<Box<Located>>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LocatedName {
    pub in_script: String,
    /// The name that it has unless the script is minified.
    pub long: Option<String>,
    pub in_source: Option<String>,
}

impl SourceMap {
    /// The number of the script's last line of code.
    #[doc(hidden)]
    pub fn last_line(&self) -> u32 {
        self.positions.len() as u32
    }

    /// `line` counts from 1. Returns `None` if the script has no such line.
    #[doc(hidden)]
    pub fn line(&self, line: u32) -> Option<Located> {
        let index = line.checked_sub(1).filter(|it| *it < self.last_line())?;
        let function = self.function_at(index).map(|it| self.symbol(it).into());
        Some(Located { function, ..self.line_alone(index) })
    }

    /// The type, global or function that has this name in the script, or had before it was
    /// minified. JassHelper's `Lib___f` is our `Lib__f`.
    #[doc(hidden)]
    pub fn global(&self, name: &str) -> Option<Located> {
        let symbols = || self.extras.symbols.iter();
        let named = |name: &str| {
            let is_long_name = |it: &&Symbol| it.long_name.as_deref() == Some(name);
            symbols().find(|it| it.name == name).or_else(|| symbols().find(is_long_name))
        };
        named(name).or_else(|| named(&name.replace("___", "__"))).map(|it| self.symbol(it))
    }

    /// The variables that the local `name` holds: in the function around the line `within`, or
    /// else in all.
    #[doc(hidden)]
    pub fn local(&self, name: &str, within: Option<u32>) -> Vec<Located> {
        let functions = match within {
            Some(line) => {
                self.function_at(line.saturating_sub(1)).map_or(&[][..], std::slice::from_ref)
            }
            None => &self.extras.symbols,
        };
        let mut found = Vec::new();
        for symbol in functions {
            let Some(local) = symbol.locals.iter().flatten().find(|it| it.name == name) else {
                continue;
            };
            let function = self.symbol(symbol);
            let named = |in_source: Option<&str>, located| Located {
                script_line: function.script_line,
                name: Some(LocatedName {
                    in_script: name.into(),
                    long: None,
                    in_source: in_source.map(Into::into),
                }),
                function: Some(function.clone().into()),
                ..located
            };
            for variable in &local.variables {
                found.push(named(
                    Some(&variable.name),
                    self.located(Some(variable.at), variable.history),
                ));
            }
            if local.variables.is_empty() {
                let generated = Some("a variable of the compiler's own".into());
                found.push(named(None, Located { generated, ..function.clone() }));
            }
        }
        found
    }

    fn function_at(&self, index: u32) -> Option<&Symbol> {
        let symbols = &self.extras.symbols;
        let above = &symbols[..symbols.partition_point(|it| it.lines[0] <= index)];
        above.last().filter(|it| index < it.lines[1] && it.locals.is_some())
    }

    fn symbol(&self, symbol: &Symbol) -> Located {
        let Symbol { name, long_name, source_name, lines: [first, _], .. } = symbol;
        let name = LocatedName {
            in_script: name.clone(),
            long: long_name.clone(),
            in_source: source_name.clone(),
        };
        Located { name: Some(name), ..self.line_alone(*first) }
    }

    fn line_alone(&self, index: u32) -> Located {
        let (position, history) =
            (self.positions[index as usize], self.extras.lines[index as usize]);
        Located { script_line: index + 1, ..self.located(position, history) }
    }

    fn located(&self, position: Option<Position>, history: u32) -> Located {
        let history = &self.extras.histories[history as usize];
        let steps = history.trail.iter().map(|it| &self.extras.steps[*it as usize]);
        let (place, text) = position.map(|it| self.place(it)).unzip();
        Located {
            place,
            text: text.map(Into::into),
            generated: history.generated.clone(),
            trail: steps
                .map(|it| Note { message: it.message.clone(), place: self.place(it.at).0 })
                .collect(),
            ..Located::default()
        }
    }

    /// The place, and the text of its line.
    fn place(&self, Position(source, line, column): Position) -> (Place, &str) {
        let source = &self.sources[source as usize];
        let text = source.lines().nth(line as usize).unwrap_or_default();
        let before = char::decode_utf16(text.encode_utf16().take(column as usize)).count();
        (Place::at(&source.name, line + 1, before as u32 + 1), text)
    }
}

impl Source {
    /// A line ends with LF, CR or both.
    pub(super) fn lines(&self) -> impl Iterator<Item = &str> {
        self.text.split('\n').flat_map(|it| it.strip_suffix('\r').unwrap_or(it).split('\r'))
    }
}
