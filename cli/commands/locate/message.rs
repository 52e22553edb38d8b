//! Finds the line and the names in a message of pjass, the game or an editor.

/// The words after which a message names something.
const NOUNS: [&str; 7] =
    ["variable", "function", "array", "constant", "global", "local", "parameter"];

#[derive(Debug, Default, PartialEq)]
pub(super) struct Message<'a> {
    /// What comes before the line's number, if that ends in the name of a file.
    pub(super) file: Option<&'a str>,
    pub(super) line: Option<u32>,
    /// The words that may be names. A minified name can be an English word, so not all are.
    pub(super) names: Vec<&'a str>,
}

impl<'a> Message<'a> {
    pub(super) fn parse(text: &'a str) -> Self {
        let is_summary = text.starts_with("Parse successful:")
            || text.starts_with("Parse failed:")
            || text.contains(" failed with ");
        if is_summary {
            return Self::default();
        }
        let (file, line) = line_in(text).unzip();
        let words: Vec<&str> =
            text.split([' ', '\t', '(', ')', ',']).filter(|it| !it.is_empty()).collect();
        let name_at = |index: usize| {
            let word = words[index].trim_end_matches(['.', ':', ';', '!']);
            let name = word.trim_matches(['\'', '"', '`']);
            let is_no_english = name.bytes().skip(1).any(|it| !it.is_ascii_lowercase());
            let follows_noun = index > 0
                && NOUNS
                    .iter()
                    .any(|it| words[index - 1].trim_end_matches(':').eq_ignore_ascii_case(it));
            let stands_out =
                name != word || is_no_english || follows_noun || index + 1 == words.len();
            (is_name(name) && stands_out).then_some(name)
        };
        Self { file: file.flatten(), line, names: (0..words.len()).filter_map(name_at).collect() }
    }
}

pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(|it: char| it.is_ascii_alphabetic())
        && text.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
}

/// Finds `12`, `war3map.j:12`, `war3map.j(12)` or `line 12`.
fn line_in(text: &str) -> Option<(Option<&str>, u32)> {
    let is_digit = |it: char| it.is_ascii_digit();
    let starts = text.match_indices(is_digit).map(|(at, _)| text.split_at(at));
    starts.filter(|(before, _)| !before.ends_with(is_digit)).find_map(|(before, rest)| {
        let after = rest.trim_start_matches(is_digit);
        // No script has as many lines as a number that is too large.
        let line = rest[..rest.len() - after.len()].parse().unwrap_or(u32::MAX);
        let has_extension = |file: &&str| {
            file.rsplit_once('.').is_some_and(|(_, it)| is_name(it)) || file.ends_with("<stdin>")
        };
        let file = before.strip_suffix([':', '(']).filter(has_extension);
        let last_word = before
            .trim_end_matches([' ', ':', '#'])
            .rsplit(|it: char| !it.is_alphanumeric())
            .next();
        let follows_line = last_word.is_some_and(|it| it.eq_ignore_ascii_case("line"))
            && !before.ends_with(char::is_alphabetic);
        let is_alone = before.is_empty() && (after.is_empty() || after.starts_with(':'));
        (file.is_some() || follows_line || is_alone).then_some((file, line))
    })
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("12", None, Some(12), &[])]
    #[case("war3map.j:12", Some("war3map.j"), Some(12), &[])]
    #[case(r"C:\Map 2\war3map.j(7)", Some(r"C:\Map 2\war3map.j"), Some(7), &[])]
    #[case("t.j:3: Variable i is uninitialized", Some("t.j"), Some(3), &["i", "uninitialized"])]
    #[case("Line 40: Expected a name", None, Some(40), &["name"])]
    #[case("a thread of 'to' hit the limit of 300000 in aB.", None, None, &["to", "aB"])]
    #[case("s__Line2_x", None, None, &["s__Line2_x"])]
    #[case("line2", None, None, &["line2"])]
    #[case("Parse successful:     2418 lines: common.j", None, None, &[])]
    #[case("t.j failed with 2 errors", None, None, &[])]
    fn a_message_is_taken_apart(
        #[case] text: &str,
        #[case] file: Option<&str>,
        #[case] line: Option<u32>,
        #[case] names: &[&str],
    ) {
        assert_eq!(Message::parse(text), Message { file, line, names: names.into() });
    }
}
