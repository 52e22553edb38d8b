//! Describes the globals and functions of the lowered script to the core.

use ecow::{EcoString, eco_format};
use purview_core::evaluate::{Fault, FaultKind};
use purview_core::program::{
    ConstructKind, DeclarationId, DeclarationKind, Origin, Program, ProgramBuilder, Visibility,
};
use purview_core::source::span::Span;
use purview_core::support::ids::Id;
use rustc_hash::FxHashMap;

use super::meanings::Meanings;
use super::mentions::callees;
use super::outer;
use super::outer::Outers;
use crate::elaborate::model::Model;
use crate::interpret::runtime::{Kind, Tables, Variable};
use crate::ir::{Function, Global, LocalId, Script};

pub(super) struct Described {
    pub(super) program: Program,
    pub(super) tables: Tables,
    pub(super) meanings: Meanings,
}

pub(super) struct Describer<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) outers: &'a Outers,
    /// Each is described where it is written, so that a policy can let it capture.
    pub(super) lambdas: FxHashMap<&'a str, &'a Function>,
    pub(super) builder: ProgramBuilder,
    pub(super) tables: Tables,
    pub(super) meanings: Meanings,
    pub(super) function: Option<&'a Function>,
    /// Whether the function is the user's, and not made up or the API's.
    pub(super) is_written: bool,
    /// The function's locals in scope that `flush locals` would set to null here.
    pub(super) unflushed: Vec<LocalId>,
    /// The statement that is being described. Generated code has no place of its own.
    pub(super) at: Span,
}

pub(super) fn describe(
    model: &Model,
    api: &Script,
    script: &Script,
    start: Span,
) -> Result<Described, Fault> {
    let outers = &outer::collect(model, [api, script])?;
    let is_lambda = |it: &&Function| outers[&it.name].is_lambda;
    let mut describer = Describer {
        model,
        outers,
        lambdas: script.functions.iter().filter(is_lambda).map(|it| (&*it.name, it)).collect(),
        builder: ProgramBuilder::default(),
        tables: Tables::default(),
        meanings: Meanings::default(),
        function: None,
        is_written: false,
        unflushed: Vec::new(),
        at: Span::default(),
    };
    describer.builder.keeps_operations = true;
    api.globals.iter().chain(&script.globals).for_each(|it| describer.global(it));
    let called = callees(script);
    for function in api.functions.iter().chain(&script.functions) {
        if !is_lambda(&function) || called.contains(&function.name) {
            describer.named_function(function);
        }
    }
    let Describer { builder, tables, meanings, .. } = describer;
    if !tables.entry_points.contains_key("main") {
        let first = outers.values().map(|it| it.span).filter(|it| it.start >= start.start).min();
        let message = "there is no function `main` to run".into();
        return Err(Fault { kind: FaultKind::Error, span: first.unwrap_or(start), message });
    }
    Ok(Described { program: builder.finish(), tables, meanings })
}

impl<'a> Describer<'a> {
    /// What is made up has an empty `span`, and the trace leaves it out.
    pub(super) fn begin(
        &mut self,
        name: &str,
        span: Span,
        kind: DeclarationKind,
        variable: Variable,
    ) -> DeclarationId {
        self.builder.origin = if span == Span::default() { Origin::Host } else { Origin::Program };
        self.tables.variables.push(variable);
        self.builder.begin_declaration(name, span, kind, Visibility::Open)
    }

    fn begin_outer(
        &mut self,
        name: &EcoString,
        kind: DeclarationKind,
        variable: Variable,
    ) -> DeclarationId {
        let outer = &self.outers[name];
        let declaration = self.begin(&outer.spelling, outer.span, kind, variable);
        self.meanings.outers.insert(name.clone(), declaration);
        self.at = outer.span;
        declaration
    }

    fn global(&mut self, global: &Global) {
        let variable = Variable::new(Kind::of(&global.type_name), global.is_array);
        self.begin_outer(&global.name, DeclarationKind::Variable, variable);
        if let Some(declaration) = self.outers[&global.name].loads {
            self.at = self.source(declaration).1;
        }
        global.value.iter().for_each(|value| self.expr(value));
        self.builder.end_declaration();
    }

    fn named_function(&mut self, function: &'a Function) {
        let declaration =
            self.begin_outer(&function.name, DeclarationKind::Function, Variable::default());
        if function.parameters().next().is_none() {
            self.tables.entry_points.insert(function.name.clone(), declaration);
        }
        self.function(function);
        self.builder.end_declaration();
    }

    pub(super) fn function(&mut self, function: &'a Function) {
        let (outer, around) =
            (&self.outers[&function.name], (self.function, self.is_written, self.at));
        (self.function, self.is_written, self.at) =
            (Some(function), outer.span != Span::default(), outer.span);
        self.builder.open(ConstructKind::Function, outer.span);
        for (parameter, _) in function.parameters() {
            self.begin_local(parameter, DeclarationKind::Parameter);
            self.builder.end_declaration();
        }
        let unflushed = std::mem::take(&mut self.unflushed);
        self.statements(&function.body);
        self.unflushed = unflushed;
        self.builder.close(outer.closer);
        (self.function, self.is_written, self.at) = around;
    }

    pub(super) fn begin_local(&mut self, id: LocalId, kind: DeclarationKind) {
        let Some(local) = self.function.map(|it| &it.locals[id]) else { return };
        let variable = Variable::new(Kind::of(&local.type_name), local.is_array);
        match self.declaration_of(id).map(|it| self.source(it)) {
            Some((name, span)) => self.begin(name, span, kind, variable),
            None => self.begin(&self.made_up(id), Span::default(), kind, variable),
        };
    }

    /// The declaration that the user wrote for a local.
    pub(super) fn declaration_of(&self, id: LocalId) -> Option<DeclarationId> {
        self.function.filter(|_| self.is_written)?.locals[id].declaration
    }

    pub(super) fn made_up(&self, id: LocalId) -> EcoString {
        match self.function.map(|it| &it.locals[id].name) {
            Some(name) if !name.is_empty() => eco_format!("{name} ({})", id.index()),
            _ => eco_format!("temporary ({})", id.index()),
        }
    }

    /// The name of one of the user's declarations, and its place.
    pub(super) fn source(&self, declaration: DeclarationId) -> (&'a str, Span) {
        let program = &self.model.bound.resolved.graph.program;
        let declared = &program.declarations[declaration];
        (program.spelling(declared.name), declared.span)
    }
}
