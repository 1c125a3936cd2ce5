//! What a calculation needs from the machine and from the program that hosts it.

pub(crate) mod interrupt;
pub(crate) mod latest;
pub(crate) mod memory;
pub(crate) mod parallel;
pub(crate) mod settings;
pub(crate) mod simd;
pub(crate) mod warnings;
