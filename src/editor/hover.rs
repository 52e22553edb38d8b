//! Hover information for the name under the cursor.

use purview_core::source::files::Location;
use purview_core::source::text::displayable;
use purview_frontend::editing::TextKind;
use purview_frontend::phrases;

use super::text_names::Defined;
use super::{Documentation, Position, Range, Symbol, Workspace};
use crate::{Place, Rule};

const MAX_LINE_LENGTH: usize = 160;
/// How much of a macro's definition is shown.
const MAX_LINES: usize = 16;

#[derive(Clone, Debug)]
pub struct Hover {
    pub range: Range,
    /// The line that declares it, or the lines that define a macro.
    pub line: Option<String>,
    pub documentation: Documentation,
    pub declaration: Option<Place>,
    pub summary: String,
    pub lifetime: Option<String>,
    pub rule: Option<Rule>,
    pub is_local: bool,
}

impl Workspace {
    pub fn hover(&self, file: &str, position: Position) -> Option<Hover> {
        if let Some((at, defined)) = self.text_name_at(file, position) {
            return self.text_name_hover(at, &defined);
        }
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
        // A signature that is too long for its line is shown whole, in its short form.
        let is_function =
            occurrence.declaration.is_some_and(|it| self.header_of(it).parameters.is_some());
        Some(Hover {
            range: self.range(occurrence.location),
            line: (declared
                .map(|it| self.line_at(it))
                .filter(|it| !is_function || !it.ends_with('…')))
            .or_else(|| Some(self.signature_of(occurrence.declaration?)?.label)),
            documentation: match occurrence.declaration {
                Some(id) => self.documentation_of(id),
                None => self
                    .definition_of(occurrence)
                    .map(|it| self.documentation_at(it))
                    .unwrap_or_default(),
            },
            declaration: explanation.declaration,
            summary: explanation.summary,
            lifetime: lifetime.map(|it| displayable(&it).into()),
            is_local: occurrence.declaration.is_some_and(|it| graph.role(it).is_local()),
            rule: Rule::named(&explanation.rule),
        })
    }

    fn text_name_hover(&self, at: Location, all: &[&Defined]) -> Option<Hover> {
        let first = all.first()?;
        let Place { file, line, .. } = Place::new(self.sources(), first.name);
        let place = match self.is_in_user_file(first.name) {
            true => format!("on line {line} of {}", file.rsplit(['/', '\\']).next()?),
            false => format!("in the built-in {}", file.trim_matches(['<', '>'])),
        };
        let others = match all.len() - 1 {
            0 => String::new(),
            count => format!(" and in {}", phrases::count(count, "other place")),
        };
        let (name, noun) = (self.spelling(first), first.noun);
        let source = |it: &&Defined| match it.kind {
            TextKind::Macro | TextKind::Directive => self.lines_at(it.whole),
            TextKind::Template | TextKind::Library => self.line_at(it.name),
        };
        Some(Hover {
            range: self.range(at),
            line: Some(Vec::from_iter(all.iter().take(MAX_LINES).map(source)).join("\n")),
            documentation: self.documentation_at(first.name),
            declaration: None,
            summary: displayable(&format!("`{name}` is {noun}, defined {place}{others}")).into(),
            lifetime: None,
            rule: None,
            is_local: false,
        })
    }

    /// What `purview explain` prints for the name.
    pub fn explain(&self, file: &str, position: Position) -> Option<String> {
        let place = Place::new(self.sources(), self.at(file, position).last()?.location);
        let texts = self.resolution.explain(&place).into_iter().map(|it| it.render(false));
        texts.reduce(|all, next| format!("{all}\n{next}"))
    }

    pub(super) fn line_at(&self, location: Location) -> String {
        let file = self.sources().file(location);
        shortened(file.text()[file.line_range(file.line_index(file.range(location).start))].trim())
    }

    /// The text at `location`, without the indentation of its first line.
    fn lines_at(&self, location: Location) -> String {
        let file = self.sources().file(location);
        let first = &file.text()[file.line_range(file.line_index(file.range(location).start))];
        let indent = &first[..first.len() - first.trim_start().len()];
        let mut lines = self.sources().text(location).lines();
        let line = |it: &str| shortened(it.strip_prefix(indent).unwrap_or(it));
        let mut shown: Vec<String> = lines.by_ref().take(MAX_LINES).map(line).collect();
        shown.extend(lines.next().map(|_| "…".into()));
        shown.join("\n")
    }
}

fn shortened(line: &str) -> String {
    let end = line.floor_char_boundary(MAX_LINE_LENGTH);
    displayable(&line[..end]).into_owned() + if end < line.len() { "…" } else { "" }
}
