//! The vectors of a basis as exact combinations of structures, and the exact matrices that follow from them.

use std::borrow::Cow;

use super::components::{ExactComponents, ExactSolver, MAX_SOLVED, Outside, ValuedVectors, components};
use super::exact_rows::{ExactRows, StoredExactEntries};
use super::symmetry::Symmetry;
use crate::algebra::{
    Combination, Exact, ExactMatrix, ExactParameters, Images, Products, Structures, Terms, ThreeColours,
};
use crate::classic::{Parton, Structure};
use crate::error::Result;
use crate::runtime::latest::Latest;
use crate::runtime::memory;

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
    /// By the values, and by whether they are left out.
    valued: Latest<(ExactParameters, bool), ValuedVectors>,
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
        Ok(Self { structures, vectors, three_colours, valued: Latest::default() })
    }

    /// Each three of these partons stand for an epsilon tensor.
    pub(super) fn with_epsilon_ends(mut self, ends: Vec<Parton>) -> Self {
        self.structures.epsilon_ends = ends;
        self
    }

    /// ⟨a|b⟩, or ⟨a|O|b⟩ with an operator that acts on the `fixed` partons.
    pub(crate) fn products(&self, operator: Option<&Terms<Exact>>, fixed: &[Parton]) -> Result<ExactRows> {
        let symmetry = self.symmetry(fixed)?;
        let roots = symmetry.as_ref().map(|symmetry| self.roots(symmetry));
        let (bras, mut structures) = (roots.as_ref().unwrap_or(&self.vectors), self.structures.copied()?);
        let images = operator
            .map(|operator| Images::new(&operator.adjoint()?, &mut structures)?.of_vectors(bras))
            .transpose()?;
        let products = Products::new(&structures, images.as_ref().unwrap_or(bras), &self.vectors)?;
        let source = match symmetry {
            Some(symmetry) => {
                StoredExactEntries::Indexed(symmetry.exact_matrix(products.rows(0..bras.len())?)?)
            }
            None => StoredExactEntries::Products(products),
        };
        Ok(ExactRows::new(self.vectors.len(), source, self.three_colours.clone()))
    }

    /// ⟨a|b⟩ or ⟨a|O|b⟩, where b is a vector of `other`, which has the same partons.
    pub(crate) fn products_with(&self, other: &Self, operator: Option<&Terms<Exact>>) -> Result<ExactRows> {
        let mut structures = self.structures.copied()?;
        let ket = |vector: &Combination| {
            structures.combination(
                vector.0.iter().map(|(place, share)| (share.clone(), other.structures.structure(*place))),
            )
        };
        let kets = memory::try_collected(other.vectors.iter().map(ket), || "the vectors of a basis".into())?;
        let images =
            operator.map(|operator| Images::new(operator, &mut structures)?.of_vectors(&kets)).transpose()?;
        let source = StoredExactEntries::Products(Products::new(
            &structures,
            &self.vectors,
            images.as_ref().unwrap_or(&kets),
        )?);
        Ok(ExactRows::new(self.vectors.len(), source, self.three_colours.or(&other.three_colours))
            .with_columns(kets.len()))
    }

    /// The matrix whose column k has the components of the image of vector k, and whether they had to be solved for.
    /// `None` if a part lies outside the basis, and is refused.
    pub(crate) fn matrix_of(
        &self,
        operator: &Terms<Exact>,
        fixed: &[Parton],
        rule: Rule,
    ) -> Result<Option<(ExactRows, bool)>> {
        let (size, mut structures) = (self.vectors.len(), self.structures.copied()?);
        let mut columns = |vectors: &[Combination]| {
            let images = Images::new(operator, &mut structures)?.of_vectors(vectors)?;
            self.components(&structures, images, rule)
        };
        let rows =
            |source, are_solved| Some((ExactRows::new(size, source, self.three_colours.clone()), are_solved));
        // The other columns follow from those of the roots, unless the order of dependent vectors has decided them.
        if let Some(symmetry) = (size <= MAX_SOLVED).then(|| self.symmetry(fixed)).transpose()?.flatten() {
            let Some(found) = columns(&self.roots(&symmetry))? else { return Ok(None) };
            if found.are_unique {
                let matrix =
                    symmetry.exact_matrix(Combination::table(&found.columns, size)?)?.transposed()?;
                return Ok(rows(StoredExactEntries::Indexed(matrix), found.are_solved));
            }
        }
        let Some(found) = columns(&self.vectors)? else { return Ok(None) };
        let matrix = ExactMatrix::of_entries(found.columns.into_iter().map(|column| column.0))?;
        Ok(rows(StoredExactEntries::Sparse(matrix), found.are_solved))
    }

    fn symmetry(&self, fixed: &[Parton]) -> Result<Option<Symmetry>> {
        Symmetry::of_exact(&self.structures, self.structures.len(), &self.vectors, fixed)
    }

    fn roots(&self, symmetry: &Symmetry) -> Vec<Combination> {
        symmetry.roots().map(|root| self.vectors[root].clone()).collect()
    }

    /// The components of one tensor. `None` if a part lies outside the basis, and is refused.
    pub(crate) fn decompose(
        &self,
        terms: Vec<(Exact, Structure)>,
        rule: Rule,
    ) -> Result<Option<Combination>> {
        let mut structures = Cow::Borrowed(&self.structures);
        let target = Structures::combination_in(&mut structures, terms)?;
        Ok(self.components(&structures, vec![target], rule)?.map(|mut found| found.columns.remove(0)))
    }

    fn components(
        &self,
        structures: &Structures,
        targets: Vec<Combination>,
        rule: Rule,
    ) -> Result<Option<ExactComponents>> {
        let Rule { parameters, is_for_any_nc, outside } = rule;
        self.three_colours.check(parameters)?;
        let basis = self.valued.get(&(parameters.clone(), is_for_any_nc), || {
            let weight: usize =
                self.vectors.iter().flat_map(|vector| &vector.0).map(|term| term.1.weight()).sum();
            memory::require(300.0 * weight as f64, || "the vectors of a basis".into())?;
            let has_three_colours = self.three_colours.is_needed();
            ValuedVectors::new(
                self.structures.len(),
                self.vectors.clone(),
                has_three_colours,
                parameters,
                is_for_any_nc,
            )
        })?;
        components(ExactSolver::new(structures, &basis, targets)?, outside)
    }
}
