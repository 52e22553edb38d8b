//! Reads the editor's triggers. `war3map.wtg` lists them, and `war3map.wct` has their code.
//!
//! The size of a GUI trigger depends on a table that only the game has, so the list cannot be
//! parsed in sequence. It is scanned for trigger headers, whose pattern of flags occurs nowhere
//! else.

use super::MapErrorKind;
use super::cursor::Cursor;

/// Both files start with this since patch 1.31.
const REFORGED: u32 = 0x8000_0004;
/// The version of the list that was introduced with The Frozen Throne.
const WITH_COMMENTS: u32 = 7;
const MAX_NAME_BYTES: usize = 512;
const MAX_DESCRIPTION_BYTES: usize = 1 << 16;

#[derive(Debug)]
pub(super) struct Triggers {
    /// The map's custom script comes first. Triggers without text are left out.
    pub(super) all: Vec<Trigger>,
    /// The names in the variable editor, without `udg_`.
    pub(super) variables: Vec<Vec<u8>>,
}

#[derive(Debug)]
pub(super) struct Trigger {
    /// `None` for the map's custom script.
    pub(super) name: Option<Vec<u8>>,
    pub(super) text: Vec<u8>,
    pub(super) is_enabled: bool,
}

#[derive(Clone, Copy)]
struct Format {
    is_reforged: bool,
    has_comments: bool,
}

struct TriggerHeader<'a> {
    name: &'a [u8],
    is_comment: bool,
    is_enabled: bool,
    is_text: bool,
    has_actions: bool,
}

impl Triggers {
    pub(super) fn read(list: &[u8], texts: &[u8]) -> Result<Self, MapErrorKind> {
        let unreadable = |file| MapErrorKind::Damaged(format!("its `{file}` cannot be parsed"));
        let (custom_script, texts) = read_texts(texts).ok_or_else(|| unreadable("war3map.wct"))?;
        let (variables, headers) = read_list(list).ok_or_else(|| unreadable("war3map.wtg"))?;
        let pairs = pair_with_texts(headers, texts).ok_or_else(|| unreadable("war3map.wtg"))?;
        let trigger = |(header, text): (TriggerHeader, &[u8])| Trigger {
            name: Some(header.name.into()),
            text: text.into(),
            is_enabled: header.is_enabled,
        };
        let first = Trigger { name: None, text: custom_script.into(), is_enabled: true };
        let mut all: Vec<_> = std::iter::once(first).chain(pairs.map(trigger)).collect();
        all.retain(|it| !it.text.trim_ascii().is_empty());
        Ok(Self { all, variables })
    }

    pub(super) fn enabled(&self) -> impl Iterator<Item = &Trigger> {
        self.all.iter().filter(|it| it.is_enabled)
    }
}

/// Pairs each header with its text. A GUI trigger has an empty text.
fn pair_with_texts<'a>(
    mut headers: Vec<TriggerHeader<'a>>,
    mut texts: Vec<&'a [u8]>,
) -> Option<impl Iterator<Item = (TriggerHeader<'a>, &'a [u8])>> {
    if headers.len() != texts.len() {
        headers.retain(|it| it.is_text);
        texts.retain(|it| !it.is_empty());
    }
    (headers.len() == texts.len())
        .then(|| headers.into_iter().zip(texts).filter(|(it, _)| it.is_text && !it.is_comment))
}

/// Returns the map's custom script and the texts of the triggers.
fn read_texts(bytes: &[u8]) -> Option<(&[u8], Vec<&[u8]>)> {
    fn text<'a>(file: &mut Cursor<'a>) -> Option<&'a [u8]> {
        let length = file.number()?;
        file.bytes(length as usize)?.split(|it| *it == 0).next()
    }
    let mut file = Cursor::new(bytes);
    let first = file.number()?;
    let version = if first == REFORGED { file.number()? } else { first };
    let custom_script = match version {
        0 => &[],
        1 => file.string().and_then(|_| text(&mut file))?,
        _ => return None,
    };
    let count = if first == REFORGED { u32::MAX } else { file.number()? };
    let mut texts = Vec::new();
    while texts.len() < count as usize && !file.rest().is_empty() {
        texts.push(text(&mut file)?);
    }
    Some((custom_script, texts))
}

fn read_list(bytes: &[u8]) -> Option<(Vec<Vec<u8>>, Vec<TriggerHeader<'_>>)> {
    let mut file = Cursor::new(bytes.strip_prefix(b"WTG!")?);
    let first = file.number()?;
    let is_reforged = first == REFORGED;
    let version = if is_reforged { file.number()? } else { first };
    let format = Format { is_reforged, has_comments: version >= WITH_COMMENTS };
    let extra = u32::from(format.has_comments);
    if is_reforged {
        // Each kind of item has a count and a list of deleted ids.
        for _ in 0..8 {
            let [_, deleted] = file.numbers()?;
            file.skip_numbers(deleted)?;
        }
    } else {
        for _category in 0..file.number()? {
            file.number().and(file.string()).and(file.skip_numbers(extra))?;
        }
    }
    let [_, variable_count] = file.numbers()?;
    let mut variables = Vec::new();
    for _ in 0..variable_count {
        variables.push(file.string()?.into());
        file.string().and(file.skip_numbers(3 + extra)).and(file.string())?;
        file.skip_numbers(if is_reforged { 2 } else { 0 })?;
    }
    file.number()?;
    Some((variables, scan_headers(file, format)))
}

fn scan_headers(mut file: Cursor<'_>, format: Format) -> Vec<TriggerHeader<'_>> {
    let (mut headers, mut expects_header) = (Vec::new(), !format.is_reforged);
    loop {
        let mut after = file;
        // All-zero flags count as a header only at a position where a header must be.
        let has_any_flag =
            |it: &TriggerHeader| it.is_comment || it.is_enabled || it.has_actions || it.is_text;
        match header(&mut after, format)
            .filter(|it| expects_header || format.is_reforged || has_any_flag(it))
        {
            Some(header) => {
                (file, expects_header) = (after, !header.has_actions);
                headers.extend((!format.is_reforged || !header.is_comment).then_some(header));
            }
            None if file.bytes(1).is_some() => expects_header = false,
            None => return headers,
        }
    }
}

fn header<'a>(file: &mut Cursor<'a>, format: Format) -> Option<TriggerHeader<'a>> {
    const TRIGGER: u32 = 8;
    const COMMENT: u32 = 16;
    const SCRIPT: u32 = 32;
    let kind = if format.is_reforged { file.number()? } else { TRIGGER };
    let is_printable = |text: &&[u8]| text.iter().all(|it| *it >= b' ' || it.is_ascii_whitespace());
    [TRIGGER, COMMENT, SCRIPT].contains(&kind).then_some(())?;
    let name =
        file.bounded_string(MAX_NAME_BYTES).filter(|it| !it.is_empty() && is_printable(it))?;
    file.bounded_string(MAX_DESCRIPTION_BYTES).filter(is_printable)?;
    let is_comment = (format.has_comments && file.flag()?) || kind == COMMENT;
    file.skip_numbers(format.is_reforged.into())?;
    let [is_enabled, is_text, _starts_off, _runs_at_start] =
        [file.flag()?, file.flag()?, file.flag()?, file.flag()?];
    let [_category, actions] = file.numbers()?;
    let mut first = *file;
    let is_action = first.number().is_some_and(|kind| kind <= 2)
        && first
            .bounded_string(MAX_NAME_BYTES)
            .is_some_and(|it| !it.is_empty() && is_printable(&it))
        && first.flag().is_some();
    let has_actions = actions > 0;
    (!has_actions || is_action).then_some(TriggerHeader {
        name,
        is_comment,
        is_enabled,
        is_text: is_text || kind == SCRIPT,
        has_actions,
    })
}
