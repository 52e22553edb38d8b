//! Extracts every `define` and `enum` from the tokens. They apply to the whole program, so all are
//! collected before any is expanded.

use std::ops::Range;

use purview_core::source::files::Provenance;
use rustc_hash::FxHashMap;

use super::cursor::Cursor;
use super::definition::definitions;
use super::keywords::is_keyword;
use super::macros::{Body, Macro, MacroTable};
use super::token::{MacroScope, Symbol, Token, scope_mark, sym};
use super::{Session, predefined, shadowing};
use crate::shared::rule::Cjass;

struct Collector<'s, 'a> {
    session: &'s mut Session<'a>,
    macros: MacroTable,
    /// The open libraries and scopes. One in brace form has the brace depth at which it closes.
    scopes: Vec<(MacroScope, Option<usize>)>,
    brace_depth: usize,
    starts_statement: bool,
    conditional_depth: usize,
    next_unnamed_constant: usize,
    /// The next value for each enum name. A short-form enum continues the previous one of its name.
    next_constants: FxHashMap<Symbol, usize>,
}

/// What the collector does with a token.
enum TokenAction {
    Keep,
    /// Keep the token, and insert this scope mark before it.
    InsertMark(Token),
    /// Remove the token and the definition that it starts.
    Remove,
}

pub(super) fn collect(session: &mut Session, tokens: &mut Vec<Token>) -> MacroTable {
    let used_predefined_names: Vec<Symbol> = predefined::names()
        .filter_map(|it| session.symbols.find(it))
        .filter(|it| *it != sym::FUNCNAME || session.may_name_function)
        .collect();
    let macros = predefined::table(session);
    let mut collector = Collector {
        session,
        macros,
        scopes: Vec::new(),
        brace_depth: 0,
        starts_statement: true,
        conditional_depth: 0,
        next_unnamed_constant: 0,
        next_constants: FxHashMap::default(),
    };
    let (mut removed, mut removed_count, mut marks) = (Vec::new(), 0, Vec::new());
    let mut rest = tokens.as_slice();
    while !collector.session.notes.is_aborted
        && let Some(token) = collector.next_relevant(&mut rest)
    {
        let start = tokens.len() - rest.len() - 1;
        match collector.process(token, &mut rest) {
            TokenAction::Keep => collector.starts_statement = token.precedes_statement(),
            TokenAction::InsertMark(mark) => {
                marks.push((start - removed_count, mark));
                collector.starts_statement = token.precedes_statement();
            }
            TokenAction::Remove => {
                removed.push(start..tokens.len() - rest.len());
                removed_count += tokens.len() - rest.len() - start;
            }
        }
    }
    remove_all(tokens, &removed);
    insert_all(tokens, &marks);
    predefined::add_command_line(collector.session, &mut collector.macros);
    shadowing::disable_shadowed_macros(
        collector.session,
        &collector.macros,
        used_predefined_names,
        tokens,
    );
    collector.macros
}

/// Removes the sorted `ranges` in place, since the tokens are the largest thing in memory.
fn remove_all(tokens: &mut Vec<Token>, ranges: &[Range<usize>]) {
    let mut length = ranges.first().map_or(tokens.len(), |first| first.start);
    for (index, range) in ranges.iter().enumerate() {
        let kept = range.end..ranges.get(index + 1).map_or(tokens.len(), |next| next.start);
        tokens.copy_within(kept.clone(), length);
        length += kept.len();
    }
    tokens.truncate(length);
}

/// Inserts each mark before the token at its index. `marks` must be sorted.
fn insert_all(tokens: &mut Vec<Token>, marks: &[(usize, Token)]) {
    let mut end = tokens.len();
    tokens.extend(marks.iter().map(|(_, mark)| *mark));
    for (earlier, &(at, mark)) in marks.iter().enumerate().rev() {
        tokens.copy_within(at..end, at + earlier + 1);
        (tokens[at + earlier], end) = (mark, at);
    }
}

impl Collector<'_, '_> {
    fn scope(&self) -> Option<MacroScope> {
        self.scopes.last().map(|(scope, _)| *scope)
    }

    /// Returns the next token that may start a definition, or open or close a block.
    #[inline]
    fn next_relevant(&mut self, rest: &mut &[Token]) -> Option<Token> {
        let plain = rest.iter().position(|it| it.symbol.may_declare_or_nest())?;
        if let Some(last) = rest[..plain].last() {
            self.starts_statement = last.precedes_statement();
        }
        *rest = &rest[plain..];
        rest.advance()
    }

    #[inline]
    fn process(&mut self, token: Token, rest: &mut &[Token]) -> TokenAction {
        match token.symbol {
            sym::OPEN_BRACE => self.brace_depth += 1,
            sym::CLOSE_BRACE => {
                self.brace_depth = self.brace_depth.saturating_sub(1);
                if self.scopes.pop_if(|(_, depth)| *depth == Some(self.brace_depth)).is_some() {
                    return TokenAction::InsertMark(scope_mark(token, self.scope()));
                }
            }
            sym::IF => self.conditional_depth += 1,
            sym::END_IF => self.conditional_depth = self.conditional_depth.saturating_sub(1),
            sym::END_LIBRARY | sym::END_SCOPE => {
                self.scopes.pop();
                return TokenAction::InsertMark(scope_mark(token, self.scope()));
            }
            sym::LIBRARY | sym::LIBRARY_ONCE | sym::SCOPE
                if self.starts_statement
                    && rest.peek(0).is_some_and(|it| self.session.symbols.is_word(it)) =>
            {
                let header = rest.iter().take_while(|it| !it.precedes_statement()).count();
                let has_braces = rest.symbol(header + rest.newlines(header)) == sym::OPEN_BRACE;
                let scope = self.macros.parents.push(self.scope());
                if self.scopes.len() <= crate::shared::limits::MAX_NESTING {
                    self.scopes.push((scope, has_braces.then_some(self.brace_depth)));
                }
                return TokenAction::InsertMark(scope_mark(token, Some(scope)));
            }
            sym::PRIVATE
                if matches!(rest.symbol(0), sym::DEFINE | sym::ENUM) && self.starts_statement =>
            {
                let mut after = &rest[1..];
                if self.declaration(rest[0], &mut after, true) {
                    *rest = after;
                    return TokenAction::Remove;
                }
            }
            sym::DEFINE | sym::ENUM
                if self.starts_statement && self.declaration(token, rest, false) =>
            {
                return TokenAction::Remove;
            }
            _ => {}
        }
        TokenAction::Keep
    }

    /// Collects a `define` or an `enum`. Returns false if `keyword` is an ordinary name here.
    fn declaration(&mut self, keyword: Token, rest: &mut &[Token], is_private: bool) -> bool {
        if self.session.contexts[keyword.context].is_expansion_disabled {
            return false;
        }
        let found = match keyword.symbol {
            sym::DEFINE if matches!(rest.symbol(0), sym::EQUALS | sym::OPEN_PAREN | sym::DOT) => {
                return false;
            }
            sym::DEFINE => definitions(self.session, rest, keyword),
            _ => match self.enumeration(keyword, rest) {
                Some(found) => found,
                None => return false,
            },
        };
        if self.conditional_depth > 0 && keyword.symbol == sym::DEFINE {
            self.session
                .error(
                    Cjass::Macro,
                    keyword,
                    "a `define` applies to the whole program, so it cannot depend on `#if`",
                )
                .help("use `setdef`, which takes effect at its own line");
        }
        let is_built_in = self.session.sources.file(self.session.locate(keyword)).provenance()
            == Provenance::BuiltIn;
        self.session.notes.has_macros = true;
        for found in found {
            let is_private = is_private || found.is_private;
            self.add(Macro { scope: self.scope(), is_private, is_built_in, ..found });
        }
        true
    }

    fn add(&mut self, new: Macro) {
        let symbols = &self.session.symbols;
        let is_name = |it: &&Token| symbols.is_word(**it) && !is_keyword(symbols.text(**it));
        if let Some(word) = new.name.iter().find(is_name).filter(|_| new.owner().is_none()) {
            self.session.notes.public_macros.push(self.session.locate(*word));
        }
        match self.macros.conflicting_definition(&new) {
            Some(_) if new.is_built_in || self.conditional_depth > 0 => {}
            Some(old) if !old.is_built_in => {
                if !old.has_same_definition(&new) {
                    let name = self.session.symbols.join_tokens(&new.name);
                    let first = self.session.locate(old.name[0]);
                    self.session
                        .error(
                            Cjass::Macro,
                            new.name[0],
                            format!("the macro `{name}` is already defined with a different body"),
                        )
                        .related(first, "first defined here")
                        .help("use `setdef` to redefine a macro for the lines that follow");
                }
            }
            _ => self.macros.insert(new),
        }
    }

    fn enumeration(&mut self, keyword: Token, rest: &mut &[Token]) -> Option<Vec<Macro>> {
        let mut cursor = *rest;
        let is_named = (cursor.symbol(0), cursor.symbol(2)) == (sym::OPEN_PAREN, sym::CLOSE_PAREN);
        let type_name = cursor.peek(1).filter(|_| is_named);
        cursor.skip(if is_named { 3 } else { 0 });
        let line = cursor.iter().take_while(|it| !it.ends_statement()).count();
        let is_on_line = is_named && line > 0 && cursor.symbol(0) != sym::OPEN_BRACE;
        cursor.skip(cursor.newlines(0));
        let closer = if cursor.eat(sym::OPEN_BRACE) { sym::CLOSE_BRACE } else { sym::END_ENUM };
        let is_member = |it: &Token| it.symbol != closer && self.session.symbols.is_word(*it);
        let is_separator = |it: &Token| it.ends_statement() || it.symbol == sym::COMMA;
        let length = cursor.iter().take_while(|it| is_member(it) || is_separator(it)).count();
        // Early cJass also has a short form, `enum (type) private A, B`, which ends with its line.
        let is_short = is_on_line && line <= length && cursor.symbol(length) != closer;
        let are_all_private = is_short && cursor.symbol(0) == sym::PRIVATE;
        let length = if is_short { line } else { length };
        let (mut members, mut is_private) = (Vec::new(), false);
        for word in cursor[..length].iter().copied().filter(is_member) {
            if !matches!(word.symbol, sym::PRIVATE | sym::PUBLIC) {
                members.push((word, is_private || are_all_private));
            }
            is_private = word.symbol == sym::PRIVATE;
        }
        cursor.skip(length);
        if !is_short && cursor.symbol(0) != closer {
            if closer == sym::END_ENUM {
                return None;
            }
            let at = cursor.peek(0).unwrap_or(keyword);
            self.session.error(
                Cjass::Macro,
                at,
                "an `enum` can only contain names, which are numbered from 0",
            );
            self.session.notes.is_partial = true;
            cursor.skip(cursor.iter().take_while(|it| it.symbol != closer).count());
        }
        cursor.skip(usize::from(!is_short));
        *rest = cursor;

        let counter = match type_name {
            Some(name) if is_short => self.next_constants.entry(name.symbol).or_default(),
            Some(_) => &mut 0,
            None => &mut self.next_unnamed_constant,
        };
        let first = std::mem::replace(counter, *counter + members.len());
        let values = (first..).map(|value| self.session.symbols.intern(&value.to_string()));
        let type_name = type_name.map(|name| ((name, false), sym::INTEGER));
        let named = members.into_iter().zip(values).chain(type_name);
        let constant = |((name, is_private), value): ((Token, bool), _)| Macro {
            name: vec![name],
            parameters: None,
            body: Body::Tokens(vec![name.with(value)]),
            scope: None,
            is_private,
            is_built_in: false,
        };
        Some(named.map(constant).collect())
    }
}
