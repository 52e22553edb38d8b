//! The programs that the playground offers, one file each in `samples/`.

use include_dir::{Dir, include_dir};

static SAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/samples");

pub struct Sample {
    pub file: &'static str,
    /// The text of its first line, which is a comment.
    pub title: &'static str,
    pub source: &'static str,
}

/// In the order of their files.
pub fn all() -> Vec<Sample> {
    let sample = |file: &'static include_dir::File| {
        let source = file.contents_utf8()?;
        let comment = source.lines().next()?.trim_end_matches([' ', '.']);
        let title = comment.trim_start_matches(|it: char| !it.is_alphanumeric() && it != '`');
        Some(Sample { file: file.path().to_str()?, title, source })
    };
    let mut all: Vec<Sample> = SAMPLES.files().filter_map(sample).collect();
    all.sort_by_key(|it| it.file);
    all
}
