//! Formats floating-point numbers as C's `printf` does with `%f`, `%e` and `%g`.

/// The C library whose `printf` to imitate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Printf {
    /// ISO C, as in glibc: `1e+06`, `inf`, and an exact half rounds to even.
    Standard,
    /// Windows' `msvcrt.dll`: `1e+006`, `1.#INF`, and an exact half rounds away from zero.
    Msvcrt,
}

impl Printf {
    /// `%.{decimals}f`
    pub fn fixed(self, number: f64, decimals: usize) -> String {
        match self.non_finite(number) {
            Some(text) => text.into(),
            None => format!("{:.decimals$}", self.break_tie(number, decimals as i32)),
        }
    }

    /// `%.{decimals}e`
    pub fn scientific(self, number: f64, decimals: usize) -> String {
        if let Some(text) = self.non_finite(number) {
            return text.into();
        }
        let (mantissa, exponent) = self.mantissa_and_exponent(number, decimals);
        self.with_exponent(&mantissa, exponent)
    }

    /// `%.{significant_digits}g`
    pub fn general(self, number: f64, significant_digits: usize) -> String {
        if let Some(text) = self.non_finite(number) {
            return text.into();
        }
        let decimals = significant_digits.saturating_sub(1);
        let (mantissa, exponent) = self.mantissa_and_exponent(number, decimals);
        match decimals.checked_add_signed(-exponent).filter(|_| exponent >= -4) {
            Some(decimals) => without_trailing_zeros(&self.fixed(number, decimals)).into(),
            None => self.with_exponent(without_trailing_zeros(&mantissa), exponent),
        }
    }

    fn non_finite(self, number: f64) -> Option<&'static str> {
        let [infinity, negative_infinity, nan] = match self {
            Self::Standard => ["inf", "-inf", "nan"],
            Self::Msvcrt => ["1.#INF", "-1.#INF", "-1.#IND"],
        };
        match number {
            f64::INFINITY => Some(infinity),
            f64::NEG_INFINITY => Some(negative_infinity),
            _ => number.is_nan().then_some(nan),
        }
    }

    fn mantissa_and_exponent(self, number: f64, decimals: usize) -> (String, isize) {
        // The logarithm of zero is minus infinity; no other number goes below -324.
        let magnitude = number.abs().log10().floor().max(-400.0) as i32;
        let text = format!("{:.decimals$e}", self.break_tie(number, decimals as i32 - magnitude));
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        (mantissa.into(), exponent.parse().unwrap_or(0))
    }

    fn with_exponent(self, mantissa: &str, exponent: isize) -> String {
        match self {
            Self::Standard => format!("{mantissa}e{exponent:+03}"),
            Self::Msvcrt => format!("{mantissa}e{exponent:+04}"),
        }
    }

    /// Rust rounds an exact half to even. For `Msvcrt`, this moves such a number just past the
    /// half. `decimals` is negative when rounding to tens, hundreds and so on.
    fn break_tie(self, number: f64, decimals: i32) -> f64 {
        let is_tie = || match decimals {
            0.. => (number.abs() * 2_f64.powi(decimals)).fract() == 0.5,
            _ => number.abs() % 10_f64.powi(-decimals) == 10_f64.powi(-decimals) / 2.0,
        };
        if self == Self::Msvcrt && is_tie() {
            number.abs().next_up().copysign(number)
        } else {
            number
        }
    }
}

fn without_trailing_zeros(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}

#[cfg(test)]
mod tests {
    use super::Printf::{Msvcrt, Standard};

    /// A number, a precision, and what glibc prints for `%f`, `%e` and `%g`.
    const GLIBC: &[(f64, usize, [&str; 3])] = &[
        (0.0, 6, ["0.000000", "0.000000e+00", "0"]),
        (-0.0, 6, ["-0.000000", "-0.000000e+00", "-0"]),
        (1.0, 6, ["1.000000", "1.000000e+00", "1"]),
        (-1.5, 6, ["-1.500000", "-1.500000e+00", "-1.5"]),
        (100000.0, 6, ["100000.000000", "1.000000e+05", "100000"]),
        (999999.5, 6, ["999999.500000", "9.999995e+05", "1e+06"]),
        (1234567.0, 6, ["1234567.000000", "1.234567e+06", "1.23457e+06"]),
        (0.0001, 6, ["0.000100", "1.000000e-04", "0.0001"]),
        (0.00001234, 6, ["0.000012", "1.234000e-05", "1.234e-05"]),
        (0.000099999996, 6, ["0.000100", "1.000000e-04", "0.0001"]),
        (2.5, 0, ["2", "2e+00", "2"]),
        (0.125, 2, ["0.12", "1.25e-01", "0.12"]),
        (1250.0, 2, ["1250.00", "1.25e+03", "1.2e+03"]),
        (0.1, 17, ["0.10000000000000001", "1.00000000000000006e-01", "0.10000000000000001"]),
        (1e15, 14, ["1000000000000000.00000000000000", "1.00000000000000e+15", "1e+15"]),
        (5e-324, 3, ["0.000", "4.941e-324", "4.94e-324"]),
        (f64::INFINITY, 6, ["inf", "inf", "inf"]),
        (f64::NEG_INFINITY, 6, ["-inf", "-inf", "-inf"]),
        (f64::NAN, 6, ["nan", "nan", "nan"]),
    ];

    #[test]
    fn the_standard_formats_match_glibc() {
        for &(number, precision, expected) in GLIBC {
            let actual = [
                Standard.fixed(number, precision),
                Standard.scientific(number, precision),
                Standard.general(number, precision),
            ];
            assert_eq!(actual, expected, "{number} with precision {precision}");
        }
    }

    #[test]
    fn msvcrt_has_three_exponent_digits_and_its_own_infinity() {
        assert_eq!(Msvcrt.general(1e6, 6), "1e+006");
        assert_eq!(Msvcrt.scientific(-0.00125, 2), "-1.25e-003");
        assert_eq!(Msvcrt.general(f64::NEG_INFINITY, 6), "-1.#INF");
    }

    #[test]
    fn msvcrt_rounds_an_exact_half_away_from_zero() {
        assert_eq!(Msvcrt.fixed(-2.5, 0), "-3");
        assert_eq!(Msvcrt.general(0.125, 2), "0.13");
        assert_eq!(Msvcrt.general(1250.0, 2), "1.3e+003");
        assert_eq!(Msvcrt.fixed(0.15, 1), "0.1", "0.15 is just below the half in binary");
    }
}
