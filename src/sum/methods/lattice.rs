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
        let mut parts = [Correlations::new(self.blocks.items)];
        self.run(call, v, Wanted::Correlations { bra: v, parts: &mut parts })?;
        sums.iter_mut().zip(parts[0].sums(&self.charges, self.nc)).for_each(|(sum, value)| *sum = value);
        Ok(())
    }

    fn correlate_pair(
        &self,
        call: Call,
        u: &[Complex64],
        v: &[Complex64],
        sums: &mut [Complex64],
    ) -> Result<()> {
        let mut parts = [(); 2].map(|()| Correlations::new(self.blocks.items));
        self.run(call, v, Wanted::Correlations { bra: u, parts: &mut parts })?;
        let [re, im] = parts.each_ref().map(|part| part.sums(&self.charges, self.nc));
        sums.iter_mut().zip(re.zip(im)).for_each(|(sum, (re, im))| *sum = Complex64::new(re, im));
        Ok(())
    }
}
