//! Creating and destroying instances and dynamic arrays.

use super::state::{PoolId, Store};
use super::{Frame, Machine, Outcome, Undefined, require};
use crate::random::structs::feature::Feature;
use crate::random::structs::layout::Item;
use crate::random::structs::model::{DynamicArrayId, LAST_CELL, Shape, StructId};

impl Machine<'_> {
    pub(super) fn create(&mut self, id: StructId, arguments: Vec<i32>) -> Outcome<i32> {
        let Some(create) = self.program.structs[id].create else {
            return self.allocate(id, arguments);
        };
        self.record(Feature::CustomCreate);
        // Its first local is the `this` that it declares, and the parameters follow.
        self.run(create, Some(id), [vec![0], arguments].concat())
    }

    /// A failure is reported under the name of the hierarchy's root. Where that is an interface,
    /// JassHelper names its direct child instead.
    pub(super) fn allocate(&mut self, id: StructId, arguments: Vec<i32>) -> Outcome<i32> {
        let (program, root) = (self.program, self.program.root(id));
        let (parent, cells) = (program.structs[id].parent, program.storage_size(id));
        let limit = self.largest_array_member(id).map_or(cells, |size| cells / size - 1);
        let instance = match parent {
            Some(parent) => {
                self.record_if(program.custom_create(parent).is_some(), Feature::ParentCreate);
                self.create(parent, arguments)?
            }
            None => self.take(PoolId::Family(id), limit, Item::Struct(id))?,
        };
        if instance == 0 {
            return Ok(0);
        }
        if let Some(parent) = parent {
            // The parent's `create` may have destroyed its instance, or returned another.
            let is_live = self.state.pool(PoolId::Family(root)).is_live(instance);
            require(is_live && self.tag(parent, instance)? == parent)?;
            if self.largest_array_member(id).is_some() {
                let block = self.state.pool(PoolId::ArrayMembers(id)).take(limit);
                self.state.blocks.insert((id, instance), block.ok_or(Undefined)?);
            }
        }
        self.state.tags.insert((root, instance), id);
        self.nested(|machine| machine.set_defaults(id, instance))?;
        Ok(instance)
    }

    /// The static type chooses `destroy`.
    pub(super) fn destroy(&mut self, id: StructId, instance: i32) -> Outcome<i32> {
        let Some(destroy) = self.program.structs[id].destroy else {
            return self.deallocate(id, instance);
        };
        self.record(Feature::CustomDestroy);
        self.run(destroy, Some(id), vec![instance])
    }

    pub(super) fn deallocate(&mut self, id: StructId, instance: i32) -> Outcome<i32> {
        let program = self.program;
        if let Some(parent) = program.structs[id].parent {
            return self.destroy(parent, instance);
        }
        if !self.can_release(PoolId::Family(id), instance, Item::Struct(id))? {
            return Ok(0);
        }
        require(self.state.dying.insert((id, instance)))?;
        let levels = Vec::from_iter(program.ancestry(self.tag(id, instance)?));
        let handlers = levels.iter().filter_map(|it| Some((program.structs[*it].on_destroy?, *it)));
        for (position, (on_destroy, level)) in handlers.enumerate() {
            self.record_if(position > 0, Feature::OnDestroyChain);
            self.run(on_destroy, Some(level), vec![instance])?;
        }
        for level in levels {
            if let Some(block) = self.state.blocks.remove(&(level, instance)) {
                self.state.pool(PoolId::ArrayMembers(level)).release(block);
            }
        }
        self.state.dying.remove(&(id, instance));
        self.state.pool(PoolId::Family(id)).release(instance);
        Ok(0)
    }

    /// A dynamic array is the offset of its first cell.
    pub(super) fn create_array(&mut self, id: DynamicArrayId) -> Outcome<i32> {
        let declared = &self.program.dynamic_arrays[id];
        let limit = (declared.cells.unwrap_or(LAST_CELL) + 1) / declared.length - 1;
        Ok(self.take(PoolId::DynamicArray(id), limit, Item::DynamicArray(id))? * declared.length)
    }

    pub(super) fn destroy_array(&mut self, id: DynamicArrayId, offset: i32) -> Outcome<i32> {
        let index = offset / self.program.dynamic_arrays[id].length;
        if self.can_release(PoolId::DynamicArray(id), index, Item::DynamicArray(id))? {
            self.state.pool(PoolId::DynamicArray(id)).release(index);
        }
        Ok(0)
    }

    /// A field without a default keeps the value of the previous instance at this index.
    fn set_defaults(&mut self, id: StructId, instance: i32) -> Outcome<()> {
        let program = self.program;
        let mut frame = Frame { locals: vec![instance], host: Some(id) };
        for member in program.own_members(id).filter(|it| !program.members[it.id].is_static) {
            if let Some(default) =
                program.members[member.id].field().and_then(|it| it.default.as_ref())
            {
                self.record(Feature::FieldDefault);
                let value = self.value(&mut frame, default)?;
                self.state.cells.insert((Store::Field(member), instance), value);
            }
        }
        Ok(())
    }

    fn largest_array_member(&self, id: StructId) -> Option<i32> {
        let members = self.program.structs[id].members.iter().map(|it| &self.program.members[*it]);
        let sizes = members.filter(|it| !it.is_static).filter_map(|it| match it.field()?.shape {
            Shape::Sized(size) => Some(size),
            _ => None,
        });
        sizes.max()
    }

    fn take(&mut self, pool: PoolId, limit: i32, ty: Item) -> Outcome<i32> {
        let is_reused = self.state.pool(pool).has_freed();
        self.record_if(is_reused, Feature::ReusedIndex);
        if let Some(index) = self.state.pool(pool).take(limit) {
            return Ok(index);
        }
        self.record(Feature::FailedAllocation);
        self.report("Unable to allocate id for an object", ty)?;
        Ok(0)
    }

    fn can_release(&mut self, pool: PoolId, index: i32, ty: Item) -> Outcome<bool> {
        let is_live = self.state.pool(pool).is_live(index);
        if index == 0 {
            self.report("Attempt to destroy a null struct", ty)?;
        } else if !is_live {
            self.record(Feature::DoubleFree);
            self.report("Double free", ty)?;
        }
        Ok(is_live)
    }

    fn report(&mut self, misuse: &str, ty: Item) -> Outcome<()> {
        self.print_in_debug_mode(format!("{misuse} of type: {}", self.program.full_name(ty)))
    }
}
