// The methods of Herwig::DensityOperator. Shower_colours has the answers.
//
// With COLORFULLRS_PRELOAD_FOR, a version of Herwig, this is HwColorFullShower.so. That is loaded before Herwig's
// own library, and into every program that Herwig starts, so it names no symbol of Herwig's but those that it defines.
// Without it, this is the whole class, for a Herwig tree.
#include <Herwig/MatrixElement/Matchbox/Utility/DensityOperator.h>
#include <ThePEG/Interface/ClassDocumentation.h>
#include <ThePEG/Persistency/PersistentIStream.h>
#include <ThePEG/Persistency/PersistentOStream.h>
#include <ThePEG/Repository/CurrentGenerator.h>
#include <ThePEG/Repository/Strategy.h>
#include <ThePEG/Utilities/DescribeClass.h>

#include "Shower_colours.h"

namespace Herwig {

namespace {

using cfrs::Shower_colours;

void announce() {
#ifdef COLORFULLRS_PRELOAD_FOR
  const ClassDescriptionBase* const strategy = DescriptionList::find("Herwig::HerwigStrategy");
  const std::string version =
      strategy != nullptr ? dynamic_ptr_cast<StrategyPtr>(strategy->create())->versionstring() : "an unknown Herwig";
  if (version != COLORFULLRS_PRELOAD_FOR)
    throw std::runtime_error("HwColorFullShower.so was built for " COLORFULLRS_PRELOAD_FOR ", but this is " + version +
                             ". Build it again with this Herwig's herwig-config.");
#endif
  (CurrentGenerator::isVoid() ? std::clog : CurrentGenerator::log())
      << "ColorFullRs is active: it evolves the colour density matrix of the dipole shower." << '\n';
}

/// The class has no room for a state of ours, so that stands beside it.
std::map<const DensityOperator*, Shower_colours>& states() {
  // Never destroyed: Herwig's objects may still ask while the program ends.
  static auto& all = *new std::map<const DensityOperator*, Shower_colours>();
  return all;
}

Shower_colours& colours_of(const DensityOperator* owner) {
  if (states().empty()) announce();
  return states()[owner];
}

template <class Question> auto answer(Question question, const char* advice = "") -> decltype(question()) {
  try {
    return question();
  } catch (const cfrs::Bad_event& error) {
    throw Exception() << "ColorFullRs: " << error.what() << Exception::eventerror;
  } catch (const ColorFull::Error& error) {
    throw Exception() << "ColorFullRs: " << error.what() << "." << advice << Exception::runerror;
  } catch (const std::exception& error) {
    throw Exception() << "ColorFullRs: " << error.what() << Exception::runerror;
  }
}

const char* const lower_the_limit = " For a smaller state, lower DipoleShowerHandler:SubleadingNcEmissionsLimit.";

Shower_colours::Colours colours_in(const cPDVector& particles) {
  Shower_colours::Colours colours(particles.size());
  for (std::size_t leg = 0; leg < colours.size(); ++leg) colours[leg] = particles[leg]->iColour();
  return colours;
}

std::vector<cfrs::Hard_particle> hard_particles(const cPDVector& particles, const vector<Lorentz5Momentum>& momenta) {
  if (particles.size() != momenta.size()) throw std::invalid_argument("there is not one momentum for each particle");
  std::vector<cfrs::Hard_particle> list;
  list.reserve(momenta.size());
  for (const Lorentz5Momentum& p : momenta)
    list.push_back({particles[list.size()]->id(), {p.x() / GeV, p.y() / GeV, p.z() / GeV, p.t() / GeV}});
  return list;
}

void require_trace_basis(const Ptr<ColourBasis>::ptr& basis) {
  const ColourBasis* const object = basis ? &*basis : nullptr;
  const ClassDescriptionBase* const description = object != nullptr ? DescriptionList::find(typeid(*object)) : nullptr;
  if (description == nullptr || description->name() != "ColorFull::TraceBasis" || basis->largeN())
    throw std::runtime_error(
        "the full-colour shower needs amplitudes in the trace basis, at full colour. Set their ColourBasis to "
        "/Herwig/MatrixElements/Matchbox/Amplitudes/TraceBasis.");
}

}  // namespace

/// A destructor calls this too, so it must not throw.
void DensityOperator::clear() {
  const auto state = states().find(this);
  if (state != states().end()) state->second.forget_corrections();
}

void DensityOperator::prepare(const cPDVector& /*particles*/) {}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is Herwig's.
void DensityOperator::fill(const Ptr<MatchboxXComb>::ptr hard, const cPDVector& particles,
                           const vector<Lorentz5Momentum>& momenta) {
  answer([&] {
    Shower_colours& colours = colours_of(this);
    require_trace_basis(theColourBasis);
    if (!hard) throw std::runtime_error("the full-colour shower needs a hard process from Matchbox");
    const MatchboxXComb& process = *hard;
    std::vector<ColorFull::cvec> amplitudes;
    for (const auto& helicity : process.lastAmplitudes())
      amplitudes.emplace_back(helicity.second.begin(), helicity.second.end());
    const std::vector<std::size_t> in_shower = cfrs::match_particles(
        hard_particles(process.mePartonData(), process.meMomenta()), hard_particles(particles, momenta));
    const auto legs = theColourBasis->indexMap().find(process.mePartonData());
    if (legs == theColourBasis->indexMap().end())
      throw std::runtime_error("the colour basis has not been prepared for the hard process");
    Shower_colours::Renaming particle_of_leg;
    for (const auto& leg : legs->second) particle_of_leg[leg.second] = in_shower.at(leg.first);
    colours.fill(colours_in(particles), amplitudes, particle_of_leg);
  });
}

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
void DensityOperator::evolve(const Shower_colours::Kernels& kernels, const cPDVector& before, const cPDVector& after,
                             const Shower_colours::Emissions& emissions, const bool gluon_splits,
                             const bool quark_from_gluon) {
  using Vertex = Shower_colours::Vertex;
  const Vertex without_splitting = quark_from_gluon ? Vertex::quark_from_gluon : Vertex::gluon_emission;
  const Vertex vertex = gluon_splits ? Vertex::gluon_splits : without_splitting;
  answer([&] { colours_of(this).evolve(kernels, colours_in(before), colours_in(after), emissions, vertex); },
         lower_the_limit);
}

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
double DensityOperator::colourMatrixElementCorrection(const std::tuple<size_t, size_t, long>& dipole,
                                                      const cPDVector& particles) {
  return answer(
      [&] { return colours_of(this).correction(std::get<0>(dipole), std::get<1>(dipole), colours_in(particles)); },
      lower_the_limit);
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
