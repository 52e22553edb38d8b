//! Renders the scope graph of one file or one function as JSON, SVG or Graphviz.

mod collect;
mod dot;
mod rows;
mod svg;

use serde::Serialize;

pub use self::collect::collect;
pub use self::dot::dot;
pub use self::svg::svg;

/// The part of the scope graph to show. This is also the JSON format. Each id is an index into its
/// list.
#[derive(Debug, Serialize)]
pub struct Picture {
    policy: String,
    /// Each scope comes after its parent.
    scopes: Vec<Scope>,
    declarations: Vec<Declaration>,
    uses: Vec<Use>,
    #[serde(skip)]
    file: String,
}

#[derive(Debug, Serialize)]
struct Scope {
    id: usize,
    kind: &'static str,
    description: String,
    start: Option<SourcePosition>,
    end: Option<SourcePosition>,
    /// The edges, in the order in which a lookup follows them.
    edges: Vec<Edge>,
    #[serde(skip)]
    parent: Option<usize>,
    #[serde(skip)]
    position: u32,
}

#[derive(Debug, Serialize)]
struct Edge {
    kind: EdgeKind,
    to: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
enum EdgeKind {
    Parent,
    Barrier,
    Import,
    Host,
    Inheritance,
    Delegation,
}

#[derive(Debug, Serialize)]
struct Declaration {
    id: usize,
    name: String,
    /// The kind of declaration, such as "a parameter".
    description: &'static str,
    scope: usize,
    #[serde(flatten)]
    source_position: SourcePosition,
    #[serde(skip)]
    position: u32,
}

#[derive(Debug, Serialize)]
struct Use {
    name: String,
    access: &'static str,
    kind: UseKind,
    scope: usize,
    #[serde(flatten)]
    source_position: SourcePosition,
    declaration: Option<usize>,
    #[serde(skip)]
    position: u32,
    /// Identifies the name. Spellings that the policy treats as equal have the same key.
    #[serde(skip)]
    key: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
enum UseKind {
    Declared,
    ImplicitGlobal,
    External,
    Unresolved,
}

#[derive(Clone, Debug, Serialize)]
struct SourcePosition {
    file: String,
    line: u32,
    column: u32,
    /// The start of the line's text.
    #[serde(skip)]
    excerpt: String,
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// Escapes text for XML, HTML or a Graphviz label, which all use the same entities.
pub fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' => safe.push_str("&quot;"),
            '\\' => safe.push_str("&#92;"),
            '\t' => safe.push(' '),
            '\u{FFFE}' | '\u{FFFF}' => safe.push('\u{FFFD}'),
            _ if character.is_control() => safe.push('\u{FFFD}'),
            _ => safe.push(character),
        }
    }
    safe
}
