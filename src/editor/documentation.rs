//! The comment that describes a declaration, with its tags such as `@param`.

use purview_core::program::{DeclarationId, DeclarationKind};
use purview_core::source::files::Location;
use purview_core::source::text::displayable;
use purview_frontend::editing::nesting;

use super::Workspace;
use super::comments::Comment;

/// A library's comment may be its whole manual.
const MAX_LINES: usize = 200;

/// The user's own words, which may have any characters.
#[derive(Clone, Debug, Default)]
pub struct Documentation {
    pub sections: Vec<Section>,
}

#[derive(Clone, Debug, Default)]
pub struct Section {
    /// Without its `@`. It is `None` for the description.
    pub tag: Option<String>,
    /// The name after `@param`.
    pub parameter: Option<String>,
    pub text: String,
}

impl Documentation {
    fn parse(lines: &[&str]) -> Self {
        let indent = |it: &&str| it.len() - it.trim_start_matches([' ', '\t']).len();
        let indent = lines.iter().filter(|it| !it.is_empty()).map(indent).min().unwrap_or(0);
        let (mut sections, mut is_in_code) = (vec![Section::default()], false);
        let lines = lines.iter().map(|it| it.get(indent..).unwrap_or_default());
        let mut lines = lines.skip_while(|it| it.is_empty());
        let shown: Vec<&str> = lines.by_ref().take(MAX_LINES).collect();
        for mut line in shown.into_iter().chain(lines.next().map(|_| "…")) {
            is_in_code ^= line.trim_start().starts_with("```");
            let tagged = line.trim_start().strip_prefix('@').filter(|_| !is_in_code);
            let is_tag = |it: &str| !it.is_empty() && it.chars().all(char::is_alphabetic);
            if let Some((tag, rest)) = tagged.map(first_word).filter(|it| is_tag(it.0)) {
                let (parameter, rest) = if tag == "param" { first_word(rest) } else { ("", rest) };
                let parameter = (!parameter.is_empty()).then(|| displayable(parameter).into());
                sections.push(Section { tag: Some(tag.into()), parameter, text: String::new() });
                line = rest;
            }
            if let Some(Section { text, .. }) = sections.last_mut() {
                text.push_str(&displayable(line));
                text.push('\n');
            }
        }
        sections.iter_mut().for_each(|it| it.text = it.text.trim().into());
        sections.retain(|it| it.tag.is_some() || !it.text.is_empty());
        Self { sections }
    }

    /// What `@param` says about `name`.
    pub(super) fn of_parameter(&self, name: &str) -> Self {
        let found = self.sections.iter().filter(|it| it.parameter.as_deref() == Some(name));
        Self::of_texts(found.map(|it| &*it.text))
    }

    /// The first paragraph of the description.
    pub(super) fn summary(&self) -> Self {
        let description = self.sections.iter().filter(|it| it.tag.is_none());
        Self::of_texts(description.filter_map(|it| it.text.split("\n\n").next()))
    }

    fn of_texts<'t>(texts: impl Iterator<Item = &'t str>) -> Self {
        Self {
            sections: texts.map(|it| Section { text: it.into(), ..Section::default() }).collect(),
        }
    }
}

impl Workspace {
    pub(super) fn documentation_of(&self, id: DeclarationId) -> Documentation {
        let found = || {
            let resolved = self.resolved().filter(|it| self.is_named_in_source(it, id))?;
            let (graph, declared) = (&resolved.graph, resolved.graph.program.declarations[id]);
            let at = |span| Some(self.documentation_at(self.analysis().text.locate(span)));
            if declared.kind != DeclarationKind::Parameter {
                return at(declared.span);
            }
            let function = graph.scope(graph.function_of(graph.declaring_scope(id))?).construct?;
            Some(at(graph.program.constructs[function].opener)?.of_parameter(graph.name_of(id)))
        };
        found().unwrap_or_default()
    }

    /// The comments right above the line of `name`, and the one at the end of that line.
    pub(super) fn documentation_at(&self, name: Location) -> Documentation {
        let file = self.sources().file(name);
        let (text, lexed, start) = (file.text(), self.lexed(file), file.range(name).start);
        let line = file.line_index(start);
        let first = lexed.code.partition_point(|it| it.range.start < file.line_range(line).start);
        let mut in_front = lexed.code[first..].iter().take_while(|it| it.range.start < start);
        // After a bracket, the comment above is about what opened it.
        let is_inner = in_front.any(|it| nesting(&text[it.range.clone()]) > 0);
        let (earlier, later) =
            lexed.comments.split_at(lexed.comments.partition_point(|it| it.range.start < start));
        let mut below = (line, lexed.code.get(first).map_or(start, |it| it.range.start));
        let is_next_above = |it: &&Comment| {
            let is_adjacent = file.line_index(it.range.end) + 1 >= below.0
                && text.get(it.range.end..below.1).is_some_and(|it| it.trim().is_empty());
            below = (file.line_index(it.range.start), it.range.start);
            is_adjacent && it.starts_line(text) && !is_inner
        };
        let above = earlier.len() - earlier.iter().rev().take_while(is_next_above).count();
        let beside = later.first().filter(|it| file.line_index(it.range.start) == line);
        let read = |comments: &[Comment]| {
            Documentation::parse(&Vec::from_iter(comments.iter().flat_map(|it| {
                let lines = it.lines(text);
                if lines.is_empty() { vec![""] } else { lines }
            })))
        };
        let mut found = beside.map(|it| read(std::slice::from_ref(it))).unwrap_or_default();
        found.sections.splice(..0, read(&earlier[above..]).sections);
        found
    }
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace)
        .map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}
