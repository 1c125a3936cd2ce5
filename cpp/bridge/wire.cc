#include "wire.h"

namespace cfrs {

void Wire::grow(std::size_t words) {
  const auto used = static_cast<std::size_t>(end_ - begin_);
  const std::size_t capacity = 4 * used + words;
  decltype(spilled_) larger(new Word[capacity]);
  std::copy(begin_, end_, larger.get());
  spilled_ = std::move(larger);
  begin_ = spilled_.get();
  end_ = begin_ + used;
  limit_ = begin_ + capacity;
}

}  // namespace cfrs
