//! Input and output: the bytes of a file, tables of amplitudes, and files that are replaced only when complete.

#[cfg(feature = "tables")]
mod amplitudes;
mod compressed;
mod output_file;
mod source;

#[cfg(feature = "tables")]
pub(crate) use amplitudes::Amplitudes;
#[cfg(feature = "tables")]
pub use amplitudes::{amplitudes_from_bytes, read_amplitudes};
pub use output_file::OutputFile;
pub use source::Source;
pub(crate) use source::read_bytes;
