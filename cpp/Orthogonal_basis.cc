#include "ColorFull/Core/Orthogonal_basis.h"

#include "bridge/bases.h"
#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

namespace {

template <class Entry>
std::vector<std::vector<Entry>> with_zeros(const std::vector<Entry>& diagonal, const Entry& zero) {
  using Rows = std::vector<std::vector<Entry>>;
  Rows rows = or_refuse([&] { return Rows(diagonal.size(), std::vector<Entry>(diagonal.size(), zero)); });
  for (std::size_t index = 0; index < diagonal.size(); ++index) rows[index][index] = diagonal[index];
  return rows;
}

}  // namespace

void Orthogonal_basis::diagonal_scalar_product_matrix(bool save_P_spm, bool save_d_spm, bool use_memoisation) {
  Poly_vec polynomials;
  dvec reals;
  if (save_P_spm || !use_memoisation) {
    polynomials = call(norms, cb, use_memoisation, numbers_of(Col_fun));
    if (save_d_spm) reals = call(real_values, polynomials.pv, numbers_of(Col_fun));
    if (!save_P_spm) polynomials.clear();
  } else if (save_d_spm) {
    reals = call(numeric_norms, cb, numbers_of(Col_fun));
  }
  diagonal_P_spm = std::move(polynomials);
  diagonal_d_spm = std::move(reals);
  Matrix_keeper::filled(*this, Matrix_keeper::diagonals);
}

void Orthogonal_basis::scalar_product_matrix(bool save_P_spm, bool save_d_spm, bool use_memoisation) {
  diagonal_scalar_product_matrix(save_P_spm, save_d_spm, use_memoisation);
  P_spm.clear();
  for (poly_vec& row : with_zeros(diagonal_P_spm.pv, Polynomial(0))) P_spm.append(std::move(row));
  d_spm = with_zeros(diagonal_d_spm, 0.0);
  Matrix_keeper::filled(*this, Matrix_keeper::P_spm | Matrix_keeper::d_spm);
}

Poly_vec Orthogonal_basis::decompose(const Col_amp& amplitude) {
  Poly_vec result = call(cfrs::decompose, Kind::Orthogonal, cb, amplitude, numbers_of(Col_fun));
  // ColorFull leaves the diagonal filled after a decomposition.
  if (diagonal_d_spm.size() != size()) diagonal_scalar_product_matrix(true, true, true);
  return result;
}

Polynomial Orthogonal_basis::scalar_product(const Col_amp& bra, const Col_amp& ket) {
  const Poly_vec left = decompose(bra);
  const Poly_vec right = decompose(ket);
  // The components belong to the vectors as they are now, and so must the squares.
  diagonal_P_spm = call(norms, cb, true, numbers_of(Col_fun));
  for (const Poly_vec* components : {&left, &right}) require_size(*this, components->size(), "the result of decompose");
  return call(polynomial_diagonal_product, left.pv, diagonal_P_spm.pv, right.pv);
}

cnum Orthogonal_basis::scalar_product_num(const Col_amp& bra, const Col_amp& ket) {
  const cvec u = Col_fun.cnum_num(decompose(bra));
  const cvec v = Col_fun.cnum_num(decompose(ket));
  diagonal_d_spm = call(numeric_norms, cb, numbers_of(Col_fun));
  return scalar_product_num(u, v);
}

cnum Orthogonal_basis::scalar_product_num(const cvec& u, const cvec& v) {
  require_size(*this, u.size(), "the first vector");
  require_size(*this, v.size(), "the second vector");
  if (diagonal_d_spm.size() != size()) {
    diagonal_d_spm = call(numeric_norms, cb, numbers_of(Col_fun));
    Matrix_keeper::filled(*this, Matrix_keeper::diagonals);
  }
  return cnum_of(ask<Complex>(diagonal_product, u, diagonal_d_spm, v));
}

std::string Orthogonal_basis::diagonal_spm_file_name(bool leading, bool polynomials) const {
  return std::string(call(matrix_file_name, process_of(*this), numbers_of(Col_fun), polynomials, leading, true));
}

void Orthogonal_basis::write_out_diagonal_d_spm(std::string filename) const { write_value(filename, diagonal_d_spm); }
void Orthogonal_basis::write_out_diagonal_P_spm(std::string filename) const { write_value(filename, diagonal_P_spm); }

void Orthogonal_basis::write_out_diagonal_spm(const dvec& diagonal, bool leading) const {
  write_value(in_default_folder(diagonal_spm_file_name(leading, false)), diagonal);
}

void Orthogonal_basis::write_out_diagonal_spm(const Poly_vec& diagonal, bool leading) const {
  write_value(in_default_folder(diagonal_spm_file_name(leading, true)), diagonal);
}

}  // namespace ColorFull
