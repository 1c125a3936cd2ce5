//! Scalar products and colour correlators, each by the quickest way that the basis and the request allow.

use super::basis::{Basis, Vectors};
use super::operators::Acting;
use super::request::{Entries, Request};
use super::rows::{MatrixRows, Stored};
use crate::algebra::{Exact, ExactParameters, IndexKind, Operator, Terms, Truncation};
use crate::basis::{ColBasis, ColBasisKind, ExactRows, NumericRows, Outside, SymbolicRows};
use crate::classic::{Amplitude, Method, Parton};
use crate::error::{Result, refuse};
use crate::runtime::memory;
use crate::runtime::warnings::warn;

/// A request for a matrix, once its options have been checked.
pub(super) struct Job<'a> {
    pub(super) basis: &'a Basis,
    pub(super) request: &'a Request,
    pub(super) parameters: ExactParameters,
}

impl Basis {
    /// The scalar products ⟨a|b⟩ of all vectors.
    ///
    /// ```
    /// use colorfull::{Basis, Entries};
    ///
    /// let rows = Basis::trace(1, 2, None)?.matrix(&Entries::Factorised.into())?;
    /// assert_eq!(rows.map_exact(0..1, |entry| Ok(entry.to_string()))?[(0, 0)], "TR^2 (Nc^2 - 1)^2/Nc");
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn matrix(&self, request: &Request) -> Result<MatrixRows> {
        let job = Job::for_products(self, self.len(), request)?;
        job.require_numbers_in_multiplets().and_then(|()| job.products(None))
    }

    /// The colour correlators ⟨a|Ti·Tj|b⟩ of all vectors. The charges add up to zero.
    pub fn correlator(&self, i: Parton, j: Parton, request: &Request) -> Result<MatrixRows> {
        self.products(&Operator::dipole(1, i, j), request)
    }

    /// ⟨a|O|b⟩ of all vectors, for any operator in colour charges.
    pub fn products(&self, operator: &Operator, request: &Request) -> Result<MatrixRows> {
        let job = Job::for_products(self, self.len(), request)?;
        let acting = job.acting(operator)?;
        Ok(job.products(Some(&acting))?.of_operator(&acting.terms))
    }

    /// The partons whose charges make up that of `parton`, as a sextet's two quarks do.
    pub(super) fn parts_of(&self, parton: Parton) -> Vec<Parton> {
        let has_colour = self.1.as_ref().is_none_or(|list| list.kind_of(parton) != Some(IndexKind::Singlet));
        self.tensors_at_hand()
            .map_or_else(|| Vec::from_iter(has_colour.then_some(parton)), |basis| basis.parts_of(parton))
    }
}

impl<'a> Job<'a> {
    pub(super) fn new(basis: &'a Basis, request: &'a Request) -> Result<Self> {
        let (parameters, written) = (basis.parameters(&request.values)?, basis.written());
        written.map_or(Ok(()), |written| written.check_orthogonal(&parameters))?;
        if request.is_symbolic()
            && request.values.nc.is_some()
            && !written.is_some_and(|written| written.is_orthogonal)
            && basis.coupling_order().is_none()
        {
            warn(
                "`nc` has no effect on entries that hold for every Nc: for one value, ask for exact fractions",
            );
        }
        Ok(Self { basis, request, parameters })
    }

    pub(super) fn require_numbers_in_multiplets(&self) -> Result<()> {
        if self.basis.coupling_order().is_some() && !self.request.is_numeric() {
            let cause = "a multiplet basis is worked out in doubles for one Nc, so it gives only numbers";
            refuse!(Options, "{cause}: leave out `exact`, `symbolic`, `leading` and their like");
        }
        Ok(())
    }

    pub(super) fn for_products(basis: &'a Basis, columns: usize, request: &'a Request) -> Result<Self> {
        if request.outside != Outside::Refuse {
            warn("`outside` has no effect on scalar products, which need no components: leave it out");
        }
        Self::for_matrix(basis, columns, request)
    }

    pub(super) fn for_matrix(basis: &'a Basis, size: usize, request: &'a Request) -> Result<Self> {
        let rows = request.rows_among(basis.len())?.len();
        if !request.is_streamed {
            memory::require(8.0 * rows as f64 * size as f64, || format!("a {rows} x {size} matrix"))?;
        }
        // The terms of your own vectors may differ in their powers of TR, whose value is then put in.
        if request.is_symbolic()
            && request.values.tr.is_some()
            && basis.written().is_none()
            && basis.coupling_order().is_none()
        {
            warn(
                "`tr` has no effect on entries that hold for every TR: for one value, ask for exact fractions",
            );
        }
        Self::new(basis, request)
    }

    /// ⟨a|b⟩ or ⟨a|O|b⟩. One dipole has quicker ways than other operators.
    fn products(&self, operator: Option<&Acting>) -> Result<MatrixRows> {
        let (Self { basis, request, .. }, parameters) = (self, &self.parameters.to_parameters()?);
        let (range, terms) = (request.rows_among(basis.len())?, operator.map(|operator| &operator.terms));
        let dipole =
            terms.and_then(Terms::as_dipole).filter(|dipole| dipole.0.is_one()).map(|dipole| dipole.1.into());
        self.answered(match (&basis.0, dipole) {
            (Vectors::Multiplets(order), _) => {
                return self.in_multiplets(order, terms.unwrap_or(&Terms::of_factors(Exact::one(), Vec::new())));
            }
            (Vectors::Orthogonal(orthogonal), _) if !request.keeps_cf() => {
                let rule = request.rule(&self.parameters);
                let matrix = terms.map_or_else(|| orthogonal.squares(), |terms| orthogonal.matrix_of(terms, true, rule))?;
                return self.answered_exactly(ExactRows::of_matrix(matrix), true);
            }
            (Vectors::Orthogonal(_), _) => return self.exact_products(operator),
            (_, None) if operator.is_some() => return self.exact_products(operator),
            (Vectors::Standard(order), None) if request.is_numeric() => {
                Stored::Numeric(NumericRows::from_order(order, range, parameters)?)
            }
            (Vectors::Standard(order), None) => {
                self.of_polynomials(SymbolicRows::from_order(order, range)?)?
            }
            (Vectors::Adjoint(order), _) if request.is_numeric() => {
                let number = basis.standard_numbers();
                let dipole = dipole.map(|(i, j)| [i, j].map(|parton| number(parton).unwrap_or(parton)));
                Stored::Numeric(NumericRows::adjoint(order, dipole, range.len(), parameters)?)
            }
            (Vectors::Adjoint(_), _) if request.is_exact() && !request.keeps_cf() => return self.exact_products(operator),
            (Vectors::Written(written), _) if request.is_exact() || written.doubles()?.is_none() => {
                return self.exact_products(operator);
            }
            (Vectors::Written(written), _) if request.keeps_cf() && written.has_lost_gluons()? => {
                let cure = "write the vectors as ColorFull's lines, such as [{1,5,2}{3,5,4}], or leave out `full_cf`";
                refuse!(Invalid, "the gluons that are summed within these vectors bring no whole CF", cure: cure);
            }
            _ => match self.products_in_doubles(dipole)? {
                Stored::Polynomials(rows)
                    if basis.written().is_some() && rows.has_cancelled(parameters.tr())? =>
                {
                    return self.exact_products(operator);
                }
                stored => stored,
            },
        })
    }

    fn products_in_doubles(&self, dipole: Option<(Parton, Parton)>) -> Result<Stored> {
        let (mut basis, parameters) = (self.basis.doubles()?, &self.parameters.to_parameters()?);
        if self.request.is_numeric() {
            return Ok(Stored::Numeric(match dipole {
                None => NumericRows::new(&basis, parameters, Method::Memoised)?,
                Some((i, j)) => NumericRows::correlators(&basis, i, j, parameters)?,
            }));
        }
        // The vectors are known to be orthogonal only for one Nc.
        if basis.kind == ColBasisKind::Orthogonal {
            let vectors = Amplitude::list(basis.vectors.iter().map(Amplitude::copied))?;
            basis = std::borrow::Cow::Owned(ColBasis::new(ColBasisKind::General, vectors));
        }
        self.of_polynomials(match dipole {
            None => SymbolicRows::scalar_products(&basis, Method::Memoised, parameters)?,
            Some((i, j)) => SymbolicRows::correlators(&basis, i, j)?,
        })
    }

    fn exact_products(&self, operator: Option<&Acting>) -> Result<MatrixRows> {
        let tensors = self.basis.written().map(|written| written.tensors()).transpose()?;
        tensors.map_or(Ok(()), |tensors| tensors.check_group(&self.parameters))?;
        if self.request.keeps_cf() {
            refuse!(
                Invalid,
                "CF can be kept whole only in the scalar products and correlators of ColorFull's own partons and polynomials"
            );
        }
        let (terms, fixed) = operator.map(|operator| (&operator.terms, &operator.partons[..])).unzip();
        let rows = self.basis.exact_vectors()?.products(terms, fixed.unwrap_or_default())?;
        self.answered_exactly(rows, tensors.is_none_or(|tensors| tensors.has_polynomials()))
    }

    fn of_polynomials(&self, rows: SymbolicRows) -> Result<Stored> {
        match self.request.truncation {
            _ if self.request.is_exact() => self.truncated(ExactRows::of_polynomials(rows)),
            Some(Truncation::Leading(limit)) => rows.leading(limit).map(Stored::Polynomials),
            _ => Ok(Stored::Polynomials(rows)),
        }
    }

    fn truncated(&self, rows: ExactRows) -> Result<Stored> {
        Ok(Stored::Exact(match self.request.truncation {
            Some(truncation) => rows.truncated(truncation, &self.parameters)?,
            None => rows,
        }))
    }

    pub(super) fn answered(&self, stored: Stored) -> Result<MatrixRows> {
        let written = self.basis.written().filter(|_| self.request.entries == Entries::Numbers);
        Ok(MatrixRows {
            stored,
            range: self.request.rows_among(self.basis.len())?,
            size: self.basis.len(),
            entries: self.request.entries,
            parameters: self.parameters.clone(),
            may_be_complex: written.map_or(Ok(false), |written| written.has_mixed_phases())?,
            has_normal_order: false,
        })
    }

    pub(super) fn answered_exactly(&self, rows: ExactRows, fits_polynomials: bool) -> Result<MatrixRows> {
        let mut rows = self.answered(self.truncated(rows)?)?;
        let fixes_tr = matches!(&rows.stored, Stored::Exact(exact) if exact.fixes_tr());
        if rows.entries == Entries::Polynomials && (!fits_polynomials || fixes_tr) {
            rows.entries = Entries::Factorised;
        }
        Ok(rows)
    }
}
