//! The table of built-in and declared types.

use ecow::EcoString;
use purview_core::program::{ConstructId, DeclarationId};
use purview_frontend::limits::MAX_NESTING;
use rustc_hash::FxHashMap;

use super::host;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(u32);

// In the order of `host::TYPES`, followed by `MODELED_LIBRARY_TYPES`.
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

const MODELED_LIBRARY_TYPES: [&str; 3] = ["arrstr", "stack", "hash"];

/// A type with its item type, as in `arr of str`.
#[derive(Clone, Copy)]
pub(crate) struct FullType {
    pub(crate) ty: TypeId,
    pub(crate) item: Option<TypeId>,
}

#[derive(Default)]
pub(crate) struct Type {
    pub(crate) name: EcoString,
    /// The base type, as the real compiler sees it.
    pub(crate) base: Option<TypeId>,
    /// The base type at run time, where `str` and `arr` are not built on `buf`.
    pub(crate) parent: Option<TypeId>,
    /// The type's body, if its source was read.
    pub(crate) class: Option<ConstructId>,
    /// Whether the program declares the type, rather than the standard library.
    pub(crate) is_user_defined: bool,
    /// Whether the type's fields are visible only in its own file.
    pub(crate) is_protected: bool,
    /// The `index` attribute: the type of its items.
    pub(crate) item: Option<TypeId>,
    pub(crate) fields: Vec<Field>,
    /// Whether the runtime knows only the type's name, and so cannot create a value of it.
    pub(crate) is_unmodeled: bool,
    /// Whether the type has no declaration, even in the standard library.
    pub(crate) is_unknown: bool,
    /// The number of inherited fields.
    inherited: usize,
}

pub(crate) struct Field {
    pub(crate) name: EcoString,
    pub(crate) full_type: FullType,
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

    /// Whether this is an integer type of at most 32 bits. Those convert to each other implicitly.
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

    /// The size of a numeric type in bytes.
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

impl From<TypeId> for FullType {
    fn from(ty: TypeId) -> Self {
        Self { ty, item: None }
    }
}

impl Default for TypeTable {
    fn default() -> Self {
        let mut table = Self { types: Vec::new(), latest: FxHashMap::default() };
        for name in host::TYPES.into_iter().chain(MODELED_LIBRARY_TYPES) {
            table.declare(name, matches!(name, "arrstr" | "stack").then_some(ARR));
        }
        for ty in [STR, ARR, COLLECTION] {
            table.get_mut(ty).base = Some(BUF);
        }
        let items =
            [(RESERVED, UBYTE), (BUF, UBYTE), (STR, UBYTE), (COLLECTION, UINT), (ARRSTR, STR)];
        for (ty, item) in items {
            table.get_mut(ty).item = Some(item);
        }
        table.get_mut(ANY).is_unmodeled = true;
        let position = Field { name: "icur".into(), full_type: UINT.into(), declaration: None };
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
        // An inheritance chain that grows too long is cut off with `any`.
        let is_too_long = |it| self.bases(it).count() >= MAX_NESTING;
        let base = parent.map(|it| if is_too_long(it) { ANY } else { it });
        let is_unmodeled = base.is_some_and(|it| it.is_number() || self.get(it).is_unmodeled);
        let parent = base.filter(|_| !is_unmodeled);
        let inherited = parent.map_or(0, |it| self.get(it).inherited + self.get(it).fields.len());
        let (item, plain) = (base.and_then(|it| self.get(it).item), Type::default());
        self.types.push(Type {
            name: name.into(),
            base,
            parent,
            item,
            is_unmodeled,
            inherited,
            ..plain
        });
        self.latest.insert(name.into(), id);
        id
    }

    /// The runtime models a few types of the standard library, and cannot create the others.
    pub(crate) fn declare_in_library(&mut self, name: &str, parent: Option<TypeId>) -> TypeId {
        self.find(name).filter(|it| (ARRSTR..=HASH).contains(it)).unwrap_or_else(|| {
            let id = self.declare(name, parent);
            (self.get_mut(id).is_unmodeled, self.get_mut(id).parent) = (true, None);
            id
        })
    }

    /// The latest type of this name. If there is none, this declares a placeholder.
    pub(crate) fn named(&mut self, name: &str) -> TypeId {
        self.find(name).unwrap_or_else(|| {
            let id = self.declare(name, None);
            self.get_mut(id).is_unmodeled = true;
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

    /// The type itself, then its base types.
    pub(crate) fn bases(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(id), |it| self.get(*it).base)
    }

    /// Whether the program declares the type and all its bases, so that no library can know of it.
    pub(crate) fn is_fully_user_defined(&self, id: TypeId) -> bool {
        self.bases(id).all(|it| self.get(it).is_user_defined)
    }

    /// Whether the type or one of its bases has a declaration that was not read.
    pub(crate) fn is_unread(&self, id: TypeId) -> bool {
        self.bases(id).any(|it| it == ANY || it > FORDATA && self.get(it).class.is_none())
    }

    /// Whether the type or one of its bases has no declaration at all. Such a type may be anything.
    pub(crate) fn is_unknown(&self, id: TypeId) -> bool {
        self.bases(id).any(|it| it == ANY || self.get(it).is_unknown)
    }

    /// The type of a built-in field of `id` or of one of its bases.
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

    /// Like [`Self::bases`], for the runtime's view of inheritance.
    pub(crate) fn ancestors(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(id), |it| self.get(*it).parent)
    }

    pub(crate) fn inherits(&self, id: TypeId, ancestor: TypeId) -> bool {
        self.ancestors(id).any(|it| it == ancestor)
    }

    /// The topmost base type, which decides what an object holds besides fields.
    pub(crate) fn root(&self, id: TypeId) -> TypeId {
        self.ancestors(id).last().unwrap_or(id)
    }

    /// The fields that this type itself declares, with their positions in an object.
    pub(crate) fn own_fields(&self, id: TypeId) -> impl Iterator<Item = (usize, &Field)> {
        (self.get(id).inherited..).zip(&self.get(id).fields)
    }

    /// All fields of an object with their positions, the type's own first.
    pub(crate) fn fields(&self, id: TypeId) -> impl Iterator<Item = (usize, &Field)> {
        self.ancestors(id).flat_map(|it| self.own_fields(it))
    }

    /// How well an argument's type matches a parameter's, in the real compiler's weights. 0 means
    /// that it does not match.
    pub(crate) fn conversion_score(&self, argument: TypeId, parameter: TypeId) -> u32 {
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
