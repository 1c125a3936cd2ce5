// Everything that the full-colour shower asks, free of ThePEG so that it can be tested without Herwig.
// It has no source file and uses only the public interface, so that it can be copied into a Herwig tree.
#ifndef COLORFULLRS_HERWIG_SHOWER_COLOURS_H
#define COLORFULLRS_HERWIG_SHOWER_COLOURS_H

#include <algorithm>
#include <cmath>
#include <tuple>

#include "ColorFull/Core/Color_charges.h"

namespace cfrs {

/// A failure that only this event's numbers have caused.
struct Bad_event : std::domain_error {
  using std::domain_error::domain_error;
};

[[noreturn]] inline void refuse_colourless(std::size_t particle) {
  throw std::invalid_argument("particle " + std::to_string(particle) + " is not a coloured one");
}

/// The parton numbers of a list of particles, whose first two come in. Each kind is numbered in the order of the list.
class Leg_numbers {
public:
  /// The colours are 3, -3 and 8, and 0 or 1 for none.
  explicit Leg_numbers(std::vector<int> colours) : numbers_(colours.size()) {
    for (std::size_t leg = 0; leg < colours.size(); ++leg) {
      if (std::abs(colours[leg]) == 6) throw std::invalid_argument("the trace basis has no sextets");
      if (leg < 2 && std::abs(colours[leg]) == 3) colours[leg] = -colours[leg];
    }
    const auto count = [&](int colour) { return static_cast<int>(std::count(colours.begin(), colours.end(), colour)); };
    process_ = {count(3), count(8)};
    if (count(3) != count(-3)) throw std::invalid_argument("the trace basis needs as many triplets as antitriplets");
    int quark = -1, antiquark = 0, gluon = 2 * process_.first;
    for (std::size_t leg = 0; leg < colours.size(); ++leg) {
      if (colours[leg] == 3) numbers_[leg] = quark += 2;
      if (colours[leg] == -3) numbers_[leg] = antiquark += 2;
      if (colours[leg] == 8) numbers_[leg] = ++gluon;
    }
  }

  /// The numbers of quark pairs and of gluons.
  std::pair<int, int> process() const { return process_; }
  std::size_t particles() const { return numbers_.size(); }
  int partons() const { return 2 * process_.first + process_.second; }

  bool is_coloured(std::size_t leg) const { return leg < numbers_.size() && numbers_[leg] != 0; }
  bool is_gluon(std::size_t leg) const { return of(leg) > 2 * process_.first; }
  int of(std::size_t leg) const {
    if (!is_coloured(leg)) refuse_colourless(leg);
    return numbers_[leg];
  }

private:
  std::vector<int> numbers_;
  std::pair<int, int> process_;
};

/// For each emitter i and spectator k, -<Ti.Tk>/<Ti.Ti>. It is doubled for a gluon, which radiates in two dipoles.
class Corrections {
public:
  Corrections() = default;
  Corrections(const Leg_numbers& legs, const ColorFull::dmatr& correlators)
      : particles_(legs.particles()), table_(particles_ * particles_, NAN) {
    for (std::size_t i = 0; i < particles_; ++i) {
      if (!legs.is_coloured(i)) continue;
      const ColorFull::dvec& row = correlators[legs.of(i) - 1];
      const double square = row[legs.of(i) - 1], factor = legs.is_gluon(i) ? -2 : -1;
      if (square == 0) throw Bad_event("the density matrix has no trace");
      for (std::size_t k = 0; k < particles_; ++k)
        if (legs.is_coloured(k)) table_[i * particles_ + k] = factor * row[legs.of(k) - 1] / square;
    }
  }

  bool has(std::size_t i, std::size_t k) const {
    return i < particles_ && k < particles_ && !std::isnan(table_[i * particles_ + k]);
  }

  double of(std::size_t i, std::size_t k) const {
    if (!has(i, k)) refuse_colourless(has(i, i) ? k : i);
    return table_[i * particles_ + k];
  }

private:
  std::size_t particles_ = 0;
  std::vector<double> table_;
};

/// The colour states of one event, by their numbers of quark pairs and gluons. Indices count all particles.
class Shower_colours {
public:
  using Colours = std::vector<int>;
  using Renaming = std::map<std::size_t, std::size_t>;
  using Kernels = std::map<std::pair<std::size_t, std::size_t>, ColorFull::cnum>;
  /// From (emitter before, emitter after, emitted) to the new indices of the others.
  using Emissions = std::map<std::tuple<std::size_t, std::size_t, std::size_t>, Renaming>;
  enum class Vertex : unsigned char { gluon_emission, gluon_splits, quark_from_gluon };

  Shower_colours() {
    const ColorFull::Density_matrix three_partons(ColorFull::Color_charges(1, 1), {{1.0}});
    quark_casimir_ = three_partons.correlators()[0][0] / three_partons.trace();
    gluon_casimir_ = three_partons.correlators()[2][2] / three_partons.trace();
  }

  /// Starts a shower that has no amplitudes, as a secondary scattering does. A question is then refused with `reason`.
  void fill_with_nothing(const char* reason) {
    states_.clear();
    reason_for_nothing_ = reason;
  }

  /// Starts from the hard process. Leg k of the amplitudes' basis is the particle `particle_of_leg[k]`.
  void fill(const Colours& colours, const std::vector<ColorFull::cvec>& amplitudes, const Renaming& particle_of_leg) {
    const Leg_numbers legs(colours);
    auto charges = charges_.find(legs.process());
    if (charges == charges_.end())
      charges =
          charges_.emplace(legs.process(), ColorFull::Color_charges(legs.process().first, legs.process().second)).first;
    ColorFull::Density_matrix rho(charges->second, amplitudes);
    std::vector<int> numbers;
    for (const auto& leg : particle_of_leg) numbers.push_back(legs.of(leg.second));
    rho.renumber(numbers);
    states_.clear();
    store(rho);
  }

  void evolve(const Kernels& kernels, const Colours& colours_before, const Colours& colours_after,
              const Emissions& emissions, Vertex vertex) {
    const Leg_numbers before(colours_before), after(colours_after);
    if (emissions.empty() || (vertex != Vertex::gluon_emission && emissions.size() > 1))
      throw std::invalid_argument("a branching cannot have " + std::to_string(emissions.size()) + " emitters");
    for (const auto& kernel : kernels)
      if (!std::isfinite(kernel.second.real()) || !std::isfinite(kernel.second.imag()))
        throw Bad_event("a dipole kernel is not finite");
    const std::size_t emitter = std::get<0>(emissions.begin()->first);
    const bool splits = after.process().first > before.process().first;

    ColorFull::cmatr weights(before.partons(), ColorFull::cvec(before.partons()));
    for (const auto& kernel : kernels) {
      const std::size_t i = kernel.first.first, k = kernel.first.second;
      if (!before.is_coloured(i) || !before.is_coloured(k)) continue;
      if (vertex == Vertex::gluon_emission ? i == k : i != emitter || k != emitter) continue;
      const double casimir = before.is_gluon(i) ? gluon_casimir_ : quark_casimir_;
      weights[before.of(i) - 1][before.of(k) - 1] =
          kernel.second / (vertex == Vertex::gluon_splits ? casimir : -casimir);
    }
    ColorFull::Density_matrix rho = state_of(before);
    const int parton = before.of(emitter);
    if (splits)
      rho.split(parton, weights[parton - 1][parton - 1]);
    else
      rho.emit(weights);

    std::vector<int> numbers, others;
    for (const auto& emission : emissions) {
      number_after(before, after, emission, splits, others);
      if (numbers.empty()) numbers = others;
      if (numbers != others)
        throw std::invalid_argument("the emitters of one gluon disagree about the order of the particles");
    }
    rho.renumber(numbers);
    store(rho);
  }

  Corrections corrections(const Colours& colours) const {
    const Leg_numbers legs(colours);
    return {legs, state_of(legs).correlators()};
  }

private:
  const ColorFull::Density_matrix& state_of(const Leg_numbers& legs) const {
    if (states_.empty()) throw std::invalid_argument(reason_for_nothing_);
    const auto state = states_.find(legs.process());
    if (state == states_.end())
      throw std::invalid_argument("this event has had no state of " + std::to_string(legs.process().first) +
                                  " quark pairs and " + std::to_string(legs.process().second) + " gluons");
    return state->second;
  }

  void store(const ColorFull::Density_matrix& rho) {
    states_.erase({rho.nq(), rho.ng()});
    states_.emplace(std::make_pair(rho.nq(), rho.ng()), rho);
  }

  /// Writes the shower's number for each parton that Density_matrix has after the branching.
  static void number_after(const Leg_numbers& before, const Leg_numbers& after, const Emissions::value_type& emission,
                           bool splits, std::vector<int>& numbers) {
    numbers.assign(before.partons(), 0);
    for (const auto& other : emission.second)
      if (before.is_coloured(other.first)) numbers[before.of(other.first) - 1] = after.of(other.second);
    const int emitter = before.of(std::get<0>(emission.first));
    int kept = after.of(std::get<1>(emission.first)), added = after.of(std::get<2>(emission.first));
    if (splits) {
      // Quarks have the odd numbers.
      if (kept % 2 == 0) std::swap(kept, added);
      numbers.erase(numbers.begin() + emitter - 1);
      numbers.insert(numbers.begin() + 2L * before.process().first, {kept, added});
    } else {
      // Going backwards, an incoming quark turns into a gluon, and its line leads to the emitted particle.
      if (!after.is_gluon(std::get<2>(emission.first))) std::swap(kept, added);
      numbers[emitter - 1] = kept;
      numbers.push_back(added);
    }
  }

  double quark_casimir_;
  double gluon_casimir_;
  /// For each hard process. They hold the tables for all later events.
  std::map<std::pair<int, int>, ColorFull::Color_charges> charges_;
  std::map<std::pair<int, int>, ColorFull::Density_matrix> states_;
  const char* reason_for_nothing_ = "the shower has had no hard process";
};

}  // namespace cfrs

#endif
