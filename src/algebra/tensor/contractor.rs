//! The ways to sum the indices of an expression.

use super::atom::Atom;
use super::builder::Builder;
use super::combinations::Structures;
use super::evaluator::Evaluator;
use super::expression::Expression;
use super::graphs::Contracted;
use super::node::{Name, Node};
use super::products::Products;
use super::result::Tensor;
use super::vertex::Vertex;
use crate::algebra::exact::Exact;
use crate::classic::{Amplitude, Parton, Structure};
use crate::error::{Error, Result, refuse};
use crate::runtime::settings;

/// From this many pairs of terms on, a table of the structures' scalar products beats a sweep.
const MANY_PAIRS: usize = 1000;

/// Contracts expressions.
#[derive(Default)]
pub(crate) struct Contractor<'a> {
    /// Whether CF stays where ColorFull's rules put it, which is slower, and not for sextets and epsilon tensors.
    pub(crate) keeps_cf: bool,
    /// It is often told what fraction of the work is done. An error from it ends the work, and is returned.
    pub(crate) progress: Option<&'a mut dyn FnMut(f64) -> Result<()>>,
    /// What earlier expressions of the same group have left, if there are many.
    pub(crate) contracted: Option<&'a mut Contracted>,
}

impl Contractor<'_> {
    /// `own` serves if there is no table of contracted graphs.
    fn evaluator<'b>(
        &'b mut self,
        builder: &'b Builder,
        own: Option<&'b mut Contracted>,
    ) -> Result<Evaluator<'b>> {
        settings::check_settings()?;
        if !builder.charged_partons.is_empty() {
            refuse!(Invalid, "this has colour charges, so it is an operator and has no value");
        }
        let progress = self.progress.as_mut().map(|progress| &mut **progress as _);
        Ok(Evaluator::new(builder, self.keeps_cf, self.contracted.as_deref_mut().or(own), progress))
    }

    pub(crate) fn contract(&mut self, expression: &Expression) -> Result<Tensor> {
        let (Expression { builder, root, given }, mut own) = (expression, Contracted::default());
        builder.check()?;
        self.check_cf(builder, root)?;
        self.evaluator(builder, (!root.is_one_product()).then_some(&mut own))?
            .tensor(root)?
            .with_values(given)
    }

    /// Contracts the vectors of a basis. `place` gives an error the place of its node.
    pub(crate) fn contract_all(
        &mut self,
        builder: &Builder,
        nodes: &[(usize, Node)],
        place: &dyn Fn(usize, Result<Tensor>) -> Result<Tensor>,
    ) -> Result<Vec<Tensor>> {
        let mut own = Contracted::default();
        let mut evaluator = self.evaluator(builder, Some(&mut own))?;
        let with_kinds = |tensor: Tensor| tensor.require_kinds().map(|()| tensor);
        let tensors = nodes.iter().map(|(at, node)| place(*at, evaluator.tensor(node).and_then(with_kinds)));
        crate::runtime::memory::try_collected(tensors, || format!("a basis of {} vectors", nodes.len()))
    }

    fn check_cf(&self, builder: &Builder, node: &Node) -> Result<()> {
        if self.keeps_cf {
            builder.group.require_unitary("keeping CF whole")?;
        }
        if self.keeps_cf && !is_plain(builder, node) {
            refuse!(Invalid, "ColorFull's rules for CF know neither sextets nor epsilon tensors");
        }
        Ok(())
    }

    /// ⟨`bra`|`ket`⟩: the conjugate of the first times the second, which must have the same free indices.
    pub(crate) fn scalar_product(&mut self, bra: &Expression, ket: &Expression) -> Result<Tensor> {
        let (group, other) = (bra.builder.group, ket.builder.group);
        if group != other {
            refuse!(Mismatch, "the first expression is for {group}, but the second for {other}");
        }
        let (mut builder, given) = (Builder::in_group(group), bra.given.joined(&ket.given)?);
        builder.kinds_of_delta = bra.builder.kinds_of_delta;
        builder.takes_deltas_for_quarks =
            bra.builder.takes_deltas_for_quarks && ket.builder.takes_deltas_for_quarks;
        let unconjugated = builder.import(&bra.builder, &bra.root, false)?;
        let right = builder.import(&ket.builder, &ket.root, false)?;
        if !unconjugated.is_zero() && !right.is_zero() {
            builder.require_alike(&unconjugated, &right, 0, "the first").map_err(|fault| {
                let cause = fault.error.to_string().replace("this has", "the second expression has");
                Error::Mismatch(cause.replace(" here", " in the second expression"))
            })?;
        }
        let keeps_a_colour = |expression: &Expression| {
            expression.builder.keeps_fixed_colours
                && expression.free_names().any(|name| matches!(name, Name::Number(0..)))
        };
        if keeps_a_colour(bra) || keeps_a_colour(ket) {
            refuse!(
                Invalid,
                "in this notation an integer is one fixed colour, which cannot be summed: give each index a name"
            );
        }
        builder.three_colours = bra.builder.three_colours.or(&ket.builder.three_colours);
        let left = builder.import(&bra.builder, &bra.root, true)?;
        let product = builder.product(vec![left, right.clone()])?;
        builder.check()?;
        self.check_cf(&builder, &right)?;

        let is_long = group.is_unitary() && unconjugated.terms().len() * right.terms().len() >= MANY_PAIRS;
        let by_table = is_long
            && !self.keeps_cf
            && !builder.has_fixed_colours()
            && !product.is_ordered
            && !product.is_zero()
            && is_plain(&builder, &right);
        let mut own = Contracted::default();
        let mut evaluator = self.evaluator(&builder, (!product.is_one_product()).then_some(&mut own))?;
        if !by_table {
            return evaluator.tensor(&product)?.with_values(&given);
        }
        let scalar = product_by_table(&evaluator.tensor(&unconjugated)?, &evaluator.tensor(&right)?)?;
        Tensor::new(&builder, &product, Vertex::scalar(scalar))?.with_values(&given)
    }
}

fn product_by_table(bra: &Tensor, ket: &Tensor) -> Result<Exact> {
    let (mut structures, numbering) = (Structures::default(), ket.numbering());
    let [bra, ket] = [bra, ket].map(|tensor| structures.combination(tensor.structures(&numbering)?));
    Ok(Products::new(&structures, &[bra?], &[ket?])?.rows(0..1)?.get(0, 0).clone())
}

fn is_plain(builder: &Builder, node: &Node) -> bool {
    !builder.three_colours.is_needed() && builder.legs(node).iter().all(|leg| leg.1.constituents().len() == 1)
}

impl Expression {
    /// Sums every index that stands twice. The order of the factors makes no difference to the time that this takes.
    pub(crate) fn contract(&self) -> Result<Tensor> {
        Contractor::default().contract(self)
    }
}

/// A structure times some f's and d's, with every summed index contracted and CF multiplied out.
pub(crate) fn multiply_out(structure: &Structure, constants: &[(Atom, [Parton; 3])]) -> Result<Amplitude> {
    let (mut builder, mut factors) = (Builder::default(), Vec::new());
    let lines = structure.lines().iter().filter_map(Atom::of_line);
    for (atom, partons) in constants.iter().map(|(atom, gluons)| (*atom, gluons.to_vec())).chain(lines) {
        let indices = partons
            .into_iter()
            .map(|parton| builder.index(Name::Number(parton), 0))
            .collect::<Result<_>>()?;
        factors.push(builder.atom(atom, indices)?);
    }
    let product = builder.product(factors)?;
    let tensor = Evaluator::new(&builder, false, None, None).tensor(&product)?;
    let mut amplitude = tensor.embedded(&tensor.numbering(), None)?.scaled(&structure.total_factor()?)?;
    amplitude.terms.iter_mut().try_for_each(|term| term.factor.expand_cf())?;
    amplitude.terms.retain(|term| !term.factor.is_zero());
    Ok(amplitude)
}
