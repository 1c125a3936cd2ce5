//! The ranges that a text declares for its indices, in FORM's statements or with FormCalc's `SumOver`.

use rustc_hash::FxHashMap;

use super::scanner::Scanner;
use crate::algebra::{Atom, IndexKind};

const OF_GLUONS: [&str; 5] = ["NA", "cOlNA", "SUNN^2-1", "-1+SUNN^2", "Nc^2-1"];
const OF_QUARKS: [&str; 5] = ["NR", "cOlNR", "SUNN", "Nc", "NC"];

/// Each range as it was written, without blanks. It is empty if a declaration gives none.
#[derive(Clone, Default)]
pub(super) struct Ranges {
    /// A name that ends in `*` stands for all that start so.
    declared: FxHashMap<String, String>,
}

impl Ranges {
    /// Without a range, the index gets the default one.
    pub(super) fn declare(&mut self, name: String, range: Option<&str>) {
        let default = || self.declared.get("*").cloned().unwrap_or_default();
        let range = range.map_or_else(default, |range| range.split_whitespace().collect());
        let known = self.declared.entry(name).or_default();
        *known = if known.is_empty() || *known == range { range } else { format!("{known:.40} or {range}") };
    }

    pub(super) fn set_default(&mut self, range: &str) {
        self.declared.insert("*".into(), range.trim().into());
    }

    /// Whether an index runs over colours, if its range shows that.
    pub(super) fn is_colour(&self, name: &str) -> Option<bool> {
        let range = self.of(name).filter(|range| !matches!(*range, "8" | "3") && !range.contains(' '))?;
        Some(OF_GLUONS.contains(&range) || OF_QUARKS.contains(&range))
    }

    /// The range of an index, if it has one.
    pub(super) fn of(&self, name: &str) -> Option<&str> {
        let by_start =
            || (0..=name.len()).rev().find_map(|end| self.declared.get(&format!("{}*", name.get(..end)?)));
        self.declared.get(name).or_else(by_start).map(String::as_str).filter(|range| !range.is_empty())
    }

    /// The tensor once a delta has the kind that its ranges give, or else the first index whose range does not fit, with
    /// that range. The ranges 8 and 3 fit gluons and quarks, but give no kind, since other things come in threes too.
    pub(super) fn applied(
        &self,
        mut atom: Atom,
        name: impl Fn(usize) -> String,
        count: usize,
    ) -> Result<Atom, (usize, &str)> {
        for (at, range) in
            (0..count).filter(|_| !self.declared.is_empty()).filter_map(|at| Some((at, self.of(&name(at))?)))
        {
            let is_gluon = atom.kind(at, count) == Some(IndexKind::Gluon);
            atom = match atom {
                Atom::Delta if OF_GLUONS.contains(&range) => Atom::GluonDelta,
                Atom::Delta if OF_QUARKS.contains(&range) => Atom::QuarkDelta,
                Atom::Delta if matches!(range, "8" | "3") => atom,
                _ if is_gluon && (range == "8" || OF_GLUONS.contains(&range)) => atom,
                _ if !is_gluon && (range == "3" || OF_QUARKS.contains(&range)) => atom,
                _ => return Err((at, range)),
            };
        }
        Ok(atom)
    }
}

impl<'a> Scanner<'a> {
    /// Takes the text before the first of these bytes.
    pub(super) fn up_to(&mut self, ends: &[u8]) -> &'a str {
        let start = self.start();
        self.at += self.rest().iter().take_while(|byte| !ends.contains(byte)).count();
        self.since(start)
    }
}
