//! Creates closures and calls them.

use std::collections::VecDeque;
use std::rc::Rc;

use super::frames::Frame;
use super::{EventKind, Flow, Interrupt, MAX_CALLS, Machine, Runtime, RuntimeErrorKind};
use crate::program::{ConstructId, ConstructKind, DeclarationKind, NodeId, NodeKind};

/// A function together with the frame in which it was created.
pub struct Closure<V> {
    node: NodeId,
    frame: Rc<Frame<V>>,
}

impl<V> Clone for Closure<V> {
    fn clone(&self) -> Self {
        Self { node: self.node, frame: self.frame.clone() }
    }
}

impl<V> PartialEq for Closure<V> {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node && Rc::ptr_eq(&self.frame, &other.frame)
    }
}

impl<R: Runtime> Machine<'_, R> {
    /// Creates a closure of the function `node` over the current frame.
    pub fn closure(&mut self, node: NodeId) -> Closure<R::Value> {
        Closure { node, frame: self.capture() }
    }

    pub fn function_of(&self, closure: &Closure<R::Value>) -> Option<ConstructId> {
        match self.tree.kind(closure.node) {
            NodeKind::Construct(construct) => Some(construct),
            _ => None,
        }
    }

    pub fn call(
        &mut self,
        closure: &Closure<R::Value>,
        arguments: Vec<R::Value>,
    ) -> Flow<R::Value, R::Value> {
        let (Some(function), at) = (self.function_of(closure), self.at) else {
            return self.malformed();
        };
        if self.calls >= MAX_CALLS {
            return self
                .fail(RuntimeErrorKind::Limit, format!("calls nest more than {MAX_CALLS} deep"));
        }
        if self.settings.is_traced {
            self.with_frame(closure.frame.clone(), |it| {
                it.trace_call(EventKind::Call, closure.node)
            })?;
        }
        self.calls += 1;
        let result = self.with_frame(closure.frame.clone(), |machine| {
            machine.scoped(closure.node, |machine| {
                let body = machine.bind_parameters(closure.node, arguments.into())?;
                let result = match machine.sequence(body) {
                    Ok(_) => None,
                    Err(Interrupt::Return(result)) => result,
                    Err(other) => return Err(other),
                };
                R::finish_call(machine, function, result)
            })
        });
        self.calls -= 1;
        if result.is_ok() {
            self.at = at;
            self.trace_call(EventKind::Return, closure.node)?;
        }
        result
    }

    pub(super) fn call_expression(&mut self, node: NodeId) -> Flow<R::Value, R::Value> {
        let [callee, arguments @ ..] = self.tree.children(node) else { return self.malformed() };
        let (callee, arguments) = (self.value(*callee)?, self.values(arguments)?);
        self.at = self.tree.span(node);
        R::call(self, callee, arguments)
    }

    /// Creates a closure of the function that the declaration `node` declares.
    pub(super) fn closure_of_declaration(&mut self, node: NodeId) -> Flow<R::Value, R::Value> {
        let is_function = |it: &&NodeId| self.is_construct(**it, ConstructKind::Function);
        match (self.tree.children(node).iter().find(is_function), self.tree.kind(node)) {
            (Some(function), _) => Ok(R::from_closure(self.closure(*function))),
            (None, NodeKind::Declaration(it)) => self
                .unsupported(format_args!("`{}`, which has no body here", self.declared_name(it))),
            (None, _) => self.malformed(),
        }
    }
}

impl<'a, R: Runtime> Machine<'a, R> {
    /// Creates the parameter variables, and returns the remaining children of `function`.
    fn bind_parameters(
        &mut self,
        function: NodeId,
        mut arguments: VecDeque<R::Value>,
    ) -> Flow<&'a [NodeId], R::Value> {
        let mut rest = self.tree.children(function);
        while let [node, others @ ..] = rest
            && let NodeKind::Declaration(parameter) = self.tree.kind(*node)
            && self.graph.program.declarations[parameter].kind == DeclarationKind::Parameter
        {
            let value = match R::take_argument(self, parameter, &mut arguments)? {
                Some(value) => value,
                None => self.sequence(self.tree.children(*node))?,
            };
            self.at = self.tree.span(*node);
            self.create(self.graph.original(parameter), Some(value))?;
            self.trace_hiding(parameter)?;
            rest = others;
        }
        Ok(rest)
    }
}
