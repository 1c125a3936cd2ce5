// The methods of Herwig::DensityOperator. Shower_colours has the answers.
//
// In a Herwig tree this file takes the place of Herwig's, and so has the whole class. It is then the only one of ours
// that the makefile knows, and COLORFULLRS_SUMS brings in the others.
#include <Herwig/MatrixElement/Matchbox/Base/MatchboxMEBase.h>
#include <Herwig/MatrixElement/Matchbox/Utility/DensityOperator.h>
#include <ThePEG/Interface/ClassDocumentation.h>
#include <ThePEG/Persistency/PersistentIStream.h>
#include <ThePEG/Persistency/PersistentOStream.h>
#include <ThePEG/Utilities/DescribeClass.h>

#include <cstring>

#include "Builtin_amplitudes.h"
#include "Hard_partons.h"
#include "Herwig_host.h"
#include "Shower_colours.h"

#ifdef COLORFULLRS_SUMS
#include "ColourBasis_sums.cc"
#include "Setup_checks.cc"
#endif

namespace Herwig {

namespace {

using cfrs::answer;
using cfrs::Shower_colours;

/// The class has no room for a state of ours, so that stands beside it.
Shower_colours& colours_of(const DensityOperator* owner) {
  // Never destroyed: Herwig's objects may still ask while the program ends.
  static auto& states = *new std::map<const DensityOperator*, Shower_colours>();
  if (states.empty()) {
    cfrs::require_version();
    cfrs::announce("is active: it evolves the colour density matrix of the dipole shower.");
  }
  return states[owner];
}

const char* const lower_the_limit = " For a smaller state, lower DipoleShowerHandler:SubleadingNcEmissionsLimit.";

Shower_colours::Colours colours_in(const cPDVector& particles) {
  Shower_colours::Colours colours(particles.size());
  for (std::size_t leg = 0; leg < colours.size(); ++leg) colours[leg] = particles[leg]->iColour();
  return colours;
}

/// The shower asks about the same particles thousands of times in a row.
struct Last_question {
  const DensityOperator* owner = nullptr;
  cPDVector particles;
  cfrs::Corrections corrections;

  bool is(const DensityOperator* asker, const cPDVector& others) const {
    return asker == owner && others.size() == particles.size() &&
           std::memcmp(others.data(), particles.data(), particles.size() * sizeof(cPDPtr)) == 0;
  }
};

Last_question& last_question() {
  static auto& question = *new Last_question();
  return question;
}

__attribute__((noinline)) double new_correction(const DensityOperator* owner, size_t i, size_t k,
                                                const cPDVector& particles) {
  const auto correction = [&] {
    last_question() = {owner, particles, colours_of(owner).corrections(colours_in(particles))};
    return last_question().corrections.of(i, k);
  };
  return answer(correction, lower_the_limit);
}

std::vector<cfrs::Hard_particle> hard_particles(const cPDVector& particles, const vector<Lorentz5Momentum>& momenta) {
  if (particles.size() != momenta.size()) throw std::invalid_argument("there is not one momentum for each particle");
  std::vector<cfrs::Hard_particle> list;
  list.reserve(momenta.size());
  for (const Lorentz5Momentum& p : momenta) {
    const ParticleData& data = *particles[list.size()];
    list.push_back({data.id(), data.coloured(), {p.x() / GeV, p.y() / GeV, p.z() / GeV, p.t() / GeV}});
  }
  return list;
}

void require_trace_basis(const Ptr<ColourBasis>::ptr& basis, const Ptr<MatchboxXComb>::ptr& hard) {
  if (basis && cfrs::is_trace_basis(*basis)) {
    if (basis->largeN()) throw std::runtime_error("the full-colour shower needs a basis with LargeN switched off");
    return;
  }
  const MatchboxAmplitude* const amplitude = hard && hard->matchboxME() && hard->matchboxME()->matchboxAmplitude()
                                                 ? &*hard->matchboxME()->matchboxAmplitude()
                                                 : nullptr;
  const cfrs::Amplitude_class kind(amplitude != nullptr ? cfrs::class_name(typeid(*amplitude)) : "");
  throw std::runtime_error("the full-colour shower needs amplitudes in the trace basis. " + kind.way_to_trace_basis());
}

}  // namespace

void DensityOperator::clear() { last_question().owner = nullptr; }

void DensityOperator::prepare(const cPDVector& /*particles*/) {}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is Herwig's.
void DensityOperator::fill(const Ptr<MatchboxXComb>::ptr hard, const cPDVector& particles,
                           const vector<Lorentz5Momentum>& momenta) {
  last_question().owner = nullptr;
  answer([&] {
    Shower_colours& colours = colours_of(this);
    require_trace_basis(theColourBasis, hard);
    if (!hard) throw std::runtime_error("the full-colour shower needs a hard process from Matchbox");
    const MatchboxXComb& process = *hard;
    const Shower_colours::Renaming in_shower = cfrs::match_partons(
        hard_particles(process.mePartonData(), process.meMomenta()), hard_particles(particles, momenta));
    // A secondary scattering comes with the amplitudes of the hardest one. Herwig asks nothing about it.
    if (in_shower.empty())
      return colours.fill_with_nothing(
          "the shower's partons are not those of the hard process. If it has resonances that decay into partons, "
          "set DipoleShowerHandler:SplitHardProcess No.");
    std::vector<ColorFull::cvec> amplitudes;
    for (const auto& helicity : process.lastAmplitudes())
      amplitudes.emplace_back(helicity.second.begin(), helicity.second.end());
    if (amplitudes.empty()) return colours.fill_with_nothing("the hard process has no tree-level amplitudes");
    Shower_colours::Renaming particle_of_leg;
    for (const auto& leg : cfrs::legs_in(*theColourBasis, process.mePartonData()))
      particle_of_leg[leg.second] = in_shower.at(leg.first);
    colours.fill(colours_in(particles), amplitudes, particle_of_leg);
  });
}

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
void DensityOperator::evolve(const Shower_colours::Kernels& kernels, const cPDVector& before, const cPDVector& after,
                             const Shower_colours::Emissions& emissions, const bool gluon_splits,
                             const bool quark_from_gluon) {
  last_question().owner = nullptr;
  using Vertex = Shower_colours::Vertex;
  const Vertex without_splitting = quark_from_gluon ? Vertex::quark_from_gluon : Vertex::gluon_emission;
  const Vertex vertex = gluon_splits ? Vertex::gluon_splits : without_splitting;
  answer([&] { colours_of(this).evolve(kernels, colours_in(before), colours_in(after), emissions, vertex); },
         lower_the_limit);
}

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
double DensityOperator::colourMatrixElementCorrection(const std::tuple<size_t, size_t, long>& dipole,
                                                      const cPDVector& particles) {
  const size_t emitter = std::get<0>(dipole), spectator = std::get<1>(dipole);
  const Last_question& last = last_question();
  if (last.is(this, particles) && last.corrections.has(emitter, spectator))
    return last.corrections.of(emitter, spectator);
  return new_correction(this, emitter, spectator, particles);
}

/// Some of the correlators follow from colour conservation, so there is nothing to check.
void DensityOperator::colourConservation(const cPDVector& /*particles*/) {}

#ifndef COLORFULLRS_PRELOAD_FOR
DensityOperator::DensityOperator() : Nc(ColorFull::Col_functions().get_Nc()), TR(ColorFull::Col_functions().get_TR()) {}

IBPtr DensityOperator::clone() const { return new_ptr(*this); }
IBPtr DensityOperator::fullclone() const { return new_ptr(*this); }

void DensityOperator::persistentOutput(PersistentOStream& /*stream*/) const {}
void DensityOperator::persistentInput(PersistentIStream& /*stream*/, int /*version*/) {}

void DensityOperator::Init() {
  static ClassDocumentation<DensityOperator> documentation("The shower's colour density matrix, from ColorFullRs.");
}

const DescribeClass<DensityOperator, HandlerBase> description("Herwig::DensityOperator", "Herwig.so");
#endif

}  // namespace Herwig
