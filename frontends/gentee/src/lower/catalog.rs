//! What the lowering passes to the type checker and the runtime: types, signatures and
//! instructions.

use ecow::EcoString;
use indexmap::IndexMap;
use purview_core::program::{ConstructId, DeclarationId, Opcode, UseId};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::types::{FullType, TypeId, TypeTable};
use crate::syntax::Operator;

#[derive(Default)]
pub(crate) struct Catalog {
    pub(crate) types: TypeTable,
    /// The variables and parameters that are declared with a type.
    pub(crate) variables: FxHashMap<DeclarationId, FullType>,
    /// The variables of `foreach` loops, which take the type of their items.
    pub(crate) loop_variables: FxHashSet<DeclarationId>,
    /// The synthetic blocks that hold the labels of a `switch`.
    pub(crate) switches: FxHashSet<ConstructId>,
    pub(crate) globals: Vec<DeclarationId>,
    /// The `<entry>` functions, in source order.
    pub(crate) entries: Vec<DeclarationId>,
    pub(crate) main: Option<DeclarationId>,
    /// All functions, in source order.
    pub(crate) functions: IndexMap<DeclarationId, Function, FxBuildHasher>,
    /// The virtual machine's built-in functions, by name.
    pub(crate) host_functions: FxHashMap<&'static str, DeclarationId>,
    /// Whether the program has any `delete` method.
    pub(crate) has_delete: bool,
    instructions: Vec<Instruction>,
}

/// A definition, a forward declaration or an import.
pub(crate) struct Function {
    pub(crate) kind: FunctionKind,
    /// The name without the receiver's type.
    pub(crate) name: EcoString,
    /// The receiver comes first. This excludes `result`, and the `this` of a `text` function.
    pub(crate) parameters: Vec<FullType>,
    pub(crate) returns: Option<FullType>,
    pub(crate) has_result: bool,
    pub(crate) is_library: bool,
}

#[derive(Clone, Copy, PartialEq, Default)]
pub(crate) enum FunctionKind {
    #[default]
    Plain,
    Text,
    Subfunction,
    Method,
    Property,
    Operator,
}

/// The meaning of one of Gentee's own operations.
pub(crate) enum Instruction {
    Integer(TypeId, i64),
    Real(TypeId, f64),
    /// A new `str` or `buf`.
    Bytes(TypeId, Vec<u8>),
    Type(TypeId),
    Macro(UseId),
    Collection,
    Prefix(char),
    Infix(Operator),
    /// A compound assignment. `+=` holds `Add`.
    Compound(Operator),
    /// `++` (with `Add`) or `--` (with `Subtract`).
    Step(Operator),
    /// The right side of `as`.
    Bind,
    SizeOf,
    /// Sets an array's dimensions. The operands are the dimensions, then the variable.
    Dimensions,
    Member(UseId, EcoString),
    Method(UseId, EcoString),
    Conversion(EcoString),
    /// A variable that `as` or `foreach` may have retyped at this use.
    Variable(UseId),
    Index,
    Cast(TypeId),
    /// An assigned operand that is not a variable, a field or an item.
    ValueAsLvalue,
    /// The receiver of the member `id` after a leading dot.
    ImplicitReceiver {
        id: UseId,
        with_depth: usize,
        this: Option<DeclarationId>,
    },

    // The remaining instructions are special forms, which evaluate their own operands.
    Address,
    /// Prefix `@`, with the `this` of the enclosing `text` function.
    Output(Option<DeclarationId>),
    /// Infix `@`.
    Append,
    With,
    /// Wraps a `switch`, and pairs each case label with the arm of its case.
    LabeledCases(Vec<(DeclarationId, ConstructId)>),
}

impl Instruction {
    pub(crate) fn is_lvalue(&self) -> bool {
        matches!(
            self,
            Self::Member(..)
                | Self::Variable(_)
                | Self::Index
                | Self::Cast(_)
                | Self::ValueAsLvalue
        )
    }
}

impl Catalog {
    pub(crate) fn encode(&mut self, instruction: Instruction) -> Opcode {
        self.instructions.push(instruction);
        self.instructions.len() as Opcode - 1
    }

    pub(crate) fn add_function(&mut self, declaration: DeclarationId, function: Function) {
        self.has_delete |= function.name == "delete" && !function.is_library;
        self.functions.insert(declaration, function);
    }

    pub(crate) fn instruction(&self, code: Opcode) -> &Instruction {
        &self.instructions[code as usize]
    }

    /// A function that the program itself declares. Those of the standard library never run.
    pub(crate) fn function(&self, declaration: DeclarationId) -> Option<&Function> {
        self.functions.get(&declaration).filter(|it| !it.is_library)
    }
}
