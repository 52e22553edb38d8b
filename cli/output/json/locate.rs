//! The JSON of `locate`.

use purview::Located;
use serde_json::{Value, json};

use super::{JsonLocation, document, notes};
use crate::commands::locate::Answer;

pub(crate) fn locations(answers: &[Answer]) -> Vec<u8> {
    let answer = |Answer { query, found }: &Answer| {
        let origins: Value = found.iter().flatten().map(origin).collect();
        json!({ "query": query, "origins": origins, "error": found.as_ref().err() })
    };
    document(json!({ "answers": answers.iter().map(answer).collect::<Value>() }))
}

fn origin(located: &Located) -> Value {
    let name = located.name.as_ref();
    json!({
        "script_line": located.script_line,
        "script_name": name.map(|it| &it.in_script),
        "long_name": name.and_then(|it| it.long.as_ref()),
        "name": name.and_then(|it| it.in_source.as_ref()),
        "place": located.place.as_ref().map(JsonLocation::from),
        "text": located.text,
        "generated": located.generated,
        "trail": notes(&located.trail),
        "function": located.function.as_deref().map(origin),
    })
}
