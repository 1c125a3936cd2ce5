//! The scalar product matrix, as numbers.

use std::ops::Range;
use std::sync::Mutex;

use num_complex::Complex64;

use super::chain_products::ChainProducts;
use super::indexed::Indexed;
use super::projection::Projector;
use super::symmetry::Symmetry;
use super::{AdjointOrder, ColBasis, ColBasisKind, TraceOrder};
use crate::classic::{
    Combination, Cursor, Expansion, Gram, Legs, Method, Pairing, Parameters, Parton, Pattern, Skeleton,
};
use crate::error::{Result, refuse};
use crate::linear::Matrix;
use crate::runtime::{interrupt, memory, parallel};

/// What counts as rounding, next to the sizes of the terms that were added: in an imaginary part,
const ROUNDING: f64 = 1e-12;
/// and in an entry.
pub(super) const NOISE: f64 = 2e-14;
/// How well the coefficients of a vector that was worked out numerically, such as a multiplet, are known.
const ACCURACY: f64 = 1e-12;

/// The most products of structures that are stored, to be read sooner.
const MAX_STORED: usize = 1 << 26;

enum StoredNumbers {
    /// Each vector is one structure, so the structures' matrix is the answer.
    Plain,
    Combined {
        bras: Vec<Combination>,
        kets: Vec<Combination>,
    },
    Diagonal(Vec<f64>),
    Whole(Matrix<Complex64>),
    Chains(ChainProducts),
}

/// The numerical scalar product matrix of a basis, in a form far smaller than the matrix, from which
/// any row can be read.
pub(crate) struct NumericRows {
    size: usize,
    /// The rows that can be read.
    held: Range<usize>,
    /// The scalar products of the distinct structures.
    pattern: Pattern,
    values: Vec<f64>,
    source: StoredNumbers,
}

impl NumericRows {
    pub(crate) fn new(basis: &ColBasis, parameters: &Parameters, method: Method) -> Result<Self> {
        let size = basis.len();
        if basis.kind == ColBasisKind::Orthogonal {
            let norms = match method {
                Method::Memoised => basis.numeric_norms(parameters)?,
                _ => basis
                    .norms(method)?
                    .iter()
                    .map(|norm| parameters.evaluate_real(norm))
                    .collect::<Result<_>>()?,
            };
            return Ok(Self::without_pattern(size, StoredNumbers::Diagonal(norms)));
        }
        let legs = basis.legs()?;
        let vectors = Expansion::new(&basis.vectors, &legs)?;
        let pairing = basis.kind.pairing(&legs, method)?;
        let has_sums = method == Method::Memoised && !vectors.is_plain();
        if let Some(symmetry) = has_sums.then(|| Symmetry::of(&vectors, &legs, &[])).transpose()?.flatten()
            && let Some(rows) =
                Self::between(&vectors.selected(symmetry.roots())?, &vectors, pairing, parameters)?
                    .spread(symmetry)?
        {
            return Ok(rows);
        }
        Self::between(&vectors, &vectors, pairing, parameters)
    }

    /// The whole matrix, if these are the rows of the symmetry's roots and they are real.
    fn spread(&self, symmetry: Symmetry) -> Result<Option<Self>> {
        let (mut reader, mut is_real) = (self.reader(), true);
        let mut roots = Matrix::filled(symmetry.roots().len(), self.size, 0.0)?;
        for row in 0..roots.row_count() {
            reader.for_each_entry(row, |column, entry| {
                (roots[(row, column)], is_real) = (entry.re, is_real && entry.im == 0.0);
                Ok(())
            })?;
        }
        is_real.then(|| Self::of_roots(roots, symmetry)).transpose()
    }

    fn of_roots(roots: Matrix<f64>, symmetry: Symmetry) -> Result<Self> {
        let size = roots.column_count();
        let places = Matrix::from_fn(roots.row_count(), size, |row, column| (row * size + column) as u32)?;
        let Indexed { values, pattern } =
            symmetry.matrix((roots.into_entries(), places), |value| Ok(0.0 - value))?;
        Ok(Self { size, held: 0..size, pattern, values, source: StoredNumbers::Plain })
    }

    /// The scalar products of the chains of f's, which are never built, or the correlators of two gluons. So many `rows` will
    /// be read.
    pub(crate) fn adjoint(
        order: &AdjointOrder,
        dipole: Option<[Parton; 2]>,
        rows: usize,
        parameters: &Parameters,
    ) -> Result<Self> {
        let products = ChainProducts::new(order, dipole, parameters)?;
        // The tables take as long as a row for each swap, and the roots of a correlator are about as many.
        let has_many_rows = rows > 4 * order.gluons * order.gluons;
        let Some(symmetry) = has_many_rows
            .then(|| order.symmetry(dipole.as_ref().map_or(&[], |pair| pair)))
            .transpose()?
            .flatten()
        else {
            return Ok(Self::without_pattern(order.len(), StoredNumbers::Chains(products)));
        };
        let mut roots = Matrix::filled(symmetry.roots().len(), order.len(), 0.0)?;
        for (root, entries) in symmetry.roots().zip(roots.entries_mut().chunks_mut(order.len())) {
            interrupt::check()?;
            products.fill(root, entries);
        }
        Self::of_roots(roots, symmetry)
    }

    /// Some rows for a standard basis. Its vectors are never built, so this needs little more memory
    /// than the rows themselves would.
    pub(crate) fn from_order(
        order: &TraceOrder,
        rows: Range<usize>,
        parameters: &Parameters,
    ) -> Result<Self> {
        let gram = order.scalar_products(rows.clone())?;
        let values = gram.evaluate(parameters)?;
        let (size, pattern) = (order.len(), gram.pattern);
        Ok(Self { size, held: rows, pattern, values, source: StoredNumbers::Plain })
    }

    fn without_pattern(size: usize, source: StoredNumbers) -> Self {
        let pattern = Pattern::whole(size, size, Vec::new());
        Self { size, held: 0..size, pattern, values: Vec::new(), source }
    }

    /// For combinations of some structures, or without them for the structures themselves.
    pub(crate) fn of_combinations(
        structures: Vec<Skeleton>,
        vectors: Option<&[Combination]>,
        legs: &Legs,
        parameters: &Parameters,
    ) -> Result<Self> {
        let gram =
            Gram::new(&structures, &structures, ColBasisKind::General.pairing(legs, Method::Memoised)?)?;
        let what = || format!("the coefficients of {} structures", structures.len());
        let copy_one = |terms: &Combination| memory::collected(terms.iter().copied(), what);
        let copy = |vectors: &[Combination]| memory::try_collected(vectors.iter().map(copy_one), what);
        let both = vectors.map(|vectors| -> Result<_> { Ok([copy(vectors)?, copy(vectors)?]) });
        Self::from_gram(gram, both.transpose()?, parameters)
    }

    /// The numbers ⟨a|Ti·Tj|b⟩, as in [`SymbolicRows::correlators`](super::SymbolicRows::correlators).
    pub(crate) fn correlators(
        basis: &ColBasis,
        i: Parton,
        j: Parton,
        parameters: &Parameters,
    ) -> Result<Self> {
        if basis.kind == ColBasisKind::Orthogonal {
            let projector = Projector::new(basis, parameters)?;
            let charges = projector.matrix_of(|structure| structure.apply_charges(i, j))?;
            let matrix =
                Matrix::from_fn(basis.len(), basis.len(), |a, b| projector.norms[a] * charges[(a, b)])?;
            return Ok(Self::without_pattern(basis.len(), StoredNumbers::Whole(matrix)));
        }
        let legs = basis.legs()?;
        let (kets, pairing) =
            (basis.expansion(&legs)?, ColBasisKind::General.pairing(&legs, Method::Memoised)?);
        let rows = |symmetry: &Option<Symmetry>| {
            let bras =
                basis.expanded(basis.rows_to_find(symmetry), |vector| vector.apply_charges(i, j), &legs)?;
            Self::between(&bras, &kets, pairing, parameters)
        };
        let symmetry = Symmetry::of(&kets, &legs, &[i, j])?;
        let found = rows(&symmetry)?;
        match symmetry {
            Some(symmetry) => found.spread(symmetry)?.map_or_else(|| rows(&None), Ok),
            None => Ok(found),
        }
    }

    fn between(
        bras: &Expansion,
        kets: &Expansion,
        pairing: Pairing,
        parameters: &Parameters,
    ) -> Result<Self> {
        let gram = Gram::new(&bras.skeletons, &kets.skeletons, pairing)?;
        let combinations = || -> Result<_> { Ok([bras.evaluate(parameters)?, kets.evaluate(parameters)?]) };
        let has_sums = !bras.is_plain() || !kets.is_plain();
        Self::from_gram(gram, has_sums.then(combinations).transpose()?, parameters)
    }

    fn from_gram(
        gram: Gram,
        combinations: Option<[Vec<Combination>; 2]>,
        parameters: &Parameters,
    ) -> Result<Self> {
        let (values, mut pattern) = (gram.evaluate(parameters)?, gram.pattern);
        let (mut size, mut source) = (pattern.column_count(), StoredNumbers::Plain);
        if let Some([bras, kets]) = combinations {
            let is_read_often = bras.iter().map(Vec::len).sum::<usize>() > 4 * pattern.row_count();
            if is_read_often && pattern.row_count() * pattern.column_count() <= MAX_STORED {
                pattern.store_whole(values.len())?;
            }
            (size, source) = (kets.len(), StoredNumbers::Combined { bras, kets });
        }
        Ok(Self { size, held: 0..size, pattern, values, source })
    }

    /// A reader of rows. Each thread needs its own.
    pub(crate) fn reader(&self) -> RowReader<'_> {
        let cursor = self.pattern.cursor(&self.values);
        RowReader { rows: self, cursor, entries: Vec::new(), products: Vec::new(), covector: Vec::new() }
    }

    pub(crate) fn matrix(&self) -> Result<Matrix<f64>> {
        let mut matrix = Matrix::filled(self.size, self.size, 0.0)?;
        self.fill(matrix.entries_mut()).map(|()| matrix)
    }

    /// Writes all rows, one after the other.
    pub(crate) fn fill(&self, entries: &mut [f64]) -> Result<()> {
        let rows = Vec::from_iter(entries.chunks_mut(self.size.max(1)).map(Mutex::new));
        self.for_each_row(|reader, row| reader.fill(row, &mut parallel::lock(&rows[row])))
    }

    /// Calls `take` for every row, in the quickest order and from several threads.
    pub(crate) fn for_each_row(
        &self,
        take: impl Fn(&mut RowReader, usize) -> Result<()> + Sync,
    ) -> Result<()> {
        let StoredNumbers::Combined { bras, .. } = &self.source else {
            return self.pattern.for_each_row(3.0, || self.reader(), take);
        };
        let terms: usize = bras.iter().map(Vec::len).sum();
        let threads = parallel::threads_for(4.0 * terms as f64 * self.pattern.column_count() as f64)?;
        parallel::for_each(threads, 0..self.size, || self.reader(), take)
    }
}

/// Reads the rows of [`NumericRows`], in any order.
pub(crate) struct RowReader<'a> {
    rows: &'a NumericRows,
    cursor: Cursor<'a, f64>,
    entries: Vec<f64>,
    products: Vec<f64>,
    /// One vector's scalar product with each structure, and the summed sizes of its terms.
    covector: Vec<(Complex64, f64)>,
}

impl RowReader<'_> {
    /// One row. It fails if there is no such row, or if an entry is not real.
    pub(crate) fn row(&mut self, row: usize) -> Result<&[f64]> {
        let NumericRows { size, held, .. } = self.rows;
        if !held.contains(&row) {
            refuse!(Invalid, "there is no row {row} in a matrix of the rows {held:?}");
        }
        let mut entries = std::mem::take(&mut self.entries);
        memory::resize(&mut entries, *size, 0.0, || format!("a row of {size} entries"))?;
        self.fill(row - held.start, &mut entries)?;
        self.entries = entries;
        Ok(&self.entries)
    }

    pub(crate) fn fill(&mut self, row: usize, entries: &mut [f64]) -> Result<()> {
        match &self.rows.source {
            StoredNumbers::Plain => self.cursor.fill(row, entries)?,
            StoredNumbers::Chains(products) => products.fill(row, entries),
            StoredNumbers::Diagonal(norms) => {
                entries.fill(0.0);
                entries[row] = norms[row];
            }
            StoredNumbers::Whole(_) | StoredNumbers::Combined { .. } => {
                self.for_each_entry(row, |column, entry| {
                    if entry.im != 0.0 {
                        refuse!(
                            Invalid,
                            "the scalar product of vectors {row} and {column} is {entry}, not real"
                        );
                    }
                    entries[column] = entry.re;
                    Ok(())
                })?
            }
        }
        Ok(())
    }

    /// Hands each entry of a row to `take`, with its column. A part that is only a rounding error is 0.
    pub(crate) fn for_each_entry(
        &mut self,
        row: usize,
        mut take: impl FnMut(usize, Complex64) -> Result<()>,
    ) -> Result<()> {
        let (bra, kets) = match &self.rows.source {
            StoredNumbers::Combined { bras, kets } => (&bras[row], kets),
            StoredNumbers::Whole(matrix) => {
                return (0..).zip(matrix.row(row)).try_for_each(|(column, &entry)| take(column, entry));
            }
            _ => return (0..).zip(self.row(row)?).try_for_each(|(column, entry)| take(column, entry.into())),
        };
        self.set_bra(bra)?;
        let uncertainty = self.uncertainty(bra);
        for (column, ket) in kets.iter().enumerate() {
            let (product, scale) = self.product_with(ket);
            let noise = NOISE * scale
                + match uncertainty {
                    0.0 => 0.0,
                    _ => uncertainty * ket.iter().map(|term| term.1.l1_norm()).fold(0.0, f64::max),
                };
            let clean =
                |part: f64, noise: f64| if part.abs() <= noise && noise.is_finite() { 0.0 } else { part };
            take(
                column,
                Complex64::new(clean(product.re, noise), clean(product.im, noise.max(ROUNDING * scale))),
            )?;
        }
        Ok(())
    }

    fn set_bra(&mut self, bra: &Combination) -> Result<()> {
        let structures = self.rows.pattern.column_count();
        let what = || format!("a row of {structures} entries");
        memory::resize(&mut self.products, structures, 0.0, what)?;
        self.covector.clear();
        memory::resize(&mut self.covector, structures, (Complex64::ZERO, 0.0), what)?;
        for &(structure, coefficient) in bra {
            self.cursor.fill(structure as usize, &mut self.products)?;
            for ((sum, scale), product) in self.covector.iter_mut().zip(&self.products) {
                *sum += coefficient.conj() * product;
                *scale += coefficient.l1_norm() * product.abs();
            }
        }
        Ok(())
    }

    /// How far the bra's products with structures may be off, if its coefficients are long decimals.
    fn uncertainty(&self, bra: &Combination) -> f64 {
        let is_long = |term: &(u32, Complex64)| f64::from(term.1.re as f32) != term.1.re;
        let largest = || self.covector.iter().map(|entry| entry.1).fold(0.0, f64::max);
        if bra.iter().any(is_long) { ACCURACY * largest() } else { 0.0 }
    }

    fn product_with(&self, ket: &Combination) -> (Complex64, f64) {
        ket.iter().fold((Complex64::ZERO, 0.0), |(sum, scale), &(structure, coefficient)| {
            let (product, size) = self.covector[structure as usize];
            (sum + product * coefficient, scale + size * coefficient.l1_norm())
        })
    }
}

impl ColBasis {
    /// The vectors' squares. One that vanishes to within rounding is exactly 0.
    pub(crate) fn numeric_norms(&self, parameters: &Parameters) -> Result<Vec<f64>> {
        if self.vectors.iter().all(|vector| vector.terms.len() == 1) {
            return self.norms(Method::Memoised)?.iter().map(|norm| parameters.evaluate_real(norm)).collect();
        }
        Ok(Projector::new(self, parameters)?.norms)
    }
}
