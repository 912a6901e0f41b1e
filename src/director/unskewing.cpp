#include "director/unskewing.h"

#include <fmt/core.h>

#include "director/remembered.h"
#include "escape/skew.h"
#include "sampling/probe.h"
#include "sampling/view.h"

namespace mandelreel {
namespace {

/// Enough for one every two octaves, and for a pan or a changing formula one a second.
size_t skewStepsOf(const Timeline& timeline, Shot shot) {
  constexpr int kLooks = 256;
  constexpr double kOctavesApart = 2, kMost = 2048;
  const auto depthAt = [&](int look) {
    return timeline.radiusAt(std::lerp(shot.start, shot.end, static_cast<double>(look) / kLooks)).log2();
  };
  double octaves = 0;
  for (int look = 0; look < kLooks; ++look) octaves += std::abs(depthAt(look + 1) - depthAt(look));
  return static_cast<size_t>(
      std::ceil(std::min(kMost, std::max(octaves / kOctavesApart, shot.end - shot.start))));
}

/// The whole set is shown as it is, and the correction comes in over the first octaves.
double skewWeightAt(Wide radius) {
  constexpr double kFirstOctave = 1, kOctaves = 5;
  const double share = std::clamp((-radius.log2() - kFirstOctave) / kOctaves, 0.0, 1.0);
  return share * share * (3 - 2 * share);
}

/// Pairs of real and imaginary parts.
std::vector<double> measureSkews(const Timeline& timeline, const std::vector<double>& times,
                                 std::vector<PlaneSpec> views, OrbitCache& orbits,
                                 const WorkContext& context) {
  // The first view has no guess to start from, and each round gives a better one.
  constexpr int kFirstRounds = 4;
  std::vector<double> parts;
  std::complex<double> skew;
  for (size_t i = 0; i < views.size(); ++i) {
    context.status(fmt::format("stretch: view {} of {}", i + 1, views.size()));
    PlaneSpec& view = views[i];
    for (int round = 0; round < (i == 0 ? kFirstRounds : 1); ++round) {
      view.stretch = Stretch::fromLogarithm(skew);
      skew = findSkew(view.formula, view.center, view.radius, view.stretch,
                      anchorAt(timeline, view, times[i]), orbits, context)
                 .value_or(skew);
    }
    parts.insert(parts.end(), {skew.real(), skew.imag()});
  }
  return parts;
}

/// Each pass draws every skew but the first and the last halfway to the middle of its neighbours, which adds
/// half a step² to the variance of the blur.
void smoothSkews(SkewCourse& course) {
  constexpr double kBlurSeconds = 1, kFewestPasses = 2, kMostPasses = 16;
  std::vector<std::complex<double>>& skews = course.skews;
  if (skews.size() < 3) return;
  const double sigma = kBlurSeconds * static_cast<double>(skews.size() - 1) / (course.end - course.start);
  for (auto passes = static_cast<int>(std::clamp(2 * sigma * sigma, kFewestPasses, kMostPasses)); passes > 0;
       --passes) {
    const std::vector<std::complex<double>> before = skews;
    for (size_t i = 1; i + 1 < skews.size(); ++i)
      skews[i] = blendSkews(before[i], blendSkews(before[i - 1], before[i + 1], 0.5), 0.5);
  }
}

}  // namespace

std::vector<SkewCourse> surveySkews(const Timeline& timeline, OrbitCache& orbits,
                                    const WorkContext& context) {
  std::vector<SkewCourse> courses;
  for (const Shot shot : shotsOf(timeline)) {
    const size_t steps = skewStepsOf(timeline, shot);
    std::vector<double> times;
    std::vector<PlaneSpec> views;
    for (size_t i = 0; i <= steps; ++i) {
      times.push_back(std::lerp(shot.start, shot.end,
                                static_cast<double>(i) / std::max(1.0, static_cast<double>(steps))));
      views.push_back(timeline.at(times.back()).plane.value());
      views.back().rotation = 0;
    }
    const std::vector<double> parts = remembered(surveyKey("skew", timeline, times, views), context, [&] {
      return measureSkews(timeline, times, views, orbits, context);
    });
    SkewCourse& course = courses.emplace_back(SkewCourse{shot.start, shot.end, {}});
    for (size_t i = 0; i < views.size(); ++i)
      course.skews.push_back(std::complex(parts[2 * i], parts[2 * i + 1]) * skewWeightAt(views[i].radius));
    smoothSkews(course);
  }
  return courses;
}

}  // namespace mandelreel
