#ifndef COLORFULLRS_TREE_LEVEL_GLUON_BASIS_H
#define COLORFULLRS_TREE_LEVEL_GLUON_BASIS_H

#include "Trace_type_basis.h"

namespace ColorFull {

/// Single traces that start with 1 and have 2 before 3. Each stands for itself plus (-1)^ng times its
/// reverse: cb holds the first alone, while matrices, files and << include both.
class Tree_level_gluon_basis : public Trace_type_basis {
public:
  Tree_level_gluon_basis() { tree_level_gluon_basis = true; }
  Tree_level_gluon_basis(int n_gluon) : Tree_level_gluon_basis() { create_basis(n_gluon); }

  void create_basis(int n_gluon);
};

}  // namespace ColorFull

#endif
