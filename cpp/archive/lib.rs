//! Packs the library into an archive for CMake, so that the archive and the command share one compilation.

extern crate colorfull;
