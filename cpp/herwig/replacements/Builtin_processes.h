// The entries of a built-in amplitude, for one process of the running Herwig.
#ifndef COLORFULLRS_HERWIG_BUILTIN_PROCESSES_H
#define COLORFULLRS_HERWIG_BUILTIN_PROCESSES_H

#include <Herwig/MatrixElement/Matchbox/Base/MatchboxAmplitude.h>

#include "Builtin_amplitudes.h"
#include "Herwig_host.h"

namespace cfrs {

inline Amplitude_class class_of(const Herwig::MatchboxAmplitude& amplitude) {
  return Amplitude_class(class_name(typeid(amplitude)));
}

/// For each entry of the amplitudes, its place in another list of so many vectors.
struct Entry_places {
  std::vector<std::size_t> places;
  std::size_t size;

  template <class Vector> Vector sorted(const Herwig::CVector& entries) const {
    if (entries.size() != places.size()) throw std::invalid_argument("an amplitude does not fit its colour basis");
    Vector vector(size, 0.0);
    for (std::size_t entry = 0; entry < places.size(); ++entry) vector[places[entry]] = entries[entry];
    return vector;
  }
};

inline Entry_places in_trace_basis(const Amplitude_class& kind, const Herwig::ColourBasis& basis,
                                   const ThePEG::cPDVector& process, std::size_t entries) {
  const std::pair<int, int> counts = pairs_and_gluons(process);
  const ColorFull::Basis_order traces(counts.first, counts.second);
  Heavy_pair heavy;
  if (kind.has_heavy_quarks() && counts.first == 2) {
    std::map<std::size_t, ThePEG::Energy> masses;
    for (const auto& leg : legs_in(basis, process)) masses[leg.second + 1] = process[leg.first]->hardProcessMass();
    heavy = {masses[1] > masses[3] ? 1 : 3, masses[2] > masses[4] ? 2 : 4};
  }
  return {kind.trace_vectors(entries, traces, heavy), traces.size()};
}

/// The places among the vectors that the amplitude's own basis lists, and has its correlators for.
inline Entry_places in_listed_order(const Amplitude_class& kind, const Herwig::ColourBasis& basis,
                                    const ThePEG::cPDVector& process) {
  const std::pair<int, int> counts = pairs_and_gluons(process);
  const ColorFull::Basis_order traces(counts.first, counts.second);
  std::map<std::size_t, std::size_t> listed_as;
  for (const auto& vector : basis.basisList(basis.normalOrderedLegs(process))) {
    ColorFull::Col_str structure;
    for (const std::vector<std::size_t>& legs : vector.second) {
      ColorFull::Quark_line line;
      for (const std::size_t leg : legs) line.append(static_cast<int>(leg) + 1);
      line.open = line.at(0) <= 2 * counts.first;
      structure.append(line);
    }
    listed_as[traces.index_of(structure)] = vector.first;
  }
  Entry_places order = in_trace_basis(kind, basis, process, listed_as.size());
  for (std::size_t& place : order.places) place = listed_as.at(place);
  return order;
}

/// The processes that have come from an amplitude for heavy quarks, with the result of `in_listed_order`.
inline std::map<ThePEG::cPDVector, Entry_places>& heavy_processes() {
  // Never destroyed: Herwig's objects may still ask while the program ends.
  static auto& processes = *new std::map<ThePEG::cPDVector, Entry_places>();
  return processes;
}

}  // namespace cfrs

#endif
