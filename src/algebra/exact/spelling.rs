//! A coefficient in the form that one would write by hand.

use std::collections::BTreeMap;
use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational as Rational;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;

use super::invariants::{Symbol, is_contraction};
use super::nc_sum::{LARGEST_TRIED, NcSum};
use super::ratio::{Column, divide_all};
use super::{Exact, Syntax, Unit, numbers};
use crate::error::Result;

/// How a notation writes its numbers and symbols.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    /// The names of TR, Nc and CF.
    pub(crate) symbols: [&'static str; 3],
    pub(crate) syntax: Syntax,
    pub(crate) i: &'static str,
    pub(crate) times: &'static str,
    /// What stands before a decimal's exponent.
    pub(crate) exponent: &'static str,
    /// What stands before and after the argument of a square root.
    pub(crate) root: [&'static str; 2],
    /// Whether roots of plain numbers turn into decimals, as long as there are no others.
    pub(crate) rounds_roots: bool,
}

impl Style {
    pub(crate) const COLORFULL: Self = Self {
        symbols: ["TR", "Nc", "CF"],
        syntax: Syntax::Plain,
        i: "I",
        times: " ",
        exponent: "e",
        root: ["Sqrt[", "]"],
        rounds_roots: true,
    };

    pub(crate) const STARRED: Self = Self { times: "*", root: ["sqrt(", ")"], ..Self::COLORFULL };

    pub(crate) const LATEX: Self = Self {
        symbols: ["T_R", "N_c", "C_F"],
        syntax: Syntax::Latex,
        i: "i",
        times: " \\, ",
        exponent: " \\cdot 10^{",
        root: ["\\sqrt{", "}"],
        rounds_roots: false,
    };

    pub(crate) const fn for_mathematica(self) -> Self {
        Self {
            exponent: "*^",
            syntax: Syntax::Mathematica,
            root: Self::COLORFULL.root,
            rounds_roots: false,
            ..self
        }
    }
}

/// Writes many coefficients in one style. Those of an amplitude differ mostly in their carried factors, so it remembers
/// the texts of what multiplies these.
pub(crate) struct Speller {
    style: Style,
    known: FxHashMap<Exact, Vec<String>>,
    weight: usize,
}

impl Speller {
    /// How many terms it remembers.
    const MAX_WEIGHT: usize = 1 << 15;

    pub(crate) fn new(style: Style) -> Self {
        Self { style, known: FxHashMap::default(), weight: 0 }
    }

    pub(crate) fn spell(&mut self, coefficient: &Exact) -> Result<String> {
        self.parts(coefficient).map(joined)
    }

    /// The text in brackets, if it could not otherwise multiply what follows.
    pub(crate) fn spell_as_factor(&mut self, coefficient: &Exact) -> Result<String> {
        self.parts(coefficient).map(|parts| self.style.as_factor(parts, coefficient))
    }

    /// The sum of some coefficients, each times the text beside it unless that is empty.
    pub(crate) fn sum<'a>(
        &mut self,
        terms: impl IntoIterator<Item = (&'a Exact, impl AsRef<str>)>,
    ) -> Result<String> {
        let term = |(coefficient, text): (_, _)| match AsRef::<str>::as_ref(&text) {
            "" => self.spell(coefficient),
            text => Ok(times(&self.spell_as_factor(coefficient)?, self.style.times, text)),
        };
        terms.into_iter().map(term).collect::<Result<Vec<_>>>().map(joined)
    }

    fn parts(&mut self, coefficient: &Exact) -> Result<Vec<String>> {
        if !coefficient.has_carried() {
            return self.colour_parts(coefficient);
        }
        let mut parts = Vec::new();
        for (word, colour) in coefficient.by_word() {
            crate::runtime::memory::require(1000.0 * word.weight() as f64, || {
                "the text of an answer".into()
            })?;
            match self.colour_parts(&colour)? {
                own if word.is_empty() || own.is_empty() => parts.extend(own),
                own => parts.push(word.times(
                    &self.style.as_factor(own, &colour),
                    self.style.times,
                    self.style.syntax,
                )?),
            }
        }
        Ok(parts)
    }

    fn colour_parts(&mut self, colour: &Exact) -> Result<Vec<String>> {
        if let Some(parts) = self.known.get(colour) {
            return Ok(parts.clone());
        }
        let parts = colour.spelled_parts(self.style)?;
        self.weight += 1 + colour.weight();
        if self.weight > Self::MAX_WEIGHT {
            *self = Self::new(self.style);
        } else {
            self.known.insert(colour.clone(), parts.clone());
        }
        Ok(parts)
    }
}

/// Joins terms by their signs. No terms are 0.
pub(crate) fn joined(terms: impl IntoIterator<Item = String>) -> String {
    let mut text = String::new();
    for term in terms {
        match (text.is_empty(), term.strip_prefix('-')) {
            (true, _) => text = term,
            (false, Some(size)) => text.extend([" - ", size]),
            (false, None) => text.extend([" + ", &term]),
        }
    }
    if text.is_empty() { "0".into() } else { text }
}

/// `factor` times `rest`, with a factor of 1 left out.
pub(crate) fn times(factor: &str, separator: &str, rest: &str) -> String {
    match factor {
        _ if rest.is_empty() => factor.into(),
        "1" | "-1" => factor.replace('1', rest),
        _ => format!("{factor}{separator}{rest}"),
    }
}

impl Exact {
    /// Writes it in LaTeX, such as `\frac{T_R^{2} \, (N_c^{2} - 1)}{N_c}`. As a factor, a sum gets brackets.
    pub fn to_latex(&self, is_factor: bool) -> Result<String> {
        if is_factor { self.spelled_as_factor(Style::LATEX) } else { self.spelled(Style::LATEX) }
    }

    /// Writes it as a formula such as `sqrt(2)*TR/(Nc + 1)`, without rounding any square root. This crate and SymPy
    /// both read that form.
    pub fn to_formula(&self) -> Result<String> {
        self.spelled(Style { rounds_roots: false, ..Style::STARRED })
    }

    /// As [`Self::to_formula`], with `_0`, `_1` and so on in place of its [symbols](Self::symbols), which may have names
    /// that another parser cannot read.
    pub fn to_numbered_formula(&self) -> Result<String> {
        let symbols = self.symbols();
        let numbered =
            |name: &str| symbols.binary_search(&name).ok().map(|at| Self::symbol(&format!("_{at}")));
        self.with_symbols_replaced(|name| Ok(numbered(name)))?.to_formula()
    }

    /// Writes it in a style, such as `TR Nc (Nc^2 - 1)` or `-(Nc^2 - 1)^2/(4 Nc)`.
    pub(crate) fn spelled(&self, style: Style) -> Result<String> {
        Speller::new(style).spell(self)
    }

    /// Writes it in a style, and in brackets if it could not otherwise multiply what follows.
    pub(crate) fn spelled_as_factor(&self, style: Style) -> Result<String> {
        Speller::new(style).spell_as_factor(self)
    }

    /// A part for each square root and each product of contracted traces, and for each of them times i.
    fn spelled_parts(&self, style: Style) -> Result<Vec<String>> {
        self.check_powers()?;
        let has_fixed_tr = self.caveats.fixed_tr.value()?.is_some();
        let is_plain = self.sums().is_empty() && !self.has_invariants() && !has_fixed_tr;
        let mut whole = if is_plain { self.clone() } else { self.lowest_terms()? };
        let has_symbolic_root = whole.units().filter_map(Unit::rest).any(|rest| rest.has_symbolic_root());
        let rounds = (whole.is_rounded() && style.syntax != Syntax::Form)
            || (style.rounds_roots && !has_symbolic_root);
        whole = whole.rounded_if(rounds && self.without_roots().is_rounded());
        // FORM has no decimals.
        let in_decimals = whole.is_rounded() && style.syntax != Syntax::Form;
        let mut parts = BTreeMap::<Unit, Self>::new();
        for (unit, fraction) in whole.terms {
            let root = unit.irrational_part().with_powers([0; 3]).with_rest(|rest| {
                rest.symbols.retain(|symbol, _| is_contraction(symbol));
                rest.radicand = if rounds { BigInt::one() } else { unit.radicand() };
            });
            parts.entry(root).or_default().terms.push((unit, fraction));
        }
        let mut texts = Vec::new();
        for (root, part) in parts {
            let part = if rounds { part.cancelled()?.without_roots() } else { part.cancelled()? };
            if !part.is_zero() {
                let text = style.part(&part, &root, in_decimals)?;
                texts.push(if root.is_imaginary { times_i(&text, style) } else { text });
            }
        }
        Ok(texts)
    }
}

/// What is too large to be multiplied out is shown term by term.
impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plainly = |_| {
            let term = |(unit, fraction): &(Unit, Rational)| {
                let style = Style::COLORFULL;
                let sums = unit.sums().map(|(sum, twice)| format!("Sqrt[{}]^({twice})", style.sum(sum)));
                let roots = unit.rest().map(|rest| rest.roots).unwrap_or_default();
                let roots = ["Sqrt[TR]", "Sqrt[Nc]"].into_iter().zip(roots).filter(|root| root.1);
                let symbols =
                    style.symbols_of(unit).into_iter().map(|(name, power)| format!("{name}^({power})"));
                let mut factors = vec![format!("({fraction}) Sqrt[{}]", unit.radicand())];
                factors.extend(unit.is_imaginary.then(|| "I".into()));
                factors.extend(symbols.chain(sums).chain(roots.map(|root| root.0.into())));
                factors.extend(unit.rest().and_then(|rest| rest.word.times("1", " ", style.syntax).ok()));
                factors.join(" ")
            };
            joined(self.terms.iter().map(term))
        };
        f.write_str(&self.spelled(Style::COLORFULL).unwrap_or_else(plainly))
    }
}

/// The unit goes in front, since in ColorFull all after a '/' divides.
fn times_i(text: &str, style: Style) -> String {
    let (sign, size) = text.strip_prefix('-').map_or(("", text), |size| ("-", size));
    let ends_number = |at: &usize| !size[*at..].starts_with("*^");
    let end =
        size.match_indices([' ', '*', '/']).map(|found| found.0).find(ends_number).unwrap_or(size.len());
    match size.split_at(end) {
        (number, rest) if number.starts_with(|c: char| c.is_ascii_digit()) => {
            format!("{sign}{}{rest}", times(number, style.times, style.i))
        }
        _ => format!("{sign}{}{}{size}", style.i, style.times),
    }
}

/// A factor as it is written, and its power.
type WrittenPower = (String, i32);

impl Style {
    fn as_factor(self, parts: Vec<String>, coefficient: &Exact) -> String {
        let has_sum = |part: &String| part.contains(" + ") || part.contains(" - ");
        let is_complex = self.times == " " && coefficient.units().any(|unit| unit.is_imaginary);
        let needs_brackets = parts.len() > 1 || (is_complex && parts.iter().any(has_sum));
        if needs_brackets { format!("({})", joined(parts)) } else { joined(parts) }
    }

    /// Terms in lowest terms that share `root`, and that are all real or all imaginary.
    fn part(self, part: &Exact, root: &Unit, in_decimals: bool) -> Result<String> {
        let sums = || part.terms[0].0.sums();
        let raised =
            |power: fn(i32) -> i32| sums().map(move |(sum, twice)| Exact::from(sum).power(power(twice)));
        let product = |power| raised(power).try_fold(Exact::one(), |all, factor| all.checked_times(&factor?));
        // The root of a factor that also divides is better written below the line.
        let roots = root.rest().map(|rest| rest.roots).unwrap_or_default();
        let is_below = [0, 1].map(|at| roots[at] && part.units().all(|unit| unit.powers[at] < 0));
        let side = |below: bool| {
            Exact::power_product([0, 1, 2].map(|at| (at < 2 && roots[at] && is_below[at] == below).into()))
        };
        let above = product(|twice| (twice == 1).into())?
            .times(&side(false))?
            .times(&Rational::from(root.radicand()).into())?;
        let below = product(|twice| (twice < 0 && twice.is_odd()).into())?.times(&side(true))?;
        let mut outer = Vec::new();
        for (square, power) in [(above, 1), (below, -1)].into_iter().filter(|root| root.0 != Exact::one()) {
            let text = self.factorised(square.columns()?, Vec::new());
            let is_one_bracket = text.starts_with('(') && text.find(')') == Some(text.len() - 1);
            let inside = if is_one_bracket { &text[1..text.len() - 1] } else { &text };
            outer.push(([self.root[0], inside, self.root[1]].concat(), power));
        }
        let divisors = self.sums(&mut product(|twice| (-twice / 2).max(0))?.columns()?);
        outer.extend(divisors.into_iter().map(|(text, power)| (text, -power)));

        let mut numerator = part.times(&side(true))?;
        numerator.terms.iter_mut().for_each(|term| term.0 = term.0.with_rest(|rest| rest.sums.clear()));
        if !in_decimals {
            return Ok(self.factorised(numerator.columns()?, outer));
        }
        let term = |(unit, fraction): (Unit, Rational)| {
            let digits = format!("{:?}", numbers::nearest_double(&[(Unit::ONE, fraction)])?.re);
            let end = if self.syntax == Syntax::Latex && digits.contains('e') { "}" } else { "" };
            // With this many digits, a whole number is more likely to be rounded than exact.
            let digits = if digits.len() > 14 { &digits } else { digits.trim_end_matches(".0") };
            let digits = digits.replace('e', self.exponent) + end;
            Ok(self.quotient(&digits, "1", &[self.symbols_of(&unit), outer.clone()].concat()))
        };
        let terms = by_falling_nc(numerator.terms).map(term).collect::<Result<Vec<_>>>()?;
        Ok(if terms.len() > 1 { format!("({})", joined(terms)) } else { joined(terms) })
    }

    fn symbols_of(self, unit: &Unit) -> Vec<WrittenPower> {
        // The user's own come first, then the dimensions, TR, the Casimirs and the contractions.
        let named = unit.rest().into_iter().flat_map(|rest| &rest.symbols).map(|(name, &power)| {
            let (rank, text) = match self.syntax.invariant(name) {
                Some(text) => (Symbol::named(name).map_or(6, |symbol| [1, 2, 4, 5][symbol as usize]), text),
                None => (0, self.syntax.name(name)),
            };
            (rank, (text, power))
        });
        let mut all = Vec::from_iter(
            named
                .chain(self.symbols.map(String::from).into_iter().zip(unit.powers).map(|factor| (3, factor))),
        );
        all.sort_by_key(|ranked| ranked.0);
        all.into_iter().map(|ranked| ranked.1).collect()
    }

    /// Takes out all that the columns have in common.
    fn factorised(self, mut columns: Vec<Column>, outer: Vec<WrittenPower>) -> String {
        let scales = || columns.iter().map(|column| &column.scale);
        let above = scales()
            .map(|scale| scale.numer().abs())
            .reduce(|all, c| all.gcd(&(c % &all)))
            .unwrap_or_default();
        let below = scales().fold(BigInt::one(), |all, scale| all.lcm(scale.denom()));
        let is_negative = by_falling_nc(columns.iter().flat_map(Column::terms))
            .next()
            .is_some_and(|term| term.1.is_negative());
        let content = Rational::new_raw(if is_negative { -above } else { above }, below);

        let mut shared = Unit::new(
            [0, 1, 2].map(|at| columns.iter().map(|column| column.unit.powers[at]).min().unwrap_or(0)),
        );
        for name in
            columns.iter().filter_map(|column| column.unit.rest()).flat_map(|rest| rest.symbols.keys())
        {
            let power_in = |column: &Column| {
                column.unit.rest().and_then(|rest| rest.symbols.get(name).copied()).unwrap_or(0)
            };
            if let Some(lowest) = columns.iter().map(power_in).min().filter(|&lowest| lowest != 0) {
                shared = shared.with_rest(|rest| rest.symbols.extend([(name.clone(), lowest)]));
            }
        }
        for Column { unit, scale, .. } in &mut columns {
            *scale /= &content;
            *unit = unit.with_powers([0, 1, 2].map(|at| unit.powers[at] - shared.powers[at]));
            for (name, lowest) in shared.rest().into_iter().flat_map(|rest| &rest.symbols) {
                *unit = unit.with_rest(|rest| {
                    let power = rest.symbols.entry(name.clone()).or_default();
                    *power = power.saturating_sub(*lowest);
                });
            }
        }
        let factors = [self.symbols_of(&shared), self.sums(&mut columns), outer].concat();
        self.quotient(&content.numer().to_string(), &content.denom().to_string(), &factors)
    }

    /// The sum of columns of integers, as factors Nc² ± k and Nc ± k and what is left.
    fn sums(self, columns: &mut [Column]) -> Vec<WrittenPower> {
        let mut factors = Vec::new();
        for (degree, k) in [2, 1]
            .into_iter()
            .flat_map(|degree| (1..=LARGEST_TRIED).flat_map(move |k| [(degree, k), (degree, -k)]))
        {
            let first = &columns[0].sum;
            if first.degree() >= degree && (&first.coefficients()[0] % k).is_zero() {
                let factor = NcSum::binomial(degree, k);
                let count = (0..).take_while(|_| divide_all(columns, &factor)).count() as i32;
                factors.extend((count > 0).then(|| (format!("({})", self.sum(&factor)), count)));
            }
        }
        let terms = Vec::from_iter(columns.iter().flat_map(Column::terms));
        factors.extend((terms.len() > 1).then(|| (format!("({})", self.terms(terms)), 1)));
        factors
    }

    fn sum(self, sum: &NcSum) -> String {
        self.terms(Exact::from(sum).terms)
    }

    fn terms(self, terms: Vec<(Unit, Rational)>) -> String {
        let symbols = |unit: &Unit| self.product(&self.symbols_of(unit), 1).join(self.times);
        let term = |(unit, count): (Unit, Rational)| times(&count.to_string(), self.times, &symbols(&unit));
        joined(by_falling_nc(terms).map(term))
    }

    /// The factors whose exponents have this sign.
    fn product(self, factors: &[WrittenPower], sign: i32) -> Vec<String> {
        let power = |(base, exponent): &WrittenPower| match exponent.abs() {
            1 => base.clone(),
            exponent if self.syntax == Syntax::Latex => format!("{base}^{{{exponent}}}"),
            exponent => format!("{base}^{exponent}"),
        };
        factors.iter().filter(|factor| factor.1.signum() == sign).map(power).collect()
    }

    fn quotient(self, numerator: &str, denominator: &str, factors: &[WrittenPower]) -> String {
        let above = times(numerator, self.times, &self.product(factors, 1).join(self.times));
        let below = Vec::from_iter(
            (denominator != "1").then(|| denominator.into()).into_iter().chain(self.product(factors, -1)),
        );
        match &below[..] {
            [] => above,
            _ if self.syntax == Syntax::Latex => {
                let (sign, size) = above.strip_prefix('-').map_or(("", &*above), |size| ("-", size));
                format!("{sign}\\frac{{{size}}}{{{}}}", below.join(self.times))
            }
            [below] => format!("{above}/{below}"),
            _ => format!("{above}/({})", below.join(self.times)),
        }
    }
}

fn by_falling_nc(
    terms: impl IntoIterator<Item = (Unit, Rational)>,
) -> impl Iterator<Item = (Unit, Rational)> {
    let mut terms = Vec::from_iter(terms);
    terms.sort_by_key(|term| (term.0.powers[1], term.0.power_of(Symbol::Cf), term.0.powers[0]));
    terms.into_iter().rev()
}
