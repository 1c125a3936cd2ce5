//! Colour factors.

use crate::algebra::exact::Truncation;
use crate::algebra::tensor::{Contractor, Expression, Tensor};
use crate::classic::poly::LargeNc;
use crate::error::Result;

/// An expression to contract, or the scalar product of two.
///
/// ```
/// use colorfull::{FactorRequest, LargeNc, Truncation};
///
/// let mut request = FactorRequest::new("Identity(i,j)^2*Tr(a,a)".parse()?);
/// request.truncation = Some(Truncation::Leading(LargeNc::Strict));
/// let factor = request.evaluate(&mut |_| Ok(()))?;
/// assert_eq!(factor.to_text(factor.notation())?, "TR*Nc^3");
/// assert!(factor.warnings()[0].to_string().contains("taken to be a quark's"));
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FactorRequest {
    /// What is conjugated and multiplies the expression, if anything is.
    pub bra: Option<Expression>,
    /// The expression.
    pub ket: Expression,
    /// What is kept at large Nc, if not all.
    pub truncation: Option<Truncation>,
}

impl FactorRequest {
    /// One expression, to all orders.
    pub fn new(ket: Expression) -> Self {
        Self { bra: None, ket, truncation: None }
    }

    /// `progress` is as in [`Contractor::with_progress`].
    pub fn evaluate(&self, progress: &mut dyn FnMut(f64) -> Result<()>) -> Result<Tensor> {
        if self.truncation.is_some() {
            self.ket.group().require_unitary("the limit of large Nc")?;
        }
        let keeps_cf = self.truncation == Some(Truncation::Leading(LargeNc::FullCf));
        let mut contractor = Contractor::new().keeping_cf(keeps_cf).with_progress(progress);
        let mut tensor = match &self.bra {
            Some(bra) => contractor.scalar_product(bra, &self.ket)?,
            None => contractor.contract(&self.ket)?,
        };
        self.truncation.into_iter().try_for_each(|truncation| tensor.truncate(truncation))?;
        Ok(tensor)
    }
}
