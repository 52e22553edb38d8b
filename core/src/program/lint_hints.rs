//! What a front end knows that only the warnings need.

use rustc_hash::FxHashSet;

use super::{DeclarationId, UseId};
use crate::source::files::Location;
use crate::source::span::Span;

#[derive(Clone, Debug, Default)]
pub struct LintHints {
    /// Whether the operations show all control flow. Without that, no value is followed.
    pub has_control_flow: bool,
    /// Variables that hold something from the start, or whose assignment reaches beyond them.
    pub opaque_variables: FxHashSet<DeclarationId>,
    /// Writes that say in so many words that they mean a global.
    pub explicit_global_writes: Vec<UseId>,
    /// Writes to a global of the host, in the order of the text.
    pub host_writes: Vec<UseId>,
    /// The host's globals, one on each line.
    pub host_names: &'static str,
    /// The literals that stand for "no value".
    pub null_literals: &'static [&'static str],
    /// Whether several targets take the parts of one value.
    pub unpacks_values: bool,
    /// The word that declares a local. Put before an assignment's target, it declares that.
    pub local_keyword: Option<&'static str>,
    /// Statements that only declare names, and that the text around them can do without.
    /// They are in the order of the text.
    pub removable_declarations: Vec<Span>,
    /// Text that the user did not write, such as a standard library.
    pub library_code: Vec<Span>,
    /// Text that conditional compilation has left out. Another build may use a name in it.
    pub inactive_code: Vec<Location>,
    /// The operations that stand for text that could not be read.
    pub unparsed_code: FxHashSet<Span>,
    /// The host's functions that may call one of the program's, even if they are not given it.
    pub host_functions_with_callbacks: &'static [&'static str],
    /// Whether any operator, and any function of the host, may do so.
    pub has_operator_overloading: bool,
    /// What the language's own operations do, by their codes. Any other may do anything.
    pub operation_hints: &'static [OperationHint],
}

/// What an operation shows about the values that it takes and gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::VariantArray)]
pub enum OperationHint {
    Unknown,
    /// Neither its operands nor its result are functions.
    Arithmetic,
    /// Its first operand is a collection.
    Index,
    /// Its result is no function.
    CreatesData,
    /// It gives its operand.
    Identity,
}
