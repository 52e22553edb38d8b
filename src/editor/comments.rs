//! Single comments, and their text without the marks and the decoration.

use std::ops::Range;

pub(super) struct Comment {
    pub(super) range: Range<usize>,
    /// Between the marks.
    body: Range<usize>,
}

/// The comments of one token, which may have several.
pub(super) fn split(text: &str, token: Range<usize>, marks: &[[&str; 2]]) -> Vec<Comment> {
    let (mut comments, mut start): (Vec<Comment>, _) = (Vec::new(), token.start);
    while let rest @ [_, ..] = text[start..token.end].trim_start().as_bytes() {
        start = token.end - rest.len();
        let rest = &text[start..token.end];
        let Some([opener, closer]) = marks.iter().find(|it| rest.starts_with(it[0])) else {
            // The last closer was that of a nested comment.
            if let Some(last) = comments.last_mut() {
                let closer = marks.iter().find(|it| rest.ends_with(it[1])).map_or("", |it| it[1]);
                (last.range.end, last.body.end) = (token.end, token.end - closer.len());
            }
            break;
        };
        let inside = &rest[opener.len()..];
        let (length, closer) = match *closer {
            "\n" => (inside.find(['\n', '\r']), ""),
            closer => (inside.find(closer), closer),
        };
        let from = start + opener.len();
        let body = from..length.map_or(token.end, |it| from + it);
        let end = token.end.min(body.end + closer.len());
        comments.push(Comment { range: start..end, body });
        start = end;
    }
    comments
}

impl Comment {
    /// The lines of the text. A rule, such as a row of `=`, is an empty line.
    pub(super) fn lines<'t>(&self, text: &'t str) -> Vec<&'t str> {
        // `///` and `/**` repeat the mark's last character.
        let mark = text[..self.body.start].chars().next_back().unwrap_or_default();
        let body = text[self.body.clone()].trim_start_matches(mark);
        let mut lines: Vec<&str> = body.lines().flat_map(|it| it.split('\r')).collect();
        let has_margin = |it: &&str| it.trim().is_empty() || it.trim_start().starts_with('*');
        let skipped = usize::from(lines.len() > 1 || !body.starts_with('*'));
        if lines.iter().skip(skipped).all(has_margin) {
            for line in lines.iter_mut().skip(skipped) {
                *line = line.trim().trim_matches('*');
            }
        }
        let is_rule =
            |it: &str| it.trim().len() > 3 && it.chars().all(|it| "=-*/#~_ \t".contains(it));
        lines.into_iter().map(|it| if is_rule(it) { "" } else { it.trim_end() }).collect()
    }

    /// Whether only white space is in front of it on its line.
    pub(super) fn starts_line(&self, text: &str) -> bool {
        let before = text[..self.range.start].trim_end_matches([' ', '\t', '\u{FEFF}']);
        before.is_empty() || before.ends_with(['\n', '\r'])
    }
}
