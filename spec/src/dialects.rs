//! The templates that print a small program in each policy's language, one file each in `dialects/`.

use include_dir::{Dir, include_dir};

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/dialects");

/// The TOML for the built-in policy of this name.
pub fn file(policy: &str) -> Option<&'static str> {
    FILES.get_file(format!("{policy}.toml"))?.contents_utf8()
}
