//! The position of each declaration: its library or scope, and its order among the others.

use super::model::{DynamicArrayId, FunctionInterfaceId, GlobalId, Program, RoutineId, StructId};

#[derive(Default)]
pub struct Layout {
    /// In the order of the source.
    pub sections: Vec<Section>,
    /// The `public` items, whose full names start with their section's name.
    pub public: Vec<Item>,
}

pub struct Section {
    pub name: String,
    pub kind: SectionKind,
    /// The names of libraries.
    pub requires: Vec<String>,
    pub items: Vec<Item>,
    pub initializer: Option<RoutineId>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum SectionKind {
    Library,
    Scope,
    TopLevel,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Item {
    Struct(StructId),
    Global(GlobalId),
    DynamicArray(DynamicArrayId),
    FunctionInterface(FunctionInterfaceId),
    Function(RoutineId),
}

impl Layout {
    /// The libraries by dependency depth and then by name, followed by the rest in source order.
    pub fn sorted_sections(&self) -> Vec<&Section> {
        let (mut libraries, rest): (Vec<_>, Vec<_>) =
            self.sections.iter().partition(|it| it.kind == SectionKind::Library);
        libraries.sort_by_key(|it| (self.dependency_depth(it), &it.name));
        [libraries, rest].concat()
    }

    pub fn sorted_items(&self) -> impl Iterator<Item = Item> {
        self.sorted_sections().into_iter().flat_map(|it| it.items.iter().copied())
    }

    /// The steps of `main` are in no section, and come after everything.
    pub fn is_above(&self, upper: Item, lower: Item) -> bool {
        self.sorted_items().take_while(|it| *it != lower).any(|it| it == upper)
    }

    pub fn section_of(&self, item: Item) -> Option<&Section> {
        self.sections.iter().find(|it| it.items.contains(&item))
    }

    fn dependency_depth(&self, library: &Section) -> usize {
        let required = self.sections.iter().filter(|it| library.requires.contains(&it.name));
        required.map(|it| self.dependency_depth(it) + 1).max().unwrap_or(0)
    }
}

impl Program {
    pub fn declared_name(&self, item: Item) -> &str {
        match item {
            Item::Struct(id) => &self.structs[id].name,
            Item::Global(id) => &self.globals[id].name,
            Item::DynamicArray(id) => &self.dynamic_arrays[id].name,
            Item::FunctionInterface(id) => &self.function_interfaces[id].name,
            Item::Function(id) => &self.routines[id].name,
        }
    }

    /// The name that works everywhere.
    pub fn full_name(&self, item: Item) -> String {
        let name = self.declared_name(item);
        match self.layout.section_of(item) {
            Some(section) if self.layout.public.contains(&item) => {
                format!("{}_{name}", section.name)
            }
            _ => name.into(),
        }
    }
}
