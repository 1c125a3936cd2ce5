// Squares the Parke-Taylor amplitudes of gluons with the helicities - - + ... +, with full colour and with
// only the diagonal of the colour matrix. The two are proportional up to five gluons.
#include <cstdio>

#include "ColorFull/Core/Color_sum.h"

using namespace ColorFull;

namespace {

/// The spinor product <ij> of the spinors (1, z). The amplitudes need nothing else, and for any such
/// spinors there are complex momenta that add up to zero.
cnum angle(int i, int j) {
  const auto z = [](int gluon) { return std::polar(1 + 0.3 * gluon, 2.4 * gluon); };
  return z(j) - z(i);
}

cnum parke_taylor(const Quark_line& trace) {
  cnum amplitude = std::pow(angle(1, 2), 4);
  for (int place = 0; place < static_cast<int>(trace.size()); ++place)
    amplitude /= angle(trace.at(place), trace.at(place + 1));
  return amplitude;
}

}  // namespace

int main() {
  std::printf("gluons  orderings   full colour  leading colour   ratio\n");
  for (int gluons = 4; gluons <= 10; ++gluons) {
    const Basis_order order(0, gluons, 0);
    cvec amplitudes(order.size());
    double diagonal = 0;
    for (std::size_t index = 0; index < order.size(); ++index) {
      amplitudes[index] = parke_taylor(order.at(index).at(0));
      diagonal += std::norm(amplitudes[index]);
    }
    const double full = Color_sum(order).square(amplitudes);
    // TR^n Nc^(n-2) (Nc^2 - 1)
    const double leading = std::pow(0.5, gluons) * std::pow(3, gluons - 2) * 8 * diagonal;
    std::printf("%6d %10zu %13.6e %15.6e %7.4f\n", gluons, order.size(), full, leading, full / leading);
  }
}
