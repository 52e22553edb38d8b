//! Finds the objects that names and scope prefixes refer to.
//!
//! The resolver decides whether a name is a local. Otherwise, its owner can depend on ancestors
//! that are known only at run time, so the enclosing objects are searched from the innermost
//! outwards.

use purview_core::evaluate::CellHandle;
use purview_core::policy::EqualNames::ByWords;
use purview_core::program::{ConstructId, DeclarationKind, NodeId, UseId, Visibility};
use purview_core::resolve::Resolution;
use purview_frontend::steps::charge_steps;

use super::heap::{ObjectId, Value};
use super::{Machine, Result, failure, fields, instruction_of, links, operand, values};
use crate::lower::builtins::{Builtin, Native, Type};
use crate::lower::opcodes::{Instruction, Scope};

/// The objects whose code is running, innermost first, each with the layer of that code.
pub(super) fn enclosing_objects<'a>(
    machine: &'a Machine,
) -> impl Iterator<Item = (ObjectId, usize)> + 'a {
    machine.enclosing_instances().filter_map(|(class, instance)| {
        Some((
            machine.runtime.heap.object_of(instance)?,
            instance.classes().position(|it| it == class)?,
        ))
    })
}

pub(super) fn plain(machine: &mut Machine, id: UseId, node: Option<NodeId>) -> Result {
    let is_field = |it| machine.graph.program.declarations[it].kind == DeclarationKind::Field;
    match (machine.resolved.resolution(id), node) {
        (Resolution::Declared(local), Some(node)) if !is_field(local) => {
            let value = machine.value(node)?;
            record_cell_handle(machine, &value, |machine| machine.cell_handle(local))?;
            return Ok(value);
        }
        (Resolution::ImplicitGlobal, Some(node)) => return machine.value(node),
        _ => {}
    }
    let name = machine.used_name(id);
    for (depth, (object, layer)) in enclosing_objects(machine).enumerate().collect::<Vec<_>>() {
        let inherited = machine
            .find_member(&machine.runtime.heap.object(object).instance, name, layer)
            .filter(|it| it.0 > layer);
        match inherited.map(|(_, field)| machine.graph.visibility(field)) {
            Some(Visibility::Private) => continue,
            Some(Visibility::Protected) if depth > 0 => continue,
            _ => {}
        }
        if let Some(field) = field_of(machine, object, name, layer)? {
            return Ok(field);
        }
    }
    root_field(machine, name)
}

/// Evaluates `name::`: the enclosing object that is, or derives from, the field with that name.
pub(super) fn enclosing(machine: &mut Machine, id: UseId) -> Result {
    let (name, tree) = (machine.used_name(id), machine.tree);
    let is_named = |class| {
        let object = machine.graph.scope(class).construct.and_then(|it| tree.of_construct(it));
        let definition = object.and_then(|it| tree.parent(tree.parent(it)?));
        matches!(definition.and_then(|it| instruction_of(machine, it)), Some(Instruction::Field(field))
            if machine.resolved.declaration(id) == Some(*field))
    };
    let found = machine.enclosing_instances().find(|(class, _)| is_named(*class));
    match found.and_then(|(_, it)| machine.runtime.heap.object_of(it)) {
        Some(object) => Ok(Value::Object(object)),
        None if is_module(machine, name) => scope(machine, Scope::Module),
        None => machine.unsupported(format_args!(
            "`{name}::`, since no enclosing object in this file has that name"
        )),
    }
}

pub(super) fn scope(machine: &mut Machine, scope: Scope) -> Result {
    let object = match scope {
        Scope::Root => return Ok(Value::Builtin(Builtin::Root)),
        Scope::Implied => return implied(machine),
        Scope::Own => enclosing_objects(machine).next().map(|(id, _)| id),
        Scope::Member(class) => object_created_by(machine, class).map(|(id, _)| id),
        Scope::Module => enclosing_objects(machine).last().map(|(id, _)| id),
    };
    object.map_or_else(
        || machine.unsupported("the object that encloses this file"),
        |it| Ok(Value::Object(it)),
    )
}

/// `owner: name`
pub(super) fn member(machine: &mut Machine, owner: NodeId, name: &str) -> Result {
    let seen_from = match instruction_of(machine, owner) {
        Some(Instruction::Scope(Scope::Own)) => enclosing_objects(machine).next(),
        Some(&Instruction::Scope(Scope::Member(class))) => object_created_by(machine, class),
        _ => None,
    };
    let owner = operand(machine, owner)?;
    let owner = links::dereference(machine, owner)?;
    let field = match values::unwrap_kept(machine, owner.clone())? {
        Value::Builtin(Builtin::Root) => return root_field(machine, name),
        Value::Builtin(Builtin::Group(operands)) => Native::in_group(operands, &ByWords.fold(name))
            .map(|it| Value::Builtin(Builtin::Native(it))),
        Value::Object(id)
            if machine
                .find_member(&machine.runtime.heap.object(id).instance, name, 0)
                .is_some() =>
        {
            fields::read(machine, id, name, seen_from.map_or(0, |(_, layer)| layer))?
        }
        Value::False | Value::Nothing => return failure(),
        _ => built_in_field(machine, owner, name)?,
    };
    field.map_or_else(|| machine.error(format!("this object has no field `{name}`")), Ok)
}

/// Records the first local or field that a variable is read from, which is the one that declares
/// it.
pub(super) fn record_cell_handle(
    machine: &mut Machine,
    value: &Value,
    cell_handle: impl FnOnce(&mut Machine) -> Result<CellHandle<Value>>,
) -> Result<()> {
    if let Value::Link(id) = *value
        && machine.runtime.heap.links[id].cell_handle.is_none()
    {
        machine.runtime.heap.links[id].cell_handle = Some(cell_handle(machine)?);
    }
    Ok(())
}

fn object_created_by(machine: &Machine, class: ConstructId) -> Option<(ObjectId, usize)> {
    let class = machine.graph.scope_of(class);
    enclosing_objects(machine).find(|(id, layer)| {
        machine.runtime.heap.object(*id).instance.classes().nth(*layer) == Some(class)
    })
}

fn field_of(
    machine: &mut Machine,
    id: ObjectId,
    name: &str,
    layer: usize,
) -> Result<Option<Value>> {
    match fields::read(machine, id, name, layer)? {
        None if fields::native_with_input(machine, id, name).is_some() => {
            fields::missing_input(machine, name)
        }
        None => built_in_field(machine, Value::Object(id), name),
        found => Ok(found),
    }
}

fn built_in_field(machine: &mut Machine, owner: Value, name: &str) -> Result<Option<Value>> {
    let inner = values::unwrap_kept(machine, owner.clone())?;
    let Some(owner_type @ (Type::String | Type::Row)) = values::type_of(machine, &inner) else {
        return Ok(None);
    };
    match (owner_type, &*ByWords.fold(name)) {
        (_, "length") => Ok(Some(match values::value_of(machine, owner)? {
            Value::String(text) => {
                charge_steps(machine, text.len())?;
                Value::Integer(text.chars().count() as i64)
            }
            Value::Row(id) => Value::Integer(machine.runtime.heap.rows[id].items.len() as i64),
            _ => Value::False,
        })),
        (Type::String, "char" | "substring") | (Type::Row, "item" | "copy" | "as row") => {
            machine.unsupported(format_args!("the field `{name}` of {}", owner_type.with_article()))
        }
        _ => Ok(None),
    }
}

fn root_field(machine: &mut Machine, name: &str) -> Result {
    let (tables, folded) = (&machine.runtime.tables, ByWords.fold(name));
    let imported = tables.imports.get(&*folded).copied();
    let has_console = tables.has_console || imported.is_some();
    match imported.unwrap_or_else(|| Builtin::named(&folded)) {
        Some(Builtin::Void) => Ok(Value::Void),
        Some(Builtin::False) => Ok(Value::False),
        Some(it) if has_console || !it.needs_console() => Ok(Value::Builtin(it)),
        _ if is_module(machine, name) => scope(machine, Scope::Module),
        Some(_) => machine.error(format!("`{name}` needs `Use namespace 'Console'`")),
        None => machine.unsupported(format_args!("`{name}`, which this file does not declare")),
    }
}

fn is_module(machine: &Machine, name: &str) -> bool {
    machine.runtime.tables.module_name.as_deref() == Some(&*ByWords.fold(name))
}

/// `*` is the field that is being overridden, or what an adapter adapts to.
fn implied(machine: &mut Machine) -> Result {
    let definition = machine.current_construct().and_then(|it| machine.tree.of_construct(it));
    let instruction =
        definition.and_then(|it| instruction_of(machine, *machine.tree.children(it).first()?));
    match instruction {
        Some(&Instruction::Field(field)) => fields::overridden(machine, field),
        Some(&Instruction::Adapter(Some(adapted))) => Ok(Value::Builtin(adapted)),
        _ => machine.unsupported("`*` in this position"),
    }
}
