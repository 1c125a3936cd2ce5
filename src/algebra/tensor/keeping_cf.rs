//! Contracts a product of vertices as ColorFull does, term by term. That is slow, but leaves CF where its rules put it.

use super::network::Progress;
use super::sweep::open_slots;
use super::vertex::{Collector, Slot, Vertex};
use crate::algebra::exact::Exact;
use crate::classic::{Amplitude, Parton, Structure};
use crate::error::{Result, refuse};

/// Each f and each d doubles the terms.
const MAX_TERMS: usize = 1 << 14;

pub(super) fn contract(vertices: Vec<Vertex>, progress: Progress) -> Result<Vertex> {
    let count = vertices.iter().fold(1_usize, |count, vertex| count.saturating_mul(vertex.terms.len()));
    if count > MAX_TERMS {
        refuse!(
            TooLarge,
            "to keep CF whole, a product would be multiplied out to more than {MAX_TERMS} terms"
        );
    }
    let (slots, mut sum) = (open_slots(&Vec::from_iter(&vertices)), Collector::default());
    let parton = |slot: &Slot| {
        let place = slots.binary_search_by_key(&slot.index, |open| open.index);
        place.unwrap_or(slots.len() + slot.index as usize) as Parton
    };
    for term in 0..count {
        progress(term as f64 / count as f64)?;
        let (mut choices, mut weight, mut lines) = (term, Exact::one(), Vec::new());
        for vertex in &vertices {
            let (links, factor) = &vertex.terms[choices % vertex.terms.len()];
            choices /= vertex.terms.len();
            weight = weight.times(factor)?;
            lines.extend(vertex.structure(links, &Vec::from_iter(vertex.slots.iter().map(parton))).lines);
        }
        let mut product = Amplitude::from(Structure::new(lines));
        product.contract()?;
        for (links, factor) in Vertex::of_amplitude(&product, slots.clone())?.terms {
            sum.add(links, factor.times(&weight)?)?;
        }
    }
    Ok(Vertex { slots, terms: sum.into_terms() })
}
