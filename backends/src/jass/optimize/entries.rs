//! Puts a function's body into the function that its trigger runs, in place of a call.

use purview_cjass::ir::{
    Expr, Function, LocalKind, Purpose, Script, Statement, StatementKind, visit_blocks_mut,
};
use rayon::prelude::*;

use super::facts::{Facts, Type};
use super::{can_change, returns, trail};
use crate::jass::EmitOptions;

/// `prepare` gets each entry first. No function may have been dropped since `facts` were found.
pub(super) fn fill(
    script: &mut Script,
    facts: &Facts,
    options: EmitOptions,
    prepare: impl Fn(&mut Function) + Sync,
) {
    // The entries are at the end, with the start-up.
    let is_above =
        |it: &Function| !matches!(it.origin.purpose, Some(Purpose::Trigger | Purpose::Startup));
    let start = script.functions.iter().rposition(is_above).map_or(0, |it| it + 1);
    let (above, tail) = script.functions.split_at_mut(start);
    tail.par_iter_mut().filter(|it| it.origin.purpose == Some(Purpose::Trigger)).for_each(
        |entry| {
            prepare(entry);
            if let Some(filled) = filled(entry, above, facts, options) {
                *entry = filled;
            }
        },
    );
}

fn filled(
    entry: &Function,
    above: &[Function],
    facts: &Facts,
    options: EmitOptions,
) -> Option<Function> {
    let [site, end @ Statement { kind: StatementKind::Return(_), .. }] = &entry.body[..] else {
        return None;
    };
    let (result, name, arguments) = match &site.kind {
        StatementKind::Set(result, Expr::Call(name, arguments)) => (Some(result), name, arguments),
        StatementKind::Call(Expr::Call(name, arguments)) => (None, name, arguments),
        _ => return None,
    };
    let callee = above.get(facts.index_of_function(name)?)?;
    // A parameter lets go of its handle for free, and a local does not.
    let takes_handle = callee.parameters().any(|(_, it)| Type::named(&it.type_name) == Type::Other);
    if takes_handle
        || !can_change(callee)
        || !entry.locals.is_empty()
        || result.is_some() != callee.returns.is_some()
    {
        return None;
    }
    let (mut locals, mut copy) = (callee.locals.clone(), callee.body.clone());
    visit_blocks_mut(&mut copy, &mut |block| {
        if !block.iter().any(|it| matches!(it.kind, StatementKind::Return(_))) {
            return;
        }
        for mut statement in std::mem::take(block) {
            if let StatementKind::Return(value) = &mut statement.kind {
                if let Some((result, value)) = result.zip(value.take()) {
                    let kind = StatementKind::Set(result.clone(), value);
                    block.push(Statement { kind, ..statement.clone() });
                }
                statement.kind = end.kind.clone();
            }
            block.push(statement);
        }
    });
    if options.wants_origins {
        copy.iter_mut().for_each(|it| trail::mark_copy(it, name, site));
    }
    let mut body = Vec::with_capacity(arguments.len() + copy.len() + 1);
    for ((id, _), argument) in callee.parameters().zip(arguments) {
        locals[id].kind = LocalKind::Function;
        let kind = StatementKind::Declare(id, Some(argument.clone()));
        body.push(Statement { kind, span: site.span, inlinings: site.inlinings.clone() });
    }
    body.append(&mut copy);
    body.extend(returns::falls_through(&body).then(|| end.clone()));
    let Function { name, returns, origin, .. } = entry;
    Some(Function {
        locals,
        body,
        ..Function::new(name.clone(), returns.clone()).with_origin(*origin)
    })
}
