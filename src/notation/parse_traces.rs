//! The symmetrised traces of FORM's color.h, each of which is a vector such as `cOlpR1`.
//!
//! All places of one vector in a term belong to one trace. So `cOlpR1(a)*cOlpR1(b)*cOlpR1(c)` is dR(a,b,c), and
//! `cOlpR1.cOlpA1^4` is d44(R,A).

use super::reader::Reader;
use crate::algebra::{Atom, Exact, Invariant, Node, Rep, Written};
use crate::error::Result;

/// A vector, as its representation and its number.
pub(super) type TraceVector = (Rep, u32);

/// The places of the vectors in the terms that are being read. One that has no index is a whole trace in a bracket.
pub(super) type Mentions = Vec<(TraceVector, Option<Written>)>;

pub(super) fn trace_vector(word: &str) -> Option<TraceVector> {
    let (letter, number) = word.strip_prefix("cOlp")?.split_at_checked(1)?;
    let rep = [("R", Rep::Quark), ("A", Rep::Adjoint)].into_iter().find(|entry| entry.0 == letter)?.1;
    Some((rep, number.parse().ok()?))
}

impl Reader<'_, '_> {
    /// An index that leads to the trace of a vector.
    pub(super) fn index_of_trace(&mut self, vector: TraceVector, start: usize) -> Result<Written> {
        let index = self.found.builder.unwritten_index(start)?;
        self.found.mentions.push((vector, Some(index)));
        Ok(index)
    }

    /// The index, or the scalar product, that follows a vector. Its tensor is made at the end of the term.
    pub(super) fn mention(&mut self, vector: TraceVector, start: usize) -> Result<Node> {
        if self.scanner.eat(b'(') {
            let index = self.index()?;
            self.found.mentions.push((vector, Some(index)));
            self.scanner.expect(b')', "')'")?;
        } else {
            self.scanner.expect(b'.', "an index in brackets, or a dot")?;
            let Some(other) = trace_vector(self.scanner.word()) else {
                return Err(self
                    .scanner
                    .error_at(start, "a vector of color.h can meet only another, such as cOlpR2"));
            };
            let count = if self.scanner.eat(b'^') { self.scanner.integer("an exponent")? } else { 1 };
            for _ in 0..count.clamp(1, Invariant::MOST_LEGS as i32 + 1) {
                let index = self.index_of_trace(vector, start)?;
                self.found.mentions.push((other, Some(index)));
            }
            if count < 1 {
                return Err(self.scanner.error_at(
                    start,
                    "this power must be positive: divide by d44(cOlpR1,cOlpR2) or its like",
                ));
            }
        }
        if self.scanner.peek() == Some(b'^') {
            return Err(self.scanner.error_at(start, "write this power out"));
        }
        Ok(Exact::one().into())
    }

    /// The traces of the term whose mentions start at `first`.
    pub(super) fn traces_since(&mut self, first: usize, start: usize) -> Result<Vec<Node>> {
        let (mut mentions, mut traces) = (self.found.mentions.split_off(first), Vec::new());
        mentions.sort_by_key(|mention| mention.0);
        for same in mentions.chunk_by(|a, b| a.0 == b.0) {
            let (vector, indices) = (same[0].0, Vec::from_iter(same.iter().filter_map(|mention| mention.1)));
            let cause = match indices.len() {
                count if count < same.len() && same.len() > 1 => {
                    "stands both in a bracket and beside it: print without brackets"
                }
                count if count > Invariant::MOST_LEGS => {
                    "stands more than nine times in this term, which is the limit"
                }
                _ => "",
            };
            if !cause.is_empty() {
                return Err(self.scanner.error_at(start, format!("a vector of color.h {cause}")));
            } else if !indices.is_empty() {
                let atom = if indices.len() == 1 { Atom::Trace } else { Atom::Symmetrised(vector.0) };
                traces.push(self.build(|builder| builder.atom(atom, indices))?);
            }
            self.found.mentions.push((vector, None));
        }
        Ok(traces)
    }

    /// Leaves one mention for each vector that the terms of a sum have.
    pub(super) fn merge_mentions_since(&mut self, first: usize) {
        let mut mentions = self.found.mentions.split_off(first);
        mentions.sort_by_key(|mention| mention.0);
        mentions.dedup_by_key(|mention| mention.0);
        self.found.mentions.append(&mut mentions);
    }
}
