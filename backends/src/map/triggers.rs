//! Reads the editor's triggers. `war3map.wtg` lists them, and `war3map.wct` has their code.
//!
//! The size of a GUI trigger depends on a table that only the game has, so the list is scanned for
//! trigger headers, whose pattern of flags occurs nowhere else. An action that is misread then
//! affects only its own trigger.

use std::ops::Range;

use purview_core::source::text::decode_with_code_page;
use rustc_hash::FxHashSet;

use super::MapErrorKind;
use super::actions::ActionList;
use super::cursor::Cursor;

/// Both files start with this since patch 1.31.
const REFORGED: u32 = 0x8000_0004;
/// The version of the list that was introduced with The Frozen Throne.
const WITH_COMMENTS: u32 = 7;
const MAX_NAME_BYTES: usize = 512;
const MAX_DESCRIPTION_BYTES: usize = 1 << 16;
const MAX_FILE_NAME_LENGTH: usize = 80;
/// The name of the code that the editor keeps above all triggers.
pub(super) const CUSTOM_SCRIPT: &str = "custom script";

#[derive(Debug)]
pub(super) struct Triggers {
    /// In the editor's order, with the map's custom script first.
    pub(super) all: Vec<Trigger>,
    /// The names in the variable editor, without `udg_`.
    pub(super) variables: Vec<Vec<u8>>,
    /// Changes with the list, but not with the code in a text.
    pub(super) checksum: u32,
    /// The whole of `war3map.wct`.
    stored_texts: Vec<u8>,
}

#[derive(Debug)]
pub(super) struct Trigger {
    /// `None` for the map's custom script.
    name: Option<Vec<u8>>,
    pub(super) kind: Kind,
    pub(super) is_enabled: bool,
    /// The file that stands for the trigger: a relative path that is valid on every system.
    pub(super) path: String,
    pub(super) text: Vec<u8>,
    /// Where `war3map.wct` has the text and its length.
    stored_at: Range<usize>,
}

#[derive(Debug)]
pub(super) enum Kind {
    /// Text without a trigger of its own, which the editor puts above all triggers.
    Script,
    Text,
    Gui(ActionList),
}

/// A text, and where `war3map.wct` has it.
type StoredText<'a> = (&'a [u8], Range<usize>);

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
    is_script: bool,
    action_count: u32,
    /// What follows, up to the next header.
    actions: &'a [u8],
}

impl Triggers {
    pub(super) fn read(list: &[u8], stored_texts: Vec<u8>) -> Result<Self, MapErrorKind> {
        let version = Cursor::new(list).numbers().map(|[_, version]| version);
        if let Some(other) = version.filter(|it| it >> 8 == REFORGED >> 8 && *it != REFORGED) {
            return Err(MapErrorKind::UnknownFormat(other));
        }
        let unreadable = |file| MapErrorKind::Damaged(format!("its `{file}` cannot be parsed"));
        let ((text, stored_at), texts) =
            read_texts(&stored_texts).ok_or_else(|| unreadable("war3map.wct"))?;
        let (format, variables, headers) =
            read_list(list).ok_or_else(|| unreadable("war3map.wtg"))?;
        let pairs = pair_with_texts(headers, texts).ok_or_else(|| unreadable("war3map.wtg"))?;
        let (kind, path, text) = (Kind::Script, String::new(), text.into());
        let mut all = vec![Trigger { name: None, kind, is_enabled: true, path, text, stored_at }];
        all.extend(pairs.into_iter().map(|(header, text)| Trigger::new(header, text, format)));
        assign_paths(&mut all);
        let mut checksum = flate2::Crc::new();
        checksum.update(list);
        all.iter().for_each(|it| checksum.update(it.path.as_bytes()));
        Ok(Self { all, variables, checksum: checksum.sum(), stored_texts })
    }

    /// The triggers that have text, enabled or not.
    pub(super) fn texts(&self) -> impl Iterator<Item = &Trigger> {
        self.all.iter().filter(|it| it.has_text())
    }

    /// The enabled triggers of every kind, in the order of the editor's script.
    pub(super) fn enabled(&self) -> impl Iterator<Item = &Trigger> {
        let is_script = |it: &&Trigger| matches!(it.kind, Kind::Script);
        let enabled = self.all.iter().filter(|it| it.is_enabled);
        enabled.clone().filter(is_script).chain(enabled.filter(move |it| !is_script(it)))
    }

    /// Returns `war3map.wct` with a new text for each trigger whose path `text_of` knows.
    pub(super) fn with_texts<'a>(&self, text_of: impl Fn(&str) -> Option<&'a [u8]>) -> Vec<u8> {
        let (mut file, mut copied) = (Vec::new(), 0);
        for trigger in self.texts() {
            let Some(text) = text_of(&trigger.path) else { continue };
            file.extend(&self.stored_texts[copied..trigger.stored_at.start]);
            file.extend((text.len() as u32 + 1).to_le_bytes());
            file.extend(text.iter().chain(&[0]));
            copied = trigger.stored_at.end;
        }
        file.extend(&self.stored_texts[copied..]);
        file
    }
}

impl Trigger {
    fn new(header: TriggerHeader, (text, stored_at): StoredText, format: Format) -> Self {
        let (kind, text) = match header {
            TriggerHeader { is_script: true, .. } => (Kind::Script, text),
            TriggerHeader { is_text: true, .. } => (Kind::Text, text),
            TriggerHeader { actions, action_count, .. } => {
                (Kind::Gui(ActionList::new(actions, action_count, format.has_comments)), &[][..])
            }
        };
        let (name, is_enabled) = (Some(header.name.into()), header.is_enabled);
        Self { name, kind, is_enabled, path: String::new(), text: text.into(), stored_at }
    }

    pub(super) fn has_text(&self) -> bool {
        !self.text.trim_ascii().is_empty()
    }

    /// The name that the editor shows.
    pub(super) fn name(&self) -> String {
        self.name.clone().map_or(CUSTOM_SCRIPT.into(), decode_with_code_page)
    }

    /// The name as the editor spells it after `InitTrig_` and `gg_trg_`. A script has none.
    pub(super) fn identifier(&self) -> Option<String> {
        let name = self.name.as_ref().filter(|_| !matches!(self.kind, Kind::Script))?;
        let spell = |it: &u8| if it.is_ascii_alphanumeric() { char::from(*it) } else { '_' };
        let identifier: String = name.trim_ascii().iter().map(spell).collect();
        Some(if identifier.ends_with('_') { identifier + "u" } else { identifier })
    }
}

/// Gives a path to each trigger that has text or actions.
fn assign_paths(all: &mut [Trigger]) {
    let (mut used, mut counts) = (FxHashSet::default(), [0, 0]);
    for trigger in all {
        let (folder, count) = match trigger.kind {
            Kind::Gui(_) => ("gui", &mut counts[0]),
            _ if !trigger.has_text() => continue,
            _ => (if trigger.is_enabled { "triggers" } else { "disabled" }, &mut counts[1]),
        };
        let mut stem = match trigger.name {
            Some(_) => format!("{folder}/{}", file_name(&trigger.name())),
            None => trigger.name(),
        };
        while !used.insert(stem.to_lowercase()) {
            stem += &format!(" ({count})");
        }
        (trigger.path, *count) = (stem + ".j", *count + 1);
    }
}

pub(super) fn file_name(name: &str) -> String {
    let is_safe = |it: char| it.is_alphanumeric() || " -_()[]+,".contains(it);
    let name: String = name.trim().chars().take(MAX_FILE_NAME_LENGTH).collect();
    let name = name.replace(|it| !is_safe(it), "_");
    let stem = name.trim_end_matches(|it: char| it.is_ascii_digit()).to_lowercase();
    let is_reserved_on_windows = ["", "con", "prn", "aux", "nul", "com", "lpt"].contains(&&*stem);
    if is_reserved_on_windows { name + "_" } else { name }
}

/// Pairs each trigger with its text, and leaves out the comments. A GUI trigger has an empty text.
fn pair_with_texts<'a>(
    headers: Vec<TriggerHeader<'a>>,
    mut texts: Vec<StoredText<'a>>,
) -> Option<Vec<(TriggerHeader<'a>, StoredText<'a>)>> {
    let has_all = headers.len() == texts.len();
    texts.retain(|(text, _)| has_all || !text.is_empty());
    let (mut pairs, mut texts) = (Vec::new(), texts.into_iter());
    for header in headers {
        let text = if has_all || header.is_text { texts.next()? } else { StoredText::default() };
        pairs.extend((!header.is_comment).then_some((header, text)));
    }
    texts.next().is_none().then_some(pairs)
}

/// Returns the map's custom script and the texts of the triggers.
fn read_texts(bytes: &[u8]) -> Option<(StoredText<'_>, Vec<StoredText<'_>>)> {
    fn text<'a>(file: &mut Cursor<'a>, size: usize) -> Option<StoredText<'a>> {
        let (start, length) = (size - file.rest().len(), file.number()?);
        let text = file.bytes(length as usize)?.split(|it| *it == 0).next()?;
        Some((text, start..size - file.rest().len()))
    }
    let mut file = Cursor::new(bytes);
    let first = file.number()?;
    let version = if first == REFORGED { file.number()? } else { first };
    let custom_script = match version {
        0 => StoredText::default(),
        1 => file.string().and_then(|_| text(&mut file, bytes.len()))?,
        _ => return None,
    };
    let count = if first == REFORGED { u32::MAX } else { file.number()? };
    let mut texts = Vec::new();
    while texts.len() < count as usize && !file.rest().is_empty() {
        texts.push(text(&mut file, bytes.len())?);
    }
    Some((custom_script, texts))
}

fn read_list(bytes: &[u8]) -> Option<(Format, Vec<Vec<u8>>, Vec<TriggerHeader<'_>>)> {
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
    Some((format, variables, scan_headers(file, format)))
}

fn scan_headers(mut file: Cursor<'_>, format: Format) -> Vec<TriggerHeader<'_>> {
    let mut headers: Vec<TriggerHeader> = Vec::new();
    let mut expects_header = !format.is_reforged;
    loop {
        let mut after = file;
        // All-zero flags count as a header only at a position where a header must be.
        let has_any_flag = |it: &TriggerHeader| {
            it.is_comment || it.is_enabled || it.action_count > 0 || it.is_text
        };
        match header(&mut after, format)
            .filter(|it| expects_header || format.is_reforged || has_any_flag(it))
        {
            Some(header) => {
                if let Some(last) = headers.last_mut() {
                    last.actions = &last.actions[..last.actions.len() - file.rest().len()];
                }
                (file, expects_header) = (after, header.action_count == 0);
                headers.push(header);
            }
            None if file.bytes(1).is_some() => expects_header = false,
            None => break,
        }
    }
    // Since 1.31 a comment has no text.
    headers.retain(|it| !format.is_reforged || !it.is_comment);
    headers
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
    let [_category, action_count] = file.numbers()?;
    let mut first = *file;
    let is_action = first.number().is_some_and(|kind| kind <= 2)
        && first
            .bounded_string(MAX_NAME_BYTES)
            .is_some_and(|it| !it.is_empty() && is_printable(&it))
        && first.flag().is_some();
    (action_count == 0 || is_action).then_some(TriggerHeader {
        name,
        is_comment,
        is_enabled,
        is_text: is_text || kind == SCRIPT,
        is_script: kind == SCRIPT,
        action_count,
        actions: file.rest(),
    })
}
