//! The macros that have been defined, and what a use of one stands for.

use ecow::{EcoString, eco_format};
use purview_core::program::{Access, Operation, UseId};
use purview_core::source::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::constant_value::Value;
use super::{Identifier, Lowering};
use crate::runtime::Instruction;
use crate::syntax::{Pair, Pairs, Rule, member_name};
use crate::types::{DOUBLE, INT, STR, UINT};
use crate::typing::{Term, TermId};

/// The macro that stands in for every undefined one.
const FALLBACK: &str = "_DEFAULT";

#[derive(Default)]
pub(super) struct Macros {
    /// A member of a group is also here as `GROUP.NAME`.
    pub(super) values: FxHashMap<EcoString, Value>,
    /// Those of a `namedef` block, which need no `$`.
    pub(super) bare: FxHashSet<EcoString>,
}

impl Macros {
    /// The value of the macro that is `written` with or without its signs.
    pub(super) fn get(&self, written: &str) -> Option<&Value> {
        self.values.get(written.trim_matches('$'))
    }

    pub(super) fn is_macro(&self, written: &str) -> bool {
        written.starts_with('$') || (!self.bare.is_empty() && self.bare.contains(written))
    }

    /// The name that `written` stands for, which is most often itself.
    pub(super) fn spelled<'a>(&'a self, written: &'a str) -> &'a str {
        match self.is_macro(written).then(|| self.get(written)) {
            Some(Some(Value::Name(name))) => name,
            _ => written,
        }
    }

    /// The value of a macro in an expression. A group takes the member that follows it.
    pub(super) fn operand(&self, written: &str, rest: &mut Pairs) -> Value {
        match self.member_of_group(written, rest) {
            Some((name, _)) => self.value(&name),
            None => self.value(written),
        }
    }

    fn value(&self, written: &str) -> Value {
        self.get(written).or_else(|| self.get(FALLBACK)).cloned().unwrap_or(Value::Unknown)
    }

    fn member_of_group<'t>(
        &self,
        written: &str,
        rest: &mut Pairs<'t>,
    ) -> Option<(EcoString, Pair<'t>)> {
        let member = rest.peek().filter(|it| it.as_rule() == Rule::member)?;
        if self.get(written) != Some(&Value::Group) {
            return None;
        }
        rest.next();
        let name = member_name(&member);
        Some((eco_format!("{}.{name}", written.trim_matches('$')), member))
    }
}

impl Lowering<'_> {
    /// For a macro whose value is not written in the program.
    pub(super) fn known_value(&mut self, value: &Value, at: Span) -> TermId {
        let literal = match value {
            Value::Integer(it) => Instruction::Integer(if *it < 0 { INT } else { UINT }, *it),
            Value::Real(it) => Instruction::Real(DOUBLE, *it),
            Value::Text(it) => Instruction::Bytes(STR, it.as_bytes().into()),
            _ => return self.terms.unknown(),
        };
        self.plain_literal(at, literal)
    }

    /// Records the use of a macro, and gives its value.
    fn use_macro(&mut self, written: &str, span: Span) -> (UseId, Value) {
        let falls_back = self.macros.get(written).is_none() && self.macros.get(FALLBACK).is_some();
        let name = if falls_back { FALLBACK } else { written.trim_matches('$') };
        let mark = self.mark();
        let id = self.builder().use_name(name, span, Access::Macro);
        self.wrap(mark, Operation::Unevaluated, span);
        (id, self.macros.value(name))
    }

    /// A macro inside a literal, where a name is inserted as text.
    pub(super) fn macro_operand(&mut self, written: &str, span: Span) -> TermId {
        match self.use_macro(written, span) {
            (_, Value::Name(name)) => self.known_value(&Value::Text(name), span),
            (id, _) => self.macro_term(id, span),
        }
    }

    fn macro_term(&mut self, id: UseId, span: Span) -> TermId {
        self.emit_literal(span, || Instruction::Macro(id));
        self.terms.push(Term::Macro(id))
    }

    /// The name that an operand is or stands for. A keyword, or a macro of another value, gives its term.
    pub(super) fn expand_operand<'t>(
        &mut self,
        operand: &Pair<'t>,
        rest: &mut Pairs,
    ) -> Result<Identifier<'t>, TermId> {
        let (written, mut span) = (operand.as_str(), self.span(operand));
        if !self.macros.is_macro(written) {
            let is_size = written == "sizeof"
                && rest.peek().is_some_and(|it| it.as_rule() == Rule::arguments);
            let is_name = !is_size && !self.refuse_keyword(written, span);
            let name = is_name.then(|| Identifier { name: written.into(), span });
            return name.ok_or_else(|| self.terms.push(Term::Plain(is_size.then(|| UINT.into()))));
        }
        let (id, value) = match self.macros.member_of_group(written, rest) {
            Some((name, member)) => {
                span = span.to(self.span(&member));
                self.use_macro(&name, span)
            }
            None => self.use_macro(written, span),
        };
        let Value::Name(name) = value else { return Err(self.macro_term(id, span)) };
        Ok(Identifier { name: String::from(name).into(), span })
    }

    /// The name in a place where only a name may stand.
    pub(super) fn identifier<'t>(&mut self, pair: &Pair<'t>) -> Identifier<'t> {
        let (written, span) = (pair.as_str(), self.span(pair));
        if !self.refuse_keyword(written, span) && self.macros.is_macro(written) {
            match self.use_macro(written, span).1 {
                Value::Name(name) => return Identifier { name: String::from(name).into(), span },
                Value::Unknown => self.reader.mark_unparsed_name(written),
                _ => {
                    let message =
                        format!("expected a name, but `{written}` is a macro for a value");
                    self.reader.error("macros", span, message);
                }
            }
        }
        Identifier { name: written.into(), span }
    }
}
