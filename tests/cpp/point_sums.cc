// What Matchbox is told at each phase-space point, against the matrices of a Trace_basis.
#include "../../cpp/herwig/replacements/Point_sums.h"

#include "../../cpp/herwig/replacements/Builtin_amplitudes.h"
#include "check.h"

namespace {

using Helicities = std::map<int, cvec>;

Col_amp amplitude_of(const Trace_basis& basis, const cvec& components) {
  Col_amp amplitude;
  for (std::size_t at = 0; at < components.size(); ++at) amplitude += basis.cb[at] * components[at];
  return amplitude;
}

double correlator_of(const Trace_basis& basis, const cvec& v, int i, int j) {
  return value(basis.Col_fun.color_correlator(amplitude_of(basis, v), i + 1, j + 1)).real();
}

}  // namespace

TEST(each_point_gets_its_own_sums) {
  const Trace_basis basis(1, 3);
  cfrs::Point_sums sums(1, 3);
  Helicities point{{0, some_amplitudes(11)}, {1, some_amplitudes(11, 0.5)}};
  for (int change = 0; change < 3; ++change) {
    double correlator = 0;
    cnum squares = 0;
    for (const auto& helicity : point) {
      correlator += correlator_of(basis, helicity.second, 0, 3);
      squares += square(amplitude_of(basis, helicity.second));
    }
    CHECK_CLOSE(sums.correlator(0, 3, point), correlator);
    CHECK_CLOSE(sums.square(point), squares);
    CHECK_CLOSE(sums.correlator(3, 0, point), correlator);
    CHECK_CLOSE(sums.interference(point, point), 2.0 * squares);
    if (change == 0)
      point[1].back() += 1;
    else
      point.erase(1);
  }
}

TEST(a_spin_correlation_conjugates_its_bra) {
  const Trace_basis basis(1, 3);
  cfrs::Point_sums sums(1, 3);
  const cvec v = some_amplitudes(11);
  cvec turned = v;
  for (cnum& entry : turned) entry *= cnum(0, 1);
  CHECK_CLOSE(sums.product(turned, v), cnum(0, -1) * square(amplitude_of(basis, v)));
  for (const int i : {0, 1, 2})
    CHECK_CLOSE(sums.correlated_product(4, i, turned, v), cnum(0, -correlator_of(basis, v, i, 4)));
}

TEST(a_built_in_amplitude_is_known_in_its_own_basis) {
  const cfrs::Amplitude_class leptons("Herwig::MatchboxAmplitudelnuqqbargg"),
      tops("Herwig::MatchboxAmplitudeqqbarttbarg");
  CHECK(leptons.is_written_for("Herwig::SimpleColourBasis") && !leptons.is_written_for("Herwig::SimpleColourBasis2"));
  CHECK(!cfrs::Amplitude_class("Herwig::OpenLoopsAmplitude").is_written_for("Herwig::SimpleColourBasis"));
  using Places = std::vector<std::size_t>;
  CHECK(leptons.trace_vectors(2, Basis_order(1, 2), {}) == Places({0, 1}));
  // These orders give the correlators of MadGraph's amplitudes, for u ubar -> t tbar g and for ubar g -> t tbar ubar.
  cfrs::Heavy_pair heavy;
  CHECK(tops.trace_vectors(4, Basis_order(2, 1), heavy) == Places({3, 2, 0, 1}));
  heavy.antiquark = 2;
  CHECK(tops.trace_vectors(4, Basis_order(2, 1), heavy) == Places({2, 3, 1, 0}));
  CHECK(cfrs::Amplitude_class("Herwig::MatchboxAmplitudeqqbarttbarg").breaks_in_trace_basis());
  CHECK(!cfrs::Amplitude_class("Herwig::MatchboxAmplitudeqqbarttbar").breaks_in_trace_basis());
  CHECK(!cfrs::Amplitude_class("Herwig::MadGraphAmplitude").breaks_in_trace_basis());
}
