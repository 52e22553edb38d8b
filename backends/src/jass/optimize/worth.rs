//! Decides whether copying a function's body in place of a call makes the caller cheaper.
//!
//! The game sets up each local on every call of a function, so a copy can also cost operations.

use ecow::EcoString;
use rustc_hash::FxHashMap;

/// The size up to which a function is copied to any call.
const TINY: usize = 16;
/// The size up to which it is copied into a loop, or elsewhere as far as [`MAX_GROWTH`] allows.
pub(super) const SMALL: usize = 96;
/// The size up to which it is moved to its only caller.
pub(super) const LARGE: usize = 2000;
/// How much the copies of one function may add to the script.
const MAX_GROWTH: usize = 400;
/// How deeply a copy may nest.
const MAX_DEPTH: usize = 20;
/// The operations of a call and its return, besides those for arguments and locals.
const CALL_COST: f32 = 4.;

/// Where in the caller a statement is.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// A guess at how often it runs for each call of the caller.
    frequency: f32,
    depth: usize,
}

/// What copying a body to one call would take.
pub(super) struct Estimate {
    pub(super) size: usize,
    pub(super) depth: usize,
    /// How many calls the function has, including this one.
    pub(super) calls: usize,
    pub(super) is_only_call: bool,
    /// The arguments that need no variable.
    pub(super) substituted: usize,
    /// The operations that only the copy needs.
    pub(super) added: usize,
    /// Whether the call is a statement of its own.
    pub(super) is_statement: bool,
    /// How many more locals of each type it needs.
    pub(super) locals: FxHashMap<EcoString, usize>,
}

/// The locals of each type that earlier copies needed, whose slots later ones can use.
#[derive(Default)]
pub(super) struct SpareLocals(FxHashMap<EcoString, usize>);

impl Place {
    pub(super) const TOP: Self = Self { frequency: 1., depth: 0 };

    pub(super) fn in_loop(self) -> Self {
        Self { frequency: (self.frequency * 8.).min(1e4), depth: self.depth + 1 }
    }

    pub(super) fn in_arm(self) -> Self {
        Self { depth: self.depth + 1, ..self.after_early_return() }
    }

    pub(super) fn after_early_return(self) -> Self {
        Self { frequency: (self.frequency / 2.).max(0.125), ..self }
    }

    pub(super) fn has_room_for(self, depth: usize) -> bool {
        self.depth + depth <= MAX_DEPTH
    }
}

impl SpareLocals {
    /// Whether the copy is likely to make the caller cheaper, and adds little to the script.
    pub(super) fn pays(&self, estimate: &Estimate, place: Place) -> bool {
        let Estimate { size, depth, calls, is_only_call, substituted, added, .. } = *estimate;
        let saved = CALL_COST + 2. * substituted as f32 - added as f32;
        let pays = saved >= 0. && self.missing(estimate) as f32 <= 1. + saved * place.frequency;
        let is_affordable = size <= TINY || place.frequency > 1. || size * calls <= MAX_GROWTH;
        let is_worthwhile =
            if is_only_call { pays || place.frequency >= 1. } else { pays && is_affordable };
        is_worthwhile && place.has_room_for(depth)
    }

    /// Whether the copy, with its locals, takes no more operations than a single call.
    pub(super) fn costs_no_more(&self, estimate: &Estimate) -> bool {
        let call = if estimate.is_statement { 1 } else { 2 };
        estimate.added + self.missing(estimate) <= call + 2 * estimate.substituted
    }

    pub(super) fn add(&mut self, estimate: Estimate) {
        for (type_name, count) in estimate.locals {
            let spare = self.0.entry(type_name).or_default();
            *spare = count.max(*spare);
        }
    }

    fn missing(&self, estimate: &Estimate) -> usize {
        let missing = |(type_name, count): (_, &usize)| {
            count.saturating_sub(self.0.get(type_name).copied().unwrap_or(0))
        };
        estimate.locals.iter().map(missing).sum()
    }
}
