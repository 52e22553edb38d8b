//! Classifies the lexer's tokens for the editor and the page.

use pest::Parser;
use purview_frontend::tokens::{Token, TokenKind, with_comments};

use super::tokens::{self, Kind};
use super::{Grammar, Rule};

pub(crate) fn tokens(text: &str) -> Vec<Token> {
    let mut position = tokens::shebang_end(text);
    let shebang = (position > 0).then_some(Token { kind: TokenKind::Other, range: 0..position });
    let code = std::iter::from_fn(|| next(text, position).inspect(|it| position = it.range.end));
    with_comments(text, shebang.into_iter().chain(code))
}

fn next(text: &str, position: usize) -> Option<Token> {
    let token = tokens::next(text, position);
    let (kind, end) = match token.kind {
        Kind::End => return None,
        Kind::Word => (TokenKind::Word, token.end),
        Kind::String => (TokenKind::String, token.end),
        Kind::UnclosedComment => (TokenKind::Comment, token.end),
        Kind::Directive | Kind::Opening | Kind::Closing => (TokenKind::Other, token.end),
        // The lexer leaves the exact form of a number to the grammar.
        Kind::Other if let Some(length) = number_length(&text[token.start..]) => {
            (TokenKind::Number, token.start + length)
        }
        // The lexer joins a field to its dot, so that a field is never mistaken for a keyword.
        Kind::Other if token.text(text).starts_with('.') && token.text(text) != ".." => {
            (TokenKind::Other, token.start + 1)
        }
        Kind::Other => (TokenKind::Other, token.end),
    };
    Some(Token { kind, range: token.start..end })
}

fn number_length(text: &str) -> Option<usize> {
    // A failed parse is slow, because pest copies the line into its error.
    let can_match = match text.as_bytes() {
        [b'$', digit, ..] => digit.is_ascii_hexdigit(),
        [b'.', digit, ..] | [digit, ..] => digit.is_ascii_digit(),
        [] => false,
    };
    let number = can_match.then(|| Grammar::parse(Rule::number, text).ok())??.next()?;
    Some(number.as_str().len())
}

#[cfg(test)]
mod tests {
    use purview_frontend::tokens::TokenKind::{self, Comment, Number, Other, String, Word};

    use super::tokens;

    #[track_caller]
    fn check(text: &str, expected: &[(TokenKind, &str)]) {
        let actual: Vec<_> =
            tokens(text).into_iter().map(|it| (it.kind, &text[it.range])).collect();
        assert_eq!(actual, expected);
    }

    #[test]
    fn names_keep_their_suffix_and_lose_their_dot() {
        check("Local a$", &[(Word, "Local"), (Word, "a$")]);
        check("t.x!..y", &[(Word, "t"), (Other, "."), (Word, "x!"), (Other, ".."), (Word, "y")]);
    }

    #[test]
    fn constants_directives_and_the_shebang_are_not_words() {
        check("#! a ; b\n@IF #RED", &[(Other, "#! a ; b"), (Other, "@IF"), (Other, "#RED")]);
    }

    #[test]
    fn numbers_end_where_the_grammar_ends_them() {
        for number in ["7", "1.5e-3", ".5", "$fF", "0x1F"] {
            check(number, &[(Number, number)]);
        }
        check("1..2", &[(Number, "1"), (Other, ".."), (Number, "2")]);
    }

    #[test]
    fn strings_hide_comments_and_comments_hide_strings() {
        check(r#""a\";" ';' ; "b"#, &[(String, r#""a\";""#), (String, "';'"), (Comment, "; \"b")]);
        check("[[ ;\n/* ]] /* [[ */", &[(String, "[[ ;\n/* ]]"), (Comment, "/* [[ */")]);
    }

    #[test]
    fn an_unclosed_quote_ends_with_its_line_and_the_rest_with_the_file() {
        check("\"a\nb", &[(String, "\"a"), (Word, "b")]);
        check("[[a\nb", &[(String, "[[a\nb")]);
        check("a /* b\nc", &[(Word, "a"), (Comment, "/* b\nc")]);
    }

    #[test]
    fn any_text_is_covered_in_order() {
        const PIECES: [&str; 18] = [
            "a", "é", "1", ".", "$", "#", "!", "@", "\"", "'", "\\", "[[", "]]", "/*", "*/", ";",
            "\n", " ",
        ];
        let count = PIECES.len();
        for index in 0..count.pow(4) {
            let text = [0, 1, 2, 3].map(|it| PIECES[index / count.pow(it) % count]).concat();
            let mut end = 0;
            for token in tokens(&text) {
                assert!(text[end..token.range.start].trim().is_empty(), "{text:?}");
                assert!(!text[token.range.clone()].is_empty(), "{text:?}");
                end = token.range.end;
            }
            assert!(text[end..].trim().is_empty(), "{text:?}");
        }
    }
}
