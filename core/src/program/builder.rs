//! Builds a [`Program`] in the order of its text.

use super::{
    Access, Alias, Construct, ConstructId, ConstructKind, Declaration, DeclarationId,
    DeclarationKind, Link, LintHints, Name, Node, Operation, Origin, Program, Qualifier, Selection,
    Use, UseId, Visibility,
};
use crate::source::span::Span;
use crate::support::ids::Id;

/// The place at which the children of an operation start.
#[derive(Clone, Copy, Debug)]
pub struct Mark(pub(crate) u32);

#[derive(Clone, Debug)]
pub struct ProgramBuilder {
    /// Whether operations are kept. Only a run and some warnings need them.
    pub keeps_operations: bool,
    program: Program,
    open: Vec<ConstructId>,
    /// Applies to the declarations that follow.
    pub origin: Origin,
    /// Applies to the declarations and uses that follow.
    pub template: Option<ConstructId>,
}

impl Default for ProgramBuilder {
    fn default() -> Self {
        Self {
            keeps_operations: false,
            program: Program::default(),
            open: Vec::new(),
            origin: Origin::Program,
            template: None,
        }
    }
}

impl ProgramBuilder {
    /// Makes room for what so many statements and operators tend to take. Growing copies it all.
    pub fn reserve(&mut self, statements: usize, operators: usize) {
        self.program.nodes.reserve(3 * statements + operators);
        self.program.uses.reserve(statements + operators);
        self.program.declarations.reserve(statements / 2);
        self.program.constructs.reserve(statements / 3);
    }

    pub fn open(&mut self, kind: ConstructKind, opener: Span) -> ConstructId {
        let construct = Construct { kind, opener, closer: opener, continues: None };
        let construct = self.program.constructs.push(construct);
        self.program.nodes.push(Node::Open(construct));
        self.open.push(construct);
        construct
    }

    /// Opens a further part of the namespace that `first` began.
    pub fn reopen(&mut self, first: ConstructId, opener: Span) -> ConstructId {
        let construct = self.open(self.program.constructs[first].kind, opener);
        self.program.constructs[construct].continues = Some(first);
        construct
    }

    pub fn close(&mut self, closer: Span) {
        if let Some(construct) = self.open.pop() {
            self.program.constructs[construct].closer = closer;
            self.program.nodes.push(Node::Close);
        }
    }

    /// Starts a declaration. Its initialiser follows, up to [`Self::end_declaration`].
    ///
    /// Names that share one list of values are all begun before the values, and ended after them.
    pub fn begin_declaration(
        &mut self,
        name: &str,
        span: Span,
        kind: DeclarationKind,
        visibility: Visibility,
    ) -> DeclarationId {
        let (name, origin, template) = (self.name(name), self.origin, self.template);
        let declaration = Declaration {
            name,
            span,
            kind,
            visibility,
            origin,
            template,
            is_per_instance: false,
            initializer: None,
            arity: None,
        };
        let declaration = self.program.declarations.push(declaration);
        self.program.nodes.push(Node::Declare(declaration));
        declaration
    }

    pub fn end_declaration(&mut self) {
        self.program.nodes.push(Node::Close);
    }

    /// For the fields that few declarations set.
    pub fn declaration_mut(&mut self, declaration: DeclarationId) -> &mut Declaration {
        &mut self.program.declarations[declaration]
    }

    /// A declaration without an initialiser.
    pub fn declare(
        &mut self,
        name: &str,
        span: Span,
        kind: DeclarationKind,
        visibility: Visibility,
    ) -> DeclarationId {
        let declaration = self.begin_declaration(name, span, kind, visibility);
        self.end_declaration();
        declaration
    }

    /// Makes a later declaration of `name` in this scope hold from here on.
    pub fn forward(&mut self, name: &str) {
        let name = self.name(name);
        self.program.nodes.push(Node::Forward(name));
    }

    /// Gives `declaration` another name, in the whole of the scope `levels` above its home.
    pub fn alias(&mut self, declaration: DeclarationId, name: &str, levels: usize) {
        let name = self.name(name);
        self.program.aliases.push(Alias { declaration, name, levels });
    }

    pub fn link(&mut self, link: Link) {
        self.program.links.push(link);
    }

    pub fn statement(&mut self) {
        self.program.nodes.push(Node::Statement);
    }

    pub fn use_name(&mut self, name: &str, span: Span, access: Access) -> UseId {
        let name = self.name(name);
        let id = self.program.uses.push(Use {
            name,
            span,
            access,
            template: self.template,
            is_override: false,
            is_qualified: false,
        });
        self.program.nodes.push(Node::Use);
        id
    }

    /// For a use whose purpose shows only in later text, as with the target of an assignment.
    pub fn change_access(&mut self, id: UseId, access: Access) {
        self.program.uses[id].access = access;
    }

    pub fn mark_as_override(&mut self, id: UseId) {
        self.program.uses[id].is_override = true;
    }

    pub fn qualify(&mut self, id: UseId, qualifier: Qualifier) {
        self.program.qualify(id, qualifier);
    }

    /// Says that the latest use is followed by a dot and `member`, and whether functions have that.
    pub fn select_member(&mut self, member: &str, is_of_functions: bool) {
        let name = self.name(member);
        self.select(Selection::Member { name, is_of_functions });
    }

    /// Says that the latest use is called with one argument, as a conversion is.
    pub fn select_conversion(&mut self) {
        self.select(Selection::Conversion);
    }

    fn select(&mut self, selection: Selection) {
        let latest = self.program.uses.len().checked_sub(1).map(UseId::from_index);
        self.program.selections.extend(latest.map(|id| (id, selection)));
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark(self.program.nodes.len() as u32)
    }

    /// Makes all that was built since `mark` the children of `operation`. A mark can be used again.
    ///
    /// `span` is where a message about the operation points.
    #[inline]
    pub fn wrap(&mut self, mark: Mark, operation: Operation, span: Span) {
        if self.keeps_operations {
            self.program.nodes.push(Node::Operation(self.program.operations.len() as u32));
            self.program.operations.push((operation, mark, span));
        }
    }

    /// An operation without children.
    #[inline]
    pub fn leaf(&mut self, operation: Operation, span: Span) {
        self.wrap(self.mark(), operation, span);
    }

    /// A jump that comes back, without a call's frame.
    pub fn jump_to_subroutine(&mut self, span: Span) {
        self.program.subroutine_jumps.push((self.program.nodes.len() as u32, span));
    }

    /// From here on, any name may have a declaration that could not be read.
    pub fn mark_unreadable_include(&mut self) {
        self.program.unseen_from.get_or_insert(self.program.nodes.len() as u32);
    }

    pub fn lint_hints(&mut self) -> &mut LintHints {
        &mut self.program.lint_hints
    }

    /// What is built so far.
    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn finish(self) -> Program {
        self.program
    }

    fn name(&mut self, name: &str) -> Name {
        let names = &mut self.program.names;
        Name::from_index(
            names.get_index_of(name).unwrap_or_else(|| names.insert_full(name.into()).0),
        )
    }
}
