//! Keeps what comes from an epsilon tensor to Nc = 3.

use crate::algebra::exact::{Exact, ExactParameters};
use crate::error::{Error, Result, SyntaxError};

/// Where the first epsilon tensor stands, if there is one. All that follows from it holds only at Nc = 3.
#[derive(Debug, Clone, Default)]
pub(crate) struct ThreeColours(Option<Box<SyntaxError>>);

impl ThreeColours {
    pub(crate) fn note(&mut self, place: impl FnOnce() -> Error) {
        if self.0.is_none()
            && let Error::Syntax(place) = place()
        {
            self.0 = Some(place);
        }
    }

    pub(crate) fn is_needed(&self) -> bool {
        self.0.is_some()
    }

    pub(crate) fn or(&self, other: &Self) -> Self {
        Self(self.0.as_ref().or(other.0.as_ref()).cloned())
    }

    /// Fails if there is an epsilon tensor, and says `why` that cannot be.
    pub(crate) fn refuse(&self, why: &str) -> Result<()> {
        let Some(place) = &self.0 else { return Ok(()) };
        let cause = format!("an epsilon tensor exists only at Nc = 3, {why}");
        Err(Box::new(SyntaxError { cause, ..(**place).clone() }).into())
    }

    pub(crate) fn check(&self, parameters: &ExactParameters) -> Result<()> {
        if parameters.whole_nc() == Some(3) {
            Ok(())
        } else {
            self.refuse(&format!("but Nc = {}", parameters.nc()))
        }
    }

    pub(crate) fn check_limit(&self) -> Result<()> {
        self.refuse("so there is no limit of large Nc")
    }

    pub(crate) fn applied_to(&self, factor: Exact) -> Result<Exact> {
        if self.is_needed() { factor.for_three_colours() } else { Ok(factor) }
    }
}
