//! A map's frame: the script that the editor generates, with an include in place of each text.
//!
//! A build compiles the frame together with the texts. Each text is then a file, so that a message
//! names its trigger.

use std::ops::Range;

use memchr::memmem;

use super::triggers::{self, Trigger, Triggers};

/// The comment that silences all warnings in a file of generated code.
pub(super) const ALLOW_WARNINGS: &str = "// purview: allow-file(warnings)";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    pub script: Vec<u8>,
    /// The code of each GUI trigger, if `script` includes it instead of containing it.
    pub gui: Vec<Part>,
    /// The places whose code an old compiler mixed with that of the texts, beyond repair. The
    /// frame is right only while the texts stay as they are.
    pub frozen_by: Vec<String>,
    /// `main` and `config`, if the editor's were lost to `//! inject`.
    pub lost: Vec<String>,
    /// Whether cohadar's JassHelper built the map, whose code may rely on that order.
    pub initializes_by_library: bool,
    /// Whether the frame has just been recovered from a script that was built in debug mode.
    pub is_from_debug_build: bool,
    /// A function of that script which no text or included file declares any longer.
    pub left_out: Option<String>,
}

/// A file of a map, or one that stands for a trigger.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    /// A relative path, with `/` between its parts.
    pub path: String,
    pub text: Vec<u8>,
}

impl Frame {
    /// Replaces each text that `script` contains with an include, and preserves the line numbers.
    pub(super) fn of_source(script: &[u8], triggers: Option<&Triggers>) -> Self {
        let mut found: Vec<(Range<usize>, &Trigger)> = Vec::new();
        for trigger in triggers.iter().flat_map(|it| it.enabled()).filter(|it| it.has_text()) {
            let is_free = |new: &Range<usize>| {
                found.iter().all(|(old, _)| old.end <= new.start || new.end <= old.start)
            };
            // A short text may occur in others too, so the search starts below the previous one.
            let starts = [found.last().map_or(0, |(it, _)| it.end), 0];
            let mut places = starts.into_iter().flat_map(|it| find(script, it, &trigger.text));
            let place = places.find(is_free);
            drop(places);
            found.extend(place.map(|it| (it, trigger)));
        }
        found.sort_by_key(|(it, _)| it.start);
        let (mut frame, mut copied) = (Vec::new(), 0);
        for (range, trigger) in found {
            frame.extend(&script[copied..range.start]);
            frame.extend(include(&trigger.path).as_bytes());
            frame.extend(memchr::memchr_iter(b'\n', &script[range.clone()]).map(|_| b'\n'));
            copied = range.end;
        }
        frame.extend(&script[copied..]);
        Self { script: frame, ..Self::default() }
    }

    /// Whether the frame includes the file at `path`.
    pub fn includes(&self, path: &str) -> bool {
        self.offset_of(path).is_some()
    }

    /// The script, with `line` above the part at `before`, or else below the triggers.
    pub fn script_with(&self, line: &str, before: Option<&str>) -> Vec<u8> {
        let header = |name: &str| {
            let header = format!("function {name} takes nothing returns nothing");
            find(&self.script, 0, header.as_bytes()).last().map(|it| it.start)
        };
        let offset = (before.and_then(|it| self.offset_of(it)))
            .or_else(|| header("InitCustomTriggers").or_else(|| header("main")));
        let (above, below) = self.script.split_at(offset.unwrap_or(self.script.len()));
        // The editor draws a line here. Taking its place preserves the line numbers.
        let last_line = above.trim_ascii_end().rsplit(|it| *it == b'\n').next().unwrap_or_default();
        let above = match last_line.starts_with(b"//====") && offset.is_some() {
            true => &above[..above.trim_ascii_end().len() - last_line.len()],
            false => above,
        };
        let line_break = if above.is_empty() || above.ends_with(b"\n") { "" } else { "\n" };
        let line = format!("{line_break}{line}\n");
        [above, line.as_bytes(), below, b"\n", ALLOW_WARNINGS.as_bytes()].concat()
    }

    /// The paths that the script includes, in order.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.script.split(|it| *it == b'\n').filter_map(included_path)
    }

    fn offset_of(&self, path: &str) -> Option<usize> {
        find(&self.script, 0, include(path).as_bytes()).next().map(|it| it.start)
    }
}

/// Whether the include of `path` in the file `name` is one that a frame has in place of a text.
/// Nobody wrote such a line, and the editor does not show it.
pub fn is_stand_in(name: &str, path: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let is_part = ["triggers/", "gui/", "added/", triggers::CUSTOM_SCRIPT];
    [".w3x/war3map.j", ".w3m/war3map.j"].iter().any(|it| name.ends_with(it))
        && is_part.iter().any(|it| path.starts_with(it))
}

/// The path under which a frame includes the user's file `name`.
pub fn path_of_added(name: &str) -> String {
    let name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    format!("added/{}.j", triggers::file_name(name.split('.').next().unwrap_or_default()))
}

pub(super) fn include(path: &str) -> String {
    format!("include \"{path}\"")
}

/// The path, if `line` is an [`include`].
pub(super) fn included_path(line: &[u8]) -> Option<&str> {
    let rest = str::from_utf8(line).ok()?.trim().strip_prefix("include")?.trim_start();
    let (path, rest) = rest.strip_prefix('"')?.split_once('"')?;
    (rest.is_empty() || rest.trim_start().starts_with("//")).then_some(path)
}

/// The places from `start` on where `text` is a sequence of whole lines.
pub(super) fn find<'a>(
    script: &'a [u8],
    start: usize,
    text: &'a [u8],
) -> impl Iterator<Item = Range<usize>> {
    let is_line_break = |it: &u8| matches!(it, b'\n' | b'\r');
    let text = text.trim_ascii_end();
    let places = memmem::find_iter(&script[start..], text);
    places.map(move |it| start + it..start + it + text.len()).filter(move |it| {
        let spaces = script[it.end..].iter().take_while(|it| matches!(it, b' ' | b'\t')).count();
        let after = &script[it.end + spaces..];
        // The editor puts no line break between a text and the comment that follows it.
        let ends_line = after.first().is_none_or(is_line_break) || after.starts_with(b"//");
        script[..it.start].last().is_none_or(is_line_break) && ends_line
    })
}
