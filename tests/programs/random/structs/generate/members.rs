//! The members of one struct, interface or module, still without bodies or defaults.

use super::declarations::{add_routine, any_array_shape, any_signature, any_type};
use super::names;
use crate::random::rng::Rng;
use crate::random::structs::code::Value;
use crate::random::structs::model::{
    Access, Dispatch, Field, HostedMember, LAST_CELL, Member, MemberKind, Program, Routine,
    RoutineId, Shape, Signature, StructId, StructKind, Type,
};

struct Declarer<'a> {
    rng: &'a Rng,
    program: &'a mut Program,
    id: StructId,
    kind: StructKind,
}

pub fn declare(rng: &Rng, program: &mut Program, id: StructId) {
    let kind = program.structs[id].kind;
    let mut declarer = Declarer { rng, program, id, kind };
    declarer.overrides();
    if kind != StructKind::Interface {
        declarer.modules();
    }
    for _ in 0..rng.number(3..=6) {
        declarer.member();
    }
    declarer.special_methods();
}

impl Declarer<'_> {
    fn overrides(&mut self) {
        let Some(parent) = self.program.structs[self.id].parent else { return };
        for HostedMember { id, host } in Vec::from_iter(self.program.all_members(parent)) {
            let Member { name, dispatch, .. } = &self.program.members[id];
            let (name, dispatch) = (name.clone(), *dispatch);
            let is_nearest = self.program.find_member(parent, &name).is_some_and(|it| it.id == id);
            if dispatch == Dispatch::Direct || !is_nearest {
                continue;
            }
            let routines = self.program.members[id].routines();
            let is_required = self.program.structs[host].kind == StructKind::Interface
                && self.program.routines[routines[0]].defaults.is_none();
            if !is_required && self.rng.percent(35) {
                continue;
            }
            let copies = routines.into_iter().map(|it| {
                let name = self.program.routines[it].name.clone();
                self.routine(&name, false, self.program.signature_in(host, it))
            });
            let kind = match Vec::from_iter(copies)[..] {
                [getter, setter] => MemberKind::Accessor { getter, setter },
                ref method => MemberKind::Method(method[0]),
            };
            let is_last = dispatch == Dispatch::Stub && self.rng.percent(30);
            let dispatch = if is_last { Dispatch::Direct } else { dispatch };
            let (owner, access) = (self.id, Access::Public);
            self.add(Member { name, owner, access, is_static: false, dispatch, kind });
        }
    }

    fn modules(&mut self) {
        for module in self.rng.shuffled(0..self.id) {
            let program = &*self.program;
            let implemented = program.modules(self.id);
            let inherited = program.ancestry(self.id).skip(1).flat_map(|it| program.modules(it));
            let inherited = Vec::from_iter(inherited);
            let fits = program.own_members(module).all(|it| {
                let member = &program.members[it.id];
                let has_default = member.field().is_some_and(|it| it.default.is_some());
                let is_free = implemented.contains(&member.owner)
                    || member.access == Access::Private
                    || program.find_member(self.id, &member.name).is_none();
                is_free
                    && !inherited.contains(&member.owner)
                    && !(has_default && self.kind == StructKind::ExtendsArray)
            });
            if program.structs[module].kind == StructKind::Module && fits && self.rng.percent(50) {
                self.program.structs[self.id].modules.push(module);
            }
        }
    }

    fn member(&mut self) {
        let (rng, is_interface) = (self.rng, self.kind == StructKind::Interface);
        let roll = rng.number(0..=19);
        let is_static = rng.percent(20) && !is_interface;
        // A module cannot have a private operator.
        let is_private = rng.percent(15) && !is_interface && roll < 14;
        let name = if roll < 17 { self.free_name(is_private) } else { self.free_index_name() };
        let Some(name) = name else { return };
        let can_be_stub = self.program.has_children(self.id) && !is_static && !is_private;
        let dispatch = match roll {
            0..=8 => Dispatch::Direct,
            _ if is_interface => Dispatch::Interface,
            _ if can_be_stub && rng.percent(70) => Dispatch::Stub,
            _ => Dispatch::Direct,
        };
        let kind = match roll {
            0..=2 if let Some(delegate) = self.delegate() => MemberKind::Field(delegate),
            0..=8 => MemberKind::Field(self.field(is_static)),
            9..=13 => MemberKind::Method(self.method(&name, is_static)),
            _ => self.accessor(&name, is_static, dispatch),
        };
        let can_be_readonly = matches!(kind, MemberKind::Field(Field { is_delegate: false, .. }))
            && self.kind == StructKind::Plain;
        let access = match is_private {
            true => Access::Private,
            false if can_be_readonly && rng.percent(10) => Access::Readonly,
            false => Access::Public,
        };
        self.add(Member { name, owner: self.id, access, is_static, dispatch, kind });
    }

    fn free_name(&self, is_private: bool) -> Option<String> {
        let program = &*self.program;
        let names =
            if is_private { names::private_members() } else { names::members(program.dialect) };
        let is_taken = |name: &str| {
            let mut members = program.all_members(self.id).map(|it| &program.members[it.id]);
            members.any(|it| it.name == name && (!is_private || it.owner == self.id))
        };
        self.rng.choose(names.iter().filter(|it| !is_taken(it))).map(|it| it.to_string())
    }

    fn free_index_name(&self) -> Option<String> {
        self.program.find_member(self.id, "[]").is_none().then(|| "[]".into())
    }

    /// A delegate has the type of an earlier struct, so there is no cycle.
    fn delegate(&self) -> Option<Field> {
        let program = &*self.program;
        let targets = (0..self.id).filter(|it| {
            program.structs[*it].kind != StructKind::Module && !program.is_a(self.id, *it)
        });
        let target = self.rng.choose(targets).filter(|_| self.kind != StructKind::Interface)?;
        let ty = Type::Instance(target);
        Some(Field { ty, shape: Shape::Scalar, default: None, is_delegate: true })
    }

    fn field(&self, is_static: bool) -> Field {
        let (rng, declared) = (self.rng, &self.program.structs[self.id]);
        let ty = any_type(rng, self.program, Some(self.id));
        let has_room = self.program.storage_size(self.id) >= LAST_CELL;
        let shape = match rng.percent(35) {
            true if is_static => any_array_shape(rng),
            true if self.kind == StructKind::Plain && has_room => {
                Shape::Sized(if declared.parent.is_some() { 3 } else { rng.pick(&[2, 1500]) })
            }
            _ => Shape::Scalar,
        };
        let has_default = shape == Shape::Scalar
            && !is_static
            && self.kind != StructKind::ExtendsArray
            && rng.percent(50);
        // The default is written with the bodies, when all that it may use is declared.
        Field { ty, shape, default: has_default.then(|| Value::zero(ty)), is_delegate: false }
    }

    fn method(&mut self, name: &str, is_static: bool) -> RoutineId {
        let rng = self.rng;
        let signature = match rng.choose(&self.program.function_interfaces) {
            Some(interface) if is_static && rng.percent(60) => interface.signature.clone(),
            _ => any_signature(rng, self.program, Some(self.id)),
        };
        let defaults = match signature.result {
            _ if self.kind != StructKind::Interface || rng.percent(40) => None,
            Some(Type::Integer) => Some(rng.number(1..=9)),
            _ => Some(0),
        };
        let id = self.routine(name, is_static, signature);
        self.program.routines[id].defaults = defaults;
        id
    }

    fn accessor(&mut self, name: &str, is_static: bool, dispatch: Dispatch) -> MemberKind {
        let ty = any_type(self.rng, self.program, Some(self.id));
        let keys = Vec::from_iter((name == "[]").then_some(Type::Integer));
        let returns_instance = !is_static && dispatch == Dispatch::Direct && self.rng.percent(55);
        let result = returns_instance.then_some(Type::Instance(self.id));
        let setter = Signature { parameters: [keys.clone(), vec![ty]].concat(), result };
        MemberKind::Accessor {
            getter: self.routine(name, is_static, Signature { parameters: keys, result: Some(ty) }),
            setter: self.routine(&format!("{name}="), is_static, setter),
        }
    }

    fn special_methods(&mut self) {
        let (rng, id, own_type) = (self.rng, self.id, Type::Instance(self.id));
        let is_plain = self.kind == StructKind::Plain;
        let is_struct = is_plain || self.kind == StructKind::ExtendsArray;
        let parameters = vec![Type::Integer; rng.number(0..=2) as usize];
        let creates = Signature { parameters, result: Some(own_type) };
        let compares = Signature { parameters: vec![own_type], result: Some(Type::Boolean) };
        let nothing = Signature::default();
        let has_initializer = self.kind != StructKind::Interface;
        let is_root = self.program.structs[id].parent.is_none();
        let mut maybe = |is_allowed: bool, chance, name, is_static, signature: &Signature| {
            (is_allowed && rng.percent(chance))
                .then(|| self.routine(name, is_static, signature.clone()))
        };
        let create = maybe(is_plain, 40, "create", true, &creates);
        let destroy = maybe(is_plain, 25, "destroy", false, &nothing);
        let on_destroy = maybe(is_plain, 50, "onDestroy", false, &nothing);
        let on_init = maybe(has_initializer, 40, "onInit", true, &nothing);
        let less = maybe(is_struct && is_root, 30, "<", false, &compares);
        let equal = maybe(is_struct && is_root, 30, "==", false, &compares);
        let it = &mut self.program.structs[id];
        (it.create, it.destroy, it.on_destroy) = (create, destroy, on_destroy);
        (it.on_init, it.less, it.equal) = (on_init, less, equal);
    }

    fn routine(&mut self, name: &str, is_static: bool, signature: Signature) -> RoutineId {
        let (name, owner, takes_this) = (name.into(), Some(self.id), !is_static);
        let routine = Routine { name, owner, takes_this, signature, ..Routine::default() };
        add_routine(self.rng, self.program, routine)
    }

    fn add(&mut self, member: Member) {
        self.program.structs[self.id].members.push(self.program.members.len());
        self.program.members.push(member);
    }
}
