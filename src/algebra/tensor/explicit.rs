//! The components of a tensor, with Gell-Mann's matrices and their usual extension to any Nc.

use num_complex::Complex64;

use super::gell_mann::Generator;
use super::kinds::IndexKind;
use super::result::Tensor;
use super::vertex::{END, is_odd};
use crate::algebra::exact::ExactParameters;
use crate::classic::PartonKind;
use crate::error::{Result, refuse};
use crate::runtime::{interrupt, memory};

/// For each row and column, the generators that have an entry there, and those entries for TR = 1.
fn generators_by_entry(nc: usize) -> Vec<Vec<(usize, Complex64)>> {
    let mut table = vec![Vec::new(); nc * nc];
    for (generator, row) in
        (0..(nc * nc).saturating_sub(1)).flat_map(|at| (0..nc).map(move |row| (Generator(at), row)))
    {
        if let Some((column, entry)) = generator.entry(row) {
            let entry =
                Complex64::new(entry.re as f64, entry.im as f64) * (generator.norm() as f64).recip().sqrt();
            table[row * nc + column].push((generator.0, entry));
        }
    }
    table
}

/// Adds one term's entries to an array, by choosing a colour for the line that leaves each slot.
struct Filler<'a> {
    tensor: &'a Tensor,
    nc: usize,
    shape: &'a [usize],
    generators: Vec<Vec<(usize, Complex64)>>,
    entries: Vec<Complex64>,
    /// For each slot, the slot whose line arrives there.
    sources: Vec<usize>,
    colours: Vec<usize>,
}

impl Filler<'_> {
    fn add_term(&mut self, links: &[u16], factor: Complex64) -> Result<()> {
        let starts = Vec::from_iter((0..links.len()).filter(|&slot| links[slot] != END));
        starts.iter().for_each(|&slot| self.sources[usize::from(links[slot])] = slot);
        for choice in 0..self.nc.pow(starts.len() as u32) {
            if choice % (1 << 16) == 0 {
                interrupt::check()?;
            }
            starts.iter().fold(choice, |rest, &slot| {
                self.colours[slot] = rest % self.nc;
                rest / self.nc
            });
            self.add_from(0, 0, 0, factor);
        }
        Ok(())
    }

    /// The colour of a quark or an antiquark.
    fn colour(&self, slot: usize) -> usize {
        self.colours
            [if self.tensor.vertex.slots[slot].kind == PartonKind::Quark { slot } else { self.sources[slot] }]
    }

    /// `place` is the position in an array that has only the axes before `leg`.
    fn add_from(&mut self, leg: usize, slot: usize, place: usize, factor: Complex64) {
        let Some(&(_, kind)) = self.tensor.legs.get(leg) else {
            let epsilon = |first: usize| match [first, first + 1, first + 2].map(|slot| self.colour(slot)) {
                [i, j, k] if i == j || j == k || k == i => 0.0,
                colours => {
                    if is_odd(&colours) {
                        -1.0
                    } else {
                        1.0
                    }
                }
            };
            let sign: f64 = (slot..self.colours.len()).step_by(3).map(epsilon).product();
            self.entries[place] += factor * sign;
            return;
        };
        let first = place * self.shape[leg];
        match kind {
            IndexKind::Quark | IndexKind::Antiquark => {
                self.add_from(leg + 1, slot + 1, first + self.colour(slot), factor)
            }
            IndexKind::Gluon => {
                let at = self.colours[self.sources[slot]] * self.nc + self.colours[slot];
                for choice in 0..self.generators[at].len() {
                    let (generator, entry) = self.generators[at][choice];
                    self.add_from(leg + 1, slot + 1, first + generator, factor * entry);
                }
            }
            _ => {
                let (i, j) = (self.colour(slot), self.colour(slot + 1));
                let share = if i == j { 1.0 } else { std::f64::consts::FRAC_1_SQRT_2 };
                let pair = i.max(j) * (i.max(j) + 1) / 2 + i.min(j);
                self.add_from(leg + 1, slot + 2, first + pair, factor * share);
            }
        }
    }
}

impl Tensor {
    /// The length of each axis, in the order of [`Self::indices`], and the components with the last index running fastest.
    ///
    /// At Nc = 3 and TR = 1/2 the generators are half of Gell-Mann's matrices. A sextet runs over the pairs of colours
    /// 11, 12, 22, 13, 23, 33, and so on.
    pub(crate) fn to_array(&self, parameters: &ExactParameters) -> Result<(Vec<usize>, Vec<Complex64>)> {
        self.group.require_unitary("an array of components")?;
        self.require_kinds()?;
        self.group.require_parameters(parameters)?;
        self.check_values(parameters)?;
        let tr = parameters.to_parameters()?.tr();
        let Some(nc) = parameters.whole_nc().filter(|_| tr > 0.0) else {
            let given = format!("Nc = {} and TR = {tr}", parameters.nc());
            refuse!(Invalid, "components need a positive integer Nc and a positive TR, but {given}");
        };
        let length = |kind: IndexKind, nc: f64| match kind {
            IndexKind::Quark | IndexKind::Antiquark => nc,
            IndexKind::Gluon => nc * nc - 1.0,
            // No tensor has other indices than these and sextets.
            _ => nc * (nc + 1.0) / 2.0,
        };
        let count: f64 = self.legs.iter().map(|leg| length(leg.1, nc as f64)).product();
        let gluons = self.legs.iter().filter(|leg| leg.1 == IndexKind::Gluon).count();
        let (what, rows) =
            (|| format!("an array of {count:.0e} components"), if gluons > 0 { nc } else { 0 });
        memory::require(16.0 * count + 100.0 * (rows as f64).powi(2), what)?;
        let shape = Vec::from_iter(self.legs.iter().map(|leg| length(leg.1, nc as f64) as usize));
        let mut filler = Filler {
            tensor: self,
            nc,
            shape: &shape,
            generators: generators_by_entry(rows),
            entries: memory::filled(count as usize, Complex64::ZERO, what)?,
            sources: vec![0; self.vertex.slots.len()],
            colours: vec![0; self.vertex.slots.len()],
        };
        for (links, coefficient) in &self.vertex.terms {
            filler.add_term(
                links,
                coefficient.value(parameters)?.to_number()? * tr.sqrt().powi(gluons as i32),
            )?;
        }
        let (mut entries, mut shape) = (filler.entries, shape.clone());
        for (axis, colour) in
            self.legs.iter().enumerate().rev().filter_map(|(at, leg)| Some((at, self.fixed_colour(&leg.0)?)))
        {
            let length = shape.remove(axis);
            if !(1..=length).contains(&colour) {
                refuse!(Invalid, "there is no colour {colour} for Nc = {nc}");
            }
            let block = shape[axis..].iter().product::<usize>().max(1);
            entries = entries.chunks(block).skip(colour - 1).step_by(length).flatten().copied().collect();
        }
        Ok((shape, entries))
    }
}
