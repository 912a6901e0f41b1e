#include "sampling/survey.h"

#include <algorithm>

#include "core/parallel.h"
#include "sampling/finding.h"
#include "sampling/kept.h"
#include "sampling/view.h"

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

/// `findings` are those of one shot, in order of time.
std::vector<ShadingCurve::Knot> knotsOf(std::vector<Finding> findings) {
  std::erase_if(findings, [](const Finding& finding) { return finding.high == 0; });
  if (findings.empty()) return {{0, kShortestPeriod}};
  struct Fitted : Finding {
    double period;
  };
  std::vector<Fitted> fitted;
  fitted.reserve(findings.size());
  for (const Finding& finding : findings)
    fitted.push_back({finding, std::max(kShortestPeriod, kCellsPerTrip * finding.gradient)});

  // Without a zoom, higher counts are not the next frames' scenery but the crowd near the set.
  if (const auto [shallowest, deepest] = std::ranges::minmax(findings, {}, &Finding::depth);
      deepest.depth - shallowest.depth < 2) {
    std::vector<double> lows, periods;
    for (const Fitted& finding : fitted) {
      lows.push_back(finding.low);
      periods.push_back(finding.period);
    }
    return {{quantile(lows, 0.25), quantile(periods, 0.5)}};
  }
  for (size_t i = 1; i < fitted.size(); ++i) {
    Fitted &before = fitted[i - 1], &after = fitted[i];
    if (before.depth == after.depth) continue;
    const double calmPeriod =
        std::abs(after.middle - before.middle) / (after.time - before.time) / kMostTripsPerSecond;
    before.period = std::max(before.period, calmPeriod);
    after.period = std::max(after.period, calmPeriod);
  }
  std::ranges::stable_sort(fitted, {}, &Finding::middle);
  std::vector<ShadingCurve::Knot> knots;
  for (size_t i = 0; i < fitted.size(); ++i) {
    const double before = fitted[i == 0 ? 0 : i - 1].period,
                 after = fitted[std::min(i + 1, fitted.size() - 1)].period;
    knots.push_back({fitted[i].middle, std::sqrt(fitted[i].period * std::sqrt(before * after))});
  }
  knots.insert(knots.begin(), {fitted.front().low, knots.front().period});
  return knots;
}

std::vector<Finding> probeAll(const Timeline& timeline, const std::vector<double>& times, OrbitCache& orbits,
                              const WorkContext& context) {
  CacheKey key("survey");
  for (const double time : times) {
    const PlaneSpec plane = timeline.at(time).plane.value();
    key << time << plane << anchorAt(timeline, plane, time);
  }
  return keptList<Finding>(context, key, [&] {
    std::vector<Finding> findings(times.size());
    // From the last, which in a dive are the dearest, so that no thread is left with one at the end.
    inParallel(times.size(), [&](size_t i) {
      findings[times.size() - 1 - i] = probe(timeline, times[times.size() - 1 - i], orbits, context);
    });
    return findings;
  });
}

}  // namespace

Survey::Survey(const Timeline& timeline, OrbitCache& orbits, const WorkContext& context)
    : shots_(shotsOf(timeline)) {
  constexpr size_t kMostProbes = 256;
  std::vector<double> times;
  std::vector<ptrdiff_t> starts{0};
  for (const Shot shot : shots_) {
    // A changing formula may pass quickly through a place where orbits linger.
    const size_t fewest = timeline.formulaIsSteady(shot.start, shot.end) ? 8 : 64;
    std::ranges::copy(probeTimes(timeline, shot, fewest,
                                 std::max<size_t>(2, std::min(kMostProbes, 4 * kMostProbes / shots_.size()))),
                      std::back_inserter(times));
    starts.push_back(std::ssize(times));
  }
  std::vector<Finding> findings = probeAll(timeline, times, orbits, context);
  firstCount_ = findings.front().middle;
  for (size_t i = 0; i < shots_.size(); ++i)
    curves_.push_back(std::make_shared<ShadingCurve>(
        knotsOf({findings.begin() + starts[i], findings.begin() + starts[i + 1]})));

  // Each depth gets what the next probe down needs, so the stretch between two probes is covered too.
  std::ranges::stable_sort(findings, {}, &Finding::depth);
  const bool ship = timeline.at(0).plane->formula.creases();
  const double margin = ship ? kShipLimitMargin : kLimitMargin;
  // Once such a dive has sunk into the inside for good, a high limit would only make black dear.
  size_t lastSeen = findings.size() - 1;
  while (lastSeen > 0 && findings[lastSeen].high == 0) --lastSeen;
  double limit = kLowestLimit;
  for (size_t i = 0; i < findings.size(); ++i) {
    limit = std::max(
        {limit, margin * findings[i].high, margin * findings[std::min(i + 1, findings.size() - 1)].high});
    if (ship && i > lastSeen + 1) limit = kLowestLimit;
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
