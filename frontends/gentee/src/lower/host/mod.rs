//! The types and functions that a program can use without declaring them.

use purview_core::program::Access;

pub(crate) const TYPES: [&str; 17] = [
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

/// The types of the standard library, for when its source is not available.
pub(crate) const LIBRARY_TYPES: [&str; 22] = [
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

pub(crate) const VM_SIGNATURES: &str = include_str!("machine.txt");
pub(crate) const LIBRARY_SIGNATURES: &str = include_str!("library.txt");

/// A function, method or operator from [`VM_SIGNATURES`] or [`LIBRARY_SIGNATURES`].
pub(crate) struct Header {
    /// A method's name starts with a dot.
    pub(crate) name: &'static str,
    pub(crate) parameters: &'static str,
    /// Empty if the function returns nothing.
    pub(crate) returns: &'static str,
}

pub(crate) fn headers(list: &'static str) -> impl Iterator<Item = Header> {
    entries(list).filter_map(|it| it.split_once(':')).flat_map(|(names, types)| {
        let (parameters, returns) = types.split_once('>').unwrap_or((types, ""));
        names.split(' ').map(move |name| Header { name, parameters, returns: returns.trim() })
    })
}

/// Every name in the standard library, spelled as in a [`Header`].
pub(crate) fn library_names() -> impl Iterator<Item = &'static str> {
    entries(LIBRARY_SIGNATURES).filter(|it| !it.contains(':')).flat_map(str::split_ascii_whitespace)
}

fn entries(list: &str) -> impl Iterator<Item = &str> {
    list.lines().filter(|it| !it.starts_with('#'))
}

/// Whether a name that the program does not declare may come from outside it.
pub(crate) fn provides(name: &str, access: Access, has_library: bool) -> bool {
    TYPES.contains(&name) && matches!(access, Access::Type | Access::Read)
        || !has_library && matches!(access, Access::Call | Access::Type | Access::Macro)
}

/// Whether `type_name` is a numeric type. Those come first in [`TYPES`].
pub(crate) fn is_number(type_name: &str) -> bool {
    TYPES.iter().take_while(|it| **it != "reserved").any(|it| *it == type_name)
}
