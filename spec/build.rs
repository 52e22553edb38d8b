//! Rebuilds the crate when a data file is added, which `include_dir!` does not notice.

fn main() {
    for folder in ["dialects", "lessons", "policies", "rules", "samples", "warnings"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
