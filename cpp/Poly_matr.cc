#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

void Poly_matr::conjugate() {
  for (Poly_vec& row : pm) row.conjugate();
}

void Poly_matr::simplify() {
  for (Poly_vec& row : pm) row.simplify();
}

void Poly_matr::remove_CF() {
  // This one can fail in a late row.
  poly_matr expanded = pm;
  for (Poly_vec& row : expanded) row.remove_CF();
  pm.swap(expanded);
}

void Poly_matr::normal_order() {
  for (Poly_vec& row : pm) row.normal_order();
}

void Poly_matr::read_in_Poly_matr(std::string filename) { read_into(pm, Value::PolynomialMatrix, filename); }
void Poly_matr::write_out_Poly_matr(std::string filename) const { write_value(filename, pm); }

std::ostream& operator<<(std::ostream& out, const poly_matr& rows) {
  return print_table(out, rows, [](RowPrinter& printer, const Poly_vec& row) {
    return call(print_polynomial_row, printer, Wire(row));
  });
}

}  // namespace ColorFull
