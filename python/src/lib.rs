//! `colorfullrs._core`. It only converts; the Python files beside it choose shapes, defaults and spellings.

mod arrays;
mod basis;
mod calls;
mod charges;
mod exact;
mod sum;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::{
        basis::{Basis, Request},
        charges::{Charges, Density},
        exact::{Group, Limit, Polynomial, Tensor},
        sum::{Sum, read_amplitudes},
    };
}
