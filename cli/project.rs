//! The project file, `purview.toml`.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use purview::Level;
use purview_core::source::files::{Location, Sources};
use purview_core::source::text::{decode_with_code_page, describe_lookalike_space};
use serde::Deserialize;
use toml::Spanned;

use crate::arguments::Emit;
use crate::{Failure, files, warnings};

pub(crate) const FILE_NAME: &str = "purview.toml";
const FORMAT_VERSION: i64 = 1;

/// Its paths lead from the working folder.
#[derive(Clone, Default)]
pub(crate) struct Project {
    /// Empty if there is no project file.
    pub(crate) path: PathBuf,
    pub(crate) entry: Option<PathBuf>,
    pub(crate) output: Option<PathBuf>,
    pub(crate) map: Option<PathBuf>,
    pub(crate) emit: Option<Emit>,
    pub(crate) api: Vec<PathBuf>,
    pub(crate) include: Vec<PathBuf>,
    pub(crate) defines: Vec<String>,
    pub(crate) globals: Vec<String>,
    pub(crate) debug: bool,
    pub(crate) auto_flush: bool,
    pub(crate) optimize: bool,
    pub(crate) levels: Vec<(String, Level)>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
struct Written {
    #[serde(rename = "version")]
    _version: i64,
    entry: Option<String>,
    output: Option<String>,
    map: Option<String>,
    emit: Option<Emit>,
    api: Vec<String>,
    include: Vec<Spanned<String>>,
    defines: Vec<String>,
    globals: Vec<String>,
    debug: bool,
    auto_flush: bool,
    optimize: bool,
    warnings: BTreeMap<Spanned<String>, WrittenLevel>,
}

/// It is read first, as a later format may have other keys.
#[derive(Deserialize)]
struct Version {
    version: Option<Spanned<i64>>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum WrittenLevel {
    #[serde(alias = "allow")]
    Off,
    #[serde(alias = "warn")]
    Warning,
    #[serde(alias = "deny")]
    Error,
}

/// The bytes of the file that are wrong, and why.
type Mistake = (Range<usize>, String);

impl Project {
    /// The project file in `folder`, or in the nearest folder around it.
    pub(crate) fn find(folder: &Path) -> Option<PathBuf> {
        let folder = files::identity(if folder == Path::new("") { Path::new(".") } else { folder });
        let found = folder.ancestors().map(|it| it.join(FILE_NAME)).find(|it| it.is_file())?;
        Some(files::from_working_folder(&found))
    }

    pub(crate) fn read(path: &Path) -> Result<Self, Failure> {
        let file = files::read(path)?;
        let sources = Sources::new(file.name, decode_with_code_page(file.bytes));
        Self::parse(path, sources.main().text()).map_err(|(range, message)| {
            let start = range.start as u32;
            let at = sources.line_column(Location { start, end: start, expansion: None });
            Failure(format!("{}:{}:{}: {message}", path.display(), at.line, at.column))
        })
    }

    fn parse(path: &Path, text: &str) -> Result<Self, Mistake> {
        let mistake = |error: toml::de::Error| describe(text, &error);
        if let Some(version) = toml::from_str::<Version>(text).map_err(mistake)?.version
            && *version.get_ref() != FORMAT_VERSION
        {
            let message = format!("this release knows only `version = {FORMAT_VERSION}`");
            return Err((version.span(), message));
        }
        let written: Written = toml::from_str(text).map_err(mistake)?;
        let locate = |it: &String| path.with_file_name("").join(it.replace('\\', "/"));
        let folder = |it: &Spanned<String>| match locate(it.get_ref()) {
            folder if folder.is_dir() => Ok(folder),
            _ => Err((it.span(), format!("`{it}` is not a folder"))),
        };
        let mut levels: Vec<_> = written.warnings.into_iter().collect();
        levels.sort_by_key(|(name, _)| name.span().start);
        let level = |(name, level): (Spanned<String>, WrittenLevel)| {
            warnings::name(name.get_ref())
                .map(|it| (it, level.into()))
                .map_err(|it| (name.span(), it))
        };
        Ok(Self {
            path: path.into(),
            entry: written.entry.as_ref().map(locate),
            output: written.output.as_ref().map(locate),
            map: written.map.as_ref().map(locate),
            emit: written.emit,
            api: written.api.iter().map(locate).collect(),
            include: written.include.iter().map(folder).collect::<Result<_, _>>()?,
            defines: written.defines,
            globals: written.globals,
            debug: written.debug,
            auto_flush: written.auto_flush,
            optimize: written.optimize,
            levels: levels.into_iter().map(level).collect::<Result<_, _>>()?,
        })
    }
}

fn describe(text: &str, error: &toml::de::Error) -> Mistake {
    let range = error.span().unwrap_or_default();
    let before = text.get(..range.start).unwrap_or_default();
    let said =
        describe_lookalike_space(text, range.start).unwrap_or_else(|| error.message().into());
    let message = said.replace("unknown field", "unknown key").replace("i64", "a number");
    let message =
        message.replace("unknown variant", "unknown value").replace("a sequence", "a list");
    if before.ends_with('\\') || message.contains("unicode value") {
        return (range, format!("{message}; in a path, write `/` for a backslash"));
    }
    (range, message)
}

impl From<WrittenLevel> for Level {
    fn from(level: WrittenLevel) -> Self {
        match level {
            WrittenLevel::Off => Self::Off,
            WrittenLevel::Warning => Self::Warning,
            WrittenLevel::Error => Self::Error,
        }
    }
}
