//! The names that Hollywood and its plugins provide.

use std::sync::LazyLock;

use purview_core::program::{Access, UseId};
use purview_core::resolve::{Resolution, Resolved};
use rustc_hash::FxHashSet;

/// The commands of Hollywood 10, with the obsolete ones that it still has.
pub(crate) const COMMAND_NAMES: &str = include_str!("commands.txt");

static COMMANDS: LazyLock<FxHashSet<String>> =
    LazyLock::new(|| command_names().map(str::to_ascii_lowercase).collect());

/// The commands that may run a function of the script before they return.
pub(crate) const CALLING_COMMANDS: &[&str] = &[
    "CallJavaMethod",
    "CheckEvent",
    "CheckEvents",
    "CopyFile",
    "DeleteFile",
    "DownloadFile",
    "ForEach",
    "ForEachI",
    "MoveFile",
    "PatternReplaceStr",
    "ReceiveData",
    "ResumeCoroutine",
    "Run",
    "RunCallback",
    "Sort",
    "UploadFile",
    "WaitEvent",
    "YieldCoroutine",
];

/// The plugins whose tables are not named after them.
const PLUGIN_TABLES: [(&str, &[&str]); 7] = [
    ("glgalore", &["gl", "glu"]),
    ("muiroyale", &["mui"]),
    ("pangomonium", &["cairo", "pango"]),
    ("plananarama", &["planar"]),
    ("polybios", &["pdf"]),
    ("rapagui", &["moai"]),
    ("rebelsdl", &["sdl"]),
];

pub(crate) fn command_names() -> impl Iterator<Item = &'static str> {
    COMMAND_NAMES.lines()
}

/// Whether this command installs a handler, after which any operator or command may call a function
/// of the script.
pub(crate) fn installs_hooks(command: &str) -> bool {
    ["SetMetaTable", "RaiseOnError"].iter().any(|it| it.eq_ignore_ascii_case(command))
}

#[derive(Default)]
pub(crate) struct Builtins {
    plugin_tables: FxHashSet<String>,
}

impl Builtins {
    pub(crate) fn require(&mut self, plugin: &str) {
        let plugin = plugin.to_ascii_lowercase();
        let plugin = plugin.trim_end_matches(".hwp");
        let own_name = [plugin];
        let tables =
            PLUGIN_TABLES.iter().find(|it| it.0 == plugin).map_or(&own_name[..], |it| it.1);
        self.plugin_tables.extend(tables.iter().map(|table| (*table).to_owned()));
    }

    /// The assignments that overwrite a command or a plugin's table.
    pub(crate) fn overwritten(&self, resolved: &Resolved) -> Vec<UseId> {
        let program = &resolved.graph.program;
        let writes = program.uses.iter().filter(|(id, used)| {
            used.access.writes()
                && resolved.resolution(*id) == Resolution::ImplicitGlobal
                && self.provides(program.spelling(used.name), used.access)
        });
        writes.map(|it| it.0).collect()
    }

    pub(crate) fn provides(&self, name: &str, access: Access) -> bool {
        match access {
            // Any plugin may add constants, so no list of them could be complete.
            Access::Macro => true,
            Access::Jump => false,
            _ => {
                let name = name.to_ascii_lowercase();
                COMMANDS.contains(&name) || self.plugin_tables.contains(&name)
            }
        }
    }
}
