//! Creates an object from a body, an ancestor and samples.

use purview_core::evaluate::{Instance, RuntimeErrorKind};
use purview_core::graph::ScopeId;
use purview_core::program::{ConstructId, NodeId};
use rustc_hash::FxHashSet;

use super::heap::{Definition, Object, Value};
use super::{Machine, Result, heap, instruction_of, links, operand, stop_at_unsupported, values};
use crate::lower::builtins::{Builtin, Generic, Type};
use crate::lower::opcodes::{Instruction, Scope};

/// A field lookup searches every ascendant but counts as one step, so their number is limited.
const MAX_ASCENDANTS: usize = 256;

pub(super) fn object(machine: &mut Machine, class: ConstructId, ancestor: &[NodeId]) -> Result {
    let Some(&ancestor) = ancestor.first() else { return derive(machine, Some(class), Vec::new()) };
    let ancestor = operand(machine, ancestor)?;
    derive(machine, Some(class), vec![ancestor])
}

/// Evaluates `ancestor & sample & sample`. A later ascendant takes precedence over an earlier one.
pub(super) fn samples(machine: &mut Machine, ascendants: &[NodeId]) -> Result {
    let mut parents = Vec::new();
    for &node in ascendants {
        let is_implied =
            matches!(instruction_of(machine, node), Some(Instruction::Scope(Scope::Implied)));
        parents.push(if is_implied { Value::Void } else { operand(machine, node)? });
    }
    parents.reverse();
    derive(machine, None, parents)
}

/// Creates an object that inherits everything from `ancestor`, but has its own variables and kept
/// values.
pub(super) fn inherit(machine: &mut Machine, ancestor: Value) -> Result {
    let heap = &machine.runtime.heap;
    match ancestor {
        Value::Object(_) => derive(machine, None, vec![ancestor]),
        Value::Kept(id) if heap.kept[id].is_inherited && heap.kept[id].value.is_none() => {
            let object = inherit(machine, heap.kept[id].object.clone())?;
            heap::keep_on_demand(machine, object)
        }
        Value::Link(id) => {
            let link = &heap.links[id];
            heap::add_link(machine, link.source.clone(), link.target_type, link.is_variable)
                .map(Value::Link)
        }
        Value::Row(id) if heap.rows[id].is_array => {
            links::copy_row(machine, ancestor, heap.rows[id].item_type, true)
        }
        other => Ok(other),
    }
}

/// The first of `parents` has the highest precedence.
pub(super) fn derive(
    machine: &mut Machine,
    class: Option<ConstructId>,
    parents: Vec<Value>,
) -> Result {
    let tables = machine.runtime.tables.clone();
    let own = class.and_then(|it| tables.classes.get(&it));
    if let Some(unsupported_feature) = own.and_then(|it| it.unsupported_feature) {
        return stop_at_unsupported(machine, unsupported_feature);
    }
    let mut inherited = Inherited::default();
    for parent in parents {
        inherited.add(machine, parent)?;
    }
    let scope = class.map(|it| machine.graph.scope_of(it));
    if inherited.instances.iter().flat_map(|it| it.classes()).any(|it| Some(it) == scope) {
        return machine.unsupported(
            "an object that derives from another object created by the same definition",
        );
    }
    let instance = machine.instantiate(scope.as_slice(), &inherited.instances)?;
    if instance.classes().count() > MAX_ASCENDANTS {
        return machine.fail(
            RuntimeErrorKind::Limit,
            format!("this object has more than {MAX_ASCENDANTS} ascendants"),
        );
    }
    let (mut definitions, mut has_clauses, mut has_operators) = (Vec::new(), false, false);
    let mut after_final = Vec::new();
    for (layer, class) in instance.classes().enumerate() {
        let Some(info) =
            machine.graph.scope(class).construct.and_then(|it| tables.classes.get(&it))
        else {
            continue;
        };
        has_clauses |= info.has_clauses;
        has_operators |= info.has_operators;
        let has_claim = info.has_claim;
        let sentences =
            info.sentences.map(|function| Definition::Sentences { layer, function, has_claim });
        let comes_first = Some(class) == scope || inherited.classes_before_final.contains(&class);
        if comes_first { definitions.extend(sentences) } else { after_final.extend(sentences) }
    }
    definitions.extend(inherited.final_definition.into_iter().chain(after_final));
    let object = Object {
        instance,
        value_type: inherited.value_type,
        definitions,
        has_clauses,
        has_operators,
    };
    let object = heap::add_object(machine, object)?;
    if inherited.keeps_value { heap::keep_on_demand(machine, object) } else { Ok(object) }
}

/// What an object inherits from its parents.
#[derive(Default)]
struct Inherited {
    instances: Vec<Instance<Value>>,
    value_type: Option<Type>,
    /// The first definition that does not consist of sentences. It always produces a value, so
    /// later definitions matter only for their claims.
    final_definition: Option<Definition>,
    /// The classes whose sentences come before `final_definition`.
    classes_before_final: FxHashSet<ScopeId>,
    keeps_value: bool,
}

impl Inherited {
    fn add(&mut self, machine: &mut Machine, parent: Value) -> Result<()> {
        self.keeps_value |=
            matches!(parent, Value::Kept(id) if machine.runtime.heap.kept[id].is_inherited);
        let parent = values::unwrap_kept(machine, parent)?;
        // Any other type may replace void.
        if self.value_type.is_none_or(|it| it == Type::Void) {
            let has_unknown_type = matches!(parent, Value::Thunk(_));
            self.value_type =
                values::type_of(machine, &parent).or(self.value_type.filter(|_| !has_unknown_type));
        }
        let final_definition = match parent {
            Value::Object(id) => {
                self.add_object(&machine.runtime.heap.object(id));
                None
            }
            Value::Void | Value::Builtin(Builtin::Type(_) | Builtin::Generic(Generic::Row, _)) => {
                None
            }
            // The default value of `Main`, 0, is an exit status and is not printed.
            Value::Builtin(Builtin::Main) => None,
            Value::Builtin(Builtin::Native(native)) => Some(Definition::Native(native)),
            Value::Link(_) | Value::Item(..) | Value::Builtin(Builtin::Generic(..)) => {
                return machine
                    .unsupported("a body or a sample for a link, a variable or an array");
            }
            Value::Printed { .. } | Value::Builtin(_) => {
                return machine.unsupported("an object that derives from this ancestor");
            }
            other => Some(Definition::ValueOf(other)),
        };
        self.final_definition = self.final_definition.take().or(final_definition);
        Ok(())
    }

    fn add_object(&mut self, object: &Object) {
        self.instances.push(object.instance.clone());
        for definition in &object.definitions {
            match definition {
                _ if self.final_definition.is_some() => return,
                Definition::Sentences { layer, .. } => {
                    self.classes_before_final.extend(object.instance.classes().nth(*layer))
                }
                other => self.final_definition = Some(other.clone()),
            }
        }
    }
}
