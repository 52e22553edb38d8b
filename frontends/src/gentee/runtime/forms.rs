//! The constructs that decide for themselves how their parts run.

use purview_core::evaluate::{Interrupt, NodeId};
use purview_core::program::{ConstructId, DeclarationId, Operation, UseId};

use super::catalog::{FunctionKind, Instruction};
use super::operators::Operator;
use super::types::{ARR, BUF, STR, TypeId};
use super::value::Value;
use super::{Result, Vm, arrays, calls, describe, library, objects, operators, places, strings};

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

/// The innermost `with` object that has the member `name`, or else `this`.
pub(super) fn subject(
    vm: &mut Vm,
    name: &str,
    withs: usize,
    this: Option<DeclarationId>,
) -> Result {
    let catalog = vm.runtime.catalog;
    let has_member = |kind: TypeId| {
        let mut methods = [FunctionKind::Property, FunctionKind::Method]
            .into_iter()
            .flat_map(|it| catalog.overloads(it, name));
        catalog.types.field(kind, name).is_some()
            || methods.any(|(_, it)| {
                it.parameters.first().is_some_and(|it| catalog.types.inherits(kind, *it))
            })
    };
    let open = || vm.runtime.withs.iter().rev().take(withs);
    if let Some(found) = open().find(|it| it.kind().is_some_and(has_member)) {
        return Ok(found.clone());
    }
    // What is left can only be a built-in method.
    let has_built_ins =
        |it: &&Value| it.kind().is_some_and(|it| catalog.types.root(it).is_built_in());
    let fallback = open().find(has_built_ins).or(open().next()).cloned();
    let this = this.map(|it| vm.read(it)).transpose()?;
    let owner = this.clone().filter(|it| it.kind().is_some_and(has_member));
    Ok(owner.or(fallback).or(this).unwrap_or(Value::Nothing))
}

/// The definition of a macro stands beside its declaration, and runs when it is first needed.
pub(super) fn macro_value(vm: &mut Vm, id: UseId) -> Result {
    let (tree, name, at) = (vm.tree, vm.used_name(id), vm.at);
    let declaration = vm.resolved.declaration(id);
    let definition = declaration.and_then(|it| tree.parent(tree.of_declaration(it)?));
    let definition = definition.filter(|it| tree.is(*it, Operation::Inert));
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
        _ => Ok(value),
    }
}

/// The item for a pass of `foreach`. A type's own methods keep their state after the source.
pub(super) fn next_item(
    vm: &mut Vm,
    sources: &mut Vec<Value>,
    pass: usize,
) -> Result<Option<Value>> {
    let Some(source) = sources.first().cloned() else { return Ok(None) };
    let catalog = vm.runtime.catalog;
    if pass == 0 {
        let state = catalog.overloads(FunctionKind::Method, "first").filter_map(|(_, it)| {
            let &[owner, state] = it.parameters.as_slice() else { return None };
            Some((catalog.types.suitability(source.kind()?, owner), state)).filter(|it| it.0 > 0)
        });
        if let Some((_, state)) = state.max() {
            sources.push(objects::make(vm, state.into())?);
        }
    }
    if sources.len() > 1 {
        let item = calls::method(vm, if pass == 0 { "first" } else { "next" }, sources)?;
        return Ok(match item {
            _ if calls::method(vm, "eof", sources)?.is_true() => None,
            Value::Object(..) => Some(item),
            address => Some(places::item_at(vm, address, arrays::item_type(vm, &source))?),
        });
    } else if objects::root(vm, &source) != Some(ARR) {
        return vm.unsupported(format_args!("`foreach` over {}", describe::kind(vm, &source)));
    }
    Ok(objects::live(vm, &source)?.contents.borrow().items.get(pass).cloned())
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
