#include "ColorFull/Core/Tree_level_gluon_basis.h"

#include "bridge/bases.h"

namespace ColorFull {

void Tree_level_gluon_basis::create_basis(int n_gluon) {
  cfrs::Matrix_keeper::replace_vectors(
      *this, cfrs::call(cfrs::standard_vectors, cfrs::Process{cfrs::Kind::TreeLevelGluon, 0, n_gluon, 0}), 0, n_gluon);
  max_ql = 1;
}

}  // namespace ColorFull
