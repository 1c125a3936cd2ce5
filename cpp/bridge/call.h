// Calls into Rust.
#ifndef COLORFULLRS_BRIDGE_CALL_H
#define COLORFULLRS_BRIDGE_CALL_H

#include "colorfull/src/ffi/basis.rs.h"
#include "colorfull/src/ffi/color.rs.h"
#include "colorfull/src/ffi/poly.rs.h"
#include "colorfull/src/ffi/text.rs.h"
#include "traps.h"
#include "wire.h"

namespace cfrs {

/// Calls a bridge function, and turns its failure into a ColorFull::Error.
template <class Function, class... Arguments>
auto call(Function function, Arguments&&... arguments) -> decltype(function(std::forward<Arguments>(arguments)...)) {
  const Without_traps without_traps;
  try {
    return function(std::forward<Arguments>(arguments)...);
  } catch (const rust::Error& error) {
    throw ColorFull::Error(error.what());
  }
}

/// Calls a bridge function and reads its answer into `result`, whose storage is used again.
/// The arguments are copies, so `result` may be among them, and a failure leaves it as it was.
template <class Result, class Function, class... Arguments>
void ask_into(Result& result, Function function, Arguments&&... arguments) {
  const rust::Vec<Word> answer = call(function, std::forward<Arguments>(arguments)...);
  or_refuse([&] { Reader(answer).get(result); });
}

template <class Result, class Function, class... Arguments> Result ask(Function function, Arguments&&... arguments) {
  Result result{};
  ask_into(result, function, std::forward<Arguments>(arguments)...);
  return result;
}

/// As ask_into, for a function that takes and answers lists, with a list of one.
template <class Item, class Function, class Edit> void edit_one(Item& item, Function function, Edit edit) {
  const rust::Vec<Word> answer = call(function, edit, Wire(list_of(item)));
  Reader reader(answer);
  reader.length();
  reader.get(item);
}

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
  if (place < 0 || static_cast<std::size_t>(place) >= size)
    throw ColorFull::Error(std::string(function) + ": there is no place " + std::to_string(place) + " among " +
                           std::to_string(size));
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
