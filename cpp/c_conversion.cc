#include "bridge/c_status.h"
#include "bridge/conversion.h"

using namespace cfrs;

struct colorfull_conversion {
  rust::Box<Conversion> conversion;
};

int colorfull_conversion_create(const int* partons, size_t count, const char* from, const char* to, int loops,
                                double nc, double tr, colorfull_conversion** conversion) {
  if (loops == COLORFULL_ALL_ORDERS) loops = std::numeric_limits<int>::max();
  return status_of({static_cast<const void*>(conversion)}, [&] {
    *conversion = nullptr;
    require(from != nullptr && to != nullptr, "a kind of basis is a null pointer");
    *conversion = new colorfull_conversion{conversion_for(array_of(partons, {count}), bytes_of(from, std::strlen(from)),
                                                          bytes_of(to, std::strlen(to)), loops, numbers_for(nc, tr))};
  });
}

void colorfull_conversion_destroy(colorfull_conversion* conversion) { delete conversion; }

size_t colorfull_conversion_source_size(const colorfull_conversion* conversion) {
  return conversion == nullptr ? 0 : conversion_size(*conversion->conversion, false);
}

size_t colorfull_conversion_target_size(const colorfull_conversion* conversion) {
  return conversion == nullptr ? 0 : conversion_size(*conversion->conversion, true);
}

int colorfull_conversion_apply(const colorfull_conversion* conversion, const double* v, size_t length, size_t count,
                               double* results, size_t result_length) {
  return status_of({conversion}, [&] {
    require_count(length, colorfull_conversion_source_size(conversion), "the length of the state");
    require_count(result_length, colorfull_conversion_target_size(conversion), "the length of the result");
    run_conversion(*conversion->conversion, v, count, results);
  });
}
