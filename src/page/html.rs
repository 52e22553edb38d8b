//! The page as one HTML file, with its style, its script and its data inside.

use purview_backends::picture::escaped;

/// Each comes after those that it imports.
const MODULES: [&str; 12] = [
    include_str!("../../web/script/dom.js"),
    include_str!("../../web/script/api.js"),
    include_str!("../../web/script/state.js"),
    include_str!("../../web/script/code.js"),
    include_str!("../../web/script/graph.js"),
    include_str!("../../web/script/source.js"),
    include_str!("../../web/script/steps.js"),
    include_str!("../../web/script/compare.js"),
    include_str!("../../web/script/compile.js"),
    include_str!("../../web/script/mystery.js"),
    include_str!("../../web/script/lessons.js"),
    include_str!("../../web/script/main.js"),
];

/// `data` is JSON.
pub(super) fn html(title: &str, data: &str) -> String {
    // The modules share one scope here, so that the page needs no bundler and no second file.
    let mut is_import = false;
    let lines = MODULES.iter().flat_map(|it| it.lines()).filter(|line| {
        let is_part_of_import = is_import || line.starts_with("import ");
        is_import = is_part_of_import && !line.ends_with(';');
        !is_part_of_import
    });
    let script: String =
        lines.flat_map(|it| [it.strip_prefix("export ").unwrap_or(it), "\n"]).collect();
    // Escaping `<` keeps the data from closing its script element. In JSON it occurs only in strings.
    let data = data.replace('<', "\\u003c");
    let fill = |(index, part): (usize, &str)| match (index % 2, part) {
        (1, "title") => escaped(title),
        (1, "style") => include_str!("../../web/style.css").into(),
        (1, "data") => data.clone(),
        (1, "script") => script.clone(),
        _ => part.into(),
    };
    include_str!("../../web/page.html").split("@@").enumerate().map(fill).collect()
}
