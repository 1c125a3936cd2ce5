#ifndef COLORFULLRS_TRACE_BASIS_H
#define COLORFULLRS_TRACE_BASIS_H

#include "Trace_type_basis.h"

namespace ColorFull {

/// All products of open and closed quark lines, in normal order.
/// Quarks are 1, 3, ..., antiquarks 2, 4, ..., and the gluons follow.
class Trace_basis : public Trace_type_basis {
public:
  Trace_basis() { trace_basis = true; }
  Trace_basis(int n_quark, int n_gluon) : Trace_basis() { create_basis(n_quark, n_gluon); }
  Trace_basis(int n_quark, int n_gluon, int n_loop) : Trace_basis() { create_basis(n_quark, n_gluon, n_loop); }

  /// Valid to all orders. n_quark counts pairs.
  void create_basis(int n_quark, int n_gluon);
  /// Only the vectors with at most max(n_quark, 1) + n_loop lines: those of pure QCD at n_loop loops.
  void create_basis(int n_quark, int n_gluon, int n_loop);
};

}  // namespace ColorFull

#endif
