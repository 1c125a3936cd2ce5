#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

Polynomial::Polynomial(const std::string& text) : Polynomial(call(read_polynomial, text_of(text))) {}

void Polynomial::erase(int i) { erase_at(poly, i, "Polynomial::erase"); }

void Polynomial::conjugate() { conjugate_polynomial(*this); }
void Polynomial::simplify() { check(edit_polynomial(*this, PolynomialEdit::Simplify)); }
void Polynomial::remove_CF() {
  const Without_traps without_traps;
  check(edit_polynomial(*this, PolynomialEdit::ExpandCf));
}
void Polynomial::normal_order() { check(edit_polynomial(*this, PolynomialEdit::NormalOrder)); }

void Polynomial::read_in_Polynomial(std::string filename) { *this = call(read_polynomial, file_named(filename)); }
void Polynomial::write_out_Polynomial(std::string filename) const { write_value(filename, *this); }

std::ostream& operator<<(std::ostream& out, const polynomial& terms) {
  return print_value(out, print_terms, terms_of(terms));
}
std::ostream& operator<<(std::ostream& out, const Polynomial& sum) { return out << sum.poly; }

namespace {

Polynomial sum_of(Terms a, Terms b, bool is_difference) {
  return ask<Polynomial>(add_polynomials, a, b, is_difference);
}

}  // namespace

// A term is copied first, here and in *=, since it may be one of the sum's own.
Polynomial& operator+=(Polynomial& a, const Monomial& b) {
  check(add_term(a, Monomial(b)));
  return a;
}

Polynomial& operator+=(Polynomial& a, const Polynomial& b) {
  if (&a == &b) return a = a + b;
  check(add_terms(a, b));
  return a;
}

Polynomial operator+(const Polynomial& a, const Monomial& b) { return sum_of(terms_of(a), terms_of(b), false); }
Polynomial operator+(const Polynomial& a, const Polynomial& b) { return sum_of(terms_of(a), terms_of(b), false); }
Polynomial operator-(const Polynomial& a, const Monomial& b) { return sum_of(terms_of(a), terms_of(b), true); }
Polynomial operator-(const Polynomial& a, const Polynomial& b) { return sum_of(terms_of(a), terms_of(b), true); }

Polynomial operator-(const Monomial& a, const Polynomial& b) {
  Polynomial difference;
  difference.poly.reserve(b.poly.size() + 2);
  check(multiply_terms(b, Monomial(-1), difference));
  difference += a;
  return difference;
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) { return ask<Polynomial>(multiply_polynomials, a, b); }

Polynomial operator*(const Polynomial& a, const Monomial& b) { return ask<Polynomial>(multiply_terms, a, b); }

Polynomial& operator*=(Polynomial& a, const Monomial& b) {
  check(scale_polynomial(a, Monomial(b)));
  return a;
}

}  // namespace ColorFull
