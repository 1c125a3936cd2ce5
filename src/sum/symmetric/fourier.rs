//! Strings the levels of the Fourier transform together, as steps on the rows of a buffer.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::young::{YoungDiagram, YoungDiagrams, YoungLevel};
use crate::error::Result;
use crate::runtime::memory;
use crate::sum::kernels::rotations::Rotations;
use crate::sum::kernels::what;

/// Steps are sorted by their matrix until they have visited this many rows, which then are still in the cache.
const ROWS_PER_BUNCH: usize = 1024;

/// One row of a shape's transform, which is a square matrix. The matrix of scalar products acts along it.
pub(super) struct TransformRow {
    pub(super) shape: YoungDiagram,
    /// Which row it is. The lanes of a tile may hold the next ones.
    pub(super) index: usize,
    /// The buffer's row for each column.
    pub(super) rows: Vec<u32>,
}

pub(super) struct TransformBuilder<'a> {
    shapes: &'a YoungDiagrams,
    /// The transform for this shape of so many letters is what the rows hold at the start.
    start: (YoungDiagram, usize),
    levels: FxHashMap<YoungDiagram, Rc<YoungLevel>>,
    matrices: FxHashMap<YoungDiagram, usize>,
    /// By level, letter and shape, which is an order in which they may be taken: the size and the rows of steps.
    pending: BTreeMap<(usize, usize, YoungDiagram), (usize, Vec<u32>)>,
    pending_rows: usize,
    rotations: Rotations,
}

impl<'a> TransformBuilder<'a> {
    pub(super) fn new(shapes: &'a YoungDiagrams, shape: YoungDiagram, letters: usize) -> Self {
        let (levels, matrices, pending, rotations) = Default::default();
        Self { shapes, start: (shape, letters), levels, matrices, pending, pending_rows: 0, rotations }
    }

    /// The rows that a transform up to `letters` works on.
    pub(super) fn rows(&self, letters: usize) -> usize {
        self.shapes.dimension(self.start.0, self.start.1) * (self.start.1 + 1..=letters).product::<usize>()
    }

    /// Adds the steps that transform the rows from `first` on, and says where the results end up.
    pub(super) fn transform(&mut self, letters: usize, first: usize) -> Result<Vec<TransformRow>> {
        memory::require(16.0 * self.rows(letters) as f64, what)?;
        if letters == self.start.1 {
            let rows = (first as u32..).take(self.rows(letters)).collect();
            return Ok(vec![TransformRow { shape: self.start.0, index: 0, rows }]);
        }
        let stride = self.rows(letters - 1);
        let places = (0..letters).map(|place| self.transform(letters - 1, first + place * stride));
        let places = places.collect::<Result<Vec<_>>>()?;
        let mut parts = Vec::new();
        for (at, part) in places[0].iter().enumerate() {
            let rows = Vec::from_iter(places.iter().flat_map(|parts| &parts[at].rows).copied());
            let level = self.level(part.shape, letters - 1)?;
            for steps in level.steps.chunk_by(|a, b| a.shape == b.shape) {
                let key = (letters, steps[0].boxes, steps[0].shape);
                let (size, pending) = self.pending.entry(key).or_insert((steps[0].rows.len(), Vec::new()));
                pending.extend(steps.iter().flat_map(|step| &step.rows).map(|&row| rows[row as usize]));
                self.pending_rows += *size * steps.len();
            }
            if self.pending_rows >= ROWS_PER_BUNCH {
                self.flush()?;
            }
            parts.extend(level.branches.iter().map(|branch| TransformRow {
                shape: branch.shape,
                index: branch.offset + part.index,
                rows: branch.rows.iter().map(|&row| rows[row as usize]).collect(),
            }));
        }
        Ok(parts)
    }

    fn level(&mut self, shape: YoungDiagram, boxes: usize) -> Result<Rc<YoungLevel>> {
        if !self.levels.contains_key(&shape) {
            memory::require(200.0 * (boxes * self.shapes.dimension(shape, boxes)) as f64, what)?;
            let mut level = self.shapes.level(shape, boxes);
            level.steps.sort_by_key(|step| (step.boxes, step.shape));
            self.levels.insert(shape, Rc::new(level));
        }
        Ok(self.levels[&shape].clone())
    }

    fn flush(&mut self) -> Result<()> {
        for ((_, boxes, shape), (size, rows)) in std::mem::take(&mut self.pending) {
            if !self.matrices.contains_key(&shape) {
                self.matrices.insert(shape, self.rotations.add_matrix(&self.shapes.matrix(shape, boxes))?);
            }
            self.rotations.add_steps(self.matrices[&shape], size, &rows)?;
        }
        self.pending_rows = 0;
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<Rotations> {
        self.flush().map(|()| self.rotations)
    }
}
