//! The standard's `mappings`: for each line, segments of numbers in Base64, each a difference.

use super::Position;

const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
/// A digit holds five bits of a number, and this one if more follow.
const CONTINUES: u64 = 32;

/// Each line gets one segment, at its start.
pub(super) fn encode(lines: &[Option<Position>]) -> String {
    let (mut text, mut last) = (String::new(), [0; 3]);
    for (index, position) in lines.iter().enumerate() {
        text.extend((index > 0).then_some(';'));
        let Some(Position(source, line, column)) = *position else { continue };
        push_number(&mut text, 0);
        for (last, field) in last.iter_mut().zip([source, line, column].map(i64::from)) {
            push_number(&mut text, field - std::mem::replace(last, field));
        }
    }
    text
}

fn push_number(text: &mut String, number: i64) {
    let mut rest = number.unsigned_abs() << 1 | u64::from(number < 0);
    while rest >= CONTINUES {
        text.push(DIGITS[(rest % CONTINUES + CONTINUES) as usize].into());
        rest /= CONTINUES;
    }
    text.push(DIGITS[rest as usize].into());
}

/// Returns `None` for anything that [`encode`] does not write.
pub(super) fn decode(text: &str) -> Option<Vec<Option<Position>>> {
    let mut last = [0_u32; 3];
    let line = |segment: &str| {
        if segment.is_empty() {
            return Some(None);
        }
        let mut digits = segment.bytes();
        take_number(&mut digits)?;
        for field in &mut last {
            *field = (i64::from(*field) + take_number(&mut digits)?).try_into().ok()?;
        }
        digits.next().is_none().then_some(Some(Position(last[0], last[1], last[2])))
    };
    text.split(';').map(line).collect()
}

fn take_number(digits: &mut impl Iterator<Item = u8>) -> Option<i64> {
    let mut bits = 0;
    for (character, shift) in digits.zip((0..35).step_by(5)) {
        let digit = DIGITS.iter().position(|it| *it == character)? as u64;
        bits |= (digit % CONTINUES) << shift;
        if digit < CONTINUES {
            return Some((bits >> 1) as i64 * if bits & 1 == 1 { -1 } else { 1 });
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_spelt_as_the_standard_says() {
        let lines = [None, Some(Position(0, 16, 4)), None, Some(Position(1, 15, 4)), None];
        assert_eq!(encode(&lines), ";AAgBI;;ACDA;");
        assert_eq!(decode(";AAgBI;;ACDA;").as_deref(), Some(&lines[..]));
    }

    #[test]
    fn anything_else_is_refused() {
        for text in ["AAA", "AAAAA", "AADA", "AAAg", "AA!A", "AAAA,AAAA", "AA////////////AA"] {
            assert_eq!(decode(text), None, "{text}");
        }
    }
}
