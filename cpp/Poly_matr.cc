#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

void Poly_matr::conjugate() { edit(edit_polynomial_matrix, pm, PolynomialEdit::Conjugate); }
void Poly_matr::simplify() { edit(edit_polynomial_matrix, pm, PolynomialEdit::Simplify); }
void Poly_matr::normal_order() { edit(edit_polynomial_matrix, pm, PolynomialEdit::NormalOrder); }
void Poly_matr::remove_CF() {
  const Without_traps without_traps;
  edit(edit_polynomial_matrix, pm, PolynomialEdit::ExpandCf);
}

void Poly_matr::read_in_Poly_matr(std::string filename) { pm = call(read_polynomial_matrix, file_named(filename)); }
void Poly_matr::write_out_Poly_matr(std::string filename) const { write_value(filename, pm); }

std::ostream& operator<<(std::ostream& out, const poly_matr& rows) {
  return print_table(
      out, rows, [](RowPrinter& printer, const Poly_vec& row) { return call(print_polynomial_row, printer, row.pv); });
}

}  // namespace ColorFull
