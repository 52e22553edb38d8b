//! The names of what lowering generates. They are all given out here, so that no two are equal.

use ecow::{EcoString, eco_format};
use purview_core::support::ids::IdVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{MAX_ARRAY_LENGTH, Model, Shape};
use super::names::Names;
use crate::assemble::tree::{ClassId, Storage};
use crate::syntax::ast::{FunctionId, VariableId};
use crate::syntax::line::ClassKind;

/// Each stands before a stem: for a caller, an executor, a trigger, its entry function and a value.
const STEM_PREFIXES: [&str; 5] = ["sc__", "sx__", "st__", "sa__", "sv__"];

#[derive(Default)]
pub(crate) struct Generated {
    pub(crate) classes: IdVec<ClassId, ClassNames>,
    /// The part of the name that the helpers of a function share. Empty for the game's functions.
    pub(crate) stems: IdVec<FunctionId, EcoString>,
    /// The same for the helpers that dispatch on a method.
    pub(crate) dispatch_stems: FxHashMap<FunctionId, EcoString>,
    /// The cells that all instances of an array member share.
    pub(crate) member_cells: FxHashMap<VariableId, EcoString>,
    /// By the name of the array's first part.
    pub(crate) split_arrays: FxHashMap<EcoString, SplitArray>,
}

pub(crate) struct ClassNames {
    pub(crate) type_id: EcoString,
    /// The head of the free list.
    pub(crate) first_free: EcoString,
    pub(crate) highest_index: EcoString,
    /// The arrays with a cell for each instance, in the order of [`ClassArray`].
    arrays: [EcoString; 4],
    pub(crate) allocator: EcoString,
    /// The deallocator that stands below `onDestroy`.
    pub(crate) direct_deallocator: EcoString,
    pub(crate) deallocator_stem: EcoString,
    pub(crate) creator_stem: EcoString,
    /// For the table of a function interface, or else of the destructors.
    pub(crate) table_stem: EcoString,
}

#[derive(Clone, Copy)]
pub(crate) enum ClassArray {
    /// The links of the free list.
    FreeList,
    /// Where a child has the cells of its array members.
    MemberSlots,
    TypeTags,
    /// What a dynamic array holds.
    Elements,
}

/// An array that is longer than the game's.
pub(crate) struct SplitArray {
    pub(crate) parts: Vec<EcoString>,
    pub(crate) getter: EcoString,
    pub(crate) setter: EcoString,
}

impl ClassNames {
    pub(crate) fn array(&self, array: ClassArray) -> &EcoString {
        &self.arrays[array as usize]
    }
}

impl Generated {
    fn split(&mut self, names: &mut Names, name: &EcoString, length: u32) {
        if length <= MAX_ARRAY_LENGTH || self.split_arrays.contains_key(name) {
            return;
        }
        let others =
            (2..=length.div_ceil(MAX_ARRAY_LENGTH)).map(|part| eco_format!("s__{part}{name}"));
        let parts = std::iter::once(name.clone()).chain(others.map(|it| names.fresh(it))).collect();
        let [getter, setter] = ["get", "set"].map(|it| names.fresh(eco_format!("sg__{name}_{it}")));
        self.split_arrays.insert(name.clone(), SplitArray { parts, getter, setter });
    }
}

/// Gives out stems that make an unused name with each of the prefixes.
struct Stems(FxHashSet<EcoString>);

impl Stems {
    fn new(names: &Names) -> Self {
        let stem = |name: &EcoString| {
            STEM_PREFIXES.iter().find_map(|it| name.strip_prefix(it)).map(Into::into)
        };
        Self(names.taken.iter().filter_map(stem).collect())
    }

    fn fresh(&mut self, wanted: EcoString) -> EcoString {
        let numbered = (2..).map(|number| eco_format!("{wanted}x{number}"));
        let mut stems = std::iter::once(wanted.clone()).chain(numbered);
        stems.find(|it| self.0.insert(it.clone())).unwrap_or(wanted)
    }
}

impl Model<'_> {
    /// The cells of the array behind a field or an array variable, or 0 if that is not known.
    pub(crate) fn length(&self, id: VariableId) -> u32 {
        let stored = &self.tree.variables[id];
        match (stored.kind, stored.owner.class, self.variables[id].shape) {
            (Storage::Field, Some(class), _) => self.classes[class].max_index + 1,
            (.., Shape::Array(Some(size))) => size,
            (.., Shape::Array2d(width, height)) => width * height,
            _ => 0,
        }
    }

    /// It comes last, so that the names which a script can reach by text have the first choice.
    pub(super) fn name_generated(&mut self) {
        let (tree, mut generated) = (self.tree, Generated::default());
        for (id, stored) in tree.variables.iter() {
            let (name, length) = (self.variables[id].name.clone(), self.length(id));
            generated.split(&mut self.names, &name, length);
            if stored.kind == Storage::Field && self.variables[id].shape != Shape::Scalar {
                let cells = self.names.fresh(eco_format!("s_{}", &name[1..]));
                generated.split(&mut self.names, &cells, length);
                generated.member_cells.insert(id, cells);
            }
        }
        // No name that is given out from here on starts like one that has a stem.
        let mut stems = Stems::new(&self.names);
        for (id, function) in tree.functions.iter() {
            let facts = &self.functions[id];
            let stem = match facts.name.strip_prefix("s__").filter(|_| function.is_member()) {
                _ if function.is_provided_by_game() => EcoString::new(),
                Some(stem) => stems.fresh(stem.into()),
                None => stems.fresh(eco_format!("_{}", facts.name)),
            };
            if facts.virtual_slot == Some(id) {
                generated.dispatch_stems.insert(id, stems.fresh(eco_format!("{stem}__dispatch")));
            }
            generated.stems.push(stem);
        }
        for (id, facts) in self.classes.iter() {
            let (name, names) = (&facts.name, &mut self.names);
            let mut global = |suffix| names.fresh(eco_format!("si__{name}{suffix}"));
            let table = match tree.classes[id].header.kind {
                ClassKind::FunctionInterface(_) => "call",
                _ => "destructors",
            };
            let class = ClassNames {
                type_id: global(""),
                first_free: global("_F"),
                highest_index: global("_I"),
                arrays: ["_V", "_slot", "_type", "_cells"].map(global),
                allocator: names.fresh(eco_format!("s__{name}__allocate")),
                direct_deallocator: names.fresh(eco_format!("s__{name}__deallocate")),
                deallocator_stem: stems.fresh(eco_format!("{name}__deallocate")),
                creator_stem: stems.fresh(eco_format!("{name}__create")),
                table_stem: stems.fresh(eco_format!("{name}__{table}")),
            };
            class.arrays.iter().for_each(|it| generated.split(names, it, facts.max_index + 1));
            generated.classes.push(class);
        }
        self.generated = generated;
    }
}
