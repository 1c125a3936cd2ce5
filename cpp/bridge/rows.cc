#include "rows.h"

namespace cfrs {

void RealRows::reserve(std::size_t size) const {
  rows_.resize(size);
  for (auto& row : rows_) row.reserve(size);
}

double* RealRows::row(std::size_t index) const noexcept {
  ColorFull::dvec& row = rows_[index];
  row.resize(rows_.size());
  return row.data();
}

void PolynomialRows::fill(std::size_t index, rust::Slice<const std::uint32_t> values) const {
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
