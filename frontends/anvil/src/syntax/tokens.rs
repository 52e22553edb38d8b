//! Splits a file into tokens for the editor.

use pest::Parser;
use purview_frontend::tokens::{Token, TokenKind, with_comments};

use super::lexer::{Kind, Lexer, word_at};
use super::{Grammar, Rule};

pub(crate) fn tokens(text: &str) -> Vec<Token> {
    let mut lexer = Lexer::new(text, 0);
    let code = std::iter::from_fn(|| {
        let token = lexer.next()?;
        let rest = &text[token.start..];
        let mut length = token.end - token.start;
        let kind = match token.kind {
            // The lexer reads digits as a word, so the grammar decides where a number ends.
            Kind::Word if rest.starts_with(|it: char| it.is_ascii_digit()) => {
                length = Grammar::parse(Rule::number, rest).map_or(length, |it| it.as_str().len());
                TokenKind::Number
            }
            Kind::Word if &rest[..length] == "$" => TokenKind::Other,
            Kind::Word => TokenKind::Word,
            // A symbol, such as `\red`, is a literal and names nothing.
            Kind::Punctuation(b'\\') => {
                length += word_at(rest, 1).len();
                TokenKind::Other
            }
            Kind::Punctuation(_) => TokenKind::Other,
            Kind::UnclosedMultiline if rest.starts_with("/*") => TokenKind::Comment,
            Kind::String
            | Kind::StringBeforeCode
            | Kind::UnclosedString
            | Kind::UnclosedMultiline => TokenKind::String,
        };
        lexer.seek(token.start + length);
        Some(Token { kind, range: token.start..token.start + length })
    });
    with_comments(text, code)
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
    fn words_numbers_and_symbols() {
        check(
            r"$größe 1.5e+3 0xFF 1..2 \red",
            &[
                (Word, "$größe"),
                (Number, "1.5e+3"),
                (Number, "0xFF"),
                (Number, "1"),
                (Other, "."),
                (Other, "."),
                (Number, "2"),
                (Other, r"\red"),
            ],
        );
    }

    #[test]
    fn code_in_a_string_has_its_own_tokens() {
        check(
            r#""// ${a /* } */ + "${1}"} \${b}" '${c}'"#,
            &[
                (String, r#""// ${"#),
                (Word, "a"),
                (Comment, "/* } */"),
                (Other, "+"),
                (String, r#""${"#),
                (Number, "1"),
                (String, r#"}""#),
                (String, r#"} \${b}""#),
                (String, "'${c}'"),
            ],
        );
    }

    #[test]
    fn a_triple_quoted_string_spans_lines() {
        check(
            "\"\"\"\n\" /* ${a}\n\"\"\" // b",
            &[(String, "\"\"\"\n\" /* ${"), (Word, "a"), (String, "}\n\"\"\""), (Comment, "// b")],
        );
    }

    #[test]
    fn unclosed_comments_and_strings() {
        check("a /* b\n\"c", &[(Word, "a"), (Comment, "/* b\n\"c")]);
        check("\"a // b\nc", &[(String, "\"a // b"), (Word, "c")]);
        check("\"\"\"a\n// b", &[(String, "\"\"\"a\n// b")]);
    }

    #[test]
    fn tokens_cover_any_text_in_order() {
        let fragments = ["/", "*", "\"", "\"\"", "${", "}", "\\", "\n", "é", "€", "1", "."];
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
