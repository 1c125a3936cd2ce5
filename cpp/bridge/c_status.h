// What the functions of the C interface share.
#ifndef COLORFULLRS_BRIDGE_C_STATUS_H
#define COLORFULLRS_BRIDGE_C_STATUS_H

#include <cstring>

#include "ColorFull/colorfull.h"
#include "batches.h"

namespace cfrs {

/// A plain array, since a thread may call us while its destructors run.
inline std::array<char, 1024>& last_error() {
  thread_local std::array<char, 1024> message;
  return message;
}

inline int failure(int status, const char* message) {
  std::strncpy(last_error().data(), message, last_error().size() - 1);
  return status;
}

/// Runs `work` once no pointer is null, and turns its exceptions into a status.
template <class Work> int status_of(std::initializer_list<const void*> pointers, Work work) noexcept {
  const Without_traps without_traps;
  try {
    for (const void* pointer : pointers) require(pointer != nullptr, "an argument is a null pointer");
    work();
    return COLORFULL_OK;
  } catch (const std::invalid_argument& error) {
    return failure(COLORFULL_BAD_ARGUMENT, error.what());
  } catch (const std::exception& error) {
    return failure(COLORFULL_FAILED, error.what());
  }
}

inline void write_text(const std::string& text, char* room, std::size_t capacity) {
  if (capacity <= text.size()) require_count(capacity, text.size() + 1, "the capacity for the text");
  std::memcpy(room, text.c_str(), text.size() + 1);
}

inline Numbers numbers_for(double nc, double tr) { return {nc, tr, ask<double>(casimir, nc, tr), false}; }

}  // namespace cfrs

#endif
