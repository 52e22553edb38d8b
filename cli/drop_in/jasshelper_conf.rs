//! Reads JassHelper's `jasshelper.conf`: sections in brackets, each with lines in quotes.

use std::path::{Path, PathBuf};

use purview_core::source::text::decode_with_code_page;

use crate::FatalError;
use crate::input::{files, includes};

pub(super) const FILE_NAME: &str = "jasshelper.conf";
/// JassHelper's settings when there is no file.
const DEFAULT: &str = "[lookupfolders]\n\".\\jass\\\"";

/// The line that turns a switch on, the one that turns it off, and why purview leaves it off.
const IGNORED_SWITCHES: [(&str, &str, &str); 3] = [
    (
        "[forcemethodevaluate]",
        "[automethodevaluate]",
        "a method may be called above its declaration without `.evaluate`",
    ),
    (
        "[doreturnfixer]",
        "[noreturnfixer]",
        "functions with several returns are not rewritten for patch 1.24",
    ),
    (
        "[noshadowfixer]",
        "[doshadowfixer]",
        "a local with a global's name is always a variable of its own",
    ),
];

#[derive(Default)]
pub(super) struct JassHelperConf {
    /// Folders that do not exist are left out.
    pub(super) lookup_folders: Vec<PathBuf>,
    pub(super) no_implicit_this: bool,
    /// A warning for each line that asks for something that purview does not support.
    pub(super) warnings: Vec<String>,
}

impl JassHelperConf {
    /// The file in the working folder wins over the one beside the program.
    pub(super) fn read(program_folder: &Path) -> Result<Self, FatalError> {
        let found = [Path::new(""), program_folder]
            .into_iter()
            .find_map(|it| includes::find(it, FILE_NAME));
        let Some(path) = found else { return Ok(Self::parse(Path::new(FILE_NAME), DEFAULT)) };
        Ok(Self::parse(&path, &decode_with_code_page(files::read(&path)?.bytes)))
    }

    fn parse(path: &Path, text: &str) -> Self {
        let (mut conf, mut section) = (Self::default(), String::new());
        // Each warning keeps its line, as a later line may cancel an earlier one.
        let mut line_warnings: Vec<(usize, &str, String)> = Vec::new();
        let text = text.replace("\r\n", "\n");
        for (line, number) in text.split(['\r', '\n']).zip(1..) {
            let message = if line.contains('\0') {
                let reason = "the rest of the file is ignored: it is binary, or UTF-16 without a byte order mark";
                line_warnings.push((number, line, reason.into()));
                break;
            } else if line.trim_start().starts_with('[') {
                section = line.trim().to_lowercase();
                let switched_off = IGNORED_SWITCHES.iter().find(|(_, off, _)| *off == line);
                line_warnings
                    .retain(|(_, earlier, _)| switched_off.is_none_or(|(on, ..)| on != earlier));
                conf.read_heading(line, &section)
            } else {
                let value = line.trim().strip_prefix('"').and_then(|it| it.split('"').next());
                value.and_then(|it| conf.read_value(&section, it))
            };
            line_warnings.extend(message.map(|it| (number, line, it)));
        }
        let warning = |(number, _, message)| format!("{}:{number}: {message}", path.display());
        Self { warnings: line_warnings.into_iter().map(warning).collect(), ..conf }
    }

    /// Returns a warning if the line is ignored. As in JassHelper, a switch has exactly one
    /// spelling.
    fn read_heading(&mut self, line: &str, section: &str) -> Option<String> {
        if let Some((.., reason)) = IGNORED_SWITCHES.iter().find(|(on, ..)| *on == line) {
            return Some(format!("`{line}` is not supported: {reason}"));
        }
        // The front end reports `[externaltools]` itself, where a script calls such a tool.
        let has_values = ["[lookupfolders]", "[externaltools]", "[jasscompiler]", "[wewarlock]"];
        if line == "[noimplicitthis]" {
            self.no_implicit_this = true;
        } else if !has_values.contains(&section) && IGNORED_SWITCHES.iter().all(|it| it.1 != line) {
            return Some(format!(
                "`{line}` is ignored, as in JassHelper: \
                a section must have a known name, in lower case and alone on its line"
            ));
        }
        None
    }

    fn read_value(&mut self, section: &str, value: &str) -> Option<String> {
        match section {
            "[lookupfolders]" => {
                let folder = includes::find(Path::new("."), &value.replace('\\', "/"));
                let folder = folder.filter(|it| it.is_dir());
                self.lookup_folders.extend(folder);
                None
            }
            "[jasscompiler]" => {
                let flag = value.split(' ').find(|it| it.starts_with(['+', '-']));
                flag.filter(|_| value.contains('$')).map(|flag| {
                    format!("`{flag}` of `[jasscompiler]` is not supported: purview runs no pjass")
                })
            }
            "[wewarlock]" if !value.is_empty() => {
                Some("`[wewarlock]` is not supported: purview runs no other compiler".into())
            }
            _ => None,
        }
    }
}
