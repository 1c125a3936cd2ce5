//! A polynomial with exact rational coefficients, in the form that one would write by hand.

use std::collections::BTreeMap;

use colorfull::{Error, Monomial, Polynomial};
use num_rational::BigRational as Rational;
use num_traits::{One, Pow, Signed, Zero};

use crate::Outcome;
use crate::notation::{sum, times};

/// Factors Nc² ± k and Nc ± k are tried up to this k.
const LARGEST_TRIED: i32 = 144;
/// Beyond this power, exact values run to thousands of digits.
const MAX_POWER: i32 = 2000;

fn whole(number: i32) -> Rational {
    Rational::from_integer(number.into())
}

/// The simple fraction that a double stands for: 1/3 for 0.333…, and 1/10 for 0.1.
pub fn rational(number: f64) -> Rational {
    let exact = Rational::from_float(number).unwrap_or_default();
    let tolerance = exact.abs() * Rational::from_float(4.0 * f64::EPSILON).unwrap_or_default();
    // The convergents of the continued fraction.
    let (mut previous, mut current) = ((whole(0), whole(1)), (whole(1), whole(0)));
    let mut rest = exact.clone();
    loop {
        let digit = rest.floor();
        let next = (&digit * &current.0 + &previous.0, &digit * &current.1 + &previous.1);
        previous = std::mem::replace(&mut current, next);
        let candidate = &current.0 / &current.1;
        if (&candidate - &exact).abs() <= tolerance {
            return candidate;
        }
        rest = (rest - digit).recip();
    }
}

/// The real or the imaginary part of a polynomial: coefficients by the powers of Nc and TR, over CF^`cf_below`.
pub struct Exact {
    terms: BTreeMap<(i32, i32), Rational>,
    cf_below: i32,
}

impl Exact {
    /// The real and the imaginary part, and whether the coefficients were small enough to be exact.
    pub fn parts(polynomial: &Polynomial) -> Outcome<([Self; 2], bool)> {
        let powers = polynomial.terms().iter().flat_map(|term| [term.tr_power, term.nc_power, term.cf_power]);
        if powers.map(i32::unsigned_abs).max() > Some(MAX_POWER as u32) {
            return Err(
                Error::TooLarge(format!("exact values are given for powers up to {MAX_POWER}")).into()
            );
        }
        let cf_below = polynomial.terms().iter().map(|term| -term.cf_power).fold(0, i32::max);
        let mut parts = [(); 2].map(|()| Self { terms: BTreeMap::new(), cf_below });
        let mut is_exact = true;
        for term in polynomial.terms() {
            let integer =
                Monomial { integer: 1, number: 1.0.into(), cf_power: term.cf_power + cf_below, ..*term };
            let mut expanded = Polynomial::from(integer);
            expanded.expand_cf()?;
            for (part, number) in parts.iter_mut().zip([term.number.re, term.number.im]) {
                let coefficient = rational(number) * whole(term.integer);
                for piece in expanded.terms() {
                    is_exact &= number.abs().max(piece.number.re.abs()) < 2_f64.powi(50);
                    let value = &coefficient * rational(piece.number.re) * whole(piece.integer);
                    *part.terms.entry((piece.nc_power, piece.tr_power)).or_default() += value;
                }
            }
        }
        parts.iter_mut().for_each(|part| part.terms.retain(|_, coefficient| !coefficient.is_zero()));
        Ok((parts, is_exact))
    }

    /// The value, for parameters at which the polynomial is finite.
    pub fn value(&self, nc: &Rational, tr: &Rational) -> Rational {
        let terms = self
            .terms
            .iter()
            .map(|(&(nc_power, tr_power), c)| c * Pow::pow(nc, nc_power) * Pow::pow(tr, tr_power));
        terms.sum::<Rational>() / Pow::pow(tr * (nc - nc.recip()), self.cf_below)
    }

    /// Such as `TR Nc (Nc^2 - 1)` or `-(Nc^2 - 1)^2/(4 Nc)`; `None` for zero.
    pub fn factorised(&self) -> Option<String> {
        let lowest_nc = self.terms.keys().map(|powers| powers.0).min()?;
        let lowest_tr = self.terms.keys().map(|powers| powers.1).min()?;
        let content = self.terms.values().cloned().reduce(common_divisor)?.abs()
            * self.terms.values().next_back()?.signum();
        let mut rest: BTreeMap<_, _> = self
            .terms
            .iter()
            .map(|(&(nc, tr), c)| ((nc - lowest_nc, tr - lowest_tr), c / &content))
            .collect();

        let mut factors =
            vec![("TR".into(), lowest_tr), ("Nc".into(), lowest_nc), ("CF".into(), -self.cf_below)];
        for (degree, k) in [2, 1]
            .into_iter()
            .flat_map(|degree| (1..=LARGEST_TRIED).flat_map(move |k| [(degree, k), (degree, -k)]))
        {
            let mut count = 0;
            while let Some(quotient) = divided(&rest, degree, k) {
                (rest, count) = (quotient, count + 1);
            }
            factors.push((format!("({})", sum([power("Nc", degree), (-k).to_string()])), count));
        }
        if rest.len() > 1 {
            let term = |(&(nc, tr), c): (&(i32, i32), &Rational)| {
                times(&c.to_string(), " ", &product(&[("TR".into(), tr), ("Nc".into(), nc)], 1))
            };
            factors.push((format!("({})", sum(rest.iter().rev().map(term))), 1));
        }
        let above = times(&content.numer().to_string(), " ", &product(&factors, 1));
        Some(match times(&content.denom().to_string(), " ", &product(&factors, -1)) {
            below if below == "1" => above,
            below if below.contains(' ') => format!("{above}/({below})"),
            below => format!("{above}/{below}"),
        })
    }
}

fn common_divisor(mut a: Rational, mut b: Rational) -> Rational {
    while !b.is_zero() {
        (b, a) = (a % &b, b);
    }
    a
}

/// The quotient by Nc^`degree` − `k`, if nothing remains.
fn divided(
    terms: &BTreeMap<(i32, i32), Rational>,
    degree: i32,
    k: i32,
) -> Option<BTreeMap<(i32, i32), Rational>> {
    // The lowest coefficient of a multiple is a multiple of k.
    let lowest = terms.values().next()?;
    if !(lowest / whole(k)).denom().is_one() {
        return None;
    }
    let (mut rest, mut quotient) = (terms.clone(), BTreeMap::new());
    while let Some(((nc, tr), coefficient)) = rest.pop_last() {
        if !coefficient.is_zero() {
            let lower = (Some(nc - degree).filter(|&power| power >= 0)?, tr);
            *rest.entry(lower).or_default() += &coefficient * whole(k);
            quotient.insert(lower, coefficient);
        }
    }
    Some(quotient)
}

fn power(base: &str, exponent: i32) -> String {
    if exponent == 1 { base.into() } else { format!("{base}^{exponent}") }
}

/// The factors whose exponents have this sign.
fn product(factors: &[(String, i32)], sign: i32) -> String {
    let chosen = factors.iter().filter(|factor| factor.1.signum() == sign);
    Vec::from_iter(chosen.map(|(base, exponent)| power(base, exponent.abs()))).join(" ")
}
