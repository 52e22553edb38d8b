//! `sprintf` and its kin from `cj_print.j`, which turn a format into a concatenation.

use purview_frontend::phrases;

use super::expand::Expander;
use super::token::{Token, sym};
use crate::shared::rule::Cjass;

/// A macro that takes a format and its values where a function takes a string.
pub(super) struct Formatter {
    pub(super) name: &'static str,
    /// The call, up to its first argument. Empty for "the name without its `s`".
    call: &'static str,
    leading: usize,
    trailing: usize,
}

const fn wrapping(name: &'static str, leading: usize, trailing: usize) -> Formatter {
    Formatter { name, call: "", leading, trailing }
}

pub(super) static FORMATTERS: [Formatter; 17] = [
    Formatter { call: "(", ..wrapping("sprintf", 0, 0) },
    Formatter {
        call: "DisplayTimedTextToPlayer(GetLocalPlayer(), 0., 0., 60.,",
        ..wrapping("printf", 0, 0)
    },
    wrapping("sBJDebugMsg", 0, 0),
    wrapping("sDisplayTextToPlayer", 3, 0),
    wrapping("sDisplayTimedTextToPlayer", 4, 0),
    wrapping("sDisplayTimedTextFromPlayer", 4, 0),
    wrapping("sSetTextTagText", 1, 1),
    wrapping("sQuestSetTitle", 1, 0),
    wrapping("sQuestSetDescription", 1, 0),
    wrapping("sQuestItemSetDescription", 1, 0),
    wrapping("sMultiboardSetTitleText", 1, 0),
    wrapping("sMultiboardSetItemsValue", 1, 0),
    wrapping("sMultiboardSetItemValue", 1, 0),
    wrapping("sDialogSetMessage", 1, 0),
    wrapping("sDialogAddButton", 1, 1),
    wrapping("sDialogAddQuitButton", 2, 1),
    wrapping("sLeaderboardAddItem", 1, 1),
];

/// Each code with its text, in which `<...>` is an expression and `$` the value.
const CODES: [(&str, &str); 12] = [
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

const USER_CODES: &str = "cj_sprintf_argTyp_User";

/// A concatenation that is being put together.
#[derive(Default)]
struct Sum {
    terms: Vec<Vec<Token>>,
    literal: String,
}

impl Expander<'_, '_> {
    pub(super) fn format(&mut self, formatter: &Formatter, arguments: &[Vec<Token>], site: Token) {
        let Some(sum) = self.concatenation(formatter, arguments, site) else {
            return self.emit(site.with(sym::POISON));
        };
        let opening = match formatter.call {
            "" => format!("{}(", &formatter.name[1..]),
            call => call.to_owned(),
        };
        let mut all = arguments[..formatter.leading].to_vec();
        all.push(sum);
        all.extend_from_slice(&arguments[arguments.len() - formatter.trailing..]);
        let mut tokens = self.session.tokens_at(&opening, site);
        tokens.extend(all.join(&site.with(sym::COMMA)));
        tokens.push(site.with(sym::CLOSE_PAREN));
        self.paste(&tokens, site);
    }

    fn concatenation(
        &mut self,
        formatter: &Formatter,
        arguments: &[Vec<Token>],
        site: Token,
    ) -> Option<Vec<Token>> {
        let own =
            arguments.get(formatter.leading..arguments.len().saturating_sub(formatter.trailing));
        let format = own.and_then(|own| self.literal(own.first()?, site));
        let (Some([_, values @ ..]), Some(format)) = (own, format) else {
            let message = format!("the format of `{}` must be a string literal", formatter.name);
            self.session.error(Cjass::Format, site, message);
            return None;
        };
        let user_name = self.session.tokens_at(USER_CODES, site);
        let user_codes = self.literal(&user_name, site).unwrap_or_default();
        let user_codes: Vec<&str> = user_codes.split('^').skip(1).collect();
        let user_codes =
            user_codes.chunks_exact(2).map(|it| (it[0], it[1].trim_start_matches('=')));
        let codes: Vec<(&str, &str)> = CODES.into_iter().chain(user_codes).collect();

        let (mut sum, mut used, mut rest) = (Sum::default(), 0, format.as_str());
        let mut unknown_code = None;
        while let Some(first) = rest.chars().next() {
            rest = &rest[first.len_utf8()..];
            let fitting = codes
                .iter()
                .filter(|(code, _)| matches!(first, '%' | '^') && rest.starts_with(code));
            if let Some((code, text)) = fitting.max_by_key(|(code, _)| code.len()) {
                rest = &rest[code.len()..];
                self.append_code(&mut sum, text, values.get(used).map_or(&[], Vec::as_slice), site);
                used += 1;
            } else if let ('\\', Some(escaped)) = (first, rest.chars().next()) {
                rest = &rest[escaped.len_utf8()..];
                sum.literal.extend(
                    (!matches!(escaped, '%' | '^')).then_some('\\').into_iter().chain([escaped]),
                );
            } else {
                let code =
                    rest.chars().next().filter(|it| first == '%' && it.is_ascii_alphanumeric());
                unknown_code = unknown_code.or(code);
                sum.literal.push(first);
            }
        }
        if used != values.len() {
            let message = format!(
                "the format asks for {}, but gets {}",
                phrases::count(used, "value"),
                values.len()
            );
            self.session.error(Cjass::Format, site, message).help = unknown_code.map(|code| {
                format!("`%{code}` is no code here; write `%i` for an integer, `%r` for a real, `%s` for a string")
            });
            return None;
        }
        self.end_literal(&mut sum, site);
        if sum.terms.is_empty() {
            return Some(self.session.tokens_at("\"\"", site));
        }
        Some(sum.terms.join(&site.with(self.session.symbols.intern("+"))))
    }

    fn literal(&mut self, tokens: &[Token], site: Token) -> Option<String> {
        match self.isolated(tokens, site)[..] {
            [only] => self.session.symbols.string(only).map(str::to_owned),
            _ => None,
        }
    }

    fn append_code(&mut self, sum: &mut Sum, text: &str, value: &[Token], site: Token) {
        for (index, part) in text.split(['<', '>']).enumerate() {
            if index % 2 == 0 {
                let written =
                    self.session.symbols.squeezed(value).replace('\\', "\\\\").replace('"', "\\\"");
                sum.literal.push_str(&part.replace('$', &written));
            } else {
                self.end_literal(sum, site);
                let tokens = self.session.tokens_at(part, site);
                let parts: Vec<&[Token]> = tokens.split(|it| it.symbol == sym::DOLLAR).collect();
                sum.terms.push(parts.join(value));
            }
        }
    }

    fn end_literal(&mut self, sum: &mut Sum, site: Token) {
        if !sum.literal.is_empty() {
            let quoted = format!("\"{}\"", std::mem::take(&mut sum.literal));
            sum.terms.push(vec![site.with(self.session.symbols.intern(&quoted))]);
        }
    }
}
