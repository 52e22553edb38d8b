//! Disables a predefined macro wherever the program declares something of the same name.
//!
//! Plain vJass has no `TIME` or `DEBUG` macro, so its programs use such names freely. This runs
//! before expansion and parsing, so it uses AdicHelper's heuristic: two words in a row are a
//! declaration.

use std::ops::Range;

use super::Session;
use super::cursor::Cursor;
use super::macros::MacroTable;
use super::token::{Context, Symbol, Token, marked_scope, sym};
use crate::preprocess::keywords::is_keyword;

/// A function, or a library or scope.
struct Region {
    start: usize,
    kind: RegionKind,
    /// The predefined names that are declared locally in this region.
    declared: Vec<Symbol>,
}

#[derive(Clone, Copy, PartialEq)]
enum RegionKind {
    Namespace,
    KeywordFunction,
    /// Has the brace depth outside the function.
    BracedFunction(usize),
}

struct Scanner<'s, 'a> {
    session: &'s Session<'a>,
    macros: &'s MacroTable,
    names: &'s [Symbol],
    open: Vec<Region>,
    brace_depth: usize,
    is_in_globals: bool,
    is_in_struct: bool,
    /// Each declared name, with the range of tokens in which the declaration shadows the macro.
    found: Vec<(Symbol, Range<usize>)>,
}

/// `names` are the names of the predefined macros that occur in the program.
pub(super) fn disable_shadowed_macros(
    session: &mut Session,
    macros: &MacroTable,
    mut names: Vec<Symbol>,
    tokens: &mut [Token],
) {
    names.retain(|it| !macros.is_redefined(*it));
    if names.is_empty() {
        return;
    }
    let mut found = Scanner::new(session, macros, &names).scan(tokens);
    found.sort_by_key(|(_, range)| range.start);
    let mut upcoming = found.into_iter().peekable();
    // For each name, the furthest end of the shadowed ranges that have started.
    let mut ends = vec![0; names.len()];
    let (mut is_in_condition, mut is_quoted) = (false, false);
    for (index, token) in tokens.iter_mut().enumerate() {
        while let Some((name, range)) = upcoming.next_if(|(_, range)| range.start <= index) {
            let ends = ends.iter_mut().zip(&names).filter(|(_, it)| **it == name);
            ends.for_each(|(end, _)| *end = range.end.max(*end));
        }
        match token.symbol {
            sym::IF | sym::ELSE_IF | sym::ERROR => is_in_condition = true,
            sym::BACKQUOTE => is_quoted = !is_quoted,
            sym::NEWLINE => (is_in_condition, is_quoted) = (false, false),
            // Conditions and backquotes are evaluated by the preprocessor, which sees no
            // declarations.
            _ if is_in_condition || is_quoted => {}
            name if names.iter().zip(&ends).any(|(it, end)| *it == name && index < *end) => {
                let context =
                    Context { is_expansion_disabled: true, ..session.contexts[token.context] };
                token.context = session.contexts.push(context);
            }
            _ => {}
        }
    }
}

impl<'s, 'a> Scanner<'s, 'a> {
    fn new(session: &'s Session<'a>, macros: &'s MacroTable, names: &'s [Symbol]) -> Self {
        let (open, found) = Default::default();
        let (is_in_globals, is_in_struct) = (false, false);
        Self { session, macros, names, open, brace_depth: 0, is_in_globals, is_in_struct, found }
    }

    fn scan(mut self, tokens: &[Token]) -> Vec<(Symbol, Range<usize>)> {
        let mut start = 0;
        for statement in tokens.split_inclusive(|it| it.precedes_statement()) {
            let end = start + statement.len();
            self.statement(statement, start, &tokens[end..]);
            match statement.last() {
                Some(last) if last.symbol == sym::OPEN_BRACE => self.brace_depth += 1,
                Some(last) if last.symbol == sym::CLOSE_BRACE => {
                    self.brace_depth = self.brace_depth.saturating_sub(1);
                    self.close(RegionKind::BracedFunction(self.brace_depth), end);
                }
                Some(last) if last.symbol == sym::SCOPE_MARK => self.enter_scope(*last, end),
                _ => {}
            }
            start = end;
        }
        while let Some(kind) = self.open.last().map(|it| it.kind) {
            self.close(kind, tokens.len());
        }
        self.found
    }

    fn enter_scope(&mut self, mark: Token, at: usize) {
        let depth =
            std::iter::successors(marked_scope(mark), |it| self.macros.parents[*it]).count();
        while let Some(kind) = self.open.last().map(|it| it.kind)
            && (kind != RegionKind::Namespace || self.open.len() > depth)
        {
            self.close(kind, at);
        }
        if self.open.len() < depth {
            self.open.push(Region { start: at, kind: RegionKind::Namespace, declared: Vec::new() });
        }
        self.is_in_struct = false;
    }

    fn close(&mut self, kind: RegionKind, end: usize) {
        if let Some(Region { start, declared, .. }) = self.open.pop_if(|it| it.kind == kind) {
            self.found.extend(declared.into_iter().map(|name| (name, start..end)));
        }
    }

    fn is_in_function(&self) -> bool {
        self.open.last().is_some_and(|it| it.kind != RegionKind::Namespace)
    }

    fn statement(&mut self, statement: &[Token], start: usize, after: &[Token]) {
        let text = |at: usize| statement.get(at).map_or("", |it| self.session.text(*it));
        let is_modifier =
            |at: &usize| matches!(text(*at), "private" | "public" | "static" | "stub" | "constant");
        let first = (0..).take_while(is_modifier).count();
        let ends_with = statement.last().map(|it| it.symbol);
        let has_body = ends_with == Some(sym::OPEN_BRACE)
            || after.symbol(after.newlines(0)) == sym::OPEN_BRACE;
        let header = match text(first) {
            "endfunction" | "endmethod" => return self.close(RegionKind::KeywordFunction, start),
            "function" | "method" if text(first + 1) != "interface" => {
                // The previous header may be an interface method, which has no `endmethod`.
                self.close(RegionKind::KeywordFunction, start);
                Some(RegionKind::KeywordFunction)
            }
            "endinterface" => return self.close(RegionKind::KeywordFunction, start),
            word @ ("globals" | "endglobals") => return self.is_in_globals = word == "globals",
            "endstruct" | "endmodule" => return self.is_in_struct = false,
            "struct" | "module" | "interface" => None,
            _ if has_body && !self.is_in_function() && text(first + 2) == "(" => {
                Some(RegionKind::BracedFunction(self.brace_depth))
            }
            _ => None,
        };
        let is_restricted = matches!(text(0), "private" | "public") && !self.is_in_struct;
        self.is_in_struct |= matches!(text(first), "struct" | "module" | "interface");
        let (own, parameters): (Vec<usize>, Vec<usize>) =
            self.declared_in(statement).partition(|at| header.is_none() || *at == first + 1);
        for name in own.into_iter().map(|at| statement[at].symbol) {
            let is_local = header.is_none() && self.is_in_function() && !self.is_in_globals;
            let is_region = |it: &&mut Region| is_local || it.kind == RegionKind::Namespace;
            match self.open.iter_mut().rev().find(is_region) {
                Some(region) if is_local || is_restricted => region.declared.push(name),
                _ => self.found.push((name, 0..usize::MAX)),
            }
        }
        if let Some(kind) = header {
            let declared = parameters.into_iter().map(|at| statement[at].symbol).collect();
            self.open.push(Region { start, kind, declared });
        }
    }

    /// The indexes of the predefined names that follow a type, or a comma in a list of variables.
    fn declared_in(&self, statement: &[Token]) -> impl Iterator<Item = usize> {
        let symbols = &self.session.symbols;
        let (mut depth, mut is_list) = (0usize, false);
        (1..statement.len()).filter(move |&at| {
            let (previous, token, rest) = (statement[at - 1], statement[at], &statement[at + 1..]);
            let follows_type = symbols.is_word(previous)
                && symbols.is_word(token)
                && match symbols.text(previous) {
                    "array" | "native" | "type" => true,
                    "function" => rest.peek(0).is_some_and(|it| symbols.text(it) == "takes"),
                    "while" | "whilenot" | "use" | "defaults" | "setdef" | "undef" => false,
                    word => !is_keyword(word),
                };
            match previous.symbol {
                sym::OPEN_PAREN | sym::OPEN_BRACKET => depth += 1,
                sym::CLOSE_PAREN | sym::CLOSE_BRACKET => depth = depth.saturating_sub(1),
                _ => {}
            }
            is_list |= follows_type && depth == 0 && !is_keyword(symbols.text(token));
            let continues_list = is_list && depth == 0 && previous.symbol == sym::COMMA;
            (follows_type || continues_list)
                && self.names.contains(&token.symbol)
                && rest.symbol(0) != sym::PASTE
        })
    }
}
