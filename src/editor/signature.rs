//! The call that the cursor is in, and the parameters of what it calls.

use std::ops::Range;

use purview_core::program::DeclarationId;
use purview_core::source::files::File;
use purview_core::source::text::displayable;
use purview_frontend::editing::{Header, WrittenType, nesting};
use purview_frontend::tokens::TokenKind;

use super::cursor::Cursor;
use super::text::has_line_break;
use super::text_names::Defined;
use super::{Documentation, Position, Symbol, Usage, Workspace};

#[derive(Clone, Debug)]
pub struct Call {
    /// Only a macro has more than one.
    pub signatures: Vec<Signature>,
    pub active_signature: usize,
    /// The parameter whose argument the cursor is in. It may be past the last one.
    pub active_parameter: usize,
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub label: String,
    pub documentation: Documentation,
    /// The bytes of `label` that each parameter has, and what is said about it.
    pub parameters: Vec<(Range<usize>, Documentation)>,
}

impl Signature {
    fn new(name: &str, parameters: &[&str], result: Option<&str>, all: Documentation) -> Self {
        let mut label = format!("{}(", displayable(name));
        let mut add = |(index, written): (usize, &&str)| {
            label += if index == 0 { "" } else { ", " };
            let start = label.len();
            label += &displayable(&Vec::from_iter(written.split_whitespace()).join(" "));
            let mut described = words(written).map(|it| all.of_parameter(it));
            let found = described.rfind(|it| !it.sections.is_empty());
            (start..label.len(), found.unwrap_or_default())
        };
        let parameters = parameters.iter().enumerate().map(&mut add).collect();
        label += ")";
        label.extend(result.map(|it| format!(" -> {}", displayable(it))));
        Self { label, documentation: all.summary(), parameters }
    }
}

impl Workspace {
    pub fn call_at(&self, file: &str, position: Position) -> Option<Call> {
        let file = self.file(file)?;
        let offset = position.offset_in(file.text());
        let cursor = self.cursor(file, offset)?;
        let (opener, commas) = open_call(&cursor, &file.text()[..offset])?;
        let signatures = self.signatures_before(file, &cursor, opener)?;
        let has_room = |it: &Signature| commas.len() < it.parameters.len();
        let active_signature = signatures.iter().position(has_room).unwrap_or(0);
        let Signature { label, parameters, .. } = signatures.get(active_signature)?;
        let written = || parameters.iter().map(|it| &label[it.0.clone()]);
        let argument = commas.first().unwrap_or(&opener) + 1;
        let reflection = self.language.front_end().conventions.reflection;
        let is_named = reflection.is_some_and(|it| it.has_keyword_arguments)
            && cursor.token(argument + 1) == "=";
        let active = match is_named {
            true => written().position(|it| words(it).next() == Some(cursor.token(argument))),
            // A parameter that starts with a sign, as `...rest` does, takes all later arguments.
            false => written()
                .take(commas.len())
                .position(|it| it.starts_with(['*', '.']))
                .or(Some(commas.len())),
        };
        Some(Call {
            active_parameter: active.unwrap_or(parameters.len()),
            active_signature,
            signatures,
        })
    }

    pub(super) fn signature_of(&self, id: DeclarationId) -> Option<Signature> {
        let (name, header) = (self.resolved()?.graph.name_of(id), self.header_of(id));
        self.signature(name, header, || self.documentation_of(id))
    }

    fn signature(
        &self,
        name: &str,
        header: Header,
        documentation: impl FnOnce() -> Documentation,
    ) -> Option<Signature> {
        let text = self.analysis().text.as_str();
        let parameters: Vec<&str> = header.parameters?.into_iter().map(|it| &text[it]).collect();
        let result = header.written_type.and_then(|it| match it {
            WrittenType::Named(range) => Some(&text[range]),
            WrittenType::Own => self.editing().own_type_keyword,
        });
        Some(Signature::new(name, &parameters, result, documentation()))
    }

    /// The signatures of what stands in front of the token at `opener`.
    fn signatures_before(
        &self,
        file: &File,
        cursor: &Cursor,
        opener: usize,
    ) -> Option<Vec<Signature>> {
        let callee = opener.checked_sub(1)?;
        if let Some((at, defined)) = self.text_name_of(file, callee) {
            let signature = |it: &&Defined| {
                let parameters = it.parameters.as_ref()?.iter().map(|it| self.sources().text(*it));
                let documentation = self.documentation_at(it.name);
                Some(Signature::new(
                    self.spelling(it),
                    &Vec::from_iter(parameters),
                    None,
                    documentation,
                ))
            };
            let is_use = defined.iter().all(|it| it.name != at);
            return is_use.then(|| defined.iter().filter_map(signature).collect());
        }
        let (program, name) = (&cursor.graph.program, cursor.token(callee));
        let of_global = |global| {
            let first = self.first_assignment(global)?;
            let header = self.header_at(program.uses[first.used?].span, name);
            self.signature(name, header, || self.documentation_at(first.location))
        };
        let is_member =
            callee.checked_sub(1).is_some_and(|it| cursor.is_dot(it) || cursor.token(it) == ":");
        let found = match self.covering(file.base() + cursor.code[callee].range.start as u32) {
            Some(it) if it.usage != Usage::Read => None,
            Some(it) if let Symbol::Global(global) = it.symbol => of_global(global),
            Some(it) if let Some(id) = it.declaration => self.signature_of(id),
            Some(_) if !is_member => None,
            _ if is_member && cursor.token(callee - 1) == ":" => None,
            _ => match cursor.meaning_before(opener) {
                Some(meaning) => self.signature_of(cursor.as_function(meaning)?),
                None => of_global(cursor.graph.index_of_name(name).filter(|_| !is_member)?),
            },
        };
        Some(vec![found?])
    }
}

/// The index of the `(` of the innermost unfinished call, and those of its commas from the last.
fn open_call(cursor: &Cursor, typed: &str) -> Option<(usize, Vec<usize>)> {
    let (mut depth, mut commas, mut next) = (0, Vec::new(), typed.len());
    for (index, token) in cursor.code.iter().enumerate().rev() {
        let text = cursor.token(index);
        // An unfinished call further up must not go on for ever.
        let may_end_statement = token.kind != TokenKind::Other || nesting(text) < 0;
        let ends_line = has_line_break(&typed[token.range.end..next]);
        if depth == 0 && (text == ";" || (may_end_statement && ends_line)) {
            return None;
        }
        (depth, next) = (depth + nesting(text), token.range.start);
        match text {
            "," if depth == 0 => commas.push(index),
            "(" if depth > 0 && cursor.follows_operand(index) => return Some((index, commas)),
            "{" if depth > 0 && cursor.token(index.checked_sub(1)?) == ")" => return None,
            _ if depth > 0 => (depth, commas) = (0, Vec::new()),
            _ => {}
        }
    }
    None
}

fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty())
}
