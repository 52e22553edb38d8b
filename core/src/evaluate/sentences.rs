//! Evaluates sentences, which are statements that either succeed or fail.

use super::{Flow, Interrupt, Machine, Runtime};
use crate::program::{DeclarationId, NodeId, SentenceOperation, UseId};

/// How a sentence ends other than by succeeding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SentenceExit {
    Fail,
    Repeat(Option<DeclarationId>),
    Leave(Option<DeclarationId>),
}

impl<R: Runtime> Machine<'_, R> {
    pub(super) fn sentence_operation(
        &mut self,
        operation: SentenceOperation,
        node: NodeId,
    ) -> Flow<R::Value, R::Value> {
        let children = self.tree.children(node);
        let has_succeeded = match (operation, children) {
            (SentenceOperation::Alternatives, _) => self.any_succeeds(children)?,
            (SentenceOperation::Guard, [questions @ .., sentence]) => {
                !self.succeeds(questions)? || self.succeeds(&[*sentence])?
            }
            (SentenceOperation::Require, [condition]) => self.evaluate_condition(*condition)?,
            (SentenceOperation::Repeatable, [block]) => return self.repeatable(*block),
            (SentenceOperation::Repeat(name), []) => {
                return self.exit_block(name, SentenceExit::Repeat);
            }
            (SentenceOperation::Leave(name), []) => {
                return self.exit_block(name, SentenceExit::Leave);
            }
            _ => return self.malformed(),
        };
        if has_succeeded { Ok(R::nothing()) } else { Err(Interrupt::Sentence(SentenceExit::Fail)) }
    }

    fn repeatable(&mut self, block: NodeId) -> Flow<R::Value, R::Value> {
        let tree = self.tree;
        let targets_block = |label: Option<DeclarationId>| {
            label.is_none_or(|it| {
                tree.of_declaration(it).and_then(|it| tree.parent(it)) == Some(block)
            })
        };
        loop {
            match self.value(block) {
                Err(Interrupt::Sentence(SentenceExit::Repeat(label))) if targets_block(label) => {}
                Err(Interrupt::Sentence(SentenceExit::Leave(label))) if targets_block(label) => {
                    return Ok(R::nothing());
                }
                result => return result,
            }
        }
    }

    fn exit_block(
        &self,
        name: Option<UseId>,
        exit: fn(Option<DeclarationId>) -> SentenceExit,
    ) -> Flow<R::Value, R::Value> {
        let label = name.map(|it| self.declaration_of(it)).transpose()?;
        Err(Interrupt::Sentence(exit(label)))
    }

    fn any_succeeds(&mut self, alternatives: &[NodeId]) -> Flow<bool, R::Value> {
        for alternative in alternatives {
            if self.succeeds(&[*alternative])? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn succeeds(&mut self, nodes: &[NodeId]) -> Flow<bool, R::Value> {
        match self.sequence(nodes) {
            Ok(_) => Ok(true),
            Err(Interrupt::Sentence(SentenceExit::Fail)) => Ok(false),
            Err(other) => Err(other),
        }
    }
}
