//! Matrices of polynomials: scalar products, correlators and gluon exchange.

use std::ops::Range;

use num_complex::Complex64;
use once_cell::unsync::OnceCell;
use rustc_hash::FxHashMap;

use super::decompose::{Sparse, sparse_columns};
use super::indexed::Indexed;
use super::projection::Projector;
use super::symmetry::Symmetry;
use super::{ColBasis, ColBasisKind, TraceOrder, blocks_of_rows};
use crate::classic::{
    Amplitude, Expansion, Gram, LargeNc, Method, Monomial, Parameters, Parton, Pattern, Polynomial, Powers,
    ProductTable, Structure,
};
use crate::error::{Error, Result, refuse};
use crate::linear::{Matrix, transposed};
use crate::runtime::memory;

fn indexed(gram: Gram) -> Result<StoredPolynomials> {
    Ok(StoredPolynomials::Indexed(Indexed { values: gram.polynomials()?, pattern: gram.pattern }))
}

/// Numbers polynomials as they first come.
#[derive(Default)]
struct Distinct<'a> {
    values: Vec<&'a Polynomial>,
    places: FxHashMap<Vec<(Powers, i32, [u64; 2])>, u32>,
    key: Vec<(Powers, i32, [u64; 2])>,
}

impl<'a> Distinct<'a> {
    fn place_of(&mut self, entry: &'a Polynomial) -> Result<u32> {
        let bits = |term: &Monomial| {
            (term.powers(), term.integer, [term.number.re, term.number.im].map(f64::to_bits))
        };
        self.key.clear();
        self.key.extend(entry.terms().iter().map(bits));
        if let Some(&place) = self.places.get(&self.key) {
            return Ok(place);
        }
        let what = || "the distinct entries of a matrix".into();
        memory::require(size_of_val(&self.key[..]) as f64, what)?;
        memory::grow(&mut self.places, 1, what)?;
        memory::push(&mut self.values, entry, what)?;
        Ok(*self.places.entry(self.key.clone()).or_insert(self.values.len() as u32 - 1))
    }
}

/// The distinct entries of a matrix, and the place of each entry among them.
fn distinct(matrix: &Matrix<Polynomial>) -> Result<(Vec<&Polynomial>, Matrix<u32>)> {
    let mut distinct = Distinct::default();
    let places = matrix.try_map(|entry| distinct.place_of(entry))?;
    Ok((distinct.values, places))
}

enum StoredPolynomials {
    Indexed(Indexed<Polynomial>),
    /// The entries of each row that are not zero.
    Sparse(Vec<Sparse>),
    /// Sums of structures, whose products are worked out when their row is asked for.
    Products(Box<ProductTable>),
}

/// A square matrix of polynomials in a form far smaller than the matrix, from which any rows can be read.
pub(crate) struct SymbolicRows {
    pub(crate) size: usize,
    /// The rows that can be read.
    held: Range<usize>,
    source: StoredPolynomials,
    /// The order of the terms that are kept, if not all are.
    limit: Option<(i64, LargeNc)>,
}

impl SymbolicRows {
    fn new(size: usize, source: StoredPolynomials) -> Self {
        Self { size, held: 0..size, source, limit: None }
    }

    pub(crate) fn scalar_products(basis: &ColBasis, method: Method, parameters: &Parameters) -> Result<Self> {
        if basis.kind == ColBasisKind::Orthogonal {
            return Self::from_diagonal(basis.diagonal(method, parameters)?);
        }
        let legs = basis.legs()?;
        let pairing = basis.kind.pairing(&legs, method)?;
        let vectors = Expansion::new(&basis.vectors, &legs)?;
        if vectors.is_plain() {
            return Ok(Self::new(
                basis.len(),
                indexed(Gram::new(&vectors.skeletons, &vectors.skeletons, pairing)?)?,
            ));
        }
        // An implied conjugate is renamed with its trace, so it needs no table of its own.
        let symmetry = if method == Method::Memoised { Symmetry::of(&vectors, &legs, &[])? } else { None };
        let table = match &symmetry {
            Some(symmetry) => {
                ProductTable::new(vectors.selected(symmetry.roots())?, Some(&vectors), pairing)?
            }
            None => ProductTable::new(vectors, None, pairing)?,
        };
        Self::of_products(basis.len(), table, symmetry)
    }

    /// `table` has the rows of the symmetry's roots, or else all.
    fn of_products(size: usize, table: ProductTable, symmetry: Option<Symmetry>) -> Result<Self> {
        let Some(symmetry) = symmetry else {
            return Ok(Self::new(size, StoredPolynomials::Products(Box::new(table))));
        };
        let roots = table.rows(0..symmetry.roots().len())?;
        let (values, places) = distinct(&roots)?;
        let values = values.into_iter().map(|value| value.clone().counted());
        let values = memory::try_collected(values, || "the distinct entries of a matrix".into())?;
        let minus_one = [Polynomial::from(-1)];
        let matrix = symmetry
            .matrix((values, places), |value| Polynomial::dot(std::slice::from_ref(value), &minus_one))?;
        Ok(Self::new(size, StoredPolynomials::Indexed(matrix)))
    }

    /// Some rows of the scalar products in a standard basis, whose vectors are never built.
    pub(crate) fn from_order(order: &TraceOrder, rows: Range<usize>) -> Result<Self> {
        let source = indexed(order.scalar_products(rows.clone())?)?;
        Ok(Self { held: rows, ..Self::new(order.len(), source) })
    }

    /// ⟨a|Ti·Tj|b⟩ between the vectors a and b, with the signs of [`Amplitude::correlator`].
    pub(crate) fn correlators(basis: &ColBasis, i: Parton, j: Parton) -> Result<Self> {
        let mut legs = basis.legs()?;
        let symmetry = Symmetry::of(&basis.expansion(&legs)?, &legs, &[i, j])?;
        // Both partons emit one and the same gluon, which decides where CF stands.
        let gluon = Structure::one().unused_number(|number| legs.partons().contains(&number));
        legs.gluons.insert(legs.gluons.partition_point(|&other| other < gluon), gluon);
        let bras =
            basis.expanded(basis.rows_to_find(&symmetry), |vector| vector.emit_gluon(i, gluon), &legs)?;
        let kets = basis.expanded(0..basis.len(), |vector| vector.emit_gluon(j, gluon), &legs)?;
        let table =
            ProductTable::new(bras, Some(&kets), ColBasisKind::General.pairing(&legs, Method::Memoised)?)?;
        Self::of_products(basis.len(), table, symmetry)
    }

    /// The colour part of the soft anomalous dimension matrix: column k holds the
    /// [components](ColBasis::components) of vector k after [`Amplitude::exchange_gluon`].
    ///
    /// Where they cannot be read off, they are numbers for `parameters`.
    pub(crate) fn exchange(basis: &ColBasis, i: Parton, j: Parton, parameters: &Parameters) -> Result<Self> {
        basis.kind.check_exchange()?;
        let basis = &*basis.contracted()?;
        let exchange = |vector: &Amplitude| vector.exchange_gluon(i, j);
        // Long vectors share their structures, and it is far quicker to act on those.
        if basis.is_numerical() || (basis.kind != ColBasisKind::Orthogonal && basis.has_entangled_sums()?) {
            let matrix = Projector::new(basis, parameters)?.matrix_of(|structure| exchange(&structure))?;
            return Self::from_columns(sparse_columns(&matrix)?);
        }
        let exchanged = Amplitude::list(basis.vectors.iter().map(exchange))?;
        Self::from_columns(basis.checked_components(&exchanged, parameters)?)
    }

    fn from_columns(columns: Vec<Sparse>) -> Result<Self> {
        Ok(Self::new(columns.len(), StoredPolynomials::Sparse(transposed(columns.len(), columns)?)))
    }

    fn from_diagonal(entries: Vec<Polynomial>) -> Result<Self> {
        let size = entries.len();
        let what = || format!("a diagonal of {size} polynomials");
        let rows = (0..size as u32).zip(entries).map(|entry| memory::filled(1, entry, what));
        Ok(Self::new(size, StoredPolynomials::Sparse(memory::try_collected(rows, what)?)))
    }

    /// Keeps only the terms that lead at large Nc in the matrix as a whole, as [`LargeNc::apply`] does.
    pub(crate) fn leading(mut self, limit: LargeNc) -> Result<Self> {
        if let StoredPolynomials::Indexed(Indexed { values, .. }) = &mut self.source {
            return limit.apply(values).map(|()| self);
        }
        Ok(Self { limit: Some((self.leading_order()?.unwrap_or(0), limit)), ..self })
    }

    /// Whether only the leading terms are kept, and all of them cancel at this TR, as those of CF − Nc/2 do. Nearly always
    /// the first entry settles that.
    pub(crate) fn has_cancelled(&self, tr: f64) -> Result<bool> {
        let survives = |entry: &Polynomial| {
            let terms = entry
                .written()
                .iter()
                .map(|term| term.coefficient() * tr.powi(term.tr_power + term.cf_power));
            terms.clone().sum::<Complex64>().l1_norm() > 1e-12 * terms.map(|term| term.l1_norm()).sum::<f64>()
        };
        let mut has_terms = false;
        for row in if self.limit.is_some() { self.held.clone() } else { 0..0 } {
            let entries = self.rows(row..row + 1)?.into_entries();
            if entries.iter().any(survives) {
                return Ok(false);
            }
            has_terms |= entries.iter().any(|entry| !entry.is_zero());
        }
        Ok(has_terms)
    }

    /// The highest power of Nc in the matrix.
    pub(super) fn leading_order(&self) -> Result<Option<i64>> {
        let highest = |entries: &[Polynomial]| entries.iter().filter_map(Polynomial::leading_order).max();
        Ok(match &self.source {
            StoredPolynomials::Indexed(Indexed { values, .. }) => highest(values),
            StoredPolynomials::Sparse(rows) => {
                rows.iter().flatten().filter_map(|entry| entry.1.leading_order()).max()
            }
            StoredPolynomials::Products(table) => {
                // Nearly always a few rows reach the bound, and the rest need not be worked out.
                let samples = (0..self.size).step_by(self.size / 16 + 1).map(|row| row..row + 1);
                let all = (0..self.size).step_by(64).map(|first| first..self.size.min(first + 64));
                let (bound, mut order) = (table.order_bound(), None);
                for rows in samples.chain(all) {
                    if order < bound {
                        order = order.max(highest(table.rows(rows)?.entries()));
                    }
                }
                order
            }
        })
    }

    pub(crate) fn rows(&self, range: Range<usize>) -> Result<Matrix<Polynomial>> {
        self.require_rows(&range)?;
        self.require_memory(range.len())?;
        let zeros = || Matrix::filled(range.len(), self.size, Polynomial::zero());
        let mut matrix = match &self.source {
            StoredPolynomials::Products(table) => table.rows(range.clone())?,
            StoredPolynomials::Sparse(rows) => {
                let mut matrix = zeros()?;
                for (row, entries) in rows[range.clone()].iter().enumerate() {
                    for (column, entry) in entries {
                        matrix[(row, *column as usize)] = entry.clone().counted()?;
                    }
                }
                matrix
            }
            StoredPolynomials::Indexed(indexed) => {
                let (values, places) =
                    indexed.rows(range.start - self.held.start..range.end - self.held.start)?;
                places.try_map(|&place| values[place as usize].clone().counted())?
            }
        };
        if let Some((order, limit)) = self.limit {
            for entry in matrix.entries_mut().iter_mut().filter(|entry| !entry.is_zero()) {
                *entry = entry.terms_of_order(order, limit)?;
            }
        }
        Ok(matrix)
    }

    fn require_rows(&self, range: &Range<usize>) -> Result<()> {
        if range.start > range.end || range.start < self.held.start || range.end > self.held.end {
            refuse!(Invalid, "there are no rows {range:?} in a matrix of the rows {:?}", self.held);
        }
        Ok(())
    }

    /// Hands some rows to `take`, with what `convert` makes of each distinct entry.
    pub(crate) fn for_each_row<T: Clone, E: From<Error>>(
        &self,
        range: Range<usize>,
        mut convert: impl FnMut(&Polynomial) -> Result<T>,
        mut take: impl FnMut(&[T]) -> Result<(), E>,
    ) -> Result<(), E> {
        self.require_rows(&range)?;
        if let StoredPolynomials::Indexed(indexed) = &self.source {
            return indexed.for_each_converted(
                range.start - self.held.start..range.end - self.held.start,
                convert,
                take,
            );
        }
        blocks_of_rows(range, self.size).try_for_each(|block| {
            let (values, places) = self.distinct_in(block, &mut convert)?;
            places.try_map(|&place| Ok(values[place as usize].clone()))?.rows().try_for_each(&mut take)
        })
    }

    /// What `convert` makes of the distinct entries of some rows, and the place of each entry among them.
    pub(super) fn distinct_in<T>(
        &self,
        range: Range<usize>,
        convert: impl FnMut(&Polynomial) -> Result<T>,
    ) -> Result<(Vec<T>, Matrix<u32>)> {
        self.require_rows(&range)?;
        let (rows, zero, what) =
            (OnceCell::new(), Polynomial::zero(), || "the distinct entries of a matrix".into());
        let (values, places) = match &self.source {
            StoredPolynomials::Indexed(indexed) => {
                indexed.rows(range.start - self.held.start..range.end - self.held.start)?
            }
            StoredPolynomials::Sparse(sparse) if self.limit.is_none() => {
                let (mut values, mut places) =
                    (Distinct::default(), Matrix::filled(range.len(), self.size, 0)?);
                values.place_of(&zero)?;
                for (row, entries) in sparse[range].iter().enumerate() {
                    for (column, entry) in entries {
                        places[(row, *column as usize)] = values.place_of(entry)?;
                    }
                }
                (values.values, places)
            }
            _ => distinct(rows.get_or_try_init(|| self.rows(range))?)?,
        };
        Ok((memory::try_collected(values.into_iter().map(convert), what)?, places))
    }

    fn require_memory(&self, rows: usize) -> Result<()> {
        let terms = match &self.source {
            StoredPolynomials::Indexed(Indexed { values, pattern }) if rows == self.size => {
                pattern.stored_mean(|index| values[index].terms().len() as f64)
            }
            _ => 1.0,
        };
        require_memory(rows, self.size, terms)
    }

    /// The form that the C++ matrices are filled from.
    pub(crate) fn into_indexed(self) -> Result<Indexed<Polynomial>> {
        self.require_memory(self.size)?;
        let size = self.size;
        let what = || format!("a {size} x {size} matrix of polynomials");
        let (values, indices) = match self.source {
            StoredPolynomials::Indexed(indexed) => return Ok(indexed),
            StoredPolynomials::Products(table) => {
                (table.rows(0..size)?.into_entries(), memory::collected(0..(size * size) as u32, what)?)
            }
            StoredPolynomials::Sparse(rows) => {
                let (mut values, mut indices) = (vec![Polynomial::zero()], Matrix::filled(size, size, 0)?);
                for (row, entries) in rows.into_iter().enumerate() {
                    for (column, entry) in entries {
                        indices[(row, column as usize)] = values.len() as u32;
                        memory::push(&mut values, entry, what)?;
                    }
                }
                (values, indices.into_entries())
            }
        };
        Ok(Indexed { values, pattern: Pattern::whole(size, size, indices) })
    }
}

/// Checks that there is room for a matrix with this many terms in an average entry.
pub(crate) fn require_memory(rows: usize, columns: usize, terms: f64) -> Result<()> {
    let bytes = rows as f64 * columns as f64 * (48.0 + terms * size_of::<Monomial>() as f64);
    memory::require(bytes, || format!("a {rows} x {columns} matrix of polynomials"))
}

impl ColBasis {
    /// The squares of an orthogonal basis: numbers if the basis [is numerical](Self::is_numerical).
    pub(crate) fn diagonal(&self, method: Method, parameters: &Parameters) -> Result<Vec<Polynomial>> {
        if method == Method::Memoised && self.is_numerical() {
            return Ok(self.numeric_norms(parameters)?.into_iter().map(Polynomial::from).collect());
        }
        self.norms(method)
    }
}
