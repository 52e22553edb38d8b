//! Parses number literals.

pub(crate) enum Number {
    Integer(i64),
    Long(i64),
    Float(f64),
    Double(f64),
}

impl Number {
    /// An integer that is too large wraps around.
    pub(crate) fn parse(spelling: &str) -> Self {
        if let Ok(plain) = spelling.parse() {
            return Self::Integer(plain);
        }
        let spelling = spelling.to_ascii_lowercase();
        let digits = spelling.trim_end_matches('l');
        let (radix, digits) = match digits.split_at_checked(2) {
            Some(("0x", digits)) => (16, digits),
            Some(("0b", digits)) => (2, digits),
            _ if digits.bytes().all(|it| it.is_ascii_digit()) => (10, digits),
            _ => {
                let real =
                    digits.trim_end_matches(['d', 'f', 'e', '+', '-']).parse().unwrap_or(0.0);
                return if digits.ends_with('f') { Self::Float(real) } else { Self::Double(real) };
            }
        };
        let digits = digits.chars().filter_map(|it| it.to_digit(radix));
        let bits =
            digits.fold(0, |sum: i64, it| sum.wrapping_mul(radix.into()).wrapping_add(it.into()));
        if spelling.ends_with('l') { Self::Long(bits) } else { Self::Integer(bits) }
    }
}
