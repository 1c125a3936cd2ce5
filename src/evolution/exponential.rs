//! The exponential of an operator on a vector, from products alone.
//!
//! It goes in steps, each a Taylor series about the state's own mean value of the operator. A step is as long as the
//! growth of its terms allows, so no bound on the spectrum is needed, which would be several times too wide.

use num_complex::Complex64;

use super::zeros;
use crate::error::{Result, refuse};

/// A step's length times the spread of the eigenvalues. Longer steps need fewer products, and round worse.
pub(super) const REACH: f64 = 6.0;
/// How far a term may exceed the sum. The rounding errors of a step are so many times the precision.
pub(super) const MOST_CANCELLATION: f64 = 500.0;
/// Where a series ends, next to its sum.
const NEGLIGIBLE: f64 = 1e-15;
pub(super) const MOST_TERMS: u32 = 60;
/// Beyond this spread, rounding the operator changes a phase by more than we promise.
const WIDEST_SPREAD: f64 = 1e6;

/// Writes the image of a state.
pub(super) type Operator<'a> = dyn Fn(&[Complex64], &mut [Complex64]) -> Result<()> + 'a;

struct Series<'a> {
    operator: &'a Operator<'a>,
    /// The state, of norm 1, and its image less the mean.
    state: &'a mut [Complex64],
    first: Vec<Complex64>,
    mean: Complex64,
    term: Vec<Complex64>,
    next: Vec<Complex64>,
    sum: Vec<Complex64>,
}

/// What one try at a step has shown.
struct Attempt {
    /// The norm of the sum, if that can be used.
    norm: Option<f64>,
    /// The spread of the eigenvalues, as the terms have felt it.
    spread: f64,
}

/// The size of the largest real or imaginary part.
pub(super) fn largest_part(v: &[Complex64]) -> f64 {
    v.iter().fold(0.0, |largest: f64, entry| largest.max(entry.re.abs()).max(entry.im.abs()))
}

/// exp(`operator`) `v`.
pub(super) fn exponential(operator: &Operator, v: &[Complex64]) -> Result<Vec<Complex64>> {
    let mut state = zeros(v.len())?;
    state.copy_from_slice(v);
    evolve(operator, &mut state).map(|()| state)
}

fn evolve(operator: &Operator, v: &mut [Complex64]) -> Result<()> {
    if let Some(index) = v.iter().position(|entry| !entry.is_finite()) {
        refuse!(Invalid, "entry {index} of the state is {}, but must be finite", v[index]);
    }
    let largest = largest_part(v);
    if largest == 0.0 {
        return Ok(());
    }
    // The size of the state is kept as a logarithm, so that nothing on the way overflows.
    v.iter_mut().for_each(|entry| *entry /= largest);
    let norm = v.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
    v.iter_mut().for_each(|entry| *entry /= norm);
    let (mut growth, mut phase) = (norm.ln(), Complex64::ONE);

    let room = || zeros(v.len());
    let (first, term, next, sum) = (room()?, room()?, room()?, room()?);
    let mut series = Series { operator, state: v, first, mean: Complex64::ZERO, term, next, sum };
    let (mut left, mut spread) = (1.0, 0.0_f64);
    while left > 0.0 {
        spread = series.start()?.max(spread);
        let (step, norm) = loop {
            let mean = series.mean.norm();
            if spread.is_nan() || spread.max(mean) > WIDEST_SPREAD {
                refuse!(
                    TooLarge,
                    "the coefficients are too large: the exponent must stay below {WIDEST_SPREAD:e}"
                );
            }
            let step = left / (left * spread / REACH).ceil().max(1.0);
            let attempt = series.attempt(step)?;
            spread = attempt.spread;
            match attempt.norm {
                Some(norm) => break (step, norm),
                None => spread = spread.max(1.25 * REACH / step),
            }
        };
        series.state.iter_mut().zip(&series.sum).for_each(|(entry, sum)| *entry = sum * norm.recip());
        growth += norm.ln() + series.mean.re * step;
        phase *= Complex64::cis(series.mean.im * step);
        left -= step;
    }
    // In two factors, since either the growth or the first size may be out of range alone.
    let half = (0.5 * growth).exp() * largest.sqrt();
    v.iter_mut().for_each(|entry| *entry = *entry * phase * half * half);
    if !v.iter().all(|entry| entry.is_finite()) {
        refuse!(Overflow, "the state grows by a factor of exp({growth:.0}), beyond the range of a double");
    }
    Ok(())
}

impl Series<'_> {
    /// Finds the mean, and returns the standard deviation about it.
    fn start(&mut self) -> Result<f64> {
        (self.operator)(self.state, &mut self.first)?;
        self.mean = self.state.iter().zip(&self.first).map(|(entry, image)| entry.conj() * image).sum();
        let mut variance = 0.0;
        for (image, entry) in self.first.iter_mut().zip(&*self.state) {
            *image -= self.mean * entry;
            variance += image.norm_sqr();
        }
        Ok(if variance.is_nan() { f64::INFINITY } else { variance.sqrt() })
    }

    fn attempt(&mut self, step: f64) -> Result<Attempt> {
        let mut previous = 0.0;
        for (((term, sum), first), entry) in
            self.term.iter_mut().zip(&mut self.sum).zip(&self.first).zip(&*self.state)
        {
            *term = first * step;
            *sum = entry + *term;
            previous += term.norm_sqr();
        }
        let (mut previous, mut log_factorial) = (previous.sqrt(), 0.0);
        let (mut largest, mut spread) = (previous.max(1.0), previous / step);
        for order in (2..=MOST_TERMS).map(f64::from) {
            (self.operator)(&self.term, &mut self.next)?;
            let (factor, mut size, mut norm) = (step / order, 0.0, 0.0);
            for ((term, sum), image) in self.term.iter_mut().zip(&mut self.sum).zip(&self.next) {
                *term = (image - self.mean * *term) * factor;
                *sum += *term;
                (size, norm) = (size + term.norm_sqr(), norm + sum.norm_sqr());
            }
            let (size, norm) = (size.sqrt(), norm.sqrt());
            log_factorial += order.ln();
            (largest, spread) = (largest.max(size), ((size.ln() + log_factorial) / order).exp() / step);
            if size + previous <= NEGLIGIBLE * norm {
                return Ok(Attempt { norm: (largest <= MOST_CANCELLATION * norm).then_some(norm), spread });
            }
            if spread * step > 2.0 * REACH {
                break;
            }
            previous = size;
        }
        Ok(Attempt { norm: None, spread })
    }
}
