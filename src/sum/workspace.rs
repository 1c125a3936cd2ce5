//! Scratch memory that outlives a call, so that the next one allocates nothing.

use std::sync::Mutex;

use memmap2::MmapMut;
use num_complex::Complex64;

use super::kernels::tile::Tile;
use crate::error::{Error, Result};
use crate::{memory, parallel};

/// What one call needs. A call takes it from the [`Pool`], so calls from several threads do not meet.
#[derive(Default)]
pub(super) struct Workspace {
    pub(super) buffers: Buffers,
    pub(super) tiles: Tiles,
    pub(super) parts: Parts,
}

/// A [`Workspace`], and room for vectors in terms of their structures.
#[derive(Default)]
pub(super) struct Scratch {
    pub(super) workspace: Workspace,
    pub(super) vectors: [Vec<Complex64>; 2],
}

#[derive(Default)]
#[expect(clippy::vec_box, reason = "a small sum should move only a pointer")]
pub(super) struct Pool(Mutex<Vec<Box<Scratch>>>);

impl Pool {
    pub(super) fn with<T>(&self, work: impl FnOnce(&mut Scratch) -> T) -> T {
        let idle = parallel::lock(&self.0).pop();
        let mut scratch = idle.unwrap_or_default();
        let result = work(&mut scratch);
        parallel::lock(&self.0).push(scratch);
        result
    }
}

/// Memory straight from the system: aligned, on huge pages where there are any, and refused politely.
#[derive(Default)]
pub(super) struct Buffers(Option<MmapMut>);

impl Buffers {
    /// `N` buffers of `len` numbers each, with whatever the last call left in them.
    pub(super) fn split<const N: usize>(&mut self, len: usize) -> Result<[&mut [Complex64]; N]> {
        const HUGE_PAGE: usize = 2 << 20;
        // The odd gap keeps equal indices of two buffers out of the same cache set.
        let stride = len.next_multiple_of(256) + 132;
        let bytes = N * stride * size_of::<Complex64>();
        let map = match self.0.take().filter(|map| map.len() >= bytes) {
            Some(map) => map,
            None => {
                let what = || "the scratch memory of a colour sum".to_string();
                memory::require(bytes as f64, what)?;
                let map = MmapMut::map_anon(if bytes > HUGE_PAGE / 4 {
                    bytes.next_multiple_of(HUGE_PAGE)
                } else {
                    bytes
                })
                .map_err(|error| Error::TooLarge(format!("{} needs {bytes} bytes: {error}", what())))?;
                // Only advice: without huge pages all is merely slower.
                #[cfg(target_os = "linux")]
                map.advise(memmap2::Advice::HugePage).ok();
                map
            }
        };
        let mut chunks = bytemuck::cast_slice_mut(&mut self.0.insert(map)[..bytes]).chunks_mut(stride);
        Ok(std::array::from_fn(|_| &mut chunks.next().expect("there are N chunks")[..len]))
    }
}

#[derive(Default)]
pub(super) struct Tiles(Vec<Vec<Tile>>);

impl Tiles {
    pub(super) fn for_threads(&mut self, threads: usize, len: usize) -> &mut [Vec<Tile>] {
        self.0.resize_with(threads.max(self.0.len()), Vec::new);
        self.0[..threads].iter_mut().for_each(|tiles| tiles.resize(len.max(tiles.len()), Tile::ZERO));
        &mut self.0[..threads]
    }
}

/// A partial sum for each job. Adding them in order makes the result independent of the threads.
#[derive(Default)]
pub(super) struct Parts(Vec<Mutex<Complex64>>);

impl Parts {
    pub(super) fn zeroed(&mut self, jobs: usize) -> &[Mutex<Complex64>] {
        self.0.clear();
        self.0.resize_with(jobs, Mutex::default);
        &self.0
    }
}
