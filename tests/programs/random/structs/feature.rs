//! What the random programs are meant to exercise. The evaluator records each as it happens.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::EnumIter)]
pub enum Feature {
    // Life cycle
    ReusedIndex,
    FailedAllocation,
    DoubleFree,
    FieldDefault,
    CustomCreate,
    ParentCreate,
    CreateByTypeId,
    CustomDestroy,
    OnDestroyChain,
    // Calls
    StubOverride,
    InterfaceDispatch,
    InterfaceDefault,
    DispatchOnNull,
    Super,
    CallFromAbove,
    FunctionInterface,
    // Storage
    StaticField,
    ExtendsArray,
    ArrayMember,
    ArrayMemberOfAChild,
    Grid,
    DynamicArray,
    CellPastOneArray,
    InstancePastOneArray,
    // Modules and delegates
    ModuleMember,
    ModuleInitializer,
    Delegate,
    StaticDelegate,
    ChainedDelegate,
    // Operators
    Property,
    IndexOperator,
    StaticOperator,
    LessOperator,
    EqualOperator,
    SetterAssignsBack,
    SetterAssignsBackToADelegate,
    SetterAssignsBackToASetter,
    // Lvalues whose receiver or index has a side effect
    AssignmentWithEffects,
    CompoundAssignmentWithEffects,
    IncrementWithEffects,
    AssignBackWithEffects,
}
