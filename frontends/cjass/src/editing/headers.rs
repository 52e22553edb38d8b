//! Reads the type and the parameters around a declared name, in the preprocessor's text.

use purview_frontend::editing::{
    Declared, Header, WrittenType, code_in, comma_separated, nesting, parenthesized,
};

use super::{Code, MODIFIERS};
use crate::preprocess::{LAMBDA_SEPARATOR, ZINC_LINE, tokens};

/// How many bytes on each side of a name are read.
const MAX_LENGTH: usize = 2000;

pub(super) fn header(Declared { text, at, name }: Declared) -> Header {
    if matches!(name, "create" | "allocate") && text[at.clone()] != *name {
        return Header { written_type: Some(WrittenType::Own), ..Header::default() };
    }
    let is_operator = !name.ends_with(|it: char| it.is_ascii_alphanumeric() || it == '_');
    if !is_operator && text[at.clone()] != *name {
        return Header::default();
    }
    let boundaries = ['\n', ';', '{', '}', ZINC_LINE, LAMBDA_SEPARATOR];
    let from = text.floor_char_boundary(at.start.saturating_sub(MAX_LENGTH));
    let from = text[from..at.start].rfind(boundaries).map_or(from, |it| from + it + 1);
    let to = text.floor_char_boundary(at.end + MAX_LENGTH);
    let to = text[at.end..to].find(boundaries).map_or(to, |it| at.end + it);
    let [before, after] = [from..at.start, at.end..to].map(|it| code_in(text, it, tokens));
    let (before, after) = (Code { text, tokens: &before }, Code { text, tokens: &after });

    let written_type = |code: Code, index: usize| match code.at(index) {
        "thistype" => Some(WrittenType::Own),
        "nothing" => None,
        _ => code.is_word(index).then(|| WrittenType::Named(code.range(index))),
    };
    let leading_type = || written_type(before, type_index(before)?);
    if after.at(0) == "takes" {
        let returns = (0..after.tokens.len()).find(|it| after.at(*it) == "returns");
        let listed = &after.tokens[1..returns.unwrap_or(after.tokens.len())];
        let mut parameters = comma_separated(text, listed);
        parameters.retain(|it| &text[it.clone()] != "nothing");
        let written_type = returns.and_then(|it| written_type(after, it + 1));
        return Header { parameters: Some(parameters), written_type, ..Header::default() };
    }
    // Zinc's function interface is `type Name extends function(integer) -> real`.
    let skipped = if [after.at(0), after.at(1)] == ["extends", "function"] { 2 } else { 0 };
    if let Some((mut parameters, tokens)) = parenthesized(text, &after.tokens[skipped..]) {
        parameters.retain(|it| &text[it.clone()] != "nothing");
        let rest = Code { text, tokens };
        let written_type = match [rest.at(0), rest.at(1)] {
            ["-", ">"] => written_type(rest, 2),
            _ => leading_type(),
        };
        return Header { parameters: Some(parameters), written_type, ..Header::default() };
    }
    if after.at(0) == "extends" {
        // Only a dynamic array has elements: `type Name extends Element array[8]`.
        let is_array = matches!(after.at(2), "array" | "[") && after.at(1) != "array";
        let written_type = written_type(after, 1).filter(|_| is_array);
        return Header { written_type, is_array, ..Header::default() };
    }
    let has = |word| (0..before.tokens.len()).any(|it| before.at(it) == word);
    Header {
        parameters: None,
        written_type: leading_type(),
        is_array: before.before(before.tokens.len(), 1) == "array" || after.at(0) == "[",
        is_constant: has("constant") && !has("takes") && !has("("),
    }
}

/// Finds the type in the code in front of a name. In `T a = 1, b` it is that of the first name.
fn type_index(code: Code) -> Option<usize> {
    let mut last = code.tokens.len().checked_sub(1)?;
    if matches!(code.at(last), "array" | "operator") {
        last = last.checked_sub(1)?;
    }
    if code.at(last) != "," {
        let keywords = ["function", "method", "struct", "interface", "type", "library", "module"];
        let word = code.at(last);
        return (!keywords.contains(&word) && !MODIFIERS.contains(&word)).then_some(last);
    }
    let mut depth = 0;
    let opener = (0..last).rfind(|it| {
        depth += nesting(code.at(*it));
        depth > 0
    });
    (opener.map_or(0, |it| it + 1)..last).find(|it| !MODIFIERS.contains(&code.at(*it)))
}
