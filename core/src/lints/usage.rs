//! Each variable with every mention of it, and what the flow of values says about each.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::calls::Calls;
use super::{Linter, flow};
use crate::id_type;
use crate::policy::{Lint, Role};
use crate::program::{
    Access, ConstructId, ConstructKind, DeclarationId, DeclarationKind, Name, Node, NodeId,
    NodeKind, Operation, OperationHint, Program, Tree, UseId,
};
use crate::resolve::Resolution;
use crate::source::span::Span;
use crate::support::ids::{Id, IdVec};

id_type!(pub(super) VariableId);
id_type!(
    /// The uses come first, and then the declarations.
    pub(super) MentionId
);

pub(super) struct Usage {
    pub(super) variables: IdVec<VariableId, Variable>,
    /// `None` for a name that means no variable of interest.
    pub(super) mentions: IdVec<MentionId, Option<Mention>>,
    /// By variable, then by function, then by position.
    sorted: Vec<Mention>,
    pub(super) unbalanced: Vec<Unbalanced>,
    /// Each function or script with the one around it.
    pub(super) outer_body: IdVec<ConstructId, Option<ConstructId>>,
    /// The functions that have more than a header.
    pub(super) bodies_with_code: FxHashSet<ConstructId>,
    /// Each function with the numbers of the names that it declares.
    declared_names: FxHashSet<(ConstructId, usize)>,
    /// Empty unless the program shows its flow.
    pub(super) tree: Tree,
    calls: OnceCell<Calls>,
}

pub(super) struct Variable {
    pub(super) name: Name,
    /// `None` for a global that nothing declares.
    pub(super) declaration: Option<DeclarationId>,
    /// The function or script whose local it is.
    pub(super) owner: Option<ConstructId>,
    /// Whether its value can be read or changed in ways that the mentions do not show.
    pub(super) is_opaque: bool,
    /// Whether a statement defines it as a function.
    pub(super) is_function: bool,
    mentions: Range<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub(super) variable: VariableId,
    /// The function or script that it stands in.
    pub(super) body: Option<ConstructId>,
    /// `None` for a declaration.
    pub(super) used: Option<UseId>,
    pub(super) span: Span,
    pub(super) position: u32,
    pub(super) reads: bool,
    pub(super) store: Option<Store>,
    /// Whether the text says that it means a global.
    pub(super) is_marked: bool,
    pub(super) flow: Facts,
    /// The operation that takes what it reads.
    pub(super) consumer: Option<NodeId>,
    /// The expression whose value it stores.
    pub(super) value: Option<NodeId>,
}

/// The way in which a mention gives its variable a value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Store {
    /// It is the only target of an assignment.
    Sole,
    /// It stores the language's word for "no value".
    Empty,
    /// The same as `Sole`, with a literal zero, false or empty string.
    Zero,
    Counter,
    /// It takes each element of a collection.
    Element,
    /// It takes a result of a call, so that a later target can take the next.
    Placeholder,
    Other,
}

/// The default is what is safe to assume of a mention that the flow analysis did not reach.
#[derive(Clone, Copy, Default)]
pub(super) struct Facts {
    pub(super) is_reached: bool,
    /// No store in its function comes before this read, on any path.
    pub(super) is_unset: bool,
    /// A store in its function comes before this read, on every path.
    pub(super) is_set: bool,
    /// None of the program's functions can run between that store and this read.
    pub(super) is_undisturbed: bool,
    /// Nor can a built-in or an operator call one of them there.
    pub(super) is_uninterrupted: bool,
    /// Nothing in its function can read what this stores.
    pub(super) is_dead: bool,
    /// Every run of its function comes to this read.
    pub(super) is_certain: bool,
    /// At the top level, nothing with a greater number runs before it. They start at 1.
    pub(super) time: u32,
}

/// An assignment that has more targets than values, or fewer.
pub(super) struct Unbalanced {
    pub(super) at: Span,
    pub(super) targets: usize,
    pub(super) values: usize,
}

impl Usage {
    pub(super) fn new(linter: &Linter) -> Self {
        let program = linter.program;
        let mut usage = Self {
            variables: IdVec::default(),
            mentions: vec![None; program.uses.len() + program.declarations.len()].into(),
            sorted: Vec::new(),
            unbalanced: Vec::new(),
            outer_body: vec![None; program.constructs.len()].into(),
            bodies_with_code: FxHashSet::default(),
            declared_names: FxHashSet::default(),
            tree: Tree::default(),
            calls: OnceCell::new(),
        };
        usage.collect(linter);
        if program.lint_hints.has_control_flow {
            let tree = Tree::new(program);
            flow::analyze(linter, &tree, &mut usage);
            usage.tree = tree;
        }
        let mut sorted: Vec<Mention> = usage.mentions.values().iter().flatten().copied().collect();
        sorted.sort_unstable_by_key(|it| (it.variable, it.body, it.position));
        let mut start = 0;
        for run in sorted.chunk_by(|a, b| a.variable == b.variable) {
            let end = start + run.len() as u32;
            usage.variables[run[0].variable].mentions = std::mem::replace(&mut start, end)..end;
        }
        Self { sorted, ..usage }
    }

    pub(super) fn all(&self) -> impl Iterator<Item = (&Variable, &[Mention])> {
        self.variables.values().iter().map(|variable| (variable, self.mentions_of(variable)))
    }

    pub(super) fn mentions_of(&self, variable: &Variable) -> &[Mention] {
        let Range { start, end } = variable.mentions;
        &self.sorted[start as usize..end as usize]
    }

    pub(super) fn calls(&self, linter: &Linter) -> &Calls {
        self.calls.get_or_init(|| Calls::new(linter, self))
    }

    pub(super) fn locals(&self) -> impl Iterator<Item = (DeclarationId, &Variable, &[Mention])> {
        self.all()
            .filter(|(variable, _)| variable.owner.is_some())
            .filter_map(|(variable, mentions)| Some((variable.declaration?, variable, mentions)))
    }

    pub(super) fn implicit_globals(&self) -> impl Iterator<Item = (&Variable, &[Mention])> {
        self.all().filter(|(variable, _)| variable.declaration.is_none())
    }

    /// What the operation that takes the value of `read` shows about it.
    pub(super) fn purpose_of_read(&self, linter: &Linter, read: &Mention) -> OperationHint {
        let Some(consumer) = read.consumer else { return OperationHint::Unknown };
        let first = self.tree.children(consumer).first().map(|it| self.tree.kind(*it));
        match self.purpose(linter, consumer) {
            OperationHint::Index if first != read.used.map(NodeKind::Use) => OperationHint::Unknown,
            purpose => purpose,
        }
    }

    pub(super) fn purpose(&self, linter: &Linter, node: NodeId) -> OperationHint {
        let NodeKind::Operation(Operation::Intrinsic(code)) = self.tree.kind(node) else {
            return OperationHint::Unknown;
        };
        linter
            .program
            .lint_hints
            .operation_hints
            .get(code as usize)
            .copied()
            .unwrap_or(OperationHint::Unknown)
    }

    /// Whether the function of `mention` also has a local of that name.
    pub(super) fn has_local_namesake(&self, linter: &Linter, mention: &Mention) -> bool {
        let name = linter.graph.name_index(self.variables[mention.variable].name);
        mention.body.is_some_and(|body| self.declared_names.contains(&(body, name)))
    }

    fn collect(&mut self, linter: &Linter) {
        let (graph, program) = (linter.graph, linter.program);
        let declared = self.declare_variables(linter);
        let mut globals: Vec<Option<VariableId>> = vec![None; program.names.len()];
        let (mut body, mut around, mut uses) = (None, Vec::new(), program.uses.iter());
        let mut last_declared = None;
        for (position, node) in (0..).zip(&program.nodes) {
            match *node {
                Node::Open(construct) => {
                    around.push(body);
                    if program.constructs[construct].kind.is_callable() {
                        self.outer_body[construct] = body.replace(construct);
                    }
                }
                Node::Close => body = around.pop().flatten(),
                Node::Statement => self.bodies_with_code.extend(body),
                Node::Declare(id) => {
                    around.push(body);
                    let (written, variable) =
                        (&program.declarations[id], declared[graph.original(id)]);
                    let is_parameter = written.kind == DeclarationKind::Parameter;
                    self.bodies_with_code.extend(body.filter(|_| !is_parameter));
                    self.declared_names.extend(body.zip(Some(graph.name_index(written.name))));
                    last_declared = Some(written.span);
                    self.mentions[MentionId::of_declaration(program, id)] =
                        variable.map(|variable| Mention {
                            store: is_parameter.then_some(Store::Other),
                            ..Mention::new(variable, body, written.span, position)
                        });
                }
                Node::Use => {
                    let Some((id, used)) = uses.next() else { break };
                    let variable = match linter.resolved.resolution(id) {
                        // The declaration that is written with this name stands for it.
                        _ if last_declared == Some(used.span) => None,
                        Resolution::Declared(declaration) => declared[declaration],
                        Resolution::ImplicitGlobal => {
                            let global = &mut globals[graph.name_index(used.name)];
                            Some(*global.get_or_insert_with(|| self.add(used.name, None, None)))
                        }
                        _ => None,
                    };
                    let Some(variable) = variable else { continue };
                    self.variables[variable].is_opaque |= used.access == Access::Type;
                    self.variables[variable].is_function |= used.access == Access::Define;
                    self.mentions[MentionId::of_use(id)] = Some(Mention {
                        used: Some(id),
                        reads: !matches!(used.access, Access::Write | Access::Define),
                        store: used.access.writes().then_some(Store::Other),
                        is_marked: program.qualifier(id).is_some(),
                        ..Mention::new(variable, body, used.span, position)
                    });
                }
                Node::Forward(_) | Node::Operation(_) => {}
            }
        }
        for id in &program.lint_hints.explicit_global_writes {
            self.mentions[MentionId::of_use(*id)].iter_mut().for_each(|it| it.is_marked = true);
        }
        for variable in program
            .lint_hints
            .opaque_variables
            .iter()
            .filter_map(|it| declared[graph.original(*it)])
        {
            self.variables[variable].is_opaque = true;
        }
    }

    fn declare_variables(&mut self, linter: &Linter) -> IdVec<DeclarationId, Option<VariableId>> {
        let (graph, program) = (linter.graph, linter.program);
        let wants_globals = linter.is_on(Lint::CapturedAssignment);
        let declare = |id| {
            let (declared, role) = (&program.declarations[id], graph.role(id));
            let is_local = role.belongs_to_function();
            let is_wanted = is_local || (wants_globals && role == Role::Global);
            if !is_wanted || graph.original(id) != id || linter.is_foreign(declared.span) {
                return None;
            }
            let owner = graph.function_of(graph.declaring_scope(id)).filter(|_| is_local);
            let added =
                self.add(declared.name, Some(id), owner.and_then(|it| graph.scope(it).construct));
            let variable = &mut self.variables[added];
            variable.is_function = role == Role::LocalFunction;
            variable.is_opaque = !program.lint_hints.has_control_flow
                || matches!(role, Role::LocalFunction | Role::Static);
            Some(added)
        };
        program.declarations.ids().map(declare).collect()
    }

    fn add(
        &mut self,
        name: Name,
        declaration: Option<DeclarationId>,
        owner: Option<ConstructId>,
    ) -> VariableId {
        let (is_opaque, is_function) = (false, false);
        let variable =
            Variable { name, declaration, owner, is_opaque, is_function, mentions: 0..0 };
        self.variables.push(variable)
    }
}

impl Variable {
    /// Whether a file that could not be read may mention it.
    pub(super) fn is_open_to_unread_text(&self, program: &Program) -> bool {
        program.unseen_from.is_some()
            && self.owner.is_none_or(|it| program.constructs[it].kind == ConstructKind::Script)
    }
}

impl Mention {
    fn new(variable: VariableId, body: Option<ConstructId>, span: Span, position: u32) -> Self {
        Self {
            variable,
            body,
            used: None,
            span,
            position,
            reads: false,
            store: None,
            is_marked: false,
            flow: Facts::default(),
            consumer: None,
            value: None,
        }
    }

    pub(super) fn writes(&self) -> bool {
        self.store.is_some()
    }

    /// Whether it may read a value from before its function started.
    pub(super) fn reads_outside_value(&self) -> bool {
        self.reads && !self.flow.is_set
    }

    pub(super) fn is_call(&self, program: &Program) -> bool {
        self.used.is_some_and(|it| program.uses[it].access == Access::Call)
    }

    pub(super) fn is_in_function(&self, program: &Program) -> bool {
        let kind = self.body.map(|it| program.constructs[it].kind);
        kind == Some(ConstructKind::Function)
    }
}

impl MentionId {
    pub(super) fn of_use(id: UseId) -> Self {
        Self::from_index(id.index())
    }

    pub(super) fn of_declaration(program: &Program, id: DeclarationId) -> Self {
        Self::from_index(program.uses.len() + id.index())
    }
}

/// The mentions of one variable, a function at a time.
pub(super) fn by_function(mentions: &[Mention]) -> impl Iterator<Item = &[Mention]> {
    mentions.chunk_by(|a, b| a.body == b.body)
}
