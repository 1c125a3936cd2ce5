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

// These are inline, so that the Rust half links by itself.
inline void RealRows::reserve(std::size_t size) const {
  rows_.resize(size);
  for (auto& row : rows_) row.reserve(size);
}

inline double* RealRows::row(std::size_t index) const noexcept {
  ColorFull::dvec& row = rows_[index];
  row.resize(rows_.size());
  return row.data();
}

inline void PolynomialRows::fill(std::size_t index, rust::Slice<const std::uint32_t> values) const {
  const std::uint32_t* const first = values.data();
  const std::size_t size = values.size();
  ColorFull::poly_vec& row = rows_[index].pv;
  row.reserve(size);
  for (std::size_t column = 0; column < size; ++column) row.push_back(values_[first[column]]);
  if (reals_.empty()) return;
  ColorFull::dvec& reals = reals_[index];
  reals.resize(size);
  for (std::size_t column = 0; column < size; ++column) reals[column] = real_values_[first[column]];
}

}  // namespace cfrs

#endif
