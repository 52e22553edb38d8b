//! Defines macros: built-in ones, those from `-D`, and those in `define` blocks.

use ecow::EcoString;
use purview_core::program::{DeclarationKind, Operation, Visibility};
use purview_core::source::span::Span;

use super::Lowering;
use super::blocks::Content;
use super::constant_value::Value;
use super::terms::{Term, TermId};
use crate::syntax::{Cursor, Pair, Rule};

/// The state of one `define` block.
#[derive(Default)]
struct Definitions {
    group: Option<EcoString>,
    is_namedef: bool,
    /// The value for the next macro that has no explicit one.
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
            Some((name, text)) => (name, Value::from_option(text)),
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
        let parsed = self.read(cursor, Rule::define_header, |this, header_pair| {
            for part in header_pair.into_inner() {
                if part.as_rule() == Rule::name {
                    let term = this.terms.unknown();
                    this.declare_macro(part.as_str(), this.span(&part), Value::Group, term);
                    block.group = Some(part.as_str().into());
                } else if part.as_str() == "namedef" {
                    block.is_namedef = true;
                    this.macros.without_dollar.extend(block.group.clone());
                }
            }
        });
        self.command.sets_macros = true;
        self.block(cursor, parsed.is_some(), Content::Entries, |this, cursor, _| {
            this.read(cursor, Rule::definition, |this, pair| {
                this.definition_entry(pair, &mut block)
            });
        });
    }

    fn definition_entry(&mut self, entry: Pair, block: &mut Definitions) {
        let mut parts = entry.into_inner();
        let Some(name) = parts.next() else { return };
        let (name, span) = (name.as_str(), self.span(&name));
        self.reject_keyword(name, span);
        let (mark, expression) = (self.mark(), parts.next());
        let counted = Value::Integer(block.counter);
        let (value, term) = match expression {
            Some(expression) => self.macro_value(expression),
            None => (counted.clone(), self.known_value(&counted, span)),
        };
        block.counter = if let Value::Integer(it) = value { it.wrapping_add(1) } else { 0 };
        if let Some(group) = &block.group {
            self.declare_macro(&format!("{group}.{name}"), span, value.clone(), term);
        }
        self.declare_macro(name, span, value, term);
        // The runtime finds the value as the first child of the declaration's parent node.
        self.wrap(mark, Operation::Unevaluated, span);
        if block.is_namedef {
            self.macros.without_dollar.insert(name.into());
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
