//! The vectors of a basis as exact combinations of structures, and the exact matrices that follow from them.

use super::components::{ExactComponents, ExactSolver, Outside, components};
use super::exact_rows::{ExactRows, StoredExactEntries};
use crate::algebra::{Combination, Exact, ExactParameters, Products, Structures, ThreeColours};
use crate::classic::{Amplitude, Structure};
use crate::error::Result;
use crate::linear::transposed;
use crate::runtime::memory;

/// What a linear operator makes of one structure.
pub(crate) type Operator<'a> = &'a dyn Fn(&Structure) -> Result<Amplitude>;

/// How components are to be found.
#[derive(Clone, Copy)]
pub(crate) struct Rule<'a> {
    pub(crate) outside: Outside,
    pub(crate) parameters: &'a ExactParameters,
    pub(crate) is_for_any_nc: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct ExactVectors {
    structures: Structures,
    vectors: Vec<Combination>,
    three_colours: ThreeColours,
}

impl ExactVectors {
    /// The structures have no summed indices, and their own factors are integers times powers.
    pub(crate) fn new(
        vectors: impl ExactSizeIterator<Item = Result<Vec<(Exact, Structure)>>>,
        three_colours: ThreeColours,
    ) -> Result<Self> {
        let mut structures = Structures::default();
        let vectors = vectors.map(|terms| structures.combination(terms?));
        let vectors = memory::try_collected(vectors, || "the vectors of a basis".into())?;
        Ok(Self { structures, vectors, three_colours })
    }

    /// A clone that fails if it does not fit.
    pub(super) fn copied(&self) -> Result<Self> {
        let weight: usize =
            self.vectors.iter().flat_map(|vector| &vector.0).map(|term| term.1.weight()).sum();
        memory::require(300.0 * weight as f64, || "the vectors of a basis".into()).map(|()| self.clone())
    }

    /// ⟨a|b⟩, or ⟨a|O|b⟩ with an operator.
    pub(crate) fn products(mut self, operator: Option<Operator>) -> Result<ExactRows> {
        let images = operator.map(|operator| self.structures.images(&self.vectors, operator)).transpose()?;
        let products =
            Products::new(&self.structures, &self.vectors, images.as_ref().unwrap_or(&self.vectors))?;
        Ok(ExactRows::new(self.vectors.len(), StoredExactEntries::Products(products), self.three_colours))
    }

    /// The matrix whose column k has the components of the image of vector k, and whether they had to be solved for.
    /// `None` if a part lies outside the basis, and is refused.
    pub(crate) fn matrix_of(mut self, operator: Operator, rule: Rule) -> Result<Option<(ExactRows, bool)>> {
        let (size, three_colours) = (self.vectors.len(), self.three_colours.clone());
        let images = self.structures.images(&self.vectors, operator)?;
        let Some(found) = self.components(images, rule)? else { return Ok(None) };
        let rows = transposed(size, found.columns.into_iter().map(|column| column.0))?;
        let source = StoredExactEntries::Sparse(rows.into_iter().map(Combination).collect());
        Ok(Some((ExactRows::new(size, source, three_colours), found.are_solved)))
    }

    /// The components of one tensor. `None` if a part lies outside the basis, and is refused.
    pub(crate) fn decompose(
        mut self,
        terms: Vec<(Exact, Structure)>,
        rule: Rule,
    ) -> Result<Option<Combination>> {
        let target = self.structures.combination(terms)?;
        Ok(self.components(vec![target], rule)?.map(|mut found| found.columns.remove(0)))
    }

    fn components(self, targets: Vec<Combination>, rule: Rule) -> Result<Option<ExactComponents>> {
        self.three_colours.check(rule.parameters)?;
        let (wholes, has_three_colours) = ([self.vectors, targets], self.three_colours.is_needed());
        let Rule { parameters, is_for_any_nc, .. } = rule;
        let solver =
            ExactSolver::new(&self.structures, wholes, has_three_colours, parameters, is_for_any_nc)?;
        components(solver, rule.outside)
    }
}
