//! Conversions between numbers, maths, and random numbers.

use super::{Call, Native};
use crate::interpret::runtime::Result;
use crate::interpret::runtime::value::Value;
use crate::ir::intrinsics;

pub(super) fn find(name: &str) -> Option<Native> {
    Some(match name {
        "I2R" => |call| Ok(Value::Real(call.integer(0)? as f32)),
        "R2I" => |call| Ok(Value::Integer(call.real(0)? as i32)),
        intrinsics::REAL_FROM_BITS => {
            |call| Ok(Value::Real(f32::from_bits(call.integer(0)?.cast_unsigned())))
        }
        intrinsics::BITS_OF_REAL => {
            |call| Ok(Value::Integer(call.real(0)?.to_bits().cast_signed()))
        }
        "Sin" => |call| of_real(call, f32::sin),
        "Cos" => |call| of_real(call, f32::cos),
        "Tan" => |call| of_real(call, f32::tan),
        "Asin" => |call| of_real(call, f32::asin),
        "Acos" => |call| of_real(call, f32::acos),
        "Atan" => |call| of_real(call, f32::atan),
        "SquareRoot" => |call| of_real(call, f32::sqrt),
        "Deg2Rad" => |call| of_real(call, f32::to_radians),
        "Rad2Deg" => |call| of_real(call, f32::to_degrees),
        "RAbsBJ" => |call| of_real(call, f32::abs),
        "Atan2" => |call| of_reals(call, f32::atan2),
        "Pow" => |call| {
            of_reals(
                call,
                |base, power| if base == 0.0 && power < 0.0 { 0.0 } else { base.powf(power) },
            )
        },
        "RMinBJ" => |call| of_reals(call, f32::min),
        "RMaxBJ" => |call| of_reals(call, f32::max),
        "IMinBJ" => |call| of_integers(call, i32::min),
        "IMaxBJ" => |call| of_integers(call, i32::max),
        "IAbsBJ" => |call| Ok(Value::Integer(call.integer(0)?.wrapping_abs())),
        "BlzBitAnd" => |call| of_integers(call, |left, right| left & right),
        "BlzBitOr" => |call| of_integers(call, |left, right| left | right),
        "BlzBitXor" => |call| of_integers(call, |left, right| left ^ right),
        "ModuloInteger" | "ModuloReal" => modulo,
        "GetRandomInt" => |call| {
            let (low, high) = (i64::from(call.integer(0)?), i64::from(call.integer(1)?));
            let offset = i64::from(next_random(call)) % ((high - low).abs() + 1);
            Ok(Value::Integer((low + offset) as i32))
        },
        "GetRandomReal" => |call| {
            let (low, high) = (call.real(0)?, call.real(1)?);
            Ok(Value::Real(low + (high - low).abs() * (next_random(call) as f32 / u32::MAX as f32)))
        },
        "SetRandomSeed" => |call| {
            call.world().random = call.integer(0)? as u64;
            Ok(Value::Nothing)
        },
        _ => return None,
    })
}

/// Outside a function's domain, the game returns 0.
fn real(number: f32) -> Value {
    Value::Real(if number.is_nan() { 0.0 } else { number })
}

fn of_real(call: &Call, function: fn(f32) -> f32) -> Result {
    Ok(real(function(call.real(0)?)))
}

fn of_reals(call: &Call, function: fn(f32, f32) -> f32) -> Result {
    Ok(real(function(call.real(0)?, call.real(1)?)))
}

fn of_integers(call: &Call, function: fn(i32, i32) -> i32) -> Result {
    Ok(Value::Integer(function(call.integer(0)?, call.integer(1)?)))
}

/// A negative remainder has the divisor added to it.
fn modulo(call: &mut Call) -> Result {
    if call.real(1)? == 0.0 {
        call.machine.error("this divides by zero")
    } else if call.name == "ModuloReal" {
        of_reals(call, |number, divisor| match number % divisor {
            remainder if remainder < 0.0 => remainder + divisor,
            remainder => remainder,
        })
    } else {
        of_integers(call, |number, divisor| match number.wrapping_rem(divisor) {
            remainder @ ..0 => remainder.wrapping_add(divisor),
            remainder => remainder,
        })
    }
}

/// Every run draws the same numbers, so that two can be compared.
fn next_random(call: &mut Call) -> u32 {
    let state = &mut call.world().random;
    *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    (*state >> 32) as u32
}
