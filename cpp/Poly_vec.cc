#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

void Poly_vec::conjugate() { ask_into(pv, edit_polynomials, PolynomialEdit::Conjugate, Wire(pv)); }
void Poly_vec::simplify() { ask_into(pv, edit_polynomials, PolynomialEdit::Simplify, Wire(pv)); }
void Poly_vec::remove_CF() { ask_into(pv, edit_polynomials, PolynomialEdit::ExpandCf, Wire(pv)); }
void Poly_vec::normal_order() { ask_into(pv, edit_polynomials, PolynomialEdit::NormalOrder, Wire(pv)); }

void Poly_vec::read_in_Poly_vec(std::string filename) { read_into(pv, Value::Polynomials, filename); }
void Poly_vec::write_out_Poly_vec(std::string filename) const { write_value(filename, pv); }

std::ostream& operator<<(std::ostream& out, const poly_vec& entries) {
  return print_value(out, Value::Polynomials, entries);
}

}  // namespace ColorFull
