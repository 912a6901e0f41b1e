#include "sampling/probe.h"

#include <algorithm>

namespace mandelreel {

ProbeGrid::ProbeGrid(const PlaneSpec& plane, Size size) {
  const View view(plane, size);
  unit = view.spacing;
  for (int row = 0; row < size.height; ++row) {
    for (int column = 0; column < size.width; ++column) {
      const std::complex<double> offset = view.offsetOf(column + 0.5, row + 0.5);
      x.push_back(offset.real());
      y.push_back(offset.imag());
    }
  }
}

std::vector<Shot> shotsOf(const Timeline& timeline) {
  constexpr double kJustBefore = 1 - 1e-12;
  std::vector<Shot> shots{{0, timeline.duration()}};
  for (const double cut : timeline.cuts()) {
    if (cut <= shots.back().start || cut > timeline.duration()) continue;
    shots.back().end = cut * kJustBefore;
    shots.push_back({cut, timeline.duration()});
  }
  return shots;
}

size_t shotAt(const std::vector<Shot>& shots, double time) {
  return std::ranges::upper_bound(shots.begin() + 1, shots.end(), time, {}, &Shot::start) - shots.begin() - 1;
}

std::vector<double> probeTimes(const Timeline& timeline, size_t fewest, size_t most) {
  return probeTimes(timeline, {0, timeline.duration()}, fewest, most);
}

std::vector<double> probeTimes(const Timeline& timeline, Shot shot, size_t fewest, size_t most,
                               double perOctave) {
  if (shot.end <= shot.start) return {shot.start};
  constexpr size_t kSteps = 2048;
  const auto timeOf = [&](double step) { return shot.start + (shot.end - shot.start) * step / kSteps; };
  std::vector<double> way(kSteps + 1);  // in probes
  double depth = timeline.radiusAt(shot.start).log2();
  for (size_t step = 1; step <= kSteps; ++step) {
    const double next = timeline.radiusAt(timeOf(static_cast<double>(step))).log2();
    way[step] = way[step - 1] + std::abs(next - depth) * perOctave + static_cast<double>(fewest) / kSteps;
    depth = next;
  }
  const size_t count = std::min(most, static_cast<size_t>(std::round(way.back())));
  std::vector<double> times{shot.start};
  for (size_t i = 1; i < count; ++i) {
    const double wanted = way.back() * static_cast<double>(i) / static_cast<double>(count);
    const auto after = std::ranges::upper_bound(way, wanted);
    times.push_back(
        timeOf(static_cast<double>(after - way.begin()) - (*after - wanted) / (*after - *std::prev(after))));
  }
  times.push_back(shot.end);
  return times;
}

}  // namespace mandelreel
