//! Makes an object from a body, an ancestor and samples.

use purview_core::evaluate::{Instance, RuntimeErrorKind};
use purview_core::graph::ScopeId;
use purview_core::program::{ConstructId, NodeId};
use rustc_hash::FxHashSet;

use super::heap::{Definition, Object, Value};
use super::{Result, Run, heap, links, operand, refuse, step_of, values};
use crate::code::{Scope, Step};
use crate::library::{Builtin, Generic, Type};

/// Finding a field takes time for each ascendant, and counts as one step.
const MAX_ASCENDANTS: usize = 256;

pub(super) fn object(run: &mut Run, class: ConstructId, ancestor: &[NodeId]) -> Result {
    let Some(&ancestor) = ancestor.first() else { return derive(run, Some(class), Vec::new()) };
    let ancestor = operand(run, ancestor)?;
    derive(run, Some(class), vec![ancestor])
}

/// `ancestor & sample & sample`. A later one wins over an earlier one.
pub(super) fn samples(run: &mut Run, ascendants: &[NodeId]) -> Result {
    let mut parents = Vec::new();
    for &node in ascendants {
        let is_implied = matches!(step_of(run, node), Some(Step::Scope(Scope::Implied)));
        parents.push(if is_implied { Value::Void } else { operand(run, node)? });
    }
    parents.reverse();
    derive(run, None, parents)
}

/// An object that inherits all of `ancestor`, but has its own variables and kept values.
pub(super) fn inherit(run: &mut Run, ancestor: Value) -> Result {
    let heap = &run.runtime.heap;
    match ancestor {
        Value::Object(_) => derive(run, None, vec![ancestor]),
        Value::Kept(id) if heap.kept[id].is_inherited && heap.kept[id].value.is_none() => {
            let object = inherit(run, heap.kept[id].object.clone())?;
            heap::keep_on_demand(run, object)
        }
        Value::Link(id) => {
            let link = &heap.links[id];
            heap::add_link(run, link.source.clone(), link.target_type, link.is_variable)
                .map(Value::Link)
        }
        Value::Row(id) if heap.rows[id].is_array => {
            links::copy_row(run, ancestor, heap.rows[id].item_type, true)
        }
        other => Ok(other),
    }
}

/// The first of `parents` has the highest precedence.
pub(super) fn derive(run: &mut Run, class: Option<ConstructId>, parents: Vec<Value>) -> Result {
    let table = run.runtime.table.clone();
    let own = class.and_then(|it| table.classes.get(&it));
    if let Some(refusal) = own.and_then(|it| it.refusal) {
        return refuse(run, refusal);
    }
    let mut heritage = Heritage::default();
    for parent in parents {
        heritage.add(run, parent)?;
    }
    let scope = class.map(|it| run.graph.scope_of(it));
    if heritage.instances.iter().flat_map(|it| it.classes()).any(|it| Some(it) == scope) {
        return run.unsupported("an object that derives from another one made by the same text");
    }
    let instance = run.instantiate(scope.as_slice(), &heritage.instances)?;
    if instance.classes().count() > MAX_ASCENDANTS {
        return run.fail(
            RuntimeErrorKind::Limit,
            format!("this object has more than {MAX_ASCENDANTS} ascendants"),
        );
    }
    let (mut definitions, mut has_clauses, mut has_operators) = (Vec::new(), false, false);
    let mut outranked = Vec::new();
    for (layer, class) in instance.classes().enumerate() {
        let Some(notes) = run.graph.scope(class).construct.and_then(|it| table.classes.get(&it))
        else {
            continue;
        };
        has_clauses |= notes.has_clauses;
        has_operators |= notes.has_operators;
        let has_claim = notes.has_claim;
        let sentences =
            notes.sentences.map(|function| Definition::Sentences { layer, function, has_claim });
        let comes_first = Some(class) == scope || heritage.before_given.contains(&class);
        if comes_first { definitions.extend(sentences) } else { outranked.extend(sentences) }
    }
    definitions.extend(heritage.given.into_iter().chain(outranked));
    let object = Object {
        instance,
        value_type: heritage.value_type,
        definitions,
        has_clauses,
        has_operators,
    };
    let object = heap::add_object(run, object)?;
    if heritage.keeps_value { heap::keep_on_demand(run, object) } else { Ok(object) }
}

/// What the parents of an object hand down.
#[derive(Default)]
struct Heritage {
    instances: Vec<Instance<Value>>,
    value_type: Option<Type>,
    /// The first definition that is no sentences. It always decides, so only claims outrank it.
    given: Option<Definition>,
    /// The classes whose sentences come before that.
    before_given: FxHashSet<ScopeId>,
    keeps_value: bool,
}

impl Heritage {
    fn add(&mut self, run: &mut Run, parent: Value) -> Result<()> {
        self.keeps_value |=
            matches!(parent, Value::Kept(id) if run.runtime.heap.kept[id].is_inherited);
        let parent = values::unkept(run, parent)?;
        // Any other type may take the place of void.
        if self.value_type.is_none_or(|it| it == Type::Void) {
            let is_open = matches!(parent, Value::Formula(_));
            self.value_type =
                values::type_of(run, &parent).or(self.value_type.filter(|_| !is_open));
        }
        let given = match parent {
            Value::Object(id) => {
                self.add_object(&run.runtime.heap.object(id));
                None
            }
            Value::Void | Value::Builtin(Builtin::Type(_) | Builtin::Generic(Generic::Row, _)) => {
                None
            }
            // Its default of 0 is an exit status, and no value to print.
            Value::Builtin(Builtin::Main) => None,
            Value::Builtin(Builtin::Native(native)) => Some(Definition::Native(native)),
            Value::Link(_) | Value::Item(..) | Value::Builtin(Builtin::Generic(..)) => {
                return run.unsupported("a body or a sample for a link, a variable or an array");
            }
            Value::Printed { .. } | Value::Builtin(_) => {
                return run.unsupported("an object that derives from this");
            }
            other => Some(Definition::Given(other)),
        };
        self.given = self.given.take().or(given);
        Ok(())
    }

    fn add_object(&mut self, object: &Object) {
        self.instances.push(object.instance.clone());
        for definition in &object.definitions {
            match definition {
                _ if self.given.is_some() => return,
                Definition::Sentences { layer, .. } => {
                    self.before_given.extend(object.instance.classes().nth(*layer))
                }
                other => self.given = Some(other.clone()),
            }
        }
    }
}
