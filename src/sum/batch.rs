//! Many events: side by side in tiles, or one after the other where that is cheaper.

use std::ops::Range;
use std::sync::Mutex;

use num_complex::Complex64;

use super::engine::{Chosen, Engine};
use super::kernels::gather::{Expand, FromLists, FromPlanes, Listed};
use super::layout::ResultLayout;
use super::method::Batch;
use super::split::SplitAmplitudes;
use crate::classic::Skeletons;
use crate::error::Result;
use crate::runtime::simd::{Real, Width};
use crate::runtime::{memory, parallel};

/// The tiles that are made at a time should stay in the first-level cache.
const LISTED_BYTES: usize = 8 << 10;
/// From split arrays, several tiles use whole cache lines, which is worth the second-level cache.
const SPLIT_BYTES: usize = 384 << 10;
const MAX_TILES: usize = 16;
/// The [costs](super::method::Costs) of moving one component into a tile, of starting on tiles, and of one call.
const LOADING: f64 = 8.0;
const STARTING: f64 = 400.0;
const EACH_CALL: f64 = 150.0;
/// A sum of this cost shares its threads, and so its memory. Smaller ones get a thread each.
const LARGE_SUM: f64 = 6e7;

#[derive(Clone, Copy)]
pub(super) enum Events<'a, T> {
    /// Amplitudes in doubles, and the number of events.
    Listed(Listed<'a>, usize),
    /// Bras and kets, whose results are complex. These too are doubles.
    Pairs([Listed<'a>; 2], usize),
    Split(SplitAmplitudes<'a, T>),
}

impl<T> Events<'_, T> {
    /// The real numbers in one result.
    pub(super) fn parts(&self) -> usize {
        if matches!(self, Self::Pairs(..)) { 2 } else { 1 }
    }
}

/// Where the results go.
pub(super) struct Output<'a, T> {
    pub(super) numbers: &'a mut [T],
    pub(super) wanted: Wanted,
}

/// What is written for each event.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Squares,
    /// A matrix with so many rows.
    Correlators(usize),
    /// The [sums](super::charges) that the correlators follow from.
    Sums,
}

/// What the threads share in one call for many events.
struct BatchCall<'a, T> {
    engine: &'a Engine,
    source: Events<'a, T>,
    events: usize,
    weights: &'a [f64],
    /// How many there are for each event, with real and imaginary parts counted apart.
    sums: usize,
    wanted: Wanted,
    output: Mutex<&'a mut [T]>,
}

impl Engine {
    /// Sums all events. The caller has checked the sizes.
    pub(super) fn run<T: Real>(&self, source: Events<T>, output: Output<T>) -> Result<()> {
        let (events, weights) = match source {
            Events::Listed(_, events) | Events::Pairs(_, events) => (events, None),
            Events::Split(split) => (split.events, split.weights),
        };
        if events == 0 || self.subject.is_zero() {
            output.numbers.fill(T::zeroed());
            return Ok(());
        }
        let weights: smallvec::SmallVec<[f64; 4]> = weights
            .map_or(smallvec::smallvec![1.0; source.parts()], |weights| {
                weights.iter().map(|&weight| weight.into()).collect()
            });
        let Output { numbers, wanted } = output;
        let (correlators, squares) =
            ((self.correlators, self.subject.charges.sum_count()), (self.squares, 1));
        let (choices, sums) = if wanted == Wanted::Squares { squares } else { correlators };
        let isa = self.isa.narrowed_to(if T::IS_SINGLE { events.div_ceil(2) } else { events });
        let width = Width { isa, is_single: T::IS_SINGLE };
        let cost = |choice: Option<(usize, f64)>, count: usize| {
            choice.map_or(f64::INFINITY, |choice| choice.1 * count as f64)
        };
        let (tiles, loading) = (events.div_ceil(width.lanes()), LOADING * self.subject.size as f64);
        let is_tiled = cost(choices.in_tiles, tiles) + loading * (tiles as f64) + STARTING
            < cost(choices.alone, events) + EACH_CALL * events as f64;
        let chosen = self.prepared(if is_tiled { choices.in_tiles } else { choices.alone })?;
        let run = BatchCall {
            engine: self,
            source,
            events,
            weights: &weights,
            sums: sums * source.parts(),
            wanted,
            output: Mutex::new(numbers),
        };
        if is_tiled { run.in_tiles(chosen, width) } else { run.one_by_one(chosen) }
    }

    /// Correlators are linear in the sums, so those are added first, and only one matrix is completed.
    pub(super) fn summed_correlators(
        &self,
        amplitudes: Listed,
        count: usize,
        size: usize,
        output: &mut [f64],
    ) -> Result<()> {
        let charges = &self.subject.charges;
        let (each, what) = (charges.sum_count(), || format!("the results for {count} amplitudes"));
        let mut numbers = memory::filled(count.saturating_add(1).saturating_mul(each), 0.0, what)?;
        let (totals, sums) = numbers.split_at_mut(each);
        self.run(Events::Listed(amplitudes, count), Output { numbers: sums, wanted: Wanted::Sums })?;
        for sums in sums.chunks(each) {
            totals.iter_mut().zip(sums).for_each(|(total, sum)| *total += sum);
        }
        let mut matrix = vec![0.0; charges.partons().len().pow(2)];
        charges.complete(totals, &mut matrix);
        let layout = ResultLayout { size, per_event: 0, per_entry: 1, parts: 1 };
        layout.write(&self.subject, &matrix, 0..1, output);
        Ok(())
    }
}

impl<T: Real> BatchCall<'_, T> {
    fn in_tiles(&self, chosen: Chosen, width: Width) -> Result<()> {
        let (engine, lanes, tile) = (self.engine, width.lanes(), 2 * width.bytes());
        let (size, partons) = (engine.subject.size, engine.subject.charges.partons().len());
        let expander = chosen.embedding.map(|_| engine.expander()).transpose()?;
        let structures = expander.map_or(0, |_| engine.subject.structures.count());
        let budget = if matches!(self.source, Events::Split(_)) { SPLIT_BYTES } else { LISTED_BYTES };
        let parts = self.source.parts();
        let amplitudes = (parts * budget / (size.max(structures) * tile)).max(parts);
        let helicities = self.weights.len().clamp(1, amplitudes);
        let per_block = lanes * (amplitudes / helicities).min(MAX_TILES).min(self.events.div_ceil(lanes));
        let threads =
            engine.threads_for(chosen.cost * (self.events.div_ceil(lanes) * self.weights.len()) as f64);
        let per_job =
            self.events.div_ceil(if threads > 1 { 8 * threads } else { 1 }).next_multiple_of(per_block);

        let work = |(): &mut (), first: usize| {
            engine.pools.batch.with(|buffer| {
                let (count, sum_bytes) = (per_block / lanes, self.sums * width.bytes());
                let [loaded, expanded, sums, room, doubles] = buffer.split([
                    count * helicities * size * tile,
                    count * helicities * structures * tile,
                    count * sum_bytes,
                    parts * chosen.method.tile_room(width),
                    8 * lanes * (self.sums + parts * partons * partons),
                ])?;
                for first in (first..self.events.min(first + per_job)).step_by(per_block) {
                    let events = first..self.events.min(first + per_block);
                    let sums = &mut sums[..events.len().div_ceil(lanes) * sum_bytes];
                    sums.fill(0);
                    for (helicity, weights) in (0..).step_by(helicities).zip(self.weights.chunks(helicities))
                    {
                        let count = events.len().div_ceil(lanes) * weights.len();
                        let mut amplitudes = &mut loaded[..count * size * tile];
                        self.load(width, events.clone(), helicity..helicity + weights.len(), amplitudes);
                        if let Some(expander) = expander {
                            let expanded = &mut expanded[..count * structures * tile];
                            width.run(Expand(expander, amplitudes, expanded));
                            amplitudes = expanded;
                        }
                        let batch = Batch { width, weights, amplitudes, sums, room };
                        if parts == 2 {
                            chosen.method.pair_tiles(batch)
                        } else {
                            chosen.method.add_tiles(batch)
                        }?;
                    }
                    let (sums, doubles) = (bytemuck::cast_slice(sums), bytemuck::cast_slice_mut(doubles));
                    self.store_tiles(events, lanes, sums, doubles);
                }
                Ok(())
            })
        };
        parallel::for_each(threads, (0..self.events).step_by(per_job), || (), work)
    }

    fn load(&self, width: Width, events: Range<usize>, helicities: Range<usize>, tiles: &mut [u8]) {
        let size = self.engine.subject.size;
        match self.source {
            Events::Listed(list, _) => width.isa.run(FromLists { lists: &[list], events, size, tiles }),
            Events::Pairs(lists, _) => width.isa.run(FromLists { lists: &lists, events, size, tiles }),
            Events::Split(SplitAmplitudes { planes, stride, .. }) => {
                let planes = planes.map(|plane| {
                    bytemuck::cast_slice(&plane[helicities.start * size * stride + events.start..])
                });
                let rows = helicities.len() * size;
                width.run(FromPlanes { planes, stride, events: events.len(), rows, tiles });
            }
        }
    }

    fn store_tiles(&self, events: Range<usize>, lanes: usize, sums: &[T], doubles: &mut [f64]) {
        if self.wanted == Wanted::Squares {
            let output = &mut **parallel::lock(&self.output);
            if self.source.parts() == 1 {
                return output[events.clone()].copy_from_slice(&sums[..events.len()]);
            }
            for (results, tile) in
                output.as_chunks_mut().0[events].chunks_mut(lanes).zip(sums.chunks(2 * lanes))
            {
                results
                    .iter_mut()
                    .enumerate()
                    .for_each(|(lane, result)| *result = [tile[lane], tile[lanes + lane]]);
            }
            return;
        }
        let (widened, matrix) = doubles.split_at_mut(self.sums * lanes);
        for (first, sums) in events.clone().step_by(lanes).zip(sums.chunks(widened.len())) {
            widened.iter_mut().zip(sums).for_each(|(double, &sum)| *double = sum.into());
            self.store_correlators(first..events.end.min(first + lanes), widened, matrix);
        }
    }

    fn store_correlators(&self, events: Range<usize>, sums: &[f64], matrix: &mut [f64]) {
        let Wanted::Correlators(size) = self.wanted else {
            let (output, lanes) = (&mut **parallel::lock(&self.output), sums.len() / self.sums);
            for (lane, results) in
                output.chunks_mut(self.sums).skip(events.start).take(events.len()).enumerate()
            {
                results
                    .iter_mut()
                    .zip(sums.chunks(lanes))
                    .for_each(|(result, sums)| *result = T::from_double(sums[lane]));
            }
            return;
        };
        let subject = &self.engine.subject;
        subject.charges.complete(sums, matrix);
        let parts = self.source.parts();
        let is_split = matches!(self.source, Events::Split(_));
        let (per_event, per_entry) = if is_split { (1, self.events) } else { (parts * size * size, parts) };
        let layout = ResultLayout { size, per_event, per_entry, parts };
        layout.write(subject, matrix, events, &mut parallel::lock(&self.output));
    }

    fn one_by_one(&self, chosen: Chosen) -> Result<()> {
        let engine = self.engine;
        let total = chosen.cost * (self.events * self.weights.len()) as f64;
        let outer = if chosen.cost < LARGE_SUM { engine.threads_for(total).min(self.events) } else { 1 };
        let call = engine.call(if outer > 1 { 1 } else { engine.threads_for(chosen.cost) });
        let partons = if self.wanted == Wanted::Squares { 0 } else { engine.subject.charges.partons().len() };
        let parts = self.source.parts();
        let room =
            || smallvec::SmallVec::<[f64; 4]>::from_elem(0.0, 2 * self.sums + parts * partons * partons);
        parallel::for_each(outer, 0..self.events, room, |room, event| {
            let (totals, room) = room.split_at_mut(self.sums);
            let (sums, matrix) = room.split_at_mut(self.sums);
            totals.fill(0.0);
            if let Events::Pairs(lists, _) = self.source {
                let ([u, v], totals) = (
                    lists.map(|list| list.get(event, engine.subject.size)),
                    bytemuck::cast_slice_mut(totals),
                );
                engine.pair_in_domain(chosen, u, v, |u, v| match self.wanted {
                    Wanted::Squares => chosen.method.product(call, u, v).map(|product| totals[0] = product),
                    _ => chosen.method.correlate_pair(call, u, v, totals),
                })?;
            } else {
                for (helicity, weight) in self.weights.iter().enumerate() {
                    self.with_amplitude(event, helicity, |v| {
                        engine.in_domain(chosen, v, |v| match self.wanted {
                            Wanted::Squares => chosen.method.square(call, v).map(|square| sums[0] = square),
                            _ => chosen.method.correlate(call, v, sums),
                        })
                    })?;
                    totals.iter_mut().zip(&*sums).for_each(|(total, sum)| *total += weight * sum);
                }
            }
            match self.wanted {
                Wanted::Squares => {
                    let results = &mut parallel::lock(&self.output)[parts * event..];
                    results
                        .iter_mut()
                        .zip(totals)
                        .for_each(|(result, total)| *result = T::from_double(*total));
                }
                _ => self.store_correlators(event..event + 1, totals, matrix),
            }
            Ok(())
        })
    }

    fn with_amplitude(
        &self,
        event: usize,
        helicity: usize,
        work: impl FnOnce(&[Complex64]) -> Result<()>,
    ) -> Result<()> {
        let size = self.engine.subject.size;
        match self.source {
            Events::Listed(amplitudes, _) => work(amplitudes.get(event, size)),
            Events::Pairs(lists, _) => work(lists[helicity].get(event, size)),
            Events::Split(SplitAmplitudes { planes: [re, im], stride, .. }) => {
                self.engine.pools.batch.with(|buffer| {
                    let [v] = buffer
                        .split([size * size_of::<Complex64>()])?
                        .map(bytemuck::cast_slice_mut::<_, Complex64>);
                    for (entry, row) in v.iter_mut().zip(helicity * size..) {
                        *entry =
                            Complex64::new(re[row * stride + event].into(), im[row * stride + event].into());
                    }
                    work(v)
                })
            }
        }
    }
}
