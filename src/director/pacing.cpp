#include "director/pacing.h"

#include <fmt/core.h>

#include <atomic>
#include <numeric>

#include "core/parallel.h"
#include "director/glance.h"
#include "director/remembered.h"
#include "sampling/view.h"
#include "scene/tracks.h"

namespace mandelreel {
namespace {

/// A Gaussian blur, with `sigma` in steps.
std::vector<double> blurred(const std::vector<double>& values, double sigma) {
  const auto reach = static_cast<ptrdiff_t>(3 * sigma) + 1;
  std::vector<double> result;
  for (ptrdiff_t i = 0; i < std::ssize(values); ++i) {
    double sum = 0, weights = 0;
    for (ptrdiff_t k = std::max<ptrdiff_t>(0, i - reach); k <= std::min(std::ssize(values) - 1, i + reach);
         ++k) {
      const double weight = std::exp(-std::pow(static_cast<double>(k - i) / sigma, 2) / 2);
      sum += weight * values[k];
      weights += weight;
    }
    result.push_back(sum / weights);
  }
  return result;
}

/// From 0 for the dullest stretches of this leg to 1 for its best. Where all is much alike, nothing is 0.
std::vector<double> relativeInterest(std::vector<double> interest) {
  constexpr double kLeastRange = 0.25;
  std::vector<double> sorted = interest;
  std::ranges::sort(sorted);
  const double best = sorted[sorted.size() * 9 / 10];
  const double range = std::max(kLeastRange, best - sorted[sorted.size() / 4]);
  for (double& value : interest) value = std::clamp(1 - (best - value) / range, 0.0, 1.0);
  return interest;
}

/// The share of the leg's time that is behind at each step of depth, for speeds in multiples of the even one.
std::vector<double> arrivalsOf(const std::vector<double>& speeds) {
  std::vector<double> times{0};
  for (size_t i = 1; i < speeds.size(); ++i)
    times.push_back(times.back() + 2 / (speeds[i - 1] + speeds[i]) / static_cast<double>(speeds.size() - 1));
  return times;
}

/// At each step of depth, in multiples of the even speed.
std::vector<double> speedsByDepth(const PacedLeg& leg, const std::vector<double>& interest) {
  constexpr double kFastOverSlow = 4;
  constexpr double kFastest = 5.5;           // octaves a second; just short of strobing at 30 fps
  constexpr double kMostAcceleration = 0.6;  // even speeds a second
  constexpr int kRounds = 24;
  const double most = std::max(1.25, kFastest * leg.seconds / leg.octaves);
  // v² grows by 2·a·s.
  const double gain = 2 * kMostAcceleration * leg.seconds / static_cast<double>(interest.size() - 1);
  std::vector<double> speeds(interest.size());
  double slowest = 1;
  for (int round = 0; round < kRounds; ++round) {
    for (size_t i = 0; i < speeds.size(); ++i)
      speeds[i] = std::min(most, slowest * std::pow(kFastOverSlow, 1 - interest[i]));
    for (int pass = 0; pass < 2; ++pass) {
      for (size_t i = 1; i < speeds.size(); ++i)
        speeds[i] = std::min(speeds[i], std::sqrt(speeds[i - 1] * speeds[i - 1] + gain));
      std::ranges::reverse(speeds);
    }
    slowest *= arrivalsOf(speeds).back();
  }
  return speeds;
}

/// Brings the speed to the even one at the ends that join other legs, and keeps its mean.
void joinEnds(const PacedLeg& leg, std::vector<double>& speeds) {
  constexpr double kJoinSeconds = 4;
  const auto steps = static_cast<double>(speeds.size() - 1);
  const auto freedomAt = [&](size_t i) {
    const double before = leg.joinsBefore ? static_cast<double>(i) : HUGE_VAL;
    const double after = leg.joinsAfter ? steps - static_cast<double>(i) : HUGE_VAL;
    const double away =
        std::min(1.0, std::min(before, after) / steps / std::min(0.5, kJoinSeconds / leg.seconds));
    return away * away * (3 - 2 * away);
  };
  double room = 0, taken = 0;
  for (size_t i = 0; i < speeds.size(); ++i) {
    const double weight = freedomAt(i) * (i == 0 || i + 1 == speeds.size() ? 0.5 : 1);
    room += weight;
    taken += weight * speeds[i];
  }
  for (size_t i = 0; i < speeds.size(); ++i)
    speeds[i] = std::lerp(1.0, speeds[i] * room / taken, freedomAt(i));
}

/// When a leg's zoom has come `share` of its way.
double timeOfShare(const Timeline& even, const Key& from, const Key& to, double share) {
  constexpr int kHalvings = 48;
  const double octaves = (to.value.radius / from.value.radius).log2();
  double early = from.arrival.time, late = to.arrival.time;
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = (early + late) / 2;
    ((even.radiusAt(middle) / from.value.radius).log2() / octaves < share ? early : late) = middle;
  }
  return late;
}

std::vector<double> surveyInterest(const Timeline& even, const Key& from, const Key& to, double octaves,
                                   OrbitCache& orbits, const WorkContext& context) {
  // A shape stays in view for about four octaves.
  constexpr double kOctavesApart = 1.5, kFewest = 8, kMost = 2048;
  constexpr int64_t kHighestLimit = int64_t{1} << 32;
  // Rounding makes it unlikely that two instruction sets disagree.
  constexpr double kLevels = 16;
  const auto steps = static_cast<size_t>(std::clamp(octaves / kOctavesApart, kFewest, kMost));
  const double logStart = from.value.radius.log2(), logEnd = to.value.radius.log2();
  std::vector<double> times;
  std::vector<PlaneSpec> views;
  for (size_t i = 0; i <= steps; ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(steps);
    times.push_back(timeOfShare(even, from, to, share));
    PlaneSpec& view = views.emplace_back(even.at(times.back()).plane.value());
    // The same whatever the leg's length and however the picture turns, so that the cache serves then too.
    view.radius = Wide::fromLog2(std::lerp(logStart, logEnd, share));
    if (view.stretch.factor != 1) view.stretch.angle += view.rotation;
    view.rotation = 0;
  }
  return remembered(surveyKey("interest", even, times, views), context, [&] {
    std::vector<double> interest(views.size());
    std::atomic<size_t> done = 0;
    inParallel(views.size(), [&](size_t i) {
      context.status(fmt::format("pace: view {} of {}", ++done, views.size()));
      const Glance glance = glanceAt(views[i], {24, 20}, views[i].iterations.value_or(kHighestLimit),
                                     anchorAt(even, views[i], times[i]), orbits, context);
      interest[i] = std::round(glance.interest() * kLevels) / kLevels;
    });
    return interest;
  });
}

}  // namespace

PaceWarp shareTime(const PacedLeg& leg, const std::vector<double>& interest) {
  constexpr double kBlurOctaves = 1.5, kBlurSeconds = 0.5, kStepsPerSecond = 8, kFewest = 16, kMost = 1 << 16;
  const double octavesApart = leg.octaves / static_cast<double>(interest.size() - 1);
  const std::vector<double> byDepth =
      speedsByDepth(leg, relativeInterest(blurred(interest, std::max(0.5, kBlurOctaves / octavesApart))));
  const std::vector<double> arrivals = arrivalsOf(byDepth);
  const double steps = std::round(std::clamp(leg.seconds * kStepsPerSecond, kFewest, kMost));
  std::vector<double> speeds;
  for (size_t step = 0, i = 0; step <= static_cast<size_t>(steps); ++step) {
    const double time = arrivals.back() * static_cast<double>(step) / steps;
    while (i + 2 < arrivals.size() && arrivals[i + 1] < time) ++i;
    speeds.push_back(
        std::lerp(byDepth[i], byDepth[i + 1], (time - arrivals[i]) / (arrivals[i + 1] - arrivals[i])));
  }
  speeds = blurred(speeds, std::min(steps, kBlurSeconds * steps / leg.seconds));
  joinEnds(leg, speeds);
  return PaceWarp(std::move(speeds));
}

std::map<size_t, PaceWarp> surveyPaces(const Timeline& even, OrbitCache& orbits, const WorkContext& context) {
  const std::vector<Key>& keys = (*even.scene().tracks)["zoom"].keys;
  const bool loops = even.scene().loop;
  std::map<size_t, PaceWarp> paces;
  for (size_t leg = 0; leg + 1 < keys.size(); ++leg) {
    const Key &from = keys[leg], &to = keys[leg + 1];
    const double octaves = std::abs((to.value.radius / from.value.radius).log2());
    if (!to.arrival.isPaced || to.arrival.fly || to.arrival.ease == Ease::Hold || octaves < 1) continue;
    const PacedLeg paced{octaves, to.arrival.time - from.arrival.time, loops || leg > 0,
                         loops || leg + 2 < keys.size()};
    paces.emplace(leg, shareTime(paced, surveyInterest(even, from, to, octaves, orbits, context)));
  }
  return paces;
}

}  // namespace mandelreel
