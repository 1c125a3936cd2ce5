#ifndef COLORFULLRS_TRACE_TYPE_BASIS_H
#define COLORFULLRS_TRACE_TYPE_BASIS_H

#include "Col_basis.h"

namespace ColorFull {

/// What Trace_basis and Tree_level_gluon_basis share: each vector is one product of quark lines.
class Trace_type_basis : public Col_basis {
public:
  /// Reads the coefficients off. Structures that the basis lacks are dropped.
  Poly_vec decompose(const Col_amp& amplitude) override;

  /// The vectors of this basis that a structure with one gluon fewer goes to when `emitter` emits:
  /// first the one with coefficient +1, then the one with -1. A missing one is -1.
  std::pair<int, int> new_vector_numbers(const Col_str& structure, int emitter);
  /// The vectors that an emission leads to from vector `old_number` of the standard basis with one gluon fewer. It uses
  /// nq and ng, not cb.
  std::pair<int, int> new_vector_numbers(int old_number, int emitter, int n_loop) const;

protected:
  /// The most lines that a vector of the created basis may have.
  int max_ql = 0;
};

}  // namespace ColorFull

#endif
