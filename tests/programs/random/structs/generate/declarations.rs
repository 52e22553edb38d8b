//! The types, globals and functions of a program, still without bodies.

use super::{members, names};
use crate::random::rng::Rng;
use crate::random::structs::model::{
    Dialect, DynamicArray, FunctionInterface, Local, Program, Routine, RoutineId, Shape, Signature,
    Struct, StructId, StructKind, Type, Variable,
};

pub fn declare(rng: &Rng, dialect: Dialect) -> Program {
    let mut program = Program { dialect, ..Program::default() };
    for name in ["Linked", "Counted"].into_iter().take(rng.number(0..=2) as usize) {
        let kind = StructKind::Module;
        program.structs.push(Struct { name: name.into(), kind, ..Struct::default() });
    }
    for name in names::structs(rng, dialect).into_iter().take(rng.number(3..=6) as usize) {
        let declared = any_struct(rng, &program, name);
        program.structs.push(declared);
    }
    // An interface without a child has no instances.
    for id in 0..program.structs.len() {
        if program.structs[id].kind == StructKind::Interface && !program.has_children(id) {
            program.structs[id].kind = StructKind::Plain;
        }
    }
    for name in ["Row", "Rows"].into_iter().take(rng.number(0..=2) as usize) {
        let (length, cells) = rng.pick(&[(3, None), (4, None), (1000, None), (2000, Some(20000))]);
        let element = any_type(rng, &program, None);
        program.dynamic_arrays.push(DynamicArray { name: name.into(), element, length, cells });
    }
    for name in ["Action", "Rule"].into_iter().take(rng.number(0..=2) as usize) {
        let signature = any_signature(rng, &program, None);
        program.function_interfaces.push(FunctionInterface { name: name.into(), signature });
    }
    (0..program.structs.len()).for_each(|id| members::declare(rng, &mut program, id));
    declare_globals(rng, &mut program);
    declare_functions(rng, &mut program);
    program
}

/// The types that all code can name.
pub fn named_types(program: &Program) -> impl Iterator<Item = Type> {
    let structs =
        (0..program.structs.len()).filter(|it| program.structs[*it].kind != StructKind::Module);
    (structs.map(Type::Instance))
        .chain((0..program.dynamic_arrays.len()).map(Type::DynamicArray))
        .chain((0..program.function_interfaces.len()).map(Type::Function))
}

pub fn any_type(rng: &Rng, program: &Program, owner: Option<StructId>) -> Type {
    match (rng.number(0..=19), owner) {
        (0, _) => Type::Boolean,
        (1 | 2, Some(owner)) => Type::Instance(owner),
        (1..=7, _) => rng.choose(named_types(program)).unwrap_or(Type::Integer),
        _ => Type::Integer,
    }
}

pub fn any_signature(rng: &Rng, program: &Program, owner: Option<StructId>) -> Signature {
    Signature {
        parameters: (0..rng.number(0..=2)).map(|_| any_type(rng, program, owner)).collect(),
        result: rng.percent(75).then(|| any_type(rng, program, owner)),
    }
}

/// An array shape for a global or a static member.
pub fn any_array_shape(rng: &Rng) -> Shape {
    rng.pick(&[
        Shape::Unsized,
        Shape::Sized(4),
        Shape::Sized(8191),
        Shape::Sized(8192),
        Shape::Sized(20000),
        Shape::Grid { width: 3, height: 2 },
        Shape::Grid { width: 3, height: 8190 },
    ])
}

/// Names the parameters, and puts `this` before them where the routine has one.
pub fn add_routine(rng: &Rng, program: &mut Program, mut routine: Routine) -> RoutineId {
    let this = routine.owner.filter(|_| routine.takes_this || routine.name == "create");
    routine.locals =
        Vec::from_iter(this.map(|it| Local { name: "this".into(), ty: Type::Instance(it) }));
    for &ty in &routine.signature.parameters {
        routine.locals.push(Local { name: names::local(rng, &routine.locals), ty });
    }
    program.routines.push(routine);
    program.routines.len() - 1
}

fn any_struct(rng: &Rng, program: &Program, name: &str) -> Struct {
    let can_extend = |id: &StructId| {
        matches!(program.structs[*id].kind, StructKind::Plain | StructKind::Interface)
    };
    let parent = rng.choose((0..program.structs.len()).filter(can_extend));
    let size = rng.pick(&[None, None, None, Some(4), Some(9000), Some(20000)]);
    let (kind, parent, size) = match rng.number(0..=9) {
        0..=4 if parent.is_some() => (StructKind::Plain, parent, None),
        0 | 1 | 5 => (StructKind::Interface, None, size),
        6 => (StructKind::ExtendsArray, None, rng.pick(&[None, Some(12000)])),
        _ => (StructKind::Plain, None, size),
    };
    Struct { name: name.into(), kind, parent, size, ..Struct::default() }
}

/// Each type has two scalars side by side, so that there is always a value of it.
fn declare_globals(rng: &Rng, program: &mut Program) {
    let mut globals = vec![Variable::scalar("fuel".into(), Type::Integer)];
    for ty in [Type::Integer, Type::Boolean].into_iter().chain(named_types(program)) {
        for _ in 0..2 {
            globals.push(Variable::scalar(format!("g{}", globals.len()), ty));
        }
    }
    for name in names::arrays(rng, program.dialect).into_iter().take(4) {
        let ty = rng.choose(named_types(program)).filter(|_| rng.percent(65));
        let (ty, shape) = (ty.unwrap_or(Type::Integer), any_array_shape(rng));
        globals.push(Variable { name: name.into(), ty, shape });
    }
    program.globals = globals;
}

fn declare_functions(rng: &Rng, program: &mut Program) {
    let targets = program.function_interfaces.iter().flat_map(|it| [&it.signature; 2]).cloned();
    let others = (0..2).map(|_| any_signature(rng, program, None));
    for signature in Vec::from_iter(targets.chain(others)) {
        let name = format!("F{}", program.functions.len());
        let id = add_routine(rng, program, Routine { name, signature, ..Routine::default() });
        program.functions.push(id);
    }
    let signature = Signature { parameters: vec![Type::Integer], result: Some(Type::Integer) };
    program.swap =
        add_routine(rng, program, Routine { name: "Swap".into(), signature, ..Routine::default() });
    program.functions.push(program.swap);
}
