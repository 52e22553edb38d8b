//! Policies side by side.

use std::fmt::Write;

use purview_core::policy::{Axis, Role, role_names};

use crate::Policy;
use crate::report::escape::markdown_text;

struct Row {
    key: String,
    meaning: &'static str,
    roles: Vec<Role>,
    cells: Vec<String>,
}

impl Policy {
    /// A Markdown table with a column for each policy, and a row for each axis on which they differ.
    pub fn table(policies: &[Policy]) -> String {
        let columns: Vec<Vec<Axis>> = policies.iter().map(|it| it.0.axes()).collect();
        let mut rows: Vec<Row> = Vec::new();
        for (index, axis) in columns.first().into_iter().flatten().enumerate() {
            let cells: Vec<String> =
                columns.iter().map(|axes| axes[index].value.words().to_string()).collect();
            let roles = Vec::from_iter(axis.role);
            match rows.iter_mut().find(|row| row.key == axis.key && row.cells == cells) {
                Some(row) => row.roles.extend(roles),
                None => {
                    rows.push(Row { key: axis.key.clone(), meaning: axis.meaning, roles, cells })
                }
            }
        }
        let keys: Vec<String> = rows.iter().map(|row| row.key.clone()).collect();
        rows.retain(|row| policies.len() == 1 || row.cells.iter().any(|it| *it != row.cells[0]));
        rows.sort_by_key(|row| keys.iter().position(|key| *key == row.key));

        let names: Vec<String> = policies.iter().map(|it| markdown_text(it.name())).collect();
        let mut table = format!(
            "| Axis | Meaning | {} |\n|---|---|{}\n",
            names.join(" | "),
            "---|".repeat(names.len())
        );
        let mut previous = "";
        for Row { key, meaning, roles, cells } in &rows {
            let roles = role_names(roles);
            let roles =
                if roles.is_empty() { String::new() } else { format!(" of {}", roles.join(", ")) };
            let meaning = if key == previous { "" } else { meaning };
            let _ = writeln!(table, "| `{key}`{roles} | {meaning} | {} |", cells.join(" | "));
            previous = key;
        }
        table
    }
}
