// The flat form in which compound values cross to Rust and back. src/ffi/wire.rs has the layout.
#ifndef COLORFULLRS_BRIDGE_WIRE_H
#define COLORFULLRS_BRIDGE_WIRE_H

#include <array>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "ColorFull/Core/Col_functions.h"
#include "rust/cxx.h"

namespace cfrs {

using Word = std::int32_t;

// Monomials, ints and doubles are copied as they lie in memory.
static_assert(sizeof(ColorFull::Monomial) == 8 * sizeof(Word) && sizeof(int) == sizeof(Word), "unexpected layout");
static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a double crosses with its low word first");

template <class T>
using IsFlat =
    std::integral_constant<bool, std::is_arithmetic<T>::value || std::is_same<T, ColorFull::Monomial>::value>;

/// Throws the ColorFull::Error for an allocation that has failed.
[[noreturn]] void refuse_memory();

/// Runs `work`, and turns its std::bad_alloc into the exception that callers expect of us.
template <class Work> auto or_refuse(Work work) -> decltype(work()) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    refuse_memory();
  }
}

/// Stands for a list of one item, without copying it.
template <class T> struct ListOfOne {
  const T& item;
};
template <class T> ListOfOne<T> list_of(const T& item) { return {item}; }

/// Stands for the amplitude with one term, without copying it.
struct AmplitudeOf {
  const ColorFull::Col_str& term;
};

/// Values in their flat form. Small ones stay on the stack.
class Wire {
public:
  template <class... T>
  explicit Wire(const T&... values) {  // NOLINT(*-member-init): local_ is written before it is read
    static_cast<void>(std::initializer_list<int>{(put(values), 0)...});
  }
  Wire(const Wire&) = delete;
  Wire& operator=(const Wire&) = delete;
  Wire(Wire&&) = delete;
  Wire& operator=(Wire&&) = delete;
  ~Wire() = default;

  operator rust::Slice<const Word>() const { return {begin_, static_cast<std::size_t>(end_ - begin_)}; }

private:
  Word* extend(std::size_t words) {
    if (static_cast<std::size_t>(limit_ - end_) < words) grow(words);
    Word* const start = end_;
    end_ += words;
    return start;
  }
  void grow(std::size_t words);

  void put_length(std::size_t length) { *extend(1) = static_cast<Word>(length); }
  void put(int number) { *extend(1) = number; }
  void put(const ColorFull::Monomial& term) { std::memcpy(extend(sizeof term / sizeof(Word)), &term, sizeof term); }
  void put(const ColorFull::Polynomial& sum) { put(sum.poly); }
  void put(const ColorFull::Poly_vec& vector) { put(vector.pv); }
  void put(const ColorFull::Quark_line& line) {
    Word* words = extend(2 + line.ql.size());
    *words++ = line.open ? 1 : 0;
    *words++ = static_cast<Word>(line.ql.size());
    for (const int parton : line.ql) *words++ = parton;
    put(line.Poly);
  }
  void put(const ColorFull::Col_str& structure) {
    put(structure.cs);
    put(structure.Poly);
  }
  void put(const ColorFull::Col_amp& amplitude) {
    put(amplitude.ca);
    put(amplitude.Scalar);
  }
  void put(AmplitudeOf amplitude) {
    put(list_of(amplitude.term));
    put(list_of(ColorFull::Monomial(0)));
  }
  void put(const std::map<int, int>& map) {
    put_length(map.size());
    for (const auto& entry : map) {
      put(entry.first);
      put(entry.second);
    }
  }
  template <class T> void put(ListOfOne<T> list) {
    put_length(1);
    put(list.item);
  }
  template <class T> void put(const std::vector<T>& list) {
    put_length(list.size());
    for (const T& item : list) put(item);
  }
  template <class T> void put(const T* item) { put(*item); }

  std::array<Word, 192> local_;
  std::unique_ptr<Word[]> spilled_;  // NOLINT(*-avoid-c-arrays): a vector would zero it first
  Word* begin_ = local_.data();
  Word* end_ = begin_;
  Word* limit_ = begin_ + local_.size();
};

/// Reads what Rust has answered.
class Reader {
public:
  explicit Reader(const rust::Vec<Word>& words) : next_(words.data()) {}

  std::size_t length() { return static_cast<std::size_t>(*next_++); }

  /// Reads `count` ints that have no length in front.
  void get_partons(std::vector<int>& partons, std::size_t count) {
    partons.assign(next_, next_ + count);
    next_ += count;
  }

  template <class T> typename std::enable_if<IsFlat<T>::value>::type get(T& value) {
    std::memcpy(static_cast<void*>(&value), next_, sizeof value);
    next_ += sizeof value / sizeof(Word);  // NOLINT(*-sizeof-expression): T may be a Word
  }
  void get(ColorFull::Polynomial& sum) { get(sum.poly); }
  void get(ColorFull::Poly_vec& vector) { get(vector.pv); }
  void get(ColorFull::Quark_line& line) {
    line.open = length() != 0;
    get_partons(line.ql, length());
    get(line.Poly);
  }
  void get(ColorFull::Col_str& structure) {
    get(structure.cs);
    get(structure.Poly);
  }
  void get(ColorFull::Col_amp& amplitude) {
    get(amplitude.ca);
    get(amplitude.Scalar);
  }
  void get(std::string& text) {
    text.resize(length());
    for (char& character : text) character = static_cast<char>(*next_++);
  }
  template <class A, class B> void get(std::pair<A, B>& pair) {
    get(pair.first);
    get(pair.second);
  }
  template <class T> void get(std::vector<T>& list) {
    const std::size_t count = length();
    if (count == list.size()) {
      for (T& item : list) get(item);
      return;
    }
    // Building a vector of the right size is quicker than growing one to it. And if memory runs out,
    // what was built goes back before the error is worded.
    std::vector<T> built(count);
    for (T& item : built) get(item);
    list.swap(built);
  }

private:
  const Word* next_;
};

}  // namespace cfrs

#endif
