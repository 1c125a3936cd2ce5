//! Correlators from a matrix for each pair of partons. It serves few structures, of any number of partons.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::basis::{MultipletOrder, MultipletRows};
use crate::classic::{self, Gram, Pairing, Parton};
use crate::error::Result;
use crate::runtime::memory;
use crate::runtime::simd::{Kernel, Real, Vector, Width};
use crate::sum::charges::Charges;
use crate::sum::kernels::pair_forms::{GROUP, PairForms};
use crate::sum::kernels::{Numbers, tiles, tiles_mut, what};
use crate::sum::method::{Batch, Costs, Method};
use crate::sum::subject::Subject;

impl PairForms {
    pub(in crate::sum) fn costs(structures: usize, sums: usize) -> Costs {
        let entries = (structures as f64 + 4.0) * structures as f64 / 2.0;
        Costs {
            tile_of_correlators: Some(entries * (3 + sums.next_multiple_of(GROUP)) as f64),
            ..Costs::default()
        }
    }

    pub(in crate::sum) fn new(subject: &Subject) -> Result<Self> {
        let (structures, charges) = (subject.listed()?, &subject.charges);
        let (size, groups) = (structures.len(), charges.sum_count().div_ceil(GROUP));
        let mut entries = memory::filled(Self::place(groups, size, 0, 0), 0.0, what)?;
        // For each structure that one exchange leads to: where it came from, in which sum, and its factor.
        let (mut reached, mut terms) = (IndexSet::<_, FxBuildHasher>::default(), Vec::new());
        for (column, structure) in structures.iter().enumerate() {
            let swaps = (1..)
                .zip(charges.swaps_in(structure))
                .flat_map(|(sum, swaps)| swaps.map(move |swap| (sum, swap)));
            for (sum, (a, b, sign)) in swaps.chain([(0, (0, 0, 1.0))]) {
                let factor = if a == b && sum > 0 { sign * subject.parameters.nc() } else { sign };
                memory::grow(&mut reached, 1, what)?;
                memory::push(
                    &mut terms,
                    (reached.insert_full(structure.with_links_swapped(a, b)).0, column, sum, factor),
                    what,
                )?;
            }
        }
        terms.sort_unstable_by_key(|term| (term.0, term.1, term.2));

        let pairing =
            Pairing { legs: &subject.legs, with_conjugates: false, method: classic::Method::Memoised };
        let gram = Gram::new(&memory::collected(reached.into_iter(), what)?, &structures, pairing)?;
        let (values, mut products) = (gram.evaluate(&subject.parameters)?, vec![0.0; size]);
        let mut cursor = gram.pattern.cursor(&values);
        for terms in terms.chunk_by(|a, b| a.0 == b.0) {
            cursor.fill(terms[0].0, &mut products)?;
            for &(_, column, sum, factor) in terms {
                for (row, product) in products.iter().enumerate() {
                    entries[Self::place(groups, row.max(column), row.min(column), sum)] += factor * product;
                }
            }
        }
        Ok(Self { size, groups, sums: charges.sum_count(), entries: Numbers::in_both_precisions(entries)? })
    }

    pub(in crate::sum) fn of_multiplets(order: &MultipletOrder, charges: &Charges) -> Result<Self> {
        let (size, groups) = (order.len(), charges.sum_count().div_ceil(GROUP));
        let mut entries = memory::filled(Self::place(groups, size, 0, 0), 0.0, what)?;
        (0..size).for_each(|row| entries[Self::place(groups, row, row, 0)] = 1.0);
        for (sum, (partons, [factor, constant])) in (1..).zip(charges.as_correlators()) {
            let ([i, j], mut row) = (partons.map(|parton| parton as Parton + 1), 0);
            MultipletRows::dipole(order, i, j).for_each(0..size, |dipole_row| -> Result<()> {
                (0..row).for_each(|column| {
                    entries[Self::place(groups, row, column, sum)] = 2.0 * factor * dipole_row[column]
                });
                entries[Self::place(groups, row, row, sum)] = factor * dipole_row[row] + constant;
                row += 1;
                Ok(())
            })?;
        }
        Ok(Self { size, groups, sums: charges.sum_count(), entries: Numbers::in_both_precisions(entries)? })
    }
}

impl Method for PairForms {
    fn tile_room(&self, width: Width) -> usize {
        (self.size + self.sums) * width.bytes()
    }

    fn add_tiles(&self, batch: Batch) -> Result<()> {
        batch.width.run(AddFormTiles(self, batch));
        Ok(())
    }

    fn pair_tiles(&self, batch: Batch) -> Result<()> {
        batch.width.isa.run(PairFormTiles(self, batch));
        Ok(())
    }
}

struct AddFormTiles<'a>(&'a PairForms, Batch<'a>);

impl Kernel for AddFormTiles<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let (forms, Batch { weights, amplitudes, sums, room, .. }) = (self.0, self.1);
        let events = tiles::<V>(amplitudes).chunks_exact((forms.size * weights.len()).max(1));
        for (amplitudes, sums) in events.zip(bytemuck::cast_slice_mut(sums).chunks_exact_mut(forms.sums)) {
            forms.add(amplitudes, weights, bytemuck::cast_slice_mut(room), sums);
        }
    }
}

struct PairFormTiles<'a>(&'a PairForms, Batch<'a>);

impl Kernel for PairFormTiles<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let (forms, Batch { amplitudes, sums, room, .. }) = (self.0, self.1);
        let (twice, room) = bytemuck::cast_slice_mut::<_, V>(room).split_at_mut(2 * forms.sums);
        let (pairs, half) =
            (tiles::<V>(amplitudes).chunks_exact(2 * forms.size), V::splat(Real::from_double(0.5)));
        for (pair, sums) in pairs.zip(tiles_mut(sums).chunks_exact_mut(forms.sums)) {
            twice.fill(V::zero());
            forms.add_pair([&pair[..forms.size], &pair[forms.size..]], room, twice);
            for ((sum, re), im) in sums.iter_mut().zip(&*twice).zip(&twice[forms.sums..]) {
                *sum = [re.mul(half), im.mul(half)];
            }
        }
    }
}
