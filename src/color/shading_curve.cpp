#include "color/shading_curve.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace mandelreel {
namespace {

/// Past the last knot, the period grows by this much for each iteration.
constexpr double kPeriodGrowth = 1.1;
/// Where on the palette the first knot lies.
constexpr double kFirstTrips = 0.08;

int64_t cellOf(double u) {
  return (std::bit_cast<int64_t>(std::clamp(u, 1.0, ShadingCurve::kLargest)) >> ShadingCurve::kCellShift) -
         ShadingCurve::kFirstCell;
}
double startOf(int64_t cell) {
  return std::bit_cast<double>((cell + ShadingCurve::kFirstCell) << ShadingCurve::kCellShift);
}

}  // namespace

ShadingCurve::ShadingCurve(const std::vector<Knot>& knots) : origin(knots.front().count - 1) {
  double trips = kFirstTrips;
  auto next = knots.begin();
  for (int64_t cell = 0; cell <= cellOf(kLargest); ++cell) {
    const double start = startOf(cell);
    const double width = startOf(cell + 1) - start;
    const double count = origin + start + width / 2;
    while (next != knots.end() && next->count <= count) ++next;
    const Knot& before = *std::prev(next);
    const double beyond = count - before.count;
    const double period = next == knots.end()
                              ? before.period + kPeriodGrowth * beyond
                              : std::lerp(before.period, next->period, beyond / (next->count - before.count));
    slopes_.push_back(1 / period);
    startTrips_.push_back(trips);
    trips += width / period;
  }
  shift(0);
}

void ShadingCurve::shift(double trips) {
  constexpr uint64_t kPhases = uint64_t{1} << kPhaseBits;
  cells.resize(slopes_.size());
  for (size_t cell = 0; cell < cells.size(); ++cell) {
    const double start = startTrips_[cell] += trips;
    const auto phase = static_cast<uint64_t>((start - std::floor(start)) * kPhases) % kPhases;
    cells[cell] = std::bit_cast<uint64_t>(slopes_[cell]) / kPhases * kPhases + phase;
  }
}

double ShadingCurve::tripsAt(double count) const {
  const double u = count - origin;
  return startTrips_[cellOf(u)] + slopes_[cellOf(u)] * (u - startOf(cellOf(u)));
}

}  // namespace mandelreel
