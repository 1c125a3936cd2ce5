// Finds the matrix element's partons among the shower's particles.
#ifndef COLORFULLRS_HERWIG_HARD_PARTONS_H
#define COLORFULLRS_HERWIG_HARD_PARTONS_H

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <vector>

namespace cfrs {

/// The momentum is (x, y, z, t). The first two particles of a list come in.
struct Hard_particle {
  long id;
  bool is_coloured;
  std::array<double, 4> momentum;
};

/// One way to pair the particles of two lists, and how far their momenta are apart then.
class Matching {
public:
  using Particles = std::vector<Hard_particle>;

  /// The first of `these` is the particle `first` of `others`.
  Matching(const Particles& these, const Particles& others, std::size_t first) {
    if (these[0].id != others[first].id || these[1].id != others[1 - first].id) return;
    std::map<std::size_t, std::size_t> found{{0, first}, {1, 1 - first}};
    std::vector<std::size_t> unmatched;
    for (std::size_t other = 2; other < others.size(); ++other)
      if (others[other].is_coloured) unmatched.push_back(other);
    double total = 0;
    for (std::size_t own = 2; own < these.size(); ++own) {
      if (!these[own].is_coloured) continue;
      const auto apart = [&](std::size_t other) {
        if (others[other].id != these[own].id) return std::numeric_limits<double>::infinity();
        return std::abs(fraction(these, own, 0) - fraction(others, other, first)) +
               std::abs(fraction(these, own, 1) - fraction(others, other, 1 - first));
      };
      const auto best = std::min_element(unmatched.begin(), unmatched.end(),
                                         [&](std::size_t a, std::size_t b) { return apart(a) < apart(b); });
      if (best == unmatched.end() || others[*best].id != these[own].id) return;
      total += apart(*best);
      found[own] = *best;
      unmatched.erase(best);
    }
    if (!unmatched.empty()) return;
    places = found;
    distance = total;
  }

  /// Empty if the lists have different partons.
  std::map<std::size_t, std::size_t> places;
  double distance = std::numeric_limits<double>::infinity();

private:
  /// A product with an incoming momentum, which is the same in every frame.
  static double fraction(const Particles& list, std::size_t particle, std::size_t incoming) {
    return dot(list[particle], list[incoming]) / dot(list[0], list[1]);
  }

  static double dot(const Hard_particle& a, const Hard_particle& b) {
    const std::array<double, 4>&p = a.momentum, &q = b.momentum;
    return p[3] * q[3] - p[0] * q[0] - p[1] * q[1] - p[2] * q[2];
  }
};

/// For the incoming and the coloured particles of `these`, their places among `others`; or nothing if the two lists
/// have different ones. The lists may differ in their order, their frame and their other particles, since the shower
/// may get a resonance in place of its leptons, or photons that they have radiated.
inline std::map<std::size_t, std::size_t> match_partons(const std::vector<Hard_particle>& these,
                                                        const std::vector<Hard_particle>& others) {
  if (these.size() < 2 || others.size() < 2) return {};
  const Matching straight(these, others, 0), crossed(these, others, 1);
  // Where both fit, as in gg -> gg, rounding must not decide.
  return crossed.distance + 1e-6 < straight.distance ? crossed.places : straight.places;
}

}  // namespace cfrs

#endif
