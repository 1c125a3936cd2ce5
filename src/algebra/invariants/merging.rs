//! Symmetrises a line, one generator at a time.
//!
//! With Bernoulli's numbers, X^k Y is the sum over j of (k choose j) B(j) times the symmetrised product of X^(k − j)
//! and the j-fold commutator [X, … [X, Y]]. B(1) is ½, or −½ if Y stands in front.

use num_traits::Zero;
use once_cell::race::OnceBox;
use smallvec::SmallVec;

use super::graph::{COLUMN, Edge, Graph, Kind, ROW, Wires};
use super::terms::{CasimirFactor, Emit, Fraction, add_to, product};
use crate::error::{Result, refuse};

/// Beyond this, the factorials in Bernoulli's numbers overflow.
const MOST_GLUONS: usize = 24;

/// B(j)/j!, with B(1) = −½.
fn bernoulli() -> Result<&'static [Fraction]> {
    static NUMBERS: OnceBox<Vec<Fraction>> = OnceBox::new();
    let make = || {
        let mut numbers = vec![Fraction::from(1)];
        while numbers.len() <= MOST_GLUONS {
            let (mut sum, mut factorial) = (Fraction::zero(), 1);
            for (distance, earlier) in (2..).zip(numbers.iter().rev()) {
                factorial *= distance;
                add_to(&mut sum, &product(earlier, &Fraction::new_raw(-1, factorial))?)?;
            }
            numbers.push(sum);
        }
        Ok(Box::new(numbers))
    };
    NUMBERS.get_or_try_init(make).map(Vec::as_slice)
}

pub(super) struct Merging {
    /// With the generator's gluon as the last leg of the last node.
    pub(super) merged: Graph,
    /// For each other gluon of that node, a number that it shares with those that lead to the same symmetric node.
    classes: SmallVec<[usize; 12]>,
    class_of_generator: usize,
    factors: Vec<Fraction>,
}

impl Merging {
    /// Takes the generator at a node's row or column into the node.
    pub(super) fn new(graph: &Graph, node: usize, side: usize) -> Result<Self> {
        let mut wires = Wires::default();
        let wiring = wires.of(graph);
        let (line, generator) = (&graph.nodes[node], wiring.across((node, side)).0);
        if line.gluons().len() > MOST_GLUONS {
            refuse!(TooLarge, "a line with more than {MOST_GLUONS} gluons cannot be symmetrised");
        }
        let class = |port: (usize, usize)| match wiring.across(port).0 {
            other if other == node || other == generator || graph.nodes[other].kind == Kind::F => {
                graph.nodes.len() + port.0 * graph.edges as usize + port.1
            }
            other => other,
        };
        let mut joined = line.clone();
        joined.legs[side] = graph.nodes[generator].legs[side];
        joined.legs.push(graph.nodes[generator].legs[2]);
        // A trace is cyclic, so its last generator needs no commutators.
        let mut factors = bernoulli()?
            [..if joined.legs[ROW] == joined.legs[COLUMN] { 1 } else { line.gluons().len() + 1 }]
            .to_vec();
        factors.iter_mut().skip(1).take(usize::from(side == COLUMN)).for_each(|half| *half = -*half);
        while factors.pop_if(|factor| factor.is_zero()).is_some() {}
        let mut merged = graph.clone();
        merged.remove([node, generator]);
        merged.nodes.push(joined);
        let classes = (2..line.legs.len()).map(|at| class((node, at))).collect();
        Ok(Self { merged, classes, class_of_generator: class((generator, 2)), factors })
    }

    /// All the terms but [`Self::merged`], times `sign`.
    pub(super) fn commutators(&self, sign: i128, emit: Emit) -> Result<()> {
        self.nest(&self.merged, &self.classes, 1, sign, emit)
    }

    /// Takes one more gluon off the node, for commutator number `depth`.
    fn nest(&self, graph: &Graph, classes: &[usize], depth: usize, ways: i128, emit: Emit) -> Result<()> {
        let (node, Some(factor)) = (self.merged.nodes.len() - 1, self.factors.get(depth)) else {
            return Ok(());
        };
        for (at, class) in classes.iter().enumerate() {
            if classes[..at].contains(class) || (depth == 1 && *class == self.class_of_generator) {
                continue;
            }
            let ways = ways * classes.iter().filter(|&other| other == class).count() as i128;
            let (mut nested, mut others) = (graph.clone(), SmallVec::<[usize; 12]>::from_slice(classes));
            others.remove(at);
            let result: Edge = nested.fresh();
            let legs = &mut nested.nodes[node].legs;
            let (outer, last) = (legs.remove(2 + at), legs.len() - 1);
            let inner = std::mem::replace(&mut legs[last], result);
            nested.add(Kind::F, &[outer, inner, result]);
            self.nest(&nested, &others, depth + 1, ways, emit)?;
            if !factor.is_zero() {
                emit(nested, CasimirFactor::from(product(&ways.into(), factor)?))?;
            }
        }
        Ok(())
    }
}
