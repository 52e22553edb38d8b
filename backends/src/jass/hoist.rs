//! Decides which initial values move to the top of the function with their declarations.
//!
//! The values of the leading declarations move, as in JASS2. After those, only a literal at
//! function level moves, and every other value is computed where it is written.

use purview_cjass::ir::{Expr, Function, LocalId, LocalKind, Statement, StatementKind};
use purview_core::support::ids::IdVec;

pub(super) type InitialValues = IdVec<LocalId, Option<Expr>>;

struct Hoister<'a> {
    function: &'a Function,
    values: InitialValues,
    is_declared: IdVec<LocalId, bool>,
    is_leading: bool,
}

/// Removes the values that move from `body`, and returns them.
pub(super) fn hoist(function: &Function, body: &mut [Statement]) -> InitialValues {
    let is_declared =
        function.locals.values().iter().map(|it| it.kind == LocalKind::Parameter).collect();
    let mut hoister = Hoister {
        function,
        values: vec![None; function.locals.len()].into(),
        is_declared,
        is_leading: true,
    };
    hoister.statements(body);
    hoister.values
}

impl Hoister<'_> {
    fn statements(&mut self, statements: &mut [Statement]) {
        for statement in statements {
            match &mut statement.kind {
                StatementKind::Declare(local, value)
                    if self.function.locals[*local].kind == LocalKind::Function =>
                {
                    self.is_declared[*local] = true;
                    self.is_leading &= value.as_ref().is_none_or(|it| {
                        can_be_initializer(self.function, it, |it| self.is_declared[it])
                    });
                    self.values[*local] = value.take_if(|it| self.is_leading || it.is_literal());
                }
                StatementKind::StaticIf(arms) => {
                    arms.iter_mut().for_each(|arm| self.statements(&mut arm.body))
                }
                _ => self.is_leading = false,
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
