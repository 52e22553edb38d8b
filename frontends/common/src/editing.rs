//! What an editor reads from a language's text, besides bindings. Nothing here runs in an analysis,
//! and all of it accepts unfinished code.

use std::ops::Range;

use crate::tokens::{Token, TokenKind};

pub struct Editing {
    /// The marks that open and close each kind of comment, longest first.
    pub comment_marks: &'static [[&'static str; 2]],
    /// For a language in which a declaration says more than its parameters in parentheses.
    pub header: Option<fn(Declared) -> Header>,
    /// The names that a file's text defines, and that are gone before the resolver runs.
    pub text_names: fn(&str) -> Vec<TextName>,
    /// The kind of such a name that may follow the given code, which has no comments.
    pub text_kind_after: fn(&str, &[Token]) -> Option<TextKind>,
    /// The blocks of a file's code that keywords delimit, from the first keyword to the last.
    /// Without it, the program's constructs stand for them.
    pub keyword_blocks: Option<fn(&str, &[Token]) -> Ranges>,
    /// The parts of a file, given by its name, text and tokens, that have other keywords than the
    /// language as a whole.
    pub dialects: fn(&str, &str, &[Token]) -> Vec<Dialect>,
    /// The keyword for the enclosing class itself, as opposed to its instance.
    pub own_type_keyword: Option<&'static str>,
    /// The keyword for the instance, seen as one of the parent class.
    pub parent_keyword: Option<&'static str>,
    /// Whether a dot with nothing in front of it names a member of the enclosing class.
    pub has_leading_dot: bool,
    /// The members that every function has, and whether each calls it with its own arguments.
    pub function_members: &'static [(&'static str, bool)],
    /// The name of the method that gives the value of `a[i]`, for an instance and for a class.
    pub index_methods: Option<[&'static str; 2]>,
}

type Ranges = Vec<Range<usize>>;

/// A declaration in the text that the parser read.
#[derive(Clone)]
pub struct Declared<'a> {
    pub text: &'a str,
    /// Where its name is, or else the text that implies it.
    pub at: Range<usize>,
    pub name: &'a str,
}

/// What the text of a declaration says. Its ranges are in [`Declared::text`].
#[derive(Default)]
pub struct Header {
    /// `None` if it cannot be called, or the text does not say how.
    pub parameters: Option<Vec<Range<usize>>>,
    /// The type of a variable, of an array's elements, or of a function's result.
    pub written_type: Option<WrittenType>,
    pub is_array: bool,
    pub is_constant: bool,
}

pub enum WrittenType {
    Named(Range<usize>),
    /// The class that the declaration is in.
    Own,
}

/// A name that is matched by its spelling. Its ranges are in the file's text.
#[derive(Clone, Debug)]
pub struct TextName {
    pub kind: TextKind,
    /// What the language calls it, with an article.
    pub noun: &'static str,
    /// The tokens of the name. There is at least one.
    pub name: Vec<Range<usize>>,
    pub parameters: Option<Vec<Range<usize>>>,
    /// The whole definition.
    pub whole: Range<usize>,
    /// The part of the file that it is private to.
    pub scope: Option<Range<usize>>,
}

/// Each kind has a name space of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextKind {
    /// It is replaced wherever its name stands.
    Macro,
    /// It is expanded where a directive names it.
    Directive,
    /// Members that a class can take in.
    Template,
    Library,
}

pub struct Dialect {
    pub range: Range<usize>,
    /// Separated by white space.
    pub keywords: &'static str,
}

impl Editing {
    /// A language with C's comments, and nothing else to say.
    pub const PLAIN: Self = Self {
        comment_marks: &[["/*", "*/"], ["//", "\n"]],
        header: None,
        text_names: |_| Vec::new(),
        text_kind_after: |_, _| None,
        keyword_blocks: None,
        dialects: |_, _, _| Vec::new(),
        own_type_keyword: None,
        parent_keyword: None,
        has_leading_dot: false,
        function_members: &[],
        index_methods: None,
    };
}

/// The tokens of `text[range]` without its comments, as ranges of `text`.
pub fn code_in(text: &str, range: Range<usize>, tokens: fn(&str) -> Vec<Token>) -> Vec<Token> {
    let shift = |Token { kind, range: it }| Token {
        kind,
        range: range.start + it.start..range.start + it.end,
    };
    let all = tokens(&text[range.clone()]).into_iter();
    all.filter(|it| it.kind != TokenKind::Comment).map(shift).collect()
}

/// 1 for an opening bracket, -1 for a closing one, and otherwise 0.
pub fn nesting(token: &str) -> i32 {
    match token {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

/// The items of the list in parentheses that `code` starts with, and the code after it.
pub fn parenthesized<'c>(text: &str, code: &'c [Token]) -> Option<(Ranges, &'c [Token])> {
    code.first().filter(|it| &text[it.range.clone()] == "(")?;
    let mut depth = 0;
    let closer = code.iter().position(|it| {
        depth += nesting(&text[it.range.clone()]);
        depth == 0
    })?;
    Some((comma_separated(text, &code[1..closer]), &code[closer + 1..]))
}

/// Splits `code` at the commas that are in no brackets.
pub fn comma_separated(text: &str, code: &[Token]) -> Ranges {
    let mut depth = 0;
    let items = code.split(|it| {
        depth += nesting(&text[it.range.clone()]);
        depth == 0 && &text[it.range.clone()] == ","
    });
    items.filter_map(|it| Some(it.first()?.range.start..it.last()?.range.end)).collect()
}
