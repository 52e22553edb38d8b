//! Special forms: the constructs that control the evaluation of their own operands.

use purview_core::evaluate::Interrupt;
use purview_core::program::{ConstructId, DeclarationId, NodeId, Operation, UseId};

use super::value::Value;
use super::{
    Result, Vm, arrays, calls, describe, library, lvalues, numbers, objects, operators, strings,
};
use crate::lower::catalog::Instruction;
use crate::lower::types::{ARR, BUF, DOUBLE, STR, TypeId, UINT};
use crate::syntax::Operator;
use crate::typing::{Namespace, macro_type};

pub(super) fn run(vm: &mut Vm, instruction: &Instruction, children: &[NodeId]) -> Result {
    match (instruction, children) {
        (Instruction::Address, &[operand]) => lvalues::address(vm, operand),
        (Instruction::Output(this), &[source]) => {
            let target = this.map(|it| vm.read(it)).transpose()?.filter(Value::is_true);
            output(vm, target, source)
        }
        (Instruction::Append, &[target, source]) => {
            let target = vm.value(target)?;
            if !matches!(target, Value::Object(..)) {
                return vm
                    .error(format!("`@` cannot append to {}", describe::type_name(vm, &target)));
            }
            output(vm, Some(target), source)
        }
        (Instruction::With, &[subject, body]) => {
            let subject = vm.value(subject)?;
            vm.runtime.with_objects.push(subject);
            let result = vm.value(body);
            vm.runtime.with_objects.pop();
            result
        }
        (Instruction::LabeledCases(labels), &[switch]) => labeled_cases(vm, labels, switch),
        _ => vm.unsupported("this construct"),
    }
}

/// The innermost `with` object that has the member `id`, or else `this`.
pub(super) fn implicit_receiver(
    vm: &mut Vm,
    id: UseId,
    with_depth: usize,
    this: Option<DeclarationId>,
) -> Result {
    let this = this.map(|it| vm.read(vm.graph.original(it))).transpose()?;
    let all = || vm.runtime.with_objects.iter().rev().take(with_depth).chain(&this);
    let (types, name) = (&vm.runtime.catalog.types, vm.used_name(id));
    let has_member = |ty: TypeId| {
        let mut methods = vm.runtime.overloads.methods(vm.graph, types, ty, name);
        types.fields(ty).any(|(_, it)| it.name == name)
            || methods.any(|it| it.is_visible(vm.graph, vm.runtime.current_header))
    };
    let found = match vm.runtime.type_info.receiver_depths.get(&id) {
        Some(depth) => all().nth(*depth),
        // A member with no declaration can only be a library method.
        None => (all().find(|it| it.ty().is_some_and(has_member)))
            .or(all().find(|it| it.ty().is_some_and(|it| !types.is_fully_user_defined(it))))
            .or(all().next()),
    };
    Ok(found.cloned().unwrap_or(Value::Nothing))
}

/// Evaluates a macro on first use. Its expression is a sibling of its declaration node.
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
    match value.ty() {
        Some(ty @ (STR | BUF)) => Ok(strings::new(ty, strings::bytes(vm, &value)?)),
        Some(ty) => Ok(numbers::coerce(&value, macro_type(ty.into()).ty).unwrap_or(value)),
        None => Ok(value),
    }
}

/// The item for one iteration of `foreach`. For a user-defined iterator, `sources` holds the
/// iterator's state after the source.
///
/// After the last item, the variable's final value is pushed onto `sources`.
pub(super) fn next_item(
    vm: &mut Vm,
    sources: &mut Vec<Value>,
    iteration: usize,
) -> Result<Option<Value>> {
    let Some(source) = sources.first().cloned() else { return Ok(None) };
    if iteration == 0
        && let Some(first) =
            calls::choose(vm, (Namespace::Method, "first"), &[source.ty().map(Into::into), None])
        && first.declaration.is_some_and(|it| vm.runtime.catalog.function(it).is_some())
    {
        sources.push(objects::create(vm, first.parameters[1])?);
    }
    let ty = arrays::item_type(vm, &source);
    let end = if sources.len() > 1 {
        let item = calls::method(vm, if iteration == 0 { "first" } else { "next" }, sources)?;
        match item {
            _ if calls::method(vm, "eof", sources)?.is_true() => item,
            Value::Object(..) => return Ok(Some(item)),
            address => return lvalues::item_at(vm, address, ty).map(Some),
        }
    } else if objects::root(vm, &source) == Some(ARR) {
        let array = objects::live_object(vm, &source)?;
        let items = &array.contents.borrow().items;
        match (items.get(iteration), items.last()) {
            (Some(item), _) => return Ok(Some(item.clone())),
            // The final null address overwrites only the low half of a 64-bit number.
            (_, Some(&Value::Integer(ty, bits))) if ty.is_long() => {
                Value::Integer(ty, bits >> 32 << 32)
            }
            (_, Some(&Value::Real(DOUBLE, last))) => {
                Value::Real(DOUBLE, f64::from_bits(last.to_bits() >> 32 << 32))
            }
            _ => Value::uint(0),
        }
    } else {
        return vm.unsupported(format_args!("`foreach` over {}", describe::type_name(vm, &source)));
    };
    let is_null = matches!(end, Value::Integer(UINT, 0));
    sources.push(if is_null && ty.is_number() { numbers::zero(ty) } else { end });
    Ok(None)
}

/// Appends `source` to `target`, or prints it. A `text` function writes to `target` directly.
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

fn labeled_cases(vm: &mut Vm, labels: &[(DeclarationId, ConstructId)], switch: NodeId) -> Result {
    let mut next = switch;
    loop {
        let result = vm.value(next);
        let Err(Interrupt::Goto(label)) = result else { return result };
        let arm = labels.iter().find(|it| it.0 == label).and_then(|it| vm.tree.of_construct(it.1));
        next = arm.ok_or(Interrupt::Goto(label))?;
    }
}
