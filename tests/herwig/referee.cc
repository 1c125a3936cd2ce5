// Preloaded before HwColorFullShower.so, this follows a real run with explicit generators, and stops it at the first
// correction that differs. It follows each event until its tensors would have over REFEREE_ENTRIES entries. At the end
// it prints how many states it has compared after each number of branchings.
#include <Herwig/MatrixElement/Matchbox/Utility/DensityOperator.h>
#include <dlfcn.h>

#include "../../cpp/herwig/replacements/Replaced_symbols.h"
#include "explicit_colours.h"

namespace Herwig {

namespace {

using explicit_colours::Density;
using explicit_colours::Tensor;
using Momenta = vector<Lorentz5Momentum>;
using Kernels = map<pair<size_t, size_t>, Complex>;
using Emissions = map<std::tuple<size_t, size_t, size_t>, map<size_t, size_t>>;

void require(bool holds, const std::string& complaint) {
  if (!holds) throw Exception() << "referee: " << complaint << Exception::runerror;
}

vector<size_t> coloured(const cPDVector& particles) {
  vector<size_t> places;
  for (size_t place = 0; place < particles.size(); ++place)
    if (particles[place]->coloured()) places.push_back(place);
  return places;
}

/// With all particles going out.
int colour_of(const cPDVector& particles, size_t place) {
  const int colour = particles[place]->iColour();
  return place < 2 && colour != 8 ? -colour : colour;
}

/// Tries every order of the shower's partons for the one that has the matrix element's invariants.
map<size_t, size_t> places_in_shower(const MatchboxXComb& hard, const cPDVector& particles, const Momenta& momenta) {
  const vector<size_t> own = coloured(hard.mePartonData());
  vector<size_t> order = coloured(particles);
  map<size_t, size_t> best;
  if (order.size() != own.size()) return best;
  double least = 1e-4;
  do {
    double distance = 0;
    for (size_t a = 0; a < own.size(); ++a) {
      if (hard.mePartonData()[own[a]] != particles[order[a]] || (own[a] < 2) != (order[a] < 2)) distance += 1;
      for (size_t b = 0; b < a; ++b)
        distance +=
            std::abs((hard.meMomenta()[own[a]] * hard.meMomenta()[own[b]] - momenta[order[a]] * momenta[order[b]]) /
                     (momenta[0] * momenta[1]));
    }
    if (distance >= least) continue;
    least = distance;
    for (size_t a = 0; a < own.size(); ++a) best[own[a]] = order[a];
  } while (std::next_permutation(order.begin(), order.end()));
  return best;
}

bool is_for_heavy_quarks(const ColourBasis& basis) { return basis.name() == "SimpleColourBasis2"; }

using Lines = vector<vector<size_t>>;

/// The lines that each entry of a process's amplitudes multiplies. For the built-in ones, these are the orders that
/// give the correlators of MadGraph's amplitudes.
vector<Lines> vectors_of(const ColourBasis& basis, const cPDVector& process) {
  const vector<PDT::Colour>& legs = basis.normalOrderedLegs(process);
  vector<Lines> listed;
  for (const auto& lines : basis.basisList(legs)) listed.push_back(lines.second);
  const auto gluons = std::count(legs.begin(), legs.end(), PDT::Colour8);
  if (listed.empty()) {
    if (legs[0] == PDT::Colour8) return gluons == 2 ? vector<Lines>{{{0, 1}}} : vector<Lines>{{{0, 1, 2}}, {{0, 2, 1}}};
    if (gluons == 2) return {{{0, 2, 3, 1}}, {{0, 3, 2, 1}}};
    if (legs.size() == 4) return {{{0, 1}, {2, 3}}, {{0, 3}, {2, 1}}};
    return gluons == 1 ? vector<Lines>{{{0, 2, 1}}} : vector<Lines>{{{0, 1}}};
  }
  if (!is_for_heavy_quarks(basis) || gluons == 3) return listed;
  if (gluons == 2) return {listed[0], listed[2], listed[1]};
  map<long, size_t> leg_of;
  for (const auto& leg : basis.indexMap().at(process)) leg_of[process[leg.first]->id()] = leg.second;
  const size_t t = leg_of.at(6), tbar = leg_of.at(-6), q = 2 - t, qbar = 4 - tbar;
  if (gluons == 0) return {{{q, qbar}, {t, tbar}}, {{q, tbar}, {t, qbar}}};
  return {{{t, 4, tbar}, {q, qbar}}, {{t, 4, qbar}, {q, tbar}}, {{q, 4, qbar}, {t, tbar}}, {{q, 4, tbar}, {t, qbar}}};
}

class Referee {
public:
  void fill(ColourBasis& basis, const MatchboxXComb& hard, const cPDVector& particles, const Momenta& momenta) {
    const map<size_t, size_t> in_shower = places_in_shower(hard, particles, momenta);
    index_of_.clear();
    correlators_.clear();
    branchings_ = 0;
    is_too_large_ = false;
    if (in_shower.empty()) return;
    const vector<PDT::Colour>& legs = basis.normalOrderedLegs(hard.mePartonData());
    for (const auto& leg : basis.indexMap().at(hard.mePartonData())) index_of_[in_shower.at(leg.first)] = leg.second;
    rho_ = Density({legs.begin(), legs.end()});
    vector<Tensor>& vectors = bases_[hard.mePartonData()];
    if (vectors.empty())
      for (const Lines& lines : vectors_of(basis, hard.mePartonData())) vectors.push_back(rho_.tensor_of(lines));
    for (const auto& helicity : hard.lastAmplitudes()) {
      Tensor amplitude(vectors[0].size());
      for (size_t a = 0; a < vectors.size(); ++a)
        for (size_t at = 0; at < amplitude.size(); ++at) amplitude[at] += helicity.second(a) * vectors[a][at];
      rho_.add(amplitude);
    }
    if (is_for_heavy_quarks(basis) && legs.size() == 4) check_sums(basis, hard);
  }

  void evolve(const Kernels& kernels, const cPDVector& after, const Emissions& emissions, bool splits, bool turns) {
    const char* const limit = std::getenv("REFEREE_ENTRIES");
    const size_t growth = splits ? 1 : turns ? 8 : 8 * rho_.indices();
    is_too_large_ =
        is_too_large_ || static_cast<double>(rho_.entries() * growth) > (limit != nullptr ? std::stod(limit) : 1e6);
    if (is_too_large_) return;
    const size_t emitter = std::get<0>(emissions.begin()->first), emitted = std::get<2>(emissions.begin()->first);
    index_of_[emitted] = rho_.indices();
    if (splits) {
      rho_.split(index_of_.at(emitter));
    } else {
      Density::Weights weights;
      for (const auto& kernel : kernels) {
        const size_t i = index_of_.at(kernel.first.first);
        weights[{i, index_of_.at(kernel.first.second)}] = -kernel.second / (rho_.colour(i) == 8 ? 3 : 4.0 / 3);
      }
      rho_.emit(weights);
    }
    if (turns || (splits && colour_of(after, emitter) != 3)) std::swap(index_of_[emitter], index_of_[emitted]);
    correlators_.clear();
    ++branchings_;
  }

  void check(size_t emitter, size_t spectator, const cPDVector& particles, double found) {
    if (is_too_large_) return;
    require(!index_of_.empty(), "the shower asks about other partons than those of the matrix element");
    if (correlators_.empty()) {
      for (const size_t place : coloured(particles))
        require(rho_.colour(index_of_.at(place)) == colour_of(particles, place), "a parton has another colour");
      correlators_ = rho_.correlators();
      ++tally().states[branchings_];
    }
    const size_t i = index_of_.at(emitter), k = index_of_.at(spectator);
    const double expected =
        (rho_.colour(i) == 8 ? -2 : -1) * correlators_.at(std::minmax(i, k)) / correlators_.at({i, i});
    const double error = std::abs(found - expected) / (1 + std::abs(expected));
    require(error < (branchings_ == 0 ? 1e-10 : 1e-7),
            "a correction is " + std::to_string(found) + ", not " + std::to_string(expected));
    tally().worst = std::max(tally().worst, error);
  }

private:
  /// The correlators that the dipoles of an NLO calculation would ask for.
  void check_sums(ColourBasis& basis, const MatchboxXComb& hard) {
    const cPDVector& process = hard.mePartonData();
    basis.prepare(process, false);
    const auto correlators = rho_.correlators();
    const map<size_t, size_t>& legs = basis.indexMap().at(process);
    const double trace = correlators.at({0, 0}) * 3 / 4, square = basis.me2(process, hard.lastAmplitudes());
    for (const auto& i : legs)
      for (const auto& k : legs) {
        if (i.second >= k.second) continue;
        Complex by_helicity = 0;
        for (const auto& v : hard.lastAmplitudes())
          by_helicity += basis.colourCorrelatedInterference({i.first, k.first}, process, v.second, v.second);
        for (const double found :
             {basis.colourCorrelatedME2({i.first, k.first}, process, hard.lastAmplitudes()), by_helicity.real()})
          require(std::abs(found / square - correlators.at({i.second, k.second}) / trace) < 1e-10,
                  "a correlator differs");
      }
  }

  struct Tally {  // NOLINT(*-special-member-functions)
    ~Tally() {
      for (const auto& count : states) std::printf("referee: %d branchings, %d states\n", count.first, count.second);
      std::printf("referee: the largest error is %.1e\n", worst);
    }
    map<int, int> states;
    double worst = 0;
  };

  static Tally& tally() {
    static Tally only;
    return only;
  }

  map<cPDVector, vector<Tensor>> bases_;
  Density rho_;
  map<size_t, size_t> index_of_;
  map<pair<size_t, size_t>, double> correlators_;
  int branchings_ = 0;
  bool is_too_large_ = false;
};

Referee& referee() {
  static Referee only;
  return only;
}

template <class Result, class... Arguments> auto next(Result (DensityOperator::*)(Arguments...), const char* symbol) {
  return reinterpret_cast<Result (*)(DensityOperator*, Arguments...)>(dlsym(RTLD_NEXT, symbol));
}

}  // namespace

void DensityOperator::fill(const Ptr<MatchboxXComb>::ptr hard, const cPDVector& particles, const Momenta& momenta) {
  next(&DensityOperator::fill, COLORFULLRS_FILL)(this, hard, particles, momenta);
  referee().fill(*theColourBasis, *hard, particles, momenta);
}

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
void DensityOperator::evolve(const Kernels& kernels, const cPDVector& before, const cPDVector& after,
                             const Emissions& emissions, const bool splits, const bool turns) {
  next(&DensityOperator::evolve, COLORFULLRS_EVOLVE)(this, kernels, before, after, emissions, splits, turns);
  referee().evolve(kernels, after, emissions, splits, turns);
}

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
double DensityOperator::colourMatrixElementCorrection(const std::tuple<size_t, size_t, long>& dipole,
                                                      const cPDVector& particles) {
  static auto* const ours = next(&DensityOperator::colourMatrixElementCorrection, COLORFULLRS_CORRECTION);
  const double correction = ours(this, dipole, particles);
  referee().check(std::get<0>(dipole), std::get<1>(dipole), particles, correction);
  return correction;
}

}  // namespace Herwig
