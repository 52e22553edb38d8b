//! What each token of a file is, for an editor's colours.

use std::ops::Range;

use purview_core::graph::ScopeGraph;
use purview_core::policy::Role;
use purview_core::program::{Access, DeclarationId, DeclarationKind, Origin};
use purview_core::source::files::File;
use purview_frontend::editing::TextKind;
use purview_frontend::tokens::TokenKind;
use rustc_hash::FxHashMap;

use super::{Kind, Occurrence, Position, Symbol, Usage, Workspace, utf16_length};

/// A piece of one line.
#[derive(Clone, Copy, Debug, Default)]
pub struct Highlight {
    pub start: Position,
    pub length: u32,
    pub style: Style,
    pub is_declaration: bool,
    pub is_constant: bool,
    pub is_static: bool,
    /// Whether the host provides the name.
    pub is_built_in: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Style {
    Namespace,
    Type,
    Class,
    Parameter,
    #[default]
    Variable,
    Field,
    Function,
    Method,
    Macro,
    Keyword,
    Comment,
    String,
    Number,
}

impl From<Style> for Highlight {
    fn from(style: Style) -> Self {
        Self { style, ..Self::default() }
    }
}

impl Workspace {
    /// In order. Operators, and names that mean nothing, have none.
    pub fn highlights(&self, file: &str) -> Vec<Highlight> {
        let Some(file) = self.file(file) else { return Vec::new() };
        let (text, lexed, is_keyword) = (file.text(), self.lexed(file), self.keyword_test(file));
        let mut known = FxHashMap::default();
        let mut found: Vec<(Range<usize>, Highlight)> =
            lexed.comments.iter().map(|it| (it.range.clone(), Style::Comment.into())).collect();
        for (index, token) in lexed.code.iter().enumerate() {
            let range = token.range.clone();
            let highlight = match token.kind {
                TokenKind::String => Some(Style::String.into()),
                TokenKind::Number => Some(Style::Number.into()),
                TokenKind::Word => {
                    let is_keyword = is_keyword(range.clone());
                    let is_member = text[..range.start].ends_with('.');
                    // `this` is bound like a name, and is still a keyword.
                    let is_own = is_keyword
                        && self
                            .language
                            .front_end()
                            .conventions
                            .self_names
                            .contains(&&text[range.clone()]);
                    let bound = self.covering(file.base() + range.start as u32).filter(|_| !is_own);
                    (self.text_name_highlight(file, index))
                        .or_else(|| self.name_highlight(bound?, &mut known))
                        .or_else(|| (is_keyword && !is_member).then(|| Style::Keyword.into()))
                }
                TokenKind::Other | TokenKind::Comment => None,
            };
            found.extend(highlight.map(|it| (range, it)));
        }
        found.sort_by_key(|it| it.0.start);
        by_line(text, found)
    }

    fn text_name_highlight(&self, file: &File, index: usize) -> Option<Highlight> {
        let (at, defined) = self.text_name_of(file, index)?;
        let style = match defined.first()?.kind {
            TextKind::Macro | TextKind::Directive => Style::Macro,
            TextKind::Template => Style::Class,
            TextKind::Library => Style::Namespace,
        };
        Some(Highlight {
            is_declaration: defined.iter().any(|it| it.name == at),
            is_built_in: !self.is_in_user_file(defined.first()?.name),
            ..style.into()
        })
    }

    fn name_highlight(
        &self,
        name: &Occurrence,
        known: &mut FxHashMap<DeclarationId, Highlight>,
    ) -> Option<Highlight> {
        let graph = &self.resolved()?.graph;
        if let Some(id) = name.declaration {
            let found = *known.entry(id).or_insert_with(|| self.declaration_highlight(graph, id));
            return Some(Highlight { is_declaration: name.usage == Usage::Declaration, ..found });
        }
        let is_member = matches!(name.symbol, Symbol::Dynamic(_));
        let style = match (name.symbol, graph.program.uses[name.used?].access) {
            (Symbol::Unresolved(_), _) => return None,
            (_, Access::Type) => Style::Type,
            (_, Access::Call | Access::Define) if is_member => Style::Method,
            (_, Access::Call | Access::Define) => Style::Function,
            _ if is_member => Style::Field,
            _ => Style::Variable,
        };
        Some(Highlight { is_built_in: matches!(name.symbol, Symbol::External(_)), ..style.into() })
    }

    fn declaration_highlight(&self, graph: &ScopeGraph, id: DeclarationId) -> Highlight {
        let (declared, kind) = (graph.program.declarations[id], Kind::of(graph, id));
        let is_member = graph.role(id) == Role::Member;
        let style = match kind {
            _ if declared.kind == DeclarationKind::Parameter => Style::Parameter,
            _ if declared.kind == DeclarationKind::Macro => Style::Macro,
            Kind::Namespace => Style::Namespace,
            Kind::Class
                if declared.kind == DeclarationKind::Type && graph.members(id).is_none() =>
            {
                Style::Type
            }
            Kind::Class => Style::Class,
            Kind::Function if is_member => Style::Method,
            Kind::Function => Style::Function,
            _ if is_member => Style::Field,
            _ => Style::Variable,
        };
        let editing = self.editing();
        let is_data = matches!(style, Style::Variable | Style::Field) && editing.header.is_some();
        Highlight {
            is_constant: kind == Kind::Constant || (is_data && self.header_of(id).is_constant),
            is_static: declared.kind == DeclarationKind::Static
                || (is_member && !declared.is_per_instance && editing.own_type_keyword.is_some()),
            is_built_in: declared.origin != Origin::Program,
            ..style.into()
        }
    }
}

/// Gives the sorted ranges their positions in one pass, and splits them at line breaks.
fn by_line(text: &str, found: Vec<(Range<usize>, Highlight)>) -> Vec<Highlight> {
    let (mut pieces, mut position) =
        (Vec::<Highlight>::with_capacity(found.len()), Position::default());
    let (mut found, mut is_open) = (found.into_iter().peekable(), false);
    for (offset, character) in text.char_indices() {
        while found.next_if(|it| it.0.end <= offset).is_some() {
            is_open = false;
        }
        if matches!(character, '\n' | '\r') {
            let line = position.line + u32::from(!text[offset..].starts_with("\r\n"));
            (position, is_open) = (Position { line, character: 0 }, false);
            continue;
        }
        let length = utf16_length(character) as u32;
        if let Some((_, highlight)) = found.peek().filter(|it| it.0.start <= offset) {
            if !std::mem::replace(&mut is_open, true) {
                pieces.push(Highlight { start: position, ..*highlight });
            }
            pieces.last_mut().into_iter().for_each(|it| it.length += length);
        }
        position.character += length;
    }
    pieces
}
