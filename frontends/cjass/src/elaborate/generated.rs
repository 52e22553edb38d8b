//! The names of everything that lowering generates. Allocating them all here keeps them unique.

use ecow::{EcoString, eco_format};
use purview_core::support::ids::IdVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{MAX_ARRAY_LENGTH, Model, Shape};
use super::names::Names;
use crate::assemble::tree::{ClassId, Storage};
use crate::syntax::ast::{FunctionId, VariableId};
use crate::syntax::line::ClassKind;

/// A helper's name is one of these prefixes and a stem. They are for the caller, the executor, the
/// trigger, the trigger's entry function and the function value.
const STEM_PREFIXES: [&str; 5] = ["sc__", "sx__", "st__", "sa__", "sv__"];

#[derive(Default)]
pub(crate) struct Generated {
    pub(crate) classes: IdVec<ClassId, ClassNames>,
    /// The stem that the names of each function's helpers share. It is empty for the game's
    /// functions.
    pub(crate) stems: IdVec<FunctionId, EcoString>,
    /// The stems of the helpers that dispatch each virtual method.
    pub(crate) dispatch_stems: FxHashMap<FunctionId, EcoString>,
    /// For each array member, the array that stores the elements of all instances.
    pub(crate) member_cells: FxHashMap<VariableId, EcoString>,
    /// The arrays that are split, by the name of their first part.
    pub(crate) split_arrays: FxHashMap<EcoString, SplitArray>,
}

pub(crate) struct ClassNames {
    pub(crate) type_id: EcoString,
    /// The head of the free list.
    pub(crate) first_free: EcoString,
    pub(crate) highest_index: EcoString,
    /// The arrays with one element per instance, in the order of [`ClassArray`].
    arrays: [EcoString; 4],
    pub(crate) allocator: EcoString,
    /// The deallocator that is placed after `onDestroy`, so that it can call it directly.
    pub(crate) direct_deallocator: EcoString,
    pub(crate) deallocator_stem: EcoString,
    pub(crate) creator_stem: EcoString,
    /// The stem for the table of a function interface, or for a struct's table of destructors.
    pub(crate) table_stem: EcoString,
}

#[derive(Clone, Copy)]
pub(crate) enum ClassArray {
    /// The links of the free list.
    FreeList,
    /// For an instance of a subclass, the slot that stores its array members.
    MemberSlots,
    TypeTags,
    /// The elements of a dynamic array.
    Elements,
}

/// An array that exceeds the game's maximum length, and is stored in several parts.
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

/// Allocates stems that form an unused name with every one of the prefixes.
struct Stems(FxHashSet<EcoString>);

impl Stems {
    fn new(names: &Names) -> Self {
        let stem = |name: &str| {
            let (prefix, stem) = name.split_at_checked(STEM_PREFIXES[0].len())?;
            (prefix.ends_with("__") && STEM_PREFIXES.contains(&prefix)).then(|| stem.into())
        };
        Self(names.taken().filter_map(stem).collect())
    }

    fn fresh(&mut self, preferred: EcoString) -> EcoString {
        let numbered = (2..).map(|number| eco_format!("{preferred}x{number}"));
        let mut stems = std::iter::once(preferred.clone()).chain(numbered);
        stems.find(|it| self.0.insert(it.clone())).unwrap_or(preferred)
    }
}

impl Model<'_> {
    /// The length of the array that stores a field or an array variable, or 0 if it is not known.
    pub(crate) fn length(&self, id: VariableId) -> u32 {
        let stored = &self.tree.variables[id];
        match (stored.kind, stored.owner.class, self.variables[id].shape) {
            (Storage::Field, Some(class), _) => self.classes[class].max_index + 1,
            (.., Shape::Array(Some(size))) => size,
            (.., Shape::Array2d(width, height)) => width * height,
            _ => 0,
        }
    }

    /// Allocates the generated names. This runs last, so that names which a script can refer to in
    /// a string take priority.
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
        // No name that is allocated after this point starts with one of the stem prefixes.
        let mut stems = Stems::new(&self.names);
        stems.0.reserve(tree.functions.len());
        for (id, function) in tree.functions.iter() {
            let info = &self.functions[id];
            let stem = match info.name.strip_prefix("s__").filter(|_| function.is_member()) {
                _ if function.is_provided_by_game() => EcoString::new(),
                Some(stem) => stems.fresh(stem.into()),
                None => stems.fresh(eco_format!("_{}", info.name)),
            };
            if info.virtual_slot == Some(id) {
                generated.dispatch_stems.insert(id, stems.fresh(eco_format!("{stem}__dispatch")));
            }
            generated.stems.push(stem);
        }
        for (id, info) in self.classes.iter() {
            let (name, names) = (&info.name, &mut self.names);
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
            class.arrays.iter().for_each(|it| generated.split(names, it, info.max_index + 1));
            generated.classes.push(class);
        }
        self.generated = generated;
    }
}
