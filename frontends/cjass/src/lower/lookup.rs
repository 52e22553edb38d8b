//! From names to what they stand for.

use std::sync::atomic::Ordering;

use ecow::eco_format;
use purview_core::graph::{Member, MemberLookup};
use purview_core::policy::Role;
use purview_core::program::{Access, DeclarationId, UseId};
use purview_core::resolve::Resolution;
use purview_core::source::span::Span;
use purview_core::support::ids::Id;

use super::body::{Body, Obstacle};
use super::operand::{
    Array, ArrayStorage, Callee, Operand, Place, PlaceKind, Protection, Receiver, Value,
};
use crate::assemble::tree::Storage;
use crate::elaborate::entity::Entity;
use crate::elaborate::model::Shape;
use crate::elaborate::types::Type;
use crate::elaborate::unknown_names::{is_unknown, looks_generated};
use crate::ir::{Expr, LocalId};
use crate::shared::rule::{Cjass, Vjass};
use crate::syntax::ast;
use crate::syntax::ast::{ExprKind, VariableId};

impl Body<'_> {
    pub(crate) fn operand(&mut self, expr: &ast::Expr, access: Access) -> Operand {
        if let Some(extension) = self.context.plugins.extension
            && let Some(operand) = extension.operand(self, expr)
        {
            return operand;
        }
        match &expr.kind {
            ExprKind::Name(Some(used)) => self.name(*used, expr.span, access),
            ExprKind::ThisMember(name) => {
                let this = name.use_id.and_then(|used| self.model.resolved.declaration(used));
                let Some(receiver) = name.use_id.and_then(|_| self.own_receiver(this, expr.span))
                else {
                    let message = "a name that starts with a dot can only be inside a struct";
                    return self.fail(Vjass::UnknownMember, expr.span, message);
                };
                let member = self.class_member(receiver, name.span, access);
                self.check_implicit_member(this, &member, name.span);
                member
            }
            ExprKind::Member(member) => self.member(&member.object, member.name, access),
            ExprKind::Index(pair) => self.index(&pair[0], &pair[1], access),
            ExprKind::Error | ExprKind::Name(None) => Operand::Error,
            _ => Operand::Value(self.value(expr)),
        }
    }

    pub(super) fn fail(
        &mut self,
        rule: impl ToString,
        span: Span,
        message: impl Into<String>,
    ) -> Operand {
        self.error(rule, span, message);
        Operand::Error
    }

    /// The scalar local that `used` means. Most names are one, and need no [`Operand`].
    #[inline]
    pub(super) fn plain_local(&self, used: UseId) -> Option<LocalId> {
        if self.model.keeps_vjass || self.model.rebinding.is_some() {
            return None;
        }
        let local = self.local_of(self.model.resolved.declaration(used))?;
        (!self.function.locals[local].is_array).then_some(local)
    }

    fn name(&mut self, used: UseId, span: Span, access: Access) -> Operand {
        let (model, word) = (self.model, self.word(span));
        if let Some(rebound) = self.rebound(used) {
            return rebound;
        }
        let declaration = match model.requested_bindings().resolution(used) {
            Resolution::Declared(declaration) => declaration,
            Resolution::External => return Operand::External(word.into()),
            _ => return self.special_name(used, span, access),
        };
        if model.resolved.graph.role(declaration) != Role::Member {
            return self.outer_entity(declaration, span);
        }
        let this = model.resolved.graph.lookup_at_use(used, "this");
        let Some(receiver) = self.own_receiver(this, span) else { return Operand::Error };
        // Only a lookup by member tells which delegates lead to it.
        let through = match model.member(receiver.class, word, self.owner.class, span) {
            MemberLookup::Found(member) if member.declaration == declaration => member.through,
            _ => Vec::new(),
        };
        let member = self.found_member(receiver, &Member { declaration, through }, span, access);
        self.check_implicit_member(this, &member, span);
        member
    }

    fn special_name(&mut self, used: UseId, span: Span, access: Access) -> Operand {
        let (model, word) = (self.model, self.word(span));
        let namespace =
            model.tree.namespace_at(span, self.owner).map(|it| &model.tree.namespaces[it].path);
        let string = |text: &str| Operand::Value(Value::new(Expr::string(text), Type::String));
        match (word, self.owner.class, namespace) {
            ("thistype", Some(class), _) => Operand::Class(class),
            ("thistype", ..) => {
                self.fail(Cjass::Misplaced, span, "`thistype` only has a meaning inside a struct")
            }
            ("super", class, _) => {
                let this = self
                    .own_receiver(model.resolved.graph.lookup_at_use(used, "this"), span)
                    .and_then(|it| it.value);
                match (this, class.and_then(|it| model.classes[it].parent)) {
                    (Some(this), Some(parent)) => {
                        Operand::Super(Value::new(this.expr, Type::Class(parent)))
                    }
                    (None, Some(parent)) => Operand::Class(parent),
                    _ => self.fail(
                        Vjass::Inheritance,
                        span,
                        "`super` can only be inside a struct that extends another",
                    ),
                }
            }
            ("integer", ..) => Operand::IntegerType,
            ("DEBUG_MODE", ..) => {
                Operand::Value(Value::new(Expr::literal(model.config.debug), Type::Boolean))
            }
            ("null_cjnullex", ..) => Operand::Value(Value::new(Expr::Null, Type::Null)),
            ("SCOPE_PREFIX", _, Some(path)) => string(&eco_format!("{path}_")),
            ("SCOPE_PRIVATE", _, Some(path)) => string(&eco_format!("{path}__")),
            ("SCOPE_PREFIX" | "SCOPE_PRIVATE", ..) => self.fail(
                Cjass::Misplaced,
                span,
                format!("`{word}` needs a library or scope around it"),
            ),
            _ if looks_generated(word)
                && let Some(operand) = self.generated_name(span) =>
            {
                operand
            }
            _ if model.is_partial || !is_unknown(model.resolved, used) => Operand::Error,
            ("this", Some(class), _) if access == Access::Read => {
                Operand::Value(Value::new(self.missing_instance(span), Type::Class(class)))
            }
            _ if model.tree.is_unchecked(span) => {
                self.needs_the_game = true;
                self.error(Cjass::UnknownName, span, format!("`{word}` is not declared"))
                    .as_warning()
                    .help("the function's annotation lets it through, but the game must know the name");
                Operand::External(word.into())
            }
            _ if looks_generated(word) || (word, access) == ("this", Access::Read) => {
                self.fail(Cjass::UnknownName, span, format!("`{word}` is not declared"))
            }
            _ => Operand::Error,
        }
    }

    /// The enclosing struct, with `this` if that is declared.
    pub(super) fn own_receiver(
        &mut self,
        this: Option<DeclarationId>,
        span: Span,
    ) -> Option<Receiver> {
        let mut receiver = Receiver::of_type(self.owner.class?);
        if let Some(Operand::Place(place)) = this
            .filter(|it| self.model.resolved.graph.role(*it) != Role::Member)
            .map(|it| self.outer_entity(it, span))
            && let PlaceKind::Direct(expr) = &place.kind
        {
            if let Expr::Local(this) = expr {
                self.unset.read(*this, span);
            }
            receiver.value = Some(Value::new(expr.clone(), Type::Class(receiver.class)));
            receiver.holder = Some(place);
        }
        Some(receiver)
    }

    fn outer_entity(&mut self, declaration: DeclarationId, span: Span) -> Operand {
        match self.model.entities[declaration] {
            Entity::Local(index) => {
                let Some(local) = self.local_of(Some(declaration)) else { return Operand::Error };
                let ty = self.local_types[local.index()];
                if self.function.locals[local].is_array {
                    let storage = ArrayStorage::Local(Expr::Local(local));
                    return Operand::Array(Array {
                        storage,
                        offset: None,
                        element: ty,
                        shape: Shape::Array(None),
                        protection: None,
                    });
                }
                let is_constant = self
                    .source
                    .and_then(|it| it.locals.get(index as usize))
                    .is_some_and(|it| it.is_constant);
                Operand::Place(Place {
                    protection: is_constant.then_some(Protection::Constant),
                    ..Place::direct(Expr::Local(local), ty)
                })
            }
            Entity::Variable(id) => self.stored_variable(id, span),
            Entity::Function(id) => {
                self.check_argument_limit(
                    self.model.functions[id].prototype.parameters.len(),
                    span,
                );
                Operand::Function(Callee::plain(id))
            }
            Entity::Class(class) => Operand::Class(class),
            Entity::Builtin(..) | Entity::HandleType | Entity::Module => {
                let message = format!("`{}` is a type, not a value", self.word(span));
                self.fail(Cjass::TypeMismatch, span, message)
            }
        }
    }

    pub(super) fn protection(&self, id: VariableId) -> Option<Protection> {
        let stored = &self.model.tree.variables[id];
        match (stored.variable.modifiers.access, stored.owner.class) {
            _ if stored.variable.modifiers.is_constant
                || self.model.variables[id].key.is_some() =>
            {
                Some(Protection::Constant)
            }
            (ast::Access::Readonly, Some(class)) if self.owner.class != Some(class) => {
                Some(Protection::Readonly(class))
            }
            _ => None,
        }
    }

    pub(super) fn stored_variable(&mut self, id: VariableId, span: Span) -> Operand {
        let (facts, protection) = (&self.model.variables[id], self.protection(id));
        self.check_load_order(id, span);
        match facts.shape {
            Shape::Scalar => Operand::Place(Place {
                protection,
                ..Place::direct(Expr::Global(facts.name.clone()), facts.ty)
            }),
            shape => Operand::Array(Array {
                storage: ArrayStorage::Cells(self.model.cells(id)),
                offset: None,
                element: facts.ty,
                shape,
                protection,
            }),
        }
    }

    /// Notes a variable that has no value yet while the globals are loaded.
    fn check_load_order(&mut self, id: VariableId, span: Span) {
        let Some((loading, _)) = self.loading else { return };
        let (stored, facts) = (&self.model.tree.variables[id], &self.model.variables[id]);
        let rank = |id: VariableId| (super::globals::rank(self.model.tree.variables[id].kind), id);
        let has_value = stored.variable.value.is_some()
            || facts.key.is_some()
            || stored.kind == Storage::Static;
        if facts.shape != Shape::Scalar {
            self.output.early_arrays.insert(id);
            return;
        }
        if rank(id) >= rank(loading) || self.lazy_statics.contains(&id) {
            self.obstruct(Obstacle::LaterVariable(span));
        } else if !has_value {
            self.obstruct(Obstacle::UnsetVariable(span));
        } else if self.context.is_deferred[id].load(Ordering::Relaxed) {
            self.obstruct(Obstacle::Deferred);
        }
    }
}
