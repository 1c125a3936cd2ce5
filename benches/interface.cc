// Times ColorFull's own interface, so that this file links against any implementation of it.
// Usage: bench_interface [NAME...]
#include "Trace_basis.h"
#include "Tree_level_gluon_basis.h"
#include "timing.h"

using namespace ColorFull;

namespace {

double first_row_and_trace(const dmatr& matrix) {
  double sum = 0;
  for (std::size_t k = 0; k < matrix.size(); ++k) sum += matrix[0][k] * static_cast<double>(k % 3) + matrix[k][k];
  return sum;
}

template <class Basis> double matrix_of(Basis basis, bool is_symbolic = false) {
  if (is_symbolic)
    basis.scalar_product_matrix();
  else
    basis.scalar_product_matrix_num();
  return first_row_and_trace(basis.d_spm);
}

Col_amp long_amplitude(const Trace_basis& basis) {
  Col_amp sum;
  int coefficient = 0;
  for (const Col_amp& vector : basis.cb) sum += vector.at(0) * (2 + ++coefficient % 7);
  return sum;
}

void time_bases(const Selection& selection) {
  selection.time("basis_8g", [] { return Trace_basis(0, 8).size(); });
  const Trace_basis gluons(0, 7);
  const Trace_basis quarks(3, 3);
  const Tree_level_gluon_basis tree(8);
  selection.time("matrix_3q3g", [&] { return matrix_of(quarks); });
  selection.time("matrix_7g", [&] { return matrix_of(gluons); });
  selection.time("matrix_8g_tree", [&] { return matrix_of(tree); });
  selection.time("matrix_8g", [] { return matrix_of(Trace_basis(0, 8)); }, true);
  selection.time("symbolic_matrix_7g", [&] { return matrix_of(gluons, true); });
  Trace_basis basis = gluons;
  selection.time("color_gamma_7g",
                 [&] { return first_row_and_trace(basis.Col_fun.double_num(basis.color_gamma(2, 5))); });
}

void time_amplitudes(const Selection& selection) {
  const Col_functions functions;
  Trace_basis basis(1, 5, 0);
  const Col_amp amplitude = long_amplitude(basis);
  selection.time("square_120_terms",
                 [&] { return functions.double_num(functions.scalar_product(amplitude, amplitude)); });
  selection.time("decompose_120_terms", [&] { return functions.double_num(basis.decompose(amplitude).at(77)); });
  const Col_str a("[(1,2,3,4,5,6,7)]"), b("[(1,4,7,3)(2,6,5)]");
  selection.time("product_7g", [&] { return functions.double_num(functions.scalar_product(a, b)); });

  for (const int gluons : {4, 5, 6, 7}) {
    const std::string name = "scalar_product_num_" + std::to_string(gluons) + "g";
    if (!selection.has(name)) continue;
    Trace_basis summed(0, gluons);
    summed.scalar_product_matrix_num();
    const cvec v = test_amplitudes(summed.size());
    selection.time(name, [&] { return summed.scalar_product_num(v, v).real(); });
  }
}

}  // namespace

int main(int argc, char** argv) {
  const Selection selection(argc, argv);
  time_bases(selection);
  time_amplitudes(selection);
  print_peak_memory();
}
