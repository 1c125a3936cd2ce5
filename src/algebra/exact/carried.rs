//! Factors that are not colour, such as propagators and tags. They stay text, and keep their order.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::syntax::Syntax;
use super::{Exact, Unit};
use crate::error::Result;

/// A factor that is not colour, and that is carried along as it was written.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Carried {
    /// Such as `Den(s-t)^2`.
    pub text: Arc<str>,
    /// The language of the text.
    pub syntax: Syntax,
    /// Whether it is known to commute with the other factors. It keeps its place either way.
    pub commutes: bool,
    /// Whether it stands below the line.
    pub divides: bool,
}

/// Shorter texts come first, so that `dia(2)` precedes `dia(10)`.
impl Ord for Carried {
    fn cmp(&self, other: &Self) -> Ordering {
        let rest = |factor: &Self| (factor.syntax, factor.commutes, factor.divides);
        (self.text.len(), &self.text, rest(self)).cmp(&(other.text.len(), &other.text, rest(other)))
    }
}

impl PartialOrd for Carried {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// What holds both colour and carried factors. In each term, it closes round the carried factors alone.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Enclosure {
    /// The function of this name.
    Call(&'static str),
    /// Mathematica's product with dots.
    Chain,
    /// One factor of a chain.
    Link,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Piece {
    Factor(Carried),
    Open(Enclosure),
    Close,
}

/// A product of carried factors.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Word(Vec<Piece>);

impl Word {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn weight(&self) -> usize {
        self.factors().map(|factor| 1 + factor.text.len() / 256).sum()
    }

    pub(super) fn factors(&self) -> impl DoubleEndedIterator<Item = &Carried> + Clone {
        self.0.iter().filter_map(|piece| if let Piece::Factor(factor) = piece { Some(factor) } else { None })
    }

    pub(super) fn inverse(&self) -> Self {
        let inverse =
            |factor: &Carried| Piece::Factor(Carried { divides: !factor.divides, ..factor.clone() });
        Self(self.factors().rev().map(inverse).collect())
    }

    pub(super) fn append(&mut self, other: &Self) -> Result<()> {
        for piece in &other.0 {
            match (piece, self.0.last()) {
                (Piece::Factor(next), Some(Piece::Factor(last)))
                    if next.divides != last.divides && next.text == last.text =>
                {
                    self.0.pop();
                }
                (Piece::Close, _) => self.close()?,
                _ => self.0.push(piece.clone()),
            }
        }
        Ok(())
    }

    /// Makes one factor of those in the last open enclosure.
    fn close(&mut self) -> Result<()> {
        let opening = |(at, piece): (usize, &Piece)| {
            if let Piece::Open(kind) = piece { Some((at, *kind)) } else { None }
        };
        let Some((at, enclosure)) = self.0.iter().enumerate().rev().find_map(opening) else {
            self.0.push(Piece::Close);
            return Ok(());
        };
        let inside = Self(self.0.split_off(at));
        let Some(syntax) = inside.factors().next().map(|factor| factor.syntax) else { return Ok(()) };
        let (product, [open, close]) = (inside.times("1", "*", syntax)?, syntax.brackets());
        let is_atom = |text: &str| text.ends_with([']', ')']) || text.chars().all(char::is_alphanumeric);
        let text = match (enclosure, &inside.0[1..]) {
            (Enclosure::Call(name), _) => format!("{name}{open}{product}{close}"),
            (Enclosure::Chain, _) => Vec::from_iter(inside.factors().map(|link| &*link.text)).join("."),
            (Enclosure::Link, [Piece::Factor(only)]) if !only.divides && is_atom(&only.text) => product,
            (Enclosure::Link, _) => format!("({product})"),
        };
        let commutes = inside.factors().all(|factor| factor.commutes);
        self.0.push(Piece::Factor(Carried { text: text.into(), syntax, commutes, divides: false }));
        Ok(())
    }

    /// The text of `coefficient` times these factors.
    pub(super) fn times(&self, coefficient: &str, separator: &str, syntax: Syntax) -> Result<String> {
        let (mut text, is_juxtaposed) = (String::from(coefficient), separator == " ");
        // In ColorFull's notation, all that follows a slash divides.
        if is_juxtaposed && coefficient.contains('/') {
            let size = coefficient.trim_start_matches('-');
            text = format!("{}({size})", &coefficient[..coefficient.len() - size.len()]);
        }
        // Mathematica's ordinary product would sort them.
        let is_ordered =
            syntax == Syntax::Mathematica && self.factors().filter(|factor| !factor.commutes).count() > 1;
        for (at, factor) in self.factors().enumerate() {
            let own = factor.syntax.translated(&factor.text, syntax)?;
            let own = match syntax {
                _ if !factor.divides => own,
                Syntax::Latex => format!("({own})^{{-1}}"),
                _ if is_juxtaposed || is_ordered => format!("(1/{own})"),
                _ => {
                    text.extend(["/", &own]);
                    continue;
                }
            };
            text = match at {
                0 => super::times(&text, separator, &own),
                _ => text + if is_ordered { "**" } else { separator } + &own,
            };
        }
        Ok(text)
    }
}

impl From<Carried> for Exact {
    fn from(factor: Carried) -> Self {
        Self::of_piece(Piece::Factor(factor))
    }
}

impl Exact {
    fn of_piece(piece: Piece) -> Self {
        Unit::ONE.with_rest(|rest| rest.word = Word(vec![piece])).into()
    }

    /// The two factors between which an enclosure lies.
    pub(crate) fn enclosing(enclosure: Enclosure) -> [Self; 2] {
        [Piece::Open(enclosure), Piece::Close].map(Self::of_piece)
    }

    /// Whether it has factors that are not colour, other than plain [symbols](Self::symbols).
    pub fn has_carried(&self) -> bool {
        self.units().filter_map(Unit::rest).any(|rest| !rest.word.is_empty())
    }

    /// The texts of its carried factors, with repetitions.
    pub(crate) fn carried_texts(&self) -> impl Iterator<Item = &str> {
        self.units().filter_map(Unit::rest).flat_map(|rest| rest.word.factors()).map(|factor| &*factor.text)
    }

    /// One of its symbols or carried factors, if it has any.
    pub(crate) fn first_name(&self) -> Option<&str> {
        let mut rests = self.units().filter_map(Unit::rest);
        rests
            .find_map(|rest| {
                rest.symbols.keys().next().or(rest.word.factors().next().map(|factor| &factor.text))
            })
            .map(|name| &**name)
    }

    /// Each product of symbols and carried factors, which may be 1, with what it multiplies.
    pub(crate) fn by_names(&self) -> Vec<(Self, Self)> {
        let split = |(unit, fraction): &(Unit, _)| {
            let mut names = Unit::ONE;
            let others = unit.with_rest(|rest| {
                let taken = (std::mem::take(&mut rest.word), std::mem::take(&mut rest.symbols));
                names = Unit::ONE.with_rest(|rest| (rest.word, rest.symbols) = taken);
            });
            (names, Self::term(others, Clone::clone(fraction)))
        };
        let mut groups = BTreeMap::<Unit, Self>::new();
        self.terms.iter().map(split).for_each(|(names, term)| *groups.entry(names).or_default() += term);
        groups.into_iter().map(|(names, sum)| (names.into(), sum)).collect()
    }

    pub(super) fn by_word(&self) -> Vec<(&Word, Self)> {
        static NONE: Word = Word(Vec::new());
        let mut groups = BTreeMap::<&Word, Vec<_>>::new();
        for (unit, fraction) in &self.terms {
            let word = unit.rest().map_or(&NONE, |rest| &rest.word);
            groups.entry(word).or_default().push((unit.without_word(), fraction.clone()));
        }
        groups.into_iter().map(|(word, terms)| (word, Self::from_terms(terms, self.caveats))).collect()
    }

    /// Each product of carried factors, which may be empty, after its coefficient.
    ///
    /// ```
    /// use colorfull::{ColorFactor, FactorRequest, Reading};
    ///
    /// let request = FactorRequest { reading: Reading::default().carrying(true), ..FactorRequest::default() };
    /// let amplitude = ColorFactor::evaluate("dia(1)*Tr(a,a) + dia(2)*f(a,b,c)^2", &request)?.scalar()?;
    /// let (coefficient, factors) = &amplitude.by_carried()[1];
    /// assert_eq!((coefficient.to_string(), &*factors[0].text), ("2 TR Nc (Nc^2 - 1)".into(), "dia(2)"));
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn by_carried(&self) -> Vec<(Self, Vec<Carried>)> {
        let listed = |(word, coefficient): (&Word, Self)| (coefficient, word.factors().cloned().collect());
        self.by_word().into_iter().map(listed).collect()
    }
}
