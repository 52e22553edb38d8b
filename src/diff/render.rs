//! Renders a diff as text or Markdown.

use std::fmt::Write;

use purview_frontend::sketch::NOTHING;

use super::{Diff, Difference, Example};
use crate::report::escape::{markdown_text, printable};

const SHARED_CAUSE: &str = "Other axes also contribute to this difference.";

impl Diff {
    /// For a person to read. The layout may change.
    pub fn render(&self) -> String {
        let names = self.policies.clone().map(|it| printable(&it));
        let mut text = self.summary(&names);
        for (number, difference) in (1..).zip(self.shown()) {
            let Difference { axis, example: Some(examples), .. } = difference else { continue };
            let _ = writeln!(text, "\n{number}. {axis}: {}", axis.meaning);
            let _ = writeln!(
                text,
                "   {}: {}; {}: {}\n",
                names[0], axis.values[0], names[1], axis.values[1]
            );
            let column = |side: usize| {
                let heading = examples[side].heading(&names[side]);
                let lines = (1..)
                    .zip(examples[side].source.lines())
                    .map(|(number, line)| format!("{number:2}  {line}"));
                std::iter::once(heading).chain(lines).collect::<Vec<_>>()
            };
            let (left, right) = (column(0), column(1));
            let width = left.iter().map(|it| it.chars().count()).max().unwrap_or_default().max(34);
            for row in 0..left.len().max(right.len()) {
                let [left, right] =
                    [&left, &right].map(|it| it.get(row).map_or("", String::as_str));
                let _ = writeln!(text, "{}", format!("   {left:width$}    {right}").trim_end());
            }
            let _ = writeln!(
                text,
                "\n   {} {}\n   {} {}",
                names[0],
                examples[0].result(),
                names[1],
                examples[1].result()
            );
            text.extend((!difference.is_sole_cause).then(|| format!("   {SHARED_CAUSE}\n")));
        }
        text + &self.not_shown()
    }

    /// Like [`Self::render`], as Markdown.
    pub fn render_markdown(&self) -> String {
        let names = self.policies.clone().map(|it| markdown_text(&it));
        let mut text = self.summary(&names);
        for difference in self.shown() {
            let Difference { axis, example: Some(examples), .. } = difference else { continue };
            let _ = writeln!(text, "\n## {axis}\n\n{}", axis.meaning);
            for (side, example) in examples.iter().enumerate() {
                let fence =
                    example.language.as_deref().map_or("text", purview_spec::catalog::syntax);
                let (heading, value) = (example.heading(&names[side]), &axis.values[side]);
                let _ = writeln!(
                    text,
                    "\n**{heading}**: {value}\n\n```{fence}\n{}```\n\nIt {}",
                    example.source,
                    example.result()
                );
            }
            text.extend((!difference.is_sole_cause).then(|| format!("\n{SHARED_CAUSE}\n")));
        }
        text + &self.not_shown()
    }

    fn summary(&self, [first, second]: &[String; 2]) -> String {
        match self.differences.len() {
            0 => format!(
                "{first} and {second} agree on every axis, so no program tells them apart.\n"
            ),
            1 => format!("{first} and {second} differ on one axis.\n"),
            count => format!("{first} and {second} differ on {count} axes.\n"),
        }
    }

    /// Programs that both languages can express come first.
    fn shown(&self) -> Vec<&Difference> {
        let mut shown: Vec<_> = self.differences.iter().filter(|it| it.example.is_some()).collect();
        shown.sort_by_key(|it| {
            it.example.iter().flatten().filter(|it| it.language.is_none()).count()
        });
        shown
    }

    fn not_shown(&self) -> String {
        let line = |Difference { axis, programs_tried, size_covered, .. }: &Difference| {
            let [first, second] = &axis.values;
            format!(
                "- {axis} ({first}; {second}): tried {programs_tried} programs, all of up to {size_covered} statements\n"
            )
        };
        let lines: String =
            self.differences.iter().filter(|it| it.example.is_none()).map(line).collect();
        if lines.is_empty() {
            lines
        } else {
            format!(
                "\nNo program was found whose result depends on these, which other axes may mask:\n\n{lines}"
            )
        }
    }
}

impl Example {
    fn heading(&self, policy: &str) -> String {
        if self.language.is_some() { policy.into() } else { format!("{policy} (neutral notation)") }
    }

    /// Completes "It ...".
    fn result(&self) -> String {
        let values: Vec<&str> =
            self.output.lines().map(|it| if it == NOTHING { "(no value)" } else { it }).collect();
        let printed = format!("prints {}", values.join(", then "));
        match &self.error {
            None if values.is_empty() => "runs without an error.".into(),
            None => printed + ".",
            Some(error) if !error.is_at_run_time => {
                format!("rejects line {}: {}.", error.line, error.message)
            }
            Some(error) if values.is_empty() => {
                format!("stops on line {}: {}.", error.line, error.message)
            }
            Some(error) => {
                format!("{printed}, and stops on line {}: {}.", error.line, error.message)
            }
        }
    }
}
