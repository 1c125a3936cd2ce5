// Calls into Rust.
#ifndef COLORFULLRS_BRIDGE_CALL_H
#define COLORFULLRS_BRIDGE_CALL_H

#include "colorfull/src/ffi/basis.rs.h"
#include "colorfull/src/ffi/color.rs.h"
#include "colorfull/src/ffi/poly.rs.h"
#include "colorfull/src/ffi/text.rs.h"
#include "objects.h"
#include "traps.h"

namespace cfrs {

/// Throws the ColorFull::Error for a failure in Rust.
[[noreturn]] void refuse(const char* message);
[[noreturn]] void refuse(Failure* failure);
/// Throws the ColorFull::Error for an allocation that has failed in C++.
[[noreturn]] void refuse_memory();
[[noreturn]] void refuse_place(int place, std::size_t size, const char* function);

/// Runs `work`, and turns its std::bad_alloc into the exception that callers expect of us.
template <class Work> auto or_refuse(Work work) -> decltype(work()) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    refuse_memory();
  }
}

/// Calls a bridge function, and turns its failure into a ColorFull::Error.
template <class Function, class... Arguments>
auto call(Function function, Arguments&&... arguments) -> decltype(function(std::forward<Arguments>(arguments)...)) {
  const Without_traps without_traps;
  try {
    return function(std::forward<Arguments>(arguments)...);
  } catch (const rust::Error& error) {
    refuse(error.what());
  }
}

/// Throws if a small call has failed. Such a call leaves a host's floating-point traps as they are, so it may do only
/// the arithmetic that ColorFull's would.
inline void check(Failure* failure) {
  if (failure != nullptr) refuse(failure);
}

/// Makes a small call whose last argument is its result.
template <class Result, class Function, class... Arguments> Result ask(Function function, Arguments&&... arguments) {
  Result result{};
  check(function(std::forward<Arguments>(arguments)..., result));
  return result;
}

/// Lets Rust change an object that holds other vectors, which it may move or free.
template <class Function, class Object, class Edit> void edit(Function function, Object& object, Edit change) {
#ifdef _GLIBCXX_DEBUG
  // In this mode a vector knows its iterators, and a copy has none.
  Object copy = object;
  check(function(copy, change));
  object = std::move(copy);
#else
  check(function(object, change));
#endif
}

using Terms = rust::Slice<const ColorFull::Monomial>;
inline Terms terms_of(const ColorFull::Monomial& term) { return {&term, 1}; }
inline Terms terms_of(const ColorFull::polynomial& terms) { return {terms.data(), terms.size()}; }
inline Terms terms_of(const ColorFull::Polynomial& sum) { return terms_of(sum.poly); }

inline Numbers numbers_of(const ColorFull::Col_functions& functions) {
  return {functions.get_Nc(), functions.get_TR(), functions.get_CF(), functions.get_full_CF()};
}

inline rust::Slice<const std::uint8_t> bytes_of(const char* text, std::size_t size) {
  return {reinterpret_cast<const std::uint8_t*>(text), size};
}
inline rust::Slice<const std::uint8_t> bytes_of(const std::string& text) { return bytes_of(text.data(), text.size()); }

// The standard lays a std::complex<double> out as its real and its imaginary part.
inline rust::Slice<const double> doubles_of(const ColorFull::dvec& vector) { return {vector.data(), vector.size()}; }
inline rust::Slice<const double> doubles_of(const ColorFull::cvec& vector) {
  return {reinterpret_cast<const double*>(vector.data()), 2 * vector.size()};
}
inline rust::Slice<double> room_in(ColorFull::dvec& vector) { return {vector.data(), vector.size()}; }
inline rust::Slice<double> room_in(ColorFull::cvec& vector) {
  return {reinterpret_cast<double*>(vector.data()), 2 * vector.size()};
}

inline rust::Slice<const int> ints_of(const std::vector<int>& numbers) { return {numbers.data(), numbers.size()}; }

inline ColorFull::cvec state_of(const rust::Vec<double>& parts) {
  const auto* const first = reinterpret_cast<const ColorFull::cnum*>(parts.data());
  ColorFull::cvec state;
  or_refuse([&] { state.assign(first, first + parts.size() / 2); });
  return state;
}

/// A square matrix, from its entries row after row.
template <class Entry> std::vector<std::vector<Entry>> matrix_at(const Entry* entries, std::size_t side) {
  std::vector<std::vector<Entry>> rows(side);
  for (std::size_t row = 0; row < side; ++row) rows[row].assign(entries + row * side, entries + (row + 1) * side);
  return rows;
}

inline ColorFull::cnum cnum_of(Complex number) { return {number.re, number.im}; }

/// Checks a place in a container. `size` is one more than the last valid place.
inline std::size_t checked_place(int place, std::size_t size, const char* function) {
  if (place < 0 || static_cast<std::size_t>(place) >= size) refuse_place(place, size, function);
  return static_cast<std::size_t>(place);
}

template <class T> void erase_at(std::vector<T>& items, int place, const char* function) {
  checked_place(place, items.size(), function);
  items.erase(items.begin() + place);
}

template <class T> void move_to_end(std::vector<T>& items, std::vector<T>& more) {
  items.insert(items.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

/// The count that all items share; 0 if there are none.
template <class T, class Count> int common_count(const std::vector<T>& items, Count count, const char* what) {
  const int first = items.empty() ? 0 : (items.front().*count)();
  for (std::size_t index = 1; index < items.size(); ++index) {
    const int other = (items[index].*count)();
    if (other != first)
      throw ColorFull::Error("entry " + std::to_string(index) + " has " + std::to_string(other) + " " + what +
                             ", but the first has " + std::to_string(first));
  }
  return first;
}

}  // namespace cfrs

#endif
