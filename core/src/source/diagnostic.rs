//! Errors and warnings, as data. Rendering them is the caller's job.

use crate::source::files::Location;

/// An error keeps a program from being compiled or run, and a warning does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The stable name of the rule that was broken.
    pub rule: String,
    pub message: String,
    pub primary: Label,
    pub related: Vec<Label>,
    pub help: Option<String>,
    pub fix: Option<Fix>,
}

/// A change that is safe to make without asking.
#[derive(Clone, Debug)]
pub struct Fix {
    /// What the fix does, in the imperative.
    pub title: String,
    /// Each location with the text that replaces it.
    pub edits: Vec<(Location, String)>,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub location: Location,
    pub text: String,
}

impl Diagnostic {
    pub fn error(rule: impl ToString, location: Location, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            rule: rule.to_string(),
            message: message.into(),
            primary: Label { location, text: String::new() },
            related: Vec::new(),
            help: None,
            fix: None,
        }
    }

    pub fn locations_mut(&mut self) -> impl Iterator<Item = &mut Location> {
        let labels = [&mut self.primary].into_iter().chain(&mut self.related);
        let edits = self.fix.iter_mut().flat_map(|it| &mut it.edits);
        labels.map(|it| &mut it.location).chain(edits.map(|it| &mut it.0))
    }

    pub fn as_warning(&mut self) -> &mut Self {
        self.severity = Severity::Warning;
        self
    }

    /// Sets the text of the primary label.
    pub fn label(&mut self, text: impl Into<String>) -> &mut Self {
        self.primary.text = text.into();
        self
    }

    pub fn related(&mut self, location: Location, text: impl Into<String>) -> &mut Self {
        self.related.push(Label { location, text: text.into() });
        self
    }

    pub fn help(&mut self, text: impl Into<String>) -> &mut Self {
        self.help = Some(text.into());
        self
    }
}

/// The diagnostics of one run, or of one part of it.
#[derive(Debug, Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Extend<Diagnostic> for Diagnostics {
    fn extend<All: IntoIterator<Item = Diagnostic>>(&mut self, all: All) {
        self.0.extend(all);
    }
}

impl Diagnostics {
    /// Records an error, and returns it for labels and help.
    pub fn error(
        &mut self,
        rule: impl ToString,
        location: Location,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.0.push_mut(Diagnostic::error(rule, location, message))
    }

    pub fn append(&mut self, mut other: Diagnostics) {
        self.0.append(&mut other.0);
    }

    pub fn retain(&mut self, keep: impl FnMut(&mut Diagnostic) -> bool) {
        self.0.retain_mut(keep);
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn into_vec(self) -> Vec<Diagnostic> {
        self.0
    }
}

/// A count with its noun, such as "1 name" or "2 names".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
