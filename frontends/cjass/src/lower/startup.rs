//! Generates the calls that `main` makes when the map starts, in JassHelper's order.

use ecow::EcoString;
use purview_core::source::span::Span;
use rustc_hash::FxHashMap;

use super::statements::INITIALIZE_MARKER;
use super::{ScriptLowerer, callbacks};
use crate::assemble::tree::{FunctionKind, Namespace, NamespaceId, Owner};
use crate::elaborate::entity::Entity;
use crate::ir::{Expr, Function, Purpose, Statement, StatementKind, intrinsics};
use crate::shared::config::Goal;
use crate::shared::rule::{Cjass, Vjass};
use crate::shared::spelling;
use crate::syntax::ast::{Access, FunctionId};

/// How many setup statements share a thread, to stay far below the game's limit on operations.
const MAX_STATEMENTS_PER_THREAD: usize = 4000;

fn in_own_thread(name: &str) -> Statement {
    Statement::call("ExecuteFunc", [Expr::string(name)])
}

/// The calls for `main`.
pub(super) struct Startup {
    /// These create the triggers for dispatch and `evaluate`, and run none of the program's code.
    trigger_setup: Vec<Statement>,
    initializers: Vec<Statement>,
}

impl ScriptLowerer<'_> {
    /// Appends the setup functions to `tail`, and returns the calls for `main`.
    pub(super) fn startup(
        &mut self,
        tail: &mut Vec<Function>,
        main: Option<FunctionId>,
    ) -> Startup {
        let model = self.context.model;
        let triggers = self.triggers(tail);
        let mut setup = std::mem::take(&mut self.deferred);
        let mut early: Vec<FunctionId> = self.struct_initializers().collect();
        let namespaces = model.tree.namespaces.iter();
        let initializers = namespaces
            .filter_map(|(id, it)| Some((it.header.is_library, self.initializer(id, it)?)));
        let mut initializers: Vec<(bool, FunctionId)> = initializers.collect();
        if model.config.entry.is_some() && model.config.skips_initializers {
            (early, initializers) = Default::default();
        }
        if model.config.initializes_by_library {
            early.extend(
                initializers.extract_if(.., |(is_library, _)| *is_library).map(|(_, it)| it),
            );
            early.sort_by_key(|it| {
                let Owner { namespace, class } = model.tree.functions[*it].owner;
                let library = model.tree.library_around(namespace);
                (library.is_none(), library, class.is_none(), class)
            });
        }
        setup.extend(early.into_iter().map(|id| in_own_thread(&model.functions[id].name)));
        let mut in_threads = |stem: &str, statements: &[Statement]| {
            let mut calls = Vec::new();
            for (number, part) in (1..).zip(statements.chunks(MAX_STATEMENTS_PER_THREAD)) {
                let name: EcoString = model.names.unused(format!("purview__{stem}{number}").into());
                calls.push(in_own_thread(&name));
                let function = Function::new(name, None).with_origin(Purpose::Startup.of_program());
                tail.push(Function { body: part.to_vec(), ..function });
            }
            calls
        };
        let (trigger_setup, mut calls) =
            (in_threads("triggers", &triggers), in_threads("setup", &setup));
        if let Some(registration) = callbacks::registration(model) {
            calls.push(in_own_thread(&registration.name));
            tail.push(registration.with_origin(Purpose::Startup.of_program()));
        }
        let mut scope_calls = Vec::new();
        for (is_library, initializer) in initializers {
            let name = &model.functions[initializer].name;
            match is_library {
                true => calls.push(in_own_thread(name)),
                false if Some(initializer) < main => {
                    scope_calls.push(Statement::call(name.clone(), []))
                }
                false => scope_calls.push(in_own_thread(name)),
            }
        }
        calls.extend(scope_calls);
        let loaders = model
            .functions
            .values()
            .iter()
            .filter(|it| it.name.starts_with(crate::preprocess::TABLE_LOADER_PREFIX));
        calls.extend(loaders.map(|it| in_own_thread(&it.name)));
        if model.config.entry.is_some() {
            let function = Function::new(intrinsics::STARTUP.into(), None);
            let body = [&trigger_setup[..], &calls].concat();
            tail.push(Function { body, ..function.with_origin(Purpose::Startup.of_program()) });
        }
        Startup { trigger_setup, initializers: calls }
    }

    /// The `onInit` methods: first those of modules, then those of structs.
    fn struct_initializers(&self) -> impl Iterator<Item = FunctionId> + use<> {
        let model = self.context.model;
        let finished: FxHashMap<_, usize> =
            model.tree.finished_module_instances.iter().zip(0..).collect();
        let mut found = Vec::new();
        for (id, function) in model.tree.functions.iter() {
            let signature = &function.signature;
            if matches!(function.kind, FunctionKind::Method)
                && !signature.is_operator
                && &model.text[signature.name] == "onInit"
            {
                let template = model
                    .tree
                    .module_instance_at(signature.name)
                    .filter(|_| signature.modifiers.access == Access::Private);
                found.push((
                    template.is_none(),
                    function.owner.class,
                    template.and_then(|it| finished.get(&it).copied()),
                    id,
                ));
            }
        }
        found.sort();
        found.into_iter().map(|(.., id)| id)
    }

    fn initializer(&mut self, id: NamespaceId, namespace: &Namespace) -> Option<FunctionId> {
        let model = self.context.model;
        let mut ancestors =
            std::iter::successors(namespace.parent, |it| model.tree.namespaces[*it].parent);
        if let Some(outer) = ancestors
            .next()
            .map(|it| &model.tree.namespaces[it].header)
            .filter(|it| !it.is_library && it.initializer.is_some())
        {
            let message = format!(
                "`{}` has an initializer, so it cannot contain another scope",
                &model.text[outer.name]
            );
            self.error(Vjass::Initializer, namespace.header.name, message);
        }
        let name = namespace.header.initializer?;
        let (identifier, owner) = (&model.text[name.span], &model.text[namespace.header.name]);
        let message = match model.entity(name.use_id) {
            _ if namespace.parent.is_some() && !namespace.header.is_library => {
                "a scope inside a library or another scope cannot have an initializer".to_owned()
            }
            Some(Entity::Function(function))
                if model.tree.functions[function].owner.namespace == Some(id) =>
            {
                if model.functions[function].prototype.parameters.is_empty() {
                    return Some(function);
                }
                format!("the initializer `{identifier}` must take nothing")
            }
            _ if identifier == "onInit"
                || model.is_partial
                || model.tree.unparsed_words.contains(identifier) =>
            {
                return None;
            }
            _ => {
                let message = format!(
                    "the initializer `{identifier}` is not a function declared in `{owner}`"
                );
                let suggestion = spelling::closest_match(identifier, model.function_names());
                spelling::suggest(self.error(Vjass::Initializer, name.span, message), suggestion);
                return None;
            }
        };
        self.error(Vjass::Initializer, name.span, message);
        None
    }

    /// Puts the calls into `main`: at `//! dovjassinit`, after `InitBlizzard`, or around its body.
    pub(super) fn insert_startup_calls(
        &mut self,
        main: Option<&mut Function>,
        injection: Option<Span>,
        Startup { trigger_setup, initializers }: Startup,
    ) {
        let model = self.context.model;
        let calls = [&trigger_setup[..], &initializers].concat();
        let Some(main) = main else {
            let first = model.tree.functions.values().iter().find(|it| !it.is_api);
            if let (Some(first), false, Goal::Jass) = (first, calls.is_empty(), model.config.goal) {
                self.error(
                    Cjass::MissingMain,
                    first.signature.name,
                    "there is no function `main`, so nothing will run the initializers",
                )
                .as_warning();
            }
            return;
        };
        let mut calls = Some(calls);
        let is_marker = |statement: &Statement| match (&statement.kind, injection) {
            (StatementKind::Verbatim(text), Some(_)) => text == INITIALIZE_MARKER,
            (StatementKind::Call(Expr::Call(name, _)), None) => name == "InitBlizzard",
            _ => false,
        };
        insert_after(&mut main.body, &is_marker, &mut calls);
        match (calls, injection) {
            (Some(_), Some(span)) => {
                _ = self.error(
                    Vjass::Inject,
                    span,
                    "`//! inject main` needs a `//! dovjassinit`, where the initializers run",
                )
            }
            (Some(_), None) => {
                main.body.splice(..0, trigger_setup);
                main.body.extend(initializers);
            }
            (None, _) => {}
        }
    }
}

/// Inserts `calls` after the first marker, and removes the markers that are not code.
fn insert_after(
    statements: &mut Vec<Statement>,
    is_marker: &dyn Fn(&Statement) -> bool,
    calls: &mut Option<Vec<Statement>>,
) {
    for mut statement in std::mem::take(statements) {
        let is_marked = is_marker(&statement);
        match &mut statement.kind {
            StatementKind::If(arms) => {
                arms.iter_mut().for_each(|arm| insert_after(&mut arm.body, is_marker, calls))
            }
            StatementKind::Loop(body) | StatementKind::Block(body) => {
                insert_after(body, is_marker, calls)
            }
            _ => {}
        }
        if !matches!(statement.kind, StatementKind::Verbatim(_)) {
            statements.push(statement);
        }
        statements.extend(calls.take_if(|_| is_marked).into_iter().flatten());
    }
}
