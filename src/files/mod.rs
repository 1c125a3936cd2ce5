//! Input and output: the bytes of a file, tables of amplitudes, and files that are replaced only when complete.

#[cfg(feature = "tables")]
mod amplitudes;
mod output_file;
mod parts;
mod source;
pub(crate) mod text;

#[cfg(feature = "tables")]
pub(crate) use amplitudes::{Amplitudes, name_of};
#[cfg(feature = "tables")]
pub use amplitudes::{read_amplitudes, read_square_matrices, read_square_matrix};
pub use output_file::OutputFile;
pub(crate) use parts::TextParts;
pub use source::Source;
