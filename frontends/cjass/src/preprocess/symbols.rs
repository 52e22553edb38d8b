//! The symbol table, which interns the text of tokens.

use std::ops::Range;

use ecow::EcoString;
use rustc_hash::FxHashMap;

use super::token::{Symbol, TEXTS, Token, is_word_character, sym};

#[derive(Debug)]
pub(super) struct SymbolTable {
    texts: Vec<EcoString>,
    /// Nearly all texts are short. Packed into an integer, they hash and compare without a loop.
    short: FxHashMap<Packed, Symbol>,
    long: FxHashMap<EcoString, Symbol>,
}

/// A text of up to 15 bytes, with its length in the highest byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Packed(u64, u64);

impl Default for SymbolTable {
    fn default() -> Self {
        let (texts, short, long) = Default::default();
        let mut symbols = Self { texts, short, long };
        (0..128u8).for_each(|byte| _ = symbols.add(char::from(byte).encode_utf8(&mut [0])));
        TEXTS.iter().for_each(|text| _ = symbols.add(text));
        symbols.texts[sym::INNER_COMMA.index()] = ",".into();
        // A diagnostic may quote the poison token.
        symbols.texts[sym::POISON.index()] = "\u{FFFD}".into();
        symbols
    }
}

impl SymbolTable {
    pub(super) fn intern(&mut self, text: &str) -> Symbol {
        self.intern_part(text, 0..text.len())
    }

    /// Interns `text[part]`. Having the text after `part` lets it load 16 bytes at once.
    #[inline]
    pub(super) fn intern_part(&mut self, text: &str, part: Range<usize>) -> Symbol {
        if let Some([byte]) = text.as_bytes().get(part.clone()) {
            return Symbol(u32::from(*byte));
        }
        self.find_start(&text[part.start..], part.len()).unwrap_or_else(|| self.add(&text[part]))
    }

    pub(super) fn reserve(&mut self, count: usize) {
        self.texts.reserve(count);
        self.long.reserve(count);
    }

    pub(super) fn find(&self, text: &str) -> Option<Symbol> {
        self.find_start(text, text.len())
    }

    #[inline(always)]
    fn find_start(&self, text: &str, length: usize) -> Option<Symbol> {
        match Packed::start_of(text, length) {
            Some(packed) => self.short.get(&packed).copied(),
            None => self.long.get(&text[..length]).copied(),
        }
    }

    #[cold]
    fn add(&mut self, text: &str) -> Symbol {
        let (symbol, owned) = (Symbol(self.texts.len() as u32), EcoString::from(text));
        self.texts.push(owned.clone());
        match Packed::start_of(text, text.len()) {
            Some(packed) => self.short.insert(packed, symbol),
            None => self.long.insert(owned, symbol),
        };
        symbol
    }

    #[inline]
    pub(super) fn text(&self, token: Token) -> &str {
        &self.texts[token.symbol.index()]
    }

    pub(super) fn is_word(&self, token: Token) -> bool {
        self.text(token).starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
    }

    /// The text between the quotes, if `token` is a string.
    pub(super) fn string(&self, token: Token) -> Option<&str> {
        self.text(token).strip_prefix('"')?.strip_suffix('"')
    }

    /// Joins the tokens' texts, with a space only where two words would otherwise merge.
    pub(super) fn join_tokens(&self, tokens: &[Token]) -> String {
        let mut joined = String::new();
        for token in tokens.iter().filter(|token| token.symbol != sym::SCOPE_MARK) {
            let text = self.text(*token);
            if joined.ends_with(is_word_character) && text.starts_with(is_word_character) {
                joined.push(' ');
            }
            joined.push_str(text);
        }
        joined
    }
}

impl Packed {
    #[inline]
    fn start_of(text: &str, length: usize) -> Option<Self> {
        const MAX_LENGTH: usize = size_of::<u128>() - 1;
        if length > MAX_LENGTH {
            return None;
        }
        let bytes = text.as_bytes().first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; _];
            padded[..length].copy_from_slice(&text.as_bytes()[..length]);
            padded
        });
        let prefix = u128::from_le_bytes(bytes) & ((1 << (8 * length)) - 1);
        let packed = prefix | (length as u128) << (8 * MAX_LENGTH);
        Some(Self(packed as u64, (packed >> 64) as u64))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn texts_share_a_symbol_only_if_they_are_equal_whatever_follows_them() {
        let (text, mut symbols) = ("ab\0\0cdefghijklmnopqrstuvwxyz", SymbolTable::default());
        let all: Vec<_> = (0..=text.len()).map(|end| symbols.intern_part(text, 0..end)).collect();
        for (end, symbol) in all.into_iter().enumerate() {
            assert_eq!(symbols.texts[symbol.index()], text[..end]);
            assert_eq!(symbols.find(&text[..end]), Some(symbol));
        }
    }
}
