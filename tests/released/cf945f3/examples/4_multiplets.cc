// The soft anomalous dimension matrices of gg -> gg, in a multiplet basis.
#include <cmath>
#include <cstdio>

#include "ColorFull/Core/Orthogonal_basis.h"

int main() {
  const ColorFull::Orthogonal_basis basis(0, 4);
  for (const int other : {2, 3}) {
    std::printf("T1.T%d\n", other);
    const ColorFull::dmatr charges = basis.charge_matrix(1, other);
    for (int row = 0; row < static_cast<int>(basis.size()); ++row) {
      const std::vector<ColorFull::Multiplet> chain = basis.multiplets(row);
      std::printf("%-12s %d %d", chain[1].name.c_str(), chain[1].copy, chain[2].copy);
      for (const double entry : charges[row]) std::printf(" %7.4f", std::abs(entry) < 1e-12 ? 0.0 : entry);
      std::printf("\n");
    }
  }
}
