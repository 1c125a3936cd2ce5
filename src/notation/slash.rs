//! How far a `/` reaches in ColorFull's notation.

use std::ops::Range;

use super::coefficient::Coefficient;
use super::scanner::{Care, Scanner};
use crate::error::Result;

const STARRED_DIVISOR: &str =
    "a/b*c is ambiguous, since in ColorFull all after a '/' divides: write (a/b)*c or a/(b*c)";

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
    /// In ColorFull all that follows a `/` divides. `after_minus` is where the term starts, if it has a minus sign.
    pub(super) fn divide<C: Coefficient>(
        &mut self,
        product: &mut C,
        later: Vec<Later<C>>,
        after_minus: Option<usize>,
    ) -> Result<()> {
        let has_loose_factors = later.iter().any(|own| own.operator != b'/');
        let is_ordinary = has_loose_factors && self.has_ordinary_slash(&later, after_minus)?;
        if let [number, Later { place, operator: b' ', .. }, ..] = &later[..]
            && is_ordinary
            && self.text()[number.place.clone()].bytes().all(|byte| byte.is_ascii_digit())
            && self.text()[place.clone()].starts_with(['N', 'n', 'C', 'c', 'T'])
        {
            self.loose_multiplier.get_or_insert(place.start);
        }
        for Later { factor, place, operator, .. } in later {
            if operator != b'/' && !is_ordinary {
                self.loose_divisor.get_or_insert(place.start);
            }
            let factor =
                if operator == b'/' || !is_ordinary { self.inverse(place.start, factor)? } else { factor };
            self.multiply(place.start, product, &factor)?;
        }
        Ok(())
    }

    /// Whether a `/` divides only by the next factor, since ColorFull could not read the term. It fails where the
    /// writer may have meant either.
    fn has_ordinary_slash<C>(&self, later: &[Later<C>], after_minus: Option<usize>) -> Result<bool> {
        let text = |own: &Later<C>| &self.text()[own.place.clone()];
        let has_i = |own: &Later<C>| text(own).starts_with('I');
        let is_foreign = |own: &Later<C>| {
            let mut words = text(own).split(|c: char| !c.is_alphanumeric() && c != '_');
            text(own).contains("qrt")
                || has_sum(text(own))
                || has_half_power(text(own))
                || words.any(|word| self.is_declared(word))
        };
        let star = later.iter().position(|own| own.operator == b'*');
        let divides_again = star.and_then(|star| later[star..].iter().find(|own| own.operator == b'/'));
        // Mathematica writes −x/2 as -1/2*x.
        let is_exported = star == Some(1)
            && after_minus.is_some_and(|start| &self.text()[start..later[0].place.start] == "1/")
            && text(&later[0]).bytes().all(|byte| byte.is_ascii_digit());
        if later.iter().any(is_foreign)
            || (is_exported
                && (divides_again.is_some() || later.iter().any(has_i) || self.is_from_mathematica()))
        {
            return Ok(true);
        } else if let Some(own) = divides_again {
            return Err(
                self.error_at(own.after, "a/b*c/d is ambiguous, since all after a '/' divides: add brackets")
            );
        }
        let is_refused = self.care == Care::Strict || (is_exported && self.care == Care::File);
        let unusual = later.windows(2).position(|pair| pair[1].operator != b'/' && pair.iter().any(has_i));
        match star.filter(|_| is_refused).or(unusual.map(|at| at + 1)) {
            Some(at) => Err(self.error_at(
                if is_exported { later[at].after } else { later[at].place.start },
                STARRED_DIVISOR,
            )),
            None => Ok(false),
        }
    }
}

/// Whether a factor has a sum in brackets. The sign of an exponent or of a first term makes none.
pub(super) fn has_sum(factor: &str) -> bool {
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
