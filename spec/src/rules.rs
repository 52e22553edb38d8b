//! The rules, one Markdown page each in `rules/` or `warnings/`. `README.md` gives the form of a page.

use include_dir::{Dir, include_dir};

static PAGES: Dir = include_dir!("$CARGO_MANIFEST_DIR/rules");
/// Every policy has these warnings, so one page serves all languages.
static WARNINGS: Dir = include_dir!("$CARGO_MANIFEST_DIR/warnings");

#[derive(Clone, Debug)]
pub struct Page<'a> {
    pub title: &'a str,
    pub statement: String,
    pub evidence: String,
    pub examples: Vec<Example<'a>>,
}

#[derive(Clone, Debug)]
pub struct Example<'a> {
    pub verdict: Verdict,
    /// The text between the heading, or the previous example, and this one.
    pub remark: String,
    pub language: &'a str,
    /// Present if this is not a program, but a file that the page's programs include.
    pub file: Option<&'a str>,
    pub source: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Valid,
    Invalid,
    /// It is accepted, but does not mean what it seems to.
    Mistaken,
}

/// The names of all pages, in alphabetical order. A warning has one for each language that it shows.
pub fn names() -> Vec<String> {
    let files = PAGES.dirs().flat_map(Dir::files);
    let name = |file: &include_dir::File| {
        file.path().with_extension("").to_string_lossy().replace('\\', "/")
    };
    let mut names: Vec<String> = files.map(name).collect();
    for file in WARNINGS.files() {
        let page = file.contents_utf8().and_then(|it| Page::parse(it).ok());
        let examples = page.into_iter().flat_map(|it| it.examples);
        names.extend(examples.map(|it| format!("{}/{}", it.language, name(file))));
    }
    names.sort();
    names.dedup();
    names
}

/// `name` is such as `cjass/no-shadowing`.
pub fn page(name: &str) -> Option<Page<'static>> {
    if let Some(file) = PAGES.get_file(format!("{name}.md")) {
        return Page::parse(file.contents_utf8()?).ok();
    }
    let (policy, warning) = name.split_once('/')?;
    let file = WARNINGS.get_file(format!("{warning}.md"))?;
    let mut page = Page::parse(file.contents_utf8()?).ok()?;
    if page.examples.iter().any(|it| it.language == policy) {
        page.examples.retain(|it| it.language == policy);
    }
    Some(page)
}

impl<'a> Page<'a> {
    pub fn parse(text: &'a str) -> Result<Self, String> {
        let mut lines = text.lines();
        let title = lines.next().and_then(|it| it.strip_prefix("# ")).ok_or("it has no title")?;
        let (mut head, mut remark, mut verdict, mut examples) =
            (String::new(), String::new(), None, Vec::new());
        while let Some(line) = lines.next() {
            match (line.strip_prefix("## "), line.strip_prefix("```"), verdict) {
                (Some("Valid"), ..) => verdict = Some(Verdict::Valid),
                (Some("Invalid"), ..) => verdict = Some(Verdict::Invalid),
                (Some("Mistaken"), ..) => verdict = Some(Verdict::Mistaken),
                (Some(heading), ..) => return Err(format!("`{heading}` is not a known heading")),
                (None, Some(_), None) => return Err("a program comes before the headings".into()),
                (None, Some(fence), Some(verdict)) => {
                    let (language, file) =
                        fence.split_once(' ').map_or((fence, None), |(a, b)| (a, Some(b)));
                    let source = lines
                        .by_ref()
                        .take_while(|it| *it != "```")
                        .flat_map(|it| [it, "\n"])
                        .collect();
                    let remark = std::mem::take(&mut remark).trim().to_owned();
                    examples.push(Example { verdict, remark, language, file, source });
                }
                (None, None, None) => head.extend([line, "\n"]),
                (None, None, Some(_)) => remark.extend([line, "\n"]),
            }
        }
        if !remark.trim().is_empty() {
            return Err("text follows its last program".into());
        }
        let (statement, evidence) = head.split_once("\nEvidence: ").ok_or("it has no evidence")?;
        let (statement, evidence) = (statement.trim().into(), evidence.trim().into());
        Ok(Self { title, statement, evidence, examples })
    }
}
