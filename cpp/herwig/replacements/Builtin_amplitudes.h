// Which of Matchbox's built-in amplitudes may be used in the trace basis, and what to tell a user about the others.
//
// They fill their vectors by position, in the order of a small basis of their own. Where that order is not the trace
// basis's, the result is a wrong cross section or a crash.
#ifndef COLORFULLRS_HERWIG_BUILTIN_AMPLITUDES_H
#define COLORFULLRS_HERWIG_BUILTIN_AMPLITUDES_H

#include <algorithm>
#include <string>

namespace cfrs {

/// One of Herwig's classes of amplitudes, by its name in an input file.
class Amplitude_class {
public:
  explicit Amplitude_class(const std::string& name) {
    const std::string prefix = "Herwig::MatchboxAmplitude";
    if (name.compare(0, prefix.size(), prefix) == 0) process_ = name.substr(prefix.size());
  }

  bool breaks_in_trace_basis() const {
    return is_among({"llbarqqbargg", "lnuqqbargg", "qqbarttbarg", "ggttbar", "ggttbarg"});
  }

  std::string refusal_of_trace_basis() const {
    return object() + " gives wrong results in the TraceBasis, since it is written for " + own_basis() +
           ". Leave its ColourBasis as it was. For the full-colour shower, take this process from MadGraph.";
  }

  std::string way_to_trace_basis() const {
    const std::string folder = "/Herwig/MatrixElements/Matchbox/Amplitudes/";
    if (is_among({"llbarqqbar", "llbarqqbarg", "llbarqqbarqqbar", "lnuqqbar", "lnuqqbarg", "lnuqqbarqqbar", "hgg",
                  "hggg", "hqqbarg", "qqbarttbar"}))
      return "Add this line to the input file:\nset " + folder + "Builtin/" + object() + ":ColourBasis " + folder +
             "TraceBasis";
    if (breaks_in_trace_basis())
      return object() + " works only in " + own_basis() + ", so take this process from MadGraph.";
    return "Take the tree-level amplitudes from MadGraph, with the ColourBasis " + folder + "TraceBasis.";
  }

private:
  bool is_among(std::initializer_list<const char*> processes) const {
    return std::find(processes.begin(), processes.end(), process_) != processes.end();
  }

  std::string object() const { return "Amplitude" + process_; }
  std::string own_basis() const {
    return process_.find("ttbar") != std::string::npos ? "SimpleColourBasis2" : "SimpleColourBasis";
  }

  /// Empty unless the class is a built-in one.
  std::string process_;
};

}  // namespace cfrs

#endif
