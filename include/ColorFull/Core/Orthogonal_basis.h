#ifndef COLORFULLRS_ORTHOGONAL_BASIS_H
#define COLORFULLRS_ORTHOGONAL_BASIS_H

#include "Col_basis.h"

namespace ColorFull {

/// A basis whose vectors are taken to be orthogonal, such as a multiplet basis.
class Orthogonal_basis : public Col_basis {
public:
  /// The squares of the vectors.
  dvec diagonal_d_spm;
  Poly_vec diagonal_P_spm;

  Orthogonal_basis() { orthogonal_basis = true; }

  /// Computes both diagonals, and P_spm and d_spm with zeros elsewhere.
  void scalar_product_matrix() { scalar_product_matrix(true, true, true); }
  /// Computes the diagonals that are asked for, and clears the other.
  void diagonal_scalar_product_matrix(bool save_P_spm, bool save_d_spm, bool use_memoisation);

  /// Projects on each vector, and divides by the value of its square.
  Poly_vec decompose(const Col_amp& amplitude) override;
  // These compute the diagonal that they need if it is missing.
  Polynomial scalar_product(const Col_amp& bra, const Col_amp& ket) override;
  cnum scalar_product_num(const Col_amp& bra, const Col_amp& ket) override;
  cnum scalar_product_num(const cvec& u, const cvec& v) override;

  std::string diagonal_spm_file_name(bool leading, bool polynomials) const;
  void write_out_diagonal_d_spm(std::string filename) const;
  void write_out_diagonal_d_spm() const { write_out_diagonal_spm(diagonal_d_spm, false); }
  void write_out_diagonal_P_spm(std::string filename) const;
  void write_out_diagonal_P_spm() const { write_out_diagonal_spm(diagonal_P_spm, false); }
  /// Writes any diagonal under its default name.
  void write_out_diagonal_spm(const dvec& diagonal, bool leading) const;
  void write_out_diagonal_spm(const Poly_vec& diagonal, bool leading) const;

protected:
  void scalar_product_matrix(bool save_P_spm, bool save_d_spm, bool use_memoisation) override;
};

}  // namespace ColorFull

#endif
