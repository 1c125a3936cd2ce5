//! Young's orthogonal form of the symmetric groups, as the sparse matrices of a fast Fourier transform.
//!
//! A permutation of k letters is s_i s_{i+1} … s_{k−1} times one that fixes k, where s_j swaps j and
//! j + 1. So its matrix for a shape follows from the matrices for the shapes with one box fewer.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

/// A standard tableau: the row of each box, in the order of the letters, four bits a letter.
type Tableau = u64;

/// How the transforms for one shape enter those for a shape with one more box.
pub(crate) struct Edge {
    /// Where, in the larger group's transform, the smaller shape's columns start.
    pub(crate) offset: usize,
    row_ends: Vec<usize>,
    /// The smaller shape's row × cosets + the coset, and its coefficient.
    terms: Vec<(u32, f64)>,
}

impl Edge {
    pub(crate) fn dimension(&self) -> usize {
        self.row_ends.len()
    }

    #[inline]
    pub(crate) fn rows(&self) -> impl Iterator<Item = &[(u32, f64)]> {
        self.row_ends.iter().scan(0, |start, &end| Some(&self.terms[std::mem::replace(start, end)..end]))
    }
}

pub(crate) struct Source {
    /// Where the shape's square matrix starts in the smaller group's transform.
    pub(crate) offset: usize,
    pub(crate) dimension: usize,
    pub(crate) edges: Vec<Edge>,
}

/// The step from the group of `boxes` − 1 letters to that of `boxes`.
pub(crate) struct Level {
    pub(crate) boxes: usize,
    pub(crate) sources: Vec<Source>,
}

/// The levels up to `letters`, and the dimensions of the last one's shapes.
pub(super) fn levels(letters: usize) -> (Vec<Level>, Vec<usize>) {
    let mut shapes: IndexMap<Vec<u8>, Vec<Tableau>> = IndexMap::from([(vec![1], vec![0])]);
    let mut levels = Vec::new();
    for boxes in 2..=letters {
        let mut larger: IndexMap<Vec<u8>, Vec<Tableau>> = IndexMap::new();
        let mut placements = Vec::new();
        for (source, (shape, tableaux)) in shapes.iter().enumerate() {
            for (row, grown) in with_one_more_box(shape) {
                let entry = larger.entry(grown);
                let target = entry.index();
                let all = entry.or_default();
                placements.push((source, target, all.len()));
                all.extend(tableaux.iter().map(|tableau| tableau | (row as u64) << (4 * (boxes - 1))));
            }
        }
        let (offsets, larger_offsets) = (matrix_offsets(&shapes), matrix_offsets(&larger));
        let new_source = |(tableaux, offset): (&Vec<_>, _)| Source {
            offset,
            dimension: tableaux.len(),
            edges: Vec::new(),
        };
        let mut sources: Vec<_> = shapes.values().zip(offsets).map(new_source).collect();
        for (source, target, first) in placements {
            let columns = first..first + sources[source].dimension;
            sources[source].edges.push(edge(&larger[target], columns, boxes, larger_offsets[target] + first));
        }
        levels.push(Level { boxes, sources });
        shapes = larger;
    }
    (levels, shapes.values().map(Vec::len).collect())
}

fn matrix_offsets(shapes: &IndexMap<Vec<u8>, Vec<Tableau>>) -> Vec<usize> {
    shapes
        .values()
        .scan(0, |end, tableaux| Some(std::mem::replace(end, *end + tableaux.len().pow(2))))
        .collect()
}

fn with_one_more_box(shape: &[u8]) -> impl Iterator<Item = (usize, Vec<u8>)> {
    let length = |row: usize| shape.get(row).copied().unwrap_or(0);
    (0..=shape.len()).filter(move |&row| row == 0 || length(row) < length(row - 1)).map(move |row| {
        (row, (0..shape.len().max(row + 1)).map(|other| length(other) + u8::from(other == row)).collect())
    })
}

/// Column minus row, for the box of a letter.
fn content(tableau: Tableau, letter: usize) -> i32 {
    let row = |letter: usize| (tableau >> (4 * letter) & 15) as i32;
    (0..letter).filter(|&earlier| row(earlier) == row(letter)).count() as i32 - row(letter)
}

fn edge(tableaux: &[Tableau], columns: std::ops::Range<usize>, boxes: usize, offset: usize) -> Edge {
    let index_of: FxHashMap<Tableau, usize> = tableaux.iter().copied().zip(0..).collect();
    let mut rows = vec![Vec::new(); tableaux.len()];
    for (column, &start) in tableaux[columns].iter().enumerate() {
        let mut image = vec![(start, 1.0)];
        for coset in (0..boxes).rev() {
            if coset + 1 < boxes {
                apply_swap(&mut image, coset);
            }
            for (tableau, coefficient) in &image {
                rows[index_of[tableau]].push(((column * boxes + coset) as u32, *coefficient));
            }
        }
    }
    let row_ends =
        rows.iter().scan(0, |end, row| Some(*end + row.len()).inspect(|&next| *end = next)).collect();
    Edge { offset, row_ends, terms: rows.concat() }
}

/// Swaps a letter with the next. The tableaux all agree up to that letter, so no two images coincide.
fn apply_swap(image: &mut Vec<(Tableau, f64)>, letter: usize) {
    for at in 0..image.len() {
        let (tableau, coefficient) = image[at];
        let distance = content(tableau, letter + 1) - content(tableau, letter);
        let diagonal = f64::from(distance).recip();
        image[at].1 *= diagonal;
        if distance.abs() > 1 {
            let difference = (tableau >> (4 * letter) ^ tableau >> (4 * letter + 4)) & 15;
            image.push((
                tableau ^ (difference * 0x11) << (4 * letter),
                coefficient * (1.0 - diagonal * diagonal).sqrt(),
            ));
        }
    }
}
