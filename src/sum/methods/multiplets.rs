//! Sums in a multiplet basis, whose matrix is the unit.

use bytemuck::cast_slice_mut;
use num_complex::Complex64;

use crate::basis::MultipletOrder;
use crate::error::Result;
use crate::recoupling::Between;
use crate::runtime::memory;
use crate::runtime::simd::{Kernel, Real, Vector, Width};
use crate::sum::charges::Charges;
use crate::sum::kernels::{add_product, overlap, tiles, tiles_mut, what};
use crate::sum::method::{Batch, Call, Costs, Method};

/// Beyond so many vectors, several amplitudes side by side would leave the cache.
const MOST_IN_TILES: usize = 30_000;

/// The squares, and the products of two amplitudes.
pub(in crate::sum) struct UnitMatrix(pub(in crate::sum) usize);

/// The correlators, by sweeps through the chains.
pub(in crate::sum) struct Sweeps {
    pub(in crate::sum) order: MultipletOrder,
    pub(in crate::sum) charges: Charges,
}

/// Writes each of the [sums](crate::sum::charges) for all the states that stand side by side in `v`. Between
/// neighbours, a bra's lane gets the real part and its ket's lane the imaginary part.
pub(crate) fn write_sums(
    order: &MultipletOrder,
    charges: &Charges,
    v: &[Complex64],
    between: Between,
    sums: &mut [f64],
) -> Result<()> {
    let (states, places) = (order.states(v), order.places());
    let (measured, tr) = (order.recoupler().measure(states, between)?, order.parameters().tr());
    let (squares, others) = sums.split_at_mut(states.lanes);
    squares.iter_mut().enumerate().for_each(|(lane, square)| *square = measured.square(lane));
    for (([i, j], [factor, constant]), sums) in charges.as_correlators().zip(others.chunks_mut(states.lanes))
    {
        for (lane, sum) in sums.iter_mut().enumerate() {
            *sum = factor * tr * measured.correlator(places[i], places[j], lane) + constant * squares[lane];
        }
    }
    Ok(())
}

impl UnitMatrix {
    pub(in crate::sum) fn costs(size: usize) -> Costs {
        let cost = Some(size as f64);
        Costs { square: cost, apply: cost, tile_of_squares: cost, ..Costs::default() }
    }
}

impl Method for UnitMatrix {
    fn product(&self, _: Call, u: &[Complex64], v: &[Complex64]) -> Result<Complex64> {
        // In pieces, so that millions of terms lose no digits.
        Ok(u.chunks(1024).zip(v.chunks(1024)).map(|(u, v)| crate::linear::dot(u, v)).sum())
    }

    fn apply(&self, _: Call, v: &[Complex64], result: &mut [Complex64]) -> Result<()> {
        result.copy_from_slice(v);
        Ok(())
    }

    fn tile_room(&self, _: Width) -> usize {
        0
    }

    fn add_tiles(&self, batch: Batch) -> Result<()> {
        batch.width.run(AddUnitSquares(self.0, batch));
        Ok(())
    }

    fn pair_tiles(&self, batch: Batch) -> Result<()> {
        batch.width.isa.run(UnitProducts(self.0, batch));
        Ok(())
    }
}

struct UnitProducts<'a>(usize, Batch<'a>);

impl Kernel for UnitProducts<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Batch { amplitudes, sums, .. } = self.1;
        for (sum, pair) in
            tiles_mut::<V>(sums).iter_mut().zip(tiles::<V>(amplitudes).chunks_exact(2 * self.0))
        {
            let mut total = [V::zero(); 2];
            for (&bra, &ket) in pair.iter().zip(&pair[self.0..]) {
                let [re, im] = add_product(bra, ket, [V::zero(); 2]);
                total = [total[0].add(re), total[1].add(im)];
            }
            *sum = total;
        }
    }
}

struct AddUnitSquares<'a>(usize, Batch<'a>);

impl Kernel for AddUnitSquares<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Batch { weights, amplitudes, sums, .. } = self.1;
        let mut amplitudes = tiles::<V>(amplitudes).chunks_exact(self.0);
        for sum in cast_slice_mut::<_, V>(sums) {
            for (&weight, amplitude) in weights.iter().zip(&mut amplitudes) {
                let mut square = V::zero();
                for &entry in amplitude {
                    square = square.add(overlap(entry, entry));
                }
                *sum = square.mul_add(V::splat(Real::from_double(weight)), *sum);
            }
        }
    }
}

impl Sweeps {
    pub(in crate::sum) fn costs(order: &MultipletOrder, lanes: usize) -> Costs {
        let (size, pairs) = (order.len() as f64, order.partons().len().pow(2) as f64);
        let in_tiles = pairs * (1.5 * size + 30.0) * lanes as f64 + 1000.0;
        Costs {
            correlators: Some(pairs * (3.0 * size + 60.0) + 2000.0),
            tile_of_correlators: (order.len() <= MOST_IN_TILES).then_some(in_tiles),
            ..Costs::default()
        }
    }

    /// Copies the tiles of some amplitudes into every `step`-th lane of `states`.
    fn load<T: Real>(&self, tiles: &[T], lanes: usize, states: &mut [Complex64], step: usize) -> Result<()> {
        let signs = self.order.signs()?;
        for (at, (row, tile)) in states.chunks_mut(step * lanes).zip(tiles.chunks(2 * lanes)).enumerate() {
            let sign = signs.get(at).unwrap_or(&1.0);
            for lane in 0..lanes {
                row[step * lane] = Complex64::new(tile[lane].into(), tile[lanes + lane].into()) * sign;
            }
        }
        Ok(())
    }

    /// The sweeps are in double precision, whatever `T` is.
    fn add_tiles_of<T: Real>(&self, Batch { width, weights, amplitudes, sums, room }: Batch) -> Result<()> {
        let (lanes, states) = (width.lanes(), cast_slice_mut::<_, Complex64>(room));
        let mut amplitudes = bytemuck::cast_slice::<_, T>(amplitudes).chunks_exact(2 * states.len());
        let mut partial = vec![0.0; self.charges.sum_count() * lanes];
        for sums in cast_slice_mut::<_, T>(sums).chunks_exact_mut(partial.len()) {
            for (weight, amplitude) in weights.iter().zip(&mut amplitudes) {
                self.load(amplitude, lanes, states, 1)?;
                write_sums(&self.order, &self.charges, states, Between::Themselves, &mut partial)?;
                sums.iter_mut()
                    .zip(&partial)
                    .for_each(|(sum, partial)| *sum = T::from_double((*sum).into() + weight * partial));
            }
        }
        Ok(())
    }
}

impl Method for Sweeps {
    fn correlate(&self, _: Call, v: &[Complex64], sums: &mut [f64]) -> Result<()> {
        write_sums(&self.order, &self.charges, &self.order.unsigned(v)?, Between::Themselves, sums)
    }

    fn correlate_pair(
        &self,
        _: Call,
        u: &[Complex64],
        v: &[Complex64],
        sums: &mut [Complex64],
    ) -> Result<()> {
        let mut states = memory::filled(2 * v.len(), Complex64::ZERO, what)?;
        self.load::<f64>(bytemuck::cast_slice(u), 1, &mut states, 2)?;
        self.load::<f64>(bytemuck::cast_slice(v), 1, &mut states[1..], 2)?;
        write_sums(&self.order, &self.charges, &states, Between::Neighbours, cast_slice_mut(sums))
    }

    fn tile_room(&self, width: Width) -> usize {
        self.order.len() * width.lanes() * size_of::<Complex64>()
    }

    fn add_tiles(&self, batch: Batch) -> Result<()> {
        if batch.width.is_single { self.add_tiles_of::<f32>(batch) } else { self.add_tiles_of::<f64>(batch) }
    }

    fn pair_tiles(&self, Batch { width, amplitudes, sums, room, .. }: Batch) -> Result<()> {
        let (lanes, states) = (width.lanes(), cast_slice_mut::<_, Complex64>(room));
        let mut partial = vec![0.0; 2 * self.charges.sum_count() * lanes];
        let pairs = bytemuck::cast_slice::<_, f64>(amplitudes).chunks_exact(2 * states.len());
        for (sums, pair) in cast_slice_mut::<_, f64>(sums).chunks_exact_mut(partial.len()).zip(pairs) {
            let (bras, kets) = pair.split_at(states.len());
            self.load(bras, lanes, states, 2)?;
            self.load(kets, lanes, &mut states[1..], 2)?;
            write_sums(&self.order, &self.charges, states, Between::Neighbours, &mut partial)?;
            for (tile, partial) in sums.chunks_mut(2 * lanes).zip(partial.chunks(2 * lanes)) {
                (0..lanes).for_each(|lane| {
                    (tile[lane], tile[lanes + lane]) = (partial[2 * lane], partial[2 * lane + 1])
                });
            }
        }
        Ok(())
    }
}
