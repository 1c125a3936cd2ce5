// Asks Herwig's own ColourBasis and our methods for the same sums.
#include "../cpp/check.h"
#include "replaced.h"

namespace {

using namespace sums;

struct Process {
  explicit Process(const std::vector<int>& colours, bool is_large_N = false) : particles(particles_with(colours)) {
    basis->doLargeN(is_large_N);
    const std::size_t vectors = basis->prepare(particles, false);
    trees = some_helicities(vectors, 13, 0);
    loops = some_helicities(vectors, 13, 0.5);
  }

  template <class Method, class... Arguments> void compare(Method method, const Arguments&... arguments) const {
    const double scale = basis->me2(particles, trees);
    CHECK_CLOSE(ours(method)(&*basis, arguments...) / scale, ((*basis).*method)(arguments...) / scale);
  }

  void compare_all() const {
    const CVector &u = loops.begin()->second, &v = trees.begin()->second;
    compare(sums::square, particles, trees);
    compare(interference, particles, loops, trees);
    compare(product, particles, u, v);
    for (std::size_t i = 0; i < particles.size(); ++i)
      for (std::size_t j = 0; j < particles.size(); ++j) {
        if (i == j || !particles[i]->coloured() || !particles[j]->coloured()) continue;
        compare(correlator, Pair(i, j), particles, trees);
        compare(correlated_product, Pair(i, j), particles, u, v);
      }
  }

  ThePEG::Ptr<ColourBasis>::ptr basis = new_trace_basis();
  cPDVector particles;
  Helicities trees, loops;
};

}  // namespace

TEST(the_sums_are_herwigs) {
  const std::vector<std::vector<int>> processes{{0, 0, 3, -3},           {8, 8, 3, -3, 8},        {3, 8, 8, 3, 3, -3},
                                                {8, 8, 0, 8, 8, 8},      {-3, 8, 8, 0, -3, 8, 8}, {3, 3, 8, 3, 8, 3, 8},
                                                {3, -3, 3, -3, 8, -3, 3}};
  for (const std::vector<int>& colours : processes) {
    Process process(colours);
    process.compare_all();
    // The next point stands in the same place, and differs in one entry.
    process.trees.rbegin()->second(0) += 5;
    process.compare_all();
    process.trees.erase(process.trees.begin());
    process.loops.erase(process.loops.begin());
    process.compare_all();
  }
}

TEST(the_sums_at_large_n_are_herwigs) {
  const Process full({8, 8, 8, 8, 8}), large({8, 8, 8, 8, 8}, true);
  full.compare_all();
  large.compare_all();
  Process({3, -3, 3, 8, -3, 8}, true).compare_all();
  CHECK(std::abs(large.basis->me2(large.particles, large.trees) / full.basis->me2(full.particles, full.trees) - 1) >
        0.1);
}

TEST(a_process_without_colour_has_a_square) {
  Process process({0, 0, 0, 0});
  process.trees = some_helicities(1, 600, 0);
  process.compare(sums::square, process.particles, process.trees);
}

TEST(helicities_interfere_with_their_like) {
  for (const std::vector<int>& colours : {std::vector<int>{3, -3, 8}, std::vector<int>{8, 8, 8, 8, 8}}) {
    Process process(colours);
    Helicities trees = process.trees, loops = process.loops;
    trees.erase({2});
    loops.erase({7});
    process.trees[{2}] *= 0;
    process.loops[{7}] *= 0;
    CHECK_CLOSE(ours(interference)(&*process.basis, process.particles, loops, trees),
                process.basis->interference(process.particles, process.loops, process.trees));
  }
}

TEST(what_has_no_answer_is_refused) {
  const Process process({8, 8, 0, 8, 8, 8});
  const auto ask = [&](const Pair& pair, const cPDVector& particles, const Helicities& amplitudes) {
    return refusal_of([&] { ours(correlator)(&*process.basis, pair, particles, amplitudes); });
  };
  CHECK_EQUAL(ask({0, 2}, process.particles, process.trees), "ColorFullRs: particle 2 has no colour");
  CHECK(ask({0, 1}, process.particles, some_helicities(43, 2, 0)).find("43 entries") != std::string::npos);
  CHECK(ask({0, 1}, particles_with({8, 8, 8, 8, 8}), process.trees).find("not been prepared") != std::string::npos);
}
