//! Renders the scope graph for Graphviz: a table of names for each scope, and an arrow for each
//! edge.

use std::fmt::Write;

use super::rows::{Row, RowRole, rows};
use super::{EdgeKind, Picture, escaped};

pub fn dot(picture: &Picture) -> String {
    let mut dot = String::from(
        "digraph scopes {\n  rankdir=RL\n  node [shape=plain fontname=monospace fontsize=11]\n  edge [fontname=monospace fontsize=10]\n",
    );
    for (scope, rows) in picture.scopes.iter().zip(rows(picture)) {
        let (title, lines) = picture.heading(scope);
        let _ = writeln!(
            dot,
            r##"  s{} [label=<<table border="1" cellborder="0" cellspacing="0"><tr><td bgcolor="#e4e9f0" align="left"><b>{}</b></td><td bgcolor="#e4e9f0" align="left">{}</td></tr>"##,
            scope.id,
            escaped(&title),
            escaped(&lines),
        );
        for row in rows {
            let Row::Name(row) = row else { continue };
            let name = escaped(&row.name);
            let name = match row.role {
                RowRole::Declares(_) => format!("■ <b>{name}</b>"),
                RowRole::Uses(_) => format!("○ {name}"),
                RowRole::Unresolved => format!("× {name}"),
                RowRole::External => name,
            };
            let detail = escaped(&row.detail);
            let _ = writeln!(
                dot,
                r#"    <tr><td align="left">{name}</td><td align="left">{detail}</td></tr>"#
            );
        }
        dot.push_str("  </table>>]\n");
        for edge in &scope.edges {
            let _ = match edge.kind {
                EdgeKind::Parent => writeln!(dot, "  s{} -> s{}", scope.id, edge.to),
                kind => {
                    writeln!(dot, "  s{} -> s{} [label=\"{kind}\" style=dashed]", scope.id, edge.to)
                }
            };
        }
    }
    dot + "}\n"
}
