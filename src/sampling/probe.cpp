#include "sampling/probe.h"

#include <algorithm>

namespace mandelreel {

ProbeGrid::ProbeGrid(const PlaneSpec& plane) {
  const View view(plane, kSize);
  unit = view.spacing;
  for (int row = 0; row < kSize.height; ++row) {
    for (int column = 0; column < kSize.width; ++column) {
      const std::complex<double> offset = view.offsetOf(column + 0.5, row + 0.5);
      x.push_back(offset.real());
      y.push_back(offset.imag());
    }
  }
}

std::vector<double> probeTimes(const Timeline& timeline, size_t fewest, size_t most) {
  if (timeline.duration() <= 0) return {0};
  constexpr size_t kSteps = 2048;
  const auto timeOf = [&](double step) { return timeline.duration() * step / kSteps; };
  std::vector<double> way(kSteps + 1);  // in probes
  double depth = timeline.radiusAt(0).log2();
  for (size_t step = 1; step <= kSteps; ++step) {
    const double next = timeline.radiusAt(timeOf(static_cast<double>(step))).log2();
    way[step] = way[step - 1] + std::abs(next - depth) / 2 + static_cast<double>(fewest) / kSteps;
    depth = next;
  }
  const size_t count = std::min(most, static_cast<size_t>(std::round(way.back())));
  std::vector<double> times{0};
  for (size_t i = 1; i < count; ++i) {
    const double wanted = way.back() * static_cast<double>(i) / static_cast<double>(count);
    const auto after = std::ranges::upper_bound(way, wanted);
    times.push_back(
        timeOf(static_cast<double>(after - way.begin()) - (*after - wanted) / (*after - *std::prev(after))));
  }
  times.push_back(timeline.duration());
  return times;
}

}  // namespace mandelreel
