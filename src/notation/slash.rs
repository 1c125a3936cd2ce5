//! How far a `/` reaches in ColorFull's notation.

use std::ops::Range;

use super::coefficient::Coefficient;
use super::detection::naming;
use super::scanner::{Care, Scanner};
use super::tables::Notation;
use crate::error::Result;

/// A factor that comes after a `/` in its term.
pub(super) struct Later<C> {
    pub(super) factor: C,
    pub(super) place: Range<usize>,
    /// What stands just before it: a `/`, a `*` or a blank.
    pub(super) operator: u8,
    /// Where the factor before it ends.
    pub(super) after: usize,
}

impl Scanner<'_> {
    /// Applies the factors from the first `/` of a term on. `after_minus` is where the term starts, if it has a minus sign.
    pub(super) fn divide<C: Coefficient>(
        &mut self,
        product: &mut C,
        later: Vec<Later<C>>,
        after_minus: Option<usize>,
    ) -> Result<()> {
        let is_ordinary = self.has_ordinary_slash(&later, after_minus)?;
        for Later { factor, place, operator, .. } in later {
            let factor =
                if operator == b'/' || !is_ordinary { self.inverse(place.start, factor)? } else { factor };
            self.multiply(place.start, product, &factor)?;
        }
        Ok(())
    }

    /// Whether a `/` divides only by the next factor, and not by the rest of its term. Fails if either may be meant.
    fn has_ordinary_slash<C>(&self, later: &[Later<C>], after_minus: Option<usize>) -> Result<bool> {
        let loose = later.iter().position(|factor| factor.operator != b'/');
        let Some(loose) = loose.filter(|_| self.care != Care::Strict) else { return Ok(true) };
        let text = |factor: &Later<C>| &self.text()[factor.place.clone()];
        let has_i = |factor: &Later<C>| text(factor).starts_with('I');
        // ColorFull cannot divide by a sum, a root or a user's symbol, so its rule has no claim on such a term.
        let is_foreign = |factor: &Later<C>| {
            let mut words = text(factor).split(|c: char| !c.is_alphanumeric() && c != '_');
            text(factor).contains("qrt")
                || has_sum(text(factor))
                || has_half_power(text(factor))
                || words.any(|word| self.is_own(word))
        };
        if self.care == Care::BesideLines && !later[..=loose].iter().any(is_foreign) {
            let cause = "a/b c is ambiguous, since ColorFull reads it as a/(b c); write a c/b or a/(b c)";
            return Err(self
                .error_at(later[loose].place.start, cause)
                .with_cure(naming(Notation::ColorFull)));
        }
        let star = later.iter().position(|factor| factor.operator == b'*');
        let divides_again = star.and_then(|star| later[star..].iter().find(|factor| factor.operator == b'/'));
        // Mathematica writes −x/2 as -1/2*x.
        let is_exported = star == Some(1)
            && after_minus.is_some_and(|start| &self.text()[start..later[0].place.start] == "1/")
            && text(&later[0]).bytes().all(|byte| byte.is_ascii_digit());
        let is_surely_exported =
            || divides_again.is_some() || later.iter().any(has_i) || self.text().starts_with("(*");
        if later.iter().any(is_foreign) || (is_exported && is_surely_exported()) {
            return Ok(true);
        }
        let with_i = later.windows(2).find(|pair| pair[1].operator != b'/' && pair.iter().any(has_i));
        let doubt = divides_again
            .or((is_exported && self.care == Care::File).then(|| &later[1]))
            .map(|factor| factor.after)
            .or(with_i.map(|pair| pair[1].place.start));
        let cause =
            "a/b*c is ambiguous, since in ColorFull all after a '/' divides: write (a/b)*c or a/(b*c)";
        doubt.map_or(Ok(false), |at| Err(self.error_at(at, cause)))
    }
}

/// Whether a factor has a sum in brackets. The sign of an exponent or of a first term makes none.
fn has_sum(factor: &str) -> bool {
    let is_between_terms = |(at, _): (usize, &str)| {
        let before = factor[..at].trim_end();
        let is_exponent = before
            .strip_suffix(['e', 'E', 'd', 'D'])
            .is_some_and(|rest| rest.ends_with(|c: char| c.is_ascii_digit() || c == '.'));
        before.ends_with(|c: char| c.is_alphanumeric() || ")].".contains(c)) && !is_exponent
    };
    factor.match_indices(['+', '-', '\u{2212}']).any(is_between_terms)
}

fn has_half_power(factor: &str) -> bool {
    factor
        .split("^(")
        .skip(1)
        .any(|exponent| exponent.split(')').next().is_some_and(|inside| inside.contains('/')))
}
