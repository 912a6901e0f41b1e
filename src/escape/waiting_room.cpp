#include "escape/waiting_room.h"

#include <array>
#include <numeric>

namespace mandelreel {

size_t WaitingRoom::lineUp() {
  // The sizes mostly span few powers of two, and then a counting sort is the quickest.
  constexpr int64_t kMostBins = 2048;
  const auto [smallest, largest] = std::ranges::minmax_element(waiting_, {}, &Point::size);
  const int64_t top = largest->size, bins = top - smallest->size + 1;
  order_.resize(waiting_.size());
  if (bins > kMostBins) {
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, std::greater(), [&](uint32_t i) { return waiting_[i].size; });
  } else {
    std::array<uint32_t, kMostBins + 1> starts;
    std::fill_n(starts.begin(), bins + 1, 0);
    for (const Point& one : waiting_) ++starts[top - one.size + 1];
    std::partial_sum(starts.begin(), starts.begin() + bins, starts.begin());
    for (uint32_t i = 0; i < waiting_.size(); ++i) order_[starts[top - waiting_[i].size]++] = i;
  }
  std::swap(leaving_, waiting_);
  waiting_.clear();
  return order_.size();
}

}  // namespace mandelreel
