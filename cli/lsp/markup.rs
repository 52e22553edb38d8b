//! Writes text for an editor, as Markdown or plainly. The user's words never become markup, but
//! for their code in backticks.

use gen_lsp_types::{MarkupContent, MarkupKind};
use purview::editor::{Documentation, Section};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Markup {
    Plain,
    Markdown,
}

impl Markup {
    pub(super) fn content(self, value: String) -> MarkupContent {
        let kind =
            if self == Self::Markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
        MarkupContent { kind, value }
    }

    pub(super) fn code(self, code: &str) -> String {
        // The fence is longer than any run of backticks in the user's text.
        let longest = code.split(|it| it != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest.max(2) + 1);
        if self == Self::Markdown { format!("{fence}\n{code}\n{fence}") } else { code.into() }
    }

    /// Keeps the code spans of one line, and escapes all other Markdown.
    pub(super) fn line(self, line: &str) -> String {
        if self == Self::Plain {
            return line.into();
        }
        let line = line.trim();
        let is_paired = line.matches('`').count().is_multiple_of(2) && !line.contains("``");
        let (mut escaped, mut is_code) = (String::new(), false);
        for (offset, character) in line.char_indices() {
            let is_delimiter = is_paired && character == '`';
            let is_special =
                "\\`[]<>*_&~|".contains(character) || (offset == 0 && "#=+-".contains(character));
            escaped.extend((is_special && !is_code && !is_delimiter).then_some('\\'));
            escaped.push(character);
            is_code ^= is_delimiter;
        }
        escaped
    }

    pub(super) fn documentation(self, documentation: &Documentation) -> Option<String> {
        let sections = Vec::from_iter(documentation.sections.iter().map(|it| self.section(it)));
        (!sections.is_empty()).then(|| sections.join("\n\n"))
    }

    /// The value of a field `documentation`, which is a string for an editor without Markdown.
    pub(super) fn field(
        self,
        documentation: &Documentation,
    ) -> Option<gen_lsp_types::Documentation> {
        let text = self.documentation(documentation)?;
        Some(match self {
            Self::Plain => gen_lsp_types::Documentation::String(text),
            Self::Markdown => gen_lsp_types::Documentation::MarkupContent(self.content(text)),
        })
    }

    fn section(self, Section { tag, parameter, text }: &Section) -> String {
        let parameter = parameter.iter().map(|it| self.line(&format!("`{it}`")));
        let tag = tag
            .iter()
            .map(|it| if self == Self::Markdown { format!("*@{it}*") } else { format!("@{it}") });
        let (heading, body) =
            (Vec::from_iter(tag.chain(parameter)).join(" "), self.paragraphs(text));
        let separator = match text.starts_with("```") {
            _ if heading.is_empty() || body.is_empty() => "",
            true => "\n\n",
            false => " — ",
        };
        format!("{heading}{separator}{body}")
    }

    /// Text with line breaks and fenced code.
    fn paragraphs(self, text: &str) -> String {
        if self == Self::Plain {
            return text.into();
        }
        let lines: Vec<&str> = text.lines().collect();
        let part = |(index, lines): (usize, &[&str])| match index % 2 {
            1 => self.code(&lines.join("\n")),
            _ => {
                let paragraphs = lines.split(|it| it.trim().is_empty()).filter(|it| !it.is_empty());
                let paragraph =
                    |it: &[&str]| Vec::from_iter(it.iter().map(|it| self.line(it))).join("  \n");
                Vec::from_iter(paragraphs.map(paragraph)).join("\n\n")
            }
        };
        let is_fence =
            |it: &&str| it.trim().strip_prefix("```").is_some_and(|it| !it.contains('`'));
        let parts = lines.split(is_fence).enumerate().map(part);
        Vec::from_iter(parts.filter(|it| !it.is_empty())).join("\n\n")
    }
}
