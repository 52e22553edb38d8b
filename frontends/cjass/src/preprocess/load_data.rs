//! `//! loaddata`: turns a table in the SYLK format into assignments to the fields of a struct.
//!
//! The first row names the struct and its fields. Each other row starts with a key for the
//! struct's `getFromKey`.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::TABLE_CELL;

/// The number of rows that one game thread loads. This stays far below its operation limit.
const ROWS_PER_THREAD: usize = 100;

type Rows<'t> = BTreeMap<u32, BTreeMap<u32, &'t str>>;

/// Generates one function for each batch of rows, named `prefix` and a number.
pub(super) fn functions(table: &str, prefix: &str) -> Result<String, &'static str> {
    if !table.starts_with("ID;") {
        return Err("it is not a table in the SYLK (.slk) format");
    }
    let mut rows = cells(table);
    let mut header = rows.remove(&1).unwrap_or_default();
    header.values_mut().for_each(|cell| *cell = cell.trim_matches('"'));
    let class = header.remove(&1).ok_or("its first cell must name a struct")?;
    if !header
        .values()
        .chain([&class])
        .all(|name| name.chars().all(super::token::is_word_character))
    {
        return Err("its first row must contain the names of a struct and of its fields");
    }
    let rows: Vec<_> = rows.values().filter_map(|row| Some((row.get(&1)?, row))).collect();
    let mut text = String::new();
    for (number, batch) in rows.chunks(ROWS_PER_THREAD).enumerate() {
        let _ = writeln!(
            text,
            "function {prefix}_{number} takes nothing returns nothing\nlocal {class} row"
        );
        for (key, row) in batch {
            let _ = writeln!(text, "set row = {class}.getFromKey({TABLE_CELL}({}))", quoted(key));
            for (field, cell) in
                header.iter().filter_map(|(column, field)| Some((field, row.get(column)?)))
            {
                let _ = writeln!(text, "set row.{field} = {TABLE_CELL}({})", quoted(cell));
            }
        }
        text.push_str("endfunction\n");
    }
    Ok(text)
}

fn quoted(cell: &str) -> String {
    let bare = cell.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(cell);
    format!("\"{}\"", bare.replace(";;", ";").replace('\\', "\\\\").replace('"', "\\\""))
}

/// Parses the cells. A record that omits its row or column keeps that of the previous record.
fn cells(table: &str) -> Rows<'_> {
    let (mut rows, mut column, mut row) = (Rows::new(), 1, 1);
    for record in
        table.split(['\n', '\r']).filter(|it| it.starts_with("C;") || it.starts_with("F;"))
    {
        let (coordinates, value) = record
            .split_once(";K")
            .filter(|_| record.starts_with('C'))
            .map_or((record, None), |(coordinates, value)| (coordinates, Some(value)));
        for field in coordinates.split(';') {
            let number = |letter| field.strip_prefix(letter).and_then(|digits| digits.parse().ok());
            (column, row) = (number('X').unwrap_or(column), number('Y').unwrap_or(row));
        }
        let value = value.map(|it| {
            &it[..if it.starts_with('"') { it.rfind('"').map(|at| at + 1) } else { it.find(';') }
                .unwrap_or(it.len())]
        });
        if let Some(value) = value.filter(|it| !matches!(*it, "" | "\"\"" | "\"-\"")) {
            rows.entry(row).or_default().insert(column, value);
        }
    }
    rows
}
