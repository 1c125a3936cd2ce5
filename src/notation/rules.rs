//! Mathematica's rules for the group's constants, as in `/. SUNN -> 3`.

use super::decoded::shortened;
use super::reader::Reader;
use crate::algebra::{Exact, ExactParameters, GivenValues};
use crate::error::Result;

pub(super) struct Rule {
    /// The symbol in ColorFull's notation.
    symbol: &'static str,
    value: Exact,
    start: usize,
}

impl Reader<'_, '_> {
    /// One rule or a list of them, after a `/.`.
    pub(super) fn rules(&mut self, depth: usize) -> Result<()> {
        let is_list = self.scanner.eat(b'{');
        loop {
            let (start, word) = (self.scanner.start(), self.scanner.word());
            let Some(symbol) = self.found.notation.symbol(word).filter(|&symbol| symbol != "I") else {
                let cause = format!(
                    "only rules for SUNN, Tf, CA and CF can be carried out here, and none for '{}'",
                    shortened(word)
                );
                return Err(self
                    .scanner
                    .error_at(start, cause)
                    .with_cure("give a symbol its value with `define`"));
            };
            if !self.scanner.eat_arrow() {
                return Err(self.scanner.expected("'->'"));
            }
            let (at, value) = (self.scanner.start(), self.sum(depth)?);
            let value = self.as_number(value, at)?;
            self.found.rules.push(Rule { symbol, value, start });
            if !is_list || !self.scanner.eat(b',') {
                return if is_list { self.scanner.expect(b'}', "',' or '}'") } else { Ok(()) };
            }
        }
    }

    /// The values of Nc and TR that the rules give. All other rules must agree with these.
    pub(super) fn given_values(&mut self) -> Result<GivenValues> {
        let rules = std::mem::take(&mut self.found.rules);
        let Some(first) = rules.first() else { return Ok(GivenValues::default()) };
        let number = |symbol| {
            rules
                .iter()
                .find(|rule| rule.symbol == symbol && rule.value.is_number())
                .map(|rule| rule.value.clone())
        };
        let tr = number("TR").or(self.scanner.tr().cloned()).unwrap_or(ExactParameters::default().tr());
        let of_casimir = number("CA").map(|ca| ca.times(&tr.times(&2.into())?.inverse()?)).transpose();
        let nc = number("Nc").or(number("NR")).or(self.scanner.place(first.start, of_casimir)?);
        for Rule { symbol, value, start } in &rules {
            let mut difference = -self.scanner.value_of_symbol(symbol, *start)?;
            difference += value.clone();
            let at_nc = nc
                .as_ref()
                .map_or(Ok(difference.clone()), |nc| difference.with_nc(&ExactParameters::new(nc, &tr)?));
            if !self
                .scanner
                .place(*start, at_nc.and_then(|difference| difference.with_fixed_tr(&tr)?.vanishes()))?
            {
                let cause = match &nc {
                    Some(nc) => format!("this rule does not hold for SUNN = {nc} and Tf = {tr}"),
                    None => "this rule does not hold for every SUNN: add one such as SUNN -> 3".into(),
                };
                return Err(self.scanner.error_at(*start, cause));
            }
        }
        Ok(GivenValues { nc, tr: number("TR") })
    }
}
