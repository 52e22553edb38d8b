//! Global arrays of any length. One that exceeds the game's limit is split into several, behind a
//! getter and a setter.

use ecow::EcoString;

use super::ScriptLowerer;
use crate::assemble::tree::ClassId;
use crate::elaborate::generated::{ClassArray, SplitArray};
use crate::elaborate::model::{MAX_ARRAY_LENGTH, Model};
use crate::ir::{
    Arm, BinaryOp, Expr, Function, Global, LocalKind, Origin, Purpose, Statement, StatementKind,
};
use crate::syntax::ast::VariableId;

#[derive(Clone, Debug)]
pub(crate) struct GlobalArray {
    name: EcoString,
    /// It is 0 if no size was declared.
    length: u32,
}

impl GlobalArray {
    pub(super) fn is_split(&self) -> bool {
        self.length > MAX_ARRAY_LENGTH
    }

    fn split<'m>(&self, model: &'m Model) -> Option<&'m SplitArray> {
        self.is_split().then(|| model.generated.split_arrays.get(&self.name))?
    }

    pub(super) fn get(&self, model: &Model, index: Expr) -> Expr {
        match self.split(model) {
            Some(split) => Expr::call(split.getter.clone(), [index]),
            None => Expr::global(self.name.clone()).at(index),
        }
    }

    pub(super) fn set(&self, model: &Model, index: Expr, value: Expr) -> Statement {
        match self.split(model) {
            Some(split) => Statement::call(split.setter.clone(), [index, value]),
            None => Statement::set(self.get(model, index), value),
        }
    }

    /// Returns the array as an expression, unless it is split.
    pub(super) fn whole(&self) -> Option<Expr> {
        (!self.is_split()).then(|| Expr::Global(self.name.clone()))
    }
}

impl ScriptLowerer<'_> {
    pub(super) fn declare_array(
        &mut self,
        global_array: &GlobalArray,
        type_name: &str,
        origin: Origin,
    ) {
        let model = self.context.model;
        let array = |name: &EcoString| Global::array(name.clone(), type_name).with_origin(origin);
        let Some(SplitArray { parts, getter, setter }) = global_array.split(model) else {
            return self.storage.push(array(&global_array.name));
        };
        self.storage.extend(parts.iter().map(array));
        let mut getter = Function::new(getter.clone(), Some(type_name.into()));
        let index = getter.add_local(model.names.local("index"), "integer", LocalKind::Parameter);
        let mut setter =
            Function { locals: getter.locals.clone(), ..Function::new(setter.clone(), None) };
        let value = setter.add_local(model.names.local("value"), type_name, LocalKind::Parameter);
        let index = Expr::Local(index);
        getter.body = binary_search(parts, 0, &index, &Statement::returning);
        setter.body =
            binary_search(parts, 0, &index, &|element| Statement::set(element, Expr::Local(value)));
        self.accessors
            .extend([getter, setter].map(|it| it.with_origin(Purpose::Accessor.of(origin.name))));
    }
}

/// Generates a binary search over `parts`, whose first index is `start`, that applies `act` to the
/// element at `index`.
fn binary_search(
    parts: &[EcoString],
    start: u32,
    index: &Expr,
    act: &dyn Fn(Expr) -> Statement,
) -> Vec<Statement> {
    if let [only] = parts {
        let within = if start == 0 {
            index.clone()
        } else {
            index.clone().op(BinaryOp::Subtract, Expr::literal(start))
        };
        return vec![act(Expr::global(only.clone()).at(within))];
    }
    let (low, high) = parts.split_at(parts.len() / 2);
    let middle = start + low.len() as u32 * MAX_ARRAY_LENGTH;
    let low = Arm::new(
        Some(index.clone().op(BinaryOp::Less, Expr::literal(middle))),
        binary_search(low, start, index, act),
    );
    vec![
        StatementKind::If(vec![low, Arm::new(None, binary_search(high, middle, index, act))])
            .into(),
    ]
}

impl Model<'_> {
    /// The array that stores a field or an array variable. For an array member, it stores offsets.
    pub(super) fn backing_array(&self, id: VariableId) -> GlobalArray {
        GlobalArray { name: self.variables[id].name.clone(), length: self.length(id) }
    }

    /// The array that stores the elements of an array member, for all instances.
    pub(super) fn member_elements(&self, id: VariableId) -> GlobalArray {
        let name = self.generated.member_cells.get(&id).cloned().unwrap_or_default();
        GlobalArray { name, length: self.length(id) }
    }

    pub(super) fn class_array(&self, class: ClassId, array: ClassArray) -> GlobalArray {
        let name = self.generated.classes[class].array(array).clone();
        GlobalArray { name, length: self.classes[class].max_index + 1 }
    }

    /// The array that stores the type id of each instance in the hierarchy of `class`.
    pub(super) fn type_tags(&self, class: ClassId) -> GlobalArray {
        self.class_array(self.classes[class].root, ClassArray::TypeTags)
    }

    pub(super) fn type_id(&self, class: ClassId) -> Expr {
        Expr::Global(self.generated.classes[class].type_id.clone())
    }
}
