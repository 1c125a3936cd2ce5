//! Sums, products and powers of tensors as they were written.

use std::fmt;
use std::sync::Arc;

use super::atom::Atom;
use super::kinds::Guess;
use crate::algebra::exact::{Caveats, Exact};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Name {
    Number(i32),
    /// One of FormCalc's names, such as `Glu3`. These are sorted by their numbers.
    OfParton(i32, Box<str>),
    Word(Box<str>),
    /// The indices that FeynCalc leaves out of a matrix.
    Row,
    Column,
    /// A summed index that nobody wrote.
    Unwritten(u32),
}

impl Name {
    /// The number that it ends in, as `3`, `i3`, `g(3)` and `Index[Gluon,3]` do.
    pub(crate) fn number(&self) -> Option<i32> {
        match self {
            Self::Number(number) | Self::OfParton(number, _) => Some(*number),
            Self::Word(word) => {
                word.trim_end_matches([']', ')']).rsplit(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
            }
            _ => None,
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::OfParton(_, word) | Self::Word(word) => word.fmt(f),
            Self::Row => f.write_str("(the row of a matrix)"),
            Self::Column => f.write_str("(the column of a matrix)"),
            Self::Unwritten(_) => f.write_str("(that of a matrix)"),
        }
    }
}

/// One place where an index stands.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Written {
    /// Its place among the names.
    pub(crate) name: u32,
    /// The offset in the text.
    pub(crate) at: usize,
}

#[derive(Debug, Clone)]
pub(super) enum Shape {
    Scalar(Exact),
    Atom {
        atom: Atom,
        indices: Vec<Written>,
        first: Guess,
    },
    /// Its summed indices mean nothing outside it.
    Product {
        factors: Arc<[Node]>,
        summed: Vec<u32>,
    },
    Sum(Arc<[Node]>),
    /// Of something without free indices.
    Power(Arc<Node>, i32),
}

#[derive(Debug, Clone)]
pub(crate) struct Node {
    pub(super) shape: Shape,
    /// Sorted by name.
    pub(super) free: Vec<(Written, Guess)>,
    /// The names that are summed within it, but not within a bracket, sorted.
    pub(super) inner: Vec<u32>,
    /// The number of tensors, with powers written out.
    pub(super) size: usize,
    pub(super) count: Terms,
    /// Whether it has carried factors, and so must keep its place in a product.
    pub(crate) is_ordered: bool,
}

/// How many terms multiplying out gives: all sums that have free indices, or only the [wide](Node::is_wide) ones.
#[derive(Debug, Clone, Copy)]
pub(super) struct Terms {
    pub(super) all: f64,
    pub(super) wide: f64,
}

impl Terms {
    pub(super) const ONE: Self = Self { all: 1.0, wide: 1.0 };

    pub(super) fn times(self, other: Self) -> Self {
        Self { all: self.all * other.all, wide: self.wide * other.wide }
    }
}

impl From<Exact> for Node {
    fn from(scalar: Exact) -> Self {
        let (is_ordered, shape) = (scalar.has_carried(), Shape::Scalar(scalar));
        Self { shape, free: Vec::new(), inner: Vec::new(), size: 0, count: Terms::ONE, is_ordered }
    }
}

impl Node {
    /// Its value, if it has no tensor.
    pub(crate) fn as_scalar(&self) -> Option<&Exact> {
        if let Shape::Scalar(scalar) = &self.shape { Some(scalar) } else { None }
    }

    /// The value that has been put in for TR anywhere in it, which then holds for the whole.
    pub(super) fn fixed_tr(&self) -> Caveats {
        match &self.shape {
            Shape::Scalar(scalar) => scalar.caveats.only_fixed_tr(),
            Shape::Atom { .. } => Caveats::default(),
            Shape::Product { factors: parts, .. } | Shape::Sum(parts) => {
                parts.iter().fold(Caveats::default(), |all, part| all | part.fixed_tr())
            }
            Shape::Power(base, _) => base.fixed_tr(),
        }
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    pub(crate) fn any_scalar(&self, has: &dyn Fn(&Exact) -> bool) -> bool {
        match &self.shape {
            Shape::Scalar(scalar) => has(scalar),
            Shape::Atom { .. } => false,
            Shape::Product { factors: parts, .. } | Shape::Sum(parts) => {
                parts.iter().any(|part| part.any_scalar(has))
            }
            Shape::Power(base, _) => base.any_scalar(has),
        }
    }

    /// A plain zero goes with any indices.
    pub(crate) fn is_zero(&self) -> bool {
        self.as_scalar().is_some_and(Exact::is_zero)
    }

    pub(crate) fn has_free_indices(&self) -> bool {
        !self.free.is_empty()
    }

    /// An index that is summed inside a bracket may be used again outside.
    pub(crate) fn bracketed(self) -> Self {
        Self { inner: Vec::new(), ..self }
    }

    /// Whether this name is summed in every term.
    pub(crate) fn sums_over(&self, index: Written) -> bool {
        match &self.shape {
            Shape::Product { factors, summed } => {
                summed.contains(&index.name) || factors.iter().any(|factor| factor.sums_over(index))
            }
            Shape::Sum(terms) => terms.iter().all(|term| term.sums_over(index)),
            Shape::Power(..) | Shape::Atom { .. } | Shape::Scalar(_) => self.is_zero(),
        }
    }

    /// Where a name stands, if that is in one of its own tensors.
    pub(super) fn place_of(&self, name: u32) -> Option<usize> {
        match &self.shape {
            Shape::Product { factors, .. } => factors.iter().find_map(|factor| factor.place_of(name)),
            _ => self.free.iter().find(|index| index.0.name == name).map(|index| index.0.at),
        }
    }

    /// The names that stand twice in it, if it is one tensor outside any bracket.
    pub(super) fn summed_in_one_tensor(&self) -> &[u32] {
        match &self.shape {
            Shape::Product { factors, .. }
                if matches!(factors[..], [Self { shape: Shape::Atom { .. }, .. }]) =>
            {
                &self.inner
            }
            _ => &[],
        }
    }

    /// Whether it has only numbers and tensors, and neither sums nor powers of these.
    pub(super) fn is_one_product(&self) -> bool {
        match &self.shape {
            Shape::Product { factors, .. } => factors.iter().all(Self::is_one_product),
            shape => matches!(shape, Shape::Atom { .. } | Shape::Scalar(_)),
        }
    }

    pub(super) fn terms(&self) -> &[Self] {
        if let Shape::Sum(terms) = &self.shape { terms } else { std::slice::from_ref(self) }
    }

    pub(super) fn of(shape: Shape, free: Vec<(Written, Guess)>, children: &[Self], summed: &[u32]) -> Self {
        let mut inner = Vec::from_iter(children.iter().flat_map(|child| &child.inner).chain(summed).copied());
        inner.sort_unstable();
        inner.dedup();
        let size = children.iter().map(|child| child.size).sum();
        let is_ordered = children.iter().any(|child| child.is_ordered);
        let mut node = Self { shape, free, inner, size, count: Terms::ONE, is_ordered };
        let counts = children.iter().map(|child| child.count);
        match node.shape {
            Shape::Product { .. } => node.count = counts.fold(Terms::ONE, Terms::times),
            Shape::Sum(_) if node.has_free_indices() => {
                node.count.all = counts.clone().map(|count| count.all).sum();
                node.count.wide = if node.is_wide() { counts.map(|count| count.wide).sum() } else { 1.0 };
            }
            _ => {}
        }
        node
    }

    /// Whether it has too many free indices to be one vertex of a sweep, where each gluon's singlet doubles its terms.
    pub(super) fn is_wide(&self) -> bool {
        self.free.len() > 11
    }
}
