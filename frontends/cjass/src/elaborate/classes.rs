//! Elaborates structs, interfaces and dynamic arrays: their hierarchy, type ids and capacity.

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

/// The highest instance index of a struct that declares no size.
const DEFAULT_MAX_INDEX: u32 = MAX_ARRAY_LENGTH - 1;

impl Elaborator<'_, '_> {
    pub(super) fn classes(&mut self) {
        let tree = self.model.tree;
        let (mut used_names, mut table_owners) = (FxHashSet::default(), FxHashMap::default());
        for (id, class) in tree.classes.iter() {
            self.check_name(class.header.name);
            let mut name = self.model.qualified(class.header.name, class.access, class.namespace);
            while !used_names.insert(name.clone()) {
                name = eco_format!("{name}x{}", id.index());
            }
            let mut info = ClassInfo {
                name,
                type_id: id.index() as u32 + 1,
                parent: None,
                root: id,
                children: Vec::new(),
                max_index: DEFAULT_MAX_INDEX,
                capacity: DEFAULT_MAX_INDEX,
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
                    info.element = self.value_type(*element, None);
                    if info.element == Type::Code {
                        self.error(Cjass::ArrayUse, element.span, "JASS2 has no arrays of `code`");
                    }
                    info.stride = sizes.next().unwrap_or(1);
                }
                ClassKind::FunctionInterface(signature) => {
                    info.prototype = self.prototype(signature, None);
                    info.table_owner = *table_owners.entry(info.prototype.erased()).or_insert(id);
                }
                _ => {}
            }
            info.max_index = sizes.next().unwrap_or(DEFAULT_MAX_INDEX);
            self.model.classes.push(info);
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
                "a struct that extends another cannot declare its own size",
            );
        }
        match self.model.type_named(name, None) {
            Type::Class(parent)
                if matches!(
                    self.model.class_kind(parent),
                    ClassKind::Struct { .. } | ClassKind::Interface
                ) =>
            {
                // The resolver reports cycles. One that is too long to find here is cut by the
                // depth limit.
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

    /// Computes the maximum number of instances of each class, which depends on its array members.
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
            let info = &mut self.model.classes[id];
            info.stride = longest.unwrap_or(info.stride);
            info.capacity = match (&class.header.kind, info.stride) {
                (_, 0) => info.max_index,
                (ClassKind::DynamicArray { .. }, length) => {
                    ((info.max_index + 1) / length).saturating_sub(1)
                }
                (_, length) => (info.max_index / length).saturating_sub(1),
            };
            if info.capacity == 0
                && let (ClassKind::DynamicArray { .. }, Some(size)) =
                    (&class.header.kind, class.header.sizes.first())
            {
                self.error(Vjass::ArraySize, size.span, "no array of this length fits")
                    .help("specify the total storage size too, as in `array[5000, 50000]`");
            }
        }
    }
}
