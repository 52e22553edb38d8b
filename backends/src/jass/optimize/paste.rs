//! Inlines functions of one expression or statement, with the arguments in place of the parameters.
//!
//! No name can be captured, since the front end renames each local that would hide another name.

use ecow::EcoString;
use fixedbitset::FixedBitSet;
use purview_cjass::ir::{
    Expr, Function, Inlining, Local, LocalId, LocalKind, Script, Statement, StatementKind,
};
use purview_core::support::ids::{Id, IdVec};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use thin_vec::ThinVec;

use super::facts::{Facts, Scope};
use super::substitute::{Order, Position, Value, can_repeat, substitute};
use super::{can_change, size, trail, unset};
use crate::jass::EmitOptions;

/// The limit on a function and on a call's arguments. It keeps growth and time linear.
const MAX_SIZE: usize = 400;

/// A function that can be pasted.
struct Template {
    parameters: IdVec<LocalId, Local>,
    statement: Statement,
    /// How often the statement has each parameter.
    uses: SmallVec<[u16; 8]>,
    /// Whether the statement has a call that could be inlined with temporaries.
    has_refused: bool,
}

pub(super) struct Templates {
    by_name: FxHashMap<EcoString, Template>,
    /// Whether a statement records what was pasted into it, which only a source map needs.
    leaves_trail: bool,
}

struct Paster<'a> {
    templates: &'a Templates,
    scope: Scope<'a>,
    has_refused: bool,
}

pub(super) fn paste(script: &mut Script, facts: &Facts, options: EmitOptions) {
    let mut templates = Templates::new(options);
    // A function calls only those above it, so each template is complete before it is used.
    let (short, others): (Vec<_>, Vec<_>) =
        script.functions.iter_mut().partition(|it| is_short(it));
    for function in short {
        templates.add(function, facts);
    }
    others.into_par_iter().for_each(|it| _ = templates.paste_into(it, facts));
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

impl Templates {
    pub(super) fn new(options: EmitOptions) -> Self {
        Self { by_name: FxHashMap::default(), leaves_trail: options.wants_origins }
    }

    /// Pastes into `function`, which must be short, and then takes it as a template. It returns
    /// the same as [`Self::paste_into`].
    pub(super) fn add(&mut self, function: &mut Function, facts: &Facts) -> bool {
        let has_refused = self.paste_into(function, facts);
        let template = Template::of(function, has_refused);
        self.by_name.extend(template.map(|it| (function.name.clone(), it)));
        has_refused
    }

    /// Returns whether `function` still calls one that it could inline with temporaries.
    pub(super) fn paste_into(&self, function: &mut Function, facts: &Facts) -> bool {
        if !can_change(function) || self.by_name.is_empty() {
            return false;
        }
        let (unset, locals) = (&unset::find(function), &function.locals);
        let scope = Scope { facts, locals, unset };
        let mut paster = Paster { templates: self, scope, has_refused: false };
        function.body.iter_mut().for_each(|it| paster.statement(it));
        paster.has_refused
    }
}

impl Template {
    fn of(function: &Function, has_refused: bool) -> Option<Self> {
        let is_recursive = |it: &Expr| matches!(it, Expr::Call(name, _) if *name == function.name);
        let statement = function.body.first()?;
        let is_fit = size::of_statements(&function.body) <= MAX_SIZE
            && function.locals.values().iter().all(|it| it.kind == LocalKind::Parameter)
            && !statement.exprs().any(|it| it.any(&mut &is_recursive));
        is_fit.then(|| {
            let mut uses = smallvec![0; function.locals.len()];
            for expr in statement.exprs() {
                Position::Alone.visit_locals(expr, &mut |it, _| uses[it.index()] += 1);
            }
            Self {
                parameters: function.locals.clone(),
                statement: statement.clone(),
                uses,
                has_refused,
            }
        })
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
        let Some((name, template)) = self.templates.by_name.get_key_value(name) else { return };
        let mut copy = template.statement.clone();
        if let StatementKind::Return(Some(result)) = &mut copy.kind {
            let call @ Expr::Call(..) = result.take().into_ungrouped() else { return };
            copy.kind = StatementKind::Call(call);
        }
        let position = Position::in_statement(&copy);
        if self.accepts(template, position, arguments) {
            self.fill(template, copy.exprs_mut(), position, arguments);
            if self.templates.leaves_trail {
                trail::mark_copy(&mut copy, name, site);
                trail::extend(&mut copy.inlinings, trail::pastes(&site.inlinings));
            }
            *site = copy;
        }
    }

    #[inline]
    fn operands(&mut self, expr: &mut Expr, position: Position, trail: &mut ThinVec<Inlining>) {
        let inside = position.inside(expr);
        expr.children_mut().iter_mut().for_each(|it| self.expr(it, inside, trail));
    }

    #[inline]
    fn expr(&mut self, expr: &mut Expr, position: Position, trail: &mut ThinVec<Inlining>) {
        if !matches!(expr, Expr::Literal(_) | Expr::Null | Expr::Local(_) | Expr::Global(_)) {
            self.operation(expr, position, trail);
        }
    }

    fn operation(&mut self, expr: &mut Expr, position: Position, trail: &mut ThinVec<Inlining>) {
        self.operands(expr, position, trail);
        let Expr::Call(name, arguments) = expr else { return };
        let Some((name, template)) = self.templates.by_name.get_key_value(name) else { return };
        let StatementKind::Return(Some(result)) = &template.statement.kind else { return };
        if position.accepts(result, self.scope) && self.accepts(template, position, arguments) {
            let mut result = result.without_groups().clone();
            self.fill(template, [&mut result], position, arguments);
            if self.templates.leaves_trail {
                trail::extend(trail, trail::pasted(name, &template.statement));
            }
            *expr = position.enclose(result);
        }
    }

    /// Whether `arguments` can take the places of the template's parameters.
    fn accepts(&mut self, template: &Template, position: Position, arguments: &[Expr]) -> bool {
        let scope = self.scope;
        let inner = Scope { locals: &template.parameters, unset: &FixedBitSet::new(), ..scope };
        let can_repeat = |(it, uses): (&Expr, &u16)| can_repeat(it, usize::from(*uses));
        let is_accepted = arguments.iter().zip(&template.uses).all(can_repeat)
            && !size::exceeds(arguments, MAX_SIZE)
            && Order::new(arguments, scope, inner, |it| Some(it.index()))
                .holds_in(&template.statement, position);
        self.has_refused |= !is_accepted || template.has_refused;
        is_accepted
    }

    /// Moves `arguments` into `copies` of the template's expressions.
    fn fill<'e>(
        &self,
        template: &Template,
        copies: impl IntoIterator<Item = &'e mut Expr>,
        position: Position,
        arguments: &mut [Expr],
    ) {
        let mut value_of = |it: LocalId| {
            let argument = &mut arguments[it.index()];
            let value =
                if template.uses[it.index()] == 1 { argument.take() } else { argument.clone() };
            Some(Value::new(value, &template.parameters[it].type_name, self.scope))
        };
        copies.into_iter().for_each(|it| substitute(it, position, self.scope, &mut value_of));
    }
}
