//! Tokens, and the contexts that record which expansion each one came from.

use purview_core::id_type;
use purview_core::source::files::{ExpansionId, Location};
use purview_core::support::ids::{Id, IdVec};

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) symbol: Symbol,
    pub(super) start: u32,
    pub(super) end: u32,
    pub(super) context: ContextId,
}

impl Token {
    pub(super) fn with(self, symbol: Symbol) -> Self {
        Self { symbol, ..self }
    }

    #[inline]
    pub(super) fn ends_statement(self) -> bool {
        matches!(self.symbol, sym::NEWLINE | sym::SEMICOLON)
    }

    /// Whether a new statement may start after this token.
    #[inline]
    pub(super) fn precedes_statement(self) -> bool {
        self.ends_statement()
            || matches!(self.symbol, sym::OPEN_BRACE | sym::CLOSE_BRACE | sym::SCOPE_MARK)
    }
}

/// The interned text of a token. The first 128 symbols are the ASCII characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Symbol(pub(super) u32);

impl Symbol {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    /// Maps `#define` and the other commands whose `#` is optional to their plain form.
    #[inline]
    pub(super) fn without_optional_hash(self) -> Self {
        match self {
            sym::HASH_DEFINE => sym::DEFINE,
            sym::HASH_END_DEFINE => sym::END_DEFINE,
            sym::HASH_SETDEF => sym::SETDEF,
            sym::HASH_UNDEF => sym::UNDEF,
            sym::HASH_INCLUDE => sym::INCLUDE,
            _ => self,
        }
    }

    /// Whether the collector of definitions may have to process this symbol.
    #[inline]
    pub(super) fn may_declare_or_nest(self) -> bool {
        matches!(self, sym::OPEN_BRACE | sym::CLOSE_BRACE)
            || (sym::IF.0..=sym::END_SCOPE.0).contains(&self.0)
    }

    /// Whether this is cJass that may act on other lines than its own.
    #[inline]
    pub(super) fn shows_cjass(self) -> bool {
        matches!(self, sym::OPEN_BRACE | sym::CLOSE_BRACE | sym::BACKQUOTE | sym::PASTE | sym::ENUM)
            || (sym::IF.0..=sym::UNDEF.0).contains(&self.0)
    }

    /// Whether the expander may have to process this symbol, even if it names no macro.
    #[inline]
    pub(super) fn may_be_expander_command(self) -> bool {
        self == sym::BACKQUOTE || (sym::STOP.0..=sym::UNDEF.0).contains(&self.0)
    }
}

macro_rules! symbols {
    (chars { $($char:ident $byte:literal)* } texts { $($name:ident $text:literal)* }) => {
        pub(super) mod sym {
            use super::Symbol;
            #[expect(non_camel_case_types, clippy::upper_case_acronyms)]
            enum Order { $($name),* }
            $(pub const $char: Symbol = Symbol($byte as u32);)*
            $(pub const $name: Symbol = Symbol(128 + Order::$name as u32);)*
        }
        pub(super) const TEXTS: &[&str] = &[$($text),*];
    };
}

// The texts in double angle brackets are internal: the lexer never produces them. The order
// matters. The expander's commands lie between `STOP` and `UNDEF`, and the collector's between `IF`
// and `END_SCOPE`.
symbols! {
    chars {
        NEWLINE b'\n' SEMICOLON b';' COMMA b',' EQUALS b'=' BACKQUOTE b'`' BANG b'!' DOLLAR b'$'
        OPEN_PAREN b'(' CLOSE_PAREN b')' OPEN_BRACE b'{' CLOSE_BRACE b'}' LESS b'<' GREATER b'>'
        OPEN_BRACKET b'[' CLOSE_BRACKET b']' DOT b'.' ONE b'1'
    }
    texts {
        EMPTY "" INNER_COMMA "<<comma>>" STOP "<<stop>>" POISON "<<poison>>"
        SCOPE_MARK "<<scope>>" PENDING_RUN "<<run>>"
        DIRECTIVE "//!" PASTE "##" EQUAL_EQUAL "==" NOT_EQUAL "!=" GREATER_EQUAL ">=" LESS_EQUAL "<="
        AND_AND "&&" OR_OR "||" AND "and" OR "or" NOT "not" TRUE "true"
        IF "#if" ELSE_IF "#elseif" ELSE "#else" END_IF "#endif" ERROR "#error" GUARD "#guard"
        FOR "#for" END_FOR "#endfor" REPEAT "#repeat" END_REPEAT "#endrepeat"
        DEFINE "define" END_DEFINE "enddefine" SETDEF "setdef" UNDEF "undef" INCLUDE "include"
        ENUM "enum" END_ENUM "endenum" DEBUG "debug" PRIVATE "private" PUBLIC "public"
        LIBRARY "library" LIBRARY_ONCE "library_once" END_LIBRARY "endlibrary"
        SCOPE "scope" END_SCOPE "endscope" LAMBDA "lambda" FOR_LOOP "for" FORP_LOOP "forp"
        WHILE "while" WHILE_NOT "whilenot" INTEGER "integer"
        HASH_DEFINE "#define" HASH_END_DEFINE "#enddefine" HASH_SETDEF "#setdef"
        HASH_UNDEF "#undef" HASH_INCLUDE "#include" FUNCNAME "FUNCNAME"
        ENTER_ZINC "<<zinc>>" ENTER_VJASS "<<vjass>>" LEAVE_LANGUAGE "<<leave>>" ZINC_BLOCK "<<block>>"
        PLAIN "<<plain>>"
    }
}

pub(super) fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

id_type!(pub(super) ContextId);
id_type!(
    /// A library or scope, as far as private macros are concerned.
    pub(super) MacroScope
);

/// What all tokens of one expansion or include have in common.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Context {
    pub(super) expansion: Option<ExpansionId>,
    pub(super) depth: u16,
    /// Set by `//! nocjass`, and for a predefined macro's name that the program declares.
    pub(super) is_expansion_disabled: bool,
    /// The scope in which the macro that produced the tokens was defined.
    pub(super) scope: Option<MacroScope>,
}

pub(super) type Contexts = IdVec<ContextId, Context>;

#[inline]
pub(super) fn locate(contexts: &Contexts, token: Token) -> Location {
    Location { start: token.start, end: token.end, expansion: contexts[token.context].expansion }
}

/// Creates a token that sets the scope of the tokens after it. The scope is stored in `start`.
pub(super) fn scope_mark(near: Token, scope: Option<MacroScope>) -> Token {
    Token { symbol: sym::SCOPE_MARK, start: scope.map_or(0, |it| it.index() as u32 + 1), ..near }
}

pub(super) fn marked_scope(mark: Token) -> Option<MacroScope> {
    (mark.start as usize).checked_sub(1).map(MacroScope::from_index)
}
