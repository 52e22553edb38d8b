//! Tracks function headers in the expanded text, so that `FUNCNAME` knows the current function.

use super::symbols::SymbolTable;
use super::token::{Token, sym};

#[derive(Default)]
pub(super) struct FunctionTracker {
    /// The number of output tokens that have been scanned.
    scanned: usize,
    brace_depth: usize,
    /// The open struct, and the depth of braces at its header.
    class: Option<(String, usize)>,
    function: String,
}

impl FunctionTracker {
    /// The name of the function that encloses the end of `output`.
    pub(super) fn name_at_end(&mut self, output: &[Token], symbols: &SymbolTable) -> &str {
        let unread = output.get(self.scanned..).unwrap_or_default();
        for statement in unread.split_inclusive(|token| token.precedes_statement()) {
            let Some(last) = statement.last().filter(|it| it.precedes_statement()) else { break };
            self.scanned += statement.len();
            self.note_header(statement, symbols);
            match last.symbol {
                sym::OPEN_BRACE => self.brace_depth += 1,
                sym::CLOSE_BRACE => {
                    self.brace_depth = self.brace_depth.saturating_sub(1);
                    self.class.take_if(|(_, depth)| *depth == self.brace_depth);
                }
                _ => {}
            }
        }
        &self.function
    }

    /// Takes in the rest of `output`, whose place the next batch takes.
    pub(super) fn leave(&mut self, output: &[Token], symbols: &SymbolTable) {
        self.name_at_end(output, symbols);
        self.scanned = 0;
    }

    fn note_header(&mut self, statement: &[Token], symbols: &SymbolTable) {
        let is_modifier =
            |word: &&str| matches!(*word, "private" | "public" | "static" | "stub" | "constant");
        let texts = statement.iter().map(|it| symbols.text(*it)).filter(|it| !it.is_empty());
        let words: Vec<&str> = texts.skip_while(is_modifier).take(3).collect();
        let is_name = |word: &str| word.starts_with(|it: char| it.is_ascii_alphabetic());
        let is_keyword = |word| {
            matches!(
                word,
                "call"
                    | "return"
                    | "if"
                    | "elseif"
                    | "else"
                    | "while"
                    | "whilenot"
                    | "exitwhen"
                    | "native"
                    | "debug"
                    | "set"
            )
        };
        match words[..] {
            ["struct", name, ..] => self.class = Some((name.to_owned(), self.brace_depth)),
            ["endstruct", ..] => self.class = None,
            ["function", name, "takes"] => self.function = name.to_owned(),
            [first, name, third]
                if is_name(first)
                    && is_name(name)
                    && !is_keyword(first)
                    && (third == "(" || (first, third) == ("method", "takes")) =>
            {
                self.function = match &self.class {
                    Some((class, _)) => format!("{class}.{name}"),
                    None => name.to_owned(),
                };
            }
            _ => {}
        }
        // A struct in keyword form is not closed by the braces of its methods.
        if let (["struct", ..], Some((_, depth))) = (&words[..], &mut self.class)
            && statement.last().is_some_and(|it| it.symbol != sym::OPEN_BRACE)
        {
            *depth = usize::MAX;
        }
    }
}
