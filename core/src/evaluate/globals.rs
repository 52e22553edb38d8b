//! Globals that have no declaration, and access to globals by a computed name.

use std::rc::Rc;

use super::frames::Cell;
use super::{EventKind, Flow, Interrupt, Machine, Runtime, ScopeErrorKind};
use crate::policy::UnsetGlobal;
use crate::program::{Creation, Name, UseId};

impl<'a, R: Runtime> Machine<'a, R> {
    /// The value of the global `name`, if it has one. Variables that exist only once their
    /// declaration has run do not count.
    pub fn global(&mut self, name: &str) -> Option<R::Value> {
        self.named_global(self.name_for(name)?)?.value.borrow().clone()
    }

    /// Assigns the global `name`, or with `None` removes it. Returns false if the program never
    /// uses that name, so that it has no variable.
    pub fn set_global(&mut self, name: &str, value: Option<R::Value>) -> Flow<bool, R::Value> {
        let Some(name) = self.name_for(name) else { return Ok(false) };
        match (self.named_global(name), value) {
            (Some(cell), Some(value)) => _ = self.write_cell(&cell, value)?,
            (Some(cell), None) => self.unset(&cell, None)?,
            (None, Some(value)) => {
                let cell = self.create_implicit_global(name)?;
                self.write_cell(&cell, value)?;
            }
            (None, None) => {}
        }
        Ok(true)
    }

    /// The undeclared globals that have a value, in the order in which they were created.
    pub fn globals(&self) -> Vec<(&'a str, R::Value)> {
        let mut cells: Vec<_> = self.implicit_globals.values().collect();
        cells.sort_by_key(|it| it.number);
        let entry = |cell: &Rc<Cell<R::Value>>| {
            Some((self.graph.program.spelling(cell.name), cell.value.borrow().clone()?))
        };
        cells.into_iter().filter_map(entry).collect()
    }

    pub(super) fn implicit_global(&self, name: Name) -> Option<Rc<Cell<R::Value>>> {
        self.implicit_globals.get(&self.graph.name_index(name)).cloned()
    }

    /// The value of the implicit global or the built-in that `id` names.
    pub(super) fn defined_global(&mut self, id: UseId) -> Flow<Option<R::Value>, R::Value> {
        let cell = self.implicit_global(self.graph.program.uses[id].name);
        match cell.and_then(|it| it.value.borrow().clone()) {
            Some(value) => Ok(Some(value)),
            None => R::host_global(self, id),
        }
    }

    pub(super) fn read_implicit_global(&mut self, id: UseId) -> Flow<R::Value, R::Value> {
        match (self.defined_global(id)?, self.graph.policy.general.unset_global) {
            (Some(value), _) => Ok(value),
            (None, UnsetGlobal::Nothing) => Ok(R::nothing()),
            (None, UnsetGlobal::Error) => Err(self.no_such_global(id)),
        }
    }

    pub(super) fn implicit_global_for_writing(
        &mut self,
        id: UseId,
    ) -> Flow<Rc<Cell<R::Value>>, R::Value> {
        let used = self.graph.program.uses[id];
        if used.creation == Creation::Never && self.defined_global(id)?.is_none() {
            return Err(self.no_such_global(id));
        }
        self.implicit_global(used.name).map_or_else(|| self.create_implicit_global(used.name), Ok)
    }

    pub(super) fn no_such_global(&mut self, id: UseId) -> Interrupt<R::Value> {
        let (name, cell) =
            (self.used_name(id), self.implicit_global(self.graph.program.uses[id].name));
        let remark = cell.and_then(|it| self.remark_on_deletion(&it));
        let remark = remark.or_else(|| self.resolved.remark_on_near_miss(id));
        let message = format!("there is no global named `{name}`");
        self.scope_error(ScopeErrorKind::UnsetGlobal, name, message, remark)
    }

    fn create_implicit_global(&mut self, name: Name) -> Flow<Rc<Cell<R::Value>>, R::Value> {
        let cell = self.new_cell(name, None, None);
        self.implicit_globals.insert(self.graph.name_index(name), cell.clone());
        self.trace(EventKind::Create, &cell).map(|()| cell)
    }

    fn named_global(&mut self, name: Name) -> Option<Rc<Cell<R::Value>>> {
        let graph = self.graph;
        let declared =
            graph.module_variable(name).filter(|it| !graph.rules(*it).storage.is_at_declaration());
        declared.and_then(|it| self.cell_of(it).ok()).or_else(|| self.implicit_global(name))
    }

    fn name_for(&self, name: &str) -> Option<Name> {
        self.graph.program.find_name(name)
    }
}
