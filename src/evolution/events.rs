//! Dipoles and their exponential for many small states, each with its own coefficients, side by side in the vector registers.
//!
//! The exponential goes in steps, each a Taylor series about the mean eigenvalue. All events of a register take the same steps.

use num_complex::Complex64;

use super::color_charges::ColorCharges;
use super::damping::Cancellation;
use super::exponential::{MOST_CANCELLATION, MOST_TERMS, REACH};
use super::zeros;
use crate::error::Result;
use crate::runtime::memory;
use crate::runtime::simd::{Kernel, MAX_LANES, Vector};

/// Where a series ends, next to its largest terms.
const NEGLIGIBLE: f64 = 2e-15;
/// An event whose eigenvalues reach further is left to the caller.
const WIDEST_SPREAD: f64 = 2000.0;
/// Below this, an entry of a dipole is only rounding.
const NOISE: f64 = 1e-14;

/// The matrices of all dipoles, on one pattern of entries that has the diagonal.
pub(super) struct DipoleTable {
    partons: usize,
    /// The columns of the entries, row after row, and where each row ends.
    columns: Vec<u32>,
    ends: Vec<usize>,
    diagonal: Vec<usize>,
    /// An entry, a pair of partons i < j as i × partons + j, and what that dipole has there.
    shares: Vec<(u32, u32, f64)>,
    cancellation: Option<Cancellation>,
}

impl DipoleTable {
    pub(super) fn new(charges: &ColorCharges) -> Result<Self> {
        let space = &charges.space;
        let (size, partons, what) =
            (space.size(), charges.partons(), || "the matrices of the dipoles".into());
        let (mut entries, mut unit, mut image) = (Vec::new(), zeros(size)?, zeros(size)?);
        let noise = NOISE * space.setting().parameters.tr().abs();
        for pair in (0..partons * partons).filter(|pair| pair / partons < pair % partons) {
            let dipole =
                space.dipoles(&charges.places.couplings(|i, j| f64::from(i * partons + j == pair).into()))?;
            for column in 0..size {
                unit.fill(Complex64::ZERO);
                unit[column] = Complex64::ONE;
                dipole(&space.taken(&unit)?, &mut image)?;
                image = space.given(image)?;
                for (row, entry) in
                    image.iter().enumerate().filter(|&(row, entry)| row == column || entry.re.abs() > noise)
                {
                    memory::push(&mut entries, (row, column as u32, pair as u32, entry.re), what)?;
                }
            }
        }
        entries.sort_by_key(|entry| (entry.0, entry.1));
        let (mut columns, mut ends, mut diagonal, mut shares) =
            (Vec::new(), vec![0; size], Vec::new(), Vec::new());
        for alike in entries.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (row, column, ..) = alike[0];
            diagonal.extend((row == column as usize).then_some(columns.len()));
            shares.extend(
                alike
                    .iter()
                    .filter(|entry| entry.3 != 0.0)
                    .map(|entry| (columns.len() as u32, entry.2, entry.3)),
            );
            columns.push(column);
            ends[row] = columns.len();
        }
        Ok(Self { partons, columns, ends, diagonal, shares, cancellation: Cancellation::of(space)? })
    }

    /// Roughly the nanoseconds of one product for one event.
    pub(super) fn cost(&self) -> f64 {
        0.15 * self.columns.len() as f64 + 5.0
    }
}

/// Some events. Each state has one matrix of coefficients, or all share the only one.
pub(super) struct Events<'a> {
    pub(super) table: &'a DipoleTable,
    pub(super) exponentiates: bool,
    pub(super) states: &'a [Complex64],
    pub(super) coefficients: &'a [Complex64],
    pub(super) results: &'a mut [Complex64],
}

/// The real and the imaginary parts of one number of each event.
type Parts<V> = [V; 2];
/// One number for each event of a register.
type Each<T> = [T; MAX_LANES];

#[inline(always)]
fn lanes_of<V: Vector>(mut register: V) -> Each<f64> {
    let mut lanes = [0.0; MAX_LANES];
    lanes[..V::LANES].copy_from_slice(bytemuck::cast_slice(register.lanes_mut()));
    lanes
}

#[inline(always)]
fn register_of<V: Vector>(lanes: &[f64]) -> V {
    V::load(bytemuck::cast_slice(lanes))
}

#[inline(always)]
fn splat<V: Vector>(number: f64) -> V {
    register_of(&[number; MAX_LANES])
}

#[inline(always)]
fn set<V: Vector>(parts: &mut Parts<V>, lane: usize, number: Complex64) {
    let parts = bytemuck::cast_slice_mut::<_, f64>(parts);
    (parts[lane], parts[V::LANES + lane]) = (number.re, number.im);
}

#[inline(always)]
fn get<V: Vector>(parts: &Parts<V>, lane: usize) -> Complex64 {
    let parts = bytemuck::cast_slice::<_, f64>(parts);
    Complex64::new(parts[lane], parts[V::LANES + lane])
}

#[inline(always)]
fn square<V: Vector>(vector: &[Parts<V>]) -> Each<f64> {
    let mut sums = [V::zero(); 2];
    for &[re, im] in vector {
        sums = [re.mul_add(re, sums[0]), im.mul_add(im, sums[1])];
    }
    lanes_of(sums[0].add(sums[1]))
}

#[inline(always)]
fn has_positive<V: Vector>(register: V) -> bool {
    lanes_of(register)[..V::LANES].iter().fold(false, |has, &number| has | (number > 0.0))
}

struct Tile<'a, V> {
    table: &'a DipoleTable,
    entries: Vec<Parts<V>>,
    state: Vec<Parts<V>>,
    term: Vec<Parts<V>>,
    next: Vec<Parts<V>>,
    sum: Vec<Parts<V>>,
}

impl<V: Vector> Tile<'_, V> {
    /// Makes the next term from the image of this one times a factor, and adds it to the sum. Returns its square.
    #[inline(always)]
    fn add_term(&mut self, factor: V) -> V {
        let (mut start, mut squares) = (0, [V::zero(); 2]);
        for ((image, sum), &end) in self.next.iter_mut().zip(&mut self.sum).zip(&self.table.ends) {
            let mut parts = [V::zero(); 4];
            for (&[a, b], &column) in self.entries[start..end].iter().zip(&self.table.columns[start..end]) {
                let [re, im] = self.term[column as usize];
                parts = [
                    a.mul_add(re, parts[0]),
                    b.mul_add(im, parts[1]),
                    a.mul_add(im, parts[2]),
                    b.mul_add(re, parts[3]),
                ];
            }
            let [re, im] = [parts[0].sub(parts[1]).mul(factor), parts[2].add(parts[3]).mul(factor)];
            (*image, *sum, start) = ([re, im], [sum[0].add(re), sum[1].add(im)], end);
            squares = [re.mul_add(re, squares[0]), im.mul_add(im, squares[1])];
        }
        std::mem::swap(&mut self.term, &mut self.next);
        squares[0].add(squares[1])
    }

    /// Takes the mean eigenvalue out of the matrix, and returns it.
    #[inline(always)]
    fn centre(&mut self) -> Parts<V> {
        let (mut mean, share) = ([V::zero(); 2], splat::<V>((self.state.len() as f64).recip()));
        for &at in &self.table.diagonal {
            mean = [self.entries[at][0].mul_add(share, mean[0]), self.entries[at][1].mul_add(share, mean[1])];
        }
        for &at in &self.table.diagonal {
            self.entries[at] = [self.entries[at][0].sub(mean[0]), self.entries[at][1].sub(mean[1])];
        }
        mean
    }

    /// Sums one series for states of norm 1. Returns the squares of the sums, unless one has lost too many digits.
    #[inline(always)]
    fn attempt(&mut self, step: f64) -> Option<Each<f64>> {
        self.term.copy_from_slice(&self.state);
        self.sum.copy_from_slice(&self.state);
        let mut total = splat::<V>(1.0);
        for order in 1..=MOST_TERMS {
            let size = self.add_term(splat(step / f64::from(order)));
            total = total.add(size);
            if !has_positive(size.sub(total.mul(splat(NEGLIGIBLE * NEGLIGIBLE)))) {
                let (squares, total, most) =
                    (square(&self.sum), lanes_of(total), (4.0 * MOST_CANCELLATION).powi(2));
                return (0..V::LANES)
                    .all(|lane| squares[lane] == 0.0 || total[lane] <= most * squares[lane])
                    .then_some(squares);
            }
        }
        None
    }

    /// Makes `state` the sums, at norm 1. Their lengths go into `scales`, and from there into the logarithms `growth` before
    /// they leave the range of a double.
    #[inline(always)]
    fn normalise(&mut self, mut squares: Each<f64>, [scales, growth]: &mut [Each<f64>; 2]) {
        for (square, scale) in squares[..V::LANES].iter_mut().zip(&mut *scales) {
            let length = (*square + f64::MIN_POSITIVE).sqrt();
            (*scale, *square) = (*scale * length, length.recip());
        }
        for (scale, growth) in
            scales[..V::LANES].iter_mut().zip(growth).filter(|lane| !(1e-20..1e20).contains(lane.0))
        {
            *growth += std::mem::replace(scale, 1.0).ln();
        }
        let factor = register_of::<V>(&squares);
        for (entry, sum) in self.state.iter_mut().zip(&self.sum) {
            *entry = [sum[0].mul(factor), sum[1].mul(factor)];
        }
    }

    /// Evolves the states in `sum` into `state`. Returns the factor that each lacks, which is not finite if it has failed.
    #[inline(always)]
    fn exponentiate(&mut self) -> Each<Complex64> {
        let (mean, mut lengths, mut spread) = (self.centre(), [[1.0; MAX_LANES], [0.0; MAX_LANES]], 0.0_f64);
        let (mut is_left_out, mut is_zero) = ([false; MAX_LANES], [false; MAX_LANES]);
        let (sizes, squares) = (square(&self.entries), square(&self.sum));
        for lane in 0..V::LANES {
            let reach = 1.2 * (sizes[lane] / self.state.len() as f64).sqrt();
            is_zero[lane] =
                squares[lane] == 0.0 && self.sum.iter().all(|entry| get(entry, lane) == Complex64::ZERO);
            if reach + get(&mean, lane).l1_norm() <= WIDEST_SPREAD
                && (is_zero[lane] || (1e-200..1e200).contains(&squares[lane]))
            {
                spread = spread.max(reach);
            } else {
                is_left_out[lane] = true;
                self.entries
                    .iter_mut()
                    .chain(&mut self.sum)
                    .for_each(|entry| set(entry, lane, Complex64::ZERO));
            }
        }
        self.normalise(square(&self.sum), &mut lengths);
        let mut left = 1.0;
        while left > 0.0 {
            let step = left / (left * spread / REACH).ceil().max(1.0);
            match self.attempt(step) {
                Some(squares) => {
                    self.normalise(squares, &mut lengths);
                    left -= step;
                }
                None => spread = 1.25 * REACH / step,
            }
        }
        let (mut factors, lost) = ([Complex64::ZERO; MAX_LANES], self.lost());
        for lane in 0..V::LANES {
            let exponent = get(&mean, lane) + lengths[1][lane];
            if is_left_out[lane] || !is_zero[lane] {
                let needs_care = is_left_out[lane] || lost[lane] || exponent.re < -600.0;
                factors[lane] = if needs_care { f64::NAN.into() } else { exponent.exp() * lengths[0][lane] };
            }
        }
        factors
    }

    /// Whether combinations of zero norm would spoil the square of each state.
    #[inline(always)]
    fn lost(&self) -> Each<bool> {
        let Some(cancellation) = &self.table.cancellation else { return [false; MAX_LANES] };
        let mut total = V::zero();
        for (row, &[re, im]) in cancellation.products.rows().zip(&self.state) {
            let mut sums = [V::zero(); 2];
            for (&product, entry) in row.iter().zip(&self.state) {
                sums = [entry[0].mul_add(splat(product), sums[0]), entry[1].mul_add(splat(product), sums[1])];
            }
            total = re.mul_add(sums[0], im.mul_add(sums[1], total));
        }
        let (squares, lengths) = (lanes_of(total), square(&self.state));
        std::array::from_fn(|lane| cancellation.spoils(lengths[lane], squares[lane]))
    }
}

impl Kernel for Events<'_> {
    /// The events that have been left out, since they need more care.
    type Output = Vec<usize>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Vec<usize> {
        let Self { table, exponentiates, states, coefficients, results } = self;
        let (size, pairs, room) =
            (table.ends.len(), table.partons.pow(2), |length| vec![[V::zero(); 2]; length]);
        let (entries, state, term, next, sum) =
            (room(table.columns.len()), room(size), room(size), room(size), room(size));
        let (mut tile, mut c, mut left_out) =
            (Tile { table, entries, state, term, next, sum }, room(pairs), Vec::new());
        let mut matrices = coefficients.chunks_exact(pairs).cycle();
        let tiles = states.chunks(size * V::LANES).zip(results.chunks_mut(size * V::LANES));
        for (first, (states, results)) in (0..).step_by(V::LANES).zip(tiles) {
            let input = if exponentiates { &mut tile.sum } else { &mut tile.term };
            if states.len() < size * V::LANES {
                input.iter_mut().chain(&mut c).for_each(|entry| *entry = [V::zero(); 2]);
            }
            for (lane, (state, matrix)) in states.chunks_exact(size).zip(&mut matrices).enumerate() {
                input
                    .iter_mut()
                    .zip(state)
                    .chain(c.iter_mut().zip(matrix))
                    .for_each(|(parts, &number)| set(parts, lane, number));
            }
            tile.entries.fill([V::zero(); 2]);
            for &(entry, pair, share) in &table.shares {
                let (entry, [re, im]) = (&mut tile.entries[entry as usize], c[pair as usize]);
                *entry = [re.mul_add(splat(share), entry[0]), im.mul_add(splat(share), entry[1])];
            }
            let results = results.chunks_exact_mut(size).enumerate();
            if !exponentiates {
                tile.add_term(splat(1.0));
                for (lane, result) in results {
                    result.iter_mut().zip(&tile.term).for_each(|(entry, parts)| *entry = get(parts, lane));
                }
                continue;
            }
            let factors = tile.exponentiate();
            for (lane, result) in results {
                result
                    .iter_mut()
                    .zip(&tile.state)
                    .for_each(|(entry, parts)| *entry = get(parts, lane) * factors[lane]);
                left_out.extend((!factors[lane].is_finite()).then_some(first + lane));
            }
        }
        left_out
    }
}
