// Times the charges in multiplet bases beside those in the trace basis, and density matrices of low rank.
// Usage: bench_multiplets [NAME...]
#include "ColorFull/Core/Color_charges.h"
#include "ColorFull/Core/Multiplet_order.h"
#include "soft_gluons.h"
#include "timing.h"

using namespace ColorFull;

namespace {

void time_multiplets(const Selection& selection, int gluons) {
  const std::string name = "_" + std::to_string(gluons) + "g";
  const bool is_large = gluons > 11;
  if (!selection.has("dipoles" + name, is_large) && !selection.has("correlators" + name, is_large) &&
      !selection.has("evolve" + name, is_large) && !selection.has("emit" + name, is_large))
    return;
  const Multiplet_order order(0, gluons);
  const Color_charges charges = Color_charges::of(order);
  const Color_sum sum = Color_sum::of(order);
  const cvec v = test_amplitudes(order.size());
  const cmatr c = soft_couplings(gluons);
  selection.time("dipoles" + name, [&] { return checksum(charges.dipoles(v, c)); });
  selection.time("correlators" + name, [&] { return sum.correlators(v)[0][1]; });
  selection.time("evolve" + name, [&] { return checksum(charges.evolve(v, c)); });
  selection.time("emit" + name, [&] { return checksum(charges.emit(v, c[0])); });
}

void time_traces(const Selection& selection, int gluons) {
  const std::string name = "_" + std::to_string(gluons) + "g";
  if (!selection.has("trace_dipoles" + name) && !selection.has("convert" + name)) return;
  const Multiplet_order order(0, gluons);
  const Color_charges charges(0, gluons);
  const cvec v = test_amplitudes(charges.size());
  selection.time("trace_dipoles" + name, [&] { return checksum(charges.dipoles(v, soft_couplings(gluons))); });
  selection.time("convert" + name, [&] { return checksum(order.convert(v, Basis_order(0, gluons))); });
}

/// The soft current of a parton is a point in the plane, and an eikonal weight is a squared distance.
cmatr eikonal_weights(std::size_t partons) {
  const cvec currents = test_amplitudes(partons, static_cast<double>(partons));
  cmatr weights(partons, cvec(partons));
  for (std::size_t i = 0; i < partons; ++i)
    for (std::size_t k = 0; k < partons; ++k) weights[i][k] = -std::norm(currents[i] - currents[k]);
  return weights;
}

void time_density_matrices(const Selection& selection) {
  const Color_charges charges(0, 4);
  for (int emissions = 3; emissions <= 6; ++emissions)
    selection.time("density_" + std::to_string(emissions) + "_emissions", [&] {
      Density_matrix rho(charges, {test_amplitudes(charges.size())});
      while (rho.ng() < 4 + emissions) rho.emit(eikonal_weights(rho.ng()));
      return rho.correlators()[0][1];
    });
  if (!selection.has("32_pure_states_9g")) return;
  const Color_sum sum(0, 9);
  const std::vector<cvec> states(32, test_amplitudes(sum.size()));
  selection.time("32_pure_states_9g", [&] { return sum.correlators_many(states)[0][0][1]; });
}

}  // namespace

int main(int argc, char** argv) {
  const Selection selection(argc, argv);
  for (int gluons = 6; gluons <= 14; ++gluons) {
    time_multiplets(selection, gluons);
    if (gluons <= 11) time_traces(selection, gluons);
  }
  selection.time("line_1q11g",
                 [] { return checksum(Multiplet_order(1, 11).decompose_text("T(3,4,5,6,7,8,9,10,11,12,13,1,2)")); });
  time_density_matrices(selection);
  for (int gluons = 7; gluons <= 8; ++gluons)
    selection.time(
        "written_" + std::to_string(gluons) + "g", [&] { return Orthogonal_basis(0, gluons).size(); }, gluons == 8);
  print_peak_memory();
}
