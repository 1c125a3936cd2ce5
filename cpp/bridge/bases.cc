#include "bases.h"

#include "ColorFull/Core/Orthogonal_basis.h"

using namespace ColorFull;

namespace cfrs {

Kind kind_of(const Col_basis& basis) {
  if (basis.is_Trace_basis()) return Kind::Trace;
  if (basis.is_Tree_level_gluon_basis()) return Kind::TreeLevelGluon;
  return basis.is_Orthogonal_basis() ? Kind::Orthogonal : Kind::General;
}

Process process_of(const Col_basis& basis, int n_loop) { return {kind_of(basis), basis.nq, basis.ng, n_loop}; }

void Matrix_keeper::filled(Col_basis& basis, unsigned matrices) {
  basis.matrices_of_vectors_ = (basis.matrices_of_vectors_ & ~matrices) | (basis.empty() ? 0 : matrices);
}

void Matrix_keeper::replace_vectors(Col_basis& basis, col_basis vectors, int nq, int ng) {
  const unsigned stale = basis.empty() ? basis.matrices_of_vectors_ : basis.cb == vectors ? 0 : ~0U;
  if ((stale & P_spm) != 0) basis.P_spm.clear();
  if ((stale & d_spm) != 0) basis.d_spm.clear();
  if ((stale & leading_P_spm) != 0) basis.leading_P_spm.clear();
  if ((stale & leading_d_spm) != 0) basis.leading_d_spm.clear();
  auto* const orthogonal = dynamic_cast<Orthogonal_basis*>(&basis);
  if (orthogonal != nullptr && (stale & diagonals) != 0) {
    orthogonal->diagonal_P_spm.clear();
    orthogonal->diagonal_d_spm.clear();
  }
  basis.cb = std::move(vectors);
  basis.nq = nq;
  basis.ng = ng;
  filled(basis, ~0U);
}

void require_size(const Col_basis& basis, std::size_t size, const char* what) {
  if (size != basis.size())
    throw Error(std::string(what) + " has size " + std::to_string(size) + ", but the basis has " +
                std::to_string(basis.size()) + " vectors");
}

}  // namespace cfrs
