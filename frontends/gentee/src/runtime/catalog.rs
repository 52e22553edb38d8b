//! What the lowering tells the typing and a run: types, signatures, and the meaning of each code.

use ecow::EcoString;
use indexmap::IndexMap;
use purview_core::program::{ConstructId, DeclarationId, Opcode, UseId};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::operators::Operator;
use crate::types::{Shape, TypeId, TypeTable};

#[derive(Default)]
pub(crate) struct Catalog {
    pub(crate) types: TypeTable,
    /// Those that were declared with a type, parameters included.
    pub(crate) variables: FxHashMap<DeclarationId, Shape>,
    /// Those of `foreach`, which take the type of their items.
    pub(crate) loop_variables: FxHashSet<DeclarationId>,
    /// The blocks that only hold the labels of a `switch`, and are none in the text.
    pub(crate) switches: FxHashSet<ConstructId>,
    pub(crate) globals: Vec<DeclarationId>,
    /// The `<entry>` functions in their order.
    pub(crate) entries: Vec<DeclarationId>,
    pub(crate) main: Option<DeclarationId>,
    /// In the order of the text.
    pub(crate) functions: IndexMap<DeclarationId, Function, FxBuildHasher>,
    /// Those of the virtual machine, by name.
    pub(crate) host_functions: FxHashMap<&'static str, DeclarationId>,
    /// Whether the program has any `delete` method.
    pub(super) has_delete: bool,
    instructions: Vec<Instruction>,
}

/// A definition, an announcement or an import.
pub(crate) struct Function {
    pub(crate) kind: FunctionKind,
    /// Without the type of its receiver.
    pub(crate) name: EcoString,
    /// A receiver comes first. Neither `result` nor the `this` of a `text` function is among them.
    pub(crate) parameters: Vec<Shape>,
    pub(crate) returns: Option<Shape>,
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
    /// As `+=` is of `+`.
    Compound(Operator),
    /// `++` or `--`, by the operator that it applies.
    Step(Operator),
    /// The right side of `as`.
    Bind,
    SizeOf,
    /// The dimensions, then the variable.
    Dimensions,
    Member(UseId, EcoString),
    Method(UseId, EcoString),
    Conversion(EcoString),
    /// A variable to which `as` or `foreach` may have lent a type at this use.
    Variable(UseId),
    Index,
    Cast(TypeId),
    /// An operand that is assigned to, though it is no variable, field or item.
    Itself,
    /// The object that the member `id` belongs to, inside this many `with` blocks.
    Subject {
        id: UseId,
        withs: usize,
        this: Option<DeclarationId>,
    },

    // The rest are forms.
    Address,
    /// Prefix `@`, with the `this` of the `text` function that it stands in.
    Output(Option<DeclarationId>),
    /// Infix `@`.
    Append,
    With,
    /// Holds a switch. Each label is given with the arm of its case.
    LabelledCases(Vec<(DeclarationId, ConstructId)>),
}

impl Instruction {
    pub(super) fn is_place(&self) -> bool {
        matches!(
            self,
            Self::Member(..) | Self::Variable(_) | Self::Index | Self::Cast(_) | Self::Itself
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

    pub(super) fn instruction(&self, code: Opcode) -> &Instruction {
        &self.instructions[code as usize]
    }

    /// One of the program's own. Those of the standard library do not run.
    pub(crate) fn function(&self, declaration: DeclarationId) -> Option<&Function> {
        self.functions.get(&declaration).filter(|it| !it.is_library)
    }
}
