//! Evaluates sequences, branches, jumps and exceptions.

use super::{Flow, Interrupt, Machine, Runtime};
use crate::program::{DeclarationId, NodeId, NodeKind, Operation};

impl<R: Runtime> Machine<'_, R> {
    /// Runs `nodes` in order and returns the value of the last. Handles jumps to labels among them.
    pub fn sequence(&mut self, nodes: &[NodeId]) -> Flow<R::Value, R::Value> {
        self.sequence_from(nodes, 0)
    }

    pub(super) fn short_circuit(
        &mut self,
        truth: bool,
        operands: &[NodeId],
    ) -> Flow<R::Value, R::Value> {
        let [first @ .., last] = operands else { return self.malformed() };
        for operand in first {
            let value = self.value(*operand)?;
            if R::is_true(self, &value)? == truth {
                return Ok(value);
            }
        }
        self.value(*last)
    }

    pub(super) fn branch(&mut self, children: &[NodeId]) -> Flow<R::Value, R::Value> {
        let (arms, last) = children.as_chunks();
        for [condition, arm] in arms {
            if self.evaluate_condition(*condition)? {
                return self.value(*arm);
            }
        }
        self.sequence(last)
    }

    pub(super) fn switch(
        &mut self,
        children: &[NodeId],
        falls_through: bool,
    ) -> Flow<R::Value, R::Value> {
        let [subject, cases @ ..] = children else { return self.malformed() };
        let subject = self.value(*subject)?;
        let mut chosen = None;
        'cases: for (index, case) in cases.iter().enumerate() {
            let [values @ .., _] = self.tree.children(*case) else { return self.malformed() };
            chosen = chosen.or(values.is_empty().then_some(index));
            for value in values {
                let value = self.value(*value)?;
                if R::matches(self, &subject, &value)? {
                    chosen = Some(index);
                    break 'cases;
                }
            }
        }
        for arm in cases[chosen.unwrap_or(cases.len())..]
            .iter()
            .filter_map(|it| self.tree.children(*it).last())
        {
            match self.value(*arm) {
                Err(Interrupt::FallThrough) => {}
                Ok(_) if falls_through => {}
                result => return result,
            }
        }
        Ok(R::nothing())
    }

    pub(super) fn subroutine(&mut self, label: DeclarationId) -> Flow<R::Value, R::Value> {
        let parent = self.tree.of_declaration(label).and_then(|it| self.tree.parent(it));
        let nodes = parent.map_or(self.tree.top_level(), |it| self.tree.children(it));
        let scope = self.graph.point_of_declaration(label).scope;
        let frame = self.frame.chain().find(|it| it.scope == scope).unwrap_or(&self.root).clone();
        let Some(start) = self.index_of(label, nodes) else { return self.malformed() };
        match self.with_frame(frame, |machine| machine.sequence_from(nodes, start)) {
            Err(Interrupt::Return(_)) => Ok(R::nothing()),
            Ok(_) => Err(Interrupt::End),
            other => other,
        }
    }

    pub(super) fn try_statement(&mut self, children: &[NodeId]) -> Flow<R::Value, R::Value> {
        let [body, handlers @ ..] = children else { return self.malformed() };
        let result = match self.value(*body) {
            Err(Interrupt::Throw(thrown)) => self.catch(handlers, thrown),
            result => result,
        };
        let finally = handlers.last().filter(|it| self.tree.is(**it, Operation::Finally));
        match (finally, result) {
            (_, ended @ Err(Interrupt::Error(_) | Interrupt::End)) | (None, ended) => ended,
            (Some(finally), result) => self.value(*finally).and(result),
        }
    }

    pub(super) fn evaluate_condition(&mut self, condition: NodeId) -> Flow<bool, R::Value> {
        let value = self.value(condition)?;
        R::is_true(self, &value)
    }

    fn catch(&mut self, handlers: &[NodeId], thrown: R::Value) -> Flow<R::Value, R::Value> {
        let (tree, at) = (self.tree, self.at);
        for handler in handlers {
            // A catch may be wrapped in a block, which is the scope of its variable.
            let catch = match tree.kind(*handler) {
                NodeKind::Construct(_) => tree.children(*handler).first().unwrap_or(handler),
                _ => handler,
            };
            let (true, [target, condition, body]) =
                (tree.is(*catch, Operation::Catch), tree.children(*catch))
            else {
                continue;
            };
            let handled = self.scoped(*handler, |machine| {
                machine.assign(*target, thrown.clone())?;
                (tree.is_omitted(*condition) || machine.evaluate_condition(*condition)?)
                    .then(|| machine.value(*body))
                    .transpose()
            })?;
            if let Some(value) = handled {
                return Ok(value);
            }
        }
        self.at = at;
        Err(Interrupt::Throw(thrown))
    }

    fn sequence_from(&mut self, nodes: &[NodeId], mut index: usize) -> Flow<R::Value, R::Value> {
        let mut last = R::nothing();
        while let Some(node) = nodes.get(index) {
            index += 1;
            match self.value(*node) {
                Ok(value) => last = value,
                Err(Interrupt::Goto(label)) => {
                    index = self.index_of(label, nodes).ok_or(Interrupt::Goto(label))?
                }
                Err(other) => return Err(other),
            }
        }
        Ok(last)
    }

    /// The index of `label` in `nodes`. Sibling nodes have ascending ids.
    fn index_of(&self, label: DeclarationId, nodes: &[NodeId]) -> Option<usize> {
        nodes.binary_search(&self.tree.of_declaration(label)?).ok()
    }
}
