#ifndef COLORFULLRS_POLYNOMIAL_H
#define COLORFULLRS_POLYNOMIAL_H

#include "Monomial.h"

namespace ColorFull {

using polynomial = std::vector<Monomial>;

/// A sum of Monomials. With no terms at all it is 1, not 0.
class Polynomial {
public:
  polynomial poly;

  /// One.
  Polynomial() = default;
  Polynomial(int number) : poly(1, Monomial(number)) {}
  Polynomial(double number) : poly(1, Monomial(number)) {}
  /// From text such as "(Nc^2 - 1) TR/Nc".
  Polynomial(const std::string& text);

  const Monomial& at(int i) const { return poly.at(i); }
  Monomial& at(int i) { return poly.at(i); }
  int size() const { return static_cast<int>(poly.size()); }
  bool empty() const { return poly.empty(); }
  void clear() { poly.clear(); }
  /// Stores one more term. Unlike +=, it does not keep the 1 of an empty Polynomial.
  void append(Monomial term) { poly.push_back(term); }
  void erase(int i);

  void conjugate();
  /// Collects terms with the same powers, and drops those that cancel.
  void simplify();
  /// Replaces each positive power of CF by that of TR Nc - TR/Nc.
  void remove_CF();
  /// Sorts the terms, highest power of Nc and CF first.
  void normal_order();

  void read_in_Polynomial(std::string filename);
  void write_out_Polynomial(std::string filename) const;
};

std::ostream& operator<<(std::ostream& out, const polynomial& terms);
std::ostream& operator<<(std::ostream& out, const Polynomial& sum);

/// Term by term, in order.
inline bool operator==(const Polynomial& a, const Polynomial& b) { return a.poly == b.poly; }
inline bool operator!=(const Polynomial& a, const Polynomial& b) { return !(a == b); }

Polynomial& operator+=(Polynomial& a, const Monomial& b);
Polynomial& operator+=(Polynomial& a, const Polynomial& b);
Polynomial operator+(const Polynomial& a, const Monomial& b);
Polynomial operator+(const Polynomial& a, const Polynomial& b);
inline Polynomial operator+(const Monomial& a, const Polynomial& b) { return b + a; }

Polynomial operator*(const Polynomial& a, const Polynomial& b);
Polynomial operator*(const Polynomial& a, const Monomial& b);
inline Polynomial operator*(const Polynomial& a, int b) { return a * Monomial(b); }
inline Polynomial operator*(const Polynomial& a, double b) { return a * Monomial(b); }
inline Polynomial operator*(const Polynomial& a, cnum b) { return a * cfrs::term_of(b); }
inline Polynomial operator*(const Monomial& a, const Polynomial& b) { return b * a; }
inline Polynomial operator*(int a, const Polynomial& b) { return b * a; }
inline Polynomial operator*(double a, const Polynomial& b) { return b * a; }
inline Polynomial operator*(cnum a, const Polynomial& b) { return b * a; }

inline Polynomial& operator*=(Polynomial& a, const Polynomial& b) { return a = a * b; }
Polynomial& operator*=(Polynomial& a, const Monomial& b);
inline Polynomial& operator*=(Polynomial& a, int b) { return a *= Monomial(b); }
inline Polynomial& operator*=(Polynomial& a, double b) { return a *= Monomial(b); }
inline Polynomial& operator*=(Polynomial& a, cnum b) { return a *= cfrs::term_of(b); }

Polynomial operator-(const Polynomial& a, const Polynomial& b);
Polynomial operator-(const Polynomial& a, const Monomial& b);
Polynomial operator-(const Monomial& a, const Polynomial& b);

}  // namespace ColorFull

#endif
