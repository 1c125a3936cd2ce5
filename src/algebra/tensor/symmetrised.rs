//! Symmetrised traces in terms of quark lines.

use super::atom::{Atom, Fresh, Pieces, add_chain, quark_generator, structure_constant};
use super::network;
use super::sweep::{Fierz, sweep};
use super::vertex::{Collector, Index, Vertex, moved};
use crate::algebra::exact::Exact;
use crate::algebra::invariants::Rep;
use crate::error::Result;

/// Adds the trace of generators in this order.
pub(super) fn add_ordered(pieces: &mut Pieces, rep: Rep, gluons: &[Index], fresh: &mut Fresh) -> Result<()> {
    if rep == Rep::Quark {
        return add_chain(pieces, gluons, [fresh.take(); 2], fresh, quark_generator);
    }
    // The adjoint generator is i f(row, gluon, column).
    let rows = Vec::from_iter(gluons.iter().map(|_| fresh.take()));
    for (at, &gluon) in gluons.iter().enumerate() {
        pieces.vertices.push(structure_constant(Atom::F, [rows[at], gluon, rows[(at + 1) % rows.len()]])?);
    }
    pieces.vertices.push(Vertex::scalar(Exact::i().power(gluons.len() as i32)?));
    Ok(())
}

/// The mean of that trace over all orders of its gluons.
pub(super) fn vertex(rep: Rep, gluons: &[Index], fierz: Fierz) -> Result<Vertex> {
    let (slots, mut pieces) = (Vec::from_iter(0..gluons.len() as Index), Pieces::default());
    add_ordered(&mut pieces, rep, &slots, &mut Fresh(slots.len() as Index))?;
    let mut vertex = network::contract(pieces.vertices, fierz, &mut |_| crate::runtime::interrupt::check())?;
    vertex.order_slots(&slots);
    // Each further gluon trades places with each one before it. The last needs no turn, since a trace is cyclic.
    for count in 2..gluons.len() {
        let mut sum = Collector::default();
        for other in 0..count {
            crate::runtime::interrupt::check()?;
            let mut places = Vec::from_iter(0..gluons.len() as u16);
            places.swap(other, count - 1);
            vertex
                .terms
                .iter()
                .try_for_each(|(links, factor)| sum.add(moved(links, &places), factor.clone()))?;
        }
        vertex.terms = sum.into_terms();
    }
    vertex.scale(&Exact::from(crate::permutation::factorial(gluons.len() - 1) as i64).inverse()?)?;
    vertex.slots.iter_mut().zip(gluons).for_each(|(slot, &index)| slot.index = index);
    sweep(&[&vertex], fierz, &mut |_| Ok(()))
}
