//! The ways to sum the indices of an expression.

use super::atom::Atom;
use super::evaluator::Evaluator;
use super::expression::{Builder, Expression, Name, Node};
use super::kinds::IndexKind;
use super::parts::whole_parts;
use super::result::Tensor;
use super::vertex::{Collector, Vertex};
use crate::color::{Amplitude, Parton, Structure};
use crate::error::{Result, refuse};
use crate::exact::Exact;
use crate::settings;

/// From this many pairs of terms on, the tables of [`Amplitude::scalar_product`] beat a sweep.
const MANY_PAIRS: usize = 1000;
/// The most parts of different denominators for which that holds.
const FEW_PARTS: usize = 400;

/// Contracts expressions, for callers who need more than [`Expression::contract`].
///
/// ```
/// use colorfull::{Contractor, Error};
///
/// let mut give_up = |_done: f64| Err(Error::TooLarge("no time is left".into()));
/// assert!(Contractor::new().with_progress(&mut give_up).contract(&"f(a,b,c)^2".parse()?).is_err());
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Default)]
pub struct Contractor<'a> {
    keeps_cf: bool,
    progress: Option<&'a mut dyn FnMut(f64) -> Result<()>>,
}

impl<'a> Contractor<'a> {
    /// One that does what [`Expression::contract`] does.
    pub fn new() -> Self {
        Self::default()
    }

    /// Leaves CF where ColorFull's rules put it, which matters only to [`LargeNc::FullCf`](crate::LargeNc::FullCf).
    /// That is slower, and not for sextets and epsilon tensors.
    pub fn keeping_cf(self, keeps_cf: bool) -> Self {
        Self { keeps_cf, ..self }
    }

    /// `progress` is often told what fraction of the work is done. An error from it ends the work, and is returned.
    pub fn with_progress(self, progress: &'a mut dyn FnMut(f64) -> Result<()>) -> Self {
        Self { progress: Some(progress), ..self }
    }

    fn evaluator<'b>(&'b mut self, builder: &'b Builder) -> Result<Evaluator<'b>> {
        settings::check_settings()?;
        Ok(Evaluator::new(builder, self.progress.as_mut().map(|progress| &mut **progress as _)))
    }

    /// Sums every index that stands twice.
    pub fn contract(&mut self, expression: &Expression) -> Result<Tensor> {
        self.contract_node(&expression.builder, &expression.root, self.keeps_cf || expression.needs_cf())
    }

    /// `place` gives an error the place of its node.
    pub(crate) fn contract_all(
        &mut self,
        builder: &Builder,
        nodes: &[(usize, Node)],
        place: &dyn Fn(usize, Result<Tensor>) -> Result<Tensor>,
    ) -> Result<Vec<Tensor>> {
        let mut evaluator = self.evaluator(builder)?;
        let tensors = nodes.iter().map(|(at, node)| {
            place(*at, evaluator.evaluate_whole(node).and_then(|vertex| Tensor::new(builder, node, vertex)))
        });
        crate::memory::try_collected(tensors, || format!("a basis of {} vectors", nodes.len()))
    }

    fn contract_node(&mut self, builder: &Builder, node: &Node, keeps_cf: bool) -> Result<Tensor> {
        let mut evaluator = self.evaluator(builder)?;
        if !keeps_cf {
            return Tensor::new(builder, node, evaluator.evaluate_whole(node)?);
        }
        require_plain(builder, node)?;
        let (slots, mut sum) = (evaluator.leg_slots(node), Collector::default());
        for (weight, mut part) in whole_parts(evaluator.structures(node)?)? {
            part.contract()?;
            for (links, factor) in Vertex::of_amplitude(&part, slots.clone())?.terms {
                sum.add(links, factor.times(&weight)?)?;
            }
        }
        Tensor::new(builder, node, Vertex { slots, terms: sum.into_terms() })
    }

    /// ⟨`bra`|`ket`⟩: the conjugate of the first times the second, which must have the same free indices.
    pub fn scalar_product(&mut self, bra: &Expression, ket: &Expression) -> Result<Tensor> {
        let mut builder = Builder::default();
        let unconjugated = builder.import(&bra.builder, &bra.root, false)?;
        let right = builder.import(&ket.builder, &ket.root, false)?;
        if !unconjugated.is_zero() && !right.is_zero() {
            builder.require_alike(&unconjugated, &right, 0, "the first").map_err(|fault| {
                crate::Error::Mismatch(
                    fault
                        .cause
                        .replace("this has", "the second expression has")
                        .replace(" here", " in the second expression"),
                )
            })?;
        }
        builder.three_colours = bra.builder.three_colours.or(&ket.builder.three_colours);
        let left = builder.import(&bra.builder, &bra.root, true)?;
        let product = builder.product(vec![left, right.clone()])?;
        builder.check()?;

        let are_plain = require_plain(&builder, &right).is_ok();
        let keeps_cf = self.keeps_cf || (are_plain && (bra.needs_cf() || ket.needs_cf()));
        let is_long = unconjugated.terms().len() * right.terms().len() >= MANY_PAIRS;
        if !product.is_zero() && (keeps_cf || (is_long && are_plain)) {
            require_plain(&builder, &right)?;
            let mut evaluator = self.evaluator(&builder)?;
            let [bras, kets] = [&unconjugated, &right].map(|node| whole_parts(evaluator.structures(node)?));
            if let Some(total) = product_of_parts(&bras?, &kets?, keeps_cf)? {
                return Tensor::new(&builder, &product, Vertex::scalar(total));
            }
        }
        self.contract_node(&builder, &product, false)
    }
}

/// `None` if a sweep would do better, unless `must`.
fn product_of_parts(
    bras: &[(Exact, Amplitude)],
    kets: &[(Exact, Amplitude)],
    must: bool,
) -> Result<Option<Exact>> {
    if !must && bras.len() * kets.len() > FEW_PARTS {
        return Ok(None);
    }
    let mut total = Exact::zero();
    for (bra, ket) in bras.iter().flat_map(|bra| kets.iter().map(move |ket| (bra, ket))) {
        let product = Exact::of_polynomial(&bra.1.scalar_product(&ket.1)?)?;
        if !must && product.is_rounded() {
            return Ok(None);
        }
        total += bra.0.conjugate().times(&ket.0)?.times(&product)?;
    }
    Ok(Some(total))
}

fn require_plain(builder: &Builder, node: &Node) -> Result<()> {
    let is_sextet = |leg: &(u32, IndexKind)| leg.1.constituents().len() > 1;
    if builder.three_colours.is_needed() || builder.legs(node).iter().any(is_sextet) {
        refuse!(Invalid, "ColorFull's rules for CF know neither sextets nor epsilon tensors");
    }
    Ok(())
}

impl Expression {
    /// Sums every index that stands twice. The order of the factors makes no difference to the time that this takes.
    pub fn contract(&self) -> Result<Tensor> {
        Contractor::new().contract(self)
    }

    /// ⟨self|`ket`⟩: the conjugate of this times `ket`, which must have the same free indices.
    pub fn scalar_product(&self, ket: &Self) -> Result<Tensor> {
        Contractor::new().scalar_product(self, ket)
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
    let tensor = Tensor::new(&builder, &product, Evaluator::new(&builder, None).evaluate_whole(&product)?)?;
    let mut amplitude = tensor.embedded(&tensor.numbering())?.scaled(&structure.total_factor()?)?;
    amplitude.terms.iter_mut().try_for_each(|term| term.factor.expand_cf())?;
    amplitude.terms.retain(|term| !term.factor.is_zero());
    Ok(amplitude)
}
