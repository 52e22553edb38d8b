//! The definitions of macros: built in, given as options, and written in `define`.

use ecow::EcoString;
use purview_core::program::{DeclarationKind, Operation, Visibility};
use purview_core::source::span::Span;

use super::Lowering;
use super::blocks::Content;
use super::constant_value::Value;
use crate::syntax::{Cursor, Pair, Rule};
use crate::typing::{Term, TermId};

/// The state of one `define` block.
#[derive(Default)]
struct Definitions {
    group: Option<EcoString>,
    is_bare: bool,
    /// The value of a macro that is given none.
    counter: i64,
}

impl Lowering<'_> {
    pub(super) fn predefine_macros(&mut self, at: Span) {
        let built_in = [
            ("_WINDOWS", Value::Integer(1)),
            ("_LINUX", Value::Integer(0)),
            ("_LINE", Value::Opaque),
            ("_FILE", Value::Opaque),
            ("_DATE", Value::Opaque),
            ("_TIME", Value::Opaque),
        ];
        let given = self.reader.defines.iter().map(|define| match define.split_once('=') {
            Some((name, text)) => (name, Value::of_option(text)),
            None => (define.as_str(), Value::Integer(1)),
        });
        for (name, value) in built_in.into_iter().chain(given) {
            let mark = self.mark();
            let term = self.known_value(&value, at);
            self.declare_macro(name, at, value, term);
            self.wrap(mark, Operation::Unevaluated, at);
        }
    }

    pub(super) fn define(&mut self, cursor: &mut Cursor) {
        let mut block = Definitions::default();
        let head = self.read(cursor, Rule::define_head, |this, head| {
            for part in head.into_inner() {
                if part.as_rule() == Rule::name {
                    let term = this.terms.unknown();
                    this.declare_macro(part.as_str(), this.span(&part), Value::Group, term);
                    block.group = Some(part.as_str().into());
                } else if part.as_str() == "namedef" {
                    block.is_bare = true;
                    this.macros.bare.extend(block.group.clone());
                }
            }
        });
        self.command.sets_macros = true;
        self.block(cursor, head.is_some(), Content::Entries, |this, cursor, _| {
            this.read(cursor, Rule::definition, |this, pair| {
                this.definition_entry(pair, &mut block)
            });
        });
    }

    fn definition_entry(&mut self, entry: Pair, block: &mut Definitions) {
        let mut parts = entry.into_inner();
        let Some(name) = parts.next() else { return };
        let (name, span) = (name.as_str(), self.span(&name));
        self.refuse_keyword(name, span);
        let (mark, written) = (self.mark(), parts.next());
        let counted = Value::Integer(block.counter);
        let (value, term) = match written {
            Some(written) => self.macro_value(written),
            None => (counted.clone(), self.known_value(&counted, span)),
        };
        block.counter = if let Value::Integer(it) = value { it.wrapping_add(1) } else { 0 };
        if let Some(group) = &block.group {
            self.declare_macro(&format!("{group}.{name}"), span, value.clone(), term);
        }
        self.declare_macro(name, span, value, term);
        // A run finds the value as the first child of what holds the declaration.
        self.wrap(mark, Operation::Unevaluated, span);
        if block.is_bare {
            self.macros.bare.insert(name.into());
        }
    }

    fn macro_value(&mut self, value: Pair) -> (Value, TermId) {
        let mut parts = value.clone().into_inner();
        match (parts.next(), parts.next()) {
            (Some(only), None)
                if only.as_rule() == Rule::name && !self.macros.is_macro(only.as_str()) =>
            {
                (Value::Name(only.as_str().into()), self.terms.unknown())
            }
            _ => self.typed_constant(value),
        }
    }

    fn declare_macro(&mut self, name: &str, span: Span, value: Value, term: TermId) {
        let id = self.builder().declare(name, span, DeclarationKind::Macro, Visibility::Public);
        self.terms.push(Term::Define(id, term));
        self.macros.values.insert(name.into(), value);
    }
}
