//! Makes the nodes of an expression, and checks their indices.

use std::collections::BTreeSet;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::atom::Atom;
use super::expression::Expression;
use super::gell_mann::Generator;
use super::group::GaugeGroup;
use super::kinds::{DeltaAdvice, Guess, Guesses, IndexKind};
use super::node::{Name, Node, Shape, Written};
use super::three_colours::ThreeColours;
use crate::algebra::exact::{Enclosure, Exact};
use crate::classic::Parton;
use crate::error::{Error, Result};
use crate::runtime::memory;

/// The most tensors that repeating the base of a power may make.
const MAX_REPEATED: usize = 1 << 20;

/// An error, and its offset in the text.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) at: usize,
    pub(crate) error: Error,
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        fault.error
    }
}

fn fault<T>(at: usize, cause: String) -> Result<T, Fault> {
    Err(Fault { at, error: Error::Mismatch(cause) })
}

/// Makes nodes whose indices share one list of names.
#[derive(Debug, Clone, Default)]
pub(crate) struct Builder {
    pub(super) names: IndexSet<Name, FxBuildHasher>,
    pub(super) guesses: Guesses,
    /// The first index of each delta that is written as one of quarks.
    quark_deltas: Vec<(Written, Guess)>,
    /// Whether a lone delta is a quark's, as it was in version 0.1.
    pub(crate) takes_deltas_for_quarks: bool,
    pub(crate) kinds_of_delta: DeltaAdvice,
    /// Whether the digits of a name say nothing about its parton, as in version 0.1.
    pub(crate) numbers_by_alphabet: bool,
    /// Whether an integer is one fixed colour that stays in the answer, so that it cannot be summed.
    pub(crate) keeps_fixed_colours: bool,
    /// The colour of each [`Atom::Colour`], and the kind of its index.
    colours: Vec<(u16, Guess)>,
    /// The Nc that other fixed colours need, whose tensors have been replaced by their values.
    pub(crate) least_nc: usize,
    /// The parton of each [`Atom::Charge`].
    pub(super) charged_partons: BTreeSet<Parton>,
    pub(crate) sums_gluons: bool,
    pub(crate) three_colours: ThreeColours,
    pub(super) group: GaugeGroup,
}

impl Builder {
    pub(crate) fn in_group(group: GaugeGroup) -> Self {
        let mut builder = Self { group, ..Self::default() };
        builder.guesses.has_real_quarks = group.has_real_quarks();
        builder
    }

    pub(crate) fn index(&mut self, name: Name, at: usize) -> Result<Written> {
        memory::grow(&mut self.names, 1, || "the names of the indices".into())?;
        // Each mention of an index stands in a few nodes.
        memory::require(400.0, || "an expression".into())?;
        Ok(Written { name: self.names.insert_full(name).0 as u32, at })
    }

    pub(crate) fn unwritten_index(&mut self, at: usize) -> Result<Written> {
        self.index(Name::Unwritten(self.names.len() as u32), at)
    }

    pub(crate) fn name(&self, index: Written) -> &Name {
        &self.names[index.name as usize]
    }

    pub(crate) fn is_free_in(&self, node: &Node, name: &Name) -> bool {
        node.free.iter().any(|index| self.name(index.0) == name)
    }

    /// There must be as many indices as the atom takes.
    pub(crate) fn atom(&mut self, atom: Atom, indices: Vec<Written>) -> Result<Node, Fault> {
        let kind = |at: usize| atom.kind(at, indices.len()).map(Guess::Known);
        let first = kind(0).unwrap_or_else(|| self.guesses.open(atom == Atom::QuarkDelta));
        let guess = |at: usize| kind(at).unwrap_or(if at == 0 { first } else { first.conjugate() });
        let mut free = Vec::from_iter(indices.iter().enumerate().map(|(at, &index)| (index, guess(at))));
        self.quark_deltas.extend(free.first().filter(|_| atom == Atom::QuarkDelta));
        if let Atom::Colour(colour) = atom {
            self.colours.push((colour, first));
        } else if let Atom::Charge(parton) = atom {
            self.charged_partons.insert(parton);
        }
        free.sort_by_key(|index| index.0.name);
        let has_summed = free.windows(2).any(|pair| pair[0].0.name == pair[1].0.name);
        let node = Node { size: 1, ..Node::of(Shape::Atom { atom, indices, first }, free, &[], &[]) };
        if has_summed { self.joined(vec![node]) } else { Ok(node) }
    }

    pub(crate) fn product(&mut self, mut factors: Vec<Node>) -> Result<Node, Fault> {
        match factors.len() {
            0 => Ok(Exact::one().into()),
            1 => Ok(factors.remove(0)),
            _ => self.joined(factors),
        }
    }

    fn joined(&mut self, factors: Vec<Node>) -> Result<Node, Fault> {
        let mut all = Vec::from_iter(factors.iter().flat_map(|factor| &factor.free).copied());
        all.sort_by_key(|index| index.0.name);
        let (mut free, mut summed) = (Vec::new(), Vec::new());
        for places in all.chunk_by(|a, b| a.0.name == b.0.name) {
            match *places {
                [only] => free.push(only),
                [_, (index, _)]
                    if self.keeps_fixed_colours && matches!(self.name(index), Name::Number(0..)) =>
                {
                    let name = self.name(index);
                    let cause = format!("in this notation {name} is one fixed colour");
                    let rule = "beside free indices it may stand only once in a product";
                    return fault(index.at, format!("{cause}, and {rule}"));
                }
                [(_, a), (index, b)] if self.guesses.unify(a, b.conjugate()) => {
                    self.sums_gluons |= self.guesses.kind(a) == IndexKind::Gluon;
                    summed.push(index.name);
                }
                [(_, a), (index, b)] => {
                    let (name, a, b) = (self.name(index), self.guesses.kind(a), self.guesses.kind(b));
                    let mut error = Error::Mismatch(format!(
                        "index {name} stands twice, but as {a} and as {b}, which cannot be summed"
                    ));
                    if a == b && !self.group.is_unitary() {
                        error = error.with_cure("that is an error except in SO(N) and without `casimirs`");
                    }
                    return Err(Fault { at: index.at, error });
                }
                _ => return self.too_often(places[2].0, places.len()),
            }
        }
        let mut within =
            Vec::from_iter(factors.iter().flat_map(Node::summed_in_one_tensor).chain(&summed).copied());
        within.sort_unstable();
        if let Some(pair) = within.windows(2).find(|pair| pair[0] == pair[1]) {
            let at = factors.iter().rev().find_map(|factor| factor.place_of(pair[0])).unwrap_or(0);
            return self.too_often(
                Written { name: pair[0], at },
                2 * within.iter().filter(|&&name| name == pair[0]).count(),
            );
        }
        let (factors, is_zero) =
            (Arc::<[Node]>::from(factors), |factors: &[Node]| factors.iter().any(Node::is_zero));
        let shape = Shape::Product { factors: factors.clone(), summed: summed.clone() };
        let node = Node::of(shape, free, &factors, &summed);
        if let Some(&(index, _)) =
            node.free.iter().find(|index| node.inner.binary_search(&index.0.name).is_ok())
        {
            return self.too_often(index, 3);
        }
        let zero = is_zero(&factors).then(|| Shape::Scalar(Exact::zero().with_caveats(node.fixed_tr())));
        Ok(if let Some(shape) = zero { Node { shape, is_ordered: false, ..node } } else { node })
    }

    fn too_often(&self, index: Written, count: usize) -> Result<Node, Fault> {
        fault(
            index.at,
            format!(
                "index {} stands {count} times in a product; twice is the most, unless brackets keep the sums apart",
                self.name(index)
            ),
        )
    }

    /// Each term comes with its place in the text.
    pub(crate) fn sum(&mut self, mut terms: Vec<(usize, Node)>) -> Result<Node, Fault> {
        if terms.iter().all(|term| term.1.as_scalar().is_some()) {
            return Ok(terms.iter().filter_map(|term| term.1.as_scalar().cloned()).sum::<Exact>().into());
        }
        // A term may vanish only for the TR that has been put into it.
        let zeros = terms.extract_if(.., |term| term.1.is_zero());
        let one = zeros.fold(Exact::one(), |one, term| one.with_caveats(term.1.fixed_tr()));
        if !one.is_one() {
            terms[0].1 = self.joined(vec![one.into(), terms[0].1.clone()])?;
        }
        terms[1..]
            .iter()
            .try_for_each(|(at, term)| self.require_alike(&terms[0].1, term, *at, "the first term"))?;
        let terms = Arc::<[Node]>::from_iter(terms.into_iter().map(|term| term.1));
        let sum = || Node::of(Shape::Sum(terms.clone()), terms[0].free.clone(), &terms, &[]);
        Ok(if let [only] = &terms[..] { only.clone() } else { sum() })
    }

    /// Checks that `node` has the free indices of `model`, which messages call `model_name`.
    pub(crate) fn require_alike(
        &mut self,
        model: &Node,
        node: &Node,
        at: usize,
        model_name: &str,
    ) -> Result<(), Fault> {
        let names = |node: &Node| Vec::from_iter(node.free.iter().map(|index| index.0.name));
        if names(model) != names(node) {
            let (these, those) = (self.list(node), self.list(model));
            return fault(
                at,
                format!("the free indices do not match: this has {these}, but {model_name} has {those}"),
            );
        }
        for (&(_, expected), &(index, found)) in model.free.iter().zip(&node.free) {
            if !self.guesses.unify(expected, found) {
                let (name, here, there) =
                    (self.name(index), self.guesses.kind(found), self.guesses.kind(expected));
                let cause = format!("index {name} is {here} here, but {there} in {model_name}");
                return fault(index.at, format!("the free indices do not match: {cause}"));
            }
        }
        Ok(())
    }

    fn list(&self, node: &Node) -> String {
        let mut names = Vec::from_iter(node.free.iter().map(|index| self.name(index.0)));
        names.sort();
        let shown =
            names.iter().take(30).map(ToString::to_string).chain((names.len() > 30).then(|| "...".into()));
        if names.is_empty() { "none".into() } else { Vec::from_iter(shown).join(", ") }
    }

    /// The repeated product of something that has tensors.
    pub(crate) fn power(&mut self, base: Node, exponent: i32, at: usize) -> Result<Node, Fault> {
        match u32::try_from(exponent) {
            Err(_) => fault(at, "only numbers and symbols can divide, and not tensors".into()),
            Ok(0) => Ok(Exact::one().into()),
            Ok(1) => Ok(base),
            Ok(_) if base.free.is_empty() => {
                Ok(Node::of(Shape::Power(Arc::new(base.clone()), exponent), Vec::new(), &[base], &[]))
            }
            Ok(2) if base.size > MAX_REPEATED => {
                fault(at, format!("a power repeats more than {MAX_REPEATED} tensors"))
            }
            Ok(2) => {
                // The second factor needs deltas of its own: one that meets itself would be inferred to be a gluon's.
                let again = self.remade(&base, false, None).map_err(|error| Fault { at, error })?;
                self.joined(vec![base.bracketed(), again.bracketed()])
            }
            Ok(exponent) => self.too_often(base.free[0].0, exponent as usize),
        }
    }

    /// The checks that must wait until all has been read.
    pub(crate) fn check(&self) -> Result<(), Fault> {
        for &(index, guess) in &self.quark_deltas {
            if let kind @ (IndexKind::Gluon | IndexKind::Sextet | IndexKind::Antisextet) =
                self.guesses.kind(guess)
            {
                let name = self.name(index);
                let cause = format!("index {name} stands in a delta for quarks, but is {kind} elsewhere");
                return fault(index.at, cause);
            }
        }
        Ok(())
    }

    pub(crate) fn has_fixed_colours(&self) -> bool {
        !self.colours.is_empty()
    }

    /// The lowest Nc that has all the fixed colours.
    pub(crate) fn needed_nc(&self) -> usize {
        let needed = |&(colour, guess): &(u16, Guess)| match self.guesses.kind(guess) {
            IndexKind::Gluon => Generator(usize::from(colour) - 1).size(),
            _ => colour.into(),
        };
        self.colours.iter().map(needed).fold(self.least_nc, usize::max)
    }

    /// Whether an index stands only in deltas that may be of quarks or of gluons.
    pub(super) fn is_lone(&self, guess: Guess) -> bool {
        !self.takes_deltas_for_quarks && self.guesses.is_lone(guess)
    }

    /// Makes another builder's node again, or its conjugate, so that its deltas can learn from this one's tensors.
    pub(super) fn import(&mut self, from: &Self, node: &Node, conjugates: bool) -> Result<Node> {
        let names = from
            .names
            .iter()
            .map(|name| Ok(self.index(name.clone(), 0)?.name))
            .collect::<Result<Vec<_>>>()?;
        self.least_nc = self.least_nc.max(from.least_nc);
        let renamed = |index: Written| Written { name: names[index.name as usize], ..index };
        self.remade(node, conjugates, Some(&renamed)).map(Node::bracketed)
    }

    /// Makes the expression of a definition again, as if it stood at `at`. `given` has what its free indices stand for,
    /// and its summed ones get new names.
    pub(crate) fn instance(
        &mut self,
        of: &Expression,
        given: &[(&Name, Written)],
        at: usize,
    ) -> Result<Node> {
        let index = |name| match given.iter().find(|entry| entry.0 == name) {
            Some(entry) => Ok(entry.1),
            None => self.unwritten_index(at),
        };
        let indices = of.builder.names.iter().map(index).collect::<Result<Vec<_>>>()?;
        self.least_nc = self.least_nc.max(of.builder.least_nc);
        self.three_colours = self.three_colours.or(&of.builder.three_colours);
        self.remade(&of.root, false, Some(&|index| indices[index.name as usize])).map(Node::bracketed)
    }

    pub(crate) fn conjugate(&mut self, node: &Node) -> Result<Node> {
        self.remade(node, true, Some(&|index| index))
    }

    /// Without `renamed`, the node is one of this builder's, and its parts that have no free delta are shared.
    fn remade(
        &mut self,
        node: &Node,
        conjugates: bool,
        renamed: Option<&dyn Fn(Written) -> Written>,
    ) -> Result<Node> {
        if renamed.is_none() && node.free.iter().all(|index| matches!(index.1, Guess::Known(_))) {
            return Ok(node.clone());
        }
        memory::require(400.0, || "an expression".into())?;
        let mut again = |node: &Node| self.remade(node, conjugates, renamed).map(Node::bracketed);
        let mut all = |nodes: &[Node]| nodes.iter().map(&mut again).collect::<Result<Vec<_>>>();
        Ok(match &node.shape {
            Shape::Scalar(scalar) => if conjugates { scalar.conjugate() } else { scalar.clone() }.into(),
            Shape::Atom { atom, indices, .. } => {
                let mut indices =
                    Vec::from_iter(indices.iter().map(|&index| renamed.map_or(index, |new| new(index))));
                let atom = if conjugates { atom.conjugate(&mut indices) } else { *atom };
                self.atom(atom, indices)?
            }
            Shape::Product { factors, .. } => {
                let factors = all(factors)?;
                self.product(factors)?
            }
            Shape::Sum(terms) => {
                let terms = all(terms)?;
                self.sum(terms.into_iter().map(|term| (0, term)).collect())?
            }
            Shape::Power(base, exponent) => {
                let base = self.remade(base, conjugates, renamed)?;
                self.power(base, *exponent, 0)?
            }
        })
    }

    /// The node, with its carried factors in an enclosure.
    pub(crate) fn enclosed(&mut self, node: Node, enclosure: Enclosure) -> Result<Node, Fault> {
        if !node.is_ordered {
            return Ok(node);
        }
        let [open, close] = Exact::enclosing(enclosure);
        match node.as_scalar().map(|scalar| open.times(scalar)?.times(&close)) {
            Some(scalar) => scalar.map(Node::from).map_err(|error| Fault { at: 0, error }),
            None => self.joined(vec![open.into(), node, close.into()]),
        }
    }

    /// A node's free indices, sorted by what they are called.
    pub(crate) fn legs(&self, node: &Node) -> Vec<(u32, IndexKind)> {
        let mut legs =
            Vec::from_iter(node.free.iter().map(|&(index, guess)| (index.name, self.guesses.kind(guess))));
        legs.sort_by_key(|leg| &self.names[leg.0 as usize]);
        legs
    }
}
