//! tr(C O ρ) for a family of operators O, such as all Ti·Tj, from one pass over the rows of ρ.
//!
//! Row σ of ρ meets the columns of σ in each C O. Renaming the partons turns these into the columns of
//! the first vector of σ's shape, so only those are stored. The row is renamed instead, and its results are renamed back.

use std::sync::Mutex;

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::sector::Sector;
use super::zeros;
use crate::classic::{Renaming, Skeleton, Skeletons};
use crate::error::Result;
use crate::linear::Matrix;
use crate::runtime::{memory, parallel};
use crate::sum::kernels::contraction::{Panels, ROWS_AT_ONCE};
use crate::sum::lattice::LatticeDipoles;
use crate::sum::lattice::MAX_ITEMS;
use crate::sum::method::Method;

const ROWS_PER_JOB: usize = 120;

/// The trace and the correlators.
pub(super) type Answers = (f64, Matrix<f64>);

/// Passes on a vector's image under each operator.
pub(super) type Images<'a> =
    &'a dyn Fn(&[Complex64], &mut dyn FnMut(&[Complex64]) -> Result<()>) -> Result<()>;
/// Adds one row of a real matrix to some entries.
pub(super) type AddRow<'a> = dyn Fn(usize, &mut [f64]) + Sync + 'a;
/// Takes a row's names for the partons of its shape's first vector, and its results for that vector. It adds to that
/// vector's [sums](crate::sum::charges), and may add to either side of the diagonal of the final correlators.
pub(super) type Reduce<'a> = &'a (dyn Fn(&[u8], &[f64], &mut [f64], &mut Matrix<f64>) + Sync);

/// The swap of two partons of one kind.
struct PartonSwap {
    partons: (usize, usize),
    /// What each vector turns into.
    images: Vec<u32>,
}

/// How a vector comes from the first of its shape.
#[derive(Clone, Copy)]
struct VectorOrigin {
    vector: u32,
    /// The number of swaps that lead here, and the last of them.
    depth: u8,
    swap: u8,
    /// Where that swap starts from, in the list of origins.
    parent: u32,
    /// What each parton of the first vector is called in this one.
    names: [u8; 2 * MAX_ITEMS],
}

struct ShapeColumns {
    /// Depth first, so that a row's renaming follows from one that is still at hand.
    origins: Vec<VectorOrigin>,
    /// For each vector, its scalar products with the first one's image under each operator.
    columns: Panels,
}

pub(super) struct Traces {
    swaps: Vec<PartonSwap>,
    shapes: Vec<ShapeColumns>,
    operators: usize,
}

/// One thread's memory.
#[derive(Default)]
struct RowScratch {
    /// For each depth, the origin whose renaming of the vectors is in `renamings`.
    path: Vec<Option<(usize, u32)>>,
    renamings: Vec<Vec<u32>>,
    row: Vec<f64>,
    renamed: Vec<[f64; ROWS_AT_ONCE]>,
}

fn what() -> String {
    "the traces of a density matrix".into()
}

impl Traces {
    /// For the operators of the [sums](crate::sum::charges).
    pub(super) fn of_sums(sector: &Sector) -> Result<Self> {
        let (lattice, call) = (sector.process.lattice()?, sector.process.call());
        Self::new(sector, lattice.charges.sum_count(), &|v, take| {
            let mut image = zeros(v.len())?;
            LatticeDipoles::of_sums(lattice).try_for_each(|operator| {
                lattice.exchange(call, &operator?, v, &mut image)?;
                take(&image)
            })
        })
    }

    pub(super) fn new(sector: &Sector, operators: usize, images: Images) -> Result<Self> {
        let (process, size) = (&sector.process, sector.count());
        let (lattice, call) = (process.lattice()?, process.call());
        let swaps = swaps(sector)?;

        let mut shapes = Vec::new();
        let (mut unit, mut products) = (zeros(process.order.len())?, zeros(process.order.len())?);
        let mut first = 0;
        for shape in &sector.shapes {
            let (mut columns, mut operator) = (Panels::zeros(process.setting.isa, size, operators, what)?, 0);
            unit[shape.start] = Complex64::ONE;
            images(&unit, &mut |image| {
                lattice.apply(call, image, &mut products)?;
                columns.set_column(operator, sector.indices().map(|index| products[index].re));
                operator += 1;
                Ok(())
            })?;
            unit[shape.start] = Complex64::ZERO;
            shapes.push(ShapeColumns { origins: origins(&swaps, first..first + shape.len())?, columns });
            first += shape.len();
        }
        Ok(Self { swaps, shapes, operators })
    }

    /// The trace and the correlators of the real matrix whose rows `add_row` adds.
    pub(super) fn of(&self, sector: &Sector, add_row: &AddRow, reduce: Reduce) -> Result<Answers> {
        let (size, partons) = (sector.count(), sector.process.partons());
        let jobs = Vec::from_iter(self.shapes.iter().enumerate().flat_map(
            |(shape, ShapeColumns { origins, .. })| {
                (0..origins.len()).step_by(ROWS_PER_JOB).map(move |first| (shape, first, Mutex::new(None)))
            },
        ));
        let threads =
            sector.process.threads_for((size * size * (4 + self.operators / 8)) as f64).min(jobs.len());
        parallel::for_each(threads, jobs.iter(), RowScratch::default, |room, (shape, first, result)| {
            *parallel::lock(result) = Some(self.of_rows(sector, (*shape, *first), room, add_row, reduce)?);
            Ok(())
        })?;
        // Adding the jobs in order makes the result independent of the threads.
        let (mut trace, mut correlators) = (0.0, Matrix::filled(partons, partons, 0.0)?);
        for (part, parts) in jobs.iter().filter_map(|job| parallel::lock(&job.2).take()) {
            trace += part;
            correlators.entries_mut().iter_mut().zip(parts.entries()).for_each(|(sum, part)| *sum += part);
        }
        Ok((trace, correlators))
    }

    fn of_rows(
        &self,
        sector: &Sector,
        (shape, first): (usize, usize),
        room: &mut RowScratch,
        add_row: &AddRow,
        reduce: Reduce,
    ) -> Result<Answers> {
        let (process, size, ShapeColumns { origins, columns }) =
            (&sector.process, sector.count(), &self.shapes[shape]);
        let (charges, partons) = (&process.lattice()?.charges, process.partons());
        let rows = ROWS_PER_JOB.min(origins.len() - first);
        memory::resize(&mut room.row, size, 0.0, what)?;
        // Wide columns are worth reading once for more rows.
        let rows_together = ROWS_AT_ONCE * (self.operators / 32).clamp(1, 10);
        memory::resize(&mut room.renamed, size * rows_together / ROWS_AT_ONCE, [0.0; ROWS_AT_ONCE], what)?;
        let (mut sums, mut row_sums) =
            (vec![0.0; charges.sum_count() * rows], vec![0.0; charges.sum_count()]);
        let (mut results, mut total) = (Vec::new(), Matrix::filled(partons, partons, 0.0)?);
        for start in (0..rows).step_by(rows_together) {
            let together = start..rows.min(start + rows_together);
            for (lane, at) in together.clone().map(|row| first + row).enumerate() {
                room.row.fill(0.0);
                add_row(origins[at].vector as usize, &mut room.row);
                self.find_renaming(shape, at as u32, room)?;
                let renaming = &room.renamings[usize::from(origins[at].depth)];
                room.renamed[lane / ROWS_AT_ONCE * size..]
                    .iter_mut()
                    .zip(renaming)
                    .for_each(|(entries, &from)| entries[lane % ROWS_AT_ONCE] = room.row[from as usize]);
            }
            results.resize(together.len().next_multiple_of(ROWS_AT_ONCE) * columns.width(), 0.0);
            columns.contract(&room.renamed, &mut results);
            for (row, results) in together.zip(results.chunks(columns.width())) {
                row_sums.fill(0.0);
                reduce(&origins[first + row].names, results, &mut row_sums, &mut total);
                sums.chunks_mut(rows).zip(&row_sums).for_each(|(sums, &sum)| sums[row] = sum);
            }
        }

        let mut each = vec![0.0; partons * partons * rows];
        charges.complete(&sums, &mut each);
        let (totals, place) = (total.entries_mut(), process.charges.places());
        for (i, j) in (0..partons).flat_map(|j| (0..=j).map(move |i| (i, j))) {
            let entries = &each[place(i, j) * rows..][..rows];
            for (VectorOrigin { names, .. }, entry) in origins[first..].iter().zip(entries) {
                totals[usize::from(names[i]) * partons + usize::from(names[j])] += entry;
            }
        }
        // Each pair has gone to one side of the diagonal or to the other.
        for (i, j) in (0..partons).flat_map(|j| (0..j).map(move |i| (i, j))) {
            total[(i, j)] += total[(j, i)];
            total[(j, i)] = total[(i, j)];
        }
        Ok((sums[..rows].iter().sum(), total))
    }

    /// Puts into `room` what each vector turns into under the swaps that lead to an origin.
    fn find_renaming(&self, shape: usize, at: u32, room: &mut RowScratch) -> Result<()> {
        let VectorOrigin { depth, swap, parent, .. } = self.shapes[shape].origins[at as usize];
        let (depth, size) = (usize::from(depth), room.row.len());
        while room.path.len() <= depth {
            room.renamings.push(memory::collected(0..size as u32, what)?);
            room.path.push(None);
        }
        if depth > 0 && room.path[depth] != Some((shape, at)) {
            self.find_renaming(shape, parent, room)?;
            let (earlier, later) = room.renamings.split_at_mut(depth);
            let images = &self.swaps[usize::from(swap)].images;
            later[0]
                .iter_mut()
                .zip(&earlier[depth - 1])
                .for_each(|(renamed, &earlier)| *renamed = images[earlier as usize]);
            room.path[depth] = Some((shape, at));
        }
        Ok(())
    }
}

fn swaps(sector: &Sector) -> Result<Vec<PartonSwap>> {
    let (size, process) = (sector.count(), &sector.process);
    let mut vectors: Vec<Skeleton> = memory::reserved(size, what)?;
    sector.for_each_in(0..size, &mut |vector| vectors.push(vector.clone()));
    let mut index_of = FxHashMap::default();
    memory::grow(&mut index_of, size, what)?;
    index_of.extend(vectors.iter().zip(0_u32..));

    let (pairs, mut swaps) = (process.order.quarks(), Vec::new());
    for (a, b) in (0..process.items()).flat_map(|b| (0..b).map(move |a| (a, b))) {
        let renamings: &[_] = match (a < pairs, b < pairs) {
            (true, true) => &[(Renaming::quarks(a, b), 0), (Renaming::antiquarks(a, b), 1)],
            (false, false) => &[(Renaming::gluons(a, b), 0)],
            _ => &[],
        };
        for &(renaming, end) in renamings {
            let images =
                memory::collected(vectors.iter().map(|vector| index_of[&renaming.apply(vector)]), what)?;
            swaps.push(PartonSwap { partons: (process.owners[a][end], process.owners[b][end]), images });
        }
    }
    Ok(swaps)
}

/// Finds the shortest ways from the first of some vectors to the others, and lists them depth first.
fn origins(swaps: &[PartonSwap], vectors: std::ops::Range<usize>) -> Result<Vec<VectorOrigin>> {
    let names = std::array::from_fn(|parton| parton as u8);
    let mut found = memory::reserved(vectors.len(), what)?;
    found.push(VectorOrigin { vector: vectors.start as u32, depth: 0, swap: 0, parent: 0, names });
    let mut is_found = memory::filled(vectors.len(), false, what)?;
    let mut children = memory::reserved(vectors.len(), what)?;
    is_found[0] = true;
    while let Some(&from) = found.get(children.len()) {
        let first_child = found.len();
        for (swap, PartonSwap { partons: (a, b), images }) in (0..).zip(swaps) {
            let vector = images[from.vector as usize];
            if !std::mem::replace(&mut is_found[vector as usize - vectors.start], true) {
                let swapped =
                    |name: u8| if [*a, *b].contains(&name.into()) { name ^ (a ^ b) as u8 } else { name };
                let (depth, names) = (from.depth + 1, from.names.map(swapped));
                found.push(VectorOrigin { vector, depth, swap, parent: 0, names });
            }
        }
        children.push(first_child..found.len());
    }
    let (mut listed, mut waiting) = (memory::reserved(vectors.len(), what)?, vec![(0, 0)]);
    while let Some((at, parent)) = waiting.pop() {
        waiting.extend(children[at].clone().map(|child| (child, listed.len() as u32)));
        listed.push(VectorOrigin { parent, ..found[at] });
    }
    Ok(listed)
}
