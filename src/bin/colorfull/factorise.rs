//! A polynomial with rational coefficients, in the form that one would write by hand.

use std::collections::BTreeMap;

use colorfull::{Error, Monomial, Polynomial};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational as Rational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

use crate::Outcome;
use crate::notation::{sum, times};

/// Factors Nc² ± k and Nc ± k are tried up to this k.
const LARGEST_TRIED: i32 = 144;
/// Beyond this power, exact values run to thousands of digits.
const MAX_POWER: u32 = 2000;
/// The most terms that multiplying out the powers of CF may work through.
const MAX_WORK: usize = 1 << 20;

/// The powers of TR, Nc and CF.
pub type Powers = [i32; 3];

/// Coefficients by the powers of TR and Nc.
type Terms = BTreeMap<(i32, i32), BigInt>;

/// A real polynomial with CF multiplied out: `terms` over (`denominator` CF^`cf_below`).
pub struct Expanded {
    terms: Terms,
    denominator: BigInt,
    cf_below: i32,
}

impl Expanded {
    pub fn new<'a>(terms: impl Iterator<Item = (&'a Powers, &'a Rational)>) -> Outcome<Self> {
        let mut terms = Vec::from_iter(terms.filter(|term| !term.1.is_zero()));
        if let Some(power) =
            terms.iter().flat_map(|term| term.0).find(|power| power.unsigned_abs() > MAX_POWER)
        {
            let cause = format!(
                "there is a power of {power}, but exact values are given for powers up to {MAX_POWER}"
            );
            return Err(Error::TooLarge(cause).into());
        }
        terms.sort_by_key(|term| term.0[2]);
        let denominator = terms.iter().fold(BigInt::one(), |all, term| all.lcm(term.1.denom()));
        let (lowest, highest) =
            (terms.first().map_or(0, |t| t.0[2].min(0)), terms.last().map_or(0, |t| t.0[2]));
        let mut expanded = Self { terms: Terms::new(), denominator, cf_below: -lowest };
        let (cf, mut work) = (Self::cf()?, 0);
        // Horner's scheme in CF.
        for power in (lowest..=highest).rev() {
            expanded.terms = multiplied(&expanded.terms, &cf.terms);
            while let Some((&[tr, nc, _], coefficient)) = terms.pop_if(|term| term.0[2] == power) {
                *expanded.terms.entry((tr, nc)).or_default() +=
                    coefficient.numer() * (&expanded.denominator / coefficient.denom());
            }
            work += expanded.terms.len();
            if work > MAX_WORK {
                let cause = format!(
                    "multiplying out CF^{highest} takes {work} terms or more; the limit is {MAX_WORK}"
                );
                return Err(Error::TooLarge(cause).into());
            }
        }
        expanded.terms.retain(|_, coefficient| !coefficient.is_zero());
        Ok(expanded)
    }

    /// The terms, which all have one power of CF.
    pub fn fractions(&self) -> impl Iterator<Item = (Powers, Rational)> {
        let fraction = |c: &BigInt| Rational::new(c.clone(), self.denominator.clone());
        self.terms.iter().map(move |(&(tr, nc), c)| ([tr, nc, -self.cf_below], fraction(c)))
    }

    fn cf() -> Outcome<Self> {
        let mut cf = Polynomial::from(Monomial::CF);
        cf.expand_cf()?;
        let terms = cf.terms().iter().map(|term| ((term.tr_power, term.nc_power), term.integer.into()));
        Ok(Self { terms: terms.collect(), denominator: BigInt::one(), cf_below: 0 })
    }

    /// The value, for parameters at which the polynomial is finite.
    pub fn value(&self, nc: &Rational, tr: &Rational) -> Outcome<Rational> {
        let (tr_powers, tr_scale) = whole_powers(tr, self.terms.keys().map(|powers| powers.0));
        let (nc_powers, nc_scale) = whole_powers(nc, self.terms.keys().map(|powers| powers.1));
        let sum: BigInt = self.terms.iter().map(|((a, b), c)| c * &tr_powers[a] * &nc_powers[b]).sum();
        let value = Rational::new(sum, &self.denominator * tr_scale * nc_scale);
        Ok(if self.cf_below == 0 {
            value
        } else {
            value / Pow::pow(Self::cf()?.value(nc, tr)?, self.cf_below)
        })
    }

    /// Such as `1.4142135623730951 TR Nc^2 - 0.5`, for coefficients that are rounded; `None` for zero.
    pub fn in_decimals(&self) -> Option<String> {
        let term = |(&(tr, nc), c): (&(i32, i32), &BigInt)| {
            let number = Rational::new_raw(c.clone(), self.denominator.clone()).to_f64().unwrap_or_default();
            quotient(&decimal(number), "1", &self.symbols(tr, nc))
        };
        let terms = Vec::from_iter(by_falling_nc(&self.terms).map(term));
        match terms.len() {
            0 => None,
            1 => Some(sum(terms)),
            _ => Some(format!("({})", sum(terms))),
        }
    }

    fn symbols(&self, tr: i32, nc: i32) -> Vec<(String, i32)> {
        vec![("TR".into(), tr), ("Nc".into(), nc), ("CF".into(), -self.cf_below)]
    }

    /// Such as `TR Nc (Nc^2 - 1)` or `-(Nc^2 - 1)^2/(4 Nc)`; `None` for zero.
    pub fn factorised(&self) -> Option<String> {
        let lowest_tr = self.terms.keys().map(|powers| powers.0).min()?;
        let lowest_nc = self.terms.keys().map(|powers| powers.1).min()?;
        let sign = by_falling_nc(&self.terms).next()?.1.signum();
        // The remainder first: the binary algorithm is slow for numbers of unlike size.
        let content = self.terms.values().map(Signed::abs).reduce(|all, c| all.gcd(&(c % &all)))? * sign;
        let mut rest: Terms = self
            .terms
            .iter()
            .map(|(&(tr, nc), c)| ((tr - lowest_tr, nc - lowest_nc), c / &content))
            .collect();

        let mut factors = self.symbols(lowest_tr, lowest_nc);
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
            let term = |(&(tr, nc), c): (&(i32, i32), &BigInt)| {
                times(&c.to_string(), " ", &product(&[("TR".into(), tr), ("Nc".into(), nc)], 1))
            };
            factors.push((format!("({})", sum(by_falling_nc(&rest).map(term))), 1));
        }
        let content = Rational::new(content, self.denominator.clone());
        Some(quotient(&content.numer().to_string(), &content.denom().to_string(), &factors))
    }
}

/// The shortest text that reads back to the number.
pub fn decimal(number: f64) -> String {
    format!("{number:?}").trim_end_matches(".0").into()
}

fn by_falling_nc(terms: &Terms) -> impl Iterator<Item = (&(i32, i32), &BigInt)> {
    let mut terms = Vec::from_iter(terms);
    terms.sort_by_key(|&(&(tr, nc), _)| (nc, tr));
    terms.into_iter().rev()
}

/// The wanted powers of a fraction over one denominator, which spares a common divisor for each term.
fn whole_powers(base: &Rational, wanted: impl Iterator<Item = i32>) -> (BTreeMap<i32, BigInt>, BigInt) {
    let wanted = std::collections::BTreeSet::from_iter(wanted.chain([0]));
    let (lowest, highest) = (wanted.first().copied().unwrap_or(0), wanted.last().copied().unwrap_or(0));
    let scaled =
        |k: i32| Pow::pow(base.numer(), k.abs_diff(lowest)) * Pow::pow(base.denom(), highest.abs_diff(k));
    (wanted.into_iter().map(|k| (k, scaled(k))).collect(), scaled(0))
}

fn multiplied(left: &Terms, right: &Terms) -> Terms {
    let mut product = Terms::new();
    for ((a, c), (b, d)) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
        *product.entry((a.0 + b.0, a.1 + b.1)).or_default() += c * d;
    }
    product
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

fn power(base: &str, exponent: i32) -> String {
    if exponent == 1 { base.into() } else { format!("{base}^{exponent}") }
}

/// The factors whose exponents have this sign.
fn product(factors: &[(String, i32)], sign: i32) -> String {
    let chosen = factors.iter().filter(|factor| factor.1.signum() == sign);
    Vec::from_iter(chosen.map(|(base, exponent)| power(base, exponent.abs()))).join(" ")
}

fn quotient(numerator: &str, denominator: &str, factors: &[(String, i32)]) -> String {
    let above = times(numerator, " ", &product(factors, 1));
    match times(denominator, " ", &product(factors, -1)) {
        below if below == "1" => above,
        below if below.contains(' ') => format!("{above}/({below})"),
        below => format!("{above}/{below}"),
    }
}
