#include <gmock/gmock.h>

#include "render/changes.h"

namespace mandelreel::test {
namespace {

constexpr const char* kOutline =
    "fractal: julia\nmethod: inverse\ncolor: {palette: [white]}\nvideo: {size: 160x120}\n";

TEST(InverseIteration, DrawsTheUnitCircleForZero) {
  for (const char* power : {"power=2", "power=3", "power=2.5"}) {
    const Image picture = pictureOf(kOutline, {"c=[0, 0]", power});
    for (int y = 0; y < 120; ++y) {
      for (int x = 0; x < 160; ++x) {
        const double off = std::abs(std::hypot(x + 0.5 - 80, y + 0.5 - 60) - 30);
        if (off < 0.3) EXPECT_GT(picture.at(x, y).g, 0.4) << power;
        if (off > 1.1) EXPECT_EQ(picture.at(x, y).g, 0) << power;
      }
    }
  }
}

TEST(InverseIteration, ReachesAllThatTheDistanceEstimateFinds) {
  const std::vector<std::vector<std::string>> views{{"c=-0.8+0.156i", "zoom=2"},
                                                    {"c=-0.12+0.75i", "zoom=1.6", "rotation=30", "flip=true"},
                                                    {"c=[0, 1]", "center=[0, -1]", "zoom=1e6"}};
  for (const auto& view : views) {
    Renderer renderer(timelineOf(kOutline + std::string("iterations: 2000"), view));
    const Image picture = renderer.at(0);
    const RawPicture raw = renderer.raw(0, true);
    int near = 0, missed = 0, stray = 0;
    for (int i = 0; i < 160 * 120; ++i) {
      if (raw.counts[i] < 0) continue;
      const double distance = std::hypot(raw.distanceX[i], raw.distanceY[i]);
      const float light = picture.at(i % 160, i / 160).g;
      near += distance < 0.1;
      missed += distance < 0.1 && light == 0;
      stray += distance > 5 && light > 0;
    }
    EXPECT_GT(near, 20) << view[0];
    EXPECT_LE(missed, near / 50) << view[0];
    EXPECT_EQ(stray, 0) << view[0];
  }
}

TEST(InverseIteration, IsSteadyWhileTheConstantMoves) {
  const Image before = pictureOf(kOutline, {"c=-0.4+0.6i", "zoom=1.8"});
  const int lit = changeBetween(before, Image(before.size()), 0.3F).count;
  EXPECT_LT(changeBetween(before, pictureOf(kOutline, {"c=-0.40001+0.6i", "zoom=1.8"}), 0.3F).count,
            lit / 50);
}

}  // namespace
}  // namespace mandelreel::test
