//! Contracts a product of vertices: small loops first, and then a sweep that has been planned.

use super::order::{Graph, Plan, neighbours};
use super::sweep::{Fierz, open_slots, sweep};
use super::vertex::Vertex;
use crate::algebra::exact::Exact;
use crate::error::{Result, refuse};
use crate::runtime::memory;

/// The most line structures that a sweep may plan to hold, and the most terms that it may plan to work through.
const MAX_STRUCTURES: f64 = 4e7;
const MAX_WORK: f64 = 4e9;
/// More would give powers that have no exact value, and take minutes to find that out.
const MAX_VERTICES: usize = 4000;
/// A plan may overestimate the work. So even one beyond the limits is tried for this many terms, under a second.
const TRIAL_WORK: usize = 1 << 21;
/// Below this many terms, a sweep is quicker than looking for a better one.
const SMALL_WORK: f64 = 3000.0;
/// The bytes that a structure takes in the two tables of a sweep, with a polynomial of usual length.
const BYTES_PER_STRUCTURE: f64 = 100.0;

/// Is told which fraction of the work is done, and may call a halt by returning an error.
pub(crate) type Progress<'a> = &'a mut dyn FnMut(f64) -> Result<()>;

pub(super) fn contract(mut vertices: Vec<Vertex>, fierz: Fierz, progress: Progress) -> Result<Vertex> {
    if let count @ MAX_VERTICES.. =
        vertices.iter().filter(|vertex| vertex.slots.len() > 2).count().saturating_sub(1)
    {
        refuse!(
            TooLarge,
            "a product has {} generators and structure constants; the limit is {MAX_VERTICES}",
            count + 1
        );
    }
    // Where a trace equals its reverse, an f is one term.
    for vertex in vertices.iter_mut().filter(|vertex| fierz != Fierz::Unitary && vertex.terms.len() > 1) {
        *vertex = sweep(&[vertex], fierz, &mut |_| Ok(()))?;
    }
    let plan = Graph::new(&vertices).first_plan();
    if plan.work <= SMALL_WORK {
        return sweep(&in_order(&vertices, &plan), fierz, &mut |_| Ok(()));
    }
    let (mut parts, mut open) = (Vec::new(), Vec::new());
    for part in connected_parts(without_small_loops(vertices, fierz)?) {
        if open_slots(&Vec::from_iter(&part)).is_empty() { parts.push(part) } else { open.extend(part) }
    }
    parts.push(open);
    let plans = Vec::from_iter(parts.iter().map(|part| Graph::new(part).best_plan()));
    let (total, mut done) = (plans.iter().map(|plan| plan.work).sum::<f64>(), 0.0);
    let (mut factor, mut result) = (Exact::one(), Vertex::scalar(Exact::one()));
    for (part, plan) in parts.iter().zip(&plans) {
        let mut terms = 0;
        let vertex = sweep(&in_order(part, plan), fierz, &mut |more| {
            if terms <= TRIAL_WORK && terms + more > TRIAL_WORK {
                plans.iter().try_for_each(check_limits)?;
            }
            terms += more;
            progress((done + plan.work.min(terms as f64)) / total)
        })?;
        done += plan.work;
        factor = factor.times(&std::mem::replace(&mut result, vertex).into_scalar())?;
    }
    result.scale(&factor).map(|()| result)
}

fn in_order<'a>(vertices: &'a [Vertex], plan: &Plan) -> Vec<&'a Vertex> {
    plan.order.iter().map(|&vertex| &vertices[vertex]).collect()
}

fn check_limits(&Plan { work, widest, .. }: &Plan) -> Result<()> {
    if widest > MAX_STRUCTURES || work > MAX_WORK {
        refuse!(
            TooLarge,
            "this contraction is too large: in the best order that was found it holds {widest:.0e} line structures and \
             works through {work:.0e} terms, where the limits are {MAX_STRUCTURES:.0e} and {MAX_WORK:.0e}"
        );
    }
    memory::require(widest * BYTES_PER_STRUCTURE, || {
        format!("a contraction that holds {widest:.0e} line structures")
    })
}

/// Contracts bubbles, triangles and deltas, for as long as that leaves a vertex with at most three slots.
fn without_small_loops(mut vertices: Vec<Vertex>, fierz: Fierz) -> Result<Vec<Vertex>> {
    loop {
        let partners = neighbours(&vertices);
        let (mut is_used, mut merged) = (vec![false; vertices.len()], Vec::new());
        let others =
            |index: usize| partners[index].iter().flatten().copied().filter(move |&other| other != index);
        for first in (0..vertices.len()).filter(|&vertex| vertices[vertex].slots.len() <= 3) {
            let pairs = others(first).map(|second| vec![first, second]);
            let triangles =
                others(first).flat_map(|second| others(second).map(move |third| vec![first, second, third]));
            let is_small = |group: &Vec<usize>| {
                let outside = group
                    .iter()
                    .flat_map(|&vertex| &partners[vertex])
                    .filter(|other| other.is_none_or(|other| !group.contains(&other)));
                group[1..].iter().all(|&vertex| vertex != first)
                    && group.iter().all(|&vertex| !is_used[vertex])
                    && outside.count() <= 3
            };
            if let Some(group) = pairs.chain(triangles).find(is_small) {
                group.iter().for_each(|&vertex| is_used[vertex] = true);
                let members = Vec::from_iter(group.iter().map(|&vertex| &vertices[vertex]));
                merged.push(sweep(&members, fierz, &mut |_| Ok(()))?);
            }
        }
        if merged.is_empty() {
            return Ok(vertices);
        }
        let unused = vertices.into_iter().zip(is_used).filter(|vertex| !vertex.1);
        vertices = unused.map(|vertex| vertex.0).chain(merged).collect();
    }
}

fn connected_parts(vertices: Vec<Vertex>) -> Vec<Vec<Vertex>> {
    let partners = neighbours(&vertices);
    let (mut left, mut parts) = (Vec::from_iter(vertices.into_iter().map(Some)), Vec::new());
    for first in 0..left.len() {
        let (mut part, mut waiting) = (Vec::new(), std::collections::VecDeque::from([first]));
        while let Some(next) = waiting.pop_front() {
            if let Some(vertex) = left[next].take() {
                part.push(vertex);
                waiting.extend(partners[next].iter().flatten());
            }
        }
        parts.extend((!part.is_empty()).then_some(part));
    }
    parts
}
