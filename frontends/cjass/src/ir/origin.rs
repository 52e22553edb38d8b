//! Says which declaration of the source a function or a global comes from.

use purview_core::source::span::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Origin {
    /// The name in the declaration. It is empty for generated code that serves the whole program.
    pub name: Span,
    /// Why it was generated for that declaration, or `None` if it is the declaration itself.
    pub purpose: Option<Purpose>,
}

/// Each text is followed by the name of the declaration, if there is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display)]
pub enum Purpose {
    #[strum(serialize = "the allocator of")]
    Allocator,
    #[strum(serialize = "the deallocator of")]
    Deallocator,
    #[strum(serialize = "the free list of")]
    FreeList,
    #[strum(serialize = "the type id of")]
    TypeId,
    #[strum(serialize = "the storage of")]
    Storage,
    #[strum(serialize = "the access to the parts of")]
    Accessor,
    #[strum(serialize = "the call through a trigger of")]
    Caller,
    #[strum(serialize = "the trigger of")]
    Trigger,
    #[strum(serialize = "the number that stands for")]
    Pointer,
    #[strum(serialize = "the caller of the hook")]
    Hook,
    #[strum(serialize = "the flag for the first assignment of")]
    StaticFlag,
    #[strum(serialize = "an argument or result that passes through a trigger")]
    Shared,
    #[strum(serialize = "a result that is held while locals are flushed")]
    Result,
    #[strum(serialize = "the copying of a group for a loop over units")]
    GroupCopy,
    #[strum(serialize = "a real that is calculated once")]
    Precomputed,
    #[strum(serialize = "the start-up")]
    Startup,
    #[strum(serialize = "the flush of a local")]
    Flush,
    #[strum(serialize = "a temporary")]
    Temporary,
}

impl Origin {
    pub fn written(name: Span) -> Self {
        Self { name, purpose: None }
    }
}

impl Purpose {
    /// The origin of what is generated for the declaration of `name`.
    pub fn of(self, name: Span) -> Origin {
        Origin { name, purpose: Some(self) }
    }

    /// The origin of what is generated once for the whole program.
    pub fn of_program(self) -> Origin {
        self.of(Span::default())
    }
}
