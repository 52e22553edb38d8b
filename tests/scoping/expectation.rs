//! Reads the expectations out of a program's comments.

use purview::{Language, Severity};

#[derive(Debug, Default, PartialEq)]
pub struct Expectations {
    pub flags: Vec<String>,
    pub diagnostics: Vec<ExpectedDiagnostic>,
    pub bindings: Vec<Binding>,
    pub emitted: Vec<String>,
    pub printed: Vec<String>,
    /// Texts that must each appear in the help of some diagnostic.
    pub helps: Vec<String>,
    /// Lines of the program after all fixes, without their comments.
    pub fixed: Vec<String>,
    /// The line at which the run stops, and words of the rule or the message.
    pub stop: Option<(u32, Vec<String>)>,
}

#[derive(Debug, PartialEq)]
pub struct ExpectedDiagnostic {
    /// An included file; absent for the program itself.
    pub file: Option<String>,
    pub line: u32,
    pub severity: Severity,
    pub rule: String,
    pub words: Vec<String>,
}

#[derive(Debug, PartialEq)]
pub struct Binding {
    pub line: u32,
    pub name: String,
    /// `line 3`, `line 3:7`, `parts.g:3`, `global` or `external`.
    pub target: String,
}

impl Expectations {
    pub fn parse(language: Language, source: &str) -> Self {
        let comment_prefix = comment_prefix(language);
        let mut all = Self::default();
        for (line, text) in (1..).zip(source.lines()) {
            let comment = text.rsplit_once(comment_prefix).map_or("", |(_, comment)| comment);
            comment.split(" | ").for_each(|item| all.read(line, item.trim()));
        }
        all
    }

    pub fn is_empty(&self) -> bool {
        self.diagnostics.is_empty()
            && self.bindings.is_empty()
            && self.emitted.is_empty()
            && !self.is_run()
    }

    pub fn is_run(&self) -> bool {
        !self.printed.is_empty() || self.stop.is_some()
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|it| it.severity == Severity::Error)
    }

    fn read(&mut self, line: u32, item: &str) {
        if let Some(flags) = item.strip_prefix("flags: ") {
            self.flags.extend(flags.split(' ').map(String::from));
        } else if let Some(text) = item.strip_prefix("emits: ") {
            self.emitted.push(text.into());
        } else if let Some(text) = item.strip_prefix("help: ") {
            self.helps.push(text.into());
        } else if let Some(text) = item.strip_prefix("fixed: ") {
            self.fixed.push(text.into());
        } else if let Some(text) = item.strip_prefix("prints:") {
            self.printed.push(text.trim().into());
        } else if let Some(words) = item.strip_prefix("stops: ") {
            self.stop = Some((line, words.split(' ').map(String::from).collect()));
        } else if let Some(expected) = diagnostic(line, item) {
            self.diagnostics.push(expected);
        } else if let Some((name, target)) = item.split_once(" -> ") {
            self.bindings.push(Binding { line, name: name.into(), target: target.into() });
        }
    }
}

fn diagnostic(own_line: u32, item: &str) -> Option<ExpectedDiagnostic> {
    let (severity, (place, rest)) = [Severity::Error, Severity::Warning]
        .into_iter()
        .find_map(|severity| Some((severity, item.split_once(&format!("{severity}: "))?)))?;
    let (file, line) = match place.trim_end_matches(": ") {
        "" => (None, own_line),
        place => match place.split_once(':') {
            Some((file, line)) => (Some(file.into()), line.parse().ok()?),
            None => (None, place.strip_prefix("line ")?.parse().ok()?),
        },
    };
    let mut words = rest.split(' ').map(String::from);
    Some(ExpectedDiagnostic { file, line, severity, rule: words.next()?, words: words.collect() })
}

/// What starts a line comment, such as `// `. The first line of each sample is one.
fn comment_prefix(language: Language) -> &'static str {
    let mut samples = purview_spec::samples::all().into_iter();
    let sample = samples.find(|it| Language::of_file(it.file) == Some(language));
    let sample = sample.expect("each language has a sample");
    sample.source.split(sample.title).next().unwrap_or_default()
}
