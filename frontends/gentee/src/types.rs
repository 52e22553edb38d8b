//! The types of a program, built in and declared.

use ecow::EcoString;
use purview_core::program::{ConstructId, DeclarationId};
use purview_frontend::limits::MAX_NESTING;
use rustc_hash::FxHashMap;

use crate::host;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(u32);

// In the order of `host::TYPES`, and then of `MODELLED_LIBRARY_TYPES`.
pub(crate) const INT: TypeId = TypeId(0);
pub(crate) const UINT: TypeId = TypeId(1);
pub(crate) const BYTE: TypeId = TypeId(2);
pub(crate) const UBYTE: TypeId = TypeId(3);
pub(crate) const SHORT: TypeId = TypeId(4);
pub(crate) const USHORT: TypeId = TypeId(5);
pub(crate) const LONG: TypeId = TypeId(6);
pub(crate) const ULONG: TypeId = TypeId(7);
pub(crate) const FLOAT: TypeId = TypeId(8);
pub(crate) const DOUBLE: TypeId = TypeId(9);
pub(crate) const RESERVED: TypeId = TypeId(10);
pub(crate) const BUF: TypeId = TypeId(11);
pub(crate) const STR: TypeId = TypeId(12);
pub(crate) const ARR: TypeId = TypeId(13);
pub(crate) const COLLECTION: TypeId = TypeId(14);
pub(crate) const ANY: TypeId = TypeId(15);
pub(crate) const FORDATA: TypeId = TypeId(16);
pub(crate) const ARRSTR: TypeId = TypeId(17);
pub(crate) const STACK: TypeId = TypeId(18);
pub(crate) const HASH: TypeId = TypeId(19);

const MODELLED_LIBRARY_TYPES: [&str; 3] = ["arrstr", "stack", "hash"];

/// A type, with what follows `of`.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) kind: TypeId,
    pub(crate) item: Option<TypeId>,
}

#[derive(Default)]
pub(crate) struct Type {
    pub(crate) name: EcoString,
    /// What it inherits, as the compiler sees it.
    pub(crate) base: Option<TypeId>,
    /// The same for a run, in which `str` and `arr` are not made of a `buf`.
    pub(crate) parent: Option<TypeId>,
    /// Its body, if that was read.
    pub(crate) class: Option<ConstructId>,
    /// Whether the program declares it, and not the standard library.
    pub(crate) is_own: bool,
    /// Whether its fields end with its file.
    pub(crate) is_protected: bool,
    /// The `index` attribute: the type of its items.
    pub(crate) item: Option<TypeId>,
    pub(crate) fields: Vec<Field>,
    /// Whether a run knows only its name.
    pub(crate) is_foreign: bool,
    /// Whether nothing declares it.
    pub(crate) is_unknown: bool,
    /// How many fields it inherits.
    inherited: usize,
}

pub(crate) struct Field {
    pub(crate) name: EcoString,
    pub(crate) shape: Shape,
    pub(crate) declaration: Option<DeclarationId>,
}

pub(crate) struct TypeTable {
    types: Vec<Type>,
    latest: FxHashMap<EcoString, TypeId>,
}

impl TypeId {
    pub(crate) fn is_number(self) -> bool {
        self <= DOUBLE
    }

    /// Whether it is an integer of at most 32 bits. Those mix freely.
    pub(crate) fn is_word(self) -> bool {
        self <= USHORT
    }

    pub(crate) fn is_built_in(self) -> bool {
        self <= HASH
    }

    pub(crate) fn is_long(self) -> bool {
        matches!(self, LONG | ULONG)
    }

    pub(crate) fn is_signed(self) -> bool {
        matches!(self, INT | BYTE | SHORT | LONG)
    }

    /// The bytes that a number takes.
    pub(crate) fn size(self) -> Option<usize> {
        match self {
            BYTE | UBYTE => Some(1),
            SHORT | USHORT => Some(2),
            INT | UINT | FLOAT => Some(4),
            LONG | ULONG | DOUBLE => Some(8),
            _ => None,
        }
    }
}

impl From<TypeId> for Shape {
    fn from(kind: TypeId) -> Self {
        Self { kind, item: None }
    }
}

impl Default for TypeTable {
    fn default() -> Self {
        let mut table = Self { types: Vec::new(), latest: FxHashMap::default() };
        for name in host::TYPES.into_iter().chain(MODELLED_LIBRARY_TYPES) {
            table.declare(name, matches!(name, "arrstr" | "stack").then_some(ARR));
        }
        for kind in [STR, ARR, COLLECTION] {
            table.get_mut(kind).base = Some(BUF);
        }
        let items =
            [(RESERVED, UBYTE), (BUF, UBYTE), (STR, UBYTE), (COLLECTION, UINT), (ARRSTR, STR)];
        for (kind, item) in items {
            table.get_mut(kind).item = Some(item);
        }
        table.get_mut(ANY).is_foreign = true;
        let position = Field { name: "icur".into(), shape: UINT.into(), declaration: None };
        table.get_mut(FORDATA).fields.push(position);
        table
    }
}

impl TypeTable {
    pub(crate) fn built_in(name: &str) -> Option<TypeId> {
        host::TYPES.iter().position(|it| *it == name).map(|it| TypeId(it as u32))
    }

    pub(crate) fn declare(&mut self, name: &str, parent: Option<TypeId>) -> TypeId {
        let id = TypeId(self.types.len() as u32);
        // A lineage is cut where it grows too long, by a type of which nothing is known.
        let is_too_long = |it| self.bases(it).count() >= MAX_NESTING;
        let base = parent.map(|it| if is_too_long(it) { ANY } else { it });
        let is_foreign = base.is_some_and(|it| it.is_number() || self.get(it).is_foreign);
        let parent = base.filter(|_| !is_foreign);
        let inherited = parent.map_or(0, |it| self.get(it).inherited + self.get(it).fields.len());
        let (item, plain) = (base.and_then(|it| self.get(it).item), Type::default());
        self.types.push(Type {
            name: name.into(),
            base,
            parent,
            item,
            is_foreign,
            inherited,
            ..plain
        });
        self.latest.insert(name.into(), id);
        id
    }

    /// A run models a few types of the standard library, and cannot make the others.
    pub(crate) fn declare_in_library(&mut self, name: &str, parent: Option<TypeId>) -> TypeId {
        self.find(name).filter(|it| (ARRSTR..=HASH).contains(it)).unwrap_or_else(|| {
            let id = self.declare(name, parent);
            (self.get_mut(id).is_foreign, self.get_mut(id).parent) = (true, None);
            id
        })
    }

    /// The latest type of this name, or else a foreign one.
    pub(crate) fn named(&mut self, name: &str) -> TypeId {
        self.find(name).unwrap_or_else(|| {
            let id = self.declare(name, None);
            self.get_mut(id).is_foreign = true;
            self.get_mut(id).is_unknown = !host::LIBRARY_TYPES.contains(&name);
            id
        })
    }

    pub(crate) fn get_mut(&mut self, id: TypeId) -> &mut Type {
        &mut self.types[id.0 as usize]
    }

    pub(crate) fn find(&self, name: &str) -> Option<TypeId> {
        self.latest.get(name).copied()
    }

    pub(crate) fn get(&self, id: TypeId) -> &Type {
        &self.types[id.0 as usize]
    }

    /// The type itself, then those that it inherits.
    pub(crate) fn bases(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(id), |it| self.get(*it).base)
    }

    /// Whether it is the program's own, with all that it inherits. No library can know of it.
    pub(crate) fn is_wholly_own(&self, id: TypeId) -> bool {
        self.bases(id).all(|it| self.get(it).is_own)
    }

    /// Whether it is or inherits a type whose declaration was not read.
    pub(crate) fn is_unread(&self, id: TypeId) -> bool {
        self.bases(id).any(|it| it == ANY || it > FORDATA && self.get(it).class.is_none())
    }

    /// Whether it is or inherits a type that even the standard library lacks. It may be anything.
    pub(crate) fn is_unknown(&self, id: TypeId) -> bool {
        self.bases(id).any(|it| it == ANY || self.get(it).is_unknown)
    }

    /// The type of a field that the virtual machine gives to `id` or to one of its bases.
    pub(crate) fn built_in_field(&self, id: TypeId, name: &str) -> Option<TypeId> {
        self.bases(id).find_map(|it| match (it, name) {
            (BUF, "data" | "use" | "size" | "step")
            | (ARR, "itype" | "isize")
            | (COLLECTION, "count" | "flag")
            | (FORDATA, "icur") => Some(UINT),
            (ARR, "dim") => Some(RESERVED),
            _ => None,
        })
    }

    /// Like [`Self::bases`], for a run.
    pub(crate) fn lineage(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(id), |it| self.get(*it).parent)
    }

    pub(crate) fn inherits(&self, id: TypeId, ancestor: TypeId) -> bool {
        self.lineage(id).any(|it| it == ancestor)
    }

    /// The type at the top of its lineage, which decides what an object holds besides fields.
    pub(crate) fn root(&self, id: TypeId) -> TypeId {
        self.lineage(id).last().unwrap_or(id)
    }

    /// The positions in an object of the fields that this very type declares.
    pub(crate) fn own_fields(&self, id: TypeId) -> impl Iterator<Item = (usize, &Field)> {
        (self.get(id).inherited..).zip(&self.get(id).fields)
    }

    /// The fields of an object with their positions, those of the type itself first.
    pub(crate) fn fields(&self, id: TypeId) -> impl Iterator<Item = (usize, &Field)> {
        self.lineage(id).flat_map(|it| self.own_fields(it))
    }

    /// How well an argument suits a parameter, in the compiler's weights. 0 is not at all.
    pub(crate) fn suitability(&self, argument: TypeId, parameter: TypeId) -> u32 {
        const WORDS: [[u32; 6]; 6] = [
            [100, 91, 60, 51, 80, 71],
            [90, 100, 50, 60, 70, 80],
            [80, 51, 100, 71, 90, 61],
            [50, 80, 70, 100, 60, 90],
            [90, 61, 80, 51, 100, 71],
            [60, 90, 50, 80, 70, 100],
        ];
        match (argument, parameter) {
            _ if argument == parameter || parameter == ANY => 100,
            _ if argument.is_word() && parameter.is_word() => {
                WORDS[parameter.0 as usize][argument.0 as usize]
            }
            (ULONG, LONG) => 81,
            (LONG, ULONG) => 80,
            _ if self.bases(argument).any(|it| it == parameter) => 45,
            // Some of the library's types inherit one of these.
            (_, BUF | ARR | FORDATA) if self.is_unread(argument) => 45,
            _ => 0,
        }
    }
}
