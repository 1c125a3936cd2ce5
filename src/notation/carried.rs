//! Tells colour from the rest of an amplitude, which is carried along as text.

use rustc_hash::FxHashSet;

use super::declarations::Role;
use super::decoded::shortened;
use super::detection::has_only_symbols;
use super::parse_traces::trace_vector;
use super::reader::Findings;
use super::scanner::Scanner;
use super::tables::{Function, Notation};
use crate::algebra::{Atom, Carried, Exact, Invariant};
use crate::error::Result;

/// No index has a longer text.
const LONGEST_INDEX: usize = 60;

/// What a name stands for.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Colour,
    /// A delta or a `SumOver`, which may serve any kind of index.
    Link,
    /// The imaginary unit, or a function that only rewrites.
    Neutral,
    Root,
    /// A plain symbol, which an exact coefficient can hold.
    Symbol,
    Own {
        commutes: bool,
        is_real: bool,
    },
    Unknown,
}

/// The indices that stand in colour tensors, and those that stand in carried factors. Deltas pass both on.
#[derive(Default)]
pub(super) struct IndexUses {
    colour: FxHashSet<String>,
    carried: FxHashSet<String>,
}

/// What a factor without colour has.
struct Census {
    has_own: bool,
    has_symbol: bool,
    has_sum: bool,
    /// Whether it is a root, or has an exponent that is no integer.
    is_irrational: bool,
    is_inverted: bool,
    commutes: bool,
    is_real: bool,
}

impl Scanner<'_> {
    /// Takes the next factor if it has no colour, and is more than an exact coefficient can hold. `found` is for the
    /// notations that write tensors as functions.
    pub(super) fn carried(&mut self, found: Option<&Findings>, joins_dots: bool) -> Result<Option<Exact>> {
        let (notation, start) = (found.map_or(Notation::ColorFull, |found| found.notation), self.start());
        let mut ahead = self.clone();
        let first = ahead.word();
        if !first.is_empty() && ahead.meaning(first, notation, found) == Meaning::Colour {
            return Ok(None);
        }
        ahead.at = start;
        if !ahead.skip_factor(notation, joins_dots)? {
            return Ok(None);
        }
        let Some(census) = self.census(&ahead, notation, found)? else { return Ok(None) };
        let divides = self.since(0).trim_end_matches(|c: char| c.is_whitespace() || c == '-').ends_with('/');
        let is_beyond_exact = census.is_irrational || (census.has_sum && (divides || census.is_inverted));
        if !(census.has_own || (census.has_symbol && is_beyond_exact)) {
            return Ok(None);
        }
        self.at = ahead.at;
        self.has_complex_factors |= !census.is_real;
        let (text, syntax) = (self.compact_since(start, notation).into(), notation.grammar().style.syntax);
        Ok(Some(
            Carried { text, syntax, commutes: census.commutes || notation.is_mathematica(), divides: false }
                .into(),
        ))
    }

    /// What a word that has just been read stands for.
    fn meaning(&self, word: &str, notation: Notation, found: Option<&Findings>) -> Meaning {
        let (is_call, declared) =
            (self.at_arguments(notation), found.and_then(|found| found.declared.role(word)));
        let is_declared = declared.is_some() || self.is_declared(word);
        match (notation.symbol(word), notation.function(word)) {
            _ if self.is_defined(word) || self.charged_parton(word, notation).is_some() => {
                return Meaning::Colour;
            }
            (Some("I"), _) => return Meaning::Neutral,
            // FeynCalc's TR is the Dirac trace.
            (Some(_), _) if !is_call || !notation.is_mathematica() => return Meaning::Colour,
            (_, Some(Function::Root)) => return Meaning::Root,
            (
                _,
                Some(Function::Unchanged | Function::Conjugate | Function::Complex | Function::MatrixProduct),
            ) => {
                return Meaning::Neutral;
            }
            (_, Some(Function::Tensor(Atom::Delta) | Function::SumOver)) if is_call => return Meaning::Link,
            (_, Some(_)) if is_call && (!is_declared || self.has_two_arguments(notation)) => {
                return Meaning::Colour;
            }
            _ if matches!(word, "cmath" | "math") => return Meaning::Neutral,
            _ => {}
        }
        let is_touching = || {
            let lower = word.to_lowercase();
            notation == Notation::ColorFull
                && has_only_symbols(word)
                && ["nc", "cf", "tr"].iter().any(|name| lower.contains(name))
        };
        let is_foreign = || {
            let is_plainly_colour = ["SUN", "FASUN", "cOl"].iter().any(|start| word.starts_with(start));
            Notation::ALL.iter().any(|other| {
                other.has(word) && (is_plainly_colour || (!is_call && other.symbol(word).is_some()))
            })
        };
        let is_invariant =
            || Invariant::is_name(word) && self.moved_to(self.at - word.len()).at_contraction();
        let is_earlier = || !is_call && found.is_some_and(|found| found.earlier_definition(word).is_some());
        match declared {
            _ if trace_vector(word).is_some() || is_invariant() || is_earlier() => Meaning::Colour,
            _ if self.is_declared(word) && is_call => Meaning::Own { commutes: true, is_real: true },
            _ if self.is_declared(word) => Meaning::Symbol,
            Some(Role::Symbol) if !is_call => Meaning::Symbol,
            Some(role) => Meaning::Own { commutes: role != Role::Ordered, is_real: false },
            None if is_touching() || is_foreign() => Meaning::Colour,
            // FORM's own functions need no declaration. Those of the Dirac algebra start with a g.
            None if notation == Notation::Form && word.ends_with('_') => {
                Meaning::Own { commutes: !word.starts_with('g'), is_real: false }
            }
            None => Meaning::Unknown,
        }
    }

    /// Whether the bracket that comes next has a comma after its first name or number.
    pub(super) fn has_two_arguments(&self, notation: Notation) -> bool {
        let mut ahead = self.clone();
        ahead.eat(notation.grammar().brackets[0]) && {
            let _ = (ahead.sign(), ahead.skip_factor(notation, false));
            ahead.peek() == Some(b',')
        }
    }

    /// Looks at the factor from here to `end`. `None` if it has colour, or a name that may not be carried.
    fn census(&self, end: &Self, notation: Notation, found: Option<&Findings>) -> Result<Option<Census>> {
        let (has_own, has_symbol, has_sum, is_irrational, is_inverted) = Default::default();
        let mut census = Census {
            has_own,
            has_symbol,
            has_sum,
            is_irrational,
            is_inverted,
            commutes: true,
            is_real: true,
        };
        // One of FORM's names in square brackets may have anything in it.
        let is_named = self.rest().starts_with(b"[") && {
            let mut name = self.clone();
            name.skip_brackets(notation)?;
            found.is_some_and(|found| found.declared.role(&name.compact_since(self.at, notation)).is_some())
        };
        let (mut ahead, mut level, mut last) = (self.clone(), 0, "");
        // The carried name whose arguments these are, and their end.
        let mut owner = ("", 0);
        while ahead.at < end.at {
            let Some(token) = ahead.token(notation) else { break };
            let is_inside = ahead.at <= owner.1;
            match token {
                "(" | "[" | "{" => level += 1,
                ")" | "]" | "}" => level -= 1,
                "+" | "-" if !matches!(last, "(" | "[" | "^" | "*" | "/") => census.has_sum = true,
                "^" | "*" if level == 0 && (token == "^" || last == "*") => {
                    let exponent = ahead.clone().exponent(0).ok().filter(|exponent| !exponent.is_halved);
                    census.is_irrational |= exponent.is_none();
                    census.is_inverted |= exponent.is_some_and(|exponent| exponent.integer < 0);
                }
                _ if token.starts_with(|c: char| c.is_ascii_digit()) => {
                    // The letters in `1e-5` and `2j` are no names.
                    let mut number = ahead.moved_to(ahead.at - token.len());
                    ahead.at = number.decimal().map_or(ahead.at, |_| number.at);
                    ahead.at += usize::from(ahead.rest().starts_with(b"j"));
                }
                _ if token.starts_with(|c: char| c.is_alphabetic() || c == '$') => {
                    let (commutes, is_real) = match ahead.meaning(token, notation, found) {
                        Meaning::Link if found.is_some_and(|found| !ahead.links_colour(token, found)) => {
                            (true, true)
                        }
                        Meaning::Colour | Meaning::Link if is_inside => {
                            let cause = format!(
                                "{} stands inside {}, which is carried along as it is: take it out of the brackets",
                                shortened(token),
                                shortened(owner.0)
                            );
                            return Err(self.error_at(ahead.at - token.len(), cause));
                        }
                        Meaning::Colour | Meaning::Link => return Ok(None),
                        meaning @ (Meaning::Neutral | Meaning::Root | Meaning::Symbol) => {
                            census.has_symbol |= meaning == Meaning::Symbol;
                            census.is_irrational |= meaning == Meaning::Root && level == 0;
                            census.is_real &= meaning != Meaning::Neutral;
                            last = token;
                            continue;
                        }
                        Meaning::Own { commutes, is_real } => (commutes, is_real),
                        Meaning::Unknown if is_inside || is_named => (true, true),
                        Meaning::Unknown if self.carries_all() => (false, false),
                        Meaning::Unknown => return Ok(None),
                    };
                    (census.has_own, census.is_real) = (true, census.is_real && is_real);
                    if !is_inside {
                        let mut call = ahead.moved_to(ahead.at - token.len());
                        call.skip_factor(notation, false)?;
                        (owner, census.commutes) = ((token, call.at), census.commutes && commutes);
                    }
                }
                _ => {}
            }
            last = token;
        }
        census.has_own |= is_named;
        Ok(Some(census))
    }

    /// The texts of the arguments in the bracket that comes next. Those that are too long for an index are left out.
    fn arguments(&self, notation: Notation) -> Vec<String> {
        let (mut ahead, mut arguments) = (self.clone(), Vec::new());
        let mut starts = Vec::new();
        loop {
            let before = ahead.at;
            let Some(token) = ahead.token(notation) else { return arguments };
            if matches!(token, "," | ")" | "]" | "}")
                && let Some(start) = starts.pop().filter(|start| before - start <= LONGEST_INDEX)
            {
                arguments.push(ahead.moved_to(before).compact_since(start, notation));
            }
            starts.extend(matches!(token, "," | "(" | "[" | "{").then_some(ahead.at));
            if starts.is_empty() {
                return arguments;
            }
        }
    }

    /// The indices of the delta or the `SumOver` whose bracket comes next.
    fn linked_indices(&self, word: &str, notation: Notation) -> Vec<String> {
        let (mut ahead, mut indices) = (self.clone(), Vec::new());
        let count = if notation.function(word) == Some(Function::SumOver) { 1 } else { 2 };
        while indices.len() < count && ahead.token(notation).is_some() {
            let start = ahead.start();
            let _ = (ahead.sign(), ahead.skip_factor(notation, false), ahead.eat(b'?'));
            indices.push(ahead.compact_since(start, notation));
        }
        indices
    }

    /// Whether the delta or the `SumOver` whose name has just been read is one of colour, and not of Lorentz indices or
    /// of generations. Where nothing shows which it is, it counts as colour.
    fn links_colour(&self, word: &str, found: &Findings) -> bool {
        let (indices, ranges) = (self.linked_indices(word, found.notation), &found.declared.ranges);
        let uses = found.index_uses.get_or_init(|| self.moved_to(0).index_uses(found));
        let is_named_so = |index: &str| {
            found.notation.is_mathematica() && ["Col", "Glu", "SUN"].iter().any(|part| index.contains(part))
        };
        let is_colour = |index: &String| {
            uses.colour.contains(index) || is_named_so(index) || ranges.is_colour(index) == Some(true)
        };
        let is_other =
            |index: &String| uses.carried.contains(index) || ranges.is_colour(index) == Some(false);
        let is_closed = matches!(&indices[..], [a, b] if a == b);
        is_closed || indices.iter().any(is_colour) || !indices.iter().any(is_other)
    }

    fn index_uses(mut self, found: &Findings) -> IndexUses {
        let (mut uses, mut links, notation) = (IndexUses::default(), Vec::new(), found.notation);
        while let Some(token) = self.token(notation) {
            if token.starts_with(char::is_alphabetic) && self.at_arguments(notation) {
                let is_wrapper = matches!(notation.function(token), Some(Function::MatrixTrace));
                match self.meaning(token, notation, Some(found)) {
                    Meaning::Link => links.push(self.linked_indices(token, notation)),
                    Meaning::Colour if !is_wrapper => uses.colour.extend(self.arguments(notation)),
                    Meaning::Own { .. } | Meaning::Unknown => uses.carried.extend(self.arguments(notation)),
                    _ => continue,
                }
                let _ = self.skip_brackets(notation);
            }
        }
        for known in [&mut uses.colour, &mut uses.carried] {
            let mut count = usize::MAX;
            while std::mem::replace(&mut count, known.len()) != known.len() {
                for link in &links {
                    if link.iter().any(|index| known.contains(index)) {
                        known.extend(link.iter().cloned());
                    }
                }
            }
        }
        uses
    }
}
