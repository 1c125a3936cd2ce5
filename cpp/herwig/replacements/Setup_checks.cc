// Finds the set-ups in which Herwig would crash or give wrong numbers, before their first amplitude is evaluated.
#include <Herwig/MatrixElement/Matchbox/Base/MatchboxAmplitude.h>
#include <ThePEG/Handlers/CascadeHandler.h>
#include <ThePEG/Handlers/StandardEventHandler.h>
#include <ThePEG/Interface/Switch.h>
#include <ThePEG/MatrixElement/MEGroup.h>
#include <ThePEG/Repository/BaseRepository.h>

#include "Builtin_processes.h"

namespace Herwig {

namespace {

/// Returns whether the amplitude fills its entries in another order than its basis has its correlators in.
bool check_basis(const cfrs::Amplitude_class& kind, const ColourBasis& basis) {
  if (kind.breaks_in_trace_basis() && cfrs::is_trace_basis(basis))
    throw std::runtime_error(kind.refusal_of_trace_basis());
  return kind.has_heavy_quarks() && kind.is_written_for(cfrs::class_name(typeid(basis)));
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
  static auto& has_own_order = *new std::map<decltype(+uniqueId), bool>();
  auto checked = has_own_order.find(uniqueId);
  if (checked == has_own_order.end())
    checked = cfrs::answer([&] {
      require_no_subtracted_events(*this);
      return has_own_order.emplace(uniqueId, theColourBasis && check_basis(cfrs::class_of(*this), *theColourBasis))
          .first;
    });
  own(this, element);
  if (checked->second && cfrs::heavy_processes().count(mePartonData()) == 0)
    cfrs::answer([&] {
      cfrs::heavy_processes().emplace(mePartonData(),
                                      cfrs::in_listed_order(cfrs::class_of(*this), *theColourBasis, mePartonData()));
    });
}

}  // namespace Herwig
