// Gluon emission, colour correlators and a soft anomalous dimension matrix.
#include "ColorFull/Core/Trace_basis.h"

int main() {
  const ColorFull::Col_functions functions;
  const ColorFull::Col_amp three_jets("[{1,3,2}]");
  std::cout << "the gluon emits: " << functions.emit_gluon(three_jets, 3, 4) << '\n';
  for (int j = 1; j <= 3; ++j)
    std::cout << "<T1.T" << j << "> = " << functions.color_correlator(three_jets, 1, j) << '\n';

  std::cout << ColorFull::Trace_basis(1, 2).color_gamma(3, 4);
}
