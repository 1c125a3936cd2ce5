#include "bases.h"

using namespace ColorFull;

namespace cfrs {

Kind kind_of(const Col_basis& basis) {
  if (basis.is_Trace_basis()) return Kind::Trace;
  if (basis.is_Tree_level_gluon_basis()) return Kind::TreeLevelGluon;
  return basis.is_Orthogonal_basis() ? Kind::Orthogonal : Kind::General;
}

Process process_of(const Col_basis& basis, int n_loop) { return {kind_of(basis), basis.nq, basis.ng, n_loop}; }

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
  try {
    col_basis vectors;
    vectors.reserve(size);
    for (std::size_t shape = 0; vectors.size() < size; ++shape) append_shape(vectors, process, shape);
    return vectors;
  } catch (const std::bad_alloc&) {
    throw Error("there is no memory for a basis of " + std::to_string(size) + " vectors");
  }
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
  poly_vec dense(basis.size(), Polynomial(0));
  for (auto& entry : entries) dense[entry.first] = std::move(entry.second);
  return {std::move(dense)};
}

void require_size(const Col_basis& basis, std::size_t size, const char* what) {
  if (size != basis.size())
    throw Error(std::string(what) + " has size " + std::to_string(size) + ", but the basis has " +
                std::to_string(basis.size()) + " vectors");
}

}  // namespace cfrs
