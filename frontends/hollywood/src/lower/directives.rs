//! Lowers preprocessor commands.

use std::mem;

use ecow::EcoString;
use purview_core::program::Operation;
use purview_core::source::span::Span;
use purview_frontend::reader::Loaded;

use super::Lowering;
use super::conditionals::Branch;
use super::constants::Value;
use super::cursor::Cursor;
use crate::syntax::tokens::Token;
use crate::syntax::{Rule, tokens};

/// The commands that have no effect on names.
const SETTINGS: &str = "ANIM APPAUTHOR APPCOPYRIGHT APPDESCRIPTION APPENTRY APPICON APPIDENTIFIER \
    APPTITLE APPVERSION BACKFILL BGPIC BRUSH CATALOG DIRECTORY DISPLAY FILE FONT ICON LINKER MENU \
    MUSIC OPTIONS PALETTE SAMPLE SCREEN SPRITE USING VIDEO WARNING";

/// The last version of Hollywood whose commands are all known.
const KNOWN_VERSION: f64 = 10.0;

impl Lowering<'_, '_> {
    pub(super) fn directive(&mut self, token: Token) {
        let word = token.text(self.cursor.text()).to_ascii_uppercase();
        if let Ok(branch) = word.parse::<Branch>() {
            return self.conditional(branch, token);
        }
        let at = self.cursor.take(token);
        match &word[1..] {
            "INCLUDE" => self.include(at),
            "REQUIRE" => {
                if let Some(plugin) = self.directive_arguments() {
                    self.builtins.require(&plugin);
                }
            }
            "ERROR" => {
                let text = self.directive_arguments().unwrap_or_default();
                let message = format!("the script stops compilation with `@ERROR`: {text:?}");
                self.reader.error("conditional-compilation", at, message);
            }
            "VERSION" => {
                let version = self.first_argument();
                self.is_for_later_version |=
                    matches!(version, Some(Value::Number(it)) if it > KNOWN_VERSION);
            }
            name if SETTINGS.split(' ').any(|it| it == name) => _ = self.directive_arguments(),
            _ if self.is_for_later_version => {
                let message = format!("`{word}` is not a preprocessor command that purview knows");
                self.reader.error("syntax", at, message).as_warning().help(
                    "the script asks for a later version of Hollywood, so the command is skipped",
                );
                let next = self.cursor.peek();
                if next.end > next.start && !tokens::starts_line(self.cursor.text(), next.start) {
                    self.first_argument();
                }
            }
            _ => {
                self.syntax_error(at, format!("`{word}` is not a preprocessor command"), None);
                self.recover(0);
            }
        }
    }

    /// Lowers the arguments, and returns the first if it is a known string.
    fn directive_arguments(&mut self) -> Option<EcoString> {
        match self.first_argument()? {
            Value::Text(text) => Some(text),
            Value::Number(_) => None,
        }
    }

    fn first_argument(&mut self) -> Option<Value> {
        self.fragment(Rule::values, |this, values| {
            this.first_constant("a preprocessor command", values)
        })
    }

    fn include(&mut self, at: Span) {
        let Some(path) = self.directive_arguments() else {
            return self.skip_include(at, "the name of this file is not known".into());
        };
        let shown = path.replace("\n", "\\n").replace("\r", "\\r");
        if path.to_ascii_lowercase().ends_with(".hwa") {
            return self.skip_include(at, format!("`{shown}` is a compiled applet"));
        }
        // Without this check, the loader would read the whole file before finding that it is a
        // repeat.
        if !self.included.insert((self.cursor.input.name.clone(), path.clone())) {
            return;
        }
        match self.reader.load(&self.cursor.input, &path, at) {
            Loaded::File(input) => {
                let included = Cursor::of_file(self.reader, input);
                let includer = mem::replace(&mut self.cursor, included);
                self.cursor.includer = Some(Box::new(includer));
            }
            Loaded::Missing => self.skip_include(at, format!("cannot find `{shown}`")),
            Loaded::Failed => self.unread_include(at),
            Loaded::AlreadyLoaded(_) => {}
        }
    }

    fn skip_include(&mut self, at: Span, message: String) {
        self.reader.skip_include(at, message);
        self.unread_include(at);
    }

    fn unread_include(&mut self, at: Span) {
        self.leaf(Operation::Unsupported("an include that was not read"), at);
        self.reader.builder.lint_hints().unparsed_code.insert(at);
    }
}
