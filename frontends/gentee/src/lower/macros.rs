//! The table of macros, and the expansion of their uses.

use ecow::{EcoString, eco_format};
use purview_core::program::{Access, Operation, UseId};
use purview_core::source::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::Instruction;
use super::constant_value::Value;
use super::terms::{Term, TermId};
use super::types::{DOUBLE, INT, STR, UINT};
use super::{Identifier, Lowering};
use crate::syntax::{Pair, Pairs, Rule, member_name};

/// If this macro is defined, it replaces every undefined one.
const FALLBACK: &str = "_DEFAULT";

#[derive(Default)]
pub(super) struct Macros {
    /// A member of a group is also stored as `GROUP.NAME`.
    pub(super) values: FxHashMap<EcoString, Value>,
    /// The macros of `namedef` blocks, which need no `$`.
    pub(super) without_dollar: FxHashSet<EcoString>,
}

impl Macros {
    /// The value of a macro, which may be spelled with or without `$`.
    pub(super) fn get(&self, spelling: &str) -> Option<&Value> {
        self.values.get(spelling.trim_matches('$'))
    }

    pub(super) fn is_macro(&self, spelling: &str) -> bool {
        spelling.starts_with('$')
            || (!self.without_dollar.is_empty() && self.without_dollar.contains(spelling))
    }

    /// The name that `spelling` expands to. Anything but a macro for a name is returned unchanged.
    pub(super) fn expand_name<'a>(&'a self, spelling: &'a str) -> &'a str {
        match self.is_macro(spelling).then(|| self.get(spelling)) {
            Some(Some(Value::Name(name))) => name,
            _ => spelling,
        }
    }

    /// The value of a macro in an expression. For a group, this consumes the `.NAME` that follows.
    pub(super) fn operand(&self, spelling: &str, rest: &mut Pairs) -> Value {
        match self.member_of_group(spelling, rest) {
            Some((name, _)) => self.value(&name),
            None => self.value(spelling),
        }
    }

    fn value(&self, spelling: &str) -> Value {
        self.get(spelling).or_else(|| self.get(FALLBACK)).cloned().unwrap_or(Value::Unknown)
    }

    fn member_of_group<'t>(
        &self,
        spelling: &str,
        rest: &mut Pairs<'t>,
    ) -> Option<(EcoString, Pair<'t>)> {
        let member = rest.peek().filter(|it| it.as_rule() == Rule::member)?;
        if self.get(spelling) != Some(&Value::Group) {
            return None;
        }
        rest.next();
        let name = member_name(&member);
        Some((eco_format!("{}.{name}", spelling.trim_matches('$')), member))
    }
}

impl Lowering<'_> {
    /// Emits the value of a macro that has no expression in the source.
    pub(super) fn known_value(&mut self, value: &Value, at: Span) -> TermId {
        let literal = match value {
            Value::Integer(it) => Instruction::Integer(if *it < 0 { INT } else { UINT }, *it),
            Value::Real(it) => Instruction::Real(DOUBLE, *it),
            Value::Text(it) => Instruction::Bytes(STR, it.as_bytes().into()),
            _ => return self.terms.unknown(),
        };
        self.plain_literal(at, literal)
    }

    /// Records the use of a macro, and returns its value.
    fn use_macro(&mut self, spelling: &str, span: Span) -> (UseId, Value) {
        let falls_back = self.macros.get(spelling).is_none() && self.macros.get(FALLBACK).is_some();
        let name = if falls_back { FALLBACK } else { spelling.trim_matches('$') };
        let mark = self.mark();
        let id = self.builder().use_name(name, span, Access::Macro);
        self.wrap(mark, Operation::Unevaluated, span);
        (id, self.macros.value(name))
    }

    /// Lowers a macro inside a literal. A macro for a name is inserted as text.
    pub(super) fn macro_operand(&mut self, spelling: &str, span: Span) -> TermId {
        match self.use_macro(spelling, span) {
            (_, Value::Name(name)) => self.known_value(&Value::Text(name), span),
            (id, _) => self.macro_term(id, span),
        }
    }

    fn macro_term(&mut self, id: UseId, span: Span) -> TermId {
        self.emit_literal(span, || Instruction::Macro(id));
        self.terms.push(Term::Macro(id))
    }

    /// The name that an operand expands to. For a keyword, or a macro whose value is not a name,
    /// the error holds the operand's term.
    pub(super) fn expand_operand<'t>(
        &mut self,
        operand: &Pair<'t>,
        rest: &mut Pairs,
    ) -> Result<Identifier<'t>, TermId> {
        let (spelling, mut span) = (operand.as_str(), self.span(operand));
        if !self.macros.is_macro(spelling) {
            let is_size = spelling == "sizeof"
                && rest.peek().is_some_and(|it| it.as_rule() == Rule::arguments);
            let is_name = !is_size && !self.reject_keyword(spelling, span);
            let name = is_name.then(|| Identifier { name: spelling.into(), span });
            return name.ok_or_else(|| self.terms.push(Term::Fixed(is_size.then(|| UINT.into()))));
        }
        let (id, value) = match self.macros.member_of_group(spelling, rest) {
            Some((name, member)) => {
                span = span.to(self.span(&member));
                self.use_macro(&name, span)
            }
            None => self.use_macro(spelling, span),
        };
        let Value::Name(name) = value else { return Err(self.macro_term(id, span)) };
        Ok(Identifier { name: String::from(name).into(), span })
    }

    /// Expands an identifier in a position where only a name is allowed.
    pub(super) fn identifier<'t>(&mut self, pair: &Pair<'t>) -> Identifier<'t> {
        let (spelling, span) = (pair.as_str(), self.span(pair));
        if !self.reject_keyword(spelling, span) && self.macros.is_macro(spelling) {
            match self.use_macro(spelling, span).1 {
                Value::Name(name) => return Identifier { name: String::from(name).into(), span },
                Value::Unknown => self.reader.mark_unparsed_name(spelling),
                _ => {
                    let message =
                        format!("expected a name, but `{spelling}` is a macro for a value");
                    self.reader.error("macros", span, message);
                }
            }
        }
        Identifier { name: spelling.into(), span }
    }
}
