//! Evaluates assignments and their targets.

use std::rc::Rc;

use super::frames::Cell;
use super::{Flow, Machine, Runtime};
use crate::program::{NodeId, NodeKind, Opcode, Operation};

/// An assignment target whose operands have been evaluated.
pub enum Lvalue<V> {
    Variable(Rc<Cell<V>>),
    Own(Opcode, Vec<V>),
    /// A destructuring target. If it is empty, the value is discarded.
    Unpacked(Vec<Lvalue<V>>),
}

impl<R: Runtime> Machine<'_, R> {
    /// Assigns `value` to the target `node`, and returns the value that was stored.
    pub fn assign(&mut self, node: NodeId, value: R::Value) -> Flow<R::Value, R::Value> {
        let lvalue = self.lvalue(node)?;
        self.write_lvalue(&lvalue, value)
    }

    /// Evaluates the values before it creates any target variable, so that an error in a value
    /// leaves no new variable behind.
    pub(super) fn assignment(
        &mut self,
        children: &[NodeId],
        targets: usize,
    ) -> Flow<R::Value, R::Value> {
        let Some((targets, sources)) = children.split_at_checked(targets) else {
            return self.malformed();
        };
        let early = targets.iter().map(|it| match self.tree.kind(*it) {
            NodeKind::Use(_) => Ok(None),
            _ => self.lvalue(*it).map(Some),
        });
        let early: Vec<_> = early.collect::<Flow<_, _>>()?;
        let values = self.values(sources)?;
        let lvalues = targets
            .iter()
            .zip(early)
            .map(|(node, lvalue)| lvalue.map_or_else(|| self.lvalue(*node), Ok));
        let lvalues: Vec<_> = lvalues.collect::<Flow<_, _>>()?;
        self.at = targets.first().map_or(self.at, |it| self.tree.span(*it));
        self.write_all(&lvalues, values)
    }

    pub(super) fn update(
        &mut self,
        node: NodeId,
        operator: Opcode,
        returns_old_value: bool,
    ) -> Flow<R::Value, R::Value> {
        let [target, others @ ..] = self.tree.children(node) else { return self.malformed() };
        // A variable is read as a use, since an implicit global may not exist yet.
        let is_variable = matches!(self.tree.kind(*target), NodeKind::Use(_));
        let lvalue = (!is_variable).then(|| self.lvalue(*target)).transpose()?;
        let early = R::UPDATE_READS_LAST.then(|| self.values(others)).transpose()?;
        let (old, lvalue) = match lvalue {
            Some(lvalue) => (self.read_lvalue(&lvalue)?, lvalue),
            None => (self.value(*target)?, self.lvalue(*target)?),
        };
        let operands = [vec![old.clone()], early.map_or_else(|| self.values(others), Ok)?].concat();
        self.at = self.tree.span(node);
        let new = R::operate(self, operator, operands)?;
        let new = self.write_lvalue(&lvalue, new)?;
        Ok(if returns_old_value { old } else { new })
    }

    pub fn lvalue(&mut self, node: NodeId) -> Flow<Lvalue<R::Value>, R::Value> {
        let children = self.tree.children(node);
        self.at = self.tree.span(node);
        match self.tree.kind(node) {
            NodeKind::Use(id) => self.cell_for_writing(id).map(Lvalue::Variable),
            NodeKind::Declaration(declaration) => {
                self.cell_for_declaration(declaration).map(Lvalue::Variable)
            }
            NodeKind::Operation(Operation::Intrinsic(code)) => {
                Ok(Lvalue::Own(code, self.values(children)?))
            }
            NodeKind::Operation(Operation::Sequence) => children
                .iter()
                .map(|it| self.lvalue(*it))
                .collect::<Flow<_, _>>()
                .map(Lvalue::Unpacked),
            NodeKind::Operation(Operation::Class(operation)) => self.class_lvalue(operation, node),
            NodeKind::Operation(Operation::Unsupported(what)) => self.unsupported(what),
            _ => self.error("this cannot be assigned to"),
        }
    }

    pub fn read_lvalue(&mut self, lvalue: &Lvalue<R::Value>) -> Flow<R::Value, R::Value> {
        match lvalue {
            Lvalue::Variable(cell) => self.read_cell(cell),
            Lvalue::Own(code, operands) => R::operate(self, *code, operands.clone()),
            Lvalue::Unpacked(_) => self.malformed(),
        }
    }

    pub fn write_lvalue(
        &mut self,
        lvalue: &Lvalue<R::Value>,
        value: R::Value,
    ) -> Flow<R::Value, R::Value> {
        match lvalue {
            Lvalue::Variable(cell) => self.write_cell(cell, value),
            Lvalue::Own(code, operands) => R::assign_and_read(self, *code, operands, value),
            Lvalue::Unpacked(lvalues) if lvalues.is_empty() => Ok(value),
            Lvalue::Unpacked(lvalues) => self.write_all(lvalues, vec![value]),
        }
    }

    fn write_all(
        &mut self,
        lvalues: &[Lvalue<R::Value>],
        values: Vec<R::Value>,
    ) -> Flow<R::Value, R::Value> {
        let mut values = R::distribute(self, values, lvalues.len())?.into_iter();
        lvalues.iter().try_fold(R::nothing(), |_, lvalue| {
            self.write_lvalue(lvalue, values.next().unwrap_or_else(R::nothing))
        })
    }
}
