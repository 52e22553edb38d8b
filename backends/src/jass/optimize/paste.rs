//! Inlines functions of one expression or statement, with the arguments in place of the parameters.
//!
//! No name can be captured, since the front end renames each local that would hide another name.

use ecow::{EcoString, EcoVec};
use fixedbitset::FixedBitSet;
use purview_cjass::ir::{
    Expr, Function, Inlining, Local, LocalId, LocalKind, Script, Statement, StatementKind,
};
use purview_core::support::ids::{Id, IdVec};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::facts::{Facts, Scope};
use super::substitute::{Order, Position, Value, substitute};
use super::{can_change, size, trail, unset};

/// The limit on a function and on a call's arguments. It keeps growth and time linear.
const MAX_SIZE: usize = 400;

/// A function that can be pasted.
struct Template {
    parameters: IdVec<LocalId, Local>,
    statement: Statement,
}

type Templates = FxHashMap<EcoString, Template>;

struct Paster<'a> {
    templates: &'a Templates,
    scope: Scope<'a>,
    has_refused: bool,
}

/// Returns whether each function still calls one that it could inline with temporaries.
pub(super) fn paste(script: &mut Script, facts: &Facts) -> Vec<bool> {
    let mut templates = Templates::default();
    // A function calls only those above it, so each template is complete before it is used.
    let short = |function: &mut Function| {
        is_short(function).then(|| {
            let has_refused = paste_into(function, &templates, facts);
            templates.extend(Template::of(function).map(|it| (function.name.clone(), it)));
            has_refused
        })
    };
    let done: Vec<Option<bool>> = script.functions.iter_mut().map(short).collect();
    (script.functions.par_iter_mut().zip(done))
        .map(|(function, done)| done.unwrap_or_else(|| paste_into(function, &templates, facts)))
        .collect()
}

/// Whether the body is a single simple statement that leaves the parameters alone.
pub(super) fn is_short(function: &Function) -> bool {
    let [statement] = &function.body[..] else { return false };
    can_change(function)
        && match &statement.kind {
            StatementKind::Set(target, _) => !matches!(target, Expr::Local(_)),
            kind => matches!(kind, StatementKind::Call(_) | StatementKind::Return(Some(_))),
        }
}

fn paste_into(function: &mut Function, templates: &Templates, facts: &Facts) -> bool {
    if !can_change(function) {
        return false;
    }
    let (unset, locals) = (&unset::find(function), &function.locals);
    let scope = Scope { facts, locals, unset };
    let mut paster = Paster { templates, scope, has_refused: false };
    function.body.iter_mut().for_each(|it| paster.statement(it));
    paster.has_refused
}

impl Template {
    fn of(function: &Function) -> Option<Self> {
        let is_recursive = |it: &Expr| matches!(it, Expr::Call(name, _) if *name == function.name);
        let statement = function.body.first()?;
        let is_fit = size::of_statements(&function.body) <= MAX_SIZE
            && function.locals.values().iter().all(|it| it.kind == LocalKind::Parameter)
            && !statement.exprs().any(|it| it.any(&mut &is_recursive));
        is_fit.then(|| Self { parameters: function.locals.clone(), statement: statement.clone() })
    }
}

impl Paster<'_> {
    fn statement(&mut self, statement: &mut Statement) {
        let (position, trail) = (Position::in_statement(statement), &mut statement.inlinings);
        match &mut statement.kind {
            StatementKind::Set(target, value) => {
                [target, value].into_iter().for_each(|it| self.expr(it, position, trail))
            }
            StatementKind::Declare(_, Some(value))
            | StatementKind::Return(Some(value))
            | StatementKind::ExitWhen(value) => self.expr(value, position, trail),
            StatementKind::Call(call) => {
                self.operands(call, position, trail);
                self.call_statement(statement);
            }
            StatementKind::If(arms) => {
                for arm in arms {
                    arm.condition
                        .iter_mut()
                        .for_each(|it| self.expr(it, position, &mut arm.inlinings));
                }
            }
            _ => {}
        }
        statement.blocks_mut().flatten().for_each(|it| self.statement(it));
    }

    fn call_statement(&mut self, site: &mut Statement) {
        let StatementKind::Call(Expr::Call(name, arguments)) = &mut site.kind else { return };
        let Some((name, template)) = self.templates.get_key_value(name) else { return };
        let mut copy = template.statement.clone();
        if let StatementKind::Return(Some(result)) = &mut copy.kind {
            let call @ Expr::Call(..) = result.take().into_ungrouped() else { return };
            copy.kind = StatementKind::Call(call);
        }
        let position = Position::in_statement(&copy);
        if self.fill(template, copy.exprs_mut(), position, arguments) {
            trail::mark_copy(&mut copy, name, site);
            trail::extend(&mut copy.inlinings, trail::pastes(&site.inlinings));
            *site = copy;
        }
    }

    fn operands(&mut self, expr: &mut Expr, position: Position, trail: &mut EcoVec<Inlining>) {
        let inside = position.inside(expr);
        expr.children_mut().iter_mut().for_each(|it| self.expr(it, inside, trail));
    }

    fn expr(&mut self, expr: &mut Expr, position: Position, trail: &mut EcoVec<Inlining>) {
        self.operands(expr, position, trail);
        let Expr::Call(name, arguments) = expr else { return };
        let Some((name, template)) = self.templates.get_key_value(name) else { return };
        let StatementKind::Return(Some(result)) = &template.statement.kind else { return };
        let mut result = result.without_groups().clone();
        if position.accepts(&result, self.scope)
            && self.fill(template, [&mut result], position, arguments)
        {
            trail::extend(trail, trail::pasted(name, &template.statement));
            *expr = position.enclose(result);
        }
    }

    /// Moves `arguments` into `copies` of the template's expressions, or returns false.
    fn fill<'e>(
        &mut self,
        template: &Template,
        copies: impl IntoIterator<Item = &'e mut Expr>,
        position: Position,
        arguments: &mut [Expr],
    ) -> bool {
        let Template { parameters, statement } = template;
        let scope = self.scope;
        let inner = Scope { locals: parameters, unset: &FixedBitSet::new(), ..scope };
        if size::exceeds(arguments, MAX_SIZE)
            || !Order::new(arguments, scope, inner, |it| Some(it.index()))
                .is_kept_by(statement, position)
        {
            self.has_refused = true;
            return false;
        }
        let mut value_of = |it: LocalId| {
            Some(Value::new(arguments[it.index()].clone(), &parameters[it].type_name, scope))
        };
        copies.into_iter().for_each(|it| substitute(it, position, scope, &mut value_of));
        true
    }
}
