#include "ColorFull/Core/Color_conversion.h"

#include "bridge/conversion.h"

namespace ColorFull {

using namespace cfrs;

struct Color_conversion::Tables {
  rust::Box<Conversion> conversion;
};

Color_conversion::Color_conversion(const std::vector<int>& partons, const std::string& from, const std::string& to,
                                   int n_loop, const Col_functions& functions)
    : tables_(new Tables{
          call(conversion_for, ints_of(partons), bytes_of(from), bytes_of(to), n_loop, numbers_of(functions))}) {}

std::size_t Color_conversion::source_size() const { return conversion_size(*tables_->conversion, false); }
std::size_t Color_conversion::target_size() const { return conversion_size(*tables_->conversion, true); }

cvec Color_conversion::convert(const cvec& v) const {
  if (v.size() != source_size())
    throw Error("a state has " + std::to_string(v.size()) + " entries, but its basis has " +
                std::to_string(source_size()) + " vectors");
  cvec result = or_refuse([&] { return cvec(target_size()); });
  convert_many(v.data(), 1, result.data());
  return result;
}

void Color_conversion::convert_many(const cnum* v, std::size_t count, cnum* results) const {
  as_errors([&] {
    call(run_conversion, *tables_->conversion, reinterpret_cast<const double*>(v), count,
         reinterpret_cast<double*>(results));
  });
}

}  // namespace ColorFull
