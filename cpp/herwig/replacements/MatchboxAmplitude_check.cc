// Refuses amplitudes that are known to go wrong in the trace basis, before they are evaluated.
#include <Herwig/MatrixElement/Matchbox/Base/MatchboxAmplitude.h>

#include "Builtin_amplitudes.h"
#include "Herwig_host.h"

namespace Herwig {

namespace {

void require_fitting_basis(const MatchboxAmplitude& amplitude, const ColourBasis& basis) {
  using Types = std::pair<const std::type_info*, const std::type_info*>;
  static auto& fitting = *new std::vector<Types>();
  const Types types(&typeid(amplitude), &typeid(basis));
  if (std::find(fitting.begin(), fitting.end(), types) != fitting.end()) return;
  const cfrs::Amplitude_class kind(cfrs::class_name(typeid(amplitude)));
  if (kind.breaks_in_trace_basis() && cfrs::is_trace_basis(basis))
    throw std::runtime_error(kind.refusal_of_trace_basis());
  fitting.push_back(types);
}

}  // namespace

void MatchboxAmplitude::prepareAmplitudes(Ptr<MatchboxMEBase>::tcptr element) {
  static auto* const own =
      cfrs::herwigs_own<void(MatchboxAmplitude*, Ptr<MatchboxMEBase>::tcptr)>(COLORFULLRS_AMPLITUDES);
  if (theColourBasis) cfrs::answer([&] { require_fitting_basis(*this, *theColourBasis); });
  own(this, element);
}

}  // namespace Herwig
