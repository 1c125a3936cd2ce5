#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

Monomial::Monomial(const std::string& text) { parse_into(*this, Value::Monomial, text); }

void Monomial::conjugate() {
  Polynomial sum;
  sum.append(*this);
  sum.conjugate();
  *this = sum.at(0);
}

void Monomial::read_in_Monomial(std::string filename) { read_into(*this, Value::Monomial, filename); }
void Monomial::write_out_Monomial(std::string filename) const { write_value(filename, *this); }

std::ostream& operator<<(std::ostream& out, const Monomial& term) { return print_value(out, Value::Monomial, term); }

Monomial operator*(const Monomial& a, const Monomial& b) { return ask<Monomial>(multiply_monomials, Wire(a), Wire(b)); }

bool operator==(const Monomial& a, const Monomial& b) {
  if (a.int_part != b.int_part) return false;
  if (a.int_part == 0) return true;
  if (a.pow_TR != b.pow_TR || a.pow_Nc != b.pow_Nc || a.pow_CF != b.pow_CF) return false;
  return a.cnum_part == b.cnum_part || std::abs(a.cnum_part - b.cnum_part) < accuracy * std::abs(a.cnum_part);
}

bool operator<(const Monomial& a, const Monomial& b) { return call(monomial_less, Wire(a), Wire(b)); }

}  // namespace ColorFull
