//! The inner loops. Each is written once, and `pulp` picks its vector instructions at run time.

#![allow(unsafe_code, reason = "threads write to interleaved parts of one buffer")]

pub(crate) mod fourier;
pub(crate) mod jucys_murphy;
mod shared;
pub(crate) mod tile;
pub(crate) mod triangle;

/// Every instruction set that this processor has, the plain one first.
#[cfg(test)]
pub(super) fn instruction_sets() -> Vec<pulp::Arch> {
    let mut all = vec![pulp::Arch::Scalar, pulp::Arch::new()];
    #[cfg(target_arch = "x86_64")]
    all.extend(pulp::x86::V3::try_new().map(pulp::Arch::V3));
    all
}
