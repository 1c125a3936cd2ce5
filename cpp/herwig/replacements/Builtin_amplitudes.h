// What the entries of Matchbox's built-in amplitudes multiply.
//
// Each entry belongs to one vector of the trace basis. The amplitudes with leptons or a Higgs boson have its first
// vectors, in order. Those for heavy quarks have an order of their own, which is not the one that their basis lists.
#ifndef COLORFULLRS_HERWIG_BUILTIN_AMPLITUDES_H
#define COLORFULLRS_HERWIG_BUILTIN_AMPLITUDES_H

#include <algorithm>
#include <numeric>
#include <string>

#include "ColorFull/Core/Color_sum.h"

namespace cfrs {

/// The numbers of a heavy quark and antiquark in a trace basis of two pairs.
struct Heavy_pair {
  int quark = 3;
  int antiquark = 4;
};

/// One of Herwig's classes of amplitudes, by its name in an input file.
class Amplitude_class {
public:
  explicit Amplitude_class(const std::string& name) {
    const std::string prefix = "Herwig::MatchboxAmplitude";
    if (name.compare(0, prefix.size(), prefix) == 0) process_ = name.substr(prefix.size());
  }

  bool has_heavy_quarks() const { return is_among({"qqbarttbar", "qqbarttbarg", "ggttbar", "ggttbarg"}); }

  /// Whether this is a built-in amplitude, and that is the class of the basis that it comes with.
  bool is_written_for(const std::string& basis) const {
    if (has_heavy_quarks()) return basis == "Herwig::SimpleColourBasis2";
    return basis == "Herwig::SimpleColourBasis" &&
           is_among({"llbarqqbar", "llbarqqbarg", "llbarqqbargg", "llbarqqbarqqbar", "lnuqqbar", "lnuqqbarg",
                     "lnuqqbargg", "lnuqqbarqqbar", "hgg", "hggg", "hqqbarg"});
  }

  /// They fill their entries by position, so the result is a wrong cross section or a crash.
  bool breaks_in_trace_basis() const {
    return is_among({"llbarqqbargg", "lnuqqbargg", "qqbarttbarg", "ggttbar", "ggttbarg"});
  }

  std::string refusal_of_trace_basis() const {
    return "Amplitude" + process_ +
           " gives wrong results in the TraceBasis. Remove the line that sets its ColourBasis: the full-colour shower "
           "works in its own.";
  }

  /// For each of so many entries in the amplitude's own basis, its vector in the trace basis.
  std::vector<std::size_t> trace_vectors(std::size_t entries, const ColorFull::Basis_order& traces,
                                         Heavy_pair heavy) const {
    std::vector<std::size_t> vectors;
    for (const char* const text : own_structures()) {
      ColorFull::Col_str structure(text);
      if (structure.n_quark() == 2) {
        const std::map<int, int> numbers{
            {1, 4 - heavy.quark}, {2, 6 - heavy.antiquark}, {3, heavy.quark}, {4, heavy.antiquark}, {5, 5}};
        structure = ColorFull::Col_functions().rename_partons(structure, numbers);
      }
      vectors.push_back(traces.index_of(structure));
    }
    if (!has_heavy_quarks()) {
      vectors.resize(std::min<std::size_t>(entries, traces.size()));
      std::iota(vectors.begin(), vectors.end(), 0);
    }
    if (vectors.size() != entries)
      throw std::invalid_argument("Amplitude" + process_ + " has " + std::to_string(entries) + " entries, and not " +
                                  std::to_string(vectors.size()));
    return vectors;
  }

private:
  /// Of two pairs, 1 and 2 are the light one.
  std::vector<const char*> own_structures() const {
    if (process_ == "qqbarttbar") return {"[{1,2}{3,4}]", "[{1,4}{3,2}]"};
    if (process_ == "qqbarttbarg") return {"[{3,5,4}{1,2}]", "[{3,5,2}{1,4}]", "[{1,5,2}{3,4}]", "[{1,5,4}{3,2}]"};
    if (process_ == "ggttbar") return {"[{1,2}(3,4)]", "[{1,4,3,2}]", "[{1,3,4,2}]"};
    if (process_ != "ggttbarg") return {};
    return {"[{1,2}(3,4,5)]", "[{1,2}(3,5,4)]", "[{1,3,2}(4,5)]", "[{1,4,2}(3,5)]", "[{1,5,2}(3,4)]", "[{1,3,4,5,2}]",
            "[{1,3,5,4,2}]",  "[{1,4,3,5,2}]",  "[{1,4,5,3,2}]",  "[{1,5,3,4,2}]",  "[{1,5,4,3,2}]"};
  }

  bool is_among(std::initializer_list<const char*> processes) const {
    return std::find(processes.begin(), processes.end(), process_) != processes.end();
  }

  /// Empty unless the class is a built-in one.
  std::string process_;
};

}  // namespace cfrs

#endif
