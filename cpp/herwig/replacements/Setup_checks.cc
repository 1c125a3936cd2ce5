// Refuses set-ups in which Herwig would crash or give wrong numbers, before the first amplitude is evaluated.
#include <Herwig/MatrixElement/Matchbox/Base/MatchboxAmplitude.h>
#include <ThePEG/Handlers/CascadeHandler.h>
#include <ThePEG/Handlers/StandardEventHandler.h>
#include <ThePEG/Interface/Switch.h>
#include <ThePEG/MatrixElement/MEGroup.h>
#include <ThePEG/Repository/BaseRepository.h>

#include "Builtin_amplitudes.h"
#include "Herwig_host.h"

namespace Herwig {

namespace {

void require_fitting_basis(const MatchboxAmplitude& amplitude, const ColourBasis& basis) {
  const cfrs::Amplitude_class kind(cfrs::class_name(typeid(amplitude)));
  if (kind.breaks_in_trace_basis() && cfrs::is_trace_basis(basis))
    throw std::runtime_error(kind.refusal_of_trace_basis());
}

bool showers_in_full_colour(const StandardEventHandler& events) {
  const tCascHdlPtr shower = events.cascadeHandler();
  if (!shower) return false;
  const auto* const setting = dynamic_cast<const SwitchBase*>(BaseRepository::FindInterface(shower, "DoSubleadingNc"));
  return setting != nullptr && setting->get(*shower) != 0;
}

/// Herwig's event record throws on the first real emission, and crashes on the first of its subtraction terms.
void require_no_subtracted_events(const MatchboxAmplitude& amplitude) {
  if (!amplitude.generator()) return;
  const auto events = dynamic_ptr_cast<tcStdEHPtr>(amplitude.generator()->eventHandler());
  if (!events || !showers_in_full_colour(*events)) return;
  for (const StdXCombPtr& process : events->xCombs())
    if (dynamic_ptr_cast<Ptr<MEGroup>::tcptr>(process->matrixElement()))
      throw std::runtime_error(
          "Herwig's full-colour shower cannot start from the real emissions of an NLO calculation. Read "
          "Matchbox/LO-DipoleShower.in in place of the NLO matching, or leave out Matchbox/CMEC.in.");
}

}  // namespace

void MatchboxAmplitude::prepareAmplitudes(Ptr<MatchboxMEBase>::tcptr element) {
  static auto* const own =
      cfrs::herwigs_own<void(MatchboxAmplitude*, Ptr<MatchboxMEBase>::tcptr)>(COLORFULLRS_AMPLITUDES);
  // Unlike its address, an object's number is never used again.
  static auto& is_checked = *new std::set<decltype(+uniqueId)>();
  if (is_checked.count(uniqueId) == 0) {
    cfrs::answer([&] {
      if (theColourBasis) require_fitting_basis(*this, *theColourBasis);
      require_no_subtracted_events(*this);
    });
    is_checked.insert(uniqueId);
  }
  own(this, element);
}

}  // namespace Herwig
