//! Prints floating-point numbers as C++ streams do, or exactly.

use std::fmt::Write;

/// How many digits a number gets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Digits {
    /// The fewest that read back to the same number. There is no exponent, so Mathematica reads them too.
    Exact,
    /// Significant digits, like `%g`.
    General(usize),
    /// Decimals, like `%f`.
    Fixed(usize),
    /// Decimals before an exponent, like `%e`.
    Scientific(usize),
}

impl Digits {
    pub(crate) fn print(self, out: &mut String, number: f64) {
        match self {
            _ if !number.is_finite() => out.push_str(&number.to_string().to_lowercase()),
            Self::Exact | Self::General(1..) if self.shows_as_integer(number) => {
                out.push_str(itoa::Buffer::new().format(number as i32))
            }
            Self::Exact => write!(out, "{number}").unwrap_or_default(),
            Self::Fixed(decimals) => write!(out, "{number:.decimals$}").unwrap_or_default(),
            Self::Scientific(decimals) => {
                let exponent = mantissa(out, number, decimals);
                write!(out, "e{exponent:+03}").unwrap_or_default();
            }
            Self::General(digits) => {
                let (first, digits) = (out.len() + usize::from(number.is_sign_negative()), digits.max(1));
                let exponent = mantissa(out, number, digits - 1);
                let is_plain = (-4..digits as i32).contains(&exponent);
                if is_plain && exponent != 0 {
                    move_point(out, first, exponent);
                }
                if out[first..].contains('.') {
                    out.truncate(out.trim_end_matches('0').trim_end_matches('.').len());
                }
                if !is_plain {
                    write!(out, "e{exponent:+03}").unwrap_or_default();
                }
            }
        }
    }

    fn shows_as_integer(self, number: f64) -> bool {
        let digits = if let Self::General(digits) = self { digits.min(9) } else { 9 };
        number.abs() < f64::from(10_i32.pow(digits as u32))
            && f64::from(number as i32).to_bits() == number.to_bits()
    }
}

/// Prints the number's first digit and its `decimals` after a point, and returns its power of ten.
fn mantissa(out: &mut String, number: f64, decimals: usize) -> i32 {
    write!(out, "{number:.decimals$e}").unwrap_or_default();
    let end = out.rfind('e').unwrap_or(out.len());
    let exponent = out[end..].trim_start_matches('e').parse().unwrap_or(0);
    out.truncate(end);
    exponent
}

/// Multiplies the mantissa whose digits start at `first` by a power of ten, from −4 to its number of decimals.
fn move_point(out: &mut String, first: usize, exponent: i32) {
    if out.len() > first + 1 {
        out.remove(first + 1);
    }
    match usize::try_from(exponent) {
        Ok(places) => out.insert(first + 1 + places, '.'),
        Err(_) => out.insert_str(first, &"0.000"[..1 + exponent.unsigned_abs() as usize]),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn general_digits_are_those_of_printf() {
        let numbers = [
            0.0,
            1.0 / 3.0,
            -2.5,
            1e-4,
            1e-5,
            100_000.0,
            999_999.5,
            1.234_567e120,
            -0.0,
            -99_999.95,
            -0.012_5,
            1e6,
        ];
        let printed = numbers.map(|number| {
            let mut text = String::new();
            super::Digits::General(6).print(&mut text, number);
            text
        });
        assert_eq!(
            printed,
            [
                "0",
                "0.333333",
                "-2.5",
                "0.0001",
                "1e-05",
                "100000",
                "1e+06",
                "1.23457e+120",
                "-0",
                "-99999.9",
                "-0.0125",
                "1e+06"
            ]
        );
    }
}
