#include <gmock/gmock.h>

#include <complex>

#include "timeline/timeline.h"

namespace mandelreel::test::corners {
namespace {

using Point = std::complex<double>;

constexpr const char* kTour = R"(keyframes:
  - {time: 3, center: [-0.7, 0.3], zoom: 8}
  - {time: 6, center: [-0.6, 0.45], zoom: 64}
  - {time: 6.4, center: [-0.61, 0.45], zoom: 90}
)";

PlaneSpec viewAt(const Timeline& timeline, double time) { return timeline.at(time).plane.value(); }

/// In radii from the middle of the picture.
Point onScreen(const Timeline& timeline, const DecimalComplex& point, double time) {
  const PlaneSpec view = viewAt(timeline, time);
  const WideComplex offset = (point - view.center).toWide();
  return {(offset.re / view.radius).toDouble(), (offset.im / view.radius).toDouble()};
}

/// The greatest change of the pan's velocity within a millisecond, in radii a second.
double worstJolt(const Timeline& timeline, double start, double end) {
  constexpr double kStep = 1e-3;
  const auto pan = [&](double time) {
    return onScreen(timeline, viewAt(timeline, time + kStep).center, time) / kStep;
  };
  double worst = 0;
  Point before = pan(start);
  for (int i = 1; start + i * kStep < end; ++i) {
    const Point now = pan(start + i * kStep);
    worst = std::max(worst, std::abs(now - std::exchange(before, now)));
  }
  return worst;
}

std::string withEase(std::string text, const std::string& ease) {
  for (size_t at = 0; (at = text.find("{time", at)) != std::string::npos; at += ease.size() + 10)
    text.insert(at + 1, "ease: " + ease + ", ");
  return text;
}

constexpr double kSmooth = 0.02;

TEST(Corners, ThePanHasNoKinkAndTheKeysKeepTheirViews) {
  const Timeline tour(parseScene(kTour));
  EXPECT_TRUE(tour.roundsCorners());
  EXPECT_LT(worstJolt(tour, 2.4, 3.6), kSmooth);
  EXPECT_LT(worstJolt(tour, 5.4, 6.39), 2 * kSmooth);
  EXPECT_EQ(viewAt(tour, 3).center.re.toString(), "-0.7");
  EXPECT_EQ(viewAt(tour, 6).center.im.toString(), "0.45");
  EXPECT_EQ(viewAt(tour, 6.4).center.re.toString(), "-0.61");
}

TEST(Corners, StayWhereTheSceneAsksForThem) {
  const Timeline linear(parseScene(withEase(kTour, "linear")));
  EXPECT_FALSE(linear.roundsCorners());
  EXPECT_GT(worstJolt(linear, 2.9, 3.1), 10 * kSmooth);
  EXPECT_FALSE(Timeline(parseScene(withEase(kTour, "hold"))).roundsCorners());
  EXPECT_FALSE(Timeline(parseScene("keyframes: [{time: 3, center: [0, 1], zoom: 9}]")).roundsCorners());
}

TEST(Corners, ReachHalfASecondToEachSide) {
  const Timeline tour(parseScene(kTour));
  for (const double time : {0.0, 1.0, 2.5}) {
    // The first move is a zoom about one point, so the centre is linear in the radius.
    const PlaneSpec view = viewAt(tour, time);
    EXPECT_NEAR(view.center.im.toDouble(), 0.3 * (2 - view.radius.toDouble()) / 1.75, 1e-12);
  }
}

TEST(Corners, ARestStaysStillAndIsMetAtRest) {
  const Timeline timeline(parseScene(R"(keyframes:
  - {time: 2, center: [-0.7, 0.3], zoom: 4}
  - {time: 4, center: [-0.7, 0.3], zoom: 16}
  - {time: 6, center: [-0.6, 0.35], zoom: 64}
  - {time: 8, zoom: 256}
)"));
  for (const double key : {2, 4, 6}) EXPECT_LT(worstJolt(timeline, key - 0.6, key + 0.6), kSmooth) << key;
  for (const double time : {2.1, 3.9}) EXPECT_EQ(viewAt(timeline, time).center.re.toString(), "-0.7");
  EXPECT_EQ(viewAt(timeline, 6.1).center.re.toString(), "-0.6");
}

TEST(Corners, ALoopClosesWithoutOne) {
  const Timeline loop(parseScene(R"(zoom: 4
video: {duration: 9, loop: true}
keyframes:
  - {time: 3, center: [-0.7, 0.3], zoom: 16}
  - {time: 6, center: [-0.2, 0.5], zoom: 1}
)"));
  for (const double key : {3, 6, 9}) EXPECT_LT(worstJolt(loop, key - 0.6, key + 0.6), kSmooth) << key;
  EXPECT_EQ(viewAt(loop, 9).center, viewAt(loop, 0).center);
}

TEST(Corners, AreRoundedAtAnyDepth) {
  const std::string zeros(499, '0');
  const Timeline deep(
      parseScene("center: [0, 1]\nzoom: 1e500\nkeyframes:\n  - {time: 2, zoom: 4e500, center: [0." + zeros +
                 "1, 1]}\n  - {time: 4, zoom: 16e500, center: [0." + zeros + "05, 1]}"));
  EXPECT_TRUE(deep.roundsCorners());
  EXPECT_LT(worstJolt(deep, 1.9, 2.1), kSmooth);
}

TEST(Corners, ALeapOfManyScreensLeavesTheDiveBeforeItAlone) {
  for (const std::string zoom : {"1e20", "1e400"}) {
    const Timeline leap(parseScene(
        "center: [0, 1]\nkeyframes: [{time: 4, center: [0, 1.0], zoom: 2}, {time: 8, zoom: " + zoom +
        ", center: [-2, 0]}, {time: 12, zoom: 1e500, center: [0, 1]}]"));
    EXPECT_NEAR(std::abs(onScreen(leap, viewAt(leap, 8).center, 7.8)), std::hypot(2, 1), 0.05) << zoom;
  }
}

/// Frames of a span are drawn from samples that they share, on the promise that its point does not move.

}  // namespace
}  // namespace mandelreel::test::corners
