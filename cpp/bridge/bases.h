// What the basis classes share in talking to Rust.
#ifndef COLORFULLRS_BRIDGE_BASES_H
#define COLORFULLRS_BRIDGE_BASES_H

#include "ColorFull/Core/Col_basis.h"
#include "call.h"

namespace cfrs {

Kind kind_of(const ColorFull::Col_basis& basis);
Process process_of(const ColorFull::Col_basis& basis, int n_loop = 0);

/// The vectors of a standard trace-type basis.
ColorFull::col_basis standard_vectors(const Process& process);

/// Builds a matrix of polynomials, and its values too if `functions` is given.
void fill_matrices(const Symbolic& matrix, std::size_t size, ColorFull::poly_matr& rows,
                   const ColorFull::Col_functions* functions, ColorFull::dmatr& reals);

/// The components of an amplitude, by the general method for this kind of basis.
ColorFull::Poly_vec components(Kind kind, const ColorFull::Col_basis& basis, const ColorFull::Col_amp& amplitude);

/// Throws unless `size` is the number of vectors in the basis.
void require_size(const ColorFull::Col_basis& basis, std::size_t size, const char* what);

}  // namespace cfrs

#endif
