#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

Monomial::Monomial(const std::string& text) : Monomial(call(read_monomial, text_of(text))) {}

void Monomial::conjugate() { conjugate_monomial(*this); }

void Monomial::read_in_Monomial(std::string filename) { *this = call(read_monomial, file_named(filename)); }
void Monomial::write_out_Monomial(std::string filename) const { write_value(filename, *this); }

std::ostream& operator<<(std::ostream& out, const Monomial& term) {
  return print_value(out, print_terms, terms_of(term));
}

Monomial operator*(const Monomial& a, const Monomial& b) {
  Monomial product = a;
  check(scale_monomial(product, b));
  return product;
}

Monomial& operator*=(Monomial& a, const Monomial& b) {
  if (&a == &b) return a = a * b;
  check(scale_monomial(a, b));
  return a;
}

bool operator==(const Monomial& a, const Monomial& b) {
  if (a.int_part != b.int_part) return false;
  if (a.int_part == 0) return true;
  if (a.pow_TR != b.pow_TR || a.pow_Nc != b.pow_Nc || a.pow_CF != b.pow_CF) return false;
  return a.cnum_part == b.cnum_part || std::abs(a.cnum_part - b.cnum_part) < accuracy * std::abs(a.cnum_part);
}

bool operator<(const Monomial& a, const Monomial& b) { return monomial_less(a, b); }

}  // namespace ColorFull
