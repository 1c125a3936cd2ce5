#include "call.h"

#include <sys/resource.h>

namespace cfrs {
namespace {

// NOLINTBEGIN(*-no-malloc): see last_reserve
bool refill_reserve() noexcept {
  if (last_reserve() == nullptr) std::free(last_reserve().exchange(std::malloc(1 << 16)));
  return true;
}
// NOLINTEND(*-no-malloc)

const bool has_reserve = refill_reserve();

}  // namespace

void refuse(const char* message) {
  const ColorFull::Error error(message);
  refill_reserve();
  throw ColorFull::Error(error);
}

void refuse(Failure* failure) { refuse(std::string(rust::Box<Failure>::from_raw(failure)->message()).c_str()); }

void refuse_memory() {
  std::string message = "a result needs more memory than the system allows";
  for (const auto& kind : {std::make_pair(RLIMIT_AS, "-v"), std::make_pair(RLIMIT_DATA, "-d")}) {
    rlimit limit{};
    if (getrlimit(kind.first, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      message +=
          std::string(", with a ulimit ") + kind.second + " of " + std::to_string(limit.rlim_cur / 1000000) + " MB";
  }
  throw ColorFull::Error(message);
}

void refuse_place(int place, std::size_t size, const char* function) {
  throw ColorFull::Error(std::string(function) + ": there is no place " + std::to_string(place) + " among " +
                         std::to_string(size));
}

}  // namespace cfrs
