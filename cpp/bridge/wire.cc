#include "wire.h"

#include <sys/resource.h>

namespace cfrs {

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

void Wire::grow(std::size_t words) {
  const auto used = static_cast<std::size_t>(end_ - begin_);
  const std::size_t capacity = 2 * used + 2 * words;
  decltype(spilled_) larger(new (std::nothrow) Word[capacity]);
  if (!larger) refuse_memory();
  std::copy(begin_, end_, larger.get());
  spilled_ = std::move(larger);
  begin_ = spilled_.get();
  end_ = begin_ + used;
  limit_ = begin_ + capacity;
}

}  // namespace cfrs
