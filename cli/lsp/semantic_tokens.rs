//! Encodes a file's colours.

use gen_lsp_types::{Range, SemanticToken, SemanticTokens, SemanticTokensLegend};
use purview::editor::{Highlight, Position, Style};
use serde_json::Value;

use super::requests::RequestContext;

/// Each style with the protocol's name for it, and whether a grammar can find it too.
const TYPES: [(Style, &str, bool); 13] = [
    (Style::Namespace, "namespace", false),
    (Style::Type, "type", false),
    (Style::Class, "class", false),
    (Style::Parameter, "parameter", false),
    (Style::Variable, "variable", false),
    (Style::Field, "property", false),
    (Style::Function, "function", false),
    (Style::Method, "method", false),
    (Style::Macro, "macro", false),
    (Style::Keyword, "keyword", true),
    (Style::Comment, "comment", true),
    (Style::String, "string", true),
    (Style::Number, "number", true),
];
const MODIFIERS: [&str; 4] = ["declaration", "readonly", "static", "defaultLibrary"];

/// Which entries of the legend the editor wants.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    types: [bool; TYPES.len()],
    modifiers: [bool; MODIFIERS.len()],
}

impl Wanted {
    pub(super) fn new(client: &Value) -> Self {
        let knows = |list: &str, name: &str| {
            client[list].as_array().is_none_or(|it| it.contains(&name.into()))
        };
        let has_grammar = client["augmentsSyntaxTokens"] == true;
        Self {
            types: TYPES.map(|(_, name, is_lexical)| {
                knows("tokenTypes", name) && !(is_lexical && has_grammar)
            }),
            modifiers: MODIFIERS.map(|name| knows("tokenModifiers", name)),
        }
    }
}

pub(super) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(|it| it.1.into()).into(),
        token_modifiers: MODIFIERS.map(Into::into).into(),
    }
}

/// The tokens on the lines of `range`, or else of the whole file.
pub(super) fn tokens(context: &RequestContext, range: Option<Range>) -> SemanticTokens {
    let (wanted, mut last) = (context.client.semantic_tokens, Position::default());
    let encode = |it: Highlight| {
        let token_type =
            TYPES.iter().position(|known| known.0 == it.style).filter(|it| wanted.types[*it])?;
        let flags = [it.is_declaration, it.is_constant, it.is_static, it.is_built_in];
        let set = (0..flags.len()).filter(|it| flags[*it] && wanted.modifiers[*it]);
        let previous = std::mem::replace(&mut last, it.start);
        let delta_line = it.start.line - previous.line;
        Some(SemanticToken {
            delta_line,
            delta_start: it.start.character - if delta_line == 0 { previous.character } else { 0 },
            length: it.length,
            token_type: token_type as u32,
            token_modifiers_bitset: set.map(|it| 1 << it).sum(),
        })
    };
    let all = context.program.workspace.highlights(&context.file).into_iter();
    let is_in_range = |it: &Highlight| {
        range.is_none_or(|range| (range.start.line..=range.end.line).contains(&it.start.line))
    };
    SemanticTokens { result_id: None, data: all.filter(is_in_range).filter_map(encode).collect() }
}
