//! Chooses among overloads by the types of the arguments, and passes those.

use purview_core::evaluate::NodeKind;
use purview_core::program::DeclarationId;

use super::catalog::{Function, FunctionKind};
use super::types::{ANY, STR, TypeId, UINT};
use super::value::{Object, Value};
use super::{Result, Vm, arrays, describe, library, numbers, objects, pointers, string_methods};

/// Whether an object and its address suit each other's parameters.
#[derive(Clone, Copy, PartialEq)]
enum Addresses {
    Distinct,
    /// The last resort, for a call through an address or a `uint` whose `as` has ended.
    AsObjects,
}

/// `output` is the string that a `text` function writes to. Without one it prints.
pub(super) fn function(
    vm: &mut Vm,
    callee: &Value,
    arguments: &[Value],
    output: Option<&Value>,
) -> Result {
    let catalog = vm.runtime.catalog;
    let bound = declaration_of(vm, callee);
    let name = match (callee, bound) {
        (_, Some(declaration)) => vm.declared_name(declaration),
        (Value::BuiltIn(id), _) => vm.used_name(*id),
        _ => {
            return vm
                .error(format!("{} cannot be called", describe::value(&catalog.types, callee)));
        }
    };
    let Some((bound, function)) = bound.and_then(|it| Some((it, catalog.function(it)?))) else {
        return match library::function(vm, name, arguments)? {
            Some(result) => Ok(result),
            None => library::missing(vm, name, arguments),
        };
    };
    // The name is bound to the latest overload that has this many parameters.
    let earlier = catalog.overloads(function.kind, &function.name).filter(|it| it.0 < bound);
    let candidates: Vec<_> = earlier.chain([(bound, function)]).collect();
    let mut chosen = choose(vm, candidates.iter().copied(), arguments, Addresses::Distinct);
    if chosen.is_none()
        && function.kind != FunctionKind::Subfunction
        && let Some(result) = library::function(vm, name, arguments)?
    {
        return Ok(result);
    }
    chosen = chosen.or_else(|| choose(vm, candidates.into_iter(), arguments, Addresses::AsObjects));
    match chosen {
        Some(chosen) => invoke(vm, chosen, arguments, output),
        None => {
            vm.error(format!("there is no `{name}` that takes {}", describe::kinds(vm, arguments)))
        }
    }
}

/// The receiver is the first of `operands`. A conversion is a method that is named like a type.
pub(super) fn method(vm: &mut Vm, name: &str, operands: &[Value]) -> Result {
    let catalog = vm.runtime.catalog;
    let [receiver, arguments @ ..] = operands else {
        return vm.error(format!("a conversion to `{name}` needs a value"));
    };
    if let Some(result) = overload(vm, FunctionKind::Method, name, operands)? {
        return Ok(result);
    } else if let Some(kind) = catalog.types.find(name).filter(|_| arguments.is_empty())
        && let Some(result) = library::conversion(vm, receiver, kind)?
    {
        return Ok(result);
    } else if let Some(result) = string_methods::method(vm, name, receiver, arguments)? {
        return Ok(result);
    } else if let Some(result) = arrays::method(vm, name, receiver, arguments)? {
        return Ok(result);
    } else if let Some(chosen) =
        choose(vm, catalog.overloads(FunctionKind::Method, name), operands, Addresses::AsObjects)
    {
        return invoke(vm, chosen, operands, None);
    }
    let (owner, taken) = (describe::kind(vm, receiver), describe::kinds(vm, arguments));
    let root = receiver.kind().map(|it| catalog.types.root(it));
    if root.is_some_and(|it| it.is_built_in() || catalog.types.get(it).is_foreign) {
        return vm.unsupported(format_args!("the method `{name}` of {owner} with {taken}"));
    }
    vm.error(format!("{owner} has no method `{name}` that takes {taken}"))
}

/// Calls the program's own method, property or operator, if it has one for these operands.
pub(super) fn overload(
    vm: &mut Vm,
    kind: FunctionKind,
    name: &str,
    operands: &[Value],
) -> Result<Option<Value>> {
    let chosen =
        choose(vm, vm.runtime.catalog.overloads(kind, name), operands, Addresses::Distinct);
    chosen.map(|it| invoke(vm, it, operands, None)).transpose()
}

pub(super) fn invoke(
    vm: &mut Vm,
    declaration: DeclarationId,
    arguments: &[Value],
    output: Option<&Value>,
) -> Result {
    let declaration = vm.graph.original(declaration);
    let (Value::Function(closure), Some(function)) =
        (vm.read(declaration)?, vm.runtime.catalog.function(declaration))
    else {
        return vm.error(format!("`{}` is no function here", vm.declared_name(declaration)));
    };
    let mut passed = Vec::with_capacity(arguments.len() + 1);
    if function.kind == FunctionKind::Text {
        passed.push(output.cloned().unwrap_or(Value::Object(STR, None)));
    }
    for (argument, kind) in arguments.iter().zip(&function.parameters) {
        passed.push(pass(vm, argument, *kind)?);
    }
    let result = function.returns.filter(|_| function.has_result);
    let result = result.map(|it| objects::make(vm, it)).transpose()?;
    passed.extend(result.clone());

    let first_temporary = vm.runtime.temporaries.len();
    let returned = vm.call(&closure, passed)?;
    let returned = match (result.clone(), function.returns) {
        (Some(result), _) => result,
        (None, Some(shape)) => give_back(vm, function, &returned, shape.kind)?,
        (None, None) => Value::Nothing,
    };
    for temporary in vm.runtime.temporaries.split_off(first_temporary) {
        objects::destroy(vm, &temporary)?;
    }
    if let Some(result) =
        result.filter(|it| it.kind().is_some_and(|it| objects::may_have_delete(vm, it)))
    {
        vm.allocate(size_of::<Object>())?;
        vm.runtime.temporaries.push(result);
    }
    Ok(returned)
}

pub(super) fn is_text_function(vm: &Vm, callee: &Value) -> bool {
    let function = declaration_of(vm, callee).and_then(|it| vm.runtime.catalog.function(it));
    function.is_some_and(|it| it.kind == FunctionKind::Text)
}

fn declaration_of(vm: &Vm, callee: &Value) -> Option<DeclarationId> {
    let Value::Function(closure) = callee else { return None };
    let node = vm.tree.of_construct(vm.function_of(closure)?)?;
    match vm.tree.kind(vm.tree.parent(node)?) {
        NodeKind::Declaration(declaration) => Some(declaration),
        _ => None,
    }
}

/// The best, and among equals the latest.
fn choose<'c>(
    vm: &Vm,
    candidates: impl Iterator<Item = (DeclarationId, &'c Function)>,
    arguments: &[Value],
    addresses: Addresses,
) -> Option<DeclarationId> {
    let types = &vm.runtime.catalog.types;
    let weigh = |(argument, parameter): (&Value, &TypeId)| {
        let is_address = match argument {
            Value::Object(..) => *parameter == UINT,
            Value::Address(_) => !parameter.is_number(),
            _ => false,
        };
        let weight = types.suitability(argument.kind()?, *parameter);
        Some(weight.max((is_address && addresses == Addresses::AsObjects).into()))
            .filter(|it| *it > 0)
    };
    let weighed = candidates.filter(|(_, it)| it.parameters.len() == arguments.len()).filter_map(
        |(id, it)| {
            Some((arguments.iter().zip(&it.parameters).map(weigh).sum::<Option<u32>>()?, id))
        },
    );
    weighed.max().map(|(_, id)| id)
}

fn pass(vm: &Vm, value: &Value, kind: TypeId) -> Result {
    if kind == ANY {
        return Ok(value.clone());
    } else if !kind.is_number() {
        return pointers::cast(vm, value.clone(), kind);
    }
    numbers::fit(&value.clone().untyped(), kind)
        .map_or_else(|| vm.unsupported("an address in so small a number"), Ok)
}

fn give_back(vm: &Vm, function: &Function, value: &Value, kind: TypeId) -> Result {
    let types = &vm.runtime.catalog.types;
    let is_suitable =
        |given: TypeId| types.suitability(given, kind) > 0 || kind == UINT && !given.is_number();
    if value.kind().is_some_and(is_suitable) {
        return pass(vm, value, kind);
    }
    let (name, wanted, given) = (&function.name, &types.get(kind).name, describe::kind(vm, value));
    vm.error(format!("`{name}` must return `{wanted}`, but gives {given}"))
}
