// The methods of Herwig::DensityOperator. Shower_colours has the answers.
//
// In a Herwig tree this file takes the place of Herwig's, and so has the whole class. It is then the only one of ours
// that the makefile knows, and COLORFULLRS_SUMS brings in the others.
#include <Herwig/MatrixElement/Matchbox/Base/MatchboxMEBase.h>
#include <Herwig/MatrixElement/Matchbox/Utility/DensityOperator.h>
#include <ThePEG/Interface/ClassDocumentation.h>
#include <ThePEG/PDT/EnumParticles.h>
#include <ThePEG/Persistency/PersistentIStream.h>
#include <ThePEG/Persistency/PersistentOStream.h>
#include <ThePEG/Utilities/DescribeClass.h>

#include <cstring>

#include "Builtin_processes.h"
#include "Hard_partons.h"
#include "Herwig_host.h"
#include "Shower_colours.h"
#include "Weight_report.h"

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
  for (std::size_t leg = 0; leg < colours.size(); ++leg) {
    const ParticleData& data = *particles[leg];
    if (data.iColour() == PDT::Colour8 && data.id() != ParticleID::g)
      throw std::runtime_error("the full-colour shower has no dipoles for the octet " + data.PDGName() +
                               ", which is no gluon. Leave out Matchbox/CMEC.in.");
    colours[leg] = data.iColour();
  }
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

cfrs::Amplitude_class amplitude_class_of(const MatchboxXComb& hard) {
  const bool has_amplitude = hard.matchboxME() && hard.matchboxME()->matchboxAmplitude();
  return has_amplitude ? cfrs::class_of(*hard.matchboxME()->matchboxAmplitude()) : cfrs::Amplitude_class("");
}

void require_known_basis(const Ptr<ColourBasis>::ptr& basis, const Ptr<MatchboxXComb>::ptr& hard) {
  if (basis && basis->largeN())
    throw std::runtime_error("the full-colour shower needs a basis with LargeN switched off");
  if (basis && hard) {
    const ColourBasis& vectors = *basis;
    if (cfrs::is_trace_basis(vectors) || amplitude_class_of(*hard).is_written_for(cfrs::class_name(typeid(vectors))))
      return;
  }
  throw std::runtime_error(
      "the full-colour shower needs one of Matchbox's built-in amplitudes in the basis that it comes with, or an "
      "amplitude that is written for /Herwig/MatrixElements/Matchbox/Amplitudes/TraceBasis, as MadGraph's are.");
}

std::vector<ColorFull::cvec> amplitudes_in_trace_basis(const ColourBasis& basis, const MatchboxXComb& hard) {
  std::vector<ColorFull::cvec> amplitudes;
  const auto& own = hard.lastAmplitudes();
  if (own.empty() || cfrs::is_trace_basis(basis)) {
    for (const auto& helicity : own) amplitudes.emplace_back(helicity.second.begin(), helicity.second.end());
    return amplitudes;
  }
  const cfrs::Entry_places places =
      cfrs::in_trace_basis(amplitude_class_of(hard), basis, hard.mePartonData(), own.begin()->second.size());
  for (const auto& helicity : own) amplitudes.push_back(places.sorted<ColorFull::cvec>(helicity.second));
  return amplitudes;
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
    require_known_basis(theColourBasis, hard);
    cfrs::Weight_report::note_current_event();
    const MatchboxXComb& process = *hard;
    const Shower_colours::Renaming in_shower = cfrs::match_partons(
        hard_particles(process.mePartonData(), process.meMomenta()), hard_particles(particles, momenta));
    // A secondary scattering comes with the amplitudes of the hardest one. Herwig asks nothing about it.
    if (in_shower.empty())
      return colours.fill_with_nothing(
          "the shower's partons are not those of the hard process. If it has resonances that decay into partons, "
          "set DipoleShowerHandler:SplitHardProcess No.");
    const std::vector<ColorFull::cvec> amplitudes = amplitudes_in_trace_basis(*theColourBasis, process);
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

#ifdef COLORFULLRS_HERWIG_7_2
DensityOperator::~DensityOperator() = default;
#endif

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
