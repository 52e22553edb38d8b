//! Generates the functions that create and destroy instances. Free indexes form a linked list, and
//! the link of a live instance is -1.

use ecow::eco_format;
use purview_core::source::span::Span;

use super::ScriptLowerer;
use super::body::BodyLowerer;
use super::helpers::{CallMode, Helper, TriggerRoute};
use crate::assemble::tree::{ClassId, Owner, Storage};
use crate::elaborate::generated::ClassArray;
use crate::elaborate::model::{Model, Shape};
use crate::elaborate::types::Type;
use crate::ir::{BinaryOp, Expr, Function, Global, LocalKind, Purpose, Statement, StatementKind};
use crate::syntax::ast::FunctionId;
use crate::syntax::line::ClassKind;

impl Model<'_> {
    /// A subclass is allocated by the `create` of its nearest ancestor that has one.
    pub(super) fn allocator_parameters(&self, class: ClassId) -> &[Type] {
        self.nearest_method(self.classes[class].parent, "create")
            .map_or(&[], |it| &self.functions[it].prototype.parameters)
    }

    /// Whether `class` is a subclass whose array members get their elements from a separate free
    /// list.
    pub(super) fn has_pool(&self, class: ClassId) -> bool {
        self.classes[class].parent.is_some() && self.classes[class].stride > 0
    }

    /// The distance between two indexes of the free list of `class`.
    fn index_step(&self, class: ClassId) -> u32 {
        if matches!(self.class_kind(class), ClassKind::DynamicArray { .. }) {
            self.classes[class].stride
        } else {
            1
        }
    }

    /// Generates a statement that displays `message`, in debug mode only.
    fn warning(&self, message: &str, class: ClassId) -> Option<Statement> {
        self.config.debug.then(|| display(&eco_format!("{message}: {}", self.classes[class].name)))
    }

    /// Generates code that sets `index` to a free index, or else runs `undo` and returns 0.
    fn take_index(&self, class: ClassId, index: &Expr, undo: Option<Statement>) -> Vec<Statement> {
        let (free, highest) = (
            Expr::Global(self.generated.classes[class].first_free.clone()),
            Expr::Global(self.generated.classes[class].highest_index.clone()),
        );
        let (links, step) = (self.class_array(class, ClassArray::FreeList), self.index_step(class));
        let is_full = highest
            .clone()
            .op(BinaryOp::GreaterOrEqual, Expr::literal(self.classes[class].capacity * step));
        let warning = self.warning("Unable to allocate id for an object of type", class);
        let failure: Vec<_> = undo
            .into_iter()
            .chain(warning)
            .chain([Statement::returning(Expr::literal(0))])
            .collect();
        let grow = vec![
            Statement::if_then(is_full, failure),
            Statement::set(highest.clone(), highest.clone().op(BinaryOp::Add, Expr::literal(step))),
            Statement::set(index.clone(), highest),
        ];
        let reuse = vec![
            Statement::set(index.clone(), free.clone()),
            Statement::set(free.clone(), links.get(self, index.clone())),
        ];
        vec![
            Statement::if_else(free.op(BinaryOp::NotEqual, Expr::literal(0)), reuse, grow),
            links.set(self, index.clone(), Expr::literal(-1)),
        ]
    }

    fn free_index(&self, class: ClassId, index: &Expr) -> [Statement; 2] {
        let free = Expr::Global(self.generated.classes[class].first_free.clone());
        [
            self.class_array(class, ClassArray::FreeList).set(self, index.clone(), free.clone()),
            Statement::set(free, index.clone()),
        ]
    }

    /// The statements that run when an instance of `class` is destroyed, most derived class first.
    pub(super) fn destructors(&self, class: ClassId, this: &Expr) -> Vec<Statement> {
        let mut statements = Vec::new();
        for level in self.ancestry(class) {
            statements.extend(
                self.own_method(level, "onDestroy")
                    .map(|it| Statement::call(self.functions[it].name.clone(), [this.clone()])),
            );
            if self.has_pool(level) {
                statements.extend(self.free_index(
                    level,
                    &self.class_array(level, ClassArray::MemberSlots).get(self, this.clone()),
                ));
            }
        }
        statements
    }
}

pub(super) fn display(message: &str) -> Statement {
    let zero = || Expr::literal(0);
    Statement::call(
        "DisplayTimedTextToPlayer",
        [
            Expr::call("GetLocalPlayer", []),
            zero(),
            zero(),
            Expr::literal("1000."),
            Expr::string(message),
        ],
    )
}

impl<'a> ScriptLowerer<'a> {
    /// Declares the free list of `class`, once.
    pub(super) fn free_list(&mut self, class: ClassId) {
        let model = self.context.model;
        if self.free_lists.insert(class) {
            let names = &model.generated.classes[class];
            let origin = Purpose::FreeList.of(model.tree.classes[class].header.name);
            self.storage.extend([&names.first_free, &names.highest_index].map(|it| {
                Global::scalar(it.clone(), "integer", Some(Expr::literal(0))).with_origin(origin)
            }));
            self.declare_array(&model.class_array(class, ClassArray::FreeList), "integer", origin);
            if model.has_pool(class) {
                self.declare_array(
                    &model.class_array(class, ClassArray::MemberSlots),
                    "integer",
                    origin,
                );
            }
        }
    }

    fn body_in(&self, class: ClassId, helper: Helper, returns: Option<&str>) -> BodyLowerer<'a> {
        let model = self.context.model;
        let owner = Owner { namespace: model.tree.classes[class].namespace, class: Some(class) };
        BodyLowerer::outside_function(
            self.context,
            owner,
            Function::new(model.helper_name(helper), returns.map(Into::into)),
        )
    }

    pub(super) fn allocator(&mut self, class: ClassId) -> Function {
        let model = self.context.model;
        let (info, span) = (&model.classes[class], model.tree.classes[class].header.name);
        let mut body = self.body_in(class, Helper::Allocate(class), Some("integer"));
        let arguments = body.add_parameters(model.allocator_parameters(class));
        let local =
            body.add_local(model.names.local("this"), Type::Class(class), LocalKind::Function);
        let this = Expr::Local(local);
        let mut statements = vec![StatementKind::Declare(local, None).into()];
        let mut slot = this.clone();
        match info.parent {
            None => statements.extend(model.take_index(class, &this, None)),
            Some(parent) => {
                let create = model
                    .own_method(parent, "create")
                    .filter(|_| !matches!(model.class_kind(parent), ClassKind::Interface));
                let constructor = if let Some(create) = create {
                    body.callable_name(create, span)
                } else {
                    body.helper(Helper::Allocate(parent), span)
                };
                statements.push(Statement::set(this.clone(), Expr::call(constructor, arguments)));
                statements.push(Statement::if_then(
                    this.clone().op(BinaryOp::Equal, Expr::literal(0)),
                    [Statement::returning(Expr::literal(0))],
                ));
            }
        }
        if model.has_pool(class) {
            let local =
                body.add_local(model.names.local("slot"), Type::Integer, LocalKind::Function);
            slot = Expr::Local(local);
            let deallocate =
                Statement::call(body.helper(Helper::Deallocate(info.root), span), [this.clone()]);
            statements.push(StatementKind::Declare(local, None).into());
            statements.extend(model.take_index(class, &slot, Some(deallocate)));
            statements.push(model.class_array(class, ClassArray::MemberSlots).set(
                model,
                this.clone(),
                slot.clone(),
            ));
        }
        if info.parent.is_none() || model.has_pool(class) {
            self.free_list(class);
        }
        statements.extend(
            model
                .has_type_tag(class)
                .then(|| model.type_tags(class).set(model, this.clone(), model.type_id(class))),
        );
        body.initialize_fields(class, &this, &slot, &mut statements);
        statements.push(Statement::returning(this));
        self.finish(body, statements)
    }

    pub(super) fn finish(&mut self, body: BodyLowerer, statements: Vec<Statement>) -> Function {
        self.output.append(body.output);
        Function { body: statements, ..body.function }
    }

    /// `destructor`, if present, is an `onDestroy` that is declared above the generated function.
    pub(super) fn deallocator(
        &mut self,
        class: ClassId,
        destructor: Option<FunctionId>,
    ) -> Function {
        let model = self.context.model;
        self.free_list(class);
        let helper =
            destructor.map_or(Helper::Deallocate(class), |it| Helper::DeallocateBelow(class, it));
        let mut body = self.body_in(class, helper, None);
        body.position = destructor;
        let this = Expr::Local(body.add_local(
            model.names.local("this"),
            Type::Integer,
            LocalKind::Parameter,
        ));
        let return_if = |condition, message| {
            Statement::if_then(
                condition,
                model
                    .warning(message, class)
                    .into_iter()
                    .chain([StatementKind::Return(None).into()])
                    .collect::<Vec<_>>(),
            )
        };
        let link = model.class_array(class, ClassArray::FreeList).get(model, this.clone());
        let mut statements = vec![
            return_if(
                this.clone().op(BinaryOp::Equal, Expr::literal(0)),
                "Attempt to destroy a null struct of type",
            ),
            return_if(link.op(BinaryOp::NotEqual, Expr::literal(-1)), "Double free of type"),
        ];
        let needs_cleanup = |member: &ClassId| {
            model.own_method(*member, "onDestroy").is_some() || model.has_pool(*member)
        };
        let run = match model.own_method(class, "onDestroy") {
            _ if model.has_type_tag(class)
                && model.with_descendants(class).iter().any(needs_cleanup) =>
            {
                Some(body.helper(
                    Helper::Caller(TriggerRoute::Destructors(class), CallMode::Evaluate),
                    Span::default(),
                ))
            }
            own => own.map(|it| body.callable_name(it, Span::default())),
        };
        statements.extend(run.map(|name| Statement::call(name, [this.clone()])));
        statements.extend(model.free_index(class, &this));
        self.finish(body, statements)
    }

    /// `Interface.create(typeid)`
    pub(super) fn creator_by_id(&mut self, interface: ClassId) -> Function {
        let model = self.context.model;
        let mut body = self.body_in(interface, Helper::CreateById(interface), Some("integer"));
        let wanted = Expr::Local(body.add_local(
            model.names.local("id"),
            Type::Integer,
            LocalKind::Parameter,
        ));
        let mut statements = Vec::new();
        for class in model.with_descendants(interface).into_iter().skip(1) {
            let constructor = match model.own_method(class, "create") {
                Some(create) if model.functions[create].prototype.parameters.is_empty() => {
                    body.callable_name(create, Span::default())
                }
                None if model.allocator_parameters(class).is_empty() => {
                    body.helper(Helper::Allocate(class), Span::default())
                }
                _ => continue,
            };
            let is_wanted = wanted.clone().op(BinaryOp::Equal, model.type_id(class));
            statements.push(Statement::if_then(
                is_wanted,
                [Statement::returning(Expr::call(constructor, []))],
            ));
        }
        statements.push(Statement::returning(Expr::literal(0)));
        self.finish(body, statements)
    }
}

impl BodyLowerer<'_> {
    pub(super) fn add_parameters(&mut self, types: &[Type]) -> Vec<Expr> {
        let add = |(index, ty): (usize, &Type)| {
            Expr::Local(self.add_local(
                self.model.names.local(&format!("a{}", index + 1)),
                *ty,
                LocalKind::Parameter,
            ))
        };
        types.iter().enumerate().map(add).collect()
    }

    fn initialize_fields(
        &mut self,
        class: ClassId,
        this: &Expr,
        slot: &Expr,
        statements: &mut Vec<Statement>,
    ) {
        let model = self.model;
        let fields = || {
            model.tree.classes[class]
                .variables
                .iter()
                .copied()
                .filter(|it| model.tree.variables[*it].kind == Storage::Field)
        };
        for field in fields() {
            if let Shape::Array(Some(size)) = model.variables[field].shape {
                let offset = slot
                    .clone()
                    .op(BinaryOp::Subtract, Expr::literal(1))
                    .op(BinaryOp::Multiply, Expr::literal(size));
                statements.push(model.backing_array(field).set(model, this.clone(), offset));
            }
        }
        self.this_for_field_defaults =
            if let Expr::Local(local) = this { Some(*local) } else { None };
        for field in fields() {
            if let Some(value) = &model.tree.variables[field].variable.value {
                let (span, value) = (value.span, self.value_as(value, model.variables[field].ty));
                let set = model.backing_array(field).set(model, this.clone(), value);
                self.emit(Some(Statement { span, ..set }), statements);
            }
        }
    }
}
