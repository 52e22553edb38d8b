//! Random programs of structs and related features, with the text that each must print.
//!
//! A program is generated as a typed model, which is printed as source and also evaluated directly.
//! Nothing here calls the compiler, so the two cannot share a mistake.

mod code;
mod evaluate;
mod feature;
mod generate;
mod layout;
mod lookup;
mod model;
mod print;

use std::collections::BTreeSet;

use crate::random::rng::Rng;
pub use feature::Feature;
use model::Dialect;

pub struct Sample {
    pub source: String,
    pub expected: Vec<String>,
    pub expected_in_debug_mode: Vec<String>,
    /// What the program does when it runs. Code that is never reached does not count.
    pub features: BTreeSet<Feature>,
}

/// Every third seed generates plain vJass, which can be tried on JassHelper too.
pub fn sample(seed: u64) -> Sample {
    let dialect = if seed.is_multiple_of(3) { Dialect::Vjass } else { Dialect::Mixed };
    let rng = Rng::new(seed);
    let (program, state) = generate::program(&rng, dialect);
    let lines = || state.printed.iter();
    Sample {
        source: print::program(&rng, &program),
        expected: lines().filter(|it| !it.is_debug).map(|it| it.text.clone()).collect(),
        expected_in_debug_mode: lines().map(|it| it.text.clone()).collect(),
        features: state.features,
    }
}
