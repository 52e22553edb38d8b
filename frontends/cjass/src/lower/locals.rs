//! Declares the locals of the function that is being lowered, and chooses their output names.

use ecow::{EcoString, eco_format};
use purview_core::policy::Role;
use purview_core::program::DeclarationId;
use purview_core::support::ids::Id;
use rustc_hash::FxHashSet;

use super::body::BodyLowerer;
use crate::assemble::annotation::Check;
use crate::assemble::tree;
use crate::elaborate::entity::Entity;
use crate::elaborate::names::{self, RENAMED_LOCAL_PREFIX};
use crate::elaborate::types::Type;
use crate::ir::{Expr, LocalId, LocalKind, Statement, StatementKind};
use crate::shared::rule::Cjass;

impl BodyLowerer<'_> {
    pub(super) fn add_declared(&mut self, local: &tree::Local) {
        let model = self.model;
        let declared = &model.resolved.graph.program.declarations[local.declaration];
        let name = model.resolved.graph.program.spelling(declared.name);
        let kind = match model.resolved.graph.role(local.declaration) {
            Role::Parameter => LocalKind::Parameter,
            Role::BlockLocal | Role::LoopVariable => LocalKind::Block,
            _ => LocalKind::Function,
        };
        let ty = match local.type_name {
            None => self.owner.class.map_or(Type::Unknown, Type::Class),
            Some(type_name) => {
                model.value_type(type_name, self.owner.class).unwrap_or_else(|message| {
                    if kind != LocalKind::Parameter {
                        self.error(Cjass::TypeMismatch, type_name.span, message);
                    }
                    Type::Unknown
                })
            }
        };
        if let Some(message) = names::reserved_name_error(name) {
            self.error(Cjass::ReservedName, declared.span, message);
        } else if model.handles.is_declared(name)
            // The resolver reports a local that hides one of the program's own types.
            && (kind == LocalKind::Parameter || model.is_api_name(name))
        {
            self.error(
                Cjass::ReservedName,
                declared.span,
                format!("`{name}` is a type, and cannot name a variable"),
            );
        } else if local.is_array && ty == Type::Code && !self.tolerate_error(Check::Semantic) {
            self.error(
                Cjass::ArrayUse,
                declared.span,
                format!("`{name}` would be an array of `code`, which JASS2 does not have"),
            );
        }
        let name = match kind {
            LocalKind::Block => EcoString::new(),
            _ if self.model.keeps_vjass => name.into(),
            _ => model.names.local(name),
        };
        let id = self.add_local(name, ty, kind);
        self.function.locals[id].is_array = local.is_array;
        self.function.locals[id].declaration = Some(local.declaration);
    }

    pub(super) fn add_local(
        &mut self,
        name: impl Into<EcoString>,
        ty: Type,
        kind: LocalKind,
    ) -> LocalId {
        self.local_types.push(ty);
        self.unset_reads.add_local(matches!(kind, LocalKind::Parameter | LocalKind::Temporary));
        self.function.add_local(name, self.model.jass_type(ty), kind)
    }

    pub(crate) fn local_of(&self, declaration: Option<DeclarationId>) -> Option<LocalId> {
        let Entity::Local(index) = self.model.entities[declaration?] else { return None };
        self.this_for_field_defaults
            .or(self.source.map(|_| LocalId::from_index(index as usize)))
            .filter(|it| it.index() < self.local_types.len())
    }

    /// Chooses the final names of the locals that had to be renamed.
    pub(super) fn finish_local_names(&mut self, body: &[Statement]) {
        let (model, program) = (self.model, &self.model.resolved.graph.program);
        let mut used_names = FxHashSet::default();
        for id in self.function.locals.ids() {
            let local = &mut self.function.locals[id];
            let Some(declared) =
                local.declaration.filter(|_| local.name.starts_with(RENAMED_LOCAL_PREFIX))
            else {
                continue;
            };
            // A memory hack changes the type of the global `l__x` by declaring an unused local,
            // which JassHelper renames to `l__x`.
            let source_name = program.spelling(program.declarations[declared].name);
            let stem = source_name.strip_prefix(RENAMED_LOCAL_PREFIX).unwrap_or(source_name);
            let retyped = eco_format!("{RENAMED_LOCAL_PREFIX}{stem}");
            let is_used = |it: &Expr| matches!(it, Expr::Local(it) if *it == id);
            let is_global = |it: &Expr| matches!(it, Expr::Global(it) if *it == retyped);
            if model.names.is_global(&retyped)
                && !contains_expr(body, &|it| is_used(it) || is_global(it))
            {
                (local.name, self.function.is_unchecked) = (retyped, true);
            }
            while !used_names.insert(local.name.clone()) {
                local.name = model.names.unused(eco_format!("{}x", local.name));
            }
        }
    }
}

/// Whether `test` holds for an expression anywhere in `statements`.
fn contains_expr(statements: &[Statement], test: &dyn Fn(&Expr) -> bool) -> bool {
    statements.iter().any(|statement| {
        statement.exprs().any(|expr| expr.any(&mut |it| test(it)))
            || match &statement.kind {
                StatementKind::If(arms) => arms.iter().any(|arm| contains_expr(&arm.body, test)),
                StatementKind::Loop(body) | StatementKind::Block(body) => contains_expr(body, test),
                _ => false,
            }
    })
}
