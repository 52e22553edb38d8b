//! The predefined macros, and those from the command line.

use purview_core::source::files::Provenance;

use super::definition::definitions;
use super::expand::Expander;
use super::format::Formatter;
use super::macros::{Body, Macro, MacroTable};
use super::token::{Context, Token, sym};
use super::{Session, format};
use crate::shared::config::Config;

/// A macro whose text depends on where it is used.
#[derive(Clone, Copy)]
pub(super) enum Predefined {
    Counter,
    CounterState,
    CounterIncrement,
    CounterReset,
    FunctionName,
    FirstWord,
    WithoutFirstWord,
    Format(&'static Formatter),
}

impl Predefined {
    pub(super) fn is_variadic(self) -> bool {
        matches!(self, Self::Format(_))
    }
}

const COMPUTED: [(&str, Option<usize>, Predefined); 7] = [
    ("COUNTER", None, Predefined::Counter),
    ("COUNTER_ST", None, Predefined::CounterState),
    ("CounterInc", Some(0), Predefined::CounterIncrement),
    ("CounterReset", Some(0), Predefined::CounterReset),
    ("FUNCNAME", None, Predefined::FunctionName),
    ("FIRST_WORD", Some(1), Predefined::FirstWord),
    ("WITHOUT_FIRST_WORD", Some(1), Predefined::WithoutFirstWord),
];

type TextOfConfig = for<'a> fn(&Config<'a>) -> &'a str;

const FIXED: [(&str, TextOfConfig); 10] = [
    ("DATE", |config| config.date),
    ("TIME", |config| config.time),
    ("DEBUG", |config| if config.debug { "1" } else { "0" }),
    ("AUTOFLUSH_LOCALS", |config| if config.auto_flush { "1" } else { "0" }),
    ("WAR3VER", |_| "WAR3VER_24"),
    ("DEF_BOOLEXPR_TRUE", |_| "cj_true_filter"),
    ("DEF_BOOLEXPR_TRUE_FUNC", |_| "Condition(function cj_true_condition)"),
    ("IS_CUSTOM_BJ", |_| "0"),
    ("IS_CUSTOM_CJ", |_| "0"),
    ("WEATHER_ON_MARS", |_| "0"),
];

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    FIXED.iter().map(|it| it.0).chain(COMPUTED.iter().map(|it| it.0))
}

pub(super) fn table(session: &mut Session) -> MacroTable {
    let config = session.config;
    let start =
        session.sources.add("<predefined>".into(), String::new(), Provenance::BuiltIn).base();
    let context = session.contexts.push(Context::default());
    let site = Token { symbol: sym::EMPTY, start, end: start, context };
    let mut macros = MacroTable::default();
    let mut add = |session: &mut Session, name, parameters: Option<usize>, body| {
        macros.insert(Macro {
            name: session.synthesize_tokens(name, site),
            parameters: parameters.map(|count| vec![sym::EMPTY; count]),
            body,
            scope: None,
            is_private: false,
            is_built_in: true,
        });
    };
    for (name, text) in FIXED {
        let body = Body::Tokens(session.synthesize_tokens(text(config), site));
        add(session, name, None, body);
    }
    for (name, parameters, predefined) in COMPUTED {
        add(session, name, parameters, Body::Predefined(predefined));
    }
    if session.includes_cj_print {
        for formatter in &format::FORMATTERS {
            add(session, formatter.name, Some(1), Body::Predefined(Predefined::Format(formatter)));
        }
    }
    macros
}

/// Adds the caller's macros, which override the program's definitions of the same names.
pub(super) fn add_command_line(session: &mut Session, macros: &mut MacroTable) {
    for written in session.config.defines {
        let text = if written.contains('=') {
            written.replacen('=', " = ", 1)
        } else {
            format!("{written} = 1")
        };
        let base =
            session.sources.add("<command line>".into(), text.clone(), Provenance::User).base();
        let context = session.contexts.push(Context::default());
        let tokens = session.lex(&text, base, context);
        if let Some(&first) = tokens.first() {
            for found in definitions(session, &mut tokens.as_slice(), first) {
                if let Some(Body::Tokens(overridden)) =
                    macros.conflicting_definition(&found).map(|it| &it.body)
                {
                    session.note_unused_definition(overridden);
                }
                macros.insert(found);
            }
        }
    }
}

impl Expander<'_, '_> {
    pub(super) fn apply_predefined(
        &mut self,
        predefined: Predefined,
        arguments: &[Vec<Token>],
        site: Token,
    ) {
        let text = match predefined {
            Predefined::Counter => {
                self.warn_about_counter(site);
                self.counter += 1;
                (self.counter - 1).to_string()
            }
            Predefined::CounterState => self.counter.to_string(),
            Predefined::CounterIncrement => return self.counter += 1,
            Predefined::CounterReset => return self.counter = 0,
            Predefined::FunctionName => {
                self.functions.name_at_end(&self.output, &self.session.symbols).to_owned()
            }
            Predefined::FirstWord | Predefined::WithoutFirstWord => {
                let argument = arguments.first().map_or(&[][..], Vec::as_slice);
                let (first, rest) = argument.split_at(argument.len().min(1));
                return self.push_expansion(
                    if matches!(predefined, Predefined::FirstWord) { first } else { rest },
                    site,
                );
            }
            Predefined::Format(formatter) => return self.format(formatter, arguments, site),
        };
        for token in self.session.synthesize_tokens(&text, site) {
            self.emit(token);
        }
    }
}
