//! Reads and assigns lvalues. An lvalue is evaluated once, from left to right, however it is used.

use super::calls::BoundMember;
use super::state::{PoolId, Store};
use super::{Frame, Machine, Outcome, Undefined, require};
use crate::random::structs::code::{Lvalue, Receiver, Value};
use crate::random::structs::feature::Feature;
use crate::random::structs::model::{HostedMember, LAST_CELL, LocalId, Shape, StructKind};

pub(super) enum Location {
    Local(LocalId),
    Cell(Store, i32),
    Accessor {
        bound: BoundMember,
        keys: Vec<i32>,
        /// The location that receives the instance that the setter returns.
        write_back: Option<Box<Location>>,
    },
}

impl Machine<'_> {
    /// Evaluates an lvalue for an assignment, and records `with_effects` if that prints anything.
    pub(super) fn locate_for_write(
        &mut self,
        frame: &mut Frame,
        lvalue: &Lvalue,
        with_effects: Feature,
    ) -> Outcome<Location> {
        let lines = self.state.printed.len();
        let location = match lvalue {
            Lvalue::Member(receiver, member, keys) if self.program.assigns_back(*member) => {
                let write_back = self.locate_for_write(
                    frame,
                    receiver.lvalue().ok_or(Undefined)?,
                    with_effects,
                )?;
                self.record_if(
                    matches!(write_back, Location::Accessor { .. }),
                    Feature::SetterAssignsBackToASetter,
                );
                let is_delegate = matches!(receiver.instance.as_deref(), Some(Value::Delegate(_)));
                self.record(Feature::SetterAssignsBack);
                self.record_if(is_delegate, Feature::SetterAssignsBackToADelegate);
                self.record_if(self.state.printed.len() > lines, Feature::AssignBackWithEffects);
                let bound = BoundMember {
                    static_type: self.resolve(frame, receiver.static_type),
                    instance: Some(self.read(frame, &write_back)?),
                    member: self.resolve_member(frame, *member),
                };
                Location::Accessor {
                    bound,
                    keys: self.values(frame, keys)?,
                    write_back: Some(write_back.into()),
                }
            }
            _ => self.locate(frame, lvalue)?,
        };
        self.record_if(self.state.printed.len() > lines, with_effects);
        Ok(location)
    }

    pub(super) fn locate(&mut self, frame: &mut Frame, lvalue: &Lvalue) -> Outcome<Location> {
        Ok(match lvalue {
            Lvalue::Local(local) => Location::Local(*local),
            Lvalue::Global(id, indexes) => {
                let cell = self.cell(frame, self.program.globals[*id].shape, indexes)?;
                Location::Cell(Store::Global(*id), cell)
            }
            Lvalue::Element { ty, array, index } => {
                let cell = self.value(frame, array)? + self.value(frame, index)?;
                self.record(Feature::DynamicArray);
                Location::Cell(Store::DynamicArray(*ty), cell)
            }
            Lvalue::Member(receiver, member, indexes) => {
                self.locate_member(frame, receiver, *member, indexes)?
            }
        })
    }

    pub(super) fn read(&mut self, frame: &Frame, location: &Location) -> Outcome<i32> {
        match location {
            Location::Local(local) => Ok(frame.locals[*local]),
            Location::Cell(store, cell) => {
                Ok(*self.state.cells.get(&(*store, *cell)).unwrap_or(&0))
            }
            Location::Accessor { bound, keys, .. } => self.invoke(frame, bound, 0, keys.clone()),
        }
    }

    pub(super) fn write(
        &mut self,
        frame: &mut Frame,
        location: &Location,
        value: i32,
    ) -> Outcome<()> {
        match location {
            Location::Local(local) => frame.locals[*local] = value,
            Location::Cell(store, cell) => _ = self.state.cells.insert((*store, *cell), value),
            Location::Accessor { bound, keys, write_back } => {
                let result = self.invoke(frame, bound, 1, [keys.as_slice(), &[value]].concat())?;
                if let Some(write_back) = write_back {
                    self.write(frame, write_back, result)?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn record_delegate(&mut self, value: &Value) {
        let Value::Delegate(Lvalue::Member(receiver, delegate, _)) = value else { return };
        let is_chained = matches!(receiver.instance.as_deref(), Some(Value::Delegate(_)));
        self.record(Feature::Delegate);
        self.record_if(is_chained, Feature::ChainedDelegate);
        self.record_if(self.program.members[delegate.id].is_static, Feature::StaticDelegate);
    }

    fn locate_member(
        &mut self,
        frame: &mut Frame,
        receiver: &Receiver,
        member: HostedMember,
        indexes: &[Value],
    ) -> Outcome<Location> {
        let bound = self.bind(frame, receiver, member)?;
        let (declared, member) = (&self.program.members[member.id], bound.member);
        let Some(field) = declared.field() else {
            self.record(if declared.is_index() {
                Feature::IndexOperator
            } else {
                Feature::Property
            });
            self.record_if(declared.is_static, Feature::StaticOperator);
            return Ok(Location::Accessor {
                bound,
                keys: self.values(frame, indexes)?,
                write_back: None,
            });
        };
        let cell = match (bound.instance, field.shape) {
            (None, shape) => {
                self.record(Feature::StaticField);
                self.cell(frame, shape, indexes)?
            }
            (Some(instance), Shape::Sized(size)) => {
                self.block_of(member, instance)? * size + self.cell(frame, field.shape, indexes)?
            }
            (Some(instance), _) => {
                let kind = self.program.structs[member.host].kind;
                self.record_if(kind == StructKind::ExtendsArray, Feature::ExtendsArray);
                self.record_if(instance > LAST_CELL, Feature::InstancePastOneArray);
                instance
            }
        };
        Ok(Location::Cell(Store::Field(member), cell))
    }

    /// The number, from 1, of the block of array-member cells that the instance got at allocation.
    fn block_of(&mut self, member: HostedMember, instance: i32) -> Outcome<i32> {
        if self.program.structs[member.host].parent.is_some() {
            self.record(Feature::ArrayMemberOfAChild);
            return self.state.blocks.get(&(member.host, instance)).copied().ok_or(Undefined);
        }
        self.record(Feature::ArrayMember);
        require(self.state.pool(PoolId::Family(member.host)).was_taken(instance))?;
        Ok(instance)
    }

    fn cell(&mut self, frame: &mut Frame, shape: Shape, indexes: &[Value]) -> Outcome<i32> {
        let cell = match (shape, self.values(frame, indexes)?.as_slice()) {
            (Shape::Grid { height, .. }, [column, row]) => {
                self.record(Feature::Grid);
                column * height + row
            }
            (_, [index]) => *index,
            _ => 0,
        };
        self.record_if(cell > LAST_CELL, Feature::CellPastOneArray);
        Ok(cell)
    }
}
