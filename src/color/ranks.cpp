#include "color/ranks.h"

#include <algorithm>
#include <cmath>

namespace mandelreel {

Ranking::Ranking(std::vector<double> values) {
  if (values.empty()) return;
  std::ranges::sort(values);
  // The very ends are a matter of chance, and would differ from one view to the next.
  constexpr double kTrimmed = 0.002;
  for (size_t i = 0; i <= kIntervals; ++i) {
    const double share = std::clamp(static_cast<double>(i) / kIntervals, kTrimmed, 1 - kTrimmed);
    quantiles_.push_back(values[std::llround(share * static_cast<double>(values.size() - 1))]);
  }
}

double Ranking::rankOf(double value) const {
  const auto [first, end] = std::equal_range(quantiles_.begin(), quantiles_.end(), value);
  const auto below = static_cast<double>(first - quantiles_.begin());
  if (first != end) return (below + static_cast<double>(end - first - 1) / 2) / kIntervals;
  if (first == quantiles_.begin() || first == quantiles_.end()) return first == quantiles_.end() ? 1 : 0;
  return (below - (*first - value) / (*first - *std::prev(first))) / kIntervals;
}

CellCurve ranksBetween(const Ranking& before, const Ranking& after, double share) {
  CellCurve curve;
  if (before.empty() && after.empty()) {
    curve.append(0.5, 0.5);
    return curve;
  }
  const Ranking &from = before.empty() ? after : before, &to = after.empty() ? before : after;
  curve.origin = std::min(from.least(), to.least());
  const double range = std::max(std::max(from.greatest(), to.greatest()) - curve.origin, 1e-9);
  // The first doubling spans a quarter of the way to the median, or so.
  curve.scale = 4 / std::max(std::min(from.median(), to.median()) - curve.origin, range * 1e-9);
  const auto rankAt = [&](int64_t cell) {
    const double value = curve.origin + (CellCurve::startOf(cell) - 1) / curve.scale;
    return std::lerp(from.rankOf(value), to.rankOf(value), share);
  };
  double rank = rankAt(0);
  for (int64_t cell = 0; cell <= CellCurve::cellOf(range * curve.scale + 1) + 1; ++cell) {
    const double next = rankAt(cell + 1);
    curve.append(rank, next);
    rank = next;
  }
  return curve;
}

}  // namespace mandelreel
