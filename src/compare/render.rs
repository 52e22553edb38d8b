//! Renders a comparison as text or Markdown.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::{Cell, Comparison, Outcome, Row, Subject};
use crate::report::escape::{markdown_text, printable};
use crate::{Axis, Note, Place};

/// A cell shows this many characters of output. The rest follows the table.
const MAX_CELL_OUTPUT: usize = 18;
/// After the table, each output is shown for this many lines from the first difference.
const MAX_OUTPUT_LINES: usize = 12;

/// The cells of a table, whose differences cite numbered causes.
struct Table<'a> {
    lines: Vec<Vec<String>>,
    /// Each axis, with the policies for which it is a cause.
    causes: Vec<(&'a Axis, Vec<&'a str>)>,
}

impl Comparison {
    /// For a person to read. The layout may change.
    pub fn render(&self) -> String {
        let Some(table) = self.table(printable) else { return self.agreement(printable) };
        let width = |column: usize| {
            table.lines.iter().map(|it| it[column].width()).max().unwrap_or_default()
        };
        let widths: Vec<usize> = (0..=self.policies.len()).map(width).collect();
        let mut text = String::new();
        for line in &table.lines {
            let padded = line
                .iter()
                .zip(&widths)
                .map(|(cell, width)| format!("{cell}{}", " ".repeat(width + 2 - cell.width())));
            let _ = writeln!(text, "{}", padded.collect::<String>().trim_end());
        }
        text + "\n" + &self.legend(&table, "", printable) + &self.outputs(printable)
    }

    /// Like [`Self::render`], as Markdown.
    pub fn render_markdown(&self) -> String {
        let Some(table) = self.table(markdown_text) else { return self.agreement(markdown_text) };
        let mut lines: Vec<String> =
            table.lines.iter().map(|it| format!("| {} |\n", it.join(" | "))).collect();
        lines.insert(1, format!("|{}\n", "---|".repeat(self.policies.len() + 1)));
        lines.concat()
            + "\n"
            + &self.legend(&table, "- ", markdown_text)
            + &self.outputs(markdown_text)
    }

    fn agreement(&self, escape: fn(&str) -> String) -> String {
        format!(
            "These policies agree on every name, error and output: {}.\n",
            escape(&self.policies.join(", "))
        )
    }

    fn table(&self, escape: fn(&str) -> String) -> Option<Table<'_>> {
        let heading = std::iter::once(String::new())
            .chain(self.policies.iter().map(|it| escape(it)))
            .collect();
        let mut table = Table { lines: vec![heading], causes: Vec::new() };
        for Row { subject, cells } in &self.rows {
            let mut line = vec![escape(&match subject {
                Subject::Name { name, place } => format!("{} {name}", self.position(place)),
                Subject::Output => "output".into(),
            })];
            for (cell, policy) in cells.iter().zip(&self.policies) {
                let numbers: Vec<String> =
                    cell.causes.iter().map(|it| table.cite(it, policy).to_string()).collect();
                let cited = if numbers.is_empty() {
                    String::new()
                } else {
                    format!(" ({})", numbers.join(","))
                };
                line.push(escape(&self.cell_text(&cell.outcome, cells)) + &cited);
            }
            table.lines.push(line);
        }
        (!self.rows.is_empty()).then_some(table)
    }

    fn legend(&self, table: &Table, bullet: &str, escape: fn(&str) -> String) -> String {
        let line = |(number, (axis, policies)): (usize, &(&Axis, Vec<&str>))| {
            let (base, others) = (escape(&self.policies[0]), escape(&policies.join(", ")));
            format!(
                "{bullet}({number}) {axis}: {} in {base}; {} in {others}\n",
                axis.values[0], axis.values[1]
            )
        };
        (1..).zip(&table.causes).map(line).collect()
    }

    fn cell_text(&self, outcome: &Outcome, row: &[Cell]) -> String {
        match outcome {
            Outcome::Declared { place } => {
                let shares_line = |it: &Cell| match &it.outcome {
                    Outcome::Declared { place: other } => {
                        other != place && other.line == place.line
                    }
                    _ => false,
                };
                let position = self.position(place);
                let line = position.rsplit_once(':').map_or("", |(line, _)| line);
                format!("line {}", if row.iter().any(shares_line) { &position } else { line })
            }
            Outcome::Declares => "new variable".into(),
            Outcome::Unbound => "not looked up".into(),
            Outcome::ImplicitGlobal => "global".into(),
            Outcome::External => "external".into(),
            Outcome::Error { rule, .. } => format!("error: {rule}"),
            Outcome::NotRun => "does not run".into(),
            Outcome::Output { text, stop } => {
                let joined = text.trim_end().replace('\n', " ");
                let mut shown: String = joined.chars().take(MAX_CELL_OUTPUT).collect();
                shown.extend((shown.len() < joined.len()).then_some('…'));
                match stop {
                    Some(_) if shown.is_empty() => "stops".into(),
                    Some(_) => shown + ", stops",
                    None if shown.is_empty() => "none".into(),
                    None => shown,
                }
            }
        }
    }

    /// The outputs and runtime errors that do not fit in their cells.
    fn outputs(&self, escape: fn(&str) -> String) -> String {
        let Some(row) = self.rows.last().filter(|it| it.subject == Subject::Output) else {
            return String::new();
        };
        let mut runs: Vec<(&str, &Option<_>, Vec<&str>)> = Vec::new();
        for (cell, policy) in row.cells.iter().zip(&self.policies) {
            let Outcome::Output { text, stop } = &cell.outcome else { continue };
            match runs
                .iter_mut()
                .find(|(other, other_stop, _)| other == text && *other_stop == stop)
            {
                Some((.., policies)) => policies.push(policy),
                None => runs.push((text, stop, vec![policy])),
            }
        }
        let is_truncated = runs.len() > 1
            && runs.iter().any(|(text, ..)| text.trim_end().chars().count() > MAX_CELL_OUTPUT);
        let shared_with = |first: &str, other: &str| {
            first.lines().zip(other.lines()).take_while(|(a, b)| a == b).count()
        };
        let shared =
            runs.iter().skip(1).map(|it| shared_with(runs[0].0, it.0)).min().unwrap_or_default();
        let mut shown = String::new();
        for (text, stop, policies) in &runs {
            let policies = escape(&policies.join(", "));
            if is_truncated {
                let _ = writeln!(
                    shown,
                    "\nThe output under {policies}, from its line {}:\n",
                    shared + 1
                );
                text.lines()
                    .skip(shared)
                    .take(MAX_OUTPUT_LINES)
                    .for_each(|it| _ = writeln!(shown, "    {}", printable(it)));
                shown.extend(text.lines().nth(shared + MAX_OUTPUT_LINES).map(|_| "    …\n"));
            }
            if let Some(Note { place, message }) = stop {
                let _ = writeln!(
                    shown,
                    "\nUnder {policies} it stops at {}: {}",
                    escape(&self.position(place)),
                    escape(message)
                );
            }
        }
        shown
    }

    fn position(&self, Place { file, line, column }: &Place) -> String {
        if file == self.report.sources.main().name() {
            format!("{line}:{column}")
        } else {
            format!("{file}:{line}:{column}")
        }
    }
}

impl<'a> Table<'a> {
    fn cite(&mut self, axis: &'a Axis, policy: &'a str) -> usize {
        let index = self.causes.iter().position(|(it, _)| *it == axis).unwrap_or(self.causes.len());
        self.causes.extend((index == self.causes.len()).then(|| (axis, Vec::new())));
        let policies = &mut self.causes[index].1;
        policies.extend((!policies.contains(&policy)).then_some(policy));
        index + 1
    }
}
