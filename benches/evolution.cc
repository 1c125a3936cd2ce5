// Times the colour charges beside a square, evolution beside a dense exponential, and a shower's density matrix.
// Usage: bench_evolution [NAME...]
#include "ColorFull/Core/Color_charges.h"
#include "ColorFull/Core/Color_sum.h"
#include "blas.h"
#include "soft_gluons.h"
#include "timing.h"

using namespace ColorFull;

namespace {

#ifdef COLORFULLRS_HAVE_BLAS
/// Higham's scaling and squaring with the Pade approximant of degree 13, on a matrix that is stored by columns.
cvec dense_exponential(cvec a, const cvec& v) {
  const int size = static_cast<int>(v.size());
  const auto times = [&](const cvec& left, const cvec& right) {
    const cnum one = 1, zero = 0;
    const int columns = static_cast<int>(right.size()) / size;
    cvec product(right.size());
    zgemm_("N", "N", &size, &columns, &size, &one, left.data(), &size, right.data(), &size, &zero, product.data(),
           &size);
    return product;
  };
  dvec column_sums(size);
  for (std::size_t at = 0; at < a.size(); ++at) column_sums[at / size] += std::abs(a[at]);
  const double norm = *std::max_element(column_sums.begin(), column_sums.end());
  const int squarings = std::max(0, static_cast<int>(std::ceil(std::log2(norm / 5.37))));
  for (cnum& entry : a) entry *= std::ldexp(1.0, -squarings);

  dvec pade(14, 1);
  for (int k = 1; k <= 13; ++k) pade[k] = pade[k - 1] * (14 - k) / (k * (27 - k));
  const cvec a2 = times(a, a), a4 = times(a2, a2), a6 = times(a4, a2);
  const auto powers_from = [&](int k, cvec sum) {
    for (std::size_t at = 0; at < a.size(); ++at)
      sum[at] += pade[k] * a2[at] + pade[k + 2] * a4[at] + pade[k + 4] * a6[at];
    return sum;
  };
  const auto half = [&](int first) {
    cvec sum = powers_from(first + 2, times(a6, powers_from(first + 8, cvec(a.size()))));
    for (std::size_t at = 0; at < a.size(); at += size + 1) sum[at] += pade[first];
    return sum;
  };
  const cvec odd = times(a, half(1));
  cvec below = half(0), result = below;
  for (std::size_t at = 0; at < a.size(); ++at) {
    result[at] += odd[at];
    below[at] -= odd[at];
  }
  std::vector<int> pivots(size);
  int status = 0;
  zgesv_(&size, &size, below.data(), &size, pivots.data(), result.data(), &size, &status);
  for (int round = 0; round < squarings; ++round) result = times(result, result);
  return times(result, v);
}

void time_dense_exponential(const Selection& selection) {
  if (!selection.has("dense_exponential_0q7g")) return;
  const Color_charges charges(0, 7);
  const cmatr c = soft_couplings(7);
  cvec matrix;
  for (std::size_t column = 0; column < charges.size(); ++column) {
    cvec unit(charges.size());
    unit[column] = 1;
    const cvec image = charges.dipoles(unit, c);
    matrix.insert(matrix.end(), image.begin(), image.end());
  }
  const cvec v = test_amplitudes(charges.size());
  selection.time("dense_exponential_0q7g", [&] { return checksum(dense_exponential(matrix, v)); });
}
#endif

void time_charges(const Selection& selection, int nq, int ng) {
  const std::string name = "_" + std::to_string(nq) + "q" + std::to_string(ng) + "g";
  const Color_charges charges(nq, ng);
  const cvec v = test_amplitudes(charges.size());
  const cmatr c = soft_couplings(charges.partons());
  const bool is_large = nq + ng > 9;
  if (selection.has("square" + name)) {
    const Color_sum sum(nq, ng);
    selection.time("square" + name, [&] { return sum.square(v); });
  }
  selection.time("dipoles" + name, [&] { return checksum(charges.dipoles(v, c)); });
  selection.time("evolve" + name, [&] { return checksum(charges.evolve(v, c)); }, is_large && nq > 0);
  selection.time("emit" + name, [&] { return checksum(charges.emit(v, c[0])); }, is_large);
  selection.time("doubles" + name, [&] { return charges.double_correlators(v)[0][1][2][3]; }, is_large);
}

/// One event: the correlators after each emission from a quark pair.
double shower(const Color_charges& pair, int gluons) {
  Density_matrix rho(pair, {{1.0}});
  double last = 0;
  while (rho.ng() < gluons) {
    rho.emit(soft_couplings(2 + rho.ng()));
    last = rho.correlators()[0][1] / rho.trace();
  }
  return last;
}

}  // namespace

int main(int argc, char** argv) {
  const Selection selection(argc, argv);
  const std::vector<std::pair<int, int>> processes{{0, 4}, {0, 5}, {0, 6}, {0, 7}, {0, 8},  {1, 7}, {3, 5},
                                                   {8, 0}, {0, 9}, {2, 7}, {9, 0}, {0, 10}, {2, 8}};
  for (const std::pair<int, int>& process : processes) time_charges(selection, process.first, process.second);
#ifdef COLORFULLRS_HAVE_BLAS
  time_dense_exponential(selection);
#endif
  const Color_charges pair(1, 0);
  for (int gluons = 3; gluons <= 8; ++gluons)
    selection.time("shower_" + std::to_string(gluons) + "g", [&] { return shower(pair, gluons); }, gluons == 8);
  print_peak_memory();
}
