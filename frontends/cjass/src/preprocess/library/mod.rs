//! The built-in library: the standard includes, and what purview knows of the game's API.

use std::fmt::Write;

use purview_core::source::loader::SourceFile;

/// The name under which the built-in `cj_print.j` is read.
pub(crate) const CJ_PRINT_NAME: &str = "<cj_print.j>";

/// The name of the built-in file with assertions, whose natives the game does not have.
pub(crate) const TEST_NAME: &str = "<purview_test.j>";

pub(crate) const PLAYER_NAMES: &str = include_str!("player_names.j");
pub(crate) const BOOLEAN_TEXT: &str = include_str!("boolean_text.j");
pub(crate) const TRUE_FILTER: &str = include_str!("true_filter.j");

const TYPES: &str = include_str!("cj_types.j");
const CONSTRUCTORS: &str = include_str!("cj_typesEx.j");

/// The name and text of the standard include that `path` names.
pub(crate) fn standard_include(path: &str) -> Option<(String, String)> {
    let file = path.rsplit(['/', '\\']).next()?.to_ascii_lowercase();
    let as_private = |text: &str| text.replacen("define {", "define private {", 1);
    let text = match file.as_str() {
        "cj_types.j" => TYPES.to_owned(),
        "cj_types_priv.j" => as_private(TYPES),
        "cj_typesex.j" => CONSTRUCTORS.to_owned(),
        "cj_typesex_priv.j" => as_private(CONSTRUCTORS),
        "cj_order.j" => order_macros(),
        // The macros of this file are built into the preprocessor.
        "cj_print.j" => String::new(),
        // The original only replaces calls with faster equivalents.
        "cj_antibj_base.j" => String::new(),
        "purview_test.j" => include_str!("purview_test.j").to_owned(),
        _ => return None,
    };
    Some((format!("<{file}>"), text))
}

/// Whether `file` is one of AdicHelper's two standard includes that only AdicHelper can compile.
pub(crate) fn needs_adichelper(file: &SourceFile) -> bool {
    let name = file.name.rsplit(['/', '\\']).next().unwrap_or_default().to_ascii_lowercase();
    matches!(&*name, "cj_print.j" | "cj_antibj_base.j")
        && String::from_utf8_lossy(&file.bytes).contains("cJass standard library")
}

/// The id of the unit order called `name`.
pub(crate) fn order_id(name: &[u8]) -> Option<i32> {
    let mut rows = include_str!("orders.tsv").lines().filter_map(|line| line.split_once('\t'));
    rows.find(|(it, _)| it.as_bytes().eq_ignore_ascii_case(name))?.1.trim().parse().ok()
}

fn order_macros() -> String {
    let mut text = String::from("#guard cj_order\n");
    for (name, id) in include_str!("orders.tsv").lines().filter_map(|line| line.split_once('\t')) {
        let _ = writeln!(text, "define order_{name} = {id}");
        // The orders of inventory slots have no name in the game.
        if !name.starts_with("itemdrag") && !name.starts_with("itemuse") {
            let _ = writeln!(text, "define <OrderId(\"{name}\")> = {id}");
        }
    }
    text
}

/// Declarations for the part of the API that is known without `--api`.
pub(crate) fn known_api() -> String {
    let mut text = String::new();
    let rows = |table: &'static str| {
        table.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(':'))
    };
    for (parent, children) in rows(include_str!("handle_types.txt")) {
        for child in children.split_whitespace() {
            let _ = writeln!(text, "type {child} extends {parent}");
        }
    }
    for (signature, names) in rows(include_str!("signatures.txt")) {
        let (takes, returns) = signature.split_once("->").unwrap_or((signature, "nothing"));
        let parameters: Vec<String> = takes
            .split_whitespace()
            .zip('a'..)
            .map(|(type_name, name)| format!("{type_name} {name}"))
            .collect();
        for name in names.split_whitespace() {
            let _ = writeln!(text, "native {} {name}({})", returns.trim(), parameters.join(", "));
        }
    }
    text
}
