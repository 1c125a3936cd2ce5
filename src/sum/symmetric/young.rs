//! Young diagrams, and one level of the fast Fourier transform on the symmetric group.
//!
//! A permutation of j letters is one of j − 1 letters, with the last letter put in at one of j places. The
//! level takes the j transforms for a shape of j − 1 boxes to the transforms for the shapes that have one more.
//! Maslen's way of doing that moves the new box up through the tableau, one letter at a time. In Young's
//! orthogonal form nearly every such move only renames a row, and the rest are small orthogonal matrices.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The lengths of a diagram's rows, four bits a row.
pub(super) type YoungDiagram = u64;
/// The row of each box, in the order of the letters, four bits a letter.
type Tableau = u64;

/// The shape of one box.
pub(super) const BOX: YoungDiagram = 1;

fn nibble(packed: u64, at: usize) -> usize {
    (packed >> (4 * at) & 15) as usize
}

fn addable_rows(shape: YoungDiagram) -> impl Iterator<Item = usize> {
    (0..15).filter(move |&row| row == 0 || nibble(shape, row) < nibble(shape, row - 1))
}

fn removable_rows(shape: YoungDiagram) -> impl Iterator<Item = usize> {
    (0..15).filter(move |&row| nibble(shape, row) > nibble(shape, row + 1))
}

/// The shapes of each number of boxes, with their tableaux.
pub(super) struct YoungDiagrams(Vec<IndexMap<YoungDiagram, Vec<Tableau>, FxBuildHasher>>);

/// One matrix of a level, applied to a few of its rows.
pub(super) struct Rotation {
    /// The shape that the letters so far fill, which decides the matrix.
    pub(super) shape: YoungDiagram,
    pub(super) boxes: usize,
    pub(super) rows: smallvec::SmallVec<[u32; 5]>,
}

/// What a level makes of its rows for one larger shape.
pub(super) struct ShapeBranch {
    pub(super) shape: YoungDiagram,
    /// Where the smaller shape's tableaux start among this one's.
    pub(super) offset: usize,
    /// The row that ends up holding each tableau.
    pub(super) rows: Vec<u32>,
}

/// At the start, row place × dimension + t holds tableau t of the transform for that place.
pub(super) struct YoungLevel {
    pub(super) steps: Vec<Rotation>,
    pub(super) branches: Vec<ShapeBranch>,
}

impl YoungDiagrams {
    pub(super) fn up_to(letters: usize) -> Self {
        let mut all = vec![IndexMap::from_iter([(0, vec![0])])];
        for boxes in 0..letters {
            let mut larger = IndexMap::<YoungDiagram, Vec<Tableau>, FxBuildHasher>::default();
            for (&shape, tableaux) in &all[boxes] {
                for row in addable_rows(shape) {
                    let grown = tableaux.iter().map(|tableau| tableau | (row as u64) << (4 * boxes));
                    larger.entry(shape + (BOX << (4 * row))).or_default().extend(grown);
                }
            }
            all.push(larger);
        }
        Self(all)
    }

    /// The shapes of so many boxes, each with its dimension.
    pub(super) fn of(&self, boxes: usize) -> impl Iterator<Item = (YoungDiagram, usize)> {
        self.0[boxes].iter().map(|(&shape, tableaux)| (shape, tableaux.len()))
    }

    /// The place of a shape among those of as many boxes.
    pub(super) fn index_of(&self, shape: YoungDiagram, boxes: usize) -> usize {
        self.0[boxes].get_index_of(&shape).expect("every shape is listed")
    }

    pub(super) fn dimension(&self, shape: YoungDiagram, boxes: usize) -> usize {
        self.0[boxes][&shape].len()
    }

    /// A step's matrix, row after row. It takes the rows for the shape's corners, and the row of the next
    /// place, to those for the boxes that can be added.
    pub(super) fn matrix(&self, shape: YoungDiagram, boxes: usize) -> Vec<f64> {
        let relative = |other: YoungDiagram, its_boxes: usize| {
            self.dimension(other, its_boxes) as f64 / self.dimension(shape, boxes) as f64
        };
        let content = |row: usize| nibble(shape, row) as f64 - row as f64;
        let mut entries = Vec::new();
        for added in addable_rows(shape) {
            let weight = (relative(shape + (BOX << (4 * added)), boxes + 1) / (boxes + 1) as f64).sqrt();
            for removed in removable_rows(shape) {
                let other = (relative(shape - (BOX << (4 * removed)), boxes - 1) * boxes as f64).sqrt();
                entries.push(weight * other / (content(added) - content(removed) + 1.0));
            }
            entries.push(weight);
        }
        entries
    }

    /// The level that starts from a shape of `boxes` boxes.
    pub(super) fn level(&self, shape: YoungDiagram, boxes: usize) -> YoungLevel {
        let tableaux = &self.0[boxes][&shape];
        let index_of = |tableaux: &[Tableau]| FxHashMap::from_iter(tableaux.iter().copied().zip(0_u32..));
        let (old_index, mut steps) = (index_of(tableaux), Vec::new());
        // A row stands for the new boxes of the letters below `done`, the old boxes of the others, and the
        // row of the box that has been pushed out.
        let mut rows = Vec::from_iter(tableaux.iter().map(|tableau| (tableau << 4, 0)));
        for done in 1..=boxes {
            let below = (1 << (4 * done)) - 1;
            let mut meeting = vec![smallvec::SmallVec::<[u32; 5]>::new(); tableaux.len()];
            for (row, &(word, _)) in
                (0..).zip(&rows).filter(|(_, (word, pushed))| nibble(*word, done) == *pushed)
            {
                meeting[old_index[&(word & below | word >> 4 & !below)] as usize].push(row);
            }
            for (tableau, mut members) in tableaux.iter().zip(meeting) {
                members.sort_by_key(|&row| rows[row as usize].1);
                members.push(rows.len() as u32);
                rows.push((0, 0));
                let filled = (0..done).map(|letter| BOX << (4 * nibble(*tableau, letter))).sum();
                for (&row, added) in members.iter().zip(addable_rows(filled)) {
                    rows[row as usize] =
                        (tableau & below | (added as u64) << (4 * done) | (tableau & !below) << 4, added);
                }
                steps.push(Rotation { shape: filled, boxes: done, rows: members });
            }
        }
        let row_of = index_of(&Vec::from_iter(rows.iter().map(|row| row.0)));
        let branch = |added: usize| {
            let shape = shape + (BOX << (4 * added));
            let larger = &self.0[boxes + 1][&shape];
            let offset = larger.iter().take_while(|&&tableau| nibble(tableau, boxes) != added).count();
            ShapeBranch { shape, offset, rows: larger.iter().map(|tableau| row_of[tableau]).collect() }
        };
        YoungLevel { steps, branches: addable_rows(shape).map(branch).collect() }
    }
}
