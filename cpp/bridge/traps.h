// Keeps a host's floating-point traps out of the Rust half, which assumes that there are none:
// its linear algebra computes with infinities and padding whose results it never uses.
#ifndef COLORFULLRS_BRIDGE_TRAPS_H
#define COLORFULLRS_BRIDGE_TRAPS_H

#ifdef __SSE__
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace cfrs {

/// Threads that start while this lives have no traps either.
class Without_traps {
public:
  Without_traps(const Without_traps&) = delete;
  Without_traps(Without_traps&&) = delete;
  Without_traps& operator=(const Without_traps&) = delete;
  Without_traps& operator=(Without_traps&&) = delete;

#ifdef __SSE__
  // Unlike <cfenv>, this costs next to nothing when there are no traps.
  Without_traps() {
    if (has_traps()) _mm_setcsr(saved_ | _MM_MASK_MASK);
  }
  ~Without_traps() {
    if (has_traps()) _mm_setcsr(saved_);
  }

private:
  bool has_traps() const { return (saved_ & _MM_MASK_MASK) != _MM_MASK_MASK; }

  unsigned saved_ = _mm_getcsr();
#else
  Without_traps() { std::feholdexcept(&saved_); }
  ~Without_traps() { std::fesetenv(&saved_); }

private:
  std::fenv_t saved_{};
#endif
};

}  // namespace cfrs

#endif
