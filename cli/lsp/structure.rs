//! The structure of files: outlines, folding, and the search for a symbol.

use gen_lsp_types::{
    BaseSymbolInformation, DocumentSymbol, FoldingRange, FoldingRangeKind, Location,
    SymbolInformation, Uri,
};
use purview::editor::{Fold, FoundSymbol, Item, Kind};
use serde_json::{Value, json};

use super::convert;
use super::programs::Programs;
use super::requests::RequestContext;

/// An editor asks again after each letter.
const MAX_FOUND_SYMBOLS: usize = 500;

pub(super) fn folding_ranges(context: &RequestContext) -> Vec<FoldingRange> {
    let range = |it: Fold| FoldingRange {
        start_line: it.first,
        end_line: it.last,
        kind: it.is_comment.then_some(FoldingRangeKind::Comment),
        ..FoldingRange::default()
    };
    let folds = context.program.workspace.folds(&context.file);
    folds.into_iter().take(context.client.max_folds).map(range).collect()
}

pub(super) fn workspace_symbols(programs: &mut Programs, query: &str) -> Vec<SymbolInformation> {
    let mut found: Vec<FoundSymbol> = Vec::new();
    for program in programs.of_workspace() {
        let own = program.workspace.search(query).into_iter();
        found.extend(own.filter(|it| !program.is_in_map(&it.at)));
    }
    found.sort_by(|one, other| (one.order, &one.at).cmp(&(other.order, &other.at)));
    found.dedup_by(|one, other| one.at == other.at);
    let symbol =
        |it: &FoundSymbol| flat_symbol(&it.name, it.kind, &it.container, programs.location(&it.at));
    found.iter().take(MAX_FOUND_SYMBOLS).map(symbol).collect()
}

pub(super) fn document_symbols(context: &RequestContext) -> Value {
    let items = context.program.workspace.outline(&context.file);
    if context.client.nested_symbols {
        json!(nested_symbols(&items))
    } else {
        json!(flat_symbols(&context.programs.uri(&context.file), &items))
    }
}

#[expect(deprecated, reason = "the struct cannot be built without its field `deprecated`")]
fn nested_symbols(items: &[Item]) -> Vec<DocumentSymbol> {
    let symbol = |it: &Item| DocumentSymbol {
        name: it.name.clone(),
        kind: convert::symbol_kind(it.kind),
        range: convert::range(it.whole),
        selection_range: convert::range(it.name_range),
        children: Some(nested_symbols(&it.children)),
        detail: None,
        tags: None,
        deprecated: None,
    };
    items.iter().map(symbol).collect()
}

fn flat_symbols(uri: &Uri, items: &[Item]) -> Vec<SymbolInformation> {
    let mut symbols = Vec::new();
    let mut pending: Vec<(&Item, &str)> = items.iter().rev().map(|it| (it, "")).collect();
    while let Some((item, container)) = pending.pop() {
        let location = Location { uri: uri.clone(), range: convert::range(item.whole) };
        symbols.push(flat_symbol(&item.name, item.kind, container, location));
        pending.extend(item.children.iter().rev().map(|it| (it, &*item.name)));
    }
    symbols
}

#[expect(deprecated, reason = "the struct cannot be built without its field `deprecated`")]
fn flat_symbol(name: &str, kind: Kind, container: &str, location: Location) -> SymbolInformation {
    SymbolInformation {
        base_symbol_information: BaseSymbolInformation {
            name: name.into(),
            kind: convert::symbol_kind(kind),
            container_name: Some(container.into()),
            tags: None,
        },
        location,
        deprecated: None,
    }
}
