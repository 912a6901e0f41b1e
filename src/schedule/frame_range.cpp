#include "schedule/frame_range.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mandelreel {

int64_t frameCountOf(const std::vector<FrameRange>& ranges) {
  int64_t count = 0;
  for (const FrameRange range : ranges) count += range.count();
  return count;
}

std::vector<FrameRange> gapsIn(FrameRange whole, const std::vector<FrameRange>& taken) {
  std::vector<FrameRange> gaps;
  int64_t next = whole.first;
  for (const FrameRange range : taken) {
    if (range.first >= whole.end) break;
    if (range.first > next) gaps.push_back({next, range.first});
    next = std::max(next, range.end);
  }
  if (next < whole.end) gaps.push_back({next, whole.end});
  return gaps;
}

std::vector<size_t> bestCover(const std::vector<FrameRange>& ranges) {
  std::vector<size_t> order(ranges.size());
  std::iota(order.begin(), order.end(), 0);
  const auto endOf = [&](size_t index) { return ranges[index].end; };
  std::ranges::stable_sort(order, {}, endOf);
  const auto countBefore = [&](size_t index) {
    return static_cast<size_t>(std::ranges::upper_bound(order, ranges[index].first, {}, endOf) -
                               order.begin());
  };

  // best[n] is the most that the n ranges which end first can cover.
  std::vector<int64_t> best{0};
  for (const size_t index : order) {
    best.push_back(std::max(best.back(), best[countBefore(index)] + ranges[index].count()));
  }
  std::vector<size_t> chosen;
  for (size_t n = order.size(); n > 0;) {
    if (best[n] == best[n - 1]) {
      --n;
    } else {
      chosen.push_back(order[n - 1]);
      n = countBefore(order[n - 1]);
    }
  }
  std::ranges::reverse(chosen);
  return chosen;
}

std::vector<FrameRange> cutOnGrid(const std::vector<FrameRange>& ranges, int64_t grid) {
  std::vector<FrameRange> pieces;
  for (const FrameRange range : ranges) {
    for (int64_t first = range.first; first < range.end; first = pieces.back().end) {
      pieces.push_back({first, std::min(range.end, (first / grid + 1) * grid)});
    }
  }
  return pieces;
}

std::vector<FrameRange> splitByCost(FrameRange whole, std::span<const float> costs, int64_t count,
                                    int64_t grid) {
  constexpr double kSlack = 0.04;  // of a part's cost
  std::vector<double> sums{0};
  for (const float cost : costs.subspan(whole.first, whole.count())) sums.push_back(sums.back() + cost);
  const double share = sums.back() / static_cast<double>(count);

  std::vector<FrameRange> parts;
  int64_t first = whole.first;
  for (int64_t part = 1; part < count; ++part) {
    const double target = share * static_cast<double>(part);
    const auto miss = [&](int64_t cut) { return std::abs(sums[cut - whole.first] - target); };
    int64_t cut = whole.first + (std::ranges::lower_bound(sums, target) - sums.begin());
    if (cut > whole.first && miss(cut - 1) < miss(cut)) --cut;
    const int64_t onGrid = std::clamp((cut + grid / 2) / grid * grid, whole.first, whole.end);
    if (miss(onGrid) < kSlack * share) cut = onGrid;
    cut = std::clamp(cut, first + 1, whole.end - (count - part));
    parts.push_back({first, cut});
    first = cut;
  }
  parts.push_back({first, whole.end});
  return parts;
}

}  // namespace mandelreel
