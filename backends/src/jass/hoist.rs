//! Decides which initial values move to the top of the function with their declarations.
//!
//! The values of the leading declarations move, as in JASS2. After those, only a literal at
//! function level moves, and every other value is computed where it is written.

use purview_cjass::ir::{Expr, Function, LocalId, LocalKind, Statement, StatementKind};
use purview_core::support::ids::IdVec;

struct Hoister<'a> {
    function: &'a Function,
    is_declared: IdVec<LocalId, bool>,
    is_leading: bool,
}

/// Turns each value that stays into an assignment. After this, a function-level declaration has a
/// value only if that goes on its `local` line.
pub(super) fn hoist(function: &mut Function) {
    let mut body = std::mem::take(&mut function.body);
    let is_declared =
        function.locals.values().iter().map(|it| it.kind == LocalKind::Parameter).collect();
    Hoister { function, is_declared, is_leading: true }.statements(&mut body);
    function.body = body;
}

impl Hoister<'_> {
    fn statements(&mut self, statements: &mut Vec<Statement>) {
        let mut staying = Vec::new();
        for (index, statement) in statements.iter_mut().enumerate() {
            match &mut statement.kind {
                StatementKind::Declare(local, value)
                    if self.function.locals[*local].kind == LocalKind::Function =>
                {
                    self.is_declared[*local] = true;
                    self.is_leading &= value.as_ref().is_none_or(|it| {
                        can_be_initializer(self.function, it, |it| self.is_declared[it])
                    });
                    if let Some(value) = value.take_if(|it| !self.is_leading && !it.is_literal()) {
                        let set = StatementKind::Set(Expr::Local(*local), value);
                        staying.push((index, Statement::at(statement.span, set)));
                    }
                }
                StatementKind::StaticIf(arms) => {
                    arms.iter_mut().for_each(|arm| self.statements(&mut arm.body))
                }
                _ => self.is_leading = false,
            }
        }
        if !staying.is_empty() {
            let longer = Vec::with_capacity(statements.len() + staying.len());
            let all = std::mem::replace(statements, longer).into_iter().enumerate();
            let mut staying = staying.into_iter().peekable();
            for (index, statement) in all {
                statements.push(statement);
                statements.extend(staying.next_if(|it| it.0 == index).map(|it| it.1));
            }
        }
    }
}

/// The value on a `local` line can neither use a later local nor name its own function.
pub(super) fn can_be_initializer(
    function: &Function,
    value: &Expr,
    is_above: impl Fn(LocalId) -> bool,
) -> bool {
    !value.any(&mut |expr| match expr {
        Expr::Local(local) => !is_above(*local),
        Expr::Call(name, _) | Expr::Code(name) | Expr::Global(name) => *name == function.name,
        _ => false,
    })
}
