//! The stages of `purview-cjass`.

use crate::layers::assert_layers;

#[test]
fn no_stage_imports_a_later_one() {
    assert_layers(
        "frontends/cjass/src",
        &[
            &["shared"],
            &["preprocess"],
            &["syntax"],
            &["assemble"],
            // The IR is the data that `lower` produces, so it comes before `lower`.
            &["elaborate", "ir"],
            &["lower"],
            &["migration", "to_vjass", "interpret", "inventory", "editing", "memory"],
            &["driver"],
        ],
    );
}
