//! Classifies the lexer's tokens, and the comments that it skips, for the editor and the page.

use std::ops::Range;

use purview_frontend::tokens::{Token, TokenKind};

use super::lexer::{Lexeme, Lexer};

/// The tokens of one file. `//!` is one token, and the rest of its line is read as code.
pub(crate) fn tokens(text: &str) -> Vec<Token> {
    let (mut tokens, mut end) = (Vec::new(), 0);
    for lexeme in Lexer::new(text) {
        let token = match lexeme {
            Lexeme::Newline(_) => continue,
            Lexeme::Error(range, _) if text[range.clone()].starts_with("/*") => {
                Token { kind: TokenKind::Comment, range: range.start..text.len() }
            }
            Lexeme::Token(range) | Lexeme::Directive(range) | Lexeme::Error(range, _) => {
                Token { kind: kind_of(&text[range.clone()], &text[range.end..]), range }
            }
        };
        push_skipped(text, end..token.range.start, &mut tokens);
        end = token.range.end;
        tokens.push(token);
    }
    push_skipped(text, end..text.len(), &mut tokens);
    tokens
}

fn kind_of(token: &str, following: &str) -> TokenKind {
    match token.as_bytes() {
        [b'"' | b'\'', ..] => TokenKind::String,
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => TokenKind::Word,
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => TokenKind::Number,
        // `$FF` is a hexadecimal number, but `$FACE$` is a parameter of a textmacro.
        [b'$', digits @ ..]
            if !digits.is_empty()
                && digits.iter().all(u8::is_ascii_hexdigit)
                && !following.starts_with('$') =>
        {
            TokenKind::Number
        }
        _ => TokenKind::Other,
    }
}

/// Adds the comments and line continuations that the lexer skipped in `gap`.
fn push_skipped(text: &str, gap: Range<usize>, tokens: &mut Vec<Token>) {
    let mut lexer = Lexer::new(&text[..gap.end]);
    lexer.position = gap.start;
    while let Some(first) = lexer.rest().chars().next() {
        let start = lexer.position;
        match lexer.rest().as_bytes() {
            [b'/', b'/', ..] => lexer.skip_line(),
            [b'/', b'*', ..] => _ = lexer.skip_block_comment(),
            _ => lexer.position += first.len_utf8(),
        }
        let kind = match first {
            '\\' => TokenKind::Other,
            _ if first.is_whitespace() => continue,
            // This includes the characters that the lexer ignores, such as a byte order mark.
            _ => TokenKind::Comment,
        };
        tokens.push(Token { kind, range: start..lexer.position });
    }
}

#[cfg(test)]
mod tests {
    use TokenKind::{Comment, Number, Other, String, Word};

    use super::*;

    #[track_caller]
    fn check(text: &str, expected: &[(TokenKind, &str)]) {
        let found: Vec<_> = tokens(text).into_iter().map(|it| (it.kind, &text[it.range])).collect();
        assert_eq!(found, expected);
    }

    #[test]
    fn words_numbers_and_operators() {
        check(
            "_x1+=.5-0xFF",
            &[(Word, "_x1"), (Other, "+="), (Number, ".5"), (Other, "-"), (Number, "0xFF")],
        );
        check("$ff 2. 1then", &[(Number, "$ff"), (Number, "2."), (Number, "1"), (Word, "then")]);
        check("#if $FACE$ я", &[(Other, "#if"), (Other, "$FACE"), (Other, "$"), (Other, "я")]);
    }

    #[test]
    fn strings_and_rawcodes_hide_comment_markers() {
        check(r#""a\"//" '/*ab'"#, &[(String, r#""a\"//""#), (String, "'/*ab'")]);
        check("\"two\nlines\")", &[(String, "\"two\nlines\""), (Other, ")")]);
    }

    #[test]
    fn an_unclosed_string_or_rawcode_ends_with_its_line() {
        check("\"open // x\ny", &[(String, "\"open // x"), (Word, "y")]);
        check("'A00\r\ny'", &[(String, "'A00"), (Word, "y"), (String, "'")]);
    }

    #[test]
    fn block_comments_nest() {
        check(
            "a /* /* \" */ b */ c // d /*\r\n*/",
            &[
                (Word, "a"),
                (Comment, "/* /* \" */ b */"),
                (Word, "c"),
                (Comment, "// d /*"),
                (Other, "*/"),
            ],
        );
    }

    #[test]
    fn an_unclosed_comment_reaches_the_end() {
        check("a /* /* */ b\nc", &[(Word, "a"), (Comment, "/* /* */ b\nc")]);
    }

    #[test]
    fn a_line_continuation_is_not_a_comment() {
        check(
            "a \\ // why\\\nb \\\nc",
            &[
                (Word, "a"),
                (Other, "\\"),
                (Comment, "// why\\"),
                (Word, "b"),
                (Other, "\\"),
                (Word, "c"),
            ],
        );
    }

    #[test]
    fn a_directive_is_code_and_may_end_with_a_comment() {
        check(
            "//! import \"a.j\" // why",
            &[(Other, "//!"), (Word, "import"), (String, "\"a.j\""), (Comment, "// why")],
        );
    }

    #[test]
    fn ordered_tokens_cover_everything_but_whitespace_in_any_short_text() {
        let alphabet = ['/', '*', '!', '\\', '"', '\'', '\n', '$', '1', 'я', '\u{FEFF}'];
        for number in 0..alphabet.len().pow(5) {
            let letter = |place| alphabet[number / alphabet.len().pow(place) % alphabet.len()];
            let text: std::string::String = (0..5).map(letter).collect();
            let mut end = 0;
            for Token { range, .. } in tokens(&text) {
                assert!(text[end..range.start].trim().is_empty(), "{text:?}");
                assert!(!text[range.clone()].is_empty(), "{text:?}");
                end = range.end;
            }
            assert!(text[end..].trim().is_empty(), "{text:?}");
        }
    }
}
