//! The passes that make a script cheaper to run. Each keeps what the script does, and its order.
//!
//! By default [`short`] runs [`paste`], and [`expand`] for the calls that are left. `-O` repeats
//! them with the other passes, as each makes work for the rest.

mod branches;
mod constant;
mod effects;
mod entries;
mod expand;
mod facts;
mod flatten;
mod fold;
mod forward;
mod known;
mod paste;
mod precompute;
mod propagate;
mod returns;
mod short;
mod size;
mod substitute;
mod trail;
mod unset;
mod unused;
mod worth;

use purview_cjass::ir::{Function, Script};
use rayon::prelude::*;

use self::facts::Facts;
use self::short::ShortInliner;
use super::EmitOptions;
use super::merge::MAX_LOCALS;
use super::text_names::TextNames;

/// A further round changes almost nothing in real maps.
const ROUNDS: usize = 3;

/// The functions must have been hoisted. By default each must then pass through the inliner that
/// this returns.
pub(super) fn optimize(script: &mut Script, options: EmitOptions) -> Option<ShortInliner> {
    // A memory hack may rely on any function or global being as it was written.
    let optimizes = options.optimizes && !script.functions.iter().any(|it| it.is_unchecked);
    if options.is_debug {
        None
    } else if optimizes {
        optimize_fully(script, options);
        None
    } else {
        let options = EmitOptions { optimizes, ..options };
        options.inlines.then(|| ShortInliner::new(script, options))
    }
}

fn optimize_fully(script: &mut Script, options: EmitOptions) {
    // The flag only makes the game refuse code, such as what flushing adds.
    script.functions.iter_mut().for_each(|it| it.is_constant = false);
    let is_closed = has_main(script) && !TextNames::of(script).is_open();
    let drops_unused = is_closed && !options.keeps_unused;
    for round in 0..=ROUNDS {
        let facts = &Facts::new(script, is_closed);
        if round == ROUNDS && options.inlines {
            entries::fill(script, facts, options, |_| {});
        }
        flatten::flatten(script);
        for repetition in 0..2 {
            // It adds reads of locals, which would keep `propagate` from removing them.
            if round == ROUNDS && repetition == 1 {
                known::reuse(script, facts);
            }
            fold::fold(script, facts);
            branches::simplify(script, facts);
            propagate::propagate(script, facts);
        }
        if drops_unused {
            unused::drop_unused(script, facts);
        }
        flatten::flatten(script);
        if round == ROUNDS {
            precompute::precompute(script, facts);
        } else if options.inlines {
            paste::paste(script, facts, options);
            expand::expand(script, facts, drops_unused, options);
        }
    }
    flatten::declare_locals(script);
}

/// A script with no `main` is a part of some other, which may use anything in it.
pub(super) fn has_main(script: &Script) -> bool {
    script.functions.iter().rev().any(|it| it.name == "main")
}

/// A pjass annotation applies to one function, so code can neither enter nor leave that.
fn can_change(function: &Function) -> bool {
    !function.is_unchecked && function.annotation.is_empty()
}

/// Whether [`flatten`] takes the function, which it may if its slots will be shared by liveness.
fn can_flatten(function: &Function) -> bool {
    can_change(function) && function.locals.len() <= MAX_LOCALS
}

fn for_each_flat(script: &mut Script, pass: impl Fn(&mut Function) + Sync + Send) {
    script.functions.par_iter_mut().filter(|it| can_flatten(it)).for_each(pass);
}
