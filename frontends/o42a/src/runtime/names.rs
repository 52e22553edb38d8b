//! The objects that names and scope signs lead to.
//!
//! The resolver decides whether a name is a local. Whose field it is otherwise can depend on
//! ancestors that only a run knows, so the objects around it are asked from the inside out.

use purview_core::evaluate::CellHandle;
use purview_core::policy::EqualNames::ByWords;
use purview_core::program::{ConstructId, DeclarationKind, NodeId, UseId, Visibility};
use purview_core::resolve::Resolution;
use purview_frontend::steps::charge_steps;

use super::heap::{ObjectId, Value};
use super::{Result, Run, failure, fields, links, operand, step_of, values};
use crate::code::{Scope, Step};
use crate::library::{Builtin, Native, Type};

/// The objects whose code is running, innermost first, each with the layer of that code.
pub(super) fn objects_around<'a>(run: &'a Run) -> impl Iterator<Item = (ObjectId, usize)> + 'a {
    run.enclosing_instances().filter_map(|(class, instance)| {
        Some((
            run.runtime.heap.object_of(instance)?,
            instance.classes().position(|it| it == class)?,
        ))
    })
}

pub(super) fn plain(run: &mut Run, id: UseId, node: Option<NodeId>) -> Result {
    let is_field = |it| run.graph.program.declarations[it].kind == DeclarationKind::Field;
    match (run.resolved.resolution(id), node) {
        (Resolution::Declared(local), Some(node)) if !is_field(local) => {
            let value = run.value(node)?;
            note_holder(run, &value, |run| run.cell_handle(local))?;
            return Ok(value);
        }
        (Resolution::ImplicitGlobal, Some(node)) => return run.value(node),
        _ => {}
    }
    let name = run.used_name(id);
    for (depth, (object, layer)) in objects_around(run).enumerate().collect::<Vec<_>>() {
        let inherited = run
            .find_member(&run.runtime.heap.object(object).instance, name, layer)
            .filter(|it| it.0 > layer);
        match inherited.map(|(_, field)| run.graph.visibility(field)) {
            Some(Visibility::Private) => continue,
            Some(Visibility::Protected) if depth > 0 => continue,
            _ => {}
        }
        if let Some(field) = field_of(run, object, name, layer)? {
            return Ok(field);
        }
    }
    of_root(run, name)
}

/// `name::` is the object around the use that is, or derives from, the field of that name.
pub(super) fn enclosing(run: &mut Run, id: UseId) -> Result {
    let (name, tree) = (run.used_name(id), run.tree);
    let is_named = |class| {
        let object = run.graph.scope(class).construct.and_then(|it| tree.of_construct(it));
        let definition = object.and_then(|it| tree.parent(tree.parent(it)?));
        matches!(definition.and_then(|it| step_of(run, it)), Some(Step::Field(field))
            if run.resolved.declaration(id) == Some(*field))
    };
    let found = run.enclosing_instances().find(|(class, _)| is_named(*class));
    match found.and_then(|(_, it)| run.runtime.heap.object_of(it)) {
        Some(object) => Ok(Value::Object(object)),
        None if is_module(run, name) => scope(run, Scope::Module),
        None => run.unsupported(format_args!(
            "`{name}::`, since no object around it in this file has that name"
        )),
    }
}

pub(super) fn scope(run: &mut Run, scope: Scope) -> Result {
    let object = match scope {
        Scope::Root => return Ok(Value::Builtin(Builtin::Root)),
        Scope::Implied => return implied(run),
        Scope::Own => objects_around(run).next().map(|(id, _)| id),
        Scope::Member(class) => object_made_by(run, class).map(|(id, _)| id),
        Scope::Module => objects_around(run).last().map(|(id, _)| id),
    };
    object
        .map_or_else(|| run.unsupported("the object around this file"), |it| Ok(Value::Object(it)))
}

/// `owner: name`
pub(super) fn member(run: &mut Run, owner: NodeId, name: &str) -> Result {
    let seen_from = match step_of(run, owner) {
        Some(Step::Scope(Scope::Own)) => objects_around(run).next(),
        Some(&Step::Scope(Scope::Member(class))) => object_made_by(run, class),
        _ => None,
    };
    let owner = operand(run, owner)?;
    let owner = links::dereference(run, owner)?;
    let field = match values::unkept(run, owner.clone())? {
        Value::Builtin(Builtin::Root) => return of_root(run, name),
        Value::Builtin(Builtin::Group(operands)) => Native::in_group(operands, &ByWords.fold(name))
            .map(|it| Value::Builtin(Builtin::Native(it))),
        Value::Object(id)
            if run.find_member(&run.runtime.heap.object(id).instance, name, 0).is_some() =>
        {
            fields::read(run, id, name, seen_from.map_or(0, |(_, layer)| layer))?
        }
        Value::False | Value::Nothing => return failure(),
        _ => built_in_field(run, owner, name)?,
    };
    field.map_or_else(|| run.error(format!("this object has no field `{name}`")), Ok)
}

/// Lets a variable know the first local or field that it is read from, which is its own.
pub(super) fn note_holder(
    run: &mut Run,
    value: &Value,
    holder: impl FnOnce(&mut Run) -> Result<CellHandle<Value>>,
) -> Result<()> {
    if let Value::Link(id) = *value
        && run.runtime.heap.links[id].holder.is_none()
    {
        run.runtime.heap.links[id].holder = Some(holder(run)?);
    }
    Ok(())
}

fn object_made_by(run: &Run, class: ConstructId) -> Option<(ObjectId, usize)> {
    let class = run.graph.scope_of(class);
    objects_around(run).find(|(id, layer)| {
        run.runtime.heap.object(*id).instance.classes().nth(*layer) == Some(class)
    })
}

fn field_of(run: &mut Run, id: ObjectId, name: &str, layer: usize) -> Result<Option<Value>> {
    match fields::read(run, id, name, layer)? {
        None if fields::native_with_input(run, id, name).is_some() => {
            fields::missing_input(run, name)
        }
        None => built_in_field(run, Value::Object(id), name),
        found => Ok(found),
    }
}

fn built_in_field(run: &mut Run, owner: Value, name: &str) -> Result<Option<Value>> {
    let inner = values::unkept(run, owner.clone())?;
    let Some(owner_type @ (Type::Text | Type::Row)) = values::type_of(run, &inner) else {
        return Ok(None);
    };
    match (owner_type, &*ByWords.fold(name)) {
        (_, "length") => Ok(Some(match values::value_of(run, owner)? {
            Value::Text(text) => {
                charge_steps(run, text.len())?;
                Value::Integer(text.chars().count() as i64)
            }
            Value::Row(id) => Value::Integer(run.runtime.heap.rows[id].items.len() as i64),
            _ => Value::False,
        })),
        (Type::Text, "char" | "substring") | (Type::Row, "item" | "copy" | "as row") => {
            run.unsupported(format_args!("the field `{name}` of {}", owner_type.with_article()))
        }
        _ => Ok(None),
    }
}

fn of_root(run: &mut Run, name: &str) -> Result {
    let (table, folded) = (&run.runtime.table, ByWords.fold(name));
    let imported = table.imports.get(&*folded).copied();
    let has_console = table.has_console || imported.is_some();
    match imported.unwrap_or_else(|| Builtin::named(&folded)) {
        Some(Builtin::Void) => Ok(Value::Void),
        Some(Builtin::False) => Ok(Value::False),
        Some(it) if has_console || !it.needs_console() => Ok(Value::Builtin(it)),
        _ if is_module(run, name) => scope(run, Scope::Module),
        Some(_) => run.error(format!("`{name}` needs `Use namespace 'Console'`")),
        None => run.unsupported(format_args!("`{name}`, which this file does not declare")),
    }
}

fn is_module(run: &Run, name: &str) -> bool {
    run.runtime.table.module_name.as_deref() == Some(&*ByWords.fold(name))
}

/// `*` is the field that is being overridden, or what an adapter adapts to.
fn implied(run: &mut Run) -> Result {
    let definition = run.current_construct().and_then(|it| run.tree.of_construct(it));
    let step = definition.and_then(|it| step_of(run, *run.tree.children(it).first()?));
    match step {
        Some(&Step::Field(field)) => fields::overridden(run, field),
        Some(&Step::Adapter(Some(adapted))) => Ok(Value::Builtin(adapted)),
        _ => run.unsupported("`*` in this place"),
    }
}
