// Matchbox's sums for one phase-space point, by Herwig's own methods and by ours. Prints microseconds for each.
#include "../tests/herwig/replaced.h"
#include "timing.h"

using namespace sums;

namespace {

class Phase_space_point {
public:
  Phase_space_point(int pairs, int gluons) {
    std::vector<int> colours{0, 0};
    for (int pair = 0; pair < pairs; ++pair) colours.insert(colours.end(), {3, -3});
    colours.insert(colours.end(), gluons, 8);
    particles_ = particles_with(colours);
    const std::size_t vectors = basis_->prepare(particles_, false);
    const int helicities = 1 << (2 * pairs + gluons - 1);
    trees_ = some_helicities(vectors, helicities, 0);
    loops_ = some_helicities(vectors, helicities, 0.5);
    std::printf("%5d %6d %7zu %10d", pairs, gluons, vectors, helicities);
  }

  void time_all() {
    const Pair last(particles_.size() - 2, particles_.size() - 1);
    time(square, [&](auto sum) { return sum(particles_, trees_); });
    time(correlator, [&](auto sum) { return sum(last, particles_, trees_); });
    time(correlator, [&](auto sum) {
      double total = 0;
      for (std::size_t j = 3; j < particles_.size(); ++j)
        for (std::size_t i = 2; i < j; ++i) total += sum(Pair(i, j), particles_, trees_);
      return total;
    });
    time(interference, [&](auto sum) { return sum(particles_, loops_, trees_); });
    time(correlated_product,
         [&](auto sum) { return sum(last, particles_, loops_.begin()->second, trees_.begin()->second).real(); });
    std::printf("\n");
  }

private:
  template <class Method, class Job> void time(Method method, Job job) {
    const auto seconds = [&](auto sum) {
      const auto at_new_point = [&] {
        trees_.begin()->second(0) += 1e-6;
        return job(sum);
      };
      return best_time(at_new_point, 0.1).seconds;
    };
    auto* const replacement = ours(method);
    const double herwigs = seconds([&](const auto&... arguments) { return ((*basis_).*method)(arguments...); });
    const double own = seconds([&](const auto&... arguments) { return replacement(&*basis_, arguments...); });
    std::printf(" | %9.3f %8.3f", 1e6 * herwigs, 1e6 * own);
  }

  ThePEG::Ptr<ColourBasis>::ptr basis_ = new_trace_basis();
  cPDVector particles_;
  Helicities trees_, loops_;
};

}  // namespace

int main() try {
  std::printf("pairs gluons vectors helicities | %18s | %18s | %18s | %18s | %18s\n", "square", "one pair", "all pairs",
              "interference", "spin correlation");
  const std::vector<std::pair<int, int>> processes{{1, 0}, {1, 1}, {2, 0}, {1, 2}, {2, 1}, {3, 0}, {0, 4}, {1, 3},
                                                   {2, 2}, {3, 1}, {4, 0}, {0, 5}, {1, 4}, {2, 3}, {0, 6}};
  for (const auto& process : processes) Phase_space_point(process.first, process.second).time_all();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
