//! Keeps each graph that has been met, and what it reduces to.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::canonical::{Namer, Nodes};
use super::graph::{Graph, Wires};
use super::names::Invariant;
use super::rules::{self, Quarks};
use super::terms::{CasimirFactor, Emit, GraphId, GraphProduct, Sum, TermCollector};
use super::{g2, limits, local};
use crate::algebra::exact::{Exact, Symbol};
use crate::error::{Error, Result, refuse};
use crate::runtime::{interrupt, memory};

/// The most terms that one product may work through, which takes a minute or two.
const MAX_TERMS: usize = 20_000_000;

/// Each term's connected graphs with free indices, and its coefficient in the symbols of the invariants. The graphs'
/// lines have only generators.
pub(super) type NamedTerms = Vec<(Vec<GraphId>, Exact)>;

#[derive(Default)]
pub(super) struct Preferences {
    /// What each graph is in terms of the preferred ones.
    pub(super) values: FxHashMap<GraphId, Sum>,
    /// The sums that vanish by the relations of a graph.
    pub(super) equations: FxHashMap<GraphId, Vec<Sum>>,
}

#[derive(Default)]
pub(super) enum Progress {
    #[default]
    Unseen,
    /// In terms of simpler graphs.
    Rewritten(Sum),
    /// Rewritten in simpler graphs, which are now being reduced.
    Waiting(Sum),
    /// In terms of graphs that no rule reduces.
    Reduced(Sum),
}

pub(crate) struct Reducer {
    pub(super) quarks: Quarks,
    names: IndexSet<Box<[u16]>, FxBuildHasher>,
    pub(super) states: Vec<Progress>,
    pub(super) preferences: Preferences,
    /// For graphs with free indices that no rule reduces.
    pub(super) in_tensors: FxHashMap<GraphId, NamedTerms>,
    /// How many terms the present product has worked through.
    pub(super) terms: usize,
    pub(super) wires: Wires,
    namer: Namer,
    /// Whether a quark-gluon vertex has been [taken to be](super::open) a multiple of the generator.
    pub(crate) has_projected: bool,
}

pub(super) fn what() -> String {
    "the graphs of a reduction to invariants".into()
}

impl Reducer {
    pub(crate) fn new(quarks: Quarks) -> Self {
        Self {
            quarks,
            names: IndexSet::default(),
            states: Vec::new(),
            preferences: Preferences::default(),
            in_tensors: FxHashMap::default(),
            terms: 0,
            wires: Wires::default(),
            namer: Namer::default(),
            has_projected: false,
        }
    }

    /// A factor times some closed graphs that no rule reduces.
    pub(super) fn exact(&self, mut factor: CasimirFactor, graphs: &[GraphId]) -> Result<Exact> {
        let mut value = Exact::one();
        for graph in graphs.iter().map(|&graph| self.graph(graph)) {
            match g2::value(&graph) {
                Some(number) => factor = factor.times(number)?,
                None => {
                    let (invariant, is_odd) = Invariant::of_graph(&graph)?;
                    factor = factor.negated_if(is_odd);
                    value = value
                        .times(&Exact::symbol(&invariant.to_string()))?
                        .times(&Exact::i().power(invariant.structure_constants())?)?;
                }
            }
        }
        let [na, tr, cf, ca] = factor.powers;
        let fraction = num_rational::BigRational::new_raw(
            (*factor.fraction.numer()).into(),
            (*factor.fraction.denom()).into(),
        );
        value.times(&Exact::of_casimirs(fraction, tr, [(Symbol::Na, na), (Symbol::Cf, cf), (Symbol::Ca, ca)]))
    }

    pub(crate) fn graph(&self, graph: GraphId) -> Graph {
        Graph::named(self.name(graph))
    }

    pub(super) fn name(&self, graph: GraphId) -> &[u16] {
        &self.names[graph as usize]
    }

    pub(super) fn has_no_rule(&mut self, graph: GraphId) -> bool {
        rules::choose(&self.graph(graph), self.quarks, &mut self.wires).is_none()
    }

    pub(super) fn repeated_nodes(&mut self, graph: &Graph) -> Nodes {
        self.namer.repeated_nodes(&self.wires.of(graph))
    }

    /// [`Self::collect`] for graphs without factors.
    pub(super) fn sum_of(&mut self, graphs: impl IntoIterator<Item = Graph>) -> Result<Sum> {
        self.collect(|emit| graphs.into_iter().try_for_each(|graph| emit(graph, CasimirFactor::ONE)))
    }

    /// The sum of the terms that `write` gives, each simplified and cut into its connected parts.
    pub(super) fn collect(&mut self, write: impl FnOnce(Emit) -> Result<()>) -> Result<Sum> {
        let mut sum = TermCollector::default();
        write(&mut |mut graph, factor| {
            self.count_term()?;
            let Some(mut coefficient) = local::simplify(&mut graph, &mut self.wires)? else { return Ok(()) };
            let mut monomial = GraphProduct::default();
            while !graph.nodes.is_empty() {
                let rest = graph.split_off_rest(&self.wires);
                if !rest.nodes.is_empty() {
                    self.wires.of(&graph);
                }
                let Some((place, is_odd)) = self.place_of(&graph)? else { return Ok(()) };
                monomial.graphs.push(place);
                (coefficient, graph) = (coefficient.negated_if(is_odd), rest);
                self.wires.of(&graph);
            }
            let CasimirFactor { fraction, powers } = coefficient.times(factor)?;
            monomial.graphs.sort_unstable();
            sum.add((GraphProduct { powers, ..monomial }, fraction))
        })?;
        Ok(sum.into_sum())
    }

    fn count_term(&mut self) -> Result<()> {
        self.terms += 1;
        if self.terms > MAX_TERMS {
            let cause =
                format!("reducing this graph to invariants takes more terms than the limit of {MAX_TERMS}");
            return Err(limits::curable(Error::TooLarge(cause)));
        }
        if self.terms.is_multiple_of(1024) { interrupt::check() } else { Ok(()) }
    }

    /// For a connected graph whose wires are at hand: the graph that it is or that it is minus, unless it vanishes.
    fn place_of(&mut self, graph: &Graph) -> Result<Option<(GraphId, bool)>> {
        if graph.nodes.len() > Namer::MAX_NODES {
            refuse!(
                TooLarge,
                "a graph has {} vertices without its bubbles and triangles; the limit for invariants is {}",
                graph.nodes.len(),
                Namer::MAX_NODES
            );
        }
        let Some((name, is_odd)) = self.namer.name(&self.wires.again(graph)) else { return Ok(None) };
        if let Some(place) = self.names.get_index_of(name) {
            return Ok(Some((place as GraphId, is_odd)));
        }
        memory::grow(&mut self.names, 1, what)?;
        memory::push(&mut self.states, Progress::Unseen, what)?;
        memory::require(size_of_val(name) as f64, what)?;
        Ok(Some((self.names.insert_full(name.into()).0 as GraphId, is_odd)))
    }
}
