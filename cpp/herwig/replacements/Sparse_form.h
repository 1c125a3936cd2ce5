// Matchbox's matrices at large N, of which little more than the diagonal is left.
#ifndef COLORFULLRS_HERWIG_SPARSE_FORM_H
#define COLORFULLRS_HERWIG_SPARSE_FORM_H

#include <stdexcept>
#include <string>
#include <vector>

namespace cfrs {

/// A real symmetric matrix, without its zeros.
class Sparse_form {
public:
  template <class Matrix> explicit Sparse_form(const Matrix& matrix) : size_(matrix.size1()) {
    for (unsigned row = 0; row < size_; ++row)
      for (unsigned column = row; column < size_; ++column)
        if (matrix(row, column) != 0) entries_.push_back({row, column, (row == column ? 1 : 2) * matrix(row, column)});
  }

  /// The sum of conj(v) times the matrix times v, for a map from helicities to vectors.
  template <class Helicities> double square(const Helicities& amplitudes) const {
    double sum = 0;
    for (const auto& helicity : amplitudes) {
      if (helicity.second.size() != size_)
        throw std::invalid_argument("an amplitude has " + std::to_string(helicity.second.size()) +
                                    " entries, but its basis has " + std::to_string(size_) + " vectors");
      const auto* const v = &*helicity.second.begin();
      for (const Entry& entry : entries_)
        sum += entry.weight *
               (v[entry.row].real() * v[entry.column].real() + v[entry.row].imag() * v[entry.column].imag());
    }
    return sum;
  }

private:
  /// One above the diagonal stands for its mirror image too.
  struct Entry {
    unsigned row;
    unsigned column;
    double weight;
  };

  std::size_t size_;
  std::vector<Entry> entries_;
};

}  // namespace cfrs

#endif
