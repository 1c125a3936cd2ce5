//! The method of the [lattice](crate::sum::lattice) for up to eight items, with events side by side.
//!
//! Here a permutation is a row, in lexicographic order, and every swap is looked up in a table.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::classic::Skeleton;
use crate::error::Result;
use crate::permutation::{self, factorial, lexicographic_rank};
use crate::runtime::memory;
use crate::runtime::simd::{Kernel, Real, Vector, Width};
use crate::sum::kernels::swaps::{SwapFactor, Swaps};
use crate::sum::kernels::{RowIndices, tiles, tiles_mut, what};
use crate::sum::lattice;
use crate::sum::method::{Batch, Costs, Method};
use crate::sum::subject::Subject;

const MAX_ITEMS: usize = 8;

/// The row of a permutation once two of its places are swapped.
fn row_with_swap(word: &[u8], a: usize, b: usize) -> u32 {
    let mut swapped = permutation::Word::default();
    swapped[..word.len()].copy_from_slice(word);
    swapped.swap(a, b);
    lexicographic_rank(&swapped[..word.len()]) as u32
}

/// The factor for the first of `places`, with a result for each of these rows.
fn factor(places: usize, results: impl Iterator<Item = usize>) -> Result<SwapFactor> {
    let mut sources = RowIndices::default();
    for row in results {
        let word = &permutation::lexicographic(row, places)[..places];
        (0..places).try_for_each(|other| sources.extend(&[row_with_swap(word, 0, other)]))?;
    }
    Ok(SwapFactor { rows: factorial(places), terms: places, sources })
}

/// For one gluon after another, each permutation that leaves it in place gets the singlets of those that
/// differ only in having it on a line. Those that can only be zero are left out.
fn singlets(subject: &Subject, places: &[u32]) -> Result<(RowIndices, Vec<u8>)> {
    let items = subject.legs.items();
    let (mut rows, mut counts, mut is_used) =
        (RowIndices::default(), Vec::new(), vec![false; factorial(items)]);
    places.iter().for_each(|&place| is_used[place as usize] = true);
    for gluon in subject.legs.quarks.len()..items {
        let mut listed = Vec::new();
        permutation::for_each_ordering(items, |row, word| {
            if usize::from(word[gluon]) != gluon {
                return;
            }
            let start = listed.len();
            listed.push(row as u32);
            let sources =
                (0..items).filter(|&other| other != gluon).map(|other| row_with_swap(word, gluon, other));
            listed.extend(sources.filter(|&source| is_used[source as usize]));
            let count = listed.len() - start - 1;
            if std::mem::replace(&mut is_used[row], count > 0) || count > 0 {
                counts.push(count as u8);
            } else {
                listed.pop();
            }
        });
        rows.extend(&listed)?;
    }
    Ok((rows, counts))
}

impl Swaps {
    pub(in crate::sum) fn costs(items: usize, structures: usize, with_correlators: bool) -> Costs {
        // Two loads for each swap, and stores for each factor. Eight items leave the second-level cache.
        let factors = factorial(items.min(MAX_ITEMS)) as f64
            * (items * items + 4 * items) as f64
            * if items < 8 { 1.0 } else { 2.0 };
        let cost = |products: usize| {
            (2..=MAX_ITEMS).contains(&items).then_some(factors + (products * structures) as f64)
        };
        match with_correlators {
            true => Costs { tile_of_correlators: cost(4 * items * items), ..Costs::default() },
            false => Costs { tile_of_squares: cost(4), ..Costs::default() },
        }
    }

    pub(in crate::sum) fn new(subject: &Subject, with_correlators: bool) -> Result<Self> {
        let (structures, items) = (subject.listed()?, subject.legs.items());
        memory::require(64.0 * factorial(items) as f64, what)?;
        let places =
            Vec::from_iter(structures.iter().map(|structure| lexicographic_rank(&structure.0) as u32));
        let swaps = (0..items).flat_map(|b| (0..b).map(move |a| (a, b))).filter(|_| with_correlators);
        let swaps = Vec::from_iter([(0, 0)].into_iter().chain(swaps));
        let neighbours_of = |structure: &Skeleton| {
            Vec::from_iter(swaps.iter().map(|&(a, b)| row_with_swap(&structure.0, a, b)))
        };
        let mut wanted: IndexSet<u32, FxBuildHasher> = structures.iter().flat_map(neighbours_of).collect();
        wanted.sort_unstable();
        let mut neighbours = RowIndices::default();
        for row in structures.iter().flat_map(neighbours_of) {
            neighbours.extend(&[wanted.get_index_of(&row).unwrap_or_default() as u32])?;
        }
        let mut factors =
            (2..items).map(|places| factor(places, 0..factorial(places))).collect::<Result<Vec<_>>>()?;
        factors.push(factor(items, wanted.iter().map(|&row| row as usize))?);

        // A structure's products are its own, one for each swap, and its own times Nc.
        let each = swaps.len() + 1;
        let product_of =
            |a: usize, b: usize| if a == b { each - 1 } else { 1 + a.max(b) * (a.max(b) - 1) / 2 + a.min(b) };
        let (mut products, mut sums) = (RowIndices::default(), Vec::new());
        for chunk in structures.chunks(Self::CHUNK) {
            let mut terms = vec![
                [Vec::new(), Vec::new()];
                if with_correlators { subject.charges.sum_count() } else { 1 }
            ];
            for at in 0..Self::CHUNK {
                terms[0][0].push((at * each) as u32);
                for (terms, swaps) in
                    terms[1..].iter_mut().zip(subject.charges.swaps_in(chunk.get(at).unwrap_or(&chunk[0])))
                {
                    swaps.for_each(|(a, b, sign)| {
                        terms[usize::from(sign < 0.0)].push((at * each + product_of(a, b)) as u32)
                    });
                }
            }
            terms.iter().flatten().try_for_each(|terms| products.extend(terms))?;
            sums = terms.iter().map(|terms| [0, 1].map(|sign| terms[sign].len() / Self::CHUNK)).collect();
        }
        let ((singlets, singlet_sources), mut rows) = (singlets(subject, &places)?, RowIndices::default());
        rows.extend(&places)?;
        let (nc, scale) = (subject.parameters.nc(), lattice::normalisation(subject)?);
        Ok(Self { nc, scale, places: rows, singlets, singlet_sources, factors, neighbours, products, sums })
    }
}

impl Method for Swaps {
    fn tile_room(&self, width: Width) -> usize {
        self.room() * 2 * width.bytes()
    }

    fn add_tiles(&self, batch: Batch) -> Result<()> {
        batch.width.run(AddSwapTiles(self, batch));
        Ok(())
    }

    fn pair_tiles(&self, batch: Batch) -> Result<()> {
        batch.width.isa.run(PairSwapTiles(self, batch));
        Ok(())
    }
}

struct AddSwapTiles<'a>(&'a Swaps, Batch<'a>);

impl Kernel for AddSwapTiles<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let (swaps, Batch { weights, amplitudes, sums, room, .. }) = (self.0, self.1);
        let mut amplitudes = tiles::<V>(amplitudes).chunks_exact(swaps.places.len());
        for sums in bytemuck::cast_slice_mut(sums).chunks_exact_mut(swaps.sums.len()) {
            for (weight, amplitude) in weights.iter().zip(&mut amplitudes) {
                swaps.add(
                    amplitude,
                    V::splat(Real::from_double(weight * swaps.scale)),
                    tiles_mut(room),
                    sums,
                );
            }
        }
    }
}

struct PairSwapTiles<'a>(&'a Swaps, Batch<'a>);

impl Kernel for PairSwapTiles<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let (swaps, size, Batch { amplitudes, sums, room, .. }) = (self.0, self.0.places.len(), self.1);
        for (pair, sums) in tiles::<V>(amplitudes)
            .chunks_exact(2 * size)
            .zip(tiles_mut(sums).chunks_exact_mut(swaps.sums.len()))
        {
            swaps.pair([&pair[..size], &pair[size..]], tiles_mut(room), sums);
        }
    }
}
