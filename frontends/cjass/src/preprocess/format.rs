//! `sprintf` and the other macros of `cj_print.j`, which turn a format string into a concatenation.

use purview_frontend::phrases;

use super::expand::Expander;
use super::token::{Token, sym};
use crate::shared::rule::Cjass;

/// A macro that wraps a function, and takes a format and values in place of its string argument.
pub(super) struct Formatter {
    pub(super) name: &'static str,
    /// The start of the call. If it is empty, the function is `name` without its leading `s`.
    call: &'static str,
    /// The number of arguments before the format.
    leading: usize,
    /// The number of arguments after the values.
    trailing: usize,
}

const fn wrapper(name: &'static str, leading: usize, trailing: usize) -> Formatter {
    Formatter { name, call: "", leading, trailing }
}

pub(super) static FORMATTERS: [Formatter; 17] = [
    Formatter { call: "(", ..wrapper("sprintf", 0, 0) },
    Formatter {
        call: "DisplayTimedTextToPlayer(GetLocalPlayer(), 0., 0., 60.,",
        ..wrapper("printf", 0, 0)
    },
    wrapper("sBJDebugMsg", 0, 0),
    wrapper("sDisplayTextToPlayer", 3, 0),
    wrapper("sDisplayTimedTextToPlayer", 4, 0),
    wrapper("sDisplayTimedTextFromPlayer", 4, 0),
    wrapper("sSetTextTagText", 1, 1),
    wrapper("sQuestSetTitle", 1, 0),
    wrapper("sQuestSetDescription", 1, 0),
    wrapper("sQuestItemSetDescription", 1, 0),
    wrapper("sMultiboardSetTitleText", 1, 0),
    wrapper("sMultiboardSetItemsValue", 1, 0),
    wrapper("sMultiboardSetItemValue", 1, 0),
    wrapper("sDialogSetMessage", 1, 0),
    wrapper("sDialogAddButton", 1, 1),
    wrapper("sDialogAddQuitButton", 2, 1),
    wrapper("sLeaderboardAddItem", 1, 1),
];

/// Each format specifier with its template, in which `<...>` is an expression and `$` the value.
const SPECIFIERS: [(&str, &str); 12] = [
    ("i", "<I2S($)>"),
    ("r", "<R2S($)>"),
    ("s", "<($)>"),
    ("b", "<cj_sprintf_boolean($)>"),
    ("h", "<I2S(GetHandleId($))>"),
    ("v", "$"),
    ("p", "<cj_sprintf_p[GetPlayerId($)]>"),
    ("pc", "<cj_sprintf_pc[GetPlayerId($)]>"),
    ("ip", "<cj_sprintf_p[$]>"),
    ("ipc", "<cj_sprintf_pc[$]>"),
    ("igold", "|cffffdc00<I2S($)>|r"),
    ("ilumb", "|cff00c850<I2S($)>|r"),
];

const USER_SPECIFIERS_MACRO: &str = "cj_sprintf_argTyp_User";

/// A string concatenation under construction.
#[derive(Default)]
struct Concatenation {
    terms: Vec<Vec<Token>>,
    literal: String,
}

impl Expander<'_, '_> {
    pub(super) fn format(&mut self, formatter: &Formatter, arguments: &[Vec<Token>], site: Token) {
        let Some(result) = self.concatenation(formatter, arguments, site) else {
            return self.emit(site.with(sym::POISON));
        };
        let opening = match formatter.call {
            "" => format!("{}(", &formatter.name[1..]),
            call => call.to_owned(),
        };
        let mut all = arguments[..formatter.leading].to_vec();
        all.push(result);
        all.extend_from_slice(&arguments[arguments.len() - formatter.trailing..]);
        let mut tokens = self.session.synthesize_tokens(&opening, site);
        tokens.extend(all.join(&site.with(sym::COMMA)));
        tokens.push(site.with(sym::CLOSE_PAREN));
        self.push_expansion(&tokens, site);
    }

    fn concatenation(
        &mut self,
        formatter: &Formatter,
        arguments: &[Vec<Token>],
        site: Token,
    ) -> Option<Vec<Token>> {
        let format_arguments =
            arguments.get(formatter.leading..arguments.len().saturating_sub(formatter.trailing));
        let format = format_arguments
            .and_then(|format_arguments| self.literal(format_arguments.first()?, site));
        let (Some([_, values @ ..]), Some(format)) = (format_arguments, format) else {
            let message = format!("the format of `{}` must be a string literal", formatter.name);
            self.session.error(Cjass::Format, site, message);
            return None;
        };
        let user_name = self.session.synthesize_tokens(USER_SPECIFIERS_MACRO, site);
        let user_specifiers = self.literal(&user_name, site).unwrap_or_default();
        let user_specifiers: Vec<&str> = user_specifiers.split('^').skip(1).collect();
        let user_specifiers =
            user_specifiers.chunks_exact(2).map(|it| (it[0], it[1].trim_start_matches('=')));
        let specifiers: Vec<(&str, &str)> = SPECIFIERS.into_iter().chain(user_specifiers).collect();

        let (mut result, mut used, mut rest) = (Concatenation::default(), 0, format.as_str());
        let mut unknown_specifier = None;
        while let Some(first) = rest.chars().next() {
            rest = &rest[first.len_utf8()..];
            let matching = specifiers
                .iter()
                .filter(|(specifier, _)| matches!(first, '%' | '^') && rest.starts_with(specifier));
            if let Some((specifier, text)) = matching.max_by_key(|(specifier, _)| specifier.len()) {
                rest = &rest[specifier.len()..];
                self.append_specifier(
                    &mut result,
                    text,
                    values.get(used).map_or(&[], Vec::as_slice),
                    site,
                );
                used += 1;
            } else if let ('\\', Some(escaped)) = (first, rest.chars().next()) {
                rest = &rest[escaped.len_utf8()..];
                result.literal.extend(
                    (!matches!(escaped, '%' | '^')).then_some('\\').into_iter().chain([escaped]),
                );
            } else {
                let specifier =
                    rest.chars().next().filter(|it| first == '%' && it.is_ascii_alphanumeric());
                unknown_specifier = unknown_specifier.or(specifier);
                result.literal.push(first);
            }
        }
        if used != values.len() {
            let message = format!(
                "the format expects {}, but got {}",
                phrases::count(used, "value"),
                values.len()
            );
            self.session.error(Cjass::Format, site, message).help = unknown_specifier.map(|specifier| {
                format!("`%{specifier}` is not a format specifier; write `%i` for an integer, `%r` for a real, `%s` for a string")
            });
            return None;
        }
        self.end_literal(&mut result, site);
        if result.terms.is_empty() {
            return Some(self.session.synthesize_tokens("\"\"", site));
        }
        Some(result.terms.join(&site.with(self.session.symbols.intern("+"))))
    }

    fn literal(&mut self, tokens: &[Token], site: Token) -> Option<String> {
        match self.expand_isolated(tokens, site)[..] {
            [only] => self.session.symbols.string(only).map(str::to_owned),
            _ => None,
        }
    }

    fn append_specifier(
        &mut self,
        result: &mut Concatenation,
        text: &str,
        value: &[Token],
        site: Token,
    ) {
        for (index, part) in text.split(['<', '>']).enumerate() {
            if index % 2 == 0 {
                let written = self
                    .session
                    .symbols
                    .join_tokens(value)
                    .replace('\\', "\\\\")
                    .replace('"', "\\\"");
                result.literal.push_str(&part.replace('$', &written));
            } else {
                self.end_literal(result, site);
                let tokens = self.session.synthesize_tokens(part, site);
                let parts: Vec<&[Token]> = tokens.split(|it| it.symbol == sym::DOLLAR).collect();
                result.terms.push(parts.join(value));
            }
        }
    }

    fn end_literal(&mut self, result: &mut Concatenation, site: Token) {
        if !result.literal.is_empty() {
            let quoted = format!("\"{}\"", std::mem::take(&mut result.literal));
            result.terms.push(vec![site.with(self.session.symbols.intern(&quoted))]);
        }
    }
}
