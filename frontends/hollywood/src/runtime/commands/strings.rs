//! Commands that slice, search and change strings. Positions count characters, from 0.

use ecow::EcoString;

use super::{Call, Library};
use crate::runtime::pattern::{class, is_space};
use crate::runtime::{Result, Value, table};

pub(super) const LIBRARY: Library = &[
    ("StrLen", |call| Ok(call.text(0)?.chars().count().into())),
    ("LeftStr", |call| slice(call, |text, count| &text[..offset(text, count)])),
    ("UnrightStr", |call| slice(call, |text, count| &text[offset(text, count)..])),
    ("RightStr", |call| slice(call, |text, count| &text[offset_from_end(text, count)..])),
    ("UnleftStr", |call| slice(call, |text, count| &text[..offset_from_end(text, count)])),
    ("MidStr", middle),
    ("UnmidStr", |call| {
        let (start, count) = (call.size(1)?, call.size(2)?);
        splice(call, start, count, "")
    }),
    ("InsertStr", |call| {
        let (inserted, start) = (call.text(1)?, call.size(2)?);
        let count = if call.flag_or(3, false)? { inserted.chars().count() } else { 0 };
        splice(call, start, count, &inserted)
    }),
    ("AddStr", |call| call.new_text(&(call.text(0)? + call.text(1)?))),
    ("UpperStr", |call| call.new_text(&with_case(&call.text(0)?, char::to_uppercase))),
    ("LowerStr", |call| call.new_text(&with_case(&call.text(0)?, char::to_lowercase))),
    ("ReverseStr", |call| call.new_text(&call.text(0)?.chars().rev().collect::<String>())),
    ("StripStr", |call| call.new_text(call.text(0)?.trim_matches(is_space))),
    ("TrimStr", trim),
    ("RepeatStr", |call| {
        let (text, count) = (call.text(0)?, call.size(1)?);
        call.machine.allocate(text.len().saturating_mul(count))?;
        Ok(text.as_str().repeat(count).as_str().into())
    }),
    ("EmptyStr", |call| Ok(call.text(0)?.chars().all(is_space).into())),
    ("StartsWith", |call| comparands(call, 2).map(|(text, part)| text.starts_with(&*part).into())),
    ("EndsWith", |call| comparands(call, 2).map(|(text, part)| text.ends_with(&*part).into())),
    ("CompareStr", |call| {
        comparands(call, 2).map(|(left, right)| f64::from(left.cmp(&right) as i8).into())
    }),
    ("FindStr", |call| {
        let (text, part) = comparands(call, 2)?;
        let start = offset(&text, call.size_or(3, 0)?);
        Ok(position(&text, text[start..].find(&*part).map(|at| start + at)))
    }),
    ("ReverseFindStr", |call| {
        if call.has(3) {
            return call.unsupported("with a start position");
        }
        comparands(call, 2).map(|(text, part)| position(&text, text.rfind(&*part)))
    }),
    ("CountStr", |call| {
        let ((text, part), start) = (comparands(call, 2)?, call.size_or(3, 0)?);
        Ok(text[offset(&text, start)..].matches(non_empty_needle(call, &part)?).count().into())
    }),
    ("ReplaceStr", replace),
    ("SplitStr", split),
    ("IsAlpha", |call| is_of_class(call, 'a')),
    ("IsAlNum", |call| is_of_class(call, 'w')),
    ("IsCntrl", |call| is_of_class(call, 'c')),
    ("IsDigit", |call| is_of_class(call, 'd')),
    ("IsGraph", |call| is_of_class(call, 'g')),
    ("IsLower", |call| is_of_class(call, 'l')),
    ("IsPunct", |call| is_of_class(call, 'p')),
    ("IsSpace", |call| is_of_class(call, 's')),
    ("IsUpper", |call| is_of_class(call, 'u')),
    ("IsXDigit", |call| is_of_class(call, 'x')),
];

/// The byte offset of the character at `position`, or else the length of `text`.
pub(super) fn offset(text: &str, position: usize) -> usize {
    text.char_indices().nth(position).map_or(text.len(), |it| it.0)
}

/// The character position of a byte offset, or -1 for `None`.
pub(super) fn position(text: &str, offset: Option<usize>) -> Value {
    offset.map_or(Value::Number(-1.0), |it| text[..it].chars().count().into())
}

fn offset_from_end(text: &str, count: usize) -> usize {
    offset(text, text.chars().count().saturating_sub(count))
}

fn slice(call: &mut Call, part: fn(&str, usize) -> &str) -> Result {
    let (text, count) = (call.text(0)?, call.size(1)?);
    call.new_text(part(&text, count))
}

fn middle(call: &mut Call) -> Result {
    let text = call.text(0)?;
    let rest = &text[offset(&text, call.size(1)?)..];
    let count = if call.has(2) && call.integer(2)? != -1 { call.size(2)? } else { usize::MAX };
    call.new_text(&rest[..offset(rest, count)])
}

fn splice(call: &mut Call, start: usize, count: usize, inserted: &str) -> Result {
    let text = call.text(0)?;
    let (before, rest) = text.split_at(offset(&text, start));
    call.new_text(&[before, inserted, &rest[offset(rest, count)..]].concat())
}

fn trim(call: &mut Call) -> Result {
    let text = call.text(0)?;
    let Ok(character) = call.text(1)?.parse::<char>() else {
        return call.error("needs one character to trim");
    };
    let is_tail = call.argument(2)?.is_truthy(call.machine)?;
    call.new_text(if is_tail {
        text.trim_end_matches(character)
    } else {
        text.trim_start_matches(character)
    })
}

/// Maps each character to exactly one, so that positions do not change.
fn with_case<Changed: ExactSizeIterator<Item = char>>(
    text: &str,
    change: fn(char) -> Changed,
) -> EcoString {
    let changed = |it| Some(change(it)).filter(|it| it.len() == 1).and_then(|mut it| it.next());
    text.chars().map(|it| changed(it).unwrap_or(it)).collect()
}

/// The first two arguments, in lowercase if the argument at `flag` asks to ignore case.
fn comparands(call: &mut Call, flag: usize) -> Result<(EcoString, EcoString)> {
    let (first, second) = (call.text(0)?, call.text(1)?);
    let lower = |text: EcoString| with_case(&text, char::to_lowercase);
    Ok(if call.flag_or(flag, true)? { (first, second) } else { (lower(first), lower(second)) })
}

fn non_empty_needle<'text>(call: &Call, part: &'text str) -> Result<&'text str> {
    if part.is_empty() { call.unsupported("with an empty search string") } else { Ok(part) }
}

fn replace(call: &mut Call) -> Result {
    let ((searched, part), start) = (comparands(call, 3)?, call.size_or(4, 0)?);
    let (text, replacement, mut result) = (call.text(0)?, call.text(2)?, EcoString::new());
    let (mut rest, mut skipped, length) = (text.as_str(), start, part.chars().count());
    let mut pieces =
        searched[offset(&searched, start)..].split(non_empty_needle(call, &part)?).peekable();
    // `searched` and `text` have the same character positions, but perhaps not the same byte
    // offsets.
    while let Some(piece) = pieces.next().filter(|_| pieces.peek().is_some()) {
        let (kept, found) =
            rest.split_at(offset(rest, std::mem::take(&mut skipped) + piece.chars().count()));
        call.append(&mut result, kept)?;
        call.append(&mut result, &replacement)?;
        rest = &found[offset(found, length)..];
    }
    call.append(&mut result, rest).map(|()| Value::Text(result))
}

fn split(call: &mut Call) -> Result {
    let (text, separator, merges) = (call.text(0)?, call.text(1)?, call.flag_or(2, false)?);
    let pieces = text.split(non_empty_needle(call, &separator)?);
    let last = pieces.clone().count() - 1;
    let is_kept =
        |(index, piece): &(usize, &str)| !merges || !piece.is_empty() || [0, last].contains(index);
    call.machine.allocate(text.len())?;
    let pieces =
        table::from_items(call.machine, pieces.enumerate().filter(is_kept).map(|it| it.1.into()))?;
    Ok(Value::multiple([Value::Table(pieces), call.machine.runtime.tables[pieces].count.into()]))
}

fn is_of_class(call: &mut Call, letter: char) -> Result {
    let character = call.text(0)?.chars().nth(call.size_or(1, 0)?);
    Ok(character.zip(class(letter)).is_some_and(|(character, test)| test(character)).into())
}
