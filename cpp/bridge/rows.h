// Matrices that Rust fills in place, a row at a time and from several threads.
#ifndef COLORFULLRS_BRIDGE_ROWS_H
#define COLORFULLRS_BRIDGE_ROWS_H

#include <cstdint>

#include "ColorFull/Core/Poly_matr.h"
#include "rust/cxx.h"

namespace cfrs {

class RealRows {
public:
  explicit RealRows(ColorFull::dmatr& rows) : rows_(rows) {}

  /// Allocates on the calling thread, but leaves it to `row` to touch the memory.
  void reserve(std::size_t size) const;
  double* row(std::size_t index) const noexcept;

private:
  ColorFull::dmatr& rows_;
};

class PolynomialRows {
public:
  /// Both matrices must have their rows, still empty. `reals` is filled too unless it has none.
  PolynomialRows(const ColorFull::poly_vec& values, ColorFull::poly_matr& rows, const ColorFull::dvec& real_values,
                 ColorFull::dmatr& reals)
      : values_(values), rows_(rows), real_values_(real_values), reals_(reals) {}

  void fill(std::size_t index, rust::Slice<const std::uint32_t> values) const;

private:
  const ColorFull::poly_vec& values_;
  ColorFull::poly_matr& rows_;
  const ColorFull::dvec& real_values_;
  ColorFull::dmatr& reals_;
};

}  // namespace cfrs

#endif
