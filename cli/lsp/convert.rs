//! Converts between the library's editor types and the protocol's.

use gen_lsp_types::{CompletionItemKind, Position, Range, SymbolKind};
use purview::editor::{self, Kind};

pub(super) fn from_position(Position { line, character }: Position) -> editor::Position {
    editor::Position { line, character }
}

pub(super) fn range(range: editor::Range) -> Range {
    let position = |editor::Position { line, character }| Position { line, character };
    Range { start: position(range.start), end: position(range.end) }
}

pub(super) fn symbol_kind(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Namespace => SymbolKind::Namespace,
        Kind::Class => SymbolKind::Class,
        Kind::Function => SymbolKind::Function,
        Kind::Field => SymbolKind::Field,
        Kind::Variable => SymbolKind::Variable,
        Kind::Constant | Kind::Macro | Kind::Keyword => SymbolKind::Constant,
    }
}

pub(super) fn completion_kind(kind: Kind) -> CompletionItemKind {
    match kind {
        Kind::Namespace => CompletionItemKind::Module,
        Kind::Class => CompletionItemKind::Class,
        Kind::Function => CompletionItemKind::Function,
        Kind::Field => CompletionItemKind::Field,
        Kind::Variable => CompletionItemKind::Variable,
        Kind::Constant | Kind::Macro => CompletionItemKind::Constant,
        Kind::Keyword => CompletionItemKind::Keyword,
    }
}
