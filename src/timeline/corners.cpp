#include "timeline/corners.h"

#include <algorithm>

namespace mandelreel {

void Corners::round(const Side& before, const Side& after, const Travel& travel) {
  constexpr double kLongestBend = 0.5;
  // In radii a second. No eye sees a smaller change, and it is well above the error of the differences.
  constexpr double kSmallestJolt = 2e-3;
  // A picture's radius in a frame. More looks like a cut, and half of it would fling the calm side off its
  // view.
  constexpr double kLargestJolt = 30;
  const auto velocity = [&](const Side& side, double direction) {
    const double step = direction * 1e-5 * std::min(1.0, side.seconds);
    return travel(side.time, side.time + step) / step;
  };
  if (!before.yields && !after.yields) return;
  const std::complex<double> arriving = velocity(before, -1), leaving = velocity(after, 1);
  const double jolt = std::abs(leaving - arriving);
  if (std::isnan(jolt) || jolt < kSmallestJolt || jolt > kLargestJolt) return;
  const std::complex<double> agreed = !before.yields  ? arriving
                                      : !after.yields ? leaving
                                                      : (arriving + leaving) / 2.0;

  const auto add = [&](Bend bend) {
    bends_.insert(std::ranges::upper_bound(bends_, bend.end, {}, &Bend::end), bend);
  };
  const auto reach = [&](const Side& side) { return std::min(kLongestBend, side.seconds / 2); };
  if (before.yields) add({before.time - reach(before), before.time, before.time, agreed - arriving});
  if (after.yields) add({after.time, after.time + reach(after), after.time, agreed - leaving});
}

std::complex<double> Corners::offsetAt(double time) const {
  const auto bend = std::ranges::upper_bound(bends_, time, {}, &Bend::end);
  if (bend == bends_.end() || time <= bend->start) return 0;
  const double since = time - bend->key, left = 1 - std::abs(since) / (bend->end - bend->start);
  return bend->lack * (since * left * left);
}

}  // namespace mandelreel
