//! The constructs that decide for themselves how their parts run.

use purview_core::evaluate::Interrupt;
use purview_core::program::{ConstructId, DeclarationId, NodeId, Operation, UseId};

use super::catalog::Instruction;
use super::operators::Operator;
use super::value::Value;
use super::{
    Result, Vm, arrays, calls, describe, library, numbers, objects, operators, places, strings,
};
use crate::types::{ARR, BUF, DOUBLE, STR, TypeId, UINT};
use crate::typing::{Family, as_macro};

pub(super) fn run(vm: &mut Vm, instruction: &Instruction, children: &[NodeId]) -> Result {
    match (instruction, children) {
        (Instruction::Address, &[operand]) => places::address(vm, operand),
        (Instruction::Output(this), &[source]) => {
            let target = this.map(|it| vm.read(it)).transpose()?.filter(Value::is_true);
            output(vm, target, source)
        }
        (Instruction::Append, &[target, source]) => {
            let target = vm.value(target)?;
            if !matches!(target, Value::Object(..)) {
                return vm.error(format!("`@` cannot add to {}", describe::kind(vm, &target)));
            }
            output(vm, Some(target), source)
        }
        (Instruction::With, &[subject, body]) => {
            let subject = vm.value(subject)?;
            vm.runtime.withs.push(subject);
            let result = vm.value(body);
            vm.runtime.withs.pop();
            result
        }
        (Instruction::LabelledCases(labels), &[switch]) => labelled_cases(vm, labels, switch),
        _ => vm.unsupported("this form"),
    }
}

/// The innermost `with` object that has the member `id`, or else `this`.
pub(super) fn subject(vm: &mut Vm, id: UseId, withs: usize, this: Option<DeclarationId>) -> Result {
    let this = this.map(|it| vm.read(vm.graph.original(it))).transpose()?;
    let all = || vm.runtime.withs.iter().rev().take(withs).chain(&this);
    let (types, name) = (&vm.runtime.catalog.types, vm.used_name(id));
    let has_member = |kind: TypeId| {
        let mut methods = vm.runtime.overloads.methods(vm.graph, types, kind, name);
        types.fields(kind).any(|(_, it)| it.name == name)
            || methods.any(|it| it.is_visible(vm.graph, vm.runtime.place))
    };
    let found = match vm.runtime.findings.subjects.get(&id) {
        Some(depth) => all().nth(*depth),
        // What no declaration provides can only be a method of the library.
        None => (all().find(|it| it.kind().is_some_and(has_member)))
            .or(all().find(|it| it.kind().is_some_and(|it| !types.is_wholly_own(it))))
            .or(all().next()),
    };
    Ok(found.cloned().unwrap_or(Value::Nothing))
}

/// The definition of a macro stands beside its declaration, and runs when it is first needed.
pub(super) fn macro_value(vm: &mut Vm, id: UseId) -> Result {
    let (tree, name, at) = (vm.tree, vm.used_name(id), vm.at);
    let declaration = vm.resolved.declaration(id);
    let definition = declaration.and_then(|it| tree.parent(tree.of_declaration(it)?));
    let definition = definition.filter(|it| tree.is(*it, Operation::Unevaluated));
    let Some(&[definition, _, ..]) = definition.map(|it| tree.children(it)) else {
        let value = library::constant(name).filter(|_| declaration.is_none());
        return value.map_or_else(|| vm.unsupported(format_args!("the macro `${name}`")), Ok);
    };
    let value = match vm.runtime.macros.get(&definition) {
        Some(value) => value.clone(),
        None => vm.value(definition)?,
    };
    vm.runtime.macros.insert(definition, value.clone());
    vm.at = at;
    match value.kind() {
        Some(kind @ (STR | BUF)) => Ok(strings::new(kind, strings::bytes(vm, &value)?)),
        Some(kind) => Ok(numbers::fit(&value, as_macro(kind.into()).kind).unwrap_or(value)),
        None => Ok(value),
    }
}

/// The item for a pass of `foreach`. A type's own methods keep their state after the source.
///
/// When the items run out, what the variable then holds is added to `sources`.
pub(super) fn next_item(
    vm: &mut Vm,
    sources: &mut Vec<Value>,
    pass: usize,
) -> Result<Option<Value>> {
    let Some(source) = sources.first().cloned() else { return Ok(None) };
    if pass == 0
        && let Some(first) =
            calls::choose(vm, (Family::Method, "first"), &[source.kind().map(Into::into), None])
        && first.declaration.is_some_and(|it| vm.runtime.catalog.function(it).is_some())
    {
        sources.push(objects::make(vm, first.parameters[1])?);
    }
    let kind = arrays::item_type(vm, &source);
    let end = if sources.len() > 1 {
        let item = calls::method(vm, if pass == 0 { "first" } else { "next" }, sources)?;
        match item {
            _ if calls::method(vm, "eof", sources)?.is_true() => item,
            Value::Object(..) => return Ok(Some(item)),
            address => return places::item_at(vm, address, kind).map(Some),
        }
    } else if objects::root(vm, &source) == Some(ARR) {
        let array = objects::live(vm, &source)?;
        let items = &array.contents.borrow().items;
        match (items.get(pass), items.last()) {
            (Some(item), _) => return Ok(Some(item.clone())),
            // The address 0 takes the place of only the low half of a wide number.
            (_, Some(&Value::Integer(kind, bits))) if kind.is_long() => {
                Value::Integer(kind, bits >> 32 << 32)
            }
            (_, Some(&Value::Real(DOUBLE, last))) => {
                Value::Real(DOUBLE, f64::from_bits(last.to_bits() >> 32 << 32))
            }
            _ => Value::uint(0),
        }
    } else {
        return vm.unsupported(format_args!("`foreach` over {}", describe::kind(vm, &source)));
    };
    let is_null = matches!(end, Value::Integer(UINT, 0));
    sources.push(if is_null && kind.is_number() { numbers::zero(kind) } else { end });
    Ok(None)
}

/// Adds `source` to `target`, or prints it. A `text` function writes there as it runs.
fn output(vm: &mut Vm, target: Option<Value>, source: NodeId) -> Result {
    let tree = vm.tree;
    let value = match tree.children(source) {
        [callee, arguments @ ..] if tree.is(source, Operation::Call) => {
            let (callee, arguments) = (vm.value(*callee)?, vm.values(arguments)?);
            vm.at = tree.span(source);
            let value = calls::function(vm, &callee, &arguments, target.as_ref())?;
            if calls::is_text_function(vm, &callee) {
                return Ok(target.unwrap_or(Value::Nothing));
            }
            value
        }
        _ => vm.value(source)?,
    };
    vm.at = tree.span(source);
    if let Some(target) = target {
        return operators::compound(vm, Operator::Add, &target, &value);
    }
    let text = operators::compound(vm, Operator::Add, &strings::new(STR, Vec::new()), &value)?;
    strings::print(vm, &text).map(|()| text)
}

fn labelled_cases(vm: &mut Vm, labels: &[(DeclarationId, ConstructId)], switch: NodeId) -> Result {
    let mut next = switch;
    loop {
        let result = vm.value(next);
        let Err(Interrupt::Goto(label)) = result else { return result };
        let arm = labels.iter().find(|it| it.0 == label).and_then(|it| vm.tree.of_construct(it.1));
        next = arm.ok_or(Interrupt::Goto(label))?;
    }
}
