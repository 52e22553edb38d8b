//! Handles undeclared names, which the policy may turn into implicit locals or globals.

use rustc_hash::FxHashSet;

use super::{PlacedDeclaration, ScopeGraph};
use crate::policy::{DeclaringScope, Role, Unknown, Visible};
use crate::program::{
    Access, ConstructKind, Declaration, DeclarationKind, Origin, Qualifier, UseId, Visibility,
};

/// Returns whether the host may provide a name that the program does not declare.
pub type Externals<'a> = &'a (dyn Fn(&str, Access) -> bool + Sync);

impl ScopeGraph {
    /// How the policy treats the use `id` if it has no declaration.
    pub(crate) fn unknown_name_rule(&self, id: UseId) -> Unknown {
        let is_unqualified =
            matches!(self.program.qualifier(id), None | Some(Qualifier::Arguments(_)));
        match self.program.uses[id].access {
            _ if !is_unqualified => Unknown::Error,
            // Under any policy, a program must be able to define its functions.
            Access::Define => Unknown::Global,
            Access::Write => self.policy.general.unknown_write,
            Access::Read | Access::ReadWrite | Access::Call => self.policy.general.unknown_read,
            Access::Type | Access::Jump | Access::Macro | Access::Implied => Unknown::Error,
        }
    }

    /// Whether `id` may refer to a declaration in code that was not read, such as a missing include
    /// or an unknown base class.
    pub(crate) fn may_be_declared_elsewhere(&self, id: UseId) -> bool {
        let point = self.uses[id].point;
        let follows_missing_include =
            self.program.first_missing_include.is_some_and(|include| include <= point.position);
        match (self.program.uses[id].access, self.program.qualifier(id)) {
            (Access::Implied, _) | (_, Some(Qualifier::LocalOnly)) => false,
            // Inherited members do not enclose an object, so an incomplete class does not count.
            (_, Some(Qualifier::Enclosing)) => self.enclosing(point.scope).any(|it| {
                self.scopes[it].is_incomplete && self.scopes[it].kind != ConstructKind::Class
            }),
            (Access::Jump, _) => {
                self.program.first_missing_include.is_some()
                    && self.policy.rules(Role::Label).home == DeclaringScope::Program
            }
            _ => {
                follows_missing_include
                    || self.enclosing(point.scope).any(|it| self.has_unknown_members(it))
            }
        }
    }

    /// Declares a local for each undeclared name, if the policy says so. Uses are processed in
    /// source order, since a later use may refer to the local that an earlier one declared.
    pub(super) fn add_implicit_locals(&mut self, externals: Externals) {
        if !self.policy.general.writes_reach_outer {
            self.declare_locals_for_writes();
        }
        let general = &self.policy.general;
        if general.unknown_read != Unknown::Local && general.unknown_write != Unknown::Local {
            return;
        }
        let is_definition = |id: &UseId| {
            self.program.uses[*id].access == Access::Define
                && self.lookup(self.query_for(*id)).is_none()
        };
        let defined: FxHashSet<_> =
            self.uses.ids().filter(is_definition).map(|id| self.used_key(id)).collect();
        for id in self.uses.ids() {
            if self.unknown_name_rule(id) != Unknown::Local
                || defined.contains(&self.used_key(id))
                || self.lookup(self.query_for(id)).is_some()
            {
                continue;
            }
            let used = self.program.uses[id];
            let is_external = !used.access.writes()
                && (externals(self.program.spelling(used.name), used.access)
                    || self.may_be_declared_elsewhere(id));
            if !is_external {
                self.declare_local(id);
            }
        }
    }

    /// Declares a local for each name that a function assigns but does not declare itself.
    fn declare_locals_for_writes(&mut self) {
        for id in self.uses.ids() {
            if !matches!(self.program.uses[id].access, Access::Write | Access::ReadWrite)
                || self.program.qualifier(id).is_some()
            {
                continue;
            }
            let owner = self
                .lookup(self.query_for(id))
                .and_then(|it| self.function_of(self.declaring_scope(it)));
            if owner != self.function_of(self.uses[id].point.scope) {
                self.declare_local(id);
            }
        }
    }

    fn declare_local(&mut self, id: UseId) {
        let (used, point) = (self.program.uses[id], self.uses[id].point);
        let is_body =
            |kind: ConstructKind| kind.is_callable() || kind == ConstructKind::FunctionBody;
        let Some(declaring_scope) =
            self.enclosing(point.scope).find(|it| is_body(self.scopes[*it].kind))
        else {
            return;
        };
        let declaration = self.program.declarations.push(Declaration {
            name: used.name,
            span: used.span,
            kind: DeclarationKind::Variable,
            visibility: Visibility::Public,
            origin: Origin::Program,
            template: None,
            is_per_instance: false,
            initializer: None,
            arity: None,
        });
        let is_whole_scope = self.policy.rules(Role::FunctionLocal).visible == Visible::WholeScope;
        let visible_from = if is_whole_scope { 0 } else { point.position };
        self.declarations.push(PlacedDeclaration {
            point,
            end: point.position,
            visible_from,
            declaring_scope,
            role: Role::FunctionLocal,
            effective_role: Role::FunctionLocal,
            is_implicit: true,
        });
        self.insert(declaring_scope, self.used_key(id), declaration, visible_from);
    }
}
