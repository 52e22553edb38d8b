//! Structs, interfaces and dynamic arrays: their families, ids and room for instances.

use ecow::eco_format;
use purview_core::support::ids::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Elaborator;
use super::model::{ClassInfo, MAX_ARRAY_LENGTH, Prototype, Shape};
use super::types::Type;
use crate::assemble::tree::{ClassId, Storage};
use crate::shared::limits;
use crate::shared::rule::{Cjass, Vjass};
use crate::syntax::line::ClassKind;

/// The highest instance of a struct that names no size.
const DEFAULT_SPACE: u32 = MAX_ARRAY_LENGTH - 1;

impl Elaborator<'_, '_> {
    pub(super) fn classes(&mut self) {
        let tree = self.model.tree;
        let (mut stems, mut tables) = (FxHashSet::default(), FxHashMap::default());
        for (id, class) in tree.classes.iter() {
            self.check_name(class.header.name);
            let mut name = self.model.qualified(class.header.name, class.access, class.namespace);
            while !stems.insert(name.clone()) {
                name = eco_format!("{name}x{}", id.index());
            }
            let mut facts = ClassInfo {
                name,
                type_id: id.index() as u32 + 1,
                parent: None,
                root: id,
                children: Vec::new(),
                max_index: DEFAULT_SPACE,
                capacity: DEFAULT_SPACE,
                stride: 0,
                element: Type::Unknown,
                prototype: Prototype::default(),
                table_owner: id,
            };
            let mut sizes = class
                .header
                .sizes
                .iter()
                .map(|size| self.size(size, Some(id)))
                .collect::<Vec<_>>()
                .into_iter();
            match &class.header.kind {
                ClassKind::DynamicArray { element } => {
                    facts.element = self.value_type(*element, None);
                    if facts.element == Type::Code {
                        self.error(Cjass::ArrayUse, element.span, "JASS2 has no arrays of `code`");
                    }
                    facts.stride = sizes.next().unwrap_or(1);
                }
                ClassKind::FunctionInterface(signature) => {
                    facts.prototype = self.prototype(signature, None);
                    facts.table_owner = *tables.entry(facts.prototype.erased()).or_insert(id);
                }
                _ => {}
            }
            facts.max_index = sizes.next().unwrap_or(DEFAULT_SPACE);
            self.model.classes.push(facts);
        }
        tree.classes.ids().for_each(|id| self.link_parent(id));
        for id in tree.classes.ids() {
            if self.model.ancestry(id).nth(limits::MAX_NESTING).is_some() {
                let message =
                    format!("structs extend each other more than {} deep", limits::MAX_NESTING);
                self.error(Cjass::Limit, tree.classes[id].header.name, message);
                self.model.classes[id].parent = None;
            }
        }
        for id in tree.classes.ids() {
            if let Some(parent) = self.model.classes[id].parent {
                self.model.classes[parent].children.push(id);
            }
            let root = self.model.ancestry(id).last().unwrap_or(id);
            (self.model.classes[id].root, self.model.classes[id].max_index) =
                (root, self.model.classes[root].max_index);
        }
    }

    fn link_parent(&mut self, id: ClassId) {
        let header = &self.model.bound.tree.classes[id].header;
        let ClassKind::Struct { parent: Some(name) } = header.kind else { return };
        let written = &self.model.bound.text[name.span];
        if let Some(size) = header.sizes.first() {
            self.error(
                Vjass::Inheritance,
                size.span,
                "a struct shares the size of the one that it extends",
            );
        }
        match self.model.type_named(name, None) {
            Type::Class(parent)
                if matches!(
                    self.model.class_kind(parent),
                    ClassKind::Struct { .. } | ClassKind::Interface
                ) =>
            {
                // The resolver reports a cycle. A longer one is cut with the chains that are too long.
                if self.model.ancestry(parent).take(limits::MAX_NESTING).all(|it| it != id) {
                    self.model.classes[id].parent = Some(parent);
                }
            }
            Type::Unknown => {}
            Type::Handle(_) if self.model.is_partial => {}
            _ => {
                let message = format!(
                    "`{written}` cannot be extended: it is neither an interface nor a struct with an allocator"
                );
                self.error(Vjass::Inheritance, name.span, message);
            }
        }
    }

    /// Works out how many instances fit, now that the array members are known.
    pub(super) fn capacities(&mut self) {
        let tree = self.model.tree;
        for (id, class) in tree.classes.iter() {
            let fields =
                class.variables.iter().filter(|it| tree.variables[**it].kind == Storage::Field);
            let longest = fields
                .filter_map(|it| {
                    if let Shape::Array(size) = self.model.variables[*it].shape {
                        size
                    } else {
                        None
                    }
                })
                .max();
            let facts = &mut self.model.classes[id];
            facts.stride = longest.unwrap_or(facts.stride);
            facts.capacity = match (&class.header.kind, facts.stride) {
                (_, 0) => facts.max_index,
                (ClassKind::DynamicArray { .. }, length) => {
                    ((facts.max_index + 1) / length).saturating_sub(1)
                }
                (_, length) => (facts.max_index / length).saturating_sub(1),
            };
            if facts.capacity == 0
                && let (ClassKind::DynamicArray { .. }, Some(size)) =
                    (&class.header.kind, class.header.sizes.first())
            {
                self.error(Vjass::ArraySize, size.span, "no array of this length fits")
                    .help("give the number of cells too, as in `array[5000, 50000]`");
            }
        }
    }
}
