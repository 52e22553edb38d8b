//! Text for another tool: Zinc, or the input of an external program.

use purview_core::source::files::Location;

pub(crate) struct Foreign {
    pub(crate) is_zinc: bool,
    pub(crate) marker: Location,
    pub(crate) text: String,
}

impl Foreign {
    /// The program that an `//! external` or `//! externalblock` names, and what it would make.
    pub(crate) fn external_tool(&self) -> (String, String) {
        let header = self.text.trim_start_matches("//!").lines().next().unwrap_or_default();
        let mut words = header.split_whitespace().skip(1).skip_while(|it| it.contains('='));
        let Some(tool) = words.next() else {
            return ("this program".into(), "its changes".into());
        };
        let product = match (tool, words.next(), words.next(), words.next()) {
            ("ObjectMerger", Some(table), Some(_), Some(id)) if table.starts_with("w3") => {
                format!("its changes to the object `{id}`")
            }
            ("ObjectMerger", ..) => "its changes to objects".into(),
            ("ConstantMerger", ..) => "its changes to gameplay constants".into(),
            ("FileImporter", ..) => "the files that it imports".into(),
            _ => "its changes".into(),
        };
        (format!("`{tool}`"), product)
    }
}
