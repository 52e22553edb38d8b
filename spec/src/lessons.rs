//! The lessons, one Markdown page each in `lessons/`. `README.md` gives the form of a page.

use include_dir::{Dir, include_dir};

static PAGES: Dir = include_dir!("$CARGO_MANIFEST_DIR/lessons");

pub struct Lesson {
    /// The file's name without its number. Links refer to the lesson by it.
    pub name: &'static str,
    pub title: &'static str,
    pub introduction: &'static str,
    pub questions: Vec<Question>,
}

pub struct Question {
    pub title: &'static str,
    pub language: &'static str,
    pub source: &'static str,
    /// The result that the tests expect. The page shows the actual run, and never this.
    pub expected: &'static str,
    pub explanation: &'static str,
}

/// In the order in which they are taught.
pub fn all() -> Vec<Lesson> {
    let mut files: Vec<_> = PAGES.files().collect();
    files.sort_by_key(|it| it.path());
    let lesson = |file: &'static include_dir::File| {
        let (_, name) = file.path().file_stem()?.to_str()?.split_once('-')?;
        let mut sections = file.contents_utf8()?.strip_prefix("# ")?.split("\n## ");
        let (title, introduction) = sections.next()?.split_once('\n')?;
        let questions = sections.map(question).collect::<Option<_>>()?;
        Some(Lesson { name, title: title.trim(), introduction: introduction.trim(), questions })
    };
    files.into_iter().map(|it| lesson(it).expect("a built-in lesson is well-formed")).collect()
}

fn question(section: &'static str) -> Option<Question> {
    let (title, rest) = section.split_once("```")?;
    let (language, rest) = rest.split_once('\n')?;
    let (source, rest) = rest.split_once("```")?;
    let (expected, explanation) = rest.trim_start().strip_prefix("Result: ")?.split_once('\n')?;
    let [title, language, source, expected, explanation] =
        [title, language, source, expected, explanation].map(str::trim);
    Some(Question { title, language, source, expected, explanation })
}
