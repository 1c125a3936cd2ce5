//! Square roots, and inverses of sums that may have them.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational as Rational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::numbers::nearly_the_root;
use super::ratio::Column;
use super::{Caveats, Exact, Unit};
use crate::classic::Monomial;
use crate::error::{Result, refuse};

/// Square factors are tried up to this, which finds all those of a number below 2⁴⁸.
const LARGEST_TRIED: u32 = 1 << 16;
/// Each root that is taken out of a divisor may double its terms. From this many on, a plain number is rounded.
const MANY_TERMS: usize = 64;

/// a and b with a² b = `number`.
fn split_off_square(mut number: BigInt) -> (BigInt, BigInt) {
    let (mut outside, mut inside) = (BigInt::one(), BigInt::one());
    // Trying is slow for a long number, and a square that stays under the root does no harm to the value.
    let most = (LARGEST_TRIED >> (number.bits() / 64).min(8)).min(number.cbrt().to_u32().unwrap_or(u32::MAX));
    for factor in 2..=most {
        while (&number % factor).is_zero() {
            number /= factor;
            if (&inside % factor).is_zero() {
                (inside, outside) = (inside / factor, outside * factor);
            } else {
                inside *= factor;
            }
        }
    }
    let last = number.sqrt();
    if &last * &last == number { (outside * last, inside) } else { (outside, inside * number) }
}

/// The square root of a fraction that is not negative.
pub(super) fn root_of_fraction(square: &Rational) -> Result<Exact> {
    let root = |number: &BigInt| {
        let (outside, inside) = split_off_square(number.clone());
        Exact::term(Unit::ONE.with_rest(|rest| rest.radicand = inside), outside.into())
    };
    root(square.numer())
        .times(&root(square.denom()))?
        .times(&Rational::new(1.into(), square.denom().clone()).into())
}

fn inverse_of_term(unit: &Unit, fraction: &Rational) -> Result<Exact> {
    let mut opposite = unit.with_powers(Monomial::new(1, unit.powers).inverse()?.powers());
    if unit.rest().is_some() {
        opposite = opposite.with_rest(|rest| {
            rest.symbols.values_mut().chain(rest.sums.values_mut()).for_each(|power| *power = -*power);
            rest.word = rest.word.inverse();
        });
    }
    // What the two have in common, i and the other roots, leaves their squares.
    let (squares, integer) = unit.times(&opposite)?;
    let number = Exact::term(opposite, (fraction * integer.unwrap_or_else(BigInt::one)).recip());
    number.times(&Exact::power_product(squares.powers.map(|power| -power)))
}

impl Exact {
    /// The root that is positive at large Nc. It has a value only where all the factors under it are positive.
    pub(crate) fn square_root(&self) -> Result<Self> {
        let square = self.without_roots().lowest_terms()?;
        let is_simple = |column: &Column| {
            let is_plain =
                column.unit.rest().is_none_or(|rest| !rest.has_names() && !rest.has_symbolic_root());
            is_plain && !column.unit.is_imaginary && column.scale.is_positive()
        };
        let columns = square.columns()?;
        let Column { unit, scale, sum } = match &columns[..] {
            [] => return Ok(square),
            [column] if is_simple(column) => column,
            _ => refuse!(
                Invalid,
                "a square root must be of a number that is not negative, or of a ratio of polynomials in Nc and \
                 TR that is positive at large Nc"
            ),
        };
        let [tr, nc, _] = unit.powers;
        let symbols = Unit::new([tr.div_euclid(2), nc.div_euclid(2), 0]).with_rest(|rest| {
            rest.sums = unit.sums().map(|(sum, twice)| (sum.clone(), twice / 2)).collect();
            rest.roots = [tr.is_odd(), nc.is_odd()];
        });
        let symbols = Self::factorised_power(sum, 1)?.times(&symbols.into())?;
        let mut caveats = Caveats {
            least_nc: (nc != 0).then_some(0),
            needs_positive_tr: tr != 0,
            has_root_of_cf: self.units().any(|unit| unit.powers[2] > 0),
            ..Caveats::default()
        };
        for sum in symbols.sums() {
            let Some(least) = sum.positive_from() else {
                refuse!(Invalid, "the sum under a square root is negative up to an Nc of over a billion");
            };
            caveats.least_nc = caveats.least_nc.max(Some(least));
        }
        let number =
            if square.is_rounded() { nearly_the_root(scale, 128).into() } else { root_of_fraction(scale)? };
        Ok(symbols.times(&number)?.with_caveats(caveats | square.caveats))
    }

    /// Changes the sign of one of its square roots or of i, unless all its terms have the same ones.
    fn with_one_root_negated(&self) -> Option<Self> {
        let first = self.units().next()?;
        let has_root = |unit: &Unit, at: usize| unit.rest().is_some_and(|rest| rest.roots[at]);
        // Each number under a root either has this divisor, or has nothing in common with it.
        let divisor =
            self.units().map(Unit::radicand).find(|radicand| *radicand != first.radicand()).map(|other| {
                let unshared = other.lcm(&first.radicand()) / other.gcd(&first.radicand());
                let narrowed = |all: BigInt, unit: &Unit| {
                    Some(all.gcd(&unit.radicand())).filter(|gcd| !gcd.is_one()).unwrap_or(all)
                };
                self.units().fold(unshared, narrowed)
            });
        let negated = |has: &dyn Fn(&Unit) -> bool| {
            self.units().any(|unit| has(unit) != has(first)).then(|| self.with_signs_changed(has))
        };
        negated(&|unit| unit.is_imaginary)
            .or_else(|| [0, 1].into_iter().find_map(|at| negated(&|unit| has_root(unit, at))))
            .or_else(|| {
                negated(&|unit| {
                    divisor.as_ref().is_some_and(|divisor| unit.radicand().is_multiple_of(divisor))
                })
            })
            .or_else(|| {
                let is_under_root =
                    |unit: &Unit, sum| unit.sums().any(|factor| factor.0 == sum && factor.1.is_odd());
                self.sums().into_iter().find_map(|sum| negated(&|unit| is_under_root(unit, sum)))
            })
    }

    /// One over it. A sum must be one in Nc alone, apart from a factor that all its terms have.
    pub fn inverse(&self) -> Result<Self> {
        if let [(unit, fraction)] = &self.terms[..] {
            return Ok(inverse_of_term(unit, fraction)?.with_caveats(self.caveats));
        }
        // (a + b)(a − b) has one root fewer.
        let (mut above, mut below) = (Self::one(), self.expanded()?);
        while let Some(partner) = below.with_one_root_negated() {
            if below.terms.len().max(above.terms.len()) >= MANY_TERMS && self.is_number() {
                return self.without_roots().inverse();
            }
            (above, below) = (above.checked_times(&partner)?, below.checked_times(&partner)?.expanded()?);
        }
        let columns = below.columns()?;
        let Column { unit, scale, sum } = match &columns[..] {
            [] => refuse!(Invalid, "division by zero"),
            [column] => column,
            _ => refuse!(
                Invalid,
                "cannot divide by a sum whose terms differ in their powers of a symbol other than Nc"
            ),
        };
        let mut over_sum = Self::factorised_power(sum, -2)?;
        // A power of Nc² − 1 alone becomes one of CF, which ColorFull's polynomials can hold.
        let powers = Vec::from_iter(over_sum.units().flat_map(Unit::sums).map(|sum| sum.1));
        if matches!(powers[..], [a, b] if a == b) {
            over_sum = over_sum.with_sums_as_cf()?;
        }
        Ok(above.times(&inverse_of_term(unit, scale)?)?.times(&over_sum)?.with_caveats(below.caveats))
    }
}
