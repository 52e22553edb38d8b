//! Finds the macros, textmacros, modules and libraries of a file, and the places that name one.

use std::ops::Range;

use purview_frontend::editing::{TextKind, TextName, code_in, comma_separated, parenthesized};
use purview_frontend::tokens::Token;

use super::{Code, blocks};
use crate::preprocess::tokens;

/// Bounds each search along a header, a list of requirements or a macro's name.
const MAX_HEADER_TOKENS: usize = 400;

struct Scanner<'a> {
    code: Code<'a>,
    pairs: Vec<(usize, usize)>,
    /// The libraries and scopes around the current token, innermost last.
    scopes: Vec<Range<usize>>,
    found: Vec<TextName>,
}

pub(super) fn definitions(text: &str) -> Vec<TextName> {
    let tokens = &code_in(text, 0..text.len(), tokens);
    let code = Code { text, tokens };
    let mut scanner =
        Scanner { code, pairs: blocks::pairs(code), scopes: Vec::new(), found: Vec::new() };
    let mut index = 0;
    while index < tokens.len() {
        index = scanner.read(index).unwrap_or(index).max(index + 1);
    }
    scanner.found
}

pub(super) fn kind_after(text: &str, tokens: &[Token]) -> Option<TextKind> {
    let code = Code { text, tokens };
    let end = tokens.len() - usize::from(code.before(tokens.len(), 1) == "optional");
    match code.before(end, 1) {
        "runtextmacro" | "textmacro" | "textmacro_once" if code.before(end, 2) == "//!" => {
            return Some(TextKind::Directive);
        }
        "implement" | "module" => return Some(TextKind::Template),
        "library" | "library_once" => return Some(TextKind::Library),
        "requires" | "uses" | "needs" | "," => {}
        _ => return None,
    }
    let header = (0..end).rev().take(MAX_HEADER_TOKENS);
    let mut header =
        header.take_while(|it| code.is_word(*it) || matches!(code.at(*it), "," | "\\"));
    let is_library = |it: usize| matches!(code.at(it), "library" | "library_once");
    // A list goes on after a comma or a keyword, also on the next line.
    let starts_anew = |it: usize| {
        let joins = |word| matches!(word, "," | "requires" | "uses" | "needs" | "optional");
        code.starts_line(it) && !joins(code.at(it)) && !joins(code.before(it, 1))
    };
    let first = header.find(|it| is_library(*it) || starts_anew(*it))?;
    is_library(first).then_some(TextKind::Library)
}

impl Scanner<'_> {
    /// Reads the definition whose keyword is at `index`, if any, and returns where to go on.
    fn read(&mut self, index: usize) -> Option<usize> {
        let code = self.code;
        let word = code.at(index);
        if matches!(word, "textmacro" | "textmacro_once") && code.before(index, 1) == "//!" {
            let end = code.line_end(index);
            let listed = code.tokens.get(index + 3..end).unwrap_or_default();
            let mut parameters = comma_separated(code.text, listed);
            parameters.retain(|it| &code.text[it.clone()] != "nothing");
            let whole = code.range(index - 1).start..self.block_end(index);
            let name = self.named(TextKind::Directive, "a textmacro", index + 1, whole)?;
            self.found.push(TextName { parameters: Some(parameters), ..name });
            return Some(end);
        }
        let keywords = ["library", "library_once", "scope", "module", "define", "setdef", "enum"];
        if !keywords.contains(&word.trim_start_matches('#')) || !code.starts_statement(index) {
            return None;
        }
        while self.scopes.pop_if(|it| it.end <= code.range(index).start).is_some() {}
        let is_private = code.before(index, 1) == "private";
        let whole = code.range(index).start..self.block_end(index);
        match word.trim_start_matches('#') {
            "scope" => self.scopes.extend(code.is_word(index + 1).then_some(whole)),
            "library" | "library_once" => {
                self.found.push(self.named(
                    TextKind::Library,
                    "a library",
                    index + 1,
                    whole.clone(),
                )?);
                self.scopes.push(whole);
            }
            // In Zinc, `module Name;` implements it.
            "module" if code.at(index + 2) != ";" && code.at(index + 1) != "optional" => {
                let name = self.named(TextKind::Template, "a module", index + 1, whole)?;
                self.add(name, is_private);
            }
            "enum" => return self.enumeration(index, is_private),
            "define" | "setdef" => return self.macros(index, is_private),
            _ => {}
        }
        None
    }

    fn macros(&mut self, keyword: usize, is_private: bool) -> Option<usize> {
        let code = self.code;
        let has_modifier = code.at(keyword + 1) == "private";
        let (mut index, is_private) =
            (keyword + 1 + usize::from(has_modifier), is_private || has_modifier);
        let end = match code.at(index) {
            "{" => self.closer(index).inspect(|_| index += 1)?,
            _ if code.starts_line(index) => self.closer(keyword)?,
            _ => return self.definition(index, Some(keyword), is_private),
        };
        while index < end {
            let next = match code.at(index) {
                ";" => index + 1,
                _ => {
                    self.definition(index, None, is_private).unwrap_or_else(|| code.line_end(index))
                }
            };
            index = next;
        }
        Some(end)
    }

    /// Reads one macro, and returns the index after it. `keyword` is the one on its own line.
    fn definition(
        &mut self,
        start: usize,
        keyword: Option<usize>,
        is_private: bool,
    ) -> Option<usize> {
        let code = self.code;
        let has_modifier = matches!(code.at(start), "private" | "public");
        let first = start + usize::from(has_modifier);
        let (name, after_name) = if code.at(first) == "<" {
            let closes = |it: &usize| match code.at(*it) {
                ">" => matches!(code.at(it + 1), "=" | "(" | ";" | "}") || code.starts_line(it + 1),
                other => other == ">=",
            };
            let closer = (first + 2..).take(MAX_HEADER_TOKENS).find(closes)?;
            (first + 1..closer, closer + 1)
        } else {
            code.is_word(first).then_some((first..first + 1, first + 1))?
        };
        let rest = code.tokens.get(after_name..)?;
        let rest = &rest[..rest.len().min(MAX_HEADER_TOKENS)];
        let has_equals = code.before(after_name, 1) == ">=";
        let list = parenthesized(code.text, rest).filter(|_| !has_equals);
        let mut end = after_name + list.as_ref().map_or(0, |it| rest.len() - it.1.len());
        end += usize::from(code.at(end) == "=");
        if code.at(end) == "{" {
            end = self.closer(end)? + 1;
        } else {
            while !code.starts_line(end) && !matches!(code.at(end), ";" | "}") {
                end = self.closer(end).filter(|_| code.at(end) == "{").unwrap_or(end) + 1;
            }
        }
        let found = TextName {
            kind: TextKind::Macro,
            noun: "a macro",
            name: name.map(|it| code.range(it)).collect(),
            parameters: list.map(|it| it.0),
            whole: code.range(keyword.unwrap_or(start)).start..code.range(end - 1).end,
            scope: None,
        };
        self.add(found, is_private || code.at(start) == "private");
        Some(end)
    }

    fn enumeration(&mut self, keyword: usize, is_private: bool) -> Option<usize> {
        let code = self.code;
        let is_named = [code.at(keyword + 1), code.at(keyword + 3)] == ["(", ")"];
        let first = keyword + if is_named { 4 } else { 1 };
        let end = match self.closer(if code.at(first) == "{" { first } else { keyword }) {
            Some(closer) => closer,
            None => is_named.then(|| code.line_end(keyword))?,
        };
        let type_name = is_named.then_some((keyword + 2, "the name of an enum"));
        let members = (first..end).filter(|it| !matches!(code.at(*it), "private" | "public"));
        for (index, noun) in
            type_name.into_iter().chain(members.map(|it| (it, "a member of an enum")))
        {
            if let Some(name) = self.named(TextKind::Macro, noun, index, code.range(index)) {
                self.add(name, is_private || code.before(index, 1) == "private");
            }
        }
        Some(end)
    }

    fn named(
        &self,
        kind: TextKind,
        noun: &'static str,
        name: usize,
        whole: Range<usize>,
    ) -> Option<TextName> {
        let range = self.code.is_word(name).then(|| self.code.range(name))?;
        let whole = whole.start..whole.end.max(range.end);
        Some(TextName { kind, noun, name: vec![range], parameters: None, whole, scope: None })
    }

    fn add(&mut self, name: TextName, is_private: bool) {
        let scope = self.scopes.last().filter(|_| is_private).cloned();
        self.found.push(TextName { scope, ..name });
    }

    fn closer(&self, opener: usize) -> Option<usize> {
        self.pairs.binary_search_by_key(&opener, |it| it.0).ok().map(|it| self.pairs[it].1)
    }

    /// Where the block of a keyword ends, in either form. An unclosed one has the rest of the file.
    fn block_end(&self, keyword: usize) -> usize {
        let brace = || (keyword..).take(MAX_HEADER_TOKENS).find(|it| self.code.at(*it) == "{");
        let closer = self.closer(keyword).or_else(|| self.closer(brace()?));
        closer.map_or(self.code.text.len(), |it| self.code.range(it).end)
    }
}
