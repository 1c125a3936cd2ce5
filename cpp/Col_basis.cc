// Col_basis: its vectors, matrices and scalar products. Its files are in Col_basis_files.cc.
#include "ColorFull/Core/Orthogonal_basis.h"
#include "ColorFull/Core/Trace_basis.h"
#include "ColorFull/Core/Tree_level_gluon_basis.h"
#include "bridge/bases.h"
#include "colorfull/src/ffi/operators.rs.h"

namespace ColorFull {

using namespace cfrs;

namespace {

/// Whether a user's class may have overridden a virtual function that the quick paths do not call.
bool is_derived_by_user(const Col_basis& basis) {
  const std::type_info& type = typeid(basis);
  return type != typeid(Trace_basis) && type != typeid(Tree_level_gluon_basis) && type != typeid(Orthogonal_basis) &&
         type != typeid(Trace_type_basis) && type != typeid(Col_basis);
}

/// Rust checks that a matrix is square. A basis that only holds one, read from a file, takes its size from that.
template <class Row> void require_rows(const Col_basis& basis, const std::vector<Row>& rows, const char* name) {
  if (rows.size() == basis.size() || basis.empty()) return;
  if (rows.empty()) throw Error(std::string(name) + " is empty: compute or read the matrix first");
  require_size(basis, rows.size(), name);
}

}  // namespace

Col_basis::~Col_basis() = default;

void Col_basis::append(col_basis vectors) { move_to_end(cb, vectors); }

void Col_basis::simplify() {
  col_basis simplified = cb;
  for (Col_amp& vector : simplified) vector.simplify();
  cb.swap(simplified);
}

int Col_basis::n_quark_check() const { return common_count(cb, &Col_amp::n_quark_check, "quark pairs"); }
int Col_basis::n_gluon_check() const { return common_count(cb, &Col_amp::n_gluon_check, "gluons"); }

void Col_basis::scalar_product_matrix_no_mem() { scalar_product_matrix(true, true, false); }

void Col_basis::scalar_product_matrix(bool save_P_spm, bool save_d_spm, bool use_memoisation) {
  poly_matr polynomials;
  dmatr reals;
  if (!use_memoisation && is_derived_by_user(*this)) {
    const int count = static_cast<int>(size());
    for (int i = 0; i < count; ++i) {
      Poly_vec row;
      for (int j = 0; j < count; ++j) row.append(ij_entry(i, j));
      if (save_d_spm) reals.push_back(call(real_values, row.pv, numbers_of(Col_fun)));
      if (save_P_spm) polynomials.push_back(std::move(row));
    }
  } else if (save_P_spm) {
    polynomials = call(symbolic_matrix, kind_of(*this), cb, use_memoisation, numbers_of(Col_fun), save_d_spm, reals);
  } else if (save_d_spm) {
    reals = call(numeric_matrix, kind_of(*this), cb, use_memoisation, numbers_of(Col_fun));
  }
  P_spm.pm.swap(polynomials);
  d_spm.swap(reals);
  Matrix_keeper::filled(*this, Matrix_keeper::P_spm | Matrix_keeper::d_spm);
}

Polynomial Col_basis::ij_entry(int i, int j) const { return call(entry, kind_of(*this), at(i), at(j)); }

void Col_basis::leading_scalar_product_matrix() {
  if (!empty() && P_spm.size() != size()) scalar_product_matrix();
  Poly_matr polynomials = Col_fun.leading(P_spm);
  leading_d_spm = Col_fun.double_num(polynomials);
  leading_P_spm = std::move(polynomials);
  Matrix_keeper::filled(*this, Matrix_keeper::leading_P_spm | Matrix_keeper::leading_d_spm);
}

Polynomial Col_basis::scalar_product(const Col_amp& bra, const Col_amp& ket) {
  require_rows(*this, P_spm.pm, "P_spm");
  const Poly_vec u = decompose(bra);
  return call(polynomial_product, u.pv, P_spm.pm, decompose(ket).pv);
}

cnum Col_basis::scalar_product_num(const Col_amp& bra, const Col_amp& ket) {
  const cvec u = Col_fun.cnum_num(decompose(bra));
  return scalar_product_num(u, Col_fun.cnum_num(decompose(ket)));
}

cnum Col_basis::scalar_product_num(const cvec& u, const cvec& v) {
  require_rows(*this, d_spm, "d_spm");
  return cnum_of(ask<Complex>(dense_product, u, d_spm, v));
}

cnum Col_basis::scalar_product_num_diagonal(const cvec& u, const cvec& v) {
  require_rows(*this, d_spm, "d_spm");
  return cnum_of(ask<Complex>(product_with_diagonal_of, u, d_spm, v));
}

Poly_vec Col_basis::decompose(const Col_amp& /*amplitude*/) {
  throw Error("a bare Col_basis cannot decompose: use a Trace_basis or an Orthogonal_basis");
}

Col_amp Col_basis::exchange_gluon(uint vector, int i, int j) {
  const std::size_t index = checked_place(static_cast<int>(vector), size(), "Col_basis::exchange_gluon");
  return Col_fun.exchange_gluon(cb[index], i, j);
}

Poly_matr Col_basis::color_operator(const std::string& text, bool products) const {
  return {call(operator_polynomials, kind_of(*this), cb, bytes_of(text), products)};
}

cmatr Col_basis::color_operator_num(const std::string& text, bool products) const {
  const cvec entries =
      state_of(call(operator_numbers, kind_of(*this), cb, bytes_of(text), products, numbers_of(Col_fun)));
  return or_refuse([&] {
    cmatr rows;
    for (std::size_t at = 0; at < entries.size(); at += size()) rows.emplace_back(&entries[at], &entries[at] + size());
    return rows;
  });
}

Poly_matr Col_basis::color_gamma(int i, int j) {
  const Kind kind = kind_of(*this);
  if (kind == Kind::TreeLevelGluon || (kind != Kind::General && !is_derived_by_user(*this)))
    return {call(exchange_matrix, kind, cb, i, j, numbers_of(Col_fun))};
  Poly_matr gamma;
  gamma.pm.resize(size());
  for (uint vector = 0; vector < size(); ++vector) {
    Poly_vec column = decompose(exchange_gluon(vector, i, j));
    require_size(*this, column.size(), "the result of decompose");
    for (uint row = 0; row < size(); ++row) gamma.pm[row].append(std::move(column.pv[row]));
  }
  return gamma;
}

void Col_basis::rename_indices(Col_str& a, Col_str& b) const {
  Col_str nothing;
  check(renumber_structures(a, &a == &b ? nothing : b));
}

}  // namespace ColorFull
