//! Records what the scanner passes over as tokens, for the editor and the page.
//!
//! Text that an earlier token covers is left out of a later one. So the scanner can record the
//! special parts of a step first, and then the step as a whole.

use pest::Parser;
use purview_frontend::tokens::{Token, TokenKind};

use super::scan::Scanner;
use super::{Grammar, Rule, first_word, macro_length};

impl Scanner<'_> {
    #[inline]
    pub(super) fn record(&mut self, kind: TokenKind, start: usize, end: usize) {
        if let Some(tokens) = &mut self.tokens {
            push(tokens, kind, start, end);
        }
    }

    /// Records a part of a literal, and merges it with the part just before it.
    #[inline]
    pub(super) fn record_literal_text(&mut self, start: usize, end: usize) {
        let Some(tokens) = &mut self.tokens else { return };
        match tokens.last_mut() {
            Some(last) if last.kind == TokenKind::String && last.range.end >= start => {
                last.range.end = last.range.end.max(end);
            }
            _ => push(tokens, TokenKind::String, start, end),
        }
    }

    /// Records code that contains no literal and no comment.
    #[inline]
    pub(super) fn record_code(&mut self, start: usize, end: usize) {
        if let Some(tokens) = &mut self.tokens {
            push_code(tokens, self.text, start, end);
        }
    }

    /// Records a `$"..."` string and the macros in it.
    pub(super) fn record_path(&mut self, start: usize, end: usize) {
        let Some(tokens) = &mut self.tokens else { return };
        let mut at = start + "$\"".len();
        while let Some(offset) = self.text.get(at..end).and_then(|rest| rest.find('$')) {
            at += offset;
            let rest = &self.text[at..end];
            if let Some(length) = macro_length(rest) {
                push(tokens, TokenKind::String, start, at);
                push(tokens, TokenKind::Word, at, at + length);
                at += length;
            } else {
                at += if rest.starts_with("$$") { 2 } else { 1 };
            }
        }
        push(tokens, TokenKind::String, start, end);
    }
}

fn push(tokens: &mut Vec<Token>, kind: TokenKind, start: usize, end: usize) {
    let range = first_unrecorded(tokens, start)..end;
    if !range.is_empty() {
        tokens.push(Token { kind, range });
    }
}

fn push_code(tokens: &mut Vec<Token>, text: &str, start: usize, end: usize) {
    let mut at = first_unrecorded(tokens, start);
    while at < end {
        let rest = &text[at..];
        let (kind, length) = match rest.as_bytes() {
            [..=b' ', ..] => {
                at += 1;
                continue;
            }
            // The scanner leaves the form of a number to the grammar, so one can reach past `end`.
            [b'0'..=b'9', ..] => {
                let number = Grammar::parse(Rule::number, rest).ok().and_then(|mut it| it.next());
                (TokenKind::Number, number.map_or(1, |it| it.as_str().len()))
            }
            _ => match macro_length(rest).unwrap_or_else(|| first_word(rest).len()) {
                0 => (TokenKind::Other, 1),
                length => (TokenKind::Word, length),
            },
        };
        tokens.push(Token { kind, range: at..at + length });
        at += length;
    }
}

fn first_unrecorded(tokens: &[Token], start: usize) -> usize {
    tokens.last().map_or(start, |last| last.range.end.max(start))
}

#[cfg(test)]
mod tests {
    use purview_frontend::tokens::TokenKind;

    use crate::syntax::tokens;

    /// `expected` has each token after the first letter of its kind, with `|` between tokens.
    #[track_caller]
    fn check(text: &str, expected: &str) {
        let shown = tokens(text)
            .into_iter()
            .map(|it| format!("{} {}", &format!("{:?}", it.kind)[..1], &text[it.range]));
        assert_eq!(shown.collect::<Vec<_>>().join("|"), expected);
    }

    #[test]
    fn code_has_words_numbers_and_punctuation() {
        check("if é_1: $MAX$ + $A.b", "W if|W é_1|O :|W $MAX$|O +|W $A|O .|W b");
        check("1.5e+3f-0xFFL 2.a", "N 1.5e+3f|O -|N 0xFFL|N 2.|W a");
        check("#!gentee // a\r\nb \\\r\nc", "O #!gentee // a|W b|O \\|W c");
    }

    #[test]
    fn strings_hide_comments_and_comments_hide_strings() {
        check(r#""a//\"""b" '"' /* " */ // '"#, r#"S "a//\""|S "b"|S '"'|C /* " */|C // '"#);
        check(r#""\[x]"\( a )[x]" b"#, r#"S "\[x]"\( a )[x]"|W b"#);
    }

    #[test]
    fn code_inside_a_literal_has_its_own_tokens() {
        check(r#""a\( f("b") )c\$M$d""#, r#"S "a|O \(|W f|O (|S "b"|O )|O )|S c|O \|W $M$|S d""#);
        check(r#"$"a\$$b""$DIR\c""#, r#"S $"a\$$b""|W $DIR|S \c""#);
        check(r#"'ff \"it's" \( n ) 0'"#, r#"S 'ff \"it's" |O \(|W n|O )|S  0'"#);
    }

    #[test]
    fn the_body_of_a_text_function_is_a_string() {
        check(
            "text t\n// \"a\\{ n++ }b\\@x.y( 1 )c\\! d",
            "W text|W t|S // \"a|O \\{|W n|O +|O +|O }|S b|O \\@|W x|O .|W y|O (|N 1|O )|S c|O \\!|W d",
        );
    }

    #[test]
    fn an_unclosed_quote_ends_with_its_line_and_a_comment_with_the_file() {
        check("a \"b\nc", "W a|S \"b|W c");
        check("$\"b\nc", "S $\"b|W c");
        check("a /* b\nc", "W a|C /* b\nc");
    }

    #[test]
    fn tokens_go_on_past_the_nesting_limit() {
        let last = tokens(&("(".repeat(1000) + "// a")).pop();
        assert_eq!(last.map(|it| (it.kind, it.range)), Some((TokenKind::Comment, 1000..1004)));
    }

    #[test]
    fn any_text_is_covered_in_order() {
        const PIECES: [&str; 18] = [
            "a", "é", "1", ".", "$", "#", "@", "\"", "'", "\\", "(", ")", "{", "}", "/*", "[",
            "\n", "text t\n",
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
