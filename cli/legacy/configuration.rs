//! JassHelper's `jasshelper.conf`: sections in brackets, each with lines in quotes.

use std::path::{Path, PathBuf};

use purview_core::source::text::decode_with_code_page;

use crate::{Failure, files, includes};

pub(super) const FILE_NAME: &str = "jasshelper.conf";
/// What JassHelper takes when there is no file.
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
pub(super) struct Configuration {
    /// Those that exist.
    pub(super) lookup_folders: Vec<PathBuf>,
    pub(super) no_implicit_this: bool,
    /// One for each line that asks for what purview does not do.
    pub(super) warnings: Vec<String>,
}

impl Configuration {
    /// The file in the working folder wins over the one beside the program.
    pub(super) fn read(home: &Path) -> Result<Self, Failure> {
        let found = [Path::new(""), home].into_iter().find_map(|it| includes::find(it, FILE_NAME));
        let Some(path) = found else { return Ok(Self::parse(Path::new(FILE_NAME), DEFAULT)) };
        Ok(Self::parse(&path, &decode_with_code_page(files::read(&path)?.bytes)))
    }

    fn parse(path: &Path, text: &str) -> Self {
        let (mut configuration, mut section) = (Self::default(), String::new());
        // By the line. A later line may take back an earlier one.
        let mut remarks: Vec<(usize, &str, String)> = Vec::new();
        let text = text.replace("\r\n", "\n");
        for (line, number) in text.split(['\r', '\n']).zip(1..) {
            let remark = if line.contains('\0') {
                let why =
                    "the rest is passed over: it is binary, or UTF-16 without a byte order mark";
                remarks.push((number, line, why.into()));
                break;
            } else if line.trim_start().starts_with('[') {
                section = line.trim().to_lowercase();
                let undone = IGNORED_SWITCHES.iter().find(|(_, off, _)| *off == line);
                remarks.retain(|(_, earlier, _)| undone.is_none_or(|(on, ..)| on != earlier));
                configuration.take_heading(line, &section)
            } else {
                let value = line.trim().strip_prefix('"').and_then(|it| it.split('"').next());
                value.and_then(|it| configuration.take_value(&section, it))
            };
            remarks.extend(remark.map(|it| (number, line, it)));
        }
        let warning = |(number, _, remark)| format!("{}:{number}: {remark}", path.display());
        Self { warnings: remarks.into_iter().map(warning).collect(), ..configuration }
    }

    /// Gives what the user must be told. As in JassHelper, a switch has exactly one spelling.
    fn take_heading(&mut self, line: &str, section: &str) -> Option<String> {
        if let Some((.., why)) = IGNORED_SWITCHES.iter().find(|(on, ..)| *on == line) {
            return Some(format!("`{line}` is not honoured: {why}"));
        }
        // The front end speaks of `[externaltools]`, where a script calls one.
        let has_values = ["[lookupfolders]", "[externaltools]", "[jasscompiler]", "[wewarlock]"];
        if line == "[noimplicitthis]" {
            self.no_implicit_this = true;
        } else if !has_values.contains(&section) && IGNORED_SWITCHES.iter().all(|it| it.1 != line) {
            return Some(format!(
                "`{line}` is passed over, as JassHelper does: \
                it knows only its own sections, in lower case and alone on their lines"
            ));
        }
        None
    }

    fn take_value(&mut self, section: &str, value: &str) -> Option<String> {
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
                    format!("`{flag}` of `[jasscompiler]` is not honoured: purview runs no pjass")
                })
            }
            "[wewarlock]" if !value.is_empty() => {
                Some("`[wewarlock]` is not honoured: purview runs no other compiler".into())
            }
            _ => None,
        }
    }
}
