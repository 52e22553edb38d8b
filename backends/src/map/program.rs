//! Splits a map's script into one file for each trigger, so that a diagnostic names the trigger.

use std::ops::Range;

use memchr::memmem;
use rustc_hash::FxHashSet;

use super::triggers::{Trigger, Triggers};

/// The functions that the editor generates below the triggers, and that triggers may call.
const EDITOR_FUNCTIONS: &str = "InitGlobals InitSounds InitRandomGroups InitUpgrades InitTechTree \
    CreateRegions CreateCameras CreateAllDestructables CreateAllItems CreateAllUnits \
    CreatePlayerBuildings CreatePlayerUnits InitCustomTriggers RunInitializationTriggers \
    InitCustomPlayerSlots InitCustomTeams InitAllyPriorities main config";
const MAX_FILE_NAME_LENGTH: usize = 80;

/// A program as a main file and the files of its triggers.
pub struct Parts {
    pub main: Part,
    pub others: Vec<Part>,
}

pub struct Part {
    /// A relative path that is valid on every operating system.
    pub path: String,
    pub text: Vec<u8>,
}

/// Finds `text` in `script`, as a sequence of whole lines.
pub(super) fn find(script: &[u8], text: &[u8]) -> Option<Range<usize>> {
    let is_line_break = |it: &u8| matches!(it, b'\n' | b'\r');
    let text = text.trim_ascii_end();
    memmem::find_iter(script, text).map(|start| start..start + text.len()).find(|it| {
        let after = script[it.end..].iter().find(|it| !matches!(it, b' ' | b'\t'));
        script[..it.start].last().is_none_or(is_line_break) && after.is_none_or(is_line_break)
    })
}

/// Replaces each trigger's text in `script` with an include, and preserves the line numbers.
pub(super) fn split(script: &[u8], triggers: Option<&Triggers>) -> Parts {
    let (mut main, mut others, mut rest) = (Vec::new(), Vec::new(), script);
    for (trigger, part) in triggers.into_iter().flat_map(parts) {
        let Some(found) = find(rest, &trigger.text).filter(|_| trigger.is_enabled) else {
            continue;
        };
        main.extend(&rest[..found.start]);
        main.extend(include(&part).as_bytes());
        main.extend(memchr::memchr_iter(b'\n', &rest[found.clone()]).map(|_| b'\n'));
        others.push(part);
        rest = &rest[found.end..];
    }
    main.extend(rest);
    Parts { main: Part { path: "war3map.j".into(), text: main }, others }
}

/// Builds a program from the triggers. The types of the editor's variables come from `script`,
/// which is an earlier build.
pub(super) fn assemble(script: &[u8], triggers: &Triggers) -> Parts {
    let script = String::from_utf8_lossy(script);
    let lines = || script.split(['\n', '\r']).map(words);
    let variables: FxHashSet<&[u8]> = triggers.variables.iter().map(Vec::as_slice).collect();
    let is_editor_variable = |name: &str| {
        name.starts_with("gg_")
            || name.strip_prefix("udg_").is_some_and(|it| variables.contains(it.as_bytes()))
    };
    let mut main = String::from(
        "// The map's triggers, between stand-ins for what the editor writes around them.\nglobals\n",
    );
    for words in lines().take_while(|it| it.first() != Some(&"endglobals")) {
        if let [_, name] | [_, "array", name] = words[..]
            && is_editor_variable(name)
        {
            main += &format!("    {}\n", words.join(" "));
        }
    }
    main += "endglobals\n\n";
    for (_, part) in parts(triggers).filter(|(it, _)| it.is_enabled) {
        main += &(include(&part) + "\n");
    }
    let defined: FxHashSet<&str> = lines()
        .filter_map(|it| it.get(1).copied().filter(|_| it[0] == "function"))
        .chain(["main", "config"])
        .collect();
    for name in EDITOR_FUNCTIONS.split(' ').filter(|it| defined.contains(it)) {
        main += &format!("\nfunction {name} takes nothing returns nothing\nendfunction\n");
    }
    let others = parts(triggers).map(|(_, part)| part).collect();
    Parts { main: Part { path: "main.j".into(), text: main.into() }, others }
}

/// The words of a line, up to any initializer or comment.
fn words(line: &str) -> Vec<&str> {
    line.split(['=', '/']).next().unwrap_or_default().split_ascii_whitespace().collect()
}

fn include(part: &Part) -> String {
    format!("include \"{}\"", part.path)
}

fn parts(triggers: &Triggers) -> impl Iterator<Item = (&Trigger, Part)> {
    let mut used_paths = FxHashSet::default();
    triggers.all.iter().enumerate().map(move |(index, trigger)| {
        let folder = if trigger.is_enabled { "triggers" } else { "disabled" };
        let mut stem = match &trigger.name {
            Some(name) => format!("{folder}/{}", file_name(name)),
            None => "custom script".into(),
        };
        while !used_paths.insert(stem.to_lowercase()) {
            stem += &format!(" ({index})");
        }
        (trigger, Part { path: stem + ".j", text: trigger.text.clone() })
    })
}

fn file_name(trigger: &[u8]) -> String {
    let name = purview_core::source::text::decode_with_code_page(trigger.into());
    let is_safe = |it: char| it.is_alphanumeric() || " -_()[]+,".contains(it);
    let name: String = name.trim().chars().take(MAX_FILE_NAME_LENGTH).collect();
    let name = name.replace(|it| !is_safe(it), "_");
    let stem = name.trim_end_matches(|it: char| it.is_ascii_digit()).to_lowercase();
    let is_reserved_on_windows = ["", "con", "prn", "aux", "nul", "com", "lpt"].contains(&&*stem);
    if is_reserved_on_windows { name + "_" } else { name }
}
