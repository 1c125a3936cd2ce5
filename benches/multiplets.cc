// Times the construction of multiplet bases, beside LAPACK's eigendecomposition of the trace basis's matrix.
// Usage: bench_multiplets [NAME...]
#include "ColorFull/Core/Orthogonal_basis.h"
#include "ColorFull/Core/Trace_basis.h"
#include "blas.h"
#include "timing.h"

using namespace ColorFull;

#ifdef COLORFULLRS_HAVE_BLAS
namespace {

/// The number of eigenvalues that are not zero.
double rank_of(const dmatr& rows) {
  dvec matrix;
  for (const dvec& row : rows) matrix.insert(matrix.end(), row.begin(), row.end());
  const int size = static_cast<int>(rows.size());
  const int work_size = 1 + 6 * size + 2 * size * size;
  const int integer_size = 3 + 5 * size;
  dvec values(size);
  dvec work(work_size);
  std::vector<int> integers(integer_size);
  int status = 0;
  dsyevd_("V", "U", &size, matrix.data(), &size, values.data(), work.data(), &work_size, integers.data(), &integer_size,
          &status);
  return static_cast<double>(std::count_if(values.begin(), values.end(), [](double value) { return value > 1e-8; }));
}

}  // namespace
#endif

int main(int argc, char** argv) {
  const Selection selection(argc, argv);
  for (int gluons = 5; gluons <= 8; ++gluons)
    selection.time(
        "multiplets_" + std::to_string(gluons) + "g", [&] { return Orthogonal_basis(0, gluons).size(); }, gluons == 8);
  if (selection.has("charge_matrix_7g")) {
    const Orthogonal_basis basis(0, 7);
    selection.time("charge_matrix_7g", [&] { return basis.charge_matrix(1, 2)[0][0]; });
  }
#ifdef COLORFULLRS_HAVE_BLAS
  Trace_basis trace(0, 7);
  trace.scalar_product_matrix_num();
  selection.time("dsyevd_7g", [&] { return rank_of(trace.d_spm); });
#endif
  print_peak_memory();
}
