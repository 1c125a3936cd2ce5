// All three include styles.
#include "ColorFull/Core/Trace_basis.h"
#include "Core/Orthogonal_basis.h"
#include "Tree_level_gluon_basis.h"

int main() {
  ColorFull::Trace_basis basis(1, 2);
  basis.scalar_product_matrix_num();
  try {
    basis.create_basis(0, 1);
  } catch (const ColorFull::Error&) {
    return basis.d_spm[2][2] == 6 ? 0 : 1;
  }
  return 1;
}
