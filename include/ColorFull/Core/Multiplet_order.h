#ifndef COLORFULLRS_MULTIPLET_ORDER_H
#define COLORFULLRS_MULTIPLET_ORDER_H

#include "Color_sum.h"
#include "Orthogonal_basis.h"

namespace ColorFull {

/// The order of the vectors in an orthonormal multiplet basis of any size, without the vectors. It is made for one
/// integer Nc, and has a Trace_basis's partons or those of a list. Color_sum::of and Color_charges::of work on its
/// states.
///
/// One object may serve several threads. Copies share their tables.
class Multiplet_order {  // NOLINT(*-special-member-functions)
public:
  /// The partons are coupled in the order 1, 2, 3, ...
  Multiplet_order(int nq, int ng, const Col_functions& functions = Col_functions());
  static Multiplet_order coupled(int nq, int ng, const std::vector<int>& coupling_order,
                                 const Col_functions& functions = Col_functions());
  /// For partons that are listed by UFO's codes 1, 3, 6, 8 and 10, with a minus sign for a conjugate. They are numbered
  /// from 1 as listed, and may have a baryon number.
  static Multiplet_order of_partons(const std::vector<int>& partons, const std::vector<int>& coupling_order = {},
                                    const Col_functions& functions = Col_functions());

  // Moving copies, so that no object is ever left without its tables.
  Multiplet_order(const Multiplet_order&) = default;
  Multiplet_order& operator=(const Multiplet_order&) = default;
  ~Multiplet_order() = default;

  /// The number of basis vectors, which is the length of every state.
  std::size_t size() const;
  /// The representation after each parton, for the i-th vector. It throws std::out_of_range if there is none.
  std::vector<Multiplet> multiplets(std::size_t i) const;

  /// The components of an amplitude.
  cvec decompose(const Col_amp& amplitude) const;
  /// The components of a text in any notation, such as "T(3,4,1,2)".
  cvec decompose_text(const std::string& expression) const;
  /// The components here of a state that is given in a trace, tree-gluon or adjoint basis, or in other multiplets.
  cvec convert(const cvec& v, const Basis_order& source) const;
  cvec convert(const cvec& v, const Multiplet_order& source) const;
  /// How the square of a state divides among the representations of the first `coupled` partons, by their names.
  std::vector<std::pair<std::string, double>> spread(const cvec& v, int coupled) const;

private:
  friend class Color_charges;
  friend class Color_sum;
  struct Tables;
  Multiplet_order() = default;

  std::shared_ptr<const Tables> tables_;
};

}  // namespace ColorFull

#endif
