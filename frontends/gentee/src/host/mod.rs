//! The names that a program has without declaring them.

use purview_core::program::Access;

pub(super) const TYPES: [&str; 17] = [
    "int",
    "uint",
    "byte",
    "ubyte",
    "short",
    "ushort",
    "long",
    "ulong",
    "float",
    "double",
    "reserved",
    "buf",
    "str",
    "arr",
    "collection",
    "any",
    "fordata",
];

/// The types of the standard library, for when its source is not at hand.
pub(super) const LIBRARY_TYPES: [&str; 22] = [
    "arrstr",
    "arrustr",
    "ustr",
    "hash",
    "hashkey",
    "hkeys",
    "hashfordata",
    "stack",
    "file",
    "finfo",
    "ffind",
    "fstack",
    "spattern",
    "datetime",
    "filetime",
    "colitem",
    "colfordata",
    "_gentee",
    "WIN32_FIND_DATA",
    "PROCESS_INFORMATION",
    "STARTUPINFO",
    "SHELLEXECUTEINFO",
];

pub(super) const MACHINE: &str = include_str!("machine.txt");
pub(super) const LIBRARY: &str = include_str!("library.txt");

/// A function, method or operator, as a line of [`MACHINE`] or [`LIBRARY`] gives it.
pub(super) struct Header {
    /// That of a method starts with a dot.
    pub(super) name: &'static str,
    pub(super) parameters: &'static str,
    /// Empty if it returns nothing.
    pub(super) returns: &'static str,
}

pub(super) fn headers(list: &'static str) -> impl Iterator<Item = Header> {
    entries(list).filter_map(|it| it.split_once(':')).flat_map(|(names, types)| {
        let (parameters, returns) = types.split_once('>').unwrap_or((types, ""));
        names.split(' ').map(move |name| Header { name, parameters, returns: returns.trim() })
    })
}

/// Written as in a [`Header`].
pub(super) fn library_names() -> impl Iterator<Item = &'static str> {
    entries(LIBRARY).filter(|it| !it.contains(':')).flat_map(str::split_ascii_whitespace)
}

fn entries(list: &str) -> impl Iterator<Item = &str> {
    list.lines().filter(|it| !it.starts_with('#'))
}

/// Whether a name that the program does not declare may come from outside it.
pub(super) fn provides(name: &str, access: Access, has_library: bool) -> bool {
    TYPES.contains(&name) && matches!(access, Access::Type | Access::Read)
        || !has_library && matches!(access, Access::Call | Access::Type | Access::Macro)
}

/// Whether `type_name` is one of the types of numbers, which [`TYPES`] starts with.
pub(super) fn is_number(type_name: &str) -> bool {
    TYPES.iter().take_while(|it| **it != "reserved").any(|it| *it == type_name)
}
