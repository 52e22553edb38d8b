//! Translates the lowered script into a neutral program with operations, which the evaluator can
//! run.

mod expected_bindings;
mod expressions;
mod statements;
mod symbols;

use ecow::{EcoString, eco_format};
use purview_core::evaluate::{RuntimeError, RuntimeErrorKind};
use purview_core::program::{
    ConstructKind, DeclarationId, DeclarationKind, Origin, Program, ProgramBuilder, Visibility,
};
use purview_core::source::span::Span;
use purview_core::support::ids::Id;
use rustc_hash::FxHashMap;

use self::expected_bindings::ExpectedBindings;
use self::symbols::Symbols;
use crate::elaborate::model::Model;
use crate::interpret::references::callees;
use crate::interpret::runtime::{Tables, ValueType, Variable};
use crate::ir::{Function, Global, LocalId, Script};

pub(super) struct Translation {
    pub(super) program: Program,
    pub(super) tables: Tables,
    pub(super) expected_bindings: ExpectedBindings,
}

struct Translator<'a> {
    model: &'a Model<'a>,
    symbols: &'a Symbols,
    /// Each lambda is translated where it is written, so that a policy can let it capture.
    lambdas: FxHashMap<&'a str, &'a Function>,
    builder: ProgramBuilder,
    tables: Tables,
    expected_bindings: ExpectedBindings,
    function: Option<&'a Function>,
    /// Whether the current function is the user's, rather than generated or part of the API.
    is_user_function: bool,
    /// The function's locals in scope that `flush locals` would set to null here.
    unflushed: Vec<LocalId>,
    /// The span of the statement that is being translated. Generated code has no span of its own.
    at: Span,
}

pub(super) fn translate(
    model: &Model,
    api: &Script,
    script: &Script,
    start: Span,
) -> Result<Translation, RuntimeError> {
    let symbols = &symbols::collect(model, [api, script])?;
    let is_lambda = |it: &&Function| symbols[&it.name].is_lambda;
    let mut translator = Translator {
        model,
        symbols,
        lambdas: script.functions.iter().filter(is_lambda).map(|it| (&*it.name, it)).collect(),
        builder: ProgramBuilder::default(),
        tables: Tables::default(),
        expected_bindings: ExpectedBindings::default(),
        function: None,
        is_user_function: false,
        unflushed: Vec::new(),
        at: Span::default(),
    };
    translator.builder.keeps_operations = true;
    api.globals.iter().chain(&script.globals).for_each(|it| translator.global(it));
    let called = callees(script);
    for function in api.functions.iter().chain(&script.functions) {
        if !is_lambda(&function) || called.contains(&function.name) {
            translator.named_function(function);
        }
    }
    let Translator { builder, tables, expected_bindings, .. } = translator;
    if model.config.entry.is_none() && !tables.entry_points.contains_key("main") {
        let first = symbols.values().map(|it| it.span).filter(|it| it.start >= start.start).min();
        let message = "there is no function `main` to run; `--entry` names another".into();
        return Err(RuntimeError::new(RuntimeErrorKind::Error, first.unwrap_or(start), message));
    }
    Ok(Translation { program: builder.finish(), tables, expected_bindings })
}

impl<'a> Translator<'a> {
    /// Begins a declaration. A generated one has an empty `span`, and is left out of the trace.
    fn begin_declaration(
        &mut self,
        name: &str,
        span: Span,
        kind: DeclarationKind,
        variable: Variable,
    ) -> DeclarationId {
        self.builder.origin = if span == Span::default() { Origin::Host } else { Origin::Program };
        self.tables.variables.push(variable);
        self.builder.begin_declaration(name, span, kind, Visibility::Public)
    }

    fn begin_symbol(
        &mut self,
        name: &EcoString,
        kind: DeclarationKind,
        variable: Variable,
    ) -> DeclarationId {
        let symbol = &self.symbols[name];
        let declaration = self.begin_declaration(&symbol.spelling, symbol.span, kind, variable);
        self.expected_bindings.symbols.insert(name.clone(), declaration);
        self.at = symbol.span;
        declaration
    }

    fn global(&mut self, global: &Global) {
        let variable = Variable::new(ValueType::of(&global.type_name), global.is_array);
        self.begin_symbol(&global.name, DeclarationKind::Variable, variable);
        if let Some(declaration) = self.symbols[&global.name].static_declaration {
            self.at = self.source(declaration).1;
        }
        global.value.iter().for_each(|value| self.expr(value));
        self.builder.end_declaration();
    }

    fn named_function(&mut self, function: &'a Function) {
        let declaration =
            self.begin_symbol(&function.name, DeclarationKind::Function, Variable::default());
        if function.parameters().next().is_none() {
            self.tables.entry_points.insert(function.name.clone(), declaration);
        }
        self.function(function);
        self.builder.end_declaration();
    }

    fn function(&mut self, function: &'a Function) {
        let (symbol, enclosing) =
            (&self.symbols[&function.name], (self.function, self.is_user_function, self.at));
        (self.function, self.is_user_function, self.at) =
            (Some(function), symbol.span != Span::default(), symbol.span);
        self.builder.open(ConstructKind::Function, symbol.span);
        for (parameter, _) in function.parameters() {
            self.begin_local(parameter, DeclarationKind::Parameter);
            self.builder.end_declaration();
        }
        let unflushed = std::mem::take(&mut self.unflushed);
        self.statements(&function.body);
        self.unflushed = unflushed;
        self.builder.close(symbol.closer);
        (self.function, self.is_user_function, self.at) = enclosing;
    }

    fn begin_local(&mut self, id: LocalId, kind: DeclarationKind) {
        let Some(local) = self.function.map(|it| &it.locals[id]) else { return };
        let variable = Variable::new(ValueType::of(&local.type_name), local.is_array);
        match self.declaration_of(id).map(|it| self.source(it)) {
            Some((name, span)) => self.begin_declaration(name, span, kind, variable),
            None => {
                self.begin_declaration(&self.generated_name(id), Span::default(), kind, variable)
            }
        };
    }

    /// The declaration that the user wrote for a local.
    fn declaration_of(&self, id: LocalId) -> Option<DeclarationId> {
        self.function.filter(|_| self.is_user_function)?.locals[id].declaration
    }

    fn generated_name(&self, id: LocalId) -> EcoString {
        match self.function.map(|it| &it.locals[id].name) {
            Some(name) if !name.is_empty() => eco_format!("{name} ({})", id.index()),
            _ => eco_format!("temporary ({})", id.index()),
        }
    }

    /// Returns the name and the span of one of the user's declarations.
    fn source(&self, declaration: DeclarationId) -> (&'a str, Span) {
        let program = &self.model.bound.resolved.graph.program;
        let declared = &program.declarations[declaration];
        (program.spelling(declared.name), declared.span)
    }
}
