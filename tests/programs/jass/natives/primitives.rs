//! Printing, conversions, strings and maths.

use super::NativeResult;
use crate::jass::machine::Machine;
use crate::jass::value::Value;

pub fn call(machine: &mut Machine, name: &str, arguments: &[Value]) -> NativeResult {
    Ok(Some(match (name, arguments) {
        ("DoNothing" | "InitBlizzard", []) => Value::Null,
        ("BJDebugMsg" | "DisplayTextToPlayer" | "DisplayTimedTextToPlayer", [.., text]) => {
            let lines = text.bytes().split(|&byte| byte == b'\n');
            machine.outcome.printed.extend(lines.map(<[u8]>::to_vec));
            Value::Null
        }
        ("I2S", [number]) => Value::Text(number.integer().to_string().into()),
        ("R2S", [number]) => Value::Text(format!("{:.3}", number.real()).into()),
        ("I2R", [number]) => Value::Real(number.real()),
        ("R2I", [number]) => Value::Integer(number.real() as i32),
        ("S2I", [text]) => Value::Integer(leading_number(text.bytes())),
        ("StringLength", [text]) => Value::Integer(text.bytes().len() as i32),
        ("StringHash", [text]) => Value::Integer(hash(text.bytes())),
        ("SubString", [text, from, to]) => {
            let offset = |index: &Value| usize::try_from(index.integer()).unwrap_or(0);
            Value::Text(text.bytes().iter().take(offset(to)).skip(offset(from)).copied().collect())
        }
        ("ModuloInteger", [dividend, divisor]) if divisor.integer() > 0 => {
            Value::Integer(dividend.integer().rem_euclid(divisor.integer()))
        }
        // Always returning the lower bound keeps runs deterministic.
        ("GetRandomInt", [lowest, _]) => lowest.clone(),
        _ => return Ok(None),
    }))
}

fn leading_number(text: &[u8]) -> i32 {
    let length = text.iter().take_while(|byte| b"+-0123456789".contains(byte)).count();
    let parse = |end| String::from_utf8_lossy(&text[..end]).parse().ok();
    (1..=length).rev().find_map(parse).unwrap_or_default()
}

/// This is not the game's hash function, but it also ignores case.
fn hash(text: &[u8]) -> i32 {
    text.iter().fold(0, |hash: i32, byte| {
        hash.wrapping_mul(31).wrapping_add(byte.to_ascii_uppercase().into())
    })
}
