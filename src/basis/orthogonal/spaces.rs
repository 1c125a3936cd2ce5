//! The common eigenspaces of the channels' Casimirs. Which ones there are is found modulo a prime, at one arbitrary Nc.

use super::YoungDiagram;
use crate::algebra::{ChargeFactor, Exact, Images, IndexKind, Prime, Structures, Terms, Whole};
use crate::basis::PartonList;
use crate::classic::{Parton, Renaming};
use crate::error::Result;
use crate::linear::{Matrix, reduce, transposed};
use crate::runtime::interrupt;

/// A matrix between products of lines, as the entries of each row.
pub(super) type SparseRows = Vec<Vec<(u32, Whole)>>;

/// An operator that commutes with all the others, and whose eigenvalues are known.
pub(super) struct Splitter {
    pub(super) rows: SparseRows,
    pub(super) columns: SparseRows,
    pub(super) eigenvalues: Vec<Whole>,
}

#[derive(Clone)]
pub(super) struct Eigenspace {
    /// For each channel, its representation.
    pub(super) diagrams: Vec<YoungDiagram>,
    /// Each splitter, with an eigenvalue that another space has. The product of the differences projects on this one.
    pub(super) others: Vec<(usize, usize)>,
    /// Products of lines whose projections span it.
    pub(super) seeds: Vec<usize>,
    /// The rows of its projector, in echelon form.
    covectors: Vec<Vec<u64>>,
}

pub(super) struct Splitting<'a> {
    structures: &'a mut Structures,
    pub(super) splitters: Vec<Splitter>,
    pub(super) spaces: Vec<Eigenspace>,
}

const PRIME: Prime = Prime::SHORT;

impl Splitter {
    fn new(columns: SparseRows, eigenvalues: Vec<Whole>) -> Result<Self> {
        Ok(Self { rows: transposed(columns.len(), columns.clone())?, columns, eigenvalues })
    }
}

/// A splitter modulo the prime.
struct Residues {
    columns: Vec<Vec<(u32, u64)>>,
    eigenvalues: Vec<u64>,
}

impl Residues {
    fn of(splitter: &Splitter) -> Self {
        let value = |whole: &Whole| whole.modulo(PRIME, PRIME.arbitrary(0));
        let columns = splitter
            .columns
            .iter()
            .map(|column| column.iter().map(|entry| (entry.0, value(&entry.1))).collect());
        Self {
            columns: columns.collect(),
            eigenvalues: splitter.eigenvalues.iter().map(|whole| value(&whole.negated())).collect(),
        }
    }

    /// Appends the part of a space for each of some eigenvalues that it has.
    fn split(&self, space: Eigenspace, among: &[usize], parts: &mut Vec<(usize, Eigenspace)>) -> Result<()> {
        if let [only] = among {
            parts.push((*only, space));
            return Ok(());
        }
        let (low, high) = among.split_at(among.len() / 2);
        let kept = self.without(&space, high)?;
        if kept.seeds.len() == space.seeds.len() {
            return self.split(space, low, parts);
        } else if kept.seeds.is_empty() {
            return self.split(space, high, parts);
        }
        self.split(kept, low, parts).and_then(|()| self.split(self.without(&space, low)?, high, parts))
    }

    fn without(&self, space: &Eigenspace, eigenvalues: &[usize]) -> Result<Eigenspace> {
        let shifted = |covector: Vec<u64>, &at: &usize| {
            let entry = |(column, &own): (&Vec<(u32, u64)>, &u64)| {
                PRIME.dot(
                    column
                        .iter()
                        .map(|&(row, entry)| (covector[row as usize], entry))
                        .chain([(own, self.eigenvalues[at])]),
                )
            };
            self.columns.iter().zip(&covector).map(entry).collect()
        };
        interrupt::check()?;
        let (size, images) = (
            self.columns.len(),
            space.covectors.iter().flat_map(|covector| eigenvalues.iter().fold(covector.clone(), shifted)),
        );
        let mut matrix = Matrix::from_entries(space.covectors.len(), size, images.collect())?;
        let seeds = reduce(&mut { PRIME }, &mut matrix, size)?;
        let covectors = matrix.rows().take(seeds.len()).map(<[u64]>::to_vec).collect();
        Ok(Eigenspace { diagrams: space.diagrams.clone(), others: space.others.clone(), seeds, covectors })
    }
}

impl<'a> Splitting<'a> {
    /// The structures are a whole trace basis.
    pub(super) fn new(
        structures: &'a mut Structures,
        list: &PartonList,
        channels: &[Vec<Parton>],
    ) -> Result<Self> {
        let size = structures.len();
        let covectors =
            (0..size).map(|row| (0..size).map(|column| u64::from(row == column)).collect()).collect();
        let whole =
            Eigenspace { diagrams: Vec::new(), others: Vec::new(), seeds: (0..size).collect(), covectors };
        let (mut splitting, mut gluon_pairs) =
            (Self { structures, splitters: Vec::new(), spaces: vec![whole] }, Vec::new());
        for channel in channels {
            let (inside, outside): (Vec<_>, Vec<_>) =
                list.coloured().partition(|parton| channel.contains(&parton.0));
            splitting.by_channel(&inside, &outside)?;
            for side in [inside, outside] {
                if let [(a, IndexKind::Gluon), (b, IndexKind::Gluon)] = side[..] {
                    gluon_pairs.push([a, b]);
                }
            }
        }
        gluon_pairs.into_iter().try_for_each(|pair| splitting.by_symmetry(pair))?;
        Ok(splitting)
    }

    /// Splits a space by the last splitter, and notes which eigenvalues the other parts have.
    fn parts(
        &self,
        residues: &Residues,
        space: Eigenspace,
        among: &[usize],
        splitter: usize,
    ) -> Result<Vec<(usize, Eigenspace)>> {
        let mut parts = Vec::new();
        residues.split(space, among, &mut parts)?;
        let present = Vec::from_iter(parts.iter().map(|part| part.0));
        for (own, space) in &mut parts {
            space.others.extend(present.iter().filter(|other| *other != own).map(|&other| (splitter, other)));
        }
        Ok(parts)
    }

    /// The quadratic Casimir tells most representations apart, and the cubic one the rest.
    fn by_channel(&mut self, inside: &[(Parton, IndexKind)], outside: &[(Parton, IndexKind)]) -> Result<()> {
        let is_reversed = outside.len() < inside.len();
        let (side, other) = if is_reversed { (outside, inside) } else { (inside, outside) };
        let lines = |partons: &[(Parton, IndexKind)], end: usize| {
            partons.iter().map(|parton| parton.1.lines()[end] as i32).sum::<i32>()
        };
        let diagrams =
            YoungDiagram::all(lines(side, 0).min(lines(other, 1)) as u32, lines(side, 0) - lines(side, 1));
        let mut diagrams = Vec::from_iter(
            diagrams.into_iter().map(|own| (if is_reversed { own.conjugate() } else { own.clone() }, own)),
        );
        diagrams.sort_by_key(|pair| {
            (
                pair.0.quarks.iter().sum::<u32>(),
                pair.0.quarks.len() + pair.0.antiquarks.len() == 0,
                std::cmp::Reverse(pair.0.quarks.len() + pair.0.antiquarks.len()),
                std::cmp::Reverse(pair.0.clone()),
            )
        });
        let mut spaces =
            Vec::from_iter(self.spaces.drain(..).map(|space| (Vec::from_iter(0..diagrams.len()), space)));
        for power in [2, 3] {
            if spaces.iter().all(|space| space.0.len() == 1) {
                break;
            }
            let splitter = self.casimir(side, power, diagrams.iter().map(|pair| &pair.1))?;
            let (residues, eigenvalues) = (Residues::of(&splitter), &splitter.eigenvalues);
            for (possible, space) in std::mem::take(&mut spaces) {
                let alike = |at: usize| {
                    Vec::from_iter(
                        possible.iter().copied().filter(|&other| eigenvalues[other] == eigenvalues[at]),
                    )
                };
                let distinct = Vec::from_iter(possible.iter().copied().filter(|&at| alike(at)[0] == at));
                spaces.extend(
                    self.parts(&residues, space, &distinct, self.splitters.len())?
                        .into_iter()
                        .map(|(at, part)| (alike(at), part)),
                );
            }
            self.splitters.push(splitter);
        }
        for (possible, mut space) in spaces {
            space.diagrams.push(diagrams[possible[0]].0.clone());
            self.spaces.push(space);
        }
        Ok(())
    }

    fn casimir<'d>(
        &mut self,
        side: &[(Parton, IndexKind)],
        power: usize,
        diagrams: impl Iterator<Item = &'d YoungDiagram>,
    ) -> Result<Splitter> {
        let factor =
            if power == 2 { ChargeFactor::Dipole([0; 2]) } else { ChargeFactor::Cycle(vec![0; power]) };
        let terms = Terms::of_factors(Exact::one(), vec![factor])
            .with_parts(&|_| side.iter().map(|parton| parton.0).collect())?;
        let (size, mut images) = (self.structures.len() as u32, Images::new(&terms, self.structures)?);
        let mut columns = (0..size).map(|place| images.of_structure(place)).collect::<Result<Vec<_>>>()?;
        let entries = images.interned.used_by(&mut columns)?;
        let count = entries.len();
        let entries = entries.iter().map(|entry| entry.lowest_terms()?.without_tr());
        let values =
            entries.chain(diagrams.map(|diagram| diagram.power_trace(power))).collect::<Result<Vec<_>>>()?;
        // All are integers times powers of Nc, so they share one weight.
        let mut wholes = Whole::parts(values.iter())?
            .pop()
            .map_or_else(|| vec![Whole::default(); values.len()], |part| part.1);
        let eigenvalues = wholes.split_off(count);
        Splitter::new(
            columns
                .iter()
                .map(|column| column.iter().map(|&(row, id)| (row, wholes[id as usize].clone())).collect())
                .collect(),
            eigenvalues,
        )
    }

    /// Two gluons are antisymmetric or symmetric, which tells their two octets apart.
    fn by_symmetry(&mut self, gluons: [Parton; 2]) -> Result<()> {
        let legs = &self.structures.legs;
        let [a, b] =
            gluons.map(|gluon| legs.quarks.len() + legs.gluons.partition_point(|&other| other < gluon));
        let images = Vec::from_iter(
            self.structures.skeletons().map(|skeleton| Renaming::gluons(a, b).apply(skeleton)),
        );
        let columns = images
            .into_iter()
            .map(|image| Ok(vec![(self.structures.place_of(image)?, Whole::from(1))]))
            .collect::<Result<_>>()?;
        let splitter = Splitter::new(columns, vec![Whole::from(-1), Whole::from(1)])?;
        let residues = Residues::of(&splitter);
        for space in std::mem::take(&mut self.spaces) {
            let parts = self.parts(&residues, space, &[0, 1], self.splitters.len())?;
            self.spaces.extend(parts.into_iter().map(|part| part.1));
        }
        self.splitters.push(splitter);
        Ok(())
    }
}
