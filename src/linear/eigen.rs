//! The eigenvectors of a symmetric matrix: Householder's reduction to three diagonals, then QR steps.
//!
//! The reflections and rotations are first recorded, and then applied to a few rows of the unit matrix at
//! a time. Those stay in the cache, and lie side by side in the vector registers.

use super::Grid;
use crate::error::{Result, refuse};
use crate::simd::{Isa, Kernel, Vector};
use crate::{memory, parallel};

const LANES: usize = 16;
type Lanes = [f64; LANES];

/// Turns the coordinates `at` and `at + 1` into each other.
struct Rotation {
    at: usize,
    cosine: f64,
    sine: f64,
}

/// The eigenvalues, ascending, and the eigenvectors as rows. Only the lower triangle is read.
pub(crate) fn eigen(mut matrix: Grid) -> Result<(Vec<f64>, Grid)> {
    let (size, isa) = (matrix.row_count(), Isa::chosen()?);
    let (mut values, couplings) = isa.run(Reduce(&mut matrix))?;
    let rotations = diagonalise(&mut values, couplings)?;
    let mut order = Vec::from_iter(0..size);
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));

    let mut vectors = Grid::zeros(size, size)?;
    parallel::for_each(
        parallel::threads_for(0.2 * (size as f64).powi(3))?,
        vectors.entries_mut().chunks_mut((LANES * size).max(1)).zip((0..).step_by(LANES)),
        || vec![[0.0; LANES]; size],
        |rows, (columns, first)| {
            rows.fill([0.0; LANES]);
            rows[first..].iter_mut().zip(0..LANES).for_each(|(entries, lane)| entries[lane] = 1.0);
            isa.run(Replay(&matrix, &rotations, rows));
            for (lane, column) in columns.chunks_mut(size).enumerate() {
                column.iter_mut().zip(&order).for_each(|(entry, &at)| *entry = rows[at][lane]);
            }
            Ok(())
        },
    )?;
    Ok((order.iter().map(|&at| values[at]).collect(), vectors))
}

// Unlike closures, these are sure to be compiled once for each instruction set.
struct Reduce<'a>(&'a mut Grid);
struct Replay<'a>(&'a Grid, &'a [Rotation], &'a mut [Lanes]);

impl Kernel for Reduce<'_> {
    type Output = Result<(Vec<f64>, Vec<f64>)>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Self::Output {
        reduce(self.0)
    }
}

impl Kernel for Replay<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        replay(self.0, self.1, self.2);
    }
}

#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// x a + y b.
#[inline(always)]
fn mixed(x: f64, mut a: Lanes, y: f64, b: Lanes) -> Lanes {
    for lane in 0..LANES {
        a[lane] = x * a[lane] + y * b[lane];
    }
    a
}

/// Returns the diagonal and the entries beside it. Below the diagonal, column k is left holding the u of
/// the reflection 1 − u uᵀ that cleared it.
#[inline(always)]
fn reduce(matrix: &mut Grid) -> Result<(Vec<f64>, Vec<f64>)> {
    let size = matrix.row_count();
    let (mut diagonal, mut couplings) = (vec![0.0; size], vec![0.0; size]);
    // A reflection takes u wᵀ + w uᵀ from the rest. That waits for the next pass, to halve the traffic.
    let [mut u, mut w, mut next_u, mut next_w] = [(); 4].map(|()| vec![0.0; size]);
    for step in 0..size {
        crate::interrupt::check()?;
        next_w.fill(0.0);
        for (at, column) in matrix.columns_mut().enumerate().skip(step) {
            let (column, u_at, w_at) = (&mut column[at..], u[at], w[at]);
            for ((entry, u), w) in column.iter_mut().zip(&u[at..]).zip(&w[at..]) {
                *entry -= u * w_at + w * u_at;
            }
            if at == step {
                (diagonal[step], couplings[step]) = (column[0], make_reflection(&mut column[1..]));
                next_u[step + 1..].copy_from_slice(&column[1..]);
            } else {
                let share = next_u[at];
                next_w[at] += dot(column, &next_u[at..]);
                for (sum, entry) in next_w[at + 1..].iter_mut().zip(&column[1..]) {
                    *sum += entry * share;
                }
            }
        }
        let along = 0.5 * dot(&next_u[step + 1..], &next_w[step + 1..]);
        next_w.iter_mut().zip(&next_u).for_each(|(w, u)| *w -= along * u);
        (u, w, next_u, next_w) = (next_u, next_w, u, w);
    }
    Ok((diagonal, couplings))
}

/// Replaces x by the u for which 1 − u uᵀ turns x into its first axis, and returns what is left there.
#[inline(always)]
fn make_reflection(x: &mut [f64]) -> f64 {
    let length = dot(x, x).sqrt();
    let Some(&first) = x.first().filter(|_| length > 1e-140) else {
        x.fill(0.0);
        return 0.0;
    };
    let left = -length.copysign(first);
    x[0] -= left;
    let scale = (length * x[0].abs()).sqrt().recip();
    x.iter_mut().for_each(|entry| *entry *= scale);
    left
}

/// Implicit QR steps with Wilkinson's shift, until no coupling is left.
fn diagonalise(diagonal: &mut [f64], mut couplings: Vec<f64>) -> Result<Vec<Rotation>> {
    let size = diagonal.len();
    let scale = diagonal.iter().chain(&couplings).fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
    let is_negligible = |coupling: f64| coupling.abs() <= f64::EPSILON * scale;
    let (mut rotations, mut steps_left) = (Vec::new(), 30 * size);
    for last in (1..size).rev() {
        while !is_negligible(couplings[last - 1]) {
            let Some(fewer) = steps_left.checked_sub(1) else {
                refuse!(Invalid, "the eigenvalues of a {size} x {size} matrix did not converge");
            };
            steps_left = fewer;
            let first =
                couplings[..last].iter().rposition(|&entry| is_negligible(entry)).map_or(0, |at| at + 1);
            memory::grow(&mut rotations, last - first, || {
                format!("the eigenvectors of a {size} x {size} matrix")
            })?;
            let (half_gap, coupling) = (0.5 * (diagonal[last - 1] - diagonal[last]), couplings[last - 1]);
            let shift = diagonal[last]
                - coupling * coupling / (half_gap + half_gap.hypot(coupling).copysign(half_gap));
            let (mut kept, mut bulge) = (diagonal[first] - shift, couplings[first]);
            for at in first..last {
                let length = kept.hypot(bulge);
                let (cosine, sine) = if length == 0.0 { (1.0, 0.0) } else { (kept / length, bulge / length) };
                if at > first {
                    couplings[at - 1] = length;
                }
                let turned = sine * (diagonal[at + 1] - diagonal[at]) + 2.0 * cosine * couplings[at];
                diagonal[at] += sine * turned;
                diagonal[at + 1] -= sine * turned;
                couplings[at] = cosine * turned - couplings[at];
                if at + 1 < last {
                    (kept, bulge) = (couplings[at], sine * couplings[at + 1]);
                    couplings[at + 1] *= cosine;
                }
                rotations.push(Rotation { at, cosine, sine });
            }
        }
    }
    Ok(rotations)
}

/// Multiplies some rows, which lie side by side, by every reflection and rotation.
#[inline(always)]
fn replay(reflections: &Grid, rotations: &[Rotation], rows: &mut [Lanes]) {
    for step in 1..rows.len() {
        let (u, rows) = (&reflections.column(step - 1)[step..], &mut rows[step..]);
        let mut along = [0.0; LANES];
        for (entries, u) in rows.iter().zip(u) {
            along = mixed(1.0, along, *u, *entries);
        }
        for (entries, u) in rows.iter_mut().zip(u) {
            *entries = mixed(1.0, *entries, -u, along);
        }
    }
    for &Rotation { at, cosine, sine } in rotations {
        let (a, b) = (rows[at], rows[at + 1]);
        rows[at] = mixed(cosine, a, sine, b);
        rows[at + 1] = mixed(cosine, b, -sine, a);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linear::product;

    #[test]
    fn orthonormal_eigenvectors_rebuild_the_matrix() {
        let entries: [fn(usize, usize) -> f64; 4] = [
            |a, b| ((a * b + 3 * (a + b)) as f64).sin(),
            |a, b| f64::from(u8::from(a % 3 == b % 3)),
            |a, b| if a == b { -(a as f64) } else { 0.0 },
            |_, _| 0.0,
        ];
        for (size, entry) in [0, 1, 2, 17, 70].into_iter().flat_map(|size| entries.map(|entry| (size, entry)))
        {
            let (values, vectors) = eigen(Grid::from_fn(size, size, entry).unwrap()).unwrap();
            assert!(values.is_sorted());
            let scaled =
                Grid::from_fn(size, size, |row, column| values[row] * vectors[(row, column)]).unwrap();
            let [unit, rebuilt] =
                [&vectors, &scaled].map(|right| product(vectors.view().transposed(), right.view()).unwrap());
            for (a, b) in (0..size * size).map(|at| (at / size, at % size)) {
                assert!((unit[(a, b)] - f64::from(u8::from(a == b))).abs() < 1e-13);
                assert!((rebuilt[(a, b)] - entry(a, b)).abs() < 1e-12);
            }
        }
    }
}
