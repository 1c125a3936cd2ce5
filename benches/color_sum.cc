// Times Color_sum, beside BLAS on the dense matrix where that fits.
// Usage: bench_color_sum [NAME...]      The slow ones, *_11g and *_12g, run only when named.
#include "ColorFull/Core/Color_sum.h"

#include <numeric>
#include <tuple>

#include "ColorFull/Core/Trace_basis.h"
#include "blas.h"
#include "timing.h"

using namespace ColorFull;

namespace {

#ifdef COLORFULLRS_HAVE_BLAS
/// The squares of many amplitudes by BLAS, with the data laid out for it in advance.
class BlasSum {
public:
  BlasSum(Trace_basis basis, const std::vector<cvec>& amplitudes)
      : size_(static_cast<int>(basis.size())), columns_(2 * static_cast<int>(amplitudes.size())) {
    basis.scalar_product_matrix_num();
    matrix_.reserve(basis.d_spm.size() * basis.d_spm.size());
    for (const dvec& row : basis.d_spm) matrix_.insert(matrix_.end(), row.begin(), row.end());
    for (const cvec& amplitude : amplitudes) {
      for (const cnum entry : amplitude) parts_.push_back(entry.real());
      for (const cnum entry : amplitude) parts_.push_back(entry.imag());
    }
    applied_.resize(parts_.size());
  }

  double by_dsymv() {
    for (std::size_t start = 0; start < parts_.size(); start += size_)
      dsymv_("U", &size_, &one_, matrix_.data(), &size_, &parts_[start], &step_, &zero_, &applied_[start], &step_);
    return total();
  }

  double by_dsymm() {
    dsymm_("L", "U", &size_, &columns_, &one_, matrix_.data(), &size_, parts_.data(), &size_, &zero_, applied_.data(),
           &size_);
    return total();
  }

private:
  double total() const {
    const int count = size_ * columns_;
    return ddot_(&count, parts_.data(), &step_, applied_.data(), &step_);
  }

  int size_;
  int columns_;
  int step_ = 1;
  double one_ = 1;
  double zero_ = 0;
  dvec matrix_, parts_, applied_;
};
#endif

void time_blas(const Selection& selection, const std::string& suffix, int nq, int ng, int loops,
               const std::vector<cvec>& amplitudes) {
#ifdef COLORFULLRS_HAVE_BLAS
  if (!selection.has("dsymv" + suffix) && !selection.has("dsymm" + suffix)) return;
  BlasSum blas(Trace_basis(nq, ng, loops), amplitudes);
  selection.time("dsymv" + suffix, [&] { return blas.by_dsymv(); });
  selection.time("dsymm" + suffix, [&] { return blas.by_dsymm(); });
#else
  static_cast<void>(std::tie(selection, suffix, nq, ng, loops, amplitudes));
#endif
}

void time_gluons(const Selection& selection, int gluons) {
  const std::string suffix = "_" + std::to_string(gluons) + "g";
  const bool is_slow = gluons > 10;
  if (selection.has("square" + suffix, is_slow) || selection.has("correlators" + suffix, is_slow)) {
    const Color_sum sum(0, gluons);
    const cvec v = test_amplitudes(sum.size());
    selection.time("square" + suffix, [&] { return sum.square(v); }, is_slow);
    selection.time("correlators" + suffix, [&] { return sum.correlators(v)[0][0] / 3; }, is_slow);
    if (gluons <= 8) time_blas(selection, suffix, 0, gluons, gluons, {v});
  }
  if (selection.has("single_traces" + suffix, is_slow)) {
    const Color_sum sum(0, gluons, 0);
    const cvec v = test_amplitudes(sum.size());
    selection.time("single_traces" + suffix, [&] { return sum.square(v); }, is_slow);
  }
  if (gluons <= 8 && selection.has("dense" + suffix)) {
    Trace_basis basis(0, gluons);
    basis.scalar_product_matrix_num();
    const cvec v = test_amplitudes(basis.size());
    selection.time("dense" + suffix, [&] { return basis.scalar_product_num(v, v).real(); });
  }
}

/// Each time is for 1024 events.
void time_batch(const Selection& selection, int nq, int ng, int loops) {
  const Color_sum sum(nq, ng, loops);
  const std::string suffix = "_1024x" + std::to_string(sum.size());
  std::vector<cvec> events(1024);
  double seed = 0;
  for (cvec& event : events) event = test_amplitudes(sum.size(), seed += 0.1);
  selection.time("squares" + suffix, [&] {
    const dvec squares = sum.squares(events);
    return std::accumulate(squares.begin(), squares.end(), 0.0);
  });
  time_blas(selection, suffix, nq, ng, loops, events);
}

}  // namespace

int main(int argc, char** argv) {
  const Selection selection(argc, argv);
  for (int gluons = 4; gluons <= 12; ++gluons) time_gluons(selection, gluons);
  time_batch(selection, 1, 4, 0);
  time_batch(selection, 1, 4, 2);
  time_batch(selection, 1, 5, 0);
  time_batch(selection, 0, 6, 2);
  time_batch(selection, 1, 6, 0);
  print_peak_memory();
}
