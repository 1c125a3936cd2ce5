//! Scratch memory that outlives a call, so that the next one allocates nothing.

use std::sync::Mutex;

use memmap2::MmapMut;

use crate::error::Result;
use crate::runtime::{memory, parallel};

/// A call takes its buffers from here, so calls from several threads do not meet. Each use has a pool of its
/// own, or every buffer would grow to the size of the largest.
#[derive(Default)]
pub(crate) struct Pools {
    /// For a whole vector within a method.
    pub(super) work: Pool,
    /// For one thread's share of a vector.
    pub(super) jobs: Pool,
    pub(super) batch: Pool,
    /// For amplitudes in terms of their structures.
    pub(super) vectors: Pool,
}

#[derive(Default)]
pub(super) struct Pool(Mutex<Vec<Buffer>>);

impl Pool {
    pub(super) fn with<T>(&self, work: impl FnOnce(&mut Buffer) -> T) -> T {
        let idle = parallel::lock(&self.0).pop();
        let mut buffer = idle.unwrap_or_default();
        let result = work(&mut buffer);
        parallel::lock(&self.0).push(buffer);
        result
    }
}

/// Memory straight from the system: aligned, on huge pages where there are any, and refused politely.
#[derive(Default)]
pub(super) struct Buffer(Option<MmapMut>);

impl Buffer {
    /// Parts of these sizes, aligned for any register, with whatever the last call left in them.
    pub(super) fn split<const N: usize>(&mut self, sizes: [usize; N]) -> Result<[&mut [u8]; N]> {
        const HUGE_PAGE: usize = 2 << 20;
        // The odd gap keeps equal places in two parts out of the same cache set.
        let stride = |size: usize| size.next_multiple_of(4096) + 1152;
        let bytes: usize = sizes.map(stride).iter().sum();
        let map = match self.0.take().filter(|map| map.len() >= bytes) {
            Some(map) => map,
            None => {
                let bytes = if bytes > HUGE_PAGE / 4 { bytes.next_multiple_of(HUGE_PAGE) } else { bytes };
                let what = || "the scratch memory of a colour sum".to_string();
                memory::require(bytes as f64, what)?;
                let map = MmapMut::map_anon(bytes).map_err(|_| memory::refused(bytes as f64, &what))?;
                // Only advice: without huge pages all is merely slower.
                #[cfg(target_os = "linux")]
                map.advise(memmap2::Advice::HugePage).ok();
                map
            }
        };
        let mut rest = &mut self.0.insert(map)[..];
        Ok(sizes
            .map(|size| &mut rest.split_off_mut(..stride(size)).expect("the map holds all parts")[..size]))
    }
}
