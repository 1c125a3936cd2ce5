// Everything that the Herwig plugin answers, free of ThePEG so that it can be tested without Herwig.
#ifndef COLORFULLRS_HERWIG_MATCHBOX_TABLES_H
#define COLORFULLRS_HERWIG_MATCHBOX_TABLES_H

#include <cstdint>
#include <cstring>

#include "ColorFull/Core/types.h"

namespace cfrs {

/// Legs are (triplet, antitriplet) pairs followed by octets, counted from 0. `Legs` is a vector of
/// anything that converts to 3, -3 and 8. A failure throws a ColorFull::Error that names the process.
///
/// The tables are made once and shared by all objects. One object remembers its last question, to answer
/// the next one sooner, and so belongs to one thread.
class Matchbox_tables {
public:
  using Renaming = std::map<std::size_t, std::size_t>;
  using Lines = std::vector<std::vector<std::size_t>>;

  /// Throws unless there is a basis for a physical process, whose first two legs come in.
  static void require_served(std::vector<int> legs);

  template <class Legs> std::size_t size(const Legs& legs) { return size_of(find(legs, last_)); }

  template <class Legs> std::map<std::size_t, Lines> basis_list(const Legs& legs) {
    return lines_of(find(legs, last_));
  }

  template <class Legs> double scalar_product(std::size_t a, std::size_t b, const Legs& legs, bool is_large_Nc) {
    return product_in(find(legs, last_), a, b, is_large_Nc);
  }

  /// The coefficient of vector `a` after leg `emitter` of vector `b` has turned into the legs k and l.
  template <class Legs>
  double radiation(std::size_t emitter, std::size_t a, std::size_t b, const Legs& after, const Legs& before,
                   std::size_t k, std::size_t l, const Renaming& others) {
    Process& smaller = find(before, last_);
    return radiation_in(smaller, find(after, last_larger_), emitter, k, l, others, a, b);
  }

  /// Whether leg `anticolour` directly follows leg `colour` in vector `a`.
  template <class Legs> bool connected(const Legs& legs, std::size_t colour, std::size_t anticolour, std::size_t a) {
    return connected_in(find(legs, last_), colour, anticolour, a);
  }

  template <class Legs> Renaming index_change(const Legs& legs, const Renaming& new_legs) {
    return index_change_in(find(legs, last_), new_legs);
  }

private:
  struct Process;
  struct Radiation;

  struct Remembered {
    std::vector<int> legs;
    Process* process = nullptr;
  };

  template <class Legs> static Process& find(const Legs& legs, Remembered& last) {
    static_assert(sizeof legs[0] == sizeof last.legs[0], "colours are compared by their bytes");
    if (legs.empty() || legs.size() != last.legs.size() ||
        std::memcmp(legs.data(), last.legs.data(), legs.size() * sizeof last.legs[0]) != 0)
      remember(legs, last);
    return *last.process;
  }

  template <class Legs> __attribute__((noinline)) static void remember(const Legs& legs, Remembered& last) {
    std::vector<int> colours(legs.begin(), legs.end());
    last.process = &process_with(colours);
    last.legs.swap(colours);
  }

  static Process& process_with(const std::vector<int>& legs);
  static std::size_t size_of(const Process& process);
  static std::map<std::size_t, Lines> lines_of(const Process& process);
  static double product_in(Process& process, std::size_t a, std::size_t b, bool is_large_Nc);
  static bool connected_in(Process& process, std::size_t colour, std::size_t anticolour, std::size_t a);
  static Renaming index_change_in(Process& process, const Renaming& new_legs);
  static const Radiation* radiation_for(Process& before, const Process& after, std::size_t emitter, std::size_t k,
                                        std::size_t l, const Renaming& others);
  double radiation_in(Process& before, const Process& after, std::size_t emitter, std::size_t k, std::size_t l,
                      const Renaming& others, std::size_t a, std::size_t b);

  Remembered last_;
  Remembered last_larger_;
  const Radiation* last_radiation_ = nullptr;
};

}  // namespace cfrs

#endif
