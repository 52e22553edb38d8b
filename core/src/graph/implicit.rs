//! What becomes of a name that nothing declares.

use rustc_hash::FxHashSet;

use super::{PlacedDeclaration, ScopeGraph};
use crate::policy::{Home, Role, Unknown, Visible};
use crate::program::{
    Access, ConstructKind, Declaration, DeclarationKind, Origin, Qualifier, UseId, Visibility,
};

/// Says whether the host may provide a name that the program does not declare.
pub type Externals<'a> = &'a (dyn Fn(&str, Access) -> bool + Sync);

impl ScopeGraph {
    /// What the policy makes of `id` if it has no declaration.
    pub(crate) fn if_unknown(&self, id: UseId) -> Unknown {
        let is_plain = matches!(self.program.qualifier(id), None | Some(Qualifier::Arguments(_)));
        match self.program.uses[id].access {
            _ if !is_plain => Unknown::Error,
            // Whatever the policy, a program must be able to define its functions.
            Access::Define => Unknown::Global,
            Access::Write => self.policy.general.unknown_write,
            Access::Read | Access::ReadWrite | Access::Call => self.policy.general.unknown_read,
            Access::Type | Access::Jump | Access::Macro | Access::Implied => Unknown::Error,
        }
    }

    /// Whether a declaration that was not read may be the one that `id` means.
    pub(crate) fn may_be_unseen(&self, id: UseId) -> bool {
        let place = self.uses[id].place;
        let follows_gap = self.program.unseen_from.is_some_and(|gap| gap <= place.position);
        match (self.program.uses[id].access, self.program.qualifier(id)) {
            (Access::Implied, _) | (_, Some(Qualifier::LocalOnly)) => false,
            // What an object inherits does not stand around it.
            (_, Some(Qualifier::Enclosing)) => self.enclosing(place.scope).any(|it| {
                self.scopes[it].has_unseen && self.scopes[it].kind != ConstructKind::Class
            }),
            (Access::Jump, _) => {
                self.program.unseen_from.is_some()
                    && self.policy.rules(Role::Label).home == Home::Program
            }
            _ => follows_gap || self.enclosing(place.scope).any(|it| self.has_unseen_members(it)),
        }
    }

    /// Lets each unknown name declare a local, where the policy says so. The order matters.
    pub(super) fn add_implicit_locals(&mut self, externals: Externals) {
        if !self.policy.general.writes_reach_outer {
            self.keep_writes_local();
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
            if self.if_unknown(id) != Unknown::Local
                || defined.contains(&self.used_key(id))
                || self.lookup(self.query_for(id)).is_some()
            {
                continue;
            }
            let used = self.program.uses[id];
            let is_external = !used.access.writes()
                && (externals(self.program.spelling(used.name), used.access)
                    || self.may_be_unseen(id));
            if !is_external {
                self.declare_local(id);
            }
        }
    }

    /// Makes each name that a function assigns to a local of that function.
    fn keep_writes_local(&mut self) {
        for id in self.uses.ids() {
            if !matches!(self.program.uses[id].access, Access::Write | Access::ReadWrite)
                || self.program.qualifier(id).is_some()
            {
                continue;
            }
            let owner = self
                .lookup(self.query_for(id))
                .and_then(|it| self.function_of(self.declaring_scope(it)));
            if owner != self.function_of(self.uses[id].place.scope) {
                self.declare_local(id);
            }
        }
    }

    fn declare_local(&mut self, id: UseId) {
        let (used, place) = (self.program.uses[id], self.uses[id].place);
        let is_body =
            |kind: ConstructKind| kind.is_callable() || kind == ConstructKind::FunctionBody;
        let Some(home) = self.enclosing(place.scope).find(|it| is_body(self.scopes[*it].kind))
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
        let holds_above = self.policy.rules(Role::FunctionLocal).visible == Visible::WholeScope;
        let visible_from = if holds_above { 0 } else { place.position };
        self.declarations.push(PlacedDeclaration {
            place,
            end: place.position,
            visible_from,
            home,
            role: Role::FunctionLocal,
            ruled_as: Role::FunctionLocal,
            is_implicit: true,
        });
        self.insert(home, self.used_key(id), declaration, visible_from);
    }
}
