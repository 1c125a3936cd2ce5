//! A polynomial in the form that one would write by hand.

use std::collections::BTreeMap;
use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational as Rational;
use num_traits::{One, Signed, Zero};

use super::{Exact, Unit, numbers};
use crate::error::Result;
use crate::poly::Monomial;

/// Factors Nc² ± k and Nc ± k are tried up to this k.
const LARGEST_TRIED: i32 = 144;

/// How a notation writes its numbers and symbols.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    /// The names of TR, Nc and CF.
    pub(crate) symbols: [&'static str; 3],
    pub(crate) i: &'static str,
    pub(crate) times: &'static str,
    /// What stands before a decimal's exponent.
    pub(crate) exponent: &'static str,
    /// Whether a CF below the line is cancelled against Nc² − 1 above it.
    pub(crate) cancels: bool,
    pub(crate) is_latex: bool,
}

impl Style {
    pub(crate) const COLORFULL: Self = Self {
        symbols: ["TR", "Nc", "CF"],
        i: "I",
        times: " ",
        exponent: "e",
        cancels: false,
        is_latex: false,
    };
}

/// Joins terms by their signs. No terms are 0.
pub(crate) fn joined(terms: impl IntoIterator<Item = String>) -> String {
    let mut text = String::new();
    for term in terms {
        match (text.is_empty(), term.strip_prefix('-')) {
            (true, _) => text = term,
            (false, Some(size)) => text.extend([" - ", size]),
            (false, None) => text.extend([" + ", &term]),
        }
    }
    if text.is_empty() { "0".into() } else { text }
}

/// `factor` times `rest`, with a factor of 1 left out.
pub(crate) fn times(factor: &str, separator: &str, rest: &str) -> String {
    match factor {
        _ if rest.is_empty() => factor.into(),
        "1" | "-1" => factor.replace('1', rest),
        _ => format!("{factor}{separator}{rest}"),
    }
}

impl Exact {
    /// Such as `\frac{T_R^{2} \, (N_c^{2} - 1)}{N_c}`. As a factor, a sum gets brackets.
    pub fn to_latex(&self, is_factor: bool) -> Result<String> {
        let style = Style {
            symbols: ["T_R", "N_c", "C_F"],
            i: "i",
            times: " \\, ",
            exponent: " \\cdot 10^{",
            cancels: true,
            is_latex: true,
        };
        if is_factor { self.spelled_as_factor(style) } else { self.spelled(style) }
    }

    /// Such as `TR Nc (Nc^2 - 1)` or `-(Nc^2 - 1)^2/(4 Nc)`. With roots or rounding, the coefficients are decimals.
    pub(crate) fn spelled(&self, style: Style) -> Result<String> {
        Ok(joined(self.spelled_parts(style)?))
    }

    /// The same, in brackets if it could not otherwise multiply what follows.
    pub(crate) fn spelled_as_factor(&self, style: Style) -> Result<String> {
        let parts = self.spelled_parts(style)?;
        let has_i_and_sum = |part: &String| {
            part.contains(style.i) && style.times == " " && (part.contains(" + ") || part.contains(" - "))
        };
        Ok(if parts.len() > 1 || parts.iter().any(has_i_and_sum) {
            format!("({})", joined(parts))
        } else {
            joined(parts)
        })
    }

    /// The real and the imaginary part, where they are not zero.
    fn spelled_parts(&self, style: Style) -> Result<Vec<String>> {
        self.check_powers()?;
        let (is_rounded, mut parts) = (self.without_roots().is_rounded, Vec::new());
        for root in [1, -1] {
            let own = Self::from_terms(
                self.terms.iter().filter(|term| term.0.root.signum() == root).cloned(),
                false,
            );
            let own = if style.cancels { own.cancelled()? } else { own.expanded()? }.without_roots();
            let part = Part::new(own.terms.iter(), style);
            let text = if is_rounded { part.in_decimals()? } else { part.factorised() };
            parts.extend(text.map(|text| if root == 1 { text } else { times_i(&text, style) }));
        }
        Ok(parts)
    }
}

/// What cannot be multiplied out is shown as it stands, in ColorFull's own form.
impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plainly = |_| {
            let term = |(unit, fraction): &(Unit, Rational)| {
                format!(
                    "({fraction}) Sqrt[{}] {}{}",
                    unit.root.abs(),
                    if unit.root < 0 { "I " } else { "" },
                    Monomial::new(1, unit.powers)
                )
            };
            joined(self.terms.iter().map(term))
        };
        f.write_str(&self.spelled(Style::COLORFULL).unwrap_or_else(plainly))
    }
}

/// The unit goes in front, since in ColorFull all after a '/' divides.
fn times_i(text: &str, style: Style) -> String {
    let (sign, size) = text.strip_prefix('-').map_or(("", text), |size| ("-", size));
    let ends_number = |at: &usize| !size[*at..].starts_with("*^");
    let end =
        size.match_indices([' ', '*', '/']).map(|found| found.0).find(ends_number).unwrap_or(size.len());
    match size.split_at(end) {
        (number, rest) if number.starts_with(|c: char| c.is_ascii_digit()) => {
            format!("{sign}{}{rest}", times(number, style.times, style.i))
        }
        _ => format!("{sign}{}{}{size}", style.i, style.times),
    }
}

/// Coefficients by the powers of TR and Nc.
type Terms = BTreeMap<(i32, i32), BigInt>;

/// A real polynomial with CF multiplied out: `terms` times CF^`cf_power` over `denominator`.
struct Part {
    terms: Terms,
    denominator: BigInt,
    cf_power: i32,
    style: Style,
}

impl Part {
    fn new<'a>(terms: impl Iterator<Item = &'a (Unit, Rational)> + Clone, style: Style) -> Self {
        let denominator = terms.clone().fold(BigInt::one(), |all, term| all.lcm(term.1.denom()));
        let cf_power = terms.clone().next().map_or(0, |term| term.0.powers[2]);
        let whole = |(Unit { powers, .. }, fraction): &(Unit, Rational)| {
            ((powers[0], powers[1]), fraction.numer() * (&denominator / fraction.denom()))
        };
        Self { terms: terms.map(whole).collect(), denominator, cf_power, style }
    }

    fn symbols(&self, powers: [i32; 3]) -> Vec<(String, i32)> {
        self.style.symbols.map(String::from).into_iter().zip(powers).collect()
    }

    /// Such as `(1.4142135623730951 TR Nc^2 - 0.5)`; `None` for zero.
    fn in_decimals(&self) -> Result<Option<String>> {
        let term = |(&(tr, nc), c): (&(i32, i32), &BigInt)| {
            let number =
                numbers::nearest_double(&[(Unit::ONE, Rational::new(c.clone(), self.denominator.clone()))])?
                    .re;
            let digits = format!("{number:?}");
            let end = if self.style.is_latex && digits.contains('e') { "}" } else { "" };
            let digits = digits.trim_end_matches(".0").replace('e', self.style.exponent) + end;
            Ok(self.quotient(&digits, "1", &self.symbols([tr, nc, self.cf_power])))
        };
        let terms = by_falling_nc(&self.terms).map(term).collect::<Result<Vec<_>>>()?;
        Ok(match terms.len() {
            0 => None,
            1 => Some(joined(terms)),
            _ => Some(format!("({})", joined(terms))),
        })
    }

    /// `None` for zero.
    fn factorised(&self) -> Option<String> {
        let lowest_tr = self.terms.keys().map(|powers| powers.0).min()?;
        let lowest_nc = self.terms.keys().map(|powers| powers.1).min()?;
        let sign = by_falling_nc(&self.terms).next()?.1.signum();
        // The remainder first: the binary algorithm is slow for numbers of unlike size.
        let content = self.terms.values().map(Signed::abs).reduce(|all, c| all.gcd(&(c % &all)))? * sign;
        let lowered =
            |(&(tr, nc), c): (&(i32, i32), &BigInt)| ((tr - lowest_tr, nc - lowest_nc), c / &content);
        let mut rest: Terms = self.terms.iter().map(lowered).collect();

        let mut factors = self.symbols([lowest_tr, lowest_nc, self.cf_power]);
        let divisors = [2, 1]
            .into_iter()
            .flat_map(|degree| (1..=LARGEST_TRIED).flat_map(move |k| [(degree, k), (degree, -k)]));
        for (degree, k) in divisors {
            let mut count = 0;
            while let Some(quotient) = (rest.len() > 1).then(|| divided(&rest, degree, k)).flatten() {
                (rest, count) = (quotient, count + 1);
            }
            if count > 0 {
                factors.push((
                    format!("({})", joined([self.power(self.style.symbols[1], degree), (-k).to_string()])),
                    count,
                ));
            }
        }
        if rest.len() > 1 {
            let term = |(&(tr, nc), c): (&(i32, i32), &BigInt)| {
                times(
                    &c.to_string(),
                    self.style.times,
                    &self.product(&self.symbols([tr, nc, 0]), 1).join(self.style.times),
                )
            };
            factors.push((format!("({})", joined(by_falling_nc(&rest).map(term))), 1));
        }
        let content = Rational::new(content, self.denominator.clone());
        Some(self.quotient(&content.numer().to_string(), &content.denom().to_string(), &factors))
    }

    fn power(&self, base: &str, exponent: i32) -> String {
        match exponent {
            1 => base.into(),
            _ if self.style.is_latex => format!("{base}^{{{exponent}}}"),
            _ => format!("{base}^{exponent}"),
        }
    }

    /// The factors whose exponents have this sign.
    fn product(&self, factors: &[(String, i32)], sign: i32) -> Vec<String> {
        let chosen = factors.iter().filter(|factor| factor.1.signum() == sign);
        chosen.map(|(base, exponent)| self.power(base, exponent.abs())).collect()
    }

    fn quotient(&self, numerator: &str, denominator: &str, factors: &[(String, i32)]) -> String {
        let separator = self.style.times;
        let above = times(numerator, separator, &self.product(factors, 1).join(separator));
        let below = Vec::from_iter(
            (denominator != "1").then(|| denominator.into()).into_iter().chain(self.product(factors, -1)),
        );
        match &below[..] {
            [] => above,
            _ if self.style.is_latex => {
                let (sign, size) = above.strip_prefix('-').map_or(("", &*above), |size| ("-", size));
                format!("{sign}\\frac{{{size}}}{{{}}}", below.join(separator))
            }
            [below] => format!("{above}/{below}"),
            _ => format!("{above}/({})", below.join(separator)),
        }
    }
}

fn by_falling_nc(terms: &Terms) -> impl Iterator<Item = (&(i32, i32), &BigInt)> {
    let mut terms = Vec::from_iter(terms);
    terms.sort_by_key(|&(&(tr, nc), _)| (nc, tr));
    terms.into_iter().rev()
}

/// The quotient by Nc^`degree` − `k`, if nothing remains. From the lowest power up, a misfit shows soonest.
fn divided(terms: &Terms, degree: i32, k: i32) -> Option<Terms> {
    let (mut quotient, divisor) = (Terms::new(), BigInt::from(k));
    let mut next = terms.keys().next();
    while let Some(&(tr, lowest)) = next {
        let highest = terms.range(..(tr + 1, 0)).next_back()?.0.1;
        for nc in lowest..=highest {
            let at = |terms: &Terms, nc| terms.get(&(tr, nc)).cloned().unwrap_or_default();
            let (coefficient, remainder) = (at(&quotient, nc - degree) - at(terms, nc)).div_rem(&divisor);
            if !remainder.is_zero() || (nc + degree > highest && !coefficient.is_zero()) {
                return None;
            }
            if !coefficient.is_zero() {
                quotient.insert((tr, nc), coefficient);
            }
        }
        next = terms.range((tr + 1, 0)..).next().map(|term| term.0);
    }
    Some(quotient)
}
