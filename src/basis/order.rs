//! The order of the vectors in a trace basis, without the vectors.

use std::fmt;
use std::ops::Range;

use once_cell::race::OnceBox;

use super::ColBasisKind;
use super::emission::KnownEmissions;
use super::shape::Shape;
use crate::classic::{AmplitudeIn, Gram, List, Method, Parton, Skeleton, Skeletons, Storage, Structure};
use crate::error::{Result, refuse};
use crate::runtime::{memory, settings};

/// The most quark pairs plus gluons: 20! is the last factorial that fits in 64 bits.
const MAX_ITEMS: usize = 20;
/// What a vector takes in memory, in Rust or in C++, rounded up.
const BYTES_PER_VECTOR: f64 = 500.0;
/// What each line adds, once there are more than a structure holds in itself.
const BYTES_PER_LINE: f64 = 200.0;

/// The shapes of one process, and the index at which each starts.
#[derive(Debug)]
struct Shapes {
    shapes: Vec<Shape>,
    starts: Vec<usize>,
    emissions: OnceBox<KnownEmissions>,
}

/// Maps between the indices and the vectors of a trace basis of any size, without building it.
///
/// Quarks are numbered 1, 3, …, antiquarks 2, 4, …, and the gluons follow. The vectors are in normal
/// order ([`Structure::compare`]), so a basis for fewer loops is the start of the full one.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TraceOrder {
    quarks: usize,
    gluons: usize,
    kind: ColBasisKind,
    all: &'static Shapes,
    /// How many of the shapes this order keeps.
    kept: usize,
}

impl TraceOrder {
    /// The basis for `quarks` quark pairs and `gluons` gluons, valid to all orders.
    pub(crate) fn new(quarks: usize, gluons: usize) -> Result<Self> {
        Self::to_loops(quarks, gluons, usize::MAX)
    }

    /// The vectors with at most max(`quarks`, 1) + `loops` lines: those that pure QCD needs at that order.
    pub(crate) fn to_loops(quarks: usize, gluons: usize, loops: usize) -> Result<Self> {
        Self::with_kind(ColBasisKind::Trace, quarks, gluons, loops)
    }

    /// The single traces that start with gluon 1 and have 2 before 3: one of each trace and its reverse.
    pub(crate) fn tree_level_gluon(gluons: usize) -> Result<Self> {
        Self::with_kind(ColBasisKind::TreeLevelGluon, 0, gluons, 0)
    }

    #[inline]
    fn with_kind(kind: ColBasisKind, quarks: usize, gluons: usize, loops: usize) -> Result<Self> {
        // Without a lock, so that a forked child never waits for a thread that it does not have.
        static KNOWN: [[[OnceBox<Shapes>; MAX_ITEMS + 1]; MAX_ITEMS + 1]; 2] =
            [const { [const { [const { OnceBox::new() }; MAX_ITEMS + 1] }; MAX_ITEMS + 1] }; 2];

        if quarks == 0 && gluons < 2 {
            refuse!(Invalid, "there is no colour singlet without quarks and with fewer than two gluons");
        }
        if quarks.saturating_add(gluons) > MAX_ITEMS {
            refuse!(
                TooLarge,
                "a basis for {quarks} quark pairs and {gluons} gluons is too large: the limit is {MAX_ITEMS} together"
            );
        }
        let oriented = kind == ColBasisKind::TreeLevelGluon;
        let all = KNOWN[usize::from(oriented)][quarks][gluons]
            .get_or_init(|| Box::new(shapes(quarks, gluons, oriented)));
        let most_lines = quarks.max(1).saturating_add(loops);
        let kept = all.shapes.partition_point(|shape| shape.lengths.len() <= most_lines);
        Ok(Self { quarks, gluons, kind, all, kept })
    }

    pub(crate) fn quarks(&self) -> usize {
        self.quarks
    }

    pub(crate) fn gluons(&self) -> usize {
        self.gluons
    }

    /// [`ColBasisKind::Trace`] or [`ColBasisKind::TreeLevelGluon`].
    pub(crate) fn kind(&self) -> ColBasisKind {
        self.kind
    }

    pub(crate) fn len(&self) -> usize {
        self.all.starts[self.kept]
    }

    /// Whether each vector is one product of lines.
    pub(crate) fn is_in_traces(&self) -> bool {
        self.kind == ColBasisKind::Trace
    }

    /// Whether it is a trace basis to all orders.
    pub(crate) fn is_complete(&self) -> bool {
        self.kind == ColBasisKind::Trace && self.kept == self.all.shapes.len()
    }

    pub(crate) fn shapes(&self) -> &'static [Shape] {
        &self.all.shapes[..self.kept]
    }

    /// Shared by the bases of this process to any number of loops.
    pub(super) fn known_emissions(&self) -> &'static OnceBox<KnownEmissions> {
        &self.all.emissions
    }

    /// The same kind of basis, with these gluons and to all orders.
    pub(super) fn with_gluons(&self, gluons: usize) -> Result<Self> {
        let loops = if self.kind == ColBasisKind::Trace { usize::MAX } else { 0 };
        Self::with_kind(self.kind, self.quarks, gluons, loops)
    }

    /// The indices of each shape's vectors.
    pub(crate) fn shape_ranges(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        self.all.starts[..=self.kept].windows(2).map(|ends| ends[0]..ends[1])
    }

    pub(super) fn scalar_products(&self, range: Range<usize>) -> Result<Gram> {
        settings::check_settings()?;
        if range.start > range.end || range.end > self.len() {
            refuse!(Invalid, "there are no vectors {range:?} in {self}");
        }
        let mut skeletons = memory::reserved(range.len(), || self.to_string())?;
        self.for_each_in(range, &mut |skeleton| skeletons.push(skeleton.clone()));
        Gram::new(&skeletons, self, self.kind.pairing(&self.vector(0)?.legs()?, Method::Memoised)?)
    }

    pub(crate) fn vector(&self, index: usize) -> Result<Structure> {
        let at = self.all.starts.partition_point(|&start| start <= index) - 1;
        let vector =
            |shape: &Shape| Some(shape.structure(&shape.word((index - self.all.starts[at]) as u64)?));
        match self.shapes().get(at).and_then(vector) {
            Some(structure) => Ok(structure),
            None => refuse!(Invalid, "there is no vector {index} in {self}"),
        }
    }

    /// The index of the vector that has the structure's lines, in whatever order they are written.
    pub(crate) fn index_of(&self, structure: &Structure) -> Option<usize> {
        let mut ordered = structure.clone();
        ordered.normal_order();
        self.index_of_ordered(&ordered)
    }

    /// The same for a normal-ordered structure.
    pub(super) fn index_of_ordered(&self, ordered: &Structure) -> Option<usize> {
        let lengths = || ordered.lines.iter().map(|line| line.partons.len());
        if ordered.lines.iter().filter(|line| line.open).count() != self.quarks {
            return None;
        }
        let at = self.shapes().iter().position(|shape| shape.lengths.iter().copied().eq(lengths()))?;
        Some(self.all.starts[at] + self.shapes()[at].index_of(ordered.partons())? as usize)
    }

    /// Every vector, if they fit in memory.
    pub(crate) fn vectors<S: Storage, L: List<AmplitudeIn<S>>>(&self) -> Result<L> {
        self.require_memory()?;
        let mut vectors = L::reserved(self.len(), || self.to_string())?;
        for shape in self.shapes() {
            shape.for_each(|partons| vectors.push(AmplitudeIn::of_term(shape.structure(partons))));
        }
        Ok(vectors)
    }

    pub(crate) fn require_memory(&self) -> Result<()> {
        settings::check_settings()?;
        let bytes = |shape: &Shape| {
            let lines = shape.lengths.len();
            shape.len() as f64
                * (BYTES_PER_VECTOR + if lines > 3 { lines as f64 * BYTES_PER_LINE } else { 0.0 })
        };
        memory::require(self.shapes().iter().map(bytes).sum(), || self.to_string())
    }
}

impl Skeletons for TraceOrder {
    fn count(&self) -> usize {
        self.len()
    }

    fn for_each_in(&self, range: Range<usize>, visit: &mut dyn FnMut(&Skeleton)) {
        let last_quark = 2 * self.quarks;
        let node = |parton: Parton| {
            let index = parton as usize - 1;
            if index < last_quark { index / 2 } else { index - self.quarks }
        };
        let mut skeleton = Skeleton(smallvec::smallvec![0; self.quarks + self.gluons]);
        for (shape, &start) in self.shapes().iter().zip(&self.all.starts) {
            let part = range.start.saturating_sub(start)..range.end.saturating_sub(start).min(shape.len());
            if part.is_empty() {
                continue;
            }
            shape.for_each_in(part.start as u64..part.end as u64, |word| {
                let next = &mut skeleton.0[..];
                for (line, open) in shape.lines(word) {
                    line.windows(2).for_each(|link| next[node(link[0])] = node(link[1]) as u8);
                    if !open {
                        next[node(line[line.len() - 1])] = node(line[0]) as u8;
                    }
                }
                visit(&skeleton);
            });
        }
    }
}

impl fmt::Display for TraceOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { quarks, gluons, .. } = self;
        write!(f, "the basis of {} vectors for {quarks} quark pairs and {gluons} gluons", self.len())
    }
}

fn shapes(quarks: usize, gluons: usize, oriented: bool) -> Shapes {
    let mut shapes = Vec::new();
    for traces in 0..=if oriented { 1 } else { gluons / 2 } {
        add_shapes(&mut Vec::new(), quarks, quarks + traces, gluons, &mut |lengths| {
            shapes.push(Shape::new(quarks, lengths.to_vec(), oriented));
        });
    }
    let mut starts = vec![0];
    for shape in &shapes {
        starts.push(starts[starts.len() - 1] + shape.len());
    }
    Shapes { shapes, starts, emissions: OnceBox::new() }
}

/// Shares `gluons` among the lines that `lengths` lacks, in every way, long lines first.
fn add_shapes(
    lengths: &mut Vec<usize>,
    quarks: usize,
    lines: usize,
    gluons: usize,
    add: &mut impl FnMut(&[usize]),
) {
    let line = lengths.len();
    if line == lines {
        if gluons == 0 {
            add(lengths);
        }
        return;
    }
    let ends = if line < quarks { 2 } else { 0 };
    let longest = if line == 0 || line == quarks { usize::MAX } else { lengths[line - 1] };
    for length in (2..=longest.min(gluons + ends)).rev() {
        lengths.push(length);
        add_shapes(lengths, quarks, lines, gluons + ends - length, add);
        lengths.pop();
    }
}
