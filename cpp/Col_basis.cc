// Col_basis: its vectors, matrices and scalar products. Its files are in Col_basis_files.cc.
#include "ColorFull/Core/Orthogonal_basis.h"
#include "ColorFull/Core/Trace_basis.h"
#include "ColorFull/Core/Tree_level_gluon_basis.h"
#include "bridge/bases.h"

namespace ColorFull {

using namespace cfrs;

namespace {

/// Whether a user's class may have overridden a virtual function that the quick paths do not call.
bool is_derived_by_user(const Col_basis& basis) {
  const std::type_info& type = typeid(basis);
  return type != typeid(Trace_basis) && type != typeid(Tree_level_gluon_basis) && type != typeid(Orthogonal_basis) &&
         type != typeid(Trace_type_basis) && type != typeid(Col_basis);
}

template <class Row> void require_square(const Col_basis& basis, const std::vector<Row>& rows, const char* name) {
  if (rows.empty() && !basis.empty()) throw Error(std::string(name) + " is empty: compute or read the matrix first");
  require_size(basis, rows.size(), name);
  for (const Row& row : rows)
    if (row.size() != rows.size()) require_size(basis, row.size(), ("a row of " + std::string(name)).c_str());
}

/// A basis that only holds a matrix, read from a file, takes its size from that.
std::size_t checked_size(const Col_basis& basis, const cvec& u, const cvec& v) {
  const dmatr& rows = basis.d_spm;
  if (!basis.empty()) require_square(basis, rows, "d_spm");
  const auto is_short = [&](const dvec& row) { return row.size() != rows.size(); };
  if (u.size() != rows.size() || v.size() != rows.size() ||
      (basis.empty() && std::any_of(rows.begin(), rows.end(), is_short)))
    throw Error("vectors of sizes " + std::to_string(u.size()) + " and " + std::to_string(v.size()) +
                " do not fit d_spm, which has " + std::to_string(rows.size()) + " rows");
  return rows.size();
}

/// The indices of the entries that are not plainly zero.
std::vector<std::size_t> support(const Poly_vec& vector) {
  std::vector<std::size_t> indices;
  const Polynomial zero(0);
  for (std::size_t index = 0; index < vector.size(); ++index)
    if (vector.pv[index] != zero) indices.push_back(index);
  return indices;
}

std::vector<const Polynomial*> select(const Poly_vec& vector, const std::vector<std::size_t>& indices) {
  std::vector<const Polynomial*> entries;
  entries.reserve(indices.size());
  for (const std::size_t index : indices) entries.push_back(&vector.pv.at(index));
  return entries;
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
      if (save_d_spm) reals.push_back(ask<dvec>(evaluate_reals, Wire(row), numbers_of(Col_fun)));
      if (save_P_spm) polynomials.push_back(std::move(row));
    }
  } else if (save_P_spm) {
    const rust::Box<Symbolic> matrix =
        call(symbolic_matrix, kind_of(*this), Wire(cb), use_memoisation, numbers_of(Col_fun));
    fill_matrices(*matrix, size(), polynomials, save_d_spm ? &Col_fun : nullptr, reals);
  } else if (save_d_spm) {
    call(numeric_matrix, kind_of(*this), Wire(cb), numbers_of(Col_fun), use_memoisation, RealRows(reals));
  }
  P_spm.pm.swap(polynomials);
  d_spm.swap(reals);
  Matrix_keeper::filled(*this, Matrix_keeper::P_spm | Matrix_keeper::d_spm);
}

Polynomial Col_basis::ij_entry(int i, int j) const {
  return ask<Polynomial>(entry, kind_of(*this), Wire(std::vector<const Col_amp*>{&at(i), &at(j)}));
}

void Col_basis::leading_scalar_product_matrix() {
  if (!empty() && P_spm.size() != size()) scalar_product_matrix();
  Poly_matr polynomials = Col_fun.leading(P_spm);
  leading_d_spm = Col_fun.double_num(polynomials);
  leading_P_spm = std::move(polynomials);
  Matrix_keeper::filled(*this, Matrix_keeper::leading_P_spm | Matrix_keeper::leading_d_spm);
}

Polynomial Col_basis::scalar_product(const Col_amp& bra, const Col_amp& ket) {
  require_square(*this, P_spm.pm, "P_spm");
  Poly_vec left = decompose(bra);
  left.conjugate();
  const Poly_vec right = decompose(ket);
  const std::vector<std::size_t> rows = support(left);
  const std::vector<std::size_t> columns = support(right);
  const Wire right_entries(select(right, columns));
  poly_vec applied;
  for (const std::size_t row : rows)
    applied.push_back(ask<Polynomial>(dot, Wire(select(P_spm.pm.at(row), columns)), right_entries));
  return ask<Polynomial>(dot, Wire(select(left, rows)), Wire(applied));
}

cnum Col_basis::scalar_product_num(const Col_amp& bra, const Col_amp& ket) {
  const cvec u = Col_fun.cnum_num(decompose(bra));
  return scalar_product_num(u, Col_fun.cnum_num(decompose(ket)));
}

cnum Col_basis::scalar_product_num(const cvec& u, const cvec& v) {
  const std::size_t count = checked_size(*this, u, v);
  // Event loops call this with small bases, where an allocation would show.
  std::array<const double*, 128> few;  // NOLINT(*-member-init): written before it is read
  std::vector<const double*> many(count > few.size() ? count : 0);
  const double** const rows = many.empty() ? few.data() : many.data();
  for (std::size_t row = 0; row < count; ++row) rows[row] = d_spm[row].data();
  return cnum_of(call(dense_product, rows, doubles_of(u), doubles_of(v)));
}

cnum Col_basis::scalar_product_num_diagonal(const cvec& u, const cvec& v) {
  dvec diagonal(checked_size(*this, u, v));
  for (std::size_t row = 0; row < diagonal.size(); ++row) diagonal[row] = d_spm[row][row];
  return cnum_of(call(diagonal_product, doubles_of(diagonal), doubles_of(u), doubles_of(v)));
}

Poly_vec Col_basis::decompose(const Col_amp& /*amplitude*/) {
  throw Error("a bare Col_basis cannot decompose: use a Trace_basis or an Orthogonal_basis");
}

Col_amp Col_basis::exchange_gluon(uint vector, int i, int j) {
  const std::size_t index = checked_place(static_cast<int>(vector), size(), "Col_basis::exchange_gluon");
  return Col_fun.exchange_gluon(cb[index], i, j);
}

Poly_matr Col_basis::color_gamma(int i, int j) {
  Poly_matr gamma;
  const Kind kind = kind_of(*this);
  if (kind == Kind::TreeLevelGluon || (kind != Kind::General && !is_derived_by_user(*this))) {
    dmatr no_reals;
    fill_matrices(*call(exchange_matrix, kind, Wire(cb), i, j, numbers_of(Col_fun)), size(), gamma.pm, nullptr,
                  no_reals);
    return gamma;
  }
  gamma.pm.resize(size());
  for (uint vector = 0; vector < size(); ++vector) {
    Poly_vec column = decompose(exchange_gluon(vector, i, j));
    require_size(*this, column.size(), "the result of decompose");
    for (uint row = 0; row < size(); ++row) gamma.pm[row].append(std::move(column.pv[row]));
  }
  return gamma;
}

namespace {

template <class Visit> void for_each_parton(Col_str& a, Col_str& b, Visit visit) {
  for (Col_str* structure : {&a, &b})
    for (Quark_line& line : structure->cs)
      for (int& parton : line.ql) visit(parton);
}

}  // namespace

void Col_basis::rename_indices(Col_str& a, Col_str& b) const {
  std::size_t count = 0;
  for_each_parton(a, b, [&](int&) { ++count; });
  // Hosts call this in their inner loops, so only the numbers cross, and they stay on the stack if they can.
  std::array<Word, 64> few;  // NOLINT(*-member-init): it is written before it is read
  std::vector<Word> many = or_refuse([&] { return std::vector<Word>(count > few.size() ? count : 0); });
  Word* const first = many.empty() ? few.data() : many.data();
  Word* next = first;
  for_each_parton(a, b, [&](int& parton) { *next++ = parton; });
  call(renumber, rust::Slice<Word>(first, count));
  next = first;
  for_each_parton(a, b, [&](int& parton) { parton = *next++; });
}

}  // namespace ColorFull
