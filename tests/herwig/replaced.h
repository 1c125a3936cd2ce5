// Calls our methods beside Herwig's own, in one program.
#ifndef COLORFULLRS_TESTS_HERWIG_REPLACED_H
#define COLORFULLRS_TESTS_HERWIG_REPLACED_H

#include <Herwig/MatrixElement/Matchbox/Utility/ColourBasis.h>
#include <ThePEG/PDT/ParticleData.h>
#include <dlfcn.h>

#include <cstring>

#include "host.h"

template <class Function, class Method> Function* namesake(Method method) {
  void* address = nullptr;
  std::memcpy(static_cast<void*>(&address), static_cast<const void*>(&method), sizeof address);
  Dl_info symbol{};
  dladdr(address, &symbol);
  void* const function = dlsym(dlopen(SHOWER, RTLD_NOW | RTLD_LOCAL), symbol.dli_sname);
  if (function == nullptr || function == address) throw std::runtime_error("a method has not been replaced");
  return reinterpret_cast<Function*>(function);
}

/// Our function of the same name as one of Herwig's methods.
template <class Result, class Class, class... Arguments> auto ours(Result (Class::*method)(Arguments...)) {
  return namesake<Result(Class*, Arguments...)>(method);
}
template <class Result, class Class, class... Arguments> auto ours(Result (Class::*method)(Arguments...) const) {
  return namesake<Result(const Class*, Arguments...)>(method);
}

/// The colour is 3, -3, 8 or 0.
inline ThePEG::cPDPtr particle(int colour) {
  static std::map<int, ThePEG::PDPtr> known;
  ThePEG::PDPtr& data = known[colour];
  if (!data) {
    data = ThePEG::ParticleData::Create(colour == 8 ? 21 : colour == 0 ? 22 : colour / 3, std::to_string(colour));
    data->iColour(colour == 0 ? ThePEG::PDT::Colour0 : ThePEG::PDT::Colour(colour));
  }
  return data;
}

inline ThePEG::cPDVector particles_with(const std::vector<int>& colours) {
  ThePEG::cPDVector particles(colours.size());
  std::transform(colours.begin(), colours.end(), particles.begin(), particle);
  return particles;
}

/// The sums of ColourBasis, whose names are overloaded.
namespace sums {

using Herwig::ColourBasis;
using Herwig::CVector;
using ThePEG::Complex;
using ThePEG::cPDVector;
using Helicities = std::map<std::vector<int>, CVector>;
using Pair = std::pair<std::size_t, std::size_t>;

template <class Result, class... Arguments> using Method = Result (ColourBasis::*)(const Arguments&...) const;
constexpr Method<double, cPDVector, Helicities> square = &ColourBasis::me2;
constexpr Method<double, Pair, cPDVector, Helicities> correlator = &ColourBasis::colourCorrelatedME2;
constexpr Method<double, cPDVector, Helicities, Helicities> interference = &ColourBasis::interference;
constexpr Method<Complex, cPDVector, CVector, CVector> product = &ColourBasis::interference;
constexpr auto correlated_product = &ColourBasis::colourCorrelatedInterference;

inline Helicities some_helicities(std::size_t vectors, int count, double seed) {
  Helicities amplitudes;
  for (int helicity = 0; helicity < count; ++helicity)
    for (Complex& entry : amplitudes[{helicity}] = CVector(vectors)) {
      seed += 1;
      entry = Complex(std::sin(seed * seed), std::cos(3 * seed));
    }
  return amplitudes;
}

}  // namespace sums

#endif
