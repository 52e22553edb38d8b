//! The sources that a loop over units can iterate over, such as `UnitsInRange`.

pub(crate) const FROM_GROUP: &str = "UnitsInGroup";

/// For each of these, the game has a native named `GroupEnum` followed by the source's name.
const ENUMERATED: [&str; 10] = [
    "UnitsInRange",
    "UnitsInRangeCounted",
    "UnitsInRangeOfLoc",
    "UnitsInRangeOfLocCounted",
    "UnitsInRect",
    "UnitsInRectCounted",
    "UnitsOfPlayer",
    "UnitsOfType",
    "UnitsOfTypeCounted",
    "UnitsSelected",
];

pub(crate) fn is_source(name: &str) -> bool {
    name == FROM_GROUP || ENUMERATED.contains(&name)
}

/// The types of the arguments of `source`.
pub(crate) fn parameters(source: &str) -> Vec<&'static str> {
    let (base, limit) = match source.strip_suffix("Counted") {
        Some(base) => (base, Some("integer")),
        None => (source, None),
    };
    let types: &[&str] = match base {
        FROM_GROUP => &["group"],
        "UnitsInRange" => &["real", "real", "real"],
        "UnitsInRangeOfLoc" => &["location", "real"],
        "UnitsInRect" => &["rect"],
        "UnitsOfType" => &["string"],
        _ => &["player"],
    };
    types.iter().copied().chain(limit).collect()
}
