//! Writes and reads version 3 of the source map format, with our own field `x_purview`.

use std::borrow::Cow;

use purview_core::source::text::decode;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::{Extras, Position, Source, SourceMap, mappings};

const STANDARD_VERSION: u32 = 3;
pub(super) const EXTRAS_VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Document<'a> {
    version: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    sources: Vec<Cow<'a, str>>,
    sources_content: Vec<Cow<'a, str>>,
    #[serde(skip_deserializing)]
    names: [String; 0],
    mappings: String,
    #[serde(rename = "x_purview")]
    extras: Cow<'a, Extras>,
}

/// This is read first, as a later format may have other fields.
#[derive(Deserialize)]
struct Header {
    mappings: Option<IgnoredAny>,
    x_purview: Option<ExtrasHeader>,
}

#[derive(Deserialize)]
struct ExtrasHeader {
    version: u32,
}

impl SourceMap {
    /// A standard source map of version 3. It has the text of each source.
    pub fn to_json(&self) -> String {
        let document = Document {
            version: STANDARD_VERSION,
            file: self.file.clone(),
            sources: self.sources.iter().map(|it| Cow::from(&it.name)).collect(),
            sources_content: self.sources.iter().map(|it| Cow::from(&it.text)).collect(),
            names: [],
            mappings: mappings::encode(&self.positions),
            extras: Cow::Borrowed(&self.extras),
        };
        serde_json::to_string(&document).expect("strings and numbers always serialize") + "\n"
    }

    /// Reads what [`Self::to_json`] wrote. An error is written to follow the file's name.
    #[doc(hidden)]
    pub fn from_json(bytes: Vec<u8>) -> Result<Self, String> {
        const NO_SOURCE_MAP: &str =
            "is not a source map; `purview compile --source-map` writes one";
        let damaged =
            |reason: &dyn ToString| format!("is damaged: {}; compile again", reason.to_string());
        let text = decode(bytes);
        if !text.trim_start().starts_with('{') {
            return Err(NO_SOURCE_MAP.into());
        }
        match serde_json::from_str(&text).map_err(|it| damaged(&it))? {
            Header { x_purview: Some(ExtrasHeader { version: EXTRAS_VERSION }), .. } => {}
            Header { x_purview: Some(_), .. } => {
                return Err("is from another release of purview; compile again".into());
            }
            Header { mappings: Some(_), .. } => {
                return Err("is a source map that purview did not write".into());
            }
            Header { .. } => return Err(NO_SOURCE_MAP.into()),
        }
        let Document { file, sources, sources_content, mappings, extras, .. } =
            serde_json::from_str(&text).map_err(|it| damaged(&it))?;
        let source =
            |(name, text): (Cow<str>, Cow<str>)| Source { name: name.into(), text: text.into() };
        let has_all_texts = sources.len() == sources_content.len();
        let source_map = Self {
            file,
            sources: sources.into_iter().zip(sources_content).map(source).collect(),
            positions: mappings::decode(&mappings)
                .ok_or_else(|| damaged(&"its `mappings` cannot be read"))?,
            extras: extras.into_owned(),
        };
        match has_all_texts && source_map.has_valid_indices() {
            true => Ok(source_map),
            false => Err(damaged(&"its parts do not fit together")),
        }
    }

    fn has_valid_indices(&self) -> bool {
        let Extras { steps, histories, lines, symbols, .. } = &self.extras;
        let locals = symbols.iter().flat_map(|it| it.locals.iter().flatten());
        let variables = locals.flat_map(|it| &it.variables);
        let mut positions = (self.positions.iter().flatten())
            .chain(steps.iter().map(|it| &it.at))
            .chain(variables.clone().map(|it| &it.at));
        let mut used_histories = lines.iter().chain(variables.map(|it| &it.history));
        let heights: Vec<usize> = self.sources.iter().map(|it| it.lines().count()).collect();
        let is_in_source = |&Position(source, line, _): &Position| {
            heights.get(source as usize).is_some_and(|it| (line as usize) < *it)
        };
        lines.len() == self.positions.len()
            && positions.all(is_in_source)
            && used_histories.all(|it| (*it as usize) < histories.len())
            && histories.iter().flat_map(|it| &it.trail).all(|it| (*it as usize) < steps.len())
            && symbols.iter().all(|it| (it.lines[0] as usize) < lines.len())
            && symbols.is_sorted_by_key(|it| it.lines[0])
    }
}
