//! Writes the tokens as text for the parser, one statement per line.
//!
//! A `{` ends the line of its header, and a `}` gets its own line. The body of a lambda stays on
//! the line of its expression, delimited by control characters that cannot occur in source code.
//! A Zinc library is all on one line.

use purview_core::source::span::MappedText;

use super::Session;
use super::cursor::Cursor;
use super::token::{Symbol, Token, sym};
use super::zinc::ZincBlock;
use crate::preprocess::scan::is_word_byte;
use crate::shared::limits;
use crate::shared::rule::Cjass;

/// Marks a line whose error has been reported.
pub(crate) const POISON: char = '\x01';
const LAMBDA_START: &str = "\x02";
const LAMBDA_END: &str = "\x03";
/// Ends a line inside a lambda.
pub(crate) const LAMBDA_SEPARATOR: char = '\x04';
/// Starts a line of Zinc.
pub(crate) const ZINC_LINE: char = '\x05';
/// Stands for a line break in Zinc, which only matters to the messages about a missing `;`.
pub(crate) const ZINC_LINE_BREAK: char = '\t';

#[derive(Default)]
pub(super) struct Writer {
    /// What has been written, and not yet taken.
    pub(super) text: MappedText,
    /// The tokens from a `debug` on, whose statement may end in any later batch.
    postponed: Vec<Token>,
    /// The last token of the current line.
    previous: Option<Token>,
    /// Whether the text of `previous` has the same length as its source range.
    is_verbatim: bool,
    ends_word: bool,
    /// Whether the current line has ended. A `{` that comes next is still added to it.
    is_line_ended: bool,
    line: LineState,
    /// For each open lambda, the state of the line that it interrupts, and its own brace depth.
    lambdas: Vec<(LineState, usize)>,
    /// A scratch buffer for `copy_run` that is reused to avoid allocations.
    run: String,
}

#[derive(Clone, Copy, Default)]
struct LineState {
    is_for_header: bool,
    expects_lambda_body: bool,
    brackets: usize,
    is_too_deep: bool,
}

impl Writer {
    /// Writes some whole lines. The tokens after them must start with a word.
    pub(super) fn write(&mut self, session: &mut Session, mut tokens: &[Token]) {
        while self.postponed.is_empty()
            && tokens.symbol(0) != sym::DEBUG
            && let Some(token) = tokens.advance()
        {
            self.take(session, token, &mut tokens);
        }
        self.postponed.extend_from_slice(tokens);
    }

    /// Writes the last tokens.
    pub(super) fn finish(&mut self, session: &mut Session, tokens: &[Token]) {
        let mut all = std::mem::take(&mut self.postponed);
        let mut rest = if all.is_empty() {
            tokens
        } else {
            all.extend_from_slice(tokens);
            &all
        };
        while let Some(token) = rest.advance() {
            self.take(session, token, &mut rest);
        }
        if let (false, Some(last)) = (self.lambdas.is_empty(), tokens.last()) {
            session.error(
                Cjass::UnclosedBlock,
                *last,
                "the body of a `lambda` is still open at the end of the program",
            );
            session.notes.is_aborted = true;
        }
        self.break_line();
    }

    #[inline]
    fn take(&mut self, session: &mut Session, token: Token, rest: &mut &[Token]) {
        match token.symbol {
            sym::EMPTY | sym::SCOPE_MARK => {}
            sym::SEMICOLON if self.line.is_for_header && self.line.brackets > 0 => {
                self.put(session, token)
            }
            sym::NEWLINE | sym::SEMICOLON => self.is_line_ended = true,
            sym::OPEN_BRACE => self.open_brace(session, token),
            sym::CLOSE_BRACE => self.close_brace(session, token, rest),
            sym::ZINC_BLOCK => self.zinc_block(session, token, rest.advance()),
            sym::PLAIN => {
                self.break_line();
                session.plain.write(token, &mut self.text);
            }
            sym::DEBUG if self.is_line_ended || self.previous.is_none() => {
                if !session.config.debug {
                    let skipped = rest.statement(session);
                    session.note_skipped(&skipped);
                }
            }
            _ => {
                if self.is_line_ended {
                    self.break_line();
                }
                self.track_line_state(session, token, rest);
                self.put(session, token);
                self.copy_run(session, rest);
            }
        }
    }

    fn zinc_block(&mut self, session: &mut Session, marker: Token, number: Option<Token>) {
        self.break_line();
        let number = number.and_then(|it| session.text(it).parse::<usize>().ok());
        let Some(block) = number.and_then(|it| session.zinc.get_mut(it)) else { return };
        let ZincBlock { tokens, text } = std::mem::take(block);
        if !self.lambdas.is_empty() {
            session.error(Cjass::Misplaced, marker, "Zinc cannot be inside a `lambda`");
            return;
        }
        if !text.trim().is_empty() {
            session.notes.is_partial = true;
            session.notes.zinc_to_pass_on.push(text);
        }
        let (mut rest, mut follows_line_break) = (tokens.as_slice(), false);
        while let Some(token) = rest.advance() {
            if token.symbol == sym::NEWLINE {
                follows_line_break = true;
                continue;
            }
            // A library that lacks a `}` ends where the next one starts.
            if token.symbol == sym::LIBRARY {
                self.break_line();
            }
            if self.previous.is_none() {
                self.text.push_separator(ZINC_LINE);
            } else if follows_line_break {
                self.text.push_separator(ZINC_LINE_BREAK);
                self.previous = None;
            }
            follows_line_break = false;
            self.put(session, token);
            if !token.precedes_statement() {
                self.line.brackets = 0;
                self.copy_run(session, &mut rest);
            }
        }
        self.break_line();
    }

    /// The fast path: writes the next tokens as one piece while their layout matches the source.
    fn copy_run(&mut self, session: &Session, rest: &mut &[Token]) {
        let Some(first) = self.previous.filter(|_| self.is_verbatim) else { return };
        let (mut last, mut ends_word, mut brackets) = (first, self.ends_word, self.line.brackets);
        self.run.clear();
        while let [token, later @ ..] = rest
            && token.context == first.context
            && !needs_special_handling(token.symbol)
            && brackets < limits::MAX_NESTING
        {
            let text = session.symbols.text(*token);
            let (Some(&start), Some(&end)) = (text.as_bytes().first(), text.as_bytes().last())
            else {
                break;
            };
            let gap = token.start.wrapping_sub(last.end);
            let has_same_spacing =
                if gap == 0 { !(ends_word && is_word_byte(start)) } else { gap == 1 };
            let is_verbatim = token.end.wrapping_sub(token.start) as usize == text.len();
            if !has_same_spacing || !is_verbatim || matches!(start, b'"' | b'.') {
                break;
            }
            brackets += usize::from(matches!(start, b'(' | b'['));
            brackets = brackets.saturating_sub(usize::from(matches!(start, b')' | b']')));
            if gap == 1 {
                self.run.push(' ');
            }
            match text.len() {
                1 => self.run.push(char::from(start)),
                _ => self.run.push_str(text),
            }
            (last, ends_word, *rest) = (*token, is_word_byte(end), later);
        }
        if !self.run.is_empty() {
            self.text.push(&self.run, session.locate(Token { start: first.end, ..last }));
            (self.previous, self.ends_word, self.line.brackets) = (Some(last), ends_word, brackets);
        }
    }

    #[inline]
    fn track_line_state(&mut self, session: &mut Session, token: Token, rest: &[Token]) {
        match token.symbol {
            sym::FOR_LOOP | sym::FORP_LOOP => self.line.is_for_header = true,
            sym::LAMBDA => {
                self.line.expects_lambda_body =
                    rest.symbol(1) == sym::OPEN_PAREN && session.symbols.is_word(rest[0]);
            }
            sym::OPEN_PAREN | sym::OPEN_BRACKET => {
                self.line.brackets += 1;
                if self.line.brackets > limits::MAX_NESTING {
                    self.report_too_deep(session, token, "brackets");
                }
            }
            sym::CLOSE_PAREN | sym::CLOSE_BRACKET => {
                self.line.brackets = self.line.brackets.saturating_sub(1)
            }
            _ => {}
        }
    }

    fn report_too_deep(&mut self, session: &mut Session, token: Token, what: &str) {
        if !std::mem::replace(&mut self.line.is_too_deep, true) && !session.notes.is_aborted {
            let message = format!("{what} are nested more than {} deep", limits::MAX_NESTING);
            session.error(Cjass::Limit, token, message);
            self.put(session, token.with(sym::POISON));
        }
    }

    fn open_brace(&mut self, session: &mut Session, token: Token) {
        if std::mem::take(&mut self.line.expects_lambda_body) {
            if self.lambdas.len() >= limits::MAX_NESTING {
                self.report_too_deep(session, token, "lambdas");
                session.notes.is_aborted = true;
            }
            self.text.push_separator(' ');
            self.text.push(LAMBDA_START, session.locate(token));
            self.lambdas.push((std::mem::take(&mut self.line), 0));
            (self.previous, self.is_line_ended) = (None, false);
            return;
        }
        if self.previous.is_some_and(|it| it.symbol == sym::CLOSE_BRACE) {
            self.break_line();
        }
        if let Some((_, braces)) = self.lambdas.last_mut() {
            *braces += 1;
        }
        self.put(session, token);
        self.break_line();
    }

    fn close_brace(&mut self, session: &mut Session, token: Token, rest: &[Token]) {
        self.break_line();
        if let Some((line, _)) = self.lambdas.pop_if(|(_, braces)| *braces == 0) {
            self.text.push(LAMBDA_END, session.locate(token));
            (self.line, self.previous) = (line, Some(token.with(sym::CLOSE_PAREN)));
            (self.is_verbatim, self.ends_word) = (token.end.wrapping_sub(token.start) == 1, false);
            return;
        }
        if let Some((_, braces)) = self.lambdas.last_mut() {
            *braces -= 1;
        }
        self.put(session, token);
        // The `while` of a `do` loop stays on the line of the `}`. One followed by `{` is a new
        // loop.
        let has_condition = matches!(rest.symbol(0), sym::WHILE | sym::WHILE_NOT) && {
            let end = rest.iter().take_while(|it| !it.precedes_statement()).count();
            rest.symbol(end + rest.newlines(end)) != sym::OPEN_BRACE
        };
        self.is_line_ended = !has_condition;
    }

    fn break_line(&mut self) {
        if self.previous.take().is_some() {
            self.text.push_separator(if self.lambdas.is_empty() { '\n' } else { LAMBDA_SEPARATOR });
        }
        (self.is_line_ended, self.line) = (false, LineState::default());
    }

    #[inline]
    fn put(&mut self, session: &Session, token: Token) {
        let text = session.symbols.text(token);
        let Some(&first) = text.as_bytes().first() else { return };
        let is_verbatim = token.end.wrapping_sub(token.start) as usize == text.len();
        let ends_word = text.as_bytes().last().is_some_and(|it| is_word_byte(*it));
        if let Some(previous) = self.previous.replace(token) {
            let is_adjacent = previous.end == token.start && previous.context == token.context;
            let would_merge = self.ends_word && is_word_byte(first);
            // A macro that expands to an integer may be followed by a decimal point, as in `SIZE.`.
            let adds_decimal_point = || {
                first == b'.'
                    && session.symbols.text(previous).bytes().all(|it| it.is_ascii_digit())
            };
            let is_joined = is_adjacent && is_verbatim && self.is_verbatim && !would_merge;
            if !is_joined && !adds_decimal_point() {
                self.text.push_separator(' ');
            }
        }
        (self.is_verbatim, self.ends_word) = (is_verbatim, ends_word);
        let origin = session.locate(token);
        if token.symbol == sym::POISON {
            self.text.push(POISON.encode_utf8(&mut [0; 4]), origin);
        } else if first == b'"' && memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_some() {
            self.text.push(&on_one_line(text), origin);
        } else {
            self.text.push(text, origin);
        }
    }
}

/// Whether `symbol` needs more than being written and counted as a bracket.
#[inline]
fn needs_special_handling(symbol: Symbol) -> bool {
    use sym::{CLOSE_BRACE, FOR_LOOP, FORP_LOOP, LAMBDA, NEWLINE, OPEN_BRACE};
    matches!(symbol, NEWLINE | sym::SEMICOLON | OPEN_BRACE | CLOSE_BRACE)
        || matches!(symbol, sym::SCOPE_MARK | sym::POISON | FOR_LOOP | FORP_LOOP | LAMBDA)
        || symbol == sym::ZINC_BLOCK
}

/// Replaces each line break in a string literal by `\n`, unless a `\` continues the line.
fn on_one_line(string: &str) -> String {
    let (string, mut joined) = (string.replace("\r\n", "\n"), String::new());
    let mut lines = string.split(['\n', '\r']).peekable();
    while let Some(line) = lines.next() {
        let is_continued = (line.len() - line.trim_end_matches('\\').len()) % 2 == 1;
        joined.push_str(&line[..line.len() - usize::from(is_continued)]);
        if !is_continued && lines.peek().is_some() {
            joined.push_str("\\n");
        }
    }
    joined
}
