//! The matrix of an operator in colour charges. The soft anomalous dimension matrix is one of them.

use std::str::FromStr;

use super::basis::{Basis, Vectors};
use super::matrices::Job;
use super::request::{Entries, Request};
use super::rows::{MatrixRows, Stored};
use super::written::Written;
use crate::algebra::{Exact, ExactMatrix, Images, IndexKind, Operator, Structures, Terms};
use crate::basis::{ExactRows, MultipletOrder, MultipletRows, Outside, Targets, TraceOrder};
use crate::classic::{Legs, Parton, Polynomial, exchange_sign};
use crate::error::{Error, Result, refuse};
use crate::files::Source;
use crate::linear::transposed;
use crate::notation::Reading;
use crate::runtime::memory;

/// From this many single structures on, decimal entries are found in doubles.
const MANY_VECTORS: usize = 32;

impl Operator {
    /// Reads an operator, which may have symbols of your own.
    pub fn read<'a>(source: impl Into<Source<'a>>, reading: &Reading) -> Result<Self> {
        let source = source.into();
        Self::parse(&source.bytes()?, source.name(), reading)
    }
}

impl FromStr for Operator {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(text, &Reading::default())
    }
}

/// An operator on the quarks, antiquarks and gluons that the partons of a basis are made of.
pub(super) struct Acting {
    pub(super) terms: Terms<Exact>,
    /// The partons that it acts on.
    pub(super) partons: Vec<Parton>,
}

impl Basis {
    /// The matrix of an operator: column k has the components of what it makes of vector k. An operator that leaves the basis
    /// is an error, unless the request says what to do about it.
    ///
    /// ```
    /// use colorfull::{Basis, Request};
    ///
    /// let channels: Basis = "T(1,2)*T(3,4) \nT(a,1,2)*T(a,3,4)".parse()?;
    /// let casimir = channels.operator(&"(T1+T2)^2".parse()?, &Request::default())?;
    /// assert_eq!(casimir.to_real()?.entries(), [0.0, 0.0, 0.0, 3.0]);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn operator(&self, operator: &Operator, request: &Request) -> Result<MatrixRows> {
        let job = Job::for_matrix(self, self.len(), request)?;
        let acting = job.acting(operator)?;
        let rows = job.components_of_images(&acting)?.ok_or_else(|| match operator.terms.as_dipole() {
            Some((_, [i, j])) => job.leaves(&format!("the exchange between {i} and {j}")),
            None => job.leaves("the operator"),
        })?;
        Ok(rows.of_operator(&acting.terms))
    }

    /// The soft anomalous dimension matrix for a gluon exchange between two partons.
    ///
    /// It is the [operator](Self::operator) +Ti·Tj, or −Ti·Tj if exactly one of the two partons is a quark. That is
    /// ColorFull's sign.
    ///
    /// ```
    /// use colorfull::{Basis, Outside, Request};
    ///
    /// let tree_level = Basis::trace(1, 2, Some(0))?;
    /// assert!(tree_level.gamma(1, 2, &Request::default()).is_err());
    /// let dropped = tree_level.gamma(1, 2, &Request { outside: Outside::Drop, ..Request::default() })?;
    /// assert_eq!(dropped.to_real()?.row(0), [-1.0 / 6.0, 0.0]);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn gamma(&self, i: Parton, j: Parton, request: &Request) -> Result<MatrixRows> {
        let partons = self.partons()?;
        let sign = exchange_sign([i, j].map(|parton| partons.contains(&(parton, IndexKind::Quark))));
        self.operator(&Operator::dipole(sign.into(), i, j), request)
    }
}

impl Job<'_> {
    /// Checks that the basis has the operator's partons, and that the request suits it.
    pub(super) fn acting(&self, Operator { terms, partons }: &Operator) -> Result<Acting> {
        let (Self { basis, request, .. }, known) = (self, self.basis.partons()?);
        if let Some(parton) = partons.iter().find(|&&parton| known.iter().all(|leg| leg.0 != parton)) {
            refuse!(Invalid, "there is no parton {parton} in the basis");
        }
        match terms.first_name() {
            Some(name) if request.entries == Entries::Numbers => {
                refuse!(Invalid, "the operator has {name:.80}, so the entries are no plain numbers", cure: "ask for `symbolic` ones")
            }
            Some(_) if request.truncation.is_none() && request.is_symbolic() => {}
            _ => self.require_numbers_in_multiplets()?,
        }
        if request.keeps_cf() && terms.has_cycles() {
            refuse!(Options, "CF can be kept whole only in products of dipoles: leave out `full_cf`");
        }
        let partons = Vec::from_iter(partons.iter().flat_map(|&parton| basis.parts_of(parton)));
        Ok(Acting { terms: terms.with_parts(&|parton| basis.parts_of(parton))?, partons })
    }

    /// `None` if a part lies outside the basis, and is refused.
    fn components_of_images(&self, Acting { terms, partons }: &Acting) -> Result<Option<MatrixRows>> {
        let Self { basis, request, parameters } = self;
        match &basis.0 {
            Vectors::Multiplets(order) => return self.in_multiplets(order, terms).map(Some),
            Vectors::Orthogonal(orthogonal) => {
                let matrix = orthogonal.matrix_of(terms, false, request.rule(parameters))?;
                return self.of_components(ExactRows::of_matrix(matrix), true).map(Some);
            }
            Vectors::Standard(order) if order.is_in_traces() => {
                match read_off(order, basis.structure(0)?.legs()?, terms, request.outside == Outside::Drop)? {
                    Some(matrix) => return self.of_components(ExactRows::of_matrix(matrix), false).map(Some),
                    None if self.refuses_other_structures()? && terms.as_dipole().is_some() => {
                        return Ok(None);
                    }
                    None => {}
                }
            }
            // Some chain of f's has the two gluons on different vertices, and the exchange closes a loop on it.
            Vectors::Adjoint(order)
                if order.gluons > 3
                    && terms.as_dipole().is_some_and(|(factor, [i, j])| {
                        i != j && factor.is_number() && !factor.is_zero()
                    })
                    && self.refuses_other_structures()? =>
            {
                return Ok(None);
            }
            _ => {}
        }
        // Single structures are read off, so doubles lose nothing.
        let is_read_off = |written: &Written| -> Result<_> {
            Ok(written.terms()? == basis.len() && written.doubles()?.is_some())
        };
        let is_long = request.is_numeric() && basis.len() >= MANY_VECTORS;
        if (is_long && basis.written().map_or(Ok(false), is_read_off)?) || self.is_solved_in_doubles()? {
            let columns = self.components_in_doubles(Targets::Images(terms, parameters))?;
            return columns
                .map(|columns| self.answered(Stored::Sparse(transposed(basis.len(), columns)?)))
                .transpose();
        }
        let found = basis.exact_vectors()?.matrix_of(terms, partons, request.rule(parameters))?;
        found.map(|(rows, are_solved)| self.of_components(rows, are_solved)).transpose()
    }

    fn of_components(&self, rows: ExactRows, are_solved: bool) -> Result<MatrixRows> {
        if are_solved && self.request.keeps_cf() {
            refuse!(
                Invalid,
                "the components in this basis must be solved for, so they have no CF to keep whole"
            );
        }
        let fits_polynomials = !are_solved && rows.has_polynomials();
        Ok(MatrixRows { has_normal_order: true, ..self.answered_exactly(rows, fits_polynomials)? })
    }

    /// The basis is orthonormal, so these are the components and the scalar products. Symbols get decimals for coefficients.
    pub(super) fn in_multiplets(&self, order: &MultipletOrder, terms: &Terms<Exact>) -> Result<MatrixRows> {
        let rows_of = |terms: &Terms<Exact>| MultipletRows::operator(order, terms.numbers(&self.parameters)?);
        if self.request.entries == Entries::Numbers {
            return self.answered(Stored::Multiplets(rows_of(terms)?));
        }
        let (range, what) = (self.request.rows_among(order.len())?, || format!("a matrix in {order}"));
        let mut columns = memory::filled(order.len(), Vec::new(), what)?;
        for (symbols, terms) in terms.by_symbols(&self.parameters)? {
            let mut rows = range.start as u32..;
            rows_of(&terms)?.for_each_complex(range.clone(), |entries| -> Result<()> {
                let row = rows.next().unwrap_or_default();
                for (column, &entry) in columns.iter_mut().zip(entries).filter(|pair| pair.1.l1_norm() > 0.0)
                {
                    memory::require(500.0, what)?;
                    column.push((row, Exact::of_polynomial(&Polynomial::from(entry))?.times(&symbols)?));
                }
                Ok(())
            })?;
        }
        self.answered_exactly(ExactRows::of_matrix(ExactMatrix::of_entries(columns.into_iter())?), false)
    }
}

/// The matrix in a trace basis. `None` if some image has other products of lines, unless those are dropped.
fn read_off(
    order: &TraceOrder,
    legs: Legs,
    terms: &Terms<Exact>,
    drops: bool,
) -> Result<Option<ExactMatrix>> {
    let (size, mut structures) = (order.len(), Structures::of(legs, order)?);
    let mut images = Images::new(terms, &mut structures)?;
    let mut columns = memory::filled(size, Vec::new(), || format!("a matrix in {order}"))?;
    // The last vectors have the most lines, and are the first to lead out.
    for (index, column) in columns.iter_mut().enumerate().rev() {
        *column = images.of_structure(index as u32)?;
        let inside = column.partition_point(|term| (term.0 as usize) < size);
        if inside < column.len() && !drops {
            return Ok(None);
        }
        column.truncate(inside);
    }
    ExactMatrix::of_columns(&images.interned, columns).map(Some)
}
