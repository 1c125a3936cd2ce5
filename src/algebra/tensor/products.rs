//! The exact scalar products of two lists of combinations.
//!
//! A combination is cut into parts, each a weight times small integers. Those meet the table of the structures' products
//! in machine integers, and only the distinct sums turn into fractions.

use std::collections::BTreeMap;
use std::ops::Range;

use indexmap::IndexSet;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational as Rational;
use num_traits::{One, ToPrimitive, Zero};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::baryons::Arrays;
use super::combinations::{Combination, Structures};
use crate::algebra::exact::{Exact, Table, Unit};
use crate::classic::{Gram, Method, Pairing, Pattern, Powers};
use crate::error::{Result, refuse};
use crate::linear::Matrix;
use crate::runtime::{interrupt, memory};

/// The longest integer in a vector, over its common denominator. The work grows as its fourth power.
const MAX_BITS: u64 = 4096;

/// A part of a combination: the place of its weight, and its integers, each with its structure's place in the table.
struct Part(usize, Vec<(usize, i64)>);

pub(crate) struct Products {
    pattern: Pattern,
    /// The table's distinct values, as counts of some of `powers`.
    values: Vec<Vec<(usize, i64)>>,
    powers: Vec<Powers>,
    weights: IndexSet<Exact, FxBuildHasher>,
    bras: Vec<Vec<Part>>,
    kets: Vec<Vec<Part>>,
}

fn what() -> String {
    "the exact scalar products of some vectors".into()
}

/// The structures that some combinations have.
fn used(vectors: &[Combination]) -> Result<IndexSet<u32, FxBuildHasher>> {
    let mut used = IndexSet::default();
    for vector in vectors {
        memory::grow(&mut used, vector.0.len(), what)?;
        used.extend(vector.0.iter().map(|term| term.0));
    }
    Ok(used)
}

impl Products {
    /// Contracts each structure of the bras with each structure of the kets.
    pub(crate) fn new(structures: &Structures, bras: &[Combination], kets: &[Combination]) -> Result<Self> {
        let (rows, columns) = (used(bras)?, used(kets)?);
        let skeletons = |used: &IndexSet<u32, _>| {
            memory::collected(used.iter().map(|&at| structures.skeletons[at as usize].clone()), what)
        };
        let (legs, mut powers) = (&structures.legs, IndexSet::<_, FxBuildHasher>::default());
        let (values, pattern) = if structures.epsilon_ends.is_empty() {
            let pairing = Pairing { legs, with_conjugates: false, method: Method::Memoised };
            let Gram { values, pattern } = Gram::new(&skeletons(&rows)?, &skeletons(&columns)?, pairing)?;
            let values = values.iter().map(|value| {
                Vec::from_iter(value.counts().map(|(power, count)| (powers.insert_full(power).0, count)))
            });
            (memory::collected(values, what)?, pattern)
        } else {
            let (values, pattern) = Arrays::new(legs, &structures.epsilon_ends)
                .products(&skeletons(&rows)?, &skeletons(&columns)?)?;
            powers.insert([legs.gluons.len() as i32, -(legs.gluons.len() as i32), 0]);
            (values.into_iter().map(|count| vec![(0, count)]).collect(), pattern)
        };

        // No sum of products of a count and two digits may leave an i128.
        let largest = values.iter().flatten().map(|term| term.1.unsigned_abs()).max().unwrap_or(0);
        let spare = 126
            - (u128::from(largest) + 1).ilog2()
            - (rows.len() + 1).ilog2()
            - (columns.len() + 1).ilog2()
            - 3;
        let (powers, weights) = (powers.into_iter().collect(), IndexSet::default());
        let mut products = Self { pattern, values, powers, weights, bras: Vec::new(), kets: Vec::new() };
        products.bras =
            memory::try_collected(bras.iter().map(|bra| products.parts(bra, &rows, spare / 2)), what)?;
        products.kets =
            memory::try_collected(kets.iter().map(|ket| products.parts(ket, &columns, spare / 2)), what)?;
        Ok(products)
    }

    /// For each unit, the numerators over one denominator are cut into digits of so many bits.
    fn parts(
        &mut self,
        vector: &Combination,
        places: &IndexSet<u32, FxBuildHasher>,
        bits: u32,
    ) -> Result<Vec<Part>> {
        let (mut groups, mut parts, mut caveats) =
            (BTreeMap::<&Unit, Vec<_>>::new(), Vec::new(), Default::default());
        for (structure, coefficient) in &vector.0 {
            let place = places.get_index_of(structure).unwrap_or_default();
            coefficient
                .terms
                .iter()
                .for_each(|(unit, fraction)| groups.entry(unit).or_default().push((place, fraction)));
            caveats = coefficient.caveats | caveats;
        }
        let base = BigInt::one() << bits;
        for (unit, terms) in groups {
            let below = terms.iter().fold(BigInt::one(), |all, term| {
                term.1.denom() / term.1.denom().gcd(&(&all % term.1.denom())) * all
            });
            memory::require(terms.len() as f64 * (100.0 + below.bits() as f64), what)?;
            let mut rest = Vec::from_iter(
                terms.iter().map(|(place, ratio)| (*place, ratio.numer() * (&below / ratio.denom()))),
            );
            if let Some(length) = rest.iter().map(|term| term.1.bits()).find(|&length| length > MAX_BITS) {
                refuse!(TooLarge, "a vector has a coefficient of {length} bits; the limit is {MAX_BITS}");
            }
            let mut scale = Rational::new_raw(BigInt::one(), below);
            while !rest.is_empty() {
                let digit = |(place, integer): &mut (usize, BigInt)| {
                    let digit;
                    (*integer, digit) = integer.div_rem(&base);
                    (*place, digit.to_i64().unwrap_or_default())
                };
                let digits = rest.iter_mut().map(digit).collect();
                memory::grow(&mut self.weights, 1, what)?;
                let weight = Exact::term(unit.clone(), scale.clone()).with_caveats(caveats);
                parts.push(Part(self.weights.insert_full(weight).0, digits));
                rest.retain(|term| !term.1.is_zero());
                if !rest.is_empty() {
                    scale *= &base;
                }
            }
        }
        Ok(parts)
    }

    /// The products of some bras with every ket.
    pub(crate) fn rows(&self, range: Range<usize>) -> Result<Table> {
        let (length, columns) = (self.powers.len(), self.pattern.column_count());
        let indices = memory::collected(0..self.values.len() as u32, what)?;
        let (mut cursor, mut row) = (self.pattern.cursor(&indices), memory::filled(columns, 0, what)?);
        let mut table =
            Table { values: Vec::new(), places: Matrix::filled(range.len(), self.kets.len(), 0)? };
        let (mut known, mut key, mut covectors) =
            (FxHashMap::<Vec<i128>, u32>::default(), Vec::new(), Vec::new());
        for (at, bra) in self.bras[range].iter().enumerate() {
            // For each part of the bra and each column, the counts of their product.
            covectors.clear();
            memory::resize(&mut covectors, bra.len() * columns * length, 0_i128, what)?;
            for (part, covector) in bra.iter().zip(covectors.chunks_mut((columns * length).max(1))) {
                for &(structure, digit) in &part.1 {
                    interrupt::check()?;
                    cursor.fill(structure, &mut row)?;
                    for (sums, &value) in covector.chunks_mut(length).zip(&row) {
                        for &(power, count) in &self.values[value as usize] {
                            sums[power] += i128::from(count) * i128::from(digit);
                        }
                    }
                }
            }
            for (column, ket) in self.kets.iter().enumerate() {
                // For each pair of parts, their two weights and then their counts.
                key.clear();
                memory::grow(&mut key, bra.len() * ket.len() * (2 + length), what)?;
                for ((bra_part, left), right) in
                    bra.iter().enumerate().flat_map(|left| ket.iter().map(move |right| (left, right)))
                {
                    let start = key.len() + 2;
                    key.extend([left.0 as i128, right.0 as i128]);
                    key.resize(start + length, 0);
                    for &(structure, digit) in &right.1 {
                        let counts = &covectors[(bra_part * columns + structure) * length..][..length];
                        key[start..]
                            .iter_mut()
                            .zip(counts)
                            .for_each(|(sum, count)| *sum += count * i128::from(digit));
                    }
                }
                table.places[(at, column)] = match known.get(&key) {
                    Some(&place) => place,
                    None => {
                        let value = self.value(&key)?;
                        memory::require((size_of_val(&key[..]) + 400 * value.weight()) as f64, what)?;
                        memory::grow(&mut known, 1, what)?;
                        memory::push(&mut table.values, value, what)?;
                        *known.entry(key.clone()).or_insert(table.values.len() as u32 - 1)
                    }
                };
            }
        }
        Ok(table)
    }

    fn value(&self, key: &[i128]) -> Result<Exact> {
        let of_pair = |pair: &[i128]| {
            let counts = self.powers.iter().zip(&pair[2..]).filter(|term| *term.1 != 0);
            let terms = counts.map(|(powers, &count)| (Unit::new(*powers), BigInt::from(count).into()));
            interrupt::check()?;
            let weight = self.weights[pair[0] as usize].conjugate().times(&self.weights[pair[1] as usize])?;
            Exact::from_terms(terms, Default::default()).times(&weight)
        };
        key.chunks(2 + self.powers.len()).map(of_pair).sum()
    }
}
