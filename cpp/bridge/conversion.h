// What the class and the C functions for conversions share.
#ifndef COLORFULLRS_BRIDGE_CONVERSION_H
#define COLORFULLRS_BRIDGE_CONVERSION_H

#include "batches.h"
#include "colorfull/src/ffi/conversion.rs.h"

namespace cfrs {

/// Checks the bare arrays of some states, and converts them.
inline void run_conversion(const Conversion& conversion, const double* v, std::size_t count, double* results) {
  const auto states = array_of(v, {count, conversion_size(conversion, false), 2});
  const auto room = array_of(results, {count, conversion_size(conversion, true), 2});
  require_apart(states, room);
  conversion_write(conversion, states, room);
}

}  // namespace cfrs

#endif
