// The sums of Herwig::ColourBasis. Point_sums has the answers for the trace basis, and Sparse_form those at large N.
// The rest stays with Herwig.
#include "Builtin_processes.h"
#include "Point_sums.h"
#include "Sparse_form.h"

namespace Herwig {

namespace {

using Helicities = map<vector<int>, CVector>;
using Particle_pair = pair<size_t, size_t>;

/// Below a limit, Herwig's plain loop is done before a batch has started. benches/matchbox_sums.cc shows where.
struct Limit {
  size_t vectors;
  size_t multiplications;

  bool is_reached_by(const CVector& amplitude, size_t helicities = 1) const {
    return amplitude.size() >= vectors && helicities * amplitude.size() * amplitude.size() >= multiplications;
  }
  bool is_reached_by(const Helicities& amplitudes) const {
    return !amplitudes.empty() && is_reached_by(amplitudes.begin()->second, amplitudes.size());
  }
};

constexpr Limit for_square{6, 500}, for_correlator{11, 1500}, for_interference{14, 2000}, for_product{20, 0};

struct Kind_of_basis {
  const std::type_info* type;
  bool is_large_N;
  bool is_served;
};

Kind_of_basis announced_kind(const ColourBasis& basis) {
  const bool is_served = cfrs::is_trace_basis(basis) && !basis.largeN();
  if (basis.largeN())
    cfrs::announce("is active: it does the squares and correlators at large N.");
  else
    cfrs::announce(is_served ? "is active: it does Matchbox's colour sums in the trace basis, except the smallest."
                             : "leaves to Herwig the colour sums in " + cfrs::class_name(typeid(basis)) + ".");
  return {&typeid(basis), basis.largeN(), is_served};
}

bool is_served(const ColourBasis& basis) {
  // Never destroyed, like all state here: Herwig's objects may still ask while the program ends.
  static auto& kinds = *new std::vector<Kind_of_basis>();
  const bool is_large_N = basis.largeN();
  for (const Kind_of_basis& kind : kinds)
    if (kind.type == &typeid(basis) && kind.is_large_N == is_large_N) return kind.is_served;
  kinds.push_back(announced_kind(basis));
  return kinds.back().is_served;
}

/// One process in the trace basis.
class Served_process {
public:
  Served_process(const ColourBasis& basis, const cPDVector& particles)
      : particles_(particles), legs_(cfrs::legs_in(basis, particles)) {}

  cfrs::Point_sums& sums() const {
    static auto& all = *new std::map<pair<int, int>, cfrs::Point_sums>();
    const pair<int, int> counts = cfrs::pairs_and_gluons(particles_);
    const auto known = all.find(counts);
    return (known != all.end() ? known : all.emplace(counts, cfrs::Point_sums(counts.first, counts.second)).first)
        ->second;
  }

  size_t leg_of(size_t particle) const {
    const auto leg = legs_.find(particle);
    if (leg == legs_.end()) throw std::invalid_argument("particle " + std::to_string(particle) + " has no colour");
    return leg->second;
  }

private:
  const cPDVector& particles_;
  const map<size_t, size_t>& legs_;
};

template <class Question> auto ask(const ColourBasis& basis, const cPDVector& particles, Question question) {
  return cfrs::answer([&] { return question(Served_process(basis, particles)); });
}

/// The square, or a correlator, with the entries of Herwig's own matrix that are not zero.
double sum_at_large_N(const ColourBasis& basis, const cPDVector& particles, const Particle_pair* ij,
                      const Helicities& amplitudes) {
  using Forms = std::map<Particle_pair, cfrs::Sparse_form>;
  // Unlike its address, an object's number is never used again.
  static auto& all = *new std::map<decltype(+basis.uniqueId), std::map<cPDVector, Forms>>();
  return cfrs::answer([&] {
    Forms& forms = all[basis.uniqueId][particles];
    const Particle_pair key = ij != nullptr ? *ij : Particle_pair(particles.size(), 0);
    auto form = forms.find(key);
    if (form == forms.end()) {
      const cfrs::Sparse_form made(ij != nullptr ? basis.correlator(particles, *ij) : basis.scalarProducts(particles));
      form = forms.emplace(key, made).first;
    }
    return form->second.square(amplitudes);
  });
}

/// How to sort the entries of a process's amplitudes for the correlators of its basis; null if they need no sorting.
const cfrs::Entry_places* listed_order(const ColourBasis& basis, const cPDVector& particles) {
  const auto found = cfrs::heavy_processes().find(particles);
  return found != cfrs::heavy_processes().end() && !cfrs::is_trace_basis(basis) ? &found->second : nullptr;
}

CVector sorted(const CVector& amplitude, const cfrs::Entry_places& order) {
  return cfrs::answer([&] { return order.sorted<CVector>(amplitude); });
}

Helicities sorted(Helicities amplitudes, const cfrs::Entry_places& order) {
  for (auto& helicity : amplitudes) helicity.second = sorted(helicity.second, order);
  return amplitudes;
}

bool have_same_helicities(const Helicities& these, const Helicities& others) {
  const auto is_same = [](const auto& one, const auto& other) {
    // With a predicate, the few numbers are compared in line.
    return std::equal(one.first.begin(), one.first.end(), other.first.begin(), other.first.end(), std::equal_to<>());
  };
  return std::equal(these.begin(), these.end(), others.begin(), others.end(), is_same);
}

Helicities shared_with(const Helicities& these, const Helicities& others) {
  Helicities shared;
  for (const auto& helicity : these)
    if (others.count(helicity.first) != 0) shared.insert(helicity);
  return shared;
}

}  // namespace

double ColourBasis::me2(const cPDVector& particles, const Helicities& amplitudes) const {
  static auto* const own =
      cfrs::herwigs_own<double(const ColourBasis*, const cPDVector&, const Helicities&)>(COLORFULLRS_SQUARE);
  if (!is_served(*this))
    return largeN() ? sum_at_large_N(*this, particles, nullptr, amplitudes) : own(this, particles, amplitudes);
  if (!for_square.is_reached_by(amplitudes)) return own(this, particles, amplitudes);
  return ask(*this, particles, [&](const Served_process& process) { return process.sums().square(amplitudes); });
}

double ColourBasis::colourCorrelatedME2(const Particle_pair& ij, const cPDVector& particles,
                                        const Helicities& amplitudes) const {
  static auto* const own =
      cfrs::herwigs_own<double(const ColourBasis*, const Particle_pair&, const cPDVector&, const Helicities&)>(
          COLORFULLRS_CORRELATOR);
  if (!is_served(*this)) {
    const auto sum = [&](const Helicities& listed) {
      return largeN() ? sum_at_large_N(*this, particles, &ij, listed) : own(this, ij, particles, listed);
    };
    const cfrs::Entry_places* const order = listed_order(*this, particles);
    return order != nullptr ? sum(sorted(amplitudes, *order)) : sum(amplitudes);
  }
  if (!for_correlator.is_reached_by(amplitudes)) return own(this, ij, particles, amplitudes);
  return ask(*this, particles, [&](const Served_process& process) {
    return process.sums().correlator(process.leg_of(ij.first), process.leg_of(ij.second), amplitudes);
  });
}

double ColourBasis::interference(const cPDVector& particles, const Helicities& bras, const Helicities& kets) const {
  static auto* const own =
      cfrs::herwigs_own<double(const ColourBasis*, const cPDVector&, const Helicities&, const Helicities&)>(
          COLORFULLRS_INTERFERENCE);
  if (!is_served(*this)) return own(this, particles, bras, kets);
  // Matchbox leaves out a helicity that vanishes, and may do so on one side only. The sums pair them by their places.
  if (!have_same_helicities(bras, kets))
    return interference(particles, shared_with(bras, kets), shared_with(kets, bras));
  if (!for_interference.is_reached_by(bras)) return own(this, particles, bras, kets);
  return ask(*this, particles, [&](const Served_process& process) { return process.sums().interference(bras, kets); });
}

Complex ColourBasis::interference(const cPDVector& particles, const CVector& bra, const CVector& ket) const {
  static auto* const own =
      cfrs::herwigs_own<Complex(const ColourBasis*, const cPDVector&, const CVector&, const CVector&)>(
          COLORFULLRS_PRODUCT);
  if (!is_served(*this) || !for_product.is_reached_by(bra)) return own(this, particles, bra, ket);
  return ask(*this, particles, [&](const Served_process& process) { return process.sums().product(bra, ket); });
}

Complex ColourBasis::colourCorrelatedInterference(const Particle_pair& ij, const cPDVector& particles,
                                                  const CVector& bra, const CVector& ket) const {
  static auto* const own = cfrs::herwigs_own<Complex(const ColourBasis*, const Particle_pair&, const cPDVector&,
                                                     const CVector&, const CVector&)>(COLORFULLRS_CORRELATED_PRODUCT);
  if (!is_served(*this)) {
    const cfrs::Entry_places* const order = listed_order(*this, particles);
    return order != nullptr ? own(this, ij, particles, sorted(bra, *order), sorted(ket, *order))
                            : own(this, ij, particles, bra, ket);
  }
  if (!for_product.is_reached_by(bra)) return own(this, ij, particles, bra, ket);
  return ask(*this, particles, [&](const Served_process& process) {
    return process.sums().correlated_product(process.leg_of(ij.first), process.leg_of(ij.second), bra, ket);
  });
}

}  // namespace Herwig
