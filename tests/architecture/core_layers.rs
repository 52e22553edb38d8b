//! The layers of `purview-core`.

use crate::layers::{assert_layers, assert_methods_stay_with_types};

#[test]
fn each_module_imports_only_earlier_layers() {
    assert_layers(
        "core/src",
        &[
            &["support"],
            &["source"],
            &["program"],
            &["policy"],
            &["graph"],
            &["resolve"],
            &["checks", "lints", "explain", "evaluate"],
        ],
    );
}

#[test]
fn no_module_adds_methods_to_the_types_of_another() {
    assert_methods_stay_with_types("core/src");
}
