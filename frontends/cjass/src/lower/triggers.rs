//! Generates calls through triggers, which are JASS2's only way to call a function that is declared
//! later or chosen at run time.
//!
//! A caller stores the arguments in shared globals and fires a trigger. Its entry function passes
//! them on at once, so nested and recursive calls are safe.

use ecow::{EcoString, eco_format};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::ScriptLowerer;
use super::allocators::display;
use super::body::BodyLowerer;
use super::helpers::{CallMode, Dependency, Helper, TriggerRoute};
use crate::assemble::tree::{ClassId, Owner};
use crate::elaborate::entity::member_key;
use crate::elaborate::model::Prototype;
use crate::elaborate::types::Type;
use crate::ir::{BinaryOp, Expr, Function, Global, LocalKind, Purpose, Statement, StatementKind};
use crate::shared::limits;
use crate::shared::rule::Cjass;
use crate::syntax::ast::FunctionId;

/// What a trigger runs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum TriggerEntry {
    Function(FunctionId),
    Destructors(ClassId),
}

impl ScriptLowerer<'_> {
    fn route_prototype(&self, route: TriggerRoute) -> Prototype {
        let model = self.context.model;
        match route {
            TriggerRoute::Function(id) | TriggerRoute::Dispatch(id) => {
                model.functions[id].prototype.erased()
            }
            TriggerRoute::Pointer(interface) => model.classes[interface].prototype.erased(),
            TriggerRoute::Destructors(_) => {
                Prototype { parameters: vec![Type::Integer], returns: Type::Nothing }
            }
        }
    }

    fn shared_global(&mut self, name: EcoString, ty: Type) -> Expr {
        let model = self.context.model;
        let name = model.names.unused(name);
        self.shared.entry(name.clone()).or_insert_with(|| model.jass_type(ty));
        Expr::Global(name)
    }

    fn argument_globals(&mut self, prototype: &Prototype) -> Vec<Expr> {
        let global = |(index, ty): (usize, &Type)| {
            let number = prototype.parameters[..=index].iter().filter(|it| *it == ty).count();
            self.shared_global(
                eco_format!("f__arg_{}{number}", self.context.model.jass_type(*ty)),
                *ty,
            )
        };
        prototype.parameters.iter().enumerate().map(global).collect()
    }

    fn result_global(&mut self, ty: Type) -> Option<Expr> {
        self.context
            .model
            .jass_result(ty)
            .map(|name| self.shared_global(eco_format!("f__result_{name}"), ty))
    }

    pub(super) fn caller(&mut self, route: TriggerRoute, mode: CallMode) -> Function {
        let (model, prototype) = (self.context.model, self.route_prototype(route));
        let returns = if mode == CallMode::Evaluate { prototype.returns } else { Type::Nothing };
        let function = Function::new(
            model.helper_name(Helper::Caller(route, mode)),
            model.jass_result(returns),
        );
        let owner = if let TriggerRoute::Dispatch(id) = route {
            model.tree.functions[id].owner
        } else {
            Owner::default()
        };
        let mut body = BodyLowerer::outside_function(self.context, owner, function);
        let pointer = matches!(route, TriggerRoute::Pointer(_)).then_some(Type::Integer);
        let parameters = body.add_parameters(
            &pointer.into_iter().chain(prototype.parameters.iter().copied()).collect::<Vec<_>>(),
        );
        let (result, triggers) =
            (self.result_global(returns), Expr::Global(model.route_triggers(route)));
        let tag = |class, instance: &Expr| model.type_tags(class).get(model, instance.clone());

        let mut statements = Vec::new();
        let trigger = match (route, parameters.as_slice(), owner.class) {
            (TriggerRoute::Pointer(_), [pointer, ..], _) => triggers.at(pointer.clone()),
            (TriggerRoute::Destructors(class), [this], _) => triggers.at(tag(class, this)),
            (TriggerRoute::Dispatch(id), [this, others @ ..], Some(class)) => {
                let (signature, trigger) =
                    (&model.tree.functions[id].signature, triggers.at(tag(class, this)));
                if let ("<", [other], CallMode::Evaluate) =
                    (&model.text[signature.name], others, mode)
                {
                    let warning = display(&format!(
                        "Compared instances of different types through {}",
                        model.classes[class].name
                    ));
                    let differ = tag(class, this).op(BinaryOp::NotEqual, tag(class, other));
                    statements.push(Statement::if_then(
                        differ,
                        [warning, Statement::returning(Expr::literal(false))],
                    ));
                }
                if let (Some(Some(default)), Some(result)) = (&signature.default, &result) {
                    let value = body.value_as(default, returns);
                    let mut fallback = Vec::new();
                    body.emit(Some(Statement::set(result.clone(), value)), &mut fallback);
                    fallback.push(Statement::returning(result.clone()));
                    statements.push(Statement::if_then(
                        trigger.clone().op(BinaryOp::Equal, Expr::Null),
                        fallback,
                    ));
                }
                trigger
            }
            _ => triggers,
        };
        let arguments = parameters.into_iter().skip(usize::from(pointer.is_some()));
        statements.extend(
            self.argument_globals(&prototype)
                .into_iter()
                .zip(arguments)
                .map(|(global, value)| Statement::set(global, value)),
        );
        statements.push(Statement::call(
            if mode == CallMode::Evaluate { "TriggerEvaluate" } else { "TriggerExecute" },
            [trigger],
        ));
        statements.extend(result.map(Statement::returning));
        self.finish(body, statements)
    }

    /// Numbers the functions that are used as values, starting at 1 for each signature.
    fn pointers(&mut self) -> FxHashMap<Prototype, Vec<FunctionId>> {
        let model = self.context.model;
        let mut pointers: FxHashMap<Prototype, Vec<FunctionId>> = FxHashMap::default();
        for dependency in &self.generated_dependencies {
            if let Dependency::Pointer(id) = *dependency {
                let same_signature =
                    pointers.entry(model.functions[id].prototype.erased()).or_default();
                same_signature.push(id);
                if same_signature.len() == limits::MAX_FUNCTION_VALUES + 1 {
                    let location = model.text.locate(model.tree.functions[id].signature.name);
                    let message = format!(
                        "more than {} functions of one signature are used as values, which is more than an array can hold",
                        limits::MAX_FUNCTION_VALUES
                    );
                    self.output.diagnostics.error(Cjass::Limit, location, message);
                }
                self.constants.push(
                    Global::constant(
                        model.pointer_name(id),
                        "integer",
                        Expr::literal(same_signature.len()),
                    )
                    .with_origin(Purpose::Pointer.of(model.tree.functions[id].signature.name)),
                );
            }
        }
        pointers
    }

    /// Returns the entries of a route's trigger table: each index, and what that trigger runs.
    fn table(
        &self,
        route: TriggerRoute,
        pointers: &FxHashMap<Prototype, Vec<FunctionId>>,
    ) -> Vec<(Option<Expr>, TriggerEntry)> {
        let model = self.context.model;
        match route {
            TriggerRoute::Function(id) => vec![(None, TriggerEntry::Function(id))],
            TriggerRoute::Pointer(_) => {
                let same_signature =
                    pointers.get(&self.route_prototype(route)).into_iter().flatten();
                same_signature
                    .map(|id| {
                        (Some(Expr::Global(model.pointer_name(*id))), TriggerEntry::Function(*id))
                    })
                    .collect()
            }
            TriggerRoute::Destructors(root) => {
                let family = model
                    .with_descendants(root)
                    .into_iter()
                    .filter(|it| !model.destructors(*it, &Expr::Null).is_empty());
                family
                    .map(|class| (Some(model.type_id(class)), TriggerEntry::Destructors(class)))
                    .collect()
            }
            TriggerRoute::Dispatch(slot) => {
                let key = member_key(model.text, &model.tree.functions[slot].signature);
                let family = model.tree.functions[slot]
                    .owner
                    .class
                    .into_iter()
                    .flat_map(|it| model.with_descendants(it));
                let table_entry = |class| {
                    let method = model
                        .nearest_method(Some(class), &key)
                        .filter(|it| model.functions[*it].virtual_slot == Some(slot));
                    let inherited = Some(slot)
                        .filter(|it| model.tree.functions[*it].signature.modifiers.is_stub);
                    Some((
                        Some(model.type_id(class)),
                        TriggerEntry::Function(method.or(inherited)?),
                    ))
                };
                family.filter_map(table_entry).collect()
            }
        }
    }

    /// Adds the entry functions to `functions`, and returns the statements that create the triggers.
    pub(super) fn triggers(&mut self, functions: &mut Vec<Function>) -> Vec<Statement> {
        let (model, pointers) = (self.context.model, self.pointers());
        let mut routes: IndexMap<TriggerRoute, bool> = IndexMap::new();
        for dependency in &self.generated_dependencies {
            match *dependency {
                Dependency::Helper(Helper::Caller(
                    TriggerRoute::Function(id),
                    CallMode::Evaluate,
                )) if self.moved.contains(&id) => {}
                Dependency::Helper(Helper::Caller(route, mode)) => {
                    *routes.entry(route).or_default() |= mode == CallMode::Execute
                }
                Dependency::Table(route) => _ = routes.entry(route).or_default(),
                _ => {}
            }
        }
        let mut targets: IndexMap<TriggerEntry, (Vec<Expr>, bool)> = IndexMap::new();
        for (route, is_executed) in routes {
            let name = model.route_triggers(route);
            let is_single = matches!(route, TriggerRoute::Function(_));
            let triggers = if is_single {
                Global::scalar(name.clone(), "trigger", Some(Expr::Null))
            } else {
                Global::array(name.clone(), "trigger")
            };
            self.storage.push(triggers.with_origin(Purpose::Trigger.of(model.route_name(route))));
            for (index, target) in self.table(route, &pointers) {
                let (variables, needs_action) = targets.entry(target).or_default();
                variables.push(index.into_iter().fold(Expr::Global(name.clone()), Expr::at));
                // As with JassHelper, only a method that is called by name goes without an action.
                let is_method = matches!(route, TriggerRoute::Function(id) if model.tree.functions[id].is_member());
                *needs_action |=
                    is_executed || !(is_method || matches!(route, TriggerRoute::Destructors(_)));
            }
        }
        let mut statements = Vec::new();
        for (target, (variables, needs_action)) in targets {
            let (entry, Some((first, others))) = (self.entry(target), variables.split_first())
            else {
                continue;
            };
            let code = Expr::Code(entry.name.clone());
            functions.push(entry);
            statements.push(Statement::set(first.clone(), Expr::call("CreateTrigger", [])));
            statements.push(Statement::call(
                "TriggerAddCondition",
                [first.clone(), Expr::call("Condition", [code.clone()])],
            ));
            statements.extend(
                needs_action.then(|| Statement::call("TriggerAddAction", [first.clone(), code])),
            );
            statements.extend(
                others.iter().map(|variable| Statement::set(variable.clone(), first.clone())),
            );
        }
        statements
    }

    fn entry(&mut self, target: TriggerEntry) -> Function {
        let model = self.context.model;
        let (route, mut body) = match target {
            TriggerEntry::Function(id) => {
                let (info, prototype) =
                    (&model.functions[id], self.route_prototype(TriggerRoute::Function(id)));
                let arguments = self.argument_globals(&prototype);
                let run = match self.result_global(prototype.returns) {
                    Some(result) => {
                        Statement::set(result, Expr::call(info.name.clone(), arguments))
                    }
                    None => Statement::call(info.name.clone(), arguments),
                };
                (TriggerRoute::Function(id), vec![run])
            }
            TriggerEntry::Destructors(class) => (TriggerRoute::Destructors(class), Vec::new()),
        };
        let name = eco_format!("sa__{}", model.route_stem(route));
        let mut function = Function::new(name, Some("boolean".into()))
            .with_origin(Purpose::Trigger.of(model.route_name(route)));
        if let TriggerEntry::Destructors(class) = target {
            let argument = self.argument_globals(&self.route_prototype(route)).remove(0);
            body = model.destructors(class, &argument);
            // A destructor may overwrite the argument before the next one needs it.
            if body.len() > 1 {
                let name = model.names.local("this");
                let this = function.add_local(name, "integer", LocalKind::Function);
                body = vec![StatementKind::Declare(this, Some(argument)).into()];
                body.extend(model.destructors(class, &Expr::Local(this)));
            }
            model
                .ancestry(class)
                .filter(|it| model.has_pool(*it))
                .for_each(|it| self.free_list(it));
        }
        body.push(Statement::returning(Expr::literal(true)));
        Function { body, ..function }
    }
}
