//! Splits a file into tokens for the editor, with the grammar's own lexical rules.

use pest::Parser;
use purview_frontend::tokens::{Token, TokenKind};

use super::{Grammar, Rule};

/// A name of several words is one token, and so is a number with spaces between its digits.
pub(crate) fn tokens(text: &str) -> Vec<Token> {
    // The rule matches any text and does not recurse, so the parse cannot fail.
    let files = Grammar::parse(Rule::tokens, text).into_iter().flatten();
    let pairs = files.flat_map(|file| file.into_inner());
    pairs
        .map(|pair| {
            let kind = match pair.as_rule() {
                Rule::block_comment_token | Rule::inline_comment_token => TokenKind::Comment,
                Rule::string => TokenKind::String,
                Rule::number => TokenKind::Number,
                Rule::name => TokenKind::Word,
                _ => TokenKind::Other,
            };
            Token { kind, range: pair.as_span().start()..pair.as_span().end() }
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::TokenKind::{Comment, Number, Other, String, Word};
    use super::*;

    #[track_caller]
    fn check(text: &str, expected: &[(TokenKind, &str)]) {
        let found: Vec<_> = tokens(text).into_iter().map(|it| (it.kind, &text[it.range])).collect();
        assert_eq!(found, expected);
    }

    #[test]
    fn a_name_or_number_with_spaces_is_one_token() {
        check(
            "Half-life of 2 days + 1 000,5e-3 - 0x F F",
            &[
                (Word, "Half-life of 2 days"),
                (Other, "+"),
                (Number, "1 000,5e-3"),
                (Other, "-"),
                (Number, "0x F F"),
            ],
        );
    }

    #[test]
    fn an_inline_comment_ends_at_tildes_or_with_its_line() {
        check(
            "a ~~ it's ~~~ b ~ c ~~ \"\nd",
            &[
                (Word, "a"),
                (Comment, "~~ it's ~~~"),
                (Word, "b"),
                (Other, "~"),
                (Word, "c"),
                (Comment, "~~ \""),
                (Word, "d"),
            ],
        );
    }

    #[test]
    fn a_block_comment_opens_only_on_a_line_of_its_own() {
        check("~~~\na ~~~\n ~~~~\nb", &[(Comment, "~~~\na ~~~\n ~~~~"), (Word, "b")]);
        check("a ~~~\nb", &[(Word, "a"), (Comment, "~~~"), (Word, "b")]);
        check("a\r\n  ~~~\r\nb\r\n", &[(Word, "a"), (Comment, "~~~\r\nb\r\n")]);
    }

    #[test]
    fn strings_hide_comments() {
        check(r#""a \" ~~ \20AC\" b"#, &[(String, r#""a \" ~~ \20AC\""#), (Word, "b")]);
        check("'''\n~~~\n'\n  '''\nb", &[(String, "'''\n~~~\n'\n  '''"), (Word, "b")]);
    }

    #[test]
    fn an_unclosed_string_ends_with_its_line_and_a_text_block_with_the_file() {
        check("'a ~~\nb", &[(String, "'a ~~"), (Word, "b")]);
        check("\"\"\"\na\nb", &[(String, "\"\"\"\na\nb")]);
    }

    #[test]
    fn tokens_cover_any_text_in_order() {
        let fragments = ["~", "~~", "\"", "\"\"", "'", "\\", "\n", " ", "é", "1", "-"];
        for mut code in 0..fragments.len().pow(4) {
            let mut text = std::string::String::new();
            for _ in 0..4 {
                text += fragments[code % fragments.len()];
                code /= fragments.len();
            }
            let mut end = 0;
            for Token { range, .. } in tokens(&text) {
                assert!(end <= range.start && !text[range.clone()].is_empty(), "{text:?}");
                assert_eq!(text[end..range.start].trim(), "", "{text:?}");
                end = range.end;
            }
            assert_eq!(text[end..].trim(), "", "{text:?}");
        }
    }
}
