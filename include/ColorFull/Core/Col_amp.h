#ifndef COLORFULLRS_COL_AMP_H
#define COLORFULLRS_COL_AMP_H

#include "Col_str.h"

namespace ColorFull {

using col_amp = std::vector<Col_str>;

/// Scalar plus a sum of Col_strs. Scalar collects what is fully contracted.
class Col_amp {
public:
  col_amp ca;
  Polynomial Scalar;

  /// Zero.
  Col_amp() : Scalar(0) {}
  Col_amp(Col_str term) : Scalar(0) { ca.push_back(std::move(term)); }
  /// From text such as "[(1,2,3,4)] - 1/Nc [(1,2)(3,4)]" or "[f(1,2,5)f(5,3,4)]".
  Col_amp(const std::string& text);

  const Col_str& at(int i) const { return ca.at(i); }
  Col_str& at(int i) { return ca.at(i); }
  uint size() const { return static_cast<uint>(ca.size()); }
  bool empty() const { return ca.empty(); }
  /// Removes the terms. Scalar stays.
  void clear() { ca.clear(); }
  void append(Col_str term) { ca.push_back(std::move(term)); }
  void append(col_amp terms);
  void erase(int i);

  bool gluons_only() const;
  /// Col_str's counts, for the first term.
  int n_quark() const { return ca.empty() ? 0 : ca.front().n_quark(); }
  int n_gluon() const { return ca.empty() ? 0 : ca.front().n_gluon(); }
  /// The numbers of quarks and of gluons. They throw unless all terms agree.
  int n_quark_check() const;
  int n_gluon_check() const;
  int longest_quark_line() const;

  void conjugate();
  void normal_order_col_strs();
  /// Normal orders each term, then sorts the terms by Col_str::smallest.
  void normal_order();
  void remove_1_rings();
  void remove_0_rings();
  /// Moves the terms that have no lines to Scalar.
  void remove_empty_Col_strs();
  /// Adds up the terms whose lines are the same once normal ordered.
  void collect_col_strs();
  /// Simplifies each term, collects like terms, and drops those that vanish.
  void simplify();

  void contract_next_neighboring_gluons();
  void contract_2_rings();
  /// Applies the Fierz identity, on each line, to one gluon that has both its ends there.
  void contract_Quark_line_gluons();
  /// Applies the Fierz identity to the first summed gluon of each term.
  void contract_a_gluon();
  /// Contracts every summed index. Terms without free indices end up in Scalar.
  void contract_all_gluons();
  /// Adds the conjugate of bra times ket, with the quark indices contracted.
  void contract_quarks(const Col_amp& bra, const Col_amp& ket);

  void read_in_Col_amp(std::string filename);
  void write_out_Col_amp(std::string filename) const;
};

std::ostream& operator<<(std::ostream& out, const col_amp& terms);
std::ostream& operator<<(std::ostream& out, const Col_amp& amplitude);

inline bool operator==(const Col_amp& a, const Col_amp& b) { return a.ca == b.ca && a.Scalar == b.Scalar; }
inline bool operator!=(const Col_amp& a, const Col_amp& b) { return !(a == b); }

Col_amp operator*(const Col_amp& a, const Polynomial& b);
Col_amp operator*(const Col_amp& a, const Monomial& b);
inline Col_amp operator*(const Col_amp& a, int b) { return a * Monomial(b); }
inline Col_amp operator*(const Col_amp& a, double b) { return a * Monomial(b); }
inline Col_amp operator*(const Col_amp& a, cnum b) { return a * cfrs::term_of(b); }
inline Col_amp operator*(int a, const Col_amp& b) { return b * a; }
inline Col_amp operator*(double a, const Col_amp& b) { return b * a; }
inline Col_amp operator*(cnum a, const Col_amp& b) { return b * a; }
inline Col_amp operator*(const Monomial& a, const Col_amp& b) { return b * a; }
inline Col_amp operator*(const Polynomial& a, const Col_amp& b) { return b * a; }

Col_amp operator*(const Col_amp& a, const Col_amp& b);
Col_amp operator*(const Col_amp& a, const Col_str& b);
inline Col_amp operator*(const Col_amp& a, const Quark_line& b) { return a * (Col_str() * b); }
inline Col_amp operator*(const Col_str& a, const Col_amp& b) { return b * a; }
inline Col_amp operator*(const Quark_line& a, const Col_amp& b) { return b * a; }
inline Col_amp& operator*=(Col_amp& a, const Col_amp& b) { return a = a * b; }

Col_amp& operator+=(Col_amp& a, const Col_str& b);
Col_amp& operator+=(Col_amp& a, const Col_amp& b);
Col_amp operator+(const Col_amp& a, const Col_str& b);
Col_amp operator+(const Col_amp& a, const Col_amp& b);
inline Col_amp operator+(const Col_str& a, const Col_amp& b) { return b + a; }
Col_amp operator-(const Col_amp& a, const Col_str& b);
Col_amp operator-(const Col_amp& a, const Col_amp& b);

}  // namespace ColorFull

#endif
