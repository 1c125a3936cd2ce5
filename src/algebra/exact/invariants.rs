//! The symbols that stand for the invariants of any group.
//!
//! They are kept as a user's symbols are, under names that no user can declare: NA, NR, CF, CA, and contractions of
//! symmetrised traces such as `d44(R,A)`. This CF is not the one among a unit's powers, which belongs to SU(Nc).

use std::collections::BTreeMap;

use num_rational::BigRational as Rational;

use super::{Exact, Syntax, Unit};
use crate::error::Result;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Symbol {
    Na,
    Nr,
    Cf,
    Ca,
}

impl Symbol {
    pub(super) const ALL: [Self; 4] = [Self::Na, Self::Nr, Self::Cf, Self::Ca];

    pub(crate) fn name(self) -> &'static str {
        ["NA", "NR", "CF", "CA"][self as usize]
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|symbol| symbol.name() == name)
    }
}

/// Whether a symbol is a contraction of symmetrised traces.
pub(crate) fn is_contraction(symbol: &str) -> bool {
    symbol.ends_with(')')
}

impl Syntax {
    /// `None` for a symbol of the user's own. FORM gets the names of color.h.
    pub(super) fn invariant(self, symbol: &str) -> Option<String> {
        if let Some(known) = Symbol::named(symbol) {
            return Some(String::from(match self {
                Self::Form => ["NA", "NR", "cR", "cA"][known as usize],
                Self::Latex => ["N_A", "N_R", "C_F", "C_A"][known as usize],
                _ => symbol,
            }));
        }
        let (name, reps) = symbol.strip_suffix(')')?.split_once('(')?;
        Some(match self {
            Self::Plain => symbol.into(),
            Self::Mathematica => format!("{name}[{reps}]"),
            Self::Latex => format!("d_{{\\mathrm{{{}}}}}({reps})", &name[1..]),
            Self::Form => {
                let mut counts = BTreeMap::<&str, usize>::new();
                let numbered = |rep| {
                    format!("cOlp{rep}{}", counts.entry(rep).and_modify(|count| *count += 1).or_insert(1))
                };
                let prefix = if name.starts_with("dd") { "cOl" } else { "" };
                format!("{prefix}{name}({})", Vec::from_iter(reps.split(',').map(numbered)).join(","))
            }
        })
    }
}

impl Unit {
    pub(super) fn power_of(&self, symbol: Symbol) -> i32 {
        self.rest().and_then(|rest| rest.symbols.get(symbol.name()).copied()).unwrap_or(0)
    }

    fn with_symbols(&self, powers: impl IntoIterator<Item = (Symbol, i32)>) -> Self {
        self.with_rest(|rest| {
            rest.symbols.extend(powers.into_iter().map(|(symbol, power)| (symbol.name().into(), power)));
            rest.symbols.retain(|_, power| *power != 0);
        })
    }

    /// NR CF is NA TR. So NR stays only where CF would divide, and NA TR divides only where there is no CF.
    fn with_dimensions_cancelled(&self) -> Self {
        let [na, nr, cf] =
            [Symbol::Na, Symbol::Nr, Symbol::Cf].map(|symbol| i64::from(self.power_of(symbol)));
        let (na, tr, cf) = (na + nr, i64::from(self.powers[0]) + nr, cf - nr);
        let nr = if cf < 0 { (-cf).min(na.max(0)) } else { -cf.min(-na).max(0) };
        let [Ok(na), Ok(tr), Ok(cf), Ok(nr)] = [na - nr, tr - nr, cf + nr, nr].map(i32::try_from) else {
            return self.clone();
        };
        let symbols = [(Symbol::Na, na), (Symbol::Nr, nr), (Symbol::Cf, cf)];
        self.with_powers([tr, self.powers[1], self.powers[2]]).with_symbols(symbols)
    }
}

impl Exact {
    pub(crate) fn of_casimirs(fraction: Rational, tr: i32, powers: [(Symbol, i32); 3]) -> Self {
        Self::term(Unit::new([tr, 0, 0]).with_symbols(powers), fraction)
    }

    /// Whether it has invariants of a general group, as an answer for [`GaugeGroup::ANY`](crate::GaugeGroup::ANY) does.
    /// They are among its [symbols](Self::symbols).
    pub fn has_invariants(&self) -> bool {
        let symbols = self.units().filter_map(Unit::rest).flat_map(|rest| rest.symbols.keys());
        symbols.into_iter().any(|symbol| is_contraction(symbol) || Symbol::named(symbol).is_some())
    }

    pub(super) fn with_dimensions_cancelled(&self) -> Self {
        let terms =
            self.terms.iter().map(|(unit, fraction)| (unit.with_dimensions_cancelled(), fraction.clone()));
        Self::from_terms(terms, self.caveats)
    }

    /// Puts in what `value` gives for a symbol, if it gives anything.
    pub(crate) fn with_symbols_replaced(
        &self,
        mut value: impl FnMut(&str) -> Result<Option<Self>>,
    ) -> Result<Self> {
        let mut values = BTreeMap::new();
        for symbol in self.symbols() {
            values.extend(value(symbol)?.map(|value| (symbol, value)));
        }
        self.with_rests(&mut |unit| {
            let others =
                unit.with_rest(|rest| rest.symbols.retain(|symbol, _| !values.contains_key(&**symbol)));
            let symbols = unit.rest().into_iter().flat_map(|rest| &rest.symbols);
            let mut known = symbols.filter_map(|(symbol, &power)| Some((values.get(&**symbol)?, power)));
            known.try_fold(Self::from(others), |product, (value, power)| {
                product.checked_times(&value.power(power)?)
            })
        })
    }
}
