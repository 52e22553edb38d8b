//! Commands for arithmetic, bits and color components.

use std::f64::consts::PI;

use super::{Call, Library};
use crate::runtime::{Result, Value, operators};
use crate::syntax::operator::{Infix, bits, signed};

pub(super) const LIBRARY: Library = &[
    ("Abs", |call| unary(call, f64::abs)),
    ("Sgn", |call| unary(call, |x| if x == 0.0 { 0.0 } else { x.signum() })),
    ("Int", |call| unary(call, f64::trunc)),
    ("Frac", |call| unary(call, f64::fract)),
    ("Floor", |call| unary(call, f64::floor)),
    ("Ceil", |call| unary(call, f64::ceil)),
    ("Round", |call| unary(call, f64::round_ties_even)),
    ("Sqrt", |call| unary(call, f64::sqrt)),
    ("Exp", |call| unary(call, f64::exp)),
    ("Ln", |call| unary(call, f64::ln)),
    ("Ld", |call| unary(call, f64::log2)),
    ("Log", |call| binary(call, f64::log)),
    ("Rt", |call| binary(call, |x, degree| x.powf(degree.recip()))),
    ("Hypot", |call| binary(call, f64::hypot)),
    ("Pi", |_| Ok(PI.into())),
    ("Sin", |call| unary(call, f64::sin)),
    ("Cos", |call| unary(call, f64::cos)),
    ("Tan", |call| unary(call, f64::tan)),
    ("ASin", |call| unary(call, f64::asin)),
    ("ACos", |call| unary(call, f64::acos)),
    ("ATan", |call| unary(call, f64::atan)),
    ("ATan2", |call| binary(call, |y, x| if x == 0.0 { 0.0 } else { y.atan2(x) })),
    ("Deg", |call| unary(call, f64::to_degrees)),
    ("Rad", |call| unary(call, f64::to_radians)),
    ("Add", |call| operator(call, Infix::Add)),
    ("Sub", |call| operator(call, Infix::Subtract)),
    ("Mul", |call| operator(call, Infix::Multiply)),
    ("Div", |call| operator(call, Infix::Divide)),
    ("Mod", |call| operator(call, Infix::Remainder)),
    ("Pow", |call| operator(call, Infix::Power)),
    ("RawDiv", |call| binary(call, |x, y| x / y)),
    ("IsNan", |call| Ok(call.number(0)?.is_nan().into())),
    ("IsInf", |call| Ok(call.number(0)?.is_infinite().into())),
    ("IsFinite", |call| Ok(call.number(0)?.is_finite().into())),
    ("Min", |call| extreme(call, f64::min)),
    ("Max", |call| extreme(call, f64::max)),
    ("Limit", |call| Ok(call.number(0)?.max(call.number(1)?).min(call.number(2)?).into())),
    ("Wrap", wrap),
    ("BitXor", |call| operator(call, Infix::BitXor)),
    ("BitComplement", |call| unary(call, |x| signed(!bits(x)))),
    ("BitSet", |call| binary(call, |x, index| signed(bits(x) | bit(index)))),
    ("BitClear", |call| binary(call, |x, index| signed(bits(x) & !bit(index)))),
    ("BitTest", |call| binary(call, |x, index| (bits(x) & bit(index) != 0).into())),
    ("Shl", |call| shift(call, |x, by| x.unbounded_shl(by).into())),
    ("Shr", |call| shift(call, |x, by| x.unbounded_shr(by).into())),
    ("Sar", |call| shift(call, |x, by| (x as i32).unbounded_shr(by).into())),
    ("Cast", cast),
    ("RGB", |call| {
        let [red, green, blue] =
            [call.integer(0)?, call.integer(1)?, call.integer(2)?].map(|it| it as u8);
        Ok(f64::from(u32::from_be_bytes([0, red, green, blue])).into())
    }),
    ("Red", |call| unary(call, |color| bits(color).to_be_bytes()[1].into())),
    ("Green", |call| unary(call, |color| bits(color).to_be_bytes()[2].into())),
    ("Blue", |call| unary(call, |color| bits(color).to_be_bytes()[3].into())),
];

fn unary(call: &mut Call, function: fn(f64) -> f64) -> Result {
    call.number(0).map(|x| function(x).into())
}

fn binary(call: &mut Call, function: fn(f64, f64) -> f64) -> Result {
    Ok(function(call.number(0)?, call.number(1)?).into())
}

fn operator(call: &mut Call, operator: Infix) -> Result {
    let (left, right) = (call.number(0)?, call.number(1)?);
    operators::calculate(call.machine, operator, left, right)
}

fn extreme(call: &mut Call, choose: fn(f64, f64) -> f64) -> Result {
    let first = call.number(0)?;
    (1..call.arguments.len())
        .try_fold(first, |chosen, index| Ok(choose(chosen, call.number(index)?)))
        .map(Value::Number)
}

fn wrap(call: &mut Call) -> Result {
    let (x, low, high) = (call.number(0)?, call.number(1)?, call.number(2)?);
    Ok(Value::Number(match x {
        _ if x < low => x - low + high,
        _ if x >= high => x - high + low,
        _ => x,
    }))
}

fn bit(index: f64) -> u32 {
    1_u32.unbounded_shl(bits(index))
}

fn shift(call: &mut Call, function: fn(u32, u32) -> f64) -> Result {
    if call.flag_or(2, false)? {
        return call.unsupported("on more than 32 bits");
    }
    Ok(function(bits(call.number(0)?), bits(call.number(1)?)).into())
}

fn cast(call: &mut Call) -> Result {
    let unused = 32 - call.width(2)?;
    let (kept, is_signed) =
        (bits(call.number(0)?) << unused, call.argument(1)?.is_truthy(call.machine)?);
    Ok(Value::Number(if is_signed {
        (kept as i32 >> unused).into()
    } else {
        (kept >> unused).into()
    }))
}
