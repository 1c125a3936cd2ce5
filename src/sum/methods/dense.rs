//! One amplitude and the matrix, which is quickest for a small basis.

use num_complex::Complex64;

use crate::error::Result;
use crate::linear::Matrix;
use crate::sum::kernels::triangle;
use crate::sum::method::{Call, Costs, Method};

pub(in crate::sum) struct Dense(pub(in crate::sum) Matrix<f64>);

impl Dense {
    pub(in crate::sum) fn costs(size: usize, lanes: usize) -> Costs {
        let entries = (size as f64).powi(2);
        // Each entry is used only twice, so beyond the cache the loads set the pace.
        let square = 10.0 * size as f64 + entries * if size < 450 { 1.0 / lanes as f64 } else { 0.5 };
        Costs { square: Some(square), apply: Some(entries), ..Costs::default() }
    }
}

impl Method for Dense {
    fn square(&self, call: Call, v: &[Complex64]) -> Result<f64> {
        Ok(triangle::square(call.isa, &|row| self.0.row(row), v))
    }

    fn product(&self, call: Call, u: &[Complex64], v: &[Complex64]) -> Result<Complex64> {
        Ok(triangle::product(call.isa, &|row| self.0.row(row), u, v))
    }

    fn apply(&self, _: Call, v: &[Complex64], result: &mut [Complex64]) -> Result<()> {
        for (result, row) in result.iter_mut().zip(self.0.rows()) {
            // Separate sums, so that the additions can overlap.
            let mut sums = [Complex64::ZERO; 4];
            for (entries, components) in row.chunks(4).zip(v.chunks(4)) {
                sums.iter_mut()
                    .zip(entries.iter().zip(components))
                    .for_each(|(sum, (entry, z))| *sum += z * entry);
            }
            *result = sums.iter().sum();
        }
        Ok(())
    }
}
