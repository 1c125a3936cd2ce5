#include "ColorFull/Core/Trace_basis.h"

#include "bridge/bases.h"

namespace ColorFull {

void Trace_basis::create_basis(int n_quark, int n_gluon) {
  create_basis(n_quark, n_gluon, std::numeric_limits<int>::max());
}

void Trace_basis::create_basis(int n_quark, int n_gluon, int n_loop) {
  cfrs::Matrix_keeper::replace_vectors(
      *this, cfrs::call(cfrs::standard_vectors, cfrs::Process{cfrs::Kind::Trace, n_quark, n_gluon, n_loop}), n_quark,
      n_gluon);
  max_ql = static_cast<int>(cb.back().at(0).size());
}

}  // namespace ColorFull
