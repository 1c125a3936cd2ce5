#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

Polynomial::Polynomial(const std::string& text) { parse_into(*this, Value::Polynomial, text); }

void Polynomial::erase(int i) { erase_at(poly, i, "Polynomial::erase"); }

void Polynomial::conjugate() { edit_one(*this, edit_polynomials, PolynomialEdit::Conjugate); }
void Polynomial::simplify() { edit_one(*this, edit_polynomials, PolynomialEdit::Simplify); }
void Polynomial::remove_CF() { edit_one(*this, edit_polynomials, PolynomialEdit::ExpandCf); }
void Polynomial::normal_order() { edit_one(*this, edit_polynomials, PolynomialEdit::NormalOrder); }

void Polynomial::read_in_Polynomial(std::string filename) { read_into(*this, Value::Polynomial, filename); }
void Polynomial::write_out_Polynomial(std::string filename) const { write_value(filename, *this); }

std::ostream& operator<<(std::ostream& out, const polynomial& terms) {
  return print_value(out, Value::Polynomial, terms);
}
std::ostream& operator<<(std::ostream& out, const Polynomial& sum) { return out << sum.poly; }

// Adding only stores terms, so it stays here: a loop of += would otherwise copy its sum each time.
Polynomial& operator+=(Polynomial& a, const Monomial& b) {
  if (a.empty()) a.append(Monomial());
  if (b.int_part != 0) a.append(b);
  return a;
}

Polynomial& operator+=(Polynomial& a, const Polynomial& b) {
  // By index, since a and b may be one object.
  const std::size_t count = b.poly.size();
  if (count == 0) a += Monomial();
  for (std::size_t index = 0; index < count; ++index) a += b.poly[index];
  return a;
}

Polynomial operator+(const Polynomial& a, const Monomial& b) {
  Polynomial sum = a;
  sum += b;
  return sum;
}

Polynomial operator+(const Polynomial& a, const Polynomial& b) {
  Polynomial sum = a;
  sum += b;
  return sum;
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  return ask<Polynomial>(multiply_polynomials, Wire(a), Wire(b));
}

Polynomial operator*(const Polynomial& a, const Monomial& b) {
  return ask<Polynomial>(multiply_polynomials, Wire(a), Wire(list_of(b)));
}

}  // namespace ColorFull
