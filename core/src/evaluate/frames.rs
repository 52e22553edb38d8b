//! Frames, each of which holds the variables of one execution of one scope.

use std::cell::{self, RefCell};
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{EventKind, Flow, Instance, Interrupt, Machine, Runtime};
use crate::graph::ScopeId;
use crate::policy::{Initialized, Storage};
use crate::program::{
    ConstructId, DeclarationId, DeclarationKind, Name, NodeId, NodeKind, Operation,
};
use crate::source::span::Span;

/// The approximate size of a frame or a cell. It counts toward the memory limit for those that
/// outlive their scope.
pub(super) const FRAME_BYTES: usize = 320;

pub(super) struct Frame<V> {
    pub(super) scope: ScopeId,
    /// The frame of the lexically enclosing scope, not of the caller.
    pub(super) parent: Option<Rc<Frame<V>>>,
    pub(super) instance: Option<Instance<V>>,
    pub(super) cells: RefCell<IndexMap<DeclarationId, Rc<Cell<V>>, FxBuildHasher>>,
    /// The outer variables that this scope's variables hide. Only a trace needs them.
    pub(super) hidden: RefCell<Vec<Rc<Cell<V>>>>,
    is_captured: cell::Cell<bool>,
    /// The frame's number in the trace, assigned when it first appears there.
    pub(super) number: cell::OnceCell<u32>,
}

/// The storage of one variable.
pub struct Cell<V> {
    pub(super) number: u32,
    pub(super) name: Name,
    pub(super) declaration: Option<DeclarationId>,
    /// `None` while the variable is uninitialized.
    pub(super) value: RefCell<Option<V>>,
    /// Whether the variable's declaration has been executed.
    pub(super) is_declared: cell::Cell<bool>,
}

impl<V> Frame<V> {
    pub(super) fn new(scope: ScopeId, parent: Option<Rc<Self>>) -> Rc<Self> {
        Self::of_instance(scope, parent, None)
    }

    pub(super) fn of_instance(
        scope: ScopeId,
        parent: Option<Rc<Self>>,
        instance: Option<Instance<V>>,
    ) -> Rc<Self> {
        let (cells, hidden, is_captured, number) = Default::default();
        Rc::new(Self { scope, parent, instance, cells, hidden, is_captured, number })
    }

    /// This frame and its ancestors, innermost first.
    pub(super) fn chain(self: &Rc<Self>) -> impl Iterator<Item = &Rc<Self>> {
        std::iter::successors(Some(self), |frame| frame.parent.as_ref())
    }

    pub(super) fn cell(&self, declaration: DeclarationId) -> Option<Rc<Cell<V>>> {
        self.cells.borrow().get(&declaration).cloned()
    }

    pub(super) fn clear(&self) {
        drop((self.cells.take(), self.hidden.take()));
    }
}

impl<R: Runtime> Machine<'_, R> {
    /// Runs `body` in a new frame for the construct `node`, if the policy gives that a scope.
    pub fn scoped<T>(
        &mut self,
        node: NodeId,
        body: impl FnOnce(&mut Self) -> Flow<T, R::Value>,
    ) -> Flow<T, R::Value> {
        let NodeKind::Construct(id) = self.tree.kind(node) else { return body(self) };
        let construct = self.graph.program.constructs[id];
        if !construct.kind.is_local() || !self.graph.policy.opens_scope(construct.kind) {
            return body(self);
        }
        let result = self.enter(id).and_then(|()| body(self));
        if let Err(Interrupt::Error(_) | Interrupt::End) = result {
            self.pop_frame();
            return result;
        }
        self.leave(construct.closer).and(result)
    }

    /// Runs `body` with `frame` as the current frame.
    pub(super) fn with_frame<T>(
        &mut self,
        frame: Rc<Frame<R::Value>>,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.frame, frame);
        let result = body(self);
        self.frame = outer;
        result
    }

    /// Returns the current frame, and marks it and its ancestors as captured by a value.
    pub(super) fn capture(&mut self) -> Rc<Frame<R::Value>> {
        for frame in self.frame.chain().take_while(|it| !it.is_captured.replace(true)) {
            self.captured.push(frame.clone());
            self.bytes += FRAME_BYTES;
        }
        self.frame.clone()
    }

    pub(super) fn is_in_call(&self) -> bool {
        self.calls > 0
    }

    /// Leaves the innermost scope and enters it again, which gives it fresh variables.
    pub(super) fn restart_scope(&mut self) -> Flow<(), R::Value> {
        let Some(id) = self.graph.scope(self.frame.scope).construct else { return Ok(()) };
        let left = self.leave(self.graph.program.constructs[id].closer);
        self.enter(id).and(left)
    }

    fn enter(&mut self, construct: ConstructId) -> Flow<(), R::Value> {
        let scope = self.graph.scope_of(construct);
        self.frame = Frame::new(scope, Some(self.frame.clone()));
        for &variable in self.locals.in_scope(scope) {
            let rules = self.graph.policy.rules(self.graph.role(variable));
            if rules.storage == Storage::AtBlockEntry {
                self.create(variable, None)?;
            }
            let node = self
                .tree
                .of_declaration(variable)
                .filter(|_| rules.initialized == Initialized::LiteralAtEntry);
            if let Some(node) = node.filter(|it| self.has_literal(*it)) {
                self.initialize(node)?;
            }
        }
        Ok(())
    }

    pub(super) fn has_literal(&self, declaration: NodeId) -> bool {
        let is_literal =
            |it| matches!(self.tree.kind(it), NodeKind::Operation(Operation::Literal(_)));
        matches!(self.tree.children(declaration), [only] if is_literal(*only))
    }

    fn leave(&mut self, closer: Span) -> Flow<(), R::Value> {
        let (frame, at) = (self.frame.clone(), self.at);
        let cells: Vec<_> = frame.cells.borrow().values().cloned().collect();
        let ended = cells.iter().try_for_each(|cell| {
            self.at = closer;
            self.end_lifetime(cell, frame.is_captured.get())
        });
        self.pop_frame();
        ended?;
        for cell in frame.hidden.take().iter().rev() {
            self.at = closer;
            self.trace(EventKind::Uncover, cell)?;
        }
        self.at = at;
        Ok(())
    }

    fn end_lifetime(&mut self, cell: &Cell<R::Value>, is_captured: bool) -> Flow<(), R::Value> {
        let Some(declaration) = cell.declaration else { return Ok(()) };
        // A nested function without a frame of its own cannot outlive the outer function.
        let may_outlive = is_captured && self.graph.policy.general.nested_functions_have_own_frame;
        if may_outlive && self.locals.is_captured(declaration) {
            return self.trace(EventKind::Keep, cell);
        }
        self.trace(EventKind::Destroy, cell)?;
        let value = cell.value.borrow().clone();
        match value {
            Some(value)
                if self.graph.program.declarations[declaration].kind
                    != DeclarationKind::Parameter =>
            {
                R::destroy(self, declaration, value)
            }
            _ => Ok(()),
        }
    }

    fn pop_frame(&mut self) {
        if let Some(parent) = self.frame.parent.clone() {
            self.frame = parent;
        }
    }
}
