// Lets Rust make, move and free ColorFull's objects. It is all inline, so that the Rust half links by itself.
#ifndef COLORFULLRS_BRIDGE_OBJECTS_H
#define COLORFULLRS_BRIDGE_OBJECTS_H

#include <atomic>
#include <cstdint>

#include "layout.h"
#include "rust/cxx.h"

namespace rust {

// None of these points into itself.
template <class T> struct IsRelocatable<std::vector<T>> : std::true_type {};
template <> struct IsRelocatable<ColorFull::Monomial> : std::true_type {};
template <> struct IsRelocatable<ColorFull::Polynomial> : std::true_type {};
template <> struct IsRelocatable<ColorFull::Quark_line> : std::true_type {};
template <> struct IsRelocatable<ColorFull::Col_str> : std::true_type {};
template <> struct IsRelocatable<ColorFull::Col_amp> : std::true_type {};

}  // namespace rust

namespace cfrs {

/// Memory that is given back when an allocation fails, since reporting that takes memory too.
inline std::atomic<void*>& last_reserve() {
  static std::atomic<void*> reserve{nullptr};
  return reserve;
}

/// Takes memory from where a std::vector does. The result is null if there is none.
inline std::uint8_t* allocate(std::size_t bytes) noexcept {
  try {
    return std::allocator<std::uint8_t>().allocate(bytes);
  } catch (const std::bad_alloc&) {
    std::free(last_reserve().exchange(nullptr));  // NOLINT(*-no-malloc): Rust allocates with malloc
    return nullptr;
  }
}

inline void deallocate(std::uint8_t* start, std::size_t bytes) noexcept {
  std::allocator<std::uint8_t>().deallocate(start, bytes);
}

/// The new numbers of some partons.
class Renaming {
public:
  explicit Renaming(const std::map<int, int>& numbers) : numbers_(numbers) {}

  /// Returns false, and changes nothing, if the parton has no new number.
  bool rename(int& parton) const {
    const auto found = numbers_.find(parton);
    if (found != numbers_.end()) parton = found->second;
    return found != numbers_.end();
  }

private:
  const std::map<int, int>& numbers_;
};

/// A map of new numbers that is being filled.
class Numbering {
public:
  explicit Numbering(std::map<int, int>& numbers) : numbers_(numbers) {}

  void add(int old_number, int new_number) { numbers_.emplace_hint(numbers_.end(), old_number, new_number); }

private:
  std::map<int, int>& numbers_;
};

}  // namespace cfrs

#endif
