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
            Self::Exact | Self::General(1..) if number == 1.0 => out.push('1'),
            Self::Exact => write!(out, "{number}").unwrap_or_default(),
            Self::Fixed(decimals) => write!(out, "{number:.decimals$}").unwrap_or_default(),
            Self::Scientific(decimals) => {
                let (mantissa, exponent) = scientific(number, decimals);
                write!(out, "{mantissa}e{exponent:+03}").unwrap_or_default();
            }
            Self::General(digits) => {
                let decimals = digits.max(1) - 1;
                let (mantissa, exponent) = scientific(number, decimals);
                match usize::try_from(decimals as i64 - exponent) {
                    Ok(decimals) if exponent >= -4 => {
                        out.push_str(without_zeros(&format!("{number:.decimals$}")))
                    }
                    _ => write!(out, "{}e{exponent:+03}", without_zeros(&mantissa)).unwrap_or_default(),
                }
            }
        }
    }
}

fn scientific(number: f64, decimals: usize) -> (String, i64) {
    let text = format!("{number:.decimals$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.into(), exponent.parse().unwrap_or(0))
}

fn without_zeros(digits: &str) -> &str {
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
}

#[cfg(test)]
mod tests {
    #[test]
    fn general_digits_are_those_of_printf() {
        let numbers = [0.0, 1.0 / 3.0, -2.5, 1e-4, 1e-5, 100_000.0, 999_999.5, 1.234_567e120];
        let printed = numbers.map(|number| {
            let mut text = String::new();
            super::Digits::General(6).print(&mut text, number);
            text
        });
        assert_eq!(printed, ["0", "0.333333", "-2.5", "0.0001", "1e-05", "100000", "1e+06", "1.23457e+120"]);
    }
}
