//! Measures words and whitespace eight bytes at a time, which avoids a mispredicted branch per run.

const EACH_BYTE: u64 = u64::MAX / 0xFF;
const HIGH_BITS: u64 = EACH_BYTE * 0x80;

/// Whether `byte` can be part of a name or a number.
#[inline]
pub(crate) fn is_word_byte(byte: u8) -> bool {
    static TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

/// How many bytes at the start of `bytes` can be part of a name or a number.
#[inline]
pub(crate) fn word_length(bytes: &[u8]) -> usize {
    run_length(bytes, |chunk| {
        let lower_case = chunk | (EACH_BYTE * 0x20);
        between(lower_case, b'a', b'z') | between(chunk, b'0', b'9') | between(chunk, b'_', b'_')
    })
}

/// How many spaces and tabs `bytes` starts with.
#[inline]
pub(crate) fn whitespace_length(bytes: &[u8]) -> usize {
    run_length(bytes, |chunk| between(chunk, b' ', b' ') | between(chunk, b'\t', b'\t'))
}

/// `matches` must set the high bit of each byte that belongs to the run, and never of a zero byte.
#[inline]
fn run_length(bytes: &[u8], matches: impl Fn(u64) -> u64) -> usize {
    let mut length = 0;
    loop {
        let rest = &bytes[length..];
        let chunk = u64::from_le_bytes(rest.first_chunk().copied().unwrap_or_else(|| padded(rest)));
        let others = (chunk | !matches(chunk & !HIGH_BITS)) & HIGH_BITS;
        if others != 0 {
            return length + others.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
}

#[cold]
fn padded(bytes: &[u8]) -> [u8; 8] {
    std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0))
}

/// Sets the high bit of each byte that is in `first..=last`. The bytes must be ASCII, so that no
/// addition carries into the next byte.
#[inline]
fn between(chunk: u64, first: u8, last: u8) -> u64 {
    let at_least = |bound: u8| chunk + EACH_BYTE * u64::from(0x80 - bound);
    at_least(first) & !at_least(last + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_is_classified_correctly_at_every_offset() {
        for (byte, before) in (0..=u8::MAX).flat_map(|byte| (0..20).map(move |it| (byte, it))) {
            let run = |filler| [vec![filler; before], vec![byte, filler]].concat();
            let expected = |goes_on: bool| before + if goes_on { 2 } else { 0 };
            assert_eq!(word_length(&run(b'z')), expected(is_word_byte(byte)));
            assert_eq!(whitespace_length(&run(b' ')), expected(matches!(byte, b' ' | b'\t')));
        }
    }
}
