//! Jucys's factors on all permutations, with the events side by side.

use super::{RowIndices, Tile, add, mul_add, overlap, scaled};
use crate::runtime::simd::{Real, Vector};

/// The factor (Nc + the swaps of one place with all later ones), which acts within runs of `rows` rows.
pub(crate) struct SwapFactor {
    pub(crate) rows: usize,
    /// The rows that make up one result: the one that is multiplied by Nc, and its neighbours.
    pub(crate) terms: usize,
    pub(crate) sources: RowIndices,
}

impl SwapFactor {
    #[inline(always)]
    fn apply<V: Vector>(&self, nc: V, from: &[Tile<V>], to: &mut [Tile<V>]) {
        match self.terms {
            2 => self.apply_with::<V, 2>(nc, from, to),
            3 => self.apply_with::<V, 3>(nc, from, to),
            4 => self.apply_with::<V, 4>(nc, from, to),
            5 => self.apply_with::<V, 5>(nc, from, to),
            6 => self.apply_with::<V, 6>(nc, from, to),
            7 => self.apply_with::<V, 7>(nc, from, to),
            _ => self.apply_with::<V, 8>(nc, from, to),
        }
    }

    #[inline(always)]
    fn apply_with<V: Vector, const N: usize>(&self, nc: V, from: &[Tile<V>], to: &mut [Tile<V>]) {
        let sources = self.sources.among(self.rows).as_chunks::<N>().0;
        for (from, to) in from.chunks_exact(self.rows).zip(to.chunks_mut(self.rows)) {
            for (result, sources) in to.iter_mut().zip(sources) {
                // SAFETY: the sources are among the rows of a run.
                unsafe {
                    let mut sum = *from.get_unchecked(sources[1] as usize);
                    for &source in sources.iter().skip(2) {
                        sum = add(sum, *from.get_unchecked(source as usize));
                    }
                    *result = mul_add(nc, *from.get_unchecked(sources[0] as usize), sum);
                }
            }
        }
    }
}

/// The tables of the whole pass, from the amplitude to the sums of its overlaps with C·v.
pub(crate) struct Swaps {
    pub(crate) nc: f64,
    pub(crate) scale: f64,
    /// The permutation of each structure.
    pub(crate) places: RowIndices,
    /// For each permutation that has a gluon's singlet: itself, and then the permutations that give it.
    pub(crate) singlets: RowIndices,
    pub(crate) singlet_sources: Vec<u8>,
    /// The last one works out only the wanted results.
    pub(crate) factors: Vec<SwapFactor>,
    /// For each structure, the results that it is multiplied with.
    pub(crate) neighbours: RowIndices,
    /// For each chunk of structures and each sum: the products that are added, and those that are subtracted.
    pub(crate) products: RowIndices,
    /// For each sum, the numbers of those for one structure.
    pub(crate) sums: Vec<[usize; 2]>,
}

impl Swaps {
    /// Structures whose products stay in the first-level cache.
    pub(crate) const CHUNK: usize = 8;
    /// Two copies of this many rows fit in the cache.
    const CACHED_ROWS: usize = 120;

    pub(crate) fn permutations(&self) -> usize {
        self.factors.last().map_or(0, |last| last.rows)
    }

    /// The products of one structure: those with its neighbours, and Nc times the first of them.
    fn products_each(&self) -> usize {
        self.neighbours.len() / self.places.len() + 1
    }

    /// The tiles of scratch that [`Self::add`] needs.
    pub(crate) fn room(&self) -> usize {
        2 * self.permutations() + (Self::CHUNK * self.products_each() + self.sums.len()).div_ceil(2)
    }

    /// Adds the sums of one amplitude, times `weight`.
    #[inline(always)]
    pub(crate) fn add<V: Vector>(
        &self,
        amplitude: &[Tile<V>],
        weight: V,
        room: &mut [Tile<V>],
        sums: &mut [V],
    ) {
        let (results, room) = self.apply(amplitude, room);
        let (totals, products) = room.split_at_mut(self.sums.len());
        self.sum_products::<V, false>(amplitude, results, products, totals);
        for (sum, total) in sums.iter_mut().zip(totals) {
            *sum = weight.mul_add(*total, *sum);
        }
    }

    /// Writes the sums between two amplitudes.
    #[inline(always)]
    pub(crate) fn pair<V: Vector>(
        &self,
        [bra, ket]: [&[Tile<V>]; 2],
        room: &mut [Tile<V>],
        sums: &mut [Tile<V>],
    ) {
        let ((results, room), scale) = (self.apply(ket, room), V::splat(Real::from_double(self.scale)));
        let (re, room) = room.split_at_mut(self.sums.len());
        let (im, products) = room.split_at_mut(self.sums.len());
        self.sum_products::<V, false>(bra, results, products, re);
        self.sum_products::<V, true>(bra, results, products, im);
        for ((sum, re), im) in sums.iter_mut().zip(re).zip(im) {
            *sum = scaled(scale, [*re, *im]);
        }
    }

    /// The wanted entries of C·v, and the rest of the room.
    #[inline(always)]
    fn apply<'a, V: Vector>(
        &self,
        amplitude: &[Tile<V>],
        room: &'a mut [Tile<V>],
    ) -> (&'a [Tile<V>], &'a mut [V]) {
        let (first, room) = room.split_at_mut(self.permutations());
        let (second, room) = room.split_at_mut(self.permutations());
        self.load(amplitude, first);
        let nc = V::splat(Real::from_double(self.nc));
        // Each factor reads one buffer and writes the other. It goes as soon as its run is ready.
        let step = Self::CACHED_ROWS.min(self.permutations());
        for end in (step..=self.permutations()).step_by(step) {
            let (mut from, mut to) = (&mut *first, &mut *second);
            for factor in &self.factors {
                let rows = factor.rows.max(step);
                if !end.is_multiple_of(rows) {
                    break;
                }
                factor.apply(nc, &from[end - rows..end], &mut to[end - rows..end]);
                (from, to) = (to, from);
            }
        }
        (if self.factors.len().is_multiple_of(2) { first } else { second }, room.as_flattened_mut())
    }

    /// Spreads the amplitude over the permutations, and subtracts each gluon's singlet.
    #[inline(always)]
    fn load<V: Vector>(&self, amplitude: &[Tile<V>], rows: &mut [Tile<V>]) {
        rows.fill([V::zero(); 2]);
        for (&place, &value) in self.places.among(rows.len()).iter().zip(amplitude) {
            rows[place as usize] = value;
        }
        let (mut singlets, factor) =
            (self.singlets.among(rows.len()), V::splat(Real::from_double(-self.nc.recip())));
        for &count in &self.singlet_sources {
            let (permutations, mut sum);
            ((permutations, singlets), sum) = (singlets.split_at(1 + usize::from(count)), [V::zero(); 2]);
            for &source in &permutations[1..] {
                // SAFETY: the table's rows are among these.
                sum = add(sum, unsafe { *rows.get_unchecked(source as usize) });
            }
            rows[permutations[0] as usize] = scaled(factor, sum);
        }
    }

    #[inline(always)]
    fn sum_products<V: Vector, const IS_IMAGINARY: bool>(
        &self,
        amplitude: &[Tile<V>],
        results: &[Tile<V>],
        products: &mut [V],
        totals: &mut [V],
    ) {
        let (each, nc) = (self.products_each(), V::splat(Real::from_double(self.nc)));
        let mut neighbours = self.neighbours.among(results.len()).chunks_exact(each - 1);
        let mut terms = self.products.among(products.len());
        totals.fill(V::zero());
        for values in amplitude.chunks(Self::CHUNK) {
            for ((&value, products), neighbours) in
                values.iter().zip(products.chunks_exact_mut(each)).zip(&mut neighbours)
            {
                let value = if IS_IMAGINARY { [V::zero().sub(value[1]), value[0]] } else { value };
                for (product, &row) in products.iter_mut().zip(neighbours) {
                    // SAFETY: the neighbours are among the results.
                    *product = overlap(value, unsafe { *results.get_unchecked(row as usize) });
                }
                products[each - 1] = nc.mul(products[0]);
            }
            // The last chunk is filled up with products of zero.
            products[values.len() * each..Self::CHUNK * each].fill(V::zero());
            for (total, counts) in totals.iter_mut().zip(&self.sums) {
                let mut sums = [V::zero(); 2];
                for (sum, count) in sums.iter_mut().zip(counts) {
                    let sum_terms;
                    (sum_terms, terms) = terms.split_at(count * Self::CHUNK);
                    for chunk in sum_terms.as_chunks::<{ Self::CHUNK }>().0 {
                        let mut values = [V::zero(); Self::CHUNK];
                        for at in 0..Self::CHUNK {
                            // SAFETY: the terms are among the products.
                            values[at] = unsafe { *products.get_unchecked(chunk[at] as usize) };
                        }
                        let [a, b, c, d, e, f, g, h] = values;
                        *sum = sum.add(a.add(b).add(c.add(d)).add(e.add(f).add(g.add(h))));
                    }
                }
                *total = total.add(sums[0].sub(sums[1]));
            }
        }
    }
}
