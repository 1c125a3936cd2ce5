// What the classes and the C functions for the colour charges share.
#ifndef COLORFULLRS_BRIDGE_CHARGES_H
#define COLORFULLRS_BRIDGE_CHARGES_H

#include "batches.h"
#include "colorfull/src/ffi/evolution.rs.h"

namespace cfrs {

/// Checks the bare arrays of many states and their coefficients, and applies the dipoles or their exponential.
inline void run_many(const ColorCharges& charges, bool exponentiates, const double* v, std::size_t count,
                     const double* c, std::size_t c_count, double* results) {
  if (c_count != 1) require_count(c_count, count, "the number of matrices, which is not 1,");
  const auto states = array_of(v, {count, charges.size(), 2});
  const auto matrices = array_of(c, {c_count, charges.partons(), charges.partons(), 2});
  const auto room = array_of(results, {count, charges.size(), 2});
  require_apart(states, room);
  require_apart(matrices, room);
  charges_many(charges, exponentiates, states, matrices, room);
}

}  // namespace cfrs

#endif
