#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

void Poly_vec::conjugate() { edit(edit_polynomials, pv, PolynomialEdit::Conjugate); }
void Poly_vec::simplify() { edit(edit_polynomials, pv, PolynomialEdit::Simplify); }
void Poly_vec::remove_CF() {
  const Without_traps without_traps;
  edit(edit_polynomials, pv, PolynomialEdit::ExpandCf);
}
void Poly_vec::normal_order() { edit(edit_polynomials, pv, PolynomialEdit::NormalOrder); }

void Poly_vec::read_in_Poly_vec(std::string filename) { pv = call(read_polynomials, file_named(filename)); }
void Poly_vec::write_out_Poly_vec(std::string filename) const { write_value(filename, pv); }

std::ostream& operator<<(std::ostream& out, const poly_vec& entries) {
  return print_value(out, print_polynomials, entries);
}

}  // namespace ColorFull
