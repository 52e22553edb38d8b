//! The program as a tree with child and parent links, for the evaluator and the flow analysis.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Access, ConstructId, DeclarationId, Node, Operation, Program, UseId};
use crate::id_type;
use crate::source::span::Span;
use crate::support::ids::IdVec;

id_type!(pub NodeId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Use(UseId),
    /// The children are the initial values, or else the next declaration of the same list.
    Declaration(DeclarationId),
    Construct(ConstructId),
    Operation(Operation),
}

#[derive(Default)]
pub struct Tree {
    nodes: IdVec<NodeId, TreeNode>,
    children: Vec<NodeId>,
    top_level: Vec<NodeId>,
    declarations: FxHashMap<DeclarationId, NodeId>,
    constructs: FxHashMap<ConstructId, NodeId>,
}

struct TreeNode {
    kind: NodeKind,
    span: Span,
    parent: Option<NodeId>,
    children: Range<u32>,
}

impl Tree {
    pub(crate) fn new(program: &Program) -> Self {
        let mut tree = Self::default();
        // Finished subtrees that have no parent yet, each with the position at which it starts.
        let mut finished: Vec<(u32, NodeId)> = Vec::new();
        let mut open = Vec::new();
        for (position, node, used) in program.linted_nodes() {
            let (start, kind, span) = match node {
                Node::Open(it) => {
                    open.push((position, NodeKind::Construct(it), program.constructs[it].opener));
                    continue;
                }
                Node::Declare(it) => {
                    open.push((position, NodeKind::Declaration(it), program.declarations[it].span));
                    continue;
                }
                Node::Close => match open.pop() {
                    Some(closed) => closed,
                    None => continue,
                },
                Node::Use => match program.uses[used].access {
                    Access::Type | Access::Jump | Access::Redirect => continue,
                    _ => (position, NodeKind::Use(used), program.uses[used].span),
                },
                Node::Operation(index) => {
                    let (operation, mark, span) = program.operations[index as usize];
                    (mark.0, NodeKind::Operation(operation), span)
                }
                Node::Statement | Node::Forward(_) => continue,
            };
            let first = finished.iter().rposition(|(it, _)| *it < start).map_or(0, |it| it + 1);
            let id = tree.add(kind, span, finished.drain(first..).map(|(_, it)| it));
            finished.extend(
                (kind != NodeKind::Operation(Operation::Unevaluated)).then_some((start, id)),
            );
        }
        tree.top_level = finished.into_iter().map(|(_, it)| it).collect();
        tree
    }

    pub fn kind(&self, node: NodeId) -> NodeKind {
        self.nodes[node].kind
    }

    pub fn span(&self, node: NodeId) -> Span {
        self.nodes[node].span
    }

    pub fn children(&self, node: NodeId) -> &[NodeId] {
        let Range { start, end } = self.nodes[node].children;
        &self.children[start as usize..end as usize]
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.nodes[node].parent
    }

    /// The node of `declaration`, or `None` if it is implicit.
    pub fn of_declaration(&self, declaration: DeclarationId) -> Option<NodeId> {
        self.declarations.get(&declaration).copied()
    }

    pub fn of_construct(&self, construct: ConstructId) -> Option<NodeId> {
        self.constructs.get(&construct).copied()
    }

    /// Whether `node` stands in for an omitted optional child.
    pub(crate) fn is_omitted(&self, node: NodeId) -> bool {
        self.is(node, Operation::Sequence) && self.children(node).is_empty()
    }

    pub fn is(&self, node: NodeId, operation: Operation) -> bool {
        self.kind(node) == NodeKind::Operation(operation)
    }

    pub(crate) fn top_level(&self) -> &[NodeId] {
        &self.top_level
    }

    fn add(
        &mut self,
        kind: NodeKind,
        span: Span,
        children: impl Iterator<Item = NodeId>,
    ) -> NodeId {
        let (id, start) = (self.nodes.next_id(), self.children.len() as u32);
        for child in children {
            self.nodes[child].parent = Some(id);
            self.children.push(child);
        }
        match kind {
            NodeKind::Declaration(declaration) => _ = self.declarations.insert(declaration, id),
            NodeKind::Construct(construct) => _ = self.constructs.insert(construct, id),
            NodeKind::Use(_) | NodeKind::Operation(_) => {}
        }
        self.nodes.push(TreeNode {
            kind,
            span,
            parent: None,
            children: start..self.children.len() as u32,
        })
    }
}
