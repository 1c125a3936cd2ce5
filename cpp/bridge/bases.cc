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

namespace {

void append_shape(col_basis& vectors, const Process& process, std::size_t shape) {
  const rust::Vec<Word> answer = call(vectors_of_shape, process, shape);
  Reader reader(answer);
  const std::size_t count = reader.length();
  std::vector<int> lengths;
  reader.get(lengths);
  for (std::size_t index = 0; index < count; ++index) {
    vectors.emplace_back();
    vectors.back().ca.emplace_back();
    col_str& lines = vectors.back().ca.back().cs;
    lines = col_str(lengths.size());
    for (std::size_t line = 0; line < lengths.size(); ++line) {
      lines[line].open = static_cast<int>(line) < process.quarks;
      reader.get_partons(lines[line].ql, lengths[line]);
    }
  }
}

}  // namespace

col_basis standard_vectors(const Process& process) {
  const std::size_t size = call(basis_size, process);
  return or_refuse([&] {
    col_basis vectors;
    vectors.reserve(size);
    for (std::size_t shape = 0; vectors.size() < size; ++shape) append_shape(vectors, process, shape);
    return vectors;
  });
}

void fill_matrices(const Symbolic& matrix, std::size_t size, poly_matr& rows, const Col_functions* functions,
                   dmatr& reals) {
  const auto values = ask<poly_vec>(distinct_values, matrix);
  dvec real_values;
  if (functions != nullptr) {
    ask_into(real_values, evaluate_reals, Wire(values), numbers_of(*functions));
    reals.resize(size);
  }
  rows.resize(size);
  call(fill_rows, matrix, PolynomialRows(values, rows, real_values, reals));
}

Poly_vec components(Kind kind, const Col_basis& basis, const Col_amp& amplitude) {
  using Entries = std::vector<std::pair<int, Polynomial>>;
  auto entries = ask<Entries>(decompose, kind, Wire(basis.cb), Wire(amplitude), numbers_of(basis.Col_fun));
  poly_vec dense = zero_polynomials(basis.size());
  for (auto& entry : entries) dense[entry.first] = std::move(entry.second);
  return {std::move(dense)};
}

poly_vec zero_polynomials(std::size_t size) {
  return or_refuse([&] { return poly_vec(size, Polynomial(0)); });  // NOLINT(*-braced-init-list)
}

void require_size(const Col_basis& basis, std::size_t size, const char* what) {
  if (size != basis.size())
    throw Error(std::string(what) + " has size " + std::to_string(size) + ", but the basis has " +
                std::to_string(basis.size()) + " vectors");
}

}  // namespace cfrs
