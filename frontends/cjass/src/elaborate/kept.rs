//! A model without its program, for a later version with the same declarations.

use std::hash::BuildHasher;

use purview_core::program::Program;
use purview_core::support::ids::IdVec;
use rustc_hash::FxBuildHasher;

use super::BoundProgram;
use super::generated::Generated;
use super::model::{ClassInfo, FunctionInfo, Model, VariableInfo};
use super::names::{Allocations, Names};
use super::types::HandleTypes;
use crate::assemble::tree::ClassId;
use crate::syntax::ast::{FunctionId, VariableId};

pub(crate) struct KeptModel {
    handles: HandleTypes,
    names: Allocations,
    classes: IdVec<ClassId, ClassInfo>,
    variables: IdVec<VariableId, VariableInfo>,
    functions: IdVec<FunctionId, FunctionInfo>,
    generated: Generated,
}

impl KeptModel {
    pub(crate) fn of(model: Model) -> Self {
        let Model { handles, names, classes, variables, functions, generated, .. } = model;
        Self { handles, names: names.into_allocations(), classes, variables, functions, generated }
    }

    /// Returns `None` if a function now assumes other types of the game.
    pub(crate) fn restore(self, bound: BoundProgram<'_>) -> Option<Model<'_>> {
        let Self { handles, names, classes, variables, functions, generated } = self;
        handles.has_same_ids(&HandleTypes::new(bound)).then(|| {
            let names = Names::restore(bound, names);
            Model { bound, handles, names, classes, variables, functions, generated }
        })
    }
}

/// A hash of the program's names that a generated name could have to give way to.
pub(crate) fn rival_names(program: &Program) -> u64 {
    let is_rival = |name: &str| {
        let stem = name.trim_end_matches(|it: char| it.is_ascii_digit());
        stem.ends_with('_')
            || ["cj", "u_"].iter().any(|it| name.starts_with(it))
            || name.contains("__")
    };
    // A name may also be left from before an edit, and be neither used nor declared.
    let mut is_declared = IdVec::from(vec![None; program.spellings().len()]);
    program.uses.values().iter().for_each(|it| is_declared[it.name] = Some(false));
    program.declarations.values().iter().for_each(|it| is_declared[it.name] = Some(true));
    let names = program.spellings().zip(is_declared.values());
    let rivals = names.filter(|it| it.1.is_some() && is_rival(it.0));
    rivals.fold(0, |sum, it| sum.wrapping_add(FxBuildHasher.hash_one(it)))
}
