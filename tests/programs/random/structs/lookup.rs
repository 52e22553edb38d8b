//! Member lookup through ancestors, modules and delegates.

use std::iter;

use super::model::{
    Access, HostedMember, LAST_CELL, MemberKind, Program, RoutineId, Signature, StructId,
    StructKind, Type,
};

/// How `x.m` reaches its member when `x` has the type `static_type`.
#[derive(Clone)]
pub struct MemberPath {
    pub static_type: StructId,
    pub delegates: Vec<HostedMember>,
    pub member: HostedMember,
}

impl Program {
    /// The struct itself, and then each parent up to the root.
    pub fn ancestry(&self, id: StructId) -> impl Iterator<Item = StructId> {
        iter::successors(Some(id), |it| self.structs[*it].parent)
    }

    pub fn root(&self, id: StructId) -> StructId {
        self.ancestry(id).last().unwrap_or(id)
    }

    /// How many cells each field has. All structs of a hierarchy use the size of its root.
    pub fn storage_size(&self, id: StructId) -> i32 {
        self.structs[self.root(id)].size.unwrap_or(LAST_CELL)
    }

    pub fn is_a(&self, id: StructId, ancestor: StructId) -> bool {
        self.ancestry(id).any(|it| it == ancestor)
    }

    pub fn has_children(&self, id: StructId) -> bool {
        self.structs.iter().any(|it| it.parent == Some(id))
    }

    /// The plain structs whose instances have the type `id`.
    pub fn concrete_types(&self, id: StructId) -> impl Iterator<Item = StructId> {
        (0..self.structs.len())
            .filter(move |it| self.structs[*it].kind == StructKind::Plain && self.is_a(*it, id))
    }

    /// Lists each implemented module once. A nested module comes before the one that implements it.
    pub fn modules(&self, id: StructId) -> Vec<StructId> {
        let mut modules = Vec::new();
        for &direct in &self.structs[id].modules {
            for module in self.modules(direct).into_iter().chain([direct]) {
                if !modules.contains(&module) {
                    modules.push(module);
                }
            }
        }
        modules
    }

    /// The members of a struct and of its modules, in source order.
    pub fn own_members(&self, host: StructId) -> impl Iterator<Item = HostedMember> {
        let owners = self.modules(host).into_iter().chain([host]);
        owners.flat_map(|it| &self.structs[it].members).map(move |&id| HostedMember { host, id })
    }

    /// The struct's own members, followed by the inherited ones.
    pub fn all_members(&self, id: StructId) -> impl Iterator<Item = HostedMember> {
        self.ancestry(id).flat_map(|it| self.own_members(it))
    }

    pub fn find_member(&self, id: StructId, name: &str) -> Option<HostedMember> {
        self.all_members(id).find(|it| self.members[it.id].name == name)
    }

    /// One path for each name. Own members hide inherited ones, which hide those of delegates.
    /// Among delegates, an ancestor's come first.
    pub fn paths(&self, static_type: StructId) -> Vec<MemberPath> {
        let direct = self.all_members(static_type).map(|member| MemberPath {
            static_type,
            delegates: Vec::new(),
            member,
        });
        let from_the_root = Vec::from_iter(self.ancestry(static_type)).into_iter().rev();
        let delegated = from_the_root.flat_map(|it| self.own_members(it)).flat_map(|delegate| {
            let paths = match self.members[delegate.id].field() {
                Some(field)
                    if let (true, Type::Instance(target)) = (field.is_delegate, field.ty) =>
                {
                    self.paths(target)
                }
                _ => Vec::new(),
            };
            paths.into_iter().map(move |path| MemberPath {
                static_type,
                delegates: [vec![delegate], path.delegates].concat(),
                member: path.member,
            })
        });
        let mut paths: Vec<MemberPath> = Vec::new();
        for path in direct.chain(delegated) {
            let member = &self.members[path.member.id];
            let is_own = member.owner == static_type && path.delegates.is_empty();
            let is_hidden = paths.iter().any(|it| self.members[it.member.id].name == member.name);
            if !is_hidden && (member.access != Access::Private || is_own) {
                paths.push(path);
            }
        }
        paths
    }

    /// The nearest user-defined `create`. Descendants without their own take the same parameters.
    pub fn custom_create(&self, id: StructId) -> Option<RoutineId> {
        self.ancestry(id).find_map(|it| self.structs[it].create)
    }

    /// The type of a field or a property, or the result of a method.
    pub fn member_type(&self, member: HostedMember) -> Option<Type> {
        match &self.members[member.id].kind {
            MemberKind::Field(field) => Some(self.type_in(member.host, field.ty)),
            MemberKind::Method(id) | MemberKind::Accessor { getter: id, .. } => {
                self.routines[*id].signature.result.map(|it| self.type_in(member.host, it))
            }
        }
    }

    pub fn signature_in(&self, host: StructId, routine: RoutineId) -> Signature {
        let Signature { parameters, result } = &self.routines[routine].signature;
        Signature {
            parameters: parameters.iter().map(|it| self.type_in(host, *it)).collect(),
            result: result.map(|it| self.type_in(host, it)),
        }
    }

    /// Whether the member's setter returns an instance, which then replaces the receiver.
    pub fn assigns_back(&self, member: HostedMember) -> bool {
        let member = &self.members[member.id];
        let MemberKind::Accessor { setter, .. } = member.kind else { return false };
        self.routines[setter].signature.result == Some(Type::Instance(member.owner))
    }

    fn type_in(&self, host: StructId, ty: Type) -> Type {
        match ty {
            Type::Instance(id) if self.structs[id].kind == StructKind::Module => {
                Type::Instance(host)
            }
            _ => ty,
        }
    }
}
