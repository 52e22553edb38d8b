//! Reads the expectations out of a case's comments.

use std::fmt::Write;

#[derive(Debug, Default, PartialEq)]
pub struct Case {
    pub flags: Vec<String>,
    pub diagnostics: Vec<ExpectedDiagnostic>,
    pub forbids_warnings: bool,
    pub bindings: Vec<Binding>,
    pub output_checks: Vec<OutputCheck>,
    /// The checks on the output of `--emit vjass`.
    pub vjass_checks: Vec<OutputCheck>,
    /// The checks on the output of `-O`.
    pub optimized_checks: Vec<OutputCheck>,
    pub has_no_vjass_form: bool,
    /// Absent when the compiled script is not to be run.
    pub behavior: Option<Behavior>,
}

#[derive(Debug, PartialEq)]
pub struct ExpectedDiagnostic {
    /// An included file; absent for the case itself.
    pub file: Option<String>,
    pub line: usize,
    pub severity: String,
    pub words: Vec<String>,
}

#[derive(Debug, PartialEq)]
pub struct Binding {
    pub line: usize,
    pub column: usize,
    pub declaration_line: usize,
}

#[derive(Debug, PartialEq)]
pub enum OutputCheck {
    Contains(String),
    Count(usize, String),
    /// Consecutive whole lines, ignoring indentation.
    Lines(Vec<String>),
}

#[derive(Debug, Default, PartialEq)]
pub struct Behavior {
    pub printed: Vec<String>,
    pub dead_threads: usize,
    pub forbids_leaks: bool,
    pub max_groups: Option<usize>,
}

/// Decodes without loss: a byte that is not UTF-8 becomes `\xNN`.
pub fn escape_bytes(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        write!(text, "{}{}", chunk.valid(), chunk.invalid().escape_ascii())
            .expect("a string grows");
    }
    text
}

impl Case {
    pub fn parse(source: &str) -> Result<Self, String> {
        let source = source.replace("\r\n", "\n").replace('\r', "\n");
        let mut case = Self::default();
        let mut code_line = 0;
        let mut previous = "";
        for (line, text) in (1..).zip(source.lines()) {
            if !text.trim_start().starts_with("//") || text.trim_start().starts_with("//!") {
                code_line = line;
            }
            let read = match (text.split_once("//~"), text.trim_start().strip_prefix("//")) {
                (Some((_, comment)), _) => case.read_diagnostic(comment, line),
                (_, Some(comment)) if comment.trim_start().starts_with('^') => {
                    case.read_binding(text, code_line)
                }
                (_, Some(comment)) => case.read_comment(comment, previous),
                (None, None) => Ok(()),
            };
            read.map_err(|reason| format!("line {line} of the case: {reason}"))?;
            previous = text;
        }
        let inspects_output = case.behavior.is_some()
            || !case.output_checks.is_empty()
            || !case.optimized_checks.is_empty()
            || !case.vjass_checks.is_empty();
        if case.expects_errors() && (inspects_output || !case.bindings.is_empty()) {
            return Err("a case with errors can expect only diagnostics".into());
        }
        if !inspects_output && case.diagnostics.is_empty() && case.bindings.is_empty() {
            return Err("the case expects nothing".into());
        }
        Ok(case)
    }

    pub fn expects_errors(&self) -> bool {
        self.diagnostics.iter().any(|expected| expected.severity == "error")
    }

    fn read_comment(&mut self, comment: &str, previous_line: &str) -> Result<(), String> {
        let (mark, text) = comment.split_once(' ').unwrap_or((comment, ""));
        let continued = format!("//{mark}");
        let after =
            |letter| mark.strip_prefix(letter).filter(|it| it.starts_with(['+', '-', '*', '>']));
        let (mark, output_checks) = match (after('v'), after('o')) {
            (Some(mark), _) => (mark, &mut self.vjass_checks),
            (_, Some(mark)) => (mark, &mut self.optimized_checks),
            _ => (mark, &mut self.output_checks),
        };
        match mark {
            "=" => self.behavior.get_or_insert_default().printed.push(text.into()),
            "+" | "-" | "*" | ">" if text.trim().is_empty() => return Err("no text".into()),
            "+" => output_checks.push(OutputCheck::Contains(text.into())),
            "-" => output_checks.push(OutputCheck::Count(0, text.into())),
            "*" => {
                let (count, text) = text.split_once(' ').ok_or("expected a count and a text")?;
                output_checks.push(OutputCheck::Count(number(count)?, text.into()));
            }
            ">" => match output_checks.last_mut() {
                Some(OutputCheck::Lines(lines))
                    if previous_line.trim_start().starts_with(&continued) =>
                {
                    lines.push(text.trim().into());
                }
                _ => output_checks.push(OutputCheck::Lines(vec![text.trim().into()])),
            },
            "" => self.read_setting(text)?,
            _ if mark.starts_with(['=', '+', '-', '*', '>']) => {
                return Err("a space must follow the mark".into());
            }
            _ => {}
        }
        Ok(())
    }

    fn read_setting(&mut self, text: &str) -> Result<(), String> {
        match text.split_once(": ").unwrap_or((text, "")) {
            ("flags", flags) => self.flags = flags.split_whitespace().map(Into::into).collect(),
            ("no-warnings", _) => self.forbids_warnings = true,
            ("no-vjass-form", _) => self.has_no_vjass_form = true,
            ("no-leaks", _) => self.behavior.get_or_insert_default().forbids_leaks = true,
            ("dead-threads", count) => {
                self.behavior.get_or_insert_default().dead_threads = number(count)?;
            }
            ("most-groups", count) => {
                self.behavior.get_or_insert_default().max_groups = Some(number(count)?);
            }
            _ => {}
        }
        Ok(())
    }

    fn read_diagnostic(&mut self, comment: &str, own_line: usize) -> Result<(), String> {
        let rest = comment.trim_start_matches('^');
        let mut line = own_line.saturating_sub(comment.len() - rest.len());
        let mut file = None;
        let mut words = rest.split_whitespace().peekable();
        if let Some((name, place)) = words.peek().and_then(|word| word.split_once(".j:")) {
            (file, line) = (Some(format!("{name}.j")), number(place)?);
            words.next();
        }
        let severity = match words.next().map(|word| word.trim_end_matches(':')) {
            Some(severity @ ("error" | "warning")) => severity.into(),
            _ => return Err("expected `error` or `warning`".into()),
        };
        let words = words.map(Into::into).collect();
        self.diagnostics.push(ExpectedDiagnostic { file, line, severity, words });
        Ok(())
    }

    fn read_binding(&mut self, text: &str, line: usize) -> Result<(), String> {
        let (indent, target) = text.split_once("^ defined: ").ok_or("expected `^ defined: N`")?;
        let column = indent.len() + 1;
        self.bindings.push(Binding { line, column, declaration_line: number(target)? });
        Ok(())
    }
}

fn number(text: &str) -> Result<usize, String> {
    text.trim().parse().map_err(|_| format!("`{text}` is not a number"))
}

mod tests {
    use rstest::rstest;

    use super::{Binding, Case, OutputCheck};

    #[test]
    fn carets_point_at_the_nearest_line_of_code() {
        let case =
            Case::parse("int a\nuse(a, b)\n//  ^ defined: 1\n    // ^ defined: 7").expect("valid");
        let binding = |column, declaration_line| Binding { line: 2, column, declaration_line };
        assert_eq!(case.bindings, [binding(5, 1), binding(8, 7)]);
    }

    #[test]
    fn diagnostics_name_their_place() {
        let case =
            Case::parse("a //~ error: `a`\r\nb\r//~^ warning\n//~ x/y.j:9 error").expect("valid");
        let places: Vec<_> = case.diagnostics.iter().map(|d| (d.file.as_deref(), d.line)).collect();
        assert_eq!(places, [(None, 1), (None, 2), (Some("x/y.j"), 9)]);
    }

    #[test]
    fn a_gap_separates_runs_of_lines() {
        let case = Case::parse("//> a\n//>     b\n\n//> c").expect("valid");
        let lines =
            |texts: &[&str]| OutputCheck::Lines(texts.iter().map(|&text| text.into()).collect());
        assert_eq!(case.output_checks, [lines(&["a", "b"]), lines(&["c"])]);
    }

    #[rstest]
    #[case::nothing_expected("// flags: --debug\nnothing main() { }")]
    #[case::misspelt_severity("a //~ eror")]
    #[case::no_space("//= 1\n//=2")]
    #[case::empty_text("//+ ")]
    #[case::output_of_a_rejected_program("a //~ error\n//= 1")]
    fn rejects(#[case] source: &str) {
        assert!(Case::parse(source).is_err());
    }
}
