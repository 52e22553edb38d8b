//! Comments that suppress warnings: `purview: allow(NAME, ...)` and `purview: allow-file(...)`.

use std::collections::HashSet;
use std::ops::Range;

use purview_core::policy::Lint;
use purview_core::source::diagnostic::{Diagnostics, Severity};
use purview_core::source::files::{ExpansionKind, File, Location, Provenance, Sources};
use purview_core::support::spelling;
use purview_frontend::Analysis;
use purview_frontend::tokens::TokenKind;

use crate::analysis::level::is_error_by_default;
use crate::policy::rule::short_name;
use crate::{ALL_WARNINGS, Language, Rule};

const MARKER: &str = "purview:";
const SYNTAX_HELP: &str = "write `purview: allow(NAME, ...)` or `purview: allow-file(NAME, ...)`";
/// Each search for a similar name reads all names, so their number is limited.
const MAX_SUGGESTIONS: usize = 100;

#[derive(Default)]
pub(crate) struct Suppressions {
    /// Each name, with the base of its file and its line, or `None` for the whole file.
    allowed: HashSet<(u32, Option<usize>, String)>,
    names: Vec<(Location, String)>,
    malformed: Vec<Location>,
}

impl Suppressions {
    /// Without a `language` there is no lexer to find the comments.
    pub(crate) fn read(language: Option<Language>, sources: &Sources) -> Self {
        let mut suppressions = Self::default();
        let Some(language) = language else { return suppressions };
        for file in sources.files().iter().filter(|it| it.provenance() == Provenance::User) {
            if memchr::memmem::find(file.text().as_bytes(), MARKER.as_bytes()).is_some() {
                let tokens = (language.front_end().tokens)(file.text()).into_iter();
                let comments = tokens.filter(|it| it.kind == TokenKind::Comment).map(|it| it.range);
                merge_with_whitespace(file.text(), comments)
                    .for_each(|it| suppressions.read_gap(file, it));
            }
        }
        suppressions
    }

    /// Drops the warnings that are allowed on their own line, or where their macro is used.
    pub(crate) fn apply(&self, analysis: &mut Analysis) {
        if self.allowed.is_empty() {
            return;
        }
        let sources = &analysis.sources;
        analysis.diagnostics.retain(|it| {
            let short = short_name(&it.rule);
            let is_allowed = |at: Location| {
                let file = sources.file(at);
                [None, Some(file.line_index(file.range(at).start))].into_iter().any(|line| {
                    let has = |name: &str| self.allowed.contains(&(file.base(), line, name.into()));
                    has(&it.rule)
                        || has(short)
                        || (has(ALL_WARNINGS) && !is_error_by_default(&it.rule))
                })
            };
            let expansions = (sources.expansion_chain(it.primary.location))
                .filter(|it| matches!(it.kind, ExpansionKind::Macro | ExpansionKind::Template));
            it.severity == Severity::Error
                || !expansions.map(|it| it.site).chain([it.primary.location]).any(is_allowed)
        });
    }

    pub(crate) fn report_unknown(&self, policy: &str, diagnostics: &mut Diagnostics) {
        let rule = format!("{policy}/{}", Lint::UnknownWarning);
        for at in &self.malformed {
            diagnostics
                .error(&rule, *at, "this comment silences nothing")
                .as_warning()
                .help(SYNTAX_HELP);
        }
        if self.names.is_empty() {
            return;
        }
        let rules = Rule::names();
        let short = rules.iter().map(|it| short_name(it));
        let known: HashSet<&str> =
            short.chain(rules.iter().map(String::as_str)).chain([ALL_WARNINGS]).collect();
        let is_known = |name: &str| known.contains(name) || Rule::named(name).is_some();
        for (index, (at, name)) in self.names.iter().filter(|it| !is_known(&it.1)).enumerate() {
            let candidates = known
                .iter()
                .filter(|it| index < MAX_SUGGESTIONS && it.len().abs_diff(name.len()) <= 3);
            let nearest = spelling::closest(name, candidates.copied(), 3);
            let warning = diagnostics.error(&rule, *at, format!("no warning is named `{name}`"));
            warning.as_warning().help = nearest.map(spelling::did_you_mean);
        }
    }

    /// `gap` runs from one piece of code to the next. A comment on the line of the first is for
    /// that line, and any other for the line of the second.
    fn read_gap(&mut self, file: &File, gap: Range<usize>) {
        let text = file.text().as_str();
        let locate = |part: &str| {
            let start = file.base() + (part.as_ptr().addr() - text.as_ptr().addr()) as u32;
            Location { start, end: start + part.len() as u32, expansion: None }
        };
        for directive in text[gap.clone()].split(MARKER).skip(1) {
            let directive = directive.trim_start_matches([' ', '\t']);
            let directive = directive.split(['\n', '\r']).next().unwrap_or_default();
            let rest =
                directive.trim_start_matches(|it: char| it.is_alphanumeric() || "-_".contains(it));
            let verb = &directive[..directive.len() - rest.len()];
            let list = rest.trim_start().strip_prefix('(').and_then(|it| it.split_once(')'));
            let own_line = file.line_index(file.range(locate(verb)).start);
            let follows_code = gap.start > 0 && file.line_index(gap.start - 1) == own_line;
            let (line, names) = match (verb, list) {
                ("allow", Some((names, _))) if follows_code => (Some(own_line), names),
                ("allow", Some((names, _))) => (Some(file.line_index(gap.end)), names),
                ("allow-file", Some((names, _))) => (None, names),
                _ if verb.starts_with("allow") || rest.starts_with('(') => {
                    self.malformed.push(locate(verb));
                    continue;
                }
                // An ordinary comment that mentions purview.
                _ => continue,
            };
            if names.trim().is_empty() {
                self.malformed.push(locate(verb));
            }
            for name in names.split(',').map(str::trim).filter(|it| !it.is_empty()) {
                self.allowed.insert((file.base(), line, name.into()));
                self.names.push((locate(name), name.into()));
            }
        }
    }
}

/// Extends each comment over the whitespace around it, and merges those with no code in between.
fn merge_with_whitespace(
    text: &str,
    comments: impl Iterator<Item = Range<usize>>,
) -> impl Iterator<Item = Range<usize>> {
    let mut gaps: Vec<Range<usize>> = Vec::new();
    for comment in comments {
        let end = text.len() - text[comment.end..].trim_start().len();
        match gaps.last_mut() {
            Some(last) if comment.start <= last.end => last.end = end,
            _ => gaps.push(text[..comment.start].trim_end().len()..end),
        }
    }
    gaps.into_iter()
}
