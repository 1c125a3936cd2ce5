// What the benchmarks of the charges share.
#ifndef COLORFULLRS_BENCHES_SOFT_GLUONS_H
#define COLORFULLRS_BENCHES_SOFT_GLUONS_H

#include "ColorFull/Core/Color_charges.h"

/// Soft-gluon logarithms between partons in scattered directions, with a Coulomb phase.
inline ColorFull::cmatr soft_couplings(std::size_t partons) {
  ColorFull::cmatr c(partons, ColorFull::cvec(partons));
  for (std::size_t j = 0; j < partons; ++j)
    for (std::size_t i = 0; i < j; ++i)
      c[i][j] = c[j][i] = ColorFull::cnum(0.3 + 0.25 * std::sin(static_cast<double>(7 * i + j * j)), j == 1 ? 0.6 : 0);
  return c;
}

inline double checksum(const ColorFull::cvec& v) { return std::abs(v.front() + v[v.size() / 2] + v.back()); }

#endif
