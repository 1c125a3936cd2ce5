//! Sums with rational coefficients.
//!
//! The library keeps integers exact, but not fractions. So an amplitude is split into parts that have only
//! integers, each with one number in front, and what the library makes of those is added up here.

use std::collections::BTreeMap;

use colorfull::{Amplitude, Complex64, LargeNc, Monomial, Parameters, Polynomial, Structure};
use indexmap::IndexMap;
use num_complex::Complex;
use num_rational::BigRational as Rational;
use num_traits::Zero;

use crate::Outcome;
use crate::factorise::{Expanded, Powers};
use crate::rational::{rational, whole};

/// A complex fraction, and whether it is known to be what was meant.
pub struct Number {
    value: Complex<Rational>,
    is_exact: bool,
    size: f64,
}

impl Number {
    fn new(number: Complex64) -> Self {
        let (re, im) = (rational(number.re), rational(number.im));
        Self { value: Complex::new(re.0, im.0), is_exact: re.1 && im.1, size: number.l1_norm() }
    }

    pub fn conjugate_times(&self, other: &Self) -> Self {
        let value = self.value.conj() * &other.value;
        Self { value, is_exact: self.is_exact && other.is_exact, size: self.size * other.size }
    }
}

/// The amplitude as a sum of numbers times amplitudes of integers. If there are more than `most` different
/// numbers, it stays whole, and counts as rounded.
pub fn split(mut amplitude: Amplitude, most: usize) -> Outcome<Vec<(Number, Amplitude)>> {
    amplitude.collect_terms()?;
    let scalar = Structure::new([]).with_factor(amplitude.scalar().clone());
    let mut parts = IndexMap::<_, Vec<_>>::new();
    for term in amplitude.terms().iter().chain([&scalar]) {
        let mut factors = IndexMap::<_, Vec<_>>::new();
        for monomial in term.factor().terms().iter().filter(|monomial| !monomial.is_zero()) {
            let bits = [monomial.number.re, monomial.number.im].map(f64::to_bits);
            factors.entry(bits).or_default().push(Monomial { number: Complex64::ONE, ..*monomial });
        }
        let lines = Structure::new(term.lines().iter().cloned());
        for (bits, factor) in factors {
            parts.entry(bits).or_default().push(lines.clone().with_factor(Polynomial::from_iter(factor)));
        }
        if parts.len() > most {
            return Ok(vec![(Number { is_exact: false, ..Number::new(Complex64::ONE) }, amplitude.clone())]);
        }
    }
    let part = |([re, im], terms): ([u64; 2], _)| {
        (Number::new(Complex64::new(f64::from_bits(re), f64::from_bits(im))), Amplitude::new(terms))
    };
    Ok(parts.into_iter().map(part).collect())
}

/// A polynomial with complex fractions for coefficients.
#[derive(Default)]
pub struct Exact {
    pub terms: BTreeMap<Powers, Complex<Rational>>,
    /// The summed sizes of what was added to each term with rounding in it.
    rounded: BTreeMap<Powers, f64>,
}

fn powers_of(term: &Monomial) -> Powers {
    [term.tr_power, term.nc_power, term.cf_power]
}

fn monomial([tr_power, nc_power, cf_power]: Powers) -> Monomial {
    Monomial { tr_power, nc_power, cf_power, ..Monomial::ONE }
}

impl Exact {
    /// Adds `weight` times a polynomial that the library has worked out.
    pub fn add(&mut self, weight: &Number, polynomial: &Polynomial) -> Outcome {
        for term in polynomial.terms().iter().filter(|term| !term.is_zero()) {
            if !term.number.is_finite() {
                let cause = "a coefficient is beyond the range of a double".into();
                return Err(colorfull::Error::TooLarge(cause).into());
            }
            let number = Number::new(term.number);
            // An integer that has outgrown a double may look like a short decimal.
            if !(weight.is_exact && number.is_exact && number.size < 1e15) {
                *self.rounded.entry(powers_of(term)).or_default() +=
                    weight.size * term.coefficient().l1_norm();
            }
            self.add_term(powers_of(term), &weight.value * number.value * whole(term.integer));
        }
        Ok(())
    }

    fn add_term(&mut self, powers: Powers, coefficient: Complex<Rational>) {
        let sum = self.terms.remove(&powers).unwrap_or_default() + coefficient;
        if !sum.is_zero() {
            self.terms.insert(powers, sum);
        }
    }

    pub fn is_exact(&self) -> bool {
        self.rounded.is_empty()
    }

    /// How far rounding may have moved the value. It fails at a pole.
    pub fn uncertainty(&self, parameters: &Parameters) -> Outcome<f64> {
        let size_of = |powers: &Powers| parameters.evaluate(&monomial(*powers).into()).map(Complex64::norm);
        self.terms.keys().try_for_each(|powers| size_of(powers).map(drop))?;
        let sizes = self.rounded.iter().map(|(powers, size)| Ok(size * size_of(powers)?));
        Ok(4.0 * f64::EPSILON * sizes.sum::<Outcome<f64>>()?)
    }

    /// The real and the imaginary part, with CF multiplied out.
    pub fn expanded(&self) -> Outcome<[Expanded; 2]> {
        let terms = || self.terms.iter();
        Ok([
            Expanded::new(terms().map(|(powers, z)| (powers, &z.re)))?,
            Expanded::new(terms().map(|(powers, z)| (powers, &z.im)))?,
        ])
    }

    fn order(&self) -> Option<i64> {
        self.terms.keys().map(|&powers| monomial(powers).order()).max()
    }

    /// Keeps the terms that lead at large Nc among all the sums.
    pub fn keep_leading(sums: &mut [&mut Self], limit: LargeNc) -> Outcome {
        for sum in sums.iter_mut() {
            if sum.terms_of_order(sum.order(), LargeNc::Strict)?.terms.is_empty() {
                // The terms that seem to lead cancel, and CF hides what is left of them.
                let parts = sum.expanded()?;
                sum.terms.clear();
                for (part, unit) in parts.iter().zip([Complex::from(whole(1)), Complex::i()]) {
                    part.fractions().for_each(|(powers, fraction)| sum.add_term(powers, &unit * fraction));
                }
            }
        }
        let order = sums.iter().filter_map(|sum| sum.order()).max();
        for sum in sums {
            **sum = sum.terms_of_order(order, limit)?;
        }
        Ok(())
    }

    fn terms_of_order(&self, order: Option<i64>, limit: LargeNc) -> Outcome<Self> {
        let mut kept = Self::default();
        let Some(order) = order else { return Ok(kept) };
        let leading = |term| Polynomial::from(term).leading(limit).map(|term| powers_of(&term.terms()[0]));
        for (&powers, coefficient) in self.terms.iter().filter(|term| monomial(*term.0).order() == order) {
            kept.add_term(leading(monomial(powers))?, coefficient.clone());
        }
        for (&[tr, nc, cf], size) in &self.rounded {
            if let Ok(excess @ 0..) = i32::try_from(monomial([tr, nc, cf]).order() - order) {
                *kept.rounded.entry(leading(monomial([tr, nc - excess, cf]))?).or_default() += size;
            }
        }
        Ok(kept)
    }
}
