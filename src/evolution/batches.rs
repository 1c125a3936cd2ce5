//! Works out the products u v† of a density matrix, and the correlators that they give.
//!
//! The products go in batches, side by side in the vector registers. Small states keep theirs, and large ones make
//! each batch anew from the last state that has kept them.

use bytemuck::cast_slice;
use num_complex::Complex64;
use once_cell::sync::OnceCell;

use super::damping::evolve_in_traces;
use super::exponential::{Operator, exponential, largest_part};
use super::history::{Action, Recipe, State};
use super::low_rank::{LowRank, ProductBatch};
use super::radiation::Branching;
use super::rank::{Dyad, dyads_of, dyads_of_charges};
use super::space::Space;
use super::traces::Answers;
use super::zeros;
use crate::error::Result;
use crate::linear::{Grid, Matrix, product};
use crate::runtime::memory;

/// The products that are multiplied out at a time.
const PANEL: usize = 128;

type Visit<'a> = &'a mut dyn FnMut(&ProductBatch) -> Result<()>;

impl State {
    pub(super) fn low_rank(&self) -> Result<&LowRank> {
        self.low_rank.get_or_try_init(|| {
            let space = self.space.in_multiplets()?.unwrap_or_else(|| self.space.clone());
            let dyads = match &self.recipe {
                Recipe::Amplitudes(amplitudes) => products_of(amplitudes)?,
                Recipe::Radiated { branching, weights, .. } => match branching {
                    Branching::Emission => dyads_of_charges(weights)?,
                    Branching::Splitting { .. } => dyads_of(weights.clone(), 0.0)?,
                },
                _ => Vec::new(),
            };
            let (count, earlier_cost) = match &self.recipe {
                Recipe::Amplitudes(_) => (dyads.len() as f64, 0.0),
                Recipe::Radiated { before, .. } => before
                    .low_rank()
                    .map(LowRank::handed_on)
                    .map(|(count, cost)| (count * dyads.len() as f64, cost))?,
                Recipe::Acted { before, .. } => before.low_rank()?.handed_on(),
                Recipe::Sum(terms) => terms.iter().try_fold((0.0, 0.0), |sum, term| {
                    term.1
                        .low_rank()
                        .map(LowRank::handed_on)
                        .map(|(count, cost)| (sum.0 + count, sum.1 + cost))
                })?,
                Recipe::Products(batches) => {
                    (batches.iter().map(|batch| batch[0].len() / space.size()).sum::<usize>() as f64, 0.0)
                }
            };
            Ok(LowRank { space, count, dyads, earlier_cost, kept: OnceCell::new() })
        })
    }

    /// The trace and the correlators of ρ, or of an operator times ρ, from Re v†Au = ((u + v)†A(u + v) − (u − v)†A(u −
    /// v))/4.
    pub(super) fn low_rank_answers(&self, operator: Option<&Operator>) -> Result<Answers> {
        let form = self.low_rank()?;
        let (size, mut sums) = (form.space.size(), vec![0.0; form.space.charges.sum_count()]);
        let (mut combined, mut images) = (Vec::new(), Vec::new());
        let add = &mut |[kets, bras]: &ProductBatch| {
            let what = || "the products of a density matrix".into();
            let kets = match operator {
                Some(operator) => {
                    memory::resize(&mut images, kets.len(), Complex64::ZERO, what)?;
                    operator(kets, &mut images).map(|()| &images)?
                }
                None => kets,
            };
            // Both are brought to one size, or the larger one's square would take the digits of the product.
            let lanes = kets.len() / size;
            let sizes = [kets, bras].map(|states| largest_parts(states, lanes));
            let inverse = |length: &f64| if *length > 0.0 { length.recip() } else { 0.0 };
            let [ket_factors, bra_factors] =
                sizes.each_ref().map(|largest| Vec::from_iter(largest.iter().map(inverse)));
            memory::resize(&mut combined, kets.len(), Complex64::ZERO, what)?;
            for sign in [1.0, -1.0] {
                for ((row, kets), bras) in
                    combined.chunks_mut(lanes).zip(kets.chunks(lanes)).zip(bras.chunks(lanes))
                {
                    for lane in 0..lanes {
                        row[lane] = kets[lane] * ket_factors[lane] + bras[lane] * (sign * bra_factors[lane]);
                    }
                }
                let weights = sizes[0].iter().zip(&sizes[1]).map(|(ket, bra)| 0.25 * sign * ket * bra);
                form.space.add_sums(&combined, &Vec::from_iter(weights), &mut sums)?;
            }
            Ok(())
        };
        // Multiplying out pays only for a later state.
        if form.is_crowded() { self.make_batches(add) } else { self.for_each_batch(add) }?;
        form.space.completed(&sums)
    }

    fn for_each_batch(&self, visit: Visit) -> Result<()> {
        let form = self.low_rank()?;
        if !form.is_small() && !form.is_crowded() {
            return self.make_batches(visit);
        }
        form.kept.get_or_try_init(|| self.products())?.iter().try_for_each(visit)
    }

    /// All the products at once, and not many more than there are vectors.
    pub(super) fn products(&self) -> Result<Vec<ProductBatch>> {
        let form = self.low_rank()?;
        if form.is_crowded() { self.multiplied_out(form) } else { self.packed(form) }
    }

    fn make_batches(&self, visit: Visit) -> Result<()> {
        let form = self.low_rank()?;
        let copied = |v: &[Complex64]| {
            memory::collected(v.iter().copied(), || "the products of a density matrix".into())
        };
        match &self.recipe {
            Recipe::Amplitudes(_) => {
                let converted = |v: &[Complex64]| match (&form.space.multiplets, &self.space.multiplets) {
                    (Some(multiplets), None) => multiplets.state_of(&multiplets.trace()?, v),
                    _ => copied(v),
                };
                form.dyads.iter().try_for_each(|[ket, bra]| visit(&[converted(ket)?, converted(bra)?]))
            }
            Recipe::Radiated { before, branching, .. } => {
                let space = &before.low_rank()?.space;
                before.for_each_batch(&mut |batch| {
                    form.dyads.iter().try_for_each(|dyad| {
                        let [kets, bras] =
                            [0, 1].map(|side| space.radiated(&batch[side], *branching, &dyad[side]));
                        visit(&[kets?, bras?])
                    })
                })
            }
            Recipe::Acted { before, action, couplings } => {
                let (space, c) = (&form.space, &|i, j| couplings[(i, j)]);
                let dipoles = space.dipoles(c)?;
                let image = |v: &[Complex64], side| match action {
                    Action::Evolution if space.multiplets.is_none() => evolve_in_traces(space, v, c),
                    Action::Evolution => evolved(&*dipoles, v, v.len() / space.size()),
                    _ if *action == side => {
                        zeros(v.len()).and_then(|mut image| dipoles(v, &mut image).map(|()| image))
                    }
                    _ => copied(v),
                };
                before.for_each_batch(&mut |[kets, bras]| {
                    visit(&[image(kets, Action::Left)?, image(bras, Action::Right)?])
                })
            }
            Recipe::Sum(terms) => terms.iter().try_for_each(|(factor, state)| {
                state.for_each_batch(&mut |[kets, bras]| {
                    let mut kets = copied(kets)?;
                    kets.iter_mut().for_each(|entry| *entry *= factor);
                    visit(&[kets, copied(bras)?])
                })
            }),
            Recipe::Products(batches) => batches.iter().try_for_each(visit),
        }
    }

    /// Gathers the products in batches that are as wide as they may be.
    fn packed(&self, form: &LowRank) -> Result<Vec<ProductBatch>> {
        let (size, most, mut next) = (form.space.size(), form.space.most_lanes(), 0);
        let mut batches = empty_batches(&form.space, form.count as usize)?;
        self.make_batches(&mut |batch| {
            let lanes = batch[0].len() / size;
            for lane in 0..lanes {
                for (target, source) in batches[next / most].iter_mut().zip(batch) {
                    let width = target.len() / size;
                    let column = target[next % most..].iter_mut().step_by(width);
                    column
                        .zip(source[lane..].iter().step_by(lanes))
                        .for_each(|(target, source)| *target = *source);
                }
                next += 1;
            }
            Ok(())
        })?;
        Ok(batches)
    }

    /// The dense form in the same basis, as each column times a unit vector.
    fn multiplied_out(&self, form: &LowRank) -> Result<Vec<ProductBatch>> {
        let (size, most, mut filled) = (form.space.size(), form.space.most_lanes(), 0);
        let mut batches = empty_batches(&form.space, size)?;
        // A complex product as a real one: u and −i u, with the parts of each entry in turn, meet the two parts of v.
        let (mut left, mut right) = (Grid::zeros(2 * size, 2 * PANEL)?, Grid::zeros(size, 2 * PANEL)?);
        let mut add = |left: &Grid, right: &Grid, filled: usize| -> Result<()> {
            let part = product(left.view().columns(0..filled), right.view().columns(0..filled).transposed())?;
            for column in 0..size {
                let kets = &mut batches[column / most][0];
                let (lanes, entries) = (kets.len() / size, cast_slice::<_, Complex64>(part.column(column)));
                let sums = kets[column % most..].iter_mut().step_by(lanes);
                sums.zip(entries).for_each(|(sum, entry)| *sum += entry);
            }
            Ok(())
        };
        self.make_batches(&mut |[kets, bras]| {
            let lanes = kets.len() / size;
            for lane in 0..lanes {
                for (row, (u, v)) in kets[lane..].iter().zip(&bras[lane..]).step_by(lanes).enumerate() {
                    left.column_mut(filled)[2 * row..][..2].copy_from_slice(&[u.re, u.im]);
                    left.column_mut(filled + 1)[2 * row..][..2].copy_from_slice(&[u.im, -u.re]);
                    (right[(row, filled)], right[(row, filled + 1)]) = (v.re, v.im);
                }
                filled += 2;
                if filled == 2 * PANEL {
                    add(&left, &right, std::mem::take(&mut filled))?;
                }
            }
            Ok(())
        })?;
        add(&left, &right, filled)?;
        for (first, [kets, bras]) in (0..).step_by(most).zip(&mut batches) {
            let (lanes, scale) = (kets.len() / size, largest_part(kets).sqrt().max(f64::MIN_POSITIVE));
            kets.iter_mut().for_each(|entry| *entry /= scale);
            (0..lanes).for_each(|lane| bras[(first + lane) * lanes + lane] = scale.into());
        }
        Ok(batches)
    }
}

fn empty_batches(space: &Space, count: usize) -> Result<Vec<ProductBatch>> {
    let (size, most) = (space.size(), space.most_lanes());
    memory::require(32.0 * count as f64 * size as f64, || format!("a density matrix of {size} vectors"))?;
    let room = |first: usize| zeros(size * most.min(count - first));
    (0..count).step_by(most).map(|first| Ok([room(first)?, room(first)?])).collect()
}

/// The exponential on states that stand side by side. They are brought to one size, since the series ends for all at once.
fn evolved(operator: &Operator, states: &[Complex64], lanes: usize) -> Result<Vec<Complex64>> {
    let sizes =
        Vec::from_iter(largest_parts(states, lanes).into_iter().map(|size| size.max(f64::MIN_POSITIVE)));
    let mut scaled = zeros(states.len())?;
    scaled
        .iter_mut()
        .zip(states)
        .zip(sizes.iter().cycle())
        .for_each(|((scaled, entry), size)| *scaled = entry / size);
    let mut images = exponential(operator, &scaled)?;
    images.iter_mut().zip(sizes.iter().cycle()).for_each(|(image, size)| *image *= size);
    Ok(images)
}

/// The largest part of each state. A sum of squares could leave the range of a double.
fn largest_parts(states: &[Complex64], lanes: usize) -> Vec<f64> {
    let mut largest = vec![0.0_f64; lanes];
    for row in states.chunks(lanes) {
        for (largest, entry) in largest.iter_mut().zip(row) {
            *largest = largest.max(entry.re.abs()).max(entry.im.abs());
        }
    }
    largest
}

/// The sum of v v† in as few products as it has. The helicities of a tree often share one colour state.
fn products_of(amplitudes: &Matrix<Complex64>) -> Result<Vec<Dyad>> {
    let dyads = dyads_of(amplitudes.try_map(|&entry| Ok(entry))?, largest_part(amplitudes.entries()))?;
    let product = |[shares, row]: Dyad| {
        let (mut ket, scale) = (zeros(row.len())?, largest_part(&shares));
        for (share, v) in shares.iter().zip(amplitudes.rows()) {
            ket.iter_mut().zip(v).for_each(|(sum, entry)| *sum += (share / scale).conj() * entry);
        }
        Ok([ket, row.into_iter().map(|entry| entry.conj() * scale).collect()])
    };
    dyads.into_iter().map(product).collect()
}
