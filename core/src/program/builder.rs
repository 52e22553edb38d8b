//! Builds a [`Program`] in source order.

use rayon::prelude::*;

use super::{
    Access, Alias, Construct, ConstructId, ConstructKind, Creation, Declaration, DeclarationId,
    DeclarationKind, Link, LintHints, Name, Node, Operation, Origin, Program, Qualifier, Reach,
    Selection, Use, UseId, Visibility,
};
use crate::source::span::{MappedText, Span};
use crate::support::MIN_PARALLEL_BATCH;
use crate::support::ids::Id;

/// The position at which the children of an operation start.
#[derive(Clone, Copy, Debug)]
pub struct Mark(pub(crate) u32);

#[derive(Clone, Debug)]
pub struct ProgramBuilder {
    /// Whether operations are kept. Only a run and some warnings need them.
    pub keeps_operations: bool,
    pub(super) program: Program,
    open: Vec<ConstructId>,
    /// The origin of the declarations that are added next.
    pub origin: Origin,
    /// The template expansion that contains the declarations and uses that are added next.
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

/// The name of a use whose spelling has not been looked up yet.
#[inline]
fn unnamed() -> Name {
    Name::from_index(u32::MAX as usize)
}

impl ProgramBuilder {
    /// Reserves the capacity that this many statements and operators typically need.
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

    /// Opens the top-level code of a program whose top-level variables are globals.
    pub fn open_module(&mut self, opener: Span) -> ConstructId {
        let module = self.open(ConstructKind::Script, opener);
        *self.program.module.insert(module)
    }

    /// Opens another part of the namespace that `first` began.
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

    /// Starts a declaration. Its initializer follows, up to [`Self::end_declaration`].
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
        let declaration =
            Declaration { visibility, origin, template, ..Declaration::new(name, span, kind) };
        let declaration = self.program.declarations.push(declaration);
        self.program.nodes.push(Node::Declare(declaration));
        declaration
    }

    pub fn end_declaration(&mut self) {
        self.program.nodes.push(Node::Close);
    }

    /// Gives access to the fields that few declarations set.
    pub fn declaration_mut(&mut self, declaration: DeclarationId) -> &mut Declaration {
        &mut self.program.declarations[declaration]
    }

    /// Adds a declaration without an initializer.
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

    /// Adds a forward declaration, which makes a later declaration of `name` in this scope visible
    /// from here on.
    pub fn forward(&mut self, name: &str) {
        let name = self.name(name);
        self.program.nodes.push(Node::Forward(name));
    }

    /// Gives `declaration` another name, visible throughout the scope that is `levels` above its
    /// declaring scope.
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
        self.push_use(name, span, access)
    }

    /// Adds a use of the name that is written at `span`. [`Self::name_written_uses`] must follow.
    #[inline]
    pub fn use_written_name(&mut self, span: Span, access: Access) -> UseId {
        self.push_use(unnamed(), span, access)
    }

    /// Looks up the names of [`Self::use_written_name`] on all cores, which is faster for a large
    /// program. `access` may change a use's access by its name.
    pub fn name_written_uses(
        &mut self,
        text: &MappedText,
        access: impl Fn(&str, Access) -> Access + Sync,
    ) {
        let mut uses = std::mem::take(&mut self.program.uses);
        let find = |used: &mut Use| {
            let spelling = &text[used.span];
            used.access = access(spelling, used.access);
            used.name = self.program.find_name(spelling).unwrap_or(used.name);
        };
        let all = uses.values_mut().par_iter_mut().with_min_len(MIN_PARALLEL_BATCH);
        let unknown: Vec<&mut Use> = all
            .filter_map(|used| {
                (used.name == unnamed()).then(|| find(used))?;
                (used.name == unnamed()).then_some(used)
            })
            .collect();
        unknown.into_iter().for_each(|used| used.name = self.name(&text[used.span]));
        self.program.uses = uses;
    }

    #[inline]
    fn push_use(&mut self, name: Name, span: Span, access: Access) -> UseId {
        let id = self.program.uses.push(Use {
            name,
            span,
            access,
            template: self.template,
            creation: Creation::ByPolicy,
            is_override: false,
            is_qualified: false,
        });
        self.program.nodes.push(Node::Use);
        id
    }

    /// Changes the access of a use whose role is only known later, such as an assignment's target.
    pub fn change_access(&mut self, id: UseId, access: Access) {
        self.program.uses[id].access = access;
    }

    pub fn set_creation(&mut self, id: UseId, creation: Creation) {
        self.program.uses[id].creation = creation;
    }

    /// Adds a statement that makes `name` refer to an outer variable in the whole of the enclosing
    /// function or class body.
    pub fn redirect(&mut self, name: &str, span: Span, reach: Reach) -> UseId {
        let id = self.use_name(name, span, Access::Redirect);
        self.mark_as_redirect(id, reach);
        id
    }

    /// Gives the latest use, `id`, the effect of [`Self::redirect`] besides its own.
    pub fn mark_as_redirect(&mut self, id: UseId, reach: Reach) {
        self.program.redirects.push((id, reach));
    }

    /// Wherever a variable of this name is visible, an undeclared name is a field of its value.
    pub fn set_environment_name(&mut self, name: &str) {
        self.program.environment_name = Some(self.name(name));
    }

    pub fn mark_as_override(&mut self, id: UseId) {
        self.program.uses[id].is_override = true;
    }

    pub fn qualify(&mut self, id: UseId, qualifier: Qualifier) {
        self.program.qualify(id, qualifier);
    }

    /// Records that the latest use is followed by a dot and `member`. `is_function_member` says
    /// whether functions have a member of that name.
    pub fn select_member(&mut self, member: &str, is_function_member: bool) {
        let name = self.name(member);
        self.select(Selection::Member { name, is_function_member });
    }

    /// Records that the latest use is called with one argument, and so may be a type conversion.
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

    /// Makes everything built since `mark` the children of `operation`. A mark can be reused.
    ///
    /// `span` is where a message about the operation points.
    #[inline]
    pub fn wrap(&mut self, mark: Mark, operation: Operation, span: Span) {
        if self.keeps_operations {
            self.program.nodes.push(Node::Operation(self.program.operations.len() as u32));
            self.program.operations.push((operation, mark, span));
        }
    }

    /// Adds an operation without children.
    #[inline]
    pub fn leaf(&mut self, operation: Operation, span: Span) {
        self.wrap(self.mark(), operation, span);
    }

    /// Records a jump that later returns here, but has no call frame.
    pub fn jump_to_subroutine(&mut self, span: Span) {
        self.program.subroutine_jumps.push((self.program.nodes.len() as u32, span));
    }

    /// Records that an include is missing, so that any later name may be declared in it.
    pub fn mark_unreadable_include(&mut self) {
        self.program.first_missing_include.get_or_insert(self.program.nodes.len() as u32);
    }

    pub fn lint_hints(&mut self) -> &mut LintHints {
        &mut self.program.lint_hints
    }

    /// The program as built so far.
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
