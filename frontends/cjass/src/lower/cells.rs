//! Global arrays of any length. One that is longer than the game's is split behind two functions.

use ecow::EcoString;

use super::Lowering;
use crate::assemble::tree::ClassId;
use crate::elaborate::generated::{ClassArray, SplitArray};
use crate::elaborate::model::{MAX_ARRAY_LENGTH, Model};
use crate::ir::{Arm, BinaryOp, Expr, Function, Global, LocalKind, Statement, StatementKind};
use crate::syntax::ast::VariableId;

#[derive(Clone, Debug)]
pub(crate) struct Cells {
    name: EcoString,
    /// 0 when no size is known.
    length: u32,
}

impl Cells {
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

    /// The array as a whole, if it is one array of the game.
    pub(super) fn whole(&self) -> Option<Expr> {
        (!self.is_split()).then(|| Expr::Global(self.name.clone()))
    }
}

impl Lowering<'_> {
    pub(super) fn declare_cells(&mut self, cells: &Cells, type_name: &str) {
        let model = self.context.model;
        let Some(SplitArray { parts, getter, setter }) = cells.split(model) else {
            return self.storage.push(Global::array(cells.name.clone(), type_name));
        };
        self.storage.extend(parts.iter().map(|name| Global::array(name.clone(), type_name)));
        let mut getter = Function::new(getter.clone(), Some(type_name.into()));
        let index = getter.add_local(model.names.local("index"), "integer", LocalKind::Parameter);
        let mut setter =
            Function { locals: getter.locals.clone(), ..Function::new(setter.clone(), None) };
        let value = setter.add_local(model.names.local("value"), type_name, LocalKind::Parameter);
        let index = Expr::Local(index);
        getter.body = search(parts, 0, &index, &Statement::returning);
        setter.body = search(parts, 0, &index, &|cell| Statement::set(cell, Expr::Local(value)));
        self.accessors.extend([getter, setter]);
    }
}

/// Bisects `parts`, whose first cell is `start`, and acts on the cell for `index`.
fn search(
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
        search(low, start, index, act),
    );
    vec![StatementKind::If(vec![low, Arm::new(None, search(high, middle, index, act))]).into()]
}

impl Model<'_> {
    /// The array behind a field or an array variable. An array member's holds offsets.
    pub(super) fn cells(&self, id: VariableId) -> Cells {
        Cells { name: self.variables[id].name.clone(), length: self.length(id) }
    }

    /// The cells that all instances of an array member share.
    pub(super) fn member_cells(&self, id: VariableId) -> Cells {
        let name = self.generated.member_cells.get(&id).cloned().unwrap_or_default();
        Cells { name, length: self.length(id) }
    }

    pub(super) fn class_cells(&self, class: ClassId, array: ClassArray) -> Cells {
        let name = self.generated.classes[class].array(array).clone();
        Cells { name, length: self.classes[class].max_index + 1 }
    }

    /// The type ids of the instances of the family of `class`.
    pub(super) fn tags(&self, class: ClassId) -> Cells {
        self.class_cells(self.classes[class].root, ClassArray::TypeTags)
    }

    pub(super) fn type_id(&self, class: ClassId) -> Expr {
        Expr::Global(self.generated.classes[class].type_id.clone())
    }
}
