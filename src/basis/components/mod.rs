//! The components of tensors in a basis: the combination of its vectors that equals each tensor.
//!
//! [`components`] has the rule. Two solvers do the arithmetic, one exactly and one in doubles, by the same steps:
//!
//! 1. If each vector has a structure that no other has, its coefficient is read off.
//! 2. Otherwise the coefficients of the structures give linear equations.
//! 3. If those have no solution, the scalar products give the nearest combination. That may still equal the tensor, since
//!    for a small integer Nc the structures are not independent.
//!
//! In steps 2 and 3, a vector that depends on those before it gets the component 0. Beyond [`MAX_SOLVED`] vectors, step 3
//! chooses the independent ones for accuracy.

mod doubles;
mod exact;

use std::fmt::Display;
use std::str::FromStr;

pub(crate) use doubles::{DoubleSolver, DoubleVectors, Targets};
pub(crate) use exact::{ExactComponents, ExactSolver, MAX_SOLVED, ValuedVectors};

use super::projection::dependence;
use crate::classic::Legs;
use crate::error::{Error, Result, refuse};
use crate::runtime::warnings::warn;

/// What becomes of the part of a tensor that lies outside a basis.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Outside {
    /// It is an error.
    #[default]
    Refuse,
    /// ColorFull's rule: the products of lines that no vector has are left out, and the rest is projected.
    Drop,
    /// The tensor is projected orthogonally on the basis.
    Project,
}

impl FromStr for Outside {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Ok(match &*name.to_lowercase() {
            "refuse" => Self::Refuse,
            "drop" => Self::Drop,
            "project" => Self::Project,
            _ => refuse!(
                Invalid,
                "what lies outside a basis has no treatment \"{name:.40}\": there are refuse, drop and project"
            ),
        })
    }
}

/// For each structure that stands for a vector, the index of that vector and a number to find its component with.
type Owners<T> = Vec<Option<(u32, T)>>;

/// The vectors of a basis, and the tensors whose components are wanted.
pub(crate) trait Solver {
    type Components;

    /// Whether no vector is a sum.
    fn has_single_structures(&self) -> bool;
    /// Takes the structures that no vector has out of the tensors.
    fn drop_other_structures(&mut self);
    /// `None` if some tensor is no combination of the vectors, unless the nearest one may be taken.
    fn solve(&self, may_project: bool) -> Result<Option<Self::Components>>;
}

/// `None` if a part lies outside the basis, and is refused.
pub(crate) fn components<S: Solver>(mut solver: S, outside: Outside) -> Result<Option<S::Components>> {
    // A basis of sums may be complete for one Nc although it lacks some structures. Nothing is dropped then.
    if outside != Outside::Drop || !solver.has_single_structures() {
        let found = solver.solve(outside == Outside::Project)?;
        if found.is_some() || outside != Outside::Drop {
            return Ok(found);
        }
    }
    solver.drop_other_structures();
    solver.solve(true)
}

/// Whether no sum of different structures vanishes for this Nc.
pub(crate) fn are_structures_independent(legs: &Legs, nc: f64) -> bool {
    nc.fract() != 0.0 || nc.abs() >= legs.items() as f64
}

/// The first of `size` vectors that is not among the independent ones, which are in ascending order.
pub(super) fn first_dependent(size: usize, independent: &[usize]) -> Option<usize> {
    (0..size).find(|vector| independent.get(*vector) != Some(vector))
}

fn warn_of_dependence(vector: usize, nc: Option<&dyn Display>) {
    warn(dependence(vector, nc) + ". Every such vector gets the component 0");
}
