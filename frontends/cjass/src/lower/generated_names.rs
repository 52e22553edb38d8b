//! The parts of a struct, under the names that JassHelper gives them. Some maps write those out.

use ecow::{EcoString, eco_format};
use purview_core::source::span::Span;
use rustc_hash::FxHashMap;

use super::body::Body;
use super::cells::Cells;
use super::helper::Need;
use super::operand::{Array, ArrayStorage, Callee, Operand, Place, Value};
use crate::assemble::tree::{ClassId, Storage};
use crate::elaborate::entity::Builtin;
use crate::elaborate::generated::ClassArray;
use crate::elaborate::model::{Model, Shape};
use crate::elaborate::types::Type;
use crate::ir::Expr;
use crate::syntax::ast::{FunctionId, VariableId};
use crate::syntax::line::ClassKind;

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Variable(VariableId),
    /// The cells that all instances of an array member share.
    MemberCells(VariableId),
    Size(u32),
    Method {
        id: FunctionId,
        dispatches: bool,
    },
    Builtin(ClassId, Builtin),
    TypeId(ClassId),
    Tags(ClassId),
    FirstFree(ClassId),
    HighestIndex(ClassId),
    Links(ClassId),
}

impl Body<'_> {
    pub(super) fn generated_name(&mut self, span: Span) -> Option<Operand> {
        let model = self.model;
        let meaning =
            *self.context.by_output_name.get_or_init(|| meanings(model)).get(self.word(span))?;
        if let Meaning::FirstFree(class) | Meaning::HighestIndex(class) | Meaning::Links(class) =
            meaning
        {
            self.output.needs.push(Need::FreeList(class));
        }
        let names = |class: ClassId| &model.generated.classes[class];
        let counter = |name: &EcoString| {
            Operand::Place(Place::direct(Expr::Global(name.clone()), Type::Integer))
        };
        Some(match meaning {
            Meaning::Variable(id) if model.tree.variables[id].kind != Storage::Field => {
                self.stored_variable(id, span)
            }
            Meaning::Variable(id) if model.variables[id].shape == Shape::Scalar => {
                array(model.cells(id), model.variables[id].ty)
            }
            Meaning::Variable(id) => array(model.cells(id), Type::Integer),
            Meaning::MemberCells(id) => array(model.member_cells(id), model.variables[id].ty),
            Meaning::Size(size) => Operand::Value(Value::integer(size)),
            Meaning::Method { id, dispatches } if model.tree.functions[id].has_this() => {
                Operand::UnboundMethod(Callee { is_exact: !dispatches, ..Callee::plain(id) })
            }
            Meaning::Method { id, .. } => Operand::Function(Callee::plain(id)),
            Meaning::Builtin(class, builtin) => Operand::Builtin(class, builtin, None),
            Meaning::TypeId(class) => {
                Operand::Value(Value::new(model.type_id(class), Type::Integer))
            }
            Meaning::Tags(class) => array(model.tags(class), Type::Integer),
            Meaning::FirstFree(class) => counter(&names(class).first_free),
            Meaning::HighestIndex(class) => counter(&names(class).highest_index),
            Meaning::Links(class) => {
                array(model.class_cells(class, ClassArray::FreeList), Type::Integer)
            }
        })
    }
}

fn array(cells: Cells, element: Type) -> Operand {
    let (storage, shape) = (ArrayStorage::Cells(cells), Shape::Array(None));
    Operand::Array(Array { storage, offset: None, element, shape, protection: None })
}

/// Where two things would have one name, the program's own member wins.
fn meanings(model: &Model) -> FxHashMap<EcoString, Meaning> {
    let mut meanings = FxHashMap::default();
    let mut add = |name: EcoString, meaning| _ = meanings.entry(name).or_insert(meaning);
    for (id, facts) in model.variables.iter() {
        match (model.tree.variables[id].kind, facts.shape) {
            (Storage::Global, Shape::Array(Some(_))) => {
                add(eco_format!("s__{}", facts.name), Meaning::Variable(id))
            }
            (Storage::Field, Shape::Array(Some(size))) => {
                let cells = eco_format!("s_{}", &facts.name[1..]);
                add(eco_format!("{cells}_size"), Meaning::Size(size));
                add(cells, Meaning::MemberCells(id));
                add(facts.name.clone(), Meaning::Variable(id));
            }
            _ => add(facts.name.clone(), Meaning::Variable(id)),
        }
    }
    for (id, facts) in model.functions.iter().filter(|it| model.tree.functions[it.0].is_member()) {
        add(facts.name.clone(), Meaning::Method { id, dispatches: false });
        add(eco_format!("sc{}", &facts.name[1..]), Meaning::Method { id, dispatches: true });
    }
    for (class, facts) in model.classes.iter() {
        let (name, kind) = (&facts.name, model.class_kind(class));
        if matches!(kind, ClassKind::FunctionInterface(_) | ClassKind::DynamicArray { .. }) {
            continue;
        }
        add(eco_format!("si__{name}"), Meaning::TypeId(class));
        if matches!(kind, ClassKind::ArrayStruct) {
            continue;
        }
        add(eco_format!("s__{name}__allocate"), Meaning::Builtin(class, Builtin::Allocate));
        for prefix in ["s", "sc"] {
            add(
                eco_format!("{prefix}__{name}_deallocate"),
                Meaning::Builtin(class, Builtin::Deallocate),
            );
        }
        if facts.parent.is_none() {
            add(eco_format!("si__{name}_F"), Meaning::FirstFree(class));
            add(eco_format!("si__{name}_I"), Meaning::HighestIndex(class));
            add(eco_format!("si__{name}_V"), Meaning::Links(class));
        }
        if facts.parent.is_none() && model.has_type_tag(class) {
            add(eco_format!("si__{name}_type"), Meaning::Tags(class));
        }
    }
    meanings
}
