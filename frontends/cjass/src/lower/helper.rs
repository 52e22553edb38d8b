//! The functions that lowering generates on demand, and their names.

use ecow::{EcoString, eco_format};

use crate::assemble::tree::ClassId;
use crate::elaborate::model::Model;
use crate::syntax::ast::FunctionId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Need {
    Helper(Helper),
    /// The number that stands for the function in a function interface.
    Pointer(FunctionId),
    /// The triggers of a route, without a function that fires them.
    Table(Route),
    /// The free list of a struct, without the functions that use it.
    FreeList(ClassId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Helper {
    Allocate(ClassId),
    Deallocate(ClassId),
    /// The same, placed below the given `onDestroy`, which it calls directly.
    DeallocateBelow(ClassId, FunctionId),
    /// The `create` of an interface.
    CreateById(ClassId),
    /// Passes arguments through globals, and fires a trigger.
    Caller(Route, Mode),
    /// Runs the hooks of a function of the game, and then the function.
    Hooked(FunctionId),
    /// Adds the enumerated unit to a group.
    CopyUnit,
}

/// How a caller finds its trigger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Route {
    Function(FunctionId),
    /// By the type of the instance, among the overrides of this method.
    Dispatch(FunctionId),
    /// By a value of this function interface, or of another with its signature.
    Pointer(ClassId),
    /// By the type of the instance, to all that must run when one of this family is destroyed.
    Destructors(ClassId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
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
            Helper::Caller(route, Mode::Evaluate) => eco_format!("sc__{}", self.route_stem(route)),
            Helper::Caller(route, Mode::Execute) => eco_format!("sx__{}", self.route_stem(route)),
            Helper::Hooked(id) => self.names.unused(eco_format!("h__{}", self.functions[id].name)),
            Helper::CopyUnit => self.names.unused("cj_copy_unit".into()),
        }
    }

    pub(super) fn route_stem(&self, route: Route) -> &str {
        match route {
            Route::Function(id) => &self.generated.stems[id],
            Route::Dispatch(id) => self.generated.dispatch_stems.get(&id).map_or("", |it| it),
            Route::Pointer(id) | Route::Destructors(id) => &self.generated.classes[id].table_stem,
        }
    }

    /// The trigger of a route, or its array of triggers.
    pub(super) fn route_triggers(&self, route: Route) -> EcoString {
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
