//! Gives the shortest names to what a script names most often, and shortens its expressions.
//!
//! No local gets the name of a global or a function, since old patches confuse the two. So all
//! functions share one list of names for their locals, which competes with the globals.

use std::cmp::Reverse;

use ecow::{EcoString, eco_format};
use indexmap::IndexMap;
use purview_cjass::ir::{
    BinaryOp, Expr, Function, LocalKind, Script, Statement, UnaryOp, is_flushed,
};
use purview_core::support::ids::Id;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::frame::Frame;
use super::optimize::has_main;
use super::return_global_name;
use super::text_names::{Opening, TextNames};

/// A name starts with one of the first 52, and goes on with any.
const CHARACTERS: &[u8; 62] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

/// The words of JASS2 and of the game's API that [`candidates`] can spell, and then those of vJass
/// and cJass, as which the script may be read again.
const RESERVED: [&str; 12] =
    ["if", "or", "and", "not", "set", "Or", "do", "for", "int", "key", "new", "use"];

#[derive(Default)]
pub(super) struct ShortNames {
    /// The new name of each global and function that has one.
    globals: FxHashMap<EcoString, EcoString>,
    /// The names for the locals of any function, from the most used to the least.
    locals: Vec<EcoString>,
    /// Why no global or function got one, if that is so.
    pub(super) opening: Option<Opening>,
}

/// What can get a short name.
enum Claimant {
    Global(EcoString),
    /// The next of the names for locals.
    Local,
}

pub(super) fn minify(script: &mut Script) -> ShortNames {
    let names = choose_names(script);
    let rename = |name: &mut EcoString| {
        names.globals.get(name).into_iter().for_each(|short| name.clone_from(short))
    };
    let rename_all = |expr: &mut Expr| {
        visit(expr, &mut |it| {
            if let Expr::Global(name) | Expr::Call(name, _) | Expr::Code(name) = it {
                rename(name);
            }
        })
    };
    // Only a compiler heeds `constant`, and ours has.
    for global in &mut script.globals {
        rename(&mut global.name);
        global.is_constant = false;
        if let Some(value) = &mut global.value {
            rename_all(value);
            shorten(value, false);
        }
    }
    script.natives.iter_mut().for_each(|it| names.name_locals(it));
    script.functions.par_iter_mut().for_each(|function| {
        rename(&mut function.name);
        function.is_constant = false;
        visit_body(&mut function.body, &mut |it| rename_all(it));
        if !function.is_unchecked {
            names.name_locals(function);
            visit_body(&mut function.body, &mut |it| shorten(it, false));
        }
    });
    names
}

impl ShortNames {
    /// Names the slots of a compiled function by how often they are used, and renames the global
    /// that its flushes have brought in.
    pub(super) fn finish(
        &self,
        frame: &mut Frame,
        function: &mut Function,
        body: &mut [Statement],
    ) {
        let mut counts = vec![0_usize; frame.slots.len()];
        visit_body(body, &mut |expr| {
            visit(expr, &mut |it| match it {
                Expr::Local(local) => frame.slot(*local).into_iter().for_each(|it| counts[it] += 1),
                Expr::Global(name) if name.starts_with(super::RETURN_GLOBAL_PREFIX) => {
                    self.globals.get(name).into_iter().for_each(|short| name.clone_from(short))
                }
                _ => {}
            })
        });
        if !function.is_unchecked {
            let mut slots: Vec<_> = counts.into_iter().zip(&mut frame.slots).collect();
            slots.sort_by_key(|(count, _)| Reverse(*count));
            for ((_, slot), name) in slots.into_iter().zip(&self.locals) {
                slot.local.name = name.clone();
                // The header is printed from the function's own parameters.
                if slot.local.kind == LocalKind::Parameter {
                    function.locals[slot.id].name = name.clone();
                }
            }
        }
    }

    /// The name that each shortened one stands for.
    pub(super) fn long_names(&self) -> FxHashMap<&EcoString, &EcoString> {
        self.globals.iter().map(|(long, short)| (short, long)).collect()
    }

    pub(super) fn global(&self, name: EcoString) -> EcoString {
        self.globals.get(&name).cloned().unwrap_or(name)
    }

    fn name_locals(&self, function: &mut Function) {
        let named = function.locals.values_mut().iter_mut().filter(|it| !it.name.is_empty());
        named.zip(&self.locals).for_each(|(local, name)| local.name = name.clone());
    }
}

fn choose_names(script: &mut Script) -> ShortNames {
    let by_text = TextNames::of(script);
    let opening =
        by_text.opening().or((!has_main(script)).then_some(Opening::NoMain(script.start)));
    // A memory hack hides a global behind a local of another type.
    let unchecked = script.functions.iter().filter(|it| it.is_unchecked);
    let mut kept: FxHashSet<EcoString> =
        unchecked.flat_map(|it| it.locals.values()).map(|it| it.name.clone()).collect();
    let mut uses: IndexMap<EcoString, usize, FxBuildHasher> = IndexMap::default();
    let globals = script.globals.iter().map(|it| (&it.name, by_text.has_global(it)));
    let functions = script.functions.iter().map(|it| (&it.name, by_text.has_function(it)));
    for (name, is_reached_by_text) in globals.chain(functions) {
        if is_reached_by_text || opening.is_some() || kept.contains(name) {
            kept.insert(name.clone());
        } else {
            uses.insert(name.clone(), 1);
        }
    }
    let results = script.functions.iter().flat_map(|it| &it.returns).filter(|it| is_flushed(it));
    uses.extend(results.map(|it| (return_global_name(it, &script.names), 0)));
    kept.extend(script.types.iter().map(|(name, _)| name.clone()));
    kept.extend(script.natives.iter().map(|it| it.name.clone()));

    let mut count = |expr: &mut Expr, locals: &mut [usize]| {
        visit(expr, &mut |it| match it {
            Expr::Local(local) => locals[local.index()] += 1,
            Expr::Global(name) | Expr::Call(name, _) | Expr::Code(name) => {
                match uses.get_mut(name) {
                    Some(count) => *count += 1,
                    None => _ = kept.insert(name.clone()),
                }
            }
            _ => {}
        })
    };
    script.globals.iter_mut().flat_map(|it| &mut it.value).for_each(|it| count(it, &mut []));
    // The uses of each function's most used local, of its second, and so on.
    let mut by_rank: Vec<usize> = Vec::new();
    for function in script.natives.iter_mut().chain(&mut script.functions) {
        let mut locals = vec![1; function.locals.len()];
        visit_body(&mut function.body, &mut |it| count(it, &mut locals));
        locals.sort_unstable_by_key(|it| Reverse(*it));
        // A flush may add one for the result.
        by_rank.resize(by_rank.len().max(locals.len() + 1), 0);
        by_rank.iter_mut().zip(locals).for_each(|(sum, count)| *sum += count);
    }

    let locals = by_rank.into_iter().map(|count| (Claimant::Local, count));
    let globals = uses.into_iter().map(|(name, count)| (Claimant::Global(name), count));
    let mut claimants: Vec<_> = locals.chain(globals).collect();
    claimants.sort_by_key(|(_, count)| Reverse(*count));
    let free = candidates().filter(|it| {
        !RESERVED.contains(&it.as_str()) && !kept.contains(it) && !script.game.contains_key(it)
    });
    let mut names = ShortNames { opening, ..ShortNames::default() };
    for ((claimant, _), short) in claimants.into_iter().zip(free) {
        match claimant {
            Claimant::Global(name) => _ = names.globals.insert(name, short),
            Claimant::Local => names.locals.push(short),
        }
    }
    names
}

/// Names in order of length. From three characters on they start in lower case, and from four on
/// the second is a digit, as in no keyword and no name of the game.
fn candidates() -> impl Iterator<Item = EcoString> {
    (1..).flat_map(|length| {
        let choices = move |position| match (length, position) {
            (1 | 2, 0) => &CHARACTERS[..52],
            (_, 0) => &CHARACTERS[..26],
            (4.., 1) => &CHARACTERS[52..],
            _ => &CHARACTERS[..],
        };
        (0..(0..length).map(|it| choices(it).len()).product()).map(move |mut number: usize| {
            let mut next = |choices: &[u8]| {
                let character = choices[number % choices.len()];
                number /= choices.len();
                char::from(character)
            };
            (0..length).map(|position| next(choices(position))).collect()
        })
    })
}

/// Drops the parentheses of the source, as the printer adds those that are needed, and shortens
/// the numbers.
fn shorten(expr: &mut Expr, is_factor: bool) {
    use BinaryOp::{Divide, Multiply, Remainder};
    while let Expr::Group(inner) | Expr::Unary(UnaryOp::Plus, inner) = expr {
        // To pjass a sign binds like a sum, so it reads `a/-b*c` as `a/-(b*c)`.
        if is_factor && is_negated(inner) {
            return shorten(inner, false);
        }
        *expr = std::mem::replace(inner, Expr::Null);
    }
    if let Expr::Literal(text) = expr
        && let Some(shorter) = respelled(text).filter(|it| it.len() < text.len())
    {
        *text = shorter;
    }
    let is_product = matches!(expr, Expr::Binary(Multiply | Divide | Remainder, _));
    expr.children_mut().iter_mut().for_each(|it| shorten(it, is_product));
}

fn is_negated(expr: &Expr) -> bool {
    match expr {
        Expr::Literal(text) => text.starts_with('-'),
        _ => matches!(expr, Expr::Unary(UnaryOp::Minus, _)),
    }
}

/// Another spelling of a number, which certainly has the same value.
fn respelled(literal: &str) -> Option<EcoString> {
    let is_number = |it: &str| it.bytes().all(|it| it.is_ascii_digit());
    // The game divides a fraction by a power of ten, inexactly, so `.50` need not be `.5`.
    if let Some((whole, fraction)) = literal.split_once('.') {
        let is_plain = is_number(whole) && is_number(fraction) && fraction.len() <= 9;
        return is_plain.then(|| match (whole, fraction.trim_end_matches('0')) {
            ("" | "0", "") => "0.".into(),
            (_, "") => eco_format!("{whole}."),
            ("0", _) => eco_format!(".{fraction}"),
            _ => literal.into(),
        });
    }
    let value = match literal.as_bytes() {
        [b'\'', character, b'\''] => i32::from(*character),
        [b'0', b'x', ..] => i32::from_str_radix(&literal[2..], 16).ok()?,
        [b'1'..=b'9', ..] => literal.parse().ok()?,
        _ => return None,
    };
    Some(match value.to_be_bytes() {
        bytes if bytes.iter().all(u8::is_ascii_alphanumeric) => {
            eco_format!("'{}'", String::from_iter(bytes.map(char::from)))
        }
        _ => eco_format!("{value}"),
    })
}

fn visit_body(body: &mut [Statement], act: &mut impl FnMut(&mut Expr)) {
    body.iter_mut().for_each(|it| it.visit_exprs_mut(act));
}

fn visit(expr: &mut Expr, act: &mut impl FnMut(&mut Expr)) {
    act(expr);
    expr.children_mut().iter_mut().for_each(|it| visit(it, act));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn candidates_are_distinct_and_avoid_the_longer_words_of_the_game() {
        let names: Vec<EcoString> = candidates().take_while(|it| it.len() <= 4).collect();
        let distinct: FxHashSet<&str> = names.iter().map(EcoString::as_str).collect();
        assert_eq!(distinct.len(), names.len());
        for word in ["And", "Cos", "I2S", "R2SW", "Rect", "unit", "real", "then", "null"] {
            assert!(!distinct.contains(word), "{word}");
        }
    }
}
