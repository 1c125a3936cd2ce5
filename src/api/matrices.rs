//! Chooses the quickest way to a matrix.

use std::ops::Range;

use super::any_basis::AnyBasis;
use super::rows::{AnyRows, Entries, MatrixRows};
use crate::algebra::exact::{ExactParameters, Truncation};
use crate::basis::{Basis, BasisKind, ExactRows, MultipletRows, NumericRows, Rule, SymbolicRows, TraceOrder};
use crate::classic::color::Parton;
use crate::classic::contract::Method;
use crate::classic::poly::{LargeNc, Parameters};
use crate::error::{Result, Warning, refuse};
use crate::runtime::memory;

const FULL_CF: Option<Truncation> = Some(Truncation::Leading(LargeNc::FullCf));

/// What a matrix stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operator {
    /// ⟨a|b⟩.
    ScalarProduct,
    /// ⟨a|Ti·Tj|b⟩.
    Correlator(Parton, Parton),
    /// The soft anomalous dimension matrix, as [`SymbolicRows::exchange`] defines it.
    Exchange(Parton, Parton),
}

/// The matrix that [`AnyBasis::matrix`] is asked for.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct MatrixRequest {
    /// What it stands for.
    pub operator: Operator,
    /// What its entries are.
    pub entries: Entries,
    /// Nc and TR.
    pub parameters: ExactParameters,
    /// What is kept at large Nc, if not all.
    pub truncation: Option<Truncation>,
    /// The rows, if not all. They may reach beyond the last one.
    pub rows: Option<Range<usize>>,
    /// Whether all these rows will be held at once. If they cannot be, that is said before the work is done.
    pub is_held: bool,
}

impl MatrixRequest {
    /// All rows to all orders, in QCD.
    pub fn new(operator: Operator, entries: Entries) -> Self {
        Self {
            operator,
            entries,
            parameters: ExactParameters::default(),
            truncation: None,
            rows: None,
            is_held: false,
        }
    }

    fn is_exact(&self) -> bool {
        matches!(self.entries, Entries::Fractions | Entries::ExactPolynomials)
            || matches!(self.truncation, Some(Truncation::Orders(_)))
    }

    fn is_numeric(&self) -> bool {
        self.entries == Entries::Numbers && self.truncation.is_none()
    }

    fn rows_among(&self, size: usize) -> Result<Range<usize>> {
        let Range { start, end } = self.rows.clone().unwrap_or(0..size);
        if start >= size.min(end) {
            refuse!(Invalid, "the rows start at {start}, but there are {} rows", size.min(end));
        }
        Ok(start..end.min(size))
    }

    /// Fails unless a multiplet basis can give it, so that none need be built to find that out.
    pub fn check_for_multiplets(&self) -> Result<()> {
        if !self.is_numeric() {
            refuse!(
                Invalid,
                "a multiplet basis is worked out in doubles for one Nc, so its matrices are only numbers, and have \
                    no large-Nc limit"
            );
        }
        Ok(())
    }

    fn answered(&self, source: AnyRows, size: usize) -> Result<MatrixRows> {
        let (range, parameters) = (self.rows_among(size)?, self.parameters.clone());
        Ok(MatrixRows {
            source,
            range,
            size,
            entries: self.entries,
            parameters,
            has_normal_order: matches!(self.operator, Operator::Exchange(..)) && !self.is_exact(),
            holds_for_one_tr: false,
            warnings: Vec::new(),
        })
    }

    fn answered_exactly(&self, rows: ExactRows, has_polynomials: bool) -> Result<MatrixRows> {
        let size = rows.size();
        let entries = if self.entries == Entries::Polynomials && !has_polynomials {
            Entries::ExactPolynomials
        } else {
            self.entries
        };
        Ok(MatrixRows { entries, ..self.answered(self.of_exact(rows)?, size)? })
    }

    fn of_exact(&self, rows: ExactRows) -> Result<AnyRows> {
        self.truncation.into_iter().try_fold(rows, ExactRows::truncated).map(AnyRows::Exact)
    }

    fn of_symbolic(&self, rows: SymbolicRows) -> Result<AnyRows> {
        match self.truncation {
            _ if self.is_exact() => self.of_exact(rows.try_into()?),
            Some(Truncation::Leading(limit)) => rows.leading(limit).map(AnyRows::Symbolic),
            _ => Ok(AnyRows::Symbolic(rows)),
        }
    }

    fn of_basis(&self, basis: &Basis, parameters: &Parameters) -> Result<AnyRows> {
        self.of_symbolic(match (self.operator, self.is_numeric()) {
            (Operator::ScalarProduct, true) => {
                return NumericRows::new(basis, parameters, Method::Memoised).map(AnyRows::Numeric);
            }
            (Operator::Correlator(i, j), true) => {
                return NumericRows::correlators(basis, i, j, parameters).map(AnyRows::Numeric);
            }
            (Operator::ScalarProduct, false) => {
                SymbolicRows::scalar_products(basis, Method::Memoised, parameters)?
            }
            (Operator::Correlator(i, j), false) => SymbolicRows::correlators(basis, i, j, parameters)?,
            (Operator::Exchange(i, j), _) => SymbolicRows::exchange(basis, i, j, parameters)?,
        })
    }
}

impl AnyBasis {
    /// Does the contractions for a matrix. The scalar products of a standard basis need none of its vectors built.
    ///
    /// ```
    /// use colorfull::{AnyBasis, Entries, MatrixRequest, Operator, TraceOrder};
    ///
    /// let basis = AnyBasis::Standard(TraceOrder::new(1, 1)?);
    /// let rows = basis.matrix(MatrixRequest::new(Operator::Correlator(1, 2), Entries::Fractions))?;
    /// assert_eq!(rows.map_exact(0..1, |entry| Ok(entry.to_string()))?[(0, 0)], "2/3");
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn matrix(&self, request: MatrixRequest) -> Result<MatrixRows> {
        let mut rows = self.rows(&request)?;
        if let Self::Written(written) = self {
            let has_whole_cf =
                request.truncation == FULL_CF && !matches!(request.operator, Operator::Exchange(..));
            let text = "the gluons that are summed within a vector bring no whole CF: for that, write the vectors as \
                        ColorFull's lines, such as [{1,5,2}{3,5,4}]";
            rows.warnings.extend((has_whole_cf && written.has_lost_gluons).then(|| Warning(text.into())));
            rows.warnings.extend(request.truncation.map(|_| rows.cancellation()).transpose()?.flatten());
            rows.warnings
                .extend(written.misleading_name().filter(|_| request.operator != Operator::ScalarProduct));
        }
        Ok(rows)
    }

    fn rows(&self, request: &MatrixRequest) -> Result<MatrixRows> {
        let (parameters, size) = (&request.parameters.to_parameters()?, self.size());
        let range = request.rows_among(size)?;
        if request.is_held {
            memory::require(8.0 * range.len() as f64 * size as f64, || {
                format!("a {} x {size} matrix", range.len())
            })?;
        }
        self.check_kind(parameters)?;
        let source = match (request.operator, self) {
            (operator, Self::Multiplets(_) | Self::MultipletChains(_)) => {
                request.check_for_multiplets()?;
                match (self.multiplets_at(parameters)?, operator) {
                    (None, _) => request.of_basis(&*self.to_basis()?, parameters)?,
                    (Some(order), Operator::ScalarProduct) => AnyRows::Multiplets(MultipletRows::unit(order)),
                    (Some(order), Operator::Correlator(i, j) | Operator::Exchange(i, j)) => {
                        AnyRows::Multiplets(MultipletRows::dipole(
                            order,
                            i,
                            j,
                            operator == Operator::Exchange(i, j),
                        )?)
                    }
                }
            }
            (Operator::Exchange(i, j), _) => return self.exchange(i, j, request),
            (Operator::ScalarProduct, Self::Standard(order)) => match request.is_numeric() {
                true => AnyRows::Numeric(NumericRows::from_order(order, range.clone(), parameters)?),
                false => request.of_symbolic(SymbolicRows::from_order(order, range.clone())?)?,
            },
            (Operator::ScalarProduct, Self::Adjoint(order)) if request.is_numeric() => {
                AnyRows::Numeric(NumericRows::adjoint(order, parameters)?)
            }
            (operator, Self::Written(written)) if request.is_exact() || written.plain().is_none() => {
                let basis = written.tensors()?;
                basis.check_group(&request.parameters)?;
                if request.truncation == FULL_CF {
                    refuse!(
                        Invalid,
                        "CF can be kept whole in a basis from a file only with ColorFull's own partons and polynomials"
                    );
                }
                let rows = if let Operator::Correlator(i, j) = operator {
                    basis.correlators(i, j)?
                } else {
                    basis.scalar_products()?
                };
                return request.answered_exactly(rows, basis.has_polynomials());
            }
            // An orthogonal basis gives only numbers, so polynomials need its vectors as a general one.
            _ if self.kind() == BasisKind::Orthogonal && !request.is_numeric() => {
                let vectors =
                    crate::Amplitude::list(self.to_basis()?.vectors().iter().map(crate::Amplitude::copied))?;
                request.of_basis(&Basis::new(BasisKind::General, vectors), parameters)?
            }
            _ => request.of_basis(&*self.to_basis()?, parameters)?,
        };
        request.answered(source, size)
    }

    fn exchange(&self, i: Parton, j: Parton, request: &MatrixRequest) -> Result<MatrixRows> {
        self.kind().check_exchange()?;
        let parameters = &request.parameters.to_parameters()?;
        let (mut rows, leaves_out) = if let Self::Standard(order) = self {
            (
                request.answered(request.of_basis(&*self.to_basis()?, parameters)?, self.size())?,
                leaves(order, i, j)?,
            )
        } else if request.is_numeric() && self.is_quicker_in_doubles()? {
            let (rows, leaves_out) = SymbolicRows::projected_exchange(&*self.to_basis()?, i, j, parameters)?;
            (request.answered(AnyRows::Symbolic(rows), self.size())?, leaves_out)
        } else {
            let rule = self.rule(request.entries, request.truncation.is_some(), &request.parameters)?;
            if matches!(self, Self::Adjoint(_)) && i != j {
                rule.check_size(self.size())?;
            }
            let basis = self.tensors()?;
            let (rows, components) = basis.exchange_by(i, j, rule)?;
            if components.are_solved && request.truncation == FULL_CF {
                refuse!(
                    Invalid,
                    "the components in this basis must be solved for, so they have no CF to keep whole"
                );
            }
            let has_polynomials = !components.are_solved && rows.has_polynomials();
            let (warnings, holds_for_one_tr) = (components.warnings, components.hold_for_one_tr);
            (
                MatrixRows { warnings, holds_for_one_tr, ..request.answered_exactly(rows, has_polynomials)? },
                components.leaves_out,
            )
        };
        let cure = match self {
            Self::Standard(_) => "allow more loops",
            Self::Adjoint(_) => "the trace basis has it",
            _ => "add vectors to have it",
        };
        rows.warnings.extend(leaves_out.then(|| {
            Warning(format!(
                "the exchange between {i} and {j} leads out of the basis, and that part is left out: {cure}"
            ))
        }));
        Ok(rows)
    }

    /// Dependent vectors are an error unless the request, or the kind of the basis, suggests that they are meant.
    pub(super) fn rule<'a>(
        &self,
        entries: Entries,
        is_truncated: bool,
        parameters: &'a ExactParameters,
    ) -> Result<Rule<'a>> {
        let is_plain = if let Self::Written(written) = self { written.tensors()?.is_plain() } else { true };
        Ok(Rule {
            kind: self.kind(),
            parameters,
            is_for_any_nc: is_truncated
                || matches!(entries, Entries::Polynomials | Entries::ExactPolynomials),
            is_for_doubles: entries == Entries::Numbers && !is_truncated,
            accepts_dependent: entries == Entries::Fractions
                || !is_plain
                || self.kind() != BasisKind::General,
        })
    }
}

/// Whether an exchange leads out of a trace basis. Its last vectors have the most lines, and do so first.
fn leaves(order: &TraceOrder, i: Parton, j: Parton) -> Result<bool> {
    let is_whole = order.len() == TraceOrder::new(order.quarks(), order.gluons())?.len();
    for index in (0..order.len()).rev().take_while(|_| !is_whole && i != j) {
        if order
            .vector(index)?
            .exchange_gluon(i, j)?
            .terms()
            .iter()
            .any(|term| order.index_of(term).is_none())
        {
            return Ok(true);
        }
    }
    Ok(false)
}
