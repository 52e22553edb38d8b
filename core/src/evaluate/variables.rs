//! Creates, finds, reads and writes variables, as the policy's `storage` axis directs.

use std::cell::RefCell;
use std::rc::Rc;

use super::frames::{Cell, Frame};
use super::{EventKind, Flow, Machine, Runtime, RuntimeErrorKind};
use crate::policy::{Initialized, Role, Storage, Unassigned, UnsetGlobal, Visible};
use crate::program::{
    ConstructKind, DeclarationId, DeclarationKind, Initializer, Name, NodeId, NodeKind, Origin,
    UseId,
};
use crate::resolve::Resolution;

impl<'a, R: Runtime> Machine<'a, R> {
    pub fn used_name(&self, id: UseId) -> &'a str {
        self.graph.program.spelling(self.graph.program.uses[id].name)
    }

    pub fn declared_name(&self, declaration: DeclarationId) -> &'a str {
        self.graph.name_of(declaration)
    }

    pub fn declaration_of(&self, id: UseId) -> Flow<DeclarationId, R::Value> {
        self.resolved
            .declaration(id)
            .map_or_else(|| self.unsupported(format_args!("`{}`", self.used_name(id))), Ok)
    }

    /// Reads a variable or a function from the current frame.
    pub fn read(&mut self, declaration: DeclarationId) -> Flow<R::Value, R::Value> {
        let cell = self.cell_of(declaration)?;
        self.read_cell(&cell)
    }

    pub(super) fn read_use(&mut self, id: UseId) -> Flow<R::Value, R::Value> {
        use DeclarationKind::{Import, Macro, Namespace, Type};
        match self.resolved.resolution(id) {
            Resolution::Declared(it)
                if matches!(
                    self.graph.program.declarations[it].kind,
                    Import | Macro | Namespace | Type
                ) =>
            {
                R::external(self, id)
            }
            Resolution::Declared(it) if self.is_host_function(it) => R::external(self, id),
            Resolution::Declared(declaration) => self.read(declaration),
            Resolution::ImplicitGlobal => self.read_implicit_global(id),
            _ => R::external(self, id),
        }
    }

    fn is_host_function(&self, declaration: DeclarationId) -> bool {
        let declared = &self.graph.program.declarations[declaration];
        declared.kind == DeclarationKind::Function
            && declared.origin != Origin::Program
            && self
                .tree
                .of_declaration(declaration)
                .is_none_or(|it| self.tree.children(it).is_empty())
    }

    fn read_implicit_global(&mut self, id: UseId) -> Flow<R::Value, R::Value> {
        if let Some(cell) = self.implicit_global(self.graph.program.uses[id].name) {
            return self.read_cell(&cell);
        }
        match (R::host_global(self, id)?, self.graph.policy.general.unset_global) {
            (Some(value), _) => Ok(value),
            (None, UnsetGlobal::Nothing) => Ok(R::nothing()),
            (None, UnsetGlobal::Error) => self.fail(
                RuntimeErrorKind::Unset,
                format!("there is no global named `{}`", self.used_name(id)),
            ),
        }
    }

    /// The variable that `id` assigns to.
    pub(super) fn cell_for_writing(&mut self, id: UseId) -> Flow<Rc<Cell<R::Value>>, R::Value> {
        let name = self.graph.program.uses[id].name;
        if self.resolved.resolution(id) != Resolution::ImplicitGlobal {
            return self.cell_of(self.declaration_of(id)?);
        } else if let Some(cell) = self.implicit_global(name) {
            return Ok(cell);
        }
        let cell = self.new_cell(name, None, None)?;
        self.implicit_globals.insert(self.graph.name_index(name), cell.clone());
        Ok(cell)
    }

    pub(super) fn implicit_global(&self, name: Name) -> Option<Rc<Cell<R::Value>>> {
        self.implicit_globals.get(&self.graph.name_index(name)).cloned()
    }

    pub(super) fn read_cell(&self, cell: &Cell<R::Value>) -> Flow<R::Value, R::Value> {
        let name = self.graph.program.spelling(cell.name);
        let value = cell.value.borrow().clone();
        value.map_or_else(
            || {
                self.fail(
                    RuntimeErrorKind::Unset,
                    format!("`{name}` is read before it has a value"),
                )
            },
            Ok,
        )
    }

    pub(super) fn write_cell(
        &mut self,
        cell: &Cell<R::Value>,
        value: R::Value,
    ) -> Flow<R::Value, R::Value> {
        let old = cell.value.borrow().clone();
        let stored = R::store(self, cell.declaration, old, value)?;
        cell.value.replace(Some(stored.clone()));
        self.trace(EventKind::Assign, cell).map(|()| stored)
    }

    /// Executes a declaration, and returns the value of its first variable.
    pub(super) fn declare(&mut self, node: NodeId) -> Flow<R::Value, R::Value> {
        use DeclarationKind as Kind;
        let NodeKind::Declaration(id) = self.tree.kind(node) else { return self.malformed() };
        let (declared, rules) =
            (self.graph.program.declarations[id], self.graph.policy.rules(self.graph.role(id)));
        match declared.kind {
            Kind::Type | Kind::Namespace => self.sequence(self.tree.children(node)),
            Kind::Import | Kind::Label | Kind::Macro | Kind::Field => Ok(R::nothing()),
            _ if declared.is_per_instance => Ok(R::nothing()),
            // A top-level function captures no frame, so its closure is created on first use.
            Kind::Function if !self.graph.scope(self.graph.declaring_scope(id)).kind.is_local() => {
                Ok(R::nothing())
            }
            _ if rules.initialized == Initialized::LiteralAtEntry
                && self.has_literal(node)
                && self.graph.original(id) == id =>
            {
                self.read(id)
            }
            _ => self.initialize(node),
        }
    }

    pub(super) fn initialize(&mut self, node: NodeId) -> Flow<R::Value, R::Value> {
        let (declarations, sources) = self.declaration_list(node);
        let Some(&first) = declarations.first() else { return self.malformed() };
        let rules = self.graph.policy.rules(self.graph.role(first));
        let done = self
            .existing_cell(first)
            .filter(|it| it.is_declared.get() && self.has_static_lifetime(first));
        if let Some(cell) = done {
            return Ok(cell.value.borrow().clone().unwrap_or_else(R::nothing));
        }
        // A variable that is visible in its own initializer must exist before that runs.
        let is_early =
            rules.visible == Visible::FromDeclaration || rules.storage != Storage::AtDeclaration;
        let declare_all = |machine: &mut Self| {
            declarations
                .iter()
                .map(|it| machine.cell_for_declaration(*it))
                .collect::<Flow<Vec<_>, _>>()
        };
        let early = is_early.then(|| declare_all(self)).transpose()?;
        let values = self.values(sources)?;
        self.at = self.tree.span(node);
        let cells = early.map_or_else(|| declare_all(self), Ok)?;
        if !sources.is_empty() {
            let mut values = R::distribute(self, values, cells.len())?.into_iter();
            for cell in &cells {
                self.write_cell(cell, values.next().unwrap_or_else(R::nothing))?;
            }
        }
        Ok(cells[0].value.borrow().clone().unwrap_or_else(R::nothing))
    }

    /// Initializes the globals that have constant initializers, if the policy does that first.
    pub(super) fn initialize_constants(&mut self) -> Flow<(), R::Value> {
        if !self.graph.policy.general.constants_initialize_first {
            return Ok(());
        }
        for (id, declared) in self.graph.program.declarations.iter() {
            let is_constant =
                declared.initializer == Some(Initializer::Constant) && !declared.is_per_instance;
            if let Some(node) =
                self.tree.of_declaration(id).filter(|_| is_constant && self.has_static_lifetime(id))
            {
                self.initialize(node)?;
            }
        }
        Ok(())
    }

    /// The cell for a declaration that execution has just reached. It is created if necessary.
    pub(super) fn cell_for_declaration(
        &mut self,
        written: DeclarationId,
    ) -> Flow<Rc<Cell<R::Value>>, R::Value> {
        let declaration = self.graph.original(written);
        let is_fresh =
            declaration == written && self.storage(declaration) == Storage::AtDeclaration;
        self.at = self.graph.program.declarations[written].span;
        let cell = match self.existing_cell(declaration) {
            Some(cell) if !is_fresh => cell,
            _ => self.create(declaration, None)?,
        };
        cell.is_declared.set(true);
        if declaration == written {
            self.trace_hiding(declaration)?;
        }
        Ok(cell)
    }

    /// Creates the variable of `declaration`, with `value` or else the policy's default value.
    pub(super) fn create(
        &mut self,
        declaration: DeclarationId,
        value: Option<R::Value>,
    ) -> Flow<Rc<Cell<R::Value>>, R::Value> {
        let owner = self.owning_frame(declaration)?;
        let value = match value {
            Some(value) => Some(value),
            None => self.default_value(declaration)?,
        };
        if let Some(shared) =
            owner.cell(declaration).filter(|_| self.shares_outer_frame(declaration))
        {
            shared.value.replace(value);
            return self.trace(EventKind::Assign, &shared).map(|()| shared);
        }
        let cell = self.new_cell(
            self.graph.program.declarations[declaration].name,
            Some(declaration),
            value,
        )?;
        owner.cells.borrow_mut().insert(declaration, cell.clone());
        Ok(cell)
    }

    pub(super) fn default_value(
        &mut self,
        declaration: DeclarationId,
    ) -> Flow<Option<R::Value>, R::Value> {
        if self.graph.program.declarations[declaration].kind == DeclarationKind::Function {
            return Ok(None);
        }
        Ok(match (R::create(self, declaration)?, self.graph.policy.general.unassigned) {
            (Some(value), _) => Some(value),
            (None, Unassigned::Junk) => None,
            (None, Unassigned::Zero) => Some(R::zero(self, Some(declaration))?),
            (None, Unassigned::Nothing) => Some(R::nothing()),
        })
    }

    pub(super) fn new_cell(
        &mut self,
        name: Name,
        declaration: Option<DeclarationId>,
        value: Option<R::Value>,
    ) -> Flow<Rc<Cell<R::Value>>, R::Value> {
        self.cells = self.cells.wrapping_add(1);
        let cell = Cell {
            number: self.cells,
            name,
            declaration,
            value: RefCell::new(value),
            is_declared: false.into(),
        };
        self.trace(EventKind::Create, &cell).map(|()| Rc::new(cell))
    }

    pub(super) fn existing_cell(&self, declaration: DeclarationId) -> Option<Rc<Cell<R::Value>>> {
        self.owning_frame(declaration).ok()?.cell(declaration)
    }

    /// The cell that a use of `declaration` refers to. The declaration may not have run yet.
    pub(super) fn cell_of(
        &mut self,
        declaration: DeclarationId,
    ) -> Flow<Rc<Cell<R::Value>>, R::Value> {
        let declared = self.graph.program.declarations[declaration];
        if declared.is_per_instance || declared.kind == DeclarationKind::Field {
            return self.member_of_current_instance(declaration);
        } else if let Some(cell) = self.existing_cell(declaration) {
            return Ok(cell);
        }
        let node = self.tree.of_declaration(declaration);
        if let (DeclarationKind::Function, Some(node)) = (declared.kind, node) {
            let function = self.with_frame(self.owning_frame(declaration)?, |machine| {
                machine.closure_of_declaration(node)
            })?;
            return self.create(declaration, Some(function));
        }
        let is_whole_scope =
            self.graph.policy.rules(self.graph.role(declaration)).visible == Visible::WholeScope;
        if node.is_some() && is_whole_scope && self.storage(declaration) == Storage::AtDeclaration {
            let name = self.declared_name(declaration);
            return self.fail(
                RuntimeErrorKind::Unset,
                format!("`{name}` is used before its declaration has run"),
            );
        }
        self.create(declaration, None)
    }

    /// The frame that holds the variable of `declaration`.
    pub(super) fn owning_frame(
        &self,
        declaration: DeclarationId,
    ) -> Flow<Rc<Frame<R::Value>>, R::Value> {
        if self.has_static_lifetime(declaration) {
            return Ok(self.root.clone());
        }
        let kind = |frame: &&Rc<Frame<R::Value>>| self.graph.scope(frame.scope).kind;
        let declaring_scope = self.graph.declaring_scope(declaration);
        let mut frames = self.frame.chain().skip_while(|frame| frame.scope != declaring_scope);
        let owner = if self.shares_outer_frame(declaration) {
            frames.filter(|it| kind(it) == ConstructKind::Function).last()
        } else if self.storage(declaration) == Storage::OncePerCall {
            frames.find(|it| kind(it).is_callable())
        } else {
            frames.next()
        };
        let name = self.declared_name(declaration);
        owner.cloned().map_or_else(
            || self.fail(RuntimeErrorKind::Unset, format!("`{name}` does not exist yet")),
            Ok,
        )
    }

    fn storage(&self, declaration: DeclarationId) -> Storage {
        self.graph.policy.rules(self.graph.role(declaration)).storage
    }

    fn has_static_lifetime(&self, declaration: DeclarationId) -> bool {
        let is_local = self.graph.scope(self.graph.declaring_scope(declaration)).kind.is_local();
        self.graph.role(declaration) != Role::Parameter
            && (!is_local || self.storage(declaration) == Storage::OncePerProgram)
    }

    /// Whether `declaration` belongs to a nested function that has no frame of its own.
    fn shares_outer_frame(&self, declaration: DeclarationId) -> bool {
        let is_function = |it: &_| self.graph.scope(*it).kind == ConstructKind::Function;
        let locals = || {
            self.graph
                .enclosing(self.graph.declaring_scope(declaration))
                .take_while(|it| self.graph.scope(*it).kind.is_local())
        };
        !self.graph.policy.general.nested_functions_have_own_frame
            && locals().filter(is_function).count() > 1
    }

    /// The declarations in the list that starts at `node`, and the initializers that they share.
    fn declaration_list(&self, mut node: NodeId) -> (Vec<DeclarationId>, &'a [NodeId]) {
        let mut declarations = Vec::new();
        while let NodeKind::Declaration(declaration) = self.tree.kind(node) {
            declarations.push(declaration);
            match self.tree.children(node) {
                [inner] if matches!(self.tree.kind(*inner), NodeKind::Declaration(_)) => {
                    node = *inner
                }
                sources => return (declarations, sources),
            }
        }
        (declarations, &[])
    }
}
