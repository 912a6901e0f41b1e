#include "escape/series_start.h"

#include <algorithm>

#include "core/complex_product.h"

namespace mandelreel {

SeriesStart findSeriesStart(const DirectJob& job, const Points& points, int64_t spared) {
  constexpr size_t kDegree = SeriesStart::kDegree;
  // A step of the series costs as much as one of this many points.
  constexpr size_t kFewestPoints = 1024;
  if (spared > 0) {
    DirectJob shorter = job;
    shorter.limit = findSeriesStart(job, points).iterations - spared;
    return findSeriesStart(shorter, points);
  }
  SeriesStart series;
  if (points.size() < kFewestPoints) return series;
  const auto rangeOf = [](std::span<const double> values) {
    // Eight at a time, so that no comparison waits for the one before.
    std::array<double, 8> low{}, high{};
    low.fill(values.back());
    high.fill(values.back());
    for (size_t i = 0; i < values.size(); i += 8) {
      const double* next = &values[std::min(i, values.size() - 8)];
#pragma GCC unroll 8
      for (size_t k = 0; k < 8; ++k) {
        low[k] = std::min(low[k], next[k]);
        high[k] = std::max(high[k], next[k]);
      }
    }
    return std::pair(std::ranges::min(low), std::ranges::max(high));
  };
  const auto [left, right] = rangeOf(points.x);
  const auto [bottom, top] = rangeOf(points.y);
  series.center = {(left + right) / 2, (bottom + top) / 2};
  series.radius = std::hypot(right - left, top - bottom) / 2 + 1;

  // Square the polynomial and add c, for as long as its last terms stay negligible.
  const double unit = points.unit.toDouble();
  const std::array<std::complex<double>, 2> point{job.origin + series.center * unit, series.radius * unit};
  const std::array<std::complex<double>, 2> c = job.formula.julia ? decltype(point){job.c, 0} : point;
  if (job.formula.julia) std::ranges::copy(point, series.terms.begin());
  double contraction = 1;
  while (series.iterations < job.limit) {
    const auto& z = series.terms;
    decltype(series.terms) next{c[0], c[1]};
#pragma GCC unroll 16
    for (size_t n = 0; n <= kDegree; ++n) {
#pragma GCC unroll 16
      for (size_t i = 0; 2 * i <= n; ++i) next[n] += times(z[i], z[n - i]) * (2 * i == n ? 1.0 : 2.0);
    }
    const double linear = std::norm(next[1]);
    // The bound on the second term keeps out a fold of the picture, near which small errors would show.
    const bool accurate = std::norm(next[kDegree]) < linear * 1e-14 &&
                          std::norm(next[kDegree - 1]) < linear * 1e-12 && std::norm(next[2]) < linear / 25;
    const bool bounded = std::sqrt(std::norm(next[0])) + 2 * std::sqrt(linear) < job.formula.bailout;
    // Once the centre is caught by a cycle, the kernel's test for cycles is the quicker way.
    contraction *= 4 * std::norm(next[0]);
    if (!accurate || !bounded || contraction < 1e-20) break;
    series.terms = next;
    ++series.iterations;
  }
  return series;
}

}  // namespace mandelreel
