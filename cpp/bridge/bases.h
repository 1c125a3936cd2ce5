// What the basis classes share in talking to Rust.
#ifndef COLORFULLRS_BRIDGE_BASES_H
#define COLORFULLRS_BRIDGE_BASES_H

#include "ColorFull/Core/Col_basis.h"
#include "call.h"

namespace cfrs {

Kind kind_of(const ColorFull::Col_basis& basis);
Process process_of(const ColorFull::Col_basis& basis, int n_loop = 0);

/// Keeps a basis's matrices from outliving the vectors that they belong to.
struct Matrix_keeper {
  enum Matrices : std::uint8_t { P_spm = 1, d_spm = 2, leading_P_spm = 4, leading_d_spm = 8, diagonals = 16 };

  /// Notes that these matrices have just been filled.
  static void filled(ColorFull::Col_basis& basis, unsigned matrices);
  static void replace_vectors(ColorFull::Col_basis& basis, ColorFull::col_basis vectors, int nq, int ng);
};

/// Throws unless `size` is the number of vectors in the basis.
void require_size(const ColorFull::Col_basis& basis, std::size_t size, const char* what);

}  // namespace cfrs

#endif
