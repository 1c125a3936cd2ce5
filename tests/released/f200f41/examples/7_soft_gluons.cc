// Resums soft gluons for a gap between jets: the fraction of events that have no radiation above Q0 in a slice of
// rapidity. The first process is small enough to check with the exponential of color_gamma's matrices.
#include <cstdio>

#include "ColorFull/Core/Color_charges.h"
#include "ColorFull/Core/Color_sum.h"
#include "ColorFull/Core/Trace_basis.h"

using namespace ColorFull;

namespace {

const double pi = std::acos(-1.0);
const double gap_edge = 1;
const double alpha_s = 0.12;

struct Direction {
  double rapidity;
  double azimuth;
};

/// Partons 1 and 2 come in along the beams, and the jets stand on either side of the gap.
Direction direction_of(int parton) {
  const double side = parton % 2 == 1 ? 1 : -1;
  return {side * (parton <= 2 ? 15 : 1.2 + 0.15 * parton), 2.4 * parton};
}

double distance(Direction a, Direction b) {
  return std::cosh(a.rapidity - b.rapidity) - std::cos(a.azimuth - b.azimuth);
}

/// The eikonal factor of a dipole, integrated over the gap. For the two beams it is the width of the gap.
double radiation_into_gap(Direction a, Direction b) {
  const int steps = 60;
  double sum = 0;
  for (int row = 0; row < steps; ++row)
    for (int column = 0; column < steps; ++column) {
      const Direction gluon{gap_edge * ((2.0 * row + 1) / steps - 1), 2 * pi * column / steps};
      sum += distance(a, b) / (distance(a, gluon) * distance(gluon, b));
    }
  return sum * gap_edge / (steps * steps);
}

/// The coefficients of Ti.Tj in the exponent, for log(Q/Q0) = `logarithm`.
cmatr exponent(int partons, double logarithm) {
  cmatr c(partons, cvec(partons));
  for (int j = 2; j <= partons; ++j)
    for (int i = 1; i < j; ++i) {
      const double coulomb_phase = j == 2 ? 2 * pi : 0;
      c[i - 1][j - 1] =
          alpha_s / pi * logarithm * cnum(radiation_into_gap(direction_of(i), direction_of(j)), -coulomb_phase);
    }
  return c;
}

/// The same evolution by the Taylor series of a dense matrix.
cvec evolve_densely(int nq, int ng, cvec v, const cmatr& c) {
  Trace_basis basis(nq, ng);
  const auto is_quark = [&](int parton) { return parton < 2 * nq && parton % 2 == 1; };
  cmatr matrix(v.size(), cvec(v.size()));
  for (int j = 2; j <= 2 * nq + ng; ++j)
    for (int i = 1; i < j; ++i) {
      // color_gamma has the other sign if exactly one of the two is a quark.
      const cnum weight = is_quark(i) != is_quark(j) ? -c[i - 1][j - 1] : c[i - 1][j - 1];
      const dmatr gamma = basis.Col_fun.double_num(basis.color_gamma(i, j));
      for (std::size_t row = 0; row < v.size(); ++row)
        for (std::size_t column = 0; column < v.size(); ++column) matrix[row][column] += weight * gamma[row][column];
    }
  cvec term = v;
  for (double order = 1; order < 60; ++order) {
    cvec next(v.size());
    for (std::size_t row = 0; row < v.size(); ++row)
      for (std::size_t column = 0; column < v.size(); ++column) next[row] += matrix[row][column] * term[column] / order;
    term = next;
    for (std::size_t row = 0; row < v.size(); ++row) v[row] += term[row];
  }
  return v;
}

void print_gap_fractions(int nq, int ng, bool is_checked) {
  const Color_charges charges(nq, ng);
  const Color_sum sum(nq, ng);
  // One colour flow stands in for a hard amplitude.
  cvec hard(charges.size());
  hard[0] = 1;
  std::printf("%d partons, %zu vectors\n  Q/Q0  gap fraction%s\n", 2 * nq + ng, hard.size(),
              is_checked ? "  dense" : "");
  cvec v = hard;
  for (int decades = 1; decades <= 3; ++decades) {
    v = charges.evolve(v, exponent(2 * nq + ng, std::log(10.0)));
    std::printf("%6.0f %13.8f", std::pow(10, decades), sum.square(v) / sum.square(hard));
    if (is_checked) {
      const cvec dense = evolve_densely(nq, ng, hard, exponent(2 * nq + ng, decades * std::log(10.0)));
      std::printf("  %.8f", sum.square(dense) / sum.square(hard));
    }
    std::printf("\n");
  }
}

}  // namespace

int main() {
  print_gap_fractions(1, 3, true);
  print_gap_fractions(1, 8, false);
}
