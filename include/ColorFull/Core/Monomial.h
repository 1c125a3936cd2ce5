#ifndef COLORFULLRS_MONOMIAL_H
#define COLORFULLRS_MONOMIAL_H

#include "parameters.h"
#include "types.h"

namespace ColorFull {

/// int_part * cnum_part * TR^pow_TR * Nc^pow_Nc * CF^pow_CF. What int_part cannot hold moves to cnum_part.
class Monomial {
public:
  int pow_TR = 0;
  int pow_Nc = 0;
  int pow_CF = 0;
  int int_part = 1;
  cnum cnum_part = 1.0;

  /// One.
  Monomial() = default;
  Monomial(int number) : int_part(number) {}
  Monomial(double number) : cnum_part(number) {}
  /// From text such as "-20 TR^5/Nc". All that follows a '/' divides.
  Monomial(const std::string& text);

  void conjugate();

  void read_in_Monomial(std::string filename);
  void write_out_Monomial(std::string filename) const;
};

}  // namespace ColorFull

namespace cfrs {

inline ColorFull::Monomial term_of(ColorFull::cnum number) {
  ColorFull::Monomial term;
  term.cnum_part = number;
  return term;
}

}  // namespace cfrs

namespace ColorFull {

std::ostream& operator<<(std::ostream& out, const Monomial& term);

Monomial operator*(const Monomial& a, const Monomial& b);
inline Monomial operator*(const Monomial& a, int b) { return a * Monomial(b); }
inline Monomial operator*(const Monomial& a, double b) { return a * Monomial(b); }
inline Monomial operator*(const Monomial& a, cnum b) { return a * cfrs::term_of(b); }
inline Monomial operator*(int a, const Monomial& b) { return b * a; }
inline Monomial operator*(double a, const Monomial& b) { return b * a; }
inline Monomial operator*(cnum a, const Monomial& b) { return b * a; }

Monomial& operator*=(Monomial& a, const Monomial& b);
inline Monomial& operator*=(Monomial& a, int b) { return a *= Monomial(b); }
inline Monomial& operator*=(Monomial& a, double b) { return a *= Monomial(b); }
inline Monomial& operator*=(Monomial& a, cnum b) { return a *= cfrs::term_of(b); }

/// Member by member, with cnum_part to within `accuracy`. All terms with int_part 0 are equal.
bool operator==(const Monomial& a, const Monomial& b);
inline bool operator!=(const Monomial& a, const Monomial& b) { return !(a == b); }
/// The reverse of the order in a normal-ordered Polynomial. It does not compare values.
bool operator<(const Monomial& a, const Monomial& b);

}  // namespace ColorFull

#endif
