//! The names that are gone before the resolver runs, such as those of macros. The front end finds
//! their definitions in each file, and their uses are matched by spelling.

use purview_core::source::files::{File, Location, Provenance};
use purview_frontend::editing::{TextKind, TextName};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::text::location_in;
use super::{FileRange, Position, Usage, Workspace};

pub(super) struct TextNames {
    all: Vec<Defined>,
    /// For a token's text, each name that has it, and its place in that name.
    by_token: FxHashMap<Box<str>, Vec<(usize, usize)>>,
}

pub(super) struct Defined {
    pub(super) kind: TextKind,
    pub(super) noun: &'static str,
    pub(super) name: Location,
    pub(super) whole: Location,
    pub(super) parameters: Option<Vec<Location>>,
    tokens: Vec<Location>,
    scope: Option<Location>,
}

impl TextNames {
    pub(super) fn all(&self) -> &[Defined] {
        &self.all
    }
}

impl Defined {
    fn new(file: &File, found: TextName) -> Option<Self> {
        let locate = |it| location_in(file, it);
        Some(Self {
            kind: found.kind,
            noun: found.noun,
            name: locate(found.name.first()?.start..found.name.last()?.end),
            whole: locate(found.whole),
            parameters: found.parameters.map(|it| it.into_iter().map(locate).collect()),
            tokens: found.name.into_iter().map(locate).collect(),
            scope: found.scope.map(locate),
        })
    }

    pub(super) fn is_visible_at(&self, offset: u32) -> bool {
        self.scope.is_none_or(|it| (it.start..=it.end).contains(&offset))
    }
}

impl Workspace {
    pub(super) fn text_names(&self) -> &TextNames {
        self.text_names.get_or_init(|| {
            let find = self.editing().text_names;
            let in_file = |file: &File| -> Vec<Defined> {
                find(file.text()).into_iter().filter_map(|it| Defined::new(file, it)).collect()
            };
            let files = self.sources().files();
            let all: Vec<Defined> =
                crate::analysis::threads::run(|| files.par_iter().flat_map_iter(in_file).collect());
            let mut by_token: FxHashMap<Box<str>, Vec<_>> = FxHashMap::default();
            for (index, defined) in all.iter().enumerate() {
                for (place, token) in defined.tokens.iter().enumerate() {
                    let text = self.sources().text(*token);
                    if text.contains(char::is_alphanumeric) {
                        by_token.entry(text.into()).or_default().push((index, place));
                    }
                }
            }
            TextNames { all, by_token }
        })
    }

    pub(super) fn spelling(&self, defined: &Defined) -> &str {
        self.sources().text(defined.name)
    }

    /// The name at a position, with its definitions.
    pub(super) fn text_name_at(
        &self,
        file: &str,
        position: Position,
    ) -> Option<(Location, Vec<&Defined>)> {
        let file = self.file(file)?;
        let (offset, code) = (position.offset_in(file.text()), &self.lexed(file).code);
        let touched = (0..code.partition_point(|it| it.range.start <= offset)).rev();
        let mut touched = touched.take_while(|it| offset <= code[*it].range.end);
        touched.find_map(|it| self.text_name_of(file, it))
    }

    /// The name that the token at `index` of the file's code is part of, with its definitions.
    pub(super) fn text_name_of(
        &self,
        file: &File,
        index: usize,
    ) -> Option<(Location, Vec<&Defined>)> {
        let (names, lexed, text) = (self.text_names(), self.lexed(file), file.text());
        let token = |index: usize| lexed.code.get(index).map(|it| &text[it.range.clone()]);
        let candidates = names.by_token.get(token(index)?)?;
        let start = lexed.code[index].range.start;
        let offset = file.base() + start as u32;
        let expected = (self.editing().text_kind_after)(text, &lexed.code[..index]);
        // What a macro replaces never reaches the resolver.
        let may_be_macro = lexed.dialect_at(start).is_none() && self.covering(offset).is_none();
        let matched = |&(id, place): &(usize, usize)| {
            let (defined, first) = (&names.all[id], index.checked_sub(place)?);
            let after = first + defined.tokens.len();
            let fits = match defined.kind {
                TextKind::Macro => {
                    may_be_macro && (defined.parameters.is_none() || token(after) == Some("("))
                }
                kind => expected == Some(kind),
            };
            let mut parts = defined.tokens.iter().zip(first..);
            let is_match = fits
                && defined.is_visible_at(offset)
                && parts.all(|(part, index)| token(index) == Some(self.sources().text(*part)));
            is_match
                .then(|| (lexed.code[first].range.start..lexed.code[after - 1].range.end, defined))
        };
        // The longest name wins, and then the innermost.
        let priority = |it: &Defined| {
            (it.kind != TextKind::Macro, it.tokens.len(), it.scope.map(|it| it.start))
        };
        let found: Vec<_> = candidates.iter().filter_map(matched).collect();
        let (range, best) = found.iter().max_by_key(|it| priority(it.1))?.clone();
        let all = found.into_iter().map(|it| it.1).filter(|it| priority(it) == priority(best));
        Some((location_in(file, range), all.collect()))
    }

    pub(super) fn text_name_references(&self, wanted: &[&Defined]) -> Vec<(FileRange, Usage)> {
        let mut words = wanted.iter().flat_map(|it| &it.tokens).map(|it| self.sources().text(*it));
        let Some(word) = words.find(|it| it.contains(char::is_alphanumeric)) else {
            return Vec::new();
        };
        let mut found = Vec::new();
        let files = self.sources().files().iter().filter(|it| it.provenance() == Provenance::User);
        for file in files.filter(|it| it.text().contains(word)) {
            let code = self.lexed(file).code.iter().enumerate();
            let spelled = code.filter(|(_, it)| &file.text()[it.range.clone()] == word);
            for (at, meant) in spelled.filter_map(|(index, _)| self.text_name_of(file, index)) {
                if meant.iter().any(|it| wanted.iter().any(|wanted| wanted.name == it.name)) {
                    let is_definition = meant.iter().any(|it| it.name == at);
                    found.push((
                        self.file_range(at),
                        if is_definition { Usage::Declaration } else { Usage::Read },
                    ));
                }
            }
        }
        found
    }
}
