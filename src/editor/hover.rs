//! Hover information for the name under the cursor.

use purview_core::source::files::Location;
use purview_core::source::text::displayable;

use super::{Position, Range, Symbol, Workspace};
use crate::{Place, Rule};

const MAX_LINE_LENGTH: usize = 160;

#[derive(Clone, Debug)]
pub struct Hover {
    pub range: Range,
    /// The line that declares it.
    pub line: Option<String>,
    pub declaration: Option<Place>,
    pub summary: String,
    pub lifetime: Option<String>,
    pub rule: Option<Rule>,
    pub is_local: bool,
}

impl Workspace {
    pub fn hover(&self, file: &str, position: Position) -> Option<Hover> {
        let (occurrence, graph) = (self.at(file, position).last()?, &self.resolved()?.graph);
        let place = Place::new(self.sources(), occurrence.location);
        let explanation = self.resolution.explain(&place).into_iter().next()?;
        let is_declared = matches!(occurrence.symbol, Symbol::Declared(_));
        let declared = (occurrence.declaration.filter(|_| is_declared))
            .and_then(|it| self.user_location(graph.program.declarations[it].span));
        let lifetime = match occurrence.symbol {
            Symbol::Global(_) => {
                Some("It lives from its first assignment to the program's end.".into())
            }
            _ => occurrence.declaration.and_then(|it| graph.lifetime(it, &self.analysis().text)),
        };
        Some(Hover {
            range: self.range(occurrence.location),
            line: declared.map(|it| self.line_at(it)),
            declaration: explanation.declaration,
            summary: explanation.summary,
            lifetime: lifetime.map(|it| displayable(&it).into()),
            is_local: occurrence.declaration.is_some_and(|it| graph.role(it).is_local()),
            rule: Rule::named(&explanation.rule),
        })
    }

    pub(super) fn line_at(&self, location: Location) -> String {
        let file = self.sources().file(location);
        let line = file.text()[file.line_range(file.line_index(file.range(location).start))].trim();
        displayable(&line[..line.floor_char_boundary(MAX_LINE_LENGTH)]).into()
    }
}
