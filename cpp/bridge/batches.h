// The checks on a caller's bare arrays, which the C++ and the C interface share. They throw std::invalid_argument.
#ifndef COLORFULLRS_BRIDGE_BATCHES_H
#define COLORFULLRS_BRIDGE_BATCHES_H

#include <functional>

#include "ColorFull/Core/Color_sum.h"
#include "call.h"
#include "colorfull/src/ffi/sum.rs.h"

namespace cfrs {

inline void require(bool holds, const char* message) {
  if (!holds) throw std::invalid_argument(message);
}

inline void require_count(std::size_t given, std::size_t expected, const char* what) {
  if (given != expected)
    throw std::invalid_argument(what + (" is " + std::to_string(given)) + ", but must be " + std::to_string(expected));
}

/// For the C++ classes, which throw only Error.
template <class Work> auto as_errors(Work work) -> decltype(work()) {
  try {
    return work();
  } catch (const std::invalid_argument& error) {
    throw ColorFull::Error(error.what());
  }
}

/// The array of as many numbers as the product of `extents`.
template <class Real> rust::Slice<Real> array_of(Real* start, std::initializer_list<std::size_t> extents) {
  if (std::find(extents.begin(), extents.end(), 0) != extents.end()) return {};
  std::ptrdiff_t bytes = sizeof(Real);
  for (const std::size_t extent : extents)
    require(!__builtin_mul_overflow(bytes, extent, &bytes), "the counts describe an array larger than any memory");
  require(start != nullptr, "an argument is a null pointer");
  return {start, bytes / sizeof(Real)};
}

template <class Real> void require_apart(rust::Slice<const Real> read, rust::Slice<Real> written) {
  const std::less<const Real*> is_before;
  require(read.empty() || written.empty() || !is_before(written.data(), read.data() + read.size()) ||
              !is_before(read.data(), written.data() + written.size()),
          "the result overlaps the amplitude");
}

inline decltype(&sum_split) split_function(double) { return sum_split; }
inline decltype(&sum_split_floats) split_function(float) { return sum_split_floats; }

template <class Real>
void run_split(const ColorSum& sum, const ColorFull::Split_amplitudes<Real>& in, bool with_correlators, Real* out) {
  require_count(in.length, sum.size(), "the length of the amplitude");
  if (in.stride < in.count) require_count(in.stride, in.count, "the stride, which is below the number of events,");
  const std::size_t side = with_correlators ? sum.highest_parton() : 1;
  const rust::Slice<Real> results = array_of(out, {in.count, side, side});
  const auto plane = [&](const Real* start) {
    const auto whole = array_of(start, {in.helicities, in.length, in.count == 0 ? 0 : in.stride});
    // The last row may end with its events.
    const auto used = array_of(start, {whole.empty() ? 0 : whole.size() - (in.stride - in.count)});
    require_apart(used, results);
    return used;
  };
  const rust::Slice<const Real> re = plane(in.re), im = plane(in.im);
  const bool needs_ones = in.weights == nullptr && in.helicities > 1 && in.count > 0;
  const std::vector<Real> ones(needs_ones ? in.helicities : 0, 1);
  const Real one = 1;
  const Real* const unweighted = needs_ones ? ones.data() : &one;
  const auto weights = array_of(in.weights != nullptr ? in.weights : unweighted, {in.count == 0 ? 0 : in.helicities});
  require_apart(weights, results);
  split_function(one)(sum, Split{in.count, in.stride, with_correlators}, re, im, weights, results);
}

}  // namespace cfrs

#endif
