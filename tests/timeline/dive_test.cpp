#include <gmock/gmock.h>

#include <complex>

#include "timeline/timeline.h"

namespace mandelreel {
namespace {

const std::string kDiveTarget = "[-0.743643887037158704752, 0.131825904205311970493]";

/// Where the last centre is in each frame, in radii from the middle.
std::vector<std::complex<double>> trailOfTarget(const Timeline& timeline) {
  const DecimalComplex target = timeline.at(timeline.duration()).plane.value().center;
  std::vector<std::complex<double>> trail;
  for (int64_t frame = 0; frame < timeline.frameCount(); ++frame) {
    const PlaneSpec view = timeline.at(timeline.timeOf(frame)).plane.value();
    const WideComplex offset = (target - view.center).toWide();
    trail.emplace_back((offset.re / view.radius).toDouble(), (offset.im / view.radius).toDouble());
  }
  return trail;
}

Timeline diveWith(const std::string& words, Guidance guidance = {}) {
  return Timeline(parseScene("center: [-0.2, -0.6]\nvideo: {fps: 60}\nkeyframes: [{time: 20, zoom: 1e12, " +
                             words + "center: " + kDiveTarget + "}]"),
                  {}, std::move(guidance));
}

TEST(DivePath, CentresItsTargetWithinFiveDoublingsWithoutAKink) {
  for (const char* ease : {"", "ease: in-out, ease_time: 3, ", "ease: in, "}) {
    SCOPED_TRACE(ease);
    const Timeline timeline = diveWith(std::string("path: dive, ") + ease);
    const std::vector<std::complex<double>> trail = trailOfTarget(timeline);
    EXPECT_LT(std::abs(trail[0] - std::complex(-0.271822, 0.365913)), 1e-5);
    for (size_t i = 1; i + 1 < trail.size(); ++i) {
      ASSERT_LE(std::abs(trail[i]), std::abs(trail[i - 1]) + 1e-9) << i;
      ASSERT_LT(std::abs(trail[i - 1] - 2.0 * trail[i] + trail[i + 1]), 2e-4) << i;
      const bool isPastFive = timeline.radiusAt(timeline.timeOf(static_cast<int64_t>(i))) < Wide(2.0 / 32);
      ASSERT_TRUE(!isPastFive || std::abs(trail[i]) < 1e-9) << i;
    }
  }
}

TEST(DivePath, IsNotTakenUnasked) {
  const std::vector<std::complex<double>> trail = trailOfTarget(diveWith(""));
  EXPECT_LT(std::abs(trail[trail.size() / 2] - trail[0]), 1e-3);
}

TEST(DivePath, WarnsOfWordsThatDoNothing) {
  EXPECT_THAT(
      Timeline(parseScene("keyframes: [{time: 2, rotation: 9, path: dive, pace: auto}]")).warnings(),
      testing::ElementsAre(testing::HasSubstr("without a center"), testing::HasSubstr("without a zoom")));
}

TEST(PaceWarp, MovesTheZoomAndKeepsItsKeys) {
  // The speed rises evenly from 1 to 3, so half the time covers (1 + 2) / (2 · 4) of the way.
  const Timeline timeline = diveWith("pace: auto, ", {{{0, PaceWarp({1, 3})}}, {}});
  const auto digitsAt = [&](double time) { return (Wide(2) / timeline.radiusAt(time)).log10(); };
  EXPECT_NEAR(digitsAt(0), 0, 1e-9);
  EXPECT_NEAR(digitsAt(10), 12 * 3.0 / 8, 1e-9);
  EXPECT_NEAR(digitsAt(20), 12, 1e-9);
}

TEST(SkewCourse, MeetsItsEndsAndHasNoKink) {
  const SkewCourse course{0, 4, {0, {1, 0}, {2, 1}, {0, 3}, {-1, 1}}};
  EXPECT_EQ(course.at(0), 0.0);
  EXPECT_EQ(course.at(4), std::complex(-1.0, 1.0));
  constexpr double kStep = 1e-5;
  for (int quarter = 1; quarter < 16; ++quarter) {
    const double time = quarter / 4.0;
    EXPECT_LT(std::abs(course.at(time - kStep) - 2.0 * course.at(time) + course.at(time + kStep)) / kStep,
              0.02)
        << time;
  }
}

TEST(Beat, IsOneInTheFrameOfAnOnsetAndDecays) {
  const std::vector<float> quiet(200);
  Scene scene = parseScene("rotation: =beat\nvideo: {fps: 10, duration: 2, audio: " MANDELREEL_SOURCE_DIR
                           "/README.md}");
  const Timeline timeline(std::move(scene), {100, 2, quiet, quiet, quiet, quiet, {0.52, 1.47}});
  const auto beatAt = [&](double time) { return timeline.at(time).plane.value().rotation; };
  EXPECT_EQ(beatAt(0.4), 0);
  EXPECT_EQ(beatAt(0.5), 1);
  EXPECT_NEAR(beatAt(0.85) / beatAt(0.7), std::exp(-1), 1e-9);
  EXPECT_LT(beatAt(1.4), 0.01);
  EXPECT_EQ(beatAt(1.5), 1);
}

}  // namespace
}  // namespace mandelreel
