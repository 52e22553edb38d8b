//! Moves calculations on constant reals into globals. We cannot fold most of them exactly, but the
//! game can make each once, when the map loads.

use ecow::{EcoString, eco_format};
use fixedbitset::FixedBitSet;
use purview_cjass::ir::{Expr, Global, Purpose, Script, UsedNames};
use rustc_hash::FxHashMap;

use super::can_flatten;
use super::effects::Effects;
use super::facts::{Facts, Scope, Type};

/// The globals are initialized in one thread, which has the usual limit on operations.
const MAX_OPERATIONS: usize = 10_000;

struct Precomputer<'a> {
    taken: &'a mut UsedNames,
    globals: Vec<Global>,
    /// The global for each calculation, by the calculation's text.
    names: FxHashMap<String, EcoString>,
    operations: usize,
    next_number: u32,
}

pub(super) fn precompute(script: &mut Script, facts: &Facts) {
    let Script { globals, functions, names: taken, .. } = script;
    let mut precomputer = Precomputer {
        taken,
        globals: Vec::new(),
        names: FxHashMap::default(),
        operations: 0,
        next_number: 0,
    };
    for function in functions.iter_mut().filter(|it| can_flatten(it)) {
        let scope = Scope { facts, locals: &function.locals, unset: &FixedBitSet::new() };
        for statement in &mut function.body {
            statement.visit_exprs_mut(&mut |expr| {
                if let Some(size) = precomputer.size_if_constant(expr, scope) {
                    precomputer.replace(expr, size, scope);
                }
            });
        }
    }
    insert_early(globals, precomputer.globals);
}

/// Each goes right below its operands, so that it is set even if a later initial value fails.
fn insert_early(globals: &mut Vec<Global>, added: Vec<Global>) {
    let places: FxHashMap<EcoString, usize> =
        globals.iter().map(|it| it.name.clone()).zip(1..).collect();
    globals.extend(added);
    globals.sort_by_cached_key(|global| {
        let mut place = places.get(&global.name).copied().unwrap_or(0);
        let mut follow = |expr: &Expr| {
            if let Expr::Global(name) = expr {
                place = place.max(places.get(name).copied().unwrap_or(0));
            }
        };
        global.value.iter().for_each(|it| it.visit(&mut follow));
        place
    });
}

impl Precomputer<'_> {
    /// If `expr` is not constant as a whole, this replaces its largest parts that are.
    fn size_if_constant(&mut self, expr: &mut Expr, scope: Scope) -> Option<usize> {
        let is_constant = scope.own_effects(expr) == Effects::NONE
            && !matches!(expr, Expr::Local(_) | Expr::Call(..) | Expr::Index(_) | Expr::Code(_));
        let own = usize::from(!matches!(expr, Expr::Group(_)));
        let operands = expr.children_mut();
        let sizes: Vec<_> =
            operands.iter_mut().map(|it| self.size_if_constant(it, scope)).collect();
        if is_constant && let Some(size) = sizes.iter().copied().sum::<Option<usize>>() {
            return Some(own + size);
        }
        for (operand, size) in operands.iter_mut().zip(sizes) {
            self.replace(operand, size.unwrap_or(0), scope);
        }
        None
    }

    fn replace(&mut self, expr: &mut Expr, size: usize, scope: Scope) {
        if size < 3 || self.operations + size > MAX_OPERATIONS || scope.type_of(expr) != Type::Real
        {
            return;
        }
        let value = expr.take().into_ungrouped();
        let name = self.names.entry(format!("{value:?}")).or_insert_with(|| {
            let mut candidates =
                (self.next_number..).map(|it| (it, eco_format!("cjcongn_{it:08x}")));
            let (number, name) =
                candidates.find(|it| self.taken.insert(it.1.clone())).unwrap_or_default();
            (self.next_number, self.operations) = (number + 1, self.operations + size);
            let global = Global::constant(name.clone(), "real", value);
            self.globals.push(global.with_origin(Purpose::Precomputed.of_program()));
            name
        });
        *expr = Expr::Global(name.clone());
    }
}
