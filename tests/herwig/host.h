// Loads the plugin, and catches a refusal, as Herwig does.
#ifndef COLORFULLRS_TESTS_HERWIG_HOST_H
#define COLORFULLRS_TESTS_HERWIG_HOST_H

#include <Herwig/MatrixElement/Matchbox/Utility/ColourBasis.h>
#include <ThePEG/Utilities/DescriptionList.h>
#include <dlfcn.h>

inline ThePEG::Ptr<Herwig::ColourBasis>::ptr new_trace_basis() {
  if (dlopen(PLUGIN, RTLD_LAZY | RTLD_GLOBAL) == nullptr) throw std::runtime_error(dlerror());
  return ThePEG::dynamic_ptr_cast<ThePEG::Ptr<Herwig::ColourBasis>::ptr>(
      ThePEG::DescriptionList::find("ColorFull::TraceBasis")->create());
}

/// The message of the exception that ends a call, or nothing.
template <class Call> std::string refusal_of(Call call) {
  try {
    call();
    return "";
  } catch (const ThePEG::Exception& error) {
    error.handle();
    return error.message();
  }
}

#endif
