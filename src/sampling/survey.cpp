#include "sampling/survey.h"

#include <algorithm>
#include <numeric>

#include "core/parallel.h"
#include "sampling/probe.h"

namespace mandelreel {
namespace {

constexpr double kLowestLimit = 4000;
/// The share of points beyond a count falls like 1 / count, so this leaves under a thousandth of them.
constexpr double kLimitMargin = 12;
/// Much of the Burning Ship's inside is chaos that costs the whole limit, and its edge is dust at any limit.
constexpr double kShipLimitMargin = 2;
constexpr double kShortestPeriod = 28;
/// One trip round the palette spans about this many cells of the probe grid.
constexpr double kCellsPerTrip = 8;
/// Any faster, and a quick dive flashes.
constexpr double kMostTripsPerSecond = 0.8;

struct Finding {
  double time = 0, depth = 0;
  bool sawEscapes = false;
  double low = 0, middle = 0, high = 0;  ///< counts
  double period = kShortestPeriod;
};

double quantile(std::vector<double>& values, double share) {
  const auto at = values.begin() + static_cast<ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, at);
  return *at;
}

/// Raises the limit for the undecided points until that stops paying.
std::vector<double> countsWithoutLimit(SamplerSetup setup, ProbeGrid grid, double depth, OrbitCache& orbits,
                                       const WorkContext& context) {
  const double octaves = std::max(depth, 0.0) + 2;
  const double ceiling = std::min(8192 * octaves * octaves, 1e12);
  std::vector<double> counts(grid.x.size(), Escapes::kUndecided);
  std::vector<size_t> open(counts.size());
  std::iota(open.begin(), open.end(), 0);
  int idleRounds = 0;
  for (setup.limit = 2048; !open.empty() && idleRounds < 2; setup.limit *= 4) {
    Escapes escapes;
    Sampler(setup, orbits, context).run(grid.points(), escapes);
    size_t kept = 0;
    for (size_t i = 0; i < open.size(); ++i) {
      counts[open[i]] = escapes.counts[i];
      if (escapes.counts[i] != Escapes::kUndecided) continue;
      open[kept] = open[i];
      grid.x[kept] = grid.x[i];
      grid.y[kept++] = grid.y[i];
    }
    idleRounds = kept == open.size() && kept < counts.size() ? idleRounds + 1 : 0;
    open.resize(kept);
    grid.x.resize(kept);
    grid.y.resize(kept);
    if (kept <= counts.size() / 200 || static_cast<double>(setup.limit) > ceiling) break;
  }
  return counts;
}

Finding probe(const Timeline& timeline, double time, OrbitCache& orbits, const WorkContext& context) {
  const PlaneSpec plane = timeline.at(time).plane.value();
  Finding finding{time, -plane.radius.log2()};
  const ProbeGrid grid(plane);
  const SamplerSetup setup{plane.formula,
                           plane.center,
                           numberTypeOf(plane, ProbeGrid::kSize),
                           plane.iterations.value_or(0),
                           false,
                           anchorAt(timeline, plane, time)};
  Escapes escapes;
  if (plane.iterations) {
    Sampler(setup, orbits, context).run(grid.points(), escapes);
  } else {
    escapes.counts = countsWithoutLimit(setup, grid, finding.depth, orbits, context);
  }

  const std::vector<double>& counts = escapes.counts;
  const size_t width = ProbeGrid::kSize.width;
  std::vector<double> escaped, gradients;
  for (size_t i = 0; i < grid.x.size(); ++i) {
    if (counts[i] < 0) continue;
    escaped.push_back(counts[i]);
    if (i < width || i % width == 0 || counts[i - 1] < 0 || counts[i - width] < 0) continue;
    gradients.push_back(std::hypot(counts[i] - counts[i - 1], counts[i] - counts[i - width]));
  }
  if (escaped.empty()) return finding;
  finding.sawEscapes = true;
  finding.low = quantile(escaped, 0.05);
  finding.middle = quantile(escaped, 0.5);
  finding.high = quantile(escaped, 0.99);
  if (!gradients.empty())
    finding.period = std::max(kShortestPeriod, kCellsPerTrip * quantile(gradients, 0.5));
  return finding;
}

/// `findings` are in order of time.
std::vector<ShadingCurve::Knot> knotsOf(std::vector<Finding> findings) {
  std::erase_if(findings, [](const Finding& finding) { return !finding.sawEscapes; });
  if (findings.empty()) return {{0, kShortestPeriod}};
  // Without a zoom, higher counts are not the next frames' scenery but the crowd near the set.
  if (const auto [shallowest, deepest] = std::ranges::minmax(findings, {}, &Finding::depth);
      deepest.depth - shallowest.depth < 2) {
    std::vector<double> lows, periods;
    for (const Finding& finding : findings) {
      lows.push_back(finding.low);
      periods.push_back(finding.period);
    }
    return {{quantile(lows, 0.25), quantile(periods, 0.5)}};
  }
  for (size_t i = 1; i < findings.size(); ++i) {
    Finding &before = findings[i - 1], &after = findings[i];
    if (before.depth == after.depth) continue;
    const double calmPeriod =
        std::abs(after.middle - before.middle) / (after.time - before.time) / kMostTripsPerSecond;
    before.period = std::max(before.period, calmPeriod);
    after.period = std::max(after.period, calmPeriod);
  }
  std::ranges::stable_sort(findings, {}, &Finding::middle);

  std::vector<ShadingCurve::Knot> knots;
  for (size_t i = 0; i < findings.size(); ++i) {
    const double before = findings[i == 0 ? 0 : i - 1].period;
    const double after = findings[std::min(i + 1, findings.size() - 1)].period;
    knots.push_back({findings[i].middle, std::sqrt(findings[i].period * std::sqrt(before * after))});
  }
  knots.insert(knots.begin(), {findings.front().low, knots.front().period});
  return knots;
}

}  // namespace

Survey::Survey(const Timeline& timeline, OrbitCache& orbits, const WorkContext& context) {
  // A changing formula may pass quickly through a place where orbits linger.
  const size_t fewest = timeline.formulaIsSteady(0, timeline.duration()) ? 8 : 64;
  const std::vector<double> times = probeTimes(timeline, fewest, 256);
  std::vector<Finding> findings(times.size());
  inParallel(times.size(), [&](size_t i) { findings[i] = probe(timeline, times[i], orbits, context); });
  firstCount_ = findings.front().middle;
  curve_ = std::make_shared<ShadingCurve>(knotsOf(findings));

  // Each depth gets what the next probe down needs, so the stretch between two probes is covered too.
  std::ranges::stable_sort(findings, {}, &Finding::depth);
  const bool ship = timeline.at(0).plane->formula.fold.creases();
  const double margin = ship ? kShipLimitMargin : kLimitMargin;
  double limit = kLowestLimit;
  for (size_t i = 0; i < findings.size(); ++i) {
    limit = std::max(
        {limit, margin * findings[i].high, margin * findings[std::min(i + 1, findings.size() - 1)].high});
    if (!limits_.empty() && limits_.back().depth == findings[i].depth) limits_.pop_back();
    limits_.push_back({findings[i].depth, std::log2(limit)});
  }
}

int64_t Survey::limitAt(Wide radius) const {
  const double depth = -radius.log2();
  const auto after = std::ranges::upper_bound(limits_, depth, {}, &Step::depth);
  const Step& before = after == limits_.begin() ? *after : *std::prev(after);
  const bool between = after != limits_.begin() && after != limits_.end();
  const double logLimit = between ? std::lerp(before.logLimit, after->logLimit,
                                              (depth - before.depth) / (after->depth - before.depth))
                                  : before.logLimit;
  return std::llround(std::exp2(logLimit));
}

}  // namespace mandelreel
