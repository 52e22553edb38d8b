//! Recognises `Use namespace` and `Use object`, which are written as ordinary phrases.

use purview_core::policy::EqualNames;
use purview_core::policy::rule::Rule::UnknownName;
use purview_frontend::Analysis;

use super::library;
use super::syntax::{Children, Node, Rule};

pub(super) enum Import<'a> {
    /// All the fields of a module, or of an object in one. `module` is given for a whole module.
    Namespace { module: Option<&'a str> },
    /// One object. Its name is absent if the text does not spell it out.
    Object { name: Option<&'a str> },
}

impl<'a> Import<'a> {
    pub(super) fn of(statement: Node<'a>) -> Option<Self> {
        let (directive, mut parts) = directive(statement)?;
        statement.only(Rule::expression)?.only(Rule::operand)?;
        match &*directive {
            "use namespace" => {
                let module = parts.next().filter(|_| parts.peek().is_none()).and_then(quoted);
                Some(Self::Namespace { module })
            }
            "use object" => {
                // The alias comes last; without one the first path gives the name.
                let mut after_as =
                    parts.clone().skip_while(|it| !it.text().eq_ignore_ascii_case("as"));
                let path = after_as.nth(1).or_else(|| parts.find(|it| it.rule != Rule::name));
                let name = path.and_then(quoted).and_then(|it| it.rsplit(':').next());
                Some(Self::Object { name: name.map(str::trim) })
            }
            _ => None,
        }
    }
}

/// The start of a further statement, where an import has taken that for a part of its phrase.
pub(super) fn overrun(statement: Node) -> Option<Node> {
    let (_, parts) = directive(statement)?;
    let is_stray = |&(path, next): &(Node, Node)| match next.rule {
        _ if quoted(path).is_none() => false,
        Rule::name => {
            !["from", "as", "object"].iter().any(|it| next.text().eq_ignore_ascii_case(it))
        }
        // Two strings are one, if they have the same quotes.
        Rule::string => {
            path.text().get(..1) != next.text().get(..1)
                || (path.text_up_to(next).contains('\n') && next.span().end < statement.span().end)
        }
        _ => false,
    };
    parts.clone().zip(parts.skip(1)).find(is_stray).map(|it| it.1)
}

/// Says of an unknown name how to import it, or how to write the import that it starts.
pub(super) fn advise(analysis: &mut Analysis) {
    let Analysis { sources, diagnostics, .. } = analysis;
    let rule = format!("/{UnknownName}");
    diagnostics.retain(|error| {
        if error.rule.ends_with(&rule) {
            let name = EqualNames::ByWords.fold(sources.text(error.primary.location));
            if let Some(module) = library::module_with(&name) {
                error.help(format!("it belongs to a module: start the file with `Use namespace '{module}'.`"));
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

fn quoted<'a>(part: Node<'a>) -> Option<&'a str> {
    let string = match part.rule {
        Rule::brackets => part.only(Rule::expression)?.lone(Rule::string)?,
        Rule::string => part,
        _ => return None,
    };
    Some(string.text().trim_matches(['\'', '"']).trim())
}
