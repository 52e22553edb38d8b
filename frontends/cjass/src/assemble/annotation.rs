//! pjass's annotations: `//# +flag` lines directly above a function, which apply to that function.

use ecow::EcoString;
use purview_core::source::files::{Location, Sources};

#[derive(Clone, Debug, Default)]
pub(crate) struct Annotation {
    /// The flags in order, each with its `+` or `-`. Those that purview ignores are kept for pjass.
    pub(crate) flags: EcoString,
}

/// The classes of pjass's errors that an annotation can turn off.
#[derive(Clone, Copy)]
pub(crate) enum Check {
    Syntax,
    Semantic,
    Runtime,
    /// The type of a returned value, which is also a semantic check.
    ReturnType,
}

const MARKER: &str = "//#";

impl Annotation {
    /// Whether the program may have any. The API's files come right after its main file.
    pub(super) fn may_occur(sources: &Sources, api_files: usize) -> bool {
        let mut files = sources.files().iter().skip(1 + api_files).chain([sources.main()]);
        let marker = memchr::memmem::Finder::new(MARKER);
        files.any(|it| marker.find(it.text().as_bytes()).is_some())
    }

    /// Reads the annotations above `header`. As in pjass, a blank line or another comment ends
    /// them.
    pub(crate) fn above(sources: &Sources, header: Location) -> Self {
        let file = sources.file(header);
        let text = &file.text()[..file.range(header).start];
        let mut rest = text.trim_end_matches(|it| it != '\n' && it != '\r');
        let mut lines = Vec::new();
        while let Some(above) = ["\r\n", "\n", "\r"].iter().find_map(|it| rest.strip_suffix(it)) {
            rest = above.trim_end_matches(|it| it != '\n' && it != '\r');
            let Some(line) = above[rest.len()..].trim_start().strip_prefix(MARKER) else { break };
            lines.push(line);
        }
        let is_flag = |word: &&str| {
            word.strip_prefix(['+', '-']).is_some_and(|name| {
                !name.is_empty() && name.bytes().all(|it| it.is_ascii_alphabetic())
            })
        };
        let flags: Vec<&str> =
            lines.into_iter().rev().flat_map(str::split_whitespace).filter(is_flag).collect();
        Self { flags: flags.join(" ").into() }
    }

    #[inline]
    pub(crate) fn turns_off(&self, check: Check) -> bool {
        match check {
            _ if self.flags.is_empty() => false,
            Check::Syntax => self.is_on(&["nosyntaxerror"]),
            Check::Semantic => self.is_on(&["nosemanticerror"]),
            Check::Runtime => self.is_on(&["noruntimeerror"]),
            Check::ReturnType => {
                self.is_on(&["nosemanticerror"]) || self.is_on(&["rb", "oldpatch"])
            }
        }
    }

    /// Whether the last flag that is one of `names` has a `+`.
    fn is_on(&self, names: &[&str]) -> bool {
        let mut flags = self.flags.split_whitespace().rev();
        flags.find(|it| names.contains(&&it[1..])).is_some_and(|it| it.starts_with('+'))
    }
}
