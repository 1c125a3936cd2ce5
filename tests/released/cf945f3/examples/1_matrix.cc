// A trace basis, its scalar product matrix, and the colour sum of an amplitude given in it.
#include "ColorFull/Core/Trace_basis.h"

int main() {
  ColorFull::Trace_basis basis(1, 2);
  basis.scalar_product_matrix();
  std::cout << basis << basis.P_spm;

  const ColorFull::cvec amplitude{{1, 0}, {-1, 0}, {0, 0.5}};
  std::cout << "colour sum: " << basis.scalar_product_num(amplitude, amplitude).real() << '\n';
}
