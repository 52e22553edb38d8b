//! Collects the mentions of each variable, with the flow facts about each mention.
//!
//! A mention is a declaration or a use of a variable.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::call_graph::CallGraph;
use super::mentions::Mentions;
use super::{Linter, flow};
use crate::id_type;
use crate::policy::{Capture, Initialized, Lint, Role};
use crate::program::{
    Access, ConstructId, ConstructKind, DeclarationId, DeclarationKind, Name, Node, NodeId,
    NodeKind, Operation, OperationHint, Program, Reach, Tree, UseId,
};
use crate::resolve::Resolution;
use crate::source::span::Span;
use crate::support::ids::{Id, IdVec};

id_type!(pub(super) VariableId);
id_type!(
    /// The ids of the uses come first, followed by those of the declarations.
    pub(super) MentionId
);

pub(super) struct Usage {
    pub(super) variables: IdVec<VariableId, Variable>,
    pub(super) mentions: Mentions,
    /// The mentions, sorted by variable, then by function, then by position.
    sorted: Vec<Mention>,
    pub(super) unbalanced: Vec<Unbalanced>,
    /// For each function or script, the one that encloses it.
    pub(super) enclosing_function: IdVec<ConstructId, Option<ConstructId>>,
    /// The functions whose body is not empty.
    pub(super) nonempty_functions: FxHashSet<ConstructId>,
    /// Pairs of a function and the name index of a declaration in it.
    declared_names: FxHashSet<(ConstructId, usize)>,
    /// Empty unless the program's operations show its control flow.
    pub(super) tree: Tree,
    calls: OnceCell<CallGraph>,
}

pub(super) struct Variable {
    pub(super) name: Name,
    /// `None` for an implicit global.
    pub(super) declaration: Option<DeclarationId>,
    /// The function or script that the variable is local to.
    pub(super) owner: Option<ConstructId>,
    /// Whether the variable can be read or changed in ways that its mentions do not show.
    pub(super) is_opaque: bool,
    /// Whether a statement defines the variable as a function.
    pub(super) is_function: bool,
    mentions: Range<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub(super) variable: VariableId,
    /// The function or script that contains the mention.
    pub(super) body: Option<ConstructId>,
    /// `None` for a declaration.
    pub(super) used: Option<UseId>,
    pub(super) span: Span,
    pub(super) position: u32,
    pub(super) reads: bool,
    pub(super) store: Option<Store>,
    /// Whether the mention is explicitly marked or qualified as a global.
    pub(super) is_explicit_global: bool,
    pub(super) flow: FlowFacts,
    /// The operation that consumes the value read.
    pub(super) consumer: Option<NodeId>,
    /// The expression whose value is stored.
    pub(super) value: Option<NodeId>,
}

/// The way in which a mention assigns its variable.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Store {
    /// The only target of an assignment.
    Single,
    /// A store of the language's "no value".
    Null,
    /// Like `Single`, where the value is a literal zero, false or empty string.
    Zero,
    Counter,
    /// A target that receives each element of a collection.
    Element,
    /// A target that takes one result of a call only so that a later target can take the next.
    Placeholder,
    Other,
}

/// The results of the flow analysis for one mention. The default is the conservative answer for a
/// mention that the analysis did not reach.
#[derive(Clone, Copy, Default)]
pub(super) struct FlowFacts {
    pub(super) is_reached: bool,
    /// On no path does a store in the same function precede this read.
    pub(super) is_unset: bool,
    /// On every path, a store in the same function precedes this read.
    pub(super) is_set: bool,
    /// The read is set, and no function of the program is called between the store and the read.
    pub(super) no_call_since_store: bool,
    /// In addition, no built-in or operator can call back into the program between the two.
    pub(super) no_callback_since_store: bool,
    /// Nothing in the same function can read the value that this mention stores.
    pub(super) is_dead: bool,
    /// Every call of the function reaches this read.
    pub(super) is_always_reached: bool,
    /// The execution order at the top level, from 1: no mention with a greater time runs earlier.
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
            mentions: Mentions::new(program.uses.len() + program.declarations.len()),
            sorted: Vec::new(),
            unbalanced: Vec::new(),
            enclosing_function: vec![None; program.constructs.len()].into(),
            nonempty_functions: FxHashSet::default(),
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
        let mut sorted: Vec<Mention> = usage.mentions.iter().copied().collect();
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

    pub(super) fn calls(&self, linter: &Linter) -> &CallGraph {
        self.calls.get_or_init(|| CallGraph::new(linter, self))
    }

    pub(super) fn locals(&self) -> impl Iterator<Item = (DeclarationId, &Variable, &[Mention])> {
        self.all()
            .filter(|(variable, _)| variable.owner.is_some())
            .filter_map(|(variable, mentions)| Some((variable.declaration?, variable, mentions)))
    }

    pub(super) fn implicit_globals(&self) -> impl Iterator<Item = (&Variable, &[Mention])> {
        self.all().filter(|(variable, _)| variable.declaration.is_none())
    }

    /// What the operation that consumes the value of `read` shows about that value.
    pub(super) fn hint_for_read(&self, linter: &Linter, read: &Mention) -> OperationHint {
        let Some(consumer) = read.consumer else { return OperationHint::Unknown };
        let first = self.tree.children(consumer).first().map(|it| self.tree.kind(*it));
        match self.hint(linter, consumer) {
            OperationHint::Index if first != read.used.map(NodeKind::Use) => OperationHint::Unknown,
            hint => hint,
        }
    }

    pub(super) fn hint(&self, linter: &Linter, node: NodeId) -> OperationHint {
        let NodeKind::Operation(
            Operation::Intrinsic(code) | Operation::Update { operator: code, .. },
        ) = self.tree.kind(node)
        else {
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

    /// Whether the function that contains `mention` also declares a local of that name.
    pub(super) fn has_local_of_same_name(&self, linter: &Linter, mention: &Mention) -> bool {
        let name = linter.graph.name_index(self.variables[mention.variable].name);
        mention.body.is_some_and(|body| self.declared_names.contains(&(body, name)))
    }

    fn collect(&mut self, linter: &Linter) {
        let (graph, program) = (linter.graph, linter.program);
        let declared = self.declare_variables(linter);
        let mut globals: Vec<Option<VariableId>> = vec![None; program.names.len()];
        let (mut body, mut enclosing) = (None, Vec::new());
        let (mut last_declared, mut opaque) = (None, Vec::new());
        for (position, node, id) in program.linted_nodes() {
            match node {
                Node::Open(construct) => {
                    enclosing.push(body);
                    if program.constructs[construct].kind.is_callable() {
                        self.enclosing_function[construct] = body.replace(construct);
                    }
                }
                Node::Close => body = enclosing.pop().flatten(),
                Node::Statement => self.nonempty_functions.extend(body),
                Node::Declare(id) => {
                    enclosing.push(body);
                    let (written, variable) =
                        (&program.declarations[id], declared[graph.original(id)]);
                    let is_parameter = written.kind == DeclarationKind::Parameter;
                    self.nonempty_functions.extend(body.filter(|_| !is_parameter));
                    self.declared_names.extend(body.zip(Some(graph.name_index(written.name))));
                    last_declared = Some(written.span);
                    let Some(variable) = variable else { continue };
                    let mention = Mention {
                        store: is_parameter.then_some(Store::Other),
                        ..Mention::new(variable, body, written.span, position)
                    };
                    self.mentions.insert(MentionId::of_declaration(program, id), mention);
                }
                Node::Use => {
                    let used = &program.uses[id];
                    let variable = match linter.resolved.resolution(id) {
                        // This use has the same span as the declaration before it, which is the
                        // mention.
                        _ if last_declared == Some(used.span) => None,
                        _ if used.access == Access::Redirect => None,
                        Resolution::Declared(declaration) => declared[declaration],
                        Resolution::Environment(environment) => {
                            opaque.push(environment);
                            None
                        }
                        Resolution::ImplicitGlobal => {
                            let global = &mut globals[graph.name_index(used.name)];
                            Some(*global.get_or_insert_with(|| self.add(used.name, None, None)))
                        }
                        _ => None,
                    };
                    let Some(variable) = variable else { continue };
                    self.variables[variable].is_opaque |= used.access == Access::Type;
                    self.variables[variable].is_function |= used.access == Access::Define;
                    let mention = Mention {
                        used: Some(id),
                        reads: !matches!(used.access, Access::Write | Access::Define),
                        store: used.access.writes().then_some(Store::Other),
                        is_explicit_global: program.qualifier(id).is_some()
                            || graph.redirect_of(id).is_some_and(|it| it.1 == Reach::Global),
                        ..Mention::new(variable, body, used.span, position)
                    };
                    self.mentions.insert(MentionId::of_use(id), mention);
                }
                Node::Forward(_) | Node::Operation(_) => {}
            }
        }
        for (id, _) in &program.redirects {
            self.mentions[MentionId::of_use(*id)]
                .iter_mut()
                .for_each(|it| it.is_explicit_global = true);
        }
        for variable in program
            .lint_hints
            .opaque_variables
            .iter()
            .chain(&opaque)
            .filter_map(|it| declared[graph.original(*it)])
        {
            self.variables[variable].is_opaque = true;
        }
    }

    fn declare_variables(&mut self, linter: &Linter) -> IdVec<DeclarationId, Option<VariableId>> {
        let (graph, program) = (linter.graph, linter.program);
        let wants_globals = linter.is_on(Lint::CapturedAssignment);
        let mut declare = |id| {
            let (declared, role) = (&program.declarations[id], graph.role(id));
            let is_local = role.is_declared_in_function();
            // A hoisted function has its value from the start, so nothing can read it early.
            let is_of_module = graph.is_module(graph.declaring_scope(id))
                && graph.rules(id).initialized != Initialized::AtEntry;
            let is_wanted = is_local
                || (wants_globals && role == Role::Global)
                || (is_of_module && linter.is_on(Lint::ReadBeforeSet));
            if !is_wanted || graph.original(id) != id || linter.is_library_code(declared.span) {
                return None;
            }
            let owner = graph.function_of(graph.declaring_scope(id)).filter(|_| is_local);
            let added =
                self.add(declared.name, Some(id), owner.and_then(|it| graph.scope(it).construct));
            let variable = &mut self.variables[added];
            variable.is_function = matches!(role, Role::LocalFunction | Role::Function);
            variable.is_opaque = !program.lint_hints.has_control_flow
                || graph.policy.general.capture == Capture::Dynamic
                || matches!(role, Role::LocalFunction | Role::Static);
            Some(added)
        };
        let mut declared = IdVec::from(vec![None; program.declarations.len()]);
        program.linted_declarations().for_each(|id| declared[id] = declare(id));
        declared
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
    /// Whether an include that could not be read may use the variable.
    pub(super) fn may_be_used_in_missing_include(&self, program: &Program) -> bool {
        program.first_missing_include.is_some()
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
            is_explicit_global: false,
            flow: FlowFacts::default(),
            consumer: None,
            value: None,
        }
    }

    pub(super) fn writes(&self) -> bool {
        self.store.is_some()
    }

    /// Whether the mention may read a value that was stored before its function was called.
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

/// Groups the mentions of one variable by function.
pub(super) fn by_function(mentions: &[Mention]) -> impl Iterator<Item = &[Mention]> {
    mentions.chunk_by(|a, b| a.body == b.body)
}
