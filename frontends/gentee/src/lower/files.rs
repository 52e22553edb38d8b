//! Loads and lowers the standard library, the main file, and the files that they include.

use purview_core::program::{ConstructKind, DeclarationKind, Origin, Visibility};
use purview_core::source::files::ExpansionKind;
use purview_core::source::span::Span;
use purview_frontend::limits::MAX_NESTING;
use purview_frontend::reader::{Input, Loaded};

use super::blocks::Content;
use super::constant_value::Value;
use super::{Lowering, host};
use crate::syntax::{Cursor, Rule, ScanError, scan, starts_name};

const LIBRARY: &str = "stdlib/stdlib.g";

impl Lowering<'_> {
    pub(super) fn program(&mut self, main: &Input) {
        let start = main.span(0, 0);
        // The built-in functions are declared, so that a program's overload does not hide them.
        self.builder().origin = Origin::Assumed;
        for name in
            host::headers(host::VM_SIGNATURES).map(|it| it.name).filter(|it| starts_name(it))
        {
            let id =
                self.builder().declare(name, start, DeclarationKind::Function, Visibility::Public);
            self.catalog.host_functions.insert(name, id);
        }
        self.predefine_macros(start);
        self.builder().origin = Origin::Program;

        let library = self.reader.load_as(ExpansionKind::Library, main, LIBRARY, start);
        self.has_library = matches!(library, Loaded::File(_) | Loaded::AlreadyLoaded(_));
        if !self.has_library {
            self.types.assume_library();
        }
        self.loaded(library, true);
        self.signatures.library_end = self.reader.builder.program().declarations.len();
        if let Some(main) = self.main.take() {
            self.file(main);
        }
    }

    pub(super) fn include(&mut self, cursor: &mut Cursor) {
        let is_header_valid = self.lone_keyword(cursor);
        self.command.sets_macros = true;
        self.block(cursor, is_header_valid, Content::Entries, |this, cursor, _| {
            if cursor.segment().starts_with(',') {
                cursor.at += 1;
                return;
            }
            let path = this.read(cursor, Rule::include_entry, |this, pair| {
                (this.span(&pair), this.inert_constant(pair))
            });
            match path {
                Some((at, Value::Text(path))) => this.include_file(&cursor.input, &path, at),
                Some((at, _)) => this.skip_file(at, "the name of this file is not known".into()),
                None => this.mark_unread_source(),
            }
        });
    }

    fn include_file(&mut self, from: &Input, path: &str, at: Span) {
        let lower_case = path.to_lowercase();
        let file_name = lower_case.rsplit(['/', '\\']).next();
        if lower_case.ends_with(".ge") {
            if !(self.has_library && file_name == Some("stdlib.ge")) {
                self.skip_file(at, format!("`{path}` is compiled, and cannot be read"));
            }
            return;
        }
        match self.reader.load(from, path, at) {
            Loaded::Missing => self.skip_file(at, format!("cannot find `{path}`")),
            loaded => self.loaded(loaded, self.is_in_library || file_name == Some("stdlib.g")),
        }
    }

    fn loaded(&mut self, loaded: Loaded, is_library: bool) {
        let was_in_library = std::mem::replace(&mut self.is_in_library, is_library);
        match loaded {
            Loaded::File(input) => {
                let whole = input.span(0, input.text.len());
                self.builder().lint_hints().library_code.extend(is_library.then_some(whole));
                self.file(input);
            }
            // The main file may itself be a part of the standard library.
            Loaded::AlreadyLoaded(name) => {
                if let Some(main) = self.main.take_if(|it| *it.name == name) {
                    self.file(main);
                }
            }
            Loaded::Failed => self.mark_unread_source(),
            Loaded::Missing => {}
        }
        self.is_in_library = was_in_library;
    }

    fn skip_file(&mut self, at: Span, message: String) {
        self.reader.skip_include(at, message);
        self.mark_unread_source();
    }

    fn mark_unread_source(&mut self) {
        self.builder().mark_unreadable_include();
        self.has_unread_source = true;
    }

    fn file(&mut self, input: Input) {
        let scanned = scan(&input.text);
        let character = |at| {
            input.span(input.text.floor_char_boundary(at), input.text.ceil_char_boundary(at + 1))
        };
        for error in scanned.errors {
            match error {
                _ if self.reader.is_abandoned() => break,
                ScanError::Syntax(at, message) => {
                    _ = self.reader.syntax_error(character(at), message)
                }
                ScanError::TooDeep(at) => self.reader.abandon(
                    character(at),
                    format!("blocks, brackets and strings nest more than {MAX_NESTING} deep"),
                ),
            }
        }
        let (start, end) = (input.span(0, 0), input.span(input.text.len(), input.text.len()));
        let mut cursor =
            Cursor { input, code: scanned.code, markers: scanned.markers, at: 0, next_marker: 0 };
        let visibility = std::mem::replace(&mut self.visibility, Visibility::Public);
        let command = std::mem::take(&mut self.command);
        let (types, signatures) = (self.types.private_count(), self.signatures.private_count());
        self.builder().open(ConstructKind::File, start);
        self.commands(&mut cursor);
        self.builder().close(end);
        self.types.forget_private(types);
        self.signatures.forget_private(signatures);
        (self.visibility, self.command) = (visibility, command);
    }
}
