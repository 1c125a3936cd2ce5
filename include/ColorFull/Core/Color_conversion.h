#ifndef COLORFULLRS_COLOR_CONVERSION_H
#define COLORFULLRS_COLOR_CONVERSION_H

#include "Col_functions.h"

namespace ColorFull {

/// Takes states from one standard basis into another. One object may serve several threads, and copies share their
/// tables.
class Color_conversion {  // NOLINT(*-special-member-functions)
public:
  /// The partons are UFO's codes, such as {8, 8, 3, -3}. A kind of basis is "trace", "tree-gluon", "adjoint",
  /// "multiplet" or "orthogonal". A trace basis has the vectors that n_loop loops need.
  Color_conversion(const std::vector<int>& partons, const std::string& from, const std::string& to,
                   int n_loop = std::numeric_limits<int>::max(), const Col_functions& functions = Col_functions());

  // Moving copies, so that no object is ever left without its tables.
  Color_conversion(const Color_conversion&) = default;
  Color_conversion& operator=(const Color_conversion&) = default;
  ~Color_conversion() = default;

  /// The length of a state before and after.
  std::size_t source_size() const;
  std::size_t target_size() const;

  /// It throws if the state is no combination of the target's vectors.
  cvec convert(const cvec& v) const;
  /// For `count` states that stand one after the other. The results must not overlap them.
  void convert_many(const cnum* v, std::size_t count, cnum* results) const;

private:
  struct Tables;
  std::shared_ptr<const Tables> tables_;
};

}  // namespace ColorFull

#endif
