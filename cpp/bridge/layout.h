// What Rust assumes of ColorFull's objects, on which it works in place. src/ffi/objects.rs has the same layouts.
#ifndef COLORFULLRS_BRIDGE_LAYOUT_H
#define COLORFULLRS_BRIDGE_LAYOUT_H

#include <cstddef>

#include "ColorFull/Core/Col_basis.h"

#if !defined(__GLIBCXX__) && _LIBCPP_ABI_VERSION + 0 != 1
#error "ColorFullRs needs libstdc++, or libc++ with its stable ABI, in which a std::vector is three pointers."
#endif

namespace cfrs {

/// libstdc++'s debug mode puts three words before a vector's pointers, and one after them.
#ifdef _GLIBCXX_DEBUG
constexpr std::size_t vector_size = 7 * sizeof(void*);
#else
constexpr std::size_t vector_size = 3 * sizeof(void*);
#endif

static_assert(sizeof(std::vector<int>) == vector_size && sizeof(int) == 4, "unexpected layout of std::vector");
static_assert(sizeof(ColorFull::Monomial) == 32 && offsetof(ColorFull::Monomial, pow_Nc) == 4 &&
                  offsetof(ColorFull::Monomial, pow_CF) == 8 && offsetof(ColorFull::Monomial, int_part) == 12 &&
                  offsetof(ColorFull::Monomial, cnum_part) == 16,
              "unexpected layout of Monomial");
static_assert(sizeof(ColorFull::Polynomial) == vector_size && sizeof(ColorFull::Poly_vec) == vector_size &&
                  sizeof(ColorFull::Quark_line) == 2 * vector_size + sizeof(void*) &&
                  sizeof(ColorFull::Col_str) == 2 * vector_size && sizeof(ColorFull::Col_amp) == 2 * vector_size,
              "a class has a member that Rust does not know");
#ifndef _GLIBCXX_DEBUG
static_assert(offsetof(ColorFull::Quark_line, ql) == 0 && offsetof(ColorFull::Quark_line, Poly) == vector_size &&
                  offsetof(ColorFull::Col_str, cs) == 0 && offsetof(ColorFull::Col_amp, ca) == 0,
              "a class has its members in another order than Rust's");
#endif

}  // namespace cfrs

#endif
