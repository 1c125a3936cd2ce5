#ifndef COLORFULLRS_ORTHOGONAL_BASIS_H
#define COLORFULLRS_ORTHOGONAL_BASIS_H

#include <cstdint>

#include "Col_basis.h"

namespace ColorFull {

/// One step in the chain of a multiplet basis's vector: the representation of a parton and those before it.
struct Multiplet {
  int parton = 0;
  std::vector<int> dynkin_labels;
  /// The largest value stands for any that is beyond it. The name has the exact one.
  std::uint64_t dimension = 0;
  double casimir = 0;
  /// Which of `copies` equal representations this is, from 0. Copy 0 is the one that the earlier partons emit.
  int copy = 0;
  int copies = 0;
  /// Such as "10bar (0,3)".
  std::string name;
};

/// Some partons, and the representation that they have together for any Nc.
struct Channel {
  std::vector<int> partons;
  /// The lengths of the rows in the Young diagram of its quarks, and in that of its antiquarks.
  std::vector<int> quarks;
  std::vector<int> antiquarks;
  Polynomial dimension;
  Polynomial casimir;
};

/// A basis whose vectors are taken to be orthogonal, such as a multiplet basis.
class Orthogonal_basis : public Col_basis {
public:
  /// The squares of the vectors.
  dvec diagonal_d_spm;
  Poly_vec diagonal_P_spm;

  Orthogonal_basis() { orthogonal_basis = true; }
  Orthogonal_basis(int n_quark, int n_gluon, const Col_functions& functions = Col_functions()) : Orthogonal_basis() {
    Col_fun = functions;
    create_basis(n_quark, n_gluon);
  }

  /// A minimal, orthonormal multiplet basis for Col_fun's TR and integer Nc, with a Trace_basis's partons.
  /// They are coupled in the order 1, 2, 3, ..., or in the given one. Beyond 8 quark pairs plus gluons, the vectors
  /// are too long to be written out: use a Multiplet_order.
  void create_basis(int n_quark, int n_gluon);
  void create_basis(int n_quark, int n_gluon, const std::vector<int>& coupling_order);
  /// The representation after each parton, for a vector that create_basis made.
  std::vector<Multiplet> multiplets(int vector) const;

  /// A basis that is orthogonal for any Nc, with polynomials for coefficients, for up to 6 quark pairs plus gluons.
  /// Each channel is a set of partons with a definite representation. They may nest, and what they leave open is
  /// coupled in a chain. For a small Nc some vectors vanish, and the others are a basis.
  void create_basis_for_any_Nc(int n_quark, int n_gluon, const std::vector<std::vector<int>>& channels = {});
  /// The representation in each channel, for a vector that create_basis_for_any_Nc made.
  std::vector<Channel> channels(int vector) const;

  /// The matrices that take components in this basis to those in Trace_basis(nq, ng), and back.
  dmatr to_trace_basis() const;
  dmatr from_trace_basis() const;
  /// The matrix of Ti.Tj, with the signs of color_correlator: those for one i add up to zero.
  dmatr charge_matrix(int i, int j) const;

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
  /// Writes the chain of each vector that create_basis made as a comment.
  std::ostream& write_out_Col_basis_to_stream(std::ostream& out) const override;

private:
  /// Each created vector's chain and comment, by a hash of the vector: cb may be reordered or edited.
  std::map<std::uint64_t, std::pair<std::vector<Multiplet>, std::string>> chains_;
  std::map<std::uint64_t, std::vector<Channel>> channels_;
};

}  // namespace ColorFull

#endif
