#ifndef COLORFULLRS_COL_BASIS_H
#define COLORFULLRS_COL_BASIS_H

#include "Col_functions.h"

namespace cfrs {
struct Matrix_keeper;
}

namespace ColorFull {

using col_basis = std::vector<Col_amp>;

/// A list of vectors and their scalar products. Every result follows what the members hold at the call.
class Col_basis {
public:
  /// The numbers of quark pairs and gluons, set by creating or reading a basis.
  int nq = 0;
  int ng = 0;
  col_basis cb;
  /// The scalar product matrix and its large-Nc limit, as Polynomials and as numbers.
  Poly_matr P_spm;
  Poly_matr leading_P_spm;
  dmatr d_spm;
  dmatr leading_d_spm;
  Col_functions Col_fun;

  Col_basis() = default;
  Col_basis(const Col_basis&) = default;
  Col_basis(Col_basis&&) = default;
  Col_basis& operator=(const Col_basis&) = default;
  Col_basis& operator=(Col_basis&&) = default;
  virtual ~Col_basis();

  bool is_Trace_basis() const { return trace_basis; }
  bool is_Tree_level_gluon_basis() const { return tree_level_gluon_basis; }
  bool is_Orthogonal_basis() const { return orthogonal_basis; }

  const Col_amp& at(int i) const { return cb.at(i); }
  Col_amp& at(int i) { return cb.at(i); }
  uint size() const { return static_cast<uint>(cb.size()); }
  bool empty() const { return cb.empty(); }
  /// Removes the vectors. The matrices stay, until other vectors are created or read.
  void clear() { cb.clear(); }
  void append(Col_amp vector) { cb.push_back(std::move(vector)); }
  void append(col_basis vectors);
  void simplify();
  /// Col_str's counts, on which all terms of all vectors must agree.
  int n_quark_check() const;
  int n_gluon_check() const;

  /// Computes P_spm and d_spm.
  void scalar_product_matrix() { scalar_product_matrix(true, true, true); }
  /// Computes d_spm, and clears P_spm.
  void scalar_product_matrix_num() { scalar_product_matrix(false, true, true); }
  /// Compute the matrices with every entry contracted afresh, as a cross-check.
  virtual void scalar_product_matrix_no_mem();
  void scalar_product_matrix_num_no_mem() { scalar_product_matrix(false, true, false); }
  /// Computes leading_P_spm and leading_d_spm from P_spm, and first P_spm if it is missing.
  void leading_scalar_product_matrix();

  /// Decomposes both amplitudes, and uses P_spm.
  virtual Polynomial scalar_product(const Col_amp& bra, const Col_amp& ket);
  /// Decomposes both amplitudes, and uses d_spm.
  virtual cnum scalar_product_num(const Col_amp& bra, const Col_amp& ket);
  /// conj(u) d_spm v. The matrix is taken to be symmetric, and its lower triangle is read.
  virtual cnum scalar_product_num(const cvec& u, const cvec& v);
  /// conj(u) d_spm v, with only the diagonal of d_spm.
  cnum scalar_product_num_diagonal(const cvec& u, const cvec& v);

  /// The components of an amplitude. Each kind of basis has its own way; a bare Col_basis has none.
  virtual Poly_vec decompose(const Col_amp& amplitude);
  /// Col_functions::exchange_gluon on one vector.
  Col_amp exchange_gluon(uint vector, int i, int j);
  /// Column k holds the components of exchange_gluon(k, i, j). Mind that function's sign.
  Poly_matr color_gamma(int i, int j);
  /// The matrix of an operator in the charges Ti(a), such as "(T1+T2)^2". The charges add up to zero. Column k holds
  /// the components of the image of vector k, and it throws if there are none. With `products`, it is <a|O|b>.
  Poly_matr color_operator(const std::string& text, bool products = false) const;
  /// The same for Col_fun's Nc and TR.
  cmatr color_operator_num(const std::string& text, bool products = false) const;
  /// Numbers the partons of a 1, 2, 3, ... as they stand, and renames b to match.
  void rename_indices(Col_str& a, Col_str& b) const;

  /// The default file names. The functions below that take no name use them.
  std::string basis_file_name() const;
  std::string spm_file_name(bool leading, bool polynomials) const;

  /// Like create_basis, this clears the matrices of the old vectors. One that was read into an empty basis stays.
  virtual void read_in_Col_basis(std::string filename);
  virtual void read_in_Col_basis();
  void read_in_d_spm(std::string filename);
  void read_in_d_spm() { read_in_d_spm(spm_file_name(false, false)); }
  void read_in_P_spm(std::string filename);
  void read_in_P_spm() { read_in_P_spm(spm_file_name(false, true)); }
  void read_in_leading_d_spm(std::string filename);
  void read_in_leading_d_spm() { read_in_leading_d_spm(spm_file_name(true, false)); }
  void read_in_leading_P_spm(std::string filename);
  void read_in_leading_P_spm() { read_in_leading_P_spm(spm_file_name(true, true)); }

  virtual void write_out_Col_basis(std::string filename) const;
  virtual void write_out_Col_basis() const;
  void write_out_d_spm(std::string filename) const;
  void write_out_d_spm() const;
  void write_out_P_spm(std::string filename) const;
  void write_out_P_spm() const;
  void write_out_leading_d_spm(std::string filename) const;
  void write_out_leading_d_spm() const;
  void write_out_leading_P_spm(std::string filename) const;
  void write_out_leading_P_spm() const;

  friend std::ostream& operator<<(std::ostream& out, const Col_basis& basis);

protected:
  bool trace_basis = false;
  bool tree_level_gluon_basis = false;
  bool orthogonal_basis = false;

  /// Computes the matrices that are asked for, and clears the other.
  virtual void scalar_product_matrix(bool save_P_spm, bool save_d_spm, bool use_memoisation);
  /// One entry. A derived class's version is used by the *_no_mem functions.
  virtual Polynomial ij_entry(int i, int j) const;
  virtual std::ostream& write_out_Col_basis_to_stream(std::ostream& out) const;

private:
  friend struct cfrs::Matrix_keeper;

  /// A bit for each matrix that was computed or read while there were vectors.
  unsigned matrices_of_vectors_ = 0;
};

std::ostream& operator<<(std::ostream& out, const col_basis& vectors);
std::ostream& operator<<(std::ostream& out, const Col_basis& basis);

}  // namespace ColorFull

#endif
