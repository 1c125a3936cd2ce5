//! Applies the rules and the relations to a graph until neither reduces what is left.

use super::limits::{self, irreducible};
use super::names::Invariant;
use super::reducer::{Progress, Reducer, what};
use super::terms::{GraphId, Sum, substituted, sum_of_graph};
use super::{relations, rules};
use crate::error::Result;
use crate::runtime::memory;

impl Reducer {
    /// Reduces each graph once all that it is rewritten in are. The chains are too long for recursion.
    pub(super) fn evaluate(&mut self, sum: &Sum) -> Result<Sum> {
        let graphs_of = |sum: &Sum| Vec::from_iter(sum.iter().flat_map(|term| term.0.graphs.iter().copied()));
        let mut stack = graphs_of(sum);
        while let Some(&graph) = stack.last() {
            self.states[graph as usize] = match std::mem::take(&mut self.states[graph as usize]) {
                Progress::Unseen => self.rewrite(graph)?,
                Progress::Rewritten(terms) => {
                    for part in graphs_of(&terms) {
                        match self.states[part as usize] {
                            Progress::Reduced(_) => {}
                            Progress::Waiting(_) => {
                                return Err(irreducible("its rules lead round in a circle"));
                            }
                            _ => memory::push(&mut stack, part, what)?,
                        }
                    }
                    Progress::Waiting(terms)
                }
                Progress::Waiting(terms) => {
                    let value = substituted(&terms, |part| self.value(part))?;
                    memory::require(size_of_val(&value[..]) as f64, what)?;
                    Progress::Reduced(value)
                }
                reduced => {
                    stack.pop();
                    reduced
                }
            };
        }
        substituted(sum, |part| self.value(part))
    }

    fn value(&self, graph: GraphId) -> &Sum {
        let Progress::Reduced(value) = &self.states[graph as usize] else {
            unreachable!("the parts come first")
        };
        value
    }

    fn rewrite(&mut self, id: GraphId) -> Result<Progress> {
        let graph = self.graph(id);
        limits::require_few_free_gluons(&graph)?;
        if let Some(rule) = rules::choose(&graph, self.quarks, &mut self.wires) {
            if let rules::Rule::Commute(run) = &rule {
                limits::require_few_crossings(
                    run.len(),
                    rules::run_from(&self.wires.of(&graph), run[0]).len(),
                )?;
            }
            return self.collect(|emit| rule.apply(graph, emit)).map(Progress::Rewritten);
        }
        let longest = graph.nodes.iter().map(|node| node.gluons().len()).max().unwrap_or(0);
        for (related, sum) in relations::solve(self, id)? {
            // The longest products are reached first, so this spares nearly all the work.
            if sum.is_none() && longest > Invariant::MOST_LEGS {
                return Err(irreducible(&format!("it leaves a symmetrised product of {longest} generators")));
            }
            self.states[related as usize] =
                sum.map_or_else(|| Progress::Reduced(sum_of_graph(related)), Progress::Rewritten);
        }
        Ok(std::mem::take(&mut self.states[id as usize]))
    }
}
