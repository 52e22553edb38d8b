//! Names, from lists so short that members hide each other and locals hide members.
//!
//! In the mixed dialect they also provoke clashes of generated names: `A.b_c` with `A_b.c`, and the
//! allocator's `Tier` + `_I` with the struct `Tier_I`. JassHelper cannot build those.

use crate::random::rng::Rng;
use crate::random::structs::model::{Dialect, Local};

const STRUCTS: [&str; 9] = ["A", "Tier", "Bag", "Hero", "Orb", "Node", "Camp", "Gate", "Rune"];
const CLASHING_STRUCTS: [&str; 9] =
    ["A", "A_b", "A_b_c", "Tier", "Tier_I", "Tier_F", "Tier_V", "Tier_type", "Tier_b"];
const MEMBERS: [&str; 12] =
    ["b", "c", "d", "hp", "next", "load", "rank", "cost", "link", "mark", "tick", "gain"];
const CLASHING_MEMBERS: [&str; 12] = [
    "b",
    "c",
    "d",
    "b_c",
    "b_d",
    "c_d",
    "b_c_d",
    "I_b",
    "b_create",
    "b_deallocate",
    "b_size",
    "b_get",
];
/// A module renames these words wherever they appear in it, so only private members use them.
const PRIVATE_MEMBERS: [&str; 2] = ["secret", "inner"];
const GLOBALS: [&str; 6] = ["all", "pool", "heap", "board", "spare", "queue"];
const CLASHING_GLOBALS: [&str; 6] = ["all", "A_c", "A_d", "A_b_d", "Tier_c", "Tier_d"];

pub fn structs(rng: &Rng, dialect: Dialect) -> Vec<&'static str> {
    rng.shuffled(if dialect == Dialect::Mixed { CLASHING_STRUCTS } else { STRUCTS })
}

pub fn arrays(rng: &Rng, dialect: Dialect) -> Vec<&'static str> {
    rng.shuffled(if dialect == Dialect::Mixed { CLASHING_GLOBALS } else { GLOBALS })
}

pub fn members(dialect: Dialect) -> &'static [&'static str] {
    if dialect == Dialect::Mixed { &CLASHING_MEMBERS } else { &MEMBERS }
}

pub fn private_members() -> &'static [&'static str] {
    &PRIVATE_MEMBERS
}

pub fn local(rng: &Rng, others: &[Local]) -> String {
    let name = rng.pick(&["b", "c", "d", "x", "y", "z"]);
    let is_taken = others.iter().any(|it| it.name == name);
    if is_taken { format!("{name}{}", others.len()) } else { name.into() }
}
