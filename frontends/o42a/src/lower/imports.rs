//! Recognizes `Use namespace` and `Use object`, which are parsed as ordinary phrases.

use purview_core::policy::EqualNames;
use purview_core::policy::rule::Rule::UnknownName;
use purview_frontend::Analysis;

use super::library;
use crate::syntax::{Children, Node, Rule};

pub(super) enum Import<'a> {
    /// Imports all fields of a module, or of an object in one. `module` is set for a whole module.
    Namespace { module: Option<&'a str> },
    /// Imports one object. `name` is `None` if it is not a string literal.
    Object { name: Option<&'a str> },
}

impl<'a> Import<'a> {
    pub(super) fn of(statement: Node<'a>) -> Option<Self> {
        let (directive, mut parts) = directive(statement)?;
        statement.only(Rule::expression)?.only(Rule::operand)?;
        match &*directive {
            "use namespace" => {
                let module =
                    parts.next().filter(|_| parts.peek().is_none()).and_then(string_content);
                Some(Self::Namespace { module })
            }
            "use object" => {
                // The alias comes last. Without an alias, the name comes from the first path.
                let mut after_as =
                    parts.clone().skip_while(|it| !it.text().eq_ignore_ascii_case("as"));
                let path = after_as.nth(1).or_else(|| parts.find(|it| it.rule != Rule::name));
                let name = path.and_then(string_content).and_then(|it| it.rsplit(':').next());
                Some(Self::Object { name: name.map(str::trim) })
            }
            _ => None,
        }
    }
}

/// If an import lacks its final period and runs into the next statement, returns the start of that
/// statement.
pub(super) fn missing_period(statement: Node) -> Option<Node> {
    let (_, parts) = directive(statement)?;
    let starts_statement = |&(path, next): &(Node, Node)| match next.rule {
        _ if string_content(path).is_none() => false,
        Rule::name => {
            !["from", "as", "object"].iter().any(|it| next.text().eq_ignore_ascii_case(it))
        }
        // Adjacent strings are concatenated if they have the same kind of quotes.
        Rule::string => {
            path.text().get(..1) != next.text().get(..1)
                || (path.text_up_to(next).contains('\n') && next.span().end < statement.span().end)
        }
        _ => false,
    };
    parts.clone().zip(parts.skip(1)).find(starts_statement).map(|it| it.1)
}

/// Adds help to unknown-name errors: how to import the name, or how to write an import correctly.
pub(crate) fn add_import_help(analysis: &mut Analysis) {
    let Analysis { sources, diagnostics, .. } = analysis;
    let rule = format!("/{UnknownName}");
    diagnostics.retain(|error| {
        if error.rule.ends_with(&rule) {
            let name = EqualNames::ByWords.fold(sources.text(error.primary.location));
            if let Some(module) = library::module_with(&name) {
                error.help(format!("it is declared in a module; start the file with `Use namespace '{module}'.`"));
            } else if name == "use" || name.starts_with("use namespace ") || name.starts_with("use object ") {
                error.help("an import is written `Use namespace 'Module'` or `Use object 'Name' from 'Module'`, with the quotes");
            }
        }
        true
    });
}

/// The folded name of the import that `statement` starts with, and the parts of its phrase.
fn directive(statement: Node<'_>) -> Option<(String, Children<'_>)> {
    if !statement.text().get(..3)?.eq_ignore_ascii_case("use") {
        return None;
    }
    let mut parts =
        statement.children().take_if(Rule::expression)?.child(Rule::operand)?.children();
    let name = EqualNames::ByWords.fold(parts.take_if(Rule::reference)?.only(Rule::name)?.text());
    matches!(&*name, "use namespace" | "use object").then(|| (name.into(), parts))
}

fn string_content<'a>(part: Node<'a>) -> Option<&'a str> {
    let string = match part.rule {
        Rule::brackets => part.only(Rule::expression)?.sole(Rule::string)?,
        Rule::string => part,
        _ => return None,
    };
    Some(string.text().trim_matches(['\'', '"']).trim())
}
