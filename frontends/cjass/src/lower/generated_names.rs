//! Binds the names that JassHelper generates for the parts of a struct, such as `s__Point_x`, since
//! some maps use them directly.
//!
//! These names have no declarations, so the resolver cannot bind them. They are looked up in a
//! table of output names, and only if the resolver found nothing.

use ecow::{EcoString, eco_format};
use purview_core::source::span::Span;
use rustc_hash::FxHashMap;

use super::body::BodyLowerer;
use super::global_arrays::GlobalArray;
use super::helpers::Dependency;
use super::operand::{Array, ArrayStorage, Callee, Lvalue, Operand, Value};
use crate::assemble::tree::{ClassId, Storage};
use crate::elaborate::entity::Builtin;
use crate::elaborate::generated::ClassArray;
use crate::elaborate::model::{Model, Shape};
use crate::elaborate::types::Type;
use crate::ir::Expr;
use crate::syntax::ast::{FunctionId, VariableId};
use crate::syntax::line::ClassKind;

#[derive(Clone, Copy)]
pub(super) enum GeneratedEntity {
    Variable(VariableId),
    /// The array that stores the elements of an array member, for all instances.
    MemberElements(VariableId),
    Size(u32),
    Method {
        id: FunctionId,
        dispatches: bool,
    },
    Builtin(ClassId, Builtin),
    TypeId(ClassId),
    TypeTags(ClassId),
    FirstFree(ClassId),
    HighestIndex(ClassId),
    FreeList(ClassId),
}

impl BodyLowerer<'_> {
    pub(super) fn generated_name(&mut self, span: Span) -> Option<Operand> {
        let model = self.model;
        let entity = *self
            .context
            .generated_entities
            .get_or_init(|| entities_by_name(model))
            .get(self.source_text(span))?;
        if let GeneratedEntity::FirstFree(class)
        | GeneratedEntity::HighestIndex(class)
        | GeneratedEntity::FreeList(class) = entity
        {
            self.output.dependencies.push(Dependency::FreeList(class));
        }
        let names = |class: ClassId| &model.generated.classes[class];
        let counter = |name: &EcoString| {
            Operand::Lvalue(Lvalue::direct(Expr::Global(name.clone()), Type::Integer))
        };
        Some(match entity {
            GeneratedEntity::Variable(id) if model.tree.variables[id].kind != Storage::Field => {
                self.stored_variable(id, span)
            }
            GeneratedEntity::Variable(id) if model.variables[id].shape == Shape::Scalar => {
                array(model.backing_array(id), model.variables[id].ty)
            }
            GeneratedEntity::Variable(id) => array(model.backing_array(id), Type::Integer),
            GeneratedEntity::MemberElements(id) => {
                array(model.member_elements(id), model.variables[id].ty)
            }
            GeneratedEntity::Size(size) => Operand::Value(Value::integer(size)),
            GeneratedEntity::Method { id, dispatches } if model.tree.functions[id].has_this() => {
                Operand::UnboundMethod(Callee {
                    bypasses_dispatch: !dispatches,
                    ..Callee::plain(id)
                })
            }
            GeneratedEntity::Method { id, .. } => Operand::Function(Callee::plain(id)),
            GeneratedEntity::Builtin(class, builtin) => Operand::Builtin(class, builtin, None),
            GeneratedEntity::TypeId(class) => {
                Operand::Value(Value::new(model.type_id(class), Type::Integer))
            }
            GeneratedEntity::TypeTags(class) => array(model.type_tags(class), Type::Integer),
            GeneratedEntity::FirstFree(class) => counter(&names(class).first_free),
            GeneratedEntity::HighestIndex(class) => counter(&names(class).highest_index),
            GeneratedEntity::FreeList(class) => {
                array(model.class_array(class, ClassArray::FreeList), Type::Integer)
            }
        })
    }
}

fn array(global_array: GlobalArray, element: Type) -> Operand {
    let (storage, shape) = (ArrayStorage::Global(global_array), Shape::Array(None));
    Operand::Array(Array { storage, offset: None, element, shape, protection: None })
}

/// If two entities would have the same name, the program's own member wins.
fn entities_by_name(model: &Model) -> FxHashMap<EcoString, GeneratedEntity> {
    let mut entities_by_name = FxHashMap::default();
    let mut add = |name: EcoString, entity| _ = entities_by_name.entry(name).or_insert(entity);
    for (id, info) in model.variables.iter() {
        match (model.tree.variables[id].kind, info.shape) {
            (Storage::Global, Shape::Array(Some(_))) => {
                add(eco_format!("s__{}", info.name), GeneratedEntity::Variable(id))
            }
            (Storage::Field, Shape::Array(Some(size))) => {
                let global_array = eco_format!("s_{}", &info.name[1..]);
                add(eco_format!("{global_array}_size"), GeneratedEntity::Size(size));
                add(global_array, GeneratedEntity::MemberElements(id));
                add(info.name.clone(), GeneratedEntity::Variable(id));
            }
            _ => add(info.name.clone(), GeneratedEntity::Variable(id)),
        }
    }
    for (id, info) in model.functions.iter().filter(|it| model.tree.functions[it.0].is_member()) {
        add(info.name.clone(), GeneratedEntity::Method { id, dispatches: false });
        add(eco_format!("sc{}", &info.name[1..]), GeneratedEntity::Method { id, dispatches: true });
    }
    for (class, info) in model.classes.iter() {
        let (name, kind) = (&info.name, model.class_kind(class));
        if matches!(kind, ClassKind::FunctionInterface(_) | ClassKind::DynamicArray { .. }) {
            continue;
        }
        add(eco_format!("si__{name}"), GeneratedEntity::TypeId(class));
        if matches!(kind, ClassKind::ArrayStruct) {
            continue;
        }
        add(eco_format!("s__{name}__allocate"), GeneratedEntity::Builtin(class, Builtin::Allocate));
        for prefix in ["s", "sc"] {
            add(
                eco_format!("{prefix}__{name}_deallocate"),
                GeneratedEntity::Builtin(class, Builtin::Deallocate),
            );
        }
        if info.parent.is_none() {
            add(eco_format!("si__{name}_F"), GeneratedEntity::FirstFree(class));
            add(eco_format!("si__{name}_I"), GeneratedEntity::HighestIndex(class));
            add(eco_format!("si__{name}_V"), GeneratedEntity::FreeList(class));
        }
        if info.parent.is_none() && model.has_type_tag(class) {
            add(eco_format!("si__{name}_type"), GeneratedEntity::TypeTags(class));
        }
    }
    entities_by_name
}
