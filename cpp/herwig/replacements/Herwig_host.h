// What all replacements need from the running Herwig: its version, its own methods, its log and its exceptions.
//
// COLORFULLRS_PRELOAD_FOR, a version of Herwig, is defined for HwColorFullShower.so, and not in a Herwig tree.
#ifndef COLORFULLRS_HERWIG_HOST_H
#define COLORFULLRS_HERWIG_HOST_H

#include <Herwig/MatrixElement/Matchbox/Utility/ColourBasis.h>
#include <ThePEG/Repository/CurrentGenerator.h>
#include <ThePEG/Repository/Strategy.h>
#include <ThePEG/Utilities/DescriptionList.h>
#include <dlfcn.h>

#include "ColorFull/Core/types.h"
#include "Replaced_symbols.h"
#include "Shower_colours.h"

namespace cfrs {

/// Turns a failure into one that ThePEG reports. `advice` follows a failure of the algebra, such as a lack of memory.
template <class Question> auto answer(Question question, const char* advice = "") -> decltype(question()) {
  using ThePEG::Exception;
  try {
    return question();
  } catch (const Exception&) {
    throw;
  } catch (const Bad_event& error) {
    throw Exception() << "ColorFullRs: " << error.what() << Exception::eventerror;
  } catch (const ColorFull::Error& error) {
    throw Exception() << "ColorFullRs: " << error.what() << "." << advice << Exception::runerror;
  } catch (const std::exception& error) {
    throw Exception() << "ColorFullRs: " << error.what() << Exception::runerror;
  }
}

/// Comes before the first look into one of Herwig's objects, whose layout may differ in another version.
inline void require_version() {
#ifdef COLORFULLRS_PRELOAD_FOR
  using namespace ThePEG;
  const ClassDescriptionBase* const strategy = DescriptionList::find("Herwig::HerwigStrategy");
  const std::string version =
      strategy != nullptr ? dynamic_ptr_cast<StrategyPtr>(strategy->create())->versionstring() : "an unknown Herwig";
  if (version != COLORFULLRS_PRELOAD_FOR)
    throw std::runtime_error("HwColorFullShower.so was built for " COLORFULLRS_PRELOAD_FOR ", but this is " + version +
                             ". Build it again with this Herwig's herwig-config.");
#endif
}

/// Herwig's own definition of a method that we replace, as a function whose first argument is the object.
template <class Function> Function* herwigs_own(std::string symbol) {
  return answer([&] {
    require_version();
#ifndef COLORFULLRS_PRELOAD_FOR
    symbol += COLORFULLRS_OWN_SUFFIX;
#endif
    Dl_info herwig{};
    dladdr(dlsym(RTLD_DEFAULT, "_ZN6Herwig11ColourBasis4InitEv"), &herwig);
    void* const library = herwig.dli_fname != nullptr ? dlopen(herwig.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
    void* const function = library != nullptr ? dlsym(library, symbol.c_str()) : nullptr;
    if (function == nullptr) throw std::runtime_error("Herwig.so does not have " + symbol);
    return reinterpret_cast<Function*>(function);
  });
}

inline void announce(const std::string& news) {
  using ThePEG::CurrentGenerator;
  (CurrentGenerator::isVoid() ? std::clog : CurrentGenerator::log()) << "ColorFullRs " << news << '\n' << std::flush;
}

/// The name by which an input file creates an object of this type.
inline std::string class_name(const std::type_info& type) {
  const ThePEG::ClassDescriptionBase* const description = ThePEG::DescriptionList::find(type);
  return description != nullptr ? description->name() : type.name();
}

/// Herwig's plugin and ours have the same name, and the same vectors in the same order.
inline bool is_trace_basis(const Herwig::ColourBasis& basis) {
  return class_name(typeid(basis)) == "ColorFull::TraceBasis";
}

/// The numbers of quark pairs and of gluons in a process that a trace basis can hold.
inline std::pair<int, int> pairs_and_gluons(const ThePEG::cPDVector& process) {
  int triplets = 0, octets = 0;
  for (const ThePEG::cPDPtr& particle : process) {
    triplets += std::abs(particle->iColour()) == 3 ? 1 : 0;
    octets += particle->iColour() == ThePEG::PDT::Colour8 ? 1 : 0;
  }
  return {triplets / 2, octets};
}

/// For each coloured particle of a process, its leg in the basis.
inline const std::map<std::size_t, std::size_t>& legs_in(const Herwig::ColourBasis& basis,
                                                         const ThePEG::cPDVector& process) {
  const auto legs = basis.indexMap().find(process);
  if (legs == basis.indexMap().end()) throw std::runtime_error("the colour basis has not been prepared for a process");
  return legs->second;
}

}  // namespace cfrs

#endif
