//! One amplitude on the lattice of all permutations, which needs no matrix.

use num_complex::Complex64;

use crate::error::Result;
use crate::sum::kernels::jucys_murphy::Wanted;
use crate::sum::lattice::{Correlations, Lattice};
use crate::sum::method::{Call, Method};

impl Method for Lattice {
    fn product(&self, call: Call, u: &[Complex64], v: &[Complex64]) -> Result<Complex64> {
        self.run(call, v, Wanted::Product { bra: u })
    }

    fn apply(&self, call: Call, v: &[Complex64], result: &mut [Complex64]) -> Result<()> {
        self.run(call, v, Wanted::Vector(result)).map(drop)
    }

    fn correlate(&self, call: Call, v: &[Complex64], sums: &mut [f64]) -> Result<()> {
        let mut overlaps = Correlations::new(self.blocks.items);
        self.run(call, v, Wanted::Correlations(&mut overlaps))?;
        overlaps.write_sums(&self.charges, self.nc, sums);
        Ok(())
    }
}
