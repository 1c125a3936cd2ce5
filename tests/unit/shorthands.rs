//! Short forms of what the tests ask for again and again.

use super::names::*;
use crate::algebra::tensor::Contractor;
use crate::api::Vectors;

impl ColBasis {
    pub(crate) fn read(path: &std::path::Path, kind: ColBasisKind) -> Result<Self> {
        crate::files::text::parse(path.into(), |scanner| scanner.basis(kind))
    }

    pub(crate) fn trace(quarks: usize, gluons: usize) -> Result<Self> {
        Self::from_order(&TraceOrder::new(quarks, gluons)?)
    }

    pub(crate) fn trace_to_loops(quarks: usize, gluons: usize, loops: usize) -> Result<Self> {
        Self::from_order(&TraceOrder::to_loops(quarks, gluons, loops)?)
    }

    pub(crate) fn tree_level_gluon(gluons: usize) -> Result<Self> {
        Self::from_order(&TraceOrder::tree_level_gluon(gluons)?)
    }

    pub(crate) fn multiplets(quarks: usize, gluons: usize, parameters: &Parameters) -> Result<Self> {
        Ok(MultipletOrder::new(quarks, gluons, None, parameters)?.written_out()?.basis())
    }

    pub(crate) fn numeric_matrix(&self, parameters: &Parameters) -> Result<Matrix<f64>> {
        NumericRows::new(self, parameters, Method::Memoised)?.matrix()
    }

    pub(crate) fn symbolic_matrix(&self, method: Method) -> Result<Matrix<Polynomial>> {
        SymbolicRows::scalar_products(self, method, &Parameters::default())?.rows(0..self.len())
    }

    pub(crate) fn exchange_matrix(
        &self,
        i: Parton,
        j: Parton,
        parameters: &Parameters,
    ) -> Result<Matrix<Polynomial>> {
        SymbolicRows::exchange(self, i, j, parameters)?.rows(0..self.len())
    }

    pub(crate) fn decompose(
        &self,
        amplitude: &Amplitude,
        parameters: &Parameters,
    ) -> Result<Vec<Polynomial>> {
        let mut dense = vec![Polynomial::zero(); self.len()];
        let found = self.components(std::slice::from_ref(amplitude), parameters)?;
        found.into_iter().flatten().for_each(|(index, component)| dense[index as usize] = component);
        Ok(dense)
    }
}

impl MultipletOrder {
    pub(crate) fn to_basis(&self) -> Basis {
        Basis::from(Vectors::Multiplets(self.clone()))
    }

    pub(crate) fn convert_from_traces(&self, v: &[Complex64]) -> Result<Vec<Complex64>> {
        self.to_basis().convert(v, &Basis::trace(self.quarks(), self.gluons(), None)?)
    }
}

impl Expression {
    pub(crate) fn read(text: &str, reading: &Reading) -> Result<Self> {
        Ok(Self::parse(text.as_bytes(), None, reading)?.0)
    }

    pub(crate) fn scalar_product(&self, ket: &Self) -> Result<Tensor> {
        Contractor::default().scalar_product(self, ket)
    }
}

impl std::str::FromStr for Expression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(text, &Reading::default())
    }
}

impl ColorSum {
    pub(crate) fn from_vectors(basis: &ColBasis, parameters: &Parameters) -> Result<Self> {
        Self::of(crate::sum::Subject::of_basis(basis, Parameters::new(parameters.nc(), parameters.tr())?)?)
    }

    pub(crate) fn from_order(order: &TraceOrder, parameters: &Parameters) -> Result<Self> {
        Self::new(&Basis::from(crate::api::Vectors::Standard(*order)), &Values::of_doubles(parameters)?)
    }

    pub(crate) fn multiplet(order: &MultipletOrder) -> Result<Self> {
        Self::of(crate::sum::Subject::of_multiplets(order)?)
    }
}

/// As the C++ classes read and write a basis.
impl crate::notation::format::Codec for ColBasis {
    fn parse(scanner: &mut crate::notation::scanner::Scanner) -> Result<Self> {
        scanner.basis(ColBasisKind::General)
    }

    fn print(&self, printer: &mut crate::notation::print::Printer) {
        self.vectors.iter().enumerate().for_each(|(at, vector)| printer.basis_vector(self.kind, at, vector));
    }
}

impl text::Format for ColBasis {}

impl std::str::FromStr for ColBasis {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text::Format::from_text(text)
    }
}

impl std::fmt::Display for ColBasis {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        use crate::notation::{Digits, format::Codec, print::Printer};
        let mut printer = Printer::new(f.precision().map_or(Digits::Exact, Digits::General));
        self.print(&mut printer);
        f.write_str(&printer.out)
    }
}

impl Exact {
    /// The power of Nc with which the value grows, rounded down.
    pub(crate) fn leading_order(&self) -> Result<Option<i64>> {
        Ok(self.half_orders()?.map(|order| order.div_euclid(2)))
    }
}

impl crate::ColorCharges {
    pub(crate) fn of_counts(
        quarks: usize,
        gluons: usize,
        parameters: &crate::classic::Parameters,
    ) -> Result<Self> {
        Self::in_traces(crate::PartonList::standard(quarks, gluons)?, parameters)
    }

    pub(crate) fn order(&self) -> crate::basis::TraceOrder {
        self.list.trace_order(usize::MAX).unwrap()
    }
}
