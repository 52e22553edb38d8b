//! The functions that lowering generates on demand, and their names.

use ecow::{EcoString, eco_format};
use purview_core::source::span::Span;

use crate::assemble::tree::ClassId;
use crate::elaborate::model::Model;
use crate::syntax::ast::FunctionId;

/// Something that lowered code uses, and that is generated only if it is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Dependency {
    Helper(Helper),
    /// The number that stands for the function in a function interface.
    Pointer(FunctionId),
    /// The triggers of a route, without a function that fires them.
    Table(TriggerRoute),
    /// The free list of a struct, without the functions that use it.
    FreeList(ClassId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Helper {
    Allocate(ClassId),
    Deallocate(ClassId),
    /// A deallocator that is placed below the given `onDestroy`, so that it can call it directly.
    DeallocateBelow(ClassId, FunctionId),
    /// The `create` of an interface.
    CreateById(ClassId),
    /// Passes arguments through globals, and fires a trigger.
    Caller(TriggerRoute, CallMode),
    /// Runs the hooks of a function of the game, and then the function.
    Hooked(FunctionId),
    /// Adds the enumerated unit to a group.
    CopyUnit,
}

/// How a caller finds the trigger to fire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TriggerRoute {
    /// The function has a trigger of its own.
    Function(FunctionId),
    /// By the type of the instance, among the overrides of this method.
    Dispatch(FunctionId),
    /// By a value of this function interface, or of another with the same signature.
    Pointer(ClassId),
    /// By the type of the instance, among the destructors of this class hierarchy.
    Destructors(ClassId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CallMode {
    Evaluate,
    Execute,
}

impl Model<'_> {
    pub(super) fn helper_name(&self, helper: Helper) -> EcoString {
        let class = |id: ClassId| &self.generated.classes[id];
        match helper {
            Helper::Allocate(id) => class(id).allocator.clone(),
            Helper::Deallocate(id) => eco_format!("sc__{}", class(id).deallocator_stem),
            Helper::DeallocateBelow(id, _) => class(id).direct_deallocator.clone(),
            Helper::CreateById(id) => eco_format!("sc__{}", class(id).creator_stem),
            Helper::Caller(route, CallMode::Evaluate) => {
                eco_format!("sc__{}", self.route_stem(route))
            }
            Helper::Caller(route, CallMode::Execute) => {
                eco_format!("sx__{}", self.route_stem(route))
            }
            Helper::Hooked(id) => self.names.unused(eco_format!("h__{}", self.functions[id].name)),
            Helper::CopyUnit => self.names.unused("cj_copy_unit".into()),
        }
    }

    pub(super) fn route_stem(&self, route: TriggerRoute) -> &str {
        match route {
            TriggerRoute::Function(id) => &self.generated.stems[id],
            TriggerRoute::Dispatch(id) => {
                self.generated.dispatch_stems.get(&id).map_or("", |it| it)
            }
            TriggerRoute::Pointer(id) | TriggerRoute::Destructors(id) => {
                &self.generated.classes[id].table_stem
            }
        }
    }

    /// The name in the declaration that a route leads to.
    pub(super) fn route_name(&self, route: TriggerRoute) -> Span {
        match route {
            TriggerRoute::Function(id) | TriggerRoute::Dispatch(id) => {
                self.tree.functions[id].signature.name
            }
            TriggerRoute::Pointer(id) | TriggerRoute::Destructors(id) => {
                self.tree.classes[id].header.name
            }
        }
    }

    /// The trigger of a route, or its array of triggers.
    pub(super) fn route_triggers(&self, route: TriggerRoute) -> EcoString {
        eco_format!("st__{}", self.route_stem(route))
    }

    pub(super) fn pointer_name(&self, id: FunctionId) -> EcoString {
        eco_format!("sv__{}", self.generated.stems[id])
    }

    /// The group that [`Helper::CopyUnit`] fills.
    pub(super) fn copy_target(&self) -> EcoString {
        self.names.unused("cj_copy_target".into())
    }
}
