//! Dense linear algebra, as far as multiplets and components need it.

mod eigen;
mod grid;
mod planes;
mod product;
mod solve;

pub(crate) use eigen::eigen;
pub(crate) use grid::{Grid, View};
pub(crate) use planes::Planes;
pub(crate) use product::{combine_columns, product};
pub(crate) use solve::{invert_lower_triangle, solve};
