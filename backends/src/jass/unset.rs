//! Gives a value to each variable that is read above its first assignment, as in a loop's second
//! pass. pjass goes by the order of the text, and would reject the read.

use purview_cjass::ir::{Expr, LocalKind, Statement, StatementKind};

use super::frame::Frame;

pub(super) fn give_defaults(frame: &mut Frame, body: &[Statement]) {
    let has_value = |slot: &super::frame::Slot| {
        slot.initial_value.is_some()
            || slot.local.is_array
            || slot.local.kind == LocalKind::Parameter
    };
    let mut is_set: Vec<bool> = frame.slots.iter().map(has_value).collect();
    statements(frame, &mut is_set, body);
}

fn statements(frame: &mut Frame, is_set: &mut [bool], body: &[Statement]) {
    for statement in body {
        match &statement.kind {
            StatementKind::Set(Expr::Local(local), value) => {
                read(frame, is_set, value);
                frame.slot(*local).into_iter().for_each(|slot| is_set[slot] = true);
            }
            StatementKind::Set(target, value) => {
                [target, value].into_iter().for_each(|it| read(frame, is_set, it))
            }
            StatementKind::Call(expr)
            | StatementKind::ExitWhen(expr)
            | StatementKind::Return(Some(expr)) => read(frame, is_set, expr),
            StatementKind::If(arms) => {
                for arm in arms {
                    arm.condition.iter().for_each(|it| read(frame, is_set, it));
                    statements(frame, is_set, &arm.body);
                }
            }
            StatementKind::Loop(body) => statements(frame, is_set, body),
            _ => {}
        }
    }
}

fn read(frame: &mut Frame, is_set: &mut [bool], expr: &Expr) {
    if let Expr::Local(local) = expr
        && let Some(slot) = frame.slot(*local).filter(|slot| !is_set[*slot])
    {
        is_set[slot] = true;
        frame.slots[slot].initial_value = Some(Expr::zero(&frame.slots[slot].local.type_name));
    }
    expr.children().iter().for_each(|child| read(frame, is_set, child));
}
