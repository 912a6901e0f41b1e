#include "color/shading_curve.h"

#include <cmath>

namespace mandelreel {

ShadingCurve::ShadingCurve(const std::vector<Knot>& knots) {
  constexpr double kFirstTrips = 0.08;  // where on the palette the first knot lies
  constexpr double kLargestCount = 0x1p40;
  table_.origin = knots.front().count;
  double trips = kFirstTrips;
  auto next = knots.begin();
  for (int64_t cell = 0; cell <= CellCurve::cellOf(kLargestCount); ++cell) {
    const double start = CellCurve::startOf(cell), width = CellCurve::startOf(cell + 1) - start;
    const double count = table_.origin - 1 + start + width / 2;
    while (next != knots.end() && next->count <= count) ++next;
    const Knot& before = *std::prev(next);
    const double beyond = count - before.count;
    const double period = next == knots.end()
                              ? before.period + kPeriodGrowth * beyond
                              : std::lerp(before.period, next->period, beyond / (next->count - before.count));
    table_.append(trips, trips + width / period);
    trips += width / period;
  }
}

void ShadingCurve::shift(double trips) {
  for (auto& cell : table_.cells) cell[0] += trips;
}

}  // namespace mandelreel
