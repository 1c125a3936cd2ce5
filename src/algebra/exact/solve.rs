//! Exact systems of linear equations.
//!
//! Elimination in fractions makes long numbers on the way to short ones. So a system is solved modulo some primes,
//! at as many Nc as it takes, and the answer is put together from that. It must solve the system modulo a further prime.

use indexmap::IndexSet;
use num_bigint::BigInt;
use num_rational::BigRational as Rational;
use num_traits::Zero;
use rustc_hash::FxBuildHasher;

use super::modular::{Prime, Remainders};
use super::{Caveats, Exact, MAX_BITS, Unit};
use crate::error::{Result, refuse};
use crate::linear::{Field, Matrix, reduce};
use crate::runtime::memory;

/// The most products modulo a prime in one solution, which take about half a minute.
const MAX_MODULAR_WORK: f64 = 2e10;
/// The most products of terms, where the entries have i, roots or the user's symbols.
const MAX_DIRECT_WORK: usize = 1 << 24;
/// The most values of Nc for one prime: twice the degree of the answer.
const MAX_POINTS: usize = 400;

/// A matrix, as its distinct entries and which of them stands where.
pub(crate) struct Table {
    pub(crate) values: Vec<Exact>,
    pub(crate) places: Matrix<u32>,
}

pub(crate) struct Solution {
    /// The columns that do not depend on those before them.
    pub(crate) independent: Vec<usize>,
    /// A row for each of them, and a column for each right-hand side.
    pub(crate) shares: Table,
}

fn too_large<T>(unknowns: usize) -> Result<T> {
    refuse!(
        TooLarge,
        "the exact components in these {unknowns} vectors are too long to find: ask for decimal numbers, or for one Nc"
    )
}

impl Table {
    /// From the entries that are not zero, each with its row and column.
    pub(crate) fn sparse<'a>(
        rows: usize,
        columns: usize,
        entries: impl Iterator<Item = ((usize, usize), &'a Exact)>,
    ) -> Result<Self> {
        let (mut places, mut values, zero) =
            (Matrix::filled(rows, columns, 0)?, IndexSet::<_, FxBuildHasher>::default(), Exact::zero());
        values.insert(&zero);
        let what = || format!("{rows} x {columns} exact entries");
        for (place, entry) in entries {
            memory::grow(&mut values, 1, what)?;
            places[place] = values.insert_full(entry).0 as u32;
        }
        memory::require(values.iter().map(|value| 200.0 * value.weight() as f64).sum(), what)?;
        Ok(Self { values: memory::collected(values.into_iter().cloned(), what)?, places })
    }

    fn of(matrix: Matrix<Exact>) -> Result<Self> {
        let (values, places) = distinct(matrix.row_count(), matrix.column_count(), matrix.into_entries())?;
        Ok(Self { values, places })
    }

    pub(crate) fn get(&self, row: usize, column: usize) -> &Exact {
        &self.values[self.places[(row, column)] as usize]
    }

    pub(crate) fn try_map(self, convert: impl FnMut(&Exact) -> Result<Exact>) -> Result<Self> {
        let what = || format!("{} exact entries", self.values.len());
        Ok(Self { values: memory::try_collected(self.values.iter().map(convert), what)?, ..self })
    }

    /// Writes each further column as a combination of the first `unknowns`. `None` if some column is none.
    pub(crate) fn solve(&self, unknowns: usize) -> Result<Option<Solution>> {
        let ratios = self.values.iter().map(Ratio::of).collect::<Result<Option<Vec<_>>>>()?;
        let solution = match ratios {
            Some(ratios) => Modular::new(ratios, &self.places, unknowns).solve()?,
            None => self.solve_directly(unknowns)?,
        };
        let caveats = self.values.iter().fold(Caveats::default(), |all, value| all | value.caveats);
        let marked = |Solution { independent, shares }| {
            let shares = shares.try_map(|share| Ok(share.clone().with_caveats(caveats)))?;
            Ok(Solution { independent, shares })
        };
        solution.map(marked).transpose()
    }

    fn solve_directly(&self, unknowns: usize) -> Result<Option<Solution>> {
        memory::require(1000.0 * self.places.entries().len() as f64, || {
            format!("solving for {unknowns} components")
        })?;
        let values = self.values.iter().map(Exact::lowest_terms).collect::<Result<Vec<_>>>()?;
        let mut matrix = self.places.try_map(|&place| Ok(values[place as usize].clone()))?;
        let independent = reduce(&mut Direct { work: 0, unknowns }, &mut matrix, unknowns)?;
        let shares = shares(&matrix, independent.len(), unknowns, Exact::is_zero)?;
        shares.map(|shares| Ok(Solution { independent, shares: Self::of(shares)? })).transpose()
    }
}

fn distinct<T: std::hash::Hash + Eq>(
    rows: usize,
    columns: usize,
    entries: Vec<T>,
) -> Result<(Vec<T>, Matrix<u32>)> {
    let (mut values, what) =
        (IndexSet::<T, FxBuildHasher>::default(), || format!("{rows} x {columns} exact entries"));
    let place = |entry| memory::grow(&mut values, 1, what).map(|()| values.insert_full(entry).0 as u32);
    let places =
        Matrix::from_entries(rows, columns, memory::try_collected(entries.into_iter().map(place), what)?)?;
    Ok((memory::collected(values.into_iter(), what)?, places))
}

/// The solution in a reduced matrix, if it has one.
fn shares<T: Clone>(
    matrix: &Matrix<T>,
    rank: usize,
    unknowns: usize,
    is_zero: fn(&T) -> bool,
) -> Result<Option<Matrix<T>>> {
    let is_solved = matrix.rows().skip(rank).all(|row| row[unknowns..].iter().all(is_zero));
    let entry = |row, column| matrix[(row, unknowns + column)].clone();
    is_solved.then(|| Matrix::from_fn(rank, matrix.column_count() - unknowns, entry)).transpose()
}

struct Direct {
    work: usize,
    unknowns: usize,
}

impl Direct {
    fn times(&mut self, a: &Exact, b: &Exact) -> Result<Exact> {
        self.work += a.weight() * b.weight();
        if self.work > MAX_DIRECT_WORK { too_large(self.unknowns) } else { a.times(b) }
    }
}

impl Field for Direct {
    type Number = Exact;

    fn merit(&self, number: &Exact) -> Option<f64> {
        (!number.is_zero()).then(|| -(number.weight() as f64))
    }

    fn normalise(&mut self, row: &mut [Exact]) -> Result<()> {
        let inverse = row[0].inverse()?;
        row.iter_mut()
            .try_for_each(|entry| self.times(entry, &inverse)?.lowest_terms().map(|scaled| *entry = scaled))
    }

    fn subtract(&mut self, row: &mut [Exact], pivot: &[Exact]) -> Result<()> {
        let share = -row[0].clone();
        for (entry, other) in row.iter_mut().zip(pivot).filter(|pair| !share.is_zero() && !pair.1.is_zero()) {
            *entry += self.times(&share, other)?;
            *entry = entry.lowest_terms()?;
        }
        Ok(())
    }
}

/// The integer coefficients of the polynomials in Nc above and below the line.
struct Ratio([Vec<BigInt>; 2]);

impl Ratio {
    fn of(value: &Exact) -> Result<Option<Self>> {
        let mut above = value.without_cf()?;
        above.check_powers()?;
        let mut below = Exact::from(Rational::from(above.denominator()));
        let lowest = above.units().map(|unit| unit.powers[1]).fold(0, i32::min);
        below = below.times(&Exact::power_product([0, -lowest, 0]))?;
        let sums = above
            .units()
            .next()
            .map(|unit| unit.sums().map(|(sum, twice)| (sum.clone(), (-twice / 2).max(0))).collect());
        let sums: std::collections::BTreeMap<_, _> = sums.unwrap_or_default();
        above = above.times(&below)?;
        for (sum, power) in sums.into_iter().filter(|sum| sum.1 > 0) {
            below = below.checked_times(&Exact::from(&sum).power(power)?)?;
            above = above.times(&Unit::ONE.with_rest(|rest| rest.sums = [(sum, 2 * power)].into()).into())?;
        }
        let integers = |polynomial: Exact| {
            let mut integers = Vec::new();
            for (unit, fraction) in polynomial.terms {
                (unit == Unit::new([0, unit.powers[1], 0])).then_some(())?;
                integers.resize(unit.powers[1] as usize, BigInt::zero());
                integers.push(fraction.into_raw().0);
            }
            Some(integers)
        };
        Ok(integers(above).zip(integers(below)).map(|pair| Self(pair.into())))
    }
}

/// What is the same for every prime, but for a chance of about 2⁻⁶⁰.
#[derive(PartialEq)]
struct SolutionShape {
    independent: Vec<usize>,
    places: Matrix<u32>,
    /// The numbers of coefficients in the denominator, and in each numerator.
    lengths: [usize; 2],
}

enum Outcome {
    /// With the coefficients of the common denominator, and then of the numerator of each distinct entry.
    Solved(SolutionShape, Vec<u64>),
    Unsolvable,
    /// The prime divides a denominator.
    Unlucky,
}

struct Modular<'a> {
    ratios: Vec<Ratio>,
    places: &'a Matrix<u32>,
    unknowns: usize,
    /// At how many Nc the last prime was solved.
    points: usize,
    work: f64,
}

impl<'a> Modular<'a> {
    fn new(ratios: Vec<Ratio>, places: &'a Matrix<u32>, unknowns: usize) -> Self {
        Self { ratios, places, unknowns, points: 1, work: 0.0 }
    }

    fn solve(mut self) -> Result<Option<Solution>> {
        let (mut known, mut guess, mut next_guess) =
            (None::<(SolutionShape, Remainders)>, None::<Vec<Rational>>, 0);
        for prime in Prime::all() {
            let previous = match (known.take(), guess.take()) {
                (Some((shape, _)), Some(guess)) if self.is_solved_by(&shape, &guess, prime) => {
                    return shape.solution(&guess).map(Some);
                }
                (previous, _) => previous,
            };
            let (shape, numbers) = match self.modulo(prime)? {
                Outcome::Solved(shape, numbers) => (shape, numbers),
                Outcome::Unsolvable => return Ok(None),
                Outcome::Unlucky => {
                    known = previous;
                    continue;
                }
            };
            let earlier = previous.filter(|previous| previous.0 == shape).map(|previous| previous.1);
            // One prime proves that columns are independent, but not that they are dependent.
            let is_shape_sure = earlier.is_some() || shape.independent.len() == self.unknowns;
            let mut remainders = earlier.unwrap_or_else(|| Remainders::none(numbers.len()));
            memory::require(60.0 * numbers.len() as f64, || {
                format!("solving for {} components", self.unknowns)
            })?;
            remainders.add(prime, &numbers);
            // Reducing the fractions takes the square of their length.
            let reducing = numbers.len() as f64 * (remainders.bits() as f64).powi(2) / 8.0;
            if remainders.bits() > MAX_BITS || self.work + reducing > MAX_MODULAR_WORK {
                break;
            } else if is_shape_sure && remainders.bits() >= next_guess {
                (guess, next_guess) = (remainders.fractions(), remainders.bits() * 5 / 4);
            }
            known = Some((shape, remainders));
        }
        too_large(self.unknowns)
    }

    /// Puts a guess into the equations, at an arbitrary Nc and for an arbitrary combination of the right-hand sides.
    fn is_solved_by(&self, shape: &SolutionShape, guess: &[Rational], prime: Prime) -> bool {
        let (mixture, nc) = (prime.arbitrary(0), prime.arbitrary(1));
        let (Some(values), Some(guess)) = (
            values_at(&self.ratios_modulo(prime), nc, prime),
            guess.iter().map(|fraction| prime.of_fraction(fraction)).collect::<Option<Vec<_>>>(),
        ) else {
            return false;
        };
        let mixed = |values: &[u64], places: &[u32]| {
            prime.value(&Vec::from_iter(places.iter().map(|&place| values[place as usize])), mixture)
        };
        let (below, above) = guess.split_at(shape.lengths[0]);
        let above =
            Vec::from_iter(above.chunks(shape.lengths[1]).map(|numerator| prime.value(numerator, nc)));
        let (below, shares) =
            (prime.value(below, nc), Vec::from_iter(shape.places.rows().map(|row| mixed(&above, row))));
        let holds = |row: &[u32]| {
            let entries = shape.independent.iter().map(|&column| values[row[column] as usize]);
            let left =
                entries.zip(&shares).map(|(entry, &share)| i128::from(prime.times(entry, share))).sum();
            prime.of_wide(left) == prime.times(below, mixed(&values, &row[self.unknowns..]))
        };
        below != 0 && self.places.rows().all(holds)
    }

    fn ratios_modulo(&self, prime: Prime) -> Vec<[Vec<u64>; 2]> {
        let of_ratio = |ratio: &Ratio| {
            ratio.0.each_ref().map(|integers| Vec::from_iter(integers.iter().map(|c| prime.of_integer(c))))
        };
        self.ratios.iter().map(of_ratio).collect()
    }

    fn modulo(&mut self, mut prime: Prime) -> Result<Outcome> {
        let ratios = self.ratios_modulo(prime);
        let is_constant = ratios.iter().flatten().all(|polynomial| polynomial.len() <= 1);
        let (mut first, mut points, mut samples, mut mixtures) =
            (None, Vec::new(), Vec::<Vec<u64>>::new(), Vec::new());
        let evaluating: usize = ratios.iter().flatten().map(|polynomial| 150 + 8 * polynomial.len()).sum();
        let (below, degree) = loop {
            self.work += (self.places.entries().len() * self.unknowns + evaluating) as f64;
            if self.work > MAX_MODULAR_WORK || points.len() > MAX_POINTS {
                return too_large(self.unknowns);
            }
            let nc = prime.arbitrary(1 + points.len());
            let Some(values) = values_at(&ratios, nc, prime) else { return Ok(Outcome::Unlucky) };
            let mut matrix = self.places.try_map(|&place| Ok(values[place as usize]))?;
            let independent = reduce(&mut prime, &mut matrix, self.unknowns)?;
            let Some(shares) = shares(&matrix, independent.len(), self.unknowns, u64::is_zero)? else {
                return Ok(Outcome::Unsolvable);
            };
            let (sample, places) =
                distinct(shares.row_count(), shares.column_count(), shares.into_entries())?;
            let found = (independent, places);
            if *first.get_or_insert_with(|| found.clone()) != found {
                return Ok(Outcome::Unlucky);
            }
            // An arbitrary combination of the entries has their common denominator.
            mixtures.push(prime.value(&sample, prime.arbitrary(0)));
            points.push(nc);
            samples.push(sample);
            if is_constant {
                break (vec![1], 0);
            } else if points.len() >= self.points {
                match prime.denominator(&points, &mixtures)? {
                    Some(found) => break found,
                    None => self.points += 1 + self.points / 8,
                }
            }
        };
        let scales = Vec::from_iter(points.iter().map(|&nc| prime.value(&below, nc)));
        let above = prime.interpolated(&points[..=degree], samples[0].len(), |point, entry| {
            prime.times(samples[point][entry], scales[point])
        })?;
        let lengths = [below.len(), degree + 1];
        let solved = |(independent, places)| {
            Outcome::Solved(SolutionShape { independent, places, lengths }, [below, above].concat())
        };
        Ok(first.map_or(Outcome::Unlucky, solved))
    }
}

/// `None` if a denominator vanishes.
fn values_at(ratios: &[[Vec<u64>; 2]], nc: u64, prime: Prime) -> Option<Vec<u64>> {
    let value = |[above, below]: &[Vec<u64>; 2]| {
        Some(prime.times(prime.value(above, nc), prime.inverse(prime.value(below, nc))?))
    };
    ratios.iter().map(value).collect()
}

impl SolutionShape {
    fn solution(self, numbers: &[Rational]) -> Result<Solution> {
        let polynomial = |coefficients: &[Rational]| {
            let units = (0..).map(|nc| Unit::new([0, nc, 0]));
            Exact::from_terms(units.zip(coefficients.iter().cloned()), Caveats::default())
        };
        let (below, above) = numbers.split_at(self.lengths[0]);
        let inverse = polynomial(below).inverse()?;
        let values = above
            .chunks(self.lengths[1])
            .map(|numerator| polynomial(numerator).times(&inverse)?.lowest_terms());
        let values = memory::try_collected(values, || format!("{} exact components", numbers.len()))?;
        Ok(Solution { independent: self.independent, shares: Table { values, places: self.places } })
    }
}
