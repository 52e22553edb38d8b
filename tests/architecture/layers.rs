//! Assertions about the dependencies between the top-level modules of a crate.

use std::collections::{BTreeMap, BTreeSet};

use crate::source::{SourceFile, read_folder};

/// Asserts that each top-level module of the crate in `folder` imports only from earlier layers.
///
/// Modules of one layer may not import one another, and `layers` must list exactly the modules
/// that exist. The crate root may import anything, and any module may use the items that the root
/// defines. A name that the root only imports counts as the module that it comes from.
#[track_caller]
pub fn assert_layers(folder: &str, layers: &[&[&str]]) {
    assert_none(folder, layer_violations(&read_folder(folder), layers));
}

/// Asserts that each inherent `impl` block is in the same top-level module as its type.
///
/// Calling a method needs no import, so [`assert_layers`] cannot see a dependency on such a block.
#[track_caller]
pub fn assert_methods_stay_with_types(folder: &str) {
    assert_none(folder, impl_violations(&read_folder(folder)));
}

#[track_caller]
fn assert_none(folder: &str, violations: BTreeSet<String>) {
    assert!(violations.is_empty(), "in {folder}:\n{}", Vec::from_iter(violations).join("\n"));
}

fn layer_violations(files: &[SourceFile], layers: &[&[&str]]) -> BTreeSet<String> {
    let modules: BTreeSet<&str> = files.iter().filter_map(top_level_module).collect();
    let listed: BTreeSet<&str> = layers.concat().into_iter().collect();
    let mut violations = BTreeSet::new();
    violations.extend(modules.difference(&listed).map(|it| format!("`{it}` is in no layer")));
    violations.extend(listed.difference(&modules).map(|it| format!("`{it}` does not exist")));

    let root = files.iter().filter(|file| top_level_module(file).is_none());
    let root_imports: BTreeMap<String, String> = root
        .flat_map(SourceFile::internal_paths)
        .filter_map(|path| Some((path.local_name, path.segments.into_iter().next()?)))
        .filter(|(name, _)| !modules.contains(name.as_str()))
        .collect();
    let layer_of = |module: &str| layers.iter().position(|layer| layer.contains(&module));
    for file in files {
        let Some(module) = top_level_module(file) else { continue };
        for path in file.internal_paths() {
            let Some(first) = path.segments.first() else { continue };
            if first == "*" {
                violations.insert(format!("{} imports the whole crate root", file.name));
                continue;
            }
            let imported = root_imports.get(first).unwrap_or(first);
            let layers = layer_of(module).zip(layer_of(imported));
            if imported != module && layers.is_some_and(|(own, other)| other >= own) {
                violations.insert(format!("{} imports `{imported}`", file.name));
            }
        }
    }
    violations
}

fn impl_violations(files: &[SourceFile]) -> BTreeSet<String> {
    let mut declaring_modules: BTreeMap<&str, Vec<Option<&str>>> = BTreeMap::new();
    for file in files {
        for name in file.declared_types() {
            declaring_modules.entry(name).or_default().push(top_level_module(file));
        }
    }
    let mut violations = BTreeSet::new();
    for file in files {
        for name in file.inherent_impls() {
            if declaring_modules.get(name).is_some_and(|it| !it.contains(&top_level_module(file))) {
                violations.insert(format!("{} adds methods to `{name}`", file.name));
            }
        }
    }
    violations
}

fn top_level_module(file: &SourceFile) -> Option<&str> {
    file.module_path().first().copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    const LAYERS: &[&[&str]] = &[&["low"], &["middle"], &["high", "peer"]];

    /// A crate with the modules of [`LAYERS`] and one more file.
    fn crate_with(name: &str, text: &str) -> Vec<SourceFile> {
        vec![
            SourceFile::new("lib.rs", "pub use high::{Tall, Tall as Lofty}; pub struct Shared;"),
            SourceFile::new("low/mod.rs", "pub struct Base<T>(T);"),
            SourceFile::new("middle/mod.rs", ""),
            SourceFile::new("high/mod.rs", "pub struct Tall;"),
            SourceFile::new("peer.rs", ""),
            SourceFile::new(name, text),
        ]
    }

    fn violations(name: &str, text: &str) -> Vec<String> {
        Vec::from_iter(layer_violations(&crate_with(name, text), LAYERS))
    }

    #[test]
    fn every_way_to_import_a_later_layer_is_caught() {
        for text in [
            "use crate::high::Tall;",
            "use crate::{low::{self, Base}, high::Tall,};",
            "fn f() { crate::high::g::<u8>() }",
            "use super::super::high;",
            "use super::{sibling, super::high as other};",
            "mod tests { fn f() {} use super::super::super::high; }",
            "mod tests {} use super::super::high;",
            "use crate::Tall;",
            "use crate::Lofty;",
            r##"const C: (char, &'static str) = ('"', r#"\"#); use crate::high;"##,
        ] {
            assert_eq!(violations("middle/a.rs", text), ["middle/a.rs imports `high`"], "{text}");
        }
        assert_eq!(violations("low/mod.rs", "use super::middle;"), ["low/mod.rs imports `middle`"]);
        assert_eq!(
            violations("low/a.rs", "use crate::*;"),
            ["low/a.rs imports the whole crate root"]
        );
    }

    #[test]
    fn modules_of_one_layer_may_not_import_each_other() {
        assert_eq!(violations("high/a.rs", "use crate::peer;"), ["high/a.rs imports `peer`"]);
    }

    #[test]
    fn earlier_layers_comments_and_strings_are_allowed() {
        for text in [
            "use crate::{Shared, low::high, middle::Item};",
            "use super::high;",
            "mod tests { use super::super::high; }",
            "// crate::high\n/* crate::high */ const S: &str = \"\\\" crate::high\";",
        ] {
            assert_eq!(violations("middle/a.rs", text), [""; 0], "{text}");
        }
    }

    #[test]
    fn the_layers_must_list_exactly_the_modules_that_exist() {
        assert_eq!(violations("loose.rs", ""), ["`loose` is in no layer"]);
        let found = layer_violations(&[SourceFile::new("low.rs", "")], &[&["low"], &["gone"]]);
        assert_eq!(Vec::from_iter(found), ["`gone` does not exist"]);
    }

    #[test]
    fn methods_on_a_type_of_another_module_are_caught() {
        let found = |name, text| Vec::from_iter(impl_violations(&crate_with(name, text)));
        let methods = "impl<T: Fn() -> u8> crate::low::Base<T> { fn f() {} }";
        assert_eq!(found("high/a.rs", methods), ["high/a.rs adds methods to `Base`"]);
        assert_eq!(found("low/a.rs", methods), [""; 0]);
        assert_eq!(found("high/a.rs", "impl<T> Trait for Base<T> {}"), [""; 0]);
    }
}
