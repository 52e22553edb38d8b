//! The API's part of a tree. It comes first, and so is the same for every version of a program.

use std::mem::take;

use super::tree::Tree;
use crate::syntax::line::{Line, LineKind};

pub(crate) enum Api {
    Lines(Vec<Line>),
    /// From [`Tree::take_api`].
    Assembled(Box<Tree>),
}

/// The lengths of a tree's tables after the API.
#[derive(Clone, Copy)]
pub(crate) struct ApiExtent {
    items: usize,
    functions: usize,
    variables: usize,
    handle_types: usize,
    lines: usize,
    operations: usize,
}

/// Whether `line` only adds to the tables that an [`ApiExtent`] has.
pub(super) fn is_simple(line: &Line) -> bool {
    use LineKind::{Body, End, Function, Globals, HandleType, Native, Variables};
    let is_declaration =
        matches!(line.kind, Variables(_) | Function(..) | Native(_) | HandleType(..));
    line.lambdas.is_empty() && (is_declaration || matches!(line.kind, Body(_) | End(..) | Globals))
}

impl Tree {
    pub(super) fn extent(&self) -> ApiExtent {
        ApiExtent {
            items: self.items.len(),
            functions: self.functions.len(),
            variables: self.variables.len(),
            handle_types: self.handle_types.len(),
            lines: self.lines,
            operations: self.operations,
        }
    }

    /// How many of the first items are known to be of the API.
    pub(crate) fn api_items(&self) -> usize {
        self.api.map_or(0, |it| it.items)
    }

    /// Takes out the API, unless that had a message or is more than JASS2.
    pub(crate) fn take_api(&mut self) -> Option<Self> {
        let extent @ ApiExtent { lines, operations, .. } = self.api?;
        let mut api = Self { api: self.api, lines, operations, ..Self::default() };
        (api.items, api.handle_types) = (take(&mut self.items), take(&mut self.handle_types));
        (api.functions, api.variables) = (take(&mut self.functions), take(&mut self.variables));
        api.items.truncate(extent.items);
        api.handle_types.truncate(extent.handle_types);
        self.functions = api.functions.split_off(extent.functions).into();
        self.variables = api.variables.split_off(extent.variables).into();
        Some(api)
    }
}
