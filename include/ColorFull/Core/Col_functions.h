#ifndef COLORFULLRS_COL_FUNCTIONS_H
#define COLORFULLRS_COL_FUNCTIONS_H

#include "Col_amp.h"
#include "Poly_matr.h"

namespace ColorFull {

/// Scalar products, gluon emission and exchange, and the values of Nc, TR and CF.
class Col_functions {
public:
  /// set_Nc and set_TR also set CF to TR (Nc^2 - 1)/Nc.
  void set_Nc(double value);
  void set_TR(double value);
  /// Leaves Nc and TR as they are.
  void set_CF(double value);
  /// Whether leading() keeps CF, instead of replacing it by TR Nc.
  void set_full_CF(bool is_full) { full_CF = is_full; }
  double get_Nc() const { return Nc; }
  double get_TR() const { return TR; }
  double get_CF() const { return CF; }
  bool get_full_CF() const { return full_CF; }

  /// The highest sum of the powers of Nc and CF among the terms that are not zero.
  int leading_Nc_pow(const Polynomial& sum) const;
  int leading_Nc_pow(const Poly_vec& vector) const;
  /// Keeps the terms with the highest power found anywhere in the argument.
  Polynomial leading(const Polynomial& sum) const;
  Poly_vec leading(const Poly_vec& vector) const;
  Poly_matr leading(const Poly_matr& matrix) const;

  cnum cnum_num(const Monomial& term) const;
  cnum cnum_num(const Polynomial& sum) const;
  cvec cnum_num(const Poly_vec& vector) const;
  cmatr cnum_num(const Poly_matr& matrix) const;
  /// The real part of the value.
  double double_num(const Monomial& term) const { return cnum_num(term).real(); }
  double double_num(const Polynomial& sum) const { return cnum_num(sum).real(); }
  dvec double_num(const Poly_vec& vector) const;
  dmatr double_num(const Poly_matr& matrix) const;
  /// The value, as a Polynomial of one term.
  Polynomial Polynomial_cnum_num(const Polynomial& sum) const;
  Poly_vec Poly_vec_cnum_num(const Poly_vec& vector) const;
  Poly_matr Poly_matr_cnum_num(const Poly_matr& matrix) const;

  /// <bra|ket>. Both must have the same external partons.
  Polynomial scalar_product(const Col_amp& bra, const Col_amp& ket) const;
  Polynomial scalar_product(const Col_str& bra, const Col_str& ket) const;
  /// <amplitude|Ti.Tj|amplitude>.
  Polynomial color_correlator(Col_amp amplitude, int i, int j) const;

  /// The new gluon has a plus sign after the emitter, and a minus sign before it.
  Col_amp emit_gluon(const Col_str& structure, int emitter, int gluon) const;
  Col_amp emit_gluon(const Col_amp& amplitude, int emitter, int gluon) const;
  /// Applies -Ti.Tj if exactly one of i and j is a quark (the first entry of an open line), else +Ti.Tj.
  Col_amp exchange_gluon(const Col_str& structure, int i, int j) const;
  Col_amp exchange_gluon(const Col_amp& amplitude, int i, int j) const;
  /// Contracts the gluon with (t^gluon)^quark_antiquark.
  Col_amp split_gluon(const Col_str& structure, int gluon, int quark, int antiquark) const;
  Col_amp split_gluon(const Col_amp& amplitude, int gluon, int quark, int antiquark) const;

  /// After a split, the way back to standard numbers: old quarks, the new pair, then the gluons.
  std::map<int, int> default_parton_numbers(const Col_str& split, int gluon, int quark, int antiquark) const;
  /// Every parton needs a new number. An amplitude is normal ordered afterwards.
  Col_str rename_partons(const Col_str& structure, const std::map<int, int>& numbers) const;
  Col_amp rename_partons(const Col_amp& amplitude, const std::map<int, int>& numbers) const;
  /// ColorFull's signatures, for code that takes their address. A call prefers those above, which copy no map.
  template <class = void> Col_str rename_partons(const Col_str& structure, std::map<int, int> numbers) const {
    return rename_partons(structure, numbers);
  }
  template <class = void> Col_amp rename_partons(const Col_amp& amplitude, std::map<int, int> numbers) const {
    return rename_partons(amplitude, numbers);
  }

  dvec read_in_dvec(std::string filename) const;
  dmatr read_in_dmatr(std::string filename) const;
  void write_out_dvec(const dvec& vector, std::string filename) const;
  void write_out_dmatr(const dmatr& matrix, std::string filename) const;

  /// For 0 to 12.
  int factorial(int n) const;

private:
  double Nc = 3.0;
  double TR = 0.5;
  double CF = 4.0 / 3.0;
  bool full_CF = false;
};

std::ostream& operator<<(std::ostream& out, const std::vector<int>& numbers);
std::ostream& operator<<(std::ostream& out, const std::pair<int, int>& pair);
std::ostream& operator<<(std::ostream& out, const cvec& vector);
std::ostream& operator<<(std::ostream& out, const dvec& vector);
std::ostream& operator<<(std::ostream& out, const cmatr& matrix);
std::ostream& operator<<(std::ostream& out, const dmatr& matrix);

}  // namespace ColorFull

#endif
